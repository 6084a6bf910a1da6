/* Seeded runs of random edits, on files in different styles and encodings. */
#include <stdio.h>

#include "formats/file.h"
#include "formats/text.h"
#include "formats/xml/update/update.h"
#include "formats/xml/waveforms.h"
#include "libwf/chip/codes.h"
#include "libwf/edit/convert/convert.h"
#include "libwf/edit/derive.h"
#include "libwf/edit/edit.h"
#include "libwf/edit/timing/balance.h"
#include "libwf/model/lut.h"
#include "tests/unit/unit.h"

enum {
	RUNS = 400,
	EDITS_PER_RUN = 12,
	LINES_MAX = 2000,
};

/* Those before FIRST_LARGE_EDIT change one value of a band. */
enum edit {
	FRAMES,
	LEVEL,
	REPEAT,
	GROUP_RATE,
	RATE,
	LIMIT,
	FIRST_LARGE_EDIT,
	INSERT_PHASE = FIRST_LARGE_EDIT,
	REMOVE_PHASE,
	INSERT_GROUP,
	REMOVE_GROUP,
	PAIR_REPEAT,
	ONE_TABLE_FRAMES,
	VOLTAGE,
	END_OPTION,
	INSERT_BAND,
	REMOVE_BAND,
	DETACH,
	SCALE,
	BALANCE,
	EDIT_COUNT
};

static const char *const fixtures[] = { "commented", "explicit", "one_line", "tables" };
static const struct wf_text_form forms[] = {
	{ .newline = WF_NEWLINE_LF },
	{ .byte_order_mark = true, .newline = WF_NEWLINE_CRLF },
	{ .encoding = "UTF-16LE", .byte_order_mark = true, .newline = WF_NEWLINE_CRLF },
	{ .encoding = "WINDOWS-1252", .newline = WF_NEWLINE_CR },
};

struct file {
	struct wf_buffer bytes, text;
	struct wf_text_form form;
	struct wf_set *set;
	struct wf_slice lines[LINES_MAX]; /* from 1 */
	size_t line_count;
};

static uint64_t seed;
static struct wf_error err;

static uint32_t below(size_t limit)
{
	return (uint32_t)(unit_random(&seed) % limit);
}

static void read_bytes(struct file *file)
{
	REQUIRE_OK(
		wf_text_decode(file->bytes.data, file->bytes.size, &file->text, &file->form, &err),
		err);
	REQUIRE_OK(wf_xml_read("test.xml", file->text.data, file->text.size, &file->set, &err),
		   err);

	struct wf_slice rest = { file->text.data, file->text.size };
	while (wf_slice_line(&rest, &file->lines[file->line_count + 1]))
		REQUIRE(++file->line_count + 1 < LINES_MAX);
}

static void open_fixture(struct file *file, size_t run)
{
	struct wf_buffer text = { 0 };
	char path[100];

	snprintf(path, sizeof(path), "tests/fixtures/update/%s.xml",
		 fixtures[run % WF_COUNT(fixtures)]);
	*file = (struct file){ 0 };
	seed = run;
	REQUIRE_OK(wf_file_read(path, WF_FILE_LIMIT, &text, &err), err);
	REQUIRE_OK(wf_text_encode(text.data, text.size, &forms[below(WF_COUNT(forms))],
				  &file->bytes, &err),
		   err);
	wf_buffer_free(&text);
	read_bytes(file);
}

static void close_file(struct file *file)
{
	wf_buffer_free(&file->bytes);
	wf_buffer_free(&file->text);
	wf_set_free(file->set);
}

static void save(const struct file *file, const struct wf_set *set, struct file *saved)
{
	*saved = (struct file){ 0 };
	REQUIRE_OK(wf_xml_update("test.xml", file->bytes.data, file->bytes.size, set, &saved->bytes,
				 &err),
		   err);
	read_bytes(saved);
	CU_ASSERT_STRING_EQUAL(saved->form.encoding, file->form.encoding);
	CU_ASSERT_EQUAL(saved->form.byte_order_mark, file->form.byte_order_mark);
	CU_ASSERT_EQUAL(saved->form.newline, file->form.newline);
}

static enum wf_status edit_setting(struct wf_set *set, struct wf_band *band, enum edit edit)
{
	static const int16_t ends[] = { WF_END_NORMAL, WF_END_HOLD, 0x02 };
	const enum wf_supply supply = (enum wf_supply)below(WF_SUPPLY_COUNT);
	const double volts = (supply >= WF_SUPPLY_VSL ? -1.0 : 1.0) * below(20);

