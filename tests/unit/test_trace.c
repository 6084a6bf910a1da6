#include "formats/trace/trace.h"
#include "tests/unit/unit.h"

static enum wf_status parse(const char *text, struct wf_trace *trace, struct wf_error *err)
{
	return wf_trace_parse(text, strlen(text), trace, err);
}

static void expect_text(struct wf_trace *trace, const char *wanted)
{
	struct wf_buffer text = { 0 };

	wf_trace_format(trace, &text);
	CU_ASSERT_STRING_EQUAL(wf_buffer_text(&text), wanted);
	wf_buffer_free(&text);
	wf_trace_free(trace);
}

static void every_step_reads_and_writes(void)
{
	struct wf_trace trace = { 0 };
	struct wf_error err;

	REQUIRE_OK(parse("# chip il0373, a note\n\n  RESET\nwait # why\ndelay 0,5\ndelay 3600000\n"
			 "cmd 0x32\t8f 48\nread 2D 00 28\nPower ON\nvpp off",
			 &trace, &err),
		   err);
	REQUIRE(trace.count == 8);
	CU_ASSERT_EQUAL(trace.steps[2].us, 500);
	CU_ASSERT_EQUAL(trace.steps[4].line, 7);
	expect_text(&trace, "# chip uc8151c\nreset\nwait\ndelay 0.5\ndelay 3600000\ncmd 32 8F 48\n"
			    "read 2D 00 28\npower on\nvpp off\n");
}

static void bad_lines_are_named(void)
{
	static const char *const cases[][2] = {
		{ "reset\nwiat", "'wait'" },
		{ "reset\ncmd", "command byte" },
		{ "reset\ncmd 24 1", "'1' is not a byte" },
		{ "reset\ncmd 24 100", "'100' is not a byte" },
		{ "reset\ncmd 24 0102", "'0102' is not a byte" },
		{ "reset\ncmd {vcom}", "not a byte" },
		{ "reset\ncmd 24 {imge}", "'{image}'" },
		{ "reset\ncmd 24 {image} {vcom}", "one placeholder" },
		{ "reset\nread 27 {image}", "cannot stand here" },
		{ "reset\ndelay -1", "0 to 3600000" },
		{ "reset\ndelay", "0 to 3600000" },
		{ "reset\nvpp 1", "off" },
		{ "reset\nwait 5", "'5' is too much" },
	};

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		struct wf_trace trace = { 0 };
		struct wf_error err;

		REQUIRE(parse(cases[i][0], &trace, &err) == WF_BAD_INPUT);
		CU_ASSERT_EQUAL(err.line, 2);
		ASSERT_HAS(err.message, cases[i][1]);
		CU_ASSERT_EQUAL(trace.count, 0);
	}
}

static void placeholders_are_filled_in_place(void)
{
	static const uint8_t image[] = { 0xAA, 0xBB }, vcom[] = { 0x28 };
	static const char text[] = "cmd 24 01 {image} 02\ncmd 2C {vcom}\n";
	struct wf_bytes values[WF_PLACEHOLDER_COUNT] = { [WF_PLACEHOLDER_IMAGE] = { image, 2 } };
	struct wf_trace sequence = { 0 }, filled = { 0 };
	struct wf_error err;

	REQUIRE_OK(parse(text, &sequence, &err), err);
	CU_ASSERT_EQUAL(wf_trace_fill(&sequence, values, &filled, &err), WF_BAD_INPUT);
	CU_ASSERT(err.line == 2 && filled.count == 0);
	values[WF_PLACEHOLDER_VCOM] = (struct wf_bytes){ vcom, 1 };
	REQUIRE_OK(wf_trace_fill(&sequence, values, &filled, &err), err);
	expect_text(&filled, "cmd 24 01 AA BB 02\ncmd 2C 28\n");
	expect_text(&sequence, text);
}

static void source_code_is_no_trace(void)
{
	static const char *const others[] = { "delay = 10\n", "reset()\n", "80 48 40\n",
					      "# cmd 12\n" };

	for (size_t i = 0; i < WF_COUNT(others); i++)
		CU_ASSERT_FALSE(wf_trace_detect(others[i], strlen(others[i])));
	CU_ASSERT(wf_trace_detect("# a\n\ncmd 12", 11));
}

const struct unit_test test_trace[] = {
	UNIT_TEST(every_step_reads_and_writes),
	UNIT_TEST(bad_lines_are_named),
	UNIT_TEST(placeholders_are_filled_in_place),
	UNIT_TEST(source_code_is_no_trace),
	{ 0 },
};
