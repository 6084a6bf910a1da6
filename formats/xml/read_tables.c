#include "formats/xml/read_tables.h"

#include "libwf/base/words.h"
#include "libwf/model/names.h"

/* The tables that the groups being read belong to. */
struct timeline {
	struct wf_band *band;
	unsigned tables;
	bool own; /* inside a <table>, where a phase may just say `level` */
};

/* A group while it is read: one timing, and the levels of every table. */
struct draft {
	struct wf_group group;
	enum wf_level levels[WF_TABLE_COUNT][WF_PHASES];
	size_t next_phase;
};

static bool one_table(unsigned tables)
{
	return (tables & (tables - 1)) == 0;
}

static enum wf_status unknown_table(const struct timeline *timeline, const xmlNode *element,
				    const char *name, struct wf_error *err)
{
	const bool phase = wf_xml_is(element, "phase");
	struct wf_lookup lookup = { .word = name };

	if (phase)
		wf_lookup_offer(&lookup, "frames");
	if (phase && timeline->own)
		wf_lookup_offer(&lookup, "level");
	for (size_t i = 0; i < WF_TABLE_COUNT; i++)
		if (wf_band_has_table(timeline->band, wf_table_order[i]))
			wf_lookup_offer(&lookup, wf_table_name(timeline->band, wf_table_order[i]));
	wf_lookup_explain(&lookup, phase ? "attribute" : "table", wf_xml_line(element), err);
	wf_error_prefix(err, "in <%s>: ", element->name);
	return WF_BAD_INPUT;
}

static enum wf_status tables_of(const struct timeline *timeline, const xmlNode *phase,
				const char *name, unsigned *tables, struct wf_error *err)
{
	*tables = timeline->own && wf_same_word(name, "level")
			  ? timeline->tables
			  : wf_tables_named(timeline->band, name);
	if (!*tables)
		return unknown_table(timeline, phase, name, err);
	if (*tables & ~timeline->tables)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(phase),
			       timeline->own
				       ? "%s is not the table that this phase belongs to"
				       : "%s has a <table> of its own, so its levels go there",
			       name);
	return WF_OK;
}

static enum wf_status read_levels(const struct timeline *timeline, const xmlNode *phase,
				  struct draft *draft, struct wf_error *err)
{
	unsigned named_alone = 0;

	for (const struct wf_xml_attribute *attribute = wf_xml_attributes(phase); attribute->name;
	     attribute++) {
		const char *name = attribute->name;
		enum wf_level level;
		unsigned tables;

		if (wf_same_word(name, "frames"))
			continue;
		WF_TRY(tables_of(timeline, phase, name, &tables, err));
		WF_TRY(wf_xml_at(phase, wf_level_parse(attribute->text, &level, err), err));
		if (one_table(tables) && (tables & named_alone))
			return wf_fail(err, WF_BAD_INPUT, wf_xml_line(phase),
				       "<phase> gives the level of %s twice", name);
		/* A table's own name beats one that stands for two, such as "black". */
		for (size_t table = 0; table < WF_TABLE_COUNT; table++)
			if ((tables & ~named_alone) >> table & 1)
				draft->levels[table][draft->next_phase] = level;
		if (one_table(tables))
			named_alone |= tables;
	}
	return WF_OK;
}

static enum wf_status read_phase(const struct timeline *timeline, const xmlNode *element,
				 size_t room, struct draft *draft, struct wf_error *err)
{
	const char *frames;

	if (draft->next_phase >= room)
		return wf_fail(
			err, WF_UNFIT, wf_xml_line(element),
			"one phase too many: a pair holds 2 and a group 4; start another group");
	WF_TRY(wf_xml_expect_content(element, NULL, err));
	WF_TRY(read_levels(timeline, element, draft, err));
	WF_TRY(wf_xml_require(element, "frames", &frames, err));

	struct wf_phase *phase = &draft->group.phases[draft->next_phase++];
	phase->line = wf_xml_line(element);
	return wf_xml_unsigned(element, "frames", 0, UINT32_MAX, &phase->frames, err);
}

/* A pair is phases A and B, or C and D. */
static enum wf_status read_pair(const struct timeline *timeline, const xmlNode *element,
				struct draft *draft, struct wf_error *err)
{
	static const char *const attributes[] = { "repeat", NULL };
	static const char *const children[] = { "phase", NULL };
	const size_t pair = (draft->next_phase + 1) / 2;