	if (edit == RATE)
		wf_edit_rate(band, wf_rate_nearest(wf_full_scan(set->chip), 25.0 * (1 + below(6))));
	else if (edit == VOLTAGE && wf_code_place(set->chip, supply, NULL))
		wf_edit_voltage(set, band, supply,
				wf_voltage_nearest(set->chip, supply, volts, WF_DATASHEET));
	else if (edit == END_OPTION && band->voltage_codes[WF_SUPPLY_VGH] != WF_UNSET &&
		 wf_code_place(set->chip, WF_CODE_END, NULL))
		band->end_code = ends[below(WF_COUNT(ends))];
	else if (edit == DETACH)
		wf_edit_detach(band);
	return WF_OK;
}

static enum wf_status try_edit(struct wf_set *set, enum edit edit)
{
	struct wf_waveform *waveform = &set->waveforms[below(set->waveform_count)];
	const size_t b = below(waveform->band_count);
	struct wf_band *band = &waveform->bands[b];
	const struct wf_place all = { WF_ALL_TABLES, below(1 + below(6)), below(WF_PHASES) };
	const struct wf_place one = { 1U << below(WF_TABLE_COUNT), all.group, all.phase };
	const uint32_t count = below(5);
	size_t added;

	switch (edit) {
	case FRAMES:
	case ONE_TABLE_FRAMES:
		return wf_edit_frames(band, edit == FRAMES ? all : one, count * count, &err);
	case LEVEL:
		return wf_edit_level(band, one, (enum wf_level)count, &err);
	case REPEAT:
		return wf_edit_repeat(band, all, count, &err);
	case PAIR_REPEAT:
		return wf_edit_pair_repeat(band, all, count, &err);
	case GROUP_RATE:
		return wf_edit_group_rate(band, all.group, (int16_t)(count ? (int)count : WF_UNSET),
					  &err);
	case LIMIT:
		return wf_edit_limits(band, band->above_c, 20.0 + 10 * count, &err);
	case INSERT_PHASE:
		return wf_edit_insert_phase(band, all, 1 + count, &err);
	case REMOVE_PHASE:
		return wf_edit_remove_phase(band, count ? all : one, &err);
	case INSERT_GROUP:
		return wf_edit_insert_group(band, count ? all : one, 1 + count, &err);
	case REMOVE_GROUP:
		return wf_edit_remove_group(band, count ? all : one, &err);
	case INSERT_BAND:
		return wf_edit_insert_band(set, waveform, b, 30.0 * count - 50, 30.0 * count - 40,
					   &added, &err);
	case REMOVE_BAND:
		return wf_edit_remove_band(set, waveform, b, &err);
	case SCALE:
		return wf_edit_scale(band, count ? 0.4 * count : 30, &err);
	case BALANCE:
		return wf_band_balance(band, &err);
	default:
		return edit_setting(set, band, edit);
	}
}

/* Replaces the set by an edited copy, unless the edit is refused. */
static void edit_set(struct wf_set **set, enum edit edit)
{
	struct wf_set *copy = wf_set_copy(*set);

	REQUIRE(copy);
	if (try_edit(copy, edit) != WF_OK || wf_set_derive(copy, &err) != WF_OK) {
		wf_set_free(copy);
		return;
	}
	wf_set_free(*set);
	*set = copy;
}

/* The number in a comment such as <!-- #3 --> on that line, or 0. */
static long tag_on(const struct file *file, int line)
{
	const struct wf_slice text = file->lines[line];

	for (size_t i = 0; i + 6 < text.size; i++)
		if (strncmp(text.text + i, "<!-- #", 6) == 0)
			return strtol(text.text + i + 6, NULL, 10);
	return 0;
}

/* `line` is the element's in the first file, and `saved_line` in the second. */
static void keeps_tag(const struct file *file, int line, const struct file *saved, int saved_line)
{
	if (line && tag_on(file, line))
		CU_ASSERT_EQUAL(tag_on(saved, saved_line), tag_on(file, line));
}

/* A table that leaves a shared timeline leaves the comments there, so only one need have them. */
static void keeps_tags(const struct file *file, const struct wf_band *band,
		       const struct file *saved, const struct wf_band *saved_band)
{
	keeps_tag(file, band->line, saved, saved_band->line);
	for (size_t g = 0;
	     g < WF_GROUPS_MAX && band->layout->one_timeline && !band->derivation.from[0]; g++) {
		const struct wf_group *group = &band->tables[0].groups[g],
				      *saved_group = &saved_band->tables[0].groups[g];

		keeps_tag(file, group->line, saved, saved_group->line);
		for (size_t p = 0; p < WF_PHASES; p++)
			if (group->phases[p].frames)
				keeps_tag(file, group->phases[p].line, saved,
					  saved_group->phases[p].line);
	}
}

