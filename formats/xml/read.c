/* The waveform file, down to each band's attributes. */
#include <string.h>

#include "formats/xml/panel.h"
#include "formats/xml/read_tables.h"
#include "formats/xml/waveforms.h"
#include "libwf/base/words.h"
#include "libwf/check/check.h"
#include "libwf/edit/derive.h"
#include "libwf/model/names.h"

/* What <voltages> elements have said so far, from the outermost in. */
struct voltages {
	int16_t codes[WF_SUPPLY_COUNT];
	int lines[WF_SUPPLY_COUNT];
	int16_t end_code;
};

/* Sets a bit in `said` for each supply that is given, and WF_SAID_END for the end option. */
static enum wf_status read_voltages(const xmlNode *parent, const struct wf_chip *chip,
				    struct voltages *voltages, uint8_t *said, struct wf_error *err)
{
	static const char *const attributes[] = { "vgh", "vsh1", "vsh2", "vsl",	 "vcom",
						  "end", "vdh",	 "vdl",	 "vdhr", NULL };
	const xmlNode *element;

	*said = 0;
	WF_TRY(wf_xml_child(parent, "voltages", &element, err));
	if (!element)
		return WF_OK;
	WF_TRY(wf_xml_expect(element, attributes, NULL, err));
	for (const struct wf_xml_attribute *attribute = wf_xml_attributes(element); attribute->name;
	     attribute++) {
		const char *text = attribute->text;
		enum wf_supply supply;
		uint8_t code;

		if (!wf_supply_named(attribute->name, &supply)) {
			WF_TRY(wf_xml_at(element, wf_end_parse(text, &code, err), err));
			voltages->end_code = code;
			*said |= WF_SAID_END;
			continue;
		}
		if (*said >> supply & 1)
			return wf_fail(err, WF_BAD_INPUT, wf_xml_line(element),
				       "<voltages> gives %s twice, once as %s",
				       wf_supply_names[supply], attribute->name);
		WF_TRY(wf_xml_at(element, wf_voltage_parse(chip, supply, text, &code, err), err));
		voltages->codes[supply] = code;
		voltages->lines[supply] = wf_xml_line(element);
		*said |= (uint8_t)(1U << supply);
	}
	return WF_OK;
}

static enum wf_status read_waiver(const xmlNode *element, struct wf_waiver *waiver,
				  struct wf_error *err)
{
	static const char *const attributes[] = { "name", "severity", "reason", NULL };
	const struct wf_check_info *check;
	const char *text;
	size_t severity;

	WF_TRY(wf_xml_expect(element, attributes, NULL, err));
	waiver->line = wf_xml_line(element);
	WF_TRY(wf_xml_require(element, "name", &text, err));
	WF_TRY(wf_xml_at(element, wf_check_find(text, &check, err), err));
	wf_copy_text(waiver->check, sizeof(waiver->check), check->name);
	WF_TRY(wf_xml_require(element, "severity", &text, err));
	WF_TRY(wf_choose(text, wf_severity_names, WF_SEVERITY_COUNT, "severity", waiver->line,
			 &severity, err));
	waiver->severity = (enum wf_severity)severity;
	WF_TRY(wf_xml_copy(element, "reason", waiver->reason, sizeof(waiver->reason), err));
	if (!waiver->reason[strspn(waiver->reason, " ")])
		return wf_fail(err, WF_BAD_INPUT, waiver->line,
			       "<check> needs a reason, so that the next reader knows why");
	return WF_OK;
}

static enum wf_status read_waivers(const xmlNode *parent, struct wf_waivers *waivers,
				   struct wf_error *err)
{
	for (const xmlNode *child = parent->children; child; child = child->next) {
		if (!wf_xml_is(child, "check"))
			continue;
		if (waivers->count == WF_WAIVERS_MAX)
			return wf_fail(err, WF_BAD_INPUT, wf_xml_line(child),
				       "too many <check> elements: one <%s> takes %d", parent->name,
				       WF_WAIVERS_MAX);
		WF_TRY(read_waiver(child, &waivers->items[waivers->count++], err));
	}
	return WF_OK;
}

