#include <math.h>

#include "libwf/chip/codes.h"
#include "libwf/ink/assess.h"
#include "libwf/ink/play.h"
#include "libwf/ink/pulses.h"
#include "tests/unit/unit.h"

/* With no remnant, 15 V leaves 14 V above the threshold: a tenth of the range in 20 ms. */
static struct wf_ink plain_ink(void)
{
	struct wf_ink ink = wf_ink_of(NULL);

	ink.swing_volt_seconds = 2.8;
	ink.knee = 0.15;
	ink.threshold_volts = 1;
	ink.remnant_share = 0;
	return ink;
}

/* At 50 Hz and the reset voltages, 15 V each way. */
static void init_band(struct wf_band *band)
{
	const struct wf_chip *chip;
	struct wf_error err;

	REQUIRE_OK(wf_chip_find("ssd1680", &chip, &err), err);
	wf_band_init(band, chip, WF_PARTIAL, 2);
	band->rate_code = wf_rate_nearest(wf_full_scan(chip), 50);
}

static void pulse_band(struct wf_band *band, uint32_t frames, struct wf_pulse on_white)
{
	const struct wf_pulses tables[WF_PIXEL_TABLES] = {
		[WF_B2W] = { { { WF_VSL, frames } } },
		[WF_W2B] = { { { WF_VSH1, frames } } },
		[WF_W2W] = { { on_white } },
	};

	init_band(band);
	REQUIRE(wf_pulses_append(band, tables, 1));
}

static double after(const struct wf_ink *ink, double start, double volts, double seconds)
{
	struct wf_ink_pixel pixel = { start, 0 };

	wf_ink_apply(ink, ink->swing_volt_seconds, volts, seconds, &pixel);
	return pixel.lightness;
}

static void moves_then_saturates(void)
{
	const struct wf_ink ink = plain_ink();

	CU_ASSERT_DOUBLE_EQUAL(after(&ink, 1, 15, 0.1), 0.5, 1e-12);
	CU_ASSERT_DOUBLE_EQUAL(after(&ink, 0, -8, 0.1), 0.25, 1e-12);
	CU_ASSERT_DOUBLE_EQUAL(after(&ink, 1, 15, 0.2), 0.15 * exp(-1), 1e-12);
	CU_ASSERT_DOUBLE_EQUAL(after(&ink, 0, -15, 1e6), 1, 1e-12);
	CU_ASSERT_DOUBLE_EQUAL(after(&ink, 0.4, 0.9, 100), 0.4, 1e-12);
}

static void slows_in_the_cold(void)
{
	const struct wf_ink ink = plain_ink();

	/* exp(34 / 0.0083145 x (1/273.15 - 1/298.15)) = 3.509 */
	CU_ASSERT_DOUBLE_EQUAL(wf_ink_swing_at(&ink, 0), 2.8 * 3.509, 0.003);
	CU_ASSERT_DOUBLE_EQUAL(wf_ink_swing_at(&ink, 25), 2.8, 1e-12);
}

static void remnant_builds_and_decays(void)
{
	struct wf_ink ink = plain_ink();
	struct wf_ink_pixel pixel = { 1, 0 };

	ink.remnant_share = 0.2;
	ink.remnant_seconds = 2;
	wf_ink_apply(&ink, 2.8, 15, 2, &pixel);
	CU_ASSERT_DOUBLE_EQUAL(pixel.remnant_volts, 3 * (1 - exp(-1)), 1e-12);
	wf_ink_rest(&ink, 4, &pixel, 1);
	CU_ASSERT_DOUBLE_EQUAL(pixel.remnant_volts, 3 * (1 - exp(-1)) * exp(-2), 1e-12);
}

/* The equations of docs/reference/ink.md, in steps of 10 us. */
static void integrate(const struct wf_ink *ink, double volts, int steps, struct wf_ink_pixel *pixel)
{
	const double dt = 1e-5;

	for (int i = 0; i < steps; i++) {
		const double field = volts - pixel->remnant_volts;
		const double gap = field > 0 ? pixel->lightness : 1 - pixel->lightness;
		const double push = copysign(fmax(0, fabs(field) - ink->threshold_volts), field);

		pixel->lightness -= dt * push / ink->swing_volt_seconds * fmin(1, gap / ink->knee);
		pixel->remnant_volts += dt * (ink->remnant_share * volts - pixel->remnant_volts) /
					ink->remnant_seconds;
	}
}

