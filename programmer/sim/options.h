/* What `-p sim:KEY=VALUE,...` asks for. */
#ifndef WF_PROGRAMMER_SIM_OPTIONS_H
#define WF_PROGRAMMER_SIM_OPTIONS_H

#include "libwf/chip/panel.h"

enum {
	WF_SIM_PATH_MAX = 1024,
	WF_SIM_LOWEST_VCOM = -5,
	WF_SIM_COLDEST_C = -55,
	WF_SIM_WARMEST_C = 125,
};

/*
 * Written NAME or NAME@N. N is a step unless said otherwise, and a fault strikes just before its
 * step. Steps count from 1: each command, reset, and switching of power or VPP, and the first look
 * at BUSY after any of those.
 */
enum wf_sim_fault {
	WF_SIM_NO_PANEL,     /* no-panel: nothing drives SDA or BUSY, and both read high */
	WF_SIM_STUCK_BUSY,   /* stuck-busy: BUSY stays asserted */
	WF_SIM_NO_VPP,	     /* no-vpp: the voltage never reaches the pin */
	WF_SIM_LOW_SUPPLY,   /* low-supply: VCI detection fails, and burns are left half done */
	WF_SIM_STUCK_BIT,    /* stuck-bit: the first bit to burn at or after address N does not */
	WF_SIM_SILENT_BURN,  /* silent-burn: BUSY behaves, and nothing changes */
	WF_SIM_CORRUPT_READ, /* corrupt-read: each reply has wrong bits, chosen by `seed` */
	WF_SIM_UNPLUG,	     /* unplug: the adapter goes, and power and VPP with it */
	WF_SIM_POWER_LOSS,   /* power-loss: the panel goes dead, and the adapter stays */
	WF_SIM_BROWN_OUT,    /* brown-out: the panel loses power for a moment */
	WF_SIM_INTERRUPT,    /* interrupt: the process gets SIGINT */
	WF_SIM_KILL,	     /* kill: the process gets SIGKILL */
	WF_SIM_NO_LUT_READ,  /* no-lut-read: the chip lacks the undocumented command 33 */
	WF_SIM_NO_OTP_READ,  /* no-otp-read: SSD command 31 loads nothing into RAM */
	WF_SIM_SILENT_SENSE, /* silent-sense: BUSY behaves, and nothing is measured */
	WF_SIM_FAST_BURN,    /* fast-burn: a burn is over before BUSY can be seen */
	WF_SIM_FAULT_COUNT
};

/* Plain data: copy it by assignment. */
struct wf_sim_options {
	const struct wf_chip *chip; /* chip=; a panel or an old state file can stand in */
	struct wf_panel panel;	    /* panel=: the glass; without it, all of the chip's RAM */
	unsigned width,
		height; /* size=, for glass that is no built-in panel; 0 keeps the state's */
	bool red;	/* red=yes */
	bool factory;	/* otp=factory: a new chip starts as a panel from a shop */
	char state[WF_SIM_PATH_MAX];   /* state=; empty keeps nothing */
	char picture[WF_SIM_PATH_MAX]; /* picture=: a PNG written after each refresh */
	double vcom_volts;	       /* vcom=: what sensing finds; NAN keeps the state's */
	double noise_volts;   /* noise=: each sensing is off by up to this, as `seed` chooses */
	double temperature_c; /* temp=; NAN keeps the state's */
	bool real_time;	      /* time=real or time=virtual */
	uint32_t seed;	      /* seed= */
	struct {
		bool seeded;
		uint32_t at;
	} faults[WF_SIM_FAULT_COUNT]; /* fault=, which may repeat */
};

void wf_sim_options_init(struct wf_sim_options *options);
/* Takes one KEY=VALUE. An unknown key or a bad value is WF_BAD_INPUT, with what would be valid. */
enum wf_status wf_sim_option(struct wf_sim_options *options, const char *key, const char *value,
			     struct wf_error *err);

#endif
