/* One row per controller. docs/chips.md gives the evidence behind the figures. */
#include "libwf/base/words.h"
#include "libwf/chip/chip.h"
#include "libwf/codec/lut.h"

const char *const wf_evidence_names[WF_EVIDENCE_COUNT] = { "unknown", "inferred", "datasheet" };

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
/* clang-format on */

static double ssd_rate_hz(uint8_t code)
{
	if (code > 15)
		return 0;
	return code <= 8 ? 25.0 * code : 25.0 * (code - 8) + 12.5;
}

/* 1.625 MHz over 180 clocks and 316 lines, times M / N. Only 0x29 is printed otherwise. */
static double uc_rate_hz(uint8_t code)
{
	const int m = code >> 3;
	const int n = code & 7;

	if (m == 0 || m > 7 || n == 0)
		return 0;
	return code == 0x29 ? 150.0 : 200.0 * m / (7.0 * n);
}

/* Codes 1 to 5 and 9 to 12: measured on an SSD1681, and all that the SSD1683 lists. */
#define SSD_RATES_TO_125_HZ 0x1E3E

/* clang-format off */
#define SSD_RATES(codes) { .hz = ssd_rate_hz, .last_code = 15, .listed = (codes), \
			   .reset_code = WF_UNSAID }
#define UC_RATES { .hz = uc_rate_hz, .last_code = 0x3F, .reset_code = 0x3C, .printed_whole = true }

#define SSD153_OTP { .size = 5832, .slots = 36, .slot_size = 159, .ranges = 5724, \
		     .steps_per_degree = 16, .evidence = WF_DATASHEET }
#define SSD227_OTP { .size = 5640, .slots = 24, .slot_size = 233, .ranges = 5592, \
		     .steps_per_degree = 1, .evidence = WF_DATASHEET }
/* The UC8176's. Its datasheet gives the header, and only dumps give the layout of a range. */
#define UC_OTP { .size = 4096, .slots = 15, .blank = 0xFF, .first_slot = 0x100, .slot_size = 0x100, \
		 .ranges = 0x002, .steps_per_degree = 1, .reserved = { 0xFF0, 16 }, .evidence = WF_INFERRED }

/* Measured on an SSD1683. The SSD1680A, which nobody has timed, borrows them. */
#define SSD227_OVERHEADS { .clock = 1.0153, .power_on_ms = 92, .end_frames = 2, .power_off_ms = 32 }
#define UC_OVERHEADS(on_ms) { .clock = 1, .power_on_ms = (on_ms), .end_frames = 2, \
			      .power_off_frames = 2 }

#define EVIDENCE(show, otp_read, otp_program, vcom_sense, vcom_program) \
	{ show, otp_read, otp_program, vcom_sense, vcom_program }
/* clang-format on */

