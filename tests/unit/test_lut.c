/* Expected bytes are worked out from the datasheets' figures of each layout. */
#include "libwf/analysis/timing.h"
#include "libwf/codec/raw_lut.h"
#include "tests/unit/sample.h"
#include "tests/unit/unit.h"

static struct wf_lut encoded(struct wf_set *set)
{
	struct wf_error err;
	struct wf_lut lut;

	REQUIRE_OK(wf_lut_encode(set->waveforms[0].bands, &lut, &err), err);
	wf_set_free(set);
	return lut;
}

static void ssd153_positions(void)
{
	const struct wf_lut lut = encoded(sample_band(
		"ssd1680", "partial",
		"<voltages vgh='20' vsh1='15' vsh2='5' vsl='-15' vcom='-1'/>"
		"<group at='1' repeat='3' rate='100'><phase frames='7' b2w='vsl' vcom='vsh1'/>"
		"<pair repeat='5'><phase frames='8' w2b='vsh1'/><phase frames='9' "
		"w2w='vsh2'/></pair>"
		"</group>"));
	const uint8_t expected[159] = {
		[12 + 1] = 0x80,
		[24 + 1] = 0x04,
		[36 + 1] = 0x03,
		[48 + 1] = 0x40,
		[67] = 7,
		0,
		0,
		8,
		9,
		4,
		2,
		[144] = 0x24,
		0x22,
		0x22,
		0x22,
		0x22,
		0x22,
		[153] = 0x22,
		0x17,
		0x41,
		0xA8,
		0x32,
		0x28,
	};

	CU_ASSERT_EQUAL(lut.size, sizeof(expected));
	CU_ASSERT(memcmp(lut.bytes, expected, sizeof(expected)) == 0);
}

#define TWO_CHANGES "<group repeat='3'><phase frames='7' b2w='vsl' w2b='vsh1'/></group>"

/* The two families' datasheets use BW for opposite changes. */
static void black_to_white_lies_where_each_chip_wants_it(void)
{
	const struct wf_lut ssd = encoded(sample_band("ssd1683", "partial", TWO_CHANGES));
	const struct wf_lut uc = encoded(sample_band("uc8151c", "partial", TWO_CHANGES));

	CU_ASSERT(ssd.size == 227 && ssd.bytes[224] == 2);
	CU_ASSERT(memcmp(ssd.bytes + 84, (uint8_t[]){ 3, 0x47, 0, 0, 0, 1 }, 6) == 0);
	CU_ASSERT(memcmp(ssd.bytes + 126, (uint8_t[]){ 3, 0x87, 0, 0, 0, 1 }, 6) == 0);
	CU_ASSERT_EQUAL(uc.size, 212);
	CU_ASSERT(memcmp(uc.bytes + 44 + 42, (uint8_t[]){ 0x80, 7, 0, 0, 0, 3 }, 6) == 0);
	CU_ASSERT(memcmp(uc.bytes + 44 + 84, (uint8_t[]){ 0x40, 7, 0, 0, 0, 3 }, 6) == 0);
}

#define THREE_COLOURS "<group><phase frames='1' red='vsh2' white='vsl' black='vsh1'/></group>"

static void colour_tables(void)
{
	const struct wf_lut old = encoded(sample_band("ssd1680", "colour", THREE_COLOURS));
	const struct wf_lut ssd = encoded(sample_band("ssd1680a", "colour", THREE_COLOURS));
	const struct wf_lut uc = encoded(sample_band("uc8151c", "colour", THREE_COLOURS));

	CU_ASSERT(old.bytes[0] == 0x40 && old.bytes[12] == 0x80);
	CU_ASSERT(old.bytes[24] == 0xC0 && old.bytes[36] == 0xC0);
	CU_ASSERT(ssd.bytes[57] == 0xC1 && ssd.bytes[113] == 0x81 && ssd.bytes[169] == 0x41);
	CU_ASSERT(uc.bytes[86] == 0xC0 && uc.bytes[128] == 0x80 && uc.bytes[170] == 0x40);
}

static uint64_t frames_of(const char *chip, const uint8_t *bytes)
{
	struct wf_band band;

	wf_band_init(&band, sample_chip(chip), WF_FULL, 1);
	wf_lut_decode(bytes, band.layout->size, &band);
	return wf_band_timing(&band, NULL, WF_POWER_NONE).frames;
}

