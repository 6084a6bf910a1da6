#include "libwf/edit/edit.h"
#include "tests/unit/edit_bands.h"
#include "tests/unit/unit.h"

static struct wf_error err;

static struct wf_place at(size_t group, size_t phase)
{
	return (struct wf_place){ WF_ALL_TABLES, group, phase };
}

/* Bits 2 and 3 are the two pairs of group 1. */
static void gate_flags_move_with_their_group(void)
{
	struct wf_band band = plain_band("ssd1680", WF_FULL, 1);

	put_phase(&band, 0, 0, 5, "LHLH");
	put_phase(&band, 1, 0, 6, "HLHL");
	band.gates_on = 0x04;
	REQUIRE_OK(wf_edit_insert_group(&band, at(1, 0), 2, &err), err);
	CU_ASSERT(band.gates_on == 0x10 && frames_at(&band, 2, 0) == 6);
	REQUIRE_OK(wf_edit_remove_phase(&band, at(0, 0), &err), err);
	CU_ASSERT(band.gates_on == 0x04 && frames_at(&band, 1, 0) == 6);
	REQUIRE_OK(wf_edit_remove_group(&band, at(1, 0), &err), err);
	CU_ASSERT(band.gates_on == 0);
}

static void phases_stay_in_a_pair_that_repeats(void)
{
	struct wf_band band = plain_band("ssd1680", WF_FULL, 1);

	put_phase(&band, 0, 0, 1, "HHHH");
	put_phase(&band, 0, 1, 2, "LLLL");
	put_phase(&band, 0, 2, 3, "HLHL");
	REQUIRE_OK(wf_edit_pair_repeat(&band, at(0, 0), 4, &err), err);
	CU_ASSERT(wf_edit_insert_phase(&band, at(0, 0), 9, &err) == WF_UNFIT);
	REQUIRE_OK(wf_edit_remove_phase(&band, at(0, 1), &err), err);
	CU_ASSERT(wf_group_frames(&band.tables[0].groups[0]) == 4 * 1 + 3);
}

/* On an SSD chip the last group may follow a gap; on a UC chip a gap ends the table. */
static void a_new_group_never_wakes_a_dead_one(void)
{
	struct wf_band ssd = plain_band("ssd1680", WF_FULL, 1);
	struct wf_band uc = plain_band("uc8151c", WF_FULL, 1);

	put_phase(&ssd, 0, 0, 5, "LHLH");
	put_phase(&ssd, 11, 0, 6, "HLHL");
	REQUIRE_OK(wf_edit_insert_group(&ssd, at(0, 0), 1, &err), err);
	CU_ASSERT(frames_at(&ssd, 1, 0) == 5 && frames_at(&ssd, 11, 0) == 6);

	put_phase(&uc, 0, 0, 5, "LHLH");
	put_phase(&uc, 2, 0, 6, "HLHL");
	REQUIRE_OK(wf_edit_insert_group(&uc, at(0, 0), 1, &err), err);
	CU_ASSERT(wf_table_reached(&uc, WF_B2B) == 2);
}

static void a_refused_edit_changes_nothing(void)
{
	struct wf_band band = plain_band("ssd1680a", WF_PARTIAL, 2);

	put_phase(&band, 0, 0, 5, ".LH.");
	CU_ASSERT(wf_edit_frames(&band, at(0, 0), 64, &err) == WF_UNFIT);
	CU_ASSERT(wf_edit_level(&band, at(0, 0), WF_VSH2, &err) == WF_UNFIT);
	CU_ASSERT(wf_edit_limits(&band, 0, 10.5, &err) == WF_UNFIT);
	CU_ASSERT(net_frames(&band, WF_B2W) == -5 && band.upto_c > 1000);
}

const struct unit_test test_edits[] = {
	UNIT_TEST(gate_flags_move_with_their_group),
	UNIT_TEST(phases_stay_in_a_pair_that_repeats),
	UNIT_TEST(a_new_group_never_wakes_a_dead_one),
	UNIT_TEST(a_refused_edit_changes_nothing),
	{ 0 },
};
