/*
 * One row per Solomon Systech controller. docs/reference/chips.md gives the evidence behind the
 * figures.
 */
#include "libwf/family/ssd/ssd.h"

/* clang-format off */
/*
 * VSL 0x32 is -15 V in every chip datasheet. The table in the Waveshare 2.9 B V4 panel datasheet
 * is one step off from -14.5 V on.
 */
static const struct wf_voltage_scale ssd1680_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x03, 0x17, 1, 10000, 500 }, { 0x00, 0x00, 1, 20000, 0 } }, 0x00, 0 },
	[WF_SUPPLY_VSH1] = { { { 0x23, 0x4B, 1, 9000, 200 }, { 0x8E, 0xCE, 1, 2400, 100 } }, 0x41, 0 },
	[WF_SUPPLY_VSH2] = { { { 0x23, 0x4B, 1, 9000, 200 }, { 0x8E, 0xCE, 1, 2400, 100 } }, 0xA8, 0 },
	[WF_SUPPLY_VSL]  = { { { 0x0A, 0x3A, 2, -5000, -250 } }, 0x32, 0 },
	[WF_SUPPLY_VCOM] = { { { 0x08, 0x78, 4, -200, -25 } }, 0x00, 0 },
};

static const struct wf_voltage_scale ssd1683_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x03, 0x17, 1, 10000, 500 }, { 0x00, 0x00, 1, 20000, 0 } }, 0x00, 0 },
	[WF_SUPPLY_VSH1] = { { { 0x21, 0x4B, 1, 8600, 200 } }, 0x41, 0 },
	[WF_SUPPLY_VSH2] = { { { 0x21, 0x4B, 1, 8600, 200 }, { 0x8E, 0xCC, 1, 2400, 100 } }, 0xA8, 0 },
	[WF_SUPPLY_VSL]  = { { { 0x0A, 0x3A, 2, -5000, -250 } }, 0x32, 0 },
	[WF_SUPPLY_VCOM] = { { { 0x08, 0x78, 4, -200, -25 } }, 0x00, 0 },
};

/* The older chips have no VSL weaker than -9 V. These take the last code of each rail. */
#define VSH_TO(last, reset) { { { 0x23, last, 1, 9000, 200 }, { 0x8E, 0xCE, 1, 2400, 100 } }, reset, 0 }
#define VSL_TO(last)        { { { 0x1A, last, 2, -9000, -250 } }, 0x32, 0 }
#define VCOM_TO(last)       { { { 0x08, last, 4, -200, -25 } }, 0x00, 0 }

static const struct wf_voltage_scale ssd1675a_voltages[WF_SUPPLY_COUNT] = {
	{ { { 0x03, 0x19, 1, 10000, 500 } }, 0x19, 0 },
	VSH_TO(0x50, 0x41), VSH_TO(0x50, 0xA8), VSL_TO(0x3E), VCOM_TO(0x78),
};

static const struct wf_voltage_scale ssd1619a_voltages[WF_SUPPLY_COUNT] = {
	{ { { 0x03, 0x17, 1, 10000, 500 } }, 0x19, 0 },
	VSH_TO(0x4B, 0x41), VSH_TO(0x4B, 0xA8), VSL_TO(0x3A), VCOM_TO(0x78),
};

static const struct wf_voltage_scale ssd1675b_voltages[WF_SUPPLY_COUNT] = {
	{ { { 0x07, 0x17, 1, 12000, 500 } }, 0x00, 0 },
	VSH_TO(0x4B, 0x41), VSH_TO(0x4B, 0xA8), VSL_TO(0x3A), VCOM_TO(0x78),
};

static const struct wf_voltage_scale ssd1677_voltages[WF_SUPPLY_COUNT] = {
	{ { { 0x07, 0x17, 1, 12000, 500 }, { 0x00, 0x00, 1, 20000, 0 } }, 0x00, 0 },
	{ { { 0x23, 0x4B, 1, 9000, 200 } }, 0x41, 0 }, VSH_TO(0x4B, 0xA8), VSL_TO(0x3A), VCOM_TO(0xA0),
};

