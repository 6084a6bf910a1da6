/* The state file: JSON, with bytes as hex. docs/reference/simulator.md lists its keys. */
#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "formats/file.h"
#include "formats/json.h"
#include "libwf/base/words.h"
#include "programmer/sim/private.h"

enum {
	FORMAT = 1,
	/* The glass is stored as runs: a count and a lightness, high byte first, and red or not. */
	RUN_SIZE = 5,
	RUN_FULL = 0xFFFF,
	ADDRESS_MAX = WF_GATES_MAX - 1,
};

enum field_type {
	FLAG,
	NUMBER, /* an unsigned or an enum; `size` is the largest value */
	BYTES,
	LUT, /* a chip with fewer registers may leave the end out */
	OTP,
	PLANE,
};

struct field {
	const char *key;
	enum field_type type;
	size_t offset; /* in struct wf_sim */
	size_t size;
};

#define AT(member) offsetof(struct wf_sim, member)
#define ALL_OF(member) BYTES, AT(member), sizeof(((struct wf_sim *)0)->member)

static const struct field lasting[] = {
	{ "otp", OTP, AT(cells.waveforms), 0 },		{ "vcom_cells", ALL_OF(cells.vcom) },
	{ "options", ALL_OF(cells.options) },		{ "user_id", ALL_OF(cells.user_id) },
	{ "initial_code", ALL_OF(cells.initial_code) }, { 0 },
};

/* What the chip holds while it has power. A field left out is as after a reset. */
static const struct field powered[] = {
	{ "registers", ALL_OF(controller.registers.values) },
	{ "lut", LUT, AT(controller.registers.lut), sizeof(((struct wf_registers *)0)->lut) },
	{ "lut_source", NUMBER, AT(controller.registers.lut_source), WF_LUT_SOURCE_COUNT - 1 },
	{ "slot", NUMBER, AT(controller.registers.slot), UINT8_MAX },
	{ "temperature_source", NUMBER, AT(controller.registers.temperature_source),
	  WF_TEMPERATURE_SOURCE_COUNT - 1 },
	{ "clock", FLAG, AT(controller.registers.clock), 0 },
	{ "analog", FLAG, AT(controller.registers.analog), 0 },
	{ "asleep", FLAG, AT(controller.registers.asleep), 0 },
	{ "partial", FLAG, AT(controller.registers.partial), 0 },
	{ "program_mode", FLAG, AT(controller.registers.program_mode), 0 },
	{ "x_first", NUMBER, AT(controller.ram.window.x.first), ADDRESS_MAX },
	{ "x_last", NUMBER, AT(controller.ram.window.x.last), ADDRESS_MAX },
	{ "x", NUMBER, AT(controller.ram.window.x.at), ADDRESS_MAX },
	{ "x_falling", FLAG, AT(controller.ram.window.x.falling), 0 },
	{ "y_first", NUMBER, AT(controller.ram.window.y.first), ADDRESS_MAX },
	{ "y_last", NUMBER, AT(controller.ram.window.y.last), ADDRESS_MAX },
	{ "y", NUMBER, AT(controller.ram.window.y.at), ADDRESS_MAX },
	{ "y_falling", FLAG, AT(controller.ram.window.y.falling), 0 },
	{ "by_columns", FLAG, AT(controller.ram.window.y_first), 0 },
	{ "new_plane", PLANE, AT(controller.ram.planes[WF_PLANE_NEW]), 0 },
	{ "old_plane", PLANE, AT(controller.ram.planes[WF_PLANE_OLD]), 0 },
	{ "shown_plane", PLANE, AT(controller.ram.shown), 0 },
	{ "old_image", NUMBER, AT(controller.ram.old_image), WF_OLD_COUNT - 1 },
	{ 0 },
};

/* What the panel was made as. An older file lacks these, and is of a blank chip with plain glass.
 */
