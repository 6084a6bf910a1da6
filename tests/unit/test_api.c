/* The public header. Programs written against it must keep working. */
#include <math.h>

#include "libwf/wf.h"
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

static void a_lut_from_memory_is_taken_apart(void)
{
	/* One UC8151 group in registers 0x22 and 0x23: 9 frames, 2 plays. */
	const uint8_t lut[212] = { [86] = 0x80, 9, 0, 0, 0, 2, [128] = 0x40, 9, 0, 0, 0, 2 };
	struct wf_doc_hints *hints = wf_doc_hints_new();
	char why[200];
	uint8_t bytes[212];
	uint32_t frames;
	uint64_t plays;
	double hz, above;
	size_t size;

	CU_ASSERT_EQUAL(wf_doc_hints_set(hints, "pl", "0x3A", why, sizeof(why)), -1);
	ASSERT_HAS(why, "did you mean 'pll'");
	CU_ASSERT_EQUAL(wf_doc_hints_set(hints, "pll", "0x3A", NULL, 0), 0);
	CU_ASSERT_EQUAL(wf_doc_hints_set(hints, "chip", "uc8176", NULL, 0), 0);

	struct wf_doc *doc = wf_doc_open_memory(lut, sizeof(lut), hints, why, sizeof(why));

	wf_doc_hints_free(hints);
	REQUIRE(doc != NULL);
	CU_ASSERT_STRING_EQUAL(wf_doc_chip(doc), "uc8176");
	CU_ASSERT_EQUAL(wf_doc_band_rate_assumed(doc, 0), 0);
	CU_ASSERT_STRING_EQUAL(wf_doc_band_kind(doc, 0), "partial");
	CU_ASSERT(wf_doc_band_mode(doc, 0) == 1 && wf_doc_band_mode(doc, 1) == -1);
	CU_ASSERT(wf_doc_band_range(doc, 0, &above, NULL) == 0 && isinf(above));
	CU_ASSERT(isnan(wf_doc_band_volts(doc, 0, "vcom")));
	CU_ASSERT_STRING_EQUAL(wf_doc_table_name(doc, 0, 1), "b2w");
	CU_ASSERT_PTR_NULL(wf_doc_table_name(doc, 0, 5));
	CU_ASSERT_STRING_EQUAL(wf_doc_phase(doc, 0, 1, 0, &frames, &plays, &hz), "vsl");
	CU_ASSERT(frames == 9 && plays == 2 && hz == 100);
	CU_ASSERT_PTR_NULL(wf_doc_phase(doc, 0, 1, 1, NULL, NULL, NULL));
	/* 18 frames of 10 ms at the reset value of -10 V. */
	CU_ASSERT_DOUBLE_EQUAL(wf_doc_net_volt_seconds(doc, 0, 1), -1.8, 1e-9);
	CU_ASSERT(wf_doc_command(doc, 0, 2, bytes, sizeof(bytes), &size) == 0x22 && size == 42 &&
		  bytes[0] == 0x80);
	CU_ASSERT(wf_doc_command(doc, 0, 5, bytes, sizeof(bytes), &size) == 0x30 && size == 1 &&
		  bytes[0] == 0x3A);
	CU_ASSERT_EQUAL(wf_doc_command(doc, 0, 6, bytes, sizeof(bytes), &size), -1);
	CU_ASSERT_EQUAL(wf_doc_command(doc, 0, 0, bytes, 43, &size), -2);
	CU_ASSERT(wf_doc_lut_size(doc) == 212 && wf_doc_otp_size(doc) == 4096);
	CU_ASSERT_EQUAL(wf_doc_error_count(doc), 0);
	wf_doc_close(doc);
}

static struct wf_doc *open_as(const char *chip, const uint8_t *lut, size_t size)
{
	struct wf_doc_hints *hints = wf_doc_hints_new();

	CU_ASSERT_EQUAL(wf_doc_hints_set(hints, "chip", chip, NULL, 0), 0);

