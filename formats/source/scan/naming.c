#include "formats/source/scan/naming.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
	WORDS_MAX = 32,
	STEM_SIZE = 4,
	SHARED_WORD = 4,
};

/* Drivers put the old state first, as the UC8151's datasheet does, and write black as b or k. */
static const char *const register_words[UC_TABLES] = {
	"vcom vcomdc vcom0",	      "ww w2w whitetowhite",	    "bw kw b2w k2w blacktowhite",
	"wb wk w2b w2k whitetoblack", "bb kk b2b k2k blacktoblack",
};
/* These count only straight after "lut". */
static const char *const short_words[UC_TABLES] = { "c", "", "r red", "w white", "b k black" };
static const char *const numbers[UC_TABLES] = { "20 r20 0x20", "21 r21 0x21", "22 r22 0x22",
						"23 r23 0x23", "24 r24 0x24" };

/* Runs of letters and runs of digits, in lower case. */
struct words {
	char text[WF_ARRAY_NAME_MAX];
	struct wf_token items[WORDS_MAX];
	size_t offsets[WORDS_MAX]; /* in the name */
	size_t count;
};

static bool begins_word(const char *name, size_t i)
{
	const unsigned char c = (unsigned char)name[i],
			    before = i ? (unsigned char)name[i - 1] : '_';

	return !isalnum(before) || !isdigit(c) != !isdigit(before) ||
	       (isupper(c) && islower(before)) ||
	       (i >= 3 && strncasecmp(name + i - 3, "lut", 3) == 0) ||
	       strncasecmp(name + i, "lut", 3) == 0;
}

static void split(const char *name, struct words *words)
{
	size_t size = 0;

	words->count = 0;
	for (size_t i = 0; name[i] && size + 1 < sizeof(words->text); i++) {
		if (!isalnum((unsigned char)name[i]))
			continue;
		if (words->count == 0 || (begins_word(name, i) && words->count < WORDS_MAX)) {
			words->offsets[words->count] = i;
			words->items[words->count++] =
				(struct wf_token){ .text = words->text + size };
		}
		words->text[size++] = (char)tolower((unsigned char)name[i]);
		words->items[words->count - 1].size++;
	}
}

/* Tries up to three words as one, as in "vcom dc" and "w 2 b". Returns how many matched. */
static size_t match(const struct words *words, size_t at, const char *const *names, int *index)
{
	for (size_t count = 3; count > 0; count--) {
		if (at + count > words->count)
			continue;

		const struct wf_token *last = &words->items[at + count - 1];
		struct wf_token joined = words->items[at];
		joined.size = (uint32_t)(last->text + last->size - joined.text);
		for (int i = 0; i < UC_TABLES; i++) {
			if (wf_token_is(&joined, names[i])) {
				*index = i;
				return count;
			}
		}
	}
	return 0;
}

static bool follows_lut(const struct words *words, size_t at)
{
	return at && wf_token_is(&words->items[at - 1], "lut");
}

/* The words from `at` that name a register; a number there outranks the letters after it. */
static size_t match_register(const struct words *words, size_t at, struct wf_register_name *found)
{
	int number = -1, index = -1;
	size_t count = at && wf_token_is(&words->items[at - 1], "lut wave waveform")
			       ? match(words, at, numbers, &number)
			       : 0;
	/* As in lut_20_LUTC. */
	if (count && at + count + 1 < words->count && wf_token_is(&words->items[at + count], "lut"))
		count++;

	size_t letters = match(words, at + count, register_words, &index);
	bool colour = false;

	if (!letters && follows_lut(words, at)) {
		letters = match(words, at + count, short_words, &index);
		colour = index > 0;
	}
	if (count + letters) {
		found->index = count ? number : index;
		found->colour = colour;
	}
	return count + letters;
}

/* The name as written, less words `start` to `end` and the separator before them. */
static void make_stem(const char *name, const struct words *words, size_t start, size_t end,
		      char *stem)
{
	size_t cut = start < end ? words->offsets[start] : 0;
	const char *rest =
		start < end ? name + words->offsets[end - 1] + words->items[end - 1].size : name;

	if (cut && !isalnum((unsigned char)name[cut - 1]))
		cut--;
	else if (!cut && start < end && *rest == '_')
		rest++;
	snprintf(stem, WF_ARRAY_NAME_MAX, "%.*s%s", (int)cut, name, rest);
}

struct wf_register_name wf_register_named(const char *name)
{
	struct wf_register_name found = { .index = -1 };
	size_t start = 0, end = 0;
	struct words words;

	split(name, &words);
	/* The last match counts, as a panel's name may come first; but one after "lut" ranks
	 * higher. */
	for (size_t at = 0; at < words.count; at++) {
		const size_t count = follows_lut(&words, at) || !follows_lut(&words, start)
					     ? match_register(&words, at, &found)
					     : 0;

		if (!count)
			continue;
		start = at;
		end = at + count;
		at = end - 1;
	}
	make_stem(name, &words, start, end, found.stem);
	return found;
}

