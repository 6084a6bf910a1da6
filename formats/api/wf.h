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
 * that the band gives, takes at most 282 bytes, and an OTP image at most 5832. `mode_bits`, which
 * may be NULL, receives a bit for each SSD slot in display mode 2.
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

#ifdef __cplusplus
}
#endif

#endif
