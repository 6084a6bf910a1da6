#include <math.h>

#include "programmer/station/journal/spc.h"
#include "tests/unit/unit.h"

static struct wf_series series;
static struct wf_control control;

/* Alternately above and below the centre, so that every step is twice the swing. */
static void add_zigzag(unsigned count, double centre, double swing)
{
	for (unsigned i = 0; i < count; i++)
		wf_series_add(&series, centre + (i % 2 ? -swing : swing), -10, 10);
}

/* The steps are 2, so the deviation within is 2 / 1.128. Overall it is sqrt(20 / 19). */
static void a_steady_process_has_no_signal(void)
{
	series = (struct wf_series){ 0 };
	add_zigzag(20, 0, 1);
	wf_series_control(&series, &control);
	CU_ASSERT_DOUBLE_EQUAL(control.upper, 5.3191, 1e-4);
	CU_ASSERT_DOUBLE_EQUAL(control.upper_range, 6.534, 1e-4);
	CU_ASSERT_DOUBLE_EQUAL(control.cpk, 1.88, 1e-4);
	CU_ASSERT_DOUBLE_EQUAL(control.ppk, 3.2489, 1e-4);
	CU_ASSERT_EQUAL(wf_control_count(&control, WF_ALARM_BEYOND | WF_ALARM_RUN | WF_ALARM_RANGE),
			0);
}

/* 1.5 deviations of 2 / 1.128. The mean is then 1.33, with each half wholly on one side of it. */
static void a_shift_is_two_runs(void)
{
	series = (struct wf_series){ 0 };
	add_zigzag(20, 0, 1);
	add_zigzag(20, 2.66, 1);
	wf_series_control(&series, &control);
	CU_ASSERT_EQUAL(wf_control_count(&control, WF_ALARM_RUN), 40);
	CU_ASSERT_EQUAL(wf_control_count(&control, WF_ALARM_BEYOND), 0);
}

static void seven_in_a_row_are_no_run(void)
{
	series = (struct wf_series){ 0 };
	add_zigzag(7, 3, 1);
	add_zigzag(8, -3, 1);
	wf_series_control(&series, &control);
	CU_ASSERT_EQUAL(wf_control_count(&control, WF_ALARM_RUN), 8);
	CU_ASSERT(!(control.points[6].signals & WF_ALARM_RUN));
}

static void an_outlier_is_marked_after_the_ring_has_turned(void)
{
	series = (struct wf_series){ 0 };
	add_zigzag(600, 0, 1);
	add_zigzag(1, 7, 0);
	add_zigzag(9, 0, 1);
	wf_series_control(&series, &control);
	REQUIRE(control.first == 110 && control.count == 500);
	CU_ASSERT_EQUAL(control.points[490].signals, WF_ALARM_BEYOND | WF_ALARM_RANGE);
	CU_ASSERT_EQUAL(wf_control_count(&control, WF_ALARM_BEYOND), 1);
}

static void equal_values_have_no_index_and_no_run(void)
{
	series = (struct wf_series){ 0 };
	add_zigzag(30, -1.35, 0);
	wf_series_control(&series, &control);
	CU_ASSERT(isnan(control.cpk) && isnan(control.ppk));
	CU_ASSERT_EQUAL(wf_control_count(&control, WF_ALARM_BEYOND | WF_ALARM_RUN), 0);
}

const struct unit_test test_spc[] = {
	UNIT_TEST(a_steady_process_has_no_signal),
	UNIT_TEST(a_shift_is_two_runs),
	UNIT_TEST(seven_in_a_row_are_no_run),
	UNIT_TEST(an_outlier_is_marked_after_the_ring_has_turned),
	UNIT_TEST(equal_values_have_no_index_and_no_run),
	{ 0 },
};
