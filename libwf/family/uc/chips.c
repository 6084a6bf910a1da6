/*
 * One row per UltraChip controller. docs/reference/chips.md gives the evidence behind the figures.
 */
#include "libwf/family/uc/uc.h"

/* clang-format off */
static const struct wf_voltage_scale uc8151c_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x00, 0x03, 1, 16000, -1000 } }, 0x00, 0 },
	[WF_SUPPLY_VSH1] = { { { 0x00, 0x2B, 1, 2400, 200 } }, 0x26, 0 },
	[WF_SUPPLY_VSH2] = { { { 0x00, 0x2B, 1, 2400, 200 } }, 0x03, 0 },
	[WF_SUPPLY_VSL]  = { { { 0x00, 0x2B, 1, -2400, -200 } }, 0x26, 0 },
	[WF_SUPPLY_VCOM] = { { { 0x00, 0x3A, 1, -100, -50 } }, 0x00, 0 },
};

/* The same gate and source codes give 4 V more than on the UC8151C. */
static const struct wf_voltage_scale uc8151d_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x00, 0x03, 1, 20000, -1000 } }, 0x00, 0 },
	[WF_SUPPLY_VSH1] = { { { 0x00, 0x2B, 1, 6400, 200 } }, 0x26, 0 },
	[WF_SUPPLY_VSH2] = { { { 0x00, 0x2B, 1, 2400, 200 } }, 0x03, 0 },
	[WF_SUPPLY_VSL]  = { { { 0x00, 0x2B, 1, -6400, -200 } }, 0x26, 0 },
	[WF_SUPPLY_VCOM] = { { { 0x00, 0x3B, 1, -100, -50 } }, 0x00, 0 },
};

/* Bit 4 of the gate byte is VCOM's slew rate, here and on the UC8253. */
static const struct wf_voltage_scale uc8179_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x10, 0x13, 1, 9000, 1000 }, { 0x14, 0x17, 1, 17000, 1000 } }, 0x17,
			     .other_bits = 0x10 },
	[WF_SUPPLY_VSH1] = { { { 0x00, 0x3F, 1, 2400, 200 } }, 0x3A, 0 },
	[WF_SUPPLY_VSH2] = { { { 0x00, 0x3F, 1, 2400, 200 } }, 0x03, 0 },
	[WF_SUPPLY_VSL]  = { { { 0x00, 0x3F, 1, -2400, -200 } }, 0x3A, 0 },
	[WF_SUPPLY_VCOM] = { { { 0x00, 0x4F, 1, -100, -50 } }, 0x00, 0 },
};

static const struct wf_voltage_scale uc8253_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x10, 0x1A, 1, 20000, -1000 } }, 0x10, .other_bits = 0x10 },
	[WF_SUPPLY_VSH1] = { { { 0x00, 0x3F, 1, 2400, 200 } }, 0x3F, 0 },
	[WF_SUPPLY_VSH2] = { { { 0x00, 0x3F, 1, 2400, 200 }, { 0x80, 0xFE, 1, 2400, 100 } }, 0x0D, 0 },
	[WF_SUPPLY_VSL]  = { { { 0x00, 0x3F, 1, -2400, -200 } }, 0x3F, 0 },
	[WF_SUPPLY_VCOM] = { { { 0x00, 0x7E, 1, -100, -100 } }, 0x00, 0 },
};

/* Bit 6 makes the red rail negative. */
static const struct wf_voltage_scale il91874_voltages[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH]  = { { { 0x00, 0x03, 1, 16000, -1000 } }, 0x00, 0 },
	[WF_SUPPLY_VSH1] = { { { 0x00, 0x2B, 1, 2400, 200 } }, 0x26, 0 },
	[WF_SUPPLY_VSH2] = { { { 0x00, 0x2B, 1, 2400, 200 }, { 0x40, 0x6B, 1, -2400, -200 } }, 0x03, 0 },
	[WF_SUPPLY_VSL]  = { { { 0x00, 0x2B, 1, -2400, -200 } }, 0x26, 0 },
	[WF_SUPPLY_VCOM] = { { { 0x00, 0x4E, 1, -100, -50 } }, 0x00, 0 },
};

static double uc8179_hz(uint16_t code, uint16_t gates)
{
	static const uint8_t hz[] = { 5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 130, 150, 200 };

	(void)gates;
	return code < WF_COUNT(hz) ? hz[code] : 0;
}

static double uc8253_hz(uint16_t code, uint16_t gates)
{
	(void)gates;
	if (code > 31)
		return 0;
	return code < 24 ? 5.0 * (code + 1) : 130 + 10.0 * (code - 24);
}

/* Up to 31 steps above 156.25 Hz or 32 below, halved up to three times. Only 20 to 200 are listed. */
static double il91874_hz(uint16_t code, uint16_t gates)
{
	const int trim = code & 0x3F;
	const double hz = (156.25 + 2.7574 * (trim < 32 ? trim : 31 - trim)) / (1 << (code >> 6 & 3));

	(void)gates;
	return hz >= 20 && hz <= 200 ? hz : 0;
}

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

#define FAMILY .family = &wf_uc_family, .display_modes = 1, .vcom_floats = true
#define COMMON FAMILY, \
	.rates = { .hz = uc_rate_hz, .last_code = 0x3F, .printed_whole = true }
