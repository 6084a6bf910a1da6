#include "programmer/bus/options.h"

#include <string.h>

#include "libwf/base/words.h"

/* Ends the first item of `text` with a NUL. Returns the next item, or NULL after the last. */
static char *split_item(char *text)
{
	char *kept = text;

	for (; *text; text++) {
		if (*text == ',' && *++text != ',') {
			*kept = '\0';
			return text;
		}
		*kept++ = *text;
	}
	*kept = '\0';
	return NULL;
}

static enum wf_status read_item(char *item, const char *const *keys, size_t key_count,
				struct wf_bus_options *options, struct wf_error *err)
{
	char *equals = strchr(item, '=');
	size_t key;

	if (!item[0] || equals == item)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "a programmer option has no name; write key=value,key=value");
	if (equals)
		*equals = '\0';
	WF_TRY(wf_choose(item, keys, key_count, "programmer option", 0, &key, err));
	if (!equals || !equals[1])
		return wf_fail(err, WF_BAD_INPUT, 0, "programmer option '%s' needs a value: %s=...",
			       item, item);
	if (options->values[key])
		return wf_fail(err, WF_BAD_INPUT, 0, "programmer option '%s' is given twice", item);
	options->values[key] = equals + 1;
	return WF_OK;
}

enum wf_status wf_bus_options_read(const char *text, const char *const *keys, size_t key_count,
				   struct wf_bus_options *options, struct wf_error *err)
{
	memset(options->values, 0, sizeof(options->values));
	if (!wf_copy_text(options->text, sizeof(options->text), text))
		return wf_fail(err, WF_BAD_INPUT, 0, "the programmer's options are over %d bytes",
			       WF_BUS_OPTIONS_LIMIT - 1);
	for (char *item = text[0] ? options->text : NULL, *next; item; item = next) {
		next = split_item(item);
		WF_TRY(read_item(item, keys, key_count, options, err));
	}
	return WF_OK;
}
