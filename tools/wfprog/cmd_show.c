#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "formats/image/image.h"
#include "formats/load.h"
#include "libwf/model/names.h"
#include "programmer/flow/show.h"
#include "programmer/flow/step.h"
#include "tools/cli/input.h"
#include "tools/wfprog/picture_options.h"
#include "tools/wfprog/playing.h"

enum {
	WATCH_EVERY_NS = 100000000
};

static const struct cli_option options[] = {
	{ "otp", 0, NULL, "play the chip's own waveform, of --kind, in place of IN" },
	{ "watch", 0, NULL, "play IN again each time that it is saved, until Ctrl-C" },
	{ 0 },
};

static enum wf_status report(struct connection *conn, const char *what,
			     const struct wf_timed_refresh *refresh, json_t *result,
			     struct wf_error *err)
{
	if (isnan(refresh->predicted_ms))
		print_result(conn, "played %s: BUSY %.0f ms", what, refresh->busy_ms);
	else
		print_result(conn, "played %s: BUSY %.0f ms, predicted %.0f ms", what,
			     refresh->busy_ms, refresh->predicted_ms);
	if (refresh->disagrees)
		cli_say(WF_WARNING,
			"BUSY lasted %.0f ms and not %.0f ms, so another waveform must have played",
			refresh->busy_ms, refresh->predicted_ms);
	json_object_update_new(result, json_pack("{s:o, s:o, s:b}", "busy_ms",
						 wf_json_number(refresh->busy_ms), "predicted_ms",
						 wf_json_number(refresh->predicted_ms), "disagrees",
						 refresh->disagrees));
	return print_result_json(conn, result, err);
}

static void announce_panel(const struct connection *conn, const struct wf_panel *panel)
{
	connection_offer_panel(conn, panel);
	if (!panel->width)
		cli_say(WF_NOTE,
			"no panel is named (see --panel), so all %u x %u of the chip is driven",
			panel->chip->sources, panel->chip->gates);
}

static enum wf_status play(struct connection *conn, struct wf_set *set, bool undo,
			   struct wf_error *err)
{
	struct wf_band band;
	struct wf_timed_refresh refresh;
	char what[2 * sizeof(struct wf_label)];
	WF_TRY(playing_pick_band(conn, set, &band, err));
	wf_frame_free(&conn->frame);
	conn->frame = (struct wf_frame){ 0 };
	WF_TRY(pictures_compose(conn->args, band.kind, &band, undo, &set->panel, &conn->frame,
				err));
	WF_TRY(playing_set_vcom(conn, &band, err));
	playing_note_missing_vcom(conn, &band);
	announce_panel(conn, &set->panel);
	WF_TRY(wf_show_band(&conn->session, &band, &set->panel, &conn->frame, &refresh, err));
	snprintf(what, sizeof(what), "'%s' (%s)", set->waveforms[0].name,
		 wf_band_label(&band).text);
	return report(conn, what, &refresh, playing_json(set, &band), err);
}

static enum wf_status show_set(struct connection *conn, void *context, struct wf_error *err)
{
	return play(conn, context, false, err);
}

static enum wf_status otp_kind(const struct cli_args *args, const struct wf_panel *panel,
			       enum wf_kind *kind, struct wf_error *err)
{
	const char *named = cli_value(args, "kind");
	*kind = panel->red ? WF_COLOUR : WF_FULL;
	if (cli_value(args, "old") || cli_value(args, "window"))
		*kind = WF_PARTIAL;
	return named ? wf_kind_parse(named, kind, err) : WF_OK;
}

static enum wf_status show_otp(struct connection *conn, void *context, struct wf_error *err)
{
	(void)context;
	struct wf_state state = { 0 };
	struct wf_panel panel;
	struct wf_timed_refresh refresh;
	struct wf_band tables; /* which of them the chip has for that kind */
	enum wf_kind kind = WF_FULL;
	double celsius = 0;
	char what[80];
	WF_TRY(connection_panel(conn, &panel, err));
	WF_TRY(otp_kind(conn->args, &panel, &kind, err));
	wf_band_init(&tables, panel.chip, kind, wf_default_mode(panel.chip, kind));
	WF_TRY(pictures_compose(conn->args, kind, kind == WF_GREY ? NULL : &tables, false, &panel,
				&conn->frame, err));
	WF_TRY(playing_temperature(conn, &celsius, err));
	if (begin_asking(conn) && wf_session_reads(&conn->session))
		WF_TRY(wf_state_try_read(&conn->session, &state, err));
	end_asking(conn);
	announce_panel(conn, &panel);
	WF_TRY(wf_show_otp(&conn->session, state.has_image ? &state.otp : NULL, kind, celsius,
			   &panel, &conn->frame, &refresh, err));
	snprintf(what, sizeof(what),
		 refresh.slot < 0 ? "the OTP's waveform for %g C"
				  : "the OTP's waveform for %g C (slot %d)",
		 celsius, refresh.slot);
	return report(conn, what, &refresh,
		      json_pack("{s:o, s:o}", "temperature", wf_json_number(celsius), "slot",
				refresh.slot < 0 ? json_null() : json_integer(refresh.slot)),
		      err);
}

