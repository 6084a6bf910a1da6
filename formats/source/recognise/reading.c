#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "formats/load.h"
#include "formats/source/calls/sequence.h"
#include "formats/source/recognise/candidate.h"
#include "formats/source/scan/naming.h"

enum {
	QUOTED_MAX = 60,
	MISCOUNT_MAX = 2, /* bytes that a driver sends too few, which the check of order reports */
	SETTING_WITHIN = 16, /* arrays from the table */
};

static int quoted(const struct wf_token *token)
{
	return token->size < QUOTED_MAX ? (int)token->size : QUOTED_MAX;
}

static enum wf_status explain_unknown(const struct wf_source *source, const struct wf_token *token,
				      struct wf_error *err)
{
	const struct wf_symbol *symbol = wf_symbol_find(&source->symbols, wf_token_slice(token));

	if (wf_token_is(token, "include embed"))
		return wf_fail(err, WF_BAD_INPUT, token->line,
			       "its bytes are in an included file; import that file");
	if (wf_token_is(token, "for"))
		return wf_fail(err, WF_BAD_INPUT, token->line,
			       "it is computed at run time, by a loop");
	if (wf_token_is_name(token) && token + 1 < source->tokens.items + source->tokens.count &&
	    wf_token_is(token + 1, "("))
		return wf_fail(err, WF_BAD_INPUT, token->line,
			       "it depends on the call of '%.*s', which is made at run time; if "
			       "that is a macro, copy its #define into this file",
			       quoted(token), token->text);
	if (!wf_token_is_name(token))
		return wf_fail(err, WF_BAD_INPUT, token->line,
			       "cannot work out the value at '%.*s'", quoted(token), token->text);
	if (token - source->tokens.items > 1 && wf_token_is(token - 1, ". ->") &&
	    !wf_token_is(token - 2, "self"))
		return wf_fail(err, WF_BAD_INPUT, token->line,
			       "'%.*s' is a member, known only at run time", quoted(token),
			       token->text);
	wf_error_set(err, token->line,
		     symbol && (symbol->constancy == WF_VARIABLE || symbol->array)
			     ? "'%.*s' has no one value: it is set at run time"
			     : "unknown identifier '%.*s'",
		     quoted(token), token->text);
	wf_error_append(err, "; if it is a constant, give -D %.*s=VALUE", quoted(token),
			token->text);
	return WF_BAD_INPUT;
}

static enum wf_status copy_values(const struct wf_source *source, const struct wf_array *array,
				  uint8_t *bytes, struct wf_error *err)
{
	for (size_t i = 0; i < array->count; i++) {
		const struct wf_value *value = wf_array_values(source, array) + i;

		if (value->unknown)
			return explain_unknown(source, value->unknown, err);
		if (wf_value_byte(value) < 0)
			return wf_fail(err, WF_BAD_INPUT, value->token->line,
				       "%lld is not a byte: 0 to 255", (long long)value->number);
		bytes[i] = (uint8_t)value->number;
	}
	return WF_OK;
}

static int patch_line(const struct wf_array *array)
{
	return array->symbol ? array->symbol->patch_line : 0;
}

/* What is wrong or doubtful in how an array is written, whatever its values. */
static enum wf_status check_array(const struct wf_array *array, struct wf_candidate_bytes *reading,
				  struct wf_error *err)
{
	const size_t size = wf_array_size(array);

	if (size > WF_ARRAY_MAX || (array->declared && array->count > array->declared))
		return wf_fail(err, WF_BAD_INPUT, array->line,
			       "%zu values are written, but %zu declared", array->count,
			       array->declared);
	if (array->doubt)
		wf_findings_add(
			&reading->remarks, WF_IMPORT_CHECK, WF_WARNING, array->doubt->line,
			"'%s' depends on %.*s, which is taken as not defined; -D defines it",
			array->name, quoted(array->doubt), array->doubt->text);
	if (array->count < size && !array->is_sequence && !array->designated)
		wf_findings_add(
			&reading->remarks, WF_IMPORT_CHECK, WF_WARNING, array->line,
			"'%s' has %zu values for its %zu bytes; as in C the rest are zero, so a "
			"dropped value would shift all after it",
			array->name, array->count, size);
	return WF_OK;
}

static enum wf_status read_array(const struct wf_source *source, const struct wf_array *array,
				 uint8_t *bytes, struct wf_bytes *result,
				 struct wf_candidate_bytes *reading, struct wf_error *err)
{
	const size_t size = wf_array_size(array);

