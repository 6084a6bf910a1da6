/* One row per UltraChip controller. docs/chips.md gives the evidence behind the figures. */
#include "libwf/family/uc/uc.h"

/* clang-format off */
static const struct wf_voltage_scale uc8151c_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x00, 0x03, 1, 16000, -1000 } }, 0x00 },
	[WF_SUPPLY_VSH1] = { { { 0x00, 0x2B, 1, 2400, 200 } }, 0x26 },
	[WF_SUPPLY_VSH2] = { { { 0x00, 0x2B, 1, 2400, 200 } }, 0x03 },
	[WF_SUPPLY_VSL]  = { { { 0x00, 0x2B, 1, -2400, -200 } }, 0x26 },
	[WF_SUPPLY_VCOM] = { { { 0x00, 0x3A, 1, -100, -50 } }, 0x00 },
};

/* The same gate and source codes give 4 V more than on the UC8151C. */
static const struct wf_voltage_scale uc8151d_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x00, 0x03, 1, 20000, -1000 } }, 0x00 },
	[WF_SUPPLY_VSH1] = { { { 0x00, 0x2B, 1, 6400, 200 } }, 0x26 },
	[WF_SUPPLY_VSH2] = { { { 0x00, 0x2B, 1, 2400, 200 } }, 0x03 },
	[WF_SUPPLY_VSL]  = { { { 0x00, 0x2B, 1, -6400, -200 } }, 0x26 },
	[WF_SUPPLY_VCOM] = { { { 0x00, 0x3B, 1, -100, -50 } }, 0x00 },
};

/* 1.625 MHz over 180 clocks and 316 lines, times M / N. Only 0x29 is printed otherwise. */
static double uc_rate_hz(uint16_t code, uint16_t gates)
{
	const int m = code >> 3;
	const int n = code & 7;

	(void)gates;
	if (m == 0 || m > 7 || n == 0)
		return 0;
	return code == 0x29 ? 150.0 : 200.0 * m / (7.0 * n);
}

#define COMMON .family = &wf_uc_family, .display_modes = 1, .vcom_floats = true, \
	.rates = { .hz = uc_rate_hz, .last_code = 0x3F, .printed_whole = true }
#define ADDRESSING(size, bits) { .x_size = (size), .x_bits = (bits), .y_bits = 9, .pixels_per_x = 1 }
#define OVERHEADS(on_ms) { .clock = 1, .power_on_ms = (on_ms), .end_frames = 2, .power_off_frames = 2 }
#define OTP_4K .size = 4096, .blank = 0xFF, .steps_per_degree = 1, .reserved = { 0xFF0, 16 }, \
	.upper_limits_only = true
/* The UC8176's datasheet gives the header, and only dumps give the layout of a range. */
#define OTP_8176 { OTP_4K, .slots = 15, .first_slot = 0x100, .slot_size = 0x100, .ranges = 0x002, \
	.evidence = WF_INFERRED }

static const struct wf_chip chips[] = {
	{
		.name = "uc8151c", .aliases = { "uc8151", "il0373" }, .sources = 160, .gates = 296, COMMON,
		.command_set = UC_SET_8151C, .settings = wf_uc_settings, .addressing = ADDRESSING(1, 8),
		.signature = { .status = 0x02, .revision = WF_UNSET },
		.layouts = { &wf_layout_uc_bw, &wf_layout_uc_colour },
		.voltages = uc8151c_voltages,
		.overheads = OVERHEADS(52), /* the middle of 37 to 68 ms measured */
		.otp = OTP_8176, .vpp_mv = 7750,
		.evidence = { WF_DATASHEET, WF_DATASHEET, WF_DATASHEET, WF_INFERRED, WF_INFERRED },
	},
	{
		.name = "uc8151d", .sources = 160, .gates = 296, COMMON,
		.command_set = UC_SET_8151D, .settings = wf_uc8151d_settings, .addressing = ADDRESSING(1, 8),
		.signature = { .status = 0x13, .revision = 0x0D },
		.layouts = { &wf_layout_uc_bw, &wf_layout_uc_colour60 }, .sure_groups = 6,
		.voltages = uc8151d_voltages,
		.overheads = OVERHEADS(80),
		/* Its datasheet leaves out the LUT registers and the layout of a temperature range. */
		.otp = { OTP_4K }, .vpp_mv = 7750,
		.evidence = { WF_INFERRED, WF_DATASHEET, WF_DATASHEET, WF_INFERRED, WF_UNKNOWN },
	},
	{
		.name = "uc8176", .sources = 400, .gates = 300, COMMON,
		.command_set = UC_SET_8176, .settings = wf_uc_settings, .addressing = ADDRESSING(2, 9),
		.signature = { .status = 0x02, .revision = WF_UNSET },
		.layouts = { &wf_layout_uc_bw, &wf_layout_uc_colour },
		.voltages = uc8151c_voltages,
		.overheads = OVERHEADS(52),
		.otp = OTP_8176, .vpp_mv = 7500, /* its flow chart's; its pin table says 7.75 V */
		.evidence = { WF_INFERRED, WF_DATASHEET, WF_INFERRED, WF_INFERRED, WF_INFERRED },
	},
};
/* clang-format on */

const struct wf_family wf_uc_family = {
	.id = WF_FAMILY_UC,
	.chips = chips,
	.chip_count = WF_COUNT(chips),
	.commands = wf_uc_commands,
	.otp = &wf_uc_otp,
	.model = &wf_uc_model,
	.select_each_byte = true,
};
