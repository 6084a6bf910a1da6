/*
 * A panel's serial interface: turns pin edges into bytes for the simulated chip, and checks them
 * against the datasheets' timing. Data out and data in are joined through a resistor.
 */
#include <stdlib.h>
#include <string.h>

#include "programmer/sim/sim.h"
#include "tests/usb/target.h"
#include "tests/usb/vcd.h"

/* The least that each may be, in nanoseconds. */
static const struct timing {
	uint32_t write_period, read_period, data_setup, data_hold, cs_setup, cs_hold, cs_high;
} timings[] = {
	[WF_FAMILY_SSD] = { 50, 400, 10, 40, 100, 65, 250 },
	[WF_FAMILY_UC] = { 100, 150, 30, 30, 60, 65, 40 },
};

struct panel {
	struct target target;
	struct rig *rig;
	struct wf_sim *sim;
	const struct timing *timing;
	struct vcd vcd;
	struct host host, before;
	uint64_t chip_ns; /* how far the chip's clock has been brought */
	uint64_t rise_ns, fall_ns, data_ns, cs_ns;
	bool powered, vpp, busy_level, unplugged;
	/* UC chips start each byte of a reply at a fall of CS#; the UC8151D wants one for writes
	 * too. */
	bool reads_framed, writes_framed;
	unsigned words; /* since CS# fell */
	unsigned bits;	/* of the present word */
	uint16_t word;
	bool will_drive, driving, sda;
	uint8_t reply;
};

static bool high(const struct panel *panel, enum setting pin)
{
	return panel->host.levels & panel->rig->settings[pin];
}

static bool changed(const struct panel *panel, uint32_t pins)
{
	return (panel->host.levels ^ panel->before.levels) & pins;
}

static bool three_wire(const struct panel *panel)
{
	return panel->rig->settings[WIRES] == 3;
}

static void forbid(const struct panel *panel, bool happened, const char *name)
{
	if (happened && panel->host.mpsse)
		rig_violation(panel->rig, name, panel->host.now_ns);
}

static void need_gap(const struct panel *panel, uint64_t since_ns, uint32_t least, const char *name)
{
	forbid(panel, panel->host.now_ns - since_ns < least, name);
}

/* The chip, with its clock brought up to date. */
static struct wf_sim *chip(struct panel *panel)
{
	wf_sim_advance(panel->sim, panel->host.now_ns - panel->chip_ns);
	panel->chip_ns = panel->host.now_ns;
	return panel->sim;
}

static bool switch_on(const struct panel *panel, enum setting pin, bool if_absent)
{
	const uint32_t *settings = panel->rig->settings;

	if (!settings[pin])
		return if_absent;
	return !panel->unplugged && high(panel, pin) == (settings[ACTIVE_HIGH] == settings[pin]);
}

static void follow_switches(struct panel *panel)
{
	const uint32_t *settings = panel->rig->settings;
	const uint32_t lines =
		SCL | DATA_OUT | settings[PIN_CS] | settings[PIN_DC] | settings[PIN_RESET];
	const bool vpp = switch_on(panel, PIN_VPP, false);
	const bool powered = switch_on(panel, PIN_POWER, !panel->unplugged);

	if (vpp != panel->vpp) {
		rig_log(panel->rig, "vpp %s", vpp ? "on" : "off");
		wf_sim_set_vpp(chip(panel), vpp);
		panel->rig->vpp_has_been_on |= vpp;
	}
	if (powered != panel->powered) {
		rig_log(panel->rig, "power %s", powered ? "on" : "off");
		wf_sim_set_power(chip(panel), powered);
	}
	panel->vpp = vpp;
	panel->powered = powered;
	forbid(panel, vpp && !powered, "vpp-unpowered");
	forbid(panel, !powered && (panel->host.levels & panel->host.driven & lines), "back-feed");
}

