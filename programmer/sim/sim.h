/*
 * A simulated controller with its glass, at the level of bytes and pins. Like a real chip it never
 * refuses anything: what it would suffer goes into its complaints.
 */
#ifndef WF_PROGRAMMER_SIM_SIM_H
#define WF_PROGRAMMER_SIM_SIM_H

#include "formats/image/image.h"
#include "libwf/base/findings.h"
#include "programmer/bus/bus.h"
#include "programmer/sim/options.h"

struct wf_sim;

struct wf_sim_refresh {
	bool from_otp;
	int slot;	 /* in OTP; -1 for a register LUT, or when the search found none */
	uint8_t mode;	 /* SSD display mode; 1 on UC chips */
	uint64_t frames; /* 0 when nothing played */
	double busy_ms;
	uint32_t step;	   /* that began it, as in a complaint's `line` */
	uint64_t start_ns; /* on the chip's clock */
};

/* Sees the glass after a refresh. It takes over `glass`, and frees it with wf_image_free(). */
typedef void wf_sim_watcher(void *context, const struct wf_sim_refresh *refresh,
			    struct wf_image *glass);

/* What has happened since opening. The state file's "last_run" holds the same. */
struct wf_sim_record {
	uint32_t steps;
	uint32_t burns; /* burn commands carried out, whether or not a bit changed */
	struct wf_sim_refresh *refreshes;
	size_t refresh_count;
	struct wf_findings complaints; /* each `line` is a step */
};

/* A state file that does not exist yet is a blank chip. The chip starts powered, with VPP off. */
enum wf_status wf_sim_open(const struct wf_sim_options *options, struct wf_sim **sim,
			   struct wf_error *err);
/* Saves the state, VPP as it stands, and frees the chip whatever the status. */
enum wf_status wf_sim_close(struct wf_sim *sim, struct wf_error *err);
/* WF_NO_ANSWER once unplugged; WF_BAD_INPUT once the state or picture could not be written. */
enum wf_status wf_sim_status(const struct wf_sim *sim, struct wf_error *err);

/* A byte with D/C# low. */
void wf_sim_command(struct wf_sim *sim, uint8_t command);
/* A byte with D/C# high. */
void wf_sim_data(struct wf_sim *sim, uint8_t byte);
/* Whether the chip drives SDA for the bytes that follow the last command. */
bool wf_sim_replying(const struct wf_sim *sim);
/* The next byte of the reply; 0xFF when the chip does not drive SDA. */
uint8_t wf_sim_read(struct wf_sim *sim);
/* A whole pulse on RES#: call it on the rising edge. */
void wf_sim_reset(struct wf_sim *sim);
/* The level of the BUSY pin. */
bool wf_sim_busy_level(struct wf_sim *sim);
void wf_sim_set_power(struct wf_sim *sim, bool on);
void wf_sim_set_vpp(struct wf_sim *sim, bool on);
/* Nothing else moves the chip's clock. */
void wf_sim_advance(struct wf_sim *sim, uint64_t ns);
uint64_t wf_sim_now_ns(const struct wf_sim *sim);
/* Gives the chip this glass, with its size, ink and timing, unless the options named one. */
void wf_sim_offer_panel(struct wf_sim *sim, const struct wf_panel *panel);

/* Makes the noise of sensing this panel's own, so that the panels of a run differ. */
void wf_sim_label(struct wf_sim *sim, const char *serial);

/* Calls `watcher` after each refresh from now on, even one that played nothing. NULL stops it. */
void wf_sim_watch(struct wf_sim *sim, wf_sim_watcher *watcher, void *context);

const struct wf_chip *wf_sim_chip(const struct wf_sim *sim);
const struct wf_sim_record *wf_sim_record(const struct wf_sim *sim);
/* The waveform OTP, chip->otp.size bytes. */
const uint8_t *wf_sim_otp(const struct wf_sim *sim);
bool wf_sim_vpp(const struct wf_sim *sim);

/* The same chip behind a bus, with switches for power and VPP. Bytes take time on its wire. */
enum wf_status wf_sim_bus_open(const struct wf_sim_options *options, struct wf_bus **bus,
			       struct wf_error *err);
/* The chip behind a bus, until that is closed; NULL for any other kind of bus. */
struct wf_sim *wf_sim_behind(struct wf_bus *bus);

#endif
