#include "formats/xml/update/update.h"

#include <stdint.h>
#include <string.h>

#include "formats/xml/update/parts.h"
#include "formats/xml/waveforms.h"
#include "libwf/model/lut.h"
#include "libwf/model/names.h"

static const char *const line_ends[] = {
	[WF_NEWLINE_LF] = "\n", [WF_NEWLINE_CRLF] = "\r\n", [WF_NEWLINE_CR] = "\r"
};

/* The file as it was. */
struct original {
	const char *file;
	struct wf_slice bytes;
	struct wf_text_form form;
	struct wf_buffer text;
	struct wf_set *set;
};

/* Prints the tree, ending each line as it ended before: some files mix their line ends. */
struct printer {
	const struct original *original;
	const uint8_t *newlines; /* for each byte of the original text, that of its line */
	enum wf_newline newline;
	bool line_known;
	struct wf_buffer text;
};

/* Bytes in an encoding that may have several to a character. */
struct units {
	struct wf_slice bytes;
	struct wf_buffer cr, lf;
};

static bool skip_unit(struct units *units, const struct wf_buffer *unit)
{
	if (units->bytes.size < unit->size ||
	    memcmp(units->bytes.text, unit->data, unit->size) != 0)
		return false;
	units->bytes.text += unit->size;
	units->bytes.size -= unit->size;
	return true;
}

/* Skips a line, and tells how it ends; `otherwise` if it does not. */
static enum wf_newline skip_line(struct units *units, enum wf_newline otherwise)
{
	const size_t width = units->lf.size;

	for (; width > 0 && units->bytes.size >= width;
	     units->bytes.text += width, units->bytes.size -= width) {
		if (skip_unit(units, &units->lf))
			return WF_NEWLINE_LF;
		if (skip_unit(units, &units->cr))
			return skip_unit(units, &units->lf) ? WF_NEWLINE_CRLF : WF_NEWLINE_CR;
	}
	return otherwise;
}

static enum wf_status find_newlines(const struct original *original, uint8_t *newlines,
				    struct wf_error *err)
{
	struct wf_text_form bare = original->form;
	struct units units = { .bytes = original->bytes };
	struct wf_slice rest = { original->text.data, original->text.size }, line;

	bare.byte_order_mark = false;
	bare.newline = WF_NEWLINE_LF;
	enum wf_status status = wf_text_encode("\r", 1, &bare, &units.cr, err);
	if (status == WF_OK)
		status = wf_text_encode("\n", 1, &bare, &units.lf, err);
	while (status == WF_OK && wf_slice_line(&rest, &line))
		memset(newlines + (line.text - original->text.data),
		       (int)skip_line(&units, original->form.newline), line.size + 1);
	wf_buffer_free(&units.cr);
	wf_buffer_free(&units.lf);
	return status;
}

static void print_slice(void *context, struct wf_slice slice)
{
	struct printer *printer = context;
	const struct wf_buffer *source = &printer->original->text;
	const uintptr_t offset = (uintptr_t)slice.text - (uintptr_t)source->data;

	for (size_t i = 0; i < slice.size; i++) {
		const bool ends = slice.text[i] == '\n';

		if (offset < source->size && !(ends && printer->line_known)) {
			printer->newline = printer->newlines[offset + i];
			printer->line_known = true;
		}
		if (ends) {
			wf_buffer_puts(&printer->text, line_ends[printer->newline]);
			printer->line_known = false;
		} else {
			wf_buffer_putc(&printer->text, slice.text[i]);
		}
	}
}

static enum wf_status print_tree(struct wf_markup *markup, const struct original *original,
				 const struct wf_element *root, struct wf_buffer *bytes,
				 struct wf_error *err)
{
	uint8_t *newlines = wf_markup_allocate(markup, original->text.size + 1);
	struct printer printer = { .original = original,
				   .newlines = newlines,
				   .newline = original->form.newline };
	struct wf_text_form form = original->form;

	if (markup->failed)
		return wf_no_memory(err);
	WF_TRY(find_newlines(original, newlines, err));
	wf_markup_print(root, print_slice, &printer);
	form.newline = WF_NEWLINE_LF;

	enum wf_status status = wf_buffer_status(&printer.text, err);
	if (status == WF_OK)
		status = wf_text_encode(printer.text.data, printer.text.size, &form, bytes, err);
	wf_buffer_free(&printer.text);
	return status;
}

/* The set as the writer puts it. */
static struct wf_element *written_tree(struct wf_markup *markup, const struct wf_set *set)
{
	struct wf_buffer text = { 0 };

	wf_xml_write(set, &text);
	markup->failed |= text.failed;

	const char *kept = wf_markup_string(markup, wf_slice_of(wf_buffer_text(&text)));
	wf_buffer_free(&text);
	return markup->failed ? NULL : wf_markup_parse(markup, kept);
}

static enum wf_status merge(const struct original *original, const struct wf_set *edited,
			    struct wf_buffer *bytes, struct wf_error *err)
{
	struct wf_update update = { .before = original->set, .after = edited };
	struct wf_element *root = wf_markup_parse(&update.markup, original->text.data);
	struct wf_element *was = written_tree(&update.markup, original->set);
	struct wf_element *now = written_tree(&update.markup, edited);

