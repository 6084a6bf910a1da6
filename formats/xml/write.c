/* A set as an engineer would write it: defaults left out, and whatever is shared said once. */
#include <inttypes.h>
#include <math.h>

#include "formats/xml/panel.h"
#include "formats/xml/waveforms.h"
#include "libwf/model/levels.h"
#include "libwf/model/names.h"

enum {
	BYTES_PER_LINE = 24,
	OTP_RUN_GAP = 4, /* blank bytes that do not yet end a run */
	/* What <voltages> holds: the supplies, then the end option. */
	END = WF_SUPPLY_COUNT,
	SETTINGS,
	VARIES = -2,
};

struct settings {
	int16_t codes[SETTINGS];
};

static void open_tag(struct wf_buffer *out, int depth, const char *name)
{
	wf_buffer_printf(out, "%*s<%s", 2 * depth, "", name);
}

static void close_tag(struct wf_buffer *out, int depth, const char *name)
{
	wf_buffer_printf(out, "%*s</%s>\n", 2 * depth, "", name);
}

static void put_count(struct wf_buffer *out, const char *name, uint32_t count)
{
	wf_buffer_printf(out, " %s=\"%" PRIu32 "\"", name, count);
}

static void put_rate(struct wf_buffer *out, struct wf_scan scan, int16_t code)
{
	if (code != WF_UNSET)
		wf_xml_put(out, "rate", wf_rate_text(scan, code).text);
}

static struct settings settings_of(const struct wf_band *band)
{
	struct settings settings;

	for (size_t s = 0; s < WF_SUPPLY_COUNT; s++)
		settings.codes[s] = band->voltage_codes[s];
	settings.codes[END] = band->end_code;
	if (band->end_code == WF_END_NORMAL && band->voltage_codes[WF_SUPPLY_VGH] != WF_UNSET)
		settings.codes[END] = WF_UNSET;
	return settings;
}

/* The settings on which all bands of these waveforms agree; the others are VARIES. */
static struct settings common_settings(const struct wf_waveform *waveforms, size_t count)
{
	struct settings common = { 0 };
	bool first = true;

	for (size_t w = 0; w < count; w++) {
		for (size_t b = 0; b < waveforms[w].band_count; b++, first = false) {
			const struct settings own = settings_of(&waveforms[w].bands[b]);

			for (size_t s = 0; s < SETTINGS; s++)
				common.codes[s] = (int16_t)(first || common.codes[s] == own.codes[s]
								    ? own.codes[s]
								    : VARIES);
		}
	}
	return common;
}

/* Writes the settings that differ from those already in force. */
static void write_voltages(struct wf_buffer *out, int depth, const struct wf_chip *chip,
			   const struct settings *settings, const struct settings *in_force)
{
	bool opened = false;

	for (size_t s = 0; s < SETTINGS; s++) {
		int16_t code = settings->codes[s];

		if (s == END && code == WF_UNSET && in_force && in_force->codes[END] >= 0)
			code = WF_END_NORMAL;
		if (code < 0 || (in_force && in_force->codes[s] == code))
			continue;
		if (!opened)
			open_tag(out, depth, "voltages");
		opened = true;
		if (s == END)
			wf_xml_put(out, "end", wf_end_text((uint8_t)code).text);
		else
			wf_xml_put(out, wf_supply_names[s],
				   wf_voltage_text(chip, (enum wf_supply)s, (uint8_t)code).text);
	}
	if (opened)
		wf_buffer_puts(out, "/>\n");
}

static void write_waivers(struct wf_buffer *out, int depth, const struct wf_waivers *waivers)
{
	for (size_t i = 0; i < waivers->count; i++) {
		open_tag(out, depth, "check");
		wf_xml_put(out, "name", waivers->items[i].check);
		wf_xml_put(out, "severity", wf_severity_names[waivers->items[i].severity]);
		wf_xml_put(out, "reason", waivers->items[i].reason);
		wf_buffer_puts(out, "/>\n");
	}
}

/* Tables that share one run of groups. `lead` is the one whose timing is written. */
struct timeline {
	const struct wf_band *band;
	unsigned tables;
	enum wf_table_id lead;
};

