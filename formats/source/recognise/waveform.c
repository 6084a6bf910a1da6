#include "formats/source/recognise/waveform.h"

#include <ctype.h>
#include <string.h>

#include "formats/load.h"
#include "libwf/analysis/timing.h"

struct adder {
	struct wf_survey *survey;
	const struct wf_candidate *candidate;
	const char *file;
	char name[WF_NAME_MAX];
	struct wf_findings *remarks;
};

#define remark(adder, check, severity, ...)                                                        \
	wf_findings_add((adder)->remarks, check, severity, (adder)->candidate->line, __VA_ARGS__)

/* The last part of the name, less what a waveform's name cannot hold. */
static void waveform_name(const char *name, char *text)
{
	const char *colon = strrchr(name, ':');
	size_t size = 0;

	for (name = colon ? colon + 1 : name; *name && size + 1 < WF_NAME_MAX; name++) {
		if (isalnum((unsigned char)*name) || *name == '_' || *name == '-')
			text[size++] = *name;
		else if (*name == '.' || *name == '[')
			text[size++] = '_';
	}
	text[size] = '\0';
}

/* The byte that the array keeps after its LUT for a code; or WF_UNSET. */
static int16_t tail_code(const struct wf_raw_lut *raw, const struct wf_chip *chip, size_t code)
{
	const struct wf_layout *layout = chip->layouts[0];

	for (size_t i = 0; i < layout->tail_size && layout->size + i < raw->flat.size; i++)
		if (layout->tail[i] == code)
			return raw->flat.data[layout->size + i];
	return WF_UNSET;
}

/* The functions of our own exports send the reset value of each voltage that the waveform leaves
 * unsaid. */
static bool is_filler(const struct adder *adder, size_t code, int16_t value)
{
	const struct wf_sending *sending = adder->candidate->sending;

	return adder->survey->is_export && !(sending && sending->routine->sequence) &&
	       code < WF_SUPPLY_COUNT && value == adder->candidate->chip->voltages[code].reset_code;
}

/* What is sent with a table outranks the bytes after it, and those outrank a mere assumption. */
static void apply_codes(struct adder *adder, const struct wf_variant *variant,
			struct wf_raw_lut *raw)
{
	const struct wf_candidate *candidate = adder->candidate;
	const struct wf_sending *sending = candidate->sending;
	bool taken = false, dropped = false, unsent = false;

	for (size_t code = 0; code < WF_CODE_RESET; code++) {
		const int16_t tail = tail_code(raw, candidate->chip, code);
		const int16_t said = variant->raw.codes[code];

		unsent |= sending && code < WF_SUPPLY_COUNT && tail != WF_UNSET && said == WF_UNSET;
		if (said == WF_UNSET || said == tail || is_filler(adder, code, said) ||
		    (!sending && (tail != WF_UNSET || raw->codes[code] != WF_UNSET)))
			continue;
		/* --symbol names a table, and an export would put these after its bytes. */
		if (candidate->chosen && raw->flat.data &&
		    (code <= WF_CODE_END || tail != WF_UNSET)) {
			dropped = true;
			continue;
		}
		raw->codes[code] = said;
		taken = true;
	}
	if (dropped && sending)
		remark(adder, WF_IMPORT_CHECK, sending->routine->sequence ? WF_WARNING : WF_NOTE,
		       "'%s' is sent with voltages that are no part of its table; to have them "
		       "too, "
		       "give --waveform %s in place of --symbol",
		       candidate->name, adder->name);
	if (unsent)
		remark(adder, "assumed", WF_NOTE,
		       "'%s' is taken with the voltages that follow its LUT, though the code is "
		       "not "
		       "seen to send them all",
		       candidate->name);
	if (taken && variant->before && sending)
		remark(adder, "assumed", WF_NOTE,
		       "'%s' is taken to be loaded after %s, with its settings", candidate->name,
		       variant->before->name);
	else if (taken && variant->before)
		remark(adder, "assumed", WF_NOTE,
		       "'%s' is not seen to be sent; it is read by its name, with the settings of "
		       "%s",
		       candidate->name, variant->before->name);
}

static void apply_mode(struct adder *adder, const struct wf_variant *variant,
		       struct wf_raw_lut *raw)
{
	const struct wf_candidate *candidate = adder->candidate;
	const struct wf_sending *sending = candidate->sending;

