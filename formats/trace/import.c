#include "formats/trace/import.h"

#include <stdlib.h>
#include <string.h>

#include "formats/trace/play.h"
#include "libwf/controller/family.h"
#include "libwf/family/ssd/opcodes.h"

enum {
	LUTS_MAX = 256
};

/* What makes one LUT differ from another. It has no padding, so it compares as bytes. */
struct identity {
	uint8_t lut[WF_REGISTERS_MAX * WF_REGISTER_STRIDE];
	int16_t codes[WF_CODE_COUNT];
	uint8_t mode, colour;
};

struct importer {
	struct wf_controller controller;
	const struct wf_hints *hints;
	const char *file;
	bool lenient;
	struct wf_set *set;
	struct identity seen[LUTS_MAX];
	size_t places[LUTS_MAX]; /* of each among the set's waveforms, from 1; 0 if it was refused
				  */
	size_t seen_count;
	size_t last; /* which of them was last asked about */
	enum wf_status status;
	struct wf_error *err;
};

/* Whether it is new, in which case it is remembered. */
static bool remember(struct importer *importer, const struct wf_raw_lut *raw, const uint8_t *lut,
		     size_t size)
{
	struct identity identity = { .mode = raw->mode, .colour = raw->colour };

	memcpy(identity.lut, lut, size);
	memcpy(identity.codes, raw->codes, sizeof(identity.codes));
	for (importer->last = 0; importer->last < importer->seen_count; importer->last++)
		if (memcmp(&importer->seen[importer->last], &identity, sizeof(identity)) == 0)
			return false;
	if (importer->seen_count == LUTS_MAX) {
		importer->status = wf_fail(importer->err, WF_BAD_INPUT, raw->line,
					   "the traffic has more than %d different LUTs", LUTS_MAX);
		return false;
	}
	importer->seen[importer->seen_count++] = identity;
	return true;
}

/* The band that it made, or NULL. */
static struct wf_band *add(struct importer *importer, const struct wf_raw_lut *raw)
{
	const enum wf_status status = wf_raw_lut_import(raw, importer->hints, importer->file,
							&importer->set, importer->err);

	if (status == WF_OK) {
		importer->places[importer->last] = importer->set->waveform_count;
		return importer->set->waveforms[importer->set->waveform_count - 1].bands;
	}
	if (!importer->lenient)
		importer->status = status;
	return NULL;
}

static void mark_idle(struct importer *importer, bool again)
{
	if (importer->status == WF_OK && importer->places[importer->last] > 0)
		wf_controller_mark_idle(
			&importer->controller,
			&importer->set->waveforms[importer->places[importer->last] - 1], again);
}

/* The only way to the SSD1608's old plane is an update that moves nothing. */
static bool only_exchanges(const struct wf_controller *controller)
{
	const struct wf_bytes lut = wf_controller_lut(controller, 0);

	return !wf_command_find(controller->chip,
				controller->chip->family->model->old_plane_opcode) &&
	       !wf_has_bits(lut.data, 0, lut.size);
}

static void take_registers(struct importer *importer, bool played)
{
	const struct wf_controller *controller = &importer->controller;
	const struct wf_registers *registers = &controller->registers;
	struct wf_raw_lut raw;

	wf_controller_raw_lut(controller, played, &raw);
	if (only_exchanges(controller))
		return;

	const bool is_new = remember(importer, &raw, registers->lut, sizeof(registers->lut));
	struct wf_band *band = is_new ? add(importer, &raw) : NULL;
	struct wf_register_byte place;

	if (played)
		mark_idle(importer, !is_new);

	for (enum wf_supply supply = 0; band && supply < WF_SUPPLY_COUNT; supply++)
		if (wf_code_place(raw.chip, supply, &place))
			band->voltage_lines[supply] = registers->lines[place.opcode];
	/* Voltages after the LUT never reach their registers. */
	if (band && raw.flat.data && registers->lut_writes[0].size > raw.flat.size)
		wf_findings_add(&importer->set->remarks, "odd-length", WF_WARNING, raw.line,
				"0x32 has %zu bytes; the %s takes the first %zu",
				registers->lut_writes[0].size, raw.chip->name, raw.flat.size);
}

