#include "formats/trace/decode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/import.h"
#include "formats/trace/play.h"
#include "libwf/check/check.h"
#include "libwf/controller/explain.h"
#include "libwf/family/ssd/opcodes.h"

/* BUSY may differ this much from the model before another waveform is suspected. */
#define BUSY_TOLERANCE 0.2
#define BUSY_SLACK_MS 100.0

enum {
	REFRESHES_MAX = 10000
};

struct decoder {
	struct wf_controller controller;
	struct wf_decoding *decoding;
	bool refreshing;    /* the last refresh has not been waited for */
	int16_t panel_vcom; /* as read from the chip, or WF_UNSET */
	bool out_of_memory;
};

static void handle(void *context, const struct wf_event *event)
{
	struct decoder *decoder = context;
	struct wf_decoding *decoding = decoder->decoding;

	if (event->type == WF_EVENT_RESET || event->type == WF_EVENT_CUT)
		decoder->refreshing = false;
	if (event->type != WF_EVENT_REFRESH)
		return;

	struct wf_decoded_refresh *list =
		wf_array_grow(decoding->refreshes, decoding->refresh_count, sizeof(*list));

	if (!list) {
		decoder->out_of_memory = true;
		return;
	}
	decoding->refreshes = list;
	list[decoding->refresh_count++] = (struct wf_decoded_refresh){ *event->refresh, NAN };
	decoder->refreshing = true;
}

static void check_busy_time(struct decoder *decoder, const struct wf_step *step)
{
	/* A command that finds the chip idle shows that the refresh is over. */
	if (step->type != WF_STEP_WAIT && step->type != WF_STEP_DELAY && !step->busy)
		decoder->refreshing = false;
	if (!decoder->refreshing || step->type != WF_STEP_WAIT || step->us == 0)
		return;

	struct wf_decoded_refresh *last =
		&decoder->decoding->refreshes[decoder->decoding->refresh_count - 1];
	const double expected = last->refresh.busy_ms;

	decoder->refreshing = false;
	last->measured_ms = step->us / 1000.0;
	if (last->refresh.source == WF_LUT_HOST &&
	    fabs(last->measured_ms - expected) > BUSY_SLACK_MS + BUSY_TOLERANCE * expected)
		wf_traffic_report(
			&decoder->controller.log, WF_TRAFFIC_BUSY_TIME, WF_WARNING,
			last->refresh.line,
			"BUSY lasted %.0f ms, where the LUT written gives %.0f ms; another "
			"waveform may have played, or this is another chip",
			last->measured_ms, expected);
}

static void check_vcom(struct decoder *decoder, const struct wf_step *step)
{
	struct wf_controller *controller = &decoder->controller;

	if (!controller->chip->otp.option_cells)
		return;
	if (step->type == WF_STEP_READ && step->command == SSD_READ_OPTIONS && step->size > 1 &&
	    step->data[1] != 0 && !controller->registers.given[SSD_VCOM])
		decoder->panel_vcom = step->data[1];
	if (step->type == WF_STEP_COMMAND && step->command == SSD_VCOM && step->size > 0 &&
	    decoder->panel_vcom != WF_UNSET && step->data[0] != decoder->panel_vcom)
		wf_traffic_report(
			&controller->log, WF_TRAFFIC_VCOM_OVERRIDDEN, WF_WARNING, step->line,
			"VCOM is set to %s, but the panel reported its own as %s",
			wf_explain_voltage(controller->chip, WF_SUPPLY_VCOM, step->data[0]).text,
			wf_explain_voltage(controller->chip, WF_SUPPLY_VCOM,
					   (uint8_t)decoder->panel_vcom)
				.text);
}

static void explain(const struct decoder *decoder, const struct wf_step *step,
		    struct wf_buffer *out)
{
	const struct wf_bytes data = { step->data, step->size };

	if (step->size > 0 && step->placeholder == WF_PLACEHOLDER_NONE)
		wf_explain_command(decoder->controller.chip, step->command, data, out);
	else if (step->type == WF_STEP_WAIT && step->us > 0)
		wf_buffer_printf(out, "BUSY for %.1f ms", step->us / 1000.0);
	wf_buffer_putc(out, '\0');
}

static enum wf_status follow(struct wf_decoding *decoding, const struct wf_panel *panel,
			     struct wf_error *err)
{
	struct decoder decoder = { .decoding = decoding, .panel_vcom = WF_UNSET };

