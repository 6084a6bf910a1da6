/* The commands of the SSD chips, under their datasheets' names. */
#include "libwf/family/ssd/ssd.h"

/* clang-format off */
enum {
	SINCE_1680 = SSD_SETS_SINCE_1680,
	SINCE_1675B = SINCE_1680 | SSD_SET_1677 | SSD_SET_1675B,
	SINCE_1619A = SINCE_1675B | SSD_SET_1619A,
	SINCE_1675A = SINCE_1619A | SSD_SET_1675A,
	ALL_1675 = SSD_SET_1675A | SSD_SET_1675B | SSD_SET_1619A,
};

/* The first row of an opcode that has the chip's bit counts. */
const struct wf_command wf_ssd_commands[] = {
	{ 0x01, WF_EVERY_SET, 3, 3, 0, "Driver output control", { 0 } },
	{ 0x03, SSD_SET_1608, 1, 1, WF_SETTING, "Gate driving voltage", { 0xEA } },
	{ 0x03, SSD_SET_1675A | SSD_SET_1619A, 1, 1, WF_SETTING, "Gate driving voltage", { 0x19 } },
	{ 0x03, WF_EVERY_SET, 1, 1, WF_SETTING, "Gate driving voltage", { 0x00 } },
	{ 0x04, SSD_SET_1608, 1, 1, WF_SETTING, "Source driving voltage", { 0x0A } },
	{ 0x04, WF_EVERY_SET, 3, 3, WF_SETTING, "Source driving voltage", { 0x41, 0xA8, 0x32 } },
	{ 0x07, SSD_SET_1608, 1, 1, 0, "Display control", { 0 } },
	{ 0x08, SINCE_1675B, 0, 0, WF_BURNS | WF_NEEDS_CLOCK, "Program initial code OTP", { 0 } },
	{ 0x09, SINCE_1675B, 4, 4, 0, "Write initial code", { 0 } },
	{ 0x0A, SINCE_1675B, 0, 0, WF_READS, "Read initial code", { 0 } },
	{ 0x0B, SSD_SET_1608, 1, 1, 0, "Gate and source non-overlap", { 0 } },
	{ 0x0C, SSD_SET_1608, 3, 3, 0, "Booster soft start", { 0 } },
	{ 0x0C, SSD_SET_1677, 5, 5, 0, "Booster soft start", { 0 } },
	{ 0x0C, WF_EVERY_SET, 3, 4, 0, "Booster soft start", { 0x8B, 0x9C, 0x96, 0x0F } },
	{ 0x0F, SSD_SET_1680 | ALL_1675 | SSD_SET_1608, 2, 2, 0, "Gate scan start position", { 0 } },
	{ 0x10, WF_EVERY_SET, 1, 1, 0, "Deep sleep mode", { 0 } },
	{ 0x11, WF_EVERY_SET, 1, 1, 0, "Data entry mode", { 0x03 } },
	{ 0x12, WF_EVERY_SET, 0, 0, 0, "Software reset", { 0 } },
	{ 0x14, SINCE_1675B, 1, 1, WF_NEEDS_CLOCK | WF_NEEDS_ANALOG, "HV ready detection", { 0x00 } },
	{ 0x14, SINCE_1675A, 0, 0, WF_NEEDS_CLOCK | WF_NEEDS_ANALOG, "HV ready detection", { 0 } },
	{ 0x15, SINCE_1675A, 1, 1, WF_NEEDS_CLOCK | WF_NEEDS_ANALOG, "VCI detection", { 0x04 } },
	{ 0x16, SSD_SET_1683, 1, 1, WF_BURNS | WF_NEEDS_CLOCK, "Program WS password", { 0 } },
	{ 0x17, SSD_SET_1683, 1, 1, WF_BURNS, "Automated OTP programming", { 0 } },
	{ 0x18, SINCE_1619A, 1, 1, 0, "Temperature sensor control", { 0x48 } },
	{ 0x1A, SSD_SET_1680A | SSD_SET_1683, 1, 1, 0, "Write temperature", { 0x7F } },
	{ 0x1A, WF_EVERY_SET, 1, 2, 0, "Write temperature", { 0x7F, 0xF0 } },
	{ 0x1B, WF_EVERY_SET, 0, 0, WF_READS, "Read temperature", { 0 } },
	{ 0x1C, WF_EVERY_SET, 3, 3, WF_NEEDS_CLOCK, "Write to external sensor", { 0 } },
	{ 0x1D, SSD_SET_1608, 0, 0, WF_NEEDS_CLOCK, "Load temperature", { 0 } },
	/* Only the SSD1680A documents 0x1F, and only the SSD1608 0x33; both tell chips apart. */
	{ 0x1F, SINCE_1680, 0, 0, WF_READS, "Read IC revision", { 0 } },
	{ 0x20, WF_EVERY_SET, 0, 0, 0, "Master activation", { 0 } },
	{ 0x21, SSD_SET_1608, 1, 1, 0, "Display update control 1", { 0x01 } },
	{ 0x21, ALL_1675, 1, 1, 0, "Display update control 1", { 0 } },
	/* The SSD1677's datasheet has one byte here, and its drivers send two. */
	{ 0x21, WF_EVERY_SET, 1, 2, 0, "Display update control 1", { 0 } },
	{ 0x22, WF_EVERY_SET, 1, 1, 0, "Display update control 2", { 0xFF } },
	{ 0x24, WF_EVERY_SET, 1, 0, WF_IMAGE, "Write RAM, new or B/W", { 0 } },
	{ 0x25, SSD_SET_1608, 0, 0, WF_READS, "Read RAM", { 0 } },
	{ 0x25, SSD_SET_1677, 1, 0, WF_IMAGE, "Write RAM, dithering", { 0 } },
	{ 0x26, SINCE_1675A, 1, 0, WF_IMAGE, "Write RAM, old or red", { 0 } },
	{ 0x27, SINCE_1675A, 0, 0, WF_READS, "Read RAM", { 0 } },
	{ 0x28, WF_EVERY_SET, 0, 0, WF_NEEDS_CLOCK | WF_NEEDS_ANALOG, "VCOM sense", { 0 } },
	{ 0x29, SSD_SET_1608, 1, 1, 0, "VCOM sense duration", { 0x09 } },
	{ 0x29, WF_EVERY_SET, 1, 1, 0, "VCOM sense duration", { 0x49 } },
	{ 0x2A, WF_EVERY_SET, 0, 0, WF_BURNS | WF_NEEDS_CLOCK, "Program VCOM OTP", { 0 } },
	{ 0x2B, SINCE_1675B & ~SSD_SET_1683, 2, 2, 0, "VCOM glitch control", { 0x04, 0x63 } },
	{ 0x2C, WF_EVERY_SET, 1, 1, WF_SETTING, "Write VCOM", { 0x00 } },
	{ 0x2D, WF_EVERY_SET, 0, 0, WF_READS, "Read display option", { 0 } },
	{ 0x2E, SINCE_1619A, 0, 0, WF_READS, "Read user ID", { 0 } },
	{ 0x2F, SINCE_1675A, 0, 0, WF_READS | WF_WHILE_BUSY, "Read status", { 0 } },
	{ 0x30, WF_EVERY_SET, 0, 0, WF_BURNS | WF_NEEDS_CLOCK, "Program WS OTP", { 0 } },
	{ 0x31, SINCE_1675A, 0, 0, WF_NEEDS_CLOCK, "Load WS OTP", { 0 } },
	{ 0x32, WF_EVERY_SET, 1, 0, WF_LUT, "Write LUT", { 0 } },
	{ 0x33, WF_EVERY_SET, 0, 0, WF_READS, "Read LUT", { 0 } },
	{ 0x34, SINCE_1619A, 0, 0, 0, "CRC calculation", { 0 } },
	{ 0x35, SINCE_1619A, 0, 0, WF_READS, "Read CRC", { 0 } },
	{ 0x36, WF_EVERY_SET, 0, 0, WF_BURNS | WF_NEEDS_CLOCK, "Program OTP selection", { 0 } },
	{ 0x37, SINCE_1675B, 10, 10, 0, "Write display option", { 0 } },
	{ 0x37, SINCE_1675A, 7, 7, 0, "Write OTP selection", { 0 } },
	{ 0x37, SSD_SET_1608, 1, 1, 0, "Write OTP selection", { 0 } },
	{ 0x38, SINCE_1619A, 10, 10, 0, "Write user ID", { 0 } },
	{ 0x39, SINCE_1619A, 1, 1, WF_BURNS, "OTP program mode", { 0x00 } },
	{ 0x3A, SSD_SET_1608, 1, 1, WF_SETTING, "Dummy line period", { 0x02 } },
	{ 0x3A, SSD_SET_1619A, 1, 1, WF_SETTING, "Dummy line period", { 0x2C } },
	{ 0x3A, ALL_1675, 1, 1, WF_SETTING, "Dummy line period", { 0x30 } },
	{ 0x3B, SSD_SET_1608, 1, 1, WF_SETTING, "Gate line width", { 0x08 } },
	{ 0x3B, ALL_1675, 1, 1, WF_SETTING, "Gate line width", { 0x0A } },
	{ 0x3C, SSD_SET_1608, 1, 1, 0, "Border waveform", { 0x71 } },
	{ 0x3C, WF_EVERY_SET, 1, 1, 0, "Border waveform", { 0xC0 } },
	{ 0x3F, SINCE_1680, 1, 1, WF_SETTING, "End option", { 0x02 } },
	{ 0x41, SSD_SET_1683, 1, 3, 0, "Read RAM option", { 0x00, 0x08, 0x16 } },
	{ 0x41, SINCE_1675A, 1, 1, 0, "Read RAM option", { 0 } },
	{ 0x44, SSD_SET_1677, 4, 4, 0, "RAM X window", { 0 } },
	{ 0x44, WF_EVERY_SET, 2, 2, 0, "RAM X window", { 0 } },
	{ 0x45, WF_EVERY_SET, 4, 4, 0, "RAM Y window", { 0 } },
	{ 0x46, SINCE_1675A, 1, 1, 0, "Pattern to red RAM", { 0 } },
	{ 0x47, SINCE_1675A, 1, 1, 0, "Pattern to B/W RAM", { 0 } },
	{ 0x4D, SSD_SET_1677, 4, 4, 0, "Dithering engine", { 0 } },
	{ 0x4E, SSD_SET_1677, 2, 2, 0, "RAM X counter", { 0 } },
	{ 0x4E, WF_EVERY_SET, 1, 1, 0, "RAM X counter", { 0 } },
	{ 0x4F, WF_EVERY_SET, 2, 2, 0, "RAM Y counter", { 0 } },
	{ 0x74, ALL_1675, 1, 1, 0, "Analog block control", { 0x54 } },
	{ 0x7E, ALL_1675, 1, 1, 0, "Digital block control", { 0x3B } },
	{ 0x7F, SINCE_1675A, 0, 0, WF_WHILE_BUSY, "No operation", { 0 } },
	{ 0xFF, SSD_SET_1608, 0, 0, WF_WHILE_BUSY, "No operation", { 0 } },
	{ 0 },
};

