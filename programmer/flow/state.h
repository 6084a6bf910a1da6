/* All that a chip stores once and for all: as it is, and as it is wanted. */
#ifndef WF_PROGRAMMER_FLOW_STATE_H
#define WF_PROGRAMMER_FLOW_STATE_H

#include "libwf/codec/otp.h"
#include "libwf/codec/raw_lut.h"
#include "programmer/flow/session.h"

enum {
	WF_VERSION_SIZE = 4,
	WF_USER_ID_SIZE = 10,
	WF_OPTIONS_SIZE = 10,
	WF_INITIAL_CODE_SIZE = 4,
};

/* Plain data. UC chips have the image alone. */
struct wf_state {
	struct wf_otp otp; /* with the chip and the mode bits */
	bool has_image;	   /* false where no way to read the image is known */
	bool ping_pong;
	bool spare_vcom; /* the spare VCOM cell is the one in use */
	uint8_t version[WF_VERSION_SIZE];
	uint8_t user_id[WF_USER_ID_SIZE];
	uint8_t vcom_cell;			    /* the cell in use; 0 is blank */
	uint8_t initial_code[WF_INITIAL_CODE_SIZE]; /* reported, but never burnt or compared */
};

/* Plain data. What is not asked for stays as the chip has it. */
struct wf_target {
	struct wf_otp otp; /* its chip is always set */
	bool has_image, has_mode_bits, has_version, has_user_id, has_vcom;
	bool raw; /* the image came as bytes, so it does not rest on what is known of the map */
	bool chip_assumed; /* from the raw image's size, which siblings share */
	bool ping_pong;
	uint8_t version[WF_VERSION_SIZE];
	uint8_t user_id[WF_USER_ID_SIZE];
	/* Goes into every slot of the image and, on SSD chips, into the VCOM cell too. */
	uint8_t vcom_code;
	/* Never move to the spare cell; add bits to the cell in use if that gives the value. */
	bool keep_spare;
};

/* A chip as it leaves the foundry. */
void wf_state_init_blank(struct wf_state *state, const struct wf_chip *chip);
/* The option cells as SSD command 37 takes them, and how many of those bytes the chip has. */
size_t wf_options_size(const struct wf_chip *chip);
void wf_ssd_pack_options(const struct wf_state *state, uint8_t options[WF_OPTIONS_SIZE]);

bool wf_state_equal(const struct wf_state *a, const struct wf_state *b);
/* The code in the place that is burnt last: the SSD cell, or a UC chip's first block. */
int16_t wf_state_vcom(const struct wf_state *state);

/*
 * The VCOM code that the panel plays with. Some makers leave the cell blank and fill only the
 * slots;
 * `*slot` is then the one for room temperature, and otherwise -1. Both give WF_UNSET if blank.
 */
int16_t wf_state_own_vcom(const struct wf_state *state, int *slot);

/* WF_REFUSED unless a way to read the chip's waveform OTP is known. */
enum wf_status wf_state_require_image(const struct wf_state *state, struct wf_error *err);
/* Resets the chip and reads everything twice. Readings that differ are WF_NO_ANSWER. */
enum wf_status wf_state_read(struct wf_session *session, struct wf_state *state,
			     struct wf_error *err);

/* The same for all but the image. */
enum wf_status wf_state_read_options(struct wf_session *session, struct wf_state *state,
				     struct wf_error *err);

/*
 * The same where the image is only a help. If it does not come but the panel still answers, the
 * result is WF_OK with a warning, and `has_image` is false.
 */
enum wf_status wf_state_try_read(struct wf_session *session, struct wf_state *state,
				 struct wf_error *err);

/* The same for only as much as wf_state_vcom() needs; with `slots_too`, wf_state_own_vcom(). */
enum wf_status wf_state_read_vcom(struct wf_session *session, bool slots_too,
				  struct wf_state *state, struct wf_error *err);

/* A waveform file or raw image that has been read, and what the user says of it. */
struct wf_target_file {
	const char *name;
	const void *data;
	size_t size;
	const struct wf_hints *hints;
	const char *waveform; /* take only this one; or NULL */
	bool vcom_follows;    /* a VCOM will replace every band's, so the file need not give one */
};
/* A target that asks for nothing. */
void wf_target_init(struct wf_target *target, const struct wf_chip *chip);
/*
 * A new target with the image and mode bits of a waveform file or raw image. The checks' findings
 * are appended, and an error among them is WF_REFUSED; with `findings` NULL nothing is checked.
 * `panel` gets the file's panel.
 */
enum wf_status wf_target_load(const struct wf_target_file *file, struct wf_target *target,
			      struct wf_panel *panel, struct wf_findings *findings,
			      struct wf_error *err);

/* The state that the target asks for on a chip in `state`, whether or not it can be reached. */
void wf_target_apply(const struct wf_target *target, const struct wf_state *state,
		     struct wf_state *wanted);
/* WF_OK if the chip holds the target; else WF_FOUND, with the addresses that differ. */
enum wf_status wf_target_compare(const struct wf_target *target, const struct wf_state *state,
				 struct wf_error *err);

#endif
