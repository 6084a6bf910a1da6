#include "libwf/controller/explain.h"

#include <stdio.h>
#include <string.h>

#include "libwf/base/words.h"
#include "libwf/controller/family.h"

enum {
	LONGEST_REPLY = 11 /* that is explained byte by byte */
};

void wf_put_phrases(const struct wf_phrase *phrases, uint8_t opcode, uint8_t byte,
		    struct wf_buffer *out)
{
	const char *comma = "";

	for (const struct wf_phrase *phrase = phrases; phrase->text; phrase++) {
		if (phrase->opcode == opcode && (byte & phrase->mask) == phrase->value) {
			wf_buffer_printf(out, "%s%s", comma, phrase->text);
			comma = ", ";
		}
	}
}

struct wf_code_text wf_explain_voltage(const struct wf_chip *chip, enum wf_supply supply,
				       uint8_t code)
{
	struct wf_code_text result;
	double volts;
	const enum wf_evidence evidence = wf_voltage_of(chip, supply, code, &volts);

	if (!wf_supply_listed(chip, supply))
		snprintf(result.text, sizeof(result.text), "code 0x%02X", code);
	else if (evidence == WF_UNKNOWN)
		snprintf(result.text, sizeof(result.text), "0x%02X (unlisted)", code);
	else
		snprintf(result.text, sizeof(result.text), "%.4g V%s", volts,
			 evidence == WF_INFERRED ? " (unlisted)" : "");
	return result;
}

void wf_explain_command(const struct wf_chip *chip, uint8_t opcode, struct wf_bytes data,
			struct wf_buffer *out)
{
	const struct wf_command *command = wf_command_find(chip, opcode);
	uint8_t padded[LONGEST_REPLY] = { 0 };

	if (!command || data.size == 0 || data.size < command->min_size)
		return;
	const bool counted = data.size > sizeof(padded) || (command->flags & (WF_IMAGE | WF_LUT));
	/* An image may follow parameters of its own. */
	const size_t explained = !counted		     ? data.size
				 : command->flags & WF_IMAGE ? command->size
							     : 0;
	const size_t rest = data.size - explained;

	memcpy(padded, data.data, explained);
	if (explained > 0)
		chip->family->model->explain(chip, opcode, padded, explained, out);
	if (counted)
		wf_buffer_printf(out, "%s%zu byte%s", explained > 0 ? ": " : "", rest,
				 wf_plural(rest));
}
