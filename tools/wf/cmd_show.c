#include <inttypes.h>

#include "libwf/analysis/timing.h"
#include "libwf/model/names.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"
#include "tools/wf/heading.h"

/* Tables that share a timeline share a grid; `lead` is the one that gives the timing. */
struct grid {
	const struct wf_band *band;
	unsigned tables;
	enum wf_table_id lead;
};

static void print_phase(const struct grid *grid, size_t g, size_t p, bool first)
{
	static const enum cli_colour colours[WF_LEVEL_COUNT] = { CLI_PLAIN, CLI_BOLD, CLI_CYAN,
								 CLI_RED, CLI_YELLOW };
	const struct wf_band *band = grid->band;
	const struct wf_group *group = &band->tables[grid->lead].groups[g];

	if (first)
		printf("  %5zu %6" PRIu32 " %6.4g", g, group->plays, wf_group_hz(band, group));
	else
		printf("  %19s", "");
	printf("  %5c %6" PRIu32, (int)('A' + p), group->phases[p].frames);
	if (group->pair_plays[p / 2] != 1)
		printf(" %4" PRIu32, group->pair_plays[p / 2]);
	else
		printf(" %4s", "");
	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		const enum wf_level level =
			band->tables[wf_table_order[i]].groups[g].phases[p].level;

		if (grid->tables >> wf_table_order[i] & 1)
			printf(" %s%5s%s", cli_colour(stdout, colours[level]),
			       level == WF_VSS ? "." : wf_level_names[level],
			       cli_colour(stdout, CLI_PLAIN));
	}
	if (first && (g >= wf_table_reached(band, grid->lead) || !wf_group_frames(group)))
		printf("  not played");
	putchar('\n');
}

static void print_grid(const struct grid *grid)
{
	printf("\n  group repeat     Hz  phase frames pair");
	for (size_t i = 0; i < WF_TABLE_COUNT; i++)
		if (grid->tables >> wf_table_order[i] & 1)
			printf(" %5s", wf_table_name(grid->band, wf_table_order[i]));
	putchar('\n');
	for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
		bool first = true;

		for (size_t p = 0; p < WF_PHASES; p++) {
			if (grid->band->tables[grid->lead].groups[g].phases[p].frames) {
				print_phase(grid, g, p, first);
				first = false;
			}
		}
	}
}

static void print_band(const struct wf_set *set, const struct wf_waveform *waveform,
		       const struct wf_band *band)
{
	const struct wf_timing timing = wf_band_timing(band, &set->panel, WF_POWER_CYCLE);
	unsigned shown = 0;

	print_band_heading(waveform, band);
	printf("  %" PRIu64 " frames, %.1f ms of drive", timing.frames, timing.drive_ms);
	if (timing.rate_assumed || timing.gates_assumed)
		printf(" (the rate is assumed: %s)", wf_assumed_rate(band).text);
	putchar('\n');
	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		struct grid grid = { .band = band, .lead = wf_table_order[i] };

		if (shown >> grid.lead & 1 || !wf_table_length(&band->tables[grid.lead]))
			continue;
		grid.tables = wf_tables_timed_as(band, grid.lead);
		shown |= grid.tables;
		print_grid(&grid);
	}
}

static enum wf_status show(const struct cli_args *args, struct wf_set *set, struct wf_error *err)
{
	(void)args, (void)err;
	for (size_t w = 0; w < set->waveform_count; w++) {
		for (size_t b = 0; b < set->waveforms[w].band_count; b++) {
			if (w || b)
				putchar('\n');
			print_band(set, &set->waveforms[w], &set->waveforms[w].bands[b]);
		}
	}
	return WF_OK;
}

static enum wf_status run_show(const struct cli_args *args, struct wf_error *err)
{
	return cli_with_set(args, show, err);
}

const struct cli_command cmd_show = {
	.name = "show",
	.rank = 200,
	.operands = "FILE",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "print the phases of each band",
	.details = "Counts are plays: 1 is once, on every chip. A dot is 0 V. vsh1 drives towards\n"
		   "black, vsl towards white, and vsh2 drives red.",
	.example = "wf show banded.xml --waveform fast --temp 25",
	.options = { cli_narrow_options, cli_input_options },
	.run = run_show,
};
