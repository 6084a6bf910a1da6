/*
 * A controller as its bus traffic shows it: registers, RAM, rails and BUSY. It reports what is out
 * of order as it goes. It has no OTP and no glass: the simulator adds those through events, and
 * the decoder leaves them unknown.
 */
#ifndef WF_CONTROLLER_CONTROLLER_H
#define WF_CONTROLLER_CONTROLLER_H

#include "libwf/chip/commands.h"
#include "libwf/codec/raw_lut.h"
#include "libwf/controller/ram.h"
#include "libwf/controller/traffic_check.h"

enum {
	WF_REGISTER_STRIDE = 60, /* the longest register of a split LUT */
	WF_NS_PER_MS = 1000000,
};

enum wf_lut_source {
	WF_LUT_NONE,
	WF_LUT_HOST,
	WF_LUT_OTP,
	WF_LUT_OTP_UNSEEN,   /* loaded, but its bytes are not known */
	WF_LUT_OTP_NO_MATCH, /* the search found no slot */
	WF_LUT_SOURCE_COUNT
};

enum wf_temperature_source {
	WF_TEMPERATURE_UNSET,
	WF_TEMPERATURE_SENSED,
	WF_TEMPERATURE_FORCED,
	WF_TEMPERATURE_SOURCE_COUNT
};

/* The host's last write to one LUT register. */
struct wf_lut_write {
	size_t size;
	int line;
	bool unplayed;
};

/* All that a reset puts back. */
struct wf_registers {
	uint8_t values[256][WF_PARAMETERS_MAX]; /* by the opcode that writes them */
	uint8_t given[256];			/* how many of those bytes are the host's */
	int lines[256];
	bool unused[256]; /* written, and nothing has depended on it yet */

	uint8_t lut[WF_REGISTERS_MAX * WF_REGISTER_STRIDE];
	struct wf_lut_write lut_writes[WF_REGISTERS_MAX];
	enum wf_lut_source lut_source;
	int slot; /* of WF_LUT_OTP */
	bool lut_read_back;
	enum wf_temperature_source temperature_source;

	bool clock, analog, asleep;
	bool partial, program_mode; /* UC */
	size_t staged;		    /* UC: bytes sent in program mode */
	bool lut_selected;	    /* UC: the panel setting has pointed at the host's LUT */
	int passed_over_line,
		passed_lut_line; /* UC: a refresh from OTP, and a LUT that never was */
	uint8_t refresh_opcode;	 /* UC: of the refresh under way */
	bool initial_pass;	 /* SSD1608: the refresh under way gives every pixel one table */
	unsigned columns_written, rows_written; /* how far image data has reached */
	bool first_column_written;
};

/* How a refresh lays the RAM on the chip's outputs. */
struct wf_ram_view {
	struct wf_window driven; /* in RAM; it rises both ways */
	struct wf_extent scanned;
	bool mirrored, flipped; /* the sources, and the gates, run backwards within that extent */
};

struct wf_refresh {
	int line;
	enum wf_lut_source source;
	int slot;
	uint8_t mode;
	bool colour;	 /* UC: black/white/red mode */
	bool plays;	 /* false with no LUT, or with the rails down */
	double forced_c; /* the temperature that the host gave an OTP search, or NAN */
	uint64_t frames; /* these two are 0 when the LUT is not known */
	double drive_ms;
	double busy_ms; /* with the power ramps of the same command */
};

enum wf_event_type {
	WF_EVENT_RESET,	   /* the registers have their reset values */
	WF_EVENT_SAMPLE,   /* the internal sensor is read */
	WF_EVENT_LOAD,	   /* the OTP is searched; the handler may fill the registers */
	WF_EVENT_LUT_LOST, /* a LUT that has not played is about to go */
	WF_EVENT_REFRESH,
	WF_EVENT_BURN,	   /* the preconditions of `opcode` hold, VPP aside */
	WF_EVENT_CUT,	   /* an operation ends early */
	WF_EVENT_EXECUTED, /* after any command that the chip accepts */
};

