#include "formats/source/calls/sequence.h"

#include <string.h>

#include "formats/source/calls/syntax.h"
#include "formats/source/scan/naming.h"

enum {
	DELAY_FLAG = 0x80,
	ADAFRUIT_WAIT = 0xff,
	ADAFRUIT_END = 0xfe,
	COUNTED_FIRST_OPCODE = 0xfc,
	SETUP_COMMANDS_MIN = 3,
	UC_TABLES_MIN = 3,
	LONGEST_HEADER = 3,
};

enum framing {
	ADAFRUIT,	    /* command, count, data; 0xFF and a time waits; 0xFE ends */
	CIRCUITPYTHON,	    /* command, count, data; bit 7 of the count adds a delay byte */
	CIRCUITPYTHON_WIDE, /* the same with a count of two bytes */
	COUNTED,	    /* count including the command, command, data; 0 ends */
	OVERFLOWED,	    /* CircuitPython's, with a LUT whose count has run into bit 7 */
	FRAMING_COUNT
};

enum fit {
	NO_FIT,
	SETUP_FIT,  /* commands that end with the array, though none writes a LUT */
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
	bool waits;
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
	if (walk->framing == ADAFRUIT || *size < 0 ||
	    (walk->framing == OVERFLOWED && step->command == SSD_LUT))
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
	step->waits = delay;
	step->first = walk->at;
	step->size = (size_t)size;
	walk->at += step->size + delay;
	return true;
}

static bool is_ssd_size(size_t size)
{
	const struct wf_chip *chip = wf_chip_for_size(size);

	return chip && !wf_lut_is_split(chip) && size < WF_SMALLEST_IMAGE;
}

/* On the SSD1680 the UC8151's LUT commands mean other things, and take a byte or a picture. */
static bool writes_lut(const struct step *step)
{
	if (step->command == SSD_LUT)
		return step->size >= WF_FLAT_LUT_MIN;
	if (step->command == WF_NO_COMMAND)
		return step->size >= WF_TELLING_SIZE && is_ssd_size(step->size);
	return wf_is_lut_command(step->command) && step->size >= UC_GROUP_SIZE &&
	       step->size <= UC_TABLE_LONGEST;
}

static bool writes_uc_table(const struct step *step)
{
	return writes_lut(step) && step->command != SSD_LUT && step->command != WF_NO_COMMAND;
}

/* Whether some chip has the command, with that many bytes. */
static bool is_setup(const struct step *step)
{
	WF_FOR_EACH_CHIP(chip)
	{
		const struct wf_command *command =
			step->command >= 0 ? wf_command_find(chip, (uint8_t)step->command) : NULL;

		if (command && step->size && step->size >= command->min_size &&
		    step->size <= command->size)
			return true;
	}
	return false;
}

/*
 * Walks the array in one framing, and judges whether it is commands that write a LUT. The bytes of
 * a plain LUT can pass for commands by chance, so an array of a LUT's own length needs more proof.
 */
static enum fit fit_of(struct walk walk)
{
	size_t uc_tables = 0, ssd_size = 0, steps = 0, setups = 0;
	bool seen[UINT8_MAX + 1] = { false };
	int last_table = WF_NO_COMMAND;
	struct step step = { 0 };

