/* Each guard of a burn and of the VCOM policy alone, from both sides of its limit. */
#include <math.h>

#include "programmer/flow/burn/burn.h"
#include "programmer/flow/vcom.h"
#include "programmer/sim/sim.h"
#include "tests/unit/sample.h"
#include "tests/unit/unit.h"

/* From the SSD1680's and UC8151's command tables. */
enum {
	SENSE_TIME = 0x29, /* the low nibble is the seconds less one */
	READ_STATUS = 0x2F,
	SUPPLY_LOW = 0x10,
	HIGH_VOLTAGE_NOT_READY = 0x20,
	BURN_OPTIONS = 0x36,
	MINUS_1V = 0x28,
	MINUS_2V = 0x50,
	UC_STAGE = 0x10,
};

static struct wf_error err;
static const struct wf_policy simulated = { .simulated = true };

static struct wf_target target_for(const char *chip)
{
	struct wf_target target;

	wf_target_init(&target, sample_chip(chip));
	return target;
}

static struct wf_target image_for(const char *chip)
{
	struct wf_target target = target_for(chip);

	target.has_image = true;
	target.otp.bytes[0x10] = 0x5A;
	return target;
}

static void a_vcom_on_its_limit_passes(void)
{
	const struct wf_vcom_limits limits = { -2.5, -0.5, NAN, false };
	const struct wf_chip *chip = sample_chip("ssd1680");
	struct wf_sense_result sensed = { .code = MINUS_1V, .spread_volts = 1.3 - 1.1 };

	CU_ASSERT_EQUAL(wf_vcom_within(&limits, -2.5, &err), WF_OK);
	CU_ASSERT_EQUAL(wf_vcom_within(&limits, -0.5, &err), WF_OK);
	CU_ASSERT_EQUAL(wf_vcom_within(&limits, -2.525, &err), WF_REFUSED);
	CU_ASSERT_EQUAL(wf_vcom_within(&limits, -0.475, &err), WF_REFUSED);
	CU_ASSERT_EQUAL(wf_sensed_trust(chip, &limits, &sensed, &err), WF_OK);
	sensed.spread_volts = 0.225;
	CU_ASSERT_EQUAL(wf_sensed_trust(chip, &limits, &sensed, &err), WF_REFUSED);
}

static void the_readings_fit_their_array(void)
{
	const struct wf_chip *chip = sample_chip("ssd1680");
	struct wf_sense_request request = { .readings = WF_READINGS_MAX };

	CU_ASSERT_EQUAL(wf_sense_check(chip, &request, &err), WF_OK);
	request.readings++;
	CU_ASSERT_EQUAL(wf_sense_check(chip, &request, &err), WF_BAD_INPUT);
}

/* The SSD1680's VCOM codes end at 0x78. */
static void the_panels_own_vcom_must_be_a_voltage(void)
{
	const struct wf_vcom_choice own = { WF_VCOM_OF_PANEL, .limits = { NAN, NAN, NAN, false } };
	struct wf_session session = { .chip = sample_chip("ssd1680") };
	struct wf_sense_result sensed;
	struct wf_state state;
	int16_t code;

	wf_state_init_blank(&state, session.chip);
	state.vcom_cell = 0x78;
	CU_ASSERT_EQUAL(wf_vcom_choose(&session, &own, &state, &sensed, &code, &err), WF_OK);
	CU_ASSERT_EQUAL(code, 0x78);
	state.vcom_cell = 0xFF;
	CU_ASSERT_EQUAL(wf_vcom_choose(&session, &own, &state, &sensed, &code, &err), WF_REFUSED);
}

static void expect_no_place(const struct wf_target *target, const char *reason)
{
	REQUIRE(wf_target_check(target, &err) != WF_OK);
	ASSERT_HAS(err.message, reason);
}