struct wf_register_name wf_stem_of(const struct wf_array *array, int stated)
{
	struct wf_register_name found = wf_register_named(array->name);
	struct words words;

	if (stated < 0)
		return found;
	found.index = stated;
	split(array->name, &words);
	for (size_t at = 0; at < words.count; at++)
		if (wf_token_is(&words.items[at], numbers[stated]) && !follows_lut(&words, at))
			make_stem(array->name, &words, at, at + 1, found.stem);
	return found;
}

/* Whole firmware trees pass through here, so memchr() finds the first letter, in either case. */
static bool holds(struct wf_slice text, struct wf_slice word)
{
	const int firsts[] = { tolower((unsigned char)word.text[0]),
			       toupper((unsigned char)word.text[0]) };

	for (size_t i = 0; i < WF_COUNT(firsts) && word.size <= text.size; i++) {
		const char *const end = text.text + text.size - word.size + 1;

		for (const char *at = text.text;
		     (at = memchr(at, firsts[i], (size_t)(end - at))) != NULL; at++)
			if (strncasecmp(at, word.text, word.size) == 0)
				return true;
	}
	return false;
}

bool wf_mentions(struct wf_slice text, const char *word)
{
	return holds(text, (struct wf_slice){ word, strlen(word) });
}

bool wf_mentions_any(struct wf_slice text, const char *words)
{
	while (*words) {
		const size_t size = strcspn(words, " ");

		if (holds(text, (struct wf_slice){ words, size }))
			return true;
		words += size + (words[size] == ' ');
	}
	return false;
}

int wf_name_affinity(const char *name, const char *other)
{
	struct words mine, theirs;
	int affinity = 0;

	split(name, &mine);
	split(other, &theirs);
	for (size_t i = 0; i < mine.count; i++) {
		bool shared = false;

		/* "part" goes with "partial". */
		for (size_t j = 0; j < theirs.count; j++)
			shared = shared || wf_tokens_same(&mine.items[i], &theirs.items[j]) ||
				 (mine.items[i].size >= STEM_SIZE &&
				  theirs.items[j].size >= STEM_SIZE &&
				  memcmp(mine.items[i].text, theirs.items[j].text, STEM_SIZE) == 0);
		affinity += shared ? SHARED_WORD : -1;
	}
	return affinity;
}

/* PLL_CONTROL and PllControl are one name. */
static bool ends_with(struct wf_slice text, const char *end)
{
	for (size_t size = end ? strlen(end) : 0; size && text.size;) {
		if (end[size - 1] == '_' && size > 1)
			size--;
		else if (text.text[text.size - 1] == '_' && end[size - 1] != '_')
			text.size--;
		else if (toupper((unsigned char)text.text[--text.size]) !=
			 toupper((unsigned char)end[--size]))
			return false;
		else if (size == 0)
			return true;
	}
	return false;
}

int wf_command_named(const struct wf_token *name)
{
	const struct wf_slice slice = wf_token_slice(name);
	const bool of_lut = wf_mentions(slice, "lut");
	char text[WF_ARRAY_NAME_MAX];

	WF_FOR_EACH_CHIP(chip)
	for (const struct wf_setting *setting = chip->settings; setting->size; setting++)
		if (ends_with(slice, setting->constants[0]) ||
		    ends_with(slice, setting->constants[1]))
			return setting->command;
	if (ends_with(slice, "PSR") || ends_with(slice, "PANEL_SETTING"))
		return UC_PANEL;
	if (!of_lut && !wf_mentions(slice, "reg_"))
		return WF_NO_COMMAND;
	if (of_lut && wf_mentions(slice, "write") &&
	    (ends_with(slice, "lut") || ends_with(slice, "reg") || ends_with(slice, "register")))
		return SSD_LUT;
	/* Drivers of the IL0373 call the VCOM table LUT1. */
	if (ends_with(slice, "_LUT1"))
		return UC_LUT_FIRST;
	snprintf(text, sizeof(text), "%.*s", (int)slice.size, slice.text);

	/* LUT_VCOM2 is the border's table, not a second name for LUT_VCOM. */
	const int index = wf_register_named(text).index;
	return index < 0 || ends_with(slice, "VCOM2") ? WF_NO_COMMAND : UC_LUT_FIRST + index;
}

int wf_command_in(struct wf_range argument)
{
	while (wf_token_is(wf_peek(argument, 1), ":: ."))
		argument.at += 2;

	const struct wf_token *name = wf_peek(argument, 0);
	/* Constants begin with a capital, where a table that is sent may have any name. */
	if (!wf_token_is_name(name) ||
	    islower((unsigned char)name->text[name->text[0] == '_' && name->size > 1]) ||
	    (name + 1 != argument.end && !wf_token_is(name + 1, "as")))
		return WF_NO_COMMAND;
	return wf_command_named(name);
}

bool wf_is_lut_command(int command)
{
	return command == SSD_LUT ||
	       (command >= UC_LUT_FIRST && command < UC_LUT_FIRST + UC_TABLES);
}
