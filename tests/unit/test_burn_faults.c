/*
 * Every fault at every step of every burn flow. The truth is the simulator's cells, never what the
 * flows say that they read.
 */
#include <stdio.h>
#include <unistd.h>

#include "libwf/base/words.h"
#include "programmer/flow/burn/burn.h"
#include "programmer/flow/vcom.h"
#include "programmer/sim/private.h"
#include "tests/unit/unit.h"

enum {
	MINUS_1V_SSD = 0x28,
	MINUS_1V4_SSD = 0x38,
	MINUS_1V4_UC = 0x1A,
	OUTCOMES_MAX = 128,
	IMAGE_STRIDE = 159,	  /* so that no slot of any chip is missed */
	CELL_BYTES = 2 + 10 + 10, /* VCOM, options and user ID */
	USE_SPARE_VCOM = 0x80,	  /* in the first option byte */
};

struct flow {
	const char *chip;
	bool image, sense, sequence;
	uint8_t vcom;	      /* 0 for none */
	uint8_t earlier_vcom; /* burnt before the sweep */
	const char *cells;    /* default and spare VCOM in hex, when done; NULL on UC chips */
};

struct trial {
	enum wf_sim_fault fault; /* WF_SIM_FAULT_COUNT for none */
	uint32_t step;
	const struct wf_sim_cells *start; /* NULL for a blank chip, or for the state file's */
	bool saved;			  /* in the state file, which takes longer than the run */
};

struct ending {
	enum wf_status status;
	enum wf_outcome outcome;
	uint32_t steps;
	struct wf_sim_cells found, left;
};

struct sweep {
	const struct flow *flow;
	struct wf_sim_options options;
	struct wf_trace sequence;
	struct wf_sim_cells before;
	struct ending done;
	struct wf_sim_cells seen[OUTCOMES_MAX]; /* the half-burnt chips that have had a rerun */
	size_t seen_count, finished;
};

/* The flows move bytes and do not judge them, so the image need be no waveform. */
static void make_target(const struct flow *flow, const struct wf_chip *chip,
			struct wf_target *target)
{
	uint64_t seed = 7;
	wf_target_init(target, chip);
	target->has_vcom = flow->vcom;
	target->vcom_code = flow->vcom;
	target->has_image = flow->image;
	for (size_t i = 0; flow->image && i < chip->otp.size; i++)
		target->otp.bytes[i] = (uint8_t)unit_random(&seed);
	if (flow->image && chip->family->id == WF_FAMILY_SSD) {
		target->has_mode_bits = chip->otp.mode_bits;
		target->otp.mode_bits = chip->otp.mode_bits ? 0x0C : 0;
		target->has_user_id = chip->otp.user_id;
		memcpy(target->user_id, "0123456789", WF_USER_ID_SIZE);
		target->has_version = !chip->otp.user_id;
		memcpy(target->version, "\x12\x34", 2);
	}
}

static enum wf_status program(const struct sweep *sweep, const struct flow *flow,
			      struct wf_session *session, struct wf_burn_result *result)
{
	const struct wf_policy policy = { true, false, flow->sequence ? &sweep->sequence : NULL };
	struct wf_error err = { 0 };
	struct wf_identity identity;
	struct wf_sense_result sensed;
	struct wf_state state;
	struct wf_target target;
	struct wf_plan plan;
	make_target(flow, session->chip, &target);
	WF_TRY(wf_identify(session, &identity, &err));
	WF_TRY(wf_state_read(session, &state, &err));
	if (flow->sense) {
		WF_TRY(wf_vcom_sense(session, &(struct wf_sense_request){ .seconds = 3 }, &sensed,
				     &err));
		target.vcom_code = sensed.code;
	}
	WF_TRY(wf_plan_make(&state, &target, &policy, &plan, NULL, &err));
	return wf_burn(session, &plan, result, &err);
}

