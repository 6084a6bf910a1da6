#include "libwf/ink/ink.h"

#include <math.h>
#include <stdlib.h>

#include "libwf/ink/play.h"

enum {
	LIGHTNESS_STEPS = 65535,
	STEPS_PER_VOLT = 1000,
	MEMO_BITS = 12,
};

/* Chosen so that vendors' tables come out as they are meant to; no panel was measured for them. */
static const double defaults[WF_FIGURE_COUNT] = {
	[WF_INK_SWING] = 2.7,	[WF_INK_KNEE] = 0.15,	   [WF_INK_THRESHOLD] = 1,
	[WF_INK_REMNANT] = 0.1, [WF_INK_REMNANT_TIME] = 2, [WF_INK_VCOM] = NAN,
	[WF_INK_BLACK] = 20,	[WF_INK_WHITE] = 70,
};

double wf_ink_figure(const struct wf_panel *panel, enum wf_figure figure)
{
	const double given = wf_panel_get(panel, figure);

	return isnan(given) ? defaults[figure] : given;
}

struct wf_ink wf_ink_of(const struct wf_panel *panel)
{
	struct wf_panel unknown;

	if (!panel) {
		wf_panel_init(&unknown, NULL);
		panel = &unknown;
	}
	const bool given = !isnan(panel->swing_volt_seconds);
	const bool ranged = !isnan(panel->most_swing_volt_seconds);

	return (struct wf_ink){
		.swing_volt_seconds = wf_ink_figure(panel, WF_INK_SWING),
		.knee = wf_ink_figure(panel, WF_INK_KNEE),
		.threshold_volts = wf_ink_figure(panel, WF_INK_THRESHOLD),
		.remnant_share = wf_ink_figure(panel, WF_INK_REMNANT),
		.remnant_seconds = wf_ink_figure(panel, WF_INK_REMNANT_TIME),
		.activation_kj_mol = wf_ink_figure(panel, WF_ACTIVATION),
		.vcom_volts = wf_ink_figure(panel, WF_INK_VCOM),
		.black_lstar = wf_ink_figure(panel, WF_INK_BLACK),
		.white_lstar = wf_ink_figure(panel, WF_INK_WHITE),
		.calibrated = given && !ranged,
		.estimated = given && ranged,
	};
}

const char *wf_ink_standing(const struct wf_ink *ink)
{
	if (ink->estimated)
		return "estimated";
	return ink->calibrated ? "calibrated" : "uncalibrated";
}

/* One table, and the latest results that it gave, by a hash of the state that they began in. */
struct memo {
	struct wf_ink_course course;
	struct memo_entry {
		bool filled;
		struct wf_ink_pixel from, to;
	} entries[1 << MEMO_BITS];
};

static size_t hash(const struct wf_ink_pixel *pixel)
{
	const uint64_t key = (uint64_t)llround(pixel->lightness * LIGHTNESS_STEPS) +
			     ((uint64_t)llround(pixel->remnant_volts * STEPS_PER_VOLT) << 16);

	return (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - MEMO_BITS));
}

static void play_once(struct memo *memo, struct wf_ink_pixel *pixel)
{
	struct memo_entry *entry = &memo->entries[hash(pixel)];

	if (!entry->filled || entry->from.lightness != pixel->lightness ||
	    entry->from.remnant_volts != pixel->remnant_volts) {
		entry->filled = true;
		entry->from = *pixel;
		wf_ink_play(&memo->course, pixel);
		entry->to.lightness = round(pixel->lightness * LIGHTNESS_STEPS) / LIGHTNESS_STEPS;
		entry->to.remnant_volts =
			round(pixel->remnant_volts * STEPS_PER_VOLT) / STEPS_PER_VOLT;
	}
	*pixel = entry->to;
}

enum wf_status wf_ink_refresh(const struct wf_ink *ink, const struct wf_band *band, double celsius,
			      const uint8_t *tables, struct wf_ink_pixel *pixels, size_t count,
			      struct wf_error *err)
{
	struct memo *memos = calloc(WF_PIXEL_TABLES, sizeof(*memos));

	if (!memos)
		return wf_no_memory(err);
	for (enum wf_table_id table = 0; table < WF_PIXEL_TABLES; table++)
		wf_ink_course_init(&memos[table].course, ink, band, table, celsius);
	for (size_t i = 0; i < count; i++)
		play_once(&memos[tables[i]], &pixels[i]);
	free(memos);
	return WF_OK;
}

void wf_ink_rest(const struct wf_ink *ink, double seconds, struct wf_ink_pixel *pixels,
		 size_t count)
{
	const double left = exp(-seconds / ink->remnant_seconds);

	for (size_t i = 0; i < count; i++)
		pixels[i].remnant_volts *= left;
}
