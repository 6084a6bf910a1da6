/* What the bytes of UC commands mean, in the datasheets' terms. */
#include "libwf/controller/explain.h"
#include "libwf/family/uc/model.h"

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

/* UC8179 p18 and p27. */
static const struct wf_phrase uc8179_phrases[] = {
	{ UC_DATA_INTERVAL, 0x01, 0x01, "1 is white" },
	{ UC_DATA_INTERVAL, 0x01, 0x00, "0 is white" },
	{ UC_DATA_INTERVAL, 0x02, 0x02, "in colour mode 0 is red, else the old image is unused" },
	{ UC_DATA_INTERVAL, UC_COPY_NEW_TO_OLD, UC_COPY_NEW_TO_OLD, "new is copied to old" },
	{ UC_DATA_INTERVAL, 0x80, 0x80, "border floats" },
	{ UC_WINDOW_NEW, 0x10, 0x00, "one data line" },
	{ UC_WINDOW_NEW, 0x10, 0x10, "two data lines" },
	{ 0 },
};

static void put_area(const struct wf_chip *chip, uint8_t opcode, const uint8_t *d, size_t size,
		     struct wf_buffer *out)
{
	if (size < UC_AREA_SIZE)
		wf_buffer_puts(out, "no window, so nothing refreshes");
	else
		wf_buffer_printf(out, "%u x %u at x %u, y %u%s", wf_uc_x(chip, d + 4) & ~7U,
				 wf_uc_row(chip, d + 6), wf_uc_x(chip, d) & ~7U,
				 wf_uc_row(chip, d + 2),
				 opcode == UC_WINDOW_REFRESH && (d[0] & UC_SPARE_UNCHANGED)
					 ? ", changed pixels only"
					 : "");
}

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
	case UC_WINDOW_OLD:
	case UC_WINDOW_NEW:
	case UC_WINDOW_REFRESH:
		if (wf_uc_has_areas(chip))
			put_area(chip, opcode, d, size, out);
		else
			wf_put_phrases(uc8179_phrases, opcode, d[0], out);
		break;
	case UC_DATA_INTERVAL:
		wf_put_phrases(wf_uc_has_long_interval(chip) ? uc8179_phrases : phrases, opcode,
			       d[0], out);
		break;
	default:
		wf_put_phrases(phrases, opcode, d[0], out);
	}
}
