/* Expected values are from the chip datasheets' tables. */
#include "libwf/base/words.h"
#include "libwf/chip/codes.h"
#include "libwf/model/lut.h"
#include "tests/unit/sample.h"
#include "tests/unit/unit.h"

static void datasheet_voltages(void)
{
	static const struct {
		const char *chip;
		enum wf_supply supply;
		uint8_t code;
		double volts;
	} rows[] = {
		{ "ssd1680", WF_SUPPLY_VGH, 0x03, 10 },
		{ "ssd1680", WF_SUPPLY_VGH, 0x17, 20 },
		{ "ssd1680", WF_SUPPLY_VSH1, 0x41, 15 },
		{ "ssd1680", WF_SUPPLY_VSH1, 0x4B, 17 },
		{ "ssd1680", WF_SUPPLY_VSH2, 0x8E, 2.4 },
		{ "ssd1680", WF_SUPPLY_VSH2, 0xCE, 8.8 },
		{ "ssd1680", WF_SUPPLY_VSL, 0x0A, -5 },
		{ "ssd1680", WF_SUPPLY_VCOM, 0x14, -0.5 },
		{ "ssd1680", WF_SUPPLY_VCOM, 0x78, -3 },
		{ "ssd1680a", WF_SUPPLY_VSL, 0x30, -14.5 },
		{ "ssd1680a", WF_SUPPLY_VSL, 0x32, -15 },
		{ "ssd1683", WF_SUPPLY_VSH1, 0x21, 8.6 },
		{ "uc8151c", WF_SUPPLY_VSH1, 0x2B, 11 },
		{ "uc8151d", WF_SUPPLY_VSH1, 0x2B, 15 },
		{ "uc8151c", WF_SUPPLY_VSL, 0x26, -10 },
		{ "uc8151d", WF_SUPPLY_VSL, 0x26, -14 },
		{ "uc8151d", WF_SUPPLY_VSH2, 0x03, 3 },
		{ "uc8151c", WF_SUPPLY_VGH, 0x03, 13 },
		{ "uc8151d", WF_SUPPLY_VGH, 0x00, 20 },
		{ "il0373", WF_SUPPLY_VCOM, 0x1A, -1.4 },
	};

	for (size_t i = 0; i < WF_COUNT(rows); i++) {
		const struct wf_chip *chip = sample_chip(rows[i].chip);
		struct wf_error err;
		double volts;
		uint8_t code;

		CU_ASSERT_EQUAL(wf_voltage_of(chip, rows[i].supply, rows[i].code, &volts),
				WF_DATASHEET);
		CU_ASSERT_DOUBLE_EQUAL(volts, rows[i].volts, 1e-9);
		REQUIRE_OK(wf_voltage_code(chip, rows[i].supply, rows[i].volts, WF_DATASHEET, &code,
					   &err),
			   err);
		CU_ASSERT_EQUAL(code, rows[i].code);
	}
}

static void unlisted_voltages(void)
{
	const struct wf_chip *chip = sample_chip("ssd1680");
	struct wf_error err;
	double volts;
	uint8_t code;

	CU_ASSERT_EQUAL(wf_voltage_of(chip, WF_SUPPLY_VCOM, 0x36, &volts), WF_INFERRED);
	CU_ASSERT_DOUBLE_EQUAL(volts, -1.35, 1e-9);
	CU_ASSERT_EQUAL(wf_voltage_of(chip, WF_SUPPLY_VSH2, 0x00, &volts), WF_UNKNOWN);
	CU_ASSERT_EQUAL(wf_voltage_parse(chip, WF_SUPPLY_VSH1, "15.1", &code, &err), WF_UNFIT);
	ASSERT_HAS(err.message, "15 and 15.2 V");
	CU_ASSERT_EQUAL(wf_voltage_parse(chip, WF_SUPPLY_VSL, "15", &code, &err), WF_UNFIT);
	ASSERT_HAS(err.message, "did you mean -15?");
}