	if (array->premature)
		return wf_fail(err, WF_BAD_INPUT, array->computed->line,
			       "this line uses '%.*s' before it is defined",
			       quoted(array->computed), array->computed->text);
	if (array->computed)
		return explain_unknown(source, array->computed, err);
	if (array->count == 0 && array->doubt)
		return wf_fail(err, WF_BAD_INPUT, array->doubt->line,
			       "no branch of its #if is taken; choose one, as with -D %.*s",
			       quoted(array->doubt), array->doubt->text);
	WF_TRY(check_array(array, reading, err));
	WF_TRY(copy_values(source, array, bytes, err));
	memset(bytes + array->count, 0, size - array->count);
	*result = (struct wf_bytes){ bytes, size };
	return WF_OK;
}

static void drop_first(struct wf_bytes *bytes)
{
	*bytes = (struct wf_bytes){ bytes->data + 1, bytes->size - 1 };
}

static bool is_blank(struct wf_bytes bytes)
{
	for (size_t i = 0; i < bytes.size; i++)
		if (bytes.data[i])
			return false;
	return true;
}

static enum wf_status read_flat(const struct wf_source *source, const struct wf_array *array,
				struct wf_candidate_bytes *reading, struct wf_error *err)
{
	struct wf_bytes *flat = &reading->raw.flat;

	WF_TRY(read_array(source, array, reading->flat, flat, reading, err));
	if (flat->size && wf_distance_from_lut(flat->size) &&
	    wf_distance_from_lut(flat->size - 1) == 0 &&
	    (flat->data[0] == SSD_LUT || flat->data[0] == flat->size - 1))
		drop_first(flat);
	if (array->with_indents && wf_distance_from_lut(flat->size) != 0)
		return wf_fail(err, WF_BAD_INPUT, array->line,
			       "it has %zu bytes, which no LUT has: its string goes on after a "
			       "backslash, so the next line's indentation became 0x20 bytes",
			       flat->size);
	if (array->with_indents)
		wf_findings_add(&reading->remarks, WF_IMPORT_CHECK, WF_WARNING, array->line,
				"in '%s' the indentation after a backslash became 0x20 bytes",
				array->name);
	return WF_OK;
}

static enum wf_status read_tables(const struct wf_source *source,
				  const struct wf_candidate *candidate,
				  struct wf_candidate_bytes *reading, struct wf_error *err)
{
	for (size_t i = 0; i < UC_TABLES; i++) {
		const struct wf_array *table = candidate->tables[i];
		struct wf_bytes *bytes = &reading->raw.registers[i];

		if (!table)
			continue;
		if (read_array(source, table, reading->registers[i], bytes, reading, err) !=
		    WF_OK) {
			wf_error_prefix(err, "in '%s': ", table->name);
			return WF_BAD_INPUT;
		}
		/* 0x20 is also a common first level byte, so only the length shows a command or a
		 * count. */
		if (wf_is_led_size(bytes->size) &&
		    (wf_is_lut_command(bytes->data[0]) || bytes->data[0] == bytes->size - 1))
			drop_first(bytes);
	}
	reading->raw.colour = candidate->colour;
	return WF_OK;
}

static void apply_array(const struct wf_source *source, const struct wf_array *array,
			const struct wf_setting *setting, struct wf_raw_lut *raw)
{
	int16_t values[WF_SETTING_MAX];

	if (array->count < setting->least_size || array->count > setting->size || array->computed ||
	    patch_line(array))
		return;
	for (size_t i = 0; i < array->count; i++)
		values[i] = wf_value_byte(wf_array_values(source, array) + i);
	wf_setting_apply(setting, values, array->count, raw);
}

/* Devicetree has '-' where C has '_'. */
static bool is_setting_name(const char *text, const char *name)
{
	while (*name &&
	       (tolower((unsigned char)*text) == *name || (*text == '-' && *name == '_'))) {
		text++;
		name++;
	}
	return !*text && !*name;
}

/* "partial.pll" beside "partial.lutc", as in devicetree; or "fast_pll" beside "fast_lut_vcom". */
void wf_read_neighbours(const struct wf_source *source, const struct wf_candidate *candidate,
			struct wf_candidate_bytes *reading)
{
	const struct wf_array *table = candidate->array ? candidate->array : candidate->tables[0];
	struct wf_bytes *border = &reading->raw.registers[UC_TABLES];
	size_t prefix = table ? strlen(table->name) : 0;
	struct wf_error ignored;

