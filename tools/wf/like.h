/* --like, of `wf fit` and `wf tune`: the ink's swing from a table that works on the glass. */
#ifndef WF_TOOLS_WF_LIKE_H
#define WF_TOOLS_WF_LIKE_H

#include "libwf/model/set.h"

struct like_text {
	char text[64];
};

/* wf_estimate_swing() of the set's most telling waveform. It also says what that assumes. */
enum wf_status like_estimate(const struct wf_set *like, double celsius, struct wf_panel *panel,
			     struct wf_error *err);
/* An estimate's range: "from 1.9 to 3.1" or "at most 4.2". */
struct like_text like_range(const struct wf_panel *panel);

#endif
