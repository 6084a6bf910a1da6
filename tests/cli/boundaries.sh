#!/usr/bin/env bash
# A job's limits from both sides, and refusals that only a whole command shows.
# shellcheck source=tests/station_lib.sh
. "$WF_ROOT/tests/station_lib.sh"

test_a_temperature_on_the_jobs_limit_passes() {
	job '<temperature min="15" max="30"/>'
	unit 4 A a,temp=14
	verdict fail untouched temperature
	unit 0 A a,temp=15
	unit 0 B b,temp=30
}

test_a_job_can_expect_a_revision() {
	CHIP=ssd1680a
	job '<expect revision="0x0C"/>'
	unit 4 A a
	verdict fail untouched wrong-chip
	job '<expect revision="0x0D"/>'
	unit 0 A a
}

test_the_offset_applies_to_every_source() {
	job '<vcom source="fixed" volts="-1.5" offset="-0.2"/>'
	unit 0 A a
	json_is '.vcom_volts == -1.7'
	printf 'serial,vcom\nB,-1.2\nC,-2.9\n' >vcom.csv
	job '<vcom source="csv" file="vcom.csv" offset="-0.2"/>'
	unit 0 B b
	json_is '.vcom_volts == -1.4'
	# The SSD1680's scale ends at -3 V, and -3.1 V is not rounded to it.
	unit 4 C c
	verdict fail untouched vcom-limits
}

# -1 V is code 0x28 and -2 V is 0x50, so only the spare cell could hold the second.
test_the_station_leaves_the_spare_cell() {
	job '<vcom source="fixed" volts="-2"/>'
	expect 0 wfprog -p sim:chip=ssd1680,state=a vcom program --volts -1 --yes
	unit 4 A a
	same "$(jq -r .vcom_cells a)" 2800
}

test_a_pass_ends_a_run_of_failures() {
	printf 'serial,vcom\nA,-2.9\nB,-1\nC,-2.9\nD,-1\n' >vcom.csv
	job '<vcom source="csv" file="vcom.csv" min="-2.5"/>' 'stop-after="2"'
	printf '%s\n' A B C D | expect 4 station -p sim:chip=ssd1680
	same "$(jq -sc 'map(.result)' out)" '["fail","pass","fail","pass"]'
}

# A loss of power just before the refresh leaves the chip with no waveform to play.
test_a_test_picture_of_the_wrong_length_fails_the_unit() {
	job '<picture image="checker"/>'
	unit 0 A a
	unit 5 B "b,fault=brown-out@$(($(jq .last_run.steps a) - 5))"
	json_is '.result == "fail" and .cause == "picture"'
}

test_a_raw_image_is_checked_too() {
	job ''
	wf build panel.xml -o image.bin
	# Byte 156 of a slot is VSH2, and 0x4B is 17 V: above VSH1.
	printf '\x4B' | dd of=image.bin bs=1 seek=156 conv=notrunc status=none
	expect 4 wfprog -p sim:chip=ssd1680,state=a otp program image.bin --yes
	has err rail-order
}

run_tests
