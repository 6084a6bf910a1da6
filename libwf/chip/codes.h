/* Register codes to and from volts, hertz and degrees. */
#ifndef WF_CHIP_CODES_H
#define WF_CHIP_CODES_H

#include "libwf/chip/chip.h"

#define WF_ROOM_C 25.0

enum {
	WF_RATE_STEPS_MAX = 64
};

/* Room for any value below as text. */
struct wf_code_text {
	char text[24];
};

extern const char *const wf_supply_names[WF_SUPPLY_COUNT];

/* vgh, vsh1, vsh2, vsl, vcom, and the UC8151's vdh, vdhr, vdl. False for any other name. */
bool wf_supply_named(const char *name, enum wf_supply *supply);

/*
 * WF_DATASHEET for a listed code. WF_INFERRED for one between two listed codes, read off the same
 * line. WF_UNKNOWN otherwise, and `volts` is then NAN.
 */
enum wf_evidence wf_voltage_of(const struct wf_chip *chip, enum wf_supply supply, uint8_t code,
			       double *volts);
/* Whether the chip has the supply, and a datasheet gives its codes. */
bool wf_supply_listed(const struct wf_chip *chip, enum wf_supply supply);
/* The same for VCOM alone; NAN for WF_UNSET too. */
double wf_vcom_volts(const struct wf_chip *chip, int16_t code);

/* The closest code with at least that evidence, however far off it is. */
uint8_t wf_voltage_nearest(const struct wf_chip *chip, enum wf_supply supply, double volts,
			   enum wf_evidence at_least);
/* The code for exactly `volts`; or WF_UNFIT, naming the nearest values that fit. */
enum wf_status wf_voltage_code(const struct wf_chip *chip, enum wf_supply supply, double volts,
			       enum wf_evidence at_least, uint8_t *code, struct wf_error *err);
/* Volts ("15") or a raw code ("0x41"). */
enum wf_status wf_voltage_parse(const struct wf_chip *chip, enum wf_supply supply, const char *text,
				uint8_t *code, struct wf_error *err);
/* What wf_voltage_parse() reads back as this very code. */
struct wf_code_text wf_voltage_text(const struct wf_chip *chip, enum wf_supply supply,
				    uint8_t code);

/* For people: "15 V", "0x36 (-1.35 V?)", "0x00 (unlisted)", or "not given" for WF_UNSET. */
struct wf_code_text wf_voltage_label(const struct wf_chip *chip, enum wf_supply supply,
				     int16_t code);

/* The end option (EOPT) of SSD chips: "normal", "hold" or a raw code. */
enum wf_status wf_end_parse(const char *text, uint8_t *code, struct wf_error *err);
struct wf_code_text wf_end_text(uint8_t code);

/* A chip, and how many of its gates it scans. A rate code means nothing without both. */
struct wf_scan {
	const struct wf_chip *chip;
	uint16_t gates;
};

struct wf_scan wf_full_scan(const struct wf_chip *chip);

/* 0 when the code has no known rate. */
double wf_rate_hz(struct wf_scan scan, int16_t code);

/* Whether the rate is known to work on this very chip, and not only on a sibling. */
bool wf_rate_listed(struct wf_scan scan, int16_t code);

/* The closest listed rate, however far off it is. */
int16_t wf_rate_nearest(struct wf_scan scan, double hz);

/* Rates worth trying, one code for each: all that are listed, or of a fine scale one every 5 Hz. */
size_t wf_rate_steps(struct wf_scan scan, int16_t codes[WF_RATE_STEPS_MAX]);
/* Hertz ("50") or a raw code ("0x3C"). WF_UNFIT names the nearest rates that fit. */
enum wf_status wf_rate_parse(struct wf_scan scan, const char *text, int16_t *code,
			     struct wf_error *err);

/* What wf_rate_parse() reads back as this very code. */
struct wf_code_text wf_rate_text(struct wf_scan scan, int16_t code);

/* A signed count of the chip's temperature steps; or WF_UNFIT, naming the nearest that fit. */
enum wf_status wf_temperature_code(const struct wf_chip *chip, double celsius, int16_t *code,
				   struct wf_error *err);
double wf_temperature_of(const struct wf_chip *chip, int16_t code);
int16_t wf_temperature_lowest(const struct wf_chip *chip);
int16_t wf_temperature_highest(const struct wf_chip *chip);

/*
 * What the temperature register holds after a reset, on a chip that searches its OTP with that.
 * It means "never measured". NAN on a chip that always measures first.
 */
double wf_unmeasured_celsius(const struct wf_chip *chip);

/* The warmest whole degree that a band for a measured temperature should reach. */
double wf_warmest_measured_celsius(const struct wf_chip *chip);

#endif
