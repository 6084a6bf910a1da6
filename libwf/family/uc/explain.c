/* What the bytes of UC commands mean, in the datasheets' terms. */
#include "libwf/controller/explain.h"
#include "libwf/family/uc/uc.h"

static const struct wf_phrase phrases[] = {
	{ UC_PANEL, 0x20, 0x20, "LUT from registers" },
	{ UC_PANEL, 0x20, 0x00, "LUT from OTP" },
	{ UC_PANEL, 0x10, 0x10, "black/white" },
	{ UC_PANEL, 0x10, 0x00, "black/white/red" },
	{ UC_PANEL, 0x08, 0x00, "scan down" },
	{ UC_PANEL, 0x04, 0x00, "shift left" },
	{ UC_PANEL, 0x02, 0x00, "booster off" },
	{ UC_PANEL, 0x01, 0x00, "software reset" },
	{ UC_AUTOMATIC, 0xFD, 0xA5, "power on, refresh, power off" },
	{ UC_AUTOMATIC, 0xFF, 0xA7, "deep sleep" },
	{ UC_SENSOR, 0x80, 0x00, "internal" },
	{ UC_SENSOR, 0x80, 0x80, "external" },
	{ UC_DATA_INTERVAL, 0x10, 0x10, "1 is white" },
	{ UC_DATA_INTERVAL, 0x10, 0x00, "0 is white" },
	{ UC_DATA_INTERVAL, 0x20, 0x20, "in colour mode 0 is red" },
	{ UC_READ_LOW_POWER, 0x01, 0x01, "supply good" },
	{ UC_READ_LOW_POWER, 0x01, 0x00, "supply low" },
	{ UC_READ_STATUS, 0x01, 0x01, "idle" },
	{ UC_READ_STATUS, 0x01, 0x00, "busy" },
	{ UC_READ_STATUS, 0x04, 0x04, "powered on" },
	{ UC_READ_STATUS, 0x40, 0x40, "partial mode" },
	{ UC_SENSE_VCOM, 0x31, 0x01, "for 3 s" },
	{ UC_SENSE_VCOM, 0x31, 0x11, "for 5 s" },
	{ UC_SENSE_VCOM, 0x31, 0x21, "for 8 s" },
	{ UC_SENSE_VCOM, 0x31, 0x31, "for 10 s" },
	{ UC_CASCADE, 0x02, 0x02, "temperature from 0xE5" },
	{ UC_CASCADE, 0x02, 0x00, "temperature from the sensor" },
	{ 0 },
};

void wf_uc_explain(const struct wf_chip *chip, uint8_t opcode, const uint8_t *d, size_t size,
		   struct wf_buffer *out)
{
	const size_t x_size = chip->addressing.x_size;
	const uint8_t *rows = d + 2 * x_size;

	switch (opcode) {
	case UC_POWER:
		wf_buffer_printf(out, "VGH %s, VDH %s, VDL %s", WF_VOLTS(chip, VGH, d[1]),
				 WF_VOLTS(chip, VSH1, d[2]), WF_VOLTS(chip, VSL, d[3]));
		if (size > 4)
			wf_buffer_printf(out, ", VDHR %s", WF_VOLTS(chip, VSH2, d[4]));
		break;
	case UC_PLL:
		if (wf_rate_hz(wf_full_scan(chip), d[0]) > 0)
			wf_buffer_printf(out, "%.0f Hz", wf_rate_hz(wf_full_scan(chip), d[0]));
		break;
	case UC_VCOM:
	case UC_READ_VCOM:
		wf_buffer_puts(out, WF_VOLTS(chip, VCOM, d[0]));
		break;
	case UC_TEMPERATURE:
	case UC_READ_TEMPERATURE:
		wf_buffer_printf(out, "%d C", (int8_t)d[0]);
		break;
	case UC_RESOLUTION:
		wf_buffer_printf(out, "%u x %u", wf_uc_x(chip, d) & ~7U,
				 wf_uc_row(chip, d + x_size));
		break;
	case UC_WINDOW:
		wf_buffer_printf(out, "x %u to %u, y %u to %u", wf_uc_x(chip, d) & ~7U,
				 wf_uc_x(chip, d + x_size) | 7U, wf_uc_row(chip, rows),
				 wf_uc_row(chip, rows + 2));
		break;
	default:
		wf_put_phrases(phrases, opcode, d[0], out);
	}
}
