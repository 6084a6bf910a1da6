#include "programmer/bus/fixture.h"
#include "programmer/bus/options.h"
#include "tests/unit/unit.h"

static void the_default_is_four_wires_at_2_mhz_with_no_switch(void)
{
	static const uint16_t pins[WF_SIGNAL_COUNT] = { 0x08, 0x10, 0x20, 0x40, 0, 0 };
	struct wf_ftdi_fixture fixture;
	struct wf_error err;

	REQUIRE_OK(wf_fixture_parse("", &fixture, &err), err);
	CU_ASSERT(memcmp(fixture.pins, pins, sizeof(pins)) == 0);
	CU_ASSERT(fixture.write_hz == 2000000 && fixture.read_hz == 2000000);
	CU_ASSERT(!fixture.three_wire && fixture.channel == 0);
}

static void every_option_is_read(void)
{
	static const uint16_t pins[WF_SIGNAL_COUNT] = { 0x100, 0, 0x8000, 0x08, 0x10, 0x80 };
	struct wf_ftdi_fixture fixture;
	struct wf_error err;

	REQUIRE_OK(wf_fixture_parse("serial=A,,B=C,usb=001/012,channel=B,wires=3,mhz=7.5,cs=ac0,"
				    "busy=AC7,reset=ad3,power=ad4:high,vpp=ad7:low",
				    &fixture, &err),
		   err);
	CU_ASSERT_STRING_EQUAL(fixture.serial, "A,B=C");
	CU_ASSERT_STRING_EQUAL(fixture.usb, "1/12");
	CU_ASSERT(memcmp(fixture.pins, pins, sizeof(pins)) == 0);
	CU_ASSERT_EQUAL(fixture.active_low, 0x80);
	CU_ASSERT(fixture.write_hz == 7500000 && fixture.read_hz == 2000000);
	CU_ASSERT(fixture.three_wire && fixture.channel == 1);
}

static void bad_options_are_refused(void)
{
	static const char *const cases[][2] = {
		{ "seria=A", "'serial'" },
		{ "serial", "key=value" },
		{ "serial=", "key=value" },
		{ "=A", "key=value" },
		{ "serial=A,", "key=value" },
		{ "mhz=1,MHZ=2", "given twice" },
		{ "mhz=15", "0.1 to 10 MHz" },
		{ "mhz=0", "0.1 to 10 MHz" },
		{ "usb=1", "bus and address" },
		{ "usb=1/256", "bus and address" },
		{ "channel=c", "unknown channel" },
		{ "wires=2", "unknown number of wires" },
		{ "wires=3,dc=ad4", "no dc pin" },
		{ "cs=ad1", "unknown pin" },
		{ "cs=ad6", "cs and reset are both on ad6" },
		{ "vpp=ad7", "level that turns the switch on" },
		{ "vpp=ad7:on", "unknown level" },
		{ "wires=3,vpp=ad4:low", "vpp cannot be on ad4" },
		{ "wires=3,busy=ad4", "busy cannot be on ad4" },
	};
	struct wf_ftdi_fixture fixture;
	struct wf_error err;

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		REQUIRE(wf_fixture_parse(cases[i][0], &fixture, &err) == WF_BAD_INPUT);
		ASSERT_HAS(err.message, cases[i][1]);
	}
}

static void options_have_a_size_limit(void)
{
	char text[WF_BUS_OPTIONS_LIMIT + 2] = { 0 };
	struct wf_ftdi_fixture fixture;
	struct wf_error err;

	memset(text, 'x', sizeof(text) - 1);
	REQUIRE(wf_fixture_parse(text, &fixture, &err) == WF_BAD_INPUT);
	ASSERT_HAS(err.message, "over 4095 bytes");
}

const struct unit_test test_fixture[] = {
	UNIT_TEST(the_default_is_four_wires_at_2_mhz_with_no_switch),
	UNIT_TEST(every_option_is_read),
	UNIT_TEST(bad_options_are_refused),
	UNIT_TEST(options_have_a_size_limit),
	{ 0 },
};
