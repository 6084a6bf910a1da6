/* What the bytes of SSD commands mean, in the datasheets' terms. */
#include "libwf/controller/explain.h"
#include "libwf/family/ssd/ssd.h"

static const struct wf_phrase phrases[] = {
	{ SSD_SLEEP, 0x03, 0x00, "stay awake" },
	{ SSD_SLEEP, 0x03, 0x01, "mode 1, RAM kept" },
	{ SSD_SLEEP, 0x03, 0x03, "mode 2, RAM lost" },
	{ SSD_ENTRY_MODE, 0x01, 0x01, "X rises" },
	{ SSD_ENTRY_MODE, 0x01, 0x00, "X falls" },
	{ SSD_ENTRY_MODE, 0x02, 0x02, "Y rises" },
	{ SSD_ENTRY_MODE, 0x02, 0x00, "Y falls" },
	{ SSD_ENTRY_MODE, 0x04, 0x00, "row by row" },
	{ SSD_ENTRY_MODE, 0x04, 0x04, "column by column" },
	{ SSD_SENSOR, 0xFF, 0x80, "internal" },
	{ SSD_SENSOR, 0xFF, 0x48, "external" },
	{ SSD_RAM_OPTIONS, 0xCC, 0x00, "both planes as written" },
	{ SSD_RAM_OPTIONS, 0x40, 0x40, "0x26 taken as 0" },
	{ SSD_RAM_OPTIONS, 0xC0, 0x80, "0x26 inverted" },
	{ SSD_RAM_OPTIONS, 0x04, 0x04, "0x24 taken as 0" },
	{ SSD_RAM_OPTIONS, 0x0C, 0x08, "0x24 inverted" },
	{ SSD_SEQUENCE, 0x80, 0x80, "clock on" },
	{ SSD_SEQUENCE, 0x40, 0x40, "analog on" },
	{ SSD_SEQUENCE, 0x20, 0x20, "sense temperature" },
	{ SSD_SEQUENCE, 0x18, 0x10, "load mode 1 from OTP" },
	{ SSD_SEQUENCE, 0x18, 0x18, "load mode 2 from OTP" },
	{ SSD_SEQUENCE, 0x0C, 0x04, "display in mode 1" },
	{ SSD_SEQUENCE, 0x0C, 0x0C, "display in mode 2" },
	{ SSD_SEQUENCE, 0x02, 0x02, "analog off" },
	{ SSD_SEQUENCE, 0x01, 0x01, "clock off" },
	{ SSD_PROGRAM_MODE, 0x03, 0x00, "external VPP" },
	{ SSD_PROGRAM_MODE, 0x03, 0x03, "internal programming voltage" },
	{ SSD_BORDER, 0xC3, 0x00, "follows LUT0" },
	{ SSD_BORDER, 0xC3, 0x01, "follows LUT1" },
	{ SSD_BORDER, 0xC3, 0x02, "follows LUT2" },
	{ SSD_BORDER, 0xC3, 0x03, "follows LUT3" },
	{ SSD_BORDER, 0xC0, 0x40, "a fixed level" },
	{ SSD_BORDER, 0xC0, 0x80, "at VCOM" },
	{ SSD_BORDER, 0xC0, 0xC0, "floats" },
	{ SSD_END_OPTION, 0xFF, 0x22, "normal, discharge the pixels" },
	{ SSD_END_OPTION, 0xFF, 0x07, "keep the last level" },
	{ SSD_READ_PLANE, 0x01, 0x00, "plane 0x24" },
	{ SSD_READ_PLANE, 0x01, 0x01, "plane 0x26" },
	{ SSD_READ_STATUS, 0x34, 0x00, "ready" },
	{ SSD_READ_STATUS, 0x20, 0x20, "HV not ready" },
	{ SSD_READ_STATUS, 0x10, 0x10, "VCI low" },
	{ SSD_READ_STATUS, 0x04, 0x04, "busy" },
	{ 0 },
};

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

void wf_ssd_explain(const struct wf_chip *chip, uint8_t opcode, const uint8_t *d, size_t size,
		    struct wf_buffer *out)
{
	const bool fine = chip->otp.steps_per_degree > 1;

	switch (opcode) {
	case SSD_GATES:
		wf_buffer_printf(out, "%u gates%s", wf_ssd_row(chip, d) + 1,
				 d[2] & 1 ? ", scanned in reverse" : "");
		break;
	case SSD_GATE_VOLTAGE:
		wf_buffer_printf(out, "VGH %s", WF_VOLTS(chip, VGH, d[0]));
		break;
	case SSD_SOURCE_VOLTAGES:
		wf_buffer_printf(out, "VSH1 %s, VSH2 %s, VSL %s", WF_VOLTS(chip, VSH1, d[0]),
				 WF_VOLTS(chip, VSH2, d[1]), WF_VOLTS(chip, VSL, d[2]));
		break;
	case SSD_VCOM:
		wf_buffer_puts(out, WF_VOLTS(chip, VCOM, d[0]));
		break;
	case SSD_TEMPERATURE:
	case SSD_READ_TEMPERATURE:
		wf_buffer_printf(out, "%g C", (int8_t)d[0] + (fine ? d[1] >> 4 : 0) / 16.0);
		break;
	case SSD_SENSE_TIME:
		wf_buffer_printf(out, "%d s", (d[0] & 0x0F) + 1);
		break;
	case SSD_READ_OPTIONS:
		if (size <= wf_command_find(chip, SSD_OPTIONS)->size)
			break;
		wf_buffer_printf(out, "VCOM %s, ", WF_VOLTS(chip, VCOM, d[1]));
		put_options(d[0], d + 2, out);
		break;
	case SSD_OPTIONS:
		put_options(d[0], d + 1, out);
		break;
	case SSD_WINDOW_X:
		wf_buffer_printf(out, "bytes %u to %u", wf_ssd_column(chip, d),
				 wf_ssd_column(chip, d + chip->addressing.x_size));
		break;
	case SSD_WINDOW_Y:
		wf_buffer_printf(out, "rows %u to %u", wf_ssd_row(chip, d),
				 wf_ssd_row(chip, d + 2));
		break;
	case SSD_COUNTER_X:
		wf_buffer_printf(out, "byte %u", wf_ssd_column(chip, d));
		break;
	case SSD_COUNTER_Y:
		wf_buffer_printf(out, "row %u", wf_ssd_row(chip, d));
		break;
	default:
		wf_put_phrases(phrases, opcode, d[0], out);
	}
}
