/* A job with all that it names read and checked: everything that is the same for every unit. */
#ifndef WF_PROGRAMMER_STATION_RECIPE_H
#define WF_PROGRAMMER_STATION_RECIPE_H

#include "formats/job/vcom_table.h"
#include "programmer/flow/burn/plan.h"
#include "programmer/flow/frame.h"
#include "programmer/flow/vcom.h"
#include "programmer/station/journal/record.h"

/* Do not copy it. Once it is loaded, threads may share it. */
struct wf_recipe {
	struct wf_job job;
	struct wf_buffer waveforms_path;
	struct wf_findings findings; /* of the checks on that file */
	struct wf_set *set;	     /* NULL if the image cannot be decoded */
	struct wf_panel panel;
	struct wf_target target; /* a unit adds its own VCOM and user ID */
	struct wf_sense_request sense;
	struct wf_vcom_limits vcom_limits;
	struct wf_vcom_table vcom_table;
	struct wf_serial_pattern serial_pattern;
	struct wf_buffer hook_paths[WF_HOOK_TIMES];
	enum wf_kind picture_kind;
	struct wf_frame picture;
	struct wf_run run; /* but for the station, the operator and the lot */
};

/* Into a zeroed recipe, which is to be freed whatever the status. It touches no hardware. */
enum wf_status wf_recipe_load(const char *path, struct wf_recipe *recipe, struct wf_error *err);
void wf_recipe_free(struct wf_recipe *recipe);

/*
 * Rounds `*volts` to the chip's nearest step and gives its code. WF_REFUSED if that is outside the
 * job's limits, or if the chip has no step so near.
 */
enum wf_status wf_recipe_vcom(const struct wf_recipe *recipe, double *volts, uint8_t *code,
			      struct wf_error *err);

#endif