static void write_phase(struct wf_buffer *out, int depth, const struct timeline *timeline, size_t g,
			size_t p)
{
	const struct wf_band *band = timeline->band;
	const bool two_reds = (wf_tables_named(band, "red") & timeline->tables) >> WF_W2W & 1;

	open_tag(out, depth, "phase");
	put_count(out, "frames", band->tables[timeline->lead].groups[g].phases[p].frames);
	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		const enum wf_table_id table = wf_table_order[i];
		const enum wf_level implied =
			two_reds && table == WF_W2W ? band->tables[WF_RED].groups[g].phases[p].level
						    : WF_VSS;
		const enum wf_level level = band->tables[table].groups[g].phases[p].level;

		if (timeline->tables >> table & 1 && level != implied)
			wf_xml_put(out, wf_table_name(band, table), wf_level_names[level]);
	}
	wf_buffer_puts(out, "/>\n");
}

static void write_pair(struct wf_buffer *out, int depth, const struct timeline *timeline, size_t g,
		       size_t pair)
{
	const struct wf_group *group = &timeline->band->tables[timeline->lead].groups[g];
	const bool wrapped = group->pair_plays[pair] != 1 && !wf_pair_empty(group, pair);
	/* Phases of no frames hold the places of those that follow. */
	const bool followed = pair == 0 && !wrapped && !wf_pair_empty(group, 1);

	if (wf_pair_empty(group, pair) && !followed)
		return;
	if (wrapped) {
		open_tag(out, depth, "pair");
		put_count(out, "repeat", group->pair_plays[pair]);
		wf_buffer_puts(out, ">\n");
	}
	write_phase(out, depth + wrapped, timeline, g, 2 * pair);
	if (followed || group->phases[2 * pair + 1].frames)
		write_phase(out, depth + wrapped, timeline, g, 2 * pair + 1);
	if (wrapped)
		close_tag(out, depth, "pair");
}

static void write_groups(struct wf_buffer *out, int depth, const struct timeline *timeline)
{
	uint32_t next = 0;

	for (uint32_t g = 0; g < WF_GROUPS_MAX; g++) {
		const struct wf_group *group = &timeline->band->tables[timeline->lead].groups[g];

		if (wf_group_empty(group))
			continue;
		open_tag(out, depth, "group");
		if (g != next)
			put_count(out, "at", g);
		if (group->plays != 1)
			put_count(out, "repeat", group->plays);
		put_rate(out, wf_scan_of(timeline->band), group->rate_code);
		wf_buffer_puts(out, ">\n");
		for (size_t pair = 0; pair < WF_PAIRS; pair++)
			write_pair(out, depth + 1, timeline, g, pair);
		close_tag(out, depth, "group");
		next = g + 1;
	}
}

static void write_tables(struct wf_buffer *out, int depth, const struct wf_band *band)
{
	struct timeline shared = { .band = band };

	shared.tables = wf_shared_timeline(band, &shared.lead);
	if (shared.tables)
		write_groups(out, depth, &shared);
	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		const enum wf_table_id table = wf_table_order[i];
		const bool empty = wf_table_length(&band->tables[table]) == 0;

		if (!wf_band_has_table(band, table) || shared.tables >> table & 1 ||
		    (empty && !shared.tables))
			continue;
		open_tag(out, depth, "table");
		wf_xml_put(out, "name", wf_table_name(band, table));
		wf_buffer_puts(out, empty ? "/>\n" : ">\n");
		if (!empty) {
			write_groups(out, depth + 1,
				     &(struct timeline){ band, 1U << table, table });
			close_tag(out, depth, "table");
		}
	}
}

static void write_hex(struct wf_buffer *out, const uint8_t *bytes, size_t count, const char *name)
{
	for (size_t i = 0; i < count; i++)
		wf_buffer_printf(out, "%s%02X", i ? " " : "", bytes[i]);
	wf_buffer_printf(out, "</%s>\n", name);
}

static void write_unused(struct wf_buffer *out, int depth, const struct wf_band *band)
{
	const size_t size = (size_t)band->layout->size + band->layout->kept_size;

	for (size_t at = 0; at < size; at++) {
		size_t count = 0;

		while (at + count < size && count < BYTES_PER_LINE &&
		       band->unused.given[at + count])
			count++;
		if (count) {
			open_tag(out, depth, "unused");
			wf_buffer_printf(out, " at=\"%zu\">", at);
			write_hex(out, band->unused.value + at, count, "unused");
			at += count - 1;
		}
	}
}

static void put_band_rate(struct wf_buffer *out, const struct wf_band *band, int16_t code)
{
	const bool own_gates = band->rate_gates && !band->gates && code != WF_UNSET;

	put_rate(out,
		 own_gates ? (struct wf_scan){ band->chip, band->rate_gates } : wf_scan_of(band),
		 code);
	if (own_gates)
		put_count(out, "gates", band->rate_gates);
}

