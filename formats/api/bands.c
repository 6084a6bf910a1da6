/* The public library: a document's bands, as figures and as bytes. */
#include <math.h>
#include <string.h>

#include "formats/api/document.h"
#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/codec/otp.h"
#include "libwf/codec/writes.h"
#include "libwf/model/names.h"

PUBLIC size_t wf_doc_band_count(const struct wf_doc *doc)
{
	return wf_set_band_count(doc->set);
}

/* Turns `index` into one within the waveform that is returned. */
static const struct wf_waveform *locate(const struct wf_doc *doc, size_t *index)
{
	for (size_t w = 0; w < doc->set->waveform_count; w++) {
		if (*index < doc->set->waveforms[w].band_count)
			return &doc->set->waveforms[w];
		*index -= doc->set->waveforms[w].band_count;
	}
	return NULL;
}

static const struct wf_band *band_at(const struct wf_doc *doc, size_t index)
{
	const struct wf_waveform *waveform = locate(doc, &index);

	return waveform ? &waveform->bands[index] : NULL;
}

static long number_of(const struct wf_doc *doc, const struct wf_waveform *waveform, long index)
{
	for (const struct wf_waveform *earlier = doc->set->waveforms; earlier < waveform; earlier++)
		index += (long)earlier->band_count;
	return index;
}

PUBLIC long wf_doc_find_band(const struct wf_doc *doc, const char *waveform, double celsius)
{
	const struct wf_waveform *found =
		waveform ? wf_set_waveform_named(doc->set, waveform) : doc->set->waveforms;
	const struct wf_band *band = found ? wf_waveform_band_at(found, celsius) : NULL;

	return band ? number_of(doc, found, band - found->bands) : -1;
}

PUBLIC long wf_doc_finding_band(const struct wf_doc *doc, size_t index)
{
	const struct wf_finding *finding =
		index < doc->findings.count ? &doc->findings.items[index] : NULL;

	if (!finding || finding->waveform < 0 || finding->band < 0)
		return -1;
	return number_of(doc, &doc->set->waveforms[finding->waveform], finding->band);
}

PUBLIC const char *wf_doc_band_waveform(const struct wf_doc *doc, size_t band)
{
	const struct wf_waveform *waveform = locate(doc, &band);

	return waveform ? waveform->name : NULL;
}

PUBLIC double wf_doc_refresh_ms(const struct wf_doc *doc, size_t band)
{
	const struct wf_band *found = band_at(doc, band);

	return found ? wf_band_timing(found, &doc->set->panel, WF_POWER_CYCLE).refresh_ms : NAN;
}

PUBLIC const char *wf_doc_band_kind(const struct wf_doc *doc, size_t band)
{
	const struct wf_band *found = band_at(doc, band);

	return found ? wf_kind_names[found->kind] : NULL;
}

PUBLIC int wf_doc_band_mode(const struct wf_doc *doc, size_t band)
{
	const struct wf_band *found = band_at(doc, band);

	return found ? found->mode : -1;
}

PUBLIC int wf_doc_band_rate_assumed(const struct wf_doc *doc, size_t band)
{
	const struct wf_band *found = band_at(doc, band);

	return found ? wf_assumed_rate(found).text[0] != '\0' : -1;
}

PUBLIC int wf_doc_band_range(const struct wf_doc *doc, size_t band, double *above, double *upto)
{
	const struct wf_band *found = band_at(doc, band);

	if (found && above)
		*above = found->above_c;
	if (found && upto)
		*upto = found->upto_c;
	return found ? 0 : -1;
}

PUBLIC double wf_doc_band_volts(const struct wf_doc *doc, size_t band, const char *supply)
{
	const struct wf_band *found = band_at(doc, band);
	enum wf_supply named;

	return found && supply && wf_supply_named(supply, &named) ? wf_stated_volts(found, named)
								  : NAN;
}

/* WF_TABLE_COUNT past the last, or with no band. */
static enum wf_table_id table_at(const struct wf_band *band, size_t index)
{
	for (size_t i = 0; band && i < WF_TABLE_COUNT; i++)
		if (wf_band_has_table(band, wf_table_order[i]) && index-- == 0)
			return wf_table_order[i];
	return WF_TABLE_COUNT;
}