/* Editors save in place or by renaming; either changes one of these. All zero while it is gone. */
struct stamp {
	int64_t inode, size, seconds, nanoseconds;
};

static struct stamp stamp_of(const char *path)
{
	struct stat file;
	if (stat(path, &file) != 0)
		return (struct stamp){ 0 };
	return (struct stamp){ (int64_t)file.st_ino, file.st_size, file.st_ctim.tv_sec,
			       file.st_ctim.tv_nsec };
}

/* Until the file has changed and then stood still for a moment. False on a request to stop. */
static bool await_save(const struct connection *conn, const char *path, struct stamp *played)
{
	for (struct stamp last = *played; !atomic_load(conn->session.cancel);) {
		nanosleep(&(struct timespec){ .tv_nsec = WATCH_EVERY_NS }, NULL);
		const struct stamp now = stamp_of(path);
		const bool still = now.size > 0 && memcmp(&now, &last, sizeof(now)) == 0;
		if (still && memcmp(&now, played, sizeof(now)) != 0) {
			*played = now;
			return true;
		}
		last = now;
	}
	return false;
}

static enum wf_status play_version(struct connection *conn, bool undo, struct wf_error *err)
{
	struct wf_set *set = NULL;
	WF_TRY(playing_load(conn->args, &set, err));
	conn->chip_assumed = set->chip_assumed;
	enum wf_status status = connection_expect_chip(conn, set->chip, err);
	if (status == WF_OK)
		status = connection_identify(conn, err);
	if (status == WF_OK)
		status = play(conn, set, undo, err);
	wf_set_free(set);
	return status;
}

/* A partial waveform goes to and fro between the pictures, so that each save shows it at work. */
static enum wf_status watch(struct connection *conn, void *context, struct wf_error *err)
{
	const char *path = conn->args->operands[0];
	struct stamp *played = context;
	bool undo = false;
	cli_say(WF_NOTE, "watching %s; Ctrl-C ends it", path);
	do {
		const enum wf_status status = play_version(conn, undo, err);
		if (status == WF_NO_ANSWER || ferror(stdout))
			return status;
		if (status == WF_OK) {
			undo = !undo;
		} else if (!atomic_load(conn->session.cancel)) {
			cli_print_error(err);
			cli_say(WF_NOTE, "skipped this version; waiting for the next save");
		}
		*err = (struct wf_error){ 0 };
	} while (await_save(conn, path, played));
	return WF_OK;
}

static enum wf_status run_watch(const struct cli_args *args, struct wf_error *err)
{
	struct stamp played = stamp_of(args->operands[0]);
	if (cli_flag(args, "dry-run"))
		return wf_fail(err, WF_BAD_INPUT, 0, "--watch has no dry run");
	if (!played.inode)
		return wf_fail(err, WF_BAD_INPUT, 0, "there is no file '%s' to watch",
			       args->operands[0]);
	/* The first version may name the panel. If it cannot be read, watch() says why. */
	struct wf_set *first = NULL;
	struct wf_named_hints named;

	WF_TRY(cli_read_hints(args, &named, err));
	(void)wf_load(args->operands[0], &named.hints, &first, &(struct wf_error){ 0 });

	const enum wf_status status = connection_run_watching(args, first, watch, &played, err);

	wf_set_free(first);
	return status;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	const bool from_otp = cli_flag(args, "otp");
	struct wf_set *set = NULL;
	if (from_otp == (args->operand_count > 0))
		return wf_fail(err, WF_BAD_INPUT, 0, "give either a waveform file or --otp");
	if (from_otp && (cli_flag(args, "watch") || cli_value(args, "vcom") ||
			 cli_value(args, "mode") || cli_value(args, "waveform")))
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"--watch, --vcom, --mode and --waveform are for a file, not for --otp");
	if (from_otp)
		return connection_run(args, FOR_DRIVING, NULL, show_otp, NULL, err);
	if (cli_flag(args, "watch"))
		return run_watch(args, err);
	WF_TRY(playing_load(args, &set, err));
	const enum wf_status status = connection_run_playing(args, set, show_set, set, err);
	wf_set_free(set);
	return status;
}

const struct cli_command cmd_show = {
	.name = "show",
	.rank = 210,
	.operands = "[IN]",
	.max_operands = 1,
	.summary = "refresh the panel with a waveform, and time it",
	.details = "Burns nothing. Without --temp the panel's own sensor chooses the band. A\n"
		   "waveform with check errors is not played. The patterns are:\n" WF_PATTERN_NAMES
		   ".",
	.example = "wfprog show banded.xml --image logo.png\n"
		   "wfprog show fast.xml --old logo.png --image clock.png --window 8,16,64,32\n"
		   "wfprog show --otp --temp 5 --panel ZJY128296-029EAAMFGN\n"
		   "wfprog show --watch fast.xml",
	.options = { picture_options, options, playing_options, cli_narrow_options,
		     cli_input_options },
	.run = run,
};
