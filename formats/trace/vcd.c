/* Value change dumps (IEEE 1364), as far as one-bit wires go. */
#include <math.h>
#include <string.h>

#include "formats/trace/capture.h"

struct vcd {
	struct wf_slice rest;
	int line;
	struct wf_slice token;
	struct wf_slice ids[WF_WIRE_COUNT];
	double tick_seconds;
	struct wf_capture *capture;
};

static bool is_blank(char c)
{
	return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

static bool next(struct vcd *vcd)
{
	const char *at = vcd->rest.text, *end = at + vcd->rest.size;

	for (; at < end && is_blank(*at); at++)
		vcd->line += *at == '\n';
	vcd->token.text = at;
	while (at < end && !is_blank(*at))
		at++;
	vcd->token.size = (size_t)(at - vcd->token.text);
	vcd->rest = (struct wf_slice){ at, (size_t)(end - at) };
	return vcd->token.size > 0;
}

/* The next token of a section; false at its $end. */
static bool next_inside(struct vcd *vcd)
{
	return next(vcd) && !wf_slice_is(vcd->token, "$end");
}

static void skip_section(struct vcd *vcd)
{
	while (next_inside(vcd))
		continue;
}

static enum wf_status unexpected(const struct vcd *vcd, const char *wanted, struct wf_error *err)
{
	return wf_fail(err, WF_BAD_INPUT, vcd->line, "expected %s in this VCD, not '%.*s'", wanted,
		       (int)(vcd->token.size < 40 ? vcd->token.size : 40), vcd->token.text);
}

/* Takes the digits off the front of the token. False if there are none. */
static bool take_number(struct wf_slice *token, double *value)
{
	const size_t size = token->size;

	for (*value = 0; token->size > 0 && *token->text >= '0' && *token->text <= '9';
	     token->text++, token->size--)
		*value = 10 * *value + (*token->text - '0');
	return token->size < size && size - token->size <= 20;
}

static enum wf_status read_timescale(struct vcd *vcd, struct wf_error *err)
{
	static const char *const units[] = { "s", "ms", "us", "ns", "ps", "fs" };
	double count;

	if (!next(vcd) || !take_number(&vcd->token, &count))
		return unexpected(vcd, "a time scale such as 1 ns", err);
	if (vcd->token.size == 0)
		next(vcd);
	for (size_t i = 0; i < WF_COUNT(units); i++) {
		if (wf_slice_is(vcd->token, units[i])) {
			vcd->tick_seconds = count * pow(1e-3, (double)i);
			skip_section(vcd);
			return WF_OK;
		}
	}
	return unexpected(vcd, "a unit from s to fs", err);
}

static bool same(struct wf_slice a, struct wf_slice b)
{
	return a.size == b.size && a.size > 0 && memcmp(a.text, b.text, a.size) == 0;
}

/* $var TYPE WIDTH ID NAME $end */
static enum wf_status read_variable(struct vcd *vcd, struct wf_error *err)
{
	struct wf_slice fields[4];

	for (size_t i = 0; i < WF_COUNT(fields); i++) {
		if (!next_inside(vcd))
			return unexpected(vcd, "a type, width, code and name after $var", err);
		fields[i] = vcd->token;
	}
	/* sigrok keeps the spaces in a name. */
	while (next_inside(vcd))
		fields[3].size = (size_t)(vcd->token.text + vcd->token.size - fields[3].text);

	const enum wf_wire wire = wf_wire_named(fields[3]);

	if (wire == WF_WIRE_COUNT)
		wf_capture_pass_over(vcd->capture, fields[3]);
	if (wire == WF_WIRE_COUNT || !wf_slice_is(fields[1], "1") ||
	    same(vcd->ids[wire], fields[2]))
		return WF_OK;
	vcd->ids[wire] = fields[2];
	return wf_capture_wire(vcd->capture, wire, err);
}

static enum wf_status read_header(struct vcd *vcd, struct wf_error *err)
{
	while (next(vcd) && !wf_slice_is(vcd->token, "$enddefinitions")) {
		vcd->capture->line = vcd->line;
		if (wf_slice_is(vcd->token, "$timescale"))
			WF_TRY(read_timescale(vcd, err));
		else if (wf_slice_is(vcd->token, "$var"))
			WF_TRY(read_variable(vcd, err));
		else if (vcd->token.text[0] == '$')
			skip_section(vcd);
	}
	return wf_capture_check_wires(vcd->capture, err);
}

static void set_level(struct vcd *vcd, struct wf_slice id, char level)
{
	vcd->capture->line = vcd->line;
	for (enum wf_wire wire = 0; wire < WF_WIRE_COUNT; wire++)
		if (same(vcd->ids[wire], id))
			wf_capture_level(vcd->capture, wire, level);
}

static enum wf_status read_change(struct vcd *vcd, struct wf_error *err)
{
	const char first = vcd->token.text[0], last = vcd->token.text[vcd->token.size - 1];
	struct wf_slice tail = { vcd->token.text + 1, vcd->token.size - 1 };
	double ticks;

	if (first == '#') {
		if (!take_number(&tail, &ticks) || tail.size > 0)
			return unexpected(vcd, "a time", err);
		if (ticks * vcd->tick_seconds < vcd->capture->seconds)
			return unexpected(vcd, "a later time", err);
		WF_TRY(wf_capture_sample(vcd->capture, err));
		vcd->capture->seconds = ticks * vcd->tick_seconds;
	} else if (strchr("01xXzZ", first)) {
		set_level(vcd, tail, first);
	} else if (strchr("bBrRsS", first)) {
		next(vcd);
		set_level(vcd, vcd->token, last);
	} else if (wf_slice_is(vcd->token, "$comment")) {
		skip_section(vcd);
	} else if (first != '$') {
		return unexpected(vcd, "a time or a change of level", err);
	}
	return WF_OK;
}

enum wf_status wf_vcd_read(const char *text, size_t size, struct wf_capture *capture,
			   struct wf_error *err)
{
	struct vcd vcd = { .rest = { text, size }, .line = 1, .capture = capture };

	WF_TRY(read_header(&vcd, err));
	while (next(&vcd))
		WF_TRY(read_change(&vcd, err));
	return wf_capture_sample(capture, err);
}

/* sigrok may put a line of its own in front. */
bool wf_vcd_detect(const char *text, size_t size)
{
	static const char *const openers[] = { "$date",	 "$version", "$comment",
					       "$scope", "$var",     "$timescale" };
	struct wf_slice rest = { text, size }, line;

	for (int i = 0; i < 8 && wf_slice_line(&rest, &line); i++) {
		struct vcd vcd = { .rest = line };

		next(&vcd);
		for (size_t j = 0; j < WF_COUNT(openers); j++)
			if (wf_slice_is(vcd.token, openers[j]))
				return true;
	}
	return false;
}
