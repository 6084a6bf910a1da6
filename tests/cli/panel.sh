#!/usr/bin/env bash
# wfprog probe, qualify, load, show and replay, on the simulator.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

FLOWS=$FIXTURES/flows
SSD=sim:chip=ssd1680,state=chip.sim

# await COUNT TEXT FILE: until the file has that many lines with the text.
await() {
	for _ in $(seq 600); do
		[ "$(grep -cF -- "$2" "$3")" -lt "$1" ] || return 0
		sleep 0.1
	done
	fail "$3 never had $1 of '$2': $(cat "$3")"
}

test_probe_tells_lut_lengths_and_a_blank_from_no_panel() {
	expect 0 wfprog -p sim:chip=ssd1680,temp=-5.5 probe --json
	json_is '.lut_bytes == 153 and .blank and .temperature == -5.5 and .simulated'
	expect 0 wfprog -p sim:chip=ssd1680a probe --json
	json_is '.lut_bytes == 227 and .revision == 13'
	expect 0 wfprog -p sim:chip=uc8151c,temp=-7,fault=low-supply probe --json
	json_is '.blank and .temperature == -7 and (.supply_good | not)'
	expect 3 wfprog -p sim:chip=uc8151c,fault=no-panel probe
	has err 'no panel'
	expect 3 wfprog -p sim:chip=ssd1680,fault=stuck-busy probe
	has err 'BUSY was not released'
	expect 4 wfprog --chip ssd1680 -p sim:chip=ssd1680a probe
}

test_the_docs_give_each_chips_evidence() {
	local name
	for name in $(chips | grep -v ssd1608); do # which cannot answer a probe
		expect 0 wfprog -p "sim:chip=$name" probe --json
		grep -F "\`$name\`" "$WF_ROOT/docs/reference/chips.md" >rows
		has rows "\` | $(jq -r '.evidence |
			[.show, .otp_map, .otp_read, .otp_program, .vcom_sense, .vcom_program] |
			join(" | ")' out) |"
	done
}

test_the_simulator_is_never_chosen_silently() {
	expect 3 wfprog probe
	expect 0 wfprog list --json
	json_is '.adapters == []'
}

test_load_writes_registers_and_refreshes_nothing() {
	expect 0 wfprog -p $SSD load "$FLOWS/ssd1680.xml" --waveform fast --temp 20 --trace steps
	has out 'reads back'
	has steps 'cmd 04 41 A8 32'
	has steps 'cmd 2C 28'
	lacks steps 'cmd 24'
	expect 0 wfprog -p sim:chip=uc8151c load "$FLOWS/uc8151c.xml" --temp 20 --trace steps
	has steps 'cmd 01 03 00 2B 2B 03'
	has steps 'cmd 61 68 00 D4'
}

test_show_plays_the_band_for_the_panels_temperature() {
	local name
	for name in ssd1680 ssd1680a uc8151c; do
		rm -f chip.sim
		expect 0 wfprog -p "sim:chip=$name,state=chip.sim,temp=5" show "$FLOWS/$name.xml" --json
		json_is '.upto == 15 and .busy_ms > 2000 and (.busy_ms / .predicted_ms - 1 | fabs) < 0.01'
		cp chip.sim out
		json_is '.last_run | .complaints == [] and [.refreshes[].frames] == [100]'
	done
}

test_kind_chooses_among_a_files_waveforms() {
	expect 0 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --kind partial --json
	json_is '.waveform == "fast"'
	expect 2 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --kind grey
}

test_a_uc_sensor_is_given_time_to_measure() {
	expect 0 wfprog -p sim:chip=uc8151c probe --trace steps
	same "$(grep -A3 -m1 '^read 51' steps | paste -sd,)" 'read 51 01,wait,read 51 01,wait'
}

test_partial_refresh_changes_only_its_window() {
	expect 0 wfprog -p sim:chip=uc8151c show "$FLOWS/uc8151c.xml" --image black \
		--window 12,16,8,2 --trace steps
	has steps 'cmd 90 08 17 00 10 00 11 01'
	has steps 'cmd 10 FF FF FF FF'
	has steps 'cmd 13 F0 0F F0 0F'
	expect 0 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --old white --image black \
		--window 8,0,8,1 --trace steps
	has steps 'cmd 24 FF 00 FF FF'
	has steps 'cmd 22 CF'
	expect 2 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --window 120,0,16,1
	expect 2 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --window 8,8 --waveform fast
	expect 2 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --window 0,0,8,8 --waveform clean
}

