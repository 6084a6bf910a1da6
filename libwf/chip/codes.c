#include "libwf/chip/codes.h"

#include <math.h>
#include <stdio.h>

#include "libwf/base/words.h"

enum {
	FINEST_HZ_PARTS = 1000, /* a rate is written to a thousandth of a hertz at most */
	STEP_HZ = 5,		/* as in the datasheets' tables of rates, which end at */
	LAST_STEP_HZ = 200,
};

const char *const wf_evidence_names[WF_EVIDENCE_COUNT] = { "unknown", "inferred", "datasheet" };
const char *const wf_supply_names[WF_SUPPLY_COUNT] = { "vgh", "vsh1", "vsh2", "vsl", "vcom" };

static const char *const uc_supply_names[WF_SUPPLY_COUNT] = { "vgh", "vdh", "vdhr", "vdl", "vcom" };

/* The values that fit on either side of one that does not. */
struct neighbours {
	double wanted, below, above;
};

static struct neighbours neighbours_of(double wanted)
{
	return (struct neighbours){ wanted, -INFINITY, INFINITY };
}

static void consider(struct neighbours *near, double value)
{
	if (value < near->wanted)
		near->below = fmax(near->below, value);
	else
		near->above = fmin(near->above, value);
}

static enum wf_status suggest(const struct neighbours *near, const char *unit, struct wf_error *err)
{
	if (isfinite(near->below) && isfinite(near->above))
		wf_error_append(err, "; the nearest that fit are %.7g and %.7g %s", near->below,
				near->above, unit);
	else
		wf_error_append(err, "; the nearest that fits is %.7g %s",
				isfinite(near->below) ? near->below : near->above, unit);
	return WF_UNFIT;
}

static enum wf_status parse_code(const char *text, int last, uint64_t *code, struct wf_error *err)
{
	if (!wf_parse_unsigned(text, code) || *code > (uint64_t)last)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "'%.40s' is not a raw code from 0x00 to 0x%02X", text, last);
	return WF_OK;
}

static enum wf_status parse_raw(const char *text, uint8_t *code, struct wf_error *err)
{
	uint64_t value;

	WF_TRY(parse_code(text, UINT8_MAX, &value, err));
	*code = (uint8_t)value;
	return WF_OK;
}

/* `value` if that reads back as the same code, and otherwise the raw code. */
static struct wf_code_text code_text(bool reads_back, double value, int code)
{
	struct wf_code_text out;

	if (reads_back)
		snprintf(out.text, sizeof(out.text), "%g", value);
	else
		snprintf(out.text, sizeof(out.text), "0x%02X", (unsigned)code);
	return out;
}

bool wf_supply_named(const char *name, enum wf_supply *supply)
{
	for (enum wf_supply s = 0; s < WF_SUPPLY_COUNT; s++) {
		if (wf_same_word(name, wf_supply_names[s]) ||
		    wf_same_word(name, uc_supply_names[s])) {
			*supply = s;
			return true;
		}
	}
	return false;
}

static double run_volts(const struct wf_code_run *run, int code)
{
	return (run->first_mv + (code - run->first) * run->mv_per_code) / 1000.0;
}

enum wf_evidence wf_voltage_of(const struct wf_chip *chip, enum wf_supply supply, uint8_t code,
			       double *volts)
{
	const struct wf_voltage_scale *scale = &chip->voltages[supply];

	code = (uint8_t)((code & ~scale->other_bits) | (scale->reset_code & scale->other_bits));

	for (size_t i = 0; i < WF_COUNT(scale->runs); i++) {
		const struct wf_code_run *run = &scale->runs[i];

		if (run->step && code >= run->first && code <= run->last) {
			*volts = run_volts(run, code);
			return (code - run->first) % run->step ? WF_INFERRED : WF_DATASHEET;
		}
	}
	*volts = NAN;
	return WF_UNKNOWN;
}

bool wf_supply_listed(const struct wf_chip *chip, enum wf_supply supply)
{
	return chip->voltages[supply].runs[0].step != 0;
}

