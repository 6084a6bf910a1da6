/* Particular edits, and the very lines that each must change. */
#include <math.h>
#include <stdio.h>

#include "formats/file.h"
#include "formats/text.h"
#include "formats/xml/update/update.h"
#include "formats/xml/waveforms.h"
#include "libwf/base/words.h"
#include "libwf/chip/codes.h"
#include "libwf/edit/convert/convert.h"
#include "libwf/edit/derive.h"
#include "libwf/edit/edit.h"
#include "tests/unit/unit.h"

static struct wf_buffer original;
static struct wf_set *set;
static struct wf_error err;

static struct wf_band *open_text(const char *text)
{
	wf_buffer_puts(&original, text);
	REQUIRE_OK(wf_xml_read("test.xml", original.data, original.size, &set, &err), err);
	return &set->waveforms[0].bands[0];
}

static struct wf_band *open_fixture(const char *name)
{
	char path[100];

	snprintf(path, sizeof(path), "tests/fixtures/update/%s.xml", name);
	REQUIRE_OK(wf_file_read(path, WF_FILE_LIMIT, &original, &err), err);
	return open_text("");
}

static void close_file(void)
{
	wf_buffer_free(&original);
	wf_set_free(set);
}

/* The saved file is the original with its first `from` changed into `to`, and nothing else. */
static void saves_as(const char *from, const char *to)
{
	const char *found = strstr(original.data, from);
	struct wf_buffer expected = { 0 }, saved = { 0 };

	REQUIRE(found);
	wf_buffer_printf(&expected, "%.*s%s%s", (int)(found - original.data), original.data, to,
			 found + strlen(from));
	REQUIRE_OK(wf_set_derive(set, &err), err);
	REQUIRE_OK(wf_xml_update("test.xml", original.data, original.size, set, &saved, &err), err);
	ASSERT_HAS(saved.data, expected.data);
	CU_ASSERT_EQUAL(saved.size, expected.size);
	wf_buffer_free(&expected);
	wf_buffer_free(&saved);
	close_file();
}

static struct wf_place at(size_t group, size_t phase)
{
	return (struct wf_place){ WF_ALL_TABLES, group, phase };
}

static void set_level(struct wf_band *band, enum wf_table_id table, size_t phase,
		      enum wf_level level)
{
	REQUIRE_OK(wf_edit_level(band, (struct wf_place){ 1U << table, 0, phase }, level, &err),
		   err);
}

static void set_volts(struct wf_band *band, enum wf_supply supply, const char *volts)
{
	uint8_t code;

	REQUIRE_OK(wf_voltage_parse(band->chip, supply, volts, &code, &err), err);
	wf_edit_voltage(set, band, supply, code);
}

static void a_value_keeps_its_quotes_and_neighbours(void)
{
	REQUIRE_OK(wf_edit_frames(open_fixture("explicit"), at(0, 0), 17, &err), err);
	saves_as("'0x10'", "'17'");
	REQUIRE_OK(wf_edit_limits(open_fixture("explicit"), 5, 40, &err), err);
	saves_as("above = '0'", "above = '5'");
	REQUIRE_OK(wf_edit_repeat(open_fixture("commented"), at(0, 0), 1, &err), err);
	saves_as("<group repeat=\"2\">", "<group>");
}

static void levels_follow_the_spelling_of_the_file(void)
{
	set_level(open_fixture("commented"), WF_B2W, 0, WF_VSS);
	saves_as(" b2w=\"vsl\"", "");
	set_level(open_fixture("explicit"), WF_WHITE, 0, WF_VSS);
	saves_as("white='vsl'", "white='vss'");
	set_level(open_fixture("tables"), WF_B2W, 1, WF_VSH1);
	saves_as("<phase frames=\"2\"/>", "<phase frames=\"2\" level=\"vdh\"/>");
	open_fixture("commented");
	set_level(&set->waveforms[1].bands[0], WF_B2B, 0, WF_VSS);
	saves_as("white=\"vsh1\"/>", "white=\"vsh1\" b2b=\"vss\"/>");
}