/* The SSD1675A has two version bytes, and no user ID, ping-pong option or mode bits. */
static void an_option_needs_a_place_in_the_otp(void)
{
	struct wf_target target = target_for("ssd1675a");

	target.has_version = true;
	target.version[1] = 1;
	CU_ASSERT_EQUAL(wf_target_check(&target, &err), WF_OK);
	target.version[2] = 1;
	expect_no_place(&target, "only 2 bytes");
	target = target_for("ssd1675a");
	target.has_user_id = true;
	expect_no_place(&target, "no user ID");
	target = target_for("ssd1675a");
	target.ping_pong = true;
	expect_no_place(&target, "no ping-pong");
	target = target_for("ssd1675a");
	target.otp.mode_bits = 1;
	expect_no_place(&target, "no mode bits");
}

static void mode_bits_end_with_the_slots(void)
{
	struct wf_target target = target_for("ssd1680");

	target.otp.mode_bits = (uint64_t)1 << 35;
	CU_ASSERT_EQUAL(wf_target_check(&target, &err), WF_OK);
	target.otp.mode_bits <<= 1;
	expect_no_place(&target, "past the ssd1680's 36");
}

/* The IL91874's register has seven bits for VCOM, and its OTP six. */
static void a_vcom_needs_its_bits_in_the_otp(void)
{
	struct wf_target target = target_for("il91874");

	target.has_vcom = true;
	target.vcom_code = 0x3F;
	CU_ASSERT_EQUAL(wf_target_check(&target, &err), WF_OK);
	target.vcom_code = 0x40;
	expect_no_place(&target, "too few bits");
}

static void what_cannot_be_read_back_is_not_burnt(void)
{
	struct wf_target target = target_for("ssd1608");
	struct wf_state state;

	expect_no_place(&target, "cannot be read over SPI");
	target = image_for("ssd1681");
	wf_state_init_blank(&state, target.otp.chip);
	state.has_image = false;
	CU_ASSERT_EQUAL(wf_target_reachable(&target, &state, &err), WF_REFUSED);
}

static void a_chip_guessed_from_a_size_is_not_burnt(void)
{
	const struct wf_policy real = { 0 };
	struct wf_target target = image_for("uc8151c");

	target.raw = true;
	CU_ASSERT_EQUAL(wf_policy_check(&real, &target, &err), WF_OK);
	target.chip_assumed = true;
	CU_ASSERT_EQUAL(wf_policy_check(&real, &target, &err), WF_REFUSED);
}

/* Plans -2 V by the vendor's steps, on a chip whose default cell holds -1 V. */
static enum wf_status plan_the_spare(const char *steps)
{
	struct wf_target target = target_for("ssd1680");
	struct wf_trace sequence = { 0 };
	const struct wf_policy policy = { .sequence = &sequence };
	struct wf_state state;
	struct wf_plan plan;

	wf_state_init_blank(&state, target.otp.chip);
	state.vcom_cell = MINUS_1V;
	target.has_vcom = true;
	target.vcom_code = MINUS_2V;
	REQUIRE_OK(wf_trace_parse(steps, strlen(steps), &sequence, &err), err);

	const enum wf_status status = wf_plan_make(&state, &target, &policy, &plan, NULL, &err);
	wf_trace_free(&sequence);
	return status;
}

#define OPTION_STEPS "cmd 37 {options}\ncmd 38 {user-id}\ncmd 36\n"
#define VCOM_STEPS "cmd 2C {vcom}\ncmd 2A\n"

static void a_sequence_burns_the_right_value_into_the_right_cell(void)
{
	CU_ASSERT_EQUAL(plan_the_spare(OPTION_STEPS VCOM_STEPS), WF_OK);
	CU_ASSERT_EQUAL(plan_the_spare(VCOM_STEPS OPTION_STEPS), WF_REFUSED);
	CU_ASSERT_EQUAL(plan_the_spare(OPTION_STEPS "cmd 2C 00 {vcom}\ncmd 2A\n"), WF_BAD_INPUT);
	CU_ASSERT_EQUAL(plan_the_spare(OPTION_STEPS "cmd 2C {vcom}\npower off\npower on\ncmd 2A\n"),
			WF_BAD_INPUT);
}

/* A simulated chip, behind a bus whose `altered` calls a test may replace. */
static const struct wf_bus_ops *sim_ops;
static struct wf_bus_ops altered;

