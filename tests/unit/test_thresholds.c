/*
 * The checks, the codecs and the control chart from both sides of each limit. The checks' figures
 * are those of docs/reference/checks.md. At 15 V and 50 Hz a frame is 0.3 V.s.
 */
#include <stdarg.h>
#include <stdio.h>

#include "libwf/base/buffer.h"
#include "libwf/check/check.h"
#include "libwf/codec/otp.h"
#include "libwf/codec/script.h"
#include "libwf/model/lut.h"
#include "programmer/station/journal/spc.h"
#include "tests/unit/sample.h"
#include "tests/unit/unit.h"

#define CHANGES "<group><phase frames='9' b2w='vsl' w2b='vsh1'/></group>"
#define RAILS "<voltages vgh='16' vsh1='11' vsh2='5' vsl='-11' vcom='-1'/>"

static struct wf_error err;

static struct wf_set *band_of(const char *chip, const char *kind, const char *format, ...)
	WF_PRINTF(3, 4);

static struct wf_set *band_of(const char *chip, const char *kind, const char *format, ...)
{
	char body[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(body, sizeof(body), format, args);
	va_end(args);
	return sample_band(chip, kind, body);
}

/* The worst that one check finds, or WF_OFF. Frees the set. */
static enum wf_severity worst(const char *check, struct wf_set *set)
{
	struct wf_findings findings = { 0 };
	enum wf_severity severity = WF_OFF;

	REQUIRE_OK(wf_check(set, NULL, &findings, &err), err);
	for (size_t i = 0; i < findings.count; i++)
		if (strcmp(findings.items[i].check, check) == 0 &&
		    findings.items[i].severity > severity)
			severity = findings.items[i].severity;
	wf_findings_free(&findings);
	wf_set_free(set);
	return severity;
}

static enum wf_severity balance(const char *kind, int white_frames, int black_frames)
{
	return worst("dc-balance", band_of("ssd1680", kind,
					   "<group><phase frames='%d' black='vsl'/>"
					   "<phase frames='%d' black='vsh1'/></group>",
					   white_frames, black_frames));
}

/* 2% of 304 frames is 6.08, and of 305 it is 6.1. */
static void balance_allows_a_frame_or_2_percent_in_colour(void)
{
	CU_ASSERT_EQUAL(balance("full", 149, 150), WF_OFF);
	CU_ASSERT_EQUAL(balance("full", 149, 151), WF_WARNING);
	CU_ASSERT_EQUAL(balance("colour", 149, 155), WF_OFF);
	CU_ASSERT_EQUAL(balance("colour", 149, 156), WF_WARNING);
}

/* 5 frames at 10 V are 1 V.s, or 15 V.s in 15 updates. At 9.8 V it takes 16. */
static void burn_in_is_an_error_within_15_updates(void)
{
#define TOUCH_UP "<voltages vsh1='%g'/><group><phase frames='5' b2b='vsh1'/></group>"
	CU_ASSERT_EQUAL(worst("dc-balance", band_of("ssd1680", "partial", TOUCH_UP, 10.0)),
			WF_ERROR);
	CU_ASSERT_EQUAL(worst("dc-balance", band_of("ssd1680", "partial", TOUCH_UP, 9.8)),
			WF_WARNING);
}

static enum wf_severity grey_guess(double volts)
{
	struct wf_set *set = band_of("ssd1680", "grey", TOUCH_UP, volts);

