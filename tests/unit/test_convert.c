#include "libwf/analysis/timing.h"
#include "libwf/chip/codes.h"
#include "libwf/edit/convert/convert.h"
#include "tests/unit/edit_bands.h"
#include "tests/unit/unit.h"

static struct wf_error err;
static size_t warnings;

/* Converts the band in place, through a set of its own. */
static enum wf_status convert(struct wf_band *band, const char *chip)
{
	struct wf_set *set = wf_set_new(band->chip, "test");
	struct wf_findings remarks = { 0 };
	struct wf_waveform *waveform;
	struct wf_set *converted;
	struct wf_band *added;

	REQUIRE(set);
	REQUIRE_OK(wf_set_add_waveform(set, "test", band->kind, band->mode, &waveform, &err), err);
	REQUIRE_OK(wf_set_add_band(set, waveform, &added, &err), err);
	*added = *band;

	const enum wf_status status =
		wf_set_convert(set, plain_band(chip, WF_FULL, 1).chip, &converted, &remarks, &err);
	if (status == WF_OK)
		*band = converted->waveforms[0].bands[0];
	warnings = wf_findings_count(&remarks, WF_WARNING);
	wf_findings_free(&remarks);
	wf_set_free(converted);
	wf_set_free(set);
	return status;
}

static void convert_exactly(struct wf_band *band, const char *chip)
{
	const struct wf_band before = *band;

	REQUIRE_OK(convert(band, chip), err);
	REQUIRE_OK(wf_band_fits(band, &err), err);
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		CU_ASSERT(play_alike(&before, t, band, t));
	CU_ASSERT_DOUBLE_EQUAL(wf_band_timing(band, NULL, WF_POWER_NONE).drive_ms,
			       wf_band_timing(&before, NULL, WF_POWER_NONE).drive_ms, 1e-6);
}

static void long_phases_and_256_plays(void)
{
	struct wf_band band = plain_band("ssd1680", WF_PARTIAL, 2);

	put_phase(&band, 0, 0, 200, "HHHH");
	put_phase(&band, 0, 1, 200, "LLLL");
	put_plays(&band, 0, 3);
	put_phase(&band, 5, 0, 1, ".HL.");
	put_phase(&band, 5, 1, 1, ".LH.");
	put_plays(&band, 5, 256);
	put_phase(&band, 11, 0, 251, ".LH.");
	convert_exactly(&band, "ssd1680a");
	CU_ASSERT(warnings == 0);
	convert_exactly(&band, "ssd1680");
}

static void mixed_rates_meet_at_a_common_one(void)
{
	struct wf_band band = plain_band("ssd1680", WF_PARTIAL, 2);

	put_phase(&band, 0, 0, 7, ".LH.");
	put_phase(&band, 1, 0, 5, "HLHL");
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		band.tables[t].groups[1].rate_code = wf_rate_nearest(wf_scan_of(&band), 75);
	convert_exactly(&band, "ssd1680a");
	CU_ASSERT(wf_rate_hz(wf_scan_of(&band), band.rate_code) == 150);
	CU_ASSERT(frames_at(&band, 0, 0) == 21 && frames_at(&band, 1, 0) == 10);
}

static void separate_timelines_merge(void)
{
	struct wf_band band = plain_band("ssd1683", WF_PARTIAL, 2);

	band.tables[WF_B2W].groups[0].phases[0] = (struct wf_phase){ 12, WF_VSL, 0 };
	band.tables[WF_W2B].groups[0].phases[0] = (struct wf_phase){ 3, WF_VSL, 0 };
	band.tables[WF_W2B].groups[0].phases[1] = (struct wf_phase){ 15, WF_VSH1, 0 };
	convert_exactly(&band, "ssd1680");
	CU_ASSERT(frames_at(&band, 0, 0) == 3 && frames_at(&band, 0, 1) == 9 &&
		  frames_at(&band, 0, 2) == 6);
}

static void four_tables_move_to_mode_2(void)
{
	struct wf_band band = plain_band("ssd1680", WF_GREY, 1);

	put_phase(&band, 0, 0, 4, "HHH.");
	put_phase(&band, 0, 1, 4, "HH..");
	convert_exactly(&band, "ssd1680a");
	CU_ASSERT(band.mode == 2);
}

static void a_full_refresh_goes_there_and_back(void)
{
	struct wf_band band = plain_band("ssd1680", WF_FULL, 1);

	put_phase(&band, 0, 0, 9, "LHLH");
	put_phase(&band, 0, 1, 9, "HLHL");

	const struct wf_band before = band;
	REQUIRE_OK(convert(&band, "ssd1680a"), err);
	CU_ASSERT(band.mode == 1);
	REQUIRE_OK(convert(&band, "ssd1680"), err);
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		CU_ASSERT(play_alike(&before, t, &band, t));
}

static void random_bands_go_round_all_three_formats(void)
{
	uint64_t seed = 11;

	for (size_t i = 0; i < 100; i++) {
		struct wf_band band = plain_band("ssd1680", WF_PARTIAL, 2);
		put_balanced(&band, &seed, i % 2 ? 6 : 2, i % 2 ? 60 : 110);
		convert_exactly(&band, "ssd1680a");
		convert_exactly(&band, "uc8151d");
		convert_exactly(&band, "ssd1680");
	}
}

static void refuses_what_the_chip_cannot_play(void)
{
	struct wf_band band = plain_band("ssd1680", WF_PARTIAL, 2);

	for (size_t i = 0; i < 48; i++)
		put_phase(&band, i / 4, i % 4, (uint32_t)i + 1, i % 2 ? ".LH." : ".HL.");
	CU_ASSERT(convert(&band, "ssd1680a") == WF_UNFIT);
	ASSERT_HAS(err.message, "6 groups");

	band = plain_band("uc8151c", WF_PARTIAL, 1);
	put_phase(&band, 0, 0, 9, ".LH.");
	band.tables[WF_VCOM].groups[0].phases[0].level = WF_FLOAT;
	CU_ASSERT(convert(&band, "ssd1680") == WF_UNFIT);
	ASSERT_HAS(err.message, "floats VCOM");
}

const struct unit_test test_convert[] = {
	UNIT_TEST(long_phases_and_256_plays),
	UNIT_TEST(mixed_rates_meet_at_a_common_one),
	UNIT_TEST(separate_timelines_merge),
	UNIT_TEST(four_tables_move_to_mode_2),
	UNIT_TEST(a_full_refresh_goes_there_and_back),
	UNIT_TEST(random_bands_go_round_all_three_formats),
	UNIT_TEST(refuses_what_the_chip_cannot_play),
	{ 0 },
};
