/* A set of waveforms for one chip: what one input file holds. */
#ifndef WF_MODEL_SET_H
#define WF_MODEL_SET_H

#include "libwf/model/band.h"

enum {
	WF_WAVEFORMS_MAX = 1024,
	WF_BANDS_MAX = 4096, /* in a set */
	WF_CHAIN_MAX = 64,   /* bands, each derived from the one before */
};

struct wf_waveform {
	char name[WF_NAME_MAX];
	enum wf_kind kind;
	uint8_t mode;
	bool in_otp;	   /* false for one that is only ever loaded into registers */
	bool kind_assumed; /* from its shape, as the input did not say */
	int line;
	struct wf_waivers waivers;
	struct wf_band *bands; /* where bands overlap, the last wins */
	size_t band_count;
};

struct wf_set {
	char *file; /* for messages */
	const struct wf_chip *chip;
	struct wf_panel panel;
	struct wf_waivers waivers;
	struct wf_waveform *waveforms;
	size_t waveform_count;
	/* The OTP image under the bands: blank, but for vendor data. */
	uint8_t otp_background[WF_OTP_MAX];
	/* What the reader assumed or found odd. wf_check() passes these on. */
	struct wf_findings remarks;
	bool chip_assumed;    /* from a table's size and shape, as nothing named it */
	bool one_temperature; /* narrowed to one, so the other bands are missing on purpose */
};

/* NULL when memory runs out. */
struct wf_set *wf_set_new(const struct wf_chip *chip, const char *file);
struct wf_set *wf_set_copy(const struct wf_set *set);
/* NULL is harmless. */
void wf_set_free(struct wf_set *set);

/* Adding moves the others, so earlier pointers to them go stale. The name must be new. */
enum wf_status wf_set_add_waveform(struct wf_set *set, const char *name, enum wf_kind kind,
				   uint8_t mode, struct wf_waveform **added, struct wf_error *err);
/* Appends a band as wf_band_init() leaves it. */
enum wf_status wf_set_add_band(struct wf_set *set, struct wf_waveform *waveform,
			       struct wf_band **added, struct wf_error *err);
void wf_waveform_remove_band(struct wf_waveform *waveform, size_t index);
/* Gives the set that panel, and its bands the panel's gates. Register codes stay as they are. */
void wf_set_use_panel(struct wf_set *set, const struct wf_panel *panel);
size_t wf_set_band_count(const struct wf_set *set);

/* By exact name or id; NULL if there is none. */
struct wf_waveform *wf_set_waveform_named(const struct wf_set *set, const char *name);
struct wf_band *wf_waveform_band_named(const struct wf_waveform *waveform, const char *id);
/* By a name that the user typed. */
enum wf_status wf_set_find_waveform(const struct wf_set *set, const char *name,
				    struct wf_waveform **found, struct wf_error *err);
/* The band that plays at that temperature, or NULL. */
struct wf_band *wf_waveform_band_at(const struct wf_waveform *waveform, double celsius);

/* The part of a set that is wanted. { 0 } is all of it. */
struct wf_part {
	const char *waveform;
	bool has_celsius;
	double celsius;
};

/*
 * Drops all but the named waveform (NULL: keep all) and the bands for `celsius` (NAN: all). A
 * waveform chosen by name counts as meant for OTP.
 */
enum wf_status wf_set_narrow(struct wf_set *set, const char *waveform, double celsius,
			     struct wf_error *err);
/* The set's one band; or an error that says how to choose among them. */
enum wf_status wf_set_only_band(const struct wf_set *set, const struct wf_band **band,
				struct wf_error *err);

#endif
