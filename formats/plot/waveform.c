#include "formats/plot/waveform.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "formats/plot/views.h"
#include "libwf/analysis/timing.h"
#include "libwf/model/names.h"

enum {
	LABEL_CHARACTERS = 140 /* that fit across a picture */
};

const char *const wf_view_names[WF_VIEW_COUNT] = { "drive", "charge", "bands" };

struct wf_plot_subject wf_plot_subject_of(const struct wf_set *set)
{
	const struct wf_waveform *waveform = &set->waveforms[0];
	const struct wf_band *band = wf_waveform_band_at(waveform, WF_ROOM_C);

	return (struct wf_plot_subject){ set, waveform, band ? band : waveform->bands };
}

void wf_plot_script(const struct wf_plot *plot, struct wf_buffer *script)
{
	if (plot->view == WF_VIEW_BANDS)
		wf_plot_bands(plot, script);
	else if (plot->view == WF_VIEW_CHARGE)
		wf_plot_charge(plot, script);
	else if (plot->format == WF_PLOT_TEXT)
		wf_plot_text_lanes(plot, script);
	else
		wf_plot_lanes(plot, script);
}

static bool named_by_colour(const struct wf_band *band)
{
	return band->kind == WF_COLOUR || band->layout->colour_tables;
}

/* Beside transitions, white and black go with those that end so, and red has a lane to itself. */
static enum wf_table_id table_in_lane(const struct wf_band *band, bool mixed, bool red_lane,
				      enum wf_table_id table)
{
	if (red_lane && !(mixed && named_by_colour(band)))
		return WF_TABLE_COUNT;
	if (!red_lane && mixed && named_by_colour(band) && table < WF_PIXEL_TABLES)
		return table % 2 ? WF_WHITE : WF_BLACK;
	if (table == WF_BORDER && wf_table_frames(band, table) == 0)
		return WF_TABLE_COUNT;
	return wf_band_has_table(band, table) ? table : WF_TABLE_COUNT;
}

size_t wf_plot_list_lanes(const struct wf_plot *plot, struct wf_lane lanes[WF_LANES_MAX])
{
	static const struct {
		enum wf_table_id table;
		bool red;
	} order[WF_LANES_MAX] = { { WF_W2W, false },  { WF_B2W, false },   { WF_W2B, false },
				  { WF_B2B, false },  { WF_RED, true },	   { WF_W2W, true },
				  { WF_VCOM, false }, { WF_BORDER, false } };
	const struct wf_band *first = plot->subjects[0].band;
	const struct wf_band *last = plot->subjects[plot->count - 1].band;
	const bool mixed = named_by_colour(first) != named_by_colour(last);
	size_t count = 0;

	for (size_t i = 0; i < WF_LANES_MAX; i++) {
		const struct wf_lane lane = {
			{ table_in_lane(first, mixed, order[i].red, order[i].table),
			  table_in_lane(last, mixed, order[i].red, order[i].table) }
		};
		if (lane.tables[0] != WF_TABLE_COUNT || lane.tables[1] != WF_TABLE_COUNT)
			lanes[count++] = lane;
	}
	return count;
}

void wf_plot_quotef(struct wf_buffer *script, const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	wf_gnuplot_quote(script, text);
}

static const char *assumptions(const struct wf_band *band, const struct wf_timing *timing)
{
	const bool rate_assumed = timing->rate_assumed || timing->gates_assumed;

	if (isnan(wf_stated_volts(band, WF_SUPPLY_VSH1) + wf_stated_volts(band, WF_SUPPLY_VSL)))
		return rate_assumed ? ", V and Hz assumed" : ", V assumed";
	return rate_assumed ? ", Hz assumed" : "";
}

void wf_plot_titles(const struct wf_plot *plot, int rows, struct wf_buffer *script)
{
	for (size_t i = 0; i < plot->count; i++) {
		const struct wf_plot_subject *subject = &plot->subjects[i];
		const struct wf_band *band = subject->band;
		const struct wf_timing timing =
			wf_band_timing(band, &subject->set->panel, WF_POWER_CYCLE);
		const char *slash = strrchr(subject->set->file, '/');
		const bool text = plot->format == WF_PLOT_TEXT;
		char who[300] = "";

		if (plot->count > 1 && text)
			snprintf(who, sizeof(who), "%c: ", (int)('A' + i));
		else if (plot->count > 1)
			snprintf(who, sizeof(who), "%c, %.250s: ", (int)('A' + i),
				 slash ? slash + 1 : subject->set->file);
		wf_buffer_puts(script, "set label ");
		wf_plot_quotef(script, "%s%s (%s), %s: %" PRIu64 " frames, %.0f ms%s", who,
			       subject->waveform->name, wf_band_label(band).text, band->chip->name,
			       timing.frames, timing.drive_ms, assumptions(band, &timing));
		if (text)
			wf_buffer_printf(script, " at character 0, character %d\n",
					 rows - 1 - (int)i);
		else
			wf_buffer_printf(
				script,
				" at graph 0, screen 1 offset 0,%g font 'sans Bold' tc rgb '%s'\n",
				-1.0 - 1.2 * (double)i, i ? "#d55e00" : "#222222");
	}
}

/* "2 x3 (AB x8)": the group, its plays, and those of its pairs; as much of it as fits. */
static void label_group(const struct wf_group *group, size_t g, size_t room,
			struct wf_buffer *label)
{
	char parts[1 + WF_PAIRS][24] = { "" };

	if (group->plays != 1)
		snprintf(parts[0], sizeof(parts[0]), " x%" PRIu32, group->plays);
	for (size_t pair = 0; pair < WF_PAIRS; pair++)
		if (group->pair_plays[pair] != 1)
			snprintf(parts[1 + pair], sizeof(parts[0]), " %sx%" PRIu32,
				 pair ? "CD" : "AB", group->pair_plays[pair]);
	wf_buffer_printf(label, "%s%zu", room > 2 ? "g" : "", g);
	for (size_t i = 0; i < WF_COUNT(parts) && label->size + strlen(parts[i]) < room; i++)
		wf_buffer_puts(label, parts[i]);
}

void wf_plot_groups(const struct wf_time_axis *axis, const struct wf_plot *plot,
		    const struct wf_band *band, enum wf_table_id table, double y, double low_y,
		    struct wf_buffer *script)
{
	const bool text = plot->format == WF_PLOT_TEXT;
	const int characters =
		text ? plot->columns - WF_TEXT_LEFT - WF_TEXT_RIGHT : LABEL_CHARACTERS;
	const size_t reached = wf_table_reached(band, table);
	double now_s = 0;

	for (size_t g = 0; g < reached; g++) {
		const struct wf_group *group = &band->tables[table].groups[g];
		const double x = wf_time_axis_x(axis, now_s);
		struct wf_buffer label = { 0 };

		if (!wf_group_frames(group))
			continue;
		now_s += (double)wf_group_frames(group) / wf_group_hz(band, group);

		const size_t room =
			(size_t)((wf_time_axis_x(axis, now_s) - x) / axis->length * characters);
		label_group(group, g, room, &label);
		if (room >= label.size)
			wf_buffer_printf(
				script, "set label \"%s\" at %.9g,%g %s\n", wf_buffer_text(&label),
				x, y, text ? "" : "offset 0.3,0 font ',8' tc rgb '#555555' front");
		if (!text)
			wf_buffer_printf(script,
					 "set arrow from %.9g,%g to %.9g,%g nohead dt 3 lc rgb "
					 "'#888888' front\n",
					 x, low_y, x, y);
		wf_buffer_free(&label);
	}
}