	WF_TRY(wf_xml_expect(element, attributes, children, err));
	if (pair >= WF_PAIRS)
		return wf_fail(
			err, WF_UNFIT, wf_xml_line(element),
			"no room for this pair: it must be a group's first two phases or its "
			"last two; start another group");
	WF_TRY(wf_xml_unsigned(element, "repeat", 0, UINT32_MAX, &draft->group.pair_plays[pair],
			       err));
	draft->next_phase = 2 * pair;
	for (const xmlNode *child = element->children; child; child = child->next)
		if (wf_xml_is(child, "phase"))
			WF_TRY(read_phase(timeline, child, 2 * pair + 2, draft, err));
	draft->next_phase = 2 * pair + 2;
	return WF_OK;
}

enum wf_status wf_xml_read_rate(const xmlNode *element, struct wf_scan scan, int16_t *code,
				struct wf_error *err)
{
	const char *text = wf_xml_get(element, "rate");

	return text ? wf_xml_at(element, wf_rate_parse(scan, text, code, err), err) : WF_OK;
}

static enum wf_status read_position(const struct timeline *timeline, const xmlNode *element,
				    uint32_t *position, struct wf_error *err)
{
	const struct wf_band *band = timeline->band;
	const uint32_t room = (uint32_t)wf_band_room(band);
	const uint32_t next = *position;

	WF_TRY(wf_xml_unsigned(element, "at", 0, UINT16_MAX, position, err));
	if (*position < next)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(element),
			       "at=\"%u\" is taken: the next free group is %u", *position, next);
	if (*position >= room)
		return wf_fail(err, WF_UNFIT, wf_xml_line(element),
			       "this makes %u groups, and the %s holds %u in its %s layout",
			       *position + 1, band->chip->name, room, band->layout->name);
	return WF_OK;
}

static enum wf_status read_group(const struct timeline *timeline, const xmlNode *element,
				 uint32_t *position, struct wf_error *err)
{
	static const char *const attributes[] = { "repeat", "rate", "at", NULL };
	static const char *const children[] = { "phase", "pair", NULL };
	struct wf_band *band = timeline->band;
	struct draft draft = { 0 };

	WF_TRY(wf_xml_expect(element, attributes, children, err));
	WF_TRY(read_position(timeline, element, position, err));
	wf_group_clear(&draft.group);
	draft.group.line = wf_xml_line(element);
	WF_TRY(wf_xml_unsigned(element, "repeat", 0, UINT32_MAX, &draft.group.plays, err));
	WF_TRY(wf_xml_read_rate(element, wf_scan_of(band), &draft.group.rate_code, err));
	for (const xmlNode *child = element->children; child; child = child->next) {
		if (wf_xml_is(child, "phase"))
			WF_TRY(read_phase(timeline, child, WF_PHASES, &draft, err));
		else if (wf_xml_is(child, "pair"))
			WF_TRY(read_pair(timeline, child, &draft, err));
	}
	for (size_t table = 0; table < WF_TABLE_COUNT; table++) {
		if (!(timeline->tables >> table & 1))
			continue;
		for (size_t p = 0; p < WF_PHASES; p++)
			draft.group.phases[p].level = draft.levels[table][p];
		band->tables[table].groups[*position] = draft.group;
	}
	++*position;
	return WF_OK;
}

static enum wf_status read_groups(const struct timeline *timeline, const xmlNode *parent,
				  struct wf_error *err)
{
	uint32_t position = 0;

	for (const xmlNode *child = parent->children; child; child = child->next) {
		if (!wf_xml_is(child, "group"))
			continue;
		if (!timeline->tables)
			return wf_fail(err, WF_BAD_INPUT, wf_xml_line(child),
				       "every table has a <table>, so this group belongs to none");
		WF_TRY(read_group(timeline, child, &position, err));
	}
	return WF_OK;
}

/* Takes the table out of the shared timeline. */
static enum wf_status read_table(struct timeline *shared, const xmlNode *element,
				 struct wf_error *err)
{
	static const char *const attributes[] = { "name", NULL };
	static const char *const children[] = { "group", NULL };
	const char *name;

	WF_TRY(wf_xml_expect(element, attributes, children, err));
	WF_TRY(wf_xml_require(element, "name", &name, err));

	const struct timeline own = { shared->band, wf_tables_named(shared->band, name), true };
	if (!own.tables)
		return unknown_table(shared, element, name, err);
	if (own.tables & ~shared->tables)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(element),
			       "the band already has a <table> for %s", name);
	shared->tables &= ~own.tables;
	return read_groups(&own, element, err);
}

enum wf_status wf_xml_read_tables(const xmlNode *element, struct wf_band *band,
				  struct wf_error *err)
{
	struct timeline shared = { .band = band, .tables = wf_band_tables(band) };
	for (const xmlNode *child = element->children; child; child = child->next)
		if (wf_xml_is(child, "table"))
			WF_TRY(read_table(&shared, child, err));
	return read_groups(&shared, element, err);
}
