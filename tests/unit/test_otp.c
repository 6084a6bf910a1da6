#include "libwf/base/buffer.h"
#include "libwf/codec/otp.h"
#include "tests/unit/sample.h"
#include "tests/unit/unit.h"

/* A waveform with a band for each pair of limits. */
static void add_waveform(struct wf_buffer *body, const char *kind, const double (*limits)[2],
			 size_t count)
{
	wf_buffer_printf(body, "<waveform kind='%s'>", kind);
	for (size_t i = 0; i < count; i++)
		wf_buffer_printf(body,
				 "<band above='%.10g' upto='%.10g' rate='50'><group>"
				 "<phase frames='%zu' black='vsh1'/></group></band>",
				 limits[i][0], limits[i][1], i + 1);
	wf_buffer_puts(body, "</waveform>");
}

static enum wf_status encode(const char *chip, struct wf_buffer *body, struct wf_otp *otp,
			     struct wf_error *err)
{
	wf_buffer_puts(body, "<voltages vgh='16' vsh1='11' vsh2='5' vsl='-11' vcom='-1'/>");

	struct wf_set *set = sample_set(chip, body->data);
	const enum wf_status status = wf_otp_encode(set, otp, NULL, err);
	wf_buffer_free(body);
	wf_set_free(set);
	return status;
}

static struct wf_otp image_of(const char *chip, const double (*limits)[2], size_t count)
{
	struct wf_buffer body = { 0 };
	struct wf_error err;
	struct wf_otp otp;

	add_waveform(&body, "full", limits, count);
	REQUIRE_OK(encode(chip, &body, &otp, &err), err);
	return otp;
}

/* The example in section 6.9 of the SSD1680 datasheet. */
static void ssd1680_datasheet_search(void)
{
	static const double limits[][2] = { { -128, 5 }, { 5, 10 },  { 10, 15 }, { 15, 20 },
					    { 20, 25 },	 { 25, 30 }, { 30, 35 }, { 33, 127.9375 } };
	const struct wf_otp otp = image_of("ssd1680", limits, WF_COUNT(limits));

	CU_ASSERT(memcmp(otp.bytes + 5724, "\x00\x08\x05", 3) == 0);
	CU_ASSERT(memcmp(otp.bytes + 5724 + 3 * 4, "\x40\x01\x19", 3) == 0);
	CU_ASSERT(memcmp(otp.bytes + 5724 + 3 * 7, "\x10\xF2\x7F\0\0\0", 6) == 0);
	CU_ASSERT_EQUAL(otp.bytes[159 * 7 + 60], 8);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, 25 * 16, 1), 4);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, 34 * 16, 1), 7);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, 25 * 16 + 1, 1), 5);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, 33 * 16, 1), 6);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, -128 * 16, 1), -1);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, 25 * 16, 2), -1);
}

static void ssd1680_negative_limits_and_mode_bits(void)
{
	static const double limits[][2] = { { -25, -0.25 }, { -0.25, 40 } };
	struct wf_buffer body = { 0 };
	struct wf_error err;
	struct wf_otp otp;

	add_waveform(&body, "full", limits, 1);
	add_waveform(&body, "partial", limits, 2);
	REQUIRE_OK(encode("ssd1680", &body, &otp, &err), err);
	CU_ASSERT(memcmp(otp.bytes + 5724, "\x70\xCE\xFF", 3) == 0);
	CU_ASSERT_EQUAL(otp.mode_bits, 6);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, -16, 1), 0);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, -16, 2), 1);
}

static void ssd1680a_false_temperature_slot(void)
{
	static const double limits[][2] = { { -128, 10 }, { 10, 127 }, { 80, 100 } };
	const struct wf_otp otp = image_of("ssd1680a", limits, WF_COUNT(limits));

	CU_ASSERT(memcmp(otp.bytes + 5592, "\x80\x0A\x0A\x7F\x50\x64", 6) == 0);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, 10, 1), 0);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, 80, 1), 1);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, 90, 1), 2);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, 101, 1), 1);
}

static void uc_overlap_becomes_ascending_ranges(void)
{
	static const double limits[][2] = { { -10, 50 }, { 0, 20 } };
	const struct wf_otp otp = image_of("uc8176", limits, WF_COUNT(limits));

	CU_ASSERT(memcmp(otp.bytes, "\xA5\xFF\x00\x14\x7F\xFF", 6) == 0);
	CU_ASSERT(memcmp(otp.bytes + 0x200, "\x3C\x00\x2B\x2B\x0D\x12\x00\x02", 8) == 0);
	CU_ASSERT(otp.bytes[0x107] == 1 && otp.bytes[0x307] == 1 && otp.bytes[0x407] == 0xFF);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, -40, 1), 0);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, 20, 1), 1);
	CU_ASSERT_EQUAL(wf_otp_search(&otp, 90, 1), 2);
}

