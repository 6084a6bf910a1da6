#include "tests/usb/rig.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/base/words.h"
#include "programmer/bus/options.h"

static const struct model models[] = {
	{ "232h", 0x6014, 0x0900, 1, 0xFFFF, 1024 },
	{ "2232h", 0x6010, 0x0700, 2, 0xFFFF, 4096 },
	{ "4232h", 0x6011, 0x0800, 4, 0x00FF, 2048 },
	{ "2232d", 0x6010, 0x0500, 2, 0x0FFF, 128 },
};

static const char *const setting_names[SETTING_COUNT] = {
	"cs",	       "dc",	    "busy",	"reset",   "power",   "vpp",
	"active-high", "pull-down", "grounded", "wires",   "packet",  "channel",
	"flash",       "denied",    "claimed",	"left-on", "dribble", "long-wires",
	"unplug",      "stall",	    "mute",	"garble",  "sigint",  "sigterm"
};

void rig_die(const char *why)
{
	fprintf(stderr, "virtual adapter: %s\n", why);
	abort();
}

static void set(struct rig *rig, size_t setting, const char *value)
{
	uint64_t number = AFTER_VPP;

	if (strcmp(value, "vpp") != 0 && !wf_parse_unsigned(value, &number))
		rig_die("a setting must be a number");
	rig->settings[setting] = setting <= LAST_PIN_SETTING ? 1U << number % 16 : (uint32_t)number;
}

static const struct model *find_model(const char *name)
{
	for (size_t i = 0; i < WF_COUNT(models); i++)
		if (strcmp(name, models[i].name) == 0)
			return &models[i];
	rig_die("unknown model");
}

static enum wf_status take(void *target, const char *key, const char *value, struct wf_error *err)
{
	struct rig *rig = target;
	size_t setting;

	if (wf_choose(key, setting_names, SETTING_COUNT, "setting", 0, &setting, err) == WF_OK)
		set(rig, setting, value);
	else if (strcmp(key, "model") == 0)
		rig->model = find_model(value);
	else if (strcmp(key, "serial") == 0)
		snprintf(rig->serial, sizeof(rig->serial), "%s", value);
	else if (strcmp(key, "vcd") == 0)
		snprintf(rig->vcd_path, sizeof(rig->vcd_path), "%s", value);
	else if (strcmp(key, "log") == 0)
		rig->log = fopen(value, "a");
	else
		return wf_sim_option(&rig->chip, key, value, err);
	return WF_OK;
}

void rig_read(const char *text, struct rig *rig)
{
	struct wf_error err;

	*rig = (struct rig){ .model = &models[0],
			     .settings = { [PIN_CS] = 1 << 3,
					   [PIN_DC] = 1 << 4,
					   [PIN_BUSY] = 1 << 5,
					   [PIN_RESET] = 1 << 6,
					   [WIRES] = 4,
					   [PACKET] = 512 } };
	wf_sim_options_init(&rig->chip);
	if (wf_bus_options_read(text, take, rig, &err) != WF_OK)
		rig_die(err.message);
	if (rig->settings[WIRES] == 3)
		rig->settings[PIN_DC] = 0;
}

void rig_log(const struct rig *rig, const char *format, ...)
{
	va_list args;

	if (!rig->log)
		return;
	va_start(args, format);
	vfprintf(rig->log, format, args);
	va_end(args);
	fputc('\n', rig->log);
	fflush(rig->log);
}

void rig_violation(const struct rig *rig, const char *name, uint64_t now_ns)
{
	fprintf(rig->log ? rig->log : stderr, "violation %s at %" PRIu64 " ns\n", name, now_ns);
}
