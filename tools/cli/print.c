#include "tools/cli/print.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "formats/file.h"

const struct cli_option cli_json_option[] = {
	{ "json", 0, NULL, "print JSON, for scripts" },
	{ 0 },
};

const struct cli_option cli_output_option[] = {
	{ "output", 'o', "FILE", "write to FILE, not to standard output" },
	{ 0 },
};

static bool json_begun;

const char *cli_colour(FILE *stream, enum cli_colour colour)
{
	static const char *const sequences[] = {
		[CLI_PLAIN] = "\033[0m",    [CLI_BOLD] = "\033[1m",	 [CLI_RED] = "\033[1;31m",
		[CLI_GREEN] = "\033[1;32m", [CLI_YELLOW] = "\033[1;33m", [CLI_CYAN] = "\033[1;36m",
	};
	const char *no_colour = getenv("NO_COLOR");
	const char *terminal = getenv("TERM");
	const int cause = errno;
	const bool wanted = !(no_colour && *no_colour) && terminal &&
			    strcmp(terminal, "dumb") != 0 && isatty(fileno(stream));

	errno = cause;
	return wanted ? sequences[colour] : "";
}

static void print_visibly(FILE *stream, const char *text, bool keep_lines)
{
	while (*text) {
		size_t plain = 0;

		while (((unsigned char)text[plain] >= ' ' && text[plain] != 0x7F) ||
		       (keep_lines && text[plain] == '\n'))
			plain++;
		fwrite(text, 1, plain, stream);
		text += plain;
		if (*text)
			fprintf(stream, "\\x%02x", (unsigned)*text++);
	}
}

void cli_print_text(FILE *stream, const char *text)
{
	print_visibly(stream, text, false);
}

void cli_print_lines(FILE *stream, const char *text)
{
	print_visibly(stream, text, true);
}

static void print_heading(FILE *stream, const char *file, int line, enum wf_severity severity)
{
	static const enum cli_colour colours[WF_SEVERITY_COUNT] = { CLI_PLAIN, CLI_CYAN, CLI_YELLOW,
								    CLI_RED };
	const char *colour = cli_colour(stream, colours[severity]);

	cli_print_text(stream, !file || !*file	   ? cli_tool.name
			       : strcmp(file, "-") ? file
						   : "<stdin>");
	if (line > 0)
		fprintf(stream, ":%d", line);
	fprintf(stream, ": %s%s:%s ", colour, wf_severity_names[severity],
		*colour ? cli_colour(stream, CLI_PLAIN) : "");
}

void cli_say(enum wf_severity severity, const char *format, ...)
{
	char message[2048];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	print_heading(stderr, NULL, 0, severity);
	print_visibly(stderr, message, true);
	fputc('\n', stderr);
}

void cli_print_error(const struct wf_error *err)
{
	print_heading(stderr, err->file, err->line, WF_ERROR);
	print_visibly(stderr, err->message, true);
	fputc('\n', stderr);
}

void cli_print_finding(FILE *stream, const char *file, const struct wf_finding *finding)
{
	print_heading(stream, file, finding->line, finding->severity);
	cli_print_text(stream, finding->message);
	fprintf(stream, " [%s]\n", finding->check);
}

void cli_print_findings(FILE *stream, const char *file, const struct wf_findings *findings,
			enum wf_severity at_least)
{
	for (size_t i = 0; i < findings->count; i++)
		if (findings->items[i].severity >= at_least)
			cli_print_finding(stream, file, &findings->items[i]);
}

void cli_begin_json(void)
{
	json_begun = true;
}

enum wf_status cli_print_json(json_t *value, struct wf_error *err)
{
	char *text = value ? json_dumps(value, JSON_REAL_PRECISION(12)) : NULL;

	json_decref(value);
	if (!text)
		return wf_no_memory(err);
	cli_begin_json();
	puts(text);
	free(text);
	return WF_OK;
}

json_t *cli_json_error(const struct wf_error *err)
{
	char text[sizeof(*err) + 16];

	if (err->file[0] && err->line > 0)
		snprintf(text, sizeof(text), "%s:%d: %s", err->file, err->line, err->message);
	else
		snprintf(text, sizeof(text), "%s%s%s", err->file, err->file[0] ? ": " : "",
			 err->message);
	return wf_json_text(text);
}

void cli_print_json_error(const struct wf_error *err)
{
	if (!json_begun)
		(void)cli_print_json(json_pack("{s:o}", "error", cli_json_error(err)),
				     &(struct wf_error){ 0 });
}

enum wf_status cli_write_output(const struct cli_args *args, const struct wf_buffer *contents,
				struct wf_error *err)
{
	const char *path = cli_value(args, "output");

	return wf_file_write_buffer(path ? path : "-", contents, err);
}

/* gnuplot pads every line with spaces, and does not end the last. */
static void trim_lines(struct wf_buffer *text)
{
	size_t kept = 0;

	wf_buffer_putc(text, '\n');
	for (size_t i = 0; i < text->size; i++) {
		while (text->data[i] == '\n' && kept > 0 && text->data[kept - 1] == ' ')
			kept--;
		text->data[kept++] = text->data[i];
	}
	text->size = kept;
}

enum wf_status cli_write_plot(const char *path, const struct wf_buffer *script,
			      struct wf_error *err)
{
	struct wf_buffer picture = { 0 };
	enum wf_plot_format format;

	WF_TRY(wf_plot_format_of(path, &format, err));

	enum wf_status status = wf_gnuplot_run(script, &picture, err);
	if (status == WF_OK && format == WF_PLOT_TEXT)
		trim_lines(&picture);
	if (status == WF_OK)
		status = wf_file_write_buffer(path ? path : "-", &picture, err);
	wf_buffer_free(&picture);
	return status;
}

int cli_terminal_columns(void)
{
	struct winsize size;

	return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
}
