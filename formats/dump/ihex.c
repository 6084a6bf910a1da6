#include <string.h>

#include "formats/dump/dump.h"
#include "libwf/base/words.h"

enum {
	HEADER_SIZE = 4, /* count, address and type */
	RECORD_MAX = HEADER_SIZE + UINT8_MAX + 1,
	WRITTEN_PER_RECORD = 16,
	TITLE_LINES_MAX = 16,
};

enum record_type {
	DATA,
	END,
	SEGMENT,
	SEGMENT_START,
	LINEAR,
	LINEAR_START
};

struct reader {
	struct wf_dump *dump;
	int line;
	uint64_t base, first_address;
	bool ended;
};

static uint8_t sum(const uint8_t *bytes, size_t size)
{
	unsigned total = 0;

	for (size_t i = 0; i < size; i++)
		total += bytes[i];
	return (uint8_t)total;
}

static bool parse_record(struct wf_slice line, uint8_t *record, size_t *size)
{
	char digits[2 * RECORD_MAX + 1] = "";

	if (line.size < 2 || line.text[0] != ':' || line.size > sizeof(digits))
		return false;
	memcpy(digits, line.text + 1, line.size - 1);
	return wf_parse_hex(digits, record, RECORD_MAX, size) && *size > HEADER_SIZE;
}

bool wf_ihex_detect(struct wf_slice text)
{
	uint8_t record[RECORD_MAX];
	struct wf_slice line;
	size_t size;

	for (int i = 0; i < TITLE_LINES_MAX && wf_slice_line(&text, &line); i++)
		if (parse_record(wf_slice_trim(line), record, &size))
			return true;
	return false;
}

static enum wf_status take_data(struct reader *r, const uint8_t *record, struct wf_error *err)
{
	struct wf_buffer *bytes = &r->dump->flat;
	const uint64_t address = r->base + (unsigned)(record[1] << 8 | record[2]);

	if (bytes->size == 0) {
		r->first_address = address;
		r->dump->line = r->line;
	}
	if (address != r->first_address + bytes->size)
		return wf_fail(
			err, WF_BAD_INPUT, r->line,
			"address 0x%llx where 0x%llx should follow: the data has a gap or overlaps",
			(unsigned long long)address,
			(unsigned long long)(r->first_address + bytes->size));
	if (bytes->size + record[0] > WF_DUMP_MAX)
		return wf_fail(err, WF_BAD_INPUT, r->line,
			       "more than %d bytes: no LUT or OTP image is so long", WF_DUMP_MAX);
	wf_buffer_append(bytes, record + HEADER_SIZE, record[0]);
	return wf_buffer_status(bytes, err);
}

static enum wf_status read_record(struct reader *r, struct wf_slice line, struct wf_error *err)
{
	uint8_t record[RECORD_MAX] = { 0 };
	size_t size;

	if (!parse_record(line, record, &size) || size != HEADER_SIZE + record[0] + 1u)
		return wf_fail(err, WF_BAD_INPUT, r->line, "not a whole Intel HEX record");
	if (sum(record, size) != 0)
		return wf_fail(err, WF_BAD_INPUT, r->line,
			       "the checksum is %02X, and should be %02X", record[size - 1],
			       (uint8_t)-sum(record, size - 1));
	if (r->ended)
		return wf_fail(err, WF_BAD_INPUT, r->line, "a record follows the end record");

	const uint8_t type = record[3];
	if (type == DATA)
		return take_data(r, record, err);
	if (type > LINEAR_START)
		return wf_fail(err, WF_BAD_INPUT, r->line, "record type %02X is none of 00 to 05",
			       type);
	if (type == SEGMENT || type == LINEAR)
		r->base = (uint64_t)(record[4] << 8 | record[5]) << (type == SEGMENT ? 4 : 16);
	r->ended = type == END;
	return WF_OK;
}

enum wf_status wf_ihex_read(struct wf_slice text, struct wf_dump *dump, struct wf_error *err)
{
	struct reader r = { .dump = dump };
	struct wf_slice line;

	for (r.line = 1; wf_slice_line(&text, &line); r.line++) {
		const bool among_records = dump->flat.size && !r.ended;

		line = wf_slice_trim(line);
		if (line.size && line.text[0] != '#' && (line.text[0] == ':' || among_records))
			WF_TRY(read_record(&r, line, err));
	}
	if (!r.ended)
		return wf_fail(err, WF_BAD_INPUT, r.line - 1,
			       "cut short: the end record, :00000001FF, is missing");
	return WF_OK;
}

void wf_ihex_write(struct wf_bytes bytes, struct wf_buffer *out)
{
	for (size_t at = 0; at < bytes.size; at += WRITTEN_PER_RECORD) {
		const size_t left = bytes.size - at;
		const size_t count = left < WRITTEN_PER_RECORD ? left : WRITTEN_PER_RECORD;
		uint8_t record[RECORD_MAX] = { (uint8_t)count, (uint8_t)(at >> 8), (uint8_t)at,
					       DATA };

		memcpy(record + HEADER_SIZE, bytes.data + at, count);
		record[HEADER_SIZE + count] = (uint8_t)-sum(record, HEADER_SIZE + count);
		wf_buffer_putc(out, ':');
		for (size_t i = 0; i <= HEADER_SIZE + count; i++)
			wf_buffer_printf(out, "%02X", record[i]);
		wf_buffer_putc(out, '\n');
	}
	wf_buffer_puts(out, ":00000001FF\n");
}
