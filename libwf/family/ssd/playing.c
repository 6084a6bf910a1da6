/* What an SSD chip is sent to play a waveform. */
#include "libwf/family/ssd/ssd.h"

enum {
	SOFT_RESET_US = 10000, /* SSD1680 p39 */
	RIGHT_THEN_DOWN = 0x03,
	BORDER_FOLLOWS = 0x04, /* with a table's number; older chips have no such bit */
	BORDER_UNDRIVEN = 0x80,
	BORDER_UNDRIVEN_1608 = 0x71,
	OLD_IS_BLACK_1608 = 0x81, /* in SSD_RAM_OPTIONS */
	/* Narrow glass on a 176-source chip is bonded to S8 to S167. */
	INSET_CHIP_SOURCES = 176,
	INSET_SOURCES = 160,
	INSET_OPTION = 0x80,
	/* Without SSD_LOAD, which would replace the LUT that has been loaded. */
	POWER_CYCLE = SSD_CLOCK_ON | SSD_ANALOG_ON | SSD_DISPLAY | SSD_ANALOG_OFF | SSD_CLOCK_OFF,
};

static void send_reset_values(struct wf_script *script, uint8_t opcode)
{
	const struct wf_command *command = wf_command_find(script->chip, opcode);

	if (command)
		wf_cue_send(script, opcode, command->reset, command->size);
}

void wf_ssd_cue_restart(struct wf_script *script)
{
	wf_cue_reset(script);
	wf_cue_send(script, SSD_SOFT_RESET, NULL, 0);
	wf_cue_wait(script, "resetting (command 12)", 0);
	wf_cue_add(script, (struct wf_cue){
				   .type = WF_CUE_DELAY, .what = "settling", .us = SOFT_RESET_US });
	/* Every flow in the datasheets of the chips that have these writes them (IL3897 p38). */
	send_reset_values(script, SSD_ANALOG_BLOCK);
	send_reset_values(script, SSD_DIGITAL_BLOCK);
}

static void activate(struct wf_script *script, uint8_t stages, const char *what, unsigned flags)
{
	WF_CUE(script, SSD_SEQUENCE, stages);
	wf_cue_send(script, SSD_ACTIVATE, NULL, 0)->flags =
		stages & SSD_ANALOG_ON ? WF_CUE_RAISES : 0;
	wf_cue_wait(script, what, flags | (stages & SSD_ANALOG_OFF ? WF_CUE_LOWERS : 0));
}

void wf_ssd_cue_run(struct wf_script *script, uint8_t stages)
{
	activate(script, stages, "running update steps (command 20)", 0);
}

/* Writes the address of a pixel along the sources, low byte first, and returns the byte after it.
 */
static uint8_t *put_x(const struct wf_chip *chip, size_t pixel, uint8_t *bytes)
{
	for (size_t i = 0; i < chip->addressing.x_size; i++)
		*bytes++ = (uint8_t)(pixel / chip->addressing.pixels_per_x >> 8 * i);
	return bytes;
}

void wf_ssd_cue_window(struct wf_script *script, size_t first_column, size_t columns, size_t rows)
{
	const size_t last = rows - 1;
	uint8_t x[4];
	uint8_t *end = put_x(script->chip, 8 * first_column, x);

	end = put_x(script->chip, 8 * (first_column + columns) - 1, end);
	WF_CUE(script, SSD_ENTRY_MODE, RIGHT_THEN_DOWN);
	wf_cue_send(script, SSD_WINDOW_X, x, (size_t)(end - x));
	WF_CUE(script, SSD_WINDOW_Y, 0, 0, (uint8_t)last, (uint8_t)(last >> 8));
}

void wf_ssd_cue_home(struct wf_script *script, size_t column)
{
	uint8_t x[2];

	put_x(script->chip, 8 * column, x);
	wf_cue_send(script, SSD_COUNTER_X, x, script->chip->addressing.x_size);
	WF_CUE(script, SSD_COUNTER_Y, 0, 0);
}

