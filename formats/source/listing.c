#include "formats/source/listing.h"

#include "formats/json.h"
#include "libwf/controller/explain.h"

enum {
	BYTES_SHOWN = 5,
	STEP_WIDTH = 27,
};

/* As in a trace, with ?? for what is not known and ... for data that is not shown. */
static void put_step(const struct wf_driver *driver, const struct wf_sent_step *call, size_t most,
		     struct wf_buffer *out)
{
	static const char *const words[] = { [WF_CALL_COMMAND] = "cmd",
					     [WF_CALL_WAIT] = "wait",
					     [WF_CALL_DELAY] = "delay",
					     [WF_CALL_RESET] = "reset" };

	wf_buffer_puts(out, words[call->type]);
	for (size_t i = 0; call->type == WF_CALL_COMMAND && i <= call->size && i <= most; i++) {
		const int byte = i ? driver->bytes[call->first + i - 1] : call->command;

		if (byte < 0)
			wf_buffer_puts(out, " ??");
		else
			wf_buffer_printf(out, " %02X", (unsigned)byte);
	}
	wf_buffer_puts(out, call->open || call->size > most ? " ..." : "");
}

/* NULL for a step that is no known command. */
static const char *name_of(const struct wf_chip *chip, const struct wf_sent_step *call)
{
	if (call->command == WF_NO_COMMAND)
		return NULL;

	const struct wf_command *command = wf_command_find(chip, (uint8_t)call->command);
	return command ? command->name : "Unknown command";
}

static void put_meaning(const struct wf_driver *driver, const struct wf_chip *chip,
			const struct wf_sent_step *call, struct wf_buffer *out)
{
	uint8_t bytes[WF_CALL_DATA_MAX];

	if (call->command != WF_NO_COMMAND && call->size && !call->open &&
	    wf_call_known(driver, call, bytes) == call->size)
		wf_explain_command(chip, (uint8_t)call->command,
				   (struct wf_bytes){ bytes, call->size }, out);
}

static void put_line(const struct wf_driver *driver, const struct wf_chip *chip,
		     const struct wf_sent_step *call, struct wf_buffer *out)
{
	const char *name = name_of(chip, call);
	struct wf_buffer step = { 0 }, meaning = { 0 };

	put_step(driver, call, BYTES_SHOWN, &step);
	put_meaning(driver, chip, call, &meaning);
	wf_buffer_printf(out, "%6d  %-*s%s%s%s%s\n", call->line, name ? STEP_WIDTH : 0,
			 wf_buffer_text(&step), name ? " " : "", name ? name : "",
			 meaning.size ? ": " : "", wf_buffer_text(&meaning));
	out->failed |= step.failed || meaning.failed;
	wf_buffer_free(&step);
	wf_buffer_free(&meaning);
}

void wf_driver_format(const struct wf_driver *driver, const struct wf_chip *chip,
		      struct wf_buffer *out)
{
	wf_buffer_printf(out, "chip %s\n", chip->name);
	for (size_t r = 0; r < driver->routine_count; r++) {
		const struct wf_routine *routine = &driver->routines[r];
		const bool has_others = r + 1 < driver->routine_count && routine[1].path;

		if (routine->path)
			continue;
		wf_buffer_printf(out, "\n%s, line %d%s\n", routine->name, routine->line,
				 has_others ? ", by the first arm of each branch" : "");
		for (size_t i = 0; i < routine->count; i++)
			put_line(driver, chip, &driver->calls[routine->first + i], out);
		/* Of the other paths, only the steps that no earlier one has. */
		for (const struct wf_routine *path = routine + 1;
		     path < driver->routines + driver->routine_count && path->path; path++) {
			const char *heading = "  on another path:\n";

			for (size_t i = path->first; i < path->first + path->count; i++) {
				const struct wf_sent_step *call = &driver->calls[i];
				size_t earlier = routine->first;

				while (earlier < path->first &&
				       (driver->calls[earlier].line != call->line ||
					!wf_calls_same_data(driver, &driver->calls[earlier], call)))
					earlier++;
				if (earlier < path->first)
					continue;
				wf_buffer_puts(out, heading);
				heading = "";
				put_line(driver, chip, call, out);
			}
		}
	}
	wf_buffer_putc(out, '\n');
}

static json_t *step_json(const struct wf_driver *driver, const struct wf_chip *chip,
			 const struct wf_sent_step *call)
{
	struct wf_buffer step = { 0 }, meaning = { 0 };

	put_step(driver, call, call->open ? BYTES_SHOWN : call->size, &step);
	put_meaning(driver, chip, call, &meaning);

	json_t *value = step.failed || meaning.failed
				? NULL
				: json_pack("{s:i, s:s, s:s?, s:s}", "line", call->line, "step",
					    wf_buffer_text(&step), "name", name_of(chip, call),
					    "meaning", wf_buffer_text(&meaning));
	wf_buffer_free(&step);
	wf_buffer_free(&meaning);
	return value;
}

json_t *wf_driver_json(const struct wf_driver *driver, const struct wf_chip *chip)
{
	json_t *functions = json_array();
	int failed = 0;

	for (size_t r = 0; r < driver->routine_count; r++) {
		const struct wf_routine *routine = &driver->routines[r];
		json_t *steps = json_array();

		for (size_t i = 0; i < routine->count; i++)
			failed |= json_array_append_new(
				steps, step_json(driver, chip, &driver->calls[routine->first + i]));
		failed |= json_array_append_new(
			functions, json_pack("{s:o, s:i, s:i, s:o}", "name",
					     wf_json_text(routine->name), "line", routine->line,
					     "path", (int)routine->path + 1, "steps", steps));
	}
	if (!failed)
		return functions;
	json_decref(functions);
	return NULL;
}
