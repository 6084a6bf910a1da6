#include "libwf/chip/commands.h"

const struct wf_command *wf_command_find(const struct wf_chip *chip, uint8_t opcode)
{
	for (const struct wf_command *command = chip->family->commands; command->sets; command++)
		if (command->opcode == opcode && (command->sets & chip->command_set))
			return command;
	return NULL;
}

bool wf_code_place(const struct wf_chip *chip, unsigned code, struct wf_register_byte *place)
{
	for (const struct wf_setting *setting = chip->settings; setting->size; setting++) {
		for (uint8_t i = 0; i < setting->size; i++) {
			if (setting->codes[i] == code && place)
				*place = (struct wf_register_byte){ setting->command, i };
			if (setting->codes[i] == code)
				return true;
		}
	}
	return false;
}

uint8_t wf_code_after_reset(const struct wf_chip *chip, unsigned code)
{
	struct wf_register_byte place;

	if (!wf_code_place(chip, code, &place))
		return 0;
	return wf_command_find(chip, place.opcode)->reset[place.index];
}

int16_t wf_rate_after_reset(const struct wf_chip *chip)
{
	if (chip->rates.in_lut)
		return WF_UNSET;
	return (int16_t)(wf_code_after_reset(chip, WF_CODE_RATE_HIGH) << 8 |
			 wf_code_after_reset(chip, WF_CODE_RATE));
}
