#include "programmer/flow/sweep.h"

#include "programmer/flow/show.h"

/* The step's two tables in its stripe; everywhere else one that rests. */
static void frame_stripe(struct wf_frame *frame, size_t step, size_t steps)
{
	for (size_t y = 0; y < frame->height; y++) {
		const bool painted = y * steps / frame->height == step;

		for (size_t x = 0; x < frame->width; x++) {
			const enum wf_table_id patch = 2 * x < frame->width ? WF_W2B : WF_B2W;

			wf_frame_set(frame, x, y, painted ? patch : WF_W2W);
		}
	}
}

static enum wf_status paint_steps(struct wf_session *session, const struct wf_panel *panel,
				  const struct wf_wedge *wedge, struct wf_frame *frame,
				  struct wf_error *err)
{
	struct wf_band band;
	struct wf_timed_refresh refresh;

	if (frame->height < wedge->count)
		return wf_fail(err, WF_BAD_INPUT, 0, "%zu steps do not fit a panel of %u lines",
			       wedge->count, (unsigned)frame->height);
	for (size_t i = 0; i < wedge->count; i++) {
		WF_TRY(wf_wedge_step_band(panel->chip, &wedge->steps[i], &band, err));
		frame_stripe(frame, i, wedge->count);
		WF_TRY(wf_show_band(session, &band, panel, frame, &refresh, err));
		if (refresh.disagrees)
			return wf_fail(err, WF_NO_ANSWER, 0,
				       "step %zu took %.0f ms, not about %.0f; another waveform "
				       "played, so the wedge is not fit to measure",
				       i + 1, refresh.busy_ms, refresh.predicted_ms);
	}
	return WF_OK;
}

enum wf_status wf_sweep(struct wf_session *session, const struct wf_panel *panel,
			const struct wf_wedge *wedge, struct wf_error *err)
{
	struct wf_frame frame;

	WF_TRY(wf_frame_init(&frame, panel, err));

	const enum wf_status status = paint_steps(session, panel, wedge, &frame, err);

	wf_frame_free(&frame);
	return status;
}
