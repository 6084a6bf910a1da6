#include "programmer/flow/step.h"

#include "programmer/flow/family.h"

enum {
	ASSERT_DEADLINE_MS = 100,
	ASSERT_GRACE_MS =
		2, /* BUSY lags its command, and the first look comes within microseconds */
	POWER_SETTLE_US = 10000,
	POLL_MIN_US = 250,
	POLL_MAX_US = 50000,
	POLLS_PER_ELAPSED = 250, /* so a wait overshoots by 0.4% at most */
};

static enum wf_hazard command_hazard(const struct wf_chip *chip, uint8_t command)
{
	for (const struct wf_guarded *entry = wf_flows_of(chip)->guarded; entry->hazard; entry++)
		if (entry->command == command)
			return entry->hazard;
	return WF_HARMLESS;
}

enum wf_hazard wf_step_hazard(const struct wf_chip *chip, const struct wf_step *step)
{
	const bool sends = step->type == WF_STEP_COMMAND || step->type == WF_STEP_READ;
	return sends ? command_hazard(chip, step->command) : WF_HARMLESS;
}

static void record(struct wf_session *session, struct wf_step step)
{
	if (session->trace)
		wf_step_format(&step, session->trace);
}

void wf_note(struct wf_session *session, const char *text)
{
	if (session->trace)
		wf_buffer_printf(session->trace, "# %s\n", text);
}

void wf_warn(struct wf_session *session, const char *consequence, struct wf_error *err)
{
	wf_error_append(err, "; %s", consequence);
	if (session->hooks.warn)
		session->hooks.warn(session->hooks.context, err);
	*err = (struct wf_error){ 0 };
}

static enum wf_status heed_cancel(const struct wf_session *session, struct wf_error *err)
{
	if (session->cancel && atomic_load(session->cancel) > (session->finishing ? 1 : 0))
		return wf_fail(err, WF_REFUSED, 0, "interrupted");
	return WF_OK;
}

static enum wf_status admit(struct wf_session *session, uint8_t command, struct wf_error *err)
{
	WF_TRY(heed_cancel(session, err));
	const enum wf_hazard hazard = command_hazard(session->chip, command);
	if (hazard != WF_HARMLESS && !session->may_burn)
		return wf_fail(err, WF_REFUSED, 0, "command %02X programs the OTP of the %s",
			       command, session->chip->name);
	if (hazard == WF_IRREVERSIBLE && !session->dry_run)
		session->burn_sent = session->finishing = true;
	if (session->bus)
		session->bus->select_each_byte = session->chip->family->select_each_byte;
	return WF_OK;
}

enum wf_status wf_send(struct wf_session *session, uint8_t command, const uint8_t *data,
		       size_t size, struct wf_error *err)
{
	WF_TRY(admit(session, command, err));
	record(session,
	       (struct wf_step){
		       .type = WF_STEP_COMMAND, .command = command, .data = data, .size = size });
	if (session->dry_run)
		return WF_OK;
	return session->bus->ops->write(session->bus, command, data, size, err);
}

bool wf_session_reads(const struct wf_session *session)
{
	return !(session->bus && session->bus->write_only) &&
	       !(session->chip && session->chip->write_only);
}

enum wf_status wf_require_reads(const struct wf_session *session, const char *what,
				struct wf_error *err)
{
	if (wf_session_reads(session))
		return WF_OK;
	if (session->chip && session->chip->write_only)
		return wf_fail(err, WF_REFUSED, 0,
			       "%s needs to read from the panel, and the %s is write-only: it has "
			       "no reads on its serial bus",
			       what, session->chip->name);
	return wf_fail(err, WF_REFUSED, 0,
		       "%s needs to read from the panel, and this wiring is write-only (read=no)",
		       what);
}

enum wf_status wf_receive(struct wf_session *session, uint8_t command, uint8_t *reply, size_t size,
			  struct wf_error *err)
{
	WF_TRY(wf_require_reads(session, "this step", err));
	WF_TRY(admit(session, command, err));
	if (!session->dry_run)
		WF_TRY(session->bus->ops->read(session->bus, command, reply, size, err));
	record(session,
	       (struct wf_step){
		       .type = WF_STEP_READ, .command = command, .data = reply, .size = size });
	return WF_OK;
}

