#include "libwf/edit/change.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "libwf/base/words.h"
#include "libwf/edit/edit.h"
#include "libwf/model/names.h"

enum extent {
	GROUP,
	PAIR,
	PHASE
};

/* [TABLE:]GROUP[PHASE or PAIR] */
struct address {
	const char *table; /* NULL for all */
	size_t group, phase;
	enum extent extent;
};

/* ADDRESS[.NAME]=VALUE, NAME=VALUE, or NAME=ADDRESS. The strings lie in a copy of the text. */
struct change {
	struct wf_set *set;
	struct address address;
	const char *name;
	char *value;
};

static enum wf_status parse_address(char *text, struct address *address, struct wf_error *err)
{
	static const char *const letters[] = { "A", "B", "C", "D", "AB", "CD" };
	char *colon = strchr(text, ':');
	const char *at = colon ? colon + 1 : text;
	const size_t digits = strspn(at, "0123456789");

	*address = (struct address){ .table = colon ? text : NULL };
	if (colon)
		*colon = '\0';
	for (size_t i = 0; i < digits && i < 3; i++)
		address->group = 10 * address->group + (size_t)(at[i] - '0');
	if (digits > 0 && digits <= 3 && at[digits] == '\0')
		return WF_OK;
	for (size_t i = 0; i < WF_COUNT(letters) && digits > 0 && digits <= 3; i++) {
		if (strcasecmp(at + digits, letters[i]) == 0) {
			address->extent = i < WF_PHASES ? PHASE : PAIR;
			address->phase = i < WF_PHASES ? i : 2 * (i - WF_PHASES);
			return WF_OK;
		}
	}
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "'%s' is not a group (2), a phase (2A to 2D) or a pair (2AB, 2CD)", at);
}

static enum wf_status find_tables(const struct wf_band *band, const char *name, unsigned *tables,
				  struct wf_error *err)
{
	struct wf_lookup lookup = { .word = name };

	*tables = wf_tables_named(band, name);
	if (*tables != 0)
		return WF_OK;
	for (size_t i = 0; i < WF_TABLE_COUNT; i++)
		if (wf_table_name(band, wf_table_order[i]))
			wf_lookup_offer(&lookup, wf_table_name(band, wf_table_order[i]));
	wf_lookup_explain(&lookup, "table", 0, err);
	return WF_BAD_INPUT;
}

/* The tables with something to play. An address without a table means all of them. */
static enum wf_status tables_in_use(const struct wf_band *band, bool must_agree, unsigned *tables,
				    struct wf_error *err)
{
	*tables = 0;
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (wf_table_length(&band->tables[t]) > 0)
			*tables |= 1U << t;
	if (*tables == 0) {
		*tables = WF_ALL_TABLES;
		return WF_OK;
	}

	const enum wf_table_id first = (enum wf_table_id)__builtin_ctz(*tables);
	if (!must_agree || (wf_tables_timed_as(band, first) & *tables) == *tables)
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "its tables are timed separately, so name one, as in %s:0A",
		       wf_table_name(band, first));
}

static enum wf_status need_own_tables(const struct wf_band *band, struct wf_error *err)
{
	const enum wf_status status = wf_edit_allowed(band, err);

	if (status != WF_OK)
		wf_error_append(err, " (from=none)");
	return status;
}

static enum wf_status find_place(const struct wf_band *band, const struct address *address,
				 struct wf_place *place, struct wf_error *err)
{
	*place = (struct wf_place){ .group = address->group, .phase = address->phase };
	WF_TRY(need_own_tables(band, err));
	if (!address->table)
		return tables_in_use(band, address->extent != GROUP, &place->tables, err);
	if (band->layout->one_timeline)
		return wf_fail(err, WF_UNFIT, 0, "the %s times all tables alike: leave out '%s:'",
			       band->chip->name, address->table);
	return find_tables(band, address->table, &place->tables, err);
}

static enum wf_status parse_count(const char *text, uint32_t *count, struct wf_error *err)
{
	uint64_t value;

	if (!wf_parse_unsigned(text, &value) || value > UINT32_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0, "'%s' is not a count such as 12", text);
	*count = (uint32_t)value;
	return WF_OK;
}

static enum wf_status change_count(struct wf_band *band, const void *context, struct wf_error *err)
{
	const struct change *change = context;
	struct wf_place place;
	uint32_t count;

	WF_TRY(parse_count(change->value, &count, err));
	WF_TRY(find_place(band, &change->address, &place, err));
	if (change->address.extent == PHASE)
		return wf_edit_frames(band, place, count, err);
	if (change->address.extent == PAIR)
		return wf_edit_pair_repeat(band, place, count, err);
	return wf_edit_repeat(band, place, count, err);
}

static enum wf_status change_level(struct wf_band *band, const void *context, struct wf_error *err)
{
	const struct change *change = context;
	struct wf_place place = { .group = change->address.group, .phase = change->address.phase };
	enum wf_level level;

