/* Small waveforms for tests. Each helper ends the test if it fails. */
#ifndef WF_TESTS_SAMPLE_H
#define WF_TESTS_SAMPLE_H

#include "libwf/model/set.h"

const struct wf_chip *sample_chip(const char *name);
/* Reads `body` as the inside of a <waveforms> element. */
struct wf_set *sample_set(const char *chip, const char *body);
/* A set of one band at 50 Hz, with `body` inside it. */
struct wf_set *sample_band(const char *chip, const char *kind, const char *body);
/* Writes the set as XML, frees it, and returns what that XML reads as. */
struct wf_set *sample_through_xml(struct wf_set *set);

#endif
