#include <stdio.h>

#include "formats/file.h"
#include "formats/job/vcom_table.h"
#include "programmer/station/sha256.h"
#include "tests/unit/unit.h"

static struct wf_job job;

static void version_1_is_read(void)
{
	struct wf_buffer text = { 0 };
	struct wf_error err = { 0 };
	char hash[WF_SHA256_TEXT];

	REQUIRE_OK(wf_file_read("tests/fixtures/job/version1.xml", WF_JOB_LIMIT, &text, &err), err);
	REQUIRE_OK(wf_job_parse(text.data, text.size, &job, &err), err);
	wf_buffer_free(&text);
	wf_sha256("abc", 3, hash); /* the fixture is pinned to this example from FIPS 180 */
	CU_ASSERT_STRING_EQUAL(job.sha256, hash);
	CU_ASSERT_STRING_EQUAL(job.chip->name, "ssd1680");
	CU_ASSERT(job.mode_bits == 0x40 && job.version[0] == 3 && job.version[3] == 1);
	CU_ASSERT(job.status == 1 && job.revision == 0x0D && job.stop_after == 5);
	CU_ASSERT(job.vcom.source == WF_VCOM_SENSE && job.vcom.min == -2.5 && job.vcom.max == -0.5);
	CU_ASSERT(job.vcom.offset == -0.1 && job.vcom.seconds == 4 && job.vcom.readings == 3);
	CU_ASSERT(job.coldest_c == 18 && job.warmest_c == 30);
	CU_ASSERT_STRING_EQUAL(job.picture, "checker");
	REQUIRE(job.fixture_count == 2);
	CU_ASSERT_STRING_EQUAL(wf_job_fixture(&job, "Right")->programmer, "ftdi:serial=B");
}

static void mistakes_name_their_line(void)
{
	static const char *const cases[][2] = {
		{ "<vcom source='sence'/>", "sense" },
		{ "<vcom source='sense' min='-0.5' max='-2.5'/>", "above" },
		{ "<vcom source='sense' min='0.5'/>", "min" },
		{ "<vcom source='sense' volts='-1'/>", "volts" },
		{ "<vcom source='sense' spread='0.1'/>", "readings" },
		{ "<vcom source='fixed'/>", "volts" },
		{ "<vcom source='csv' file=''/>", "empty" },
		{ "<vcom source='sense'/><vcom source='sense'/>", "vcom" },
		{ "<temprature/>", "temperature" },
		{ "<expect status='256'/>", "status" },
		{ "<user-id template='{serial:8} 01 02 03'/>", "10 bytes" },
		{ "<user-id template='{serial:-1}'/>", "10 bytes" },
		{ "<user-id template='CA F'/>", "'F'" },
		{ "<user-id template='{date:2}'/>", "{date:2}" },
		{ "<fixture name='a' programmer='x'/><fixture name='A' programmer='y'/>",
		  "already" },
	};

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		struct wf_error err = { 0 };
		char text[256];

		snprintf(text, sizeof(text), "<job format='1' waveforms='w'>\n%s</job>",
			 cases[i][0]);
		CU_ASSERT_EQUAL(wf_job_parse(text, strlen(text), &job, &err), WF_BAD_INPUT);
		CU_ASSERT_EQUAL(err.line, 2);
		ASSERT_HAS(err.message, cases[i][1]);
	}
}

static void user_id_follows_the_template(void)
{
	static const uint8_t wanted[] = { 0xCA, 0x01, 0x00, 0x02, 'A', '6', '5', '5', '3', '8' };
	uint8_t user_id[WF_JOB_USER_ID_SIZE];
	struct wf_error err = { 0 };

	REQUIRE_OK(wf_user_id_make("CA {number:3}{serial:6}", "A65538", user_id, &err), err);
	CU_ASSERT_EQUAL(memcmp(user_id, wanted, sizeof(wanted)), 0);
	CU_ASSERT_EQUAL(wf_user_id_make("{number:2}", "A065535", user_id, &err), WF_OK);
	CU_ASSERT_EQUAL(wf_user_id_make("{number:2}", "A65536", user_id, &err), WF_REFUSED);
	CU_ASSERT_EQUAL(wf_user_id_make("{number:2}", "12A", user_id, &err), WF_REFUSED);
	CU_ASSERT_EQUAL(wf_user_id_make("{serial:2}", "ABC", user_id, &err), WF_REFUSED);
}

