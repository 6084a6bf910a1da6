#include "formats/hints.h"

#include "libwf/base/words.h"
#include "libwf/model/names.h"

enum hint {
	CHIP,
	PANEL,
	KIND,
	MODE,
	MODE_BITS,
	PLL,
	SYMBOL,
	DEFINE
};

static const char *const names[] = { "chip",	  "panel", "kind",   "mode",
				     "mode-bits", "pll",   "symbol", "define" };

enum wf_status wf_hint_set(struct wf_named_hints *named, const char *name, const char *value,
			   struct wf_error *err)
{
	struct wf_hints *hints = &named->hints;
	uint64_t number;
	size_t hint;

	WF_TRY(wf_choose(name, names, WF_COUNT(names), "hint", 0, &hint, err));
	switch (hint) {
	case CHIP:
		return wf_chip_find(value, &hints->chip, err);
	case PANEL:
		WF_TRY(wf_panel_find(value, &named->panel, err));
		hints->panel = &named->panel;
		return WF_OK;
	case KIND:
		WF_TRY(wf_kind_parse(value, &hints->kind, err));
		hints->has_kind = true;
		return WF_OK;
	case MODE:
		WF_TRY(wf_option_unsigned(name, value, 1, 2, &number, err));
		hints->mode = (uint8_t)number;
		return WF_OK;
	case MODE_BITS:
		WF_TRY(wf_option_unsigned(name, value, 0, UINT64_MAX, &hints->mode_bits, err));
		hints->has_mode_bits = true;
		return WF_OK;
	case PLL:
		WF_TRY(wf_option_unsigned(name, value, 0, INT16_MAX, &number, err));
		hints->pll = (uint16_t)number;
		hints->has_pll = true;
		return WF_OK;
	case SYMBOL:
		hints->symbol = value;
		return WF_OK;
	default:
		if (hints->define_count == WF_DEFINES_MAX)
			return wf_fail(err, WF_BAD_INPUT, 0, "too many -D options: the limit is %d",
				       WF_DEFINES_MAX);
		named->defines[hints->define_count++] = value;
		hints->defines = named->defines;
		return WF_OK;
	}
}
