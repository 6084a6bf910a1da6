/* Readings made by the model itself: these test the fitter, and not the physics. */
#include <math.h>

#include "libwf/ink/fit.h"
#include "libwf/ink/play.h"
#include "tests/unit/unit.h"

struct bench {
	struct wf_panel truth, panel;
	struct wf_reading readings[WF_SAMPLES_MAX];
	size_t count;
	uint64_t seed;
	struct wf_fit fit;
	struct wf_error err;
};

static struct bench *new_bench(const char *chip_name, uint64_t seed)
{
	static struct bench bench;
	const struct wf_chip *chip;

	bench = (struct bench){ .seed = seed };
	REQUIRE_OK(wf_chip_find(chip_name, &chip, &bench.err), bench.err);
	wf_panel_init(&bench.panel, chip);
	bench.truth = bench.panel;
	wf_panel_set(&bench.truth, WF_INK_SWING, 4);
	wf_panel_set(&bench.truth, WF_INK_KNEE, 0.25);
	wf_panel_set(&bench.truth, WF_INK_BLACK, 17);
	wf_panel_set(&bench.truth, WF_INK_WHITE, 74);
	return &bench;
}

/* Twelve uniform numbers make a near enough normal one. */
static double normal(uint64_t *seed)
{
	double sum = -6;

	for (int i = 0; i < 12; i++)
		sum += (unit_random(seed) % 10000 + 0.5) / 10000;
	return sum;
}

static void measure(struct bench *bench, enum wf_wedge_kind kind, double volts, double celsius,
		    double noise)
{
	const struct wf_wedge_request request = { kind, 16, volts, -1.2, NAN, celsius, 0 };
	const struct wf_ink ink = wf_ink_of(&bench->truth);
	const size_t first = bench->count;
	struct wf_wedge wedge;

	REQUIRE_OK(wf_wedge_plan(&bench->panel, &request, &wedge, &bench->err), bench->err);
	for (unsigned i = 0; i < 2 * wedge.count; i++)
		bench->readings[bench->count++] = (struct wf_reading){ .step = wedge.steps[i / 2],
								       .number = i / 2 + 1,
								       .to_white = i % 2 };
	for (size_t i = first; i < bench->count; i++)
		bench->readings[i].lstar =
			wf_ink_lstar(&ink,
				     wf_reading_lightness(&ink, bench->readings, bench->count, i)) +
			noise * normal(&bench->seed);
}

static enum wf_status fit_ink(struct bench *bench)
{
	return wf_fit_ink(bench->readings, bench->count, &bench->panel, &bench->fit, &bench->err);
}

static void noisy_readings_give_back_every_figure(void)
{
	struct bench *bench = new_bench("ssd1680", 3);

	wf_panel_set(&bench->truth, WF_INK_VCOM, -1.45);
	wf_panel_set(&bench->truth, WF_ACTIVATION, 45);
	wf_panel_set(&bench->truth, WF_INK_THRESHOLD, 2);
	wf_panel_set(&bench->truth, WF_INK_REMNANT, 0.2);
	wf_panel_set(&bench->truth, WF_INK_REMNANT_TIME, 1.2);
	measure(bench, WF_VARY_TIME, 15, 25, 0.3);
	measure(bench, WF_VARY_TIME, 15, 5, 0.3);
	measure(bench, WF_VARY_TIME, 9, 25, 0.3);
	measure(bench, WF_VARY_VCOM, 15, 25, 0.3);
	measure(bench, WF_VARY_REST, 15, 25, 0.3);
	REQUIRE_OK(fit_ink(bench), bench->err);
	CU_ASSERT_DOUBLE_EQUAL(bench->fit.rms, 0.3, 0.06);
	CU_ASSERT(wf_ink_of(&bench->panel).calibrated);
	for (size_t i = 0; i < bench->fit.estimate_count; i++) {
		const struct wf_estimate *estimate = &bench->fit.estimates[i];
		const double truth = wf_panel_get(&bench->truth, estimate->figure);

		CU_ASSERT(estimate->fitted);
		CU_ASSERT_DOUBLE_EQUAL(wf_panel_get(&bench->panel, estimate->figure), truth,
				       fmin(2 * estimate->margin, 0.15 * fabs(truth)));
	}
}

static void margins_hold_the_truth_19_times_in_20(void)
{
	int held = 0;

	for (uint64_t seed = 1; seed <= 200; seed++) {
		struct bench *bench = new_bench("ssd1680", seed);

		measure(bench, WF_VARY_TIME, 15, 25, 1);
		REQUIRE_OK(fit_ink(bench), bench->err);
		held += fabs(bench->fit.estimates[0].value - 4) <= bench->fit.estimates[0].margin;
	}
	CU_ASSERT(held >= 180 && held <= 198);
}

