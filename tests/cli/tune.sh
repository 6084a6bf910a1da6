#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

BANDS=$FIXTURES/ink/bands.xml

# start CHIP PANEL_ATTRIBUTES VOLTAGES
start() {
	cat <<-EOF
		<waveforms format="1" chip="$1"><panel $2/><voltages $3 vcom="-1"/>
		<waveform name="p" kind="partial">
		<band above="-1" upto="25" rate="50"><group><phase frames="1"/></group></band>
		<band above="25" upto="50" rate="50"><group><phase frames="1"/></group></band>
		</waveform></waveforms>
	EOF
}

passes_the_checks() {
	expect 0 wf check "$1" --json
	json_is '[.findings[] | select(.severity != "note")] == []'
}

# At 100 Hz this ink moves 0.05 a frame. The ghost is 0.15 after 17 frames, and then falls by e
# every 3: 0.055 after 20, 0.040 after 21.
test_the_shortest_by_hand() {
	start ssd1680 'ink-swing="2.8" ink-remnant="0"' 'vsh1="15" vsl="-15"' >in.xml
	expect 0 wf tune in.xml --temp 30 --rate 100 --ghost 0.05
	has out '<phase frames="21" b2w="vsl" w2b="vsh1"/>'
	has out 'ink-swing="2.8"'
	has err '(calibrated)'
	expect 0 wf tune in.xml --temp 30 --rate 100 --contrast 0.49
	has out 'frames="15"'
	# 0.05 needs 203 ms of drive: 18 frames at 87.5 Hz, where 23 at 112.5 Hz are a little sooner.
	expect 0 wf tune in.xml --temp 30 --ghost 0.05
	has out 'rate="112.5"'
	has out 'frames="23"'
}

test_every_chip_reaches_its_goal() {
	for chip in ssd1680 ssd1681 ssd1680a ssd1683 uc8151c uc8151d uc8176; do
		start $chip 'ink-swing="6"' 'vsh1="11" vsl="-9"' >in.xml
		expect 0 wf tune in.xml --contrast 0.8 --ghost 0.03 -o out.xml
		passes_the_checks out.xml
		expect 0 wf simulate out.xml --json
		json_is '.bands | length == 2 and all(.contrast >= 0.8 and .ghost <= 0.03 and .ghost > 0.02)'
		expect 0 wf tune in.xml --greys -o greys.xml
		passes_the_checks greys.xml
		expect 0 wf simulate greys.xml --json
		json_is '.bands | all(.ghost < 0.01 and ([.tables[].from_black] | sort | to_entries |
			length == 4 and all(.value - .key / 3 | fabs < 0.025)))'
	done
}

test_is_deterministic_and_slower_in_the_cold() {
	expect 0 wf tune "$BANDS" -o first.xml
	has err uncalibrated
	expect 0 wf tune "$BANDS" -o second.xml
	cmp first.xml second.xml
	expect 0 wf check first.xml -E dc-balance -E final-drive
	expect 0 wf model first.xml --json
	json_is '[.bands[].drive_ms] | length == 10 and . == (sort | reverse)'
}

test_one_band_and_odd_codes() {
	expect 0 wf tune "$BANDS" --temp 22 -o one.xml
	expect 0 wf check one.xml
	start ssd1680 '' 'vsh1="15" vsh2="0x00" vsl="-15"' >in.xml
	expect 0 wf tune in.xml -o out.xml
	passes_the_checks out.xml
	start ssd1680 '' 'vsh1="0x01" vsl="-15"' >in.xml
	expect 2 wf tune in.xml
	has err 'vsh1 is code 0x01'
}

test_a_time_budget() {
	expect 0 wf tune "$BANDS" --time 450 -o out.xml
	has err 'too short'
	expect 0 wf model out.xml --json
	json_is '.bands | all(.refresh_ms <= 450) and .[0].refresh_ms > 445'
	expect 1 wf tune "$BANDS" --time 100 -o none.xml
	has err 'no time for a frame'
	expect 1 wf tune "$BANDS" --time 450 --ghost 0.05 -o none.xml
	has err 'band 0 to 5 C'
	has err 'the best has'
	expect 1 wf tune "$BANDS" --contrast 1 -o none.xml
	has err 'the best has contrast 0.999'
	[ ! -e none.xml ]
}

test_an_ink_that_the_chip_cannot_serve() {
	start ssd1683 'ink-swing="500"' 'vsh1="9" vsl="-9"' >in.xml
	expect 1 capped wf tune in.xml
	expect 1 capped wf tune in.xml --greys
	has err 'can hold'
}

test_plots_the_choice() {
	need_tool gnuplot
	expect 0 wf tune "$BANDS" -o out.xml --plot choice.svg
	has choice.svg 'Ghost after 20 updates (uncalibrated)'
	has choice.svg '45 to 50 C'
}

test_refusals() {
	cp "$BANDS" in.xml
	expect 2 wf tune in.xml -o ./in.xml
	cmp in.xml "$BANDS"
	expect 2 wf tune in.xml --greys --ghost 0.1
	expect 2 wf tune in.xml --rate 60
	expect 2 wf tune in.xml --plot -
}

run_tests
