#include "libwf/registers/explain.h"

#include <stdio.h>
#include <string.h>

#include "libwf/registers/commands.h"
#include "libwf/registers/opcodes.h"

enum {
	LONGEST_REPLY = 11 /* that is explained byte by byte */
};

/* A phrase that applies when the masked bits of a command's first data byte have that value. */
static const struct phrase {
	enum wf_family family;
	uint8_t opcode, mask, value;
	const char *text;
} phrases[] = {
	{ WF_FAMILY_SSD, SSD_SLEEP, 0x03, 0x00, "stay awake" },
	{ WF_FAMILY_SSD, SSD_SLEEP, 0x03, 0x01, "mode 1, RAM kept" },
	{ WF_FAMILY_SSD, SSD_SLEEP, 0x03, 0x03, "mode 2, RAM lost" },
	{ WF_FAMILY_SSD, SSD_ENTRY_MODE, 0x01, 0x01, "X rises" },
	{ WF_FAMILY_SSD, SSD_ENTRY_MODE, 0x01, 0x00, "X falls" },
	{ WF_FAMILY_SSD, SSD_ENTRY_MODE, 0x02, 0x02, "Y rises" },
	{ WF_FAMILY_SSD, SSD_ENTRY_MODE, 0x02, 0x00, "Y falls" },
	{ WF_FAMILY_SSD, SSD_ENTRY_MODE, 0x04, 0x00, "row by row" },
	{ WF_FAMILY_SSD, SSD_ENTRY_MODE, 0x04, 0x04, "column by column" },
	{ WF_FAMILY_SSD, SSD_SENSOR, 0xFF, 0x80, "internal" },
	{ WF_FAMILY_SSD, SSD_SENSOR, 0xFF, 0x48, "external" },
	{ WF_FAMILY_SSD, SSD_RAM_OPTIONS, 0xCC, 0x00, "both planes as written" },
	{ WF_FAMILY_SSD, SSD_RAM_OPTIONS, 0x40, 0x40, "0x26 taken as 0" },
	{ WF_FAMILY_SSD, SSD_RAM_OPTIONS, 0xC0, 0x80, "0x26 inverted" },
	{ WF_FAMILY_SSD, SSD_RAM_OPTIONS, 0x04, 0x04, "0x24 taken as 0" },
	{ WF_FAMILY_SSD, SSD_RAM_OPTIONS, 0x0C, 0x08, "0x24 inverted" },
	{ WF_FAMILY_SSD, SSD_SEQUENCE, 0x80, 0x80, "clock on" },
	{ WF_FAMILY_SSD, SSD_SEQUENCE, 0x40, 0x40, "analog on" },
	{ WF_FAMILY_SSD, SSD_SEQUENCE, 0x20, 0x20, "sense temperature" },
	{ WF_FAMILY_SSD, SSD_SEQUENCE, 0x18, 0x10, "load mode 1 from OTP" },
	{ WF_FAMILY_SSD, SSD_SEQUENCE, 0x18, 0x18, "load mode 2 from OTP" },
	{ WF_FAMILY_SSD, SSD_SEQUENCE, 0x0C, 0x04, "display in mode 1" },
	{ WF_FAMILY_SSD, SSD_SEQUENCE, 0x0C, 0x0C, "display in mode 2" },
	{ WF_FAMILY_SSD, SSD_SEQUENCE, 0x02, 0x02, "analog off" },
	{ WF_FAMILY_SSD, SSD_SEQUENCE, 0x01, 0x01, "clock off" },
	{ WF_FAMILY_SSD, SSD_PROGRAM_MODE, 0x03, 0x00, "external VPP" },
	{ WF_FAMILY_SSD, SSD_PROGRAM_MODE, 0x03, 0x03, "internal programming voltage" },
	{ WF_FAMILY_SSD, SSD_BORDER, 0xC3, 0x00, "follows LUT0" },
	{ WF_FAMILY_SSD, SSD_BORDER, 0xC3, 0x01, "follows LUT1" },
	{ WF_FAMILY_SSD, SSD_BORDER, 0xC3, 0x02, "follows LUT2" },
	{ WF_FAMILY_SSD, SSD_BORDER, 0xC3, 0x03, "follows LUT3" },
	{ WF_FAMILY_SSD, SSD_BORDER, 0xC0, 0x40, "a fixed level" },
	{ WF_FAMILY_SSD, SSD_BORDER, 0xC0, 0x80, "at VCOM" },
	{ WF_FAMILY_SSD, SSD_BORDER, 0xC0, 0xC0, "floats" },
	{ WF_FAMILY_SSD, SSD_END_OPTION, 0xFF, 0x22, "normal, discharge the pixels" },
	{ WF_FAMILY_SSD, SSD_END_OPTION, 0xFF, 0x07, "keep the last level" },
	{ WF_FAMILY_SSD, SSD_READ_PLANE, 0x01, 0x00, "plane 0x24" },
	{ WF_FAMILY_SSD, SSD_READ_PLANE, 0x01, 0x01, "plane 0x26" },
	{ WF_FAMILY_SSD, SSD_READ_STATUS, 0x34, 0x00, "ready" },
	{ WF_FAMILY_SSD, SSD_READ_STATUS, 0x20, 0x20, "HV not ready" },
	{ WF_FAMILY_SSD, SSD_READ_STATUS, 0x10, 0x10, "VCI low" },
	{ WF_FAMILY_SSD, SSD_READ_STATUS, 0x04, 0x04, "busy" },

	{ WF_FAMILY_UC, UC_PANEL, 0x20, 0x20, "LUT from registers" },
	{ WF_FAMILY_UC, UC_PANEL, 0x20, 0x00, "LUT from OTP" },
	{ WF_FAMILY_UC, UC_PANEL, 0x10, 0x10, "black/white" },
	{ WF_FAMILY_UC, UC_PANEL, 0x10, 0x00, "black/white/red" },
	{ WF_FAMILY_UC, UC_PANEL, 0x08, 0x00, "scan down" },
	{ WF_FAMILY_UC, UC_PANEL, 0x04, 0x00, "shift left" },
	{ WF_FAMILY_UC, UC_PANEL, 0x02, 0x00, "booster off" },
	{ WF_FAMILY_UC, UC_PANEL, 0x01, 0x00, "software reset" },
	{ WF_FAMILY_UC, UC_AUTOMATIC, 0xFD, 0xA5, "power on, refresh, power off" },
	{ WF_FAMILY_UC, UC_AUTOMATIC, 0xFF, 0xA7, "deep sleep" },
	{ WF_FAMILY_UC, UC_SENSOR, 0x80, 0x00, "internal" },
	{ WF_FAMILY_UC, UC_SENSOR, 0x80, 0x80, "external" },
	{ WF_FAMILY_UC, UC_DATA_INTERVAL, 0x10, 0x10, "1 is white" },
	{ WF_FAMILY_UC, UC_DATA_INTERVAL, 0x10, 0x00, "0 is white" },
	{ WF_FAMILY_UC, UC_DATA_INTERVAL, 0x20, 0x20, "in colour mode 0 is red" },
	{ WF_FAMILY_UC, UC_READ_LOW_POWER, 0x01, 0x01, "supply good" },
	{ WF_FAMILY_UC, UC_READ_LOW_POWER, 0x01, 0x00, "supply low" },
	{ WF_FAMILY_UC, UC_READ_STATUS, 0x01, 0x01, "idle" },
	{ WF_FAMILY_UC, UC_READ_STATUS, 0x01, 0x00, "busy" },
	{ WF_FAMILY_UC, UC_READ_STATUS, 0x04, 0x04, "powered on" },
	{ WF_FAMILY_UC, UC_READ_STATUS, 0x40, 0x40, "partial mode" },
	{ WF_FAMILY_UC, UC_SENSE_VCOM, 0x31, 0x01, "for 3 s" },
	{ WF_FAMILY_UC, UC_SENSE_VCOM, 0x31, 0x11, "for 5 s" },
	{ WF_FAMILY_UC, UC_SENSE_VCOM, 0x31, 0x21, "for 8 s" },
	{ WF_FAMILY_UC, UC_SENSE_VCOM, 0x31, 0x31, "for 10 s" },
	{ WF_FAMILY_UC, UC_CASCADE, 0x02, 0x02, "temperature from 0xE5" },
	{ WF_FAMILY_UC, UC_CASCADE, 0x02, 0x00, "temperature from the sensor" },
};

