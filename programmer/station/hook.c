/* For pipe2(): another fixture's thread may start a program at any moment. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "programmer/station/hook.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
	POLL_MS = 10,
	SAID_MAX = 300
};

struct child {
	pid_t id;
	int input[2], output[2];
	char said[SAID_MAX + 1]; /* on standard output and error together */
	size_t said_size;
};

/* A record is far smaller than a pipe, so it can wait there for the program. Returns an errno. */
static int make_pipes(struct child *child, const struct wf_record *record)
{
	if (pipe2(child->input, O_CLOEXEC) != 0 || pipe2(child->output, O_CLOEXEC) != 0 ||
	    fcntl(child->input[1], F_SETFL, O_NONBLOCK) != 0)
		return errno;

	json_t *object = wf_record_json(record);
	char *text = json_dumps(object, JSON_COMPACT | JSON_REAL_PRECISION(12));
	const bool sent = text &&
			  write(child->input[1], text, strlen(text)) == (ssize_t)strlen(text) &&
			  write(child->input[1], "\n", 1) == 1;
	free(text);
	json_decref(object);
	return sent ? 0 : ENOMEM;
}

/* In a process group of its own, and without the signals that the station ignores. */
static int spawn(struct child *child, const char *path, const struct wf_job_hook *hook)
{
	char *argv[WF_HOOK_ARGS_MAX + 2] = { (char *)path };
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	sigset_t all;

	for (size_t i = 0; i < hook->arg_count; i++)
		argv[i + 1] = (char *)hook->args[i];
	sigfillset(&all);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigdefault(&attributes, &all);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
	posix_spawn_file_actions_init(&actions);

	int failure = posix_spawn_file_actions_adddup2(&actions, child->input[0], STDIN_FILENO);
	for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO && !failure; fd++)
		failure = posix_spawn_file_actions_adddup2(&actions, child->output[1], fd);
	if (!failure)
		failure = posix_spawn(&child->id, path, &actions, &attributes, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	posix_spawnattr_destroy(&attributes);
	return failure;
}

static void close_end(int *fd)
{
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

/* Keeps the start, on one line. */
static void listen_to(struct child *child, int wait_ms)
{
	struct pollfd wait = { child->output[0], POLLIN, 0 };
	char chunk[4096];

	if (poll(&wait, 1, wait_ms) <= 0)
		return;

	const ssize_t got = read(wait.fd, chunk, sizeof(chunk));
	if (got == 0)
		close_end(&child->output[0]);
	for (ssize_t i = 0; i < got && child->said_size < SAID_MAX; i++)
		child->said[child->said_size++] =
			(char)((unsigned char)chunk[i] < ' ' ? ' ' : chunk[i]);
}

static enum wf_status await_exit(struct child *child, double seconds, struct wf_error *err)
{
	const double deadline = wf_seconds_now() + seconds;
	int ending = -1;

	while (waitpid(child->id, &ending, WNOHANG) == 0) {
		if (wf_seconds_now() > deadline) {
			kill(-child->id, SIGKILL);
			while (waitpid(child->id, &ending, 0) < 0 && errno == EINTR)
				continue;
			return wf_fail(err, WF_REFUSED, 0, "did not finish in %g s", seconds);
		}
		listen_to(child, POLL_MS);
	}
	listen_to(child, 0);
	if (!WIFEXITED(ending))
		return wf_fail(err, WF_REFUSED, 0, "was ended by signal %d", WTERMSIG(ending));
	return ending ? wf_fail(err, WF_REFUSED, 0, "exited with %d", WEXITSTATUS(ending)) : WF_OK;
}

enum wf_status wf_hook_run(const struct wf_recipe *recipe, enum wf_hook_time time,
			   const struct wf_record *record, struct wf_error *err)
{
	const struct wf_job_hook *hook = &recipe->job.hooks[time];
	struct child child = { .input = { -1, -1 }, .output = { -1, -1 } };

	if (!hook->program[0])
		return WF_OK;

	int failure = make_pipes(&child, record);
	if (!failure)
		failure = spawn(&child, recipe->hook_paths[time].data, hook);
	close_end(&child.input[0]);
	close_end(&child.input[1]);
	close_end(&child.output[1]);

	const enum wf_status status =
		failure ? wf_fail(err, WF_REFUSED, 0, "cannot be run: %s", strerror(failure))
			: await_exit(&child, hook->seconds, err);
	close_end(&child.output[0]);
	if (status == WF_OK)
		return WF_OK;
	while (child.said_size && child.said[child.said_size - 1] == ' ')
		child.said[--child.said_size] = '\0';
	wf_error_prefix(err, "%s ", hook->program);
	wf_error_append(err, "%s%s", child.said_size ? ": " : "", child.said);
	return status;
}
