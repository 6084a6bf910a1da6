/*
 * The small edits, for the commands and the terminal editor alike. Each either succeeds or leaves
 * its band as it was; WF_UNFIT means that the chip cannot hold the result. Run wf_set_derive()
 * afterwards. That can fail too, so edit a copy of a set that must survive.
 */
#ifndef WF_EDIT_EDIT_H
#define WF_EDIT_EDIT_H

#include "libwf/model/set.h"

enum {
	WF_ALL_TABLES = (1 << WF_TABLE_COUNT) - 1
};

/*
 * Where an edit applies. Tables that the layout lacks are passed over. On a chip with one timeline
 * every edit but that of a level applies to all tables, whichever are named.
 */
struct wf_place {
	unsigned tables; /* bits by enum wf_table_id */
	size_t group;
	size_t phase; /* 0 to 3; of no account in an edit of a whole group */
};

/* Fails for a derived band, whose tables are not its own. The edits of tables all ask this. */
enum wf_status wf_edit_allowed(const struct wf_band *band, struct wf_error *err);

enum wf_status wf_edit_frames(struct wf_band *band, struct wf_place place, uint32_t frames,
			      struct wf_error *err);
/* The phase must have frames. */
enum wf_status wf_edit_level(struct wf_band *band, struct wf_place place, enum wf_level level,
			     struct wf_error *err);
enum wf_status wf_edit_repeat(struct wf_band *band, struct wf_place place, uint32_t plays,
			      struct wf_error *err);
/* Of the pair that holds the phase. */
enum wf_status wf_edit_pair_repeat(struct wf_band *band, struct wf_place place, uint32_t plays,
				   struct wf_error *err);
/* WF_UNSET returns the group to the band's rate. */
enum wf_status wf_edit_group_rate(struct wf_band *band, size_t group, int16_t rate_code,
				  struct wf_error *err);

/* A new phase rests at 0 V. Later phases of the group move along, into its next unused one. */
enum wf_status wf_edit_insert_phase(struct wf_band *band, struct wf_place place, uint32_t frames,
				    struct wf_error *err);
/* Later phases move back, unless a pair repeats. A group's last phase takes the group with it. */
enum wf_status wf_edit_remove_phase(struct wf_band *band, struct wf_place place,
				    struct wf_error *err);
/* A new group has one resting phase. Later groups move along. */
enum wf_status wf_edit_insert_group(struct wf_band *band, struct wf_place place, uint32_t frames,
				    struct wf_error *err);
enum wf_status wf_edit_remove_group(struct wf_band *band, struct wf_place place,
				    struct wf_error *err);

/* These four suit derived bands too. Codes come from wf_rate_parse() and wf_voltage_parse(). */
void wf_edit_rate(struct wf_band *band, int16_t rate_code);
/* Bands derived from this one follow, unless they had another value. */
void wf_edit_voltage(struct wf_set *set, struct wf_band *band, enum wf_supply supply, uint8_t code);
/* -INFINITY and INFINITY leave a limit unsaid. */
enum wf_status wf_edit_limits(struct wf_band *band, double above_c, double upto_c,
			      struct wf_error *err);
/* wf_band_scale(); but for a derived band it multiplies the scale of the derivation. */
enum wf_status wf_edit_scale(struct wf_band *band, double factor, struct wf_error *err);

/* Makes a derived band's present tables its own. */
void wf_edit_detach(struct wf_band *band);

/* Whether the chip's OTP has slots for the waveform with `more` bands, beside the others. */
enum wf_status wf_edit_slots_suffice(const struct wf_set *set, const struct wf_waveform *waveform,
				     size_t more, struct wf_error *err);
/*
 * Adds a copy of the band at index `model` for that range, in order of temperature; a copy of a
 * derived band is derived. Neighbours give up what the range takes from one end of theirs. `*added`
 * is its index, and pointers to the waveform's bands go stale.
 */
enum wf_status wf_edit_insert_band(struct wf_set *set, struct wf_waveform *waveform, size_t model,
				   double above_c, double upto_c, size_t *added,
				   struct wf_error *err);
/* Refuses a waveform's only band, and one from which another is derived. */
enum wf_status wf_edit_remove_band(struct wf_set *set, struct wf_waveform *waveform, size_t index,
				   struct wf_error *err);

#endif
