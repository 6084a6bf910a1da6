/* What bare bytes do not say, guessed from their shape. Callers tell the user of each guess. */
#ifndef WF_CODEC_INFER_H
#define WF_CODEC_INFER_H

#include "libwf/model/set.h"

/* The kind that a decoded band looks like. */
enum wf_kind wf_infer_kind(const struct wf_band *band);
/* The same, helped by the table's name (or NULL) and by its display mode (or 0). */
enum wf_kind wf_infer_kind_with(const struct wf_band *band, const char *name, uint8_t mode);
/* Gives a waveform another kind, and reads each band's bytes again in that kind's layout. */
void wf_waveform_set_kind(struct wf_waveform *waveform, enum wf_kind kind);
/* Gives a waveform from an OTP image the kind, and the name, that its first band suggests. */
void wf_waveform_settle_kind(struct wf_waveform *waveform);

/* Whether a band has what vendors' tables never have: a hint that its bytes were misread. */
bool wf_band_looks_misread(const struct wf_band *band);
/* How many such things it has, to weigh readings of the same bytes against each other. */
size_t wf_band_oddities(const struct wf_band *band);
/* Whether the band's bytes are clearly those of the chip's other display mode. */
bool wf_fits_other_mode(const struct wf_band *band, const uint8_t *bytes);
/* The display mode whose layout the bytes clearly fit better, or 0 if that cannot be told. */
uint8_t wf_infer_mode(const struct wf_chip *chip, const uint8_t *bytes);
/*
 * A chip of another LUT format whose layout the bytes fit while they make no sense in `chip`'s own;
 * or NULL. It finds a table that was padded or cut to the length of a sister chip's.
 */
const struct wf_chip *wf_infer_other_chip(const struct wf_chip *chip, const uint8_t *bytes,
					  size_t size);

#endif
