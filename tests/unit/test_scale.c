#include <math.h>

#include "libwf/analysis/timing.h"
#include "libwf/chip/codes.h"
#include "libwf/edit/timing/balance.h"
#include "libwf/edit/timing/scale.h"
#include "tests/unit/edit_bands.h"
#include "tests/unit/unit.h"

static struct wf_error err;

static double drive_ms(const struct wf_band *band)
{
	return wf_band_timing(band, NULL, WF_POWER_NONE).drive_ms;
}

static bool all_zero(const struct wf_band *band)
{
	for (enum wf_table_id t = 0; t < WF_PIXEL_TABLES; t++)
		if (net_frames(band, t) != 0)
			return false;
	return true;
}

static void rounds_plainly_where_that_balances(void)
{
	struct wf_band band = plain_band("ssd1680", WF_PARTIAL, 2);

	put_phase(&band, 0, 0, 10, ".LH.");
	put_phase(&band, 0, 1, 1, "....");
	put_plays(&band, 0, 2);
	REQUIRE_OK(wf_band_scale(&band, 1.7, &err), err);
	CU_ASSERT(frames_at(&band, 0, 0) == 17 && frames_at(&band, 0, 1) == 2);
	CU_ASSERT(band.tables[0].groups[0].plays == 2);
}

/* Plain rounding would give 8 + 8 against 15. */
static void mends_what_rounding_unbalances(void)
{
	struct wf_band band = plain_band("ssd1680", WF_FULL, 1);

	put_phase(&band, 0, 0, 5, "LHLH");
	put_phase(&band, 0, 1, 5, "LHLH");
	put_phase(&band, 0, 2, 10, "HLHL");
	REQUIRE_OK(wf_band_scale(&band, 1.5, &err), err);
	CU_ASSERT(all_zero(&band));
	CU_ASSERT(wf_table_frames(&band, WF_B2B) == 30);
}

static void keeps_a_touch_up_within_a_frame(void)
{
	struct wf_band band = plain_band("ssd1680", WF_PARTIAL, 2);

	put_phase(&band, 0, 0, 20, ".LH.");
	put_phase(&band, 1, 0, 1, "HLHL");
	REQUIRE_OK(wf_band_scale(&band, 3, &err), err);
	CU_ASSERT(frames_at(&band, 0, 0) == 60 && frames_at(&band, 1, 0) == 1);
}

static void scales_a_drive_of_one_frame(void)
{
	struct wf_band band = plain_band("ssd1680", WF_PARTIAL, 2);

	put_phase(&band, 0, 0, 1, ".L..");
	REQUIRE_OK(wf_band_scale(&band, 5, &err), err);
	CU_ASSERT(frames_at(&band, 0, 0) == 5);
}

static void spills_a_lone_phase_into_repeats(void)
{
	struct wf_band band = plain_band("uc8151c", WF_PARTIAL, 1);

	put_phase(&band, 0, 0, 200, ".LH.");
	REQUIRE_OK(wf_band_scale(&band, 3, &err), err);
	CU_ASSERT(frames_at(&band, 0, 0) == 200 && band.tables[0].groups[0].plays == 3);
}

/* 60 frames at 50 Hz, doubled, are 60 at 25 Hz; after that each pulse needs its own group. */
static void spills_without_chopping_pulses(void)
{
	struct wf_band band = plain_band("ssd1680a", WF_FULL, 1);

	put_phase(&band, 0, 0, 60, "LH..");
	put_phase(&band, 0, 1, 60, "HL..");
	REQUIRE_OK(wf_band_scale(&band, 2, &err), err);
	CU_ASSERT(frames_at(&band, 0, 0) == 60 && frames_at(&band, 0, 1) == 60);
	CU_ASSERT(wf_rate_hz(wf_scan_of(&band), band.rate_code) == 25);

	struct wf_band expected = band;
	put_phase(&expected, 0, 0, 240, "LH..");
	put_phase(&expected, 0, 1, 240, "HL..");
	REQUIRE_OK(wf_band_scale(&band, 4, &err), err);
	REQUIRE_OK(wf_band_fits(&band, &err), err);
	CU_ASSERT(play_alike(&band, WF_BLACK, &expected, WF_BLACK));
}

static void shortens_single_frames_by_fewer_repeats(void)
{
	struct wf_band band = plain_band("ssd1680", WF_FULL, 1);

	put_phase(&band, 0, 0, 1, "HHHH");
	put_phase(&band, 0, 1, 1, "LLLL");
	put_plays(&band, 0, 20);
	REQUIRE_OK(wf_band_scale(&band, 0.5, &err), err);
	CU_ASSERT(band.tables[0].groups[0].plays == 10);
}

/* 2 frames cannot be made a fifth shorter, but 50 Hz can become 62.5. */
static void changes_the_rate_where_rounding_would_miss(void)
{
	struct wf_band band = plain_band("ssd1680", WF_FULL, 1);

	put_phase(&band, 0, 0, 2, "HHHH");
	put_phase(&band, 0, 1, 2, "LLLL");
	put_plays(&band, 0, 16);
	REQUIRE_OK(wf_band_scale(&band, 0.8, &err), err);
	CU_ASSERT(drive_ms(&band) == 1024 && wf_table_frames(&band, WF_B2B) == 64);
}

