/* The simulator's burns and seeded faults. */
#include "tests/unit/sim_steps.h"

static void bits_burn_one_way(void)
{
	begin("sim:chip=ssd1680");
	image[0] = image[5831] = 0x0F;
	burn_image();
	image[0] = 0x30;
	burn_image();
	CU_ASSERT(otp()[0] == 0x3F && otp()[5831] == 0x0F && record()->burns == 2);
	run("cmd 47 F7\nwait\n" CLOCK_ON "cmd 31\nwait\n" HOME "read 27 00 3F 00");
	end("burn ");
	begin("sim:chip=uc8151c");
	image[9] = 0x0F;
	burn_image();
	image[9] = 0x3C;
	burn_image();
	CU_ASSERT_EQUAL(otp()[9], 0x0C);
	end("burn ");
}

static void vcom_has_a_spare_cell(void)
{
	begin("sim:chip=ssd1680");
	run(CLOCK_ON "cmd 2C 28\n" BURN(
		"2A") "reset\nread 2D 00 28\n" CLOCK_ON
		      "cmd 37 80 00 00 00 00 00 00 00 00 07\ncmd 38 CA FE 00 00 00 00 00 00 00 "
		      "00\n" BURN("36") "cmd 2C 44\n" BURN(
			      "2A") "power off\npower on\n"
				    "read 2D 80 44 00 00 00 00 00 00 00 00 07\nread 2E CA FE 00");
	end("");
}

static void misuse_burns_nothing_or_badly(void)
{
	static const struct {
		const char *chip, *steps, *complaints;
		uint8_t first, second; /* OTP bytes 0 and 22, both meant to be 0x81 */
	} cases[] = {
		{ "ssd1680", "cmd 24 {image}\n" HOME BURN("30"), "not-powered ", 0, 0 },
		{ "ssd1680", CLOCK_ON "cmd 24 {image}\n" HOME "cmd 30", "vpp ", 0, 0 },
		{ "ssd1680", CLOCK_ON "cmd 24 {image}\n" HOME "cmd 39 03\ncmd 30", "", 0x81, 0x81 },
		{ "ssd1683", "cmd 24 {image}\n" HOME "cmd 39 03\ncmd 17 30", "", 0x81, 0x81 },
		{ "ssd1683", "cmd 24 {image}\n" HOME "cmd 17 30", "burn ", 0, 0 },
		{ "ssd1680", "cmd 24 {image}\n" HOME "cmd 22 80\ncmd 20\n" BURN("30"),
		  "while-busy ", 0, 0 },
		{ "ssd1680", CLOCK_ON "cmd 24 {image}\n" HOME "vpp on\ncmd 30\nvpp off",
		  "interrupted ", 0x81, 0 },
		{ "ssd1680", CLOCK_ON "cmd 44 00 14\ncmd 24 {image}\n" HOME BURN("30"), "burn ",
		  0x81, 0 },
		{ "uc8151c", "cmd A0 00\n" BURN("A1"), "missing-data burn ", 0xFF, 0xFF },
		{ "uc8151d", "cmd A0\ncmd 10 {image}\n" BURN("A1"), "vpp ", 0x81, 0x81 },
	};

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		char spec[64];

		snprintf(spec, sizeof(spec), "sim:chip=%s", cases[i].chip);
		begin(spec);
		image[0] = image[22] = 0x81;
		run(cases[i].steps);
		CU_ASSERT(otp()[0] == cases[i].first && otp()[22] == cases[i].second);
		end(cases[i].complaints);
	}
}

/* Steps: 22, 20, BUSY, 24, 4E, 4F, VPP, 30 (the 8th), BUSY, VPP. */
static void faults_spoil_a_burn(void)
{
	static const struct {
		const char *fault;
		uint8_t first, second;
	} cases[] = {
		{ "no-vpp", 0, 0 },
		{ "silent-burn", 0, 0 },
		{ "silent-burn@9", 0x81, 0x81 },
		{ "stuck-bit", 0x80, 0x81 },
		{ "stuck-bit@1", 0x81, 0x80 },
		{ "low-supply", 0x81, 0 },
		{ "brown-out@8", 0, 0 },
		{ "brown-out@9", 0x81, 0 },
		{ "power-loss@9", 0x81, 0 },
		{ "unplug@8", 0, 0 },
		{ "unplug@10", 0x81, 0x81 },
	};

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		const bool unplugs = strncmp(cases[i].fault, "unplug", 6) == 0;
		struct wf_error err;
		char spec[64];

		snprintf(spec, sizeof(spec), "sim:chip=ssd1680,fault=%s", cases[i].fault);
		begin(spec);
		image[0] = image[22] = 0x81;

		const enum wf_status status =
			attempt(CLOCK_ON "cmd 24 {image}\n" HOME BURN("30"), &err);

		CU_ASSERT(!unplugs || (status == WF_NO_ANSWER && !wf_sim_vpp(wf_sim_behind(bus))));
		CU_ASSERT(otp()[0] == cases[i].first && otp()[22] == cases[i].second);
		REQUIRE_OK(bus->ops->close(bus, &err), err);
	}
}

static void faults_spoil_answers(void)
{
	struct wf_error err;

	begin("sim:chip=uc8151c,fault=no-panel");
	run("cmd 04\nread 71 FF FF");
	CU_ASSERT_FALSE(busy());
	end("");
	begin("sim:chip=uc8151c,fault=stuck-busy@2,fault=low-supply");
	run("read 51 00\ndelay 100000");
	CU_ASSERT(busy());
	end("");
	begin("sim:chip=ssd1680,fault=corrupt-read@2");
	run("read 2F 01");
	CU_ASSERT_EQUAL(attempt("read 2F 01", &err), WF_FOUND);
	end("");
	begin("sim:chip=ssd1680,fault=low-supply");
	run(ANALOG_ON "read 2F 01\ncmd 15 04\nwait\nread 2F 11");
	end("");
}

const struct unit_test test_sim_burns[] = {
	UNIT_TEST(bits_burn_one_way),
	UNIT_TEST(vcom_has_a_spare_cell),
	UNIT_TEST(misuse_burns_nothing_or_badly),
	UNIT_TEST(faults_spoil_a_burn),
	UNIT_TEST(faults_spoil_answers),
	{ 0 },
};
