#include "programmer/flow/identify.h"

#include "programmer/flow/family.h"
#include "programmer/flow/knock.h"

enum {
	RESET_SETTLE_US = 20000, /* by then BUSY is at its idle level */
};

/* A chip whose BUSY idles at that level, which stands for its family until more is known. */
static const struct wf_chip *chip_idling(bool high)
{
	const struct wf_chip *chip = wf_chip_at(0);

	while (chip->family->busy_high == high && wf_chip_after(chip))
		chip = wf_chip_after(chip);
	return chip;
}

/* BUSY tells a panel that hears and cannot be heard from one that is not there. */
static enum wf_status explain_silence(struct wf_session *session, bool busy_high, uint8_t status,
				      struct wf_error *err)
{
	const char *likely = "the panel is miswired, or the bus is too fast or in the wrong mode";

	session->chip = chip_idling(busy_high);
	WF_TRY(wf_pulse_reset(session, err));
	WF_TRY(wf_delay(session, RESET_SETTLE_US, err));
	const enum wf_status knocked = wf_knock(session, err);

	if (knocked != WF_OK && knocked != WF_NO_ANSWER)
		return knocked;
	/* A line that nothing drives reads as all ones or all zeros. */
	const bool undriven = status == 0xFF || status == 0x00;

	if (knocked == WF_OK)
		return wf_fail(
			err, WF_NO_ANSWER, 0,
			"BUSY answers, but reads do not (status %02X): %sSDA does not come back, "
			"as behind a one-way level shifter, or the chip has no reads. To load "
			"and show all the same, add read=no to -p and name the chip",
			status, undriven ? "" : "noise or too fast a bus garbles them, ");
	if (undriven)
		likely = "there is no panel, it has no power, or it is miswired";
	return wf_fail(err, WF_NO_ANSWER, 0, "no panel answers (status %02X, BUSY %s): %s", status,
		       busy_high ? "high" : "low", likely);
}

/* Sets session->chip to one of the family that answers. Only status reads are sent till then. */
static enum wf_status find_family(struct wf_session *session, uint8_t *status, struct wf_error *err)
{
	bool high = false, answered = false;
	WF_TRY(session->bus->ops->busy_level(session->bus, &high, err));
	session->chip = chip_idling(high);
	WF_TRY(wf_ask_status(session, wf_flows_of(session->chip), status, &answered, err));
	if (answered)
		return WF_OK;

	/* The other family, then, and it is still busy. */
	const uint8_t first = *status;
	session->chip = chip_idling(!high);
	WF_TRY(wf_ask_status(session, wf_flows_of(session->chip), status, &answered, err));
	if (!answered)
		return explain_silence(session, high, first, err);
	return wf_wait(session, "resetting", WF_BRIEF_DEADLINE_MS, NULL, err);
}

static enum wf_status refuse_chip(const struct wf_identity *identity,
				  const struct wf_chip *expected, struct wf_error *err)
{
	wf_error_set(err, 0, "the chip is not the %s expected: it answers as the %s does",
		     expected->name, identity->chip->name);
	if (identity->lut_echo > 0)
		wf_error_append(err, ", with a LUT of %u bytes", identity->lut_echo);
	if (identity->chip->otp.size == expected->otp.size)
		wf_error_append(
			err, "; a bare table or image needs --chip to say which sibling it is for");
	return WF_REFUSED;
}

/* One family's ordinary commands burn the other's OTP, so BUSY must bear the named family out. */
static enum wf_status take_on_trust(struct wf_session *session, struct wf_error *err)
{
	const struct wf_chip *chip = session->chip;
	enum wf_status status = wf_wait(session, "resetting", WF_BRIEF_DEADLINE_MS, NULL, err);

	if (status == WF_OK)
		status = wf_knock(session, err);
	if (status == WF_NO_ANSWER)
		wf_error_append(err,
				"; there is no panel, it is miswired, or its chip is not the %s, "
				"whose BUSY idles %s",
				chip->name, chip->family->busy_high ? "low" : "high");
	return status;
}

static enum wf_status check_unread(const struct wf_session *session, struct wf_error *err)
{
	if (session->only_drives && session->chip)
		return WF_OK;

	const enum wf_status status = wf_require_reads(session, "identifying the chip", err);

	if (status != WF_OK && session->only_drives)
		wf_error_append(err, "; name it with --chip or --panel");
	return status;
}

static enum wf_status examine(struct wf_session *session, const struct wf_chip *expected,
			      struct wf_identity *identity, struct wf_error *err)
{
	WF_TRY(check_unread(session, err));
	WF_TRY(wf_power_up(session, err));
	WF_TRY(wf_pulse_reset(session, err));
	WF_TRY(wf_delay(session, RESET_SETTLE_US, err));
	if (!wf_session_reads(session)) {
		session->lut_echoes = false;
		WF_TRY(take_on_trust(session, err));
		identity->chip = expected;
		return WF_OK;
	}
	WF_TRY(find_family(session, &identity->status, err));
	identity->chip = session->chip;
	identity->guessed = !expected;
	WF_TRY(wf_flows_of(session->chip)->identify(session, expected, identity, err));
	return expected && identity->chip != expected ? refuse_chip(identity, expected, err)
						      : WF_OK;
}

enum wf_status wf_identify(struct wf_session *session, struct wf_identity *identity,
			   struct wf_error *err)
{
	const struct wf_chip *expected = session->chip;
	*identity = (struct wf_identity){ .revision = WF_UNSET };
	const enum wf_status status = examine(session, expected, identity, err);
	session->chip = status == WF_OK ? identity->chip : expected;
	return status;
}

enum wf_status wf_read_health(struct wf_session *session, struct wf_health *health,
			      struct wf_error *err)
{
	return wf_flows_of(session->chip)->read_health(session, health, err);
}
