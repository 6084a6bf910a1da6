#include "libwf/base/words.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
	LONGEST_COMPARED = 64,
	LONGEST_NUMBER = 40
};

static const char *skip_spaces(const char *text)
{
	return text + strspn(text, " \t\r\n");
}

static size_t count_digits(const char *text)
{
	size_t count = 0;

	while (text[count] >= '0' && text[count] <= '9')
		count++;
	return count;
}

static bool parse_exponent(const char **text, long *exponent)
{
	const char *digits = *text + 1;

	digits += *digits == '-' || *digits == '+';
	const size_t count = count_digits(digits);
	if (count == 0 || count > 3)
		return false;
	*exponent = strtol(*text + 1, NULL, 10);
	*text = digits + count;
	return true;
}

bool wf_parse_number(const char *text, double *value)
{
	text = skip_spaces(text);
	/* Datasheets and word processors write the minus as U+2212. */
	const size_t sign =
		strncmp(text, "\xE2\x88\x92", 3) == 0 ? 3 : *text == '-' || *text == '+';
	const bool negative = sign && *text != '+';
	const char *whole = text + sign;
	const size_t whole_digits = count_digits(whole);
	const char mark = whole[whole_digits];
	const char *fraction = whole + whole_digits + (mark == '.' || mark == ',');
	const size_t fraction_digits = count_digits(fraction);
	const char *end = fraction + fraction_digits;
	long exponent = 0;

	if (whole_digits + fraction_digits == 0 || whole_digits + fraction_digits > LONGEST_NUMBER)
		return false;
	if (mark == ',' && fraction_digits == 3 && whole_digits > 0 && *whole != '0' &&
	    fraction[1] == '0' && fraction[2] == '0')
		return false;
	if ((*end == 'e' || *end == 'E') && !parse_exponent(&end, &exponent))
		return false;
	if (*skip_spaces(end))
		return false;

	/* With the mark moved into the exponent, strtod() reads the same in every locale. */
	char plain[LONGEST_NUMBER + 24];
	snprintf(plain, sizeof(plain), "%.*s%.*se%ld", (int)whole_digits, whole,
		 (int)fraction_digits, fraction, exponent - (long)fraction_digits);
	const double magnitude = strtod(plain, NULL);
	*value = negative ? -magnitude : magnitude;
	return isfinite(magnitude);
}

int wf_hex_digit(int c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	if (c >= 'a' && c <= 'f')
		return c - 'a' + 10;
	if (c >= 'A' && c <= 'F')
		return c - 'A' + 10;
	return -1;
}

bool wf_has_hex_prefix(const char *text)
{
	text = skip_spaces(text);
	return text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
}

bool wf_parse_unsigned(const char *text, uint64_t *value)
{
	const int base = wf_has_hex_prefix(text) ? 16 : 10;
	const char *const first = skip_spaces(text) + (base == 16 ? 2 : 0);
	uint64_t sum = 0;

	for (text = first; wf_hex_digit(*text) >= 0 && wf_hex_digit(*text) < base; text++) {
		const uint64_t digit = (uint64_t)wf_hex_digit(*text);

		if (sum > (UINT64_MAX - digit) / (uint64_t)base)
			return false;
		sum = sum * (uint64_t)base + digit;
	}
	*value = sum;
	return text != first && !*skip_spaces(text);
}

enum wf_status wf_option_unsigned(const char *name, const char *text, uint64_t min, uint64_t max,
				  uint64_t *value, struct wf_error *err)
{
	uint64_t number;

	if (!wf_parse_unsigned(text, &number) || number < min || number > max)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--%s takes a whole number from %" PRIu64 " to %" PRIu64
			       " (hex with 0x), not '%.40s'",
			       name, min, max, text);
	*value = number;
	return WF_OK;
}

void wf_format_hex(const uint8_t *bytes, size_t size, char *text)
{
	static const char digits[] = "0123456789ABCDEF";

	for (size_t i = 0; i < 2 * size; i++)
		text[i] = digits[i % 2 ? bytes[i / 2] & 0x0F : bytes[i / 2] >> 4];
	text[2 * size] = '\0';
}

const char *wf_plural(uint64_t count)
{
	return count == 1 ? "" : "s";
}