static void agrees_with_small_steps(void)
{
	static const double volts[] = { 30, 15, 3, 0, 0, -3, -15, -30 };
	struct wf_ink ink = plain_ink();
	struct wf_ink_pixel exact = { 1, 0 }, stepped = exact;
	uint64_t seed = 8;

	ink.remnant_share = 0.45;
	ink.remnant_seconds = 0.1;
	for (int i = 0; i < 100; i++) {
		const double level = volts[unit_random(&seed) % WF_COUNT(volts)];
		const int steps = (int)(unit_random(&seed) % 30000);

		wf_ink_apply(&ink, ink.swing_volt_seconds, level, steps * 1e-5, &exact);
		integrate(&ink, level, steps, &stepped);
		CU_ASSERT_DOUBLE_EQUAL(exact.lightness, stepped.lightness, 1e-3);
	}
}

static void unroll(const struct wf_ink_course *course, const struct wf_drive_group *group,
		   struct wf_ink_pixel *pixel)
{
	for (uint32_t play = 0; play < group->plays; play++)
		for (size_t pair = 0; pair < WF_PAIRS; pair++)
			for (uint32_t i = 0; i < 2 * group->pair_plays[pair]; i++)
				wf_ink_apply(&course->ink, course->swing_volt_seconds,
					     group->volts[2 * pair + i % 2],
					     group->seconds[2 * pair + i % 2], pixel);
}

static void folded_repeats_equal_unrolled_ones(void)
{
	struct wf_ink_course course = { .ink = wf_ink_of(NULL), .drive.count = 1 };
	struct wf_drive_group *group = course.drive.groups;
	uint64_t seed = 1;

	for (int trial = 0; trial < 60; trial++) {
		struct wf_ink_pixel folded = { 0.5, 0 }, unrolled = folded;

		course.swing_volt_seconds = trial % 2 ? 2.7 : 2700;
		for (size_t phase = 0; phase < WF_PHASES; phase++) {
			group->volts[phase] = 15.0 * (unit_random(&seed) % 3) - 15;
			group->seconds[phase] = 0.02 * (unit_random(&seed) % 4);
			group->pair_plays[phase / 2] = 1 + unit_random(&seed) % 256;
		}
		group->plays = 1 + unit_random(&seed) % 64;
		wf_ink_play(&course, &folded);
		unroll(&course, group, &unrolled);
		CU_ASSERT_DOUBLE_EQUAL(folded.lightness, unrolled.lightness, 1e-5);
	}
}

static void counts_flashes_in_repeats(void)
{
	const struct wf_pulses tables[WF_PIXEL_TABLES] = {
		[WF_W2W] = { { { WF_VSH1, 50 }, { WF_VSL, 50 } } },
	};
	const struct wf_ink ink = wf_ink_of(NULL);
	struct wf_band band;

	init_band(&band);
	REQUIRE(wf_pulses_append(&band, tables, 200));
	/* 400 strokes, each but the first a turn. */
	CU_ASSERT_EQUAL(wf_ink_outcome(&ink, &band, WF_W2W, 25).flashes, 399);
	CU_ASSERT_EQUAL(wf_ink_outcome(&ink, &band, WF_B2B, 25).flashes, 0);
}

static void samples_the_curve(void)
{
	const struct wf_ink ink = plain_ink();
	struct wf_ink_course course;
	struct wf_band band;
	double lightness[5];

	pulse_band(&band, 8, (struct wf_pulse){ 0 });
	wf_ink_course_init(&course, &ink, &band, WF_W2B, 25);
	wf_ink_sample(&course, (struct wf_ink_pixel){ 1, 0 }, lightness, WF_COUNT(lightness));
	for (int i = 0; i < 5; i++)
		CU_ASSERT_DOUBLE_EQUAL(lightness[i], 1 - 0.2 * i, 1e-9);
}

