#include "programmer/bus/open.h"

#include <stdio.h>
#include <string.h>

#include "libwf/base/words.h"
#include "programmer/bus/ftdi_bus.h"
#include "programmer/bus/linux/linux_bus.h"
#include "programmer/bus/options.h"
#include "programmer/sim/sim.h"

/* The chip's options, and that of the wire to it. */
struct sim_spec {
	struct wf_sim_options options;
	bool write_only;
};

static enum wf_status take_sim_option(void *target, const char *key, const char *value,
				      struct wf_error *err)
{
	struct sim_spec *spec = target;

	if (wf_same_word(key, "read"))
		return wf_bus_option_write_only(value, &spec->write_only, err);
	return wf_sim_option(&spec->options, key, value, err);
}

static enum wf_status open_sim(const char *text, struct wf_bus **bus, struct wf_error *err)
{
	struct sim_spec spec = { .write_only = false };

	wf_sim_options_init(&spec.options);
	WF_TRY(wf_bus_options_read(text, take_sim_option, &spec, err));
	WF_TRY(wf_sim_bus_open(&spec.options, bus, err));
	(*bus)->write_only = spec.write_only;
	strcpy((*bus)->wiring, "sim");
	return WF_OK;
}

const struct wf_chip *wf_bus_promised_chip(const char *spec)
{
	static const char prefix[] = "sim:";
	struct sim_spec sim;
	struct wf_error told_on_opening = { 0 };

	wf_sim_options_init(&sim.options);
	if (spec && strncmp(spec, prefix, strlen(prefix)) == 0)
		(void)wf_bus_options_read(spec + strlen(prefix), take_sim_option, &sim,
					  &told_on_opening);
	return sim.options.chip;
}

const struct wf_chip *wf_bus_named_chip(struct wf_bus *bus)
{
	const struct wf_sim *sim = wf_sim_behind(bus);

	return sim ? wf_sim_chip(sim) : NULL;
}

enum wf_status wf_bus_require_chip(struct wf_bus *bus, const struct wf_chip *chip,
				   struct wf_error *err)
{
	const struct wf_chip *named = wf_bus_named_chip(bus);

	if (!named || named == chip)
		return WF_OK;
	return wf_fail(err, WF_REFUSED, 0,
		       "the chip is not the %s expected: -p names the %s; a bare table or image "
		       "needs --chip to say which sibling it is for",
		       chip->name, named->name);
}

static const struct {
	const char *name;
	enum wf_status (*open)(const char *options, struct wf_bus **bus, struct wf_error *err);
} programmers[] = {
	{ "ftdi", wf_ftdi_bus_open },
	{ "linux", wf_linux_bus_open },
	{ "sim", open_sim },
};

enum wf_status wf_bus_open(const char *spec, struct wf_bus **bus, struct wf_error *err)
{
	const char *text = spec ? spec : WF_DEFAULT_PROGRAMMER;
	const size_t length = strcspn(text, ":");
	char name[64];
	struct wf_lookup lookup = { .word = name };

	*bus = NULL;
	snprintf(name, sizeof(name), "%.*s", (int)length, text);
	for (size_t i = 0; i < WF_COUNT(programmers); i++)
		if (wf_lookup_offer(&lookup, programmers[i].name))
			return programmers[i].open(text[length] ? text + length + 1 : "", bus, err);
	wf_lookup_explain(&lookup, "programmer", 0, err);
	return WF_BAD_INPUT;
}
