/* The part of a script that differs between chip families, and what it is written with. */
#ifndef WF_CODEC_SCRIPT_FAMILY_H
#define WF_CODEC_SCRIPT_FAMILY_H

#include "libwf/codec/script.h"

struct wf_family_playing {
	/* From the reset until the chip is ready for the band's writes, or has its OTP's waveform.
	 */
	void (*set_up)(const struct wf_showing *showing, struct wf_script *script);
	/* From high voltages off to high voltages off. It may widen or narrow the script's window.
	 */
	void (*refresh)(const struct wf_showing *showing, struct wf_script *script);
};

/* Each of these adds a cue, and returns it. */
struct wf_cue *wf_cue_add(struct wf_script *script, struct wf_cue cue);
struct wf_cue *wf_cue_send(struct wf_script *script, uint8_t command, const uint8_t *data,
			   size_t size);
/* A command with the bytes listed. */
#define WF_CUE(script, command, ...)                                                               \
	wf_cue_send(script, command, (const uint8_t[]){ __VA_ARGS__ },                             \
		    sizeof((const uint8_t[]){ __VA_ARGS__ }))
struct wf_cue *wf_cue_plane(struct wf_script *script, uint8_t command, uint8_t plane);
struct wf_cue *wf_cue_wait(struct wf_script *script, const char *what, unsigned flags);

/* A hardware reset, and the wait for it. */
void wf_cue_reset(struct wf_script *script);

#endif