enum wf_status wf_expect_same(const char *what, const uint8_t *found, const uint8_t *expected,
			      size_t size, struct wf_error *err)
{
	for (size_t i = 0; i < size; i++)
		if (found[i] != expected[i])
			return wf_fail(err, WF_NO_ANSWER, 0,
				       "%s does not read back: byte %zu is %02X, not %02X; check "
				       "the wiring and the supply, or lower the clock",
				       what, i, found[i], expected[i]);
	return WF_OK;
}

enum wf_status wf_receive_twice(struct wf_session *session, uint8_t command, uint8_t *reply,
				size_t size, struct wf_error *err)
{
	uint8_t again[16] = { 0 };
	WF_TRY(wf_receive(session, command, reply, size, err));
	WF_TRY(wf_receive(session, command, again, size, err));
	return wf_expect_same("a register", again, reply, size, err);
}

enum wf_status wf_pulse_reset(struct wf_session *session, struct wf_error *err)
{
	WF_TRY(heed_cancel(session, err));
	record(session, (struct wf_step){ .type = WF_STEP_RESET });
	session->drivers_on = false;
	return session->dry_run ? WF_OK : session->bus->ops->reset(session->bus, err);
}

enum wf_status wf_reset(struct wf_session *session, struct wf_error *err)
{
	WF_TRY(wf_pulse_reset(session, err));
	return wf_wait(session, "resetting", WF_BRIEF_DEADLINE_MS, NULL, err);
}

/* In slices, so that a long delay can be interrupted. */
enum wf_status wf_delay(struct wf_session *session, uint32_t us, struct wf_error *err)
{
	record(session, (struct wf_step){ .type = WF_STEP_DELAY, .us = us });
	while (us > 0 && !session->dry_run) {
		const uint32_t slice = us < POLL_MAX_US ? us : POLL_MAX_US;
		WF_TRY(heed_cancel(session, err));
		WF_TRY(session->bus->ops->delay(session->bus, slice, err));
		us -= slice;
	}
	return WF_OK;
}

static enum wf_status switch_power(struct wf_session *session, bool on, struct wf_error *err)
{
	WF_TRY(heed_cancel(session, err));
	record(session, (struct wf_step){ .type = WF_STEP_POWER, .on = on });
	return session->dry_run ? WF_OK : session->bus->ops->set_power(session->bus, on, err);
}

enum wf_status wf_power_up(struct wf_session *session, struct wf_error *err)
{
	WF_TRY(switch_power(session, true, err));
	return wf_delay(session, POWER_SETTLE_US, err);
}

enum wf_status wf_switch_vpp(struct wf_session *session, bool on, struct wf_error *err)
{
	if (on && !session->may_burn)
		return wf_fail(err, WF_REFUSED, 0, "VPP goes on only for a guarded burn");
	if (on)
		WF_TRY(heed_cancel(session, err));
	record(session, (struct wf_step){ .type = WF_STEP_VPP, .on = on });
	if (session->dry_run)
		return WF_OK;

	const struct wf_hooks *hooks = &session->hooks;
	const bool by_hand = !session->bus->switches_vpp && hooks->vpp_by_hand;
	const bool changes = on != session->vpp_on;
	session->vpp_on |= on;
	WF_TRY(session->bus->ops->set_vpp(session->bus, on, err));
	session->vpp_on = on;
	return by_hand && changes ? hooks->vpp_by_hand(hooks->context, on, err) : WF_OK;
}

struct wait {
	const char *what;
	double deadline_ms;
	double grace_ms; /* BUSY that has not asserted by now never will */
	bool must_assert;
	double elapsed_ms;
};

static void report(const struct wf_session *session, const struct wait *wait, bool done)
{
	if (session->hooks.progress && wait->deadline_ms > WF_BRIEF_DEADLINE_MS)
		session->hooks.progress(session->hooks.context, wait->what, wait->elapsed_ms, done);
}

static uint32_t poll_interval_us(double elapsed_ms)
{
	const double us = elapsed_ms * 1000 / POLLS_PER_ELAPSED;
	return us < POLL_MIN_US ? POLL_MIN_US : us > POLL_MAX_US ? POLL_MAX_US : (uint32_t)us;
}

