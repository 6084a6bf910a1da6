/* Plans, sequences and frames, and what the flows do on a bus that does not name its chip. */
#include "formats/image/image.h"
#include "programmer/bus/open.h"
#include "programmer/flow/burn/burn.h"
#include "programmer/flow/qualify.h"
#include "programmer/flow/show.h"
#include "programmer/flow/step.h"
#include "programmer/sim/sim.h"
#include "tests/unit/unit.h"

static struct wf_error err;

static const struct wf_chip *chip_named(const char *name)
{
	const struct wf_chip *chip = NULL;
	REQUIRE_OK(wf_chip_find(name, &chip, &err), err);
	return chip;
}

/* A simulated chip that has to be probed, as on a real adapter. */
static struct wf_session open_unnamed(const char *name)
{
	struct wf_sim_options options;
	struct wf_session session = { 0 };
	wf_sim_options_init(&options);
	options.chip = chip_named(name);
	REQUIRE_OK(wf_sim_bus_open(&options, &session.bus, &err), err);
	return session;
}

static void close_session(struct wf_session *session)
{
	CU_ASSERT_FALSE(wf_sim_vpp(wf_sim_behind(session->bus)));
	REQUIRE_OK(session->bus->ops->close(session->bus, &err), err);
}

static struct wf_target image_target(const char *name)
{
	struct wf_target target;
	wf_target_init(&target, chip_named(name));
	target.has_image = true;
	target.otp.bytes[0x10] = 0x5A;
	return target;
}

static enum wf_status plan_on_blank(const struct wf_target *target, struct wf_policy policy,
				    struct wf_plan *plan)
{
	struct wf_state blank;
	wf_state_init_blank(&blank, target->otp.chip);
	return wf_plan_make(&blank, target, &policy, plan, NULL, &err);
}

static enum wf_status burn_on_blank(struct wf_session *session, const struct wf_target *target)
{
	struct wf_burn_result result;
	struct wf_plan plan;
	REQUIRE_OK(plan_on_blank(target, (struct wf_policy){ .simulated = true }, &plan), err);
	return wf_burn(session, &plan, &result, &err);
}

static void probing_tells_the_chips_apart(void)
{
	static const char *const names[] = { "ssd1680", "ssd1680a", "ssd1683", "uc8151c",
					     "uc8151d" };
	for (size_t i = 0; i < WF_COUNT(names); i++) {
		struct wf_session session = open_unnamed(names[i]);
		struct wf_identity identity;
		REQUIRE_OK(wf_identify(&session, &identity, &err), err);
		CU_ASSERT_STRING_EQUAL(session.chip->name, names[i]);
		CU_ASSERT(identity.guessed);
		CU_ASSERT_EQUAL(wf_sim_record(wf_sim_behind(session.bus))->complaints.count, 0);
		close_session(&session);
	}
}

static void probing_refuses_another_chip(void)
{
	static const char *const pairs[][2] = {
		{ "ssd1680a", "ssd1680" }, { "ssd1680", "ssd1680a" }, { "ssd1683", "ssd1680a" },
		{ "ssd1680", "uc8151c" },  { "uc8151c", "ssd1680" },  { "uc8151d", "uc8151c" },
	};
	for (size_t i = 0; i < WF_COUNT(pairs); i++) {
		struct wf_session session = open_unnamed(pairs[i][0]);
		struct wf_identity identity;
		session.chip = chip_named(pairs[i][1]);
		CU_ASSERT_EQUAL(wf_identify(&session, &identity, &err), WF_REFUSED);
		close_session(&session);
	}
}

/* Only the shape of its RAM tells an SSD1681 from an SSD1680. */
static void a_smaller_sibling_fails_before_any_burn(void)
{
	struct wf_session session = open_unnamed("ssd1681");
	const struct wf_target target = image_target("ssd1680");
	CU_ASSERT_EQUAL(burn_on_blank(&session, &target), WF_REFUSED);
	CU_ASSERT_EQUAL(wf_sim_record(wf_sim_behind(session.bus))->burns, 0);
	close_session(&session);
}

