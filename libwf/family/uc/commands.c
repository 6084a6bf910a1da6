/* The commands of the UC chips, under their datasheets' names. */
#include "libwf/family/uc/uc.h"

/* clang-format off */
enum {
	SINCE_8151D = UC_SET_8151D | UC_SET_8179 | UC_SET_8253,
	NARROW = UC_SET_8151C | UC_SET_8151D | UC_SET_8253, /* one byte addresses the sources */
	NOT_91874 = WF_EVERY_SET & ~UC_SET_91874,
};

/* The first row of an opcode that has the chip's bit counts. */
const struct wf_command wf_uc_commands[] = {
	{ 0x00, UC_SET_8253, 1, 2, 0, "PSR, panel setting", { 0x0F, 0x0D } },
	{ 0x00, UC_SET_91874, 1, 1, 0, "PSR, panel setting", { 0x07 } },
	{ 0x00, WF_EVERY_SET, 1, 1, 0, "PSR, panel setting", { 0x0F } },
	{ 0x01, UC_SET_8179, 4, 5, WF_SETTING, "PWR, power setting", { 0x07, 0x17, 0x3A, 0x3A, 0x03 } },
	{ 0x01, UC_SET_8253, 4, 5, WF_SETTING, "PWR, power setting", { 0x03, 0x10, 0x3F, 0x3F, 0x0D } },
	{ 0x01, WF_EVERY_SET, 4, 5, WF_SETTING, "PWR, power setting", { 0x03, 0x00, 0x26, 0x26, 0x03 } },
	{ 0x02, WF_EVERY_SET, 0, 0, 0, "POF, power off", { 0 } },
	{ 0x03, WF_EVERY_SET, 1, 1, 0, "PFS, power off sequence", { 0 } },
	{ 0x04, WF_EVERY_SET, 0, 0, 0, "PON, power on", { 0 } },
	{ 0x05, WF_EVERY_SET, 0, 0, 0, "PMES, power on measure", { 0 } },
	{ 0x06, UC_SET_8179, 3, 4, 0, "BTST, booster soft start", { 0x17, 0x17, 0x17, 0x17 } },
	{ 0x06, UC_SET_91874, 3, 3, 0, "BTST, booster soft start", { 0x03, 0x00, 0x26 } },
	{ 0x06, WF_EVERY_SET, 3, 3, 0, "BTST, booster soft start", { 0x17, 0x17, 0x17 } },
	{ 0x07, WF_EVERY_SET, 1, 1, 0, "DSLP, deep sleep", { 0 } },
	{ 0x10, WF_EVERY_SET, 1, 0, WF_IMAGE, "DTM1, old or B/W data", { 0 } },
	{ 0x11, WF_EVERY_SET, 0, 0, WF_READS, "DSP, data stop", { 0 } },
	{ 0x12, WF_EVERY_SET, 0, 0, 0, "DRF, display refresh", { 0 } },
	{ 0x13, WF_EVERY_SET, 1, 0, WF_IMAGE, "DTM2, new or red data", { 0 } },
	{ 0x14, UC_SET_91874, 8, 8, WF_IMAGE, "PDTM1, window of old or B/W", { 0 } },
	{ 0x15, UC_SET_91874, 8, 8, WF_IMAGE, "PDTM2, window of new or red", { 0 } },
	{ 0x15, UC_SET_8179, 1, 1, 0, "DUSPI, dual SPI", { 0 } },
	{ 0x16, UC_SET_91874, 1, 8, 0, "PDRF, partial refresh", { 0 } },
	{ 0x17, SINCE_8151D, 1, 1, 0, "AUTO, auto sequence", { 0 } },
	{ 0x20, WF_EVERY_SET, 1, 0, WF_LUT, "LUTC, VCOM LUT", { 0 } },
	{ 0x21, WF_EVERY_SET, 1, 0, WF_LUT, "LUTWW, W2W LUT", { 0 } },
	{ 0x22, WF_EVERY_SET, 1, 0, WF_LUT, "LUTBW or LUTR, B2W LUT", { 0 } },
	{ 0x23, WF_EVERY_SET, 1, 0, WF_LUT, "LUTWB or LUTW, W2B LUT", { 0 } },
	{ 0x24, WF_EVERY_SET, 1, 0, WF_LUT, "LUTBB or LUTB, B2B LUT", { 0 } },
	{ 0x25, UC_SET_8179, 1, 0, WF_LUT, "LUTBD, border LUT", { 0 } },
	{ 0x2A, UC_SET_8253, 1, 5, 0, "LUTOPT, LUT option", { 0x00, 0x00, 0x00, 0xFF, 0x00 } },
	{ 0x2A, SINCE_8151D, 2, 2, 0, "LUTOPT, LUT option", { 0 } },
	{ 0x2B, UC_SET_8179, 3, 3, 0, "KWOPT, KW LUT option", { 0 } },
	{ 0x30, UC_SET_8179, 1, 1, WF_SETTING, "PLL, PLL control", { 0x06 } },
	{ 0x30, UC_SET_8253, 1, 1, WF_SETTING, "PLL, PLL control", { 0x09 } },
	{ 0x30, WF_EVERY_SET, 1, 1, WF_SETTING, "PLL, PLL control", { 0x3C } },
	{ 0x40, WF_EVERY_SET, 0, 0, WF_READS, "TSC, read temperature", { 0 } },
	{ 0x41, WF_EVERY_SET, 1, 1, 0, "TSE, sensor selection", { 0 } },
	{ 0x42, WF_EVERY_SET, 3, 3, 0, "TSW, sensor write", { 0 } },
	{ 0x43, WF_EVERY_SET, 0, 0, WF_READS, "TSR, sensor read", { 0 } },
	{ 0x44, SINCE_8151D, 0, 0, WF_READS, "PBC, panel break check", { 0 } },
	{ 0x50, UC_SET_8179, 1, 2, 0, "CDI, VCOM and data interval", { 0x31, 0x07 } },
	{ 0x50, WF_EVERY_SET, 1, 1, 0, "CDI, VCOM and data interval", { 0xD7 } },
	{ 0x51, WF_EVERY_SET, 0, 0, WF_READS, "LPD, low power detection", { 0 } },
	{ 0x52, UC_SET_8179, 1, 1, 0, "EVS, end voltage", { 0x02 } },
	{ 0x60, WF_EVERY_SET, 1, 1, 0, "TCON, TCON setting", { 0x22 } },
	{ 0x61, NARROW, 3, 3, 0, "TRES, resolution", { 0 } },
	{ 0x61, WF_EVERY_SET, 4, 4, 0, "TRES, resolution", { 0 } },
	{ 0x62, UC_SET_91874, 4, 4, 0, "TSGS, source, gate start", { 0 } },
	{ 0x65, UC_SET_8151D | UC_SET_8253, 3, 3, 0, "GSST, gate, source start", { 0 } },
	{ 0x65, UC_SET_8176 | UC_SET_8179, 4, 4, 0, "GSST, gate, source start", { 0 } },
	{ 0x70, WF_EVERY_SET, 0, 0, WF_READS, "REV, revision", { 0 } },
	{ 0x71, WF_EVERY_SET, 0, 0, WF_READS | WF_WHILE_BUSY, "FLG, get status", { 0 } },
	{ 0x72, UC_SET_8253, 0, 0, WF_READS, "CRC, OTP checksum", { 0 } },
	{ 0x80, WF_EVERY_SET, 1, 1, WF_NEEDS_ANALOG, "AMV, auto measure VCOM", { 0x10 } },
	{ 0x81, WF_EVERY_SET, 0, 0, WF_READS, "VV, VCOM value", { 0 } },
	{ 0x82, WF_EVERY_SET, 1, 1, WF_SETTING, "VDCS, VCOM_DC setting", { 0x00 } },
	{ 0x90, NARROW, 7, 7, 0, "PTL, partial window", { 0, 0x07, 0, 0, 0, 0, 0x01 } },
	{ 0x90, UC_SET_8176, 9, 9, 0, "PTL, partial window", { 0, 0, 0, 0x07, 0, 0, 0, 0, 0x01 } },
	{ 0x90, UC_SET_8179, 9, 9, 0, "PTL, partial window", { 0, 0, 3, 0x1F, 0, 0, 2, 0x57, 0x01 } },
	{ 0x91, NOT_91874, 0, 0, 0, "PTIN, partial in", { 0 } },
	{ 0x92, NOT_91874, 0, 0, 0, "PTOUT, partial out", { 0 } },
	{ 0xA0, WF_EVERY_SET & ~SINCE_8151D, 1, 1, WF_BURNS, "PGM, program mode", { 0 } },
	{ 0xA0, SINCE_8151D, 0, 0, WF_BURNS, "PGM, program mode", { 0 } },
	{ 0xA1, WF_EVERY_SET, 0, 0, WF_BURNS, "APG, active program", { 0 } },
	{ 0xA2, WF_EVERY_SET, 0, 0, WF_READS, "ROTP, read OTP", { 0 } },
	{ 0xA3, UC_SET_8253, 4, 4, 0, "PGAR, program addresses", { 0x00, 0x00, 0x1F, 0xFF } },
	{ 0xE0, WF_EVERY_SET, 1, 1, 0, "CCSET, cascade setting", { 0 } },
	{ 0xE3, NOT_91874, 1, 1, 0, "PWS, power saving", { 0 } },
	{ 0xE4, SINCE_8151D, 1, 1, 0, "LVSEL, low voltage select", { 0 } },
	{ 0xE5, WF_EVERY_SET, 1, 1, 0, "TSSET, force temperature", { 0 } },
	{ 0xE7, UC_SET_8179, 1, 1, 0, "TSBDRY, booster boundary", { 0 } },
	/* In no datasheet, but the panel makers' code all writes pairs of bytes here. */
	{ 0xF8, UC_SET_91874, 2, 2, 0, "Power optimisation", { 0 } },
	{ 0 },
};