/* The gate byte's low nibble is VGL. There is no VSH2, and no table of VCOM codes is printed. */
static const struct wf_voltage_scale ssd1608_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x0A, 0xEA, 16, 15000, 500.0 / 16 } }, 0xEA, .other_bits = 0x0F },
	[WF_SUPPLY_VSH1] = { { { 0x00, 0x0E, 1, 10000, 500 } }, 0x0A, 0 },
	[WF_SUPPLY_VSL]  = { { { 0x00, 0x0E, 1, -10000, -500 } }, 0x0A, 0 },
};

/* A frame is a line for each gate, and the dummy lines in the code's high byte. */
static double scan_hz(const uint8_t line_us[16], uint16_t code, uint16_t gates)
{
	const unsigned width = code & 0xFF, dummy_lines = code >> 8;

	return width < 16 && line_us[width] ? 1e6 / (line_us[width] * (gates + dummy_lines)) : 0;
}

/* No datasheet prints these widths. They are solved from the tables of rates. */
static double ssd1675_hz(uint16_t code, uint16_t gates)
{
	static const uint8_t line_us[16] = { 0, 0, 16, 19, 22, 26, 30, 36, 42, 50, 58, 68, 88, 118, 158 };

	return scan_hz(line_us, code, gates);
}

static double ssd1608_hz(uint16_t code, uint16_t gates)
{
	static const uint8_t line_us[16] = { 30, 34, 38, 40, 44, 46, 52, 56,
					     62, 68, 78, 88, 104, 125, 156, 208 };

	return scan_hz(line_us, code, gates);
}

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

#define RATES_BY_GATES(function) { .hz = (function), .last_code = 0x7F0F, .by_gates = true, \
	.printed_whole = true }

#define OPTIONS_10 .option_cells = true, .version_size = 4, .mode_bits = true, .ping_pong = true, \
	.user_id = true
#define OTP_OF(count, bytes) .size = (count) * ((bytes) + 3), .slots = (count), .slot_size = (bytes), \
	.ranges = (count) * (bytes), .steps_per_degree = 16, .evidence = WF_DATASHEET

#define BYTE_COLUMNS(bits) { .x_size = 1, .x_bits = (bits), .y_bits = 9, .pixels_per_x = 8 }

#define SSD1675 .family = &wf_ssd_family, .settings = wf_ssd1675_settings, .display_modes = 2, \
	.addressing = BYTE_COLUMNS(6), .rates = RATES_BY_GATES(ssd1675_hz), .vpp_mv = 7500

/* The overheads were measured on an SSD1675A. The SSD1619A borrows them. */
#define LUT_70 .layouts = { &wf_layout_ssd70, &wf_layout_ssd70 }, \
	.signature = { .status = 0x21, .revision = WF_UNSET }, \
	.overheads = { .clock = 1, .power_on_ms = 91.3, .end_frames = 1, .power_off_ms = 81 }, \
	.evidence = { WF_DATASHEET, WF_INFERRED, WF_DATASHEET, WF_DATASHEET, WF_DATASHEET }

#define COMMON .family = &wf_ssd_family, .settings = wf_ssd_settings, .display_modes = 2, \
	.addressing = BYTE_COLUMNS(6), .vpp_mv = 7500
#define LUT_153 .layouts = { &wf_layout_ssd153, &wf_layout_ssd153 }, .weakest_vsl_mv = -9000, \
	.otp = { .size = 5832, .slots = 36, .slot_size = 159, .ranges = 5724, \
		 .steps_per_degree = 16, OPTIONS_10, .evidence = WF_DATASHEET }