static void counter_carries_and_runs_out(void)
{
	char serial[] = "9-0899", last[] = "8-99";
	struct wf_error err = { 0 };

	REQUIRE_OK(wf_serial_next(serial, &err), err);
	CU_ASSERT_STRING_EQUAL(serial, "9-0900");
	CU_ASSERT_EQUAL(wf_serial_next(last, &err), WF_REFUSED);
	CU_ASSERT_STRING_EQUAL(last, "8-99");
}

static void bad_vcom_tables_are_refused(void)
{
	static const char *const cases[][2] = {
		{ "serial,grade\nA,1\n", "'vcom'" },
		{ "serial,vcom\n", "no serial" },
		{ "serial,vcom\nA,1.35\n", "in volts" },
		{ "serial,vcom\nA,-1350\n", "in volts" },
		{ "serial,vcom\n,-1.35\n", "characters" },
		{ "serial,vcom\nA,-1.2\nB,-1\na,-1.3\n", "on line" },
		{ "serial,vcom,note\nA1,-1,25\n", "ambiguous" },
		{ "serial,vcom,note\nA0,-1.3,ok\nA1,-1,25,\n", "ambiguous" },
		{ "serial,temp,vcom,note\nA1,25,0,-1.2\n", "ambiguous" },
		{ "serial,VCOM (min),vcom (max)\nA1,-1.2,-1.3\n", "could both" },
		{ "serial,Serial,vcom\nA1,A2,-1.3\n", "could both" },
	};

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		struct wf_vcom_table table = { 0 };
		struct wf_error err = { 0 };

		CU_ASSERT_EQUAL(wf_vcom_table_parse(cases[i][0], strlen(cases[i][0]), &table, &err),
				WF_BAD_INPUT);
		ASSERT_HAS(err.message, cases[i][1]);
		wf_vcom_table_free(&table);
	}
}

static void plain_vcom_tables_are_read(void)
{
	static const char *const cases[] = {
		"Serial No.,VCOM (V)\nA1,-1\n",
		"S/N;vcom;note\nA1;-1;25\n",
		"serial,vcom,temp\nA1,-1,25\nA2,-1.25,24\n",
		"vcom,serial\n-1,A1\n-2,25\n",
	};

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		struct wf_vcom_table table = { 0 };
		struct wf_error err = { 0 };

		REQUIRE_OK(wf_vcom_table_parse(cases[i], strlen(cases[i]), &table, &err), err);
		CU_ASSERT(wf_vcom_table_find(&table, "A1")->volts == -1);
		wf_vcom_table_free(&table);
	}
}

static void doubtful_patterns_are_refused(void)
{
	static const char *const cases[][2] = { { "A-\\d+", "[0-9]" },
						{ "(A", "malformed" },
						{ "(x)?(A)", "2 groups" } };

	for (size_t i = 0; i < WF_COUNT(cases); i++) {
		struct wf_serial_pattern pattern = { 0 };
		struct wf_error err = { 0 };

		CU_ASSERT_EQUAL(wf_serial_pattern_compile(cases[i][0], 0, &pattern, &err),
				WF_BAD_INPUT);
		ASSERT_HAS(err.message, cases[i][1]);
		wf_serial_pattern_free(&pattern);
	}
}

const struct unit_test test_job[] = {
	UNIT_TEST(plain_vcom_tables_are_read),
	UNIT_TEST(doubtful_patterns_are_refused),
	UNIT_TEST(version_1_is_read),
	UNIT_TEST(mistakes_name_their_line),
	UNIT_TEST(user_id_follows_the_template),
	UNIT_TEST(counter_carries_and_runs_out),
	UNIT_TEST(bad_vcom_tables_are_refused),
	{ 0 },
};
