/* Times and charges, against hand arithmetic. */
#include <math.h>

#include "libwf/analysis/segments.h"
#include "libwf/analysis/timing.h"
#include "tests/unit/sample.h"
#include "tests/unit/unit.h"

#define CLOSE(actual, expected) CU_ASSERT_DOUBLE_EQUAL(actual, expected, 1e-9)

static void refresh_time_has_its_parts(void)
{
	struct wf_set *set =
		sample_band("ssd1680", "full",
			    "<voltages end='normal'/><group repeat='2'><phase frames='10'/></group>"
			    "<group rate='100'><phase frames='5'/></group>");
	const struct wf_band *band = set->waveforms[0].bands;

	CU_ASSERT_EQUAL(wf_band_timing(band, NULL, WF_POWER_NONE).frames, 25);
	CLOSE(wf_band_timing(band, NULL, WF_POWER_NONE).drive_ms, 400 + 50);
	CLOSE(wf_band_timing(band, NULL, WF_POWER_NONE).refresh_ms, 450 + 40);
	CLOSE(wf_band_timing(band, NULL, WF_POWER_ON).refresh_ms, 95 + 450 + 40);
	CLOSE(wf_band_timing(band, NULL, WF_POWER_CYCLE).refresh_ms, 95 + 450 + 40 + 141);
	set->panel.clock = 1.1;
	CLOSE(wf_band_timing(band, &set->panel, WF_POWER_NONE).refresh_ms, 495 + 40);
	wf_set_free(set);
}

static void the_longest_table_sets_the_time(void)
{
	struct wf_set *set =
		sample_band("uc8151c", "full",
			    "<group><phase frames='10'/></group>"
			    "<table name='b2w'><group><phase frames='23'/></group></table>");

	CLOSE(wf_band_timing(set->waveforms[0].bands, NULL, WF_POWER_NONE).refresh_ms,
	      (23 + 2) * 20);
	wf_set_free(set);
}

static void charge_counts_repeats_and_the_weak_rail(void)
{
	struct wf_set *set = sample_band(
		"ssd1680a", "colour",
		"<voltages vsh1='15' vsh2='5' vsl='-15'/><group repeat='4'><pair repeat='2'>"
		"<phase frames='5' red='vsl'/><phase frames='10' red='vsh2'/></pair></group>");
	const struct wf_charge charge = wf_table_charge(set->waveforms[0].bands, WF_RED);

	/* Each of 8 pairs is -1.5 V.s, then +1. The last dip starts from 7 x -0.5. */
	CLOSE(charge.net_volt_seconds, -4);
	CLOSE(charge.peak_volt_seconds, 5);
	CLOSE(charge.peak_volts, 15);
	wf_set_free(set);
}

static void vcom_swing_on_its_own_timeline(void)
{
	struct wf_set *set = sample_band(
		"uc8151c", "full",
		"<voltages vdh='11' vdl='-11'/><group><phase frames='10' b2b='vdh'/></group>"
		"<table name='vcom'><group><phase frames='5'/><phase frames='10' "
		"level='vdl'/></group></table>");
	const struct wf_charge driven = wf_table_charge(set->waveforms[0].bands, WF_B2B);

	/* 11 V, 22 V and 11 V for 0.1 s each; an idle pixel sees the swing alone. */
	CLOSE(driven.net_volt_seconds, 4.4);
	CLOSE(driven.peak_volts, 22);
	CU_ASSERT(driven.peaks_exact);
	CLOSE(wf_net_volt_seconds(set->waveforms[0].bands, WF_W2W), 2.2);
	wf_set_free(set);
}

static void keep_last(const struct wf_segment *segment, void *context)
{
	*(struct wf_segment *)context = *segment;
}

static void a_late_stretch_needs_no_unrolling(void)
{
	struct wf_set *set = sample_band(
		"ssd1680", "full",
		"<group repeat='256'><pair repeat='256'><phase frames='100' black='vsh1'/>"
		"<phase frames='50' black='vsl'/></pair></group>");
	struct wf_segment last = { 0 };
	struct wf_drive drive;

	/* A pair takes 3 s and leaves 15 V.s. After 60000 of them, look 2.5 s into the next. */
	wf_band_drive(set->waveforms[0].bands, WF_B2B, &drive);
	wf_drive_segments(&drive, 180000, 180002.5, keep_last, &last);
	CLOSE(last.start_s, 180002);
	CLOSE(last.volts, -15);
	CLOSE(last.volt_seconds, 60000 * 15 + 30);
	wf_set_free(set);
}

static void derived_bands_inherit_the_innermost_voltage(void)
{
	struct wf_set *set = sample_set(
		"ssd1680",
		"<voltages vsh1='15' vsl='-15' vcom='-1'/><waveform kind='partial'><voltages "
		"vcom='-2'/>"
		"<band upto='0' from='cool' scale='2'><voltages vgh='19'/></band>"
		"<band id='cool' above='0' upto='15' from='room' scale='1.7'/>"
		"<band id='room' above='15' rate='100'><voltages vsh1='14' vsl='-14' vgh='20'/>"
		"<group repeat='2'><phase frames='10' b2w='vsl' w2b='vsh1'/><phase "
		"frames='1'/></group>"
		"</band></waveform>");

	set = sample_through_xml(set);

	const struct wf_band *cold = &set->waveforms[0].bands[0];
	CU_ASSERT_EQUAL(wf_table_frames(cold + 1, WF_B2W), 2 * (17 + 2));
	CU_ASSERT_EQUAL(wf_table_frames(cold, WF_B2W), 2 * (34 + 4));
	CLOSE(wf_stated_volts(cold, WF_SUPPLY_VGH), 19);
	CLOSE(wf_stated_volts(cold, WF_SUPPLY_VSH1), 14);
	CLOSE(wf_stated_volts(cold, WF_SUPPLY_VCOM), -2);
	CU_ASSERT(isnan(wf_stated_volts(cold, WF_SUPPLY_VSH2)));
	wf_set_free(set);
}

const struct unit_test test_model[] = {
	UNIT_TEST(refresh_time_has_its_parts),
	UNIT_TEST(the_longest_table_sets_the_time),
	UNIT_TEST(charge_counts_repeats_and_the_weak_rail),
	UNIT_TEST(vcom_swing_on_its_own_timeline),
	UNIT_TEST(a_late_stretch_needs_no_unrolling),
	UNIT_TEST(derived_bands_inherit_the_innermost_voltage),
	{ 0 },
};
