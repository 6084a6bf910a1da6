/* The Solomon Systech family, whose chips take a whole LUT through one command. */
#ifndef WF_FAMILY_SSD_SSD_H
#define WF_FAMILY_SSD_SSD_H

#include "libwf/codec/otp_family.h"
#include "libwf/codec/script_family.h"
#include "libwf/controller/family.h"
#include "libwf/family/ssd/opcodes.h"

enum {
	SSD_SET_1680 = 1 << 0, /* and SSD1681 */
	SSD_SET_1680A = 1 << 1,
	SSD_SET_1683 = 1 << 2,
	SSD_SET_1677 = 1 << 3,
	SSD_SET_1675A = 1 << 4,
	SSD_SET_1619A = 1 << 5,
	SSD_SET_1675B = 1 << 6,
	SSD_SET_1608 = 1 << 7,
	SSD_SETS_SINCE_1680 = SSD_SET_1680 | SSD_SET_1680A | SSD_SET_1683,
};

/* A layout's one register, and the SSD1680's tail. */
#define SSD_REGISTER(bytes)                                                                        \
	.size = (bytes), .register_count = 1, .registers = { { SSD_LUT, NULL, 0, bytes, false } }
#define SSD1680_TAIL                                                                               \
	.tail_size = 6, .tail = { WF_CODE_END,	  WF_SUPPLY_VGH, WF_SUPPLY_VSH1,                   \
				  WF_SUPPLY_VSH2, WF_SUPPLY_VSL, WF_SUPPLY_VCOM }

extern const struct wf_family wf_ssd_family;
extern const struct wf_command wf_ssd_commands[];
extern const struct wf_setting wf_ssd_settings[], wf_ssd1677_settings[], wf_ssd1675_settings[],
	wf_ssd1608_settings[];
extern const struct wf_layout wf_layout_ssd30, wf_layout_ssd70, wf_layout_ssd100, wf_layout_ssd105;
extern const struct wf_layout wf_layout_ssd153, wf_layout_ssd227_mode1, wf_layout_ssd227_mode2;
extern const struct wf_otp_family wf_ssd_otp;
extern const struct wf_family_model wf_ssd_model;
extern const struct wf_family_playing wf_ssd_playing;

/* A hardware reset, a software one, and what the chip wants after them. */
void wf_ssd_cue_restart(struct wf_script *script);
/* Runs update stages that display nothing. */
void wf_ssd_cue_run(struct wf_script *script, uint8_t stages);
/* RAM is then filled row by row. Columns are bytes. */
void wf_ssd_cue_window(struct wf_script *script, size_t first_column, size_t columns, size_t rows);
/* Puts the counters at the top of that column. */
void wf_ssd_cue_home(struct wf_script *script, size_t column);

/* A column, in bytes of RAM, and a row, from parameters that have the low byte first. */
unsigned wf_ssd_column(const struct wf_chip *chip, const uint8_t *bytes);
unsigned wf_ssd_row(const struct wf_chip *chip, const uint8_t *bytes);

void wf_ssd_explain(const struct wf_chip *chip, uint8_t opcode, const uint8_t *data, size_t size,
		    struct wf_buffer *out);

#endif
