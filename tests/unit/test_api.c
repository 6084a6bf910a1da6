/* The public header. Programs written against it must keep working. */
#include <math.h>

#include "formats/api/wf.h"
#include "tests/unit/unit.h"

static void bands_luts_and_the_image(void)
{
	struct wf_doc *doc = wf_doc_open("tests/fixtures/xml/format1.xml", NULL, NULL, NULL, 0);
	uint8_t bytes[5832];
	uint64_t mode_bits;

	REQUIRE(doc != NULL);
	CU_ASSERT_EQUAL(wf_doc_band_count(doc), 4);
	CU_ASSERT_EQUAL(wf_doc_find_band(doc, "fast", 25), 2);
	CU_ASSERT_EQUAL(wf_doc_find_band(doc, NULL, 15), 1);
	CU_ASSERT_EQUAL(wf_doc_find_band(doc, "fast", 41), -1);
	CU_ASSERT_STRING_EQUAL(wf_doc_band_waveform(doc, 3), "fast");
	CU_ASSERT_DOUBLE_EQUAL(wf_doc_refresh_ms(doc, 2), 95 + 220 + 141, 1e-9);
	CU_ASSERT(isnan(wf_doc_refresh_ms(doc, 4)));
	CU_ASSERT(wf_doc_lut(doc, 2, bytes, sizeof(bytes)) == 159 && bytes[60] == 10);
	CU_ASSERT_EQUAL(wf_doc_lut(doc, 2, bytes, 153), 0);
	ASSERT_HAS(wf_doc_error(doc), "159 bytes");
	CU_ASSERT(wf_doc_otp(doc, bytes, sizeof(bytes), &mode_bits) == 5832 && mode_bits == 0x300);
	CU_ASSERT_EQUAL(wf_doc_save(doc, "tests/no-such-folder/out.xml"), -1);
	wf_doc_close(doc);
}

static void findings_and_failures(void)
{
	struct wf_doc *doc =
		wf_doc_open("tests/fixtures/checks/rail-order.xml", NULL, NULL, NULL, 0);
	const char *severity = "";
	const char *check = "";
	char why[200];
	int line = 0;

	REQUIRE(doc != NULL);
	CU_ASSERT_PTR_NOT_NULL(wf_doc_finding(doc, 0, &severity, &check, &line));
	CU_ASSERT(!strcmp(severity, "error") && !strcmp(check, "rail-order") && line == 4);
	CU_ASSERT_PTR_NULL(wf_doc_finding(doc, 1, NULL, NULL, NULL));
	wf_doc_close(doc);
	CU_ASSERT_PTR_NULL(
		wf_doc_open("tests/fixtures/checks/encoding.xml", NULL, NULL, why, sizeof(why)));
	ASSERT_HAS(why, "encoding.xml:4: 300 frames");
}

const struct unit_test test_api[] = {
	UNIT_TEST(bands_luts_and_the_image),
	UNIT_TEST(findings_and_failures),
	{ 0 },
};