PUBLIC const char *wf_doc_table_name(const struct wf_doc *doc, size_t band, size_t table)
{
	const struct wf_band *found = band_at(doc, band);
	const enum wf_table_id id = table_at(found, table);

	return id < WF_TABLE_COUNT ? wf_table_name(found, id) : NULL;
}

PUBLIC double wf_doc_net_volt_seconds(const struct wf_doc *doc, size_t band, size_t table)
{
	const struct wf_band *found = band_at(doc, band);
	const enum wf_table_id id = table_at(found, table);

	return id < WF_TABLE_COUNT ? wf_net_volt_seconds(found, id) : NAN;
}

PUBLIC const char *wf_doc_phase(const struct wf_doc *doc, size_t band, size_t table, size_t index,
				uint32_t *frames, uint64_t *plays, double *hz)
{
	const struct wf_band *found = band_at(doc, band);
	const enum wf_table_id id = table_at(found, table);
	const size_t phases = id < WF_TABLE_COUNT ? WF_PHASES * wf_table_reached(found, id) : 0;

	for (size_t at = 0; at < phases; at++) {
		const struct wf_group *group = &found->tables[id].groups[at / WF_PHASES];
		const size_t p = at % WF_PHASES;

		if (!wf_phase_live(group, p) || index-- > 0)
			continue;
		if (frames)
			*frames = group->phases[p].frames;
		if (plays)
			*plays = wf_phase_plays(group, p);
		if (hz)
			*hz = wf_group_hz(found, group);
		return wf_level_names[group->phases[p].level];
	}
	return NULL;
}

PUBLIC size_t wf_doc_lut_size(const struct wf_doc *doc)
{
	const struct wf_layout *const *layouts = doc->set->chip->layouts;

	return (size_t)layouts[layouts[1]->size > layouts[0]->size]->size + layouts[0]->tail_size;
}

PUBLIC size_t wf_doc_otp_size(const struct wf_doc *doc)
{
	return doc->set->chip->otp.size;
}

static size_t hand_over(struct wf_doc *doc, const uint8_t *from, size_t size, uint8_t *to,
			size_t capacity)
{
	if (size > capacity) {
		wf_error_set(&doc->err, 0, "%zu bytes do not fit a buffer of %zu", size, capacity);
		return 0;
	}
	memcpy(to, from, size);
	return size;
}

static const struct wf_band *need_band(struct wf_doc *doc, size_t band)
{
	const struct wf_band *found = band_at(doc, band);

	if (!found)
		wf_error_set(&doc->err, 0, "there is no band %zu", band);
	return found;
}

PUBLIC size_t wf_doc_lut(struct wf_doc *doc, size_t band, uint8_t *bytes, size_t capacity)
{
	const struct wf_band *found = need_band(doc, band);
	struct wf_lut lut;

	if (!found || wf_lut_encode(found, &lut, &doc->err) != WF_OK)
		return 0;
	return hand_over(doc, lut.bytes, lut.size, bytes, capacity);
}

PUBLIC int wf_doc_command(struct wf_doc *doc, size_t band, size_t index, uint8_t *bytes,
			  size_t capacity, size_t *size)
{
	const struct wf_band *found = need_band(doc, band);
	struct wf_writes writes;

	if (!found || wf_band_writes(found, WF_WRITE_STATED, &writes, &doc->err) != WF_OK)
		return -2;
	for (const struct wf_write *write = writes.items; write < writes.items + writes.count;
	     write++) {
		if (write->size == 0 || index-- > 0)
			continue;
		*size = hand_over(doc, write->bytes, write->size, bytes, capacity);
		return *size ? write->command : -2;
	}
	return -1;
}

PUBLIC size_t wf_doc_otp(struct wf_doc *doc, uint8_t *bytes, size_t capacity, uint64_t *mode_bits)
{
	struct wf_otp otp;

	if (wf_otp_encode(doc->set, &otp, NULL, &doc->err) != WF_OK)
		return 0;
	if (mode_bits)
		*mode_bits = otp.mode_bits;
	return hand_over(doc, otp.bytes, otp.chip->otp.size, bytes, capacity);
}
