#!/bin/bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

PANELS=(AEZ122250A00-2.13ENRWS ZJY128296-029EAAMFGN waveshare-2.9-b-v4 HTEW0213I5F)
SHIPPED=$WF_ROOT/waveforms

test_clean_balanced_and_covering() {
	for panel in "${PANELS[@]}"; do
		has "$SHIPPED/$panel.xml" 'not yet tried on glass'
		expect 0 wf check "$SHIPPED/$panel.xml" --json
		json_is '.findings == []'
		for celsius in 0 50; do
			expect 0 wf model "$SHIPPED/$panel.xml" --temp $celsius --json
			json_is '.bands | length == 3 and all([.tables[].net_volt_seconds] | add == 0)'
		done
	done
}

test_an_undriven_table_peaks_at_plain_zero() {
	expect 0 wf new --chip ssd1680 --kind partial -o new.xml
	expect 0 wf model new.xml
	grep -qE '^  w2w .* \+0\.000 +0\.000$' out
}

test_burn_and_play_on_the_simulator() {
	for panel in "${PANELS[@]}"; do
		local file=$SHIPPED/$panel.xml chip bus
		chip=$(sed -n 's/.*<waveforms .*chip="\([^"]*\)".*/\1/p' "$file")
		bus=sim:chip=$chip,state=$panel.state
		expect 0 wf build "$file" -o otp.bin
		expect 0 wfprog -p "$bus" otp program "$file" --yes
		expect 0 wfprog -p "$bus" otp verify "$file"
		for waveform in full fast; do
			expect 0 wfprog -p "$bus" show "$file" --waveform $waveform
		done
	done
}

test_ink_ends_black_and_white() {
	for panel in "${PANELS[@]}"; do
		for waveform in full fast; do
			expect 0 wf simulate "$SHIPPED/$panel.xml" --waveform $waveform --json
			json_is '[.bands[].tables[] | select(.name == "b2w" or .name == "white").from_black]
				| length >= 7 and min > 0.95'
			json_is '[.bands[].tables[] | select(.name == "w2b" or .name == "black").from_white]
				| length >= 7 and max < 0.05'
		done
	done
}

test_ink_gives_four_greys() {
	for panel in AEZ122250A00-2.13ENRWS ZJY128296-029EAAMFGN HTEW0213I5F; do
		expect 0 wf simulate "$SHIPPED/$panel.xml" --waveform grey --json
		json_is '.bands | length == 9 and all(.tables | sort_by(.name) | map(.from_black)
			| .[1] - .[0] > 0.2 and .[2] - .[1] > 0.2 and .[3] - .[2] > 0.2)'
		json_is 'all(.bands[].tables[]; .from_black - .from_white | fabs < 0.02)'
	done
}

# An ordinary driver: it blackens 16 x 8 pixels with the OTP's waveform, and starts no sensor.
test_an_ordinary_driver_draws_on_a_burnt_chip() {
	need_tool python3
	local black red
	black=$(printf ' 00%.0s' {1..16})
	red=$black
	printf '%s\n' reset 'cmd 12' wait 'cmd 01 07 00 00' 'cmd 44 00 01' 'cmd 45 00 00 07 00' \
		"cmd 24$black" "cmd 26$red" 'cmd 22 F7' 'cmd 20' wait >ssd.trace
	printf '%s\n' reset 'cmd 00 1F' 'cmd 61 10 00 08' 'cmd 04' wait "cmd 10${black//00/FF}" \
		"cmd 13$black" 'cmd 12' wait 'cmd 02' wait >uc.trace
	for panel in "${PANELS[@]}"; do
		local chip bus
		chip=$(sed -n 's/.*<waveforms .*chip="\([^"]*\)".*/\1/p' "$SHIPPED/$panel.xml")
		bus=sim:chip=$chip,state=$panel.state
		expect 0 wfprog -p "$bus" otp program "$SHIPPED/$panel.xml" --vcom sense --yes
		expect 0 wfprog -p "$bus,picture=glass.png" replay "${chip%%[0-9]*}.trace" --json
		same "$(jq '.refreshes[0].frames' out)" \
			"$(wf model "$SHIPPED/$panel.xml" --temp 25 --json | jq '.bands[0].frames')"
		same "$(picture glass.png)" "16x8 ## ## ## ## ## ## ## ##"
	done
}

run_tests