	set->waveforms[0].kind_assumed = true;
	return worst("assumed", set);
}

static void a_guess_of_grey_is_told_from_the_same_limit(void)
{
	CU_ASSERT_EQUAL(grey_guess(10.2), WF_WARNING);
	CU_ASSERT(grey_guess(9.8) < WF_WARNING);
}

/* The drive is long, so its last 3 V.s, or 10 frames, decide. */
static enum wf_severity ending_with(int wrong_frames)
{
	return worst("final-drive", band_of("ssd1680", "full",
					    "<group><phase frames='60' black='vsh1' white='vsl'/>"
					    "<phase frames='%d' black='vsl'/></group>",
					    wrong_frames));
}

static void a_short_pulse_the_other_way_is_no_swap(void)
{
	CU_ASSERT_EQUAL(ending_with(7), WF_OFF);
	CU_ASSERT_EQUAL(ending_with(8), WF_WARNING);
}

static enum wf_severity towards_black(int changing_frames, int keeping_frames)
{
	return worst("final-drive",
		     band_of("ssd1680", "partial",
			     "<group><phase frames='9' b2w='vsl'/><phase frames='%d' w2b='vsh1'/>"
			     "<phase frames='%d' b2b='vsh1'/></group>",
			     changing_frames, keeping_frames));
}

static void a_change_needs_half_the_drive_of_an_unchanged_pixel(void)
{
	CU_ASSERT_EQUAL(towards_black(5, 9), WF_OFF);
	CU_ASSERT_EQUAL(towards_black(5, 11), WF_WARNING);
	/* Under 1 V.s is a touch-up. */
	CU_ASSERT_EQUAL(towards_black(1, 3), WF_OFF);
	CU_ASSERT_EQUAL(towards_black(1, 4), WF_WARNING);
}

static enum wf_severity lasting(const char *kind, int seconds)
{
	return worst("duration",
		     band_of("ssd1680", kind,
			     "<group repeat='%d'><phase frames='50' vcom='vsh1'/></group>"
			     "<group repeat='%d'><phase frames='50' vcom='vsh1'/></group>",
			     seconds / 2, seconds - seconds / 2));
}

static void each_kind_has_its_longest_refresh(void)
{
	static const struct {
		const char *kind;
		int seconds;
	} limits[] = { { "partial", 10 }, { "full", 25 }, { "grey", 25 }, { "colour", 120 } };

	for (size_t i = 0; i < WF_COUNT(limits); i++) {
		CU_ASSERT_EQUAL(lasting(limits[i].kind, limits[i].seconds - 1), WF_OFF);
		CU_ASSERT_EQUAL(lasting(limits[i].kind, limits[i].seconds + 1), WF_WARNING);
	}
	CU_ASSERT_EQUAL(lasting("colour", 299), WF_WARNING);
	CU_ASSERT_EQUAL(lasting("colour", 301), WF_ERROR);
}

static void a_uc8151d_plays_six_groups(void)
{
#define SIX_GROUPS CHANGES CHANGES CHANGES CHANGES CHANGES CHANGES
	CU_ASSERT_EQUAL(worst("skipped-group", sample_band("uc8151d", "partial", SIX_GROUPS)),
			WF_OFF);
	CU_ASSERT_EQUAL(
		worst("skipped-group", sample_band("uc8151d", "partial", SIX_GROUPS CHANGES)),
		WF_WARNING);
}

static enum wf_severity with_voltages(const char *check, const char *attributes)
{
	return worst(check, band_of("ssd1680", "partial", "<voltages %s/>" CHANGES, attributes));
}

static void rails_may_be_equal_and_the_gate_rail_is_always_used(void)
{
	CU_ASSERT_EQUAL(with_voltages("rail-order", "vsh1='12' vsh2='12'"), WF_OFF);
	CU_ASSERT_EQUAL(with_voltages("rail-order", "vsh1='12' vsh2='12.2'"), WF_ERROR);
	CU_ASSERT_EQUAL(with_voltages("unlisted-voltage", "vgh='0x1F'"), WF_WARNING);
	CU_ASSERT_EQUAL(with_voltages("unlisted-voltage", "vsh2='0x00'"), WF_NOTE);
}

static void odd_vcom_levels(void)
{
	static const char *const floating =
		CHANGES "<group><phase frames='2' vcom='float'/></group>";
	static const char *const high =
		"<waveform kind='partial'><band rate='50' vcom-high='0x01'>" CHANGES
		"</band></waveform>";

	CU_ASSERT_EQUAL(worst("vcom-level", sample_band("ssd1680a", "partial", floating)),
			WF_WARNING);
	CU_ASSERT_EQUAL(worst("vcom-level", sample_band("ssd1680", "partial", floating)), WF_ERROR);
	CU_ASSERT_EQUAL(worst("vcom-level", sample_set("uc8151c", high)), WF_WARNING);
}

/* One band from 0 C up to `upto_c`, and another above `above_c`. */
static struct wf_set *two_bands(const char *chip, double upto_c, double above_c)
{
	char body[1024];

	snprintf(body, sizeof(body),
		 RAILS "<waveform kind='partial' mode='1'>"
		       "<band id='a' above='0' upto='%g' rate='0x0A'>" CHANGES "</band>"
		       "<band above='%g' upto='127' from='a'/></waveform>",
		 upto_c, above_c);
	return sample_set(chip, body);
}

static enum wf_severity gap_on_a_panel(double upto_c, double above_c)
{
	struct wf_set *set = two_bands("ssd1680", upto_c, above_c);

	set->panel.coldest_c = 1;
	set->panel.warmest_c = 50;
	return worst("band-gap", set);
}

static void the_least_hole_is_an_error_but_not_one_below_a_false_temperature(void)
{
	CU_ASSERT_EQUAL(gap_on_a_panel(20, 20), WF_OFF);
	CU_ASSERT_EQUAL(gap_on_a_panel(20, 20.0625), WF_ERROR);
	CU_ASSERT_EQUAL(gap_on_a_panel(40, 69), WF_ERROR);
	CU_ASSERT_EQUAL(gap_on_a_panel(40, 70), WF_WARNING);
}

/* Frees the set. */
static enum wf_status encode(struct wf_set *set, struct wf_otp *otp)
{
	const enum wf_status status = wf_otp_encode(set, otp, NULL, &err);

