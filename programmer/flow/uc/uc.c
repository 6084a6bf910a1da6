/* UC chips: identity, health, refreshes and VCOM sensing. Their OTP is in otp.c. */
#include "programmer/flow/uc/uc.h"

enum {
	STATUS_POWERED = 0x04,
	STATUS_OF_D =
		0x10, /* a reset leaves 13 on the UC8151D and later chips, and 02 on the others */
	REVISION_SIZE = 7, /* of the longest reply */
	SUPPLY_NORMAL = 0x01,
	SENSE_START = 0x01,
};

static const unsigned sense_lengths[] = { 3, 5, 8, 10 };

/* Of the chips that give the later status, each has its own revision, in its own place. */
static bool answers_so(const struct wf_chip *chip, bool later, const uint8_t *reply)
{
	return chip && chip->family == &wf_uc_family &&
	       later == ((chip->signature.status & STATUS_OF_D) != 0) &&
	       (!later || reply[chip->signature.revision_at] == chip->signature.revision);
}

/*
 * A D must not pass for a C, whose codes it turns into 4 V more. Its status differs, and it follows
 * the LUT revision with its own: xD by the datasheet, 0E by one report. So any chip of the later
 * kind that gives no other's revision is taken for a D.
 */
static enum wf_status identify(struct wf_session *session, const struct wf_chip *expected,
			       struct wf_identity *identity, struct wf_error *err)
{
	const bool later_status = identity->status & STATUS_OF_D;
	uint8_t reply[REVISION_SIZE] = { 0 };

	WF_TRY(wf_receive(session, UC_READ_REVISION, reply, later_status ? sizeof(reply) : 2, err));

	const unsigned nibble = reply[1] & 0x0FU;
	const bool later =
		later_status || (reply[1] != reply[0] && (nibble == 0x0D || nibble == 0x0E));

	identity->revision = reply[0];
	identity->chip = expected;
	for (size_t i = 0; i < wf_uc_family.chip_count && !answers_so(identity->chip, later, reply);
	     i++)
		identity->chip = &wf_uc_family.chips[i];
	return answers_so(identity->chip, later, reply)
		       ? WF_OK
		       : wf_chip_find("uc8151d", &identity->chip, err);
}

static enum wf_status switch_power(struct wf_session *session, bool on, struct wf_error *err)
{
	struct wf_script script = { .chip = session->chip };

	wf_uc_cue_power(&script, on, 0);
	return wf_play_cues(session, &script, err);
}

/* Asking may start a measurement, with BUSY asserted, so the second answer is the one to trust. */
static enum wf_status read_sensor(struct wf_session *session, uint8_t command, uint8_t *value,
				  struct wf_error *err)
{
	for (int i = 0; i < 2; i++) {
		WF_TRY(wf_receive(session, command, value, 1, err));
		WF_TRY(wf_wait(session, "reading a sensor", WF_BRIEF_DEADLINE_MS, NULL, err));
	}
	return WF_OK;
}

static enum wf_status read_health(struct wf_session *session, struct wf_health *health,
				  struct wf_error *err)
{
	uint8_t status = 0, supply = 0, temperature = 0;
	WF_TRY(wf_reset(session, err));
	WF_TRY(switch_power(session, true, err));
	WF_TRY(read_sensor(session, UC_READ_LOW_POWER, &supply, err));
	WF_TRY(read_sensor(session, UC_READ_TEMPERATURE, &temperature, err));
	WF_TRY(wf_receive_twice(session, UC_READ_STATUS, &status, 1, err));
	health->high_voltage_good = status & STATUS_POWERED;
	health->supply_good = supply & SUPPLY_NORMAL;
	health->celsius = (int8_t)temperature;
	return switch_power(session, false, err);
}

static enum wf_status sense(struct wf_session *session, unsigned seconds, uint8_t *code, double *ms,
			    struct wf_error *err)
{
	size_t length = 0;
	while (length + 1 < WF_COUNT(sense_lengths) && sense_lengths[length] != seconds)
		length++;
	WF_TRY(switch_power(session, true, err));
	WF_TRY(WF_SEND(session, err, UC_SENSE_VCOM, (uint8_t)(length << 4 | SENSE_START)));
	WF_TRY(wf_wait_worked(session, "sensing VCOM", wf_deadline_ms(seconds * 1000.0), ms, err));
	WF_TRY(wf_receive_twice(session, UC_READ_VCOM, code, 1, err));

	/* A chip that has reset itself reads 00, which is a voltage too. */
	uint8_t status = 0;
	WF_TRY(wf_receive(session, UC_READ_STATUS, &status, 1, err));
	if (!(status & STATUS_POWERED) || status == 0xFF)
		return wf_fail(err, WF_NO_ANSWER, 0, "the panel lost power while sensing VCOM");
	return switch_power(session, false, err);
}

static const struct wf_guarded guarded[] = {
	{ UC_BURN, WF_IRREVERSIBLE, WF_AREA_IMAGE, WF_VPP_AROUND_COMMAND },
	{ UC_PROGRAM_MODE, WF_ARMS, .area = WF_AREA_COUNT },
	{ 0 },
};

static const struct wf_staging staging[] = { { UC_WRITE_OLD, .stages = WF_PLACEHOLDER_IMAGE },
					     { 0 } };

const struct wf_flows wf_uc_flows = {
	.guarded = guarded,
	.staging = staging,
	.otp_read_method = "command A2 gives",
	.status_command = UC_READ_STATUS,
	.status_mask = 0xC6, /* the unused bit, partial mode, and the two power flags */
	.status_bits = 0x02, /* powered off */
	.sense_seconds = 1 << 3 | 1 << 5 | 1 << 8 | 1 << 10,
	.usual_sense_seconds = 5,
	.sense_choices = "3, 5, 8 or 10",
	.identify = identify,
	.read_health = read_health,
	.read_state = wf_uc_read_state,
	.apply = wf_uc_apply,
	.check_unmapped = wf_uc_check_unmapped,
	.warn = wf_uc_warn,
	.stage = wf_uc_stage,
	.sense = sense,
};
