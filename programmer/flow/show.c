#include "programmer/flow/show.h"

#include <math.h>

#include "libwf/analysis/timing.h"
#include "libwf/codec/writes.h"
#include "programmer/flow/family.h"

/* Oscillators are within 5%, and published power ramps differ by up to about 100 ms. */
#define TOLERATED_SHARE 0.10
#define TOLERATED_MS 120.0

static struct wf_panel panel_or_chip(const struct wf_session *session, const struct wf_panel *panel)
{
	struct wf_panel bare;
	wf_panel_init(&bare, session->chip);
	return panel ? *panel : bare;
}

enum wf_status wf_load_band(struct wf_session *session, const struct wf_band *band,
			    const struct wf_panel *panel, struct wf_error *err)
{
	const struct wf_panel glass = panel_or_chip(session, panel);
	const struct wf_flows *flows = wf_flows_of(session->chip);
	struct wf_writes writes;

	if (band->chip != session->chip)
		return wf_fail(err, WF_REFUSED, 0,
			       "the waveform is for the %s, and the chip is the %s",
			       band->chip->name, session->chip->name);
	WF_TRY(wf_band_writes(band, WF_WRITE_WHOLE, &writes, err));
	WF_TRY(flows->set_up(session, band->kind, &glass, err));
	for (const struct wf_write *write = writes.items; write < writes.items + writes.count;
	     write++)
		if (write->size > 0)
			WF_TRY(wf_send(session, write->command, write->bytes, write->size, err));
	if (!flows->read_lut || (!session->lut_echoes && !session->dry_run))
		return WF_OK;

	struct wf_write echo = writes.items[0];

	WF_TRY(flows->read_lut(session, echo.bytes, err));
	return wf_expect_same("the LUT", echo.bytes, writes.items[0].bytes, echo.size, err);
}

static enum wf_status play(struct wf_session *session, struct wf_playing playing,
			   struct wf_timed_refresh *refresh, struct wf_error *err)
{
	const double predicted = refresh->predicted_ms;
	playing.deadline_ms = isnan(predicted) ? WF_REFRESH_DEADLINE_MS : wf_deadline_ms(predicted);
	refresh->busy_ms = session->dry_run ? NAN : 0;
	WF_TRY(wf_flows_of(session->chip)->refresh(session, &playing, &refresh->busy_ms, err));
	refresh->disagrees =
		fabs(refresh->busy_ms - predicted) > TOLERATED_SHARE * predicted + TOLERATED_MS;
	return WF_OK;
}

enum wf_status wf_show_band(struct wf_session *session, const struct wf_band *band,
			    const struct wf_panel *panel, const struct wf_frame *frame,
			    struct wf_timed_refresh *refresh, struct wf_error *err)
{
	*refresh = (struct wf_timed_refresh){
		.predicted_ms = wf_band_timing(band, panel, WF_POWER_CYCLE).refresh_ms,
		.slot = -1,
	};
	WF_TRY(wf_load_band(session, band, panel, err));
	return play(session, (struct wf_playing){ frame, band->kind, band->mode, 0 }, refresh, err);
}

static enum wf_status predict(const struct wf_otp *otp, const struct wf_playing *playing,
			      int16_t temperature, const struct wf_panel *panel,
			      struct wf_timed_refresh *refresh, struct wf_error *err)
{
	struct wf_band band;
	if (wf_otp_is_blank(otp))
		return wf_fail(err, WF_REFUSED, 0,
			       "the OTP is blank, so the chip has no waveform to play");
	if (otp->chip->otp.slots == 0)
		return WF_OK;
	refresh->slot = wf_otp_search(otp, temperature, playing->mode);
	if (refresh->slot < 0)
		return wf_fail(err, WF_REFUSED, 0,
			       "the OTP has no waveform for %g C in display mode %u, so the chip "
			       "would not refresh",
			       wf_temperature_of(otp->chip, temperature), playing->mode);
	wf_band_init(&band, otp->chip, playing->kind, playing->mode);
	wf_otp_decode_slot(otp, (size_t)refresh->slot, &band);
	refresh->predicted_ms = wf_band_timing(&band, panel, WF_POWER_CYCLE).refresh_ms;
	return WF_OK;
}

enum wf_status wf_show_otp(struct wf_session *session, const struct wf_otp *otp, enum wf_kind kind,
			   double celsius, const struct wf_panel *panel,
			   const struct wf_frame *frame, struct wf_timed_refresh *refresh,
			   struct wf_error *err)
{
	const struct wf_chip *chip = session->chip;
	const struct wf_panel glass = panel_or_chip(session, panel);
	const struct wf_playing playing = { frame, kind, wf_default_mode(chip, kind), 0 };
	/* Rounding up keeps the temperature in its band, which serves above < T <= upto. */
	const double steps = chip->otp.steps_per_degree;
	int16_t temperature = 0;
	*refresh = (struct wf_timed_refresh){ .predicted_ms = NAN, .slot = -1 };
	WF_TRY(wf_temperature_code(chip, ceil(celsius * steps) / steps, &temperature, err));
	if (otp)
		WF_TRY(predict(otp, &playing, temperature, panel, refresh, err));
	WF_TRY(wf_flows_of(chip)->load_otp(session, kind, playing.mode, temperature, &glass, err));
	return play(session, playing, refresh, err);
}