/* The overheads were measured on an SSD1683. The SSD1680A, which nobody has timed, borrows them. */
#define LUT_227 .layouts = { &wf_layout_ssd227_mode1, &wf_layout_ssd227_mode2 }, \
	.vcom_floats = true, .lut_read_has_tail = true, \
	.overheads = { .clock = 1.0153, .power_on_ms = 92, .end_frames = 2, .power_off_ms = 32 }, \
	.otp = { .size = 5640, .slots = 24, .slot_size = 233, .ranges = 5592, \
		 .steps_per_degree = 1, OPTIONS_10, .evidence = WF_DATASHEET }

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
	{
		.name = "ssd1677", .sources = 960, .gates = 680, .family = &wf_ssd_family,
		.command_set = SSD_SET_1677, .settings = wf_ssd1677_settings, .display_modes = 2,
		.addressing = { .x_size = 2, .x_bits = 10, .y_bits = 10, .pixels_per_x = 1 },
		.signature = { .status = 0x01, .revision = WF_UNSET },
		.layouts = { &wf_layout_ssd105, &wf_layout_ssd105 },
		.voltages = ssd1677_voltages,
		.rates = RATES_IN_LUT(0), /* its datasheet has none; code 2 is measured */
		.overheads = { .clock = 1, .power_on_ms = 82, .power_off_ms = 139 },
		.otp = { OTP_OF(34, 112), OPTIONS_10 }, .vpp_mv = 7500,
		.evidence = { WF_DATASHEET, WF_INFERRED, WF_INFERRED, WF_INFERRED, WF_INFERRED },
	},
	{
		.name = "ssd1675a", .aliases = { "ssd1675", "il3897" }, .sources = 160, .gates = 296,
		SSD1675, LUT_70, .command_set = SSD_SET_1675A,
		.voltages = ssd1675a_voltages,
		/* Drivers use display mode 2, but the datasheet gives it no bits in the OTP. */
		.otp = { OTP_OF(25, 76), .option_cells = true, .version_size = 2 },
	},
	{
		.name = "ssd1619a", .sources = 400, .gates = 300,
		SSD1675, LUT_70, .command_set = SSD_SET_1619A,
		.voltages = ssd1619a_voltages,
		.otp = { OTP_OF(25, 76), .option_cells = true, .version_size = 2, .mode_bits = true,
			 .user_id = true },
	},
	{
		.name = "ssd1675b", .sources = 160, .gates = 296,
		SSD1675, .command_set = SSD_SET_1675B,
		.signature = { .status = 0x01, .revision = WF_UNSET },
		.layouts = { &wf_layout_ssd100, &wf_layout_ssd100 },
		.voltages = ssd1675b_voltages,
		.overheads = { .clock = 1, .power_on_ms = 90, .power_off_ms = 140 },
		.otp = { OTP_OF(36, 107), OPTIONS_10 },
		.evidence = { WF_DATASHEET, WF_INFERRED, WF_INFERRED, WF_INFERRED, WF_INFERRED },
	},
	{
		.name = "ssd1608", .aliases = { "il3820", "il3829" }, .sources = 240, .gates = 320,
		.family = &wf_ssd_family, .write_only = true, .vsl_mirrors_vsh1 = true,
		.command_set = SSD_SET_1608, .settings = wf_ssd1608_settings, .display_modes = 1,
		.addressing = BYTE_COLUMNS(5),
		.signature = { .revision = WF_UNSET },
		.layouts = { &wf_layout_ssd30, &wf_layout_ssd30 },
		.voltages = ssd1608_voltages,
		.rates = RATES_BY_GATES(ssd1608_hz),
		.overheads = { .clock = 1.04, .power_on_ms = 73.5, .power_off_ms = 69 },
		/* Its map does not say how the two limits of a range share their middle byte. */
		.otp = { .size = 242, .steps_per_degree = 16 }, .vpp_mv = 7500,
		.evidence = { WF_DATASHEET, WF_UNKNOWN, WF_UNKNOWN, WF_UNKNOWN, WF_UNKNOWN },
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
	.playing = &wf_ssd_playing,
	.busy_high = true,
	.searches_unmeasured = true,
};
