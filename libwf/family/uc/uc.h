/* The UltraChip family, whose chips have a register for each table. */
#ifndef WF_FAMILY_UC_UC_H
#define WF_FAMILY_UC_UC_H

#include "libwf/codec/otp_family.h"
#include "libwf/codec/script_family.h"
#include "libwf/controller/family.h"
#include "libwf/family/uc/opcodes.h"

enum {
	UC_SET_8151C = 1 << 0,
	UC_SET_8151D = 1 << 1,
	UC_SET_8176 = 1 << 2,
	UC_SET_8179 = 1 << 3,
	UC_SET_8253 = 1 << 4,
	UC_SET_91874 = 1 << 5,
};

/* The UC8151's shapes, by which tables are recognised while no chip is known. */
enum {
	UC_TABLES = 5,
	UC_GROUP_SIZE = 6, /* bytes, and so the least that a table has */
	UC_VCOM_SIZE = 44,
	UC_TABLE_LONGEST = 70, /* as drivers send them, padding included */
};

extern const struct wf_family wf_uc_family;
extern const struct wf_command wf_uc_commands[];
extern const struct wf_setting wf_uc_settings[], wf_uc8151d_settings[], wf_uc8179_settings[],
	wf_uc8253_settings[];
extern const struct wf_layout wf_layout_uc_bw, wf_layout_uc_colour, wf_layout_uc_colour60;
extern const struct wf_layout wf_layout_uc8179_bw, wf_layout_uc8179_colour;
extern const struct wf_layout wf_layout_uc8253_bw, wf_layout_uc8253_colour;
extern const struct wf_layout wf_layout_il91874_bw, wf_layout_il91874_colour;
extern const struct wf_otp_blocks wf_uc8176_blocks, wf_uc8179_blocks, wf_uc8253_blocks,
	wf_il91874_blocks;
extern const struct wf_otp_family wf_uc_otp;
extern const struct wf_family_model wf_uc_model;
extern const struct wf_family_playing wf_uc_playing;

/* The high voltages on or off, and the wait for that, which gets `flags` too. */
void wf_uc_cue_power(struct wf_script *script, bool on, unsigned flags);

/* A place along the sources, in pixels, and a row, from parameters with the high byte first. */
unsigned wf_uc_x(const struct wf_chip *chip, const uint8_t *bytes);
unsigned wf_uc_row(const struct wf_chip *chip, const uint8_t *bytes);

void wf_uc_explain(const struct wf_chip *chip, uint8_t opcode, const uint8_t *data, size_t size,
		   struct wf_buffer *out);

#endif