static const struct field make[] = {
	{ "factory", FLAG, AT(from_factory), 0 },
	{ "width", NUMBER, AT(options.width), ADDRESS_MAX },
	{ "height", NUMBER, AT(options.height), ADDRESS_MAX },
	{ "red", FLAG, AT(options.red), 0 },
	{ "first_column", NUMBER, AT(glass.first_column), 1 },
	{ 0 },
};

static const struct field glass_extent[] = {
	{ "width", NUMBER, AT(glass.used_width), ADDRESS_MAX },
	{ "height", NUMBER, AT(glass.used_height), ADDRESS_MAX },
	{ 0 },
};

_Static_assert(sizeof(enum wf_lut_source) == sizeof(unsigned), "NUMBER fields are unsigned");

static size_t byte_count(const struct wf_sim *sim, const struct field *field)
{
	if (field->type == OTP)
		return sim->silicon->otp_size(sim->controller.chip);
	return field->type == PLANE ? wf_ram_size(&sim->controller.ram) : field->size;
}

static json_t *hex_value(const uint8_t *bytes, size_t size)
{
	char *text = malloc(2 * size + 1);

	if (!text)
		return NULL;
	wf_format_hex(bytes, size, text);

	json_t *value = json_string_nocheck(text);

	free(text);
	return value;
}

static json_t *field_value(const struct wf_sim *sim, const struct field *field)
{
	const void *place = (const char *)sim + field->offset;

	if (field->type == FLAG)
		return json_boolean(*(const bool *)place);
	if (field->type == NUMBER)
		return json_integer(*(const unsigned *)place);
	return hex_value(field->type == PLANE ? *(uint8_t *const *)place : place,
			 byte_count(sim, field));
}

/* Returns `object`; or NULL, having released it, when memory runs out. */
static json_t *with_fields(json_t *object, const struct wf_sim *sim, const struct field *fields)
{
	for (; fields->key; fields++) {
		if (json_object_set_new(object, fields->key, field_value(sim, fields)) != 0) {
			json_decref(object);
			return NULL;
		}
	}
	return object;
}

static json_t *glass_value(const struct wf_sim *sim)
{
	const struct wf_glass *glass = &sim->glass;
	const size_t area = (size_t)glass->width * glass->height;
	struct wf_buffer runs = { 0 };

	if (!glass->pixels)
		return json_null();
	for (size_t i = 0, count; i < area; i += count) {
		const double lightness = glass->pixels[i].lightness;
		const long level = lround(RUN_FULL * lightness);

		for (count = 1; i + count < area && count < RUN_FULL; count++)
			if (glass->pixels[i + count].lightness != lightness ||
			    glass->red[i + count] != glass->red[i])
				break;

		const uint8_t run[RUN_SIZE] = { (uint8_t)(count >> 8), (uint8_t)count,
						(uint8_t)(level >> 8), (uint8_t)level,
						glass->red[i] };

		wf_buffer_append(&runs, run, sizeof(run));
	}

	json_t *hex = runs.failed ? NULL : hex_value((const uint8_t *)runs.data, runs.size);

	wf_buffer_free(&runs);
	return with_fields(json_pack("{s:o}", "runs", hex), sim, glass_extent);
}

static json_t *record_value(const struct wf_sim *sim)
{
	enum {
		REFRESHES_KEPT = 1000 /* the last ones */
	};
	const struct wf_sim_record *record = &sim->record;
	const size_t count = record->refresh_count;
	json_t *refreshes = json_array(), *complaints = json_array();

	for (size_t i = count > REFRESHES_KEPT ? count - REFRESHES_KEPT : 0; i < count; i++) {
		const struct wf_sim_refresh *refresh = &record->refreshes[i];

		json_array_append_new(refreshes,
				      json_pack("{s:s, s:i, s:i, s:I, s:o}", "source",
						refresh->from_otp ? "otp" : "register", "slot",
						refresh->slot, "mode", refresh->mode, "frames",
						(json_int_t)refresh->frames, "busy_ms",
						wf_json_number(refresh->busy_ms)));
	}
	for (size_t i = 0; i < record->complaints.count; i++)
		json_array_append_new(complaints,
				      wf_json_finding(&record->complaints.items[i], NULL));
	return json_pack("{s:o, s:I, s:I, s:o, s:o}", "clock_ms",
			 wf_json_number((double)wf_sim_now_ns(sim) / WF_NS_PER_MS), "steps",
			 (json_int_t)record->steps, "burns", (json_int_t)record->burns, "refreshes",
			 refreshes, "complaints", complaints);
}

