#include "programmer/station/unit.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "libwf/base/words.h"
#include "programmer/bus/open.h"
#include "programmer/flow/burn/burn.h"
#include "programmer/flow/show.h"
#include "programmer/sim/sim.h"
#include "programmer/station/hook.h"
#include "programmer/station/owner.h"
#include "programmer/station/sha256.h"

struct unit {
	const struct wf_station *station;
	const struct wf_recipe *recipe;
	const struct wf_history *history;
	bool confirmed;
	struct wf_record *record;
	struct wf_session session;
	struct wf_target target;
	struct wf_state before, after;
	bool resumed;	     /* the panel holds the work of an earlier attempt at this serial */
	enum wf_cause cause; /* of a failure, were one to come now */
};

static void append(char *text, size_t size, const char *format, ...) WF_PRINTF(3, 4);

static void append(char *text, size_t size, const char *format, ...)
{
	const size_t used = strlen(text);
	va_list args;

	va_start(args, format);
	vsnprintf(text + used, size - used, format, args);
	va_end(args);
}

static void begin_step(struct unit *unit, const char *name, enum wf_cause cause)
{
	char *steps = unit->record->steps;

	append(steps, sizeof(unit->record->steps), "%s%s", steps[0] ? " " : "", name);
	unit->cause = cause;
}

static enum wf_status save(const struct unit *unit, struct wf_error *err)
{
	return wf_journal_update(unit->station->journal, unit->record, unit->before.otp.bytes,
				 unit->target.otp.chip->otp.size, err);
}

static enum wf_status use_vcom(struct unit *unit, double volts, struct wf_error *err)
{
	unit->cause = WF_CAUSE_VCOM_LIMITS;
	unit->record->vcom_volts = volts;
	return wf_recipe_vcom(unit->recipe, &unit->record->vcom_volts, &unit->target.vcom_code,
			      err);
}

/* What follows from the serial alone, before the panel is touched. */
static enum wf_status apply_serial(struct unit *unit, struct wf_error *err)
{
	const struct wf_job *job = &unit->recipe->job;
	struct wf_record *record = unit->record;

	unit->cause = WF_CAUSE_DUPLICATE_SERIAL;
	if (unit->history->running)
		return wf_fail(err, WF_REFUSED, 0, "this serial is in another fixture right now");
	unit->cause = WF_CAUSE_DUPLICATE_ID;
	if (unit->history->id_holder[0])
		return wf_fail(err, WF_REFUSED, 0,
			       "this serial gives the same user ID as %s, which has it",
			       unit->history->id_holder);
	unit->cause = WF_CAUSE_BAD_SERIAL;
	if (unit->target.has_user_id) {
		WF_TRY(wf_user_id_make(job->user_id, record->serial, unit->target.user_id, err));
		wf_format_hex(unit->target.user_id, WF_USER_ID_SIZE, record->user_id);
	}
	if (job->vcom.source == WF_VCOM_FIXED)
		return use_vcom(unit, job->vcom.volts + job->vcom.offset, err);
	if (job->vcom.source != WF_VCOM_CSV)
		return WF_OK;

	const struct wf_vcom_row *row =
		wf_vcom_table_find(&unit->recipe->vcom_table, record->serial);
	if (!row)
		return wf_fail(err, WF_REFUSED, 0, "%s has no VCOM for this serial",
			       job->vcom.file);
	return use_vcom(unit, row->volts + job->vcom.offset, err);
}

static enum wf_status check_id(const char *name, int16_t expected, int found, struct wf_error *err)
{
	if (expected == WF_UNSET || expected == found)
		return WF_OK;
	if (found == WF_UNSET)
		return wf_fail(err, WF_REFUSED, 0, "the job expects a %s, and this chip has none",
			       name);
	return wf_fail(err, WF_REFUSED, 0, "the chip's %s is 0x%02X, and the job expects 0x%02X",
		       name, found, expected);
}

static enum wf_status identify(struct unit *unit, struct wf_error *err)
{
	struct wf_identity identity;

	begin_step(unit, "identify", WF_CAUSE_WRONG_CHIP);
	WF_TRY(wf_identify(&unit->session, &identity, err));
	WF_TRY(wf_bus_require_chip(unit->session.bus, identity.chip, err));
	WF_TRY(check_id("status", unit->recipe->job.status, identity.status, err));
	return check_id("revision", unit->recipe->job.revision, identity.revision, err);
}

