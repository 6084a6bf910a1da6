/* Checks of voltages, rates and option bits. */
#include <inttypes.h>
#include <math.h>

#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/check/rules.h"
#include "libwf/model/names.h"

/* An unsaid voltage is the driver's business, and one with no table of codes nobody's. */
static enum wf_evidence evidence_of(const struct wf_band *band, enum wf_supply supply,
				    double *volts)
{
	*volts = NAN;
	if (band->voltage_codes[supply] == WF_UNSET || !wf_supply_listed(band->chip, supply))
		return WF_DATASHEET;
	return wf_voltage_of(band->chip, supply, (uint8_t)band->voltage_codes[supply], volts);
}

/* The first table that plays a frame from that supply, or WF_TABLE_COUNT. */
static enum wf_table_id first_user(const struct wf_band *band, enum wf_supply supply)
{
	for (enum wf_level level = 0; level < WF_LEVEL_COUNT; level++)
		for (enum wf_table_id table = 0;
		     wf_level_supply(level) == supply && table < WF_TABLE_COUNT; table++)
			if (wf_level_frames(band, table, level) &&
			    !(band->idle_tables >> table & 1))
				return table;
	return WF_TABLE_COUNT;
}

/* Bands that inherit a voltage from one line need it said only once. */
static bool said_for_earlier_band(const struct wf_scope *scope, enum wf_supply supply)
{
	const struct wf_band *band = scope->band;

	return band > scope->waveform->bands &&
	       band[-1].voltage_codes[supply] == band->voltage_codes[supply] &&
	       band[-1].voltage_lines[supply] == band->voltage_lines[supply] &&
	       band[-1].waivers.count == 0 && band->waivers.count == 0;
}

static struct wf_report_place voltage_place(const struct wf_band *band, enum wf_supply supply)
{
	return AT(band->voltage_lines[supply], .shared = true);
}

static void report_voltage(struct wf_scope *scope, enum wf_supply supply, enum wf_table_id user)
{
	const struct wf_band *band = scope->band;
	const unsigned code = (unsigned)band->voltage_codes[supply];
	struct wf_report_place place = voltage_place(band, supply);
	double volts;

	if (user < WF_TABLE_COUNT) {
		place.table = wf_table_name(band, user);
		wf_report(scope, place,
			  "selects %s, whose code 0x%02X the %s datasheet does not list",
			  wf_supply_names[supply], code, band->chip->name);
	} else if (evidence_of(band, supply, &volts) == WF_INFERRED) {
		place.severity = WF_NOTE;
		wf_report(scope, place, "%s code 0x%02X is not in the %s datasheet; probably %g V",
			  wf_supply_names[supply], code, band->chip->name, volts);
	} else {
		/* Vendors ship any code for a rail that they do not use. */
		const bool always_on = supply == WF_SUPPLY_VGH || supply == WF_SUPPLY_VCOM;

		place.severity = always_on ? WF_WARNING : WF_NOTE;
		wf_report(scope, place, "%s code 0x%02X is not in the %s datasheet%s",
			  wf_supply_names[supply], code, band->chip->name,
			  always_on ? "" : "; no phase selects it");
	}
}

void wf_check_rails(struct wf_scope *scope)
{
	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++) {
		double volts;

		if (evidence_of(scope->band, supply, &volts) != WF_DATASHEET &&
		    first_user(scope->band, supply) < WF_TABLE_COUNT)
			report_voltage(scope, supply, first_user(scope->band, supply));
	}
}

static void check_weak_vsl(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;
	const double weakest_volts = band->chip->weakest_vsl_mv / 1000.0;
	double volts;

	if (evidence_of(band, WF_SUPPLY_VSL, &volts) == WF_DATASHEET && volts > weakest_volts &&
	    !said_for_earlier_band(scope, WF_SUPPLY_VSL))
		wf_report(scope, voltage_place(band, WF_SUPPLY_VSL),
			  "vsl %g V has a code, but the %s datasheet specifies the rail only from "
			  "%g V",
			  volts, band->chip->name, weakest_volts);
}

