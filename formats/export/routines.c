#include "formats/export/routines.h"

#include <string.h>

#include "libwf/ink/assess.h"

/* Waits and delays go with the command before them. The first, the reset's, is the driver's. */
static void add_cue(const struct wf_script *script, const struct wf_cue *cue,
		    struct wf_calls *calls)
{
	if (cue->type == WF_CUE_SEND || cue->type == WF_CUE_PLANE) {
		struct wf_routine_call *call = &calls->items[calls->count++];

		*call = (struct wf_routine_call){
			.name = cue->what,
			.command = cue->command,
			.size = cue->size,
			.plane = cue->type == WF_CUE_PLANE ? cue->plane : WF_NO_PLANE,
		};
		memcpy(call->bytes, script->bytes + cue->at, cue->size);
	} else if (calls->count > 0) {
		unsigned *wait_ms = &calls->items[calls->count - 1].wait_ms;
		const unsigned ms =
			cue->type == WF_CUE_DELAY ? (cue->us + 999) / 1000 : WF_BUSY_RISE_MS;

		if (ms > *wait_ms)
			*wait_ms = ms;
	}
}

enum wf_status wf_routines_of(const struct wf_exporter *exporter, const struct wf_band *band,
			      struct wf_routines *routines, struct wf_error *err)
{
	struct wf_panel panel = exporter->set->panel;
	struct wf_showing showing = wf_showing_of(band, &panel);
	struct wf_script script;

	panel.chip = band->chip;

	const struct wf_rectangle glass = wf_panel_window(&panel);

	*routines = (struct wf_routines){ .width = glass.width, .height = glass.height };
	if (band->kind == WF_GREY) {
		const struct wf_ink ink = wf_ink_of(NULL);

		routines->grey_count = wf_ink_grey_order(
			&ink, band, wf_ink_band_celsius(band, NULL), routines->greys);
		showing.white = routines->greys[routines->grey_count - 1];
	}
	WF_TRY(wf_script_make(&showing, &script, err));
	routines->plane_size = (size_t)script.window.width / 8 * script.window.height;
	for (size_t i = 0; i < script.count; i++)
		add_cue(&script, &script.cues[i],
			i < script.load_count ? &routines->load : &routines->refresh);
	return WF_OK;
}

const struct wf_routine_call *wf_plane_call(const struct wf_routines *routines, int plane)
{
	for (size_t i = 0; i < routines->refresh.count; i++)
		if (routines->refresh.items[i].plane == plane)
			return &routines->refresh.items[i];
	return NULL;
}

bool wf_same_calls(const struct wf_calls *a, const struct wf_calls *b)
{
	for (size_t i = 0; i < a->count && i < b->count; i++) {
		const struct wf_routine_call *one = &a->items[i], *other = &b->items[i];

		if (one->command != other->command || one->plane != other->plane ||
		    one->size != other->size || memcmp(one->bytes, other->bytes, one->size) != 0)
			return false;
	}
	return a->count == b->count;
}