static enum wf_status read_before(struct unit *unit, struct wf_error *err)
{
	const struct wf_state *state = &unit->before;
	char *options = unit->record->options_before;
	char version[2 * WF_VERSION_SIZE + 1], user_id[2 * WF_USER_ID_SIZE + 1];

	begin_step(unit, "guards", WF_CAUSE_GUARD);
	WF_TRY(wf_state_read(&unit->session, &unit->before, err));
	if (state->has_image)
		wf_sha256(state->otp.bytes, state->otp.chip->otp.size, unit->record->otp_before);
	if (!state->otp.chip->otp.option_cells)
		return WF_OK;
	wf_format_hex(state->version, WF_VERSION_SIZE, version);
	wf_format_hex(state->user_id, WF_USER_ID_SIZE, user_id);
	append(options, sizeof(unit->record->options_before),
	       "vcom=%02X spare=%d modes=%09llX ping-pong=%d version=%s user-id=%s",
	       state->vcom_cell, state->spare_vcom, (unsigned long long)state->otp.mode_bits,
	       state->ping_pong, version, user_id);
	return WF_OK;
}

/* Sensing again might give the next code, which the bits already burnt may not allow. */
static enum wf_status recall_vcom(struct unit *unit, struct wf_error *err)
{
	if (unit->recipe->job.vcom.source != WF_VCOM_SENSE || !unit->history->burnt ||
	    !wf_burn_has_marked(&unit->target, &unit->before))
		return WF_OK;
	if (isnan(unit->history->vcom_volts))
		return wf_fail(err, WF_REFUSED, 0,
			       "this serial was burnt under a job that sets no VCOM");
	return use_vcom(unit, unit->history->vcom_volts, err);
}

static enum wf_status check_owner(struct unit *unit, struct wf_error *err)
{
	struct wf_record *record = unit->record;
	const struct wf_presented presented = { unit->station->journal, record,
						unit->history,		&unit->target,
						&unit->before,		unit->confirmed };
	struct wf_ruling ruling = { .cause = unit->history->passed_at[0] ? WF_CAUSE_DUPLICATE_SERIAL
									 : WF_CAUSE_GUARD,
				    .fate = record->fate };
	enum wf_status status = recall_vcom(unit, err);

	if (status == WF_OK)
		status = wf_owner_rule(&presented, &ruling, err);
	if (ruling.on_their_word)
		begin_step(unit, "confirm", WF_CAUSE_GUARD);
	unit->cause = ruling.cause;
	unit->resumed = ruling.action == WF_ACTION_FINISH;
	record->part_burnt = unit->resumed || ruling.fate == WF_FATE_SCRAP;
	record->fate = ruling.action == WF_ACTION_BURN ? WF_FATE_UNTOUCHED : ruling.fate;
	if (ruling.action == WF_ACTION_REFUSE)
		record->vcom_volts = NAN; /* it is not known to be this panel's */
	if (ruling.action == WF_ACTION_REPEAT) {
		record->result = WF_RESULT_REPEAT;
		append(record->reason, sizeof(record->reason),
		       "it passed at %s and still reads back right; nothing was burnt",
		       unit->history->passed_at);
	}
	return status;
}

static enum wf_status check_conditions(struct unit *unit, struct wf_error *err)
{
	const struct wf_job *job = &unit->recipe->job;
	struct wf_health health;

	unit->cause = WF_CAUSE_GUARD;
	WF_TRY(wf_read_health(&unit->session, &health, err));
	unit->record->temperature_c = health.celsius;
	WF_TRY(wf_health_check(&health, err));
	unit->cause = WF_CAUSE_TEMPERATURE;
	if (health.celsius < job->coldest_c)
		return wf_fail(err, WF_REFUSED, 0, "the panel is at %g C, below the job's %g C",
			       health.celsius, job->coldest_c);
	if (health.celsius > job->warmest_c)
		return wf_fail(err, WF_REFUSED, 0, "the panel is at %g C, above the job's %g C",
			       health.celsius, job->warmest_c);
	return WF_OK;
}

static enum wf_status sense(struct unit *unit, struct wf_error *err)
{
	const struct wf_job_vcom *vcom = &unit->recipe->job.vcom;
	struct wf_sense_result sensed;

