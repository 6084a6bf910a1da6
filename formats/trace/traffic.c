/* Any form of bus traffic into steps. */
#include <ctype.h>

#include "formats/phases/phases.h"
#include "formats/trace/capture.h"
#include "formats/trace/import.h"
#include "formats/trace/play.h"
#include "formats/trace/playable.h"

typedef enum wf_status capture_reader(const char *text, size_t size, struct wf_capture *capture,
				      struct wf_error *err);

static const struct form {
	bool (*detect)(const char *text, size_t size);
	capture_reader *read;
} forms[] = {
	{ wf_vcd_detect, wf_vcd_read },
	{ wf_word_csv_detect, wf_word_csv_read },
	{ wf_level_csv_detect, wf_level_csv_read },
};

/* A log has no mark of its own, so it is what remains. */
static capture_reader *reader_of(const char *text, size_t size)
{
	for (size_t i = 0; i < WF_COUNT(forms); i++)
		if (forms[i].detect(text, size))
			return forms[i].read;
	return wf_log_read;
}

bool wf_traffic_detect(const char *text, size_t size)
{
	/* A phase CSV has phases C and D. */
	return wf_trace_detect(text, size) || reader_of(text, size) != wf_log_read ||
	       (wf_log_likeness(text, size) != WF_NO_LOG &&
		!wf_phases_detect((struct wf_slice){ text, size }));
}

enum wf_status wf_traffic_check_limits(const char *text, size_t size, struct wf_error *err)
{
	WF_TRY(wf_word_csv_check_limits(text, size, err));
	return wf_level_csv_check_limits(text, size, err);
}

/* Traces are written in lower case, and leave no waits out. */
static bool has_marks_of_log(const char *text, size_t size)
{
	struct wf_slice rest = { text, size }, line;
	bool capitals = false;

	while (wf_slice_line(&rest, &line)) {
		line = wf_slice_trim(line);
		capitals = capitals || (line.size > 0 && isupper((unsigned char)line.text[0]));
		if (wf_slice_is(line, "wait"))
			return false;
	}
	return capitals;
}

/* A log may begin as a trace does. But a trace with a slip in it must not pass as a log. */
static enum wf_status read_if_trace(const char *text, size_t size, struct wf_trace *trace,
				    bool *is_trace, struct wf_error *err)
{
	*is_trace = wf_trace_detect(text, size);
	if (!*is_trace)
		return WF_OK;

	const enum wf_status status = wf_trace_parse(text, size, trace, err);
	const bool is_log = has_marks_of_log(text, size);

	if (status != WF_OK) {
		*is_trace = !is_log && wf_log_likeness(text, size) != WF_LOG_WITH_DATA_WORDS;
		return *is_trace ? status : WF_OK;
	}
	if (is_log) {
		trace->busy_record = WF_BUSY_UNKNOWN;
		trace->resets_unseen = true;
		for (size_t i = 0; i < trace->count; i++)
			trace->resets_unseen &= trace->steps[i].type != WF_STEP_RESET;
	}
	return WF_OK;
}

static enum wf_status read_capture(capture_reader *read, struct wf_slice text,
				   const struct wf_chip *chip, struct wf_trace *trace,
				   struct wf_error *err)
{
	struct wf_capture capture = { .trace = trace, .chip = chip };
	enum wf_status status = read(text.text, text.size, &capture, err);

	if (status == WF_OK)
		status = wf_capture_end(&capture, err);
	else if (read == wf_log_read && capture.line == 0)
		wf_traffic_check_limits(text.text, text.size, err);
	if (status != WF_OK)
		wf_trace_free(trace);
	wf_buffer_free(&capture.data);
	return status;
}

enum wf_status wf_traffic_parse(const char *text, size_t size, const struct wf_chip *chip,
				struct wf_trace *trace, struct wf_error *err)
{
	const struct wf_slice whole = { text, size };
	bool is_trace;

	WF_TRY(read_if_trace(text, size, trace, &is_trace, err));
	if (is_trace)
		return WF_OK;

	capture_reader *const read = reader_of(text, size);

	/* BUSY's polarity and the direction of SDA depend on the chip, which the commands tell. */
	if (!chip) {
		WF_TRY(read_capture(read, whole, NULL, trace, err));
		chip = trace->chip ? trace->chip : wf_trace_guess_chip(trace);
		wf_trace_free(trace);
	}
	return read_capture(read, whole, chip, trace, err);
}