/* The first look sends whatever is queued, so the clock starts after it. */
static enum wf_status poll_busy(struct wf_session *session, struct wait *wait, struct wf_error *err)
{
	struct wf_bus *bus = session->bus;
	bool high = false;
	WF_TRY(bus->ops->busy_level(bus, &high, err));
	const uint64_t start_us = bus->ops->now_us(bus);
	for (bool asserted = false;;) {
		const bool busy = high == session->chip->family->busy_high;
		asserted |= busy;
		if (asserted && !busy)
			return WF_OK;
		if (!asserted && !wait->must_assert && wait->elapsed_ms >= wait->grace_ms) {
			wait->elapsed_ms = 0;
			return WF_OK;
		}
		if (wait->elapsed_ms > (asserted ? wait->deadline_ms : wait->grace_ms))
			return wf_fail(err, WF_NO_ANSWER, 0,
				       "BUSY %s while %s: still %s after %.0f ms",
				       asserted ? "was not released" : "never asserted", wait->what,
				       high ? "high" : "low", wait->elapsed_ms);
		WF_TRY(heed_cancel(session, err));
		report(session, wait, false);
		WF_TRY(bus->ops->delay(bus, poll_interval_us(wait->elapsed_ms), err));
		WF_TRY(bus->ops->busy_level(bus, &high, err));
		wait->elapsed_ms = (double)(bus->ops->now_us(bus) - start_us) / 1000;
	}
}

static enum wf_status await(struct wf_session *session, struct wait wait, double *ms,
			    struct wf_error *err)
{
	record(session, (struct wf_step){ .type = WF_STEP_WAIT });
	if (session->dry_run)
		return WF_OK;
	const enum wf_status status = poll_busy(session, &wait, err);
	report(session, &wait, true);
	if (ms)
		*ms += wait.elapsed_ms;
	return status;
}

enum wf_status wf_wait(struct wf_session *session, const char *what, double deadline_ms, double *ms,
		       struct wf_error *err)
{
	return await(session, (struct wait){ what, deadline_ms, ASSERT_GRACE_MS, false, 0 }, ms,
		     err);
}

enum wf_status wf_wait_worked(struct wf_session *session, const char *what, double deadline_ms,
			      double *ms, struct wf_error *err)
{
	return await(session, (struct wait){ what, deadline_ms, ASSERT_DEADLINE_MS, true, 0 }, ms,
		     err);
}

enum wf_status wf_wait_if_busy(struct wf_session *session, const char *what, double deadline_ms,
			       double *ms, struct wf_error *err)
{
	return await(session, (struct wait){ what, deadline_ms, ASSERT_DEADLINE_MS, false, 0 }, ms,
		     err);
}

static enum wf_status play_read(struct wf_session *session, const struct wf_step *step,
				struct wf_buffer *replies, struct wf_error *err)
{
	const size_t start = replies->size;
	wf_buffer_append(replies, step->data, step->size);
	WF_TRY(wf_buffer_status(replies, err));
	return wf_receive(session, step->command, (uint8_t *)replies->data + start, step->size,
			  err);
}

enum wf_status wf_play_step(struct wf_session *session, const struct wf_step *step,
			    struct wf_buffer *replies, double *ms, struct wf_error *err)
{
	switch (step->type) {
	case WF_STEP_RESET:
		return wf_pulse_reset(session, err);
	case WF_STEP_WAIT:
		return wf_wait(session, "waiting for the chip", WF_REFRESH_DEADLINE_MS, ms, err);
	case WF_STEP_DELAY:
		return wf_delay(session, step->us, err);
	case WF_STEP_READ:
		return play_read(session, step, replies, err);
	case WF_STEP_POWER:
		return switch_power(session, step->on, err);
	case WF_STEP_VPP:
		return wf_switch_vpp(session, step->on, err);
	default:
		return wf_send(session, step->command, step->data, step->size, err);
	}
}

static enum wf_status power_down(struct wf_session *session, struct wf_error *err)
{
	WF_TRY(wf_switch_vpp(session, false, err));
	/* A reset is the one thing that a busy chip obeys. */
	if (session->drivers_on)
		WF_TRY(wf_pulse_reset(session, err));
	WF_TRY(switch_power(session, false, err));
	return session->dry_run ? WF_OK : session->bus->ops->flush(session->bus, err);
}

enum wf_status wf_session_release(struct wf_session *session, struct wf_error *err)
{
	const atomic_int *cancel = session->cancel;
	session->cancel = NULL;
	const enum wf_status status = power_down(session, err);
	session->cancel = cancel;
	return status;
}
