#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "formats/ink/plots.h"
#include "formats/ink/render.h"
#include "libwf/analysis/timing.h"
#include "libwf/base/words.h"
#include "libwf/model/names.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"

struct simulation {
	const struct wf_set *set;
	struct wf_ink ink;
	double celsius; /* NAN: each band's own */
	uint64_t updates;
	double ghost_limit;
	json_t *bands; /* NULL without --json */
};

static double celsius_for(const struct simulation *simulation, const struct wf_band *band)
{
	return isnan(simulation->celsius) ? wf_ink_band_celsius(band, &simulation->set->panel)
					  : simulation->celsius;
}

static bool is_pixel_table(const struct wf_band *band, enum wf_table_id table)
{
	return table < WF_PIXEL_TABLES && wf_band_has_table(band, table);
}

static json_t *tables_json(const struct wf_band *band, const struct wf_ink_outcome *outcomes)
{
	json_t *tables = json_array();

	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		const enum wf_table_id table = wf_table_order[i];

		if (is_pixel_table(band, table))
			json_array_append_new(
				tables,
				json_pack("{ss so so sI}", "name", wf_table_name(band, table),
					  "from_black", wf_json_number(outcomes[table].from_black),
					  "from_white", wf_json_number(outcomes[table].from_white),
					  "flashes", (json_int_t)outcomes[table].flashes));
	}
	return tables;
}

static json_t *band_json(const char *waveform, const struct wf_band *band,
			 const struct wf_ink_assessment *result)
{
	const bool limited = result->interval.limit != WF_INK_NO_LIMIT;

	return json_pack("{so so so so so so si so so so ss? sb}", "waveform",
			 wf_json_text(waveform), "above", wf_json_number(band->above_c), "upto",
			 wf_json_number(band->upto_c), "celsius", wf_json_number(result->celsius),
			 "tables", tables_json(band, result->tables), "contrast",
			 wf_json_number(result->run.contrast), "updates", (int)result->run.updates,
			 "ghost", wf_json_number(result->run.ghost), "drift",
			 wf_json_number(result->run.drift), "full_refresh_after",
			 limited ? json_integer(result->interval.updates) : json_null(),
			 "limited_by", limited ? wf_ink_limit_names[result->interval.limit] : NULL,
			 "rate_assumed", wf_assumed_rate(band).text[0] != '\0');
}

static void print_interval(const struct wf_ink_interval *interval, double ghost_limit)
{
	const unsigned updates = interval->updates;

	if (interval->limit == WF_INK_NO_LIMIT)
		printf("  no limit is passed in %u update%s; refresh fully as the panel's maker "
		       "advises\n",
		       updates, wf_plural(updates));
	else if (interval->limit == WF_INK_CHARGE)
		printf("  refresh fully after %u update%s: unbalanced charge passes a whole "
		       "swing\n",
		       updates, wf_plural(updates));
	else
		printf("  refresh fully after %u update%s: the %s passes %g\n", updates,
		       wf_plural(updates), wf_ink_limit_names[interval->limit], ghost_limit);
}

static void print_band(const struct simulation *simulation, const char *waveform,
		       const struct wf_band *band, const struct wf_ink_assessment *result)
{
	const struct wf_ink_run *run = &result->run;
	const struct wf_code_text assumed = wf_assumed_rate(band);

	fputs(cli_colour(stdout, CLI_BOLD), stdout);
	cli_print_text(stdout, waveform);
	fputs(", ", stdout);
	cli_print_text(stdout, wf_band_label(band).text);
	printf("%s: at %g C, %s", cli_colour(stdout, CLI_PLAIN), result->celsius,
	       wf_ink_standing(&simulation->ink));
	if (assumed.text[0])
		printf(", %s assumed", assumed.text);
	printf("\n  %-8s %10s %10s %8s\n", "table", "from black", "from white", "flashes");
	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		const enum wf_table_id table = wf_table_order[i];

		if (is_pixel_table(band, table))
			printf("  %-8s %10.3f %10.3f %8" PRIu64 "\n", wf_table_name(band, table),
			       result->tables[table].from_black, result->tables[table].from_white,
			       result->tables[table].flashes);
	}
	if (band->kind != WF_PARTIAL) {
		printf("  contrast %.3f, ghost %.3f\n", run->contrast, run->ghost);
		return;
	}
	printf("  contrast %.3f; after %u update%s, ghost %.3f and drift %.3f\n", run->contrast,
	       run->updates, wf_plural(run->updates), run->ghost, run->drift);
	print_interval(&result->interval, simulation->ghost_limit);
}