	wf_set_free(set);
	return status;
}

static void expect_unfit(struct wf_set *set, const char *reason)
{
	struct wf_otp otp;

	REQUIRE(encode(set, &otp) == WF_UNFIT);
	ASSERT_HAS(err.message, reason);
}

static struct wf_set *partial_bands(int count)
{
	struct wf_buffer body = { 0 };

	wf_buffer_puts(&body, RAILS "<waveform kind='partial'>");
	for (int i = 0; i < count; i++)
		wf_buffer_printf(&body, "<band above='%d' upto='%d' rate='50'>" CHANGES "</band>",
				 i, i + 1);
	wf_buffer_puts(&body, "</waveform>");

	struct wf_set *set = sample_set("ssd1680", body.data);
	wf_buffer_free(&body);
	return set;
}

static void all_36_slots_of_an_ssd1680_can_be_used(void)
{
	struct wf_otp otp;

	CU_ASSERT_EQUAL(worst("band-count", partial_bands(36)), WF_OFF);
	CU_ASSERT_EQUAL(worst("band-count", partial_bands(37)), WF_ERROR);
	REQUIRE_OK(encode(partial_bands(36), &otp), err);
	CU_ASSERT_EQUAL(otp.mode_bits, 0xFFFFFFFFF);
}

static void an_ssd_image_plays_only_what_the_file_says(void)
{
	struct wf_set *set = partial_bands(2);

	set->waveforms[0].bands[0].slot = 5;
	set->waveforms[0].bands[1].slot = 4;
	expect_unfit(set, "slot 4 is out of order");
	/* Ranges take three bytes each from 5724, and the last is most of the upper limit. */
	set = partial_bands(1);
	set->otp_background[5724 + 3 + 2] = 0x10;
	expect_unfit(set, "gives slot 1 a temperature range");
	expect_unfit(sample_band("ssd1675a", "partial", RAILS CHANGES), "display mode 2");
}

static void a_uc_image_needs_one_whole_waveform(void)
{
#define UNRANGED "<band rate='50'>" CHANGES "</band></waveform>"
	struct wf_otp otp;

	expect_unfit(sample_set("uc8151c", RAILS "<waveform name='a' kind='partial'>" UNRANGED
						 "<waveform name='b' kind='partial'>" UNRANGED),
		     "'b' has no room");
	expect_unfit(sample_set("uc8151c", RAILS "<waveform kind='partial'><band>" CHANGES
						 "</band></waveform>"),
		     "holds the frame rate");
	/* The IL91874 stores a limit plus one, and 127 ends the list. */
	CU_ASSERT_EQUAL(encode(two_bands("il91874", 125, 125), &otp), WF_OK);
	expect_unfit(two_bands("il91874", 126, 126), "cannot start a range above 126 C");
}

static void uc8179_bands_share_their_border(void)
{
	struct wf_set *set = sample_set(
		"uc8179", "<voltages vgh='20' vsh1='11' vsh2='5' vsl='-11' vcom='-1'/>"
			  "<waveform kind='partial'><band upto='20' rate='50'>" CHANGES "</band>"
			  "<band above='20' rate='50'><group>"
			  "<phase frames='9' b2w='vsl' w2b='vsh1' border='vsl'/></group></band>"
			  "</waveform>");

	expect_unfit(set, "one border table");
}

static void expect_damaged(const struct wf_otp *otp, const char *reason)
{
	struct wf_set *set = wf_set_new(otp->chip, "damaged");

	CU_ASSERT_EQUAL(wf_otp_decode(otp, set, &err), WF_BAD_INPUT);
	ASSERT_HAS(err.message, reason);
	wf_set_free(set);
}

/* A UC8176 has its check code at 0, limits from 2, and blocks of 256 bytes from 0x100. */
static void a_damaged_uc_image_is_named(void)
{
	struct wf_otp sound, otp;

	REQUIRE_OK(encode(two_bands("uc8176", 20, 20), &sound), err);
	otp = sound;
	otp.bytes[0] = 0xA4;
	expect_damaged(&otp, "not the check code");
	otp = sound;
	otp.bytes[3] = 20;
	otp.bytes[4] = 127;
	expect_damaged(&otp, "do not ascend (20 C, then 20 C)");
	otp = sound;
	memset(otp.bytes + 0x200, 0xFF, 0x100);
	expect_damaged(&otp, "up to 127 C is blank");
}

/* The UC8179's second bank begins at 0xC00, just after 16 reserved bytes. */
static void the_first_bank_with_a_check_code_counts(void)
{
	struct wf_otp otp;

	wf_otp_init_blank(&otp, sample_chip("uc8179"));
	otp.bytes[0xBF0] = otp.bytes[0xBFF] = 0;
	CU_ASSERT(wf_otp_is_blank(&otp));
	otp.bytes[0xC00] = 0xA5;
	CU_ASSERT_FALSE(wf_otp_is_blank(&otp));
	CU_ASSERT_EQUAL(wf_otp_bank(&otp), 0xC00);
	otp.bytes[0] = 0xA5;
	CU_ASSERT_EQUAL(wf_otp_bank(&otp), 0);
}

static struct wf_lut lut_of(const char *chip, const char *body)
{
	struct wf_set *set = sample_set(chip, body);
	struct wf_lut lut;