static void a_removed_element_takes_only_its_own_comments(void)
{
	REQUIRE_OK(wf_edit_remove_phase(open_fixture("commented"), at(0, 0), &err), err);
	saves_as("        <!-- The main push. -->\n"
		 "        <phase frames=\"10\" b2w=\"vsl\" w2b=\"vsh1\"/> <!-- #3 -->\n",
		 "");
	open_fixture("commented");
	REQUIRE_OK(wf_edit_remove_band(set, &set->waveforms[0], 1, &err), err);
	saves_as("\n    <band above=\"0\" upto=\"15\" from=\"room\" scale=\"1.7\"/> <!-- #9 -->\n",
		 "");
	open_text("<waveforms format='1' chip='ssd1680'><waveform kind='full'>\n"
		  " <!-- all -->\n\n <!-- cold -->\n <band upto='5'/>\n <band above='5'/>\n"
		  "</waveform></waveforms>");
	REQUIRE_OK(wf_edit_remove_band(set, &set->waveforms[0], 0, &err), err);
	saves_as("\n\n <!-- cold -->\n <band upto='5'/>", "");
}

static void a_new_element_looks_like_its_neighbours(void)
{
	REQUIRE_OK(wf_edit_insert_phase(open_fixture("commented"), at(0, 0), 3, &err), err);
	saves_as("        <!-- The main", "        <phase frames=\"3\"/>\n        <!-- The main");
	REQUIRE_OK(wf_edit_insert_group(open_fixture("explicit"), at(5, 0), 3, &err), err);
	saves_as("\t\t\t<unused",
		 "\t\t\t<group>\n\t\t\t\t<phase frames='3' />\n\t\t\t</group>\n\t\t\t<unused");
	REQUIRE_OK(wf_edit_insert_phase(open_fixture("one_line"), at(1, 1), 3, &err), err);
	saves_as("</group></band>", "<phase frames=\"3\"/></group></band>");
}

static void a_new_pair_wraps_its_phases_and_their_comments(void)
{
	REQUIRE_OK(wf_edit_pair_repeat(open_fixture("commented"), at(1, 2), 2, &err), err);
	saves_as("        <phase frames=\"4\"/> <!-- #8 -->\n",
		 "        <pair repeat=\"2\">\n          <phase frames=\"4\"/> <!-- #8 -->\n       "
		 " </pair>\n");
}

static void a_table_leaves_the_shared_timeline(void)
{
	const struct wf_place vcom = { 1U << WF_VCOM, 0, 0 };
	struct wf_band *band =
		open_text("<waveforms format='1' chip='uc8176'><waveform kind='full'>\n"
			  "<band>\n <group><phase frames='4' vcom='vdl'/></group>\n</band>"
			  "</waveform></waveforms>");

	REQUIRE_OK(wf_edit_frames(band, vcom, 5, &err), err);
	saves_as(" vcom='vdl'/></group>",
		 "/></group>\n <table name='vcom'>\n  <group>\n"
		 "   <phase frames='5' vcom='vdl'/>\n  </group>\n </table>");
}

static void a_voltage_changes_where_the_least_text_does(void)
{
	/* The other waveform has a VCOM of its own, and the derived band follows its source. */
	set_volts(open_fixture("commented"), WF_SUPPLY_VCOM, "-2");
	saves_as("vcom=\"-1.0\"", "vcom=\"-2\"");
	set_volts(open_fixture("tables"), WF_SUPPLY_VSH1, "9");
	saves_as("vdh=\"11\"", "vdh=\"9\"");
	set_volts(open_fixture("commented") + 1, WF_SUPPLY_VSH1, "14");
	saves_as("scale=\"1.7\"/> <!-- #9 -->",
		 "scale=\"1.7\"> <!-- #9 -->\n      <voltages vsh1=\"14\"/>\n    </band>");
	set_volts(open_fixture("tables") + 1, WF_SUPPLY_VSH1, "11");
	saves_as(">\n            <voltages vdh=\"10\"/>\n        </band>", "/>");
}

static void a_panel_is_changed_or_added(void)
{
	open_fixture("tables");
	set->panel.width = 128;
	saves_as("width=\"104\"", "width=\"128\"");
	open_fixture("commented");
	set->panel.width = 64;
	saves_as("  <voltages vgh",
		 "  <panel name=\"ZJY128296-029EAAMFGN\" width=\"64\"/>\n  <voltages vgh");
}