static void report_waveform(const struct simulation *simulation, const struct wf_waveform *waveform)
{
	for (size_t i = 0; i < waveform->band_count; i++) {
		const struct wf_band *band = &waveform->bands[i];
		const struct wf_ink_assessment result =
			wf_ink_assess(&simulation->ink, band, celsius_for(simulation, band),
				      (unsigned)simulation->updates, simulation->ghost_limit);

		if (simulation->bands)
			json_array_append_new(simulation->bands,
					      band_json(waveform->name, band, &result));
		else
			print_band(simulation, waveform->name, band, &result);
	}
}

static enum wf_status report(struct simulation *simulation, bool json, struct wf_error *err)
{
	const struct wf_set *set = simulation->set;

	simulation->bands = json ? json_array() : NULL;
	for (size_t i = 0; i < set->waveform_count; i++) {
		const struct wf_waveform *waveform = &set->waveforms[i];

		if (waveform->kind == WF_COLOUR)
			cli_say(WF_NOTE, "'%s' is left out: the ink model has no red",
				waveform->name);
		else
			report_waveform(simulation, waveform);
	}
	if (!json)
		return WF_OK;
	return cli_print_json(json_pack("{sb sb so}", "calibrated", simulation->ink.calibrated,
					"estimated", simulation->ink.estimated, "bands",
					simulation->bands),
			      err);
}

static enum wf_status plot(const struct simulation *simulation, const struct wf_band *band,
			   const char *path, struct wf_error *err)
{
	struct wf_buffer script = { 0 };
	enum wf_plot_format format;

	WF_TRY(wf_plot_format_of(path, &format, err));
	wf_plot_lightness(&script, format, cli_terminal_columns(), &simulation->ink, band,
			  celsius_for(simulation, band));

	const enum wf_status status = cli_write_plot(path, &script, err);

	wf_buffer_free(&script);
	return status;
}

/* A pattern takes the size of the pictures before it, else of the panel, else of the chip. */
static enum wf_status read_picture(const struct wf_set *set, const struct wf_image *before,
				   const char *name, struct wf_image *picture, struct wf_error *err)
{
	if (!wf_image_is_pattern(name))
		return wf_image_read(name, picture, err);
	if (before->width > 0)
		return wf_image_pattern(name, before->width, before->height, picture, err);
	return wf_image_pattern(name, set->panel.width ? set->panel.width : set->chip->sources,
				set->panel.height ? set->panel.height : set->chip->gates, picture,
				err);
}

static enum wf_status show_picture(const struct simulation *simulation, const struct wf_band *band,
				   const char *name, struct wf_preview *glass, struct wf_error *err)
{
	struct wf_image picture;

	WF_TRY(read_picture(simulation->set, &glass->shown, name, &picture, err));

	const enum wf_status status = wf_preview_update(
		glass, &simulation->ink, band, celsius_for(simulation, band), &picture, err);

	if (status != WF_OK)
		wf_error_blame(err, name);
	wf_image_free(&picture);
	return status;
}

