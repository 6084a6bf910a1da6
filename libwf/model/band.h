/*
 * The chip-neutral waveform for one temperature band. It is plain data: copy it by assignment.
 * Every count is the true number of plays, whatever the chip stores.
 */
#ifndef WF_MODEL_BAND_H
#define WF_MODEL_BAND_H

#include "libwf/base/findings.h"
#include "libwf/chip/codes.h"
#include "libwf/chip/commands.h"
#include "libwf/chip/panel.h"

enum {
	WF_PHASES = 4,
	WF_PAIRS = 2,
	WF_GROUPS_MAX = 12,
	WF_LUT_MAX = 342, /* bytes, in the largest layout with what it keeps beside it */
	WF_WAIVERS_MAX = 8,
	WF_SAID_END = 1 << WF_SUPPLY_COUNT,
};

enum wf_kind {
	WF_FULL,
	WF_PARTIAL,
	WF_GREY,
	WF_COLOUR,
	WF_KIND_COUNT
};

/* On the VCOM table a level adds to the DC VCOM. Only VCOM can float, and it has no VSH2. */
enum wf_level {
	WF_VSS,
	WF_VSH1, /* drives towards black */
	WF_VSL,	 /* drives towards white */
	WF_VSH2, /* drives red */
	WF_FLOAT,
	WF_LEVEL_COUNT
};

/*
 * A pixel's table is 2 x its bit in the old (or red) plane + its bit in the new plane, where 1 is
 * white (or red). Transitions are always named old to new.
 */
enum wf_table_id {
	WF_B2B = 0,
	WF_B2W = 1,
	WF_W2B = 2,
	WF_W2W = 3,
	WF_VCOM = 4,
	WF_BORDER = 5, /* few chips have a table for it */
	WF_TABLE_COUNT = 6,
	WF_PIXEL_TABLES = 4,
	WF_BLACK = WF_B2B,
	WF_WHITE = WF_B2W,
	WF_RED = WF_W2B,
};

struct wf_phase {
	uint32_t frames; /* 0 skips the phase */
	enum wf_level level;
	int line;
};

/* Plays ((A B) x pair_plays[0], (C D) x pair_plays[1]) x plays. */
struct wf_group {
	struct wf_phase phases[WF_PHASES];
	uint32_t pair_plays[WF_PAIRS];
	uint32_t plays;
	int16_t rate_code; /* WF_UNSET: the band's */
	int line;
};

/* A group keeps its position on the chip, so empty ones may lie between the others. */
struct wf_table {
	struct wf_group groups[WF_GROUPS_MAX];
};

/*
 * Bytes of an imported LUT, and then of its tail or OTP block, that the band has no other place
 * for. They never override a bit that it decides.
 */
struct wf_unused {
	bool given[WF_LUT_MAX];
	uint8_t value[WF_LUT_MAX];
};

/* A <check> element: another severity for one check, and why. */
struct wf_waiver {
	char check[32];
	enum wf_severity severity;
	char reason[320];
	int line;
};

struct wf_waivers {
	size_t count;
	struct wf_waiver items[WF_WAIVERS_MAX];
};

/* How a derived band gets its tables. */
struct wf_derivation {
	char from[WF_NAME_MAX]; /* a band's id; empty for a band with tables of its own */
	double scale;
	int16_t rate_code; /* replaces the source's rate before scaling; or WF_UNSET */
};

struct wf_band {
	/* The same for every band of a waveform. */
	const struct wf_chip *chip;
	const struct wf_layout *layout;
	enum wf_kind kind;
	uint8_t mode;	/* display mode, from 1 */
	uint16_t gates; /* that are scanned, for the rate; 0 for all that the chip has */

	char id[WF_NAME_MAX];
	int line;
	double above_c, upto_c; /* serves above < T <= upto; -INFINITY and INFINITY when unsaid */
	int16_t slot;		/* SSD OTP slot; WF_UNSET for the one after the band before */
	struct wf_derivation derivation;
	struct wf_waivers waivers;

	/* Register codes in force, inherited ones included; each may be WF_UNSET. */
	int16_t voltage_codes[WF_SUPPLY_COUNT];
	int16_t rate_code;
	/*
	 * Not 0 where the rate's registers are a vendor's and the panel's height is not known: the
	 * gates for which a file gives the rate, so that filling the height in keeps the registers.
	 */
	uint16_t rate_gates;
	int16_t end_code;
	int voltage_lines[WF_SUPPLY_COUNT];
	uint8_t own_voltages; /* which the file gave on the band itself: bits by supply, and
				 WF_SAID_END */

	uint32_t gates_on;   /* all gates on: bit 2g + pair on SSD chips, bit g on UC chips */
	uint8_t vcom_high;   /* UC ST_CHV: bit g */
	uint8_t idle_tables; /* bits by enum wf_table_id: the driver's commands never select them */
	/* Where the chip has one timeline, all tables have the same counts and rates. */
	struct wf_table tables[WF_TABLE_COUNT];
	struct wf_unused unused;
};

enum {
	WF_TAIL_MAX = 7,
	WF_REGISTERS_MAX = 6,
	WF_ROW_NAME_MAX = 64,
};

