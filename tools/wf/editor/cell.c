/* A cell's value as text: shown, stepped, and handed to the edit that it stands for. */
#include <math.h>
#include <stdio.h>

#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/base/words.h"
#include "libwf/model/names.h"
#include "tools/wf/editor/sheet.h"

static const struct {
	const char *name;
	const char *hint;
} kinds[CELL_KIND_COUNT] = {
	[CELL_ABOVE] = { "above", "the band serves above this, in C; empty for no limit" },
	[CELL_UPTO] = { "upto", "the band serves up to this, in C; empty for no limit" },
	[CELL_RATE] = { "rate", "frames a second; + and - go through the chip's rates" },
	[CELL_SCALE] = { "scale", "how much longer this band plays than its source" },
	[CELL_VOLTAGE] = { "", "volts; + and - go through the chip's steps" },
	[CELL_FRAMES] = { "frames", "type a number, or press + or -" },
	[CELL_LEVEL] = { "", "Space changes it; vsh1 drives to black, vsl to white" },
	[CELL_PAIR_REPEAT] = { "pair", "how often these two phases play" },
	[CELL_REPEAT] = { "repeat", "how often the whole group plays" },
	[CELL_GROUP_RATE] = { "rate", "this group's frames a second; empty for the band's" },
};

bool cell_in_tables(const struct cell *cell)
{
	return cell->kind >= CELL_FRAMES;
}

static bool is_limit(const struct cell *cell)
{
	return cell->kind == CELL_ABOVE || cell->kind == CELL_UPTO;
}

bool cell_signed(const struct cell *cell)
{
	return is_limit(cell) || (cell->kind == CELL_VOLTAGE && (cell->supply == WF_SUPPLY_VSL ||
								 cell->supply == WF_SUPPLY_VCOM));
}

const struct wf_group *cell_group(const struct wf_band *band, const struct cell *cell)
{
	return &band->tables[cell->table].groups[cell->place.group];
}

static struct wf_code_text text_of(const char *format, ...) WF_PRINTF(1, 2);

static struct wf_code_text text_of(const char *format, ...)
{
	struct wf_code_text result;
	va_list args;

	va_start(args, format);
	vsnprintf(result.text, sizeof(result.text), format, args);
	va_end(args);
	return result;
}

struct wf_code_text cell_name(const struct wf_band *band, const struct cell *cell)
{
	const char *name = kinds[cell->kind].name;
	const bool one_table = cell->kind == CELL_LEVEL || cell->place.tables != WF_ALL_TABLES;
	const char letter[] = { (char)(cell->kind < CELL_REPEAT ? 'A' + cell->place.phase : 0), 0 };

	if (!cell_in_tables(cell))
		return text_of("%s", name[0] ? name : wf_supply_names[cell->supply]);
	return text_of("%s%zu%s %s%s%s", letter[0] ? "" : "group ", cell->place.group, letter,
		       one_table ? wf_table_name(band, cell->table) : "",
		       one_table && name[0] ? " " : "", name);
}

const char *cell_hint(const struct cell *cell)
{
	return kinds[cell->kind].hint;
}

/* The register code of a rate or a voltage. */
static int16_t code_of(const struct wf_band *band, const struct cell *cell)
{
	if (cell->kind == CELL_VOLTAGE)
		return band->voltage_codes[cell->supply];
	if (cell->kind == CELL_RATE)
		return band->rate_code;
	return cell_group(band, cell)->rate_code;
}

static bool is_code(const struct cell *cell)
{
	return cell->kind == CELL_RATE || cell->kind == CELL_GROUP_RATE ||
	       cell->kind == CELL_VOLTAGE;
}

static struct wf_code_text code_text(const struct wf_band *band, const struct cell *cell, int code)
{
	if (code == WF_UNSET)
		return (struct wf_code_text){ "" };
	return cell->kind == CELL_VOLTAGE ? wf_voltage_text(band->chip, cell->supply, (uint8_t)code)
					  : wf_rate_text(wf_scan_of(band), (int16_t)code);
}

static double number_of(const struct wf_band *band, const struct cell *cell)
{
	const struct wf_group *group = cell_group(band, cell);
	const size_t pair = cell->place.phase / 2;

	switch (cell->kind) {
	case CELL_ABOVE:
		return band->above_c;
	case CELL_UPTO:
		return band->upto_c;
	case CELL_SCALE:
		return band->derivation.scale;
	case CELL_FRAMES:
		return group->phases[cell->place.phase].frames;
	case CELL_PAIR_REPEAT:
		return group->pair_plays[pair];
	default:
		return group->plays;
	}
}

struct wf_code_text cell_text(const struct wf_band *band, const struct cell *cell)
{
	const struct wf_phase *phase = &cell_group(band, cell)->phases[cell->place.phase];

	if (is_code(cell))
		return code_text(band, cell, code_of(band, cell));
	if (cell->kind == CELL_LEVEL)
		return text_of("%s", phase->frames ? wf_level_names[phase->level] : "");

	const double number = number_of(band, cell);
	return isfinite(number) ? text_of("%g", number) : (struct wf_code_text){ "" };
}

/* Volts or hertz; NAN for a code that the datasheet does not list. */
static double listed_value(const struct wf_band *band, const struct cell *cell, int code)
{
	double volts;

	if (cell->kind != CELL_VOLTAGE)
		return wf_rate_hz(wf_scan_of(band), (int16_t)code);

	const struct wf_voltage_scale *scale = &band->chip->voltages[cell->supply];
	const bool plain = ((code ^ scale->reset_code) & scale->other_bits) == 0;

	return plain && wf_voltage_of(band->chip, cell->supply, (uint8_t)code, &volts) ==
				       WF_DATASHEET
		       ? volts
		       : NAN;
}