static void a_new_chip_keeps_the_comments(void)
{
	struct wf_findings remarks = { 0 };
	const struct wf_chip *chip;
	struct wf_set *converted;

	open_text(
		"<waveforms format='1' chip='ssd1680'><waveform kind='partial'>\n"
		"<band rate='50.0'> <!-- a -->\n<group> <!-- b -->\n"
		"<phase frames='4' b2w='vsl'/> <!-- c -->\n</group></band></waveform></waveforms>");
	REQUIRE_OK(wf_chip_find("ssd1683", &chip, &err), err);
	REQUIRE_OK(wf_set_convert(set, chip, &converted, &remarks, &err), err);
	wf_findings_free(&remarks);
	wf_set_free(set);
	set = converted;
	saves_as("ssd1680", "ssd1683");
}

static void vendor_bytes_are_rewritten_only_if_they_change(void)
{
	open_fixture("explicit");
	set->otp_background[0x1601] = 0x77;
	saves_as("a5 5a", "A5 77");
}

static void mixed_line_ends_stay_mixed(void)
{
	static const char *const texts[] = {
		"<waveforms format='1' chip='ssd1680'>\r\n<waveform kind='full'>\n<band "
		"upto='5'/>\r\n\n</waveform>\r</waveforms>\n",
		"<waveforms format='1' chip='ssd1680'>\r\n<waveform kind='full'>\n<band "
		"upto='6'/>\r\n\n</waveform>\r</waveforms>\n",
	};
	struct wf_buffer saved = { 0 };

	open_text(texts[0])->upto_c = 6;
	set->waveforms[0].line = set->waveforms[0].bands[0].line = 0;
	REQUIRE_OK(wf_xml_update("test.xml", texts[0], strlen(texts[0]), set, &saved, &err), err);
	CU_ASSERT_STRING_EQUAL(saved.data, texts[1]);
	wf_buffer_free(&saved);
	close_file();
}

static void what_a_file_cannot_say_is_refused(void)
{
	struct wf_buffer saved = { 0 };

	/* The derived band is left as it was, which no file could express. */
	REQUIRE_OK(wf_edit_frames(open_fixture("commented"), at(0, 0), 99, &err), err);
	CU_ASSERT_EQUAL(wf_xml_update("test.xml", original.data, original.size, set, &saved, &err),
			WF_BAD_INPUT);
	ASSERT_HAS(err.message, "fast, 0 to 15 C would read back as something else");
	CU_ASSERT_EQUAL(saved.size, 0);
	close_file();
}

static void other_input_gives_a_new_document(void)
{
	struct wf_buffer saved = { 0 };

	open_fixture("commented");
	CU_ASSERT(wf_xml_updatable(original.data, original.size));
	CU_ASSERT_FALSE(wf_xml_updatable("<\0\0\1\2", 5));
	CU_ASSERT_FALSE(wf_xml_updatable(NULL, 0));
	REQUIRE_OK(wf_xml_save("lut.hex", "80 48", 5, set, &saved, &err), err);
	ASSERT_HAS(saved.data, "<phase frames=\"10\" b2w=\"vsl\" w2b=\"vsh1\"/>\n");
	wf_buffer_free(&saved);
	close_file();
}

const struct unit_test test_update[] = {
	UNIT_TEST(a_value_keeps_its_quotes_and_neighbours),
	UNIT_TEST(levels_follow_the_spelling_of_the_file),
	UNIT_TEST(a_removed_element_takes_only_its_own_comments),
	UNIT_TEST(a_new_element_looks_like_its_neighbours),
	UNIT_TEST(a_new_pair_wraps_its_phases_and_their_comments),
	UNIT_TEST(a_table_leaves_the_shared_timeline),
	UNIT_TEST(a_voltage_changes_where_the_least_text_does),
	UNIT_TEST(a_panel_is_changed_or_added),
	UNIT_TEST(a_new_chip_keeps_the_comments),
	UNIT_TEST(vendor_bytes_are_rewritten_only_if_they_change),
	UNIT_TEST(mixed_line_ends_stay_mixed),
	UNIT_TEST(what_a_file_cannot_say_is_refused),
	UNIT_TEST(other_input_gives_a_new_document),
	{ 0 },
};