#define ADDRESSING(size, bits) { .x_size = (size), .x_bits = (bits), .y_bits = 9, .pixels_per_x = 1 }
#define OVERHEADS(on_ms) { .clock = 1, .power_on_ms = (on_ms), .end_frames = 2, .power_off_frames = 2 }
#define OTP_OF(bytes) .size = (bytes), .blank = 0xFF, .steps_per_degree = 1, .upper_limits_only = true
#define OTP_4K OTP_OF(4096), .reserved = { 0xFF0, 16 }
#define BLOCKS_OF_256 .slots = 15, .first_slot = 0x100, .slot_size = 0x100, .ranges = 0x002
/* The UC8176's datasheet gives the header, and only dumps give the layout of a range. */
#define OTP_8176 { OTP_4K, BLOCKS_OF_256, .blocks = &wf_uc8176_blocks, .evidence = WF_INFERRED }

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
		.signature = { .status = 0x13, .revision = 0x0D, .revision_at = 1 },
		.layouts = { &wf_layout_uc_bw, &wf_layout_uc_colour60 }, .sure_groups = 6,
		.voltages = uc8151d_voltages,
		.overheads = OVERHEADS(80),
		/* Its datasheet leaves out the LUT registers and the layout of a temperature range. */
		.otp = { OTP_4K, .second_bank = 0x800 }, .vpp_mv = 7750,
		.evidence = { WF_INFERRED, WF_DATASHEET, WF_DATASHEET, WF_INFERRED, WF_UNKNOWN },
	},
	{
		.name = "uc8176", .aliases = { "il0398" }, .sources = 400, .gates = 300, COMMON,
		.command_set = UC_SET_8176, .settings = wf_uc_settings, .addressing = ADDRESSING(2, 9),
		.signature = { .status = 0x02, .revision = WF_UNSET },
		.layouts = { &wf_layout_uc_bw, &wf_layout_uc_colour },
		.voltages = uc8151c_voltages,
		.overheads = OVERHEADS(52),
		.otp = OTP_8176, .vpp_mv = 7500, /* its flow chart's; its pin table says 7.75 V */
		.evidence = { WF_INFERRED, WF_DATASHEET, WF_INFERRED, WF_INFERRED, WF_INFERRED },
	},
	{
		.name = "uc8179", .aliases = { "gd7965", "il0326" }, .sources = 800, .gates = 600, FAMILY,
		.command_set = UC_SET_8179, .settings = wf_uc8179_settings,
		.addressing = { .x_size = 2, .x_bits = 10, .y_bits = 10, .pixels_per_x = 1 },
		.signature = { .status = 0x13, .revision = 0x0C, .revision_at = 6 },
		.layouts = { &wf_layout_uc8179_bw, &wf_layout_uc8179_colour },
		.voltages = uc8179_voltages,
		.rates = { .hz = uc8179_hz, .last_code = 0x0F },
		/* Three published refreshes are 84 to 144 ms longer than their frames, for no known reason. */
		.overheads = { .clock = 1, .power_on_ms = 133, .end_ms = 120, .end_frames = 2,
			       .power_off_ms = 32 },
		.otp = { OTP_OF(6144), .second_bank = 0xC00, .reserved = { 0xBF0, 16 }, .slots = 12,
			 .first_slot = 0x049, .slot_size = 247, .ranges = 0x001,
			 .blocks = &wf_uc8179_blocks, .dummy_unsure = true, .evidence = WF_DATASHEET },
		.vpp_mv = 7750,
		.evidence = { WF_DATASHEET, WF_DATASHEET, WF_DATASHEET, WF_INFERRED, WF_INFERRED },
	},
	{
		.name = "uc8253", .sources = 240, .gates = 480, FAMILY,
		.command_set = UC_SET_8253, .settings = wf_uc8253_settings, .addressing = ADDRESSING(1, 8),
		.signature = { .status = 0x13, .revision = 0x09, .revision_at = 1 },
		.layouts = { &wf_layout_uc8253_bw, &wf_layout_uc8253_colour },
		.voltages = uc8253_voltages,
		.rates = { .hz = uc8253_hz, .last_code = 0x1F },
		.overheads = OVERHEADS(52), /* the UC8151C's: no known table has been timed */
		.otp = { OTP_OF(8192), .second_bank = 0x1000, .reserved = { 0x1FE0, 32 }, .slots = 17,
			 .first_slot = 0x02A, .slot_size = 233, .ranges = 0x01A,
			 .blocks = &wf_uc8253_blocks, .evidence = WF_DATASHEET },
		.vpp_mv = 8250,
		/* One page of its datasheet ends a read at 0xFFF, and a burn relies on reading it all. */
		.evidence = { WF_DATASHEET, WF_INFERRED, WF_DATASHEET, WF_INFERRED, WF_INFERRED },
	},
	{
		.name = "il91874", .aliases = { "ek79652" }, .sources = 320, .gates = 300, FAMILY,
		.command_set = UC_SET_91874, .settings = wf_uc_settings, .addressing = ADDRESSING(2, 9),
		.signature = { .status = 0x02, .revision = WF_UNSET },
		.layouts = { &wf_layout_il91874_bw, &wf_layout_il91874_colour },
		.voltages = il91874_voltages,
		.rates = { .hz = il91874_hz, .last_code = 0xFF },
		/* Two panels run 5 and 10% slow, for no known reason. */
		.overheads = { .clock = 1.07, .power_on_ms = 100, .end_frames = 2, .power_off_ms = 29 },
		/* Its datasheet's decimal addresses in a range are one below the hex ones used here. */
		.otp = { OTP_OF(4096), BLOCKS_OF_256, .blocks = &wf_il91874_blocks, .evidence = WF_INFERRED },
		.vpp_mv = 7750,
		.evidence = { WF_DATASHEET, WF_DATASHEET, WF_DATASHEET, WF_INFERRED, WF_INFERRED },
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
	.playing = &wf_uc_playing,
	.select_each_byte = true,
};
