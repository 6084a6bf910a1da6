/* The public library: opening and saving a document, and its findings. */
#include "formats/api/document.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/file.h"
#include "formats/hints.h"
#include "formats/load.h"
#include "formats/xml/waveforms.h"
#include "libwf/check/check.h"

/* Each value is kept in a list, since the hints point to it. */
struct value {
	struct value *next;
	char text[];
};

struct wf_doc_hints {
	struct wf_named_hints named;
	struct value *values;
};

PUBLIC const char *wf_version(void)
{
	return WF_VERSION;
}

PUBLIC struct wf_doc_hints *wf_doc_hints_new(void)
{
	return calloc(1, sizeof(struct wf_doc_hints));
}

PUBLIC void wf_doc_hints_free(struct wf_doc_hints *hints)
{
	for (struct value *value = hints ? hints->values : NULL, *next; value; value = next) {
		next = value->next;
		free(value);
	}
	free(hints);
}

PUBLIC int wf_doc_hints_set(struct wf_doc_hints *hints, const char *name, const char *value,
			    char *why, size_t why_size)
{
	const size_t size = strlen(value) + 1;
	struct value *kept = malloc(sizeof(*kept) + size);
	struct wf_error err = { .message = "out of memory" };

	if (kept) {
		memcpy(kept->text, value, size);
		kept->next = hints->values;
		hints->values = kept;
	}
	if (kept && wf_hint_set(&hints->named, name, kept->text, &err) == WF_OK)
		return 0;
	snprintf(why, why_size, "%s", err.message);
	return -1;
}

static struct wf_doc *refuse(const char *name, const struct wf_error *err, char *why,
			     size_t why_size)
{
	if (err->line)
		snprintf(why, why_size, "%s:%d: %s", name, err->line, err->message);
	else
		snprintf(why, why_size, "%s: %s", name, err->message);
	return NULL;
}

/* With no `bytes`, `name` is a file to read. */
static struct wf_doc *open_input(const char *name, const struct wf_bytes *bytes,
				 const struct wf_hints *hints, char *why, size_t why_size)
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
	enum wf_status status =
		bytes ? wf_load_bytes(name, bytes->data, bytes->size, hints, &doc->set, &doc->err)
		      : wf_load(name, hints, &doc->set, &doc->err);

	if (status == WF_OK)
		status = wf_check(doc->set, NULL, &doc->findings, &doc->err);
	uselocale(host);
	if (status == WF_OK)
		return doc;
	refuse(name, &doc->err, why, why_size);
	wf_doc_close(doc);
	return NULL;
}

PUBLIC struct wf_doc *wf_doc_open(const char *path, const char *chip, const char *kind, char *why,
				  size_t why_size)
{
	struct wf_named_hints named = { 0 };
	struct wf_error err = { 0 };

	if ((chip && wf_hint_set(&named, "chip", chip, &err) != WF_OK) ||
	    (kind && wf_hint_set(&named, "kind", kind, &err) != WF_OK))
		return refuse(path, &err, why, why_size);
	return open_input(path, NULL, &named.hints, why, why_size);
}

PUBLIC struct wf_doc *wf_doc_open_memory(const void *data, size_t size,
					 const struct wf_doc_hints *hints, char *why,
					 size_t why_size)
{
	static const struct wf_hints none;

	if (size > WF_LOAD_LIMIT) {
		snprintf(why, why_size, "input: more than the limit of %zu bytes",
			 (size_t)WF_LOAD_LIMIT);
		return NULL;
	}
	return open_input("input", &(struct wf_bytes){ data, size },
			  hints ? &hints->named.hints : &none, why, why_size);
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

PUBLIC const char *wf_doc_chip(const struct wf_doc *doc)
{
	return doc->set->chip->name;
}

PUBLIC size_t wf_doc_error_count(const struct wf_doc *doc)
{
	return wf_findings_count(&doc->findings, WF_ERROR);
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
