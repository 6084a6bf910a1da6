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

void wf_panel_init(struct wf_panel *panel, const struct wf_chip *chip)
{
	*panel = (struct wf_panel){
		.chip = chip,
		.coldest_c = NAN,
		.warmest_c = NAN,
		.current_ma = NAN,
		.supply_volts = NAN,
		.activation_kj_mol = USUAL_ACTIVATION_KJ_MOL,
		.clock = NAN,
		.power_on_ms = NAN,
		.power_off_ms = NAN,
	};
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