#define UC8151_SETTINGS \
	{ UC_POWER, "pwr", { "PWR", "POWER_SETTING" }, "pumps, VGH, VDH, VDL, VDHR", 5, 4, \
	  { WF_CODE_RESET, WF_SUPPLY_VGH, WF_SUPPLY_VSH1, WF_SUPPLY_VSL, WF_SUPPLY_VSH2 }, true }, \
	{ UC_PLL, "pll", { "PLL", "PLL_CONTROL" }, "frame rate", 1, 1, { WF_CODE_RATE }, false }, \
	{ UC_VCOM, "vdcs", { "VDCS", "DC_SETTING" }, "VCOM", 1, 1, { WF_SUPPLY_VCOM }, true }

const struct wf_setting wf_uc_settings[] = { UC8151_SETTINGS, { 0 } };

const struct wf_setting wf_uc8151d_settings[] = {
	UC8151_SETTINGS,
	{ UC_LUT_OPTION, "xon", { 0 }, "all gates on", 2, 2, { WF_CODE_GATES_ON, WF_CODE_RESET }, false },
	{ 0 },
};

const struct wf_setting wf_uc8179_settings[] = {
	UC8151_SETTINGS,
	{ UC_LUT_OPTION, "xon", { 0 }, "all gates on", 2, 2, { WF_CODE_GATES_ON_TOP, WF_CODE_GATES_ON }, false },
	{ 0 },
};

const struct wf_setting wf_uc8253_settings[] = {
	UC8151_SETTINGS,
	{ UC_LUT_OPTION, "xon", { 0 }, "all gates on", 3, 3,
	  { WF_CODE_RESET, WF_CODE_GATES_ON, WF_CODE_GATES_ON_HIGH }, false },
	{ 0 },
};
/* clang-format on */
