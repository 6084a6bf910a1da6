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