	struct wf_doc *doc = wf_doc_open_memory(lut, size, hints, NULL, 0);

	wf_doc_hints_free(hints);
	return doc;
}

static void a_rate_in_two_registers(void)
{
	/* 10 frames, then the voltages, 0x30 dummy lines, and lines of 58 us. */
	const uint8_t lut[76] = {
		[7] = 0x80, [35] = 10, [70] = 0x15, 0x41, 0xA8, 0x32, 0x30, 0x0A
	};
	struct wf_doc *doc = open_as("ssd1675a", lut, sizeof(lut));
	uint8_t bytes[76];
	size_t size;
	double hz;

	REQUIRE(doc != NULL);
	CU_ASSERT(wf_doc_lut_size(doc) == 76 && wf_doc_lut(doc, 0, bytes, sizeof(bytes)) == 76);
	CU_ASSERT(wf_doc_command(doc, 0, 3, bytes, sizeof(bytes), &size) == 0x3A &&
		  bytes[0] == 0x30);
	CU_ASSERT(wf_doc_command(doc, 0, 4, bytes, sizeof(bytes), &size) == 0x3B &&
		  bytes[0] == 0x0A);
	CU_ASSERT_PTR_NOT_NULL(wf_doc_phase(doc, 0, 1, 0, NULL, NULL, &hz));
	CU_ASSERT_DOUBLE_EQUAL(hz, 1e6 / (58 * (296 + 48)), 1e-6);
	CU_ASSERT(wf_doc_band_rate_assumed(doc, 0) == 1 && wf_doc_band_rate_assumed(doc, 1) == -1);
	wf_doc_close(doc);
}

static void four_tables_or_six(void)
{
	const uint8_t short_lut[30] = { 0x18, [20] = 9 };
	const uint8_t long_lut[252] = { [84] = 0x80, 9, 0, 0, 0, 1, [210] = 0x40, 7, 0, 0, 0, 1 };
	struct wf_doc *doc = open_as("ssd1608", short_lut, sizeof(short_lut));
	uint8_t bytes[6144];
	size_t size;

	REQUIRE(doc != NULL);
	CU_ASSERT(wf_doc_table_name(doc, 0, 3) && !wf_doc_table_name(doc, 0, 4));
	CU_ASSERT_EQUAL(wf_doc_otp(doc, bytes, sizeof(bytes), NULL), 0);
	ASSERT_HAS(wf_doc_error(doc), "ssd1608");
	wf_doc_close(doc);
	doc = open_as("uc8179", long_lut, sizeof(long_lut));
	REQUIRE(doc != NULL);
	CU_ASSERT_STRING_EQUAL(wf_doc_table_name(doc, 0, 5), "border");
	CU_ASSERT(wf_doc_command(doc, 0, 5, bytes, sizeof(bytes), &size) == 0x25 && bytes[1] == 7);
	wf_doc_close(doc);
}

static void a_finding_names_its_band(void)
{
	struct wf_doc *doc =
		wf_doc_open("tests/fixtures/checks/rail-order.xml", NULL, NULL, NULL, 0);

	REQUIRE(doc != NULL);
	CU_ASSERT_EQUAL(wf_doc_error_count(doc), 1);
	CU_ASSERT(wf_doc_finding_band(doc, 0) == 0 && wf_doc_finding_band(doc, 1) == -1);
	CU_ASSERT(wf_doc_band_volts(doc, 0, "vsh1") < wf_doc_band_volts(doc, 0, "vsh2"));
	wf_doc_close(doc);
}

const struct unit_test test_api[] = {
	UNIT_TEST(a_lut_from_memory_is_taken_apart),
	UNIT_TEST(a_finding_names_its_band),
	UNIT_TEST(a_rate_in_two_registers),
	UNIT_TEST(four_tables_or_six),
	UNIT_TEST(bands_luts_and_the_image),
	UNIT_TEST(findings_and_failures),
	{ 0 },
};
