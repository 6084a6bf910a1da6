#include <assert.h>
#include <string.h>

#include "libwf/codec/script_family.h"

/* No input makes a script longer, and tests/unit/test_rows.c makes the longest of every chip. */
struct wf_cue *wf_cue_add(struct wf_script *script, struct wf_cue cue)
{
	assert(script->count < WF_CUES_MAX);
	script->cues[script->count] = cue;
	return &script->cues[script->count++];
}

struct wf_cue *wf_cue_send(struct wf_script *script, uint8_t command, const uint8_t *data,
			   size_t size)
{
	const struct wf_cue cue = {
		.type = WF_CUE_SEND,
		.what = wf_command_find(script->chip, command)->name,
		.command = command,
		.at = (uint16_t)script->bytes_used,
		.size = (uint16_t)size,
	};

	assert(script->bytes_used + size <= WF_SCRIPT_BYTES_MAX);
	if (size > 0)
		memcpy(script->bytes + script->bytes_used, data, size);
	script->bytes_used += size;
	return wf_cue_add(script, cue);
}

struct wf_cue *wf_cue_plane(struct wf_script *script, uint8_t command, uint8_t plane)
{
	struct wf_cue *cue = wf_cue_send(script, command, NULL, 0);

	cue->type = WF_CUE_PLANE;
	cue->plane = plane;
	return cue;
}

struct wf_cue *wf_cue_wait(struct wf_script *script, const char *what, unsigned flags)
{
	return wf_cue_add(script,
			  (struct wf_cue){ .type = WF_CUE_WAIT, .flags = flags, .what = what });
}

void wf_cue_reset(struct wf_script *script)
{
	wf_cue_add(script, (struct wf_cue){ .type = WF_CUE_RESET, .what = "Hardware reset" });
	wf_cue_wait(script, "resetting", 0);
}

struct wf_showing wf_showing_of(const struct wf_band *band, const struct wf_panel *panel)
{
	return (struct wf_showing){ .panel = panel,
				    .chip = band->chip,
				    .kind = band->kind,
				    .mode = band->mode,
				    .band = band,
				    .white = WF_WHITE };
}

static enum wf_status cue_band(const struct wf_band *band, struct wf_script *script,
			       struct wf_error *err)
{
	struct wf_writes writes;

	WF_TRY(wf_band_writes(band, WF_WRITE_WHOLE, &writes, err));
	for (const struct wf_write *write = writes.items; write < writes.items + writes.count;
	     write++) {
		if (write->size == 0)
			continue;

		struct wf_cue *cue = wf_cue_send(script, write->command, write->bytes, write->size);

		cue->lut = write->lut;
		cue->setting = write->setting;
	}
	return WF_OK;
}

enum wf_status wf_script_make(const struct wf_showing *showing, struct wf_script *script,
			      struct wf_error *err)
{
	const struct wf_chip *chip = showing->chip;
	struct wf_panel panel = *showing->panel;
	struct wf_showing settled = *showing;

	panel.chip = chip;
	settled.panel = &panel;

	const struct wf_rectangle all = wf_panel_window(&panel);

	if (all.width > chip->sources || all.height > chip->gates)
		return wf_fail(err, WF_UNFIT, 0,
			       "the panel has %u x %u pixels, and the %s drives at most %u x %u",
			       all.width, all.height, chip->name, chip->sources, chip->gates);
	WF_TRY(wf_kind_fits(chip, showing->kind, err));
	if (settled.window.width == 0)
		settled.window = all;
	*script = (struct wf_script){
		.chip = chip, .window = { 0, 0, (uint16_t)((all.width + 7U) & ~7U), all.height }
	};
	chip->family->playing->set_up(&settled, script);
	if (showing->band)
		WF_TRY(cue_band(showing->band, script, err));
	script->load_count = script->count;
	chip->family->playing->refresh(&settled, script);
	return WF_OK;
}
