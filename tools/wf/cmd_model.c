#include <inttypes.h>
#include <math.h>

#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/model/names.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"
#include "tools/wf/heading.h"

static const struct cli_option options[] = {
	{ "power", 0, "none|on|cycle",
	  "the power ramps that the refresh time includes; cycle, the default, is up and down" },
	{ 0 },
};

static json_t *table_json(const struct wf_band *band, enum wf_table_id table)
{
	const struct wf_charge charge = wf_table_charge(band, table);

	return json_pack("{s:s, s:I, s:o, s:o, s:o, s:o, s:b}", "name", wf_table_name(band, table),
			 "frames", (json_int_t)wf_table_frames(band, table), "drive_ms",
			 wf_json_number(wf_table_ms(band, table)), "net_volt_seconds",
			 wf_json_number(charge.net_volt_seconds), "peak_volt_seconds",
			 wf_json_number(charge.peak_volt_seconds), "peak_volts",
			 wf_json_number(charge.peak_volts), "peaks_exact", charge.peaks_exact);
}

static json_t *band_json(const struct wf_set *set, const struct wf_waveform *waveform,
			 const struct wf_band *band, enum wf_power power)
{
	const struct wf_timing timing = wf_band_timing(band, &set->panel, power);
	const struct {
		const char *key;
		double value;
	} figures[] = {
		{ "above", band->above_c },
		{ "upto", band->upto_c },
		{ "drive_ms", timing.drive_ms },
		{ "refresh_ms", timing.refresh_ms },
		{ "power_up_ms", timing.power_on_ms },
		{ "clock_ms", timing.clock_ms },
		{ "end_ms", timing.end_ms },
		{ "power_down_ms", timing.power_off_ms },
		{ "energy_estimate_mj", wf_energy_mj(&set->panel, &timing) },
	};
	const struct wf_code_text rate = wf_assumed_rate(band);
	json_t *tables = json_array();
	json_t *voltages = json_object();
	json_t *object = json_pack("{s:o, s:I}", "waveform", wf_json_text(waveform->name), "frames",
				   (json_int_t)timing.frames);

	for (size_t i = 0; i < WF_COUNT(figures); i++)
		json_object_set_new(object, figures[i].key, wf_json_number(figures[i].value));
	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++)
		json_object_set_new(voltages, wf_supply_names[supply],
				    wf_json_number(wf_stated_volts(band, supply)));
	for (size_t i = 0; i < WF_TABLE_COUNT; i++)
		if (wf_band_shows_table(band, wf_table_order[i]))
			json_array_append_new(tables, table_json(band, wf_table_order[i]));
	json_object_set_new(object, "assumed_rate",
			    rate.text[0] ? json_string(rate.text) : json_null());
	json_object_set_new(object, "voltages", voltages);
	json_object_set_new(object, "tables", tables);
	return object;
}

static void print_assumptions(const struct wf_band *band)
{
	const struct wf_code_text rate = wf_assumed_rate(band);
	bool any = false;

	for (enum wf_level level = WF_VSH1; level <= WF_VSH2; level++) {
		uint64_t frames = 0;

		for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++)
			frames += wf_level_frames(band, table, level);
		if (frames && isnan(wf_stated_volts(band, wf_level_supply(level)))) {
			printf("%s%s %g V", any ? ", " : "  assumed: ", wf_level_names[level],
			       wf_level_volts(band, level));
			any = true;
		}
	}
	if (rate.text[0])
		printf("%s%s", any ? ", " : "  assumed: ", rate.text);
	if (any || rate.text[0])
		putchar('\n');
}

static void print_times(const struct wf_panel *panel, const struct wf_timing *timing)
{
	const double energy_mj = wf_energy_mj(panel, timing);

	printf("  drive    %.1f ms, %" PRIu64 " frames\n", timing->drive_ms, timing->frames);
	printf("  refresh  %.1f ms = power-up %.1f + %s %.1f + end frames %.1f + power-down "
	       "%.1f\n",
	       timing->refresh_ms, timing->power_on_ms,
	       timing->clock_ms != 0 ? "real drive" : "drive", timing->drive_ms + timing->clock_ms,
	       timing->end_ms, timing->power_off_ms);
	if (timing->clock_ms != 0)
		printf("           (a frame is %+.1f%% off its nominal time on this chip)\n",
		       100 * timing->clock_ms / timing->drive_ms);
	if (isnan(energy_mj))
		printf("  energy   no estimate without a panel (--panel)\n");
	else
		printf("  energy   about %.1f mJ: an estimate from the datasheet's %g mA at %g V\n",
		       energy_mj, panel->current_ma, panel->supply_volts);
}

static void print_band(const struct wf_set *set, const struct wf_waveform *waveform,
		       const struct wf_band *band, enum wf_power power)
{
	const struct wf_timing timing = wf_band_timing(band, &set->panel, power);

	print_band_heading(waveform, band);
	print_assumptions(band);
	print_times(&set->panel, &timing);
	printf("\n  table    frames         ms   peak V    net V.s   peak V.s\n");
	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		const enum wf_table_id table = wf_table_order[i];

		if (!wf_band_shows_table(band, table))
			continue;

		const struct wf_charge charge = wf_table_charge(band, table);
		printf("  %-6s %8" PRIu64 " %10.1f %8.1f %+10.3f %10.3f%s\n",
		       wf_table_name(band, table), wf_table_frames(band, table),
		       wf_table_ms(band, table), charge.peak_volts, charge.net_volt_seconds,
		       charge.peak_volt_seconds, charge.peaks_exact ? "" : "  (peaks at most)");
	}
}

static enum wf_status model(const struct cli_args *args, struct wf_set *set, struct wf_error *err)
{
	size_t power = WF_POWER_CYCLE;

	WF_TRY(cli_choice(args, "power", wf_power_names, WF_POWER_COUNT, &power, err));

	const bool json = cli_flag(args, "json");
	json_t *bands = json ? json_array() : NULL;
	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];

		for (size_t b = 0; b < waveform->band_count; b++) {
			const struct wf_band *band = &waveform->bands[b];

			if (json) {
				json_array_append_new(bands, band_json(set, waveform, band,
								       (enum wf_power)power));
				continue;
			}
			if (w || b)
				putchar('\n');
			print_band(set, waveform, band, (enum wf_power)power);
		}
	}
	return json ? cli_print_json(json_pack("{s:o}", "bands", bands), err) : WF_OK;
}

static enum wf_status run_model(const struct cli_args *args, struct wf_error *err)
{
	return cli_with_set(args, model, err);
}

const struct cli_command cmd_model = {
	.name = "model",
	.rank = 220,
	.operands = "FILE",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "predict refresh time, voltages, charge and energy",
	.details =
		"Volts and volt-seconds are those across the pixel: the source less VCOM's swing.\n"
		"Positive drives towards black.",
	.example = "wf model banded.xml --temp 25\nwf model driver.c --power on --json",
	.options = { options, cli_json_option, cli_narrow_options, cli_input_options },
	.run = run_model,
};