	if (vcom->source != WF_VCOM_SENSE || unit->resumed)
		return WF_OK;
	begin_step(unit, "sense", WF_CAUSE_VCOM_SENSE);
	WF_TRY(wf_vcom_sense(&unit->session, &unit->recipe->sense, &sensed, err));
	for (size_t i = 0; i < sensed.count; i++)
		append(unit->record->readings, sizeof(unit->record->readings), "%s%g", i ? " " : "",
		       sensed.readings[i]);
	WF_TRY(wf_sensed_trust(unit->session.chip, &unit->recipe->vcom_limits, &sensed, err));
	return use_vcom(unit, sensed.volts + vcom->offset, err);
}

/* What a crash from here on would leave in the journal; if that cannot be stored, no burn. */
static enum wf_status record_intent(void *context, const char *what, struct wf_error *err)
{
	struct unit *unit = context;
	struct wf_record *record = unit->record;
	const bool burnt = record->burnt;

	(void)what;
	begin_step(unit, "burn", WF_CAUSE_JOURNAL);
	record->part_burnt |= burnt; /* the area before this one has been read back */
	record->burnt = true;
	record->fate = WF_FATE_RETRY;
	if (save(unit, err) != WF_OK) {
		record->burnt = burnt;
		return WF_REFUSED;
	}
	begin_step(unit, "verify", WF_CAUSE_BURN);
	return WF_OK;
}

static enum wf_fate fate_after(const struct unit *unit, const struct wf_burn_result *result)
{
	if (result->outcome == WF_OUTCOME_SCRAP)
		return WF_FATE_SCRAP;
	return result->outcome == WF_OUTCOME_UNTOUCHED && !unit->resumed ? WF_FATE_UNTOUCHED
									 : WF_FATE_RETRY;
}

static enum wf_status burn(struct unit *unit, struct wf_error *err)
{
	struct wf_plan plan;
	struct wf_burn_result result;

	unit->cause = WF_CAUSE_GUARD;
	WF_TRY(wf_plan_make(&unit->before, &unit->target, &unit->station->policy, &plan, NULL,
			    err));
	unit->after = plan.after;
	if (!plan.areas) {
		begin_step(unit, "verify", WF_CAUSE_BURN);
		return WF_OK;
	}

	const enum wf_status status = wf_burn(&unit->session, &plan, &result, err);
	unit->record->fate = fate_after(unit, &result);
	unit->record->part_burnt |= wf_burn_has_marked(&unit->target, &result.after);
	/* A stuck bit and a fixture without VPP read back alike, so neither makes a panel scrap. */
	if (unit->resumed && unit->session.burn_sent && result.outcome == WF_OUTCOME_UNTOUCHED)
		wf_error_append(err, ". If this fixture passes other panels, these bits are stuck");
	return status;
}

static enum wf_status show_picture(struct unit *unit, struct wf_error *err)
{
	const struct wf_recipe *recipe = unit->recipe;
	struct wf_timed_refresh refresh;

	if (!recipe->job.picture[0])
		return WF_OK;
	begin_step(unit, "picture", WF_CAUSE_PICTURE);
	WF_TRY(wf_show_otp(&unit->session, &unit->after.otp, recipe->picture_kind,
			   unit->record->temperature_c, &recipe->panel, &recipe->picture, &refresh,
			   err));
	if (refresh.disagrees)
		return wf_fail(err, WF_REFUSED, 0,
			       "the test picture took %.0f ms, where the burnt waveform should "
			       "take %.0f ms",
			       refresh.busy_ms, refresh.predicted_ms);
	return WF_OK;
}

static enum wf_status work_on_panel(struct unit *unit, struct wf_error *err)
{
	WF_TRY(identify(unit, err));
	WF_TRY(read_before(unit, err));
	WF_TRY(check_owner(unit, err));
	if (unit->record->result == WF_RESULT_REPEAT)
		return WF_OK;
	WF_TRY(check_conditions(unit, err));
	WF_TRY(sense(unit, err));
	WF_TRY(burn(unit, err));
	return show_picture(unit, err);
}

