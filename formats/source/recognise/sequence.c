#include "formats/source/recognise/candidate.h"
#include "formats/source/scan/naming.h"

enum {
	DELAY_FLAG = 0x80,
	ADAFRUIT_WAIT = 0xff,
	ADAFRUIT_END = 0xfe,
	COUNTED_FIRST_OPCODE = 0xfc,
	SSD_LUT_MIN = 30, /* the oldest chips', so that those are refused by their length */
	UC_TABLES_MIN = 3,
	LONGEST_HEADER = 3,
};

enum framing {
	ADAFRUIT,	    /* command, count, data; 0xFF and a time waits; 0xFE ends */
	CIRCUITPYTHON,	    /* command, count, data; bit 7 of the count adds a delay byte */
	CIRCUITPYTHON_WIDE, /* the same with a count of two bytes */
	COUNTED,	    /* count including the command, command, data; 0 ends */
	FRAMING_COUNT
};

enum fit {
	NO_FIT,
	MISCOUNTED, /* it writes a LUT, but the commands do not end where the array does */
	WHOLE_FIT,
};

struct walk {
	const struct wf_value *values;
	size_t count, at;
	enum framing framing;
	bool broken;
};

struct step {
	int command;
	size_t command_at;
	size_t first, size; /* the data, as promised: it may run past the end */
};

static int take(struct walk *walk)
{
	const int byte = walk->at < walk->count ? wf_value_byte(&walk->values[walk->at]) : -1;

	walk->at++;
	return byte;
}

/* Commands are often constants of a header that is not at hand. */
static void take_command(struct walk *walk, struct step *step)
{
	const struct wf_token *name =
		walk->at < walk->count ? walk->values[walk->at].unknown : NULL;

	step->command_at = walk->at;
	step->command = take(walk);
	if (wf_token_is_name(name))
		step->command = wf_command_named(name);
}

/* False at the end of the sequence. */
static bool take_counted_header(struct walk *walk, struct step *step, int *size)
{
	/* A name in the place of a count is an opcode, such as BUSY_WAIT. */
	do
		*size = take(walk);
	while (walk->at < walk->count && (*size < 0 || *size >= COUNTED_FIRST_OPCODE));
	if (*size <= 0 || *size >= COUNTED_FIRST_OPCODE)
		return false;
	take_command(walk, step);
	--*size;
	return true;
}

static bool take_header(struct walk *walk, struct step *step, int *size, bool *delay)
{
	if (walk->framing == COUNTED)
		return take_counted_header(walk, step, size);
	take_command(walk, step);
	if (walk->framing == ADAFRUIT && (step->command == ADAFRUIT_END || walk->at == walk->count))
		return false;
	*size = take(walk);
	if (walk->framing == ADAFRUIT && step->command == ADAFRUIT_WAIT)
		*size = 0;
	if (walk->framing == ADAFRUIT || *size < 0)
		return true;
	*delay = *size & DELAY_FLAG;
	*size &= ~DELAY_FLAG;
	if (walk->framing == CIRCUITPYTHON_WIDE) {
		const int low = take(walk);

		*size = low < 0 ? -1 : *size << 8 | low;
	}
	return true;
}

static bool next_step(struct walk *walk, struct step *step)
{
	bool delay = false;
	int size = 0;

	if (walk->at >= walk->count || !take_header(walk, step, &size, &delay))
		return false;
	walk->broken = size < 0 || walk->at > walk->count;
	if (walk->broken)
		return false;
	step->first = walk->at;
	step->size = (size_t)size;
	walk->at += step->size + delay;
	return true;
}

static bool is_ssd_size(size_t size)
{
	const struct wf_chip *chip = wf_chip_for_size(size);

	return chip && !wf_lut_is_split(chip);
}

/* On the SSD1680 the UC8151's LUT commands mean other things, and take a byte or a picture. */
static bool writes_lut(const struct step *step)
{
	if (step->command == SSD_LUT)
		return step->size >= SSD_LUT_MIN;
	if (step->command == WF_NO_COMMAND)
		return is_ssd_size(step->size);
	return wf_is_lut_command(step->command) && step->size >= UC_GROUP_SIZE &&
	       step->size <= UC_TABLE_LONGEST;
}

static bool writes_uc_table(const struct step *step)
{
	return writes_lut(step) && step->command != SSD_LUT && step->command != WF_NO_COMMAND;
}

/*
 * Walks the array in one framing, and judges whether it is commands that write a LUT. The bytes of
 * a plain LUT can pass for commands by chance, so an array of a LUT's own length needs more proof.
 */
static enum fit fit_of(struct walk walk)
{
	size_t uc_tables = 0, ssd_size = 0;
	int last_table = WF_NO_COMMAND;
	struct step step = { 0 };

	while (next_step(&walk, &step)) {
		/* A run of spaces, 0x20, looks like one table written over and over. */
		if (writes_uc_table(&step) && step.command != last_table) {
			last_table = step.command;
			uc_tables++;
		}
		if (writes_lut(&step) && !writes_uc_table(&step) && !ssd_size)
			ssd_size = step.size;
	}