const struct wf_chip wf_chips[] = {
	{
		.name = "ssd1680",
		.family = WF_FAMILY_SSD,
		.layouts = { &wf_layout_ssd153, &wf_layout_ssd153 },
		.voltages = ssd1680_voltages,
		.rates = SSD_RATES(SSD_RATES_TO_125_HZ),
		.overheads = { .clock = 1, .power_on_ms = 95, .end_ms = 40, .power_off_ms = 141 },
		.otp = SSD153_OTP,
		.weakest_vsl_mv = -9000,
		.sources = 176,
		.gates = 296,
		.busy_high = true,
		.searches_unmeasured = true,
		.vpp_mv = 7500,
		.evidence =
			EVIDENCE(WF_DATASHEET, WF_INFERRED, WF_INFERRED, WF_INFERRED, WF_INFERRED),
	},
	{
		.name = "ssd1681",
		.family = WF_FAMILY_SSD,
		.layouts = { &wf_layout_ssd153, &wf_layout_ssd153 },
		.voltages = ssd1680_voltages,
		.rates = SSD_RATES(SSD_RATES_TO_125_HZ),
		.overheads = { .clock = 1.008,
			       .power_on_ms = 91.2,
			       .end_ms = 40.25,
			       .power_off_ms = 141 },
		.otp = SSD153_OTP,
		.weakest_vsl_mv = -9000,
		.sources = 200,
		.gates = 200,
		.busy_high = true,
		.searches_unmeasured = true,
		.vpp_mv = 7500,
		/* The OTP image is larger than a RAM plane, and how it is staged is not known. */
		.evidence =
			EVIDENCE(WF_DATASHEET, WF_UNKNOWN, WF_UNKNOWN, WF_INFERRED, WF_INFERRED),
	},
	{
		.name = "ssd1680a",
		.family = WF_FAMILY_SSD,
		.layouts = { &wf_layout_ssd227_mode1, &wf_layout_ssd227_mode2 },
		.voltages = ssd1680_voltages,
		.rates = SSD_RATES(0),
		.overheads = SSD227_OVERHEADS,
		.otp = SSD227_OTP,
		.vcom_floats = true,
		.sources = 176,
		.gates = 296,
		.busy_high = true,
		.searches_unmeasured = true,
		.vpp_mv = 7500,
		.evidence =
			EVIDENCE(WF_DATASHEET, WF_INFERRED, WF_INFERRED, WF_INFERRED, WF_INFERRED),
	},
	{
		.name = "ssd1683",
		.family = WF_FAMILY_SSD,
		.layouts = { &wf_layout_ssd227_mode1, &wf_layout_ssd227_mode2 },
		.voltages = ssd1683_voltages,
		.rates = SSD_RATES(SSD_RATES_TO_125_HZ),
		.overheads = SSD227_OVERHEADS,
		.otp = SSD227_OTP,
		.vcom_floats = true,
		.sources = 400,
		.gates = 300,
		.busy_high = true,
		.searches_unmeasured = true,
		.vpp_mv = 7500,
		.evidence =
			EVIDENCE(WF_DATASHEET, WF_INFERRED, WF_INFERRED, WF_INFERRED, WF_INFERRED),
	},
	{
		.name = "uc8151c",
		.aliases = { "uc8151", "il0373" },
		.family = WF_FAMILY_UC,
		.layouts = { &wf_layout_uc_bw, &wf_layout_uc_colour },
		.voltages = uc8151c_voltages,
		.rates = UC_RATES,
		.overheads = UC_OVERHEADS(52), /* the middle of 37 to 68 ms measured */
		.otp = UC_OTP,
		.vcom_floats = true,
		.sources = 160,
		.gates = 296,
		.select_each_byte = true,
		.vpp_mv = 7750,
		.evidence = EVIDENCE(WF_DATASHEET, WF_DATASHEET, WF_DATASHEET, WF_INFERRED,
				     WF_INFERRED),
	},
	{
		.name = "uc8151d",
		.family = WF_FAMILY_UC,
		.layouts = { &wf_layout_uc_bw, &wf_layout_uc_colour60 },
		.voltages = uc8151d_voltages,
		.rates = UC_RATES,
		.overheads = UC_OVERHEADS(80),
		/* Its datasheet leaves out the LUT registers and the layout of a temperature range.
		 */
		.otp = { .size = 4096,
			 .blank = 0xFF,
			 .steps_per_degree = 1,
			 .reserved = { 0xFF0, 16 } },
		.gates_on_apart = true,
		.sure_groups = 6,
		.vcom_floats = true,
		.sources = 160,
		.gates = 296,
		.select_each_byte = true,
		.vpp_mv = 7750,
		.evidence =
			EVIDENCE(WF_INFERRED, WF_DATASHEET, WF_DATASHEET, WF_INFERRED, WF_UNKNOWN),
	},
	{
		.name = "uc8176",
		.family = WF_FAMILY_UC,
		.layouts = { &wf_layout_uc_bw, &wf_layout_uc_colour },
		.voltages = uc8151c_voltages,
		.rates = UC_RATES,
		.overheads = UC_OVERHEADS(52),
		.otp = UC_OTP,
		.vcom_floats = true,
		.sources = 400,
		.gates = 300,
		.select_each_byte = true,
		.vpp_mv = 7500, /* its flow chart's; its pin table says 7.75 V */
		.evidence =
			EVIDENCE(WF_INFERRED, WF_DATASHEET, WF_INFERRED, WF_INFERRED, WF_INFERRED),
	},
};

const size_t wf_chip_count = WF_COUNT(wf_chips);

enum wf_status wf_chip_find(const char *name, const struct wf_chip **chip, struct wf_error *err)
{
	struct wf_lookup lookup = { .word = name };

	for (const struct wf_chip *row = wf_chips; row < wf_chips + wf_chip_count; row++) {
		bool found = wf_lookup_offer(&lookup, row->name);

		for (size_t i = 0; i < WF_COUNT(row->aliases) && row->aliases[i]; i++)
			found = found || wf_lookup_offer(&lookup, row->aliases[i]);
		if (found) {
			*chip = row;
			return WF_OK;
		}
	}
	wf_lookup_explain(&lookup, "chip", 0, err);
	return WF_BAD_INPUT;
}
