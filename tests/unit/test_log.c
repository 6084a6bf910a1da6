/* Serial logs in their many spellings, and what must not be taken for one. */
#include "formats/trace/import.h"
#include "formats/trace/playable.h"
#include "tests/unit/sample.h"
#include "tests/unit/unit.h"

static void parse(const char *log, struct wf_trace *trace)
{
	struct wf_error err;

	REQUIRE_OK(wf_traffic_parse(log, strlen(log), sample_chip("ssd1680"), trace, &err), err);
}

static void assert_steps(struct wf_trace *trace, const char *expected)
{
	struct wf_buffer text = { 0 };

	wf_trace_format(trace, &text);
	ASSERT_HAS(wf_buffer_text(&text), expected);
	CU_ASSERT_EQUAL(text.size, strlen(expected));
	wf_buffer_free(&text);
	wf_trace_free(trace);
}

static void every_spelling_gives_the_same_steps(void)
{
	static const char *const logs[] = {
		"CMD 0x0C\nDATA 0x0D\nDATA 0x0C\nDATA 0xD7\nCMD 0x22\nDATA 0xC7\nCMD 0x20\n",
		"C:0C D:0D D:0C D:D7\nC:22 D:C7\nC:20\n",
		"C 0C D 0D D 0C D D7 C 22 D C7 C 20",
		"C0C D0D D0C DD7\nC22 DC7\nC20\n",
		"C c\nD d\nD c\nD d7\nC 22\nD c7\nC 20\n",
		"C C\nD D C D7\nC 22\nD C7\nC 20\n",
		"C c\nD\nd c d7 \nC 22\nD c7\nC 20\n",
		"cmd 0c\ndata 0d0cd7\ncmd 22\ndata c7\ncmd 20\n",
		"CMD 0x0C 0x0D 0x0C 0xD7\nready\nCMD 0x22 0xC7\nCMD 0x20\n",
		"CMD: 12\nDATA: [13, 12, 215]\nCMD: 34\nDATA: [199]\nCMD: 32\n",
		"cmd 0xc\ndata bytearray(b'\\r\\x0c\\xd7')\ncmd 0x22\ndata b'\\xc7'\ncmd 0x20\n",
		"\tCommand: 0xC\n\tData: 0xD, 0xC, 0xD7, \n\tCommand: 0x22\n\tData: 0xC7, \n"
		"\tCommand: 0x20\n\tData: \n",
		"[11:35:19][C][epd:031]: Setup\n"
		"[11:35:19][V][epd:071]: Command: 0x0C, Length: 3, Data: 0D.0C.D7 (3)\n"
		"[11:35:19][D][sensor:094]: 'Room': 23.5 C\n"
		"[11:35:20][V][epd:071]: Command: 0x22, Length: 1, Data: C7\n"
		"[11:35:20][V][epd:056]: Command: 0x20\n",
		"[   12.345] [drm:dbi_command] cmd=0c, par=0d 0c d7\n"
		"[   12.346] [drm:dbi_command] cmd=22, par=c7\n[   12.347] [drm:dbi_command] "
		"cmd=20\n",
		"rst:0x1 (POWERON_RESET),boot:0x13\n\x1b[0;32mI (12) epd: CMD 0x0C\x1b[0m\n"
		"D (12) epd: DATA (3 bytes):\nD (13) epd: 0d 0c d7 \nD (14) wifi: up\n"
		"I (15) epd: CMD 0x22\nD (16) epd: DATA 0xC7\nI (17) epd: CMD 0x20\n",
		"12:00:01.120 -> [CMD] 0x0C (booster, 3 phases)\n12:00:01.120 -> [DAT] 0Dh 0Ch "
		"D7h\n"
		"12:00:01.153 -> [CMD] 0x22 data for the update\n12:00:01.153 -> [DAT] $C7\n"
		"12:00:01.153 -> [CMD] 0x20 // go\n",
		"2026-01-05 10:00:00,123 DEBUG epd.c:12: send_command: 0x0c\n"
		"2026-01-05 10:00:00,124 DEBUG epd.c:20: send_data2: 0x0d 0x0c 0xd7\n"
		"2026-01-05 10:00:00,125 DEBUG epd.c:12: send_command: 0x22\n"
		"2026-01-05 10:00:00,126 DEBUG epd.c:16: send_data: 0xc7\n"
		"2026-01-05 10:00:00,127 DEBUG epd.c:12: send_command: 0x20\n",
		"CMD 0C\nDATA[0] = 0D\nDATA[1] = 0C\nDATA[2] = D7\nCMD 22\nDATA(1): C7\n42\nCMD "
		"20\n",
	};

	for (size_t i = 0; i < WF_COUNT(logs); i++) {
		struct wf_trace trace = { 0 };

		CU_ASSERT(wf_traffic_detect(logs[i], strlen(logs[i])));
		parse(logs[i], &trace);
		CU_ASSERT_EQUAL(trace.busy_record, WF_BUSY_UNKNOWN);
		CU_ASSERT_EQUAL(wf_findings_count(&trace.remarks, WF_WARNING), 0);
		assert_steps(&trace, "cmd 0C 0D 0C D7\ncmd 22 C7\ncmd 20\n");
	}
}

