#include "formats/plot/gnuplot.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <strings.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "formats/clock.h"
#include "formats/file.h"

extern char **environ;

enum {
	DEADLINE_S = 120,
	PIXELS_PER_INCH = 100,
	STREAMS = 3, /* gnuplot's standard input, output and error */
};

enum wf_status wf_plot_format_of(const char *path, enum wf_plot_format *format,
				 struct wf_error *err)
{
	static const char *const extensions[] = { "txt", "png", "svg", "pdf" };

	*format = WF_PLOT_TEXT;
	if (!path || strcmp(path, "-") == 0)
		return WF_OK;
	for (size_t i = 0; i < WF_COUNT(extensions); i++) {
		if (strcasecmp(wf_file_extension(path), extensions[i]) == 0) {
			*format = (enum wf_plot_format)i;
			return WF_OK;
		}
	}
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "a plot's name must end in .png, .svg, .pdf or .txt, and '%.200s' does not",
		       path);
}

void wf_gnuplot_begin(struct wf_buffer *script, enum wf_plot_format format, int width, int height)
{
	/* Without noenhanced, the _ and ^ in a name would be typeset. */
	wf_buffer_puts(script, "set encoding utf8\nset terminal ");
	if (format == WF_PLOT_TEXT)
		wf_buffer_printf(script, "dumb noenhanced nofeed size %d,%d\n", width, height);
	else if (format == WF_PLOT_PNG)
		wf_buffer_printf(script, "pngcairo noenhanced font 'sans,10' size %d,%d\n", width,
				 height);
	else if (format == WF_PLOT_SVG)
		wf_buffer_printf(script,
				 "svg noenhanced font 'sans,13' background 'white' size %d,%d\n",
				 width, height);
	else
		wf_buffer_printf(script, "pdfcairo noenhanced font 'sans,13' size %d./%d,%d./%d\n",
				 width, PIXELS_PER_INCH, height, PIXELS_PER_INCH);
}

/*
 * gnuplot runs what lies between backticks and expands @name before it parses a line, even in some
 * quotes. An octal escape is only decoded afterwards, so all but plain characters become one.
 */
void wf_gnuplot_quote(struct wf_buffer *script, const char *text)
{
	wf_buffer_putc(script, '"');
	for (; *text; text++) {
		const unsigned char byte = (unsigned char)*text;

		if (byte < ' ' || byte == 0x7F)
			wf_buffer_putc(script, ' ');
		else if (strchr("\"'`@\\#;", byte))
			wf_buffer_printf(script, "\\%03o", byte);
		else
			wf_buffer_putc(script, *text);
	}
	wf_buffer_putc(script, '"');
}

static void close_streams(struct pollfd *streams)
{
	for (size_t i = 0; i < STREAMS; i++)
		if (streams[i].fd >= 0)
			close(streams[i].fd);
}

/* Sockets, not pipes: writing to one that has closed need not raise SIGPIPE. Returns an errno. */
static int start(struct pollfd *ours, pid_t *child)
{
	/* -d skips the user's start-up file, which could change the picture. */
	char *const argv[] = { "gnuplot", "-d", NULL };
	struct pollfd theirs[STREAMS] = { { .fd = -1 }, { .fd = -1 }, { .fd = -1 } };
	posix_spawn_file_actions_t actions;
	int failure = posix_spawn_file_actions_init(&actions);

	if (failure)
		return failure;
	for (int i = 0; i < STREAMS && !failure; i++) {
		int ends[2];

		if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
			failure = errno;
			break;
		}
		ours[i] = (struct pollfd){ ends[0], i == STDIN_FILENO ? POLLOUT : POLLIN, 0 };
		theirs[i].fd = ends[1];
		failure = posix_spawn_file_actions_adddup2(&actions, ends[1], i);
	}
	if (!failure)
		failure = posix_spawnp(child, argv[0], &actions, NULL, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	close_streams(theirs);
	return failure;
}

static void finish(struct pollfd *stream)
{
	close(stream->fd);
	stream->fd = -1;
}

static void feed(struct pollfd *stream, const struct wf_buffer *script, size_t *sent)
{
	const ssize_t put = send(stream->fd, wf_buffer_text(script) + *sent, script->size - *sent,
				 MSG_NOSIGNAL | MSG_DONTWAIT);

	if (put > 0)
		*sent += (size_t)put;
	if (*sent == script->size || (put < 0 && errno != EAGAIN && errno != EINTR))
		finish(stream);
}

static void drain(struct pollfd *stream, struct wf_buffer *into)
{
	char chunk[1 << 14];
	const ssize_t got = read(stream->fd, chunk, sizeof(chunk));

	if (got > 0)
		wf_buffer_append(into, chunk, (size_t)got);
	else if (got == 0 || errno != EINTR)
		finish(stream);
}

/* False if the deadline passes first. */
static bool exchange(struct pollfd *streams, const struct wf_buffer *script,
		     struct wf_buffer *picture, struct wf_buffer *complaints)
{
	const double deadline = wf_seconds_now() + DEADLINE_S;
	size_t sent = 0;

	while (streams[STDOUT_FILENO].fd >= 0 || streams[STDERR_FILENO].fd >= 0) {
		if (wf_seconds_now() > deadline)
			return false;
		if (poll(streams, STREAMS, 1000) <= 0)
			continue;
		if (streams[STDIN_FILENO].revents)
			feed(&streams[STDIN_FILENO], script, &sent);
		if (streams[STDOUT_FILENO].revents)
			drain(&streams[STDOUT_FILENO], picture);
		if (streams[STDERR_FILENO].revents)
			drain(&streams[STDERR_FILENO], complaints);
	}
	return true;
}

enum wf_status wf_gnuplot_run(const struct wf_buffer *script, struct wf_buffer *picture,
			      struct wf_error *err)
{
	struct pollfd streams[STREAMS] = { { .fd = -1 }, { .fd = -1 }, { .fd = -1 } };
	struct wf_buffer complaints = { 0 };
	enum wf_status status = WF_OK;
	int exit_status = 0;
	pid_t child = 0;

	WF_TRY(wf_buffer_status(script, err));
	const int failure = start(streams, &child);
	const bool in_time = !failure && exchange(streams, script, picture, &complaints);
	close_streams(streams);
	if (failure)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"cannot run gnuplot, which draws the plots: %s; install it (on Debian "
			"and Ubuntu: apt install gnuplot-nox)",
			strerror(failure));
	if (!in_time)
		kill(child, SIGKILL);
	while (waitpid(child, &exit_status, 0) < 0 && errno == EINTR)
		continue;
	if (!in_time)
		status =
			wf_fail(err, WF_BAD_INPUT, 0, "gnuplot did not finish in %d s", DEADLINE_S);
	else if (exit_status != 0 || picture->size == 0)
		status = wf_fail(err, WF_BAD_INPUT, 0, "gnuplot failed: %.600s",
				 wf_buffer_text(&complaints));
	wf_buffer_free(&complaints);
	return status == WF_OK ? wf_buffer_status(picture, err) : status;
}
