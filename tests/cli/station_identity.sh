#!/usr/bin/env bash
# Which panel is which, on a journal in a file.
# shellcheck source=tests/station_lib.sh
. "$WF_ROOT/tests/station_lib.sh"
# shellcheck source=tests/journal_tests.sh
. "$WF_ROOT/tests/journal_tests.sh"

new_journal() {
	JOURNAL=line.db
}

test_careless_operator_with_user_ids() {
	CHIP=ssd1680
	job "$SENSE"'<user-id template="{number:2}"/>'
	careless_shifts
}

test_a_blank_panel_under_a_serial_in_doubt() {
	CHIP=uc8151c
	job "$SENSE"
	killed_at_the_end A1 a
	unit 4 A1 blank
	verdict fail retry unconfirmed
	same "$(burns blank)" 0
	unit 0 A1 a
}

test_another_jobs_panel_is_not_finished_unasked() {
	job "$SENSE"
	sed -i 's/frames="20"/frames="16"/' panel.xml # 20 has one bit more
	unit 0 A a
	job "$SENSE"
	unit 5 B b,fault=stuck-bit@0
	unit 4 B a
	verdict fail retry unconfirmed
	unit 0 B b
}

test_a_released_serials_lost_panel_does_not_pass_unasked() {
	job "$NUMBERED"
	killed_at_the_end A1 lost
	expect 0 journal --release A1 --reason lost
	unit 0 A1 new
	unit 4 A1 lost
	has out 'the lost A1'
}

test_a_released_journal_is_migrated_by_a_station_only() {
	released_journal line.db
	holds_released_records line.db
	same "$(sql 'PRAGMA user_version')" 1
	job ''
	cp "$FIXTURES/job/released.xml" job.xml
	unit 4 A-4 a
	verdict fail retry unconfirmed
	has err 'A-4 was interrupted'
	same "$(sql 'PRAGMA user_version')" 2
	holds_released_records line.db
}

run_tests
