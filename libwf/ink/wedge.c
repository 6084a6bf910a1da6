#include "libwf/ink/wedge.h"

#include <math.h>

#include "libwf/ink/play.h"
#include "libwf/ink/pulses.h"

#define WEDGE_HZ 100.0
#define FRAME_MS (1000 / WEDGE_HZ)
/* Not every chip has that very rate. The fit takes the times as asked, so this is its error. */
#define RATE_TOLERANCE 0.01
#define SHORTEST_SOAK_MS 1000.0
#define SOAK_SWINGS 3.0
#define LONGEST_REST_MS 5000.0
#define VCOM_STEP_VOLTS 0.1

enum {
	VCOM_SHAKES = 25, /* a second in all, in which a wrong VCOM moves a grey visibly */
	WEDGE_ROWS_MAX =
		8 * WF_WEDGE_STEPS_MAX, /* two patches a step, each read up to four times */
};

const char *const wf_wedge_kind_names[WF_WEDGE_KIND_COUNT] = { "time", "vcom", "rest" };

static double whole_frames_ms(double ms)
{
	return FRAME_MS * round(ms / FRAME_MS);
}

static uint32_t frames_of(double ms)
{
	return (uint32_t)lround(ms / FRAME_MS);
}

static enum wf_status set_voltage(struct wf_band *band, enum wf_supply supply, double volts,
				  struct wf_error *err)
{
	uint8_t code;

	WF_TRY(wf_voltage_code(band->chip, supply, volts, WF_INFERRED, &code, err));
	band->voltage_codes[supply] = code;
	return WF_OK;
}

static enum wf_status set_rate_and_voltages(struct wf_band *band, const struct wf_wedge_step *step,
					    struct wf_error *err)
{
	static const enum wf_supply unused[] = { WF_SUPPLY_VGH, WF_SUPPLY_VSH2 };
	const struct wf_chip *chip = band->chip;

	band->gates = step->gates;
	band->rate_code = wf_rate_nearest(wf_scan_of(band), WEDGE_HZ);

	const double hz = wf_rate_hz(wf_scan_of(band), band->rate_code);

	if (fabs(hz / WEDGE_HZ - 1) > RATE_TOLERANCE)
		return wf_fail(
			err, WF_UNFIT, 0,
			"a wedge plays at %g Hz, and the nearest that the %s has with %u gates "
			"is %.1f Hz",
			WEDGE_HZ, chip->name, wf_scan_of(band).gates, hz);
	for (size_t i = 0; i < WF_COUNT(unused); i++)
		if (wf_code_place(chip, unused[i], NULL))
			band->voltage_codes[unused[i]] = chip->voltages[unused[i]].reset_code;
	WF_TRY(set_voltage(band, WF_SUPPLY_VSH1, step->volts, err));
	if (!chip->vsl_mirrors_vsh1)
		WF_TRY(set_voltage(band, WF_SUPPLY_VSL, -step->volts, err));
	if (!isnan(step->vcom_volts))
		WF_TRY(set_voltage(band, WF_SUPPLY_VCOM, step->vcom_volts, err));
	else if (!wf_supply_listed(chip, WF_SUPPLY_VCOM))
		band->voltage_codes[WF_SUPPLY_VCOM] = step->vcom_code;
	return WF_OK;
}

static struct wf_pulses patch_pulses(const struct wf_wedge_step *step, enum wf_level forward,
				     enum wf_level back)
{
	return (struct wf_pulses){ { { forward, frames_of(step->soak_ms - step->drive_ms) },
				     { back, frames_of(step->soak_ms) },
				     { WF_VSS, frames_of(step->rest_ms) },
				     { forward, frames_of(step->drive_ms) } } };
}

