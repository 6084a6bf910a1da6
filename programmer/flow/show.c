#include "programmer/flow/show.h"

#include <math.h>
#include <string.h>

#include "libwf/analysis/timing.h"
#include "programmer/flow/family.h"

/* Oscillators are within 5%, and published power ramps differ by up to about 100 ms. */
#define TOLERATED_SHARE 0.10
#define TOLERATED_MS 120.0

/* A picture has the glass's size, whatever the panel says. Either may be NULL. */
static struct wf_panel glass_of(const struct wf_session *session, const struct wf_panel *panel,
				const struct wf_frame *frame)
{
	struct wf_panel glass;

	wf_panel_init(&glass, session->chip);
	if (panel)
		glass = *panel;
	if (frame) {
		glass.width = frame->width;
		glass.height = frame->height;
	}
	return glass;
}

static enum wf_status check_echo(struct wf_session *session, const struct wf_script *script,
				 struct wf_error *err)
{
	const struct wf_flows *flows = wf_flows_of(session->chip);
	const struct wf_cue *lut = script->cues;
	uint8_t echo[WF_LUT_MAX];

	if (!flows->read_lut ||
	    (!session->lut_echoes && !(session->dry_run && wf_session_reads(session))))
		return WF_OK;
	while (!lut->lut)
		lut++;
	memcpy(echo, script->bytes + lut->at, lut->size);
	WF_TRY(flows->read_lut(session, echo, err));
	return wf_expect_same("the LUT", echo, script->bytes + lut->at, lut->size, err);
}

static enum wf_status load(struct wf_session *session, const struct wf_showing *showing,
			   struct wf_script *script, struct wf_error *err)
{
	if (showing->chip != session->chip)
		return wf_fail(err, WF_REFUSED, 0,
			       "the waveform is for the %s, and the chip is the %s",
			       showing->chip->name, session->chip->name);
	WF_TRY(wf_script_make(showing, script, err));
	WF_TRY(wf_play_cues(session, script, err));
	return showing->band ? check_echo(session, script, err) : WF_OK;
}

enum wf_status wf_load_band(struct wf_session *session, const struct wf_band *band,
			    const struct wf_panel *panel, struct wf_error *err)
{
	const struct wf_panel glass = glass_of(session, panel, NULL);
	const struct wf_showing showing = wf_showing_of(band, &glass);
	struct wf_script script;

	return load(session, &showing, &script, err);
}

enum wf_status wf_load_otp(struct wf_session *session, enum wf_kind kind, uint8_t mode,
			   int16_t temperature_code, const struct wf_panel *panel,
			   struct wf_error *err)
{
	const struct wf_showing showing = { .panel = panel,
					    .chip = session->chip,
					    .kind = kind,
					    .mode = mode,
					    .temperature_code = temperature_code };
	struct wf_script script;

	return load(session, &showing, &script, err);
}

static enum wf_status play(struct wf_session *session, struct wf_showing showing,
			   const struct wf_frame *frame, struct wf_timed_refresh *refresh,
			   struct wf_error *err)
{
	const double predicted = refresh->predicted_ms;
	struct wf_script script;

	showing.white = frame->white;
	showing.window = frame->window;
	WF_TRY(load(session, &showing, &script, err));
	refresh->busy_ms = session->dry_run ? NAN : 0;
	WF_TRY(wf_play_refresh(session, &script, frame,
			       isnan(predicted) ? WF_REFRESH_DEADLINE_MS
						: wf_deadline_ms(predicted),
			       &refresh->busy_ms, err));
	refresh->disagrees =
		fabs(refresh->busy_ms - predicted) > TOLERATED_SHARE * predicted + TOLERATED_MS;
	return WF_OK;
}

/* The band's registers go as they are, so on glass of another height they give another rate. */
static void warn_of_rate(struct wf_session *session, const struct wf_band *band,
			 const struct wf_band *played)
{
	const double said = wf_rate_hz(wf_scan_of(band), band->rate_code);
	const double real = wf_rate_hz(wf_scan_of(played), band->rate_code);
	struct wf_error problem = { 0 };

	if (said == real)
		return;
	wf_error_set(&problem, 0,
		     "the band's rate of %.4g Hz is for %u gates, and this glass has %u, so it "
		     "plays at %.4g Hz",
		     said, wf_scan_of(band).gates, played->gates, real);
	wf_warn(session, "<panel height=\"N\"/> in the file says which is meant", &problem);
}

enum wf_status wf_show_band(struct wf_session *session, const struct wf_band *band,
			    const struct wf_panel *panel, const struct wf_frame *frame,
			    struct wf_timed_refresh *refresh, struct wf_error *err)
{
	const struct wf_panel glass = glass_of(session, panel, frame);
	struct wf_band played = *band;

	played.gates = glass.height;
	warn_of_rate(session, band, &played);
	*refresh = (struct wf_timed_refresh){
		.predicted_ms = wf_band_timing(&played, panel, WF_POWER_CYCLE).refresh_ms,
		.slot = -1,
	};
	return play(session, wf_showing_of(band, &glass), frame, refresh, err);
}

static enum wf_status predict(const struct wf_otp *otp, const struct wf_showing *showing,
			      struct wf_timed_refresh *refresh, struct wf_error *err)
{
	const int16_t temperature = showing->temperature_code;
	struct wf_band band;

	if (wf_otp_is_blank(otp))
		return wf_fail(err, WF_REFUSED, 0,
			       "the OTP is blank, so the chip has no waveform to play");
	if (otp->chip->otp.slots == 0)
		return WF_OK;
	refresh->slot = wf_otp_search(otp, temperature, showing->mode);
	if (refresh->slot < 0)
		return wf_fail(err, WF_REFUSED, 0,
			       "the OTP has no waveform for %g C in display mode %u, so the chip "
			       "would not refresh",
			       wf_temperature_of(otp->chip, temperature), showing->mode);
	wf_band_init(&band, otp->chip, showing->kind, showing->mode);
	wf_otp_decode_slot(otp, (size_t)refresh->slot, &band);
	band.gates = showing->panel->height;
	refresh->predicted_ms = wf_band_timing(&band, showing->panel, WF_POWER_CYCLE).refresh_ms;
	return WF_OK;
}

enum wf_status wf_show_otp(struct wf_session *session, const struct wf_otp *otp, enum wf_kind kind,
			   double celsius, const struct wf_panel *panel,
			   const struct wf_frame *frame, struct wf_timed_refresh *refresh,
			   struct wf_error *err)
{
	const struct wf_chip *chip = session->chip;
	const struct wf_panel glass = glass_of(session, panel, frame);
	struct wf_showing showing = {
		.panel = &glass, .chip = chip, .kind = kind, .mode = wf_default_mode(chip, kind)
	};
	/* Rounding up keeps the temperature in its band, which serves above < T <= upto. */
	const double steps = chip->otp.steps_per_degree;
	*refresh = (struct wf_timed_refresh){ .predicted_ms = NAN, .slot = -1 };
	if (isnan(celsius))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the %s has no temperature sensor to read; give --temp", chip->name);
	WF_TRY(wf_temperature_code(chip, ceil(celsius * steps) / steps, &showing.temperature_code,
				   err));
	if (otp)
		WF_TRY(predict(otp, &showing, refresh, err));
	return play(session, showing, frame, refresh, err);
}
