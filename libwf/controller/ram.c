#include "libwf/controller/ram.h"

#include <stdlib.h>
#include <string.h>

/* Stripes, so that a picture made from unwritten RAM looks as wrong as it is. */
enum {
	UNWRITTEN = 0xCC
};

bool wf_ram_init(struct wf_ram *ram, const struct wf_chip *chip)
{
	*ram = (struct wf_ram){ (chip->sources + 7U) / 8, chip->gates,
				.address_mask = (1U << chip->addressing.y_bits) - 1 };
	ram->shown = calloc(1 + WF_PLANE_COUNT, wf_ram_size(ram));
	if (!ram->shown)
		return false;
	for (size_t plane = 0; plane < WF_PLANE_COUNT; plane++)
		ram->planes[plane] = ram->shown + (1 + plane) * wf_ram_size(ram);
	wf_ram_lose(ram);
	return true;
}

void wf_ram_free(struct wf_ram *ram)
{
	free(ram->shown);
}

void wf_ram_lose(struct wf_ram *ram)
{
	ram->window = wf_window_of(ram->columns, ram->rows);
	memset(ram->shown, UNWRITTEN, (1 + WF_PLANE_COUNT) * wf_ram_size(ram));
	ram->old_image = WF_OLD_UNDEFINED;
	ram->old_has_ones = ram->maybe_exchanged = false;
}

size_t wf_ram_size(const struct wf_ram *ram)
{
	return (size_t)ram->columns * ram->rows;
}

void wf_ram_age(struct wf_ram *ram, enum wf_old_image mishap)
{
	if (mishap > ram->old_image)
		ram->old_image = mishap;
}

/* True when the counter has wrapped. */
static bool step(struct wf_axis *axis, unsigned mask)
{
	if (axis->at == axis->last) {
		axis->at = axis->first;
		return true;
	}
	axis->at = (axis->falling ? axis->at - 1 : axis->at + 1) & mask;
	return false;
}

uint8_t *wf_ram_next(struct wf_ram *ram, enum wf_plane plane)
{
	struct wf_window *window = &ram->window;
	const unsigned x = window->x.at, y = window->y.at;

	if (step(window->y_first ? &window->y : &window->x, ram->address_mask))
		step(window->y_first ? &window->x : &window->y, ram->address_mask);
	if (x >= ram->columns || y >= ram->rows)
		return NULL;
	return &ram->planes[plane][y * ram->columns + x];
}

bool wf_ram_bit(const struct wf_ram *ram, enum wf_plane plane, unsigned x, unsigned y)
{
	return ram->planes[plane][y * ram->columns + x / 8] & (0x80 >> x % 8);
}

void wf_ram_pattern(struct wf_ram *ram, enum wf_plane plane, unsigned columns, unsigned rows,
		    bool first_set)
{
	for (unsigned y = 0; y < ram->rows; y++) {
		uint8_t *row = &ram->planes[plane][y * ram->columns];

		if (y % rows != 0) {
			memcpy(row, row - ram->columns, ram->columns);
			continue;
		}
		for (unsigned x = 0; x < ram->columns; x++)
			row[x] = ((x / columns + y / rows) % 2 == 0) == first_set ? 0xFF : 0x00;
	}
}

void wf_ram_note_old(struct wf_ram *ram, uint8_t byte)
{
	ram->old_image = WF_OLD_WRITTEN;
	ram->old_has_ones |= byte != 0;
	ram->maybe_exchanged = false;
}

void wf_ram_exchange(struct wf_ram *ram)
{
	uint8_t *held = ram->planes[WF_PLANE_NEW];

	ram->planes[WF_PLANE_NEW] = ram->planes[WF_PLANE_OLD];
	ram->planes[WF_PLANE_OLD] = held;
	ram->old_image = WF_OLD_USED;
	ram->old_has_ones = true;
}

void wf_ram_copy(const struct wf_ram *ram, const struct wf_window *window, const uint8_t *from,
		 uint8_t *to)
{
	const unsigned end = window->x.last < ram->columns ? window->x.last + 1 : ram->columns;

	for (unsigned y = window->y.first; y <= window->y.last && y < ram->rows; y++) {
		const size_t at = (size_t)y * ram->columns + window->x.first;

		if (window->x.first < end)
			memcpy(to + at, from + at, end - window->x.first);
	}
}

void wf_ram_rewrap(struct wf_ram *ram, enum wf_plane plane, struct wf_extent picture)
{
	uint8_t *bytes = ram->planes[plane];

	for (size_t y = picture.rows; y-- > 0;) {
		memmove(bytes + y * ram->columns, bytes + y * picture.columns, picture.columns);
		memset(bytes + y * ram->columns + picture.columns, UNWRITTEN,
		       ram->columns - picture.columns);
	}
}

struct wf_extent wf_usual_glass(const struct wf_chip *chip, size_t bytes)
{
	/* Sources and gates: the datasheets' preset resolutions, and the panels on sale. */
	static const uint16_t sizes[][2] = {
		{ 96, 230 },  { 96, 252 },  { 104, 212 }, { 128, 250 }, { 128, 296 }, { 152, 152 },
		{ 152, 296 }, { 160, 296 }, { 176, 264 }, { 200, 200 }, { 200, 300 }, { 320, 240 },
		{ 240, 320 }, { 240, 360 }, { 240, 416 }, { 240, 480 }, { 320, 300 }, { 400, 300 },
		{ 648, 480 }, { 800, 480 }, { 800, 600 },
	};

	for (size_t i = 0; i < WF_COUNT(sizes); i++) {
		const struct wf_extent glass = { sizes[i][0] / 8U, sizes[i][1] };

		if ((size_t)glass.columns * glass.rows == bytes && sizes[i][0] <= chip->sources &&
		    glass.rows <= chip->gates)
			return glass;
	}
	return (struct wf_extent){ 0 };
}

struct wf_window wf_window_of(unsigned columns, unsigned rows)
{
	return (struct wf_window){ .x.last = columns - 1, .y.last = rows - 1 };
}

static size_t length(const struct wf_axis *axis)
{
	return 1U +
	       (axis->last > axis->first ? axis->last - axis->first : axis->first - axis->last);
}

size_t wf_window_size(const struct wf_window *window)
{
	return length(&window->x) * length(&window->y);
}
