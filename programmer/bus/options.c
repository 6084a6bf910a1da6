#include "programmer/bus/options.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libwf/base/words.h"

enum {
	/* At 15 MHz, the next rate of an FTDI chip, the SSD1680's 40 ns of data hold time is not
	 * met. */
	FASTEST_WRITE_HZ = 10000000,
	SLOWEST_HZ = 100000
};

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

enum wf_status wf_bus_option_clock(const char *value, uint32_t *write_hz, uint32_t *read_hz,
				   struct wf_error *err)
{
	double mhz;

	if (!wf_parse_number(value, &mhz) || mhz < SLOWEST_HZ / 1e6 || mhz > FASTEST_WRITE_HZ / 1e6)
		return wf_fail(err, WF_BAD_INPUT, 0, "the clock must be %g to %g MHz",
			       SLOWEST_HZ / 1e6, FASTEST_WRITE_HZ / 1e6);
	*write_hz = (uint32_t)lround(mhz * 1e6);
	if (*write_hz < *read_hz)
		*read_hz = *write_hz;
	return WF_OK;
}

/* A switch has no default polarity: a wrong guess would put 7.5 V on the panel. */
enum wf_status wf_bus_option_switch(const char *value, const char *example,
				    char pin[WF_BUS_PIN_NAME_MAX], bool *active_low,
				    struct wf_error *err)
{
	static const char *const levels[] = { "high", "low" };
	const char *colon = strchr(value, ':');
	size_t level;

	if (!colon || colon - value >= WF_BUS_PIN_NAME_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "give the pin and the level that turns the switch on, as in %s",
			       example);
	snprintf(pin, WF_BUS_PIN_NAME_MAX, "%.*s", (int)(colon - value), value);
	WF_TRY(wf_choose(colon + 1, levels, WF_COUNT(levels), "level", 0, &level, err));
	*active_low = level == 1;
	return WF_OK;
}
