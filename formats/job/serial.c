#include "formats/job/serial.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/base/words.h"

typedef enum wf_status field_filler(const char *serial, uint8_t *bytes, size_t size,
				    struct wf_error *err);

static enum wf_status check_text(const char *serial, size_t length, struct wf_error *err)
{
	for (size_t i = 0; i < length; i++)
		if (serial[i] < ' ' || serial[i] > '~')
			return wf_fail(
				err, WF_BAD_INPUT, 0,
				"a serial is printable ASCII, and this one has the byte 0x%02X",
				(unsigned char)serial[i]);
	if (length < 1 || length > WF_SERIAL_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "a serial has 1 to %d characters, and this one has %zu",
			       WF_SERIAL_MAX, length);
	if (serial[0] == ' ' || serial[length - 1] == ' ')
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the serial '%.*s' begins or ends with a space", (int)length,
			       serial);
	return WF_OK;
}

enum wf_status wf_serial_check(const char *serial, struct wf_error *err)
{
	return check_text(serial, strlen(serial), err);
}

/* The C library would quietly read \d as the letter d. */
static enum wf_status check_escapes(const char *text, struct wf_error *err)
{
	for (const char *at = text; (at = strchr(at, '\\')) && at[1]; at += 2)
		if (isalnum((unsigned char)at[1]))
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "a POSIX extended expression has no \\%c; write a class, "
				       "such as [0-9] or [[:cntrl:]]",
				       at[1]);
	return WF_OK;
}

enum wf_status wf_serial_pattern_compile(const char *text, size_t group,
					 struct wf_serial_pattern *pattern, struct wf_error *err)
{
	char problem[128];

	WF_TRY(check_escapes(text, err));

	const int code = regcomp(&pattern->expression, text, REG_EXTENDED);
	if (code) {
		regerror(code, &pattern->expression, problem, sizeof(problem));
		return wf_fail(err, WF_BAD_INPUT, 0, "the pattern '%s' is malformed: %s", text,
			       problem);
	}
	pattern->compiled = true;

	const size_t groups = pattern->expression.re_nsub;
	if (group > groups || (!group && groups > 1))
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"the pattern has %zu group%s; group=\"N\" should say which is the serial",
			groups, wf_plural(groups));
	pattern->group = group ? group : groups;
	return WF_OK;
}

void wf_serial_pattern_free(struct wf_serial_pattern *pattern)
{
	if (pattern->compiled)
		regfree(&pattern->expression);
	pattern->compiled = false;
}

enum wf_status wf_serial_pick(const struct wf_serial_pattern *pattern, const char *scan,
			      char serial[WF_SERIAL_MAX + 1], struct wf_error *err)
{
	const regoff_t end = (regoff_t)strlen(scan);
	regmatch_t parts[WF_SERIAL_GROUPS_MAX + 1] = { { 0, end } };
	const regmatch_t *part = &parts[pattern->group];

	/* POSIX takes the longest match from the left, so it is the whole scan if any is. */
	if (pattern->compiled &&
	    (regexec(&pattern->expression, scan, WF_COUNT(parts), parts, 0) != 0 ||
	     parts[0].rm_so != 0 || parts[0].rm_eo != end || part->rm_so < 0))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "'%.200s' does not match the job's serial pattern", scan);

	const size_t length = (size_t)(part->rm_eo - part->rm_so);
	WF_TRY(check_text(scan + part->rm_so, length, err));
	memcpy(serial, scan + part->rm_so, length);
	serial[length] = '\0';
	return WF_OK;
}

size_t wf_serial_prefix(const char *serial)
{
	size_t length = strlen(serial);

	while (length > 0 && serial[length - 1] >= '0' && serial[length - 1] <= '9')
		length--;
	return length;
}

enum wf_status wf_serial_next(char *serial, struct wf_error *err)
{
	char *digits = serial + wf_serial_prefix(serial);
	size_t at = strlen(digits);

	if (strspn(digits, "9") == at)
		return wf_fail(err, WF_REFUSED, 0, "the counter has run out at %s", serial);
	while (digits[--at] == '9')
		digits[at] = '0';
	digits[at]++;
	return WF_OK;
}

static enum wf_status fill_text(const char *serial, uint8_t *bytes, size_t size,
				struct wf_error *err)
{
	if (strlen(serial) > size)
		return wf_fail(err, WF_REFUSED, 0,
			       "the user ID has room for a serial of %zu characters, not %zu", size,
			       strlen(serial));
	for (size_t i = 0; serial[i]; i++)
		bytes[i] = (uint8_t)serial[i];
	return WF_OK;
}

static enum wf_status fill_number(const char *serial, uint8_t *bytes, size_t size,
				  struct wf_error *err)
{
	const char *digits = serial + wf_serial_prefix(serial);

	if (!*digits)
		return wf_fail(err, WF_REFUSED, 0,
			       "the user ID needs a serial that ends in digits");
	for (const char *digit = digits; *digit; digit++) {
		unsigned carry = (unsigned)(*digit - '0');

		for (size_t i = size; i-- > 0; carry >>= 8) {
			carry += bytes[i] * 10U;
			bytes[i] = (uint8_t)carry;
		}
		if (carry)
			return wf_fail(err, WF_REFUSED, 0,
				       "the number %s does not fit its %zu bytes of the user ID",
				       digits, size);
	}
	return WF_OK;
}

/* Reads "{name:N}" and steps past it; NULL if it is no field. */
static field_filler *take_field(const char **text, size_t *size)
{
	static const struct {
		const char *opening;
		field_filler *fill;
	} fields[] = { { "{serial:", fill_text }, { "{number:", fill_number } };

	for (size_t i = 0; i < WF_COUNT(fields); i++) {
		const size_t length = strlen(fields[i].opening);
		char *end;

		if (strncmp(*text, fields[i].opening, length) != 0)
			continue;
		*size = strtoul(*text + length, &end, 10);
		if (*size == 0 || *end != '}')
			return NULL;
		*text = end + 1;
		return fields[i].fill;
	}
	return NULL;
}

static enum wf_status expand_item(const char **text, const char *serial, uint8_t *user_id,
				  size_t *used, struct wf_error *err)
{
	const int high = wf_hex_digit((*text)[0]), low = wf_hex_digit((*text)[1]);
	size_t size = 1;
	field_filler *fill = take_field(text, &size);
	uint8_t *bytes = user_id + *used;

	if (!fill && (high < 0 || low < 0))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the user ID template has '%s' where a hex byte, {serial:N} or "
			       "{number:N} should be",
			       *text);
	if (size > WF_JOB_USER_ID_SIZE - *used)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the user ID template is longer than the chip's %d bytes",
			       WF_JOB_USER_ID_SIZE);
	*used += size;
	if (fill)
		return serial ? fill(serial, bytes, size, err) : WF_OK;
	*bytes = (uint8_t)(high * 16 + low);
	*text += 2;
	return WF_OK;
}

enum wf_status wf_user_id_make(const char *template_text, const char *serial,
			       uint8_t user_id[WF_JOB_USER_ID_SIZE], struct wf_error *err)
{
	const char *text = template_text;
	size_t used = 0;

	memset(user_id, 0, WF_JOB_USER_ID_SIZE);
	while (*(text += strspn(text, " ")))
		WF_TRY(expand_item(&text, serial, user_id, &used, err));
	return used ? WF_OK : wf_fail(err, WF_BAD_INPUT, 0, "the user ID template is empty");
}

bool wf_user_id_varies(const char *template_text)
{
	return strchr(template_text, '{') != NULL;
}
