#include "formats/source/recognise/mentions.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "formats/source/scan/naming.h"

/* A part number is two or three letters, four or five digits, and perhaps a letter. */
enum {
	DIGITS_MIN = 4,
	DIGITS_MAX = 5,
	LETTERS_MAX = 3,
	LOOK_BACK = 60, /* along the line, for a word that makes it a declaration */
};

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static void count(struct wf_mentions *mentions, struct wf_mention mention)
{
	struct wf_mention *item = mentions->items;

	while (item < mentions->items + mentions->count &&
	       (item->chip != mention.chip || item->unsupported != mention.unsupported))
		item++;
	if (item == mentions->items + WF_MENTIONED_MAX)
		return;
	if (item == mentions->items + mentions->count) {
		mentions->items[mentions->count++] = mention;
		return;
	}
	if (item->weight < WF_DECLARED && mention.weight == WF_DECLARED) {
		item->weight += WF_DECLARED;
		item->exact = mention.exact;
		return;
	}
	/* A link to a sibling's datasheet does not sharpen what the file declares. */
	item->exact |=
		mention.exact && (item->weight < WF_DECLARED || mention.weight == WF_DECLARED);
	item->weight += item->weight % WF_DECLARED < WF_DECLARED - 1;
}

static bool count_name(struct wf_mentions *mentions, const char *name, unsigned weight)
{
	const struct wf_unsupported *unsupported = wf_unsupported_find(name);
	bool found = unsupported != NULL;

	if (unsupported)
		count(mentions, (struct wf_mention){ NULL, unsupported, weight, true });
	WF_FOR_EACH_CHIP(chip)
	{
		bool exact = strcasecmp(name, chip->name) == 0;

		for (size_t i = 0; i < WF_COUNT(chip->aliases) && chip->aliases[i]; i++)
			exact = exact || strcasecmp(name, chip->aliases[i]) == 0;
		if (exact || strncasecmp(name, chip->name, strlen(name)) == 0) {
			count(mentions, (struct wf_mention){ chip, NULL, weight, exact });
			found = true;
		}
	}
	return found;
}

static bool is_declaration(struct wf_slice text, size_t at)
{
	size_t start = at;

	while (start && at - start < LOOK_BACK && text.text[start - 1] != '\n')
		start--;
	return wf_mentions_any((struct wf_slice){ text.text + start, at - start },
			       "controller: compatible chip: ic:") ||
	       wf_mentions((struct wf_slice){ text.text + start, at - start }, "controller :");
}

/* The digits run from `first` to `end`. */
static void count_number(struct wf_mentions *mentions, struct wf_slice text, size_t first,
			 size_t end, bool declares)
{
	const unsigned weight = declares || is_declaration(text, first) ? WF_DECLARED : 1;
	const bool has_letter =
		end < text.size && isalpha((unsigned char)text.text[end]) &&
		!(end + 1 < text.size && islower((unsigned char)text.text[end + 1]));

	for (size_t letters = LETTERS_MAX; letters >= LETTERS_MAX - 1; letters--) {
		for (size_t suffix = 1 + has_letter; suffix-- > 0 && letters <= first;) {
			char name[LETTERS_MAX + DIGITS_MAX + 2] = "";

			memcpy(name, text.text + first - letters, letters + end - first + suffix);
			if (count_name(mentions, name, weight))
				return;
		}
	}
}

void wf_mentions_add(struct wf_mentions *mentions, struct wf_slice text, bool declares)
{
	/* Any run of four digits holds one of every fourth character. */
	for (size_t at = DIGITS_MIN - 1; at < text.size; at += DIGITS_MIN) {
		size_t first = at, end = at;

		while (end < text.size && is_digit(text.text[end]))
			end++;
		while (end > at && first && is_digit(text.text[first - 1]))
			first--;
		if (end - first < DIGITS_MIN)
			continue;
		if (end - first <= DIGITS_MAX && first >= 2 &&
		    isalpha((unsigned char)text.text[first - 1]) &&
		    isalpha((unsigned char)text.text[first - 2]))
			count_number(mentions, text, first, end, declares);
		at = end;
	}
}

const struct wf_mention *wf_mention_of(const struct wf_mentions *mentions,
				       const struct wf_chip *chip)
{
	for (size_t i = 0; i < mentions->count; i++)
		if (mentions->items[i].chip == chip)
			return &mentions->items[i];
	return NULL;
}

static unsigned rank_of(const struct wf_mention *mention)
{
	return mention->exact || mention->weight >= WF_DECLARED
		       ? 4 * mention->weight + 2U * (mention->chip != NULL) + mention->exact
		       : 0;
}

const struct wf_mention *wf_top_mention(const struct wf_mentions *mentions)
{
	const struct wf_mention *top = NULL;

	for (size_t i = 0; i < mentions->count; i++)
		if (!top || rank_of(&mentions->items[i]) > rank_of(top))
			top = &mentions->items[i];
	return top;
}