void wf_check_voltages(struct wf_scope *scope)
{
	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++) {
		double volts;

		if (evidence_of(scope->band, supply, &volts) != WF_DATASHEET &&
		    first_user(scope->band, supply) == WF_TABLE_COUNT &&
		    !said_for_earlier_band(scope, supply))
			report_voltage(scope, supply, WF_TABLE_COUNT);
	}
	check_weak_vsl(scope);
}

void wf_check_rail_order(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;
	double vsh1, vsh2;

	evidence_of(band, WF_SUPPLY_VSH1, &vsh1);
	evidence_of(band, WF_SUPPLY_VSH2, &vsh2);
	if (vsh1 < vsh2)
		wf_report(scope, voltage_place(band, WF_SUPPLY_VSH2),
			  "vsh1 (%g V) is below vsh2 (%g V); it must be at least as high", vsh1,
			  vsh2);
}

void wf_check_rates(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;
	int16_t reported = WF_UNSET;

	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
			const struct wf_group *group = &band->tables[table].groups[g];
			const int16_t code = wf_group_rate_code(band, group);

			if (code == WF_UNSET || code == reported || !wf_group_frames(group) ||
			    wf_rate_listed(wf_scan_of(band), code))
				continue;

			const double hz = wf_rate_hz(wf_scan_of(band), code);
			const int line = group->rate_code == WF_UNSET ? 0 : group->line;
			reported = code;
			if (hz > 0)
				wf_report(scope, AT(line),
					  "group %zu plays at %g Hz (code 0x%02X), which only a "
					  "sibling "
					  "of the %s lists",
					  g, hz, (unsigned)code, band->chip->name);
			else
				wf_report(scope, AT(line),
					  "group %zu plays at rate code 0x%02X, whose rate is "
					  "unknown; times assume %g Hz%s",
					  g, (unsigned)code, wf_group_hz(band, group),
					  code == 0 && band->chip->rates.in_lut
						  ? ". Has a row too many or too few shifted the "
						    "bytes?"
						  : "");
		}
		if (band->layout->one_timeline)
			return;
	}
}

void wf_check_reserved(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;

	for (size_t i = 0; i < band->layout->size; i++) {
		const unsigned bits = band->unused.value[i] & band->layout->reserved[i];

		if (bits && band->unused.given[i]) {
			wf_report(scope, AT(0),
				  "byte %zu has reserved bits 0x%02X set in the %s layout", i, bits,
				  band->layout->name);
			return;
		}
	}
}

void wf_check_end_option(struct wf_scope *scope)
{
	const int16_t code = scope->band->end_code;

	if (code != WF_UNSET && code != WF_END_NORMAL && code != WF_END_HOLD)
		wf_report(
			scope, AT(0),
			"end option 0x%02X is neither normal (0x22) nor hold (0x07); times assume "
			"that it adds no frames",
			(unsigned)code);
}

void wf_check_vcom_level(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;
	const uint64_t frames = wf_level_frames(band, WF_VCOM, WF_FLOAT);

	if (frames && band->chip->vcom_floats)
		wf_report(scope, AT(0, .table = "vcom"),
			  "floats for %" PRIu64 " frames, so the pixels' voltage is not known",
			  frames);
	else if (frames)
		wf_report(scope, AT(0, .table = "vcom", .severity = WF_ERROR),
			  "%" PRIu64
			  " frames at level code 3 (float), which is undefined on the %s",
			  frames, band->chip->name);
	if (band->vcom_high)
		wf_report(
			scope, AT(0, .table = "vcom"),
			"vcom-high 0x%02X selects a high voltage that the datasheet does not state",
			band->vcom_high);
}

void wf_check_gates(struct wf_scope *scope)
{
	if (scope->band->gates_on)
		wf_report(scope, AT(0),
			  "gates-on 0x%02" PRIX32
			  " turns every gate on at once, so all rows get the "
			  "same drive",
			  scope->band->gates_on);
}