static void put_band_attributes(struct wf_buffer *out, const struct wf_band *band)
{
	if (band->id[0])
		wf_xml_put(out, "id", band->id);
	if (isfinite(band->above_c))
		wf_buffer_printf(out, " above=\"%.10g\"", band->above_c);
	if (isfinite(band->upto_c))
		wf_buffer_printf(out, " upto=\"%.10g\"", band->upto_c);
	if (band->slot != WF_UNSET)
		put_count(out, "slot", (uint32_t)band->slot);
	if (band->derivation.from[0]) {
		wf_xml_put(out, "from", band->derivation.from);
		if (band->derivation.scale != 1)
			wf_buffer_printf(out, " scale=\"%.15g\"", band->derivation.scale);
		put_band_rate(out, band, band->derivation.rate_code);
		return;
	}
	put_band_rate(out, band, band->rate_code);
	if (band->gates_on)
		wf_buffer_printf(out, " gates-on=\"0x%02" PRIX32 "\"", band->gates_on);
	if (band->vcom_high)
		wf_buffer_printf(out, " vcom-high=\"0x%02X\"", band->vcom_high);
}

static void write_band(struct wf_buffer *out, const struct wf_waveform *waveform,
		       const struct wf_band *band, struct settings in_force)
{
	const struct wf_band *source = wf_waveform_band_named(waveform, band->derivation.from);
	const struct settings own = settings_of(band);

	if (source)
		in_force = settings_of(source);
	else if (band->derivation.from[0]) /* from another waveform: leave it nothing to inherit */
		for (size_t s = 0; s < WF_SUPPLY_COUNT; s++)
			in_force.codes[s] = VARIES;
	open_tag(out, 2, "band");
	put_band_attributes(out, band);
	wf_buffer_puts(out, ">\n");

	const size_t body = out->size;
	write_voltages(out, 3, band->chip, &own, &in_force);
	write_waivers(out, 3, &band->waivers);
	if (!band->derivation.from[0])
		write_tables(out, 3, band);
	write_unused(out, 3, band);
	if (out->size > body || out->failed) {
		close_tag(out, 2, "band");
	} else {
		out->size -= 2;
		wf_buffer_puts(out, "/>\n");
	}
}

static void write_waveform(struct wf_buffer *out, const struct wf_chip *chip,
			   const struct wf_waveform *waveform, const struct settings *in_force)
{
	const struct settings common = common_settings(waveform, 1);

	open_tag(out, 1, "waveform");
	wf_xml_put(out, "name", waveform->name);
	wf_xml_put(out, "kind", wf_kind_names[waveform->kind]);
	if (waveform->mode != wf_default_mode(chip, waveform->kind))
		put_count(out, "mode", waveform->mode);
	if (!waveform->in_otp)
		wf_xml_put(out, "otp", "no");
	wf_buffer_puts(out, ">\n");
	write_voltages(out, 2, chip, &common, in_force);
	write_waivers(out, 2, &waveform->waivers);
	for (size_t b = 0; b < waveform->band_count; b++)
		write_band(out, waveform, &waveform->bands[b], common);
	close_tag(out, 1, "waveform");
}

static void write_background(struct wf_buffer *out, const struct wf_set *set)
{
	const struct wf_otp_map *map = &set->chip->otp;

	for (size_t at = 0; at < map->size; at++) {
		size_t count = 1;

		if (set->otp_background[at] == map->blank)
			continue;
		for (size_t i = 1; i < BYTES_PER_LINE && at + i < map->size; i++)
			if (set->otp_background[at + i] != map->blank && i < count + OTP_RUN_GAP)
				count = i + 1;
		open_tag(out, 1, "otp");
		wf_buffer_printf(out, " at=\"0x%03zX\">", at);
		write_hex(out, set->otp_background + at, count, "otp");
		at += count - 1;
	}
}

void wf_xml_write(const struct wf_set *set, struct wf_buffer *out)
{
	const struct settings common = common_settings(set->waveforms, set->waveform_count);

	wf_buffer_printf(out,
			 "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<waveforms format=\"%d\"",
			 WF_XML_FORMAT);
	wf_xml_put(out, "chip", set->chip->name);
	if (set->panel.name[0])
		wf_xml_put(out, "panel", set->panel.name);
	wf_buffer_puts(out, ">\n");
	wf_xml_write_panel(&set->panel, out);
	if (wf_set_band_count(set))
		write_voltages(out, 1, set->chip, &common, NULL);
	write_waivers(out, 1, &set->waivers);
	for (size_t w = 0; w < set->waveform_count; w++)
		write_waveform(out, set->chip, &set->waveforms[w], &common);
	write_background(out, set);
	wf_buffer_puts(out, "</waveforms>\n");
}
