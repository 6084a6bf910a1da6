#include "tests/unit/sample.h"

#include "formats/xml/waveforms.h"
#include "tests/unit/unit.h"

const struct wf_chip *sample_chip(const char *name)
{
	const struct wf_chip *chip;
	struct wf_error err;

	REQUIRE_OK(wf_chip_find(name, &chip, &err), err);
	return chip;
}

static struct wf_set *read_and_free(struct wf_buffer *text)
{
	struct wf_error err;
	struct wf_set *set;
	const enum wf_status status = wf_xml_read("sample", text->data, text->size, &set, &err);

	wf_buffer_free(text);
	REQUIRE_OK(status, err);
	return set;
}

struct wf_set *sample_set(const char *chip, const char *body)
{
	struct wf_buffer text = { 0 };

	wf_buffer_printf(&text, "<waveforms format='1' chip='%s'>%s</waveforms>", chip, body);
	return read_and_free(&text);
}

struct wf_set *sample_band(const char *chip, const char *kind, const char *body)
{
	struct wf_buffer text = { 0 };

	wf_buffer_printf(&text, "<waveform kind='%s'><band rate='50'>%s</band></waveform>", kind,
			 body);

	struct wf_set *set = sample_set(chip, text.data);
	wf_buffer_free(&text);
	return set;
}

struct wf_set *sample_through_xml(struct wf_set *set)
{
	struct wf_buffer text = { 0 };

	wf_xml_write(set, &text);
	wf_set_free(set);
	return read_and_free(&text);
}