static struct wf_session open_chip(const char *chip)
{
	struct wf_session session = { .chip = sample_chip(chip) };
	struct wf_sim_options options;

	wf_sim_options_init(&options);
	options.chip = session.chip;
	REQUIRE_OK(wf_sim_bus_open(&options, &session.bus, &err), err);
	sim_ops = session.bus->ops;
	altered = *sim_ops;
	session.bus->ops = &altered;
	return session;
}

/* Returns how many burns there were. */
static size_t close_chip(struct wf_session *session)
{
	session->bus->ops = sim_ops;

	const size_t burns = wf_sim_record(wf_sim_behind(session->bus))->burns;
	REQUIRE_OK(sim_ops->close(session->bus, &err), err);
	return burns;
}

static enum wf_outcome burn(struct wf_session *session, const struct wf_target *target)
{
	struct wf_burn_result result;
	struct wf_state state;
	struct wf_plan plan;

	REQUIRE_OK(wf_state_read(session, &state, &err), err);
	REQUIRE_OK(wf_plan_make(&state, target, &simulated, &plan, NULL, &err), err);
	(void)wf_burn(session, &plan, &result, &err);
	return result.outcome;
}

static enum wf_status sense_for_7_s(struct wf_bus *bus, uint8_t command, const uint8_t *data,
				    size_t size, struct wf_error *reason)
{
	static const uint8_t seven_seconds = 0x46;

	return sim_ops->write(bus, command, command == SENSE_TIME ? &seven_seconds : data, size,
			      reason);
}

static void a_sensing_that_is_cut_short_gives_no_value(void)
{
	struct wf_session session = open_chip("ssd1680");
	struct wf_sense_request request = { .seconds = 8 };
	struct wf_sense_result sensed;

	altered.write = sense_for_7_s;
	CU_ASSERT_EQUAL(wf_vcom_sense(&session, &request, &sensed, &err), WF_OK);
	request.seconds = 10;
	CU_ASSERT_EQUAL(wf_vcom_sense(&session, &request, &sensed, &err), WF_NO_ANSWER);
	close_chip(&session);
}

static uint8_t status_flags;

static enum wf_status read_flagged(struct wf_bus *bus, uint8_t command, uint8_t *reply, size_t size,
				   struct wf_error *reason)
{
	WF_TRY(sim_ops->read(bus, command, reply, size, reason));
	if (command == READ_STATUS)
		reply[0] |= status_flags;
	return WF_OK;
}

static void expect_no_burn_with(uint8_t flag, const char *reason)
{
	struct wf_session session = open_chip("ssd1680");
	const struct wf_target target = image_for("ssd1680");

	altered.read = read_flagged;
	status_flags = flag;
	CU_ASSERT_EQUAL(burn(&session, &target), WF_OUTCOME_UNTOUCHED);
	ASSERT_HAS(err.message, reason);
	CU_ASSERT_EQUAL(close_chip(&session), 0);
}

static void either_supply_alone_stops_a_planned_burn(void)
{
	expect_no_burn_with(SUPPLY_LOW, "supply is too low");
	expect_no_burn_with(HIGH_VOLTAGE_NOT_READY, "check the booster");
}

static enum wf_status stage_a_wrong_bit(struct wf_bus *bus, uint8_t command, const uint8_t *data,
					size_t size, struct wf_error *reason)
{
	uint8_t image[4096];

	if (command != UC_STAGE || size != sizeof(image))
		return sim_ops->write(bus, command, data, size, reason);
	memcpy(image, data, size);
	image[0x11] &= 0xFE;
	return sim_ops->write(bus, command, image, size, reason);
}

static void a_wrong_bit_is_scrap(void)
{
	struct wf_session session = open_chip("uc8151c");
	const struct wf_target target = image_for("uc8151c");

	altered.write = stage_a_wrong_bit;
	CU_ASSERT_EQUAL(burn(&session, &target), WF_OUTCOME_SCRAP);
	ASSERT_HAS(err.message, "0x0011");
	close_chip(&session);
}

static enum wf_status lose_the_options(struct wf_bus *bus, uint8_t command, const uint8_t *data,
				       size_t size, struct wf_error *reason)
{
	return command == BURN_OPTIONS ? WF_OK : sim_ops->write(bus, command, data, size, reason);
}

