#include "tools/wfprog/connection.h"

#include <string.h>

#include "formats/file.h"
#include "libwf/controller/traffic_check.h"
#include "programmer/bus/open.h"
#include "programmer/flow/step.h"
#include "programmer/sim/sim.h"
#include "tools/cli/input.h"

const struct cli_option connection_chip_options[] = {
	{ "chip", 0, "CHIP", "refuse any other chip (default: whichever answers)" },
	{ "panel", 0, "PANEL", "a built-in panel, which names the chip too" },
	{ 0 },
};

static bool dry_run(const struct connection *conn)
{
	return cli_flag(conn->args, "dry-run");
}

bool begin_asking(struct connection *conn)
{
	conn->session.dry_run = !conn->session.bus;
	return conn->session.bus;
}

void end_asking(struct connection *conn)
{
	conn->session.dry_run = dry_run(conn);
}

enum wf_status connection_panel(const struct connection *conn, struct wf_panel *panel,
				struct wf_error *err)
{
	const char *name = cli_value(conn->args, "panel");
	wf_panel_init(panel, conn->session.chip);
	return name ? wf_panel_find(name, panel, err) : WF_OK;
}

void connection_offer_panel(const struct connection *conn, const struct wf_panel *panel)
{
	struct wf_sim *sim = conn->simulated ? wf_sim_behind(conn->session.bus) : NULL;
	if (sim)
		wf_sim_offer_panel(sim, panel);
}

void print_result(const struct connection *conn, const char *format, ...)
{
	const char *output = cli_value(conn->args, "output");
	FILE *stream = output && strcmp(output, "-") == 0 ? stderr : stdout;
	char line[1200];
	va_list args;
	if (cli_flag(conn->args, "json") || dry_run(conn))
		return;
	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	if (conn->simulated)
		fprintf(stream, "%s[simulated]%s ", cli_colour(stream, CLI_CYAN),
			cli_colour(stream, CLI_PLAIN));
	cli_print_text(stream, line);
	fputc('\n', stream);
	fflush(stream);
}

json_t *json_identity(const struct wf_identity *identity)
{
	return json_pack(
		"{s:b, s:i, s:o, s:o}", "guessed", identity->guessed, "status", identity->status,
		"revision",
		identity->revision == WF_UNSET ? json_null() : json_integer(identity->revision),
		"lut_bytes", identity->lut_echo ? json_integer(identity->lut_echo) : json_null());
}

json_t *json_steps(const struct wf_buffer *steps)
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

enum wf_status print_result_json(struct connection *conn, json_t *object, struct wf_error *err)
{
	const struct wf_session *session = &conn->session;
	if (!cli_flag(conn->args, "json")) {
		json_decref(object);
		return WF_OK;
	}
	json_object_set_new(object, "chip",
			    wf_json_text(session->chip ? session->chip->name : NULL));
	json_object_set_new(object, "adapter",
			    wf_json_text(session->bus ? session->bus->name : NULL));
	json_object_set_new(object, "simulated", json_boolean(conn->simulated));
	if (dry_run(conn))
		json_object_set_new(object, "steps", json_steps(&conn->steps));
	conn->json_printed = true;
	const enum wf_status status = cli_print_json(object, err);
	fflush(stdout);
	return status;
}

enum wf_status print_failure_json(struct connection *conn, json_t *object, enum wf_status status,
				  const struct wf_error *err)
{
	struct wf_error unprinted = { 0 };
	json_object_set_new(object, "error", wf_json_text(err->message));
	(void)print_result_json(conn, object, &unprinted);
	return status;
}

static enum wf_status write_steps(const struct connection *conn, const char *path,
				  struct wf_error *err)
{
	struct wf_buffer text = { 0 };
	if (conn->session.chip)
		wf_buffer_printf(&text, "# chip %s\n", conn->session.chip->name);
	if (conn->simulated)
		wf_buffer_puts(&text, "# The replies are a simulated chip's.\n");
	wf_buffer_puts(&text, wf_buffer_text(&conn->steps));
	text.failed |= conn->steps.failed;
	const enum wf_status status = wf_file_write_buffer(path, &text, err);
	wf_buffer_free(&text);
	return status;
}

