/* What a UC chip is sent to play a waveform. */
#include "libwf/analysis/timing.h"
#include "libwf/family/uc/uc.h"

enum {
	PANEL_RUNNING = 0x0F, /* scan up and right, booster on, out of reset */
	SCAN_WHOLE_GLASS = 0x01,
	USUAL_INTERVAL = 0x07,
};

enum border {
	BORDER_UNDRIVEN,
	BORDER_WHITE,
	BORDER_WHITE_COLOUR,
	BORDER_OWN_TABLE,
	BORDER_COUNT
};

/* A coordinate along the gates takes two bytes; one along the sources, only on wide chips. */
struct coordinates {
	uint8_t bytes[9];
	size_t size;
};

static void add_y(struct coordinates *list, unsigned y)
{
	list->bytes[list->size++] = (uint8_t)(y >> 8);
	list->bytes[list->size++] = (uint8_t)y;
}

static void add_x(struct coordinates *list, const struct wf_chip *chip, unsigned x)
{
	if (chip->addressing.x_size > 1)
		add_y(list, x);
	else
		list->bytes[list->size++] = (uint8_t)x;
}

void wf_uc_cue_power(struct wf_script *script, bool on, unsigned flags)
{
	if (on) {
		wf_cue_send(script, UC_POWER_ON, NULL, 0)->flags = WF_CUE_RAISES;
		wf_cue_wait(script, "powering on (command 04)", flags | WF_CUE_ASSERTS);
	} else {
		wf_cue_send(script, UC_POWER_OFF, NULL, 0);
		wf_cue_wait(script, "powering off (command 02)", flags | WF_CUE_LOWERS);
	}
}

static void set_up(const struct wf_showing *showing, struct wf_script *script)
{
	struct coordinates size = { 0 };

	add_x(&size, script->chip, script->window.width);
	add_y(&size, script->window.height);
	wf_cue_reset(script);
	WF_CUE(script, UC_PANEL,
	       PANEL_RUNNING | (showing->band ? UC_LUT_FROM_REGISTERS : 0) |
		       (showing->kind == WF_COLOUR ? 0 : UC_BLACK_WHITE));
	wf_cue_send(script, UC_RESOLUTION, size.bytes, size.size);
	if (showing->band)
		return;
	/* The chip copies the block into its registers when the refresh starts. */
	WF_CUE(script, UC_CASCADE, UC_FIXED_TEMPERATURE);
	WF_CUE(script, UC_TEMPERATURE, (uint8_t)showing->temperature_code);
}

static enum border border_for(const struct wf_showing *showing)
{
	const struct wf_band *band = showing->band;

	if (band && !wf_table_rests(band, WF_BORDER))
		return BORDER_OWN_TABLE;
	/* The border can follow only b2w or w2b, and a grey waveform's white is seldom either. */
	if (showing->kind == WF_PARTIAL || showing->white != WF_B2W)
		return BORDER_UNDRIVEN;
	return showing->kind == WF_COLOUR ? BORDER_WHITE_COLOUR : BORDER_WHITE;
}

/* In each of these a 1 in RAM is white, or red in the red plane. */
static void set_border(const struct wf_showing *showing, struct wf_script *script)
{
	static const uint8_t one_byte[BORDER_COUNT] = { 0x17, 0x97, 0x57 };
	static const uint8_t first_of_two[BORDER_COUNT] = { 0x81, 0x21, 0x11, 0x31 };

	if (wf_command_find(script->chip, UC_DATA_INTERVAL)->size == 1)
		WF_CUE(script, UC_DATA_INTERVAL, one_byte[border_for(showing)]);
	else
		WF_CUE(script, UC_DATA_INTERVAL, first_of_two[border_for(showing)], USUAL_INTERVAL);
}

/*
 * The chip's window is in whole bytes, and its last row must be above its first (UC8151c p24).
 * Pixels that this adds to it are unchanged in the picture.
 */
static void enter_window(struct wf_rectangle window, struct wf_script *script)
{
	const unsigned left = window.x & ~7U, right = (window.x + window.width - 1U) | 7U;
	struct coordinates corners = { 0 };

	if (window.height == 1 && script->window.height > 1) {
		window.y = window.y > 0 ? window.y - 1 : 0;
		window.height = 2;
	}
	add_x(&corners, script->chip, left);
	add_x(&corners, script->chip, right);
	add_y(&corners, window.y);
	add_y(&corners, window.y + window.height - 1U);
	corners.bytes[corners.size++] = SCAN_WHOLE_GLASS;
	wf_cue_send(script, UC_PARTIAL_IN, NULL, 0);
	wf_cue_send(script, UC_WINDOW, corners.bytes, corners.size);
	script->window = (struct wf_rectangle){ (uint16_t)left, window.y,
						(uint16_t)(right + 1 - left), window.height };
}

/* The planes are old and new; or in colour, black/white and red. */
static void refresh(const struct wf_showing *showing, struct wf_script *script)
{
	const struct wf_rectangle all = wf_panel_window(showing->panel);
	const bool colour = showing->kind == WF_COLOUR;
	const bool whole =
		showing->window.width == all.width && showing->window.height == all.height;

	set_border(showing, script);
	wf_uc_cue_power(script, true, WF_CUE_TIMED);
	/* A chip with no such window gets the whole picture, unchanged outside it. */
	if (!whole && wf_command_find(script->chip, UC_WINDOW))
		enter_window(showing->window, script);
	wf_cue_plane(script, UC_WRITE_OLD, colour ? 0 : 1);
	wf_cue_plane(script, UC_WRITE_NEW, colour ? 1 : 0);
	wf_cue_send(script, UC_REFRESH, NULL, 0);
	wf_cue_wait(script, "refreshing", WF_CUE_ASSERTS | WF_CUE_TIMED | WF_CUE_PLAYS);
	wf_uc_cue_power(script, false, WF_CUE_TIMED);
}

const struct wf_family_playing wf_uc_playing = { set_up, refresh };
