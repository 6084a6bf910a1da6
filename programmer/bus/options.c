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

enum wf_status wf_bus_options_read(const char *text, wf_bus_option_taker *take, void *target,
				   struct wf_error *err)
{
	char copy[WF_BUS_OPTIONS_LIMIT + 1];

	if (!wf_copy_text(copy, sizeof(copy), text))
		return wf_fail(err, WF_BAD_INPUT, 0, "the programmer's options are over %d bytes",
			       WF_BUS_OPTIONS_LIMIT);
	for (char *item = copy[0] ? copy : NULL, *next; item; item = next) {
		next = split_item(item);
		char *equals = strchr(item, '=');

		if (!equals || equals == item || !equals[1])
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "programmer option '%.80s' is not of the form key=value",
				       item);
		*equals = '\0';
		WF_TRY(take(target, item, equals + 1, err));
	}
	return WF_OK;
}

enum wf_status wf_bus_option_write_only(const char *value, bool *write_only, struct wf_error *err)
{
	static const char *const answers[] = { "yes", "no" };
	size_t answer;

	WF_TRY(wf_choose(value, answers, WF_COUNT(answers), "value of read", 0, &answer, err));
	*write_only = answer == 1;
	return WF_OK;
}
