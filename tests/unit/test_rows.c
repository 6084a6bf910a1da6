/* Every chip's row against every limit of the code, and against itself. */
#include <string.h>

#include "libwf/codec/script.h"
#include "libwf/controller/controller.h"
#include "programmer/flow/frame.h"
#include "programmer/sim/private.h"
#include "tests/unit/unit.h"

static void check_registers(const struct wf_chip *chip, const struct wf_layout *layout)
{
	size_t end = 0;

	REQUIRE(layout->register_count >= 1 && layout->register_count <= WF_REGISTERS_MAX);
	for (size_t r = 0; r < layout->register_count; r++) {
		const struct wf_lut_register *part = &layout->registers[r];
		const struct wf_command *command = wf_command_find(chip, part->opcode);

		CU_ASSERT(command && (command->flags & WF_LUT));
		CU_ASSERT_EQUAL(part->opcode, chip->layouts[0]->registers[0].opcode + r);
		CU_ASSERT_EQUAL(part->offset, end);
		CU_ASSERT(part->size <=
			  WF_REGISTER_STRIDE * (wf_lut_is_split(chip) ? 1 : WF_REGISTERS_MAX));
		end += part->size;
	}
	CU_ASSERT_EQUAL(end, layout->size);
}

static void layouts_fit_the_buffers(void)
{
	WF_FOR_EACH_CHIP(chip)
	{
		for (size_t i = 0; i < WF_COUNT(chip->layouts); i++) {
			const struct wf_layout *layout = chip->layouts[i];

			REQUIRE(layout && layout->decode && layout->encode && layout->describe);
			CU_ASSERT(layout->size + layout->tail_size <= WF_LUT_MAX);
			CU_ASSERT(layout->tail_size <= WF_TAIL_MAX &&
				  layout->size + layout->kept_size <= WF_LUT_MAX);
			CU_ASSERT(layout->max_frames <= UINT8_MAX && layout->gates_on_bits < 32);
			for (size_t table = 0; table < WF_TABLE_COUNT; table++) {
				CU_ASSERT(layout->groups[table] <= WF_GROUPS_MAX);
				CU_ASSERT(layout->table_offset[table] +
						  layout->groups[table] * layout->group_size <=
					  layout->size);
			}
			for (size_t at = 0; at < layout->tail_size; at++)
				CU_ASSERT(layout->tail[at] == WF_CODE_RESET ||
					  wf_code_place(chip, layout->tail[at], NULL));
			check_registers(chip, layout);
		}
	}
}

static void settings_are_commands_of_the_chip(void)
{
	WF_FOR_EACH_CHIP(chip)
	{
		size_t writes = WF_REGISTERS_MAX;

		CU_ASSERT_EQUAL(__builtin_popcount(chip->command_set), 1);
		CU_ASSERT(chip->rates.in_lut != wf_code_place(chip, WF_CODE_RATE, NULL));
		CU_ASSERT(chip->rates.last_code <= UINT8_MAX ||
			  wf_code_place(chip, WF_CODE_RATE_HIGH, NULL));
		CU_ASSERT(chip->rates.listed == 0 || chip->rates.last_code < 16);
		for (const struct wf_setting *setting = chip->settings; setting->size; setting++) {
			const struct wf_command *command = wf_command_find(chip, setting->command);

			REQUIRE(command && setting->size <= WF_SETTING_MAX);
			CU_ASSERT(setting->size <= command->size &&
				  setting->least_size >= command->min_size);
			for (size_t i = 0; i < setting->size; i++)
				if (setting->codes[i] < WF_SUPPLY_COUNT)
					CU_ASSERT_EQUAL(
						command->reset[i],
						chip->voltages[setting->codes[i]].reset_code);
			writes++;
		}
		CU_ASSERT(writes <= WF_WRITES_MAX);
		for (const struct wf_command *command = chip->family->commands; command->sets;
		     command++)
			CU_ASSERT(command->size <= WF_PARAMETERS_MAX);
	}
}

static void addresses_reach_the_whole_ram(void)
{
	WF_FOR_EACH_CHIP(chip)
	{
		const struct wf_addressing *addressing = &chip->addressing;

		CU_ASSERT(chip->sources % 8 == 0 && chip->gates <= WF_GATES_MAX);
		CU_ASSERT(addressing->x_size <= 2 && addressing->x_bits <= 8 * addressing->x_size);
		CU_ASSERT(chip->sources <= addressing->pixels_per_x << addressing->x_bits);
		CU_ASSERT(chip->gates <= 1 << addressing->y_bits &&
			  1 << addressing->y_bits <= WF_GATES_MAX);
	}
}

