/*
 * libwf: read, check, model and encode e-paper waveforms.
 *
 * The library prints nothing, never exits, and reads and writes numbers alike in every locale. A
 * document belongs to one thread at a time. Strings that it returns live until it is closed.
 */
#ifndef WF_H
#define WF_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The waveforms of one file. Its bands are numbered from 0, in the order of the file. */
struct wf_doc;

const char *wf_version(void);

/*
 * Reads and checks any input that `wf` reads. `chip` and `kind` are names as on the command line,
 * for a bare table; either may be NULL. On failure it returns NULL and puts the reason in `why`.
 */
struct wf_doc *wf_doc_open(const char *path, const char *chip, const char *kind, char *why,
			   size_t why_size);
/* NULL is harmless. */
void wf_doc_close(struct wf_doc *doc);
/* Why the last call on this document failed; valid until the next that fails. */
const char *wf_doc_error(const struct wf_doc *doc);

size_t wf_doc_band_count(const struct wf_doc *doc);
/* The band that plays at that temperature in that waveform (NULL: the first); or -1. */
long wf_doc_find_band(const struct wf_doc *doc, const char *waveform, double celsius);
/* The name of the band's waveform; NULL if there is no such band. */
const char *wf_doc_band_waveform(const struct wf_doc *doc, size_t band);
/* The predicted length of a refresh with power-up and power-down; NAN if there is no such band. */
double wf_doc_refresh_ms(const struct wf_doc *doc, size_t band);

/*
 * Each of these two returns the number of bytes written, or 0 on failure. A LUT, with the voltages
 * that the band gives, takes at most 282 bytes, and an OTP image at most 5832, on the SSD168x,
 * UC8151 and UC8176; the size queries below serve every chip. `mode_bits`, which may be NULL,
 * receives a bit for each SSD slot in display mode 2. Neither heeds the findings: see
 * wf_doc_error_count().
 */
size_t wf_doc_lut(struct wf_doc *doc, size_t band, uint8_t *bytes, size_t capacity);
size_t wf_doc_otp(struct wf_doc *doc, uint8_t *bytes, size_t capacity, uint64_t *mode_bits);

/*
 * The message of one finding, or NULL past the last. `severity` receives "error", "warning" or
 * "note", and `check` the check's name. Any of the three pointers may be NULL.
 */
const char *wf_doc_finding(const struct wf_doc *doc, size_t index, const char **severity,
			   const char **check, int *line);

/* Writes the waveforms as XML, replacing the file in one step. Returns 0, or -1 on failure. */
int wf_doc_save(struct wf_doc *doc, const char *path);

/* What bare bytes cannot say. It is only read while a document is opened. */
struct wf_doc_hints;

/* NULL when memory runs out. Freeing NULL is harmless. */
struct wf_doc_hints *wf_doc_hints_new(void);
void wf_doc_hints_free(struct wf_doc_hints *hints);

/*
 * `name` is "chip", "panel", "kind", "mode", "mode-bits", "pll", "symbol" or "define", and `value`
 * what that option of `wf` takes. Returns 0; or -1, with the reason in `why`.
 */
int wf_doc_hints_set(struct wf_doc_hints *hints, const char *name, const char *value, char *why,
		     size_t why_size);

/* As wf_doc_open(), from the contents of a file or the bytes of a LUT. `hints` may be NULL. */
struct wf_doc *wf_doc_open_memory(const void *data, size_t size, const struct wf_doc_hints *hints,
				  char *why, size_t why_size);

const char *wf_doc_chip(const struct wf_doc *doc);

/* How many findings are errors. A document with any should not reach a panel. */
size_t wf_doc_error_count(const struct wf_doc *doc);

/* The band that a finding is about; -1 if it is about no one band. */
long wf_doc_finding_band(const struct wf_doc *doc, size_t index);

/* The capacity that wf_doc_lut(), wf_doc_otp() and wf_doc_command() need at most for this chip. */
size_t wf_doc_lut_size(const struct wf_doc *doc);
size_t wf_doc_otp_size(const struct wf_doc *doc);

/* Where there is no such band, table or item, the calls below return NULL, NAN or -1. */

/* "full", "partial", "grey" or "colour". */
const char *wf_doc_band_kind(const struct wf_doc *doc, size_t band);

/* The display mode to refresh in: 1 or 2. */
int wf_doc_band_mode(const struct wf_doc *doc, size_t band);

/* 1 if the band's times and charges rest on a frame rate or a count of gates that is assumed. */
int wf_doc_band_rate_assumed(const struct wf_doc *doc, size_t band);

/* The band serves above < T <= upto, in degrees Celsius; an open end is infinite. Returns 0. */
int wf_doc_band_range(const struct wf_doc *doc, size_t band, double *above, double *upto);

/* `supply` is "vgh", "vsh1", "vsh2", "vsl" or "vcom". NAN too if the band does not give it. */
double wf_doc_band_volts(const struct wf_doc *doc, size_t band, const char *supply);

/*
 * A band's tables are numbered from 0. Their names are those of `wf show`, such as "b2w" or "red".
 * Not every chip has a "vcom", and few have a "border".
 */
const char *wf_doc_table_name(const struct wf_doc *doc, size_t band, size_t table);

/* The charge that one refresh leaves on a pixel of that table. Positive is towards black. */
double wf_doc_net_volt_seconds(const struct wf_doc *doc, size_t band, size_t table);

/*
 * The level ("vss", "vsh1", "vsl", "vsh2" or "float") of one of a table's phases that play,
 * numbered from 0 in the order in which they first do. It lasts `frames` at `hz`, and with all
 * repeats comes `plays` times. Any of the pointers may be NULL.
 */
const char *wf_doc_phase(const struct wf_doc *doc, size_t band, size_t table, size_t index,
			 uint32_t *frames, uint64_t *plays, double *hz);

/*
 * One of the commands that load the band, numbered from 0 in the order in which to send them: its
 * tables, then the rate and voltages that it gives. Returns the command, and its data in `bytes`
 * and `*size`. Past the last it returns -1, and on failure -2.
 */
int wf_doc_command(struct wf_doc *doc, size_t band, size_t index, uint8_t *bytes, size_t capacity,
		   size_t *size);

#ifdef __cplusplus
}
#endif

#endif