enum wf_status wf_wedge_step_band(const struct wf_chip *chip, const struct wf_wedge_step *step,
				  struct wf_band *band, struct wf_error *err)
{
	const uint32_t half = frames_of(WF_SHAKE_MS);
	const struct wf_pulses paint[WF_PIXEL_TABLES] = {
		[WF_W2B] = patch_pulses(step, WF_VSH1, WF_VSL),
		[WF_B2W] = patch_pulses(step, WF_VSL, WF_VSH1),
	};
	const struct wf_pulses shake[WF_PIXEL_TABLES] = {
		[WF_W2B] = { { { WF_VSL, half }, { WF_VSH1, half } } },
		[WF_B2W] = { { { WF_VSH1, half }, { WF_VSL, half } } },
	};

	wf_band_init(band, chip, WF_PARTIAL, wf_default_mode(chip, WF_PARTIAL));
	WF_TRY(set_rate_and_voltages(band, step, err));
	if (!wf_pulses_append(band, paint, 1) ||
	    (step->shakes > 0 && !wf_pulses_append(band, shake, step->shakes)))
		return wf_fail(err, WF_UNFIT, 0, "a step of %.0f ms is more than the %s can hold",
			       2 * step->soak_ms + step->rest_ms, chip->name);
	return WF_OK;
}

/* Close together at first, where the ink changes most, and at least a frame apart. */
static double rising_ms(size_t index, size_t count, double longest_ms)
{
	const double part = (double)index / (double)(count - 1);
	const double floor_ms = FRAME_MS * (double)index;

	return floor_ms + whole_frames_ms((longest_ms * part - floor_ms) * part);
}

/* The steps about the wanted VCOM, moved along where they would leave the chip's range. */
static enum wf_status plan_vcoms(const struct wf_chip *chip, double middle, struct wf_wedge *wedge,
				 struct wf_error *err)
{
	const double span = VCOM_STEP_VOLTS * (double)(wedge->count - 1);
	double highest, lowest;

	if (!wf_supply_listed(chip, WF_SUPPLY_VCOM))
		return wf_fail(
			err, WF_UNFIT, 0,
			"a VCOM wedge needs voltages, and the %s's datasheet lists none for VCOM",
			chip->name);
	if (isnan(middle))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "a VCOM wedge needs the voltage to try around; give --vcom, such as "
			       "the one that `wfprog vcom sense` finds");
	wf_voltage_of(chip, WF_SUPPLY_VCOM,
		      wf_voltage_nearest(chip, WF_SUPPLY_VCOM, 0, WF_DATASHEET), &highest);
	wf_voltage_of(chip, WF_SUPPLY_VCOM,
		      wf_voltage_nearest(chip, WF_SUPPLY_VCOM, -100, WF_DATASHEET), &lowest);
	if (middle > highest || middle < lowest || span > highest - lowest + 1e-9)
		return wf_fail(err, WF_UNFIT, 0,
			       "%zu steps of %g V around %g V do not fit the %s's VCOM, %g to %g V",
			       wedge->count, VCOM_STEP_VOLTS, middle, chip->name, highest, lowest);

	const double first = fmax(fmin(middle + span / 2, highest), lowest + span);

	for (size_t i = 0; i < wedge->count; i++)
		wedge->steps[i].vcom_volts =
			VCOM_STEP_VOLTS * (round(first / VCOM_STEP_VOLTS) - (double)i);
	return WF_OK;
}

static enum wf_status plan_times(enum wf_wedge_kind kind, double longest_ms, struct wf_wedge *wedge,
				 struct wf_error *err)
{
	if (longest_ms < FRAME_MS * (double)(wedge->count - 1))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "%zu steps, a frame of %g ms apart, do not fit in %g ms",
			       wedge->count, FRAME_MS, longest_ms);
	for (size_t i = 0; i < wedge->count; i++) {
		struct wf_wedge_step *step = &wedge->steps[i];

		*(kind == WF_VARY_TIME ? &step->drive_ms : &step->rest_ms) =
			rising_ms(i, wedge->count, longest_ms);
	}
	return WF_OK;
}