static json_t *state_value(const struct wf_sim *sim)
{
	const struct wf_controller *controller = &sim->controller;
	json_t *state = json_pack(
		"{s:i, s:s, s:o, s:o, s:b, s:o, s:o, s:o}", "format", FORMAT, "chip",
		controller->chip->name, "vcom_volts", wf_json_number(sim->options.vcom_volts),
		"temperature_c", wf_json_number(sim->options.temperature_c), "vpp", controller->vpp,
		"last_run", record_value(sim), "powered",
		controller->powered ? with_fields(json_object(), sim, powered) : json_null(),
		"glass", glass_value(sim));

	if (json_object_set_new(state, "panel", with_fields(json_object(), sim, make)) != 0) {
		json_decref(state);
		return NULL;
	}
	return with_fields(state, sim, lasting);
}

enum wf_status wf_sim_state_write(const struct wf_sim *sim, struct wf_error *err)
{
	if (!sim->options.state[0])
		return WF_OK;

	json_t *state = state_value(sim);
	char *text = state ? json_dumps(state, JSON_INDENT(1) | JSON_REAL_PRECISION(15)) : NULL;

	json_decref(state);
	if (!text)
		return wf_no_memory(err);

	const enum wf_status status = wf_file_write(sim->options.state, text, strlen(text), err);

	free(text);
	return status;
}

static enum wf_status damaged(const char *key, struct wf_error *err)
{
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "the simulator's state is damaged at \"%s\"; a new file is a blank chip",
		       key);
}

static bool read_field(struct wf_sim *sim, const struct field *field, const json_t *value)
{
	void *place = (char *)sim + field->offset;
	size_t size;

	if (field->type == FLAG) {
		*(bool *)place = json_is_true(value);
		return json_is_boolean(value);
	}
	if (field->type == NUMBER) {
		*(unsigned *)place = (unsigned)json_integer_value(value);
		return json_is_integer(value) && (uint64_t)json_integer_value(value) <= field->size;
	}
	return json_is_string(value) &&
	       wf_parse_hex(json_string_value(value),
			    field->type == PLANE ? *(uint8_t **)place : place,
			    byte_count(sim, field), &size) &&
	       (size == byte_count(sim, field) ||
		(field->type == LUT && size % WF_REGISTER_STRIDE == 0));
}

static enum wf_status read_fields(struct wf_sim *sim, const json_t *object,
				  const struct field *fields, bool required, struct wf_error *err)
{
	for (; fields->key; fields++) {
		const json_t *value = json_object_get(object, fields->key);

		if ((value || required) && !read_field(sim, fields, value))
			return damaged(fields->key, err);
	}
	return WF_OK;
}

static bool read_runs(struct wf_glass *glass, const char *hex, size_t length)
{
	const size_t area = (size_t)glass->width * glass->height;
	size_t filled = 0;

	for (size_t at = 0; at < length; at += 2 * RUN_SIZE) {
		char digits[2 * RUN_SIZE + 1] = { 0 };
		uint8_t run[RUN_SIZE];
		size_t size;

		strncpy(digits, hex + at, 2 * RUN_SIZE);
		if (!wf_parse_hex(digits, run, RUN_SIZE, &size) || size != RUN_SIZE)
			return false;

		const size_t end = filled + (size_t)(run[0] << 8 | run[1]);

		if (end > area)
			return false;
		for (; filled < end; filled++) {
			glass->pixels[filled].lightness = (run[2] << 8 | run[3]) / (double)RUN_FULL;
			glass->red[filled] = run[4];
		}
	}
	return filled == area;
}