static int next_code(const struct wf_band *band, const struct cell *cell, int direction)
{
	const double now = cell->kind == CELL_VOLTAGE ? wf_supply_volts(band, cell->supply)
			   : cell->kind == CELL_RATE
				   ? wf_group_hz(band, &(struct wf_group){ .rate_code = WF_UNSET })
				   : wf_group_hz(band, cell_group(band, cell));
	int16_t rates[WF_RATE_STEPS_MAX];
	const bool voltage = cell->kind == CELL_VOLTAGE;
	const size_t count = voltage ? UINT8_MAX + 1 : wf_rate_steps(wf_scan_of(band), rates);
	double smallest = INFINITY;
	int best = WF_UNSET;

	for (size_t i = 0; i < count; i++) {
		const int code = voltage ? (int)i : rates[i];
		const double step = (listed_value(band, cell, code) - now) * direction;

		if (step > 1e-6 && step < smallest) {
			smallest = step;
			best = code;
		}
	}
	return best;
}

static enum wf_level next_level(const struct wf_band *band, const struct cell *cell, int direction)
{
	const enum wf_level order[] = { WF_VSS, WF_VSH1, WF_VSL,
					cell->table == WF_VCOM ? WF_FLOAT : WF_VSH2 };
	const bool has_fourth =
		cell->table == WF_VCOM ? band->chip->vcom_floats : wf_chip_has_colour(band->chip);
	const int count = has_fourth ? 4 : 3;
	const enum wf_level now = cell_group(band, cell)->phases[cell->place.phase].level;
	int at = 0;

	while (at < count - 1 && order[at] != now)
		at++;
	return order[(at + count + direction) % count];
}

enum wf_status cell_step(const struct wf_band *band, const struct cell *cell, int direction,
			 struct wf_code_text *next, struct wf_error *err)
{
	if (cell->kind == CELL_LEVEL) {
		*next = text_of("%s", wf_level_names[next_level(band, cell, direction)]);
		return WF_OK;
	}
	if (is_code(cell)) {
		*next = code_text(band, cell, next_code(band, cell, direction));
		return next->text[0]
			       ? WF_OK
			       : wf_fail(err, WF_UNFIT, 0, "the %s goes no %s", band->chip->name,
					 direction > 0 ? "higher" : "lower");
	}

	const double now = number_of(band, cell);
	if (cell_in_tables(cell) && direction < 0 && now <= 1)
		return wf_fail(err, WF_UNFIT, 0, "to go lower, delete it: x a phase, X a group");
	*next = text_of("%g", isfinite(now) ? now + direction * (cell->kind == CELL_SCALE ? 0.1 : 1)
					    : WF_ROOM_C);
	return WF_OK;
}

static enum wf_status set_number(struct wf_band *band, const struct cell *cell, const char *text,
				 struct wf_error *err)
{
	double number = cell->kind == CELL_ABOVE ? -INFINITY : INFINITY;

	if ((text[0] || !is_limit(cell)) && !wf_parse_number(text, &number))
		return wf_fail(err, WF_BAD_INPUT, 0, "'%s' is not a number", text);
	if (cell->kind == CELL_SCALE)
		return wf_edit_scale(band, number / band->derivation.scale, err);
	return cell->kind == CELL_ABOVE ? wf_edit_limits(band, number, band->upto_c, err)
					: wf_edit_limits(band, band->above_c, number, err);
}

static enum wf_status set_count(struct wf_band *band, const struct cell *cell, const char *text,
				struct wf_error *err)
{
	uint64_t count;

	if (!wf_parse_unsigned(text, &count) || count > UINT32_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0, "'%s' is not a count, such as 12", text);
	if (cell->kind == CELL_FRAMES)
		return wf_edit_frames(band, cell->place, (uint32_t)count, err);
	if (cell->kind == CELL_PAIR_REPEAT)
		return wf_edit_pair_repeat(band, cell->place, (uint32_t)count, err);
	return wf_edit_repeat(band, cell->place, (uint32_t)count, err);
}

static enum wf_status set_code(struct wf_set *set, struct wf_band *band, const struct cell *cell,
			       const char *text, struct wf_error *err)
{
	uint8_t code;

	if (cell->kind == CELL_VOLTAGE) {
		WF_TRY(wf_voltage_parse(band->chip, cell->supply, text, &code, err));
		wf_edit_voltage(set, band, cell->supply, code);
		return WF_OK;
	}
	if (cell->kind == CELL_GROUP_RATE && !text[0])
		return wf_edit_group_rate(band, cell->place.group, WF_UNSET, err);
	int16_t rate;

	WF_TRY(wf_rate_parse(wf_scan_of(band), text, &rate, err));
	if (cell->kind == CELL_GROUP_RATE)
		return wf_edit_group_rate(band, cell->place.group, rate, err);
	wf_edit_rate(band, rate);
	return WF_OK;
}

enum wf_status cell_set(struct wf_set *set, struct wf_band *band, const struct cell *cell,
			const char *text, struct wf_error *err)
{
	const struct wf_place own = { 1U << cell->table, cell->place.group, cell->place.phase };
	enum wf_level level;

	if (is_code(cell))
		return set_code(set, band, cell, text, err);
	if (!cell_in_tables(cell))
		return set_number(band, cell, text, err);
	if (cell->kind != CELL_LEVEL)
		return set_count(band, cell, text, err);
	WF_TRY(wf_level_parse(text, &level, err));
	return wf_edit_level(band, own, level, err);
}
