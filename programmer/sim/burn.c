/* One-way cells. A burn is made whole when it starts, and partly undone if it is cut short. */
#include "programmer/sim/private.h"

enum {
	CELL_BITS = 8 * sizeof(struct wf_sim_cells)
};

static bool differs(const struct wf_sim *sim, size_t bit)
{
	const uint8_t *now = (const uint8_t *)&sim->cells;
	const uint8_t *before = (const uint8_t *)&sim->before_burn;

	return (now[bit / 8] ^ before[bit / 8]) & (1U << bit % 8);
}

static void flip(struct wf_sim *sim, size_t bit)
{
	((uint8_t *)&sim->cells)[bit / 8] ^= (uint8_t)(1U << bit % 8);
}

void wf_sim_halve_burn(struct wf_sim *sim)
{
	size_t changed = 0, seen = 0;

	for (size_t bit = 0; bit < CELL_BITS; bit++)
		changed += differs(sim, bit);
	for (size_t bit = 0; bit < CELL_BITS; bit++)
		if (differs(sim, bit) && seen++ >= changed / 2)
			flip(sim, bit);
}

static void stick_a_bit(struct wf_sim *sim)
{
	for (size_t bit = 8 * (size_t)sim->options.faults[WF_SIM_STUCK_BIT].at; bit < CELL_BITS;
	     bit++) {
		if (differs(sim, bit)) {
			flip(sim, bit);
			return;
		}
	}
}

/* Returns how many bytes hold a burnt bit that `wanted` lacks. A blank byte asks for nothing. */
static size_t add_bits(struct wf_sim *sim, const struct wf_sim_cells *wanted)
{
	const uint8_t blank = sim->silicon->blank;
	const uint8_t *target = (const uint8_t *)wanted;
	uint8_t *cells = (uint8_t *)&sim->cells;
	size_t spoilt = 0;

	for (size_t i = 0; i < sizeof(*wanted); i++) {
		cells[i] = (uint8_t)(((cells[i] ^ blank) | (target[i] ^ blank)) ^ blank);
		spoilt += cells[i] != target[i] && target[i] != blank;
	}
	return spoilt;
}

void wf_sim_burn(struct wf_sim *sim, const struct wf_sim_cells *wanted, bool needs_vpp)
{
	const bool has_vpp = sim->controller.vpp && !wf_sim_suffers(sim, WF_SIM_NO_VPP);

	sim->record.burns++;
	sim->before_burn = sim->cells;
	if (wf_sim_suffers(sim, WF_SIM_FAST_BURN))
		sim->controller.busy.until_ns = sim->controller.now_ns;
	sim->burn_until_ns = sim->controller.busy.until_ns;
	if ((needs_vpp && !has_vpp) || wf_sim_suffers(sim, WF_SIM_SILENT_BURN))
		return;

	const size_t spoilt = add_bits(sim, wanted);

	if (spoilt > 0)
		wf_sim_complain(sim, WF_TRAFFIC_BURN, WF_ERROR,
				"the burn cannot undo earlier bits, so %zu byte%s a mixture",
				spoilt, spoilt == 1 ? " now holds" : "s now hold");
	if (sim->options.faults[WF_SIM_STUCK_BIT].seeded)
		stick_a_bit(sim);
	if (wf_sim_suffers(sim, WF_SIM_LOW_SUPPLY))
		wf_sim_halve_burn(sim);
}