static void put_phrases(const struct wf_chip *chip, uint8_t opcode, uint8_t byte,
			struct wf_buffer *out)
{
	const char *comma = "";

	for (const struct phrase *phrase = phrases; phrase < phrases + WF_COUNT(phrases);
	     phrase++) {
		if (phrase->family == chip->family && phrase->opcode == opcode &&
		    (byte & phrase->mask) == phrase->value) {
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

	if (evidence == WF_UNKNOWN)
		snprintf(result.text, sizeof(result.text), "0x%02X (unlisted)", code);
	else
		snprintf(result.text, sizeof(result.text), "%.4g V%s", volts,
			 evidence == WF_INFERRED ? " (unlisted)" : "");
	return result;
}

#define VOLTS(supply, code) wf_explain_voltage(chip, WF_SUPPLY_##supply, code).text

static unsigned word(uint8_t high, uint8_t low)
{
	return (high & 1U) << 8 | low;
}

/* `bits` are bytes B to F of the display option. */
static void put_options(uint8_t first, const uint8_t *bits, struct wf_buffer *out)
{
	size_t count = 0;

	wf_buffer_printf(out, "%s VCOM cell, ping-pong %s, mode 2 slots",
			 first & SSD_SPARE_VCOM ? "spare" : "default",
			 bits[4] & SSD_PING_PONG ? "on" : "off");
	for (unsigned slot = 0; slot < 36; slot++) {
		if (bits[slot / 8] >> slot % 8 & 1) {
			wf_buffer_printf(out, " %u", slot);
			count++;
		}
	}
	wf_buffer_puts(out, count ? "" : " none");
}

static void explain_ssd(const struct wf_chip *chip, uint8_t opcode, const uint8_t *d,
			struct wf_buffer *out)
{
	const bool fine = wf_dialect_of(chip) == WF_DIALECT_SSD1680;

	switch (opcode) {
	case SSD_GATES:
		wf_buffer_printf(out, "%u gates%s", word(d[1], d[0]) + 1,
				 d[2] & 1 ? ", scanned in reverse" : "");
		break;
	case SSD_GATE_VOLTAGE:
		wf_buffer_printf(out, "VGH %s", VOLTS(VGH, d[0]));
		break;
	case SSD_SOURCE_VOLTAGES:
		wf_buffer_printf(out, "VSH1 %s, VSH2 %s, VSL %s", VOLTS(VSH1, d[0]),
				 VOLTS(VSH2, d[1]), VOLTS(VSL, d[2]));
		break;
	case SSD_VCOM:
		wf_buffer_puts(out, VOLTS(VCOM, d[0]));
		break;
	case SSD_TEMPERATURE:
	case SSD_READ_TEMPERATURE:
		wf_buffer_printf(out, "%g C", (int8_t)d[0] + (fine ? d[1] >> 4 : 0) / 16.0);
		break;
	case SSD_SENSE_TIME:
		wf_buffer_printf(out, "%d s", (d[0] & 0x0F) + 1);
		break;
	case SSD_READ_OPTIONS:
		wf_buffer_printf(out, "VCOM %s, ", VOLTS(VCOM, d[1]));
		put_options(d[0], d + 2, out);
		break;
	case SSD_OPTIONS:
		put_options(d[0], d + 1, out);
		break;
	case SSD_WINDOW_X:
		wf_buffer_printf(out, "bytes %u to %u", d[0], d[1]);
		break;
	case SSD_WINDOW_Y:
		wf_buffer_printf(out, "rows %u to %u", word(d[1], d[0]), word(d[3], d[2]));
		break;
	case SSD_COUNTER_X:
		wf_buffer_printf(out, "byte %u", d[0]);
		break;
	case SSD_COUNTER_Y:
		wf_buffer_printf(out, "row %u", word(d[1], d[0]));
		break;
	default:
		put_phrases(chip, opcode, d[0], out);
	}
}

static void explain_uc(const struct wf_chip *chip, uint8_t opcode, const uint8_t *d, size_t size,
		       struct wf_buffer *out)
{
	const bool wide = wf_dialect_of(chip) == WF_DIALECT_UC8176;
	const unsigned first = wide ? word(d[0], d[1]) : d[0];
	const uint8_t *rows = d + (wide ? 4 : 2);

	switch (opcode) {
	case UC_POWER:
		wf_buffer_printf(out, "VGH %s, VDH %s, VDL %s", VOLTS(VGH, d[1]), VOLTS(VSH1, d[2]),
				 VOLTS(VSL, d[3]));
		if (size > 4)
			wf_buffer_printf(out, ", VDHR %s", VOLTS(VSH2, d[4]));
		break;
	case UC_PLL:
		if (wf_rate_hz(chip, d[0]) > 0)
			wf_buffer_printf(out, "%.0f Hz", wf_rate_hz(chip, d[0]));
		break;
	case UC_VCOM:
	case UC_READ_VCOM:
		wf_buffer_puts(out, VOLTS(VCOM, d[0]));
		break;
	case UC_TEMPERATURE:
	case UC_READ_TEMPERATURE:
		wf_buffer_printf(out, "%d C", (int8_t)d[0]);
		break;
	case UC_RESOLUTION:
		wf_buffer_printf(out, "%u x %u", first & ~7U, word(d[1 + wide], d[2 + wide]));
		break;
	case UC_WINDOW:
		wf_buffer_printf(out, "x %u to %u, y %u to %u", first & ~7U,
				 (wide ? word(d[2], d[3]) : d[1]) | 7U, word(rows[0], rows[1]),
				 word(rows[2], rows[3]));
		break;
	default:
		put_phrases(chip, opcode, d[0], out);
	}
}

void wf_explain_command(const struct wf_chip *chip, uint8_t opcode, struct wf_bytes data,
			struct wf_buffer *out)
{
	const struct wf_command *command = wf_command_find(chip, opcode);
	uint8_t padded[LONGEST_REPLY] = { 0 };

	if (!command || data.size == 0 || data.size < command->min_size)
		return;
	if (data.size > sizeof(padded) || (command->flags & (WF_COMMAND_IMAGE | WF_COMMAND_LUT))) {
		wf_buffer_printf(out, "%zu byte%s", data.size, data.size == 1 ? "" : "s");
		return;
	}
	memcpy(padded, data.data, data.size);
	if (chip->family == WF_FAMILY_UC)
		explain_uc(chip, opcode, padded, data.size, out);
	else if (opcode != SSD_READ_OPTIONS || data.size == LONGEST_REPLY)
		explain_ssd(chip, opcode, padded, out);
}