static void an_old_vcom_is_no_scrap_while_the_spare_is_free(void)
{
	struct wf_session session = open_chip("ssd1680");
	struct wf_target old = target_for("ssd1680"), target = image_for("ssd1680");

	old.has_vcom = target.has_vcom = true;
	old.vcom_code = MINUS_1V;
	target.vcom_code = MINUS_2V;
	CU_ASSERT_EQUAL(burn(&session, &old), WF_OUTCOME_DONE);
	altered.write = lose_the_options;
	CU_ASSERT_EQUAL(burn(&session, &target), WF_OUTCOME_RETRY);
	altered.write = sim_ops->write;
	CU_ASSERT_EQUAL(burn(&session, &target), WF_OUTCOME_DONE);
	close_chip(&session);
}

static uint64_t vpp_on_us; /* 0 while it is off */
static uint64_t settled_us;

static enum wf_status time_vpp(struct wf_bus *bus, bool on, struct wf_error *reason)
{
	vpp_on_us = on ? sim_ops->now_us(bus) : 0;
	return sim_ops->set_vpp(bus, on, reason);
}

static enum wf_status time_command(struct wf_bus *bus, uint8_t command, const uint8_t *data,
				   size_t size, struct wf_error *reason)
{
	if (vpp_on_us)
		settled_us = sim_ops->now_us(bus) - vpp_on_us;
	vpp_on_us = 0;
	return sim_ops->write(bus, command, data, size, reason);
}

/* The UC chips' flow charts give the time, and every built-in flow waits as long. */
static void vpp_settles_for_10_ms(void)
{
	struct wf_session session = open_chip("ssd1680");
	struct wf_target target = target_for("ssd1680");

	target.has_vcom = true;
	target.vcom_code = MINUS_1V;
	altered.set_vpp = time_vpp;
	altered.write = time_command;
	CU_ASSERT_EQUAL(burn(&session, &target), WF_OUTCOME_DONE);
	CU_ASSERT(settled_us >= 10000);
	close_chip(&session);
}

static unsigned resets_under_vpp;

static enum wf_status count_reset(struct wf_bus *bus, struct wf_error *reason)
{
	resets_under_vpp += vpp_on_us != 0;
	return sim_ops->reset(bus, reason);
}

/* The SSD1619A's flow for the waveform OTP applies VPP first, and then resets the chip. */
static void vpp_is_on_from_the_reset_before_an_image(void)
{
	struct wf_session session = open_chip("ssd1619a");
	const struct wf_target target = image_for("ssd1619a");

	altered.set_vpp = time_vpp;
	altered.reset = count_reset;
	CU_ASSERT_EQUAL(burn(&session, &target), WF_OUTCOME_DONE);
	CU_ASSERT_EQUAL(resets_under_vpp, 1);
	close_chip(&session);
}

const struct unit_test test_guards[] = {
	UNIT_TEST(a_vcom_on_its_limit_passes),
	UNIT_TEST(the_readings_fit_their_array),
	UNIT_TEST(the_panels_own_vcom_must_be_a_voltage),
	UNIT_TEST(an_option_needs_a_place_in_the_otp),
	UNIT_TEST(mode_bits_end_with_the_slots),
	UNIT_TEST(a_vcom_needs_its_bits_in_the_otp),
	UNIT_TEST(what_cannot_be_read_back_is_not_burnt),
	UNIT_TEST(a_chip_guessed_from_a_size_is_not_burnt),
	UNIT_TEST(a_sequence_burns_the_right_value_into_the_right_cell),
	UNIT_TEST(a_sensing_that_is_cut_short_gives_no_value),
	UNIT_TEST(either_supply_alone_stops_a_planned_burn),
	UNIT_TEST(a_wrong_bit_is_scrap),
	UNIT_TEST(an_old_vcom_is_no_scrap_while_the_spare_is_free),
	UNIT_TEST(vpp_settles_for_10_ms),
	UNIT_TEST(vpp_is_on_from_the_reset_before_an_image),
	{ 0 },
};
