/* The simulator's state file; or, if the input is none, its bytes as traffic to a blank chip. */
#include <stdlib.h>

#include "programmer/sim/private.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Refreshes are slow, so only so much of the input is played. */
enum {
	TRAFFIC_MAX = 300
};

/* Pairs of bytes: what to do, and with which value. */
static void play(struct wf_sim *sim, const uint8_t *data, size_t size)
{
	for (size_t i = 0; i + 1 < size && i < TRAFFIC_MAX; i += 2) {
		const uint8_t action = data[i] % 8, value = data[i + 1];

		if (action < 2)
			wf_sim_command(sim, value);
		else if (action < 5)
			wf_sim_data(sim, value);
		else if (action == 5)
			wf_sim_read(sim);
		else if (action == 6)
			wf_sim_advance(sim, (uint64_t)1 << value % 50);
		else if (value & 2)
			wf_sim_set_vpp(sim, value & 1);
		else
			wf_sim_reset(sim);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	/* A byte to each family's RAM, and each family's refresh. */
	static const uint8_t after_loading[] = { 0, 0x24, 2, 0, 0, 0x13, 2, 0, 0, 0x20, 0, 0x12 };
	struct wf_sim *sim = calloc(1, sizeof(*sim));
	struct wf_error err;

	if (!sim)
		return 0;
	wf_sim_options_init(&sim->options);
	sim->options.temperature_c = 25;
	if (wf_sim_state_parse(sim, (const char *)data, size, &err) == WF_OK)
		play(sim, after_loading, sizeof(after_loading));
	else if (!sim->silicon &&
		 wf_sim_fit_chip(sim, wf_chip_at(size % wf_chip_count()), &err) == WF_OK)
		play(sim, data, size);
	wf_sim_free(sim);
	return 0;
}