double wf_vcom_volts(const struct wf_chip *chip, int16_t code)
{
	double volts = NAN;

	if (code != WF_UNSET)
		wf_voltage_of(chip, WF_SUPPLY_VCOM, (uint8_t)code, &volts);
	return volts;
}

static uint8_t search_voltages(const struct wf_voltage_scale *scale, enum wf_evidence at_least,
			       struct neighbours *near)
{
	double least_error = INFINITY;
	int best = scale->runs[0].first;

	for (size_t i = 0; i < WF_COUNT(scale->runs) && scale->runs[i].step; i++) {
		const struct wf_code_run *run = &scale->runs[i];
		const int step = at_least == WF_DATASHEET || scale->other_bits ? run->step : 1;

		for (int code = run->first; code <= run->last; code += step) {
			const double volts = run_volts(run, code);

			consider(near, volts);
			if (fabs(volts - near->wanted) < least_error) {
				least_error = fabs(volts - near->wanted);
				best = code;
			}
		}
	}
	return (uint8_t)best;
}

uint8_t wf_voltage_nearest(const struct wf_chip *chip, enum wf_supply supply, double volts,
			   enum wf_evidence at_least)
{
	struct neighbours near = neighbours_of(volts);

	return search_voltages(&chip->voltages[supply], at_least, &near);
}

enum wf_status wf_voltage_code(const struct wf_chip *chip, enum wf_supply supply, double volts,
			       enum wf_evidence at_least, uint8_t *code, struct wf_error *err)
{
	struct neighbours near = neighbours_of(volts);
	const uint8_t nearest = search_voltages(&chip->voltages[supply], at_least, &near);
	double held;

	if (!wf_supply_listed(chip, supply))
		return wf_fail(err, WF_UNFIT, 0,
			       "the %s's datasheet lists no voltages for %s; give a register code, "
			       "such as 0xA8",
			       chip->name, wf_supply_names[supply]);
	wf_voltage_of(chip, supply, nearest, &held);
	if (fabs(held - volts) < 1e-6) {
		*code = nearest;
		return WF_OK;
	}
	wf_error_set(err, 0, "the %s cannot set %s to %g V", chip->name, wf_supply_names[supply],
		     volts);
	suggest(&near, "V", err);
	wf_voltage_of(chip, supply, wf_voltage_nearest(chip, supply, -volts, at_least), &held);
	if (fabs(held + volts) < 1e-6)
		wf_error_append(err, "; did you mean %g?", -volts);
	return WF_UNFIT;
}

enum wf_status wf_voltage_parse(const struct wf_chip *chip, enum wf_supply supply, const char *text,
				uint8_t *code, struct wf_error *err)
{
	double volts;

	if (wf_has_hex_prefix(text))
		return parse_raw(text, code, err);
	if (!wf_parse_number(text, &volts))
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"%s '%.40s' is neither volts, such as -1.5, nor a code, such as 0x41",
			wf_supply_names[supply], text);
	return wf_voltage_code(chip, supply, volts, WF_DATASHEET, code, err);
}

struct wf_code_text wf_voltage_text(const struct wf_chip *chip, enum wf_supply supply, uint8_t code)
{
	double volts;
	const bool listed = wf_voltage_of(chip, supply, code, &volts) == WF_DATASHEET;

	return code_text(listed && wf_voltage_nearest(chip, supply, volts, WF_DATASHEET) == code,
			 volts, code);
}

enum wf_status wf_end_parse(const char *text, uint8_t *code, struct wf_error *err)
{
	if (wf_has_hex_prefix(text))
		return parse_raw(text, code, err);
	if (!wf_same_word(text, "normal") && !wf_same_word(text, "hold"))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "end '%.40s' is not normal, hold or a code such as 0x02", text);
	*code = wf_same_word(text, "hold") ? WF_END_HOLD : WF_END_NORMAL;
	return WF_OK;
}

struct wf_code_text wf_end_text(uint8_t code)
{
	if (code == WF_END_NORMAL)
		return (struct wf_code_text){ "normal" };
	return code == WF_END_HOLD ? (struct wf_code_text){ "hold" } : code_text(false, 0, code);
}