	while (next_step(&walk, &step)) {
		steps += step.command != WF_NO_COMMAND && step.command != ADAFRUIT_WAIT;
		if (step.size <= WF_PARAMETERS_MAX && step.command >= 0 && !seen[step.command]) {
			seen[step.command] = true;
			setups += is_setup(&step);
		}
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
	if (walk.at == walk.count && (writes_known_lut || (ssd_size && !has_lut_length)))
		return WHOLE_FIT;
	if (walk.at == walk.count)
		return setups >= SETUP_COMMANDS_MIN && 2 * setups >= steps ? SETUP_FIT : NO_FIT;
	/* The commands do not end with the array: a wrong count, or no sequence at all. */
	if (!writes_known_lut || step.command == WF_NO_COMMAND ||
	    (uc_tables < UC_TABLES_MIN && ssd_size < WF_TELLING_SIZE && !stops_in_first_command))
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

static void add_command(const struct wf_source *source, const struct wf_array *array, int command,
			size_t at, struct wf_driver *driver)
{
	const struct wf_value *value = wf_array_values(source, array) + at;

	wf_driver_add_call(driver,
			   (struct wf_sent_step){
				   .line = value->token->line,
				   .command = command,
				   .unknown = command == WF_NO_COMMAND ? value->token : NULL,
				   .arrays = { (uint32_t)(array - source->arrays) + 1 },
				   .paused = true,
			   });
}

static void add_byte(const struct wf_value *value, struct wf_driver *driver)
{
	const struct wf_token *why = value->unknown ? value->unknown : value->token;

	wf_driver_add_byte(driver, value->number, wf_value_byte(value) < 0 ? why : NULL);
}

static void add_steps(const struct wf_source *source, const struct wf_array *array,
		      struct walk walk, struct wf_driver *driver)
{
	struct step step;

	while (next_step(&walk, &step)) {
		const bool waits = walk.framing == ADAFRUIT && step.command == ADAFRUIT_WAIT;

		if (step.command == WF_NO_COMMAND && writes_lut(&step))
			step.command = SSD_LUT;
		if (!waits)
			add_command(source, array, step.command, step.command_at, driver);
		for (size_t i = 0; i < step.size; i++)
			add_byte(&walk.values[step.first + i], driver);
		if (waits || step.waits)
			wf_driver_add_call(driver,
					   (struct wf_sent_step){
						   .type = WF_CALL_DELAY,
						   .line = walk.values[step.command_at].token->line,
						   .command = WF_NO_COMMAND });
	}
}

/*
 * In a list of macros each byte has a tag before it, one for commands and one for data. Returns
 * where the LUT's command stands, or 0.
 */
static size_t find_tagged_lut(const struct wf_value *values, size_t count)
{
	for (size_t at = 1; at + 2 * (size_t)WF_FLAT_LUT_MIN < count; at++) {
		const int tag = wf_value_byte(&values[at + 1]);
		size_t size = 0;

		if (wf_value_byte(&values[at]) != SSD_LUT || tag <= 0 ||
		    tag == wf_value_byte(&values[at - 1]))
			continue;
		while (size < WF_FLAT_LUT_MIN && wf_value_byte(&values[at + 1 + 2 * size]) == tag)
			size++;
		if (size == WF_FLAT_LUT_MIN)
			return at;
	}
	return 0;
}

static void add_tagged(const struct wf_source *source, const struct wf_array *array, size_t lut,
		       struct wf_driver *driver)
{
	const struct wf_value *values = wf_array_values(source, array);
	bool open = false;

	for (size_t at = 0; at + 1 < array->count; at++) {
		const int tag = wf_value_byte(&values[at]);

		if (tag == wf_value_byte(&values[lut - 1])) {
			at++;
			add_command(source, array, wf_value_byte(&values[at]), at, driver);
			open = true;
		} else if (open && tag == wf_value_byte(&values[lut + 1])) {
			add_byte(&values[++at], driver);
		} else {
			open = false;
		}
	}
}

/* The macro's name, if the value is a call such as CMD(0x32) of one that is not at hand. */
static const struct wf_token *macro_of(const struct wf_source *source, const struct wf_value *value)
{
	return value->unknown == value->token &&
			       wf_is_call(value->token, source->tokens.items + source->tokens.count)
		       ? value->token
		       : NULL;
}

static struct wf_value argument_value(const struct wf_source *source, struct wf_range argument,
				      const struct wf_token *macro)
{
	const struct wf_number number = argument.at == argument.end
						? (struct wf_number){ .unknown = macro }
						: wf_source_evaluate(source, argument);

	return (struct wf_value){ number.value, macro, number.unknown };
}

/* The same list with its macros undefined. Returns where the LUT's data begins, or 0. */
static size_t find_macro_lut(const struct wf_source *source, const struct wf_array *array)
{
	const struct wf_value *values = wf_array_values(source, array);

	for (size_t at = 0; at + WF_FLAT_LUT_MIN < array->count; at++) {
		const struct wf_token *command = macro_of(source, &values[at]);
		size_t size = 0;

		if (!command ||
		    argument_value(source, wf_inside(command + 1), command).number != SSD_LUT)
			continue;
		while (size < WF_FLAT_LUT_MIN && macro_of(source, &values[at + 1 + size]) &&
		       wf_tokens_same(values[at + 1 + size].token, values[at + 1].token))
			size++;
		if (size == WF_FLAT_LUT_MIN && !wf_tokens_same(command, values[at + 1].token))
			return at + 1;
	}
	return 0;
}

/* A macro of several arguments is a command with its data. */
static void add_macros(const struct wf_source *source, const struct wf_array *array, size_t lut,
		       struct wf_driver *driver)
{
	const struct wf_value *values = wf_array_values(source, array);
	bool open = false;

	for (size_t at = 0; at < array->count; at++) {
		const struct wf_token *macro = macro_of(source, &values[at]);
		struct wf_range rest = macro ? wf_inside(macro + 1) : (struct wf_range){ 0 },
				argument;
		bool command = macro &&
			       (wf_tokens_same(macro, values[lut - 1].token) || wf_find(rest, ","));

		open = command || (open && macro && wf_tokens_same(macro, values[lut].token));
		for (; open && wf_next_item(&rest, ",", &argument); command = false) {
			const struct wf_value value = argument_value(source, argument, macro);

			if (command)
				add_command(source, array, wf_value_byte(&value), at, driver);
			else
				add_byte(&value, driver);
		}
	}
}

void wf_follow_sequence(const struct wf_source *source, struct wf_array *array,
			struct wf_driver *driver)
{
	struct wf_routine routine = { .line = array->line,
				      .sequence = (uint32_t)(array - source->arrays) + 1 };
	const struct wf_slice name = { array->name, strlen(array->name) };
	struct walk walk = { 0 };
	const enum fit fit = array->computed ? NO_FIT : find_framing(source, array, &walk);
	const size_t tagged =
		fit <= SETUP_FIT && !array->computed
			? find_tagged_lut(wf_array_values(source, array), array->count)
			: 0;

	const size_t macros = array->computed ? 0 : find_macro_lut(source, array);

	/* Any short list may pass for commands, so with no LUT in it the name has to agree. */
	if (!tagged && !macros && (fit == NO_FIT || (fit == SETUP_FIT && !wf_is_init_name(name))))
		return;
	array->is_sequence = true;
	array->is_broken = fit == MISCOUNTED || (fit == WHOLE_FIT && walk.framing == OVERFLOWED);
	if (array->is_broken)
		return;
	memcpy(routine.name, array->name, sizeof(routine.name));
	wf_driver_add_routine(driver, &routine);
	if (macros)
		add_macros(source, array, macros, driver);
	else if (tagged)
		add_tagged(source, array, tagged, driver);
	else
		add_steps(source, array, walk, driver);
	wf_driver_end_routine(driver);
}

enum wf_status wf_explain_sequence(const struct wf_source *source, const struct wf_array *array,
				   struct wf_error *err)
{
	struct walk walk = { 0 };
	const enum fit fit = find_framing(source, array, &walk);
	struct step step;

	while (next_step(&walk, &step)) {
		const int line = walk.values[step.first - 1].token->line;

		if (!writes_lut(&step))
			continue;
		if (fit == WHOLE_FIT && step.size >= DELAY_FLAG)
			return wf_fail(
				err, WF_BAD_INPUT, line,
				"the count 0x%02zX sets the delay flag, bit 7, so it means %zu "
				"bytes and a delay; a LUT of %zu bytes needs two-byte counts "
				"(two_byte_sequence_length=True)",
				step.size, step.size - DELAY_FLAG, step.size);
		if (step.first + step.size > array->count)
			return wf_fail(err, WF_BAD_INPUT, line,
				       "the count promises a LUT of %zu bytes, but only %zu follow "
				       "before the array's last value",
				       step.size,
				       array->count - step.first - (array->count > step.first));
	}
	return wf_fail(err, WF_BAD_INPUT, array->line,
		       "its commands do not end where the array does, so a count is wrong or a "
		       "byte is missing");
}