static void otp_maps_hold_their_slots(void)
{
	WF_FOR_EACH_CHIP(chip)
	{
		const struct wf_otp_map *map = &chip->otp;

		CU_ASSERT(map->size <= WF_OTP_MAX && map->slots < 64);
		CU_ASSERT(map->first_slot + map->slots * map->slot_size <= map->size);
		CU_ASSERT(map->reserved.offset + map->reserved.size <= map->size);
		CU_ASSERT(!map->slots || map->slot_size >= wf_lut_least_size(chip->layouts[0]) +
								   chip->layouts[0]->tail_size);
		/* An image that passes through RAM must fit a plane. */
		if (map->option_cells && chip->evidence[WF_OP_OTP_READ] != WF_UNKNOWN)
			CU_ASSERT(map->size <= chip->sources / 8 * chip->gates);
	}
}

static void names_are_unique_and_the_simulator_agrees(void)
{
	struct wf_error err;

	CU_ASSERT(wf_chip_count() <= 32); /* sets of chips are kept as bits */
	WF_FOR_EACH_CHIP(chip)
	{
		const struct wf_chip *found;
		struct wf_sim_options options;
		struct wf_sim *sim;

		CU_ASSERT(wf_chip_find(chip->name, &found, &err) == WF_OK && found == chip);
		wf_sim_options_init(&options);
		options.chip = chip;
		REQUIRE_OK(wf_sim_open(&options, &sim, &err), err);
		CU_ASSERT_EQUAL(sim->silicon->otp_size(chip), chip->otp.size);
		CU_ASSERT_EQUAL(sim->silicon->blank, chip->otp.blank);
		REQUIRE_OK(wf_sim_close(sim, &err), err);
	}
}

/* Making a script looks each command up in the chip's table, and asserts that it has room. */
static void scripts_raise_the_rails_and_lower_them(void)
{
	WF_FOR_EACH_CHIP(chip)
	{
		for (unsigned i = 0; i < 2 * WF_KIND_COUNT; i++) {
			const enum wf_kind kind = (enum wf_kind)(i / 2);
			struct wf_script script;
			struct wf_panel panel;
			struct wf_band band;
			struct wf_error err;
			bool rails = false;
			size_t refreshes = 0;

			if (wf_kind_fits(chip, kind, &err) != WF_OK)
				continue;
			wf_panel_init(&panel, chip);
			wf_band_init(&band, chip, kind, wf_default_mode(chip, kind));
			for (unsigned code = 0; code < WF_CODE_RESET; code++)
				if (wf_code_place(chip, code, NULL))
					wf_band_set_code(&band, code, 1);

			struct wf_showing showing = wf_showing_of(&band, &panel);

			showing.band = i % 2 ? &band : NULL;
			showing.window = (struct wf_rectangle){ 9, 9, 9, 9 };
			REQUIRE_OK(wf_script_make(&showing, &script, &err), err);
			for (const struct wf_cue *cue = script.cues;
			     cue < script.cues + script.count; cue++) {
				rails |= (cue->flags & WF_CUE_RAISES) != 0;
				refreshes += rails && (cue->flags & WF_CUE_PLAYS);
				rails &= !(cue->flags & WF_CUE_LOWERS);
			}
			CU_ASSERT(refreshes == 1 && !rails && script.cues[0].type == WF_CUE_RESET);
		}
	}
}

static void planes_are_as_large_as_the_chip(void)
{
	struct wf_chip big = *wf_chip_at(0);
	struct wf_panel panel;
	struct wf_frame frame;
	struct wf_ram ram;
	struct wf_error err;

	big.sources = 960;
	big.gates = 680;
	wf_panel_init(&panel, &big);
	REQUIRE_OK(wf_frame_init(&frame, &panel, &err), err);
	wf_frame_set(&frame, 959, 679, WF_W2B);
	CU_ASSERT(frame.planes[0][81599] == 0xFE && frame.planes[1][81599] == 0x01);
	wf_frame_free(&frame);
	REQUIRE(wf_ram_init(&ram, &big));
	CU_ASSERT_EQUAL(wf_ram_size(&ram), 81600);
	wf_ram_free(&ram);
}

const struct unit_test test_rows[] = {
	UNIT_TEST(layouts_fit_the_buffers),
	UNIT_TEST(settings_are_commands_of_the_chip),
	UNIT_TEST(addresses_reach_the_whole_ram),
	UNIT_TEST(otp_maps_hold_their_slots),
	UNIT_TEST(names_are_unique_and_the_simulator_agrees),
	UNIT_TEST(scripts_raise_the_rails_and_lower_them),
	UNIT_TEST(planes_are_as_large_as_the_chip),
	{ 0 },
};