static void spills_over_a_group_that_never_plays(void)
{
	struct wf_band band = plain_band("ssd1680a", WF_FULL, 1);

	for (size_t g = 0; g < 8; g++) {
		put_phase(&band, g, 0, g == 0 ? 60 : 2, "LH..");
		put_phase(&band, g, 1, g == 0 ? 60 : 2, "HL..");
	}
	put_plays(&band, 7, 0);
	REQUIRE_OK(wf_band_scale(&band, 4, &err), err);
	REQUIRE_OK(wf_band_fits(&band, &err), err);
	CU_ASSERT(drive_ms(&band) == 4 * 144 * 20 && all_zero(&band));
}

static void refuses_rather_than_clamps(void)
{
	struct wf_band band = plain_band("uc8151c", WF_PARTIAL, 1);

	put_phase(&band, 0, 0, 20, ".LH.");
	CU_ASSERT(wf_band_scale(&band, 1e5, &err) == WF_UNFIT);
	CU_ASSERT(wf_band_scale(&band, 1e300, &err) == WF_UNFIT);
	CU_ASSERT(wf_band_scale(&band, 0.001, &err) == WF_UNFIT);
	ASSERT_HAS(err.message, "too short");
	CU_ASSERT(wf_band_scale(&band, NAN, &err) == WF_BAD_INPUT);
	CU_ASSERT(frames_at(&band, 0, 0) == 20 && drive_ms(&band) == 400);
}

static void random_balanced_bands_stay_so(void)
{
	static const char *const chips[] = { "ssd1680", "ssd1680a", "uc8151c" };
	uint64_t seed = 5;

	for (size_t i = 0; i < 600; i++) {
		struct wf_band band = plain_band(chips[i % 3], WF_GREY, i % 3 == 1 ? 2 : 1);
		const double factor = 0.4 + unit_random(&seed) % 260 / 100.0;
		put_balanced(&band, &seed, i % 3 == 1 ? 2 : 6, 40);

		const double wanted_ms = drive_ms(&band) * factor;
		REQUIRE_OK(wf_band_scale(&band, factor, &err), err);
		REQUIRE_OK(wf_band_fits(&band, &err), err);
		CU_ASSERT(all_zero(&band));
		CU_ASSERT(fabs(drive_ms(&band) - wanted_ms) <= 0.1 * wanted_ms + 100);
	}
}

static void balances_by_retiming_an_early_phase(void)
{
	struct wf_band band = plain_band("ssd1680", WF_FULL, 1);

	put_phase(&band, 0, 0, 10, "LHLH");
	put_phase(&band, 1, 0, 14, "HLHL");
	REQUIRE_OK(wf_band_balance(&band, &err), err);
	CU_ASSERT(frames_at(&band, 0, 0) == 14 && frames_at(&band, 1, 0) == 14);
	CU_ASSERT(wf_table_length(&band.tables[0]) == 2);
}

static void balances_in_idle_time(void)
{
	struct wf_band band = plain_band("ssd1680", WF_PARTIAL, 2);

	put_phase(&band, 0, 0, 20, ".LH.");
	put_phase(&band, 1, 0, 3, "HLHL");

	const struct wf_band before = band;
	REQUIRE_OK(wf_band_balance(&band, &err), err);
	CU_ASSERT(net_frames(&band, WF_W2W) == 0 && net_frames(&band, WF_B2B) == 0);
	CU_ASSERT(wf_table_frames(&band, WF_W2W) == 23);
	CU_ASSERT(play_alike(&band, WF_B2W, &before, WF_B2W));
}

static void balances_with_a_long_lead_in(void)
{
	struct wf_band band = plain_band("ssd1680a", WF_GREY, 2);

	put_phase(&band, 0, 0, 50, "HH.L");
	put_phase(&band, 0, 1, 11, "H..L");
	put_plays(&band, 0, 9);
	REQUIRE_OK(wf_band_balance(&band, &err), err);
	REQUIRE_OK(wf_band_fits(&band, &err), err);
	CU_ASSERT(all_zero(&band));
	CU_ASSERT(wf_table_frames(&band, WF_B2B) == 2 * 549);
}

static void refuses_to_balance_without_room(void)
{
	struct wf_band band = plain_band("uc8151c", WF_FULL, 1);

	for (size_t g = 0; g < 7; g++)
		put_phase(&band, g, 0, 5, "HLHL");
	CU_ASSERT(wf_band_balance(&band, &err) == WF_UNFIT);
	CU_ASSERT(net_frames(&band, WF_B2B) == 35);
}

const struct unit_test test_scale[] = {
	UNIT_TEST(rounds_plainly_where_that_balances),
	UNIT_TEST(mends_what_rounding_unbalances),
	UNIT_TEST(keeps_a_touch_up_within_a_frame),
	UNIT_TEST(scales_a_drive_of_one_frame),
	UNIT_TEST(spills_a_lone_phase_into_repeats),
	UNIT_TEST(spills_without_chopping_pulses),
	UNIT_TEST(shortens_single_frames_by_fewer_repeats),
	UNIT_TEST(changes_the_rate_where_rounding_would_miss),
	UNIT_TEST(spills_over_a_group_that_never_plays),
	UNIT_TEST(refuses_rather_than_clamps),
	UNIT_TEST(random_balanced_bands_stay_so),
	UNIT_TEST(balances_by_retiming_an_early_phase),
	UNIT_TEST(balances_in_idle_time),
	UNIT_TEST(balances_with_a_long_lead_in),
	UNIT_TEST(refuses_to_balance_without_room),
	{ 0 },
};
