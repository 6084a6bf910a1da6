/* What is known about each controller. Everything here is constant data. */
#ifndef WF_CHIP_CHIP_H
#define WF_CHIP_CHIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "libwf/base/error.h"

/* In place of a register code that the source did not give. */
#define WF_UNSAID (-1)

enum {
	WF_OTP_MAX = 5832
};

/* Chips of one family share a command set and the shape of their OTP. */
enum wf_family {
	WF_FAMILY_SSD,
	WF_FAMILY_UC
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
	int16_t first_mv, mv_per_code;
};

struct wf_voltage_scale {
	struct wf_code_run runs[2]; /* an unused run has step 0; the first to hold a value wins */
	uint8_t reset_code;
};

struct wf_rate_scale {
	double (*hz)(uint8_t code); /* 0 for a code with no known rate */
	uint8_t last_code;
	uint16_t listed;    /* a bit for each code known to work on this chip; 0 means all do */
	int16_t reset_code; /* WF_UNSAID where the rate is part of the LUT */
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
	struct wf_span reserved;  /* the chip maker's own: never burnt, and never compared */
	enum wf_evidence evidence;
};

struct wf_layout;

struct wf_chip {
	const char *name;
	const char *aliases[2];
	enum wf_family family;
	/* SSD: display mode 1, then 2. UC: black/white, then colour. */
	const struct wf_layout *layouts[2];
	const struct wf_voltage_scale *voltages; /* by enum wf_supply */
	struct wf_rate_scale rates;
	struct wf_overheads overheads;
	struct wf_otp_map otp;
	uint8_t sure_groups; /* if not 0, black/white groups past this many may not play */
	bool vcom_floats;    /* level code 3 of the VCOM table floats; else it is undefined */
	uint16_t sources, gates;
	bool busy_high;
	bool select_each_byte; /* CS# rises after every byte, written or read */
	/* The OTP is searched with the temperature register as it stands, measured or not. */
	bool searches_unmeasured;
	bool gates_on_apart; /* the mask has a command of its own, and is not read from the LUT */
	int16_t weakest_vsl_mv; /* that the datasheet specifies, if there are codes for less */
	uint16_t vpp_mv;
	enum wf_evidence evidence[WF_OP_COUNT];
};

extern const struct wf_chip wf_chips[];
extern const size_t wf_chip_count;
extern const char *const wf_evidence_names[WF_EVIDENCE_COUNT];

/* By name or alias, in any letter case. */
enum wf_status wf_chip_find(const char *name, const struct wf_chip **chip, struct wf_error *err);

#endif
