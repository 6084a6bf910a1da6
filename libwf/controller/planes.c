/* Whether a refresh gets the planes that its waveform needs. */
#include "libwf/codec/infer.h"
#include "libwf/controller/family.h"

static uint64_t driven_frames(const struct wf_band *band, enum wf_table_id table)
{
	return wf_level_frames(band, table, WF_VSH1) + wf_level_frames(band, table, WF_VSL);
}

/* Vendors' full waveforms often differ by the old pixel too, but take any pixel all the way. */
bool wf_band_is_differential(const struct wf_band *band)
{
	return !band->layout->colour_tables && wf_infer_kind(band) == WF_PARTIAL &&
	       (2 * driven_frames(band, WF_B2B) < driven_frames(band, WF_W2B) ||
		2 * driven_frames(band, WF_W2W) < driven_frames(band, WF_B2W));
}

enum staleness {
	FRESH,
	DRIVES_TWICE, /* a pixel that has its colour is taken to need it */
	LEAVES_GHOST, /* a pixel that should change is taken to have done so */
};

static enum staleness staleness_of(const struct wf_controller *controller)
{
	const struct wf_window window = wf_controller_view(controller).driven;
	const struct wf_ram *ram = &controller->ram;
	enum staleness worst = FRESH;

	for (size_t y = window.y.first; y <= window.y.last && y < ram->rows; y++) {
		for (size_t x = window.x.first; x <= window.x.last && x < ram->columns; x++) {
			const size_t at = y * ram->columns + x;
			const int wrong = ram->planes[WF_PLANE_OLD][at] ^ ram->shown[at];

			if (wrong & (ram->planes[WF_PLANE_NEW][at] ^ ram->shown[at]))
				return LEAVES_GHOST;
			if (wrong)
				worst = DRIVES_TWICE;
		}
	}
	return worst;
}

static void check_old_image(struct wf_controller *controller)
{
	const struct wf_ram *ram = &controller->ram;
	const struct wf_family_model *model = controller->chip->family->model;
	enum wf_severity severity = WF_NOTE;
	const char *problem, *advice = "";

	if (ram->old_image == WF_OLD_WRITTEN)
		return;

	const enum staleness staleness = staleness_of(controller);

	if (ram->maybe_exchanged && (staleness != FRESH || ram->old_image == WF_OLD_UNDEFINED)) {
		problem = "is right only if the panel's OTP turns RAM ping-pong on, as most do";
	} else if (ram->old_image == WF_OLD_UNDEFINED) {
		problem = "has not been written since RAM was last lost";
		severity = WF_WARNING;
	} else if (staleness == LEAVES_GHOST) {
		problem = "is not the picture last shown";
		advice = model->old_image_advice;
		severity = WF_WARNING;
	} else if (staleness == DRIVES_TWICE) {
		problem = "is not the picture last shown, so some pixels are driven a second time";
	} else if (ram->old_image == WF_OLD_DOUBTFUL) {
		problem = "is trusted to outlast a software reset or sleep";
	} else if (ram->old_image == WF_OLD_RESET) {
		problem = "is trusted to outlast a hardware reset";
	} else {
		return;
	}
	if (wf_command_find(controller->chip, model->old_plane_opcode))
		wf_complain(controller, WF_TRAFFIC_OLD_IMAGE, severity,
			    "this refresh compares with the old image (0x%02X), which %s%s",
			    model->old_plane_opcode, problem, advice);
	else
		wf_complain(controller, WF_TRAFFIC_OLD_IMAGE, severity,
			    "this refresh compares with the old image, which %s", problem);
}

/* What is lost if the old plane reads as one value throughout; or NULL. */
static const char *cost_of_bypass(const struct wf_controller *controller,
				  const struct wf_band *band, bool differential)
{
	const bool seen = controller->registers.lut_source != WF_LUT_OTP_UNSEEN;
	const enum wf_kind kind = seen ? wf_infer_kind(band) : WF_FULL;

	if (differential)
		return "this waveform drives only changes, and sees every pixel as having had one "
		       "colour";
	if (controller->ram.old_image != WF_OLD_WRITTEN || !controller->ram.old_has_ones)
		return NULL;
	if (kind == WF_COLOUR)
		return "the red that was written to it is not shown";
	return kind == WF_GREY && band->mode == 2 ? "two of the four greys are not shown" : NULL;
}

void wf_controller_check_planes(struct wf_controller *controller, const struct wf_band *band)
{
	const struct wf_family_model *model = controller->chip->family->model;
	/* A mode 2 waveform from an OTP that is not seen is taken to be a partial one. */
	const bool differential = controller->registers.lut_source == WF_LUT_OTP_UNSEEN
					  ? band->mode == 2
					  : wf_band_is_differential(band);
	const bool hides_old = model->bypasses && model->bypasses(controller, WF_PLANE_OLD);
	const char *cost = hides_old ? cost_of_bypass(controller, band, differential) : NULL;

	if (cost)
		wf_complain(controller, WF_TRAFFIC_PLANE_BYPASSED, WF_WARNING,
			    "0x21 bypasses the old or red plane, so %s; clear its bypass bit first",
			    cost);
	else if (model->bypasses && model->bypasses(controller, WF_PLANE_NEW) && !hides_old)
		wf_complain(controller, WF_TRAFFIC_PLANE_BYPASSED, WF_WARNING,
			    "0x21 bypasses the new plane, so its picture is not shown; clear its "
			    "bypass bit first");
	if (differential && !hides_old && model->sees_old_image(controller))
		check_old_image(controller);
}

/*
 * What is left is a table for black and one for white, each played whatever came before: a full
 * waveform, however it looked. Greys and red are judged whole, since one picture may lack them.
 */
void wf_controller_mark_idle(const struct wf_controller *controller, struct wf_waveform *waveform,
			     bool again)
{
	struct wf_band *band = &waveform->bands[0];
	const enum wf_kind kind =
		waveform->kind_assumed && band->idle_tables ? wf_infer_kind(band) : band->kind;
	unsigned idle = controller->chip->family->model->idle_tables(controller, band);

	if (kind == WF_GREY || kind == WF_COLOUR)
		return;
	if (again)
		idle &= band->idle_tables;
	band->idle_tables = (uint8_t)idle;
	if (waveform->kind_assumed)
		waveform->kind = band->kind = idle ? WF_FULL : kind;
}