static void no_edit_changes_no_byte(void)
{
	static struct file file, saved;

	for (size_t run = 0; run < 40; run++) {
		open_fixture(&file, run);
		save(&file, file.set, &saved);
		REQUIRE(saved.bytes.size == file.bytes.size);
		CU_ASSERT(memcmp(saved.bytes.data, file.bytes.data, file.bytes.size) == 0);
		close_file(&file);
		close_file(&saved);
	}
}

static size_t lines_changed(const struct file *a, const struct file *b)
{
	size_t count = 0;

	for (size_t i = 1; i <= a->line_count; i++)
		count += a->lines[i].size != b->lines[i].size ||
			 memcmp(a->lines[i].text, b->lines[i].text, a->lines[i].size) != 0;
	return count;
}

static void one_value_is_one_line(void)
{
	static struct file file, saved;
	size_t changes = 0;

	for (size_t run = 0; run < RUNS; run++) {
		open_fixture(&file, run);

		const enum edit edit = (enum edit)below(FIRST_LARGE_EDIT);
		/* In the last fixture a count is written once for each of three timelines. */
		const size_t most = file.set->chip->family->id == WF_FAMILY_UC &&
						    (edit == FRAMES || edit == REPEAT)
					    ? 3
					    : 1;
		edit_set(&file.set, edit);
		save(&file, file.set, &saved);
		/* Frames may be given to a phase that the file does not have yet. */
		if (edit != FRAMES || saved.line_count == file.line_count) {
			REQUIRE(saved.line_count == file.line_count);
			CU_ASSERT(lines_changed(&file, &saved) <= most);
			changes += lines_changed(&file, &saved);
		}
		close_file(&file);
		close_file(&saved);
	}
	CU_ASSERT(changes > RUNS / 4);
}

static void comments_follow_their_elements_through_any_edits(void)
{
	static struct file file, saved;

	for (size_t run = 0; run < RUNS; run++) {
		open_fixture(&file, run);
		for (size_t i = 0; i < EDITS_PER_RUN; i++)
			edit_set(&file.set, (enum edit)below(EDIT_COUNT));
		save(&file, file.set, &saved);
		for (size_t w = 0; w < file.set->waveform_count; w++)
			for (size_t b = 0; b < file.set->waveforms[w].band_count; b++)
				keeps_tags(&file, &file.set->waveforms[w].bands[b], &saved,
					   &saved.set->waveforms[w].bands[b]);
		close_file(&file);
		close_file(&saved);
	}
}

static bool convert(struct wf_set **set, const struct wf_chip *chip)
{
	struct wf_findings remarks = { 0 };
	struct wf_set *converted;
	const bool done = wf_set_convert(*set, chip, &converted, &remarks, &err) == WF_OK;

	wf_findings_free(&remarks);
	if (done) {
		wf_set_free(*set);
		*set = converted;
	}
	return done;
}

static void saved_files_take_more_edits_and_other_chips(void)
{
	static struct file file, saved;
	size_t conversions = 0;

	for (size_t run = 0; run < RUNS / 2; run++) {
		open_fixture(&file, run);
		for (size_t i = 0; i < EDITS_PER_RUN; i++) {
			if (i % 4 == 1)
				conversions +=
					convert(&file.set, wf_chip_at(below(wf_chip_count())));
			else
				edit_set(&file.set, (enum edit)below(EDIT_COUNT));
			save(&file, file.set, &saved);
			close_file(&file);
			file = saved;
		}
		close_file(&file);
	}
	CU_ASSERT(conversions > RUNS / 4);
}

static void scramble_lines(struct wf_band *band)
{
	band->line = (int)below(30);
	for (size_t t = 0; t < WF_TABLE_COUNT; t++) {
		for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
			band->tables[t].groups[g].line = (int)below(30);
			for (size_t p = 0; p < WF_PHASES; p++)
				band->tables[t].groups[g].phases[p].line = (int)below(30);
		}
	}
}

static void wrong_lines_do_no_harm(void)
{
	static struct file file, saved;

	for (size_t run = 0; run < RUNS; run++) {
		open_fixture(&file, run);
		edit_set(&file.set, (enum edit)below(EDIT_COUNT));
		for (size_t w = 0; w < file.set->waveform_count; w++) {
			file.set->waveforms[w].line = (int)below(30);
			for (size_t b = 0; b < file.set->waveforms[w].band_count; b++)
				scramble_lines(&file.set->waveforms[w].bands[b]);
		}
		save(&file, file.set, &saved);
		close_file(&file);
		close_file(&saved);
	}
}

const struct unit_test test_update_random[] = {
	UNIT_TEST(no_edit_changes_no_byte),
	UNIT_TEST(one_value_is_one_line),
	UNIT_TEST(comments_follow_their_elements_through_any_edits),
	UNIT_TEST(saved_files_take_more_edits_and_other_chips),
	UNIT_TEST(wrong_lines_do_no_harm),
	{ 0 },
};
