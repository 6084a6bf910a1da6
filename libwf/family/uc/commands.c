/* The commands of the UC chips, under their datasheets' names. */
#include "libwf/family/uc/uc.h"

const struct wf_command wf_uc_commands[] = {
	{ 0x00, WF_EVERY_SET, 1, 1, 0, "PSR, panel setting", { 0x0F } },
	{ 0x01,
	  WF_EVERY_SET,
	  4,
	  5,
	  WF_SETTING,
	  "PWR, power setting",
	  { 0x03, 0x00, 0x26, 0x26, 0x03 } },
	{ 0x02, WF_EVERY_SET, 0, 0, 0, "POF, power off", { 0 } },
	{ 0x03, WF_EVERY_SET, 1, 1, 0, "PFS, power off sequence", { 0 } },
	{ 0x04, WF_EVERY_SET, 0, 0, 0, "PON, power on", { 0 } },
	{ 0x05, WF_EVERY_SET, 0, 0, 0, "PMES, power on measure", { 0 } },
	{ 0x06, WF_EVERY_SET, 3, 3, 0, "BTST, booster soft start", { 0x17, 0x17, 0x17 } },
	{ 0x07, WF_EVERY_SET, 1, 1, 0, "DSLP, deep sleep", { 0 } },
	{ 0x10, WF_EVERY_SET, 1, 0, WF_IMAGE, "DTM1, old or B/W data", { 0 } },
	{ 0x11, WF_EVERY_SET, 0, 0, WF_READS, "DSP, data stop", { 0 } },
	{ 0x12, WF_EVERY_SET, 0, 0, 0, "DRF, display refresh", { 0 } },
	{ 0x13, WF_EVERY_SET, 1, 0, WF_IMAGE, "DTM2, new or red data", { 0 } },
	{ 0x17, UC_SET_8151D, 1, 1, 0, "AUTO, auto sequence", { 0 } },
	{ 0x20, WF_EVERY_SET, 1, 0, WF_LUT, "LUTC, VCOM LUT", { 0 } },
	{ 0x21, WF_EVERY_SET, 1, 0, WF_LUT, "LUTWW, W2W LUT", { 0 } },
	{ 0x22, WF_EVERY_SET, 1, 0, WF_LUT, "LUTBW or LUTR, B2W LUT", { 0 } },
	{ 0x23, WF_EVERY_SET, 1, 0, WF_LUT, "LUTWB or LUTW, W2B LUT", { 0 } },
	{ 0x24, WF_EVERY_SET, 1, 0, WF_LUT, "LUTBB or LUTB, B2B LUT", { 0 } },
	{ 0x2A, UC_SET_8151D, 2, 2, 0, "LUTOPT, LUT option", { 0 } },
	{ 0x30, WF_EVERY_SET, 1, 1, WF_SETTING, "PLL, PLL control", { 0x3C } },
	{ 0x40, WF_EVERY_SET, 0, 0, WF_READS, "TSC, read temperature", { 0 } },
	{ 0x41, WF_EVERY_SET, 1, 1, 0, "TSE, sensor selection", { 0 } },
	{ 0x42, WF_EVERY_SET, 3, 3, 0, "TSW, sensor write", { 0 } },
	{ 0x43, WF_EVERY_SET, 0, 0, WF_READS, "TSR, sensor read", { 0 } },
	{ 0x44, UC_SET_8151D, 0, 0, WF_READS, "PBC, panel break check", { 0 } },
	{ 0x50, WF_EVERY_SET, 1, 1, 0, "CDI, VCOM and data interval", { 0xD7 } },
	{ 0x51, WF_EVERY_SET, 0, 0, WF_READS, "LPD, low power detection", { 0 } },
	{ 0x60, WF_EVERY_SET, 1, 1, 0, "TCON, TCON setting", { 0x22 } },
	{ 0x61, UC_SET_8151C | UC_SET_8151D, 3, 3, 0, "TRES, resolution", { 0 } },
	{ 0x61, UC_SET_8176, 4, 4, 0, "TRES, resolution", { 0 } },
	{ 0x65, UC_SET_8151D, 3, 3, 0, "GSST, gate, source start", { 0 } },
	{ 0x65, UC_SET_8176, 4, 4, 0, "GSST, gate, source start", { 0 } },
	{ 0x70, WF_EVERY_SET, 0, 0, WF_READS, "REV, revision", { 0 } },
	{ 0x71, WF_EVERY_SET, 0, 0, WF_READS | WF_WHILE_BUSY, "FLG, get status", { 0 } },
	{ 0x80, WF_EVERY_SET, 1, 1, WF_NEEDS_ANALOG, "AMV, auto measure VCOM", { 0x10 } },
	{ 0x81, WF_EVERY_SET, 0, 0, WF_READS, "VV, VCOM value", { 0 } },
	{ 0x82, WF_EVERY_SET, 1, 1, WF_SETTING, "VDCS, VCOM_DC setting", { 0x00 } },
	{ 0x90,
	  UC_SET_8151C | UC_SET_8151D,
	  7,
	  7,
	  0,
	  "PTL, partial window",
	  { 0, 0x07, 0, 0, 0, 0, 0x01 } },
	{ 0x90, UC_SET_8176, 9, 9, 0, "PTL, partial window", { 0, 0, 0, 0x07, 0, 0, 0, 0, 0x01 } },
	{ 0x91, WF_EVERY_SET, 0, 0, 0, "PTIN, partial in", { 0 } },
	{ 0x92, WF_EVERY_SET, 0, 0, 0, "PTOUT, partial out", { 0 } },
	{ 0xA0, UC_SET_8151C | UC_SET_8176, 1, 1, WF_BURNS, "PGM, program mode", { 0 } },
	{ 0xA0, UC_SET_8151D, 0, 0, WF_BURNS, "PGM, program mode", { 0 } },
	{ 0xA1, WF_EVERY_SET, 0, 0, WF_BURNS, "APG, active program", { 0 } },
	{ 0xA2, WF_EVERY_SET, 0, 0, WF_READS, "ROTP, read OTP", { 0 } },
	{ 0xE0, WF_EVERY_SET, 1, 1, 0, "CCSET, cascade setting", { 0 } },
	{ 0xE3, WF_EVERY_SET, 1, 1, 0, "PWS, power saving", { 0 } },
	{ 0xE4, UC_SET_8151D, 1, 1, 0, "LVSEL, low voltage select", { 0 } },
	{ 0xE5, WF_EVERY_SET, 1, 1, 0, "TSSET, force temperature", { 0 } },
	{ 0 },
};

/* clang-format off */
#define UC8151_SETTINGS \
	{ UC_POWER, "pwr", { "PWR", "POWER_SETTING" }, "pumps, VGH, VDH, VDL, VDHR", 5, 4, \
	  { WF_CODE_RESET, WF_SUPPLY_VGH, WF_SUPPLY_VSH1, WF_SUPPLY_VSL, WF_SUPPLY_VSH2 }, true }, \
	{ UC_PLL, "pll", { "PLL", "PLL_CONTROL" }, "frame rate", 1, 1, { WF_CODE_RATE }, false }, \
	{ UC_VCOM, "vdcs", { "VDCS", "DC_SETTING" }, "VCOM", 1, 1, { WF_SUPPLY_VCOM }, true }

const struct wf_setting wf_uc_settings[] = { UC8151_SETTINGS, { 0 } };

const struct wf_setting wf_uc8151d_settings[] = {
	UC8151_SETTINGS,
	{ UC_LUT_OPTION, NULL, { 0 }, "all gates on", 2, 2, { WF_CODE_GATES_ON, WF_CODE_RESET }, false },
	{ 0 },
};
/* clang-format on */
