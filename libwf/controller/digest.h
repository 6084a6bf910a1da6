/* What some traffic sends with each opcode, and how well that suits a chip. */
#ifndef WF_CONTROLLER_DIGEST_H
#define WF_CONTROLLER_DIGEST_H

#include "libwf/chip/commands.h"

/* Weights of evidence against a chip. A driver's ordinary slips must not outweigh a LUT's length.
 */
enum wf_misfit {
	WF_MISFIT_SLIGHT = 1,  /* working drivers do this too */
	WF_MISFIT_COMMAND = 2, /* a command that the chip lacks, or with another number of bytes */
	WF_MISFIT_HABIT = 5,   /* no sign of what every driver of the chip sends */
	WF_MISFIT_SIZE = 12,   /* a picture that its RAM cannot hold */
	WF_MISFIT_LUT = 20,    /* a LUT of another length */
};

/* Start from { 0 }. It borrows the data. */
struct wf_digest {
	struct wf_sent {
		bool seen;
		const uint8_t *data; /* the first of the longest */
		size_t size;
	} sent[256];
};

void wf_digest_add(struct wf_digest *digest, uint8_t opcode, const uint8_t *data, size_t size);
/* 0 for traffic that suits the chip in every way. */
unsigned wf_digest_misfit(const struct wf_digest *digest, const struct wf_chip *chip);
/* How many different commands the chip lacks, or takes with another number of bytes. */
size_t wf_digest_odd_commands(const struct wf_digest *digest, const struct wf_chip *chip);
/* For a count of columns or rows. Drivers often give the count where the last one is meant. */
unsigned wf_misfit_of_count(unsigned count, unsigned limit);

#endif