/* The part of a LUT that one command takes. */
struct wf_lut_register {
	uint8_t opcode;
	const char *label; /* in hex files; NULL where the LUT is one register */
	uint16_t offset, size;
	bool optional; /* the last may be: it is left out when it holds nothing */
};

/* One arrangement of LUT bytes: its limits, and its codec. */
struct wf_layout {
	const char *name;
	uint16_t size;
	uint8_t register_count;
	struct wf_lut_register registers[WF_REGISTERS_MAX];
	/* The settings that drivers' arrays and the OTP keep after the LUT, by enum wf_code. */
	uint8_t tail_size, tail[WF_TAIL_MAX];
	uint8_t kept_size;		/* bytes after the LUT that struct wf_unused may have too */
	uint8_t group_size;		/* bytes, where each table has its own timeline */
	uint8_t groups[WF_TABLE_COUNT]; /* 0 where the layout has no such table */
	uint16_t max_frames;
	uint16_t min_plays, max_plays;
	uint16_t min_pair_plays, max_pair_plays;
	uint32_t gates_on_bits;
	bool gates_on_by_pair; /* else a bit stands for a whole group */
	uint8_t vcom_high_bits;
	bool one_timeline;
	bool rate_per_group;
	bool stops_at_silence; /* a group that plays nothing ends its table */
	bool colour_tables;    /* black, white and red, whatever the kind */
	uint16_t table_offset[WF_TABLE_COUNT];
	uint8_t reserved[WF_LUT_MAX]; /* bits that the datasheet wants zero */

	/* Fills every field that the bytes hold, whether it plays or not. */
	void (*decode)(const uint8_t *bytes, struct wf_band *band);
	/* Writes into zeroed `bytes`, and sets in `live` each bit that the band decides. */
	void (*encode)(const struct wf_band *band, uint8_t *bytes, uint8_t *live);
	/* Names the datasheet's row at byte `at`, which is in no table's group, and gives its
	 * length. */
	size_t (*describe)(const struct wf_band *band, size_t at, char name[WF_ROW_NAME_MAX]);
};

/* The display mode that a kind implies on that chip. */
uint8_t wf_default_mode(const struct wf_chip *chip, enum wf_kind kind);
/* Whether the chip has a rail for red, and a plane to ask for it. */
bool wf_chip_has_colour(const struct wf_chip *chip);
/* WF_UNFIT for a colour waveform on a chip that has not. */
enum wf_status wf_kind_fits(const struct wf_chip *chip, enum wf_kind kind, struct wf_error *err);
/* A band that plays nothing and says nothing. */
void wf_band_init(struct wf_band *band, const struct wf_chip *chip, enum wf_kind kind,
		  uint8_t mode);
struct wf_scan wf_scan_of(const struct wf_band *band);

/* One byte that goes beside the band's LUT, by enum wf_code; or WF_UNSET. */
int16_t wf_band_code(const struct wf_band *band, unsigned code);
void wf_band_set_code(struct wf_band *band, unsigned code, uint8_t value);

bool wf_band_has_table(const struct wf_band *band, enum wf_table_id table);
/* The same, but for a border table with no frames, which is usual and not worth a line. */
bool wf_band_shows_table(const struct wf_band *band, enum wf_table_id table);
/* All that it has, as bits. */
unsigned wf_band_tables(const struct wf_band *band);
/* The most groups that any of its tables can have. */
size_t wf_band_room(const struct wf_band *band);
bool wf_band_serves(const struct wf_band *band, double celsius);
/* Whether the chip can hold the band. WF_UNFIT gives the line and the nearest values that fit. */
enum wf_status wf_band_fits(const struct wf_band *band, struct wf_error *err);

/* No frames, every count 1, the band's rate. */
void wf_group_clear(struct wf_group *group);
/* No phase has a frame. A group with frames and a count of 0 is silent but not empty. */
bool wf_group_empty(const struct wf_group *group);
/* How often a phase plays in all. */
uint64_t wf_phase_plays(const struct wf_group *group, size_t phase);
/* Whether the phase is ever played, given that its group is reached. */
bool wf_phase_live(const struct wf_group *group, size_t phase);
uint64_t wf_group_frames(const struct wf_group *group);

/* The number of groups up to the last that is not empty. */
size_t wf_table_length(const struct wf_table *table);
/* The number of groups that the chip reaches: a UC chip stops at the first silent one. */
size_t wf_table_reached(const struct wf_band *band, enum wf_table_id table);
/* The same frames, counts and rates, whatever the levels. */
bool wf_same_timeline(const struct wf_table *a, const struct wf_table *b);
/* The same timeline, and the same level in every phase that plays. */
bool wf_same_table(const struct wf_table *a, const struct wf_table *b);

/* The tables on the same timeline as this one, itself included, as bits. */
unsigned wf_tables_timed_as(const struct wf_band *band, enum wf_table_id table);
/* The most tables, at least two, that have frames on one timeline, as bits; `lead` is one of them.
 */
unsigned wf_shared_timeline(const struct wf_band *band, enum wf_table_id *lead);

#endif
