#!/usr/bin/env bash
# shellcheck source=tests/station_lib.sh
. "$WF_ROOT/tests/station_lib.sh"

version1() {
	sql <"$FIXTURES/journal/version1.sql"
}

serials() {
	wfprog journal line.db --format json "$@" | jq -r '[.units[].serial] | join(" ")'
}

test_filters() {
	version1
	same "$(serials)" 'A B B C D D A E S'
	same "$(serials --serial b)" 'B B'
	same "$(serials --result fail)" 'B D D'
	same "$(serials --result interrupted)" E
	same "$(serials --simulated)" S
	same "$(serials --since 2026-03-02)" 'C D D A E S'
	same "$(serials --until 2026-03-01)" 'A B B'
	same "$(serials --since 2026-03-01T17:00+08:00 --until '2026-03-01 10:00')" B
	same "$(serials --job trial)" S
	same "$(serials --job BBBBBBBB)" S
	same "$(serials --job b)" ''
	expect 1 wfprog journal line.db --serial Z
	expect 2 wfprog journal line.db --since 2026-02-30
	expect 2 wfprog journal line.db --until now --format csv
	same "$(cat out)" ''
}

# A, B and C passed at -1.2, -1.4 and -1.6 V, and D was last read at -2.6 V. So the mean is -1.7,
# sd is sqrt((0.25 + 0.09 + 0.01 + 0.81) / 3) = 0.62183, and Ppk is 0.8 / (3 sd) = 0.42885.
# The steps are 0.2, 0.2 and 1, so sd within is 1.4 / 3 / 1.128 = 0.41371, and Cpk is 0.64457.
test_statistics() {
	version1
	expect 0 wfprog journal line.db --stats --json
	json_is '(.simulated | not) and .units == 5 and .passed == 3 and .yield == 0.6
		and .first_pass_yield == 0.4 and .cycle_seconds == 12
		and .causes == {"no-answer": 1, "vcom-limits": 2, "interrupted": 1}
		and (.vcom | .count == 4 and (.mean + 1.7 | fabs) < 1e-9
			and (.sd - 0.62183 | fabs) < 1e-5 and (.ppk - 0.42885 | fabs) < 1e-5
			and (.cpk - 0.64457 | fabs) < 1e-5)'
	expect 0 wfprog journal line.db --stats
	has out 'leaving out 1 simulated'
	has out 'failures    2 vcom-limits'
	expect 0 wfprog journal line.db --stats --json --simulated
	json_is '.simulated and .units == 1 and .vcom.sd == null and .vcom.cpk == null'
	expect 0 wfprog journal line.db --stats --json --since 2030-01-01
	json_is '.units == 0 and .yield == null and .vcom.mean == null'
}

test_statistics_count_each_serial_once() {
	version1
	sql "UPDATE units SET time = '2027-01-01T00:00:00.000Z' WHERE attempt > 1;
		UPDATE units SET result = 'fail', cause = 'vcom-limits' WHERE result = 'repeat'"
	expect 0 wfprog journal line.db --stats --json
	json_is '.units == 5 and .vcom.count == 4'
	expect 0 wfprog journal line.db --stats --json --since 2027-01-01
	json_is '.units == 3 and .passed == 1'
	sql "UPDATE units SET id = 0 WHERE serial = 'S'"
	expect 0 wfprog journal line.db --stats
	has out 'units       5, leaving out 1 simulated'
	has out 'mean -1.700 V'
}

# In turn, the left fixture reads -1.2 and -1.25 V. The right one does too, but moves by -0.2 V.
test_control_of_each_fixture() {
	need_tool gnuplot
	version1
	sql "DELETE FROM units; WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 39)
		INSERT INTO units (run, serial, simulated, attempt, time, result, panel, burnt, fixture, vcom_volts)
		SELECT 1, i, 0, 1, '2026', 'pass', 'good', 1, iif(i % 2, 'right', 'left'),
			-1.2 - 0.05 * (i / 2 % 2) - 0.2 * (i % 2 AND i > 20) FROM n"
	expect 0 wfprog journal line.db --stats --json
	json_is '.fixtures | map([.fixture, .vcom.count, .vcom.control.in_runs]) == [["left", 20, 0], ["right", 20, 20]]'
	expect 0 wfprog journal line.db --plot control --fixture Right -o chart.svg
	has chart.svg 'run on one side'
	has chart.svg 'moving range'
	expect 0 wfprog journal line.db --plot control --fixture left -o chart.svg
	lacks chart.svg 'run on one side'
}

test_plots() {
	local chart
	need_tool gnuplot
	version1
	for chart in histogram control; do
		expect 0 wfprog journal line.db --plot "$chart" -o chart.svg
		has chart.svg 'Cpk 0.64, Ppk 0.43'
		has chart.svg 'job limits'
		expect 0 wfprog journal line.db --plot "$chart" --simulated
		has out SIMULATED
	done
	expect 2 wfprog journal line.db --plot control --since 2030-01-01
}

test_csv() {
	version1
	expect 0 wfprog journal line.db --format csv -o all.csv
	same "$(wc -l <all.csv)" 10
	has all.csv 'serial,time,result,panel,cause,reason,exit_code,simulated,'
	has all.csv 'A,2026-03-01T08:00:00.000Z,pass,good,,,0,false,1,true,-1.2,'
	wfprog journal line.db -o named.csv
	cmp all.csv named.csv
	expect 2 wfprog journal line.db --format csv -o ./line.db
	touch line.db-wal
	expect 2 wfprog journal line.db -o line.db-wal
	expect 2 wfprog journal line.db --format csv -o /dev/full
	cp line.db other.db
	expect 2 wfprog journal line.db -o other.db
	expect 2 wfprog journal line.db --stats -o other.db-wal
	cmp line.db other.db
}

test_version_1_takes_new_units_and_keeps_simulated_serials_apart() {
	version1
	job "$SENSE"
	unit 0 A a
	verdict pass good
	lacks err interrupted
	unit 4 S b
	verdict fail untouched duplicate-serial
}

refused_unchanged() {
	cp line.db before
	expect 2 wfprog journal line.db
	has err "$1"
	unit 2 A a
	has err "$1"
	same "$(burns a)" 0
	cmp line.db before
	rm line.db
}

test_other_files_are_left_alone() {
	job "$SENSE"
	version1
	sql 'PRAGMA user_version = 3'
	refused_unchanged 'version 3'
	sql 'CREATE TABLE customers (name)'
	refused_unchanged 'not a wfprog journal'
	seq 1000 >line.db
	refused_unchanged 'not a wfprog journal'
	expect 2 wfprog journal absent.db
	[ ! -e absent.db ]
	expect 0 wfprog -p sim:chip=ssd1680 station job.xml --journal :memory: --serial A --yes
	expect 0 wfprog journal :memory: --serial A
}

run_tests