	REQUIRE_OK(wf_lut_encode(set->waveforms[0].bands, &lut, &err), err);
	wf_set_free(set);
	return lut;
}

/* No datasheet gives this order. It is inferred from the SSD1680's, and stored files rest on it. */
static void an_ssd1677_has_the_even_groups_rate_in_the_high_nibble(void)
{
	const struct wf_lut lut = lut_of(
		"ssd1677", "<waveform kind='partial'><band rate='0x02'>" CHANGES
			   "<group rate='0x03'><phase frames='1'/></group></band></waveform>");

	CU_ASSERT_EQUAL(lut.bytes[100], 0x23);
}

/* Its register 0x20 begins with XON and ST_CHV, where the UC8151C's ends with them. */
static void an_il91874_has_its_masks_first(void)
{
	const struct wf_lut lut =
		lut_of("il91874",
		       "<waveform kind='partial'><band gates-on='0x01' vcom-high='0x02'>" CHANGES
		       "</band></waveform>");

	CU_ASSERT(memcmp(lut.bytes, "\x01\x02\x00\x09", 4) == 0);
}

static void an_ssd1680_drives_296_gates(void)
{
	struct wf_set *set = sample_band("ssd1680", "partial", RAILS CHANGES);
	const struct wf_showing showing = wf_showing_of(set->waveforms[0].bands, &set->panel);
	struct wf_script script;

	set->panel.height = 296;
	CU_ASSERT_EQUAL(wf_script_make(&showing, &script, &err), WF_OK);
	set->panel.height = 297;
	CU_ASSERT_EQUAL(wf_script_make(&showing, &script, &err), WF_UNFIT);
	wf_set_free(set);
}

static unsigned signals_of_last(double value)
{
	struct wf_series series = { 0 };
	struct wf_control control;

	for (int i = 0; i < 400; i++)
		wf_series_add(&series, i % 2 ? -1 : 1, -10, 10);
	wf_series_add(&series, value, -10, 10);
	wf_series_control(&series, &control);
	return control.points[400].signals;
}

/* Steps of 2 put the lower limit near -3 * 2 / 1.128, or -5.3. */
static void a_value_below_the_control_limit_is_marked(void)
{
	CU_ASSERT_EQUAL(signals_of_last(-5.2), 0);
	CU_ASSERT_EQUAL(signals_of_last(-5.5), WF_ALARM_BEYOND);
}

const struct unit_test test_thresholds[] = {
	UNIT_TEST(balance_allows_a_frame_or_2_percent_in_colour),
	UNIT_TEST(burn_in_is_an_error_within_15_updates),
	UNIT_TEST(a_guess_of_grey_is_told_from_the_same_limit),
	UNIT_TEST(a_short_pulse_the_other_way_is_no_swap),
	UNIT_TEST(a_change_needs_half_the_drive_of_an_unchanged_pixel),
	UNIT_TEST(each_kind_has_its_longest_refresh),
	UNIT_TEST(a_uc8151d_plays_six_groups),
	UNIT_TEST(rails_may_be_equal_and_the_gate_rail_is_always_used),
	UNIT_TEST(odd_vcom_levels),
	UNIT_TEST(the_least_hole_is_an_error_but_not_one_below_a_false_temperature),
	UNIT_TEST(all_36_slots_of_an_ssd1680_can_be_used),
	UNIT_TEST(an_ssd_image_plays_only_what_the_file_says),
	UNIT_TEST(a_uc_image_needs_one_whole_waveform),
	UNIT_TEST(uc8179_bands_share_their_border),
	UNIT_TEST(a_damaged_uc_image_is_named),
	UNIT_TEST(the_first_bank_with_a_check_code_counts),
	UNIT_TEST(an_ssd1677_has_the_even_groups_rate_in_the_high_nibble),
	UNIT_TEST(an_il91874_has_its_masks_first),
	UNIT_TEST(an_ssd1680_drives_296_gates),
	UNIT_TEST(a_value_below_the_control_limit_is_marked),
	{ 0 },
};