/* Better learnt now than after a burn. */
enum wf_status check_writable(const char *path, struct wf_error *err)
{
	struct wf_output output;
	WF_TRY(wf_output_open(path, &output, err));
	(void)wf_output_close(&output, WF_REFUSED, err);
	*err = (struct wf_error){ 0 };
	return WF_OK;
}

static enum wf_status open_bus(struct connection *conn, bool may_go_without, struct wf_error *err)
{
	const char *spec = cli_nth_value(conn->args, "programmer", 0);
	if (cli_nth_value(conn->args, "programmer", 1))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "only 'wfprog station' takes more than one -p");
	const enum wf_status status = wf_bus_open(spec, &conn->session.bus, err);
	if (status != WF_NO_ANSWER || spec || !may_go_without || !conn->session.chip) {
		conn->simulated = status == WF_OK && conn->session.bus->simulated;
		return status;
	}
	cli_say(WF_NOTE, "no adapter can be opened, so these are the steps for a blank %s",
		conn->session.chip->name);
	*err = (struct wf_error){ 0 };
	return WF_OK;
}

enum wf_status connection_expect_chip(struct connection *conn, const struct wf_chip *chip,
				      struct wf_error *err)
{
	struct wf_named_hints named;
	WF_TRY(cli_read_hints(conn->args, &named, err));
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
	conn->session.chip = chip;
	return WF_OK;
}

enum wf_status connection_require_reads(const struct connection *conn, const char *what,
					const char *instead, struct wf_error *err)
{
	const enum wf_status status = wf_require_reads(&conn->session, what, err);

	if (status != WF_OK)
		wf_error_append(err, "; give %s", instead);
	return status;
}

/* With no reply to go by, a sibling would play the guessed chip's codes as other voltages. */
static enum wf_status check_named(const struct connection *conn, struct wf_error *err)
{
	const struct wf_session *session = &conn->session;

	if (!conn->chip_assumed || wf_bus_named_chip(session->bus))
		return wf_bus_require_chip(session->bus, session->chip, err);
	return connection_require_reads(conn,
					"checking a chip that is only taken from the table's size",
					"--chip or --panel", err);
}

enum wf_status connection_identify(struct connection *conn, struct wf_error *err)
{
	struct wf_session *session = &conn->session;
	const struct wf_chip *input = conn->input_chip;

	if (!session->chip)
		session->chip = wf_bus_named_chip(session->bus);
	if (!session->chip && input && (input->write_only || session->bus->write_only))
		session->chip = input;
	if (session->chip && !wf_session_reads(session))
		WF_TRY(check_named(conn, err));
	WF_TRY(wf_identify(session, &conn->identity, err));
	return wf_bus_require_chip(session->bus, session->chip, err);
}

static enum wf_status start(struct connection *conn, enum connection_purpose purpose,
			    struct wf_error *err)
{
	const bool asks_only = purpose == FOR_READING || purpose == FOR_PROBING;
	const char *trace = cli_value(conn->args, "trace");
	WF_TRY(connection_expect_chip(conn, conn->session.chip, err));
	if (trace || dry_run(conn))
		conn->session.trace = &conn->steps;
	if (trace)
		WF_TRY(check_writable(trace, err));
	conn->session.cancel = operator_catch_signals();
	conn->session.hooks = operator_hooks(conn);

	WF_TRY(open_bus(conn, dry_run(conn) && !asks_only, err));
	if (purpose != FOR_BURNING &&
	    (cli_value(conn->args, "chip") || cli_value(conn->args, "panel") ||
	     (conn->session.bus && wf_bus_named_chip(conn->session.bus))))
		conn->session.lenient = true;
	conn->session.only_drives = purpose == FOR_DRIVING || purpose == FOR_REPLAYING;
	if (!conn->session.only_drives)
		WF_TRY(wf_require_reads(&conn->session,
					purpose == FOR_BURNING
						? "a burn, which is always read back,"
						: "this command",
					err));
	conn->session.spare_ram =
		purpose == FOR_REPLAYING || (purpose == FOR_DRIVING && conn->session.chip);
	if (begin_asking(conn) && purpose != FOR_PROBING)
		WF_TRY(connection_identify(conn, err));
	if (!asks_only)
		end_asking(conn);
	return WF_OK;
}

