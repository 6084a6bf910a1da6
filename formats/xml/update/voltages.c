/*
 * Voltages and the end option. A band takes each from itself, from the band that it is derived
 * from, from its waveform or from the set, so the change goes wherever it costs the least text.
 */
#include <strings.h>

#include "formats/xml/update/parts.h"
#include "libwf/edit/derive.h"

enum {
	END = WF_SUPPLY_COUNT, /* the setting after the supplies */
	UNREADABLE = -2,       /* a value of another chip */
	CODES = 256,
	/* Costs. */
	CHANGE = 2,
	NEW_ATTRIBUTE = 3,
	NEW_ELEMENT = 4,
	IMPOSSIBLE = 1 << 16,
};

/* An element that may hold <voltages>, and what it says of the setting in hand. */
struct holder {
	struct wf_element *element, *voltages;
	struct wf_attribute *attribute;
	int code;
	/* For a band. */
	const struct wf_band *band;
	struct holder *source;
	bool settled;
	/* For a waveform. */
	struct holder *bands;
	size_t band_count;
	/* For a band too: the code that its waveform and the set come to. */
	int outer;
};

struct work {
	struct wf_update *update;
	size_t setting;
	struct holder root, *waveforms;
	size_t waveform_count;
	int candidates[CODES + 1]; /* the codes that some band wants, and WF_UNSET */
	size_t candidate_count;
};

static bool names_setting(const struct work *work, const struct wf_attribute *attribute)
{
	enum wf_supply supply;

	if (!wf_supply_named(wf_markup_string(&work->update->markup, attribute->name), &supply))
		return work->setting == END;
	return work->setting == supply;
}

static int code_of(const struct work *work, const char *text)
{
	struct wf_error ignored;
	uint8_t code;
	const enum wf_status status =
		work->setting == END
			? wf_end_parse(text, &code, &ignored)
			: wf_voltage_parse(work->update->after->chip, (enum wf_supply)work->setting,
					   text, &code, &ignored);

	return status == WF_OK ? code : UNREADABLE;
}

static struct wf_code_text text_of(const struct work *work, uint8_t code)
{
	if (work->setting == END)
		return wf_end_text(code);
	return wf_voltage_text(work->update->after->chip, (enum wf_supply)work->setting, code);
}

static void read_holder(const struct work *work, struct holder *holder)
{
	holder->voltages = wf_element_from(holder->element->first, "voltages");
	holder->attribute = holder->voltages ? holder->voltages->attributes : NULL;
	while (holder->attribute && !names_setting(work, holder->attribute))
		holder->attribute = holder->attribute->next;
	holder->settled = false;
	holder->code =
		holder->attribute
			? code_of(work, wf_attribute_text(&work->update->markup, holder->attribute))
			: WF_UNSET;
}

static const char *name_of(const struct work *work)
{
	static const char *const uc_names[WF_SUPPLY_COUNT] = { "vgh", "vdh", "vdhr", "vdl",
							       "vcom" };

	if (work->setting == END)
		return "end";
	return (work->update->uc_words ? uc_names : wf_supply_names)[work->setting];
}

static void write_holder(const struct work *work, struct holder *holder, int code)
{
	struct wf_markup *markup = &work->update->markup;

	if (holder->code == code)
		return;
	holder->code = code;
	if (code == WF_UNSET) {
		wf_attribute_remove(holder->voltages, holder->attribute);
		if (!holder->voltages->attributes)
			wf_element_remove(markup, holder->voltages);
		return;
	}
	if (!holder->voltages)
		holder->voltages = wf_element_new(markup, wf_slice_of("voltages"));
	if (!holder->voltages)
		return;
	wf_element_arrange(markup, holder->element, NULL, holder->voltages);
	wf_attribute_set(markup, holder->voltages,
			 holder->attribute ? wf_markup_string(markup, holder->attribute->name)
					   : name_of(work),
			 text_of(work, (uint8_t)code).text);
}

static int cost_of_saying(const struct holder *holder, int code)
{
	if (holder->code == code)
		return 0;
	return holder->attribute ? CHANGE : holder->voltages ? NEW_ATTRIBUTE : NEW_ELEMENT;
}

static int wanted_by(const struct work *work, const struct wf_band *band)
{
	return work->setting == END ? band->end_code : band->voltage_codes[work->setting];
}

/* Where voltages are given, an end option that is not given is the normal one. */
static bool suits(const struct work *work, const struct wf_band *band, int code)
{
	const int wanted = wanted_by(work, band);

	if (work->setting == END && wf_code_place(band->chip, WF_CODE_END, NULL) &&
	    band->voltage_codes[WF_SUPPLY_VGH] != WF_UNSET &&
	    (wanted == WF_UNSET || wanted == WF_END_NORMAL))
		return code == WF_UNSET || code == WF_END_NORMAL;
	return code == wanted;
}

static int own_code_for(const struct work *work, const struct wf_band *band)
{
	return work->setting == END && suits(work, band, WF_END_NORMAL) ? WF_END_NORMAL
									: wanted_by(work, band);
}

/* What the bands of a waveform must change if `outer` is in force around them. */
static int cost_of_bands(const struct work *work, const struct holder *waveform, int outer)
{
	int cost = 0;

	for (const struct holder *h = waveform->bands; h < waveform->bands + waveform->band_count;
	     h++) {
		const int own = own_code_for(work, h->band);
		const bool led = h->source && h->source->element->parent == waveform->element;

		if (own == WF_UNSET && outer != WF_UNSET)
			return IMPOSSIBLE;
		if (!h->attribute && !led && !suits(work, h->band, outer))
			cost += cost_of_saying(h, own);
	}
	return cost;
}

