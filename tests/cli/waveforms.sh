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

run_tests
