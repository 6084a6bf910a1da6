#include "libwf/registers/commands.h"

#include "libwf/codec/lut.h"

enum {
	S80 = WF_DIALECT_SSD1680,
	S80A = WF_DIALECT_SSD1680A,
	S83 = WF_DIALECT_SSD1683,
	SSD = S80 | S80A | S83,
	UCC = WF_DIALECT_UC8151C,
	UCD = WF_DIALECT_UC8151D,
	UC76 = WF_DIALECT_UC8176,
	UC = UCC | UCD | UC76,

	READS = WF_COMMAND_READS,
	BURNS = WF_COMMAND_BURNS,
	CLOCK = WF_COMMAND_NEEDS_CLOCK,
	ANALOG = WF_COMMAND_NEEDS_ANALOG,
	ANY_TIME = WF_COMMAND_WHILE_BUSY,
	SETTING = WF_COMMAND_SETTING,
	IMAGE = WF_COMMAND_IMAGE,
	LUT = WF_COMMAND_LUT,
};

static const struct wf_command commands[] = {
	{ 0x01, SSD, 3, 3, 0, "Driver output control", { 0 } },
	{ 0x03, SSD, 1, 1, SETTING, "Gate driving voltage", { 0x00 } },
	{ 0x04, SSD, 3, 3, SETTING, "Source driving voltage", { 0x41, 0xA8, 0x32 } },
	{ 0x08, SSD, 0, 0, BURNS | CLOCK, "Program initial code OTP", { 0 } },
	{ 0x09, SSD, 4, 4, 0, "Write initial code", { 0 } },
	{ 0x0A, SSD, 0, 0, READS, "Read initial code", { 0 } },
	{ 0x0C, SSD, 3, 4, 0, "Booster soft start", { 0x8B, 0x9C, 0x96, 0x0F } },
	{ 0x0F, S80, 2, 2, 0, "Gate scan start position", { 0 } },
	{ 0x10, SSD, 1, 1, 0, "Deep sleep mode", { 0 } },
	{ 0x11, SSD, 1, 1, 0, "Data entry mode", { 0x03 } },
	{ 0x12, SSD, 0, 0, 0, "Software reset", { 0 } },
	{ 0x14, SSD, 1, 1, CLOCK | ANALOG, "HV ready detection", { 0x00 } },
	{ 0x15, SSD, 1, 1, CLOCK | ANALOG, "VCI detection", { 0x04 } },
	{ 0x16, S83, 1, 1, BURNS | CLOCK, "Program WS password", { 0 } },
	{ 0x17, S83, 1, 1, BURNS, "Automated OTP programming", { 0 } },
	{ 0x18, SSD, 1, 1, 0, "Temperature sensor control", { 0x48 } },
	{ 0x1A, S80, 1, 2, 0, "Write temperature", { 0x7F, 0xF0 } },
	{ 0x1A, S80A | S83, 1, 1, 0, "Write temperature", { 0x7F } },
	{ 0x1B, SSD, 0, 0, READS, "Read temperature", { 0 } },
	{ 0x1C, SSD, 3, 3, CLOCK, "Write to external sensor", { 0 } },
	/* Only the SSD1680A documents 0x1F, and none of them 0x33; both serve to tell them apart.
	 */
	{ 0x1F, SSD, 0, 0, READS, "Read IC revision", { 0 } },
	{ 0x20, SSD, 0, 0, 0, "Master activation", { 0 } },
	{ 0x21, SSD, 1, 2, 0, "Display update control 1", { 0 } },
	{ 0x22, SSD, 1, 1, 0, "Display update control 2", { 0xFF } },
	{ 0x24, SSD, 1, 0, IMAGE, "Write RAM, new or B/W", { 0 } },
	{ 0x26, SSD, 1, 0, IMAGE, "Write RAM, old or red", { 0 } },
	{ 0x27, SSD, 0, 0, READS, "Read RAM", { 0 } },
	{ 0x28, SSD, 0, 0, CLOCK | ANALOG, "VCOM sense", { 0 } },
	{ 0x29, SSD, 1, 1, 0, "VCOM sense duration", { 0x49 } },
	{ 0x2A, SSD, 0, 0, BURNS | CLOCK, "Program VCOM OTP", { 0 } },
	{ 0x2B, S80 | S80A, 2, 2, 0, "VCOM glitch control", { 0x04, 0x63 } },
	{ 0x2C, SSD, 1, 1, SETTING, "Write VCOM", { 0x00 } },
	{ 0x2D, SSD, 0, 0, READS, "Read display option", { 0 } },
	{ 0x2E, SSD, 0, 0, READS, "Read user ID", { 0 } },
	{ 0x2F, SSD, 0, 0, READS | ANY_TIME, "Read status", { 0 } },
	{ 0x30, SSD, 0, 0, BURNS | CLOCK, "Program WS OTP", { 0 } },
	{ 0x31, SSD, 0, 0, CLOCK, "Load WS OTP", { 0 } },
	{ 0x32, SSD, 1, 0, LUT, "Write LUT", { 0 } },
	{ 0x33, SSD, 0, 0, READS, "Read LUT", { 0 } },
	{ 0x34, SSD, 0, 0, 0, "CRC calculation", { 0 } },
	{ 0x35, SSD, 0, 0, READS, "Read CRC", { 0 } },
	{ 0x36, SSD, 0, 0, BURNS | CLOCK, "Program OTP selection", { 0 } },
	{ 0x37, SSD, 10, 10, 0, "Write display option", { 0 } },
	{ 0x38, SSD, 10, 10, 0, "Write user ID", { 0 } },
	{ 0x39, SSD, 1, 1, BURNS, "OTP program mode", { 0x00 } },
	{ 0x3C, SSD, 1, 1, 0, "Border waveform", { 0xC0 } },
	{ 0x3F, SSD, 1, 1, SETTING, "End option", { 0x02 } },
	{ 0x41, S80 | S80A, 1, 1, 0, "Read RAM option", { 0 } },
	{ 0x41, S83, 1, 3, 0, "Read RAM option", { 0x00, 0x08, 0x16 } },
	{ 0x44, SSD, 2, 2, 0, "RAM X window", { 0 } },
	{ 0x45, SSD, 4, 4, 0, "RAM Y window", { 0 } },
	{ 0x46, SSD, 1, 1, 0, "Pattern to red RAM", { 0 } },
	{ 0x47, SSD, 1, 1, 0, "Pattern to B/W RAM", { 0 } },
	{ 0x4E, SSD, 1, 1, 0, "RAM X counter", { 0 } },
	{ 0x4F, SSD, 2, 2, 0, "RAM Y counter", { 0 } },
	{ 0x7F, SSD, 0, 0, ANY_TIME, "No operation", { 0 } },

	{ 0x00, UC, 1, 1, 0, "PSR, panel setting", { 0x0F } },
	{ 0x01, UC, 4, 5, SETTING, "PWR, power setting", { 0x03, 0x00, 0x26, 0x26, 0x03 } },
	{ 0x02, UC, 0, 0, 0, "POF, power off", { 0 } },
	{ 0x03, UC, 1, 1, 0, "PFS, power off sequence", { 0 } },
	{ 0x04, UC, 0, 0, 0, "PON, power on", { 0 } },
	{ 0x05, UC, 0, 0, 0, "PMES, power on measure", { 0 } },
	{ 0x06, UC, 3, 3, 0, "BTST, booster soft start", { 0x17, 0x17, 0x17 } },
	{ 0x07, UC, 1, 1, 0, "DSLP, deep sleep", { 0 } },
	{ 0x10, UC, 1, 0, IMAGE, "DTM1, old or B/W data", { 0 } },
	{ 0x11, UC, 0, 0, READS, "DSP, data stop", { 0 } },
	{ 0x12, UC, 0, 0, 0, "DRF, display refresh", { 0 } },
	{ 0x13, UC, 1, 0, IMAGE, "DTM2, new or red data", { 0 } },
	{ 0x17, UCD, 1, 1, 0, "AUTO, auto sequence", { 0 } },
	{ 0x20, UC, 1, 0, LUT, "LUTC, VCOM LUT", { 0 } },
	{ 0x21, UC, 1, 0, LUT, "LUTWW, W2W LUT", { 0 } },
	{ 0x22, UC, 1, 0, LUT, "LUTBW or LUTR, B2W LUT", { 0 } },
	{ 0x23, UC, 1, 0, LUT, "LUTWB or LUTW, W2B LUT", { 0 } },
	{ 0x24, UC, 1, 0, LUT, "LUTBB or LUTB, B2B LUT", { 0 } },
	{ 0x2A, UCD, 2, 2, 0, "LUTOPT, LUT option", { 0 } },
	{ 0x30, UC, 1, 1, SETTING, "PLL, PLL control", { 0x3C } },
	{ 0x40, UC, 0, 0, READS, "TSC, read temperature", { 0 } },
	{ 0x41, UC, 1, 1, 0, "TSE, sensor selection", { 0 } },
	{ 0x42, UC, 3, 3, 0, "TSW, sensor write", { 0 } },
	{ 0x43, UC, 0, 0, READS, "TSR, sensor read", { 0 } },
	{ 0x44, UCD, 0, 0, READS, "PBC, panel break check", { 0 } },
	{ 0x50, UC, 1, 1, 0, "CDI, VCOM and data interval", { 0xD7 } },
	{ 0x51, UC, 0, 0, READS, "LPD, low power detection", { 0 } },
	{ 0x60, UC, 1, 1, 0, "TCON, TCON setting", { 0x22 } },
	{ 0x61, UCC | UCD, 3, 3, 0, "TRES, resolution", { 0 } },
	{ 0x61, UC76, 4, 4, 0, "TRES, resolution", { 0 } },
	{ 0x65, UCD, 3, 3, 0, "GSST, gate, source start", { 0 } },
	{ 0x65, UC76, 4, 4, 0, "GSST, gate, source start", { 0 } },
	{ 0x70, UC, 0, 0, READS, "REV, revision", { 0 } },
	{ 0x71, UC, 0, 0, READS | ANY_TIME, "FLG, get status", { 0 } },
	{ 0x80, UC, 1, 1, ANALOG, "AMV, auto measure VCOM", { 0x10 } },
	{ 0x81, UC, 0, 0, READS, "VV, VCOM value", { 0 } },
	{ 0x82, UC, 1, 1, SETTING, "VDCS, VCOM_DC setting", { 0x00 } },
	{ 0x90, UCC | UCD, 7, 7, 0, "PTL, partial window", { 0, 0x07, 0, 0, 0, 0, 0x01 } },
	{ 0x90, UC76, 9, 9, 0, "PTL, partial window", { 0, 0, 0, 0x07, 0, 0, 0, 0, 0x01 } },
	{ 0x91, UC, 0, 0, 0, "PTIN, partial in", { 0 } },
	{ 0x92, UC, 0, 0, 0, "PTOUT, partial out", { 0 } },
	{ 0xA0, UCC | UC76, 1, 1, BURNS, "PGM, program mode", { 0 } },
	{ 0xA0, UCD, 0, 0, BURNS, "PGM, program mode", { 0 } },
	{ 0xA1, UC, 0, 0, BURNS, "APG, active program", { 0 } },
	{ 0xA2, UC, 0, 0, READS, "ROTP, read OTP", { 0 } },
	{ 0xE0, UC, 1, 1, 0, "CCSET, cascade setting", { 0 } },
	{ 0xE3, UC, 1, 1, 0, "PWS, power saving", { 0 } },
	{ 0xE4, UCD, 1, 1, 0, "LVSEL, low voltage select", { 0 } },
	{ 0xE5, UC, 1, 1, 0, "TSSET, force temperature", { 0 } },
};

enum wf_dialect wf_dialect_of(const struct wf_chip *chip)
{
	const bool wide = chip->sources > 256;

	if (chip->family == WF_FAMILY_UC) {
		if (chip->layouts[1] == &wf_layout_uc_colour60)
			return WF_DIALECT_UC8151D;
		return wide ? WF_DIALECT_UC8176 : WF_DIALECT_UC8151C;
	}
	if (chip->layouts[0] == &wf_layout_ssd153)
		return WF_DIALECT_SSD1680;
	return wide ? WF_DIALECT_SSD1683 : WF_DIALECT_SSD1680A;
}

const struct wf_command *wf_command_find(const struct wf_chip *chip, uint8_t opcode)
{
	const enum wf_dialect dialect = wf_dialect_of(chip);

	for (size_t i = 0; i < WF_COUNT(commands); i++)
		if (commands[i].opcode == opcode && (commands[i].dialects & dialect))
			return &commands[i];
	return NULL;
}

const struct wf_command *wf_command_at(size_t index)
{
	return index < WF_COUNT(commands) ? &commands[index] : NULL;
}
