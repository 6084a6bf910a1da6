/* The commands that a driver sends beside a LUT to set its voltages, frame rate and ending. */
#ifndef WF_FORMATS_SOURCE_SETTINGS_H
#define WF_FORMATS_SOURCE_SETTINGS_H

#include "libwf/codec/bare.h"

enum {
	WF_SSD_WRITE_LUT = 0x32,
	WF_UC_PANEL_SETTING = 0x00,
	WF_UC_FIRST_LUT = 0x20,
	WF_UC_GROUP_SIZE = 6, /* bytes, and so the least that a table has */
	WF_UC_VCOM_SIZE = 44,
	WF_SETTING_MAX = 5, /* bytes */
};

/* What one byte of a setting holds: an enum wf_supply, or one of these. */
enum {
	WF_FIELD_END = WF_SUPPLY_COUNT,
	WF_FIELD_PLL,
	WF_FIELD_PUMPS, /* UC: which charge pumps are the chip's own */
	WF_FIELD_COUNT
};

struct wf_setting {
	enum wf_family family;
	uint8_t command;
	const char *name;	  /* as in Zephyr's bindings, and in the exports */
	const char *constants[2]; /* how drivers' names for the command end */
	const char *meaning;
	uint8_t size, least_size;
	uint8_t fields[WF_SETTING_MAX];
};

/* Ends with { 0 }. */
extern const struct wf_setting wf_settings[];

/* Notes the command's data in the table. A negative value is one that is not known. */
void wf_setting_apply(const struct wf_setting *setting, const int16_t *values, size_t count,
		      struct wf_bare *bare);
/* The band's code for a field, or WF_UNSAID. */
int16_t wf_field_code(const struct wf_band *band, unsigned field);

#endif
