/* The list of all chips, which libwf/chip/chip.h declares. */
#include "libwf/base/words.h"
#include "libwf/chip/unsupported.h"
#include "libwf/family/ssd/ssd.h"
#include "libwf/family/uc/uc.h"

static const struct wf_family *const families[] = { &wf_ssd_family, &wf_uc_family };

size_t wf_chip_count(void)
{
	size_t count = 0;

	for (size_t f = 0; f < WF_COUNT(families); f++)
		count += families[f]->chip_count;
	return count;
}

const struct wf_chip *wf_chip_at(size_t index)
{
	for (size_t f = 0; f < WF_COUNT(families); index -= families[f++]->chip_count)
		if (index < families[f]->chip_count)
			return &families[f]->chips[index];
	return NULL;
}

const struct wf_chip *wf_chip_after(const struct wf_chip *chip)
{
	size_t index = 0;

	while (wf_chip_at(index) != chip)
		index++;
	return wf_chip_at(index + 1);
}

enum wf_status wf_chip_find(const char *name, const struct wf_chip **chip, struct wf_error *err)
{
	struct wf_lookup lookup = { .word = name };

	WF_FOR_EACH_CHIP(row)
	{
		bool found = wf_lookup_offer(&lookup, row->name);

		for (size_t i = 0; i < WF_COUNT(row->aliases) && row->aliases[i]; i++)
			found = found || wf_lookup_offer(&lookup, row->aliases[i]);
		if (found) {
			*chip = row;
			return WF_OK;
		}
	}

	const struct wf_unsupported *unsupported = wf_unsupported_find(name);

	if (unsupported)
		return wf_unsupported_refuse(unsupported, 0, err);
	wf_lookup_explain(&lookup, "chip", 0, err);
	return WF_BAD_INPUT;
}