static uint8_t mode_stage(const struct wf_showing *showing)
{
	return showing->mode == 2 ? SSD_MODE_2 : 0;
}

static void load_otp(const struct wf_showing *showing, struct wf_script *script)
{
	const uint16_t scaled =
		(uint16_t)(showing->temperature_code * (256 / script->chip->otp.steps_per_degree));
	const uint8_t temperature[] = { (uint8_t)(scaled >> 8), (uint8_t)scaled };

	wf_cue_send(script, SSD_TEMPERATURE, temperature,
		    wf_command_find(script->chip, SSD_TEMPERATURE)->size);
	wf_ssd_cue_run(script, SSD_CLOCK_ON | SSD_LOAD | mode_stage(showing) | SSD_CLOCK_OFF);
}

static void set_up(const struct wf_showing *showing, struct wf_script *script)
{
	const struct wf_chip *chip = script->chip;
	const unsigned last = script->window.height - 1U;

	wf_ssd_cue_restart(script);
	/* The stronger of the datasheet's two boosters, which its drivers choose (SSD1677 p24). */
	if (chip->command_set == SSD_SET_1677)
		WF_CUE(script, SSD_SOFT_START, 0xAE, 0xC7, 0xC3, 0xC0, 0x80);
	WF_CUE(script, SSD_GATES, (uint8_t)last, (uint8_t)(last >> 8), 0);
	if (chip->sources == INSET_CHIP_SOURCES && script->window.width <= INSET_SOURCES)
		WF_CUE(script, SSD_RAM_OPTIONS, 0, INSET_OPTION);
	if (!showing->band)
		load_otp(showing, script);
}

static uint8_t border(const struct wf_showing *showing)
{
	const uint16_t set = showing->chip->command_set;

	if (showing->kind == WF_PARTIAL)
		return set == SSD_SET_1608 ? BORDER_UNDRIVEN_1608 : BORDER_UNDRIVEN;
	return (uint8_t)((set & SSD_SETS_SINCE_1680 ? BORDER_FOLLOWS : 0) | showing->white);
}

static void write_plane(struct wf_script *script, uint8_t command, uint8_t plane)
{
	wf_ssd_cue_home(script, 0);
	wf_cue_plane(script, command, plane);
}

/*
 * The SSD1608 cannot be sent an old picture: each update makes the new plane the old one. A full
 * refresh does without. Otherwise the old picture goes in as a new one, under a LUT with no frames.
 */
static void pass_old_plane(const struct wf_showing *showing, struct wf_script *script)
{
	static const uint8_t no_frames[WF_LUT_MAX];

	if (showing->kind == WF_FULL) {
		WF_CUE(script, SSD_RAM_OPTIONS, OLD_IS_BLACK_1608);
		return;
	}
	write_plane(script, SSD_WRITE_NEW, 1);
	wf_cue_send(script, SSD_LUT, no_frames, script->chip->layouts[0]->size);
	activate(script, POWER_CYCLE, "passing the old picture on", 0);
	if (!showing->band)
		load_otp(showing, script);
	for (size_t i = 0; i < script->load_count; i++)
		if (script->cues[i].lut)
			wf_cue_add(script, script->cues[i]);
}

/* The chip scans the whole glass whatever the RAM window, so both planes are written whole. */
static void refresh(const struct wf_showing *showing, struct wf_script *script)
{
	const bool takes_old = wf_command_find(script->chip, SSD_WRITE_OLD);

	WF_CUE(script, SSD_BORDER, border(showing));
	wf_ssd_cue_window(script, 0, script->window.width / 8U, script->window.height);
	if (!takes_old)
		pass_old_plane(showing, script);
	write_plane(script, SSD_WRITE_NEW, 0);
	if (takes_old)
		write_plane(script, SSD_WRITE_OLD, 1);
	activate(script, POWER_CYCLE | mode_stage(showing), "refreshing",
		 WF_CUE_ASSERTS | WF_CUE_TIMED | WF_CUE_PLAYS);
}

const struct wf_family_playing wf_ssd_playing = { set_up, refresh };