struct wf_event {
	enum wf_event_type type;
	uint8_t opcode;
	uint8_t mode;			  /* of a load */
	bool needs_vpp;			  /* of a burn */
	const struct wf_refresh *refresh; /* these two for a refresh */
	const struct wf_band *band;
};

typedef void wf_event_handler(void *context, const struct wf_event *event);

struct wf_busy {
	uint64_t from_ns, until_ns;
	uint8_t opcode;
	int line;
	bool guessed; /* no source gives the duration */
	bool reported, rails_reported;
};

/* The command whose data may still come. */
struct wf_open_command {
	const struct wf_command *command; /* NULL if there is none, or the chip ignores it */
	int line;
	size_t size;
	enum wf_plane plane; /* of an image */
	bool outside_ram;
	bool discarded; /* an image that the model puts nowhere */
	bool unsized;	/* an image for a screen of unknown size */
	uint8_t before[WF_PARAMETERS_MAX];
};

struct wf_controller {
	const struct wf_chip *chip;
	/* The owner may set these after wf_controller_init(). */
	const struct wf_panel *panel;
	wf_event_handler *handler;
	void *context;
	struct wf_traffic_log log;
	bool deaf_while_busy;	      /* else such a command is reported, but still followed */
	bool knows_otp;		      /* the handler puts the OTP's options in the registers */
	const char *empty_otp_advice; /* ends the message when a search finds nothing */
	int line;		      /* of what comes next */
	const char *line_is;	      /* what messages call it: "line", unless changed */
	uint64_t now_ns;

	struct wf_registers registers;
	struct wf_ram ram;
	bool powered, vpp;
	uint64_t vpp_from_ns;
	struct wf_busy busy;
	struct wf_open_command open;
};

/* Powered and just reset. False when memory runs out. */
bool wf_controller_init(struct wf_controller *controller, const struct wf_chip *chip);
void wf_controller_free(struct wf_controller *controller);
void wf_controller_command(struct wf_controller *controller, uint8_t opcode);
void wf_controller_data(struct wf_controller *controller, uint8_t byte);
/* No more data follows. Any other input implies this. */
void wf_controller_end_command(struct wf_controller *controller);
void wf_controller_reset(struct wf_controller *controller);
void wf_controller_set_power(struct wf_controller *controller, bool on);
void wf_controller_set_vpp(struct wf_controller *controller, bool on);
/* The traffic is over: reports what is left hanging. */
void wf_controller_finish(struct wf_controller *controller);

bool wf_controller_busy(const struct wf_controller *controller);
/* The mode and colour setting that a refresh would use now. */
uint8_t wf_controller_mode(const struct wf_controller *controller);
bool wf_controller_colour(const struct wf_controller *controller);
/* The bytes of a LUT register that the chip uses. */
struct wf_bytes wf_controller_lut(const struct wf_controller *controller, size_t index);
/* The waveform in the registers. */
void wf_controller_band(const struct wf_controller *controller, struct wf_band *band);
/* These two are of the refresh under way. */
struct wf_ram_view wf_controller_view(const struct wf_controller *controller);
/* The table for a pixel of RAM that the view drives, or WF_TABLE_COUNT if it is left alone. */
enum wf_table_id wf_controller_table(const struct wf_controller *controller, unsigned x,
				     unsigned y);
/*
 * Marks the tables that cannot play in a waveform taken from the registers at a refresh. With
 * `again` it has played before, and a table stays marked only if it is idle each time.
 */
void wf_controller_mark_idle(const struct wf_controller *controller, struct wf_waveform *waveform,
			     bool again);
/* The temperature register. */
double wf_controller_celsius(const struct wf_controller *controller);

/* What the host has written to the LUT and beside it. `played` says that a refresh has begun. */
void wf_controller_raw_lut(const struct wf_controller *controller, bool played,
			   struct wf_raw_lut *raw);

#endif
