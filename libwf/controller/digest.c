#include "libwf/controller/digest.h"

#include "libwf/controller/family.h"

void wf_digest_add(struct wf_digest *digest, uint8_t opcode, const uint8_t *data, size_t size)
{
	if (!digest->sent[opcode].seen || size > digest->sent[opcode].size)
		digest->sent[opcode] = (struct wf_sent){ true, data, size };
}

unsigned wf_misfit_of_count(unsigned count, unsigned limit)
{
	if (count <= limit)
		return 0;
	return count == limit + 1 ? WF_MISFIT_SLIGHT : WF_MISFIT_SIZE;
}

/* One byte too many is no evidence: drivers carry it over from other chips. */
static bool has_other_size(const struct wf_command *command, size_t size)
{
	if (size < command->min_size)
		return true;
	return !(command->flags & (WF_IMAGE | WF_LUT | WF_READS)) &&
	       size > (command->size > 0 ? command->size + 1U : 0U);
}

size_t wf_digest_odd_commands(const struct wf_digest *digest, const struct wf_chip *chip)
{
	size_t count = 0;

	for (size_t opcode = 0; opcode < WF_COUNT(digest->sent); opcode++) {
		const struct wf_sent *sent = &digest->sent[opcode];
		const struct wf_command *command =
			sent->seen ? wf_command_find(chip, (uint8_t)opcode) : NULL;

		count += sent->seen && (!command || has_other_size(command, sent->size));
	}
	return count;
}

unsigned wf_digest_misfit(const struct wf_digest *digest, const struct wf_chip *chip)
{
	return WF_MISFIT_COMMAND * (unsigned)wf_digest_odd_commands(digest, chip) +
	       chip->family->model->misfit(chip, digest);
}
