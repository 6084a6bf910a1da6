/* Which derived bands are scaled, and which are spared. */
#include "libwf/edit/derive.h"
#include "tests/unit/edit_bands.h"
#include "tests/unit/sample.h"
#include "tests/unit/unit.h"

enum {
	ROOM,
	COOL,
	COLD,
	WARM,
	HOT,
	MARK = 77, /* frames that no scaling here gives */
};

static struct wf_error err;

static struct wf_set *two_chains(void)
{
	return sample_set("ssd1680",
			  "<waveform name='w' kind='partial'>"
			  "<band id='room' above='20' upto='30' rate='50'>"
			  "<group><phase frames='10' b2w='vsl' w2b='vsh1'/></group></band>"
			  "<band id='cool' above='10' upto='20' from='room' scale='2'/>"
			  "<band above='0' upto='10' from='cool' scale='3'/>"
			  "<band id='warm' above='30' upto='40' rate='50'>"
			  "<group><phase frames='8' b2w='vsl' w2b='vsh1'/></group></band>"
			  "<band above='40' upto='50' from='warm' scale='0.5'/></waveform>");
}

static uint32_t frames_of(const struct wf_set *set, size_t band)
{
	return frames_at(&set->waveforms[0].bands[band], 0, 0);
}

static void put_frames(struct wf_set *set, size_t band, uint32_t frames)
{
	put_phase(&set->waveforms[0].bands[band], 0, 0, frames, ".LH.");
}

static void an_edit_reaches_down_its_chain_and_no_further(void)
{
	struct wf_set *before = two_chains();

	put_frames(before, HOT, MARK);

	struct wf_set *set = wf_set_copy(before);
	REQUIRE(set);
	put_frames(set, ROOM, 11);
	REQUIRE_OK(wf_set_derive_since(set, before, &err), err);
	CU_ASSERT(frames_of(set, COOL) == 22 && frames_of(set, COLD) == 66);
	CU_ASSERT_EQUAL(frames_of(set, HOT), MARK);
	wf_set_free(set);
	wf_set_free(before);
}

static void a_new_scale_spares_the_source(void)
{
	struct wf_set *before = two_chains();

	put_frames(before, COOL, MARK);

	struct wf_set *set = wf_set_copy(before);
	REQUIRE(set);
	set->waveforms[0].bands[COLD].derivation.scale = 2;
	REQUIRE_OK(wf_set_derive_since(set, before, &err), err);
	CU_ASSERT(frames_of(set, COOL) == MARK && frames_of(set, COLD) == 2 * MARK);
	wf_set_free(set);
	wf_set_free(before);
}

static void one_temperature_needs_only_its_chain(void)
{
	struct wf_set *set = two_chains();

	put_frames(set, ROOM, 11);
	set->waveforms[0].bands[HOT].derivation.scale = 1e-9;
	CU_ASSERT_EQUAL(wf_set_derive(set, &err), WF_UNFIT);
	put_frames(set, ROOM, 12);
	REQUIRE_OK(wf_set_derive_within(set, &(struct wf_part){ NULL, true, 5 }, &err), err);
	CU_ASSERT(wf_set_band_count(set) == 1 && frames_of(set, 0) == 72);
	wf_set_free(set);
}

static void a_part_with_no_band_leaves_none_unfilled(void)
{
	struct wf_set *set = two_chains();

	put_frames(set, WARM, 12);
	REQUIRE_OK(wf_set_derive_within(set, &(struct wf_part){ .waveform = "other" }, &err), err);
	CU_ASSERT(wf_set_band_count(set) == 5 && frames_of(set, HOT) == 6);
	wf_set_free(set);
}

const struct unit_test test_derive[] = {
	UNIT_TEST(an_edit_reaches_down_its_chain_and_no_further),
	UNIT_TEST(a_new_scale_spares_the_source),
	UNIT_TEST(one_temperature_needs_only_its_chain),
	UNIT_TEST(a_part_with_no_band_leaves_none_unfilled),
	{ 0 },
};