static void burn_commands_pass_only_on_the_guarded_path(void)
{
	static const uint8_t burning[] = { 0x08, 0x16, 0x17, 0x2A, 0x30, 0x36, 0x39 };
	struct wf_session session = { .chip = chip_named("ssd1680"), .dry_run = true };
	uint8_t reply = 0;
	for (size_t i = 0; i < WF_COUNT(burning); i++) {
		CU_ASSERT_EQUAL(wf_send(&session, burning[i], NULL, 0, &err), WF_REFUSED);
		CU_ASSERT_EQUAL(wf_receive(&session, burning[i], &reply, 1, &err), WF_REFUSED);
	}
	CU_ASSERT_EQUAL(wf_switch_vpp(&session, true, &err), WF_REFUSED);
	session.chip = chip_named("uc8151c");
	CU_ASSERT_EQUAL(wf_send(&session, 0xA0, NULL, 0, &err), WF_REFUSED);
	CU_ASSERT_EQUAL(wf_send(&session, 0xA1, NULL, 0, &err), WF_REFUSED);
	CU_ASSERT_EQUAL(wf_send(&session, 0x30, &reply, 1, &err), WF_OK);
}

static void evidence_decides_what_a_real_bus_needs(void)
{
	const struct wf_policy none = { 0 }, accepting = { .accept_unproven = true };
	struct wf_target target = image_target("ssd1680");
	CU_ASSERT_EQUAL(wf_policy_check(&none, &target, &err), WF_REFUSED);
	ASSERT_HAS(err.message, "--accept-unproven");
	CU_ASSERT_EQUAL(wf_policy_check(&accepting, &target, &err), WF_OK);

	target = image_target("ssd1681");
	CU_ASSERT_EQUAL(wf_policy_check(&accepting, &target, &err), WF_REFUSED);
	ASSERT_HAS(err.message, "unknown");

	/* The UC8151C's flow is in its datasheet, and its map is not. */
	target = image_target("uc8151c");
	CU_ASSERT_EQUAL(wf_policy_check(&none, &target, &err), WF_REFUSED);
	target.raw = true;
	CU_ASSERT_EQUAL(wf_policy_check(&none, &target, &err), WF_OK);
	target.has_vcom = true;
	CU_ASSERT_EQUAL(wf_policy_check(&none, &target, &err), WF_REFUSED);
}

static enum wf_status check_sequence(const char *text, const struct wf_target *target)
{
	struct wf_trace sequence = { 0 };
	REQUIRE_OK(wf_trace_parse(text, strlen(text), &sequence, &err), err);
	const enum wf_status status =
		wf_policy_check(&(struct wf_policy){ .sequence = &sequence }, target, &err);
	wf_trace_free(&sequence);
	return status;
}

