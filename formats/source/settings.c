#include "formats/source/settings.h"

/* clang-format off */
const struct wf_setting wf_settings[] = {
	{ WF_FAMILY_SSD, 0x3f, "eopt", { "END_OPTION", "EOPT" }, "end option", 1, 1,
	  { WF_FIELD_END } },
	{ WF_FAMILY_SSD, 0x03, "gdv", { "GATE_VOLTAGE" }, "VGH", 1, 1, { WF_SUPPLY_VGH } },
	{ WF_FAMILY_SSD, 0x04, "sdv", { "SOURCE_VOLTAGE" }, "VSH1, VSH2, VSL", 3, 3,
	  { WF_SUPPLY_VSH1, WF_SUPPLY_VSH2, WF_SUPPLY_VSL } },
	{ WF_FAMILY_SSD, 0x2c, "vcom", { "WRITE_VCOM" }, "VCOM", 1, 1, { WF_SUPPLY_VCOM } },
	{ WF_FAMILY_UC, 0x01, "pwr", { "PWR", "POWER_SETTING" }, "pumps, VGH, VDH, VDL, VDHR",
	  5, 4, { WF_FIELD_PUMPS, WF_SUPPLY_VGH, WF_SUPPLY_VSH1, WF_SUPPLY_VSL, WF_SUPPLY_VSH2 } },
	{ WF_FAMILY_UC, 0x30, "pll", { "PLL", "PLL_CONTROL" }, "frame rate", 1, 1,
	  { WF_FIELD_PLL } },
	{ WF_FAMILY_UC, 0x82, "vdcs", { "VDCS", "DC_SETTING" }, "VCOM", 1, 1,
	  { WF_SUPPLY_VCOM } },
	{ 0 },
};
/* clang-format on */

void wf_setting_apply(const struct wf_setting *setting, const int16_t *values, size_t count,
		      struct wf_bare *bare)
{
	for (size_t i = 0; i < count && i < setting->size; i++) {
		const unsigned field = setting->fields[i];
		const int16_t code = (int16_t)(values[i] < 0 ? WF_UNSAID : values[i]);

		if (field < WF_SUPPLY_COUNT)
			bare->voltage_codes[field] = code;
		else if (field == WF_FIELD_END)
			bare->end_code = code;
		else if (field == WF_FIELD_PLL)
			bare->pll = code;
	}
}

int16_t wf_field_code(const struct wf_band *band, unsigned field)
{
	if (field < WF_SUPPLY_COUNT)
		return band->voltage_codes[field];
	if (field == WF_FIELD_END)
		return wf_band_end_code(band);
	return (int16_t)(field == WF_FIELD_PLL && band->chip->family == WF_FAMILY_UC
				 ? band->rate_code
				 : WF_UNSAID);
}