/* No session is released, so that it is the flow itself that has to leave VPP off. */
static struct ending run(const struct sweep *sweep, const struct flow *flow, struct trial trial)
{
	struct wf_sim_options options = sweep->options;
	struct wf_session session = { .chip = options.chip };
	struct wf_burn_result result = { .outcome = WF_OUTCOME_UNTOUCHED };
	struct wf_error err = { 0 };
	struct ending ending;
	if (trial.fault < WF_SIM_FAULT_COUNT) {
		options.faults[trial.fault].seeded = true;
		options.faults[trial.fault].at = trial.step;
		options.seed = trial.step;
	}
	if (!trial.saved)
		options.state[0] = '\0';
	REQUIRE_OK(wf_sim_bus_open(&options, &session.bus, &err), err);

	struct wf_sim *sim = wf_sim_behind(session.bus);
	if (trial.start)
		sim->cells = *trial.start;
	ending.found = sim->cells;
	ending.status = program(sweep, flow, &session, &result);
	ending.outcome = result.outcome;
	CU_ASSERT_FALSE(wf_sim_vpp(sim));
	wf_controller_finish(&sim->controller);
	ending.steps = wf_sim_record(sim)->steps;
	ending.left = sim->cells;
	(void)session.bus->ops->close(session.bus, &err);
	return ending;
}

static bool same(const struct wf_sim_cells *a, const struct wf_sim_cells *b)
{
	return memcmp(a, b, sizeof(*a)) == 0;
}

/* A half-burnt default VCOM cell is finished in the spare. */
static bool is_done(const struct sweep *sweep, const struct wf_sim_cells *cells)
{
	const struct wf_sim_cells *done = &sweep->done.left;
	struct wf_sim_cells in_spare = *done;
	in_spare.vcom[0] = cells->vcom[0];
	in_spare.vcom[1] = done->vcom[done->options[0] & USE_SPARE_VCOM ? 1 : 0];
	in_spare.options[0] |= USE_SPARE_VCOM;
	return same(cells, done) || (sweep->flow->cells && same(cells, &in_spare));
}

/* The trial runs once more, saved, so that the rerun meets the registers as it left them too. */
static void rerun(struct sweep *sweep, struct trial trial, const struct ending *failure)
{
	for (size_t i = 0; i < sweep->seen_count; i++)
		if (same(&failure->left, &sweep->seen[i]))
			return;
	if (sweep->seen_count < OUTCOMES_MAX)
		sweep->seen[sweep->seen_count++] = failure->left;
	trial.saved = true;
	run(sweep, sweep->flow, trial);

	const struct ending again =
		run(sweep, sweep->flow, (struct trial){ WF_SIM_FAULT_COUNT, .saved = true });
	CU_ASSERT(unlink(sweep->options.state) == 0);
	CU_ASSERT(same(&again.found, &failure->left));
	if (again.status == WF_OK) {
		CU_ASSERT(is_done(sweep, &again.left));
		CU_ASSERT_NOT_EQUAL(failure->outcome, WF_OUTCOME_SCRAP);
		sweep->finished++;
	} else {
		CU_ASSERT_EQUAL(again.status, WF_REFUSED);
		CU_ASSERT(same(&again.left, &failure->left));
	}
}

/* Returns the number of steps that the run lasted, negated if it failed. */
static int64_t strike(struct sweep *sweep, enum wf_sim_fault fault, uint32_t step)
{
	const struct trial trial = { fault, step, .start = &sweep->before };
	const struct ending ending = run(sweep, sweep->flow, trial);
	const bool untouched = same(&ending.left, &sweep->before);

	bool sound = ending.status == WF_BURN_FAILED;
	if (ending.status == WF_OK)
		sound = same(&ending.left, &sweep->done.left);
	if (ending.status == WF_NO_ANSWER || ending.status == WF_REFUSED)
		sound = untouched;
	if (!sound || (ending.outcome == WF_OUTCOME_UNTOUCHED && !untouched)) {
		printf("%s, fault %d at step %u: status %d, %s\n", sweep->flow->chip, fault, step,
		       ending.status, wf_outcome_names[ending.outcome]);
		CU_FAIL("the status or the outcome misleads");
	}
	if (ending.status == WF_OK)
		return ending.steps;
	rerun(sweep, trial, &ending);
	return -(int64_t)ending.steps;
}