#define END_OPTION { SSD_END_OPTION, "eopt", { "END_OPTION", "EOPT" }, "end option", 1, 1, \
	{ WF_CODE_END }, false }
#define GATE { SSD_GATE_VOLTAGE, "gdv", { "GATE_VOLTAGE" }, "VGH", 1, 1, { WF_SUPPLY_VGH }, true }
#define SOURCES { SSD_SOURCE_VOLTAGES, "sdv", { "SOURCE_VOLTAGE" }, "VSH1, VSH2, VSL", 3, 3, \
	{ WF_SUPPLY_VSH1, WF_SUPPLY_VSH2, WF_SUPPLY_VSL }, true }
#define ONE_SOURCE { SSD_SOURCE_VOLTAGES, "sdv", { "SOURCE_VOLTAGE" }, "VSH and VSL", 1, 1, \
	{ WF_SUPPLY_VSH1 }, true }
#define VCOM { SSD_VCOM, "vcom", { "WRITE_VCOM" }, "VCOM", 1, 1, { WF_SUPPLY_VCOM }, false }
#define DUMMY_LINES { SSD_DUMMY_LINES, "dummy_line", { "DUMMY_LINE", "DUMMY_LINE_PERIOD" }, \
	"dummy lines", 1, 1, { WF_CODE_RATE_HIGH }, false }
#define LINE_WIDTH { SSD_LINE_WIDTH, "gate_line_width", { "GATE_TIME", "GATE_LINE_WIDTH" }, \
	"line width", 1, 1, { WF_CODE_RATE }, false }

const struct wf_setting wf_ssd_settings[] = { END_OPTION, GATE, SOURCES, VCOM, { 0 } };
const struct wf_setting wf_ssd1677_settings[] = { GATE, SOURCES, VCOM, { 0 } };
const struct wf_setting wf_ssd1675_settings[] = { GATE, SOURCES, VCOM, DUMMY_LINES, LINE_WIDTH, { 0 } };
const struct wf_setting wf_ssd1608_settings[] = { GATE, ONE_SOURCE, VCOM, DUMMY_LINES, LINE_WIDTH, { 0 } };
/* clang-format on */
