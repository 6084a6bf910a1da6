/* The public face of libwf. Every other symbol is hidden. */
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/api/wf.h"
#include "formats/file.h"
#include "formats/load.h"
#include "formats/xml/waveforms.h"
#include "libwf/analysis/timing.h"
#include "libwf/check/check.h"
#include "libwf/codec/otp.h"
#include "libwf/model/names.h"

#define PUBLIC __attribute__((visibility("default")))

struct wf_doc {
	struct wf_set *set;
	struct wf_findings findings;
	struct wf_error err;
	/* In force during each call, since the host program's may have a decimal comma. */
	locale_t plain;
};

PUBLIC const char *wf_version(void)
{
	return WF_VERSION;
}

static enum wf_status load(struct wf_doc *doc, const char *path, const char *chip, const char *kind)
{
	struct wf_hints hints = { .has_kind = kind != NULL };

	if (chip)
		WF_TRY(wf_chip_find(chip, &hints.chip, &doc->err));
	if (kind)
		WF_TRY(wf_kind_parse(kind, &hints.kind, &doc->err));
	WF_TRY(wf_load(path, &hints, &doc->set, &doc->err));
	return wf_check(doc->set, NULL, &doc->findings, &doc->err);
}

PUBLIC struct wf_doc *wf_doc_open(const char *path, const char *chip, const char *kind, char *why,
				  size_t why_size)
{
	struct wf_doc *doc = calloc(1, sizeof(*doc));

	if (doc)
		doc->plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
	if (!doc || !doc->plain) {
		snprintf(why, why_size, "out of memory");
		free(doc);
		return NULL;
	}

	locale_t host = uselocale(doc->plain);
	const enum wf_status status = load(doc, path, chip, kind);
	uselocale(host);
	if (status == WF_OK)
		return doc;
	if (doc->err.line)
		snprintf(why, why_size, "%s:%d: %s", path, doc->err.line, doc->err.message);
	else
		snprintf(why, why_size, "%s: %s", path, doc->err.message);
	wf_doc_close(doc);
	return NULL;
}

PUBLIC void wf_doc_close(struct wf_doc *doc)
{
	if (!doc)
		return;
	wf_findings_free(&doc->findings);
	wf_set_free(doc->set);
	freelocale(doc->plain);
	free(doc);
}

PUBLIC const char *wf_doc_error(const struct wf_doc *doc)
{
	return doc->err.message;
}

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

PUBLIC long wf_doc_find_band(const struct wf_doc *doc, const char *waveform, double celsius)
{
	const struct wf_waveform *found =
		waveform ? wf_set_waveform_named(doc->set, waveform) : doc->set->waveforms;
	const struct wf_band *band = found ? wf_waveform_band_at(found, celsius) : NULL;

	if (!band)
		return -1;

	long index = band - found->bands;
	for (const struct wf_waveform *earlier = doc->set->waveforms; earlier < found; earlier++)
		index += (long)earlier->band_count;
	return index;
}

PUBLIC const char *wf_doc_band_waveform(const struct wf_doc *doc, size_t band)
{
	const struct wf_waveform *waveform = locate(doc, &band);

	return waveform ? waveform->name : NULL;
}

PUBLIC double wf_doc_refresh_ms(const struct wf_doc *doc, size_t band)
{
	const struct wf_waveform *waveform = locate(doc, &band);

	if (!waveform)
		return NAN;
	return wf_band_timing(&waveform->bands[band], &doc->set->panel, WF_POWER_CYCLE).refresh_ms;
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

PUBLIC size_t wf_doc_lut(struct wf_doc *doc, size_t band, uint8_t *bytes, size_t capacity)
{
	size_t index = band;
	const struct wf_waveform *waveform = locate(doc, &index);
	struct wf_lut lut;

	if (!waveform) {
		wf_error_set(&doc->err, 0, "there is no band %zu", band);
		return 0;
	}
	if (wf_lut_encode(&waveform->bands[index], &lut, &doc->err) != WF_OK)
		return 0;
	return hand_over(doc, lut.bytes, lut.size, bytes, capacity);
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

PUBLIC const char *wf_doc_finding(const struct wf_doc *doc, size_t index, const char **severity,
				  const char **check, int *line)
{
	if (index >= doc->findings.count)
		return NULL;

	const struct wf_finding *finding = &doc->findings.items[index];
	if (severity)
		*severity = wf_severity_names[finding->severity];
	if (check)
		*check = finding->check;
	if (line)
		*line = finding->line;
	return finding->message;
}

PUBLIC int wf_doc_save(struct wf_doc *doc, const char *path)
{
	struct wf_buffer text = { 0 };
	locale_t host = uselocale(doc->plain);

	wf_xml_write(doc->set, &text);
	uselocale(host);

	const enum wf_status status = wf_file_write_buffer(path, &text, &doc->err);
	wf_buffer_free(&text);
	return status == WF_OK ? 0 : -1;
}
