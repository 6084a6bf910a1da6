/* A stranger will read the report, so it has no host name, user name, path or adapter's serial. */
#include "tools/wfprog/qualify_report.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#include "formats/file.h"

enum {
	REPORT_FORMAT = 1
};

/* Whoever built the kernel may have put a name after its numbers. */
static json_t *json_versions(void)
{
	struct utsname system = { 0 };

	uname(&system);
	system.release[strspn(system.release, "0123456789.")] = '\0';
	return json_pack("{s:s, s:s, s:o}", "wfprog", WF_VERSION, "kernel", system.release,
			 "machine", wf_json_text(system.machine));
}

/* A bus's messages begin with its name, which holds a serial or the path of a state file. */
static json_t *json_failure(const struct connection *conn, const struct wf_error *failure)
{
	const char *name = conn->session.bus->name;
	struct wf_buffer text = { 0 };
	const char *rest = failure->message;

	for (const char *found; (found = strstr(rest, name)) != NULL; rest = found + strlen(name))
		wf_buffer_printf(&text, "%.*sthe adapter", (int)(found - rest), rest);
	wf_buffer_puts(&text, rest);

	json_t *message = wf_json_text(wf_buffer_text(&text));

	wf_buffer_free(&text);
	return message;
}

static json_t *json_report(const struct connection *conn, json_t *result,
			   const struct wf_error *failure)
{
	const struct wf_chip *chip = conn->session.chip;
	json_t *report =
		json_pack("{s:i, s:o, s:b, s:o, s:o, s:o, s:o, s:o}", "format", REPORT_FORMAT,
			  "versions", json_versions(), "simulated", conn->simulated, "chip",
			  wf_json_text(chip ? chip->name : NULL), "panel",
			  wf_json_text(cli_value(conn->args, "panel")), "identity",
			  conn->identity.chip ? json_identity(&conn->identity) : json_null(),
			  "wiring", wf_json_text(conn->session.bus->wiring), "error",
			  failure ? json_failure(conn, failure) : json_null());

	json_object_update(report, result);
	json_object_set_new(report, "trace", json_steps(&conn->steps));
	return report;
}

static void find_free_name(const struct wf_chip *chip, char *name, size_t size)
{
	const char *stem = chip ? chip->name : "unknown";
	struct stat taken;

	snprintf(name, size, "qualify-%s.json", stem);
	for (unsigned number = 2; lstat(name, &taken) == 0; number++)
		snprintf(name, size, "qualify-%s-%u.json", stem, number);
}

static enum wf_status write_json(const char *path, json_t *report, struct wf_error *err)
{
	char *text = report ? json_dumps(report, JSON_INDENT(2)) : NULL;

	json_decref(report);
	if (!text)
		return wf_no_memory(err);

	const size_t length = strlen(text);

	text[length] = '\n';

	const enum wf_status status = wf_file_write(path, text, length + 1, err);

	free(text);
	return status;
}

enum wf_status qualify_report_write(const struct connection *conn, json_t *result,
				    const struct wf_error *failure, struct wf_error *err)
{
	const char *path = cli_value(conn->args, "output");
	char free_name[64];

	if (!path) {
		find_free_name(conn->session.chip, free_name, sizeof(free_name));
		path = free_name;
	}
	WF_TRY(wf_buffer_status(&conn->steps, err));
	WF_TRY(write_json(path, json_report(conn, result, failure), err));
	json_object_set_new(result, "report", wf_json_text(path));
	if (strcmp(path, "-") != 0)
		print_result(conn, "the report is in %s%s", path,
			     conn->simulated ? "" : "; please send it to the project");
	return WF_OK;
}
