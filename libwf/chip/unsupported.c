#include "libwf/chip/unsupported.h"

#include <ctype.h>
#include <stdbool.h>

/* An alias is the same part under a module maker's number, or the name without its letter. */
static const struct wf_unsupported chips[] = {
	{ "UC8175", { "IL0323" } }, { "UC8171", { "IL0324" } },
	{ "UC8159", { "IL0371" } }, { "UC8276", { NULL } },
	{ "UC8279", { NULL } },	    { "IL0376F", { "IL0376", "UC8154" } },
	{ "SSD1606", { NULL } },    { "SSD1673", { "IL3895" } },
	{ "SSD1685", { NULL } },    { "JD79653A", { "JD79653" } },
	{ "JD79656", { NULL } },    { "SSD1607", { NULL } },
	{ "SSD1682", { NULL } },    { "SSD2677", { NULL } },
	{ "JD79660", { NULL } },    { "JD79661", { NULL } },
	{ "JD79665", { NULL } },    { "JD79667", { NULL } },
	{ "JD79686", { NULL } },    { "HX8717", { NULL } },
	{ "IT8951", { NULL } },
};

const struct wf_unsupported *wf_unsupported_at(size_t index)
{
	return index < WF_COUNT(chips) ? &chips[index] : NULL;
}

static bool is_named(const char *typed, const char *name)
{
	for (; *name; name++, typed++)
		if (toupper((unsigned char)*typed) != *name)
			return false;
	return !typed[0] || (isalpha((unsigned char)typed[0]) && !typed[1]);
}

const struct wf_unsupported *wf_unsupported_find(const char *name)
{
	for (const struct wf_unsupported *chip = chips; chip < chips + WF_COUNT(chips); chip++) {
		if (is_named(name, chip->name))
			return chip;
		for (size_t i = 0; i < WF_COUNT(chip->aliases) && chip->aliases[i]; i++)
			if (is_named(name, chip->aliases[i]))
				return chip;
	}
	return NULL;
}

enum wf_status wf_unsupported_refuse(const struct wf_unsupported *chip, int line,
				     struct wf_error *err)
{
	return wf_fail(err, WF_BAD_INPUT, line, "this is for the %s, which is not supported",
		       chip->name);
}
