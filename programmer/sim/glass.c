#include "programmer/sim/glass.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/controller/family.h"

static size_t area(const struct wf_glass *glass)
{
	return (size_t)glass->width * glass->height;
}

enum wf_status wf_glass_prepare(struct wf_glass *glass, struct wf_error *err)
{
	if (glass->pixels)
		return WF_OK;
	glass->pixels = calloc(area(glass), sizeof(*glass->pixels));
	glass->red = calloc(area(glass), sizeof(*glass->red));
	if (!glass->pixels || !glass->red) {
		wf_glass_free(glass);
		return wf_no_memory(err);
	}
	for (size_t i = 0; i < area(glass); i++)
		glass->pixels[i].lightness = 1;
	return WF_OK;
}

void wf_glass_free(struct wf_glass *glass)
{
	free(glass->pixels);
	free(glass->red);
	glass->pixels = NULL;
	glass->red = NULL;
}

static bool drives_red(const struct wf_band *band, enum wf_table_id table)
{
	for (size_t g = 0; g < wf_table_reached(band, table); g++) {
		const struct wf_group *group = &band->tables[table].groups[g];

		for (size_t p = 0; p < WF_PHASES; p++)
			if (group->phases[p].level == WF_VSH2 && group->phases[p].frames > 0 &&
			    wf_phase_plays(group, p) > 0)
				return true;
	}
	return false;
}

/* Grey waveforms use VSH2 too, so with no panel named it must be the red table's alone. */
static bool is_colour(const struct wf_band *band, const struct wf_panel *panel)
{
	if (band->mode == 2 || !drives_red(band, WF_RED))
		return false;
	if (wf_lut_is_split(band->chip) && band->kind != WF_COLOUR)
		return false;
	if (panel && (panel->name[0] || panel->red))
		return panel->red;
	return band->layout->colour_tables ||
	       (!drives_red(band, WF_BLACK) && !drives_red(band, WF_WHITE));
}

/* The ink model knows no red, so a colour waveform is taken to do as it means to. */
static void paint(struct wf_glass *glass, const uint8_t *tables)
{
	for (size_t i = 0; i < area(glass); i++) {
		if (tables[i] == WF_TABLE_COUNT)
			continue;
		glass->red[i] = tables[i] >= WF_RED;
		glass->pixels[i] = (struct wf_ink_pixel){ .lightness = tables[i] == WF_WHITE };
	}
}

/* `tables` is used up. */
static enum wf_status move_ink(struct wf_glass *glass, uint8_t *tables, const struct wf_band *band,
			       const struct wf_ink *ink, double celsius, struct wf_error *err)
{
	struct wf_ink_pixel *driven = calloc(area(glass), sizeof(*driven));
	size_t *places = calloc(area(glass), sizeof(*places));
	size_t count = 0;
	enum wf_status status = driven && places ? WF_OK : wf_no_memory(err);

	for (size_t i = 0; status == WF_OK && i < area(glass); i++) {
		if (tables[i] == WF_TABLE_COUNT)
			continue;
		places[count] = i;
		driven[count] = glass->pixels[i];
		tables[count++] = tables[i];
	}
	if (status == WF_OK)
		status = wf_ink_refresh(ink, band, celsius, tables, driven, count, err);
	for (size_t i = 0; status == WF_OK && i < count; i++) {
		/* Red stays until something moves the pixel. */
		glass->red[places[i]] &= driven[i].lightness == glass->pixels[places[i]].lightness;
		glass->pixels[places[i]] = driven[i];
	}
	free(driven);
	free(places);
	return status;
}

static unsigned larger(unsigned a, unsigned b)
{
	return a > b ? a : b;
}

/*
 * Some glass is bonded from the ninth source on, and its drivers skip a byte. No command says so,
 * but a picture of the glass's whole width shows where it lies.
 */
static void find_bonding(struct wf_glass *glass, const struct wf_controller *controller)
{
	const struct wf_registers *registers = &controller->registers;
	const unsigned columns = controller->panel ? (controller->panel->width + 7U) / 8 : 0;
	const unsigned spare = controller->chip->family->model->spare_columns;

	if (columns == 0 ||
	    (registers->first_column_written && registers->columns_written >= columns))
		glass->first_column = 0;
	else if (!registers->first_column_written && registers->columns_written >= spare + columns)
		glass->first_column = spare;
}

/* Gives each pixel of the glass its table, or WF_TABLE_COUNT if it is left alone. */
static void choose_tables(struct wf_glass *glass, const struct wf_controller *controller,
			  uint8_t *tables)
{
	const struct wf_ram_view view = wf_controller_view(controller);
	const unsigned width = 8 * view.scanned.columns, shift = 8 * glass->first_column;

	memset(tables, WF_TABLE_COUNT, area(glass));
	for (unsigned y = view.driven.y.first; y <= view.driven.y.last && y < glass->height; y++) {
		const unsigned gate = view.flipped ? view.scanned.rows - 1 - y : y;

		for (unsigned x = 8 * view.driven.x.first;
		     x / 8 <= view.driven.x.last && x < glass->width; x++) {
			/* A place before the first wraps round, and so is out of range too. */
			const unsigned source = (view.mirrored ? width - 1 - x : x) - shift;

			if (source < glass->width && gate < glass->height)
				tables[(size_t)gate * glass->width + source] =
					(uint8_t)wf_controller_table(controller, x, y);
		}
	}
	glass->used_width =
		larger(glass->used_width,
		       view.mirrored ? width : 8 * controller->registers.columns_written);
	glass->used_height =
		larger(glass->used_height,
		       view.flipped ? view.scanned.rows : controller->registers.rows_written);
	glass->used_width = glass->used_width < glass->width ? glass->used_width : glass->width;
	glass->used_height =
		glass->used_height < glass->height ? glass->used_height : glass->height;
}

enum wf_status wf_glass_refresh(struct wf_glass *glass, const struct wf_controller *controller,
				const struct wf_band *band, const struct wf_ink *ink,
				double celsius, struct wf_error *err)
{
	enum wf_status status = WF_OK;

	WF_TRY(wf_glass_prepare(glass, err));

	uint8_t *tables = malloc(area(glass));

	if (!tables)
		return wf_no_memory(err);
	find_bonding(glass, controller);
	choose_tables(glass, controller, tables);
	if (controller->now_ns > glass->refreshed_ns)
		wf_ink_rest(ink, (double)(controller->now_ns - glass->refreshed_ns) / 1e9,
			    glass->pixels, area(glass));
	if (is_colour(band, controller->panel))
		paint(glass, tables);
	else
		status = move_ink(glass, tables, band, ink, celsius, err);
	free(tables);
	return status;
}

static unsigned side(unsigned of_panel, unsigned used, unsigned whole)
{
	const unsigned wanted = of_panel ? of_panel : used;

	return wanted > 0 && wanted < whole ? wanted : whole;
}

enum wf_status wf_glass_image(const struct wf_glass *glass, const struct wf_panel *panel,
			      struct wf_image *image, struct wf_error *err)
{
	WF_TRY(wf_image_new(side(panel ? panel->width : 0, glass->used_width, glass->width),
			    side(panel ? panel->height : 0, glass->used_height, glass->height),
			    image, err));
	for (size_t i = 0; glass->pixels && i < image->width * image->height; i++) {
		const size_t at = i / image->width * glass->width + i % image->width;

		image->pixels[i] =
			glass->red[at]
				? WF_PIXEL_RED
				: (uint16_t)lround(WF_PIXEL_WHITE * glass->pixels[at].lightness);
	}
	return WF_OK;
}
