/* The simulator's parts, for one another. */
#ifndef WF_PROGRAMMER_SIM_PRIVATE_H
#define WF_PROGRAMMER_SIM_PRIVATE_H

#include "libwf/controller/controller.h"
#include "programmer/sim/glass.h"
#include "programmer/sim/sim.h"

/* All that can be burnt. UC chips have only the waveforms. */
struct wf_sim_cells {
	uint8_t waveforms[WF_OTP_MAX];
	uint8_t vcom[2]; /* the default cell, then the spare */
	uint8_t options[10];
	uint8_t user_id[10];
	uint8_t initial_code[4];
};

/* One family's OTP and replies, read from the datasheets apart from the codecs and the flows. */
struct wf_sim_silicon {
	uint8_t blank;
	bool busy_high;
	/* 0 for a chip that the simulator has no row for. */
	size_t (*otp_size)(const struct wf_chip *chip);
	void (*handle)(struct wf_sim *sim, const struct wf_event *event);
	/* Byte `at` of the reply to a command. */
	uint8_t (*reply)(struct wf_sim *sim, uint8_t opcode, size_t at);
};

extern const struct wf_sim_silicon wf_sim_ssd, wf_sim_uc;

struct wf_sim {
	struct wf_sim_options options; /* with what the state file adds */
	const struct wf_sim_silicon *silicon;
	struct wf_controller controller;
	struct wf_sim_cells cells;
	struct wf_glass glass;
	struct wf_panel panel;	 /* the named or offered one, with size= and red= laid over it */
	bool from_factory;	 /* else it began blank */
	struct wf_set *unmapped; /* the factory's waveforms, on a chip whose OTP map is not known */
	struct wf_sim_record record;
	wf_sim_watcher *watcher;
	void *watcher_context;

	/* The last burn, in case it is cut short. */
	struct wf_sim_cells before_burn;
	uint64_t burn_until_ns;

	uint8_t measured; /* SSD: the supply flags of the status. UC: the sensed VCOM code */
	size_t replied;
	uint32_t sensings;
	uint32_t label; /* a hash of the panel's serial; 0 with none */
	bool looked_at_busy;
	bool dead, unplugged;
	enum wf_status failure; /* the host's first, with its message */
	struct wf_error error;
};

#define wf_sim_complain(sim, check, severity, ...)                                                 \
	wf_traffic_report(&(sim)->controller.log, check, severity, (sim)->controller.line,         \
			  __VA_ARGS__)

/* Whether a lasting fault has begun. */
bool wf_sim_suffers(const struct wf_sim *sim, enum wf_sim_fault fault);
/* What one sensing finds, noise included. */
double wf_sim_sense_volts(struct wf_sim *sim);
/* Moves the cells towards `wanted`, as far as one-way bits, VPP and the faults allow. */
void wf_sim_burn(struct wf_sim *sim, const struct wf_sim_cells *wanted, bool needs_vpp);
/* Undoes the later half of the last burn. */
void wf_sim_halve_burn(struct wf_sim *sim);

/* The VCOM that the glass really needs. */
double wf_sim_true_vcom_volts(const struct wf_sim *sim);
/* Gives the chip its glass and, if no state file has given it (`is_new`), the OTP that was asked
 * for. */
enum wf_status wf_sim_make_panel(struct wf_sim *sim, bool is_new, struct wf_error *err);
/* Burns a blank chip as a panel's maker would. */
enum wf_status wf_sim_burn_factory(struct wf_sim *sim, struct wf_error *err);
/* After a reset: the register defaults that the maker has changed. */
void wf_sim_factory_defaults(struct wf_sim *sim);
/* The search of a factory OTP whose map is not known. */
enum wf_status wf_sim_load_unmapped(struct wf_sim *sim, struct wf_error *err);

/* Sets up a blank chip, powered and just reset, from the options. */
enum wf_status wf_sim_fit_chip(struct wf_sim *sim, const struct wf_chip *chip,
			       struct wf_error *err);
/* A state file's text into a simulator that has only its options. */
enum wf_status wf_sim_state_parse(struct wf_sim *sim, const char *text, size_t size,
				  struct wf_error *err);
enum wf_status wf_sim_state_write(const struct wf_sim *sim, struct wf_error *err);
void wf_sim_free(struct wf_sim *sim);

#endif