bool wf_parse_hex(const char *text, uint8_t *bytes, size_t capacity, size_t *size)
{
	*size = 0;
	for (text = skip_spaces(text); *text; text = skip_spaces(text + 2)) {
		const int high = wf_hex_digit(text[0]);
		const int low = wf_hex_digit(text[1]);

		if (high < 0 || low < 0 || *size == capacity)
			return false;
		bytes[(*size)++] = (uint8_t)(high * 16 + low);
	}
	return true;
}

bool wf_copy_text(char *target, size_t size, const char *text)
{
	const size_t length = strlen(text);

	if (length >= size)
		return false;
	memmove(target, text, length + 1);
	return true;
}

static size_t smaller(size_t a, size_t b)
{
	return a < b ? a : b;
}

/* Edits from `a` to `b`, where swapping two neighbours is one edit. */
static size_t edit_distance(const char *a, const char *b)
{
	const size_t rows = strnlen(a, LONGEST_COMPARED);
	const size_t columns = strnlen(b, LONGEST_COMPARED);
	uint8_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];

	for (size_t i = 0; i <= rows; i++) {
		for (size_t j = 0; j <= columns; j++) {
			size_t best = i + j;

			if (i > 0 && j > 0) {
				const bool same = tolower((unsigned char)a[i - 1]) ==
						  tolower((unsigned char)b[j - 1]);

				best = cost[i - 1][j - 1] + (same ? 0U : 1U);
				best = smaller(best, smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
			}
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				best = smaller(best, cost[i - 2][j - 2] + 1U);
			cost[i][j] = (uint8_t)best;
		}
	}
	return cost[rows][columns];
}

/* Equal for two words with the same letters in another order, the likeliest slip of all. */
static unsigned letter_sum(const char *word)
{
	unsigned sum = 0;

	while (*word)
		sum += (unsigned char)*word++;
	return sum;
}

bool wf_lookup_offer(struct wf_lookup *lookup, const char *name)
{
	if (wf_same_word(lookup->word, name))
		return true;

	const size_t typed = strlen(lookup->word);
	const bool begins = typed >= 3 && strncasecmp(lookup->word, name, typed) == 0;
	const size_t distance = begins ? 1 : edit_distance(lookup->word, name);
	const size_t used = strlen(lookup->valid);

	if (!lookup->nearest || distance < lookup->distance ||
	    (distance == lookup->distance && letter_sum(name) == letter_sum(lookup->word))) {
		lookup->nearest = name;
		lookup->distance = distance;
	}
	if (used + strlen(name) + 8 < sizeof(lookup->valid))
		snprintf(lookup->valid + used, sizeof(lookup->valid) - used, "%s%s",
			 used ? ", " : "", name);
	else if (used > 0 && lookup->valid[used - 1] != '.')
		snprintf(lookup->valid + used, sizeof(lookup->valid) - used, ", ...");
	return false;
}

const char *wf_lookup_meant(const struct wf_lookup *lookup)
{
	const size_t slips = 1 + strlen(lookup->word) / 6;

	return lookup->distance <= slips ? lookup->nearest : NULL;
}

void wf_lookup_explain(const struct wf_lookup *lookup, const char *what, int line,
		       struct wf_error *err)
{
	wf_error_set(err, line, "unknown %s '%.100s'", what, lookup->word);
	if (!lookup->nearest) {
		wf_error_append(err, "; none is valid here");
		return;
	}
	if (wf_lookup_meant(lookup))
		wf_error_append(err, "; did you mean '%s'?", lookup->nearest);
	wf_error_append(err, " (valid: %s)", lookup->valid);
}

enum wf_status wf_choose(const char *word, const char *const *names, size_t count, const char *what,
			 int line, size_t *index, struct wf_error *err)
{
	for (*index = 0; *index < count; ++*index)
		if (names[*index] && wf_same_word(word, names[*index]))
			return WF_OK;

	struct wf_lookup lookup = { .word = word };
	for (size_t i = 0; i < count; i++)
		if (names[i])
			wf_lookup_offer(&lookup, names[i]);
	wf_lookup_explain(&lookup, what, line, err);
	return WF_BAD_INPUT;
}
