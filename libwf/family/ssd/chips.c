/* One row per Solomon Systech controller. docs/chips.md gives the evidence behind the figures. */
#include "libwf/family/ssd/ssd.h"

/* clang-format off */
/*
 * VSL 0x32 is -15 V in every chip datasheet. The table in the Waveshare 2.9 B V4 panel datasheet
 * is one step off from -14.5 V on.
 */
static const struct wf_voltage_scale ssd1680_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x03, 0x17, 1, 10000, 500 }, { 0x00, 0x00, 1, 20000, 0 } }, 0x00 },
	[WF_SUPPLY_VSH1] = { { { 0x23, 0x4B, 1, 9000, 200 }, { 0x8E, 0xCE, 1, 2400, 100 } }, 0x41 },
	[WF_SUPPLY_VSH2] = { { { 0x23, 0x4B, 1, 9000, 200 }, { 0x8E, 0xCE, 1, 2400, 100 } }, 0xA8 },
	[WF_SUPPLY_VSL]  = { { { 0x0A, 0x3A, 2, -5000, -250 } }, 0x32 },
	[WF_SUPPLY_VCOM] = { { { 0x08, 0x78, 4, -200, -25 } }, 0x00 },
};

static const struct wf_voltage_scale ssd1683_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x03, 0x17, 1, 10000, 500 }, { 0x00, 0x00, 1, 20000, 0 } }, 0x00 },
	[WF_SUPPLY_VSH1] = { { { 0x21, 0x4B, 1, 8600, 200 } }, 0x41 },
	[WF_SUPPLY_VSH2] = { { { 0x21, 0x4B, 1, 8600, 200 }, { 0x8E, 0xCC, 1, 2400, 100 } }, 0xA8 },
	[WF_SUPPLY_VSL]  = { { { 0x0A, 0x3A, 2, -5000, -250 } }, 0x32 },
	[WF_SUPPLY_VCOM] = { { { 0x08, 0x78, 4, -200, -25 } }, 0x00 },
};

static double rate_hz(uint16_t code, uint16_t gates)
{
	(void)gates;
	if (code > 15)
		return 0;
	return code <= 8 ? 25.0 * code : 25.0 * (code - 8) + 12.5;
}

/* Codes 1 to 5 and 9 to 12: measured on an SSD1681, and all that the SSD1683 lists. */
#define RATES_TO_125_HZ 0x1E3E
#define RATES_IN_LUT(codes) { .hz = rate_hz, .last_code = 15, .listed = (codes), .in_lut = true }

#define COMMON .family = &wf_ssd_family, .settings = wf_ssd_settings, .display_modes = 2, \
	.addressing = { .x_size = 1, .x_bits = 6, .y_bits = 9, .pixels_per_x = 8 }, .vpp_mv = 7500
#define LUT_153 .layouts = { &wf_layout_ssd153, &wf_layout_ssd153 }, .weakest_vsl_mv = -9000, \
	.otp = { .size = 5832, .slots = 36, .slot_size = 159, .ranges = 5724, \
		 .steps_per_degree = 16, .option_cells = true, .evidence = WF_DATASHEET }
/* The overheads were measured on an SSD1683. The SSD1680A, which nobody has timed, borrows them. */
#define LUT_227 .layouts = { &wf_layout_ssd227_mode1, &wf_layout_ssd227_mode2 }, \
	.vcom_floats = true, .lut_read_has_tail = true, \
	.overheads = { .clock = 1.0153, .power_on_ms = 92, .end_frames = 2, .power_off_ms = 32 }, \
	.otp = { .size = 5640, .slots = 24, .slot_size = 233, .ranges = 5592, \
		 .steps_per_degree = 1, .option_cells = true, .evidence = WF_DATASHEET }

static const struct wf_chip chips[] = {
	{
		.name = "ssd1680", .sources = 176, .gates = 296, COMMON, LUT_153,
		.command_set = SSD_SET_1680,
		.signature = { .status = 0x01, .revision = WF_UNSET },
		.voltages = ssd1680_voltages,
		.rates = RATES_IN_LUT(RATES_TO_125_HZ),
		.overheads = { .clock = 1, .power_on_ms = 95, .end_ms = 40, .power_off_ms = 141 },
		.evidence = { WF_DATASHEET, WF_INFERRED, WF_INFERRED, WF_INFERRED, WF_INFERRED },
	},
	{
		.name = "ssd1681", .sources = 200, .gates = 200, COMMON, LUT_153,
		.command_set = SSD_SET_1680,
		.signature = { .status = 0x01, .revision = WF_UNSET },
		.voltages = ssd1680_voltages,
		.rates = RATES_IN_LUT(RATES_TO_125_HZ),
		.overheads = { .clock = 1.008, .power_on_ms = 91.2, .end_ms = 40.25, .power_off_ms = 141 },
		/* The OTP image is larger than a RAM plane, and how it is staged is not known. */
		.evidence = { WF_DATASHEET, WF_UNKNOWN, WF_UNKNOWN, WF_INFERRED, WF_INFERRED },
	},
	{
		.name = "ssd1680a", .sources = 176, .gates = 296, COMMON, LUT_227,
		.command_set = SSD_SET_1680A,
		.signature = { .status = 0x01, .revision = 0x0D },
		.voltages = ssd1680_voltages,
		.rates = RATES_IN_LUT(0),
		.evidence = { WF_DATASHEET, WF_INFERRED, WF_INFERRED, WF_INFERRED, WF_INFERRED },
	},
	{
		.name = "ssd1683", .sources = 400, .gates = 300, COMMON, LUT_227,
		.command_set = SSD_SET_1683,
		.signature = { .status = 0x01, .revision = WF_UNSET },
		.voltages = ssd1683_voltages,
		.rates = RATES_IN_LUT(RATES_TO_125_HZ),
		.evidence = { WF_DATASHEET, WF_INFERRED, WF_INFERRED, WF_INFERRED, WF_INFERRED },
	},
};
/* clang-format on */

const struct wf_family wf_ssd_family = {
	.id = WF_FAMILY_SSD,
	.chips = chips,
	.chip_count = WF_COUNT(chips),
	.commands = wf_ssd_commands,
	.otp = &wf_ssd_otp,
	.model = &wf_ssd_model,
	.busy_high = true,
	.searches_unmeasured = true,
};