static void other_modules_are_passed_over_with_a_note(void)
{
	struct wf_trace trace = { 0 };

	parse("C:22 D:C7\nbattery data: 87\nmqtt: command 12\nC:20\n", &trace);
	REQUIRE(trace.remarks.count == 1);
	CU_ASSERT_EQUAL(trace.remarks.items[0].line, 2);
	ASSERT_HAS(trace.remarks.items[0].message, "(2 in all)");
	assert_steps(&trace, "cmd 22 C7\ncmd 20\n");
}

static void data_left_out_is_a_warning(void)
{
	struct wf_trace trace = { 0 };

	parse("cmd=11, par=03\ncmd=24, len=4000\ncmd=26, par=ff ff ...\n", &trace);
	REQUIRE(trace.remarks.count == 1);
	CU_ASSERT_EQUAL(trace.remarks.items[0].severity, WF_WARNING);
	CU_ASSERT_EQUAL(trace.remarks.items[0].line, 2);
	ASSERT_HAS(trace.remarks.items[0].message, "(2 in all");
	wf_trace_free(&trace);
}

static void resets_waits_and_delays_are_steps(void)
{
	struct wf_trace trace = { 0 };

	parse("# chip ssd1681\nepd: RESET\nepd: delay(10)\nepd: sendCommand(0x12)\nepd: BUSY\n"
	      "wifi: reset\nepd: busy release\n",
	      &trace);
	CU_ASSERT_FALSE(trace.resets_unseen);
	assert_steps(&trace, "# chip ssd1681\nreset\ndelay 10\ncmd 12\nwait\n");
}

static void damage_is_refused_with_its_line(void)
{
	static const struct {
		const char *log, *message;
	} cases[] = {
		{ "CMD 32\nDATA 0A 4Z 00\n", "'4Z' is not a byte" },
		{ "CMD 32\nDATA 4Z\n", "'4Z' is not a byte" },
		{ "CMD 32\nCMD 0x2G\n", "'0x2G' is not a byte" },
		{ "CMD 32\nDATA 0xFFFFFF80\n", "'FFFFFF80' is not one byte" },
		{ "CMD 3C\nDATA 199\n", "'199' is not one byte in hex" },
		{ "CMD 50\nDATA 256\n", "'256' is more than a byte" },
		{ "cmd 12\nwiat\ncmd 22 C7\ncmd 20\n", "did you mean 'wait'" },
	};

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		struct wf_trace trace = { 0 };
		struct wf_error err;

		REQUIRE(wf_traffic_parse(cases[i].log, strlen(cases[i].log), NULL, &trace, &err) ==
			WF_BAD_INPUT);
		CU_ASSERT_EQUAL(err.line, 2);
		ASSERT_HAS(err.message, cases[i].message);
		CU_ASSERT_EQUAL(trace.count, 0);
	}
}

static void a_log_has_the_limit_of_a_trace(void)
{
	struct wf_buffer log = { 0 };
	struct wf_trace trace = { 0 };
	struct wf_error err;

	for (size_t i = 0; i <= WF_TRACE_STEPS_MAX; i++)
		wf_buffer_puts(&log, "C:7F\n");
	CU_ASSERT_EQUAL(wf_traffic_parse(log.data, log.size, sample_chip("ssd1680"), &trace, &err),
			WF_BAD_INPUT);
	ASSERT_HAS(err.message, "at most 250000 steps");
	wf_buffer_free(&log);
}