	while (prefix && strncasecmp(table->name + prefix, "lut", 3) != 0)
		prefix--;
	/* The nearest comes last, and wins. */
	for (size_t step = 2 * SETTING_WITHIN; step > 1 && table; step--) {
		const size_t index = (size_t)(table - source->arrays);
		const size_t at = step % 2 ? index - step / 2 : index + step / 2;

		if (at >= source->array_count ||
		    strncmp(source->arrays[at].name, table->name, prefix) != 0)
			continue;

		const struct wf_array *array = &source->arrays[at];
		if (!candidate->array && !candidate->sending && wf_is_border_table(array) &&
		    copy_values(source, array, reading->registers[UC_TABLES], &ignored) == WF_OK)
			*border = (struct wf_bytes){ reading->registers[UC_TABLES], array->count };
		for (const struct wf_setting *setting = candidate->chip->settings;
		     setting->size && prefix; setting++)
			if (setting->name && is_setting_name(array->name + prefix, setting->name))
				apply_array(source, array, setting, &reading->raw);
	}
}

/* The array of the candidate that the code writes into, or NULL. */
static const struct wf_array *patched_array(const struct wf_candidate *candidate)
{
	for (size_t i = 0; i < UC_TABLES; i++)
		if (candidate->tables[i] && patch_line(candidate->tables[i]))
			return candidate->tables[i];
	return candidate->array && patch_line(candidate->array) ? candidate->array : NULL;
}

static enum wf_status read_plain(const struct wf_source *source,
				 const struct wf_candidate *candidate,
				 struct wf_candidate_bytes *reading, struct wf_error *err)
{
	const struct wf_array *array = candidate->array, *patched = patched_array(candidate);
	bool blank = true;

	reading->unknowable = candidate->likeness == WF_LIKE_LUT;
	WF_TRY(array ? read_flat(source, array, reading, err)
		     : read_tables(source, candidate, reading, err));
	for (size_t i = 0; i < UC_TABLES; i++)
		blank = blank && is_blank(reading->raw.registers[i]);
	blank = blank && is_blank(reading->raw.flat);
	if (patched && !blank && !candidate->chosen)
		return wf_fail(err, WF_BAD_INPUT, patch_line(patched),
			       "it is computed at run time: this line writes into '%s' (--symbol "
			       "reads it as it stands before that)",
			       patched->name);
	reading->unknowable = false;
	reading->blank = blank;
	if (blank)
		return wf_fail(err, WF_BAD_INPUT, candidate->line,
			       "it is all zero: a buffer that is computed at run time");
	return WF_OK;
}

/* The bytes that the code gives one register. An array of a whole LUT brings its tail along. */
static enum wf_status read_write(const struct wf_source *source, const struct wf_driver *driver,
				 const struct wf_sent_step *write, bool split,
				 struct wf_candidate_bytes *reading, struct wf_error *err)
{
	const struct wf_array *array =
		write->arrays[0] ? &source->arrays[write->arrays[0] - 1] : NULL;
	const size_t index = split ? (size_t)(write->command - UC_LUT_FIRST) : 0;
	uint8_t *bytes = split ? reading->registers[index] : reading->flat;
	size_t size = wf_call_known(driver, write, bytes);

	if (array && !write->offset && (!array->is_sequence || !reading->remarks.count))
		WF_TRY(check_array(array, reading, err));
	if (array && write->overrun)
		wf_findings_add(&reading->remarks, WF_IMPORT_CHECK, WF_WARNING, write->line,
				"0x%02X is sent %zu bytes, which is past the end of '%s'; the rest "
				"is taken as zero",
				(unsigned)write->command, size, array->name);
	if (!split && array && !array->is_sequence && !write->offset && !write->arrays[1] &&
	    array->count > size && array->count <= size + WF_TAIL_MAX + MISCOUNT_MAX &&
	    wf_distance_from_lut(array->count) == 0)
		for (; size < array->count &&
		       wf_value_byte(wf_array_values(source, array) + size) >= 0;
		     size++)
			bytes[size] = (uint8_t)wf_array_values(source, array)[size].number;
	*(split ? &reading->raw.registers[index] : &reading->raw.flat) =
		(struct wf_bytes){ bytes, size };
	return WF_OK;
}

/* Unlike a list that is written out in the call, a variable may be filled later. */
static bool is_in_variable(const struct wf_source *source, const struct wf_candidate *candidate,
			   size_t lut_register)
{
	const struct wf_sent_step *write = candidate->sending->writes[lut_register];

	if (!write)
		return lut_register < UC_TABLES && candidate->tables[lut_register];
	return write->arrays[0] && source->arrays[write->arrays[0] - 1].symbol;
}

