/* SSD chips: health, refreshes and VCOM sensing. Their OTP is in otp.c. */
#include "programmer/flow/ssd/ssd.h"

#include <math.h>

enum {
	NO_VOLTAGE = 0x00, /* the VCOM register's reset value, which no sensing gives */
	STATUS_HIGH_VOLTAGE_LOW = 0x20,
	STATUS_SUPPLY_LOW = 0x10,
	DETECT_2V3 = 0x04,
	DETECT_70_MS = 0x07, /* up to seven tries, 10 ms apart */
	SENSE_FIXED_BIT = 0x40,
};

enum wf_status wf_ssd_restart(struct wf_session *session, struct wf_error *err)
{
	struct wf_script script = { .chip = session->chip };

	wf_ssd_cue_restart(&script);
	return wf_play_cues(session, &script, err);
}

enum wf_status wf_ssd_run(struct wf_session *session, uint8_t steps, struct wf_error *err)
{
	struct wf_script script = { .chip = session->chip };

	wf_ssd_cue_run(&script, steps);
	return wf_play_cues(session, &script, err);
}

enum wf_status wf_ssd_set_window(struct wf_session *session, size_t first_column, size_t columns,
				 size_t rows, struct wf_error *err)
{
	struct wf_script script = { .chip = session->chip };

	wf_ssd_cue_window(&script, first_column, columns, rows);
	return wf_play_cues(session, &script, err);
}

enum wf_status wf_ssd_home(struct wf_session *session, size_t column, struct wf_error *err)
{
	struct wf_script script = { .chip = session->chip };

	wf_ssd_cue_home(&script, column);
	return wf_play_cues(session, &script, err);
}

/* Whole degrees, then on chips that have them, sixteenths in the top of a second byte. */
static size_t temperature_size(const struct wf_chip *chip)
{
	return wf_command_find(chip, SSD_TEMPERATURE)->size;
}

static enum wf_status read_temperature(struct wf_session *session, double *celsius,
				       struct wf_error *err)
{
	uint8_t reply[2] = { 0 };
	*celsius = NAN;
	if (!wf_command_find(session->chip, SSD_SENSOR))
		return WF_OK;
	WF_TRY(WF_SEND(session, err, SSD_SENSOR, SSD_INTERNAL_SENSOR));
	WF_TRY(wf_ssd_run(session, SSD_CLOCK_ON | SSD_SAMPLE | SSD_CLOCK_OFF, err));
	WF_TRY(wf_receive_twice(session, SSD_READ_TEMPERATURE, reply,
				temperature_size(session->chip), err));
	*celsius = (int8_t)reply[0] + (reply[1] >> 4) / 16.0;
	return WF_OK;
}

static enum wf_status detect(struct wf_session *session, uint8_t command, uint8_t setting,
			     struct wf_error *err)
{
	WF_TRY(wf_send(session, command, &setting, wf_command_find(session->chip, command)->size,
		       err));
	return wf_wait(session, "testing the supplies", WF_BRIEF_DEADLINE_MS, NULL, err);
}

static enum wf_status read_health(struct wf_session *session, struct wf_health *health,
				  struct wf_error *err)
{
	uint8_t status = 0;
	WF_TRY(wf_ssd_restart(session, err));
	WF_TRY(read_temperature(session, &health->celsius, err));
	WF_TRY(wf_ssd_run(session, SSD_CLOCK_ON | SSD_ANALOG_ON, err));
	WF_TRY(detect(session, SSD_DETECT_VCI, DETECT_2V3, err));
	WF_TRY(detect(session, SSD_DETECT_HV, DETECT_70_MS, err));
	WF_TRY(wf_receive_twice(session, SSD_READ_STATUS, &status, 1, err));
	health->supply_good = !(status & STATUS_SUPPLY_LOW);
	health->high_voltage_good = !(status & STATUS_HIGH_VOLTAGE_LOW);
	return wf_ssd_run(session, SSD_ANALOG_OFF | SSD_CLOCK_OFF, err);
}

static enum wf_status read_lut(struct wf_session *session, uint8_t *lut, struct wf_error *err)
{
	return wf_receive(session, SSD_READ_LUT, lut, session->chip->layouts[0]->size, err);
}

/*
 * Whatever is in the VCOM register would pass for a reading, so an impossible code goes there
 * first. A reset would put the cell's value back: the temperature register, which a reset sets to
 * 127 C, stands witness that there was none.
 */
