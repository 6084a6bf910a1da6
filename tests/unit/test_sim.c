/* The simulator's registers, RAM and OTP search. */
#include <unistd.h>

#include "tests/unit/sim_steps.h"

static void every_chip_starts_blank_and_idle(void)
{
	for (size_t i = 0; i < wf_chip_count(); i++) {
		char spec[64];

		snprintf(spec, sizeof(spec), "sim:chip=%s", wf_chip_at(i)->name);
		begin(spec);
		CU_ASSERT(bus->simulated && !busy());
		CU_ASSERT(memcmp(otp(), image, wf_chip_at(i)->otp.size) == 0);
		run(wf_chip_at(i)->family->id == WF_FAMILY_SSD ? "cmd 12" : "cmd 04");
		CU_ASSERT(busy());
		end("");
	}
}

static void ssd_replies(void)
{
	begin("sim:chip=ssd1680,temp=-10.5,vcom=-1.35");
	run("read 1B 7F F0\ncmd 18 80\ncmd 22 A0\ncmd 20\nread 2F 05\nwait\nread 1B F5 "
	    "80\n" ANALOG_ON "cmd 29 41\ncmd 28\ndelay 1999");
	CU_ASSERT(busy());
	run("delay 1\nread 2D 00 36 00");
	end("");
	begin("sim:chip=ssd1680a,temp=-10");
	run("read 1F 0D\ncmd 18 80\ncmd 22 A0\ncmd 20\nwait\nread 1B F6");
	end("");
}

static void the_counter_walks_the_window(void)
{
	begin("sim:chip=ssd1680");
	run("cmd 46 77\nwait\ncmd 11 05\ncmd 44 00 01\ncmd 45 01 00 00 00\ncmd 4E 00\ncmd 4F 01 "
	    "00\n"
	    "cmd 26 0A 0B 0C 0D\nreset\ncmd 44 00 02\ncmd 41 01\nread 27 00 0B 0D 00 0A 0C 00");
	end("");
}

static void set_range(size_t slot, int above_c, double upto_c)
{
	const unsigned low = (unsigned)(16 * above_c) & 0xFFF, high = (unsigned)(16 * upto_c);

	for (size_t i = 0; i < 3; i++)
		image[5724 + 3 * slot + i] = (uint8_t)((low | high << 12) >> 8 * i);
	image[159 * slot + 60] = (uint8_t)(10 + slot); /* frames */
	image[159 * slot + 144] = 0x22;
}

static void ssd1680_search_is_the_datasheets(void)
{
	static const struct {
		const char *temperature;
		int slot;
	} cases[] = { { "cmd 1A 19 00", 4 }, { "cmd 1A 22 00", 7 }, { "cmd 1A 19 10", 5 },
		      { "cmd 1A 21 00", 6 }, { "cmd 1A F6 00", 0 }, { "cmd 1A 80 00", -1 } };

	begin("sim:chip=ssd1680");
	set_range(0, -128, 5);
	for (size_t slot = 1; slot < 7; slot++)
		set_range(slot, 5 * (int)slot, 5.0 * (double)slot + 5);
	set_range(7, 33, 127.9375);
	set_range(35, 0, 50);
	burn_image();
	run(CLOCK_ON "cmd 37 00 00 00 00 00 08 00 00 00 00\n" BURN("36") "reset");
	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		run(cases[i].temperature);
		run(SHOW_FROM_OTP("D7"));
		CU_ASSERT_EQUAL(last_refresh()->slot, cases[i].slot);
		CU_ASSERT_EQUAL((int)last_refresh()->frames,
				cases[i].slot < 0 ? 0 : 10 + cases[i].slot);
	}
	run("cmd 18 80\n" SHOW_FROM_OTP("FF"));
	CU_ASSERT(last_refresh()->slot == 35 && last_refresh()->mode == 2);
	end("no-lut ");
}

static void ssd1680a_search_takes_the_last_match(void)
{
	static const uint8_t ranges[] = { 0x80, 0x0A, 0x0A, 0x7F, 0x50, 0x64 };
	static const struct {
		const char *temperature;
		int slot;
	} cases[] = { { "cmd 1A 0A", 0 },
		      { "cmd 1A 0B", 1 },
		      { "cmd 1A 50", 1 },
		      { "cmd 1A 5A", 2 },
		      { "cmd 1A 65", 1 } };

	begin("sim:chip=ssd1680a");
	memcpy(image + 5592, ranges, sizeof(ranges));
	image[233 + 232] = 0x44;
	burn_image();
	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		run(cases[i].temperature);
		run(SHOW_FROM_OTP("D7"));
		CU_ASSERT_EQUAL(last_refresh()->slot, cases[i].slot);
	}
	run("read 2D 00 44");
	end("");
}