	const bool has_lut_length = is_ssd_size(walk.count) || is_ssd_size(walk.count - 1);
	const bool writes_known_lut = uc_tables >= UC_TABLES_MIN || is_ssd_size(ssd_size);
	const bool stops_in_first_command = step.first <= LONGEST_HEADER;

	if (walk.broken)
		return NO_FIT;
	if (walk.at == walk.count)
		return writes_known_lut || (ssd_size && !has_lut_length) ? WHOLE_FIT : NO_FIT;
	/* The commands do not end with the array: a wrong count, or no sequence at all. */
	if (!writes_known_lut || step.command == WF_NO_COMMAND)
		return NO_FIT;
	return uc_tables || !has_lut_length || stops_in_first_command ? MISCOUNTED : NO_FIT;
}

static enum fit find_framing(const struct wf_source *source, const struct wf_array *array,
			     struct walk *best)
{
	enum fit best_fit = NO_FIT;

	for (int framing = 0; framing < FRAMING_COUNT && array->count <= WF_ARRAY_MAX / 4;
	     framing++) {
		const struct walk walk = { .values = wf_array_values(source, array),
					   .count = array->count,
					   .framing = (enum framing)framing };
		const enum fit fit = fit_of(walk);

		if (fit > best_fit) {
			best_fit = fit;
			*best = walk;
		}
	}
	return best_fit;
}

bool wf_is_sequence(const struct wf_source *source, const struct wf_array *array)
{
	struct walk walk;

	return find_framing(source, array, &walk) != NO_FIT;
}

static enum wf_status take_lut(const struct wf_source *source, const struct wf_array *array,
			       const struct step *step, struct wf_candidate_bytes *reading,
			       struct wf_error *err)
{
	const bool uc = writes_uc_table(step);
	const int index = step->command - UC_LUT_FIRST;
	struct wf_bytes *target = uc ? &reading->raw.registers[index] : &reading->raw.flat;
	uint8_t *bytes = uc ? reading->registers[index] : reading->flat;
	const int line = wf_array_values(source, array)[step->first - 1].token->line;

	if (target->data)
		return wf_fail(err, WF_BAD_INPUT, line, "it writes the same LUT register twice");
	if (step->first + step->size > array->count)
		return wf_fail(err, WF_BAD_INPUT, line,
			       "the count promises a LUT of %zu bytes, but only %zu follow before "
			       "the array's last value",
			       step->size,
			       array->count - step->first - (array->count > step->first));
	*target = (struct wf_bytes){ bytes, step->size };
	reading->unknowable = true;
	WF_TRY(wf_copy_values(source, array, step->first, step->size, bytes, err));
	reading->unknowable = false;
	return WF_OK;
}

/* A table under a command that is not known may be that of a register which seems unwritten. */
static enum wf_status check_unknown_command(const struct wf_source *source,
					    const struct wf_array *array, const struct step *step,
					    struct wf_candidate_bytes *reading,
					    struct wf_error *err)
{
	bool complete = true;
	uint8_t command;

	for (size_t i = 0; i < UC_TABLES; i++)
		complete = complete && reading->raw.registers[i].data;
	if (complete || reading->raw.flat.data || step->command != WF_NO_COMMAND ||
	    step->size < UC_GROUP_SIZE)
		return WF_OK;
	reading->unknowable = true;
	return wf_copy_values(source, array, step->command_at, 1, &command, err);
}

static void take_setting(const struct walk *walk, const struct step *step, struct wf_raw_lut *raw)
{
	const struct wf_setting *setting = raw->flat.data ? wf_ssd_settings : wf_uc_settings;
	int16_t values[WF_SETTING_MAX];
	size_t count = 0;

	for (; count < step->size && count < WF_SETTING_MAX && step->first + count < walk->count;
	     count++)
		values[count] = wf_value_byte(&walk->values[step->first + count]);
	for (; setting->name; setting++)
		if (setting->command == step->command)
			wf_setting_apply(setting, values, count, raw);
	/* Drivers of grey panels set the colour mode too, but they still write all five tables. */
	if (!raw->flat.data && step->command == UC_PANEL && count && values[0] >= 0)
		raw->colour = !(values[0] & UC_BLACK_WHITE) && !raw->registers[1].data;
}

enum wf_status wf_read_sequence(const struct wf_source *source, const struct wf_array *array,
				struct wf_candidate_bytes *reading, struct wf_error *err)
{
	struct walk start = { 0 };
	const bool whole = find_framing(source, array, &start) == WHOLE_FIT;
	struct step step;

	for (struct walk walk = start; next_step(&walk, &step);)
		if (writes_lut(&step))
			WF_TRY(take_lut(source, array, &step, reading, err));
	if (!whole)
		return wf_fail(
			err, WF_BAD_INPUT, array->line,
			"its commands do not end where the array does, so a count is wrong or a "
			"byte is missing");
	for (struct walk walk = start; next_step(&walk, &step);) {
		WF_TRY(check_unknown_command(source, array, &step, reading, err));
		take_setting(&walk, &step, &reading->raw);
	}
	return WF_OK;
}
