/* What a command's bytes mean, in the datasheet's terms. */
#ifndef WF_CONTROLLER_EXPLAIN_H
#define WF_CONTROLLER_EXPLAIN_H

#include "libwf/base/buffer.h"
#include "libwf/chip/codes.h"
#include "libwf/codec/raw_lut.h"

/* Of its data or its reply. Appends nothing if the name says it all, or the bytes are too few. */
void wf_explain_command(const struct wf_chip *chip, uint8_t opcode, struct wf_bytes data,
			struct wf_buffer *out);
/* "15 V", "-1.35 V (unlisted)" or "0x00 (unlisted)". */
struct wf_code_text wf_explain_voltage(const struct wf_chip *chip, enum wf_supply supply,
				       uint8_t code);

/* For the families' own explanations. */
#define WF_VOLTS(chip, supply, code) wf_explain_voltage(chip, WF_SUPPLY_##supply, code).text

/* It applies when the masked bits of a command's first byte have that value. A list ends with { 0
 * }. */
struct wf_phrase {
	uint8_t opcode, mask, value;
	const char *text;
};

void wf_put_phrases(const struct wf_phrase *phrases, uint8_t opcode, uint8_t byte,
		    struct wf_buffer *out);

#endif
