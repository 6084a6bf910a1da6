/* The part of a link that faces the person at the terminal: signals, progress and consent. */
#include <signal.h>
#include <strings.h>
#include <unistd.h>

#include "tools/wfprog/connection.h"

enum {
	PROGRESS_AFTER_MS = 500,
	PROGRESS_EVERY_MS = 100,
};

const struct cli_option operator_policy_options[] = {
	{ "accept-unproven", 0, NULL, "burn by a flow that is inferred and not proven" },
	{ "sequence", 0, "FILE", "burn by the vendor's own steps: a trace with placeholders" },
	{ 0 },
};

static atomic_int stop_requests;

/* A closing terminal or timeout(1) sends its signal twice, so only keys may cut a burn short. */
static void count_request(int number)
{
	int none = 0;
	if (number == SIGINT || number == SIGQUIT)
		atomic_fetch_add(&stop_requests, 1);
	else
		atomic_compare_exchange_strong(&stop_requests, &none, 1);
}

const atomic_int *operator_catch_signals(void)
{
	static const int stopping[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
	/* These would end or freeze the process, perhaps with VPP on. */
	static const int ignored[] = { SIGPIPE, SIGTSTP, SIGTTOU, SIGXFSZ };
	const struct sigaction action = { .sa_handler = count_request };
	for (size_t i = 0; i < WF_COUNT(stopping); i++)
		sigaction(stopping[i], &action, NULL);
	for (size_t i = 0; i < WF_COUNT(ignored); i++)
		signal(ignored[i], SIG_IGN);
	return &stop_requests;
}

/* Unbuffered, so that what follows the line is left for others. False at its end or on a signal. */
static bool read_line(char *line, size_t size)
{
	size_t length = 0;
	char c = 0;
	while (!atomic_load(&stop_requests) && read(STDIN_FILENO, &c, 1) == 1 && c != '\n')
		if (length + 1 < size)
			line[length++] = c;
	line[length] = '\0';
	if (c != '\n')
		fputc('\n', stderr);
	return c == '\n';
}

enum wf_status operator_consent(const struct cli_args *args, const char *question,
				struct wf_error *err)
{
	char answer[16];
	if (cli_flag(args, "yes"))
		return WF_OK;
	cli_print_text(stderr, question);
	fputc('\n', stderr);
	if (!isatty(STDIN_FILENO))
		return wf_fail(
			err, WF_REFUSED, 0,
			"a burn needs consent: run this on a terminal, or give --yes; nothing "
			"was burnt");
	fputs("This cannot be undone. Type 'burn' to go on: ", stderr);
	if (!read_line(answer, sizeof(answer)) || strcasecmp(answer, "burn") != 0)
		return wf_fail(err, WF_REFUSED, 0, "declined; nothing was burnt");
	return WF_OK;
}

enum wf_status operator_read_policy(const struct cli_args *args, struct wf_trace *sequence,
				    struct wf_policy *policy, struct wf_error *err)
{
	const char *path = cli_value(args, "sequence");
	*policy = (struct wf_policy){
		.accept_unproven = cli_flag(args, "accept-unproven"),
		.sequence = path ? sequence : NULL,
	};
	return path ? wf_trace_read(path, sequence, err) : WF_OK;
}

void operator_warn_unswitched(const struct wf_bus *bus, const struct wf_chip *chip)
{
	if (!bus->switches_vpp)
		cli_say(WF_WARNING,
			"%s has no VPP switch (vpp= in -p), so wfprog can neither apply nor remove "
			"VPP: the burn needs %g V on that pin by other means, and it is yours to "
			"remove",
			bus->name, chip->vpp_mv / 1000.0);
}

/* Under --yes nobody may be there, and VPP is taken to be on throughout. */
static enum wf_status prompt_for_vpp(void *context, bool on, struct wf_error *err)
{
	const struct connection *conn = context;
	char answer[4];
	if (cli_flag(conn->args, "yes"))
		return WF_OK;
	if (on)
		fprintf(stderr, "Apply %g V to VPP, then press Enter: ",
			conn->session.chip->vpp_mv / 1000.0);
	else
		fputs("Remove VPP, then press Enter: ", stderr);
	if (!read_line(answer, sizeof(answer)) && on)
		return wf_fail(err, WF_REFUSED, 0, "declined");
	return WF_OK;
}

static void show_progress(void *context, const char *what, double elapsed_ms, bool done)
{
	struct connection *conn = context;
	if (done && conn->progress_ms > 0)
		fputs("\r\033[K", stderr);
	if (done) {
		conn->progress_ms = 0;
	} else if (elapsed_ms >= PROGRESS_AFTER_MS &&
		   elapsed_ms >= conn->progress_ms + PROGRESS_EVERY_MS) {
		fprintf(stderr, "\r%s: %.1f s", what, elapsed_ms / 1000);
		conn->progress_ms = elapsed_ms;
	}
}

static void show_warning(void *context, const struct wf_error *problem)
{
	(void)context;
	cli_say(WF_WARNING, "%s", problem->message);
}

struct wf_hooks operator_hooks(struct connection *conn)
{
	return (struct wf_hooks){
		.progress = isatty(STDERR_FILENO) ? show_progress : NULL,
		.vpp_by_hand = prompt_for_vpp,
		.warn = show_warning,
		.context = conn,
	};
}
