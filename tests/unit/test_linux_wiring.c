#include "programmer/bus/linux/wiring.h"
#include "tests/unit/unit.h"

static void an_option_overrules_its_preset_on_either_side(void)
{
	static const int32_t lines[WF_LINE_COUNT] = { -1, -1, 4, 17, 25, 8, -1, -1 };
	struct wf_linux_wiring wiring;
	struct wf_error err;

	REQUIRE_OK(wf_linux_wiring_parse("busy=4,board=Waveshare,power=none", &wiring, &err), err);
	CU_ASSERT(memcmp(wiring.lines, lines, sizeof(lines)) == 0);
	CU_ASSERT_STRING_EQUAL(wiring.spi, "/dev/spidev0.0");
	REQUIRE_OK(wf_linux_wiring_parse("board=inky,mhz=4,spi=0.1", &wiring, &err), err);
	CU_ASSERT(wiring.write_hz == 4000000 && wiring.read_hz == 2000000);
	CU_ASSERT_EQUAL(wiring.lines[WF_LINE_CS], WF_NO_LINE);
}

static void a_device_is_a_number_a_name_a_path_or_a_label(void)
{
	static const char *const cases[][2] = {
		{ "board=inky,gpio=4", "/dev/gpiochip4" },
		{ "board=inky,gpio=gpiochip4", "/dev/gpiochip4" },
		{ "board=inky,gpio=/dev/header", "/dev/header" },
		{ "board=inky,gpio=300b000.pinctrl", "300b000.pinctrl" },
	};
	struct wf_linux_wiring wiring;
	struct wf_error err;

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		REQUIRE_OK(wf_linux_wiring_parse(cases[i][0], &wiring, &err), err);
		CU_ASSERT_STRING_EQUAL(wiring.gpio, cases[i][1]);
	}
}

static void bad_wiring_is_refused(void)
{
	static const char *const cases[][2] = {
		{ "", "lacks spi=" },
		{ "spi=0.0,dc=1,busy=2,reset=3", "lacks gpio=" },
		{ "spi=0.0,gpio=0,dc=1,reset=3", "lacks busy=" },
		{ "spi=none,gpio=0,dc=1,busy=2,reset=3,scl=4,sda=5", "lacks cs=" },
		{ "board=wavshare", "'waveshare'" },
		{ "board=inky,dc=1,dc=2", "given twice" },
		{ "board=inky,dc=17", "both on line 17" },
		{ "board=inky,dc=-1", "line's number" },
		{ "board=inky,dc=4294967296", "line's number" },
		{ "board=inky,vpp=5", "the level" },
		{ "board=inky,scl=5", "for spi=none" },
		{ "board=inky,spi=none,mhz=1", "for an SPI device" },
	};
	struct wf_linux_wiring wiring;
	struct wf_error err;

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		CU_ASSERT_EQUAL(wf_linux_wiring_parse(cases[i][0], &wiring, &err), WF_BAD_INPUT);
		CU_ASSERT_PTR_NOT_NULL(strstr(err.message, cases[i][1]));
	}
}

const struct unit_test test_linux_wiring[] = {
	UNIT_TEST(an_option_overrules_its_preset_on_either_side),
	UNIT_TEST(a_device_is_a_number_a_name_a_path_or_a_label),
	UNIT_TEST(bad_wiring_is_refused),
	{ 0 },
};
