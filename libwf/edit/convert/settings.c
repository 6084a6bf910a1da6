#include <math.h>

#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/edit/convert/conversion.h"

/* Half the coarsest step of any rail. A voltage that moves further was out of range. */
#define ROUNDING_VOLTS 0.251
#define SAME_VOLTS 0.0005

/* Whether the voltage acts on the ink, so that a large change makes another waveform. */
static bool reaches_ink(const struct wf_band *band, enum wf_supply supply)
{
	for (enum wf_level level = 0; level < WF_LEVEL_COUNT; level++)
		for (enum wf_table_id t = 0; t < WF_TABLE_COUNT && wf_level_supply(level) == supply;
		     t++)
			if (wf_level_frames(band, t, level) > 0)
				return true;
	return false;
}

/* NAN for a code with no known value. */
static double volts_of(const struct wf_chip *chip, enum wf_supply supply, uint8_t code)
{
	double volts;

	wf_voltage_of(chip, supply, code, &volts);
	return volts;
}

static void remark_on_unsaid(const struct wf_conversion *conversion, enum wf_supply supply)
{
	const struct wf_chip *from = conversion->from->chip;
	const struct wf_chip *to = conversion->to->chip;
	const double was = volts_of(from, supply, from->voltages[supply].reset_code);
	const double now = volts_of(to, supply, to->voltages[supply].reset_code);

	if (reaches_ink(conversion->from, supply) && fabs(was - now) > SAME_VOLTS)
		wf_conversion_remark(
			conversion, WF_WARNING,
			"%s is not given, and is %g V after a reset of the %s but %g V "
			"on the %s; set it",
			wf_supply_names[supply], was, from->name, now, to->name);
}

static enum wf_status convert_unknown(const struct wf_conversion *conversion, enum wf_supply supply,
				      uint8_t code, struct wf_error *err)
{
	const struct wf_chip *chip = conversion->to->chip;
	const char *name = wf_supply_names[supply];

	if (chip->family == conversion->from->chip->family && isnan(volts_of(chip, supply, code)) &&
	    wf_supply_listed(conversion->from->chip, supply)) {
		conversion->to->voltage_codes[supply] = code;
		return WF_OK;
	}
	if (reaches_ink(conversion->from, supply))
		return wf_fail(err, WF_UNFIT, 0,
			       "%s code 0x%02X has no known voltage; set one first", name, code);
	conversion->to->voltage_codes[supply] =
		(int16_t)(supply == WF_SUPPLY_VCOM ? WF_UNSET : chip->voltages[supply].reset_code);
	wf_conversion_remark(
		conversion, WF_NOTE,
		"%s code 0x%02X has no known voltage, and gives way to the %s's default", name,
		code, chip->name);
	return WF_OK;
}

static enum wf_status convert_voltage(const struct wf_conversion *conversion, enum wf_supply supply,
				      uint8_t code, struct wf_error *err)
{
	const struct wf_chip *chip = conversion->to->chip;
	const char *name = wf_supply_names[supply];
	const double was = volts_of(conversion->from->chip, supply, code);

	if (isnan(was))
		return convert_unknown(conversion, supply, code, err);
	if (!(fabs(volts_of(chip, supply, code) - was) <= SAME_VOLTS))
		code = wf_voltage_nearest(chip, supply, was, WF_DATASHEET);
	conversion->to->voltage_codes[supply] = code;

	const double now = volts_of(chip, supply, code);
	if (fabs(now - was) > ROUNDING_VOLTS && reaches_ink(conversion->from, supply))
		return wf_fail(
			err, WF_UNFIT, 0,
			"%s is %g V, and the nearest on the %s is %g V; set the rails to what "
			"both chips have, and scale the time by about %.2f to make up",
			name, was, chip->name, now, was / now);
	if (fabs(now - was) > SAME_VOLTS)
		wf_conversion_remark(conversion, WF_WARNING, "%s of %g V becomes %g V", name, was,
				     now);
	return WF_OK;
}

/* Rounding down keeps each whole degree in the band that served it. */
static double convert_limit(const struct wf_conversion *conversion, double celsius)
{
	const struct wf_chip *chip = conversion->to->chip;
	const double steps = chip->otp.steps_per_degree;
	const double limit = floor(celsius * steps) / steps;

	/* The top of the scale is only a way to say "and above". */
	if (limit != celsius && limit < wf_temperature_of(chip, wf_temperature_highest(chip)))
		wf_conversion_remark(conversion, WF_WARNING, "the limit of %g C becomes %g C",
				     celsius, limit);
	return limit;
}

/* Where the target has no setting for a supply, or none whose codes are known. */
static enum wf_status leave_out(const struct wf_conversion *conversion, enum wf_supply supply,
				struct wf_error *err)
{
	const struct wf_band *from = conversion->from, *to = conversion->to;

	if (supply == WF_SUPPLY_VCOM && from->voltage_codes[supply] != WF_UNSET)
		wf_conversion_remark(conversion, WF_WARNING,
				     "vcom is left out, as the %s's codes for it are not known",
				     to->chip->name);
	if (!reaches_ink(from, supply) ||
	    fabs(wf_supply_volts(from, supply) - wf_supply_volts(to, supply)) <= ROUNDING_VOLTS)
		return WF_OK;
	return wf_fail(err, WF_UNFIT, 0,
		       "it drives with %s at %g V, and the %s has only vsh1 and its negative",
		       wf_supply_names[supply], wf_supply_volts(from, supply), to->chip->name);
}

static enum wf_status convert_supply(const struct wf_conversion *conversion, enum wf_supply supply,
				     struct wf_error *err)
{
	const struct wf_band *from = conversion->from;
	const struct wf_chip *chip = conversion->to->chip;
	const bool mirror = supply == WF_SUPPLY_VSL && from->chip->vsl_mirrors_vsh1;
	const int16_t code = from->voltage_codes[mirror ? WF_SUPPLY_VSH1 : supply];

	if (chip == from->chip)
		conversion->to->voltage_codes[supply] = from->voltage_codes[supply];
	else if (!wf_code_place(chip, supply, NULL) || !wf_supply_listed(chip, supply))
		return leave_out(conversion, supply, err);
	else if (code != WF_UNSET)
		return convert_voltage(conversion, supply, (uint8_t)code, err);
	else
		remark_on_unsaid(conversion, supply);
	return WF_OK;
}

enum wf_status wf_convert_settings(const struct wf_conversion *conversion, struct wf_error *err)
{
	const struct wf_band *from = conversion->from;
	struct wf_band *to = conversion->to;

	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++) {
		WF_TRY(convert_supply(conversion, supply, err));
		to->voltage_lines[supply] = from->voltage_lines[supply];
	}
	to->own_voltages = from->own_voltages;
	if (wf_code_place(to->chip, WF_CODE_END, NULL))
		to->end_code = from->end_code;
	else if (from->end_code == WF_END_HOLD)
		wf_conversion_remark(conversion, WF_WARNING,
				     "the %s cannot hold the last level, and ends at 0 V",
				     to->chip->name);
	to->above_c = convert_limit(conversion, from->above_c);
	to->upto_c = convert_limit(conversion, from->upto_c);
	if (to->above_c >= to->upto_c && from->above_c < from->upto_c)
		return wf_fail(err, WF_UNFIT, 0,
			       "the %s counts whole degrees, and this band has none",
			       to->chip->name);
	return WF_OK;
}