static void prepare(struct sweep *sweep, const char *folder)
{
	const struct flow earlier = { .vcom = sweep->flow->earlier_vcom };
	struct wf_error err = { 0 };
	char vcom_cells[5];
	wf_sim_options_init(&sweep->options);
	REQUIRE_OK(wf_chip_find(sweep->flow->chip, &sweep->options.chip, &err), err);
	REQUIRE_OK(wf_trace_read("tests/fixtures/flows/ssd1680.sequence", &sweep->sequence, &err),
		   err);
	sweep->options.vcom_volts = -1.4;
	/* No burn looks at the glass. */
	wf_panel_init(&sweep->options.panel, sweep->options.chip);
	sweep->options.panel.width = sweep->options.panel.height = 8;
	snprintf(sweep->options.state, sizeof(sweep->options.state), "%s/chip.sim", folder);

	const struct ending first =
		run(sweep, &earlier, (struct trial){ .fault = WF_SIM_FAULT_COUNT });
	sweep->before = first.left;
	sweep->done = run(sweep, sweep->flow,
			  (struct trial){ WF_SIM_FAULT_COUNT, .start = &sweep->before });
	REQUIRE(first.status == WF_OK && sweep->done.status == WF_OK);
	REQUIRE(!same(&sweep->before, &sweep->done.left));
	wf_format_hex(sweep->done.left.vcom, 2, vcom_cells);
	CU_ASSERT(!sweep->flow->cells || strcmp(vcom_cells, sweep->flow->cells) == 0);
}

/*
 * For a fault that lies dormant until the next burn or supply test, which then ends the run. Two
 * values of N whose runs end alike have no such command between them, so halving finds every N at
 * which the run changes.
 */
static void strike_where_it_matters(struct sweep *sweep, enum wf_sim_fault fault)
{
	const uint32_t past_the_end = sweep->done.steps + 1;
	for (uint32_t step = 1; step < past_the_end;) {
		const int64_t ending = strike(sweep, fault, step);
		uint32_t other = past_the_end;
		while (other - step > 1) {
			const uint32_t middle = (step + other) / 2;
			if (strike(sweep, fault, middle) == ending)
				step = middle;
			else
				other = middle;
		}
		step = other;
	}
}

/* A stuck bit's N is an address: in the image, or in the cells that follow the largest image. */
static void stick_bits(struct sweep *sweep)
{
	const uint32_t size = sweep->options.chip->otp.size;
	for (uint32_t address = 0; address < size; address += IMAGE_STRIDE)
		strike(sweep, WF_SIM_STUCK_BIT, address);
	strike(sweep, WF_SIM_STUCK_BIT, size - 1);
	for (uint32_t cell = 0; sweep->flow->cells && cell < CELL_BYTES; cell++)
		strike(sweep, WF_SIM_STUCK_BIT, WF_OTP_MAX + cell);
}