	if (root && was && now) {
		update.uc_words = wf_update_finds_uc_words(root) &&
				  edited->chip->family == original->set->chip->family;
		wf_update_elements(&update, root, was, now);
		wf_update_voltages(&update, root);
	} else {
		update.markup.failed = true;
	}

	const enum wf_status status = print_tree(&update.markup, original, root, bytes, err);
	wf_markup_free(&update.markup);
	return status;
}

static enum wf_status read_original(struct original *original, struct wf_error *err)
{
	WF_TRY(wf_text_decode(original->bytes.text, original->bytes.size, &original->text,
			      &original->form, err));
	return wf_xml_read(original->file, original->text.data, original->text.size, &original->set,
			   err);
}

static void free_original(struct original *original)
{
	wf_buffer_free(&original->text);
	wf_set_free(original->set);
}

/* What reaches the chip is compared on its own, so that the proof does not rest on the writer. */
static bool plays_the_same(const struct wf_band *a, const struct wf_band *b)
{
	struct wf_error ignored;
	struct wf_lut x, y;

	return wf_lut_encode(a, &x, &ignored) == WF_OK && wf_lut_encode(b, &y, &ignored) == WF_OK &&
	       x.size == y.size && memcmp(x.bytes, y.bytes, x.size) == 0 &&
	       a->rate_code == b->rate_code &&
	       memcmp(a->voltage_codes, b->voltage_codes, sizeof(a->voltage_codes)) == 0;
}

static enum wf_status compare(const struct wf_set *edited, const struct wf_set *read,
			      struct wf_error *err)
{
	struct wf_buffer wanted = { 0 }, got = { 0 };

	wf_xml_write(edited, &wanted);
	wf_xml_write(read, &got);

	const bool same = !wanted.failed && !got.failed && strcmp(wanted.data, got.data) == 0;
	wf_buffer_free(&wanted);
	wf_buffer_free(&got);
	if (!same)
		return wf_fail(err, WF_BAD_INPUT, 0, "it would read back as something else");
	for (size_t w = 0; w < edited->waveform_count; w++) {
		const struct wf_waveform *waveform = &edited->waveforms[w];

		for (size_t b = 0; b < waveform->band_count; b++)
			if (!plays_the_same(&waveform->bands[b], &read->waveforms[w].bands[b]))
				return wf_fail(err, WF_BAD_INPUT, 0,
					       "%s, %s would read back as something else",
					       waveform->name,
					       wf_band_label(&waveform->bands[b]).text);
	}
	return WF_OK;
}

/* Appends the bytes to `out` if they say what `edited` does, and frees them. */
static enum wf_status deliver(const char *file, struct wf_buffer *bytes,
			      const struct wf_set *edited, struct wf_buffer *out,
			      struct wf_error *err)
{
	struct original result = { .file = file, .bytes = { bytes->data, bytes->size } };
	enum wf_status status = wf_buffer_status(bytes, err);

	if (status == WF_OK)
		status = read_original(&result, err);
	if (status == WF_OK)
		status = compare(edited, result.set, err);
	if (status == WF_OK) {
		wf_buffer_append(out, bytes->data, bytes->size);
		status = wf_buffer_status(out, err);
	} else {
		err->line = 0; /* of a text that nobody will see */
		wf_error_prefix(err, "the result cannot be saved: ");
	}
	free_original(&result);
	wf_buffer_free(bytes);
	return status;
}

enum wf_status wf_xml_update(const char *file, const void *original, size_t size,
			     const struct wf_set *edited, struct wf_buffer *out,
			     struct wf_error *err)
{
	struct original source = { .file = file, .bytes = { original, size } };
	struct wf_buffer bytes = { 0 };
	enum wf_status status = read_original(&source, err);

	if (status == WF_OK)
		status = merge(&source, edited, &bytes, err);
	free_original(&source);
	if (status == WF_OK)
		status = deliver(file, &bytes, edited, out, err);
	wf_buffer_free(&bytes);
	if (status != WF_OK && file)
		wf_error_blame(err, file);
	return status;
}

enum wf_status wf_xml_save(const char *file, const void *original, size_t size,
			   const struct wf_set *edited, struct wf_buffer *out, struct wf_error *err)
{
	struct wf_buffer bytes = { 0 };

	if (wf_xml_updatable(original, size))
		return wf_xml_update(file, original, size, edited, out, err);
	wf_xml_write(edited, &bytes);
	return deliver(file, &bytes, edited, out, err);
}

bool wf_xml_updatable(const void *original, size_t size)
{
	struct wf_buffer text = { 0 };
	struct wf_error ignored;
	const bool xml = size > 0 && wf_is_text(original, size) &&
			 wf_text_decode(original, size, &text, NULL, &ignored) == WF_OK &&
			 text.data[strspn(text.data, " \t\n")] == '<';

	wf_buffer_free(&text);
	return xml;
}