/* A factory waveform, which the host has loaded from OTP and reads out of the register. */
static void take_reply(struct importer *importer, const struct wf_step *step)
{
	const struct wf_controller *controller = &importer->controller;
	const size_t size = wf_controller_lut(controller, 0).size;
	struct wf_raw_lut raw;

	if (wf_lut_is_split(controller->chip) || step->type != WF_STEP_READ ||
	    step->command != SSD_READ_LUT ||
	    controller->registers.lut_source != WF_LUT_OTP_UNSEEN || step->size < size)
		return;
	wf_raw_lut_init(&raw);
	raw.name = "otp";
	raw.chip = controller->chip;
	raw.line = step->line;
	raw.mode = wf_controller_mode(controller);
	raw.flat = (struct wf_bytes){ step->data, size };
	if (raw.chip->lut_read_has_tail && step->size >= size + raw.chip->layouts[0]->tail_size)
		raw.flat.size += raw.chip->layouts[0]->tail_size;
	if (remember(importer, &raw, raw.flat.data, raw.flat.size))
		add(importer, &raw);
}

static void handle(void *context, const struct wf_event *event)
{
	struct importer *importer = context;

	if (importer->status != WF_OK)
		return;
	if (event->type == WF_EVENT_REFRESH && event->refresh->source == WF_LUT_HOST)
		take_registers(importer, true);
	/* A LUT that is read back and then dropped was a test of the register's length. */
	else if (event->type == WF_EVENT_LUT_LOST && !importer->controller.registers.lut_read_back)
		take_registers(importer, false);
}

/* `hints` names the chip. `*set` may hold LUTs even after a failure. */
static enum wf_status collect(const struct wf_trace *trace, const struct wf_hints *hints,
			      const char *file, bool lenient, struct wf_set **set,
			      struct wf_error *err)
{
	struct importer *importer = calloc(1, sizeof(*importer));

	*set = NULL;
	if (!importer || !wf_controller_init(&importer->controller, hints->chip)) {
		free(importer);
		return wf_no_memory(err);
	}
	importer->hints = hints;
	importer->file = file;
	importer->lenient = lenient;
	importer->err = err;
	importer->controller.handler = handle;
	importer->controller.context = importer;
	for (size_t i = 0; i < trace->count && importer->status == WF_OK; i++) {
		wf_trace_play(&importer->controller, trace, i);
		take_reply(importer, &trace->steps[i]);
	}
	wf_controller_finish(&importer->controller);

	const enum wf_status status = importer->status;

	*set = importer->set;
	wf_controller_free(&importer->controller);
	free(importer);
	return status;
}

enum wf_status wf_trace_luts(const struct wf_trace *trace, const struct wf_hints *hints,
			     const char *file, struct wf_set **set, struct wf_error *err)
{
	return collect(trace, hints, file, false, set, err);
}

struct wf_set *wf_trace_sound_luts(const struct wf_trace *trace, const struct wf_hints *hints)
{
	struct wf_error ignored;
	struct wf_set *set;

	collect(trace, hints, "", true, &set, &ignored);
	return set;
}

enum wf_status wf_trace_import(const struct wf_trace *trace, const struct wf_hints *hints,
			       const char *file, struct wf_set **set, struct wf_error *err)
{
	struct wf_findings remarks = { 0 };
	struct wf_hints settled = *hints;

	enum wf_status status = wf_trace_choose_chip(trace, hints, &settled.chip, &remarks, err);

	*set = NULL;
	if (status == WF_OK)
		status = wf_trace_luts(trace, &settled, file, set, err);

	if (status == WF_OK && !*set)
		status = wf_fail(err, WF_BAD_INPUT, 0,
				 "this traffic writes no LUT to the %s, so any refresh in it plays "
				 "from OTP; 'wfprog otp read' gets those waveforms",
				 settled.chip->name);
	for (size_t i = 0; status == WF_OK && i < remarks.count; i++)
		wf_findings_copy(&(*set)->remarks, &remarks.items[i]);
	wf_findings_free(&remarks);
	if (status != WF_OK) {
		wf_set_free(*set);
		*set = NULL;
		wf_error_blame(err, file);
	}
	return status;
}

enum wf_status wf_traffic_import(const char *text, size_t size, const struct wf_hints *hints,
				 const char *file, struct wf_set **set, struct wf_error *err)
{
	struct wf_trace trace = { 0 };
	enum wf_status status = wf_traffic_parse(text, size, wf_hinted_chip(hints), &trace, err);

	*set = NULL;
	if (status == WF_OK)
		status = wf_trace_import(&trace, hints, file, set, err);
	else
		wf_error_blame(err, file);
	wf_trace_free(&trace);
	return status;
}
