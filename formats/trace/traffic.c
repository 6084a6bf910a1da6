/* Any form of bus traffic into steps. */
#include "formats/trace/capture.h"
#include "formats/trace/import.h"
#include "formats/trace/play.h"

static const struct form {
	bool (*detect)(const char *text, size_t size);
	enum wf_status (*read)(const char *text, size_t size, struct wf_capture *capture,
			       struct wf_error *err);
} forms[] = {
	{ wf_vcd_detect, wf_vcd_read },
	{ wf_word_csv_detect, wf_word_csv_read },
	{ wf_level_csv_detect, wf_level_csv_read },
};

static const struct form *form_of(const char *text, size_t size)
{
	for (size_t i = 0; i < WF_COUNT(forms); i++)
		if (forms[i].detect(text, size))
			return &forms[i];
	return NULL;
}

bool wf_traffic_detect(const char *text, size_t size)
{
	return wf_trace_detect(text, size) || form_of(text, size);
}

static enum wf_status read_capture(const struct form *form, struct wf_slice text,
				   const struct wf_chip *chip, struct wf_trace *trace,
				   struct wf_error *err)
{
	struct wf_capture capture = { .trace = trace, .chip = chip };
	enum wf_status status = form->read(text.text, text.size, &capture, err);

	if (status == WF_OK)
		status = wf_capture_end(&capture, err);
	if (status != WF_OK)
		wf_trace_free(trace);
	wf_buffer_free(&capture.data);
	return status;
}

enum wf_status wf_traffic_parse(const char *text, size_t size, const struct wf_chip *chip,
				struct wf_trace *trace, struct wf_error *err)
{
	const struct wf_slice whole = { text, size };

	if (wf_trace_detect(text, size))
		return wf_trace_parse(text, size, trace, err);

	const struct form *form = form_of(text, size);

	if (!form)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"no bus traffic here: expected a trace (lines such as 'cmd 12'), a VCD, "
			"or a sigrok or Saleae CSV");
	/* BUSY's polarity and the direction of SDA depend on the chip, which the commands tell. */
	if (!chip) {
		WF_TRY(read_capture(form, whole, NULL, trace, err));
		chip = wf_trace_guess_chip(trace);
		wf_trace_free(trace);
	}
	return read_capture(form, whole, chip, trace, err);
}