static enum wf_status read_sent(const struct wf_source *source, const struct wf_driver *driver,
				const struct wf_candidate *candidate,
				struct wf_candidate_bytes *reading, struct wf_error *err)
{
	const struct wf_sending *sending = candidate->sending;

	reading->unknowable = sending->unknown != NULL;
	if (sending->unknown)
		return explain_unknown(source, sending->unknown, err);
	bool blank = true, in_variable = false;

	for (size_t r = 0; r < WF_REGISTERS_MAX; r++) {
		struct wf_bytes *bytes = &reading->raw.registers[r];

		in_variable = in_variable || is_in_variable(source, candidate, r);
		if (sending->writes[r])
			WF_TRY(read_write(source, driver, sending->writes[r], sending->split,
					  reading, err));
		else if (r < UC_TABLES && candidate->tables[r])
			WF_TRY(read_array(source, candidate->tables[r], reading->registers[r],
					  bytes, reading, err));
		blank = blank && is_blank(*bytes) && is_blank(reading->raw.flat);
	}
	reading->blank = blank;
	reading->idle = blank && !in_variable;
	if (reading->idle)
		return wf_fail(err, WF_BAD_INPUT, candidate->line,
			       "it sends only zeros, which move no ink");
	if (reading->blank)
		return wf_fail(err, WF_BAD_INPUT, candidate->line,
			       "it is all zero: a buffer that is computed at run time");
	reading->raw.colour = candidate->colour;
	return WF_OK;
}

static enum wf_status read_any(const struct wf_source *source, const struct wf_driver *driver,
			       const struct wf_candidate *candidate,
			       struct wf_candidate_bytes *reading, struct wf_error *err)
{
	if (candidate->likeness == WF_LIKE_PART)
		return wf_fail(err, WF_BAD_INPUT, candidate->line,
			       "it is ambiguous which tables go with this one; name registers 0x20 "
			       "to 0x24 "
			       "with --symbol A,B,C,D,E, and '-' for one that is all zero");
	if (candidate->sending && !candidate->as_named)
		return read_sent(source, driver, candidate, reading, err);
	if (candidate->array && candidate->array->is_broken)
		return wf_explain_sequence(source, candidate->array, err);
	return read_plain(source, candidate, reading, err);
}

/* Other chips use the same commands and names for groups of other sizes. */
static enum wf_status check_table_sizes(struct wf_candidate_bytes *reading, struct wf_error *err)
{
	size_t odd = 0;

	for (size_t i = 0; i < UC_TABLES; i++) {
		const size_t size = reading->raw.registers[i].size;

		if (wf_is_table_size(size))
			continue;
		reading->foreign = ++odd > UC_TABLES / 2;
		if (reading->foreign)
			return wf_fail(err, WF_BAD_INPUT, reading->raw.line,
				       "its tables have %zu bytes, which is no whole number of any "
				       "supported chip's groups; they are for another chip",
				       size);
		/* wf_raw_lut_import() tells of a short one. */
		if (size > UC_VCOM_SIZE - 2)
			wf_findings_add(
				&reading->remarks, WF_IMPORT_CHECK, WF_WARNING, reading->raw.line,
				"table %s has %zu bytes, which is no whole number of groups",
				wf_layout_uc_bw.registers[i].label, size);
	}
	return WF_OK;
}

enum wf_status wf_read_candidate(const struct wf_source *source, const struct wf_driver *driver,
				 const struct wf_candidate *candidate,
				 struct wf_candidate_bytes *reading, struct wf_error *err)
{
	wf_raw_lut_init(&reading->raw);
	reading->raw.line = candidate->line;
	reading->remarks = (struct wf_findings){ 0 };
	reading->foreign = reading->blank = reading->idle = reading->unknowable = false;
	WF_TRY(read_any(source, driver, candidate, reading, err));
	WF_TRY(check_table_sizes(reading, err));

	/* Drivers patch the panel's size into their sequences, so that is no reason to refuse one.
	 */
	const struct wf_array *patched = patched_array(candidate);
	if (patched)
		wf_findings_add(&reading->remarks, WF_IMPORT_CHECK, WF_WARNING, patch_line(patched),
				"this line writes into '%s' at run time; it is read as it stands "
				"before that",
				patched->name);
	if (candidate->assumption)
		wf_findings_add(&reading->remarks, WF_IMPORT_CHECK, WF_WARNING, candidate->line,
				"'%s': %s", candidate->name, candidate->assumption);
	return WF_OK;
}