/* An element such as <otp at="0x20">A5 1F</otp>, into `bytes`; `given` may be NULL. */
static enum wf_status read_run(const xmlNode *element, uint8_t *bytes, bool *given, size_t size,
			       struct wf_error *err)
{
	static const char *const attributes[] = { "at", NULL };
	const char *text;
	uint32_t at = 0;
	size_t count;

	WF_TRY(wf_xml_expect_attributes(element, attributes, err));
	WF_TRY(wf_xml_require(element, "at", &text, err));
	WF_TRY(wf_xml_unsigned(element, "at", 0, (uint32_t)size - 1, &at, err));

	xmlChar *content = xmlNodeGetContent(element);
	const bool parsed = content && !xmlFirstElementChild((xmlNode *)element) &&
			    wf_parse_hex((const char *)content, bytes + at, size - at, &count);
	xmlFree(content);
	if (!parsed)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(element),
			       "<%s> takes pairs of hex digits, at most %zu bytes from there",
			       element->name, size - at);
	for (size_t i = 0; given && i < count; i++)
		given[at + i] = true;
	return WF_OK;
}

static enum wf_status read_derivation(const xmlNode *element, struct wf_band *band,
				      struct wf_error *err)
{
	struct wf_derivation *derivation = &band->derivation;

	WF_TRY(wf_xml_copy(element, "from", derivation->from, sizeof(derivation->from), err));
	WF_TRY(wf_xml_number(element, "scale", 1e-6, 1e6, &derivation->scale, err));
	if (!derivation->from[0] && (wf_xml_get(element, "scale") || wf_xml_get(element, "from")))
		return wf_fail(err, WF_BAD_INPUT, band->line,
			       "a derived band needs from=\"ID\", the id of the band to scale");
	if (!derivation->from[0])
		return WF_OK;
	derivation->rate_code = band->rate_code;
	for (const xmlNode *child = element->children; child; child = child->next)
		if (wf_xml_is(child, "group") || wf_xml_is(child, "table"))
			return wf_fail(err, WF_BAD_INPUT, wf_xml_line(child),
				       "a band with from=\"%s\" has no groups of its own",
				       derivation->from);
	if (band->gates_on || band->vcom_high)
		return wf_fail(err, WF_BAD_INPUT, band->line,
			       "a derived band takes gates-on and vcom-high from its source");
	return WF_OK;
}

static enum wf_status read_band_rate(const xmlNode *element, struct wf_band *band,
				     struct wf_error *err)
{
	struct wf_scan scan = wf_scan_of(band);
	uint32_t gates = 0;

	WF_TRY(wf_xml_unsigned(element, "gates", 1, band->chip->gates, &gates, err));
	if (gates && !band->chip->rates.by_gates)
		return wf_fail(err, WF_UNFIT, band->line,
			       "the %s's rate does not depend on its gates", band->chip->name);
	band->rate_gates = (uint16_t)gates;
	scan.gates = gates ? band->rate_gates : scan.gates;
	return wf_xml_read_rate(element, scan, &band->rate_code, err);
}

static enum wf_status read_band_attributes(const xmlNode *element, struct wf_band *band,
					   struct wf_error *err)
{
	uint32_t vcom_high = 0;
	uint32_t slot = 0;

	band->line = wf_xml_line(element);
	WF_TRY(wf_xml_number(element, "above", -1e4, 1e4, &band->above_c, err));
	WF_TRY(wf_xml_number(element, "upto", -1e4, 1e4, &band->upto_c, err));
	WF_TRY(read_band_rate(element, band, err));
	WF_TRY(wf_xml_unsigned(element, "gates-on", 0, UINT32_MAX, &band->gates_on, err));
	WF_TRY(wf_xml_unsigned(element, "vcom-high", 0, UINT8_MAX, &vcom_high, err));
	band->vcom_high = (uint8_t)vcom_high;
	WF_TRY(wf_xml_unsigned(element, "slot", 0, UINT8_MAX, &slot, err));
	if (wf_xml_get(element, "slot") && band->chip->otp.upper_limits_only)
		return wf_fail(err, WF_UNFIT, band->line,
			       "the %s orders its ranges by temperature, so a band has no slot",
			       band->chip->name);
	if (wf_xml_get(element, "slot"))
		band->slot = (int16_t)slot;
	return read_derivation(element, band, err);
}

