/* What the bytes of SSD commands mean, in the datasheets' terms. */
#include "libwf/controller/explain.h"
#include "libwf/family/ssd/model.h"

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

/* Where the SSD1608 differs: its pages 31 and 32. */
static const struct wf_phrase ssd1608_phrases[] = {
	{ SSD_SLEEP, 0x01, 0x00, "stay awake" },
	{ SSD_SLEEP, 0x01, 0x01, "sleep; the datasheet does not promise RAM" },
	{ SSD_RAM_OPTIONS, 0x80, 0x00, "both planes as written" },
	{ SSD_RAM_OPTIONS, 0x90, 0x80, "old plane taken as 0" },
	{ SSD_RAM_OPTIONS, 0x90, 0x90, "old plane taken as 1" },
	{ SSD_RAM_OPTIONS, 0x03, 0x00, "initial display 0 to 0" },
	{ SSD_RAM_OPTIONS, 0x03, 0x01, "initial display 0 to 1" },
	{ SSD_RAM_OPTIONS, 0x03, 0x02, "initial display 1 to 0" },
	{ SSD_RAM_OPTIONS, 0x03, 0x03, "initial display 1 to 1" },
	{ SSD_SEQUENCE, 0x80, 0x80, "clock on" },
	{ SSD_SEQUENCE, 0x40, 0x40, "analog on" },
	{ SSD_SEQUENCE, 0x20, 0x20, "sense temperature" },
	{ SSD_SEQUENCE, 0x10, 0x10, "load from OTP" },
	{ SSD_SEQUENCE, 0x08, 0x08, "initial display" },
	{ SSD_SEQUENCE, 0x04, 0x04, "display and exchange the planes" },
	{ SSD_SEQUENCE, 0x02, 0x02, "analog off" },
	{ SSD_SEQUENCE, 0x01, 0x01, "clock off" },
	{ 0 },
};

static const struct wf_phrase *phrases_for(const struct wf_chip *chip, uint8_t opcode)
{
	return wf_ssd_writes_one_plane(chip) && opcode != SSD_ENTRY_MODE ? ssd1608_phrases
									 : phrases;
}

/* With no dummy lines, a frame is one line for each gate. */
static void put_line_width(const struct wf_chip *chip, uint8_t code, struct wf_buffer *out)
{
	const double hz = chip->rates.hz(code & 0x0F, chip->gates);

	if (hz > 0)
		wf_buffer_printf(out, "%.0f us a line", 1e6 / (hz * chip->gates));
}

/* `bits` are the display option from its byte B on. */
static void put_options(const struct wf_chip *chip, uint8_t first, const uint8_t *bits,
			struct wf_buffer *out)
{
	size_t count = 0;

	wf_buffer_printf(out, "%s VCOM cell", first & SSD_SPARE_VCOM ? "spare" : "default");
	if (chip->display_modes == 1)
		return;
	wf_buffer_printf(out, ", ping-pong %s",
			 bits[wf_ssd_ping_pong_at(chip) - 1] & SSD_PING_PONG ? "on" : "off");
	if (!chip->otp.mode_bits)
		return;
	wf_buffer_puts(out, ", mode 2 slots");
	for (unsigned slot = 0; slot < chip->otp.slots; slot++) {
		if (bits[slot / 8] >> slot % 8 & 1) {
			wf_buffer_printf(out, " %u", slot);
			count++;
		}
	}
	wf_buffer_puts(out, count ? "" : " none");
}

/* In the command's own unit. Only the SSD1677 counts pixels, and in the form of a row. */
static unsigned x_of(const struct wf_chip *chip, const uint8_t *bytes)
{
	return chip->addressing.pixels_per_x == 1 ? wf_ssd_row(chip, bytes)
						  : wf_ssd_column(chip, bytes);
}

void wf_ssd_explain(const struct wf_chip *chip, uint8_t opcode, const uint8_t *d, size_t size,
		    struct wf_buffer *out)
{
	const bool fine = chip->otp.steps_per_degree > 1;
	const char *x_unit = chip->addressing.pixels_per_x == 1 ? "pixel" : "byte";

	switch (opcode) {
	case SSD_GATES:
		wf_buffer_printf(out, "%u gates%s", wf_ssd_row(chip, d) + 1,
				 d[2] & 1 ? ", scanned in reverse" : "");
		break;
	case SSD_GATE_VOLTAGE:
		wf_buffer_printf(out, "VGH %s", WF_VOLTS(chip, VGH, d[0]));
		break;
	case SSD_DUMMY_LINES:
		wf_buffer_printf(out, "%d dummy lines a frame", d[0] & 0x7F);
		break;
	case SSD_LINE_WIDTH:
		put_line_width(chip, d[0], out);
		break;
	case SSD_SOURCE_VOLTAGES:
		if (chip->vsl_mirrors_vsh1)
			wf_buffer_printf(out, "VSH %s, VSL %s", WF_VOLTS(chip, VSH1, d[0]),
					 WF_VOLTS(chip, VSL, d[0]));
		else
			wf_buffer_printf(out, "VSH1 %s, VSH2 %s, VSL %s",
					 WF_VOLTS(chip, VSH1, d[0]), WF_VOLTS(chip, VSH2, d[1]),
					 WF_VOLTS(chip, VSL, d[2]));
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
		put_options(chip, d[0], d + 2, out);
		break;
	case SSD_OPTIONS:
		put_options(chip, d[0], d + 1, out);
		break;
	case SSD_WINDOW_X:
		wf_buffer_printf(out, "%ss %u to %u", x_unit, x_of(chip, d),
				 x_of(chip, d + chip->addressing.x_size));
		break;
	case SSD_WINDOW_Y:
		wf_buffer_printf(out, "rows %u to %u", wf_ssd_row(chip, d),
				 wf_ssd_row(chip, d + 2));
		break;
	case SSD_COUNTER_X:
		wf_buffer_printf(out, "%s %u", x_unit, x_of(chip, d));
		break;
	case SSD_COUNTER_Y:
		wf_buffer_printf(out, "row %u", wf_ssd_row(chip, d));
		break;
	default:
		wf_put_phrases(phrases_for(chip, opcode), opcode, d[0], out);
	}
}