	if (!wf_controller_init(&decoder.controller, decoding->chip))
		return wf_no_memory(err);
	decoder.controller.panel = panel;
	decoder.controller.handler = handle;
	decoder.controller.context = &decoder;
	decoder.controller.log.findings = &decoding->findings;
	for (size_t i = 0; i < decoding->trace.count; i++) {
		const struct wf_step *step = &decoding->trace.steps[i];

		check_busy_time(&decoder, step);
		wf_trace_play(&decoder.controller, &decoding->trace, i);
		if (decoding->refresh_count > REFRESHES_MAX) {
			wf_controller_free(&decoder.controller);
			return wf_fail(err, WF_BAD_INPUT, step->line,
				       "at most %d refreshes are decoded; split the traffic",
				       REFRESHES_MAX);
		}
		check_vcom(&decoder, step);
		explain(&decoder, step, &decoding->meanings);
	}
	wf_controller_finish(&decoder.controller);
	wf_controller_free(&decoder.controller);
	if (decoder.out_of_memory)
		return wf_no_memory(err);
	return wf_buffer_status(&decoding->meanings, err);
}

static enum wf_status check_luts(struct wf_decoding *decoding, const struct wf_hints *hints,
				 struct wf_error *err)
{
	struct wf_hints settled = *hints;

	settled.chip = decoding->chip;

	struct wf_set *set = wf_trace_sound_luts(&decoding->trace, &settled);

	if (!set)
		return WF_OK;
	/* What the importer remarks on, the order checks have said already. */
	wf_findings_free(&set->remarks);

	const enum wf_status status = wf_check(set, NULL, &decoding->findings, err);

	wf_set_free(set);
	return status;
}

static int by_line(const void *a, const void *b)
{
	const struct wf_finding *first = a, *second = b;

	if (first->line != second->line)
		return first->line < second->line ? -1 : 1;
	return strcmp(first->message, second->message);
}

static enum wf_status decode_order(const char *text, size_t size, const struct wf_hints *hints,
				   struct wf_decoding *decoding, struct wf_error *err)
{
	WF_TRY(wf_traffic_parse(text, size, wf_hinted_chip(hints), &decoding->trace, err));
	WF_TRY(wf_trace_choose_chip(&decoding->trace, hints, &decoding->chip, &decoding->findings,
				    err));
	return follow(decoding, hints->panel, err);
}

enum wf_status wf_decode(const char *text, size_t size, const struct wf_hints *hints,
			 struct wf_decoding *decoding, struct wf_error *err)
{
	struct wf_findings *findings = &decoding->findings;

	WF_TRY(decode_order(text, size, hints, decoding, err));
	WF_TRY(check_luts(decoding, hints, err));
	if (findings->failed)
		return wf_no_memory(err);
	if (findings->count > 1)
		qsort(findings->items, findings->count, sizeof(*findings->items), by_line);
	return WF_OK;
}

static enum wf_status make_set(const struct wf_decoding *decoding, const struct wf_hints *hints,
			       const char *file, struct wf_set **set, struct wf_error *err)
{
	struct wf_hints settled = *hints;

	settled.chip = decoding->chip;
	WF_TRY(wf_trace_luts(&decoding->trace, &settled, file, set, err));
	if (!*set)
		*set = wf_set_new(decoding->chip, file);
	if (!*set)
		return wf_no_memory(err);
	for (size_t i = 0; i < decoding->findings.count; i++)
		wf_findings_copy(&(*set)->remarks, &decoding->findings.items[i]);
	return decoding->findings.failed || (*set)->remarks.failed ? wf_no_memory(err) : WF_OK;
}

enum wf_status wf_decode_to_set(const char *text, size_t size, const struct wf_hints *hints,
				const char *file, struct wf_set **set, struct wf_error *err)
{
	struct wf_decoding decoding = { 0 };
	enum wf_status status = decode_order(text, size, hints, &decoding, err);

	*set = NULL;
	if (status == WF_OK)
		status = make_set(&decoding, hints, file, set, err);
	wf_decoding_free(&decoding);
	return status;
}

void wf_decoding_free(struct wf_decoding *decoding)
{
	wf_trace_free(&decoding->trace);
	wf_buffer_free(&decoding->meanings);
	wf_findings_free(&decoding->findings);
	free(decoding->refreshes);
	*decoding = (struct wf_decoding){ 0 };
}