static void a_sequence_may_burn_only_its_placeholders(void)
{
	static const char *const bad[][2] = {
		{ "cmd 24 00 11\ncmd 30\n", "{image} is not staged" },
		{ "cmd 24 {image}\nreset\ncmd 30\n", "{image} is not staged" },
		{ "cmd 24 {image}\ncmd 24 FF\ncmd 30\n", "{image} is not staged" },
		{ "cmd 24 {image}\ncmd 47 F7\ncmd 30\n", "{image} is not staged" },
		{ "cmd 24 {image}\ncmd 31\ncmd 30\n", "{image} is not staged" },
		{ "cmd 2C {vcom}\ncmd 28\ncmd 2A\n", "{vcom} is not staged" },
		{ "cmd 2C {vcom}\ncmd 12\ncmd 2A\n", "{vcom} is not staged" },
		{ "cmd 28 {vcom}\ncmd 2A\n", "line 1" },
		{ "cmd 26 {image}\ncmd 30\n", "line 1" },
		{ "cmd 24 {image}\nread 30 00\n", "cannot be read back" },
		{ "cmd 24 {image}\ncmd 30\ncmd 08\n", "cannot be read back" },
		{ "cmd 37 {options}\ncmd 36\n", "{user-id} is not staged" },
		{ "cmd 24 {image}\nvpp on\ncmd 30\n", "never off" },
		{ "cmd 24 {image}\ncmd 30\ncmd 2C {vcom}\ncmd 2A\n", "no value is given" },
		{ "cmd 24 {image}\n", "no burn command" },
		{ "# chip uc8151c\ncmd 10 {image}\ncmd A1\n", "is for the uc8151c" },
	};
	struct wf_target target = image_target("ssd1680");
	for (size_t i = 0; i < WF_COUNT(bad); i++) {
		CU_ASSERT_EQUAL(check_sequence(bad[i][0], &target), WF_BAD_INPUT);
		ASSERT_HAS(err.message, bad[i][1]);
	}
	CU_ASSERT_EQUAL(check_sequence("cmd 24 {image}\ncmd 17 30\n", &target), WF_OK);

	/* What the sequence leaves to the built-in flow needs that flow's evidence. */
	target.has_mode_bits = true;
	target.otp.mode_bits = 1;
	CU_ASSERT_EQUAL(check_sequence("cmd 24 {image}\ncmd 30\n", &target), WF_REFUSED);
	ASSERT_HAS(err.message, "the options");
}

static void bits_burn_one_way(void)
{
	struct wf_target target = image_target("ssd1680");
	struct wf_state state;
	wf_state_init_blank(&state, target.otp.chip);
	state.otp.bytes[0x10] = 0x0A;
	CU_ASSERT_EQUAL(wf_target_reachable(&target, &state, &err), WF_OK);
	state.otp.bytes[0x10] = 0x0B;
	state.otp.bytes[0x11] = state.otp.bytes[0x16C7] = 0x80;
	CU_ASSERT_EQUAL(wf_target_reachable(&target, &state, &err), WF_REFUSED);
	ASSERT_HAS(err.message, "3 bytes of the waveform OTP at 0x0010-0x0011, 0x16C7");

	target = image_target("uc8151c");
	wf_state_init_blank(&state, target.otp.chip);
	state.otp.bytes[0x10] = 0xFA;
	state.otp.bytes[0xF3] = 0x42; /* the maker's trim */
	CU_ASSERT_EQUAL(wf_target_reachable(&target, &state, &err), WF_OK);
	state.otp.bytes[0x10] = 0x4A;
	CU_ASSERT_EQUAL(wf_target_reachable(&target, &state, &err), WF_REFUSED);
}

static void the_spare_cell_can_be_kept(void)
{
	struct wf_target target;
	struct wf_state state, wanted;
	wf_target_init(&target, chip_named("ssd1680"));
	wf_state_init_blank(&state, target.otp.chip);
	state.vcom_cell = 0x28;
	target.has_vcom = target.keep_spare = true;
	target.vcom_code = 0x38;
	CU_ASSERT_EQUAL(wf_target_reachable(&target, &state, &err), WF_OK);
	wf_target_apply(&target, &state, &wanted);
	CU_ASSERT_FALSE(wanted.spare_vcom);
	target.vcom_code = 0x30;
	CU_ASSERT_EQUAL(wf_target_reachable(&target, &state, &err), WF_REFUSED);
}

static enum wf_status veto(void *context, const char *what, struct wf_error *reason)
{
	const struct wf_session *session = context;
	CU_ASSERT_FALSE(wf_sim_vpp(wf_sim_behind(session->bus)));
	return wf_fail(reason, WF_BAD_INPUT, 0, "no record of %s", what);
}