static void take_byte(struct panel *panel, bool is_data, uint8_t byte)
{
	const bool lost = panel->words++ > 0 && panel->writes_framed;

	forbid(panel, lost, "cs-low-between-bytes");
	if (lost)
		return;
	if (is_data) {
		wf_sim_data(chip(panel), byte);
		return;
	}
	rig_log(panel->rig, "cmd %02X", byte);
	wf_sim_command(chip(panel), byte);
	panel->will_drive =
		!three_wire(panel) && !panel->reads_framed && wf_sim_replying(panel->sim);
}

static void take_bit(struct panel *panel)
{
	const bool bit = panel->host.levels & DATA_OUT;
	const struct timing *timing = panel->timing;

	need_gap(panel, panel->rise_ns,
		 panel->rig->settings[LONG_WIRES] ? timing->read_period : timing->write_period,
		 "write-clock");
	need_gap(panel, panel->data_ns, timing->data_setup, "data-setup");
	panel->word = (uint16_t)(panel->word << 1 | bit);
	if (three_wire(panel) && panel->bits == 0 && bit && wf_sim_replying(panel->sim) &&
	    !(panel->reads_framed && panel->words > 0)) {
		panel->will_drive = true;
	} else if (++panel->bits == (three_wire(panel) ? 9 : 8)) {
		panel->bits = 0;
		take_byte(panel, three_wire(panel) ? panel->word & 0x100 : high(panel, PIN_DC),
			  (uint8_t)panel->word);
	}
}

static void give_bit(struct panel *panel)
{
	need_gap(panel, panel->rise_ns, panel->timing->read_period, "read-clock");
	forbid(panel, !three_wire(panel) && !high(panel, PIN_DC), "dc-low-in-read");
	panel->bits = (panel->bits + 1) % 8;
	panel->words += panel->bits == 0;
	if (panel->bits == 0 && (three_wire(panel) || panel->reads_framed))
		panel->will_drive = false;
}

/* The byte is fetched only when its first clock is certain, so that none is read in excess. */
static void present_bit(struct panel *panel)
{
	if (panel->bits == 0)
		panel->reply = wf_sim_read(chip(panel));
	panel->sda = panel->reply & 0x80 >> panel->bits;
}

static void follow_clock(struct panel *panel)
{
	if (!(panel->host.levels & SCL)) {
		panel->driving = panel->will_drive;
		panel->fall_ns = panel->host.now_ns;
		return;
	}
	need_gap(panel, panel->cs_ns, panel->timing->cs_setup, "cs-setup");
	if (panel->driving)
		give_bit(panel);
	else
		take_bit(panel);
	panel->rise_ns = panel->host.now_ns;
}

/* Letting SDA go is no change of data: the pull-up takes microseconds to move it. */
static void follow_data(struct panel *panel)
{
	const bool dc_changed = changed(panel, panel->rig->settings[PIN_DC]);

	if (!dc_changed && !changed(panel, panel->host.driven & DATA_OUT))
		return;
	need_gap(panel, panel->rise_ns, panel->timing->data_hold, "data-hold");
	forbid(panel, dc_changed && panel->bits, "dc-in-byte");
	panel->data_ns = panel->host.now_ns;
}

static void follow_select(struct panel *panel)
{
	if (high(panel, PIN_CS)) {
		need_gap(panel, changed(panel, SCL) ? panel->host.now_ns : panel->fall_ns,
			 panel->timing->cs_hold, "cs-hold");
		forbid(panel, panel->bits, "broken-word");
	} else {
		need_gap(panel, panel->cs_ns, panel->timing->cs_high, "cs-high");
		forbid(panel, panel->host.levels & SCL, "clock-idles-high");
		panel->words = 0;
		panel->driving = panel->will_drive = panel->reads_framed && !three_wire(panel) &&
						     high(panel, PIN_DC) &&
						     wf_sim_replying(panel->sim);
	}
	panel->cs_ns = panel->host.now_ns;
}

