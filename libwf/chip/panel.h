/* The glass that a controller drives. A figure that is not known is NAN. */
#ifndef WF_CHIP_PANEL_H
#define WF_CHIP_PANEL_H

#include "libwf/chip/chip.h"

enum {
	WF_NAME_MAX = 128
};

struct wf_panel {
	char name[WF_NAME_MAX]; /* empty when no panel is named */
	const struct wf_chip *chip;
	uint16_t width, height; /* along the sources and the gates; 0 when not known */
	bool red;
	double coldest_c, warmest_c; /* the operating range */
	double current_ma, supply_volts;
	double activation_kj_mol; /* the Arrhenius coefficient of the ink's speed */
	/* Measured on this panel; each replaces the chip's figure in struct wf_overheads. */
	double clock, power_on_ms, power_off_ms;
	/* As in struct wf_ink, which has a default for each. */
	double swing_volt_seconds, knee, threshold_volts, remnant_share, remnant_seconds;
	double vcom_volts, black_lstar, white_lstar;
	/* The range of a swing that is only an estimate. A bound has no least. */
	double least_swing_volt_seconds, most_swing_volt_seconds;
};

/* The panel's fields that are plain figures, for code that treats them all alike. */
enum wf_figure {
	WF_COLDEST,
	WF_WARMEST,
	WF_CURRENT,
	WF_LOGIC_SUPPLY,
	WF_ACTIVATION,
	WF_CLOCK,
	WF_POWER_ON_MS,
	WF_POWER_OFF_MS,
	WF_INK_SWING,
	WF_INK_KNEE,
	WF_INK_THRESHOLD,
	WF_INK_REMNANT,
	WF_INK_REMNANT_TIME,
	WF_INK_VCOM,
	WF_INK_BLACK,
	WF_INK_WHITE,
	WF_INK_SWING_LEAST,
	WF_INK_SWING_MOST,
	WF_FIGURE_COUNT
};

struct wf_figure_info {
	const char *name; /* its attribute in <panel> */
	size_t offset;
	double min, max;
};

extern const struct wf_figure_info wf_figures[WF_FIGURE_COUNT];

double wf_panel_get(const struct wf_panel *panel, enum wf_figure figure);
void wf_panel_set(struct wf_panel *panel, enum wf_figure figure, double value);

struct wf_rectangle {
	uint16_t x, y, width, height;
};

/* The whole panel, or the chip's whole RAM if the panel's size is not known. */
struct wf_rectangle wf_panel_window(const struct wf_panel *panel);
/* A panel about which nothing is known but its chip. */
void wf_panel_init(struct wf_panel *panel, const struct wf_chip *chip);
/* Copies the built-in panel with that index. False past the last. */
bool wf_panel_builtin(size_t index, struct wf_panel *panel);
/* Copies a built-in panel, by name in any letter case. */
enum wf_status wf_panel_find(const char *name, struct wf_panel *panel, struct wf_error *err);

#endif
