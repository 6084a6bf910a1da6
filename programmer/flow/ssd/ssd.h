/* The Solomon Systech family's flows, for one another. */
#ifndef WF_PROGRAMMER_FLOW_SSD_SSD_H
#define WF_PROGRAMMER_FLOW_SSD_SSD_H

#include "libwf/family/ssd/ssd.h"
#include "programmer/flow/family.h"

/* Each of these four plays the cues of the same name. */
enum wf_status wf_ssd_restart(struct wf_session *session, struct wf_error *err);
enum wf_status wf_ssd_run(struct wf_session *session, uint8_t steps, struct wf_error *err);
enum wf_status wf_ssd_set_window(struct wf_session *session, size_t first_column, size_t columns,
				 size_t rows, struct wf_error *err);

enum wf_status wf_ssd_home(struct wf_session *session, size_t column, struct wf_error *err);
/* The VCOM register, which holds the cell after a reset and the result after sensing. */
enum wf_status wf_ssd_read_vcom(struct wf_session *session, uint8_t *code, struct wf_error *err);
void wf_ssd_apply(const struct wf_target *target, const struct wf_state *state,
		  struct wf_state *wanted);
void wf_ssd_warn(const struct wf_target *target, const struct wf_plan *plan,
		 struct wf_findings *warnings);

enum wf_status wf_ssd_identify(struct wf_session *session, const struct wf_chip *expected,
			       struct wf_identity *identity, struct wf_error *err);

/* From the counters' place in the new plane. A dry run leaves `bytes` as they are. */
enum wf_status wf_ssd_read_ram(struct wf_session *session, uint8_t *bytes, size_t size,
			       struct wf_error *err);

enum wf_status wf_ssd_read_state(struct wf_session *session, struct wf_state *state,
				 struct wf_error *err);
enum wf_status wf_ssd_stage(struct wf_session *session, const struct wf_plan *plan,
			    enum wf_area area, struct wf_error *err);
enum wf_status wf_ssd_unstage(struct wf_session *session, struct wf_error *err);

#endif