enum wf_status wf_wedge_plan(const struct wf_panel *panel, const struct wf_wedge_request *request,
			     struct wf_wedge *wedge, struct wf_error *err)
{
	const struct wf_ink ink = wf_ink_of(panel);
	const double volts = request->volts;
	const double swing_ms = 1000 * wf_ink_swing_at(&ink, request->celsius) /
				fmax(volts - ink.threshold_volts, 1);
	const bool timed = request->kind == WF_VARY_TIME;
	const double usual_ms = timed ? fmax(SOAK_SWINGS * swing_ms, FRAME_MS * WF_WEDGE_STEPS_MAX)
				      : LONGEST_REST_MS;
	const double longest_ms =
		whole_frames_ms(isnan(request->longest_ms) ? usual_ms : request->longest_ms);
	const double soak_ms = fmax(SOAK_SWINGS * swing_ms, timed ? longest_ms : 0);
	struct wf_band band;

	wedge->count = request->steps;
	for (size_t i = 0; i < wedge->count; i++)
		wedge->steps[i] = (struct wf_wedge_step){
			.volts = volts,
			.vcom_volts = request->vcom_volts,
			.celsius = request->celsius,
			.soak_ms = whole_frames_ms(fmax(soak_ms, SHORTEST_SOAK_MS)),
			.drive_ms = whole_frames_ms(swing_ms / 2),
			.shakes = request->kind == WF_VARY_VCOM ? VCOM_SHAKES : 0,
			.gates = panel->height,
			.vcom_code = request->vcom_code,
		};
	if (request->kind == WF_VARY_VCOM)
		WF_TRY(plan_vcoms(panel->chip, request->vcom_volts, wedge, err));
	else
		WF_TRY(plan_times(request->kind, longest_ms, wedge, err));
	for (size_t i = 0; i < wedge->count; i++)
		WF_TRY(wf_wedge_step_band(panel->chip, &wedge->steps[i], &band, err));
	return WF_OK;
}

static void hold(const struct wf_ink *ink, const struct wf_wedge_step *step, double swing,
		 double volts, double ms, struct wf_ink_pixel *pixel)
{
	if (ms > 0)
		wf_ink_apply(ink, swing, volts + wf_ink_offset_volts(ink, step->vcom_volts),
			     ms / 1000, pixel);
}

static double step_ms(const struct wf_wedge_step *step)
{
	return fmax(step->soak_ms, step->drive_ms) + step->soak_ms + step->rest_ms +
	       2.0 * WF_SHAKE_MS * step->shakes;
}

double wf_reading_lightness(const struct wf_ink *ink, const struct wf_reading *readings,
			    size_t count, size_t index)
{
	const struct wf_reading *patch = &readings[index];
	const struct wf_wedge_step *step = &patch->step;
	const double swing = wf_ink_swing_at(ink, step->celsius);
	const double forward = patch->to_white ? -step->volts : step->volts;
	struct wf_ink_pixel pixel = { !patch->to_white, 0 };

	hold(ink, step, swing, forward, step->soak_ms - step->drive_ms, &pixel);
	hold(ink, step, swing, -forward, step->soak_ms, &pixel);
	hold(ink, step, swing, 0, step->rest_ms, &pixel);
	hold(ink, step, swing, forward, step->drive_ms, &pixel);
	for (unsigned i = 0; i < 2 * step->shakes; i++)
		hold(ink, step, swing, i % 2 ? forward : -forward, WF_SHAKE_MS, &pixel);

	/* A VCOM that is far out also moves the patches that are already painted. */
	unsigned number = patch->number;

	if (count > index + WEDGE_ROWS_MAX)
		count = index + WEDGE_ROWS_MAX;
	for (size_t i = index + 1; number > 0 && i < count && readings[i].number >= number; i++) {
		if (readings[i].number > number)
			hold(ink, &readings[i].step, swing, 0, step_ms(&readings[i].step), &pixel);
		number = readings[i].number;
	}
	return pixel.lightness;
}

double wf_ink_lstar(const struct wf_ink *ink, double lightness)
{
	return ink->black_lstar + lightness * (ink->white_lstar - ink->black_lstar);
}

double wf_lstar_of_reflectance(double reflectance)
{
	return reflectance > 216.0 / 24389 ? 116 * cbrt(reflectance) - 16
					   : reflectance * 24389 / 27;
}