struct choice {
	int code, cost;
};

/* Of the candidates and the code that the holder has now; a tie goes to that one. */
static struct choice cheapest(const struct work *work, const struct holder *holder,
			      int (*cost_below)(const struct work *, const struct holder *,
						int code, int outer),
			      int outer)
{
	struct choice best = { holder->code,
			       holder->code == UNREADABLE
				       ? INT32_MAX
				       : cost_below(work, holder, holder->code, outer) };

	for (size_t i = 0; i < work->candidate_count && best.cost > CHANGE; i++) {
		const int code = work->candidates[i];
		const int cost =
			cost_of_saying(holder, code) + cost_below(work, holder, code, outer);

		if (cost < best.cost)
			best = (struct choice){ code, cost };
	}
	return best;
}

static int cost_in_waveform(const struct work *work, const struct holder *waveform, int code,
			    int outer)
{
	return cost_of_bands(work, waveform, code == WF_UNSET ? outer : code);
}

static int cost_in_set(const struct work *work, const struct holder *root, int code, int outer)
{
	int cost = 0;

	(void)root, (void)outer;
	for (size_t w = 0; w < work->waveform_count; w++)
		cost += cheapest(work, &work->waveforms[w], cost_in_waveform, code).cost;
	return cost;
}

/* Returns the code that the band, or one that it comes from, gives itself. Chains are short. */
static int settle_band(const struct work *work, struct holder *holder)
{
	const bool settled = holder->settled;

	holder->settled = true;
	const int handed_down = holder->source ? settle_band(work, holder->source) : WF_UNSET;
	const int inherited = handed_down == WF_UNSET ? holder->outer : handed_down;
	if (!settled && !suits(work, holder->band, holder->attribute ? holder->code : inherited))
		write_holder(work, holder,
			     suits(work, holder->band, inherited)
				     ? WF_UNSET
				     : own_code_for(work, holder->band));
	return holder->code == WF_UNSET ? handed_down : holder->code;
}

static void read_setting(struct work *work)
{
	bool wanted[CODES] = { false };

	work->candidates[0] = WF_UNSET;
	work->candidate_count = 1;
	read_holder(work, &work->root);
	for (struct holder *w = work->waveforms; w < work->waveforms + work->waveform_count; w++) {
		read_holder(work, w);
		for (struct holder *b = w->bands; b < w->bands + w->band_count; b++) {
			const int code = own_code_for(work, b->band);

			read_holder(work, b);
			if (code >= 0 && code < CODES && !wanted[code]) {
				wanted[code] = true;
				work->candidates[work->candidate_count++] = code;
			}
		}
	}
}

static void update_setting(struct work *work)
{
	struct holder *const end = work->waveforms + work->waveform_count;

	read_setting(work);
	write_holder(work, &work->root, cheapest(work, &work->root, cost_in_set, WF_UNSET).code);
	for (struct holder *w = work->waveforms; w < end; w++) {
		write_holder(work, w, cheapest(work, w, cost_in_waveform, work->root.code).code);
		for (size_t b = 0; b < w->band_count; b++)
			w->bands[b].outer = w->code == WF_UNSET ? work->root.code : w->code;
	}
	for (struct holder *w = work->waveforms; w < end; w++)
		for (size_t b = 0; b < w->band_count; b++)
			settle_band(work, &w->bands[b]);
}

/* All bands' holders lie in one array, in the order of the set. False if the tree lacks some. */
static bool find_holders(struct work *work, struct holder *bands)
{
	const struct wf_set *set = work->update->after;

	foreach (element, work->root.element, "waveform") {
		if (work->waveform_count == set->waveform_count)
			return false;

		const struct wf_waveform *waveform = &set->waveforms[work->waveform_count];
		struct holder *holder = &work->waveforms[work->waveform_count++];
		*holder = (struct holder){ .element = element, .bands = bands };
		foreach (band, element, "band")
			if (holder->band_count < waveform->band_count)
				*bands++ = (struct holder){
					.element = band,
					.band = &waveform->bands[holder->band_count++]
				};
		if (holder->band_count < waveform->band_count)
			return false;
	}
	return work->waveform_count == set->waveform_count;
}

static void link_sources(struct work *work)
{
	const struct wf_set *set = work->update->after;

	for (size_t w = 0; w < work->waveform_count; w++) {
		for (size_t b = 0; b < work->waveforms[w].band_count; b++) {
			const struct wf_waveform *home = &set->waveforms[w];
			const struct wf_band *band = &home->bands[b];
			const struct wf_band *source = band->derivation.from[0]
							       ? wf_set_source_of(set, &home, band)
							       : NULL;

			if (source)
				work->waveforms[w].bands[b].source =
					&work->waveforms[home - set->waveforms]
						 .bands[source - home->bands];
		}
	}
}

void wf_update_voltages(struct wf_update *update, struct wf_element *root)
{
	const struct wf_set *set = update->after;
	struct holder *holders = wf_markup_allocate(
		&update->markup, (set->waveform_count + wf_set_band_count(set)) * sizeof(*holders));
	struct work work = { .update = update, .root = { .element = root }, .waveforms = holders };

	if (!holders || !find_holders(&work, holders + set->waveform_count))
		return;
	link_sources(&work);
	for (work.setting = 0; work.setting <= END; work.setting++)
		update_setting(&work);
}
