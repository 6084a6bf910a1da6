/*
 * Which SSD chip answers. They all give one chip ID, so they are told apart by the length of the
 * LUT register, by the revision where a datasheet gives one, and by the shape of their RAM.
 */
#include <string.h>

#include "programmer/flow/ssd.h"

enum {
	SHORT_LUT = 153,
	LONG_LUT = 227,
	CHANCE_ECHOES = 8, /* past a short LUT's end, as many bytes might match by luck */
	REVISION_1680A = 0x0D,
	GATES_MAX = 1024,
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

/* No datasheet has command 33, so a lenient session goes on without it; `*size` then stays 0. */
static enum wf_status measure_lut(struct wf_session *session, uint16_t *size, struct wf_error *err)
{
	uint8_t pattern[LONG_LUT], echo[LONG_LUT];

	fill_pattern(pattern, LONG_LUT);
	WF_TRY(wf_send(session, SSD_WRITE_LUT, pattern, LONG_LUT, err));
	WF_TRY(wf_receive(session, SSD_READ_LUT, echo, LONG_LUT, err));
	/* The pattern must never play. */
	WF_TRY(wf_reset(session, err));

	const uint16_t length = count_same(pattern, echo, SHORT_LUT, LONG_LUT) > CHANCE_ECHOES
					? LONG_LUT
					: SHORT_LUT;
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
	const uint8_t column = (uint8_t)(chip->sources / 8 - 1);
	uint8_t pattern[GATES_MAX], found[GATES_MAX] = { 0 };

	session->chip = chip;
	fill_pattern(pattern, chip->gates);
	WF_TRY(WF_SEND(session, err, SSD_ENTRY_MODE, 0x03));
	WF_TRY(WF_SEND(session, err, SSD_X_WINDOW, column, column));
	WF_TRY(WF_SEND(session, err, SSD_Y_WINDOW, 0, 0, (uint8_t)(chip->gates - 1),
		       (uint8_t)((chip->gates - 1) >> 8)));
	WF_TRY(WF_SEND(session, err, SSD_X_COUNTER, column));
	WF_TRY(WF_SEND(session, err, SSD_Y_COUNTER, 0, 0));
	WF_TRY(wf_send(session, SSD_WRITE_NEW_RAM, pattern, chip->gates, err));
	WF_TRY(WF_SEND(session, err, SSD_X_COUNTER, column));
	WF_TRY(WF_SEND(session, err, SSD_Y_COUNTER, 0, 0));
	WF_TRY(wf_ssd_read_ram(session, found, chip->gates, err));
	*holds = memcmp(found, pattern, chip->gates) == 0;
	return wf_reset(session, err);
}

static bool could_be(const struct wf_identity *identity, const struct wf_chip *chip)
{
	if (wf_flows_of(chip) != &wf_ssd_flows)
		return false;
	if (identity->lut_echo == 0)
		return true;
	/* Only the SSD1680A's revision is documented. */
	return chip->layouts[0]->size == identity->lut_echo &&
	       (strcmp(chip->name, "ssd1680a") != 0 || identity->revision == REVISION_1680A);
}

/* The expected chip is tried first. If the RAM is that of none, the first that could be stands. */
static enum wf_status choose_sibling(struct wf_session *session, const struct wf_chip *expected,
				     struct wf_identity *identity, struct wf_error *err)
{
	const struct wf_chip *first = NULL;
	bool holds = false;

	for (size_t i = 0; !holds && i <= wf_chip_count; i++) {
		const struct wf_chip *chip = i == 0 ? expected : &wf_chips[i - 1];

		if (!chip || chip == first || !could_be(identity, chip))
			continue;
		first = first ? first : chip;
		holds = session->spare_ram;
		if (!holds)
			WF_TRY(has_ram_of(session, chip, &holds, err));
		identity->chip = holds ? chip : first;
	}
	return WF_OK;
}

enum wf_status wf_ssd_identify(struct wf_session *session, const struct wf_chip *expected,
			       struct wf_identity *identity, struct wf_error *err)
{
	uint8_t revision = 0;

	WF_TRY(measure_lut(session, &identity->lut_echo, err));
	if (identity->lut_echo == LONG_LUT) {
		WF_TRY(wf_receive_twice(session, SSD_READ_REVISION, &revision, 1, err));
		identity->revision = revision;
	}
	return choose_sibling(session, expected, identity, err);
}
