#include "formats/csv.h"
#include "tests/unit/unit.h"

#define BYTES(literal) literal, sizeof(literal) - 1

/* Decodes to `expected`, and encodes back to the very bytes. */
static void check_both_ways(const char *saved, size_t size, const char *expected)
{
	struct wf_buffer text = { 0 }, again = { 0 };
	struct wf_error err = { 0 };
	struct wf_text_form form;

	CU_ASSERT(wf_is_text(saved, size));
	REQUIRE_OK(wf_text_decode(saved, size, &text, &form, &err), err);
	CU_ASSERT_STRING_EQUAL(text.data, expected);
	REQUIRE_OK(wf_text_encode(text.data, text.size, &form, &again, &err), err);
	CU_ASSERT(again.size == size && memcmp(again.data, saved, size) == 0);
	wf_buffer_free(&text);
	wf_buffer_free(&again);
}

static void encodings_round_trip(void)
{
	check_both_ways(BYTES("5\xc2\xb0\n"), "5\xc2\xb0\n");
	check_both_ways(BYTES("\xef\xbb\xbf"
			      "5\xc2\xb0\r\n"),
			"5\xc2\xb0\n");
	check_both_ways(BYTES("5\xb0\x80\rx\r"), "5\xc2\xb0\xe2\x82\xac\nx\n");
	check_both_ways(BYTES("\xff\xfe"
			      "5\0\xb0\0\r\0\n\0"),
			"5\xc2\xb0\n");
	check_both_ways(BYTES("\xfe\xff\0"
			      "5\0\xb0"),
			"5\xc2\xb0");
	check_both_ways(BYTES("x\0y\0\n\0"), "xy\n");
	check_both_ways(BYTES("\0x\0y\0\n"), "xy\n");
	check_both_ways(BYTES("\xff\xfe\0\0x\0\0\0"), "x");
	check_both_ways(BYTES("<?xml encoding='koi8-r'?>\xd6"),
			"<?xml encoding='koi8-r'?>\xd0\xb6");
}

static void damage_is_refused(void)
{
	const struct wf_text_form latin = { .encoding = "ISO-8859-1" };
	struct wf_buffer text = { 0 };
	struct wf_error err = { 0 };

	CU_ASSERT_EQUAL(wf_text_decode(BYTES("\xff\xfex\0\n\0y"), &text, NULL, &err), WF_BAD_INPUT);
	CU_ASSERT_EQUAL(err.line, 2);
	CU_ASSERT_EQUAL(wf_text_decode(BYTES("some text\0 more"), &text, NULL, &err), WF_BAD_INPUT);
	CU_ASSERT_EQUAL(wf_text_encode(BYTES("\xd0\xb6"), &latin, &text, &err), WF_BAD_INPUT);
	ASSERT_HAS(err.message, "ISO-8859-1");
	wf_buffer_free(&text);
}

static void luts_are_not_text(void)
{
	uint8_t lut[153] = { 0xff, 0xfe, 0x40 };

	CU_ASSERT(!wf_is_text(lut, sizeof(lut)));
	memset(lut, 0, sizeof(lut));
	CU_ASSERT(!wf_is_text(lut, sizeof(lut)));
	memset(lut, 0xff, sizeof(lut));
	CU_ASSERT(!wf_is_text(lut, sizeof(lut)));
}

static bool has_time(const struct wf_csv *csv)
{
	return wf_csv_column(csv, "time") >= 0;
}

static void csv_dialects(void)
{
	static const char text[] =
		"Run 7, \"cold\n\nTime [s]; Note ;\n;;\n# no\n1,250;\"a;\"\"b\"\"\nc\"\n2;x;y\n";
	struct wf_error err = { 0 };
	struct wf_csv csv;
	double seconds = 0;

	REQUIRE(wf_csv_open(&csv, BYTES(text), has_time));
	CU_ASSERT(csv.line == 3 && csv.count == 2 && wf_csv_column(&csv, "note") == 1);
	REQUIRE_OK(wf_csv_next(&csv, &err), err);
	REQUIRE_OK(wf_csv_number(&csv, 0, "time", &seconds, &err), err);
	CU_ASSERT_DOUBLE_EQUAL(seconds, 1.25, 0);
	CU_ASSERT_STRING_EQUAL(wf_csv_field(&csv, 1), "a;\"b\"\nc");
	REQUIRE_OK(wf_csv_next(&csv, &err), err);
	CU_ASSERT_EQUAL(wf_csv_fits(&csv, 2, &err), WF_BAD_INPUT);
	CU_ASSERT_EQUAL(err.line, 8);
	REQUIRE_OK(wf_csv_next(&csv, &err), err);
	CU_ASSERT_EQUAL(csv.count, 0);
	wf_csv_close(&csv);
}

static void csv_ambiguous_comma(void)
{
	struct wf_error err = { 0 };
	struct wf_csv csv;
	double seconds;

	REQUIRE(wf_csv_open(&csv, BYTES("time,x\n\"1,000\",2\n"), has_time));
	REQUIRE_OK(wf_csv_next(&csv, &err), err);
	CU_ASSERT_EQUAL(wf_csv_number(&csv, 0, "time", &seconds, &err), WF_BAD_INPUT);
	ASSERT_HAS(err.message, "ambiguous");
	wf_csv_close(&csv);
}

static void csv_text_stays_text(void)
{
	struct wf_buffer out = { 0 };

	wf_csv_put_text(&out, "=1+1");
	wf_csv_put_text(&out, "a,\"b\"");
	wf_csv_put_number(&out, -1.5);
	wf_csv_end_row(&out);
	CU_ASSERT_STRING_EQUAL(out.data, "'=1+1,\"a,\"\"b\"\"\",-1.5\n");
	wf_buffer_free(&out);
}

const struct unit_test test_text[] = {
	UNIT_TEST(encodings_round_trip),
	UNIT_TEST(damage_is_refused),
	UNIT_TEST(luts_are_not_text),
	UNIT_TEST(csv_dialects),
	UNIT_TEST(csv_ambiguous_comma),
	UNIT_TEST(csv_text_stays_text),
	{ 0 },
};
