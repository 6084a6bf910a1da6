/*
 * Refresh times against BUSY times that others measured on real panels. A time needs only a LUT's
 * frames and rate, so no LUT is here. Each prediction is worked by hand from
 * docs/reference/model.md.
 */
#include <math.h>
#include <stdio.h>

#include "libwf/analysis/timing.h"
#include "tests/unit/sample.h"
#include "tests/unit/unit.h"

/* The README's figures. */
#define WORST_PERCENT 2.3
#define MEDIAN_PERCENT 0.6
#define MEASUREMENTS 38

#define ROUNDING_MS 0.15

struct refresh {
	const char *chip;
	uint32_t frames;
	const char *rate; /* hertz, or the code */
	uint16_t gates;	  /* where the rate depends on them */
	bool ends;	  /* the end option is "normal" */
	enum wf_power power;
};

#define NONE WF_POWER_NONE
#define ON WF_POWER_ON
#define CYCLE WF_POWER_CYCLE

static const struct measurement {
	const char *panel;
	struct refresh refresh;
	double measured_ms, predicted_ms;
} measurements[] = {
	/* Measured by ZinggJM, in GxEPD2 */
	{ "GDEM029T94", { "ssd1680", 32, "50", 0, false, ON }, 736.7, 735 },
	{ "GDEW0154T8", { "uc8151c", 152, "100", 0, false, NONE }, 1525.6, 1540 },
	{ "GDEW0154T8", { "uc8151c", 33, "100", 0, false, NONE }, 349.4, 350 },
	{ "GDEW029T5", { "uc8151c", 33, "100", 0, false, NONE }, 353.6, 350 },
	{ "GDEW026T0", { "uc8151c", 152, "100", 0, false, NONE }, 1543.2, 1540 },
	{ "GDEW026T0", { "uc8151c", 120, "100", 0, false, NONE }, 1229.0, 1220 },
	{ "GDEW0213T5D", { "uc8151c", 33, "50", 0, false, NONE }, 699.0, 700 },
	{ "GDEW029T5D", { "uc8151c", 33, "50", 0, false, NONE }, 704.9, 700 },
	{ "GDEW029I6FD", { "uc8151c", 17, "50", 0, false, NONE }, 380.9, 380 },
	{ "GDEW0213M21", { "uc8151c", 25, "50", 0, false, NONE }, 536.7, 540 },
	{ "GDEW029M06", { "uc8151c", 25, "50", 0, false, NONE }, 537.2, 540 },
	{ "GDEW026M01", { "uc8151c", 45, "50", 0, false, NONE }, 938.4, 940 },
	{ "GDEW0154M10", { "uc8151c", 80, "50", 0, false, NONE }, 1635.3, 1640 },
	{ "GDEW0213I5F", { "uc8151c", 203, "100", 0, false, NONE }, 2056.9, 2050 },
	{ "GDEW0213I5F", { "uc8151c", 26, "100", 0, false, NONE }, 283.6, 280 },
	{ "213_B72", { "ssd1675a", 10, "0x300A", 250, false, NONE }, 192.4, 190.1 },
	{ "213_B72", { "ssd1675a", 90, "0x300A", 250, false, ON }, 1686.0, 1664.1 },
	{ "213_B73", { "ssd1675b", 10, "0x2C0B", 250, false, NONE }, 199.0, 199.9 },
	{ "213_B73", { "ssd1675b", 180, "0x2C0B", 250, false, CYCLE }, 3820.2, 3828.6 },
	{ "370_TC1", { "ssd1677", 38, "50", 0, false, CYCLE }, 980.4, 981 },
	{ "370_TC1", { "ssd1677", 28, "50", 0, false, CYCLE }, 781.4, 781 },
	{ "1160_T91", { "ssd1677", 28, "50", 0, false, ON }, 643.7, 642 },
	{ "290", { "ssd1608", 20, "0x1A08", 296, false, NONE }, 412.5, 415.3 },
	{ "290", { "ssd1608", 76, "0x1A08", 296, false, NONE }, 1575.0, 1578.0 },
	{ "154", { "ssd1608", 20, "0x1A08", 200, false, NONE }, 290.9, 291.4 },
	{ "154", { "ssd1608", 76, "0x1A08", 200, false, NONE }, 1113.3, 1107.5 },
	{ "750_T7", { "uc8179", 70, "50", 0, false, NONE }, 1584.1, 1560 },
	{ "GDEY075T7", { "uc8179", 70, "50", 0, false, NONE }, 1580.3, 1560 },
	{ "270", { "il91874", 26, "0x3A", 0, false, NONE }, 363.6, 366.3 },
	{ "270", { "il91874", 152, "0x3A", 0, false, NONE }, 1979.0, 2014.4 },
	{ "270c", { "il91874", 1157, "0x3A", 0, false, NONE }, 15524.1, 15160.5 },
	/* ZinggJM, in GxEPD2_4G */
	{ "GDEY0213B74", { "ssd1680", 262, "50", 0, true, CYCLE }, 5392.0, 5516 },
	{ "370_TC1", { "ssd1677", 76, "50", 0, false, CYCLE }, 1740.0, 1741 },
	{ "GDEQ0426T82", { "ssd1677", 188, "50", 0, false, CYCLE }, 3944.0, 3981 },
	{ "GDEY075T7", { "uc8179", 110, "50", 0, false, NONE }, 2324.0, 2360 },
	/* olikraus, in u8g2 */
	{ "IL3820 296x128", { "ssd1608", 61, "0x1608", 296, false, NONE }, 1240, 1250.8 },
	/* 985860612, in epaper-dashboard */
	{ "HINK 4.2 BWR", { "ssd1683", 994, "50", 0, true, CYCLE }, 20402, 20348.8 },
	/* tommyothen, in esphome-crowpanel-epaper */
	{ "CrowPanel 5.79", { "ssd1683", 260, "50", 0, false, CYCLE }, 5470, 5403.6 },
};

