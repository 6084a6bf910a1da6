/*
 * The voltage across a pixel: its source level less the VCOM table's swing. Positive drives towards
 * black. The DC VCOM only cancels the transistor's kick-back, so it is left out.
 */
#ifndef WF_ANALYSIS_DRIVE_H
#define WF_ANALYSIS_DRIVE_H

#include "libwf/model/band.h"

enum {
	WF_DRIVE_GROUPS_MAX = 256,
	WF_CYCLES_MAX = 4,
};

/* Repeats as struct wf_group does. No count is 0. */
struct wf_drive_group {
	double volts[WF_PHASES];
	double seconds[WF_PHASES];
	uint32_t pair_plays[WF_PAIRS];
	uint32_t plays;
};

struct wf_drive {
	size_t count;
	struct wf_drive_group groups[WF_DRIVE_GROUPS_MAX];
	/* False if VCOM swings on another timeline too long to merge, and has been left out. */
	bool exact;
};

struct wf_charge {
	double net_volt_seconds;
	double peak_volt_seconds; /* the largest size that the running sum reaches */
	double peak_volts;	  /* the largest size of the voltage */
	bool peaks_exact;	  /* false when the two peaks are upper bounds */
};

/* Tables that together bring a pixel back to where it began, so that their charge should cancel. */
struct wf_cycle {
	char name[16];	 /* "w2w", "b2w+w2b" */
	unsigned tables; /* bits by enum wf_table_id */
	unsigned updates;
	double net_volt_seconds;
	double frame_volt_seconds; /* what one frame at the strongest rail is worth */
};

/* NAN for an unsaid or unknown code. */
double wf_stated_volts(const struct wf_band *band, enum wf_supply supply);
/* A supply's voltage. The chip's reset value stands in for an unsaid or unknown code. */
double wf_supply_volts(const struct wf_band *band, enum wf_supply supply);
/* The supply behind a level; WF_SUPPLY_COUNT for WF_VSS and WF_FLOAT. */
enum wf_supply wf_level_supply(enum wf_level level);
/* 0 for WF_VSS and WF_FLOAT. */
double wf_level_volts(const struct wf_band *band, enum wf_level level);

/* What a pixel of that table sees, in order; for WF_VCOM, the swing itself. */
void wf_band_drive(const struct wf_band *band, enum wf_table_id table, struct wf_drive *drive);
/* The table's own output, with no VCOM taken off. */
void wf_source_drive(const struct wf_band *band, enum wf_table_id table, struct wf_drive *drive);
/* Towards black, but well under VSH1: what the drawings mark as the red or fine drive. */
bool wf_drive_is_weak(double volts, double vsh1_volts);

bool wf_vcom_swings(const struct wf_band *band);
double wf_net_volt_seconds(const struct wf_band *band, enum wf_table_id table);
struct wf_charge wf_table_charge(const struct wf_band *band, enum wf_table_id table);
/* w2w, b2b and b2w + w2b for a differential waveform; otherwise each pixel table alone. */
size_t wf_band_cycles(const struct wf_band *band, struct wf_cycle cycles[WF_CYCLES_MAX]);

#endif