static void datasheet_rates(void)
{
	static const struct {
		const char *chip, *hz;
		uint8_t code;
	} rows[] = {
		{ "ssd1680a", "25", 1 },     { "ssd1680a", "200", 8 },	{ "ssd1680a", "37.5", 9 },
		{ "ssd1680a", "187.5", 15 }, { "uc8151c", "50", 0x3C }, { "uc8151c", "100", 0x3A },
		{ "uc8151c", "200", 0x39 },  { "uc8151c", "86", 0x32 }, { "uc8151c", "4", 0x0F },
		{ "uc8151c", "150", 0x29 },
	};
	struct wf_error err;
	int16_t code;

	for (size_t i = 0; i < WF_COUNT(rows); i++) {
		REQUIRE_OK(wf_rate_parse(wf_full_scan(sample_chip(rows[i].chip)), rows[i].hz, &code,
					 &err),
			   err);
		CU_ASSERT_EQUAL(code, rows[i].code);
	}
	CU_ASSERT_EQUAL(wf_rate_parse(wf_full_scan(sample_chip("ssd1680")), "60", &code, &err),
			WF_UNFIT);
	ASSERT_HAS(err.message, "50 and 62.5 Hz");
}

static void every_code_reads_back(void)
{
	WF_FOR_EACH_CHIP(chip)
	{
		struct wf_error err;
		int16_t steps;
		uint8_t back;

		for (unsigned code = 0; code <= UINT8_MAX; code++) {
			for (enum wf_supply s = 0; s < WF_SUPPLY_COUNT; s++) {
				const struct wf_code_text text =
					wf_voltage_text(chip, s, (uint8_t)code);

				REQUIRE_OK(wf_voltage_parse(chip, s, text.text, &back, &err), err);
				CU_ASSERT_EQUAL(back, code);
			}
		}
		for (int16_t code = 0, rate = 0; code <= chip->rates.last_code; code++) {
			const struct wf_scan scan = wf_full_scan(chip);

			if (code & ~chip->rates.last_code)
				continue;

			REQUIRE_OK(wf_rate_parse(scan, wf_rate_text(scan, code).text, &rate, &err),
				   err);
			CU_ASSERT_EQUAL(rate, code);
		}
		for (int t = wf_temperature_lowest(chip); t <= wf_temperature_highest(chip); t++) {
			REQUIRE_OK(wf_temperature_code(chip, wf_temperature_of(chip, (int16_t)t),
						       &steps, &err),
				   err);
			CU_ASSERT_EQUAL(steps, t);
		}
	}
}

static void temperatures(void)
{
	struct wf_error err;
	int16_t code;

	REQUIRE_OK(wf_temperature_code(sample_chip("ssd1680"), 25, &code, &err), err);
	CU_ASSERT_EQUAL(code, 0x190);
	CU_ASSERT_EQUAL(wf_temperature_code(sample_chip("ssd1680a"), 22.5, &code, &err), WF_UNFIT);
	ASSERT_HAS(err.message, "22 and 23 C");
	CU_ASSERT_EQUAL(wf_temperature_code(sample_chip("ssd1680"), 128, &code, &err), WF_UNFIT);
	ASSERT_HAS(err.message, "127.9375");
}

static void numbers_as_typed(void)
{
	static const char *const bad[] = { "",	  "-",	   "1.2.3", "1,000", "nan",
					   "inf", "1e999", "0x10",  "5 V" };
	double value;

	CU_ASSERT(wf_parse_number(" -1,35 ", &value) && value == -1.35);
	CU_ASSERT(wf_parse_number("\u221215", &value) && value == -15);
	CU_ASSERT(wf_parse_number("2.5e-3", &value) && value == 0.0025);
	for (size_t i = 0; i < WF_COUNT(bad); i++)
		CU_ASSERT_FALSE(wf_parse_number(bad[i], &value));
}

const struct unit_test test_codes[] = {
	UNIT_TEST(datasheet_voltages),
	UNIT_TEST(unlisted_voltages),
	UNIT_TEST(datasheet_rates),
	UNIT_TEST(every_code_reads_back),
	UNIT_TEST(temperatures),
	UNIT_TEST(numbers_as_typed),
	{ 0 },
};