static enum wf_status read_glass(struct wf_sim *sim, const json_t *glass, struct wf_error *err)
{
	const json_t *runs = json_object_get(glass, "runs");

	WF_TRY(read_fields(sim, glass, glass_extent, true, err));
	WF_TRY(wf_glass_prepare(&sim->glass, err));
	if (!read_runs(&sim->glass, json_string_value(runs), json_string_length(runs)))
		return damaged("runs", err);
	return WF_OK;
}

/* An option that was given wins over the file. */
static enum wf_status read_setting(const json_t *state, const char *key, double min, double max,
				   double *setting, struct wf_error *err)
{
	const json_t *value = json_object_get(state, key);
	const double number = json_number_value(value);

	if (json_is_null(value))
		return WF_OK;
	if (!json_is_number(value) || number < min || number > max)
		return damaged(key, err);
	if (isnan(*setting))
		*setting = number;
	return WF_OK;
}

static enum wf_status read_chip(struct wf_sim *sim, const json_t *state, struct wf_error *err)
{
	const json_int_t format = json_integer_value(json_object_get(state, "format"));
	const char *name = json_string_value(json_object_get(state, "chip"));
	const struct wf_chip *chip;

	if (format > FORMAT)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the simulator's state has format %lld; this version reads %d",
			       (long long)format, FORMAT);
	if (format != FORMAT || !name)
		return wf_fail(err, WF_BAD_INPUT, 0, "this is not a simulator's state file");
	WF_TRY(wf_chip_find(name, &chip, err));
	return wf_sim_fit_chip(sim, chip, err);
}

/* A size or a panel that was given wins over the file. */
static enum wf_status read_make(struct wf_sim *sim, const json_t *state, struct wf_error *err)
{
	struct wf_sim_options *options = &sim->options;
	const unsigned width = options->width, height = options->height;
	const bool red = options->red;

	WF_TRY(read_fields(sim, json_object_get(state, "panel"), make, false, err));
	if ((options->width == 0) != (options->height == 0))
		return damaged("panel", err);
	if (width > 0 || options->panel.chip) {
		options->width = width;
		options->height = height;
	}
	options->red = red || (options->red && !options->panel.chip);
	return WF_OK;
}

static enum wf_status read_state(struct wf_sim *sim, const json_t *state, struct wf_error *err)
{
	const json_t *held = json_object_get(state, "powered");
	const json_t *glass = json_object_get(state, "glass");

	WF_TRY(read_chip(sim, state, err));
	WF_TRY(read_setting(state, "vcom_volts", WF_SIM_LOWEST_VCOM, 0, &sim->options.vcom_volts,
			    err));
	WF_TRY(read_setting(state, "temperature_c", WF_SIM_COLDEST_C, WF_SIM_WARMEST_C,
			    &sim->options.temperature_c, err));
	WF_TRY(read_fields(sim, state, lasting, true, err));
	WF_TRY(read_make(sim, state, err));
	wf_controller_reset(&sim->controller);
	WF_TRY(read_fields(sim, held, powered, false, err));
	return json_is_null(glass) ? WF_OK : read_glass(sim, glass, err);
}

enum wf_status wf_sim_state_parse(struct wf_sim *sim, const char *text, size_t size,
				  struct wf_error *err)
{
	json_error_t problem;
	json_t *state = json_loadb(text, size, JSON_REJECT_DUPLICATES, &problem);

	if (!state)
		return wf_fail(err, WF_BAD_INPUT, problem.line > 0 ? problem.line : 0,
			       "this is not a simulator's state file: %s", problem.text);

	const enum wf_status status = read_state(sim, state, err);

	json_decref(state);
	return status;
}