static enum wf_status read_band(const xmlNode *element, struct voltages voltages,
				struct wf_set *set, struct wf_waveform *waveform,
				struct wf_error *err)
{
	static const char *const attributes[] = { "id",	       "above", "upto", "rate",
						  "from",      "scale", "slot", "gates-on",
						  "vcom-high", "gates", NULL };
	static const char *const children[] = { "group", "table",  "voltages",
						"check", "unused", NULL };
	const char *id = wf_xml_get(element, "id");
	const struct wf_band *twin = id ? wf_waveform_band_named(waveform, id) : NULL;
	struct wf_band *band;

	WF_TRY(wf_xml_expect(element, attributes, children, err));
	if (twin)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(element),
			       "id=\"%s\" is taken by the band on line %d", id, twin->line);
	WF_TRY(wf_xml_at(element, wf_set_add_band(set, waveform, &band, err), err));
	WF_TRY(wf_xml_copy(element, "id", band->id, sizeof(band->id), err));
	WF_TRY(read_band_attributes(element, band, err));
	WF_TRY(read_voltages(element, set->chip, &voltages, &band->own_voltages, err));
	memcpy(band->voltage_codes, voltages.codes, sizeof(voltages.codes));
	memcpy(band->voltage_lines, voltages.lines, sizeof(voltages.lines));
	band->end_code = voltages.end_code;
	WF_TRY(read_waivers(element, &band->waivers, err));
	WF_TRY(wf_xml_read_tables(element, band, err));
	for (const xmlNode *child = element->children; child; child = child->next)
		if (wf_xml_is(child, "unused"))
			WF_TRY(read_run(child, band->unused.value, band->unused.given,
					(size_t)band->layout->size + band->layout->kept_size, err));
	return wf_band_fits(band, err);
}

static enum wf_status add_waveform(const xmlNode *element, struct wf_set *set,
				   struct wf_waveform **waveform, struct wf_error *err)
{
	const char *name = wf_xml_get(element, "name");
	const char *kind_text;
	enum wf_kind kind;

	WF_TRY(wf_xml_require(element, "kind", &kind_text, err));
	WF_TRY(wf_kind_parse(kind_text, &kind, err));

	uint32_t mode = wf_default_mode(set->chip, kind);
	WF_TRY(wf_xml_unsigned(element, "mode", 1, 2, &mode, err));
	if (mode > set->chip->display_modes)
		return wf_fail(err, WF_UNFIT, 0, "the %s has no display modes", set->chip->name);
	return wf_set_add_waveform(set, name ? name : wf_kind_names[kind], kind, (uint8_t)mode,
				   waveform, err);
}

static enum wf_status read_waveform(const xmlNode *element, struct voltages voltages,
				    struct wf_set *set, struct wf_error *err)
{
	static const char *const attributes[] = { "name", "kind", "mode", "otp", NULL };
	static const char *const children[] = { "band", "voltages", "check", NULL };
	struct wf_waveform *waveform;
	uint8_t said;

	WF_TRY(wf_xml_expect(element, attributes, children, err));
	WF_TRY(wf_xml_at(element, add_waveform(element, set, &waveform, err), err));
	waveform->line = wf_xml_line(element);
	WF_TRY(wf_xml_flag(element, "otp", &waveform->in_otp, err));
	WF_TRY(read_voltages(element, set->chip, &voltages, &said, err));
	WF_TRY(read_waivers(element, &waveform->waivers, err));
	for (const xmlNode *child = element->children; child; child = child->next)
		if (wf_xml_is(child, "band"))
			WF_TRY(read_band(child, voltages, set, waveform, err));
	if (!waveform->band_count)
		return wf_fail(err, WF_BAD_INPUT, waveform->line, "<waveform> needs a <band>");
	return WF_OK;
}

/* Where a derived band says nothing, a voltage on its source beats the waveform's and the set's. */
static void inherit_voltages(const struct wf_set *set, const struct wf_waveform *waveform,
			     struct wf_band *band)
{
	const struct wf_band *source = band;
	unsigned settled = band->own_voltages;

