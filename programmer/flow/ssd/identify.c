/*
 * Which SSD chip answers. They all give one chip ID, so they are told apart by the length of the
 * LUT register, by the revision where a datasheet gives one, and by the shape of their RAM.
 */
#include <string.h>

#include "programmer/flow/ssd/ssd.h"

enum {
	CHANCE_ECHOES = 8, /* past a short LUT's end, as many bytes might match by luck */
};

/* No byte is the same as one a power of two away, since addresses past an end may wrap round. */
static void fill_pattern(uint8_t *pattern, size_t size)
{
	for (size_t i = 0; i < size; i++)
		pattern[i] = (uint8_t)(37 * i + 11 + i / 256);
}

static size_t count_same(const uint8_t *a, const uint8_t *b, size_t from, size_t to)
{
	size_t same = 0;

	for (size_t i = from; i < to; i++)
		same += a[i] == b[i];
	return same;
}

/* The shortest of the family's LUTs that is longer than `size`; or 0. */
static uint16_t next_lut_size(uint16_t size)
{
	uint16_t next = 0;

	for (size_t i = 0; i < wf_ssd_family.chip_count; i++) {
		const uint16_t own = wf_ssd_family.chips[i].layouts[0]->size;

		if (!wf_ssd_family.chips[i].write_only && own > size && (!next || own < next))
			next = own;
	}
	return next;
}

/* The longest of the family's lengths whose last stretch echoes. */
static uint16_t echoed_length(const uint8_t *pattern, const uint8_t *echo)
{
	uint16_t length = next_lut_size(0);

	for (uint16_t from = length, to; (to = next_lut_size(from)) != 0; from = to) {
		const size_t same = count_same(pattern, echo, from, to);

		if (same > CHANCE_ECHOES || 2 * same > (size_t)(to - from))
			length = to;
	}
	return length;
}

/* No datasheet has command 33, so a lenient session goes on without it; `*size` then stays 0. */
static enum wf_status measure_lut(struct wf_session *session, uint16_t *size, struct wf_error *err)
{
	uint8_t pattern[WF_LUT_MAX], echo[WF_LUT_MAX];
	uint16_t longest = 0;

	while (next_lut_size(longest))
		longest = next_lut_size(longest);

	fill_pattern(pattern, longest);
	WF_TRY(wf_send(session, SSD_LUT, pattern, longest, err));
	WF_TRY(wf_receive(session, SSD_READ_LUT, echo, longest, err));
	/* The pattern must never play. */
	WF_TRY(wf_reset(session, err));

	const uint16_t length = echoed_length(pattern, echo);
	const enum wf_status status =
		wf_expect_same("the LUT register (command 33)", echo, pattern, length, err);

	session->lut_echoes = status == WF_OK;
	if (status == WF_OK)
		*size = length;
	else if (session->lenient)
		wf_warn(session, "going on without that check of the chip and the LUT", err);
	else
		wf_error_append(err, ". With --chip or --panel, all but a burn go on without this");
	return session->lenient ? WF_OK : status;
}

/* Whether the RAM holds a pattern down what would be the last column of `chip`. */
static enum wf_status has_ram_of(struct wf_session *session, const struct wf_chip *chip,
				 bool *holds, struct wf_error *err)
{
	const size_t column = chip->sources / 8U - 1;
	uint8_t pattern[WF_GATES_MAX], found[WF_GATES_MAX] = { 0 };

	session->chip = chip;
	fill_pattern(pattern, chip->gates);
	WF_TRY(wf_ssd_set_window(session, column, 1, chip->gates, err));
	WF_TRY(wf_ssd_home(session, column, err));
	WF_TRY(wf_send(session, SSD_WRITE_NEW, pattern, chip->gates, err));
	WF_TRY(wf_ssd_home(session, column, err));
	WF_TRY(wf_ssd_read_ram(session, found, chip->gates, err));
	*holds = memcmp(found, pattern, chip->gates) == 0;
	session->ram_overshoots += !*holds;
	return wf_reset(session, err);
}

/* Whether a chip with that length of LUT is known to answer command 1F. */
static bool has_revision(uint16_t lut_size)
{
	for (size_t i = 0; i < wf_ssd_family.chip_count; i++)
		if (wf_ssd_family.chips[i].layouts[0]->size == lut_size &&
		    wf_ssd_family.chips[i].signature.revision != WF_UNSET)
			return true;
	return false;
}

static bool could_be(const struct wf_identity *identity, const struct wf_chip *chip)
{
	const int16_t revision = chip->signature.revision;

	return chip->family == &wf_ssd_family && !chip->write_only &&
	       (identity->lut_echo == 0 ||
		(chip->layouts[0]->size == identity->lut_echo &&
		 (revision == WF_UNSET || revision == identity->revision)));
}

/* A pattern that fits a chip also fits a sibling that has more RAM both ways. */
static enum wf_status try_larger(struct wf_session *session, struct wf_identity *identity,
				 struct wf_error *err)
{
	const struct wf_chip *small = identity->chip;

	WF_FOR_EACH_CHIP(chip)
	{
		bool holds = false;

		if (could_be(identity, chip) &&
		    chip->signature.revision == small->signature.revision &&
		    chip->sources > small->sources && chip->gates >= small->gates)
			WF_TRY(has_ram_of(session, chip, &holds, err));
		if (holds)
			identity->chip = chip;
	}
	return WF_OK;
}

/* The expected chip is tried first. If the RAM is that of none, the first that could be stands. */
static enum wf_status choose_sibling(struct wf_session *session, const struct wf_chip *expected,
				     struct wf_identity *identity, struct wf_error *err)
{
	const struct wf_chip *first = NULL;
	bool holds = false;

	for (size_t i = 0; !holds && i <= wf_chip_count(); i++) {
		const struct wf_chip *chip = i == 0 ? expected : wf_chip_at(i - 1);

		if (!chip || chip == first || !could_be(identity, chip))
			continue;
		first = first ? first : chip;
		holds = session->spare_ram;
		if (!holds)
			WF_TRY(has_ram_of(session, chip, &holds, err));
		identity->chip = holds ? chip : first;
	}
	return holds && identity->lut_echo && !session->spare_ram
		       ? try_larger(session, identity, err)
		       : WF_OK;
}

enum wf_status wf_ssd_identify(struct wf_session *session, const struct wf_chip *expected,
			       struct wf_identity *identity, struct wf_error *err)
{
	uint8_t revision = 0;

	WF_TRY(measure_lut(session, &identity->lut_echo, err));
	if (has_revision(identity->lut_echo)) {
		WF_TRY(wf_receive_twice(session, SSD_READ_REVISION, &revision, 1, err));
		identity->revision = revision;
	}
	return choose_sibling(session, expected, identity, err);
}
