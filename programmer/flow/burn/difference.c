#include "programmer/flow/burn/difference.h"

#include <string.h>

#include "libwf/base/words.h"

enum {
	PARTS = 4,
	RUNS_SHOWN = 6,
};

/* A state as runs of bytes. It points into itself: do not copy it. */
struct parts {
	uint8_t options[WF_OPTIONS_SIZE];
	struct part {
		const char *name;
		enum wf_area area;
		const uint8_t *bytes;
		size_t size;
		struct wf_span skipped; /* is not compared */
	} items[PARTS];
};

static void split(const struct wf_state *state, struct parts *parts)
{
	wf_ssd_pack_options(state, parts->options);
	const struct part items[PARTS] = {
		{ "the waveform OTP", WF_AREA_IMAGE, state->otp.bytes, state->otp.chip->otp.size,
		  state->otp.chip->otp.reserved },
		{ "the options (mode bits and version)", WF_AREA_OPTIONS, parts->options,
		  .size = WF_OPTIONS_SIZE },
		{ "the user ID", WF_AREA_OPTIONS, state->user_id, .size = WF_USER_ID_SIZE },
		{ "the VCOM cell", WF_AREA_VCOM, &state->vcom_cell, .size = 1 },
	};
	memcpy(parts->items, items, sizeof(items));
}

struct comparison {
	const struct part *found, *wanted;
	uint8_t blank;
	enum wf_difference difference;
};

static bool differs(const struct comparison *c, size_t address)
{
	const struct wf_span skipped = c->found->skipped;

	if (address >= c->found->size ||
	    (address >= skipped.offset && address - skipped.offset < skipped.size))
		return false;
	const uint8_t found = c->found->bytes[address];
	const uint8_t counted = c->difference == WF_ANY_BIT ? 0xFF : found ^ c->blank;
	return (found ^ c->wanted->bytes[address]) & counted;
}

unsigned wf_areas_differing(const struct wf_state *a, const struct wf_state *b)
{
	struct parts first, second;
	unsigned areas = 0;

	split(a, &first);
	split(b, &second);
	for (size_t i = 0; i < PARTS; i++) {
		const struct comparison c = { &first.items[i], &second.items[i], 0, WF_ANY_BIT };

		for (size_t address = 0; address < c.found->size; address++)
			if (differs(&c, address))
				areas |= 1U << c.found->area;
	}
	return areas;
}

static void append_addresses(const struct comparison *c, size_t first, struct wf_error *err)
{
	size_t runs = 0;
	for (size_t start = first; start < c->found->size && runs <= RUNS_SHOWN; start++) {
		if (!differs(c, start))
			continue;
		size_t end = start;
		while (differs(c, end + 1))
			end++;
		if (runs++ == RUNS_SHOWN)
			wf_error_append(err, ", ...");
		else if (start == first)
			wf_error_append(err, " at 0x%04zX", start);
		else
			wf_error_append(err, ", 0x%04zX", start);
		if (end > start && runs <= RUNS_SHOWN)
			wf_error_append(err, "-0x%04zX", end);
		start = end;
	}
}

static bool describe_part(const struct comparison *c, const char *separator, struct wf_error *err)
{
	size_t count = 0, first = 0;
	for (size_t address = 0; address < c->found->size; address++)
		if (differs(c, address) && count++ == 0)
			first = address;
	if (count == 0)
		return false;
	wf_error_append(err, "%s%zu byte%s of %s", separator, count, wf_plural(count),
			c->found->name);
	if (c->found->size > 1)
		append_addresses(c, first, err);
	wf_error_append(err, " (%s %02X, not %02X)", count == 1 ? "it is" : "the first is",
			c->found->bytes[first], c->wanted->bytes[first]);
	return true;
}

bool wf_describe_difference(const struct wf_state *found, const struct wf_state *wanted,
			    enum wf_difference difference, struct wf_error *err)
{
	struct parts first, second;
	split(found, &first);
	split(wanted, &second);
	bool any = false;
	for (size_t i = 0; i < PARTS; i++) {
		const struct comparison c = { &first.items[i], &second.items[i],
					      found->otp.chip->otp.blank, difference };
		any |= describe_part(&c, any ? "; " : "", err);
	}
	return any;
}
