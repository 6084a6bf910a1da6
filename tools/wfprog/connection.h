/* A command's link to its panel: -p, --trace, --dry-run, signals, progress and consent. */
#ifndef WF_TOOLS_WFPROG_CONNECTION_H
#define WF_TOOLS_WFPROG_CONNECTION_H

#include "libwf/model/set.h"
#include "programmer/flow/burn/plan.h"
#include "programmer/flow/frame.h"
#include "programmer/flow/identify.h"
#include "tools/cli/print.h"

/*
 * These are the tool's own options, which every command has: "programmer" (-p, which may repeat:
 * see cli_nth_value), "trace", "dry-run", "json" and "yes".
 */

/* --chip and --panel, for a command that reads no waveforms */
extern const struct cli_option connection_chip_options[];
/* --accept-unproven, --sequence */
extern const struct cli_option operator_policy_options[];

/* Do not copy it. */
struct connection {
	const struct cli_args *args;
	struct wf_session session;
	struct wf_identity identity;
	struct wf_buffer steps;
	struct wf_frame frame;		  /* that an action shows; freed at the end */
	const struct wf_chip *input_chip; /* of a watched file, for when no chip can answer */
	bool chip_assumed;		  /* the input's chip is only what its size suggests */
	bool simulated;
	double progress_ms; /* the figure now on the terminal, or 0 */
	bool json_printed;
	bool keep_powered; /* leave the panel's supply on at the end */
};

typedef enum wf_status connection_action(struct connection *conn, void *context,
					 struct wf_error *err);

enum connection_purpose {
	FOR_DRIVING,
	FOR_REPLAYING, /* the same, and identification leaves the RAM to the trace */
	FOR_BURNING,   /* no step may fail, whatever the user vouches for */
	FOR_READING,   /* it only asks, so --dry-run sends the steps as well as printing them */
	FOR_PROBING,   /* the same, and the action calls connection_identify() itself */
};

/*
 * Opens the one -p, identifies the panel as `chip` (NULL: as --chip, or whatever answers), runs the
 * action, and closes down whatever happened. Under --dry-run the action's steps are printed and not
 * sent, and with no -p and no adapter it runs with no bus.
 */
enum wf_status connection_run(const struct cli_args *args, enum connection_purpose purpose,
			      const struct wf_chip *chip, connection_action *action, void *context,
			      struct wf_error *err);

/* The same for driving the chip of a set, which may be NULL, and may name the panel. */
enum wf_status connection_run_playing(const struct cli_args *args, const struct wf_set *set,
				      connection_action *action, void *context,
				      struct wf_error *err);

/* The same for a file that may change. Unless it names a panel, the chip is whichever answers. */
enum wf_status connection_run_watching(const struct cli_args *args, const struct wf_set *first,
				       connection_action *action, void *context,
				       struct wf_error *err);

/* WF_REFUSED where nothing can be read, with the option that would do `instead`. */
enum wf_status connection_require_reads(const struct connection *conn, const char *what,
					const char *instead, struct wf_error *err);

enum wf_status connection_identify(struct connection *conn, struct wf_error *err);

/* Expects `chip` (or NULL) from now on. WF_REFUSED if --chip or --panel names another. */
enum wf_status connection_expect_chip(struct connection *conn, const struct wf_chip *chip,
				      struct wf_error *err);
/* Within connection_run(): lets questions through to the chip even under --dry-run. False with no
 * bus. */
bool begin_asking(struct connection *conn);
void end_asking(struct connection *conn);
/* The panel that --panel names, or one of which only the chip is known. */
enum wf_status connection_panel(const struct connection *conn, struct wf_panel *panel,
				struct wf_error *err);

/* Tells a simulated chip which glass it drives, unless -p has. */
void connection_offer_panel(const struct connection *conn, const struct wf_panel *panel);

/* WF_BAD_INPUT unless the file could be written. It is left as it is. */
enum wf_status check_writable(const char *path, struct wf_error *err);
/* A trace's lines, less its comments. */
json_t *json_steps(const struct wf_buffer *steps);
/* "guessed", "status", "revision" and "lut_bytes". */
json_t *json_identity(const struct wf_identity *identity);

/* Prints one line of a result, marked if simulated; nothing under --json or --dry-run. */
void print_result(const struct connection *conn, const char *format, ...) WF_PRINTF(2, 3);
/* Under --json prints the object with "chip", "adapter" and "simulated" added. Releases it. */
enum wf_status print_result_json(struct connection *conn, json_t *object, struct wf_error *err);

/* The same for an action's failure, which is added as "error". Returns `status`. */
enum wf_status print_failure_json(struct connection *conn, json_t *object, enum wf_status status,
				  const struct wf_error *err);

/*
 * From now on SIGINT and SIGQUIT add to the count, SIGTERM and SIGHUP raise it to 1, and all four
 * interrupt system calls.
 */
const atomic_int *operator_catch_signals(void);
/*
 * WF_OK under --yes, or once "burn" is typed on a terminal; else WF_REFUSED. The question is a
 * sentence that says what will be burnt.
 */
enum wf_status operator_consent(const struct cli_args *args, const char *question,
				struct wf_error *err);
/* Reads those options. `simulated` is left false. The caller frees `sequence`, empty at first. */
enum wf_status operator_read_policy(const struct cli_args *args, struct wf_trace *sequence,
				    struct wf_policy *policy, struct wf_error *err);
/* Warns that VPP is the user's to apply and remove, if the fixture has no switch for it. */
void operator_warn_unswitched(const struct wf_bus *bus, const struct wf_chip *chip);

/* Progress on a terminal, and prompts for VPP where the fixture has no switch. */
struct wf_hooks operator_hooks(struct connection *conn);

#endif