static void sweep_flow(struct flow flow)
{
	static const enum wf_sim_fault faults[] = {
		WF_SIM_UNPLUG,	   WF_SIM_POWER_LOSS,	WF_SIM_BROWN_OUT,
		WF_SIM_STUCK_BUSY, WF_SIM_CORRUPT_READ,
	};
	static const enum wf_sim_fault dormant[] = { WF_SIM_NO_VPP, WF_SIM_SILENT_BURN,
						     WF_SIM_LOW_SUPPLY };
	/* The simulator syncs its file at each burn, which is far quicker in memory. */
	char folder[64];
	snprintf(folder, sizeof(folder), "%s/wf-XXXXXX",
		 access("/dev/shm", W_OK) ? "/tmp" : "/dev/shm");
	struct sweep *sweep = calloc(1, sizeof(*sweep));
	REQUIRE(sweep && mkdtemp(folder));

	sweep->flow = &flow;
	prepare(sweep, folder);
	for (size_t i = 0; i < WF_COUNT(faults); i++)
		for (uint32_t step = 1; step <= sweep->done.steps; step++)
			strike(sweep, faults[i], step);
	for (size_t i = 0; i < WF_COUNT(dormant); i++)
		strike_where_it_matters(sweep, dormant[i]);
	stick_bits(sweep);
	CU_ASSERT(sweep->seen_count >= 2 && sweep->finished >= 2);
	CU_ASSERT(rmdir(folder) == 0);
	wf_trace_free(&sweep->sequence);
	free(sweep);
}

static void ssd1680_image_options_and_vcom(void)
{
	sweep_flow(
		(struct flow){ "ssd1680", .image = true, .vcom = MINUS_1V_SSD, .cells = "2800" });
}

static void ssd1680a_image_and_options(void)
{
	sweep_flow((struct flow){ "ssd1680a", .image = true, .cells = "0000" });
}

static void ssd1680_by_a_sequence(void)
{
	sweep_flow((struct flow){ "ssd1680", .image = true, .sequence = true, .cells = "0000" });
}

static void ssd1680_sensed_vcom_into_the_spare(void)
{
	sweep_flow((struct flow){ "ssd1680", .sense = true, .vcom = MINUS_1V4_SSD,
				  .earlier_vcom = MINUS_1V_SSD, .cells = "2838" });
}

static void uc8151c_image(void)
{
	sweep_flow((struct flow){ "uc8151c", .image = true });
}

static void uc8151c_sensed_vcom(void)
{
	sweep_flow((struct flow){ "uc8151c", .sense = true, .vcom = MINUS_1V4_UC });
}

/* Seven option bytes, no user ID, and the two commands after each software reset. */
static void ssd1675a_image_options_and_vcom(void)
{
	sweep_flow(
		(struct flow){ "ssd1675a", .image = true, .vcom = MINUS_1V_SSD, .cells = "2800" });
}

static void ssd1619a_image_and_options(void)
{
	sweep_flow((struct flow){ "ssd1619a", .image = true, .cells = "0000" });
}

static void ssd1675b_image_and_options(void)
{
	sweep_flow((struct flow){ "ssd1675b", .image = true, .cells = "0000" });
}

static void ssd1677_image_and_options(void)
{
	sweep_flow((struct flow){ "ssd1677", .image = true, .cells = "0000" });
}

static void images_of_the_later_uc_chips(void)
{
	sweep_flow((struct flow){ "uc8179", .image = true });
	sweep_flow((struct flow){ "uc8253", .image = true });
	sweep_flow((struct flow){ "il91874", .image = true });
}

/* Its steps are 0.1 V, so -1.4 V is code 0x0D. */
static void uc8253_sensed_vcom(void)
{
	sweep_flow((struct flow){ "uc8253", .sense = true, .vcom = 0x0D });
}

const struct unit_test test_burn_faults[] = {
	UNIT_TEST(ssd1680_image_options_and_vcom),
	UNIT_TEST(ssd1680a_image_and_options),
	UNIT_TEST(ssd1680_by_a_sequence),
	UNIT_TEST(ssd1680_sensed_vcom_into_the_spare),
	UNIT_TEST(uc8151c_image),
	UNIT_TEST(uc8151c_sensed_vcom),
	UNIT_TEST(ssd1675a_image_options_and_vcom),
	UNIT_TEST(ssd1619a_image_and_options),
	UNIT_TEST(ssd1675b_image_and_options),
	UNIT_TEST(ssd1677_image_and_options),
	UNIT_TEST(images_of_the_later_uc_chips),
	UNIT_TEST(uc8253_sensed_vcom),
	{ 0 },
};
