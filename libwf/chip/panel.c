#include "libwf/chip/panel.h"

#include <math.h>

#include "libwf/base/words.h"

/* Fits the length of E Ink's direct-update waveform from 0 to 38 C: doubled for each 14 C colder.
 */
#define USUAL_ACTIVATION_KJ_MOL 34.0

/* From each panel's datasheet; the current is the typical one during an update. */
static const struct {
	const char *name, *chip;
	uint16_t width, height;
	bool red;
	double coldest_c, warmest_c, current_ma, supply_volts;
} builtins[] = {
	{ "AEZ122250A00-2.13ENRWS", "ssd1680", 122, 250, false, 0, 50, 3.5, 3.0 },
	{ "ZJY128296-029EAAMFGN", "ssd1680", 128, 296, false, 0, 50, 3.0, 3.0 },
	{ "waveshare-2.9-b-v4", "ssd1680a", 128, 296, true, 0, 40, 8.3, 3.0 },
	{ "HTEW0213I5F", "uc8151c", 104, 212, false, 0, 50, 8.0, 3.3 },
};

#define FIELD(name) offsetof(struct wf_panel, name)

const struct wf_figure_info wf_figures[WF_FIGURE_COUNT] = {
	[WF_COLDEST] = { "coldest", FIELD(coldest_c), -127, 127 },
	[WF_WARMEST] = { "warmest", FIELD(warmest_c), -127, 127 },
	[WF_CURRENT] = { "current", FIELD(current_ma), 0, 10000 },
	[WF_LOGIC_SUPPLY] = { "supply", FIELD(supply_volts), 1, 6 },
	[WF_ACTIVATION] = { "activation", FIELD(activation_kj_mol), 0, 200 },
	[WF_CLOCK] = { "clock", FIELD(clock), 0.5, 2 },
	[WF_POWER_ON_MS] = { "power-on", FIELD(power_on_ms), 0, 5000 },
	[WF_POWER_OFF_MS] = { "power-off", FIELD(power_off_ms), 0, 5000 },
	[WF_INK_SWING] = { "ink-swing", FIELD(swing_volt_seconds), 0.05, 500 },
	[WF_INK_KNEE] = { "ink-knee", FIELD(knee), 0.01, 1 },
	[WF_INK_THRESHOLD] = { "ink-threshold", FIELD(threshold_volts), 0, 8 },
	[WF_INK_REMNANT] = { "ink-remnant", FIELD(remnant_share), 0, 0.5 },
	[WF_INK_REMNANT_TIME] = { "ink-decay", FIELD(remnant_seconds), 0.05, 600 },
	[WF_INK_VCOM] = { "ink-vcom", FIELD(vcom_volts), -5, 0 },
	[WF_INK_BLACK] = { "ink-black", FIELD(black_lstar), 0, 100 },
	[WF_INK_WHITE] = { "ink-white", FIELD(white_lstar), 0, 100 },
	[WF_INK_SWING_LEAST] = { "ink-swing-min", FIELD(least_swing_volt_seconds), 0.05, 500 },
	[WF_INK_SWING_MOST] = { "ink-swing-max", FIELD(most_swing_volt_seconds), 0.05, 500 },
};

double wf_panel_get(const struct wf_panel *panel, enum wf_figure figure)
{
	return *(const double *)((const char *)panel + wf_figures[figure].offset);
}

void wf_panel_set(struct wf_panel *panel, enum wf_figure figure, double value)
{
	*(double *)((char *)panel + wf_figures[figure].offset) = value;
}

struct wf_rectangle wf_panel_window(const struct wf_panel *panel)
{
	return (struct wf_rectangle){
		.width = panel->width ? panel->width : panel->chip->sources,
		.height = panel->height ? panel->height : panel->chip->gates,
	};
}

void wf_panel_init(struct wf_panel *panel, const struct wf_chip *chip)
{
	*panel = (struct wf_panel){ .chip = chip };
	for (enum wf_figure figure = 0; figure < WF_FIGURE_COUNT; figure++)
		wf_panel_set(panel, figure, NAN);
	panel->activation_kj_mol = USUAL_ACTIVATION_KJ_MOL;
}

bool wf_panel_builtin(size_t index, struct wf_panel *panel)
{
	const struct wf_chip *chip;
	struct wf_error err;

	if (index >= WF_COUNT(builtins) || wf_chip_find(builtins[index].chip, &chip, &err) != WF_OK)
		return false;
	wf_panel_init(panel, chip);
	panel->width = builtins[index].width;
	panel->height = builtins[index].height;
	panel->red = builtins[index].red;
	panel->coldest_c = builtins[index].coldest_c;
	panel->warmest_c = builtins[index].warmest_c;
	panel->current_ma = builtins[index].current_ma;
	panel->supply_volts = builtins[index].supply_volts;
	return wf_copy_text(panel->name, sizeof(panel->name), builtins[index].name);
}

enum wf_status wf_panel_find(const char *name, struct wf_panel *panel, struct wf_error *err)
{
	struct wf_lookup lookup = { .word = name };

	for (size_t i = 0; i < WF_COUNT(builtins); i++)
		if (wf_lookup_offer(&lookup, builtins[i].name) && wf_panel_builtin(i, panel))
			return WF_OK;
	wf_lookup_explain(&lookup, "panel", 0, err);
	return WF_BAD_INPUT;
}
