/*
 * Bytes between a fall and a rise of CS#, in SPI mode 0: through a spidev device, or edge by edge
 * on GPIO lines. SDA carries both directions.
 */
#ifndef WF_PROGRAMMER_BUS_LINUX_SHIFTER_H
#define WF_PROGRAMMER_BUS_LINUX_SHIFTER_H

#include "programmer/bus/linux/lines.h"

/* Start from { lines, .spi = -1 }, which shifts on the lines. */
struct wf_shifter {
	struct wf_lines *lines;
	int spi;	     /* a descriptor, or -1 */
	size_t largest;	     /* bytes in one transfer */
	uint32_t mode_found; /* to put back */
	bool mode_changed;
};

/* Shifts through this device from now on. Changes nothing yet. */
enum wf_status wf_shifter_open(struct wf_shifter *shifter, const char *path, struct wf_error *err);
/* Sets the device's mode. Call it with the lines claimed, since only they keep other programs out.
 */
enum wf_status wf_shifter_start(struct wf_shifter *shifter, const struct wf_linux_wiring *wiring,
				struct wf_error *err);
/* If a reply follows, CS# stays low for wf_shifter_receive(). `size` is at least 1. */
enum wf_status wf_shifter_send(struct wf_shifter *shifter, const uint8_t *bytes, size_t size,
			       uint32_t hz, bool reply_follows, struct wf_error *err);
enum wf_status wf_shifter_receive(struct wf_shifter *shifter, uint8_t *bytes, size_t size,
				  uint32_t hz, struct wf_error *err);
void wf_shifter_close(struct wf_shifter *shifter);

#endif
