/* One band as bus traffic: a reset, its load, and a refresh with a test picture. */
#include "formats/trace/trace.h"
#include "formats/export/guide.h"
#include "formats/image/image.h"
#include "libwf/ink/assess.h"

static const struct wf_comment_style comment = { "", "#", "" };

/* As `wfprog show` chooses them. */
static const char *const patterns[WF_KIND_COUNT] = {
	[WF_FULL] = "checker",
	[WF_PARTIAL] = "checker",
	[WF_GREY] = "greys",
	[WF_COLOUR] = "colours",
};

struct tracer {
	const struct wf_band *band;
	struct wf_routines routines;
	struct wf_image picture;
	struct wf_buffer *out;
};

static enum wf_table_id table_for(const struct tracer *tracer, uint16_t pixel)
{
	const struct wf_band *band = tracer->band;

	if (band->kind == WF_GREY)
		return tracer->routines
			.greys[wf_pixel_level(pixel, (unsigned)tracer->routines.grey_count)];
	if (band->kind == WF_COLOUR && pixel == WF_PIXEL_RED)
		return WF_RED;
	return wf_ink_transition(band, band->kind == WF_PARTIAL, wf_pixel_level(pixel, 2));
}

static void paint(const struct tracer *tracer, int plane, struct wf_buffer *bytes)
{
	const struct wf_image *picture = &tracer->picture;

	for (size_t y = 0; y < picture->height; y++) {
		for (size_t left = 0; left < picture->width; left += 8) {
			unsigned byte = 0;

			for (size_t x = left; x < left + 8; x++) {
				const enum wf_table_id table =
					x < picture->width
						? table_for(tracer,
							    picture->pixels[y * picture->width + x])
						: WF_WHITE;

				byte = byte << 1 | (table >> plane & 1);
			}
			wf_buffer_putc(bytes, (char)byte);
		}
	}
}

static void put_call(const struct tracer *tracer, const struct wf_routine_call *call)
{
	struct wf_buffer data = { 0 };

	if (call->plane == WF_NO_PLANE)
		wf_buffer_append(&data, call->bytes, call->size);
	else
		paint(tracer, call->plane, &data);
	wf_step_format(&(struct wf_step){ .type = WF_STEP_COMMAND,
					  .command = call->command,
					  .data = (const uint8_t *)data.data,
					  .size = data.size },
		       tracer->out);
	if (call->wait_ms)
		wf_step_format(&(struct wf_step){ .type = WF_STEP_WAIT }, tracer->out);
	if (call->wait_ms > WF_BUSY_RISE_MS)
		wf_step_format(
			&(struct wf_step){ .type = WF_STEP_DELAY, .us = 1000 * call->wait_ms },
			tracer->out);
	tracer->out->failed |= data.failed;
	wf_buffer_free(&data);
}

static void put_opening(const struct wf_exporter *exporter, const struct tracer *tracer)
{
	const struct wf_band *band = tracer->band;
	struct wf_buffer text = { 0 };

	wf_buffer_printf(&text, "chip %s\nFrom wf: ", band->chip->name);
	wf_put_summary(&text, band);
	wf_buffer_printf(&text, ". It paints the pattern '%s'%s.\n", patterns[band->kind],
			 band->kind == WF_PARTIAL ? " on white glass" : "");
	wf_guide_glass(&text, exporter, &tracer->routines);
	wf_buffer_putc(&text, '\n');
	wf_guide_planes(&text, band, &tracer->routines);
	wf_guide_gaps(&text, band);
	wf_put_comment(tracer->out, &comment, &text);
}

enum wf_status wf_export_trace(const struct wf_exporter *exporter, struct wf_error *err)
{
	struct tracer tracer = { .out = exporter->out };
	const struct wf_routines *routines = &tracer.routines;

	WF_TRY(wf_set_only_band(exporter->set, &tracer.band, err));
	WF_TRY(wf_routines_of(exporter, tracer.band, &tracer.routines, err));
	WF_TRY(wf_image_pattern(patterns[tracer.band->kind], routines->width, routines->height,
				&tracer.picture, err));
	put_opening(exporter, &tracer);
	wf_step_format(&(struct wf_step){ .type = WF_STEP_RESET }, tracer.out);
	wf_step_format(&(struct wf_step){ .type = WF_STEP_WAIT }, tracer.out);
	for (size_t i = 0; i < routines->load.count; i++)
		put_call(&tracer, &routines->load.items[i]);
	for (size_t i = 0; i < routines->refresh.count; i++)
		put_call(&tracer, &routines->refresh.items[i]);
	wf_image_free(&tracer.picture);
	return WF_OK;
}