static void uc_search_takes_the_first_boundary(void)
{
	static const uint8_t header[] = { 0xA5, 0xCC, 0, 5, 10, 20, 30, 127 };
	static const uint8_t block[] = { 0x3A, 0, 0x2B, 0x2B, 0, 0x12, 0, 49, 0,
					 0,    0, 2,	0,    0, 0,    0, 0,  0 };

	begin("sim:chip=uc8151c,temp=21,vcom=-1.4");
	run("cmd 04\nwait\ncmd 12\nwait");
	CU_ASSERT_EQUAL(last_refresh()->slot, -1);
	memcpy(image, header, sizeof(header));
	memset(image + 0x400, 0, 0x200);
	memcpy(image + 0x500, block, sizeof(block));
	burn_image();
	run("read A2 00 A5 CC 00 05\nread 70 CC\ncmd 00 1F\ncmd 04\nwait\nread 40 15\ncmd "
	    "12\nwait");
	CU_ASSERT(last_refresh()->slot == 4 && last_refresh()->frames == 98);
	CU_ASSERT_DOUBLE_EQUAL(last_refresh()->busy_ms, 1000, 15); /* 98 + 2 frames at 100 Hz */
	run("cmd E0 02\ncmd E5 14\ncmd 12\nwait\ncmd 80 11\nwait\nread 81 1A");
	CU_ASSERT_EQUAL(last_refresh()->slot, 3);
	end("no-lut ");
}

static void sleep_lasts_until_a_reset(void)
{
	begin("sim:chip=ssd1680");
	run("cmd 24 42\ncmd 10 01\nread 2F FF");
	CU_ASSERT(busy());
	run("reset\nread 27 00 42");
	end("asleep ");
}

static void registers_and_ram_outlast_a_run_but_not_the_power(void)
{
	char spec[] = "sim:chip=ssd1680,state=/tmp/wf-sim-XXXXXX";
	char *path = strchr(spec, '/');
	const int file = mkstemp(path);

	REQUIRE(file >= 0 && close(file) == 0);
	begin(spec);
	run(CLOCK_ON "cmd 2C 28\ncmd 32 01 02\nread 33 01\ncmd 24 0A 0B\ncmd 4E 01");
	end("");
	begin(spec);
	run("read 2D 00 28\nread 33 01 02\nread 27 00 0B\n" BURN("2A") "cmd 2C 30\npower off");
	end("");
	begin(spec);
	run("read 2D 00 28\nread 33 00 00\nread 27 00 CC");
	end("");
	unlink(path);
}

static void real_time_is_never_faster_than_the_chip(void)
{
	begin("sim:chip=ssd1680,time=real");
	run("cmd 24 {image}\ndelay 5");
	CU_ASSERT(bus->ops->now_us(bus) >= 5000 + 5833 * 8 / 10);
	end("");
}

static void corpus_traces_refresh_as_listed(void)
{
	static const struct {
		const char *name;
		bool from_otp;
		uint64_t frames[3];
		const char *complaints;
	} cases[] = {
		{ "ws_2in13v3", false, { 121, 22, 22 }, "old-image old-image " },
		{ "ws_2in9v2", false, { 222, 22 }, "old-image " },
		{ "ws_2in13v4_fast", true, { 11 }, "missing-data unknown-command no-temperature " },
		{ "ws_2in9b_v4",
		  true,
		  { 12 },
		  "unknown-command unknown-command unknown-command unknown-command " },
		{ "ws_2in13d", false, { 203, 26 }, "surplus-data setting-overwritten while-busy " },
		{ "ws_4in2v2_gray4", false, { 260 }, "" },
	};
	static const uint8_t twelve_frames[] = { 1, 12, 0, 0, 0, 1, 0 };

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		struct wf_trace trace = { 0 };
		struct wf_error err;
		char text[64];

		snprintf(text, sizeof(text), "traces/%s.trace", cases[i].name);
		if (!unit_corpus(text))
			return;
		REQUIRE_OK(wf_trace_read(unit_corpus(text), &trace, &err), err);
		snprintf(text, sizeof(text), "sim:chip=%s", trace.chip->name);
		begin(text);
		if (wf_bus_named_chip(bus)->otp.size == 5832) {
			set_range(0, 0, 127.9375);
			set_range(1, 99, 100);
		} else {
			memcpy(image, twelve_frames, sizeof(twelve_frames));
			image[5593] = 50;
		}
		if (cases[i].from_otp)
			burn_image();
		REQUIRE_OK(take_steps(&trace, &err), err);
		for (size_t r = 0; r < 3; r++) {
			REQUIRE((r < record()->refresh_count) == (cases[i].frames[r] > 0));
			CU_ASSERT(r >= record()->refresh_count ||
				  (record()->refreshes[r].frames == cases[i].frames[r] &&
				   record()->refreshes[r].from_otp == cases[i].from_otp));
		}
		end(cases[i].complaints);
	}
}

const struct unit_test test_sim[] = {
	UNIT_TEST(every_chip_starts_blank_and_idle),
	UNIT_TEST(ssd_replies),
	UNIT_TEST(the_counter_walks_the_window),
	UNIT_TEST(ssd1680_search_is_the_datasheets),
	UNIT_TEST(ssd1680a_search_takes_the_last_match),
	UNIT_TEST(uc_search_takes_the_first_boundary),
	UNIT_TEST(sleep_lasts_until_a_reset),
	UNIT_TEST(registers_and_ram_outlast_a_run_but_not_the_power),
	UNIT_TEST(real_time_is_never_faster_than_the_chip),
	UNIT_TEST(corpus_traces_refresh_as_listed),
	{ 0 },
};
