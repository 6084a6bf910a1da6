#include "tools/wfprog/link.h"

#include <string.h>

#include "formats/file.h"
#include "programmer/bus/open.h"
#include "programmer/sim/sim.h"
#include "tools/cli/input.h"

const struct cli_option link_chip_options[] = {
	{ "chip", 0, "CHIP", "refuse any other chip (default: whichever answers)" },
	{ "panel", 0, "PANEL", "a built-in panel, which names the chip too" },
	{ 0 },
};

static bool dry_run(const struct link *link)
{
	return cli_flag(link->args, "dry-run");
}

bool link_begin_asking(struct link *link)
{
	link->session.dry_run = !link->session.bus;
	return link->session.bus;
}

void link_end_asking(struct link *link)
{
	link->session.dry_run = dry_run(link);
}

enum wf_status link_panel(const struct link *link, struct wf_panel *panel, struct wf_error *err)
{
	const char *name = cli_value(link->args, "panel");
	wf_panel_init(panel, link->session.chip);
	return name ? wf_panel_find(name, panel, err) : WF_OK;
}

void link_offer_panel(const struct link *link, const struct wf_panel *panel)
{
	struct wf_sim *sim = link->simulated ? wf_sim_behind(link->session.bus) : NULL;
	if (sim)
		wf_sim_offer_panel(sim, panel);
}

void link_print(const struct link *link, const char *format, ...)
{
	const char *output = cli_value(link->args, "output");
	FILE *stream = output && strcmp(output, "-") == 0 ? stderr : stdout;
	char line[1200];
	va_list args;
	if (cli_flag(link->args, "json") || dry_run(link))
		return;
	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	if (link->simulated)
		fprintf(stream, "%s[simulated]%s ", cli_colour(stream, CLI_CYAN),
			cli_colour(stream, CLI_PLAIN));
	cli_print_text(stream, line);
	fputc('\n', stream);
	fflush(stream);
}

static json_t *json_steps(const struct wf_buffer *steps)
{
	json_t *lines = json_array();
	for (const char *line = wf_buffer_text(steps); *line;) {
		const size_t length = strcspn(line, "\n");
		if (*line != '#')
			json_array_append_new(lines, json_stringn(line, length));
		line += length + (line[length] == '\n');
	}
	return lines;
}

enum wf_status link_print_json(struct link *link, json_t *object, struct wf_error *err)
{
	const struct wf_session *session = &link->session;
	if (!cli_flag(link->args, "json")) {
		json_decref(object);
		return WF_OK;
	}
	json_object_set_new(object, "chip",
			    wf_json_text(session->chip ? session->chip->name : NULL));
	json_object_set_new(object, "adapter",
			    wf_json_text(session->bus ? session->bus->name : NULL));
	json_object_set_new(object, "simulated", json_boolean(link->simulated));
	if (dry_run(link))
		json_object_set_new(object, "steps", json_steps(&link->steps));
	link->json_printed = true;
	const enum wf_status status = cli_print_json(object, err);
	fflush(stdout);
	return status;
}

enum wf_status link_fail_json(struct link *link, json_t *object, enum wf_status status,
			      const struct wf_error *err)
{
	struct wf_error unprinted = { 0 };
	json_object_set_new(object, "error", wf_json_text(err->message));
	(void)link_print_json(link, object, &unprinted);
	return status;
}

static enum wf_status write_steps(const struct link *link, const char *path, struct wf_error *err)
{
	struct wf_buffer text = { 0 };
	if (link->session.chip)
		wf_buffer_printf(&text, "# chip %s\n", link->session.chip->name);
	if (link->simulated)
		wf_buffer_puts(&text, "# The replies are a simulated chip's.\n");
	wf_buffer_puts(&text, wf_buffer_text(&link->steps));
	text.failed |= link->steps.failed;
	const enum wf_status status = wf_file_write_buffer(path, &text, err);
	wf_buffer_free(&text);
	return status;
}

/* Better learnt now than after a burn. The file is left as it is. */
static enum wf_status check_writable(const char *path, struct wf_error *err)
{
	struct wf_output output;
	WF_TRY(wf_output_open(path, &output, err));
	(void)wf_output_close(&output, WF_REFUSED, err);
	*err = (struct wf_error){ 0 };
	return WF_OK;
}

static enum wf_status open_bus(struct link *link, bool may_go_without, struct wf_error *err)
{
	const char *spec = cli_nth_value(link->args, "programmer", 0);
	if (cli_nth_value(link->args, "programmer", 1))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "only 'wfprog station' takes more than one -p");
	const enum wf_status status = wf_bus_open(spec, &link->session.bus, err);
	if (status != WF_NO_ANSWER || spec || !may_go_without || !link->session.chip) {
		link->simulated = status == WF_OK && link->session.bus->simulated;
		return status;
	}
	cli_say(WF_NOTE, "no adapter can be opened, so these are the steps for a blank %s",
		link->session.chip->name);
	*err = (struct wf_error){ 0 };
	return WF_OK;
}