static void the_hook_can_veto_a_burn(void)
{
	struct wf_session session = open_unnamed("ssd1680");
	const struct wf_target target = image_target("ssd1680");
	struct wf_burn_result result;
	struct wf_plan plan;
	session.hooks = (struct wf_hooks){ .before_vpp = veto, .context = &session };
	REQUIRE_OK(plan_on_blank(&target, (struct wf_policy){ .simulated = true }, &plan), err);
	CU_ASSERT_EQUAL(wf_burn(&session, &plan, &result, &err), WF_BAD_INPUT);
	CU_ASSERT_EQUAL(result.outcome, WF_OUTCOME_UNTOUCHED);
	CU_ASSERT_EQUAL(wf_sim_record(wf_sim_behind(session.bus))->burns, 0);

	/* Once carried out, the plan no longer fits the panel. */
	session.hooks.before_vpp = NULL;
	REQUIRE_OK(wf_burn(&session, &plan, &result, &err), err);
	CU_ASSERT_EQUAL(wf_sim_otp(wf_sim_behind(session.bus))[0x10], 0x5A);
	CU_ASSERT_EQUAL(wf_burn(&session, &plan, &result, &err), WF_REFUSED);
	close_session(&session);
}

static const struct wf_bus_ops *sim_ops;
static struct wf_bus_ops altered;

/* A chip whose bus follows `altered` until close_altered(). */
static struct wf_session open_altered(const char *name)
{
	struct wf_session session = open_unnamed(name);
	sim_ops = session.bus->ops;
	altered = *sim_ops;
	session.bus->ops = &altered;
	session.chip = chip_named(name);
	return session;
}

/* Returns how many burns there were. */
static size_t close_altered(struct wf_session *session)
{
	session->bus->ops = sim_ops;
	const struct wf_sim_record *record = wf_sim_record(wf_sim_behind(session->bus));
	const size_t burns = record->burns;
	CU_ASSERT_EQUAL(record->complaints.count, 0);
	close_session(session);
	return burns;
}

static uint64_t written_us;

static enum wf_status write_timed(struct wf_bus *bus, uint8_t command, const uint8_t *data,
				  size_t size, struct wf_error *reason)
{
	WF_TRY(sim_ops->write(bus, command, data, size, reason));
	written_us = sim_ops->now_us(bus);
	return WF_OK;
}

static enum wf_status busy_100_us_late(struct wf_bus *bus, bool *high, struct wf_error *reason)
{
	WF_TRY(sim_ops->busy_level(bus, high, reason));
	*high = *high && sim_ops->now_us(bus) >= written_us + 100;
	return WF_OK;
}

static void a_wait_does_not_end_before_busy_has_asserted(void)
{
	struct wf_session session = open_altered("ssd1680");
	const struct wf_target target = image_target("ssd1680");
	altered.write = write_timed;
	altered.busy_level = busy_100_us_late;
	CU_ASSERT_EQUAL(burn_on_blank(&session, &target), WF_OK);
	CU_ASSERT_EQUAL(close_altered(&session), 1);
}

static uint8_t garbled_command;

static enum wf_status write_garbled(struct wf_bus *bus, uint8_t command, const uint8_t *data,
				    size_t size, struct wf_error *reason)
{
	uint8_t copy[176 / 8 * 296];
	/* The column that identification writes is spared: a garbled one leads it to try siblings.
	 */
	if (command != garbled_command || size == 296)
		return sim_ops->write(bus, command, data, size, reason);
	memcpy(copy, data, size);
	copy[size / 4] ^= 0x02;
	return sim_ops->write(bus, command, copy, size, reason);
}

static void what_is_garbled_on_its_way_is_not_burnt(void)
{
	static const uint8_t staging[] = { 0x24, 0x37, 0x38 };
	struct wf_target target;
	wf_target_init(&target, chip_named("ssd1680"));
	target.has_user_id = true;
	target.user_id[0] = 0xCA;
	for (size_t i = 0; i < WF_COUNT(staging); i++) {
		struct wf_session session = open_altered("ssd1680");
		altered.write = write_garbled;
		garbled_command = staging[i];
		CU_ASSERT_EQUAL(burn_on_blank(&session, &target), WF_NO_ANSWER);
		CU_ASSERT_EQUAL(close_altered(&session), 0);
	}
}

