/* The two image planes, and the address counter that walks a window of them. */
#ifndef WF_CONTROLLER_RAM_H
#define WF_CONTROLLER_RAM_H

#include "libwf/chip/chip.h"

enum wf_plane {
	WF_PLANE_NEW, /* SSD 0x24, UC 0x13 */
	WF_PLANE_OLD, /* SSD 0x26, UC 0x10 */
	WF_PLANE_COUNT
};

/* What has happened to the old image since it was written, from harmless to fatal. */
enum wf_old_image {
	WF_OLD_WRITTEN,
	WF_OLD_USED,	  /* a refresh */
	WF_OLD_RESET,	  /* a hardware reset */
	WF_OLD_DOUBTFUL,  /* a software reset, or a sleep that should keep RAM */
	WF_OLD_UNDEFINED, /* power was lost, or it was never written */
	WF_OLD_COUNT
};

/* Columns are bytes. The counter goes from `first` to `last`, in either direction. */
struct wf_axis {
	unsigned first, last, at;
	bool falling;
};

struct wf_window {
	struct wf_axis x, y;
	bool y_first;
};

struct wf_extent {
	unsigned columns, rows;
};

struct wf_ram {
	unsigned columns, rows;
	struct wf_window window;
	unsigned address_mask; /* at which a counter wraps */
	uint8_t *planes[WF_PLANE_COUNT];
	uint8_t *shown; /* the new plane as it was last displayed */
	enum wf_old_image old_image;
	bool old_has_ones;    /* a 1 has been put in the old plane */
	bool maybe_exchanged; /* by an option in OTP that the bus does not show */
	struct wf_extent
		drawn; /* the size of the host's pictures, where no command gives it; or 0 */
};

/* False when memory runs out. */
bool wf_ram_init(struct wf_ram *ram, const struct wf_chip *chip);
void wf_ram_free(struct wf_ram *ram);

/* As after power comes on: the planes hold nothing meaningful. */
void wf_ram_lose(struct wf_ram *ram);
size_t wf_ram_size(const struct wf_ram *ram);
/* Records a mishap to the old image, unless a worse one has happened. */
void wf_ram_age(struct wf_ram *ram, enum wf_old_image mishap);
/* The byte under the counter, which then moves on; NULL where it lies outside the RAM. */
uint8_t *wf_ram_next(struct wf_ram *ram, enum wf_plane plane);
bool wf_ram_bit(const struct wf_ram *ram, enum wf_plane plane, unsigned x, unsigned y);
/* A chequerboard of blocks of that many columns and rows. */
void wf_ram_pattern(struct wf_ram *ram, enum wf_plane plane, unsigned columns, unsigned rows,
		    bool first_set);
/* The host has written this byte to the old plane. */
void wf_ram_note_old(struct wf_ram *ram, uint8_t byte);
void wf_ram_exchange(struct wf_ram *ram);
/* Copies what lies in a window that rises both ways, from one plane's bytes to another's. */
void wf_ram_copy(const struct wf_ram *ram, const struct wf_window *window, const uint8_t *from,
		 uint8_t *to);
/* Moves a picture that was written along the RAM's whole rows into rows of its own width. */
void wf_ram_rewrap(struct wf_ram *ram, enum wf_plane plane, struct wf_extent picture);
/* The usual glass whose picture has that many bytes and fits the chip; or { 0 }. */
struct wf_extent wf_usual_glass(const struct wf_chip *chip, size_t bytes);

/* From the top left, row by row. */
struct wf_window wf_window_of(unsigned columns, unsigned rows);
size_t wf_window_size(const struct wf_window *window);

#endif