static void a_stored_zero_plays_once_skips_or_ends(void)
{
	const uint8_t ssd153[153] = { [60] = 10, [74] = 5 };
	const uint8_t ssd227[227] = { 0, 10, 0, 0, 0, 1, 1, 1, 5, 0, 0, 0, 1, 1 };
	const uint8_t uc[212] = { 0, 10, 0, 0, 0, 0, 0, 5, 0, 0, 0, 1 };

	CU_ASSERT_EQUAL(frames_of("ssd1680", ssd153), 15);
	CU_ASSERT_EQUAL(frames_of("ssd1680a", ssd227), 5);
	CU_ASSERT_EQUAL(frames_of("uc8151c", uc), 0);
}

static void longest_luts(void)
{
	uint8_t bytes[WF_LUT_MAX];

	memset(bytes, 0xFF, sizeof(bytes));
	CU_ASSERT_EQUAL(frames_of("ssd1680", bytes), 12ULL * 256 * 256 * 4 * 255);
	CU_ASSERT_EQUAL(frames_of("ssd1680a", bytes), 131090400);
	CU_ASSERT_EQUAL(frames_of("uc8151c", bytes), 7 * 255 * 4 * 255);
}

static void round_trip(const struct wf_hints *hints, uint64_t *seed)
{
	const uint32_t zeros = unit_random(seed) % 100; /* sparse tables have the most dead bytes */
	struct wf_set *set = NULL;
	uint8_t bytes[WF_LUT_MAX];
	struct wf_error err;
	struct wf_raw_lut raw;
	struct wf_band shape;

	wf_band_init(&shape, hints->chip, hints->kind, hints->mode);
	wf_raw_lut_init(&raw);
	raw.flat.data = bytes;
	raw.flat.size = shape.layout->size + unit_random(seed) % (shape.layout->tail_size + 1U);
	/* One of a rate's two registers comes back with the other. */
	if (raw.flat.size > shape.layout->size &&
	    shape.layout->tail[raw.flat.size - shape.layout->size - 1] == WF_CODE_RATE_HIGH)
		raw.flat.size++;
	for (size_t i = 0; i < sizeof(bytes); i++)
		bytes[i] = unit_random(seed) % 100 < zeros ? 0 : (uint8_t)unit_random(seed);
	REQUIRE_OK(wf_raw_lut_import(&raw, hints, "random", &set, &err), err);

	const struct wf_lut lut = encoded(sample_through_xml(set));
	REQUIRE(lut.size == raw.flat.size && memcmp(lut.bytes, bytes, lut.size) == 0);
}

static void random_bytes_survive_xml(void)
{
	uint64_t seed = 1;

	for (size_t i = 0; i < wf_chip_count() * WF_KIND_COUNT * 30; i++) {
		const struct wf_chip *chip = wf_chip_at(i % wf_chip_count());
		const struct wf_hints hints = {
			.chip = chip,
			.has_kind = true,
			.kind = (enum wf_kind)(i / wf_chip_count() % WF_KIND_COUNT),
			.mode = chip->display_modes > 1 && unit_random(&seed) % 2 ? 2 : 1,
		};

		if (hints.kind != WF_COLOUR || wf_chip_has_colour(chip))
			round_trip(&hints, &seed);
	}
}

static void unused_bytes_never_change_what_plays(void)
{
	const struct wf_lut lut =
		encoded(sample_band("uc8151c", "full",
				    "<group><phase frames='2' vcom='vsh1'/></group><unused "
				    "at='0'>FF FF FF FF FF FF</unused>"));

	CU_ASSERT(memcmp(lut.bytes, (uint8_t[]){ 0x7F, 2, 0, 0, 0, 1 }, 6) == 0);
}

const struct unit_test test_lut[] = {
	UNIT_TEST(ssd153_positions),
	UNIT_TEST(black_to_white_lies_where_each_chip_wants_it),
	UNIT_TEST(colour_tables),
	UNIT_TEST(a_stored_zero_plays_once_skips_or_ends),
	UNIT_TEST(longest_luts),
	UNIT_TEST(random_bytes_survive_xml),
	UNIT_TEST(unused_bytes_never_change_what_plays),
	{ 0 },
};
