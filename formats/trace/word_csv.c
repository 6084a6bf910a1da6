/*
 * The exports of Saleae's SPI analyser. None has D/C#, so it must have been recorded as
 * MISO, or be the first bit of 9-bit words.
 */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "formats/csv.h"
#include "formats/trace/capture.h"
#include "libwf/base/words.h"

enum {
	NINTH_BIT = 0x100,
	WORD_TEXT_MAX = 48
};

struct words {
	int time, type, mosi, miso;
	int result; /* Logic 1's search export has both lines in one column */
	/* Learnt in a first pass, while `capture` is NULL. */
	bool nine_bits;
	bool miso_seen[2];
	struct wf_capture *capture;
};

static int time_column(const struct wf_csv *csv)
{
	const int start = wf_csv_column(csv, "start_time");

	return start >= 0 ? start : wf_csv_column(csv, "time");
}

static int result_column(const struct wf_csv *csv)
{
	return wf_csv_column(csv, "decoded protocol result");
}

static bool is_header(const struct wf_csv *csv)
{
	if (result_column(csv) >= 0)
		return time_column(csv) >= 0;
	return wf_csv_column(csv, "mosi") >= 0 && time_column(csv) >= 0 &&
	       (wf_csv_column(csv, "type") >= 0 || wf_csv_column(csv, "packet id") >= 0);
}

bool wf_word_csv_detect(const char *text, size_t size)
{
	struct wf_csv csv;
	const bool found = wf_csv_open(&csv, text, size, is_header);

	wf_csv_close(&csv);
	return found;
}

enum wf_status wf_word_csv_check_limits(const char *text, size_t size, struct wf_error *err)
{
	return wf_csv_check_limits(text, size, is_header, err);
}

static bool parse_binary(const char *text, uint64_t *value)
{
	if (strncmp(text, "0b", 2) != 0 || !text[2])
		return false;
	for (*value = 0, text += 2; *text && *value < 2 * NINTH_BIT; text++) {
		if (*text == '0' || *text == '1')
			*value = 2 * *value + (*text == '1');
		else if (*text != ' ')
			return false;
	}
	return true;
}

static enum wf_status read_word(const char *text, int line, uint64_t *word, struct wf_error *err)
{
	/* The radix "ASCII & Hex" gives 'A' (0x41). */
	const char *bracket = strrchr(text, '(');
	const char *number = bracket && wf_has_hex_prefix(bracket + 1) ? bracket + 1 : text;
	char digits[WORD_TEXT_MAX];

	snprintf(digits, sizeof(digits), "%.*s", (int)strcspn(number, ")"), number);
	if ((!parse_binary(digits, word) && !wf_parse_unsigned(digits, word)) ||
	    *word >= 2 * NINTH_BIT)
		return wf_fail(err, WF_BAD_INPUT, line,
			       "'%.40s' is not a word of 8 or 9 bits; export in hexadecimal", text);
	return WF_OK;
}

/* One line's word out of "MOSI: 0x12;  MISO: 0x00"; empty if it has none. */
static void cut_word(const char *result, const char *label, char text[WORD_TEXT_MAX])
{
	const char *start = strstr(result, label);

	start = start ? start + strlen(label) : "";

	const char *end = strstr(start, ";  ");

	end = end ? end : strstr(start, "; MISO");
	snprintf(text, WORD_TEXT_MAX, "%.*s", (int)(end ? (size_t)(end - start) : strlen(start)),
		 start);
}

static enum wf_status read_row(const struct wf_csv *csv, struct words *words, struct wf_error *err)
{
	const char *type = wf_csv_field(csv, words->type);
	const char *result = wf_csv_field(csv, words->result);
	const char *mosi_text = wf_csv_field(csv, words->mosi);
	const char *miso_text = wf_csv_field(csv, words->miso);
	char cut[2][WORD_TEXT_MAX];
	uint64_t mosi, miso = 0;

	if (strcasecmp(type, "error") == 0 || strstr(result, "does not match the settings"))
		return wf_fail(err, WF_BAD_INPUT, csv->line,
			       "the analyser reports an error here; set it to CPOL 0 and CPHA 0");
	if (words->type >= 0 && strcasecmp(type, "result") != 0)
		return WF_OK;
	if (words->result >= 0) {
		/* The export has the rows of every analyser. */
		if (!strstr(result, "MOSI: "))
			return WF_OK;
		cut_word(result, "MOSI: ", cut[0]);
		cut_word(result, "MISO: ", cut[1]);
		mosi_text = cut[0];
		miso_text = cut[1];
	}
	WF_TRY(read_word(mosi_text, csv->line, &mosi, err));
	if (miso_text[0])
		WF_TRY(read_word(miso_text, csv->line, &miso, err));
	if (!words->capture) {
		words->nine_bits |= mosi >= NINTH_BIT;
		words->miso_seen[miso & 1] = true;
		return WF_OK;
	}
	words->capture->line = csv->line;
	WF_TRY(wf_csv_number(csv, words->time, "time", &words->capture->seconds, err));
	/* The chip samples D/C# with the last bit. */
	return wf_capture_byte(words->capture, words->nine_bits ? mosi >= NINTH_BIT : miso & 1,
			       (uint8_t)mosi, err);
}

static enum wf_status read_rows(const char *text, size_t size, struct words *words,
				struct wf_error *err)
{
	struct wf_csv csv;
	enum wf_status status;

	wf_csv_open(&csv, text, size, is_header);
	words->time = time_column(&csv);
	words->type = wf_csv_column(&csv, "type");
	words->mosi = wf_csv_column(&csv, "mosi");
	words->miso = wf_csv_column(&csv, "miso");
	words->result = result_column(&csv);

	const size_t columns = csv.count;

	for (status = wf_csv_next(&csv, err); status == WF_OK && csv.count > 0;) {
		/* Other analysers' results may hold commas. */
		if (words->result < 0)
			status = wf_csv_fits(&csv, columns, err);
		if (status == WF_OK)
			status = read_row(&csv, words, err);
		if (status == WF_OK)
			status = wf_csv_next(&csv, err);
	}
	wf_csv_close(&csv);
	return status;
}

enum wf_status wf_word_csv_read(const char *text, size_t size, struct wf_capture *capture,
				struct wf_error *err)
{
	struct words words = { 0 };

	WF_TRY(read_rows(text, size, &words, err));
	if (!words.nine_bits && !(words.miso_seen[0] && words.miso_seen[1]))
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"nothing here tells commands from data; give the analyser D/C# as its "
			"MISO, or 9-bit words on 3 wires, or export the raw levels");
	words.capture = capture;
	return read_rows(text, size, &words, err);
}