static enum wf_status sense(struct wf_session *session, unsigned seconds, uint8_t *code, double *ms,
			    struct wf_error *err)
{
	const uint8_t witness[2] = { 25, 0 };
	uint8_t found[2] = { 0 };
	WF_TRY(WF_SEND(session, err, SSD_VCOM, NO_VOLTAGE));
	WF_TRY(wf_send(session, SSD_TEMPERATURE, witness, temperature_size(session->chip), err));
	WF_TRY(wf_ssd_run(session, SSD_CLOCK_ON | SSD_ANALOG_ON, err));
	WF_TRY(WF_SEND(session, err, SSD_SENSE_TIME, (uint8_t)(SENSE_FIXED_BIT | (seconds - 1))));
	WF_TRY(wf_send(session, SSD_SENSE_VCOM, NULL, 0, err));
	WF_TRY(wf_wait_worked(session, "sensing VCOM", wf_deadline_ms(seconds * 1000.0), ms, err));
	WF_TRY(wf_ssd_read_vcom(session, code, err));
	WF_TRY(wf_receive(session, SSD_READ_TEMPERATURE, found, temperature_size(session->chip),
			  err));
	if (found[0] != witness[0])
		return wf_fail(err, WF_NO_ANSWER, 0, "the panel lost power while sensing VCOM");
	return wf_ssd_run(session, SSD_ANALOG_OFF | SSD_CLOCK_OFF, err);
}

/*
 * VPP is timed as in the SSD1619A's flows (p41-42). The SSD1683 alone documents 16 and 17, but they
 * are held back on all.
 */
static const struct wf_guarded guarded[] = {
	{ SSD_BURN_WAVEFORMS, WF_IRREVERSIBLE, WF_AREA_IMAGE, WF_VPP_THROUGHOUT },
	{ SSD_BURN_OPTIONS, WF_IRREVERSIBLE, WF_AREA_OPTIONS, WF_VPP_FROM_RESET },
	{ SSD_BURN_VCOM, WF_IRREVERSIBLE, WF_AREA_VCOM, WF_VPP_AROUND_COMMAND },
	{ SSD_BURN_INITIAL_CODE, WF_IRREVERSIBLE, .area = WF_AREA_COUNT },
	{ SSD_BURN_PASSWORD, WF_IRREVERSIBLE, .area = WF_AREA_COUNT },
	{ SSD_BURN_AUTOMATIC, WF_IRREVERSIBLE, .area = WF_AREA_COUNT },
	{ SSD_PROGRAM_MODE, WF_ARMS, .area = WF_AREA_COUNT },
	{ 0 },
};

static const struct wf_staging staging[] = {
	{ SSD_WRITE_NEW, .stages = WF_PLACEHOLDER_IMAGE },
	{ SSD_VCOM, .stages = WF_PLACEHOLDER_VCOM },
	{ SSD_OPTIONS, .stages = WF_PLACEHOLDER_OPTIONS },
	{ SSD_USER_ID, .stages = WF_PLACEHOLDER_USER_ID },
	{ SSD_SOFT_RESET, .spoils = ~(1U << WF_PLACEHOLDER_IMAGE) }, /* RAM outlives it */
	{ SSD_OTP_TO_RAM, .spoils = 1U << WF_PLACEHOLDER_IMAGE },
	{ SSD_PATTERN_NEW, .spoils = 1U << WF_PLACEHOLDER_IMAGE },
	{ SSD_SENSE_VCOM, .spoils = 1U << WF_PLACEHOLDER_VCOM },
	{ 0 },
};

const struct wf_flows wf_ssd_flows = {
	.guarded = guarded,
	.staging = staging,
	.automatic_burn = SSD_BURN_AUTOMATIC,
	.otp_read_method = "command 31 loads RAM 24 with",
	.status_command = SSD_READ_STATUS,
	.status_mask = 0xCB, /* all but the detectors and the busy flag */
	.status_bits = 0x01, /* the chip ID */
	.sense_seconds = 0x1FFFE,
	.usual_sense_seconds = 10,
	.sense_choices = "1 to 16",
	.identify = wf_ssd_identify,
	.read_health = read_health,
	.read_state = wf_ssd_read_state,
	.read_vcom = wf_ssd_read_vcom,
	.read_lut = read_lut,
	.apply = wf_ssd_apply,
	.warn = wf_ssd_warn,
	.stage = wf_ssd_stage,
	.unstage = wf_ssd_unstage,
	.sense = sense,
};