/* A good panel on a fixture that cannot be made safe is a failure too. */
static enum wf_status close_adapter(struct unit *unit, enum wf_status status, struct wf_error *err)
{
	struct wf_bus *bus = unit->session.bus;
	struct wf_error releasing = { 0 }, closing = { 0 };
	const enum wf_status released = wf_session_release(&unit->session, &releasing);
	const enum wf_status closed = bus->ops->close(bus, &closing);

	if (status != WF_OK || (released == WF_OK && closed == WF_OK))
		return status;
	unit->cause = WF_CAUSE_ADAPTER;
	*err = released != WF_OK ? releasing : closing;
	return released != WF_OK ? released : closed;
}

static enum wf_status work(struct unit *unit, const char *programmer, struct wf_error *err)
{
	WF_TRY(apply_serial(unit, err));
	unit->cause = WF_CAUSE_VETO;
	WF_TRY(wf_hook_run(unit->recipe, WF_HOOK_BEFORE, unit->record, err));
	unit->cause = WF_CAUSE_ADAPTER;
	WF_TRY(wf_bus_open(programmer, &unit->session.bus, err));
	if (wf_sim_behind(unit->session.bus))
		wf_sim_label(wf_sim_behind(unit->session.bus), unit->record->serial);
	append(unit->record->adapter, sizeof(unit->record->adapter), "%s", unit->session.bus->name);
	return close_adapter(unit, work_on_panel(unit, err), err);
}

static void fail(const struct unit *unit, enum wf_cause cause, enum wf_status status,
		 const struct wf_error *reason)
{
	struct wf_record *record = unit->record;

	if (unit->session.burn_sent) /* every other exit code promises that nothing was burnt */
		status = WF_BURN_FAILED;
	record->result = WF_RESULT_FAIL;
	record->cause = cause;
	record->exit_code = status == WF_UNFIT ? WF_BAD_INPUT : status;
	record->reason[0] = '\0';
	append(record->reason, sizeof(record->reason), "%s%s%s", reason->file,
	       reason->file[0] ? ": " : "", reason->message);
}

static enum wf_cause cause_of(const struct unit *unit, enum wf_status status)
{
	const atomic_int *cancel = unit->station->cancel;

	if (unit->cause == WF_CAUSE_JOURNAL || unit->cause == WF_CAUSE_ADAPTER)
		return unit->cause;
	if (cancel && atomic_load(cancel))
		return WF_CAUSE_INTERRUPTED;
	return status == WF_NO_ANSWER ? WF_CAUSE_NO_ANSWER : unit->cause;
}

/* A panel is good only once the journal says so. */
static void record_verdict(struct unit *unit, enum wf_status status, struct wf_error *err)
{
	struct wf_record *record = unit->record;
	const enum wf_fate unless_good = record->fate;
	struct wf_error saving = { 0 };

	if (status != WF_OK) {
		fail(unit, cause_of(unit, status), status, err);
	} else {
		record->result =
			record->result == WF_RESULT_REPEAT ? WF_RESULT_REPEAT : WF_RESULT_PASS;
		record->fate = WF_FATE_GOOD;
		record->part_burnt = false;
		record->exit_code = WF_OK;
	}
	if (save(unit, &saving) == WF_OK || record->cause == WF_CAUSE_JOURNAL)
		return;
	if (status != WF_OK)
		wf_error_append(&saving, "; the unit had failed: %s", err->message);
	record->fate = unless_good;
	fail(unit, WF_CAUSE_JOURNAL, WF_REFUSED, &saving);
}

void wf_unit_run(const struct wf_station *station, const char *programmer,
		 const struct wf_history *history, bool confirmed, struct wf_record *record)
{
	const double started = wf_seconds_now();
	struct wf_error err = { 0 };
	struct unit unit = { station,	station->recipe, history,
			     confirmed, record,		 .target = station->recipe->target };

	unit.session =
		(struct wf_session){ .chip = unit.target.otp.chip,
				     .cancel = station->cancel,
				     .try_image = station->policy.sequence != NULL,
				     .hooks = { .before_vpp = record_intent, .context = &unit } };
	if (history->burnt && !history->passed_at[0] && !history->running && !history->scrapped)
		record->fate = WF_FATE_RETRY; /* until the OTP says otherwise */

	const enum wf_status status = work(&unit, programmer, &err);
	record->seconds = round((wf_seconds_now() - started) * 1000) / 1000;
	record_verdict(&unit, status, &err);
}
