/* The UltraChip family's flows, for one another. */
#ifndef WF_PROGRAMMER_FLOW_UC_UC_H
#define WF_PROGRAMMER_FLOW_UC_UC_H

#include "libwf/family/uc/uc.h"
#include "programmer/flow/family.h"

enum wf_status wf_uc_read_state(struct wf_session *session, struct wf_state *state,
				struct wf_error *err);
enum wf_status wf_uc_stage(struct wf_session *session, const struct wf_plan *plan,
			   enum wf_area area, struct wf_error *err);
void wf_uc_apply(const struct wf_target *target, const struct wf_state *state,
		 struct wf_state *wanted);
enum wf_status wf_uc_check_unmapped(const struct wf_otp *otp, struct wf_error *err);
void wf_uc_warn(const struct wf_target *target, const struct wf_plan *plan,
		struct wf_findings *warnings);

#endif