static enum wf_status render(const struct cli_args *args, const struct simulation *simulation,
			     const struct wf_band *band, const char *path, struct wf_error *err)
{
	struct wf_preview glass = { 0 };
	enum wf_status status = WF_OK;

	for (size_t i = 1; i < args->operand_count && status == WF_OK; i++)
		status = show_picture(simulation, band, args->operands[i], &glass, err);
	if (status == WF_OK)
		status = wf_image_write_png(path, &glass.shown, err);
	wf_preview_free(&glass);
	return status;
}

/* Any name will do but that of another kind of plot. */
static bool names_png(const char *path)
{
	enum wf_plot_format format;
	struct wf_error ignored;

	return path && (wf_plot_format_of(path, &format, &ignored) != WF_OK ||
			(format != WF_PLOT_SVG && format != WF_PLOT_PDF));
}

static bool has_only_colour(const struct wf_set *set)
{
	for (size_t i = 0; i < set->waveform_count; i++)
		if (set->waveforms[i].kind != WF_COLOUR)
			return false;
	return true;
}

static enum wf_status simulate(const struct cli_args *args, struct wf_set *set,
			       struct wf_error *err)
{
	struct simulation simulation = { .set = set,
					 .ink = wf_ink_of(&set->panel),
					 .celsius = NAN,
					 .updates = WF_INK_UPDATES,
					 .ghost_limit = WF_INK_GHOST_LIMIT };
	const char *path = cli_value(args, "output");
	const bool pictures = args->operand_count > 1, json = cli_flag(args, "json");
	const bool piped = path && strcmp(path, "-") == 0;
	const struct wf_band *band;

	WF_TRY(cli_celsius(args, &simulation.celsius, err));
	WF_TRY(cli_unsigned(args, "updates", 1, WF_INK_UPDATES_MAX, &simulation.updates, err));
	WF_TRY(cli_number(args, "ghost", 0, 1, &simulation.ghost_limit, err));
	if (has_only_colour(set))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the ink model has no red, so it takes only full, partial and grey "
			       "waveforms; --kind says what a bare table is");
	if (pictures && !names_png(path))
		return wf_fail(err, WF_BAD_INPUT, 0, "pictures need -o FILE.png for the result");
	if (piped && json)
		return wf_fail(err, WF_BAD_INPUT, 0, "--json and -o - both want standard output");
	if (path) {
		WF_TRY(wf_set_only_band(set, &band, err));
		WF_TRY(pictures ? render(args, &simulation, band, path, err)
				: plot(&simulation, band, path, err));
	}
	return piped ? WF_OK : report(&simulation, json, err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return cli_with_set(args, simulate, err);
}

static const struct cli_option options[] = {
	{ "output", 'o', "FILE", "the plot (.png, .svg, .pdf; - for text), or the picture" },
	{ "updates", 0, "N", "partial updates to judge ghost and drift over (20)" },
	{ "ghost", 0, "LIMIT", "ghost or drift that calls for a full refresh (0.05)" },
	{ 0 },
};

const struct cli_command cmd_simulate = {
	.name = "simulate",
	.rank = 400,
	.operands = "IN [PICTURE...]",
	.min_operands = 1,
	.max_operands = CLI_MANY,
	.summary = "predict lightness, ghost and drift with the ink model",
	.details =
		"Lightness runs from 0, black, to 1, white. A band is judged at --temp, or else\n"
		"at its coldest. The figures are uncalibrated until `wf fit` has fitted the\n"
		"panel. With -o it plots one band's lightness against time. Given pictures\n"
		"(PNG, PBM, or a pattern's name) it shows them in turn on white glass, and\n"
		"-o is a PNG of what is left. The patterns are:\n" WF_PATTERN_NAMES ".",
	.example = "wf simulate panel.xml --waveform fast --updates 50\n"
		   "wf simulate fast.hex -o lightness.png\n"
		   "wf simulate fast.hex checker white -o ghost.png",
	.options = { options, cli_json_option, cli_narrow_options, cli_input_options },
	.run = run,
};