static enum wf_status write_without_31(struct wf_bus *bus, uint8_t command, const uint8_t *data,
				       size_t size, struct wf_error *reason)
{
	return command == 0x31 ? WF_OK : sim_ops->write(bus, command, data, size, reason);
}

static void an_otp_load_that_does_nothing_is_seen(void)
{
	struct wf_session session = open_altered("ssd1680");
	struct wf_qualification report;
	struct wf_panel panel;
	altered.write = write_without_31;
	wf_panel_init(&panel, session.chip);
	REQUIRE_OK(wf_qualify(&session, &panel, &report, &err), err);
	CU_ASSERT_EQUAL(report.standings[WF_ASSUME_OTP_READ], WF_STANDING_FAILS);
	ASSERT_HAS(report.details[WF_ASSUME_OTP_READ], "command 31 did not load");
	CU_ASSERT_EQUAL(report.standings[WF_ASSUME_MAP], WF_STANDING_UNTESTED);
	close_altered(&session);
}

static void a_frame_gives_each_pixel_its_table(void)
{
	uint16_t was[] = { WF_PIXEL_BLACK, WF_PIXEL_BLACK, WF_PIXEL_WHITE, WF_PIXEL_WHITE };
	uint16_t now[] = { WF_PIXEL_BLACK, WF_PIXEL_WHITE, WF_PIXEL_RED, WF_PIXEL_WHITE };
	const struct wf_image old = { 4, 1, was }, picture = { 4, 1, now };
	struct wf_panel panel;
	struct wf_frame frame;
	wf_panel_init(&panel, chip_named("ssd1680"));
	panel.width = 4;
	panel.height = 1;
	REQUIRE_OK(wf_frame_init(&frame, &panel, &err), err);

	REQUIRE_OK(wf_frame_paint(&frame, WF_COLOUR, NULL, &picture, NULL, &err), err);
	CU_ASSERT(frame.planes[0][0] >> 4 == 0x5 && frame.planes[1][0] >> 4 == 0x2);
	REQUIRE_OK(wf_frame_paint(&frame, WF_PARTIAL, NULL, &picture, &old, &err), err);
	CU_ASSERT(frame.planes[0][0] >> 4 == 0x5 && frame.planes[1][0] >> 4 == 0x3);
	REQUIRE_OK(wf_frame_clip(&frame, (struct wf_rectangle){ 2, 0, 1, 1 }, &err), err);
	CU_ASSERT(frame.planes[0][0] >> 4 == 0x1 && frame.planes[1][0] >> 4 == 0x3);
	CU_ASSERT_EQUAL(wf_frame_clip(&frame, (struct wf_rectangle){ 2, 0, 3, 1 }, &err),
			WF_BAD_INPUT);
	wf_frame_free(&frame);
}

const struct unit_test test_flows[] = {
	UNIT_TEST(probing_tells_the_chips_apart),
	UNIT_TEST(probing_refuses_another_chip),
	UNIT_TEST(a_smaller_sibling_fails_before_any_burn),
	UNIT_TEST(burn_commands_pass_only_on_the_guarded_path),
	UNIT_TEST(evidence_decides_what_a_real_bus_needs),
	UNIT_TEST(a_sequence_may_burn_only_its_placeholders),
	UNIT_TEST(bits_burn_one_way),
	UNIT_TEST(the_spare_cell_can_be_kept),
	UNIT_TEST(the_hook_can_veto_a_burn),
	UNIT_TEST(a_wait_does_not_end_before_busy_has_asserted),
	UNIT_TEST(what_is_garbled_on_its_way_is_not_burnt),
	UNIT_TEST(an_otp_load_that_does_nothing_is_seen),
	UNIT_TEST(a_frame_gives_each_pixel_its_table),
	{ 0 },
};
