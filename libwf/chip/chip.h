/* What is known about each controller. Everything here is constant data. */
#ifndef WF_CHIP_CHIP_H
#define WF_CHIP_CHIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "libwf/base/error.h"

/* In place of a register code that the source did not give. */
#define WF_UNSET (-1)

enum {
	WF_OTP_MAX = 8192,
	WF_GATES_MAX = 1024,
};

enum wf_family_id {
	WF_FAMILY_SSD,
	WF_FAMILY_UC,
	WF_FAMILY_COUNT
};

/* In the order of the bytes that follow an SSD LUT. */
enum wf_supply {
	WF_SUPPLY_VGH,
	WF_SUPPLY_VSH1,
	WF_SUPPLY_VSH2,
	WF_SUPPLY_VSL,
	WF_SUPPLY_VCOM,
	WF_SUPPLY_COUNT
};

/* What one byte beside a LUT holds: an enum wf_supply, or one of these. */
enum wf_code {
	WF_CODE_END = WF_SUPPLY_COUNT,
	WF_CODE_RATE,
	WF_CODE_RATE_HIGH,     /* the rate code's high byte, where two registers set the rate */
	WF_CODE_GATES_ON,      /* bits 7:0 of the mask */
	WF_CODE_GATES_ON_HIGH, /* its bits 15:8 */
	WF_CODE_GATES_ON_TOP,  /* its bits 9:8, at the top of the byte */
	WF_CODE_RESET,	       /* nothing of a band's: the byte keeps its reset value */
	WF_CODE_COUNT
};

/* The end option (EOPT) of SSD chips. */
enum {
	WF_END_NORMAL = 0x22, /* discharge the pixels */
	WF_END_HOLD = 0x07,   /* keep the last level */
};

enum wf_evidence {
	WF_UNKNOWN,
	WF_INFERRED,
	WF_DATASHEET,
	WF_EVIDENCE_COUNT
};

enum wf_operation {
	WF_OP_SHOW, /* load registers and refresh */
	WF_OP_OTP_READ,
	WF_OP_OTP_PROGRAM, /* of given bytes; building them rests on the map's evidence too */
	WF_OP_VCOM_SENSE,
	WF_OP_VCOM_PROGRAM,
	WF_OP_COUNT
};

/* Codes first, first + step ... last stand for first_mv, and mv_per_code more for each code. */
struct wf_code_run {
	uint8_t first, last, step;
	int16_t first_mv;
	double mv_per_code;
};

struct wf_voltage_scale {
	struct wf_code_run runs[2]; /* an unused run has step 0; the first to hold a value wins */
	uint8_t reset_code;
	uint8_t other_bits; /* set something else; the runs have them as the reset code does */
};

struct wf_rate_scale {
	/* 0 for a code with no known rate. On some chips a frame lasts as long as its gates take.
	 */
	double (*hz)(uint16_t code, uint16_t gates);
	int16_t last_code;  /* it has every bit that any code has */
	uint16_t listed;    /* a bit for each code known to work on this chip; 0 means all do */
	bool in_lut;	    /* else the chip's settings hold it */
	bool by_gates;	    /* the rate depends on how many gates are scanned */
	bool printed_whole; /* the datasheet rounds rates to whole hertz */
};

/* The fixed costs of a refresh. Some are times, some follow the frame rate. */
struct wf_overheads {
	double clock; /* true frame time over nominal */
	double power_on_ms;
	double end_ms, end_frames;
	double power_off_ms, power_off_frames;
};

struct wf_span {
	uint16_t offset, size;
};

struct wf_otp_map {
	uint16_t size;
	uint8_t slots; /* 0 when the map is not known */
	uint8_t blank;
	uint16_t first_slot, slot_size;
	uint16_t ranges;	  /* address of the temperature limits */
	uint8_t steps_per_degree; /* of those limits and of the temperature register */
	/* The ranges are a rising list of limits: one waveform, with no gap, overlap or slot
	 * number. */
	bool upper_limits_only;
	bool option_cells; /* mode bits, version, user ID and VCOM have cells beside the image */
	bool mode_bits, ping_pong, user_id; /* which of those cells it has */
	uint8_t version_size;
	bool dummy_unsure;    /* sources differ on whether a dummy byte leads a read */
	uint16_t second_bank; /* where the map starts again, used if the first has no key; or 0 */
	const struct wf_otp_blocks *blocks; /* the family's own account of a slot */
	struct wf_span reserved; /* the chip maker's own: never burnt, and never compared */
	enum wf_evidence evidence;
};

/* How commands give a place in RAM. The family decides the order of the bytes. */
struct wf_addressing {
	uint8_t x_size; /* bytes; a row always takes two */
	uint8_t x_bits, y_bits;
	uint8_t pixels_per_x;
};

/* What the chip answers after a reset. */
struct wf_signature {
	uint8_t status;
	int16_t revision;    /* WF_UNSET where no datasheet gives one */
	uint8_t revision_at; /* its place in the reply */
};

struct wf_chip {
	const char *name;
	const char *aliases[2];
	const struct wf_family *family;
	uint16_t sources, gates;
	uint16_t command_set;		   /* its bit in the family's table of commands */
	const struct wf_setting *settings; /* in the order in which they are sent */
	struct wf_addressing addressing;
	struct wf_signature signature;
	uint8_t display_modes;
	/* For display modes 1 and 2; on a chip with one mode, for black/white and colour. */
	const struct wf_layout *layouts[2];
	const struct wf_voltage_scale *voltages; /* by enum wf_supply */
	struct wf_rate_scale rates;
	struct wf_overheads overheads;
	struct wf_otp_map otp;
	uint8_t sure_groups;	/* if not 0, black/white groups past this many may not play */
	bool vcom_floats;	/* level code 3 of the VCOM table floats; else it is undefined */
	bool write_only;	/* its serial bus cannot be read */
	bool vsl_mirrors_vsh1;	/* one code sets both */
	bool lut_read_has_tail; /* reading the LUT back goes on into the voltages */
	int16_t weakest_vsl_mv; /* that the datasheet specifies, if there are codes for less */
	uint16_t vpp_mv;
	enum wf_evidence evidence[WF_OP_COUNT];
};

/* Chips that share most commands and the shape of their OTP. libwf/family/ has a folder for each.
 */
struct wf_family {
	enum wf_family_id id;
	const struct wf_chip *chips;
	size_t chip_count;
	const struct wf_command *commands;
	const struct wf_otp_family *otp;
	const struct wf_family_model *model;
	const struct wf_family_playing *playing;
	bool busy_high;
	bool select_each_byte; /* CS# rises after every byte, written or read */
	/* The OTP is searched with the temperature register as it stands, measured or not. */
	bool searches_unmeasured;
};

size_t wf_chip_count(void);

/* NULL past the last. */
const struct wf_chip *wf_chip_at(size_t index);

#define WF_FOR_EACH_CHIP(chip)                                                                     \
	for (const struct wf_chip *(chip) = wf_chip_at(0); (chip); (chip) = wf_chip_after(chip))
const struct wf_chip *wf_chip_after(const struct wf_chip *chip);
extern const char *const wf_evidence_names[WF_EVIDENCE_COUNT];

/* By name or alias, in any letter case. */
enum wf_status wf_chip_find(const char *name, const struct wf_chip **chip, struct wf_error *err);

#endif