	WF_TRY(find_tables(band, change->name, &place.tables, err));
	WF_TRY(need_own_tables(band, err));
	WF_TRY(wf_level_parse(change->value, &level, err));
	return wf_edit_level(band, place, level, err);
}

static enum wf_status change_group_rate(struct wf_band *band, const void *context,
					struct wf_error *err)
{
	const struct change *change = context;
	int16_t code;

	if (strcasecmp(change->value, "none") == 0)
		return wf_edit_group_rate(band, change->address.group, WF_UNSET, err);
	WF_TRY(wf_rate_parse(wf_scan_of(band), change->value, &code, err));
	return wf_edit_group_rate(band, change->address.group, code, err);
}

static enum wf_status change_rate(struct wf_band *band, const void *context, struct wf_error *err)
{
	const struct change *change = context;
	int16_t code;

	WF_TRY(wf_rate_parse(wf_scan_of(band), change->value, &code, err));
	wf_edit_rate(band, code);
	return WF_OK;
}

static enum wf_status change_voltage(struct wf_band *band, const void *context,
				     struct wf_error *err)
{
	const struct change *change = context;
	enum wf_supply supply = WF_SUPPLY_VGH;
	uint8_t code;

	wf_supply_named(change->name, &supply);
	WF_TRY(wf_voltage_parse(band->chip, supply, change->value, &code, err));
	wf_edit_voltage(change->set, band, supply, code);
	return WF_OK;
}

static enum wf_status add_or_remove(struct wf_band *band, const void *context, struct wf_error *err)
{
	const struct change *change = context;
	const bool add = strcasecmp(change->name, "add") == 0;
	struct wf_place place;

	WF_TRY(find_place(band, &change->address, &place, err));
	if (change->address.extent == PAIR)
		return wf_fail(err, WF_BAD_INPUT, 0, "add or remove a pair's phases one by one");
	if (change->address.extent == PHASE)
		return add ? wf_edit_insert_phase(band, place, 1, err)
			   : wf_edit_remove_phase(band, place, err);
	return add ? wf_edit_insert_group(band, place, 1, err)
		   : wf_edit_remove_group(band, place, err);
}

static enum wf_status detach(struct wf_band *band, const void *context, struct wf_error *err)
{
	const struct change *change = context;

	if (strcasecmp(change->value, "none") != 0)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "only from=none is valid; 'wf bands' derives bands");
	wf_edit_detach(band);
	return WF_OK;
}

static enum wf_status parse_limit(const char *text, double unsaid, double *celsius,
				  struct wf_error *err)
{
	*celsius = unsaid;
	if (strcasecmp(text, "none") == 0 || wf_parse_number(text, celsius))
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0, "'%s' is neither degrees C nor 'none'", text);
}

static enum wf_status change_limit(struct wf_band *band, const void *context, struct wf_error *err)
{
	const struct change *change = context;
	double above_c = band->above_c;
	double upto_c = band->upto_c;

	if (strcasecmp(change->name, "above") == 0)
		WF_TRY(parse_limit(change->value, -INFINITY, &above_c, err));
	else
		WF_TRY(parse_limit(change->value, INFINITY, &upto_c, err));
	return wf_edit_limits(band, above_c, upto_c, err);
}

static size_t nearest_band(const struct wf_waveform *waveform, double above_c, double upto_c)
{
	double least = INFINITY;
	size_t nearest = 0;

	for (size_t b = 0; b < waveform->band_count; b++) {
		const struct wf_band *band = &waveform->bands[b];
		const double gap = fmax(band->above_c - upto_c, above_c - band->upto_c);
		if (gap < least) {
			least = gap;
			nearest = b;
		}
	}
	return nearest;
}

static enum wf_status add_band(struct wf_selection *selection, const char *above, const char *upto,
			       struct wf_error *err)
{
	double above_c, upto_c;
	size_t w, added;

	WF_TRY(parse_limit(above, -INFINITY, &above_c, err));
	WF_TRY(parse_limit(upto, INFINITY, &upto_c, err));
	WF_TRY(wf_selection_waveform(selection, &w, err));

	struct wf_waveform *waveform = &selection->set->waveforms[w];
	if (waveform->band_count == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "'%s' has no band to copy", waveform->name);
	const size_t model = selection->bands[w] == WF_EVERY_BAND
				     ? nearest_band(waveform, above_c, upto_c)
				     : (size_t)selection->bands[w];
	WF_TRY(wf_edit_insert_band(selection->set, waveform, model, above_c, upto_c, &added, err));
	selection->bands[w] = (int)added;
	return WF_OK;
}

static enum wf_status remove_band(struct wf_selection *selection, struct wf_error *err)
{
	size_t w, b;