/*
 * What no whole refresh above shows: each chip's costs, as docs/reference/model.md credits them.
 * Where one follows the frame time, it is counted in frames.
 */
static const struct costs {
	const char *chip;
	double clock, on_ms, end_ms, end_frames, off_ms, off_frames;
} costs[] = {
	{ "ssd1680", 1, 95, 40, 0, 141, 0 },	 { "ssd1681", 1.008, 91.2, 40.25, 0, 141, 0 },
	{ "ssd1680a", 1.0153, 92, 0, 2, 32, 0 }, { "ssd1683", 1.0153, 92, 0, 2, 32, 0 },
	{ "ssd1677", 1, 82, 0, 0, 139, 0 },	 { "ssd1675a", 1, 91.3, 0, 1, 81, 0 },
	{ "ssd1619a", 1, 91.3, 0, 1, 81, 0 },	 { "ssd1675b", 1, 90, 0, 0, 140, 0 },
	{ "ssd1608", 1.04, 73.5, 0, 0, 69, 0 },	 { "uc8151c", 1, 52, 0, 2, 0, 2 },
	{ "uc8151d", 1, 80, 0, 2, 0, 2 },	 { "uc8176", 1, 52, 0, 2, 0, 2 },
	{ "uc8179", 1, 133, 120, 2, 32, 0 },	 { "uc8253", 1, 52, 0, 2, 0, 2 },
	{ "il91874", 1.07, 100, 0, 2, 29, 0 },
};

static struct wf_timing timing_of(const struct refresh *refresh)
{
	const struct wf_chip *chip = sample_chip(refresh->chip);
	struct wf_error err;
	struct wf_band band;

	wf_band_init(&band, chip, WF_FULL, wf_default_mode(chip, WF_FULL));
	band.gates = refresh->gates;
	if (refresh->rate)
		REQUIRE_OK(wf_rate_parse(wf_scan_of(&band), refresh->rate, &band.rate_code, &err),
			   err);
	if (refresh->ends && wf_code_place(chip, WF_CODE_END, NULL))
		wf_band_set_code(&band, WF_CODE_END, WF_END_NORMAL);
	band.tables[0].groups[0].phases[0].frames = refresh->frames;
	band.tables[0].groups[0].plays = 1;
	return wf_band_timing(&band, NULL, refresh->power);
}

static void assert_ms(const char *what, double ms, double expected_ms, double tolerance_ms)
{
	if (fabs(ms - expected_ms) > tolerance_ms)
		fprintf(stderr, "%s: %.2f ms, not %.2f\n", what, ms, expected_ms);
	CU_ASSERT_DOUBLE_EQUAL(ms, expected_ms, tolerance_ms);
}

static int ascending(const void *a, const void *b)
{
	const double left = *(const double *)a, right = *(const double *)b;

	return (left > right) - (left < right);
}

static void predictions_are_as_near_as_the_readme_says(void)
{
	double percents[MEASUREMENTS];

	REQUIRE(WF_COUNT(measurements) == MEASUREMENTS);
	for (size_t i = 0; i < MEASUREMENTS; i++) {
		const struct measurement *row = &measurements[i];
		const double ms = timing_of(&row->refresh).refresh_ms;

		assert_ms(row->panel, ms, row->predicted_ms, ROUNDING_MS);
		percents[i] = 100 * fabs(ms / row->measured_ms - 1);
	}
	qsort(percents, MEASUREMENTS, sizeof(percents[0]), ascending);
	CU_ASSERT_DOUBLE_EQUAL(percents[MEASUREMENTS - 1], WORST_PERCENT, 0.05);
	CU_ASSERT_DOUBLE_EQUAL((percents[(MEASUREMENTS - 1) / 2] + percents[MEASUREMENTS / 2]) / 2,
			       MEDIAN_PERCENT, 0.05);
}

static void every_chip_has_its_credited_costs(void)
{
	const uint32_t frames = 100;

	CU_ASSERT_EQUAL(WF_COUNT(costs), wf_chip_count());
	for (const struct costs *row = costs; row < costs + WF_COUNT(costs); row++) {
		const struct wf_timing timing =
			timing_of(&(struct refresh){ row->chip, frames, NULL, 0, true, CYCLE });
		const double frame_ms = row->clock * timing.drive_ms / frames;

		assert_ms(row->chip, timing.drive_ms + timing.clock_ms, frames * frame_ms, 1e-6);
		assert_ms(row->chip, timing.power_on_ms, row->on_ms, 1e-6);
		assert_ms(row->chip, timing.end_ms, row->end_ms + row->end_frames * frame_ms, 1e-6);
		assert_ms(row->chip, timing.power_off_ms, row->off_ms + row->off_frames * frame_ms,
			  1e-6);
	}
}

const struct unit_test test_published[] = {
	UNIT_TEST(predictions_are_as_near_as_the_readme_says),
	UNIT_TEST(every_chip_has_its_credited_costs),
	{ 0 },
};