	if (!variant->raw.mode || !sending)
		return;
	raw->mode = variant->raw.mode;
	/* Sequences for grey panels set the colour mode too, but they still write all five tables.
	 */
	if (!raw->flat.data && !candidate->as_named)
		raw->colour =
			variant->raw.colour && !(raw->registers[1].size &&
						 (candidate->chosen || sending->routine->sequence));
	if (variant->after && !adder->survey->hints->mode)
		remark(adder, "assumed", WF_NOTE,
		       "'%s' is taken to be played by %s, in display mode %d (--mode)",
		       candidate->name, variant->after->name, raw->mode);
}

/* In display mode 1 the second plane is red, and a table that leaves red alone means to. */
static void mark_idle(const struct wf_raw_lut *raw, struct wf_band *band)
{
	if (raw->mode != 1 || band->chip->display_modes == 1 || band->kind != WF_FULL)
		return;
	for (enum wf_table_id table = WF_W2B; table <= WF_W2W; table++)
		if (wf_level_frames(band, table, WF_VSS) != wf_table_frames(band, table))
			return;
	band->idle_tables = 1U << WF_W2B | 1U << WF_W2W;
}

static enum wf_status add_variant(struct adder *adder, const struct wf_variant *variant,
				  struct wf_set **set, struct wf_error *err)
{
	struct wf_raw_lut raw = adder->survey->reading.raw;

	raw.name = adder->name[0] ? adder->name : NULL;
	raw.chip = adder->candidate->chip;
	if (variant) {
		raw.gates = variant->raw.gates;
		apply_codes(adder, variant, &raw);
		apply_mode(adder, variant, &raw);
	}
	WF_TRY(wf_raw_lut_import(&raw, adder->survey->hints, adder->file, set, err));
	(*set)->chip_assumed = !wf_hinted_chip(adder->survey->hints) &&
			       !wf_mention_of(&adder->survey->mentions, (*set)->chip);
	if (!variant || raw.flat.size >= WF_SMALLEST_IMAGE)
		return WF_OK;

	struct wf_band *band = (*set)->waveforms[(*set)->waveform_count - 1].bands;
	mark_idle(&raw, band);
	for (size_t supply = 0; supply < WF_SUPPLY_COUNT; supply++)
		if (raw.codes[supply] != WF_UNSET)
			band->voltage_lines[supply] = variant->voltage_lines[supply];
	return WF_OK;
}

static enum wf_status add_all(struct adder *adder, struct wf_set **set, struct wf_error *err)
{
	const struct wf_candidate *candidate = adder->candidate;
	struct wf_survey *survey = adder->survey;
	struct wf_variants variants;

	WF_TRY(wf_read_candidate(&survey->source, &survey->driver, candidate, &survey->reading,
				 err));
	/* No chip takes it, and the import says what they do take. */
	if (!candidate->chip)
		return add_variant(adder, NULL, set, err);
	if (!candidate->sending || !candidate->sending->routine->sequence)
		wf_read_neighbours(&survey->source, candidate, &survey->reading);
	WF_TRY(wf_find_variants(&survey->driver, candidate->sending, candidate->name,
				candidate->chip, &variants, err));
	for (size_t i = 0; i < (candidate->chosen ? 1 : variants.count); i++)
		WF_TRY(add_variant(adder, &variants.items[i], set, err));
	if (variants.count > 1)
		remark(adder, "assumed", WF_NOTE,
		       "the code plays '%s' with %zu different rates, voltages or modes; %s",
		       candidate->name, variants.count,
		       candidate->chosen ? "--symbol takes the first" : "each is a waveform");
	return WF_OK;
}

enum wf_status wf_add_waveforms(struct wf_survey *survey, const struct wf_candidate *candidate,
				const char *file, struct wf_set **set, struct wf_error *err)
{
	struct adder adder = { survey, candidate, file, "", &survey->reading.remarks };

	waveform_name(candidate->name, adder.name);

	const enum wf_status status = add_all(&adder, set, err);
	for (size_t i = 0; i < adder.remarks->count && status == WF_OK; i++)
		wf_findings_copy(&(*set)->remarks, &adder.remarks->items[i]);
	wf_findings_free(adder.remarks);
	if (status != WF_OK && !err->line)
		err->line = candidate->line;
	return status;
}