static void a_short_pulse_ghosts(void)
{
	const struct wf_ink ink = plain_ink();
	struct wf_band band;

	pulse_band(&band, 8, (struct wf_pulse){ 0 });

	const struct wf_ink_assessment result = wf_ink_assess(&ink, &band, 25, 10, 0.05);

	CU_ASSERT_DOUBLE_EQUAL(result.run.contrast, 0.8 - 0.2, 1e-9);
	CU_ASSERT_DOUBLE_EQUAL(result.run.ghost, 0.2, 1e-9);
	CU_ASSERT_DOUBLE_EQUAL(result.run.drift, 0, 1e-9);
	CU_ASSERT(result.interval.limit == WF_INK_GHOST && result.interval.updates == 1);
}

static void unchanged_pixels_drift_or_gather_charge(void)
{
	const struct wf_ink ink = plain_ink();
	struct wf_band band;

	pulse_band(&band, 30, (struct wf_pulse){ WF_VSH1, 1 });

	struct wf_ink_assessment result = wf_ink_assess(&ink, &band, 25, 4, 0.25);

	CU_ASSERT_DOUBLE_EQUAL(result.run.drift, 0.4, 1e-9);
	CU_ASSERT(result.interval.limit == WF_INK_DRIFT && result.interval.updates == 3);

	/* 0.3 V s an update passes 2.8 at the tenth. */
	pulse_band(&band, 30, (struct wf_pulse){ WF_VSL, 1 });
	result = wf_ink_assess(&ink, &band, 25, 4, 0.25);
	CU_ASSERT(result.interval.limit == WF_INK_CHARGE && result.interval.updates == 10);

	pulse_band(&band, 30, (struct wf_pulse){ 0 });
	CU_ASSERT_EQUAL(wf_ink_assess(&ink, &band, 25, 4, 0.25).interval.limit, WF_INK_NO_LIMIT);
}

static void a_wrong_vcom_greys_resting_pixels(void)
{
	struct wf_ink ink = plain_ink();
	struct wf_band band;

	pulse_band(&band, 35, (struct wf_pulse){ 0 });
	ink.vcom_volts = -1;
	band.voltage_codes[WF_SUPPLY_VCOM] = 0x78; /* -3 V: 1 V over the threshold for 0.7 s */
	CU_ASSERT_DOUBLE_EQUAL(wf_ink_outcome(&ink, &band, WF_W2W, 25).from_white, 0.75, 1e-9);
}

static void a_panel_plays_as_its_pixels_do(void)
{
	enum {
		COUNT = 20000
	};
	static struct wf_ink_pixel pixels[COUNT];
	static uint8_t tables[COUNT];
	const struct wf_ink ink = plain_ink();
	struct wf_band band;
	struct wf_error err;
	double worst = 0;

	pulse_band(&band, 2, (struct wf_pulse){ 0 });
	for (int i = 0; i < COUNT; i++) {
		pixels[i] = (struct wf_ink_pixel){ 0.4 + (i % 9973) * 2e-5, 0 };
		tables[i] = (uint8_t)(i % WF_PIXEL_TABLES);
	}
	REQUIRE_OK(wf_ink_refresh(&ink, &band, 25, tables, pixels, COUNT, &err), err);
	for (int i = 0; i < COUNT; i++) {
		const double moved = 0.2 * (tables[i] == WF_B2W) - 0.2 * (tables[i] == WF_W2B);

		worst = fmax(worst, fabs(pixels[i].lightness - (0.4 + (i % 9973) * 2e-5 + moved)));
	}
	CU_ASSERT(worst < 1e-5);
}

const struct unit_test test_ink[] = {
	UNIT_TEST(moves_then_saturates),
	UNIT_TEST(slows_in_the_cold),
	UNIT_TEST(remnant_builds_and_decays),
	UNIT_TEST(agrees_with_small_steps),
	UNIT_TEST(folded_repeats_equal_unrolled_ones),
	UNIT_TEST(counts_flashes_in_repeats),
	UNIT_TEST(samples_the_curve),
	UNIT_TEST(a_short_pulse_ghosts),
	UNIT_TEST(unchanged_pixels_drift_or_gather_charge),
	UNIT_TEST(a_wrong_vcom_greys_resting_pixels),
	UNIT_TEST(a_panel_plays_as_its_pixels_do),
	{ 0 },
};