static void print_complaints(const struct wf_session *session)
{
	const struct wf_sim *sim = wf_sim_behind(session->bus);
	const struct wf_findings *complaints = sim ? &wf_sim_record(sim)->complaints : NULL;
	unsigned meant = session->ram_overshoots;

	for (size_t i = 0; complaints && i < complaints->count; i++) {
		const struct wf_finding *complaint = &complaints->items[i];

		if (meant &&
		    strcmp(complaint->check, wf_traffic_checks[WF_TRAFFIC_RAM_RANGE].name) == 0)
			meant--;
		else
			cli_say(complaint->severity == WF_NOTE ? WF_NOTE : WF_WARNING,
				"the simulated chip, at step %d: %s [%s]", complaint->line,
				complaint->message, complaint->check);
	}
}

/*
 * The status once something has been tidied up. A verified burn stays a success, since any other
 * exit code would say that it was not; an earlier failure stays too.
 */
static enum wf_status after(const struct connection *conn, enum wf_status status,
			    enum wf_status tidied, const struct wf_error *problem,
			    struct wf_error *err)
{
	if (tidied == WF_OK)
		return status;
	if (status == WF_OK && !conn->session.burn_sent) {
		*err = *problem;
		return tidied;
	}
	if (!strstr(err->message, problem->message))
		cli_print_error(problem);
	return status;
}

static enum wf_status close_bus(struct connection *conn, enum wf_status status,
				struct wf_error *err)
{
	struct wf_bus *bus = conn->session.bus;
	struct wf_error problem = { 0 };
	begin_asking(conn);
	if (status != WF_OK || !conn->keep_powered)
		status = after(conn, status, wf_session_release(&conn->session, &problem), &problem,
			       err);
	if (status != WF_OK && !conn->json_printed)
		print_failure_json(conn, json_object(), status, err);
	if (!bus)
		return status;
	print_complaints(&conn->session);
	return after(conn, status, bus->ops->close(bus, &problem), &problem, err);
}

static enum wf_status finish(struct connection *conn, enum wf_status status, struct wf_error *err)
{
	const char *trace = cli_value(conn->args, "trace");
	struct wf_error problem = { 0 };
	if (conn->session.bus || status == WF_OK)
		status = close_bus(conn, status, err);
	else
		print_failure_json(conn, json_object(), status, err);
	if (trace && conn->steps.size > 0)
		status = after(conn, status, write_steps(conn, trace, &problem), &problem, err);
	if (status == WF_OK && dry_run(conn) && !cli_flag(conn->args, "json"))
		status = write_steps(conn, "-", err);
	if (status != WF_OK && conn->simulated && err->message[0])
		wf_error_append(err, " [simulated]");
	wf_buffer_free(&conn->steps);
	wf_frame_free(&conn->frame);
	return status;
}

static enum wf_status run(struct connection conn, enum connection_purpose purpose,
			  connection_action *action, void *context, struct wf_error *err)
{
	enum wf_status status = start(&conn, purpose, err);
	if (status == WF_OK)
		status = action(&conn, context, err);
	return finish(&conn, status, err);
}

enum wf_status connection_run(const struct cli_args *args, enum connection_purpose purpose,
			      const struct wf_chip *chip, connection_action *action, void *context,
			      struct wf_error *err)
{
	return run((struct connection){ args, .session.chip = chip }, purpose, action, context,
		   err);
}

enum wf_status connection_run_playing(const struct cli_args *args, const struct wf_set *set,
				      connection_action *action, void *context,
				      struct wf_error *err)
{
	const struct wf_session session = { .chip = set ? set->chip : NULL,
					    .lenient = set && set->panel.name[0] };

	return run((struct connection){ args, .session = session,
					.chip_assumed = set && set->chip_assumed },
		   FOR_DRIVING, action, context, err);
}

enum wf_status connection_run_watching(const struct cli_args *args, const struct wf_set *first,
				       connection_action *action, void *context,
				       struct wf_error *err)
{
	if (first && first->panel.name[0])
		return connection_run_playing(args, first, action, context, err);
	return run((struct connection){ args, .input_chip = first ? first->chip : NULL,
					.chip_assumed = first && first->chip_assumed },
		   FOR_DRIVING, action, context, err);
}