test_a_picture_must_fit_the_panel() {
	printf 'P1 8 2 1 0 0 0 0 0 0 1  0 0 0 0 1 1 1 1\n' >small.pbm
	expect 2 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --image small.pbm
	has err '128 x 296'
	expect 0 wfprog -p sim:chip=ssd1680a show "$FLOWS/ssd1680a.xml" --image small.pbm --trace steps
	has steps 'cmd 24 7E F0'
	expect 2 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --image chequer
	has err checker
}

test_a_waveform_with_errors_is_not_played() {
	sed 's/frames="25"/frames="0"/' "$FLOWS/ssd1680.xml" >silent.xml
	expect 1 wfprog -p $SSD show silent.xml
	expect 1 wfprog -p $SSD load silent.xml
	[ ! -e chip.sim ]
}

test_show_says_when_another_waveform_must_have_played() {
	sed 's/ panel="[^"]*">/ panel="slow"><panel name="slow" width="8" height="8" clock="1.4"\/>/' \
		"$FLOWS/ssd1680.xml" >slow.xml
	expect 0 wfprog -p sim:panel=ZJY128296-029EAAMFGN show slow.xml --json
	json_is .disagrees
	has err 'another waveform'
}

test_the_panels_own_vcom_is_not_replaced_silently() {
	expect 0 wfprog -p $SSD vcom program --volts -1.5 --yes
	expect 0 wfprog -p $SSD show "$FLOWS/ssd1680.xml"
	has err "replaces the panel's own"
	expect 0 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --vcom panel --json
	json_is '.vcom == -1.5'
}

test_the_otp_plays_at_a_chosen_temperature() {
	expect 4 wfprog -p $SSD show --otp
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes
	expect 0 wfprog -p $SSD show --otp --temp -10 --kind partial --json --trace steps
	json_is '.slot == 3 and (.disagrees | not)'
	has steps 'cmd 1A F6 00'
	cp chip.sim out
	json_is '[.last_run.refreshes[].frames] == [60]'
	expect 4 wfprog -p $SSD show --otp --temp 70
	has err 'no waveform for 70 C'
}

test_qualify_needs_a_programmed_panel_and_burns_nothing() {
	expect 4 wfprog -p $SSD qualify
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes
	expect 0 wfprog -p $SSD vcom program --volts -1.5 --yes
	expect 0 wfprog -p $SSD qualify --json --trace steps
	# The two partial bands play white to white.
	same "$(grep '^cmd 26' steps | cut -d' ' -f3 | xargs)" '00 00 FF FF'
	json_is '[.assumptions[].result] | length == 7 and all(. == "holds")'
	cp chip.sim out
	json_is '.last_run | .burns == 0 and (.refreshes | length) == 4'
}

test_a_trace_and_a_dry_run_replay() {
	expect 0 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --trace real
	expect 0 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --dry-run
	mv out dry
	cmp real dry
	cp chip.sim out
	json_is '.last_run.refreshes == []'
	expect 0 wfprog -p $SSD replay dry --json
	json_is '[.refreshes[].frames] == [50] and .differing == 0'
}

test_replay_sends_no_burn_command() {
	local step
	for step in 'cmd 30' 'cmd 2A' 'cmd 36' 'cmd 08' 'cmd 17 30' 'cmd 39 03' 'read 30 00' 'vpp on'; do
		printf 'reset\ncmd 4E 00\n%s\n' "$step" >bad.trace
		expect 4 wfprog -p $SSD replay bad.trace --trace steps
		has err bad.trace:3
		lacks steps 'cmd 4E'
	done
	printf 'cmd 30 3A\n' >pll.trace
	expect 0 wfprog -p sim:chip=uc8151c replay pll.trace
	expect 4 wfprog -p $SSD replay pll.trace --chip uc8151c
	printf 'cmd A0 A5\n' >bad.trace
	expect 4 wfprog -p sim:chip=uc8151c replay bad.trace
}

test_watch_plays_each_sound_save() {
	cp "$FLOWS/ssd1680.xml" edit.xml
	: >out
	: >err
	wfprog -p $SSD show --watch edit.xml --waveform fast --temp 20 --json >out 2>err &
	watcher=$!
	trap 'kill "$watcher" 2>/dev/null || true' EXIT
	await 1 busy_ms out
	sed -i 's/frames="30"/frames="0"/' edit.xml
	await 1 skipped err
	sed 's/frames="30"/frames="40"/' "$FLOWS/ssd1680.xml" >edit.xml
	await 2 busy_ms out
	kill -TERM "$watcher"
	wait "$watcher"
	cp chip.sim out
	json_is '[.last_run.refreshes[].frames] == [30, 40]'
}

run_tests