	for (int links = 0;
	     links < WF_CHAIN_MAX && (source = wf_set_source_of(set, &waveform, source)) != NULL;
	     links++) {
		const unsigned taken = source->own_voltages & ~settled;

		for (size_t s = 0; s < WF_SUPPLY_COUNT; s++) {
			if (taken >> s & 1) {
				band->voltage_codes[s] = source->voltage_codes[s];
				band->voltage_lines[s] = source->voltage_lines[s];
			}
		}
		if (taken & WF_SAID_END)
			band->end_code = source->end_code;
		settled |= taken;
	}
}

static enum wf_status read_contents(const xmlNode *root, struct wf_set *set, struct wf_error *err)
{
	struct voltages voltages = { .end_code = WF_UNSET };
	uint8_t said;

	for (size_t s = 0; s < WF_SUPPLY_COUNT; s++)
		voltages.codes[s] = WF_UNSET;
	WF_TRY(read_voltages(root, set->chip, &voltages, &said, err));
	WF_TRY(read_waivers(root, &set->waivers, err));
	for (const xmlNode *child = root->children; child; child = child->next) {
		if (wf_xml_is(child, "waveform"))
			WF_TRY(read_waveform(child, voltages, set, err));
		else if (wf_xml_is(child, "otp"))
			WF_TRY(read_run(child, set->otp_background, NULL, set->chip->otp.size,
					err));
	}
	if (!set->waveform_count)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(root),
			       "<waveforms> needs a <waveform>");
	/* Voltages come first, since scaling keeps the balance that they give. */
	for (size_t w = 0; w < set->waveform_count; w++)
		for (size_t b = 0; b < set->waveforms[w].band_count; b++)
			if (set->waveforms[w].bands[b].derivation.from[0])
				inherit_voltages(set, &set->waveforms[w],
						 &set->waveforms[w].bands[b]);
	return WF_OK;
}

static enum wf_status read_root(const xmlNode *root, const char *file, struct wf_set **set,
				struct wf_error *err)
{
	static const char *const attributes[] = { "format", "chip", "panel", NULL };
	static const char *const children[] = { "waveform", "voltages", "panel",
						"check",    "otp",	NULL };
	const char *chip_name = wf_xml_get(root, "chip");
	const xmlNode *panel_element;
	struct wf_panel panel;

	WF_TRY(wf_xml_expect(root, attributes, children, err));
	WF_TRY(wf_xml_child(root, "panel", &panel_element, err));
	if (wf_xml_read_panel(wf_xml_get(root, "panel"), panel_element, &panel, err) != WF_OK)
		return err->line ? WF_BAD_INPUT : wf_xml_at(root, WF_BAD_INPUT, err);

	const struct wf_chip *chip = panel.chip;
	if (chip_name)
		WF_TRY(wf_xml_at(root, wf_chip_find(chip_name, &chip, err), err));
	if (!chip)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(root),
			       "<waveforms> needs a chip, such as chip=\"ssd1680\", or a panel");
	if (!panel.chip)
		panel.chip = chip;
	*set = wf_set_new(chip, file);
	if (!*set)
		return wf_no_memory(err);
	(*set)->panel = panel;
	return read_contents(root, *set, err);
}

enum wf_status wf_xml_read_within(const char *file, const char *text, size_t size,
				  const struct wf_part *part, struct wf_set **set,
				  struct wf_error *err)
{
	xmlDoc *document;
	enum wf_status status =
		wf_xml_parse(text, size, "waveforms", WF_XML_FORMAT, &document, err);

	*set = NULL;
	if (status == WF_OK)
		status = read_root(xmlDocGetRootElement(document), file, set, err);
	wf_xml_free(document);
	if (status == WF_OK)
		status = wf_set_derive_within(*set, part, err);
	if (status != WF_OK) {
		wf_set_free(*set);
		*set = NULL;
		wf_error_blame(err, file);
	}
	return status;
}

enum wf_status wf_xml_read(const char *file, const char *text, size_t size, struct wf_set **set,
			   struct wf_error *err)
{
	return wf_xml_read_within(file, text, size, &(struct wf_part){ 0 }, set, err);
}