static void follow_pins(struct panel *panel)
{
	const uint32_t *settings = panel->rig->settings;
	const bool awake = panel->powered && high(panel, PIN_RESET);

	if (awake && changed(panel, settings[PIN_RESET]))
		wf_sim_reset(chip(panel));
	if (awake && changed(panel, settings[PIN_CS]))
		follow_select(panel);
	if (!awake || high(panel, PIN_CS)) {
		panel->bits = 0;
		panel->driving = panel->will_drive = false;
	} else {
		follow_data(panel);
		if (changed(panel, SCL))
			follow_clock(panel);
	}
	forbid(panel, panel->driving && (panel->host.driven & DATA_OUT), "contention");
	forbid(panel, panel->host.driven & (DATA_IN | settings[PIN_BUSY]), "input-driven");
}

static uint16_t resolved(const struct panel *panel)
{
	const bool sda = panel->driving ? panel->sda : panel->host.levels & DATA_OUT;

	return with_level(with_level(panel->host.levels, DATA_IN, sda),
			  panel->rig->settings[PIN_BUSY], panel->busy_level);
}

static uint16_t dumped(const struct panel *panel)
{
	const uint32_t *settings = panel->rig->settings;

	return with_level(with_level(resolved(panel), settings[PIN_VPP], panel->vpp),
			  settings[PIN_POWER], panel->powered);
}

static uint16_t react(struct target *target, const struct host *host, enum moment moment)
{
	struct panel *panel = (struct panel *)target;

	panel->before = panel->host;
	panel->host = *host;
	panel->unplugged |= moment == UNPLUGGED;
	if (moment == PINS_CHANGED || moment == UNPLUGGED) {
		follow_switches(panel);
		follow_pins(panel);
	}
	if (moment == BEFORE_RISE && panel->driving)
		present_bit(panel);
	if (moment == PINS_READ)
		panel->busy_level = wf_sim_busy_level(chip(panel));
	forbid(panel, moment == SAMPLED_ON_FALL && panel->driving, "read-on-fall");
	vcd_record(&panel->vcd, dumped(panel), host->now_ns);
	return resolved(panel);
}

static void panel_close(struct target *target, const struct host *host)
{
	struct panel *panel = (struct panel *)target;
	struct wf_error err;

	panel->host = *host;
	const struct wf_findings *complaints = &wf_sim_record(chip(panel))->complaints;

	for (size_t i = 0; i < complaints->count; i++)
		rig_log(panel->rig, "complaint %s: %s", complaints->items[i].check,
			complaints->items[i].message);
	rig_log(panel->rig, "left with vpp %s, pins %04X driven", panel->vpp ? "on" : "off",
		host->driven);
	vcd_close(&panel->vcd);
	if (wf_sim_close(panel->sim, &err) != WF_OK)
		rig_die(err.message);
	free(panel);
}

struct target *panel_open(struct rig *rig, const struct host *host)
{
	struct panel *panel = calloc(1, sizeof(*panel));
	struct wf_error err;

	if (!panel)
		rig_die("out of memory");
	*panel = (struct panel){ .target = { react, panel_close },
				 .rig = rig,
				 .host = *host,
				 .chip_ns = host->now_ns,
				 .powered = true };
	if (wf_sim_open(&rig->chip, &panel->sim, &err) != WF_OK)
		rig_die(err.message);
	panel->timing = &timings[wf_sim_chip(panel->sim)->family->id];
	panel->reads_framed = wf_sim_chip(panel->sim)->family->id == WF_FAMILY_UC;
	panel->writes_framed = strcmp(wf_sim_chip(panel->sim)->name, "uc8151d") == 0;
	panel->busy_level = !wf_sim_chip(panel->sim)->family->busy_high;
	follow_switches(panel);
	vcd_open(&panel->vcd, rig, dumped(panel), host->now_ns);
	return &panel->target;
}