static void what_an_otp_cannot_hold(void)
{
	static const double gap[][2] = { { 0, 10 }, { 20, 30 } };
	double many[37][2];
	struct wf_buffer body = { 0 };
	struct wf_error err;
	struct wf_otp otp;

	for (int i = 0; i < 37; i++)
		memcpy(many[i], (double[]){ i, i + 1 }, sizeof(many[i]));
	add_waveform(&body, "full", gap, 2);
	CU_ASSERT_EQUAL(encode("uc8151c", &body, &otp, &err), WF_UNFIT);
	ASSERT_HAS(err.message, "gap above 10 C");
	add_waveform(&body, "full", (const double(*)[2])many, 37);
	CU_ASSERT_EQUAL(encode("ssd1680", &body, &otp, &err), WF_UNFIT);
	ASSERT_HAS(err.message, "too many bands");
	add_waveform(&body, "full", (const double(*)[2])many, 16);
	CU_ASSERT_EQUAL(encode("uc8151c", &body, &otp, &err), WF_UNFIT);
	ASSERT_HAS(err.message, "holds 15");

	struct wf_set *set = sample_band("uc8151d", "full", "");
	CU_ASSERT_EQUAL(wf_otp_encode(set, &otp, NULL, &err), WF_UNFIT);
	ASSERT_HAS(err.message, "not published");
	wf_set_free(set);
}

/* A UC image needs its check code and ascending limits; all else may be anything. */
static void make_sound(struct wf_otp *otp, uint64_t *seed)
{
	const struct wf_otp_map *map = &otp->chip->otp;
	const size_t limits = unit_random(seed) % map->slots;
	uint8_t *bank = otp->bytes + (unit_random(seed) % 2 ? map->second_bank : 0);
	int limit = -128;

	otp->bytes[0] = 0xFF;
	bank[0] = 0xA5;
	otp->has_colour = true;
	otp->colour = unit_random(seed) % 2;
	for (size_t i = 0; i < limits; i++) {
		limit += 1 + (int)(unit_random(seed) % 15);
		bank[map->ranges + i] = (uint8_t)limit;
	}
	if (limits + 1 < map->slots)
		bank[map->ranges + limits] = 0x7F;
}

static void random_images_survive_xml(void)
{
	static const char *const chips[] = { "ssd1680",	 "ssd1680a", "uc8176",	 "ssd1677",
					     "ssd1675a", "ssd1619a", "ssd1675b", "uc8179",
					     "uc8253",	 "il91874" };
	uint64_t seed = 2;

	for (size_t i = 0; i < 12 * WF_COUNT(chips); i++) {
		struct wf_otp otp = { .chip = sample_chip(chips[i % WF_COUNT(chips)]) };
		struct wf_set *set = wf_set_new(otp.chip, "random");
		const uint32_t zeros = unit_random(&seed) % 70;
		struct wf_error err;
		struct wf_otp back;

		for (size_t at = 0; at < otp.chip->otp.size; at++)
			otp.bytes[at] =
				unit_random(&seed) % 100 < zeros ? 0 : (uint8_t)unit_random(&seed);
		if (otp.chip->family->id == WF_FAMILY_UC)
			make_sound(&otp, &seed);
		for (size_t slot = 0; otp.chip->otp.mode_bits && slot < 36; slot++)
			if (wf_otp_slot_used(&otp, slot))
				otp.mode_bits |= (uint64_t)(unit_random(&seed) % 2) << slot;
		REQUIRE_OK(wf_otp_decode(&otp, set, &err), err);
		set = sample_through_xml(set);
		REQUIRE_OK(wf_otp_encode(set, &back, NULL, &err), err);
		wf_set_free(set);
		CU_ASSERT(memcmp(back.bytes, otp.bytes, otp.chip->otp.size) == 0);
		CU_ASSERT_EQUAL(back.mode_bits, otp.mode_bits);
	}
}

const struct unit_test test_otp[] = {
	UNIT_TEST(ssd1680_datasheet_search),
	UNIT_TEST(ssd1680_negative_limits_and_mode_bits),
	UNIT_TEST(ssd1680a_false_temperature_slot),
	UNIT_TEST(uc_overlap_becomes_ascending_ranges),
	UNIT_TEST(what_an_otp_cannot_hold),
	UNIT_TEST(random_images_survive_xml),
	{ 0 },
};
