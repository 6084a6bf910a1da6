#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

BANDS=$FIXTURES/ink/bands.xml

# measure NAME SIM_OPTIONS SWEEP_ARGUMENTS...: paints a wedge, and reads it into NAME.csv.
measure() {
	expect 0 wfprog -p "sim:$2,picture=$1.png" sweep -o "$1.blank" "${@:3}"
	python3 "$FIXTURES/ink/densitometer.py" "$1.png" "$1.blank" >"$1.csv"
}

near() {
	json_is ".ink.parameters[] | select(.name == \"$1\") | .fitted and (.value - $2 | fabs) < $3"
}

# The simulated glass has the ink of glass.xml, which the fit is never shown.
test_the_calibration_loop() {
	need_tool python3
	local ink='ink-swing="4.2" ink-knee="0.25" ink-threshold="1.8" activation="42"'
	local sim=chip=ssd1680,vcom=-1.3
	sed "s|<voltages|<panel $ink/>&|" "$BANDS" >glass.xml
	measure room $sim glass.xml
	measure cold $sim,temp=5 glass.xml
	measure weak $sim glass.xml --volts 10
	measure vcom $sim glass.xml --vary vcom
	expect 0 wf fit "$BANDS" room.csv cold.csv weak.csv vcom.csv --json -o fitted.xml
	has err simulated
	json_is '.simulated and .ink.rms < 0.4'
	near ink-swing 4.2 0.1
	near ink-knee 0.25 0.02
	near ink-threshold 1.8 0.25
	near activation 42 1
	near ink-vcom -1.3 0.03
	near ink-white 74 0.3

	# A VCOM wedge alone calibrates nothing, but adds to a panel that is calibrated.
	expect 2 wf fit "$BANDS" vcom.csv
	sed 's/ ink-vcom="[^"]*"//' fitted.xml >partly.xml
	expect 0 wf fit partly.xml vcom.csv --json
	near ink-vcom -1.3 0.03

	# What is tuned on the fitted ink keeps its promise on the glass; a guess does not.
	expect 0 wf tune fitted.xml --ghost 0.05 -o tuned.xml
	sed "s|<panel .*/>|<panel $ink/>|" tuned.xml >played.xml
	expect 0 wf simulate played.xml --json
	json_is '.bands | all(.ghost - 0.05 | fabs < 0.012)'
	wf tune "$BANDS" --ghost 0.05 2>err | sed "s|<voltages|<panel $ink/>&|" >guessed.xml
	expect 0 wf simulate guessed.xml --json
	json_is '.bands | all(.ghost > 0.2)'
}

test_every_family_paints_the_default_ink() {
	need_tool python3
	for chip in ssd1680a uc8151c; do
		measure $chip chip=$chip
		has out '[simulated] painted 12 steps'
		expect 0 wf fit "$BANDS" $chip.csv --json
		near ink-swing 2.7 0.08
	done
}

test_the_csv_and_the_json() {
	expect 0 wfprog -p sim:chip=ssd1680,temp=18 sweep "$BANDS" --steps 3 --longest 400 -o w.csv --json
	json_is '.simulated and .steps == 3 and .celsius == 18'
	same "$(wc -l <w.csv)" 7
	has w.csv '1,simulated,1,black,15,-1,18,1000,0,0,0,,'
	has w.csv '1,simulated,3,white,15,-1,18,1000,0,400,0,,'
	expect 0 wfprog -p sim:chip=ssd1680 sweep --vary vcom --vcom -0.3 --steps 4 -o -
	same "$(grep black out | cut -d, -f6 | xargs)" '-0.2 -0.3 -0.4 -0.5'
}

test_its_trace_is_in_order() {
	expect 0 wfprog -p sim:chip=ssd1680 sweep "$BANDS" --vary rest --steps 2 -o w.csv --trace w.trace
	expect 0 wf decode w.trace
	same "$(grep -c '^cmd 32 .. .. .. .. .. .. .. .. .. .. .. .. 9' w.trace)" 2
	expect 0 wfprog -p sim:chip=ssd1680 sweep "$BANDS" --dry-run -o dry.csv
	has out 'cmd 20'
	[ ! -e dry.csv ]
}

test_refusals() {
	cp "$FIXTURES/readings/wedge_v1.csv" precious.csv
	expect 2 wfprog -p sim:chip=ssd1680 sweep -o precious.csv
	cmp precious.csv "$FIXTURES/readings/wedge_v1.csv"
	expect 2 wfprog -p sim:chip=ssd1680 sweep
	expect 2 wfprog -p sim:chip=ssd1680 sweep "$BANDS" --longest 50 -o w.csv
	expect 2 wfprog -p sim:chip=uc8151c sweep --volts 15 -o w.csv
	expect 2 wfprog -p sim:chip=ssd1683,picture=w.png sweep --longest 20000 -o w.csv
	has err 'can hold'
	expect 3 wfprog -p sim:chip=ssd1680,fault=unplug@90 sweep "$BANDS" -o w.csv
	[ ! -e w.csv ] && [ ! -e w.png ]
}

test_a_dry_run_gives_its_steps_as_json() {
	expect 0 wf new --chip ssd1680 -o t.xml
	expect 0 wfprog -p sim:chip=ssd1680 sweep t.xml --dry-run --json
	json_is '.steps | any(startswith("cmd 32"))'
}

run_tests