struct wf_scan wf_full_scan(const struct wf_chip *chip)
{
	return (struct wf_scan){ chip, chip->gates };
}

double wf_rate_hz(struct wf_scan scan, int16_t code)
{
	return code == WF_UNSET ? 0 : scan.chip->rates.hz((uint16_t)code, scan.gates);
}

bool wf_rate_listed(struct wf_scan scan, int16_t code)
{
	const uint16_t listed = scan.chip->rates.listed;

	return wf_rate_hz(scan, code) > 0 && (!listed || listed >> code & 1);
}

static double to_tenths(double hz)
{
	return round(hz * 10) / 10;
}

/* The next code down that uses only the chip's bits; -1 after 0. */
static int16_t code_below(struct wf_scan scan, int16_t code)
{
	return (int16_t)(code ? (code - 1) & scan.chip->rates.last_code : -1);
}

/* Where PLL codes share a rate, the highest wins: that is the one that vendors use. */
static int16_t search_rates(struct wf_scan scan, bool listed_only, struct neighbours *near)
{
	double least_error = INFINITY;
	int16_t best = 0;

	for (int16_t code = scan.chip->rates.last_code; code >= 0; code = code_below(scan, code)) {
		const double hz = wf_rate_hz(scan, code);

		if (hz == 0 || (listed_only && !wf_rate_listed(scan, code)))
			continue;
		consider(near, scan.chip->rates.by_gates ? round(hz * 100) / 100 : to_tenths(hz));
		if (fabs(hz - near->wanted) < least_error - 1e-9) {
			least_error = fabs(hz - near->wanted);
			best = code;
		}
	}
	return best;
}

static enum wf_status rate_code(struct wf_scan scan, double hz, int16_t *code, struct wf_error *err)
{
	struct neighbours near = neighbours_of(hz);
	const int16_t nearest = search_rates(scan, false, &near);
	const double held = wf_rate_hz(scan, nearest);

	if (fabs(held - hz) <= 0.05 + 1e-9 ||
	    (scan.chip->rates.printed_whole && round(held) == hz)) {
		*code = nearest;
		return WF_OK;
	}
	wf_error_set(err, 0, "the %s has no frame rate of %g Hz", scan.chip->name, hz);
	if (scan.chip->rates.by_gates)
		wf_error_append(err, " with %u gates, the panel's height", scan.gates);
	return suggest(&near, "Hz", err);
}

int16_t wf_rate_nearest(struct wf_scan scan, double hz)
{
	struct neighbours near = neighbours_of(hz);

	return search_rates(scan, true, &near);
}

/* In one pass, since a derived band may ask at every reading of its file. */
static size_t fine_steps(struct wf_scan scan, int16_t codes[WF_RATE_STEPS_MAX])
{
	int16_t nearest[LAST_STEP_HZ / STEP_HZ + 1] = { 0 };
	double errors[WF_COUNT(nearest)];
	size_t count = 0;

	for (size_t i = 0; i < WF_COUNT(errors); i++)
		errors[i] = INFINITY;
	for (int16_t code = scan.chip->rates.last_code; code >= 0; code = code_below(scan, code)) {
		const double hz = wf_rate_hz(scan, code);
		const size_t i = (size_t)lround(hz / STEP_HZ);
		const double error = fabs(hz - (double)i * STEP_HZ);

		if (hz > 0 && i < WF_COUNT(errors) && error < errors[i] - 1e-9) {
			errors[i] = error;
			nearest[i] = code;
		}
	}
	for (size_t i = 1; i < WF_COUNT(errors); i++)
		if (isfinite(errors[i]))
			codes[count++] = nearest[i];
	return count;
}

size_t wf_rate_steps(struct wf_scan scan, int16_t codes[WF_RATE_STEPS_MAX])
{
	const int16_t last = scan.chip->rates.last_code;
	size_t count = 0;

	if (last >= WF_RATE_STEPS_MAX)
		return fine_steps(scan, codes);
	for (int16_t code = 0; code <= last; code++)
		if (wf_rate_listed(scan, code) &&
		    wf_rate_nearest(scan, wf_rate_hz(scan, code)) == code)
			codes[count++] = code;
	return count;
}