static void one_wedge_leaves_the_rest_alone(void)
{
	struct bench *bench = new_bench("uc8151c", 5);

	measure(bench, WF_VARY_TIME, 10, 25, 0.3);
	REQUIRE_OK(fit_ink(bench), bench->err);
	CU_ASSERT_DOUBLE_EQUAL(wf_panel_get(&bench->panel, WF_INK_SWING), 4, 0.1);
	CU_ASSERT_EQUAL(bench->panel.activation_kj_mol, 34);
	CU_ASSERT(isnan(wf_panel_get(&bench->panel, WF_INK_THRESHOLD)));
	CU_ASSERT(isnan(wf_panel_get(&bench->panel, WF_INK_REMNANT)));
	CU_ASSERT(isnan(wf_panel_get(&bench->panel, WF_INK_VCOM)));
}

static void require_refusal(struct bench *bench)
{
	CU_ASSERT_EQUAL(fit_ink(bench), WF_BAD_INPUT);
	CU_ASSERT(!wf_ink_of(&bench->panel).calibrated);
}

static void refuses_data_that_say_nothing(void)
{
	for (uint64_t seed = 1; seed <= 10; seed++) {
		struct bench *bench = new_bench("ssd1680", seed);

		measure(bench, WF_VARY_TIME, 15, 25, 0.3);
		for (size_t i = 0; i < bench->count; i++) /* the halves swapped */
			bench->readings[i].to_white = !bench->readings[i].to_white;
		require_refusal(bench);
		for (size_t i = 0; i < bench->count; i++) /* no grey */
			bench->readings[i].lstar =
				(bench->readings[i].to_white == (i > 1) ? 70 : 20) +
				0.3 * normal(&bench->seed);
		require_refusal(bench);
		for (size_t i = 0; i < bench->count; i++) /* noise */
			bench->readings[i].lstar = 45 + 10 * normal(&bench->seed);
		require_refusal(bench);
		for (size_t i = 0; i < bench->count; i++) /* flat */
			bench->readings[i].lstar = 45;
		require_refusal(bench);
		bench->count = seed % 4;
		require_refusal(bench);
	}
}

static void check_step(const struct wf_chip *chip, const struct wf_reading *reading)
{
	const enum wf_table_id table = reading->to_white ? WF_B2W : WF_W2B;
	struct wf_ink ink = wf_ink_of(NULL);
	struct wf_band band;
	struct wf_error err;

	ink.vcom_volts = -1;
	REQUIRE_OK(wf_wedge_step_band(chip, &reading->step, &band, &err), err);
	REQUIRE_OK(wf_band_fits(&band, &err), err);
	CU_ASSERT_DOUBLE_EQUAL(wf_net_volt_seconds(&band, table), 0, 1e-9);
	/* Some chips have only a rate near 100 Hz, and the ink moves about that much more or less.
	 */
	const double slip = fabs(wf_rate_hz(wf_scan_of(&band), band.rate_code) / 100 - 1);

	CU_ASSERT(slip < 0.005);
	for (int start = 0; start < 2; start++) {
		struct wf_ink_pixel pixel = { start, 0 };
		struct wf_ink_course course;

		wf_ink_course_init(&course, &ink, &band, table, reading->step.celsius);
		wf_ink_play(&course, &pixel);
		CU_ASSERT_DOUBLE_EQUAL(pixel.lightness, wf_reading_lightness(&ink, reading, 1, 0),
				       1e-4 + 2 * slip);
	}
}

static void steps_are_balanced_and_play_as_their_rows_say(void)
{
	for (size_t chip = 0; chip < wf_chip_count(); chip++) {
		if (!wf_supply_listed(wf_chip_at(chip), WF_SUPPLY_VCOM))
			continue; /* like.sh has its time wedge */

		struct bench *bench = new_bench(wf_chip_at(chip)->name, 1);

		for (enum wf_wedge_kind kind = 0; kind < WF_WEDGE_KIND_COUNT; kind++)
			measure(bench, kind, 11, 10, 0);
		for (size_t i = 0; i < bench->count; i++)
			check_step(wf_chip_at(chip), &bench->readings[i]);
	}
}

static void reflectance_becomes_lstar(void)
{
	CU_ASSERT_DOUBLE_EQUAL(wf_lstar_of_reflectance(0.18), 49.50, 0.01);
	CU_ASSERT_DOUBLE_EQUAL(wf_lstar_of_reflectance(1), 100, 1e-9);
	CU_ASSERT_DOUBLE_EQUAL(wf_lstar_of_reflectance(0.001), 0.903, 0.001);
}

const struct unit_test test_fit[] = {
	UNIT_TEST(noisy_readings_give_back_every_figure),
	UNIT_TEST(margins_hold_the_truth_19_times_in_20),
	UNIT_TEST(one_wedge_leaves_the_rest_alone),
	UNIT_TEST(refuses_data_that_say_nothing),
	UNIT_TEST(steps_are_balanced_and_play_as_their_rows_say),
	UNIT_TEST(reflectance_becomes_lstar),
	{ 0 },
};
