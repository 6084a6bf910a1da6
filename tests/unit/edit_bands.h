/* Bands for the tests of edits, and figures about them that owe nothing to the code under test. */
#ifndef WF_TESTS_EDIT_BANDS_H
#define WF_TESTS_EDIT_BANDS_H

#include "libwf/model/set.h"

/* An empty band at 50 Hz. */
struct wf_band plain_band(const char *chip, enum wf_kind kind, uint8_t mode);
/* Gives a phase frames in all tables. `levels` has H, L, R or . for b2b, b2w, w2b and w2w. */
void put_phase(struct wf_band *band, size_t group, size_t phase, uint32_t frames,
	       const char *levels);
void put_plays(struct wf_band *band, size_t group, uint32_t plays);
/* Fills up to `groups` groups with phases of up to `frames`, so that each table nets to zero. */
void put_balanced(struct wf_band *band, uint64_t *seed, size_t groups, uint32_t frames);

uint32_t frames_at(const struct wf_band *band, size_t group, size_t phase);
/* Frames at VSH1 less frames at VSL. */
int64_t net_frames(const struct wf_band *band, enum wf_table_id table);
/* Whether two tables play the same levels for the same times, a final rest aside. */
bool play_alike(const struct wf_band *a, enum wf_table_id in_a, const struct wf_band *b,
		enum wf_table_id in_b);

#endif
