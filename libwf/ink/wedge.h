/*
 * The step wedge that calibrates the ink model. Each step is one refresh that paints two patches,
 * one driven from white towards black and one the other way:
 *
 *   forward for soak - drive, back for soak, rest, forward for drive, then back and forth `shakes`
 * times
 *
 * The soak takes the patch to its end stop whatever it showed, and the step's charge sums to zero.
 */
#ifndef WF_INK_WEDGE_H
#define WF_INK_WEDGE_H

#include "libwf/ink/ink.h"

enum {
	WF_WEDGE_STEPS_MAX = 32,
	WF_SHAKE_MS = 20, /* each way */
};

enum wf_wedge_kind {
	WF_VARY_TIME,
	WF_VARY_VCOM,
	WF_VARY_REST,
	WF_WEDGE_KIND_COUNT
};

extern const char *const wf_wedge_kind_names[WF_WEDGE_KIND_COUNT];

struct wf_wedge_step {
	double volts;
	double vcom_volts; /* NAN when the chip's own is left in force */
	double celsius;
	double soak_ms, rest_ms, drive_ms;
	unsigned shakes;
	uint16_t gates;	   /* as in struct wf_band */
	uint8_t vcom_code; /* in place of the volts, on a chip whose codes have none */
};

struct wf_wedge {
	size_t count;
	struct wf_wedge_step steps[WF_WEDGE_STEPS_MAX];
};

struct wf_wedge_request {
	enum wf_wedge_kind kind;
	size_t steps; /* 2 to WF_WEDGE_STEPS_MAX */
	double volts;
	double vcom_volts; /* or NAN; the middle of a wedge that varies it */
	double longest_ms; /* of the drives or rests; NAN to go by the ink's speed */
	double celsius;
	uint8_t vcom_code; /* as in a step */
};

/* One patch, and how light it came out. */
struct wf_reading {
	struct wf_wedge_step step;
	unsigned number; /* of the step within its wedge, from 1; 0 if it stands alone */
	bool to_white;
	double lstar; /* NAN if the patch was not measured */
	int line;
};

/* Every step of the result fits the panel's chip. */
enum wf_status wf_wedge_plan(const struct wf_panel *panel, const struct wf_wedge_request *request,
			     struct wf_wedge *wedge, struct wf_error *err);
/* A partial band whose w2b and b2w tables paint the step's two patches. */
enum wf_status wf_wedge_step_band(const struct wf_chip *chip, const struct wf_wedge_step *step,
				  struct wf_band *band, struct wf_error *err);

/* The lightness of readings[index], after the later steps of its wedge have passed over it. */
double wf_reading_lightness(const struct wf_ink *ink, const struct wf_reading *readings,
			    size_t count, size_t index);
double wf_ink_lstar(const struct wf_ink *ink, double lightness);
/* CIE L* of a reflectance from 0 to 1. */
double wf_lstar_of_reflectance(double reflectance);

#endif
