/* A decoding as text and as JSON. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "formats/json.h"
#include "formats/trace/decode.h"

enum {
	BYTES_SHOWN = 5,
	STEP_WIDTH = 27,
};

static bool has_command(const struct wf_step *step)
{
	return step->type == WF_STEP_COMMAND || step->type == WF_STEP_READ;
}

/* NULL for a step that is no command. */
static const char *name_of(const struct wf_decoding *decoding, const struct wf_step *step)
{
	if (!has_command(step))
		return NULL;

	const struct wf_command *command = wf_command_find(decoding->chip, step->command);

	return command ? command->name : "Unknown command";
}

static const char *source_of(const struct wf_refresh *refresh)
{
	if (refresh->source == WF_LUT_NONE)
		return "none";
	return refresh->source == WF_LUT_HOST ? "register" : "otp";
}

/* The step's line in a trace, without its newline, and cut short unless it has a placeholder. */
static void put_step(const struct wf_step *step, struct wf_buffer *out)
{
	struct wf_step brief = *step;

	if (brief.size > BYTES_SHOWN && brief.placeholder == WF_PLACEHOLDER_NONE)
		brief.size = BYTES_SHOWN;
	wf_step_format(&brief, out);
	if (!out->failed)
		out->size--;
	wf_buffer_puts(out, brief.size < step->size ? " ..." : "");
}

static void put_refresh(const struct wf_decoding *decoding, const struct wf_decoded_refresh *item,
			struct wf_buffer *out)
{
	const struct wf_refresh *refresh = &item->refresh;

	wf_buffer_printf(out, "refresh %zu, line %d: ", (size_t)(item - decoding->refreshes) + 1,
			 refresh->line);
	if (refresh->source == WF_LUT_NONE)
		wf_buffer_puts(out, "no waveform");
	else
		wf_buffer_puts(out,
			       refresh->source == WF_LUT_HOST ? "register LUT" : "OTP waveform");
	if (decoding->chip->display_modes > 1)
		wf_buffer_printf(out, ", mode %u", refresh->mode);
	else
		wf_buffer_puts(out, refresh->colour ? ", black/white/red" : ", black/white");
	if (!isnan(refresh->forced_c))
		wf_buffer_printf(out, ", at a forced %g C", refresh->forced_c);
	if (!refresh->plays)
		wf_buffer_puts(out, "; nothing plays");
	else if (refresh->source == WF_LUT_HOST)
		wf_buffer_printf(out, ", %" PRIu64 " frames in %.0f ms; BUSY for about %.0f ms",
				 refresh->frames, refresh->drive_ms, refresh->busy_ms);
	else if (isnan(item->measured_ms))
		wf_buffer_puts(out, "; its length is not on the bus");
	if (!isnan(item->measured_ms))
		wf_buffer_printf(out, "; measured %.0f ms", item->measured_ms);
	wf_buffer_putc(out, '\n');
}

void wf_decoding_format(const struct wf_decoding *decoding, struct wf_buffer *out)
{
	const char *meaning = wf_buffer_text(&decoding->meanings);

	wf_buffer_printf(out, "chip %s\n", decoding->chip->name);
	for (size_t i = 0; i < decoding->trace.count; i++, meaning += strlen(meaning) + 1) {
		const struct wf_step *step = &decoding->trace.steps[i];
		const char *name = name_of(decoding, step);

		wf_buffer_printf(out, "%6d  ", step->line);

		const size_t start = out->size;

		put_step(step, out);

		const size_t width = out->size - start;

		if (name || meaning[0])
			wf_buffer_printf(out, "%*s %s%s%s",
					 (int)(width < STEP_WIDTH ? STEP_WIDTH - width : 0), "",
					 name ? name : "", name && meaning[0] ? ": " : "", meaning);
		wf_buffer_putc(out, '\n');
	}
	wf_buffer_puts(out, decoding->refresh_count > 0 ? "\n" : "\nno refresh\n");
	for (size_t i = 0; i < decoding->refresh_count; i++)
		put_refresh(decoding, &decoding->refreshes[i], out);
}

static json_t *step_json(const struct wf_decoding *decoding, const struct wf_step *step,
			 const char *meaning)
{
	struct wf_buffer text = { 0 };

	wf_step_format(step, &text);

	json_t *value = text.failed ? NULL
				    : json_pack("{s:i, s:s%, s:s?, s:s}", "line", step->line,
						"step", text.data, text.size - 1, "name",
						name_of(decoding, step), "meaning", meaning);

	wf_buffer_free(&text);
	return value;
}

static json_t *refresh_json(const struct wf_decoded_refresh *item)
{
	const struct wf_refresh *refresh = &item->refresh;
	const bool known = refresh->source != WF_LUT_OTP_UNSEEN;

	return json_pack("{s:i, s:s, s:i, s:o, s:o, s:o, s:o, s:o}", "line", refresh->line,
			 "source", source_of(refresh), "mode", refresh->mode, "frames",
			 known ? json_integer((json_int_t)refresh->frames) : json_null(),
			 "drive_ms", wf_json_number(known ? refresh->drive_ms : NAN), "refresh_ms",
			 wf_json_number(known ? refresh->busy_ms : NAN), "measured_ms",
			 wf_json_number(item->measured_ms), "forced_c",
			 wf_json_number(refresh->forced_c));
}

json_t *wf_decoding_json(const struct wf_decoding *decoding, const char *file)
{
	json_t *steps = json_array(), *refreshes = json_array(), *findings = json_array();
	const char *meaning = wf_buffer_text(&decoding->meanings);
	int failed = 0;

	for (size_t i = 0; i < decoding->trace.count; i++, meaning += strlen(meaning) + 1)
		failed |= json_array_append_new(
			steps, step_json(decoding, &decoding->trace.steps[i], meaning));
	for (size_t i = 0; i < decoding->refresh_count; i++)
		failed |= json_array_append_new(refreshes, refresh_json(&decoding->refreshes[i]));
	for (size_t i = 0; i < decoding->findings.count; i++)
		failed |= json_array_append_new(
			findings, wf_json_finding(&decoding->findings.items[i], file));

	json_t *whole = json_pack("{s:s, s:o, s:o, s:o}", "chip", decoding->chip->name, "refreshes",
				  refreshes, "findings", findings, "steps", steps);

	if (!failed)
		return whole;
	json_decref(whole);
	return NULL;
}
