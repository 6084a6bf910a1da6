/* Numbers and names as users type them. */
#ifndef WF_BASE_WORDS_H
#define WF_BASE_WORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "libwf/base/error.h"

/*
 * A whole string as a finite decimal number, with a point or a decimal comma, in any locale.
 * "1,000" could be either of two numbers and is refused.
 */
bool wf_parse_number(const char *text, double *value);
/* A whole string as an unsigned integer, in decimal or with 0x in hex. */
bool wf_parse_unsigned(const char *text, uint64_t *value);
/* The same for the value of --`name`, within limits. */
enum wf_status wf_option_unsigned(const char *name, const char *text, uint64_t min, uint64_t max,
				  uint64_t *value, struct wf_error *err);

/* Pairs of hex digits, spaces allowed between pairs. False if malformed or over `capacity`. */
bool wf_parse_hex(const char *text, uint8_t *bytes, size_t capacity, size_t *size);
/* The reverse, in capitals with no spaces. `text` takes 2 x `size` + 1 bytes. */
void wf_format_hex(const uint8_t *bytes, size_t size, char *text);

/* "s", unless there is one. */
const char *wf_plural(uint64_t count);

/* 0 to 15, or -1. */
int wf_hex_digit(int c);
bool wf_has_hex_prefix(const char *text);

/* Equal but for the case of ASCII letters. Reading XML spends much of its time here. */
static inline bool wf_same_word(const char *a, const char *b)
{
	for (; *a == *b || ((*a ^ *b) == 0x20 && (*a | 0x20) >= 'a' && (*a | 0x20) <= 'z');
	     a++, b++)
		if (!*a)
			return true;
	return false;
}

/* Copies `text` whole, or returns false if `size` bytes cannot hold it. */
bool wf_copy_text(char *target, size_t size, const char *text);

/*
 * Finds a name among the valid ones, ignoring case, or says which was probably meant. Start from
 * { .word = typed } and offer each valid name.
 */
struct wf_lookup {
	const char *word;
	const char *nearest;
	size_t distance;
	char valid[400];
};

/* True if `name` is the word. */
bool wf_lookup_offer(struct wf_lookup *lookup, const char *name);
/* The nearest name offered, if it is near enough to have been meant; else NULL. */
const char *wf_lookup_meant(const struct wf_lookup *lookup);
/* Fills `err`: unknown `what` 'word'; did you mean 'nearest'? and the valid names. */
void wf_lookup_explain(const struct wf_lookup *lookup, const char *what, int line,
		       struct wf_error *err);
/* The same for an array of names, in which NULL entries are skipped. */
enum wf_status wf_choose(const char *word, const char *const *names, size_t count, const char *what,
			 int line, size_t *index, struct wf_error *err);

#endif