static void source_dumps_and_sheets_are_no_logs(void)
{
	static const char *const texts[] = {
		"void "
		"init(void)\n{\n\tSendCommand(0x22);\n\tSendData(0xC7);\n\tSendCommand(0x20);\n}\n",
		"self.send_command(0x22)\nself.send_data(0xC7)\nself.send_command(0x20)\n",
		"LUT_CMD = 0x32\nGO_CMD = 0x20\nLUT_DATA = 0x80, 0x48\n",
		"// command 0x32\n// data 0x80\n// command 0x20\n80 48 40 00\n",
		"I (12) epd: LUT data: 80 48 40 00\nI (13) epd: LUT data: 80 48 40 00\n",
		"LUT for command 0x32\n80 48 40 00\n",
		"2021-03-17 added 2.13-C 29\n2021-05-14 added 2.13-D 29\n2021-05-15 added 2.9-C "
		"29\n",
		"BF0 00 00\nC00 00 00\nC10 00 00\nD00 00 00\n",
		"b2w\tphase\tframes\nvsl\tC\t10\nvsl\tD\t12\nvsl\tC\t10\n",
	};

	for (size_t i = 0; i < WF_COUNT(texts); i++)
		CU_ASSERT_FALSE(wf_traffic_detect(texts[i], strlen(texts[i])));
}

static void a_replay_gets_the_waits_and_resets_that_a_log_lacks(void)
{
	struct wf_trace recorded = { 0 }, playable = { 0 };
	struct wf_error err;

	parse("C:12\nC:11 D:03\nC:10 D:01\nC:11 D:01\n", &recorded);
	REQUIRE_OK(wf_trace_make_playable(&recorded, sample_chip("ssd1680"), &playable, &err), err);
	assert_steps(&playable, "cmd 12\nwait\ncmd 11 03\ncmd 10 01\nreset\nwait\ncmd 11 01\n");
	wf_trace_free(&recorded);

	parse("cmd 12\ncmd 11 03\n", &recorded);
	REQUIRE_OK(wf_trace_make_playable(&recorded, sample_chip("ssd1680"), &playable, &err), err);
	assert_steps(&playable, "cmd 12\ncmd 11 03\n");
	wf_trace_free(&recorded);
}

static void saleaes_search_export_is_read(void)
{
	static const char *const exports[] = {
		"Time [s], Analyzer Name, Decoded Protocol Result\n0,SPI,MOSI: 0x022\n"
		"0,Async Serial,a, b\n0,SPI,MOSI: 0x13B\n",
		"Time [s], Analyzer Name, Decoded Protocol Result\n"
		"0,SPI,MOSI: \" (0x22);  MISO: '0' (0x00)\n0,SPI,MOSI: ; (0x3B);  MISO: '255' "
		"(0xFF)\n",
		"Time [s], Analyzer Name, Decoded Protocol Result\n0,EPD,MOSI: 34;  MISO: 0\n"
		"0,EPD,MOSI: 59;  MISO: 255\n",
	};

	for (size_t i = 0; i < WF_COUNT(exports); i++) {
		struct wf_trace trace = { 0 };

		parse(exports[i], &trace);
		assert_steps(&trace, "cmd 22 3B\n");
	}
}

const struct unit_test test_log[] = {
	UNIT_TEST(every_spelling_gives_the_same_steps),
	UNIT_TEST(other_modules_are_passed_over_with_a_note),
	UNIT_TEST(data_left_out_is_a_warning),
	UNIT_TEST(resets_waits_and_delays_are_steps),
	UNIT_TEST(damage_is_refused_with_its_line),
	UNIT_TEST(a_log_has_the_limit_of_a_trace),
	UNIT_TEST(source_dumps_and_sheets_are_no_logs),
	UNIT_TEST(a_replay_gets_the_waits_and_resets_that_a_log_lacks),
	UNIT_TEST(saleaes_search_export_is_read),
	{ 0 },
};