enum wf_status wf_rate_parse(struct wf_scan scan, const char *text, int16_t *code,
			     struct wf_error *err)
{
	/* A rate inside the LUT is a nibble; a setting has whole bytes to itself. */
	const struct wf_rate_scale *rates = &scan.chip->rates;
	const int last = rates->in_lut ? rates->last_code : rates->last_code | UINT8_MAX;
	uint64_t raw;
	double hz;

	if (wf_has_hex_prefix(text)) {
		WF_TRY(parse_code(text, last, &raw, err));
		*code = (int16_t)raw;
		return WF_OK;
	}
	if (!wf_parse_number(text, &hz))
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"rate '%.40s' is neither hertz, such as 50, nor a code, such as 0x02",
			text);
	return rate_code(scan, hz, code, err);
}

/* With as few decimals as tell the code from its neighbours. */
struct wf_code_text wf_rate_text(struct wf_scan scan, int16_t code)
{
	const double hz = wf_rate_hz(scan, code);

	for (int parts = 10; hz > 0 && parts <= FINEST_HZ_PARTS; parts *= 10) {
		struct neighbours near = neighbours_of(round(hz * parts) / parts);

		if (search_rates(scan, false, &near) == code)
			return code_text(true, near.wanted, code);
	}
	return code_text(false, 0, code);
}

double wf_temperature_of(const struct wf_chip *chip, int16_t code)
{
	return (double)code / chip->otp.steps_per_degree;
}

int16_t wf_temperature_lowest(const struct wf_chip *chip)
{
	return (int16_t)(-128 * chip->otp.steps_per_degree);
}

int16_t wf_temperature_highest(const struct wf_chip *chip)
{
	return (int16_t)(128 * chip->otp.steps_per_degree - 1);
}

double wf_unmeasured_celsius(const struct wf_chip *chip)
{
	return chip->family->searches_unmeasured
		       ? wf_temperature_of(chip, wf_temperature_highest(chip))
		       : NAN;
}

double wf_warmest_measured_celsius(const struct wf_chip *chip)
{
	const int highest =
		wf_temperature_highest(chip) - (chip->family->searches_unmeasured ? 1 : 0);

	return floor(wf_temperature_of(chip, (int16_t)highest));
}

enum wf_status wf_temperature_code(const struct wf_chip *chip, double celsius, int16_t *code,
				   struct wf_error *err)
{
	const double steps = celsius * chip->otp.steps_per_degree;
	const double within =
		fmin(fmax(steps, wf_temperature_lowest(chip)), wf_temperature_highest(chip));
	struct neighbours near = neighbours_of(celsius);

	if (steps == round(within)) {
		*code = (int16_t)steps;
		return WF_OK;
	}
	consider(&near, wf_temperature_of(chip, (int16_t)floor(within)));
	consider(&near, wf_temperature_of(chip, (int16_t)ceil(within)));
	wf_error_set(err, 0, "the %s cannot hold a temperature of %g C", chip->name, celsius);
	return suggest(&near, "C", err);
}

struct wf_code_text wf_voltage_label(const struct wf_chip *chip, enum wf_supply supply,
				     int16_t code)
{
	struct wf_code_text label = { "not given" };
	double volts = NAN;

	if (code == WF_UNSET)
		return label;

	const enum wf_evidence evidence = wf_voltage_of(chip, supply, (uint8_t)code, &volts);
	if (evidence == WF_DATASHEET)
		snprintf(label.text, sizeof(label.text), "%g V", volts);
	else if (evidence == WF_INFERRED)
		snprintf(label.text, sizeof(label.text), "0x%02X (%g V?)", (uint8_t)code, volts);
	else
		snprintf(label.text, sizeof(label.text), "0x%02X (unlisted)", (uint8_t)code);
	return label;
}