enum wf_status link_expect_chip(struct link *link, const struct wf_chip *chip, struct wf_error *err)
{
	struct cli_hints named;
	WF_TRY(cli_read_hints(link->args, &named, err));
	const struct wf_chip *const wanted[] = { chip, named.hints.chip,
						 named.hints.panel ? named.panel.chip : NULL };
	chip = NULL;
	for (size_t i = 0; i < WF_COUNT(wanted); i++) {
		if (chip && wanted[i] && wanted[i] != chip)
			return wf_fail(err, WF_REFUSED, 0,
				       "the input, --chip and --panel must name one chip, not the "
				       "%s and the %s",
				       chip->name, wanted[i]->name);
		chip = chip ? chip : wanted[i];
	}
	link->session.chip = chip;
	return WF_OK;
}

enum wf_status link_identify(struct link *link, struct wf_error *err)
{
	struct wf_session *session = &link->session;

	if (!session->chip)
		session->chip = wf_bus_named_chip(session->bus);
	WF_TRY(wf_identify(session, &link->identity, err));
	return wf_bus_require_chip(session->bus, session->chip, err);
}

static enum wf_status start(struct link *link, enum link_purpose purpose, struct wf_error *err)
{
	const bool asks_only = purpose == LINK_READING || purpose == LINK_PROBING;
	const char *trace = cli_value(link->args, "trace");
	WF_TRY(link_expect_chip(link, link->session.chip, err));
	if (trace || dry_run(link))
		link->session.trace = &link->steps;
	if (trace)
		WF_TRY(check_writable(trace, err));
	link->session.cancel = link_catch_signals();
	link->session.hooks = link_hooks(link);

	WF_TRY(open_bus(link, dry_run(link) && !asks_only, err));
	if (purpose != LINK_BURNING &&
	    (cli_value(link->args, "chip") || cli_value(link->args, "panel") ||
	     (link->session.bus && wf_bus_named_chip(link->session.bus))))
		link->session.lenient = true;
	link->session.spare_ram =
		purpose == LINK_REPLAYING || (purpose == LINK_DRIVING && link->session.chip);
	if (link_begin_asking(link) && purpose != LINK_PROBING)
		WF_TRY(link_identify(link, err));
	if (!asks_only)
		link_end_asking(link);
	return WF_OK;
}

static void print_complaints(struct wf_bus *bus)
{
	const struct wf_sim *sim = wf_sim_behind(bus);
	const struct wf_findings *complaints = sim ? &wf_sim_record(sim)->complaints : NULL;
	for (size_t i = 0; complaints && i < complaints->count; i++)
		cli_say(complaints->items[i].severity == WF_NOTE ? WF_NOTE : WF_WARNING,
			"the simulated chip, at step %d: %s [%s]", complaints->items[i].line,
			complaints->items[i].message, complaints->items[i].check);
}

/*
 * The status once something has been tidied up. A verified burn stays a success, since any other
 * exit code would say that it was not; an earlier failure stays too.
 */
static enum wf_status after(const struct link *link, enum wf_status status, enum wf_status tidied,
			    const struct wf_error *problem, struct wf_error *err)
{
	if (tidied == WF_OK)
		return status;
	if (status == WF_OK && !link->session.burn_sent) {
		*err = *problem;
		return tidied;
	}
	if (!strstr(err->message, problem->message))
		cli_print_error(problem);
	return status;
}

static enum wf_status close_bus(struct link *link, enum wf_status status, struct wf_error *err)
{
	struct wf_bus *bus = link->session.bus;
	struct wf_error problem = { 0 };
	link_begin_asking(link);
	if (status != WF_OK || !link->keep_powered)
		status = after(link, status, wf_session_release(&link->session, &problem), &problem,
			       err);
	if (status != WF_OK && !link->json_printed)
		link_fail_json(link, json_object(), status, err);
	if (!bus)
		return status;
	print_complaints(bus);
	return after(link, status, bus->ops->close(bus, &problem), &problem, err);
}

static enum wf_status finish(struct link *link, enum wf_status status, struct wf_error *err)
{
	const char *trace = cli_value(link->args, "trace");
	struct wf_error problem = { 0 };
	if (link->session.bus || status == WF_OK)
		status = close_bus(link, status, err);
	else
		link_fail_json(link, json_object(), status, err);
	if (trace && link->steps.size > 0)
		status = after(link, status, write_steps(link, trace, &problem), &problem, err);
	if (status == WF_OK && dry_run(link) && !cli_flag(link->args, "json"))
		status = write_steps(link, "-", err);
	if (status != WF_OK && link->simulated && err->message[0])
		wf_error_append(err, " [simulated]");
	wf_buffer_free(&link->steps);
	return status;
}

static enum wf_status run(struct link link, enum link_purpose purpose, link_action *action,
			  void *context, struct wf_error *err)
{
	enum wf_status status = start(&link, purpose, err);
	if (status == WF_OK)
		status = action(&link, context, err);
	return finish(&link, status, err);
}

enum wf_status link_run(const struct cli_args *args, enum link_purpose purpose,
			const struct wf_chip *chip, link_action *action, void *context,
			struct wf_error *err)
{
	return run((struct link){ args, .session.chip = chip }, purpose, action, context, err);
}

enum wf_status link_run_playing(const struct cli_args *args, const struct wf_set *set,
				link_action *action, void *context, struct wf_error *err)
{
	const struct wf_session session = { .chip = set ? set->chip : NULL,
					    .lenient = set && set->panel.name[0] };

	return run((struct link){ args, .session = session }, LINK_DRIVING, action, context, err);
}