	WF_TRY(wf_selection_band(selection, &w, &b, err));
	WF_TRY(wf_edit_remove_band(selection->set, &selection->set->waveforms[w], b, err));
	selection->bands[w] = WF_NO_BAND;
	return WF_OK;
}

static enum wf_status restructure(struct wf_selection *selection, struct change *change,
				  struct wf_error *err)
{
	const bool add = strcasecmp(change->name, "add") == 0;
	char *dots = strstr(change->value, "..");

	if (add && dots) {
		*dots = '\0';
		return add_band(selection, change->value, dots + 2, err);
	}
	if (add && strcasecmp(change->value, "band") == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "give its range, as in add=0..10");
	if (strcasecmp(change->value, "band") == 0)
		return remove_band(selection, err);
	WF_TRY(parse_address(change->value, &change->address, err));
	return wf_selection_edit(selection, WF_SELECTED_LEADERS, add_or_remove, change, err);
}

static enum wf_status explain_addresses(struct wf_error *err)
{
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "a phase has frames and levels (0A=12, 0A.b2w=vsl), a pair a repeat "
		       "(0AB.repeat=2), and a group a repeat and a rate (0.repeat=2, 0.rate=50)");
}

static enum wf_status change_by_name(struct wf_selection *selection, struct change *change,
				     struct wf_error *err)
{
	enum {
		RATE,
		FROM,
		ABOVE,
		UPTO,
		ADD,
		REMOVE
	};
	/* The supplies are listed for the sake of the suggestion. */
	static const char *const names[] = { "rate", "from", "above", "upto", "add", "remove",
					     "vgh",  "vsh1", "vsh2",  "vsl",  "vcom" };
	enum wf_supply supply;
	size_t name = WF_COUNT(names);
	size_t w, b;

	if (strcmp(change->name, "scale") == 0)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "'wf scale --temp C --factor X' scales a band");
	if (strcmp(change->name, "frames") == 0 || strcmp(change->name, "repeat") == 0)
		return explain_addresses(err);
	if (!wf_supply_named(change->name, &supply))
		WF_TRY(wf_choose(change->name, names, WF_COUNT(names), "setting", 0, &name, err));
	switch (name) {
	case RATE:
		return wf_selection_edit(selection, WF_SELECTED_LEADERS, change_rate, change, err);
	case FROM:
		return wf_selection_edit(selection, WF_CHOSEN, detach, change, err);
	case ABOVE:
	case UPTO:
		WF_TRY(wf_selection_band(selection, &w, &b, err));
		return wf_selection_edit(selection, WF_CHOSEN, change_limit, change, err);
	case ADD:
	case REMOVE:
		return restructure(selection, change, err);
	default:
		return wf_selection_edit(selection, WF_CHOSEN, change_voltage, change, err);
	}
}

static enum wf_status change_by_address(const struct wf_selection *selection, char *key,
					struct change *change, struct wf_error *err)
{
	char *dot = strchr(key, '.');
	wf_band_edit *edit = NULL;

	if (dot)
		*dot = '\0';
	change->name = dot ? dot + 1 : "frames";
	WF_TRY(parse_address(key, &change->address, err));

	const enum extent extent = change->address.extent;
	const bool repeat = strcasecmp(change->name, "repeat") == 0;
	if (extent == PHASE ? strcasecmp(change->name, "frames") == 0 : repeat)
		edit = change_count;
	else if (strcasecmp(change->name, "rate") == 0)
		edit = extent == GROUP && !change->address.table ? change_group_rate : NULL;
	else if (extent == PHASE && !repeat && !change->address.table)
		edit = change_level;
	if (edit)
		return wf_selection_edit(selection, WF_SELECTED_LEADERS, edit, change, err);
	return explain_addresses(err);
}

static enum wf_status change_text(struct wf_selection *selection, char *text, struct wf_error *err)
{
	char *equals = strchr(text, '=');

	if (!equals)
		return wf_fail(err, WF_BAD_INPUT, 0, "a change looks like 0A=12 or rate=100");
	*equals = '\0';

	struct change change = { .set = selection->set, .name = text, .value = equals + 1 };
	for (char *c = text; *c; c++)
		if (*c >= 'A' && *c <= 'Z')
			*c = (char)(*c - 'A' + 'a');
	if (isdigit((unsigned char)text[0]) || strchr(text, ':'))
		return change_by_address(selection, text, &change, err);
	return change_by_name(selection, &change, err);
}

enum wf_status wf_change(struct wf_selection *selection, const char *text, struct wf_error *err)
{
	char copy[WF_CHANGE_MAX + 1];

	if (!wf_copy_text(copy, sizeof(copy), text))
		return wf_fail(err, WF_BAD_INPUT, 0, "a change has at most %d characters",
			       WF_CHANGE_MAX);

	const enum wf_status status = change_text(selection, copy, err);
	if (status != WF_OK)
		wf_error_prefix(err, "%s: ", text);
	return status;
}
