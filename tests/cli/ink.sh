#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

BANDS=$FIXTURES/ink/bands.xml

grey_at() {
	python3 "$FIXTURES/ink/densitometer.py" "$@"
}

# pulse FRAMES: at 50 Hz, on an ink that moves a tenth of its range in a frame.
pulse() {
	cat <<-EOF
		<waveforms format="1" chip="ssd1680">
		<panel name="small" width="64" height="64" ink-swing="2.8" ink-remnant="0"/>
		<waveform name="p" kind="partial"><band rate="50"><group>
		<phase frames="$1" b2w="vsl" w2b="vsh1"/>
		</group></band></waveform></waveforms>
	EOF
}

ends_black_and_white() {
	expect 0 wf simulate "$WF_CORPUS/luts/$1.hex" --json "${@:2}"
	json_is '.calibrated == false and (.bands[0].tables | length) == 4'
	json_is '.bands[0].tables | all(if .name | endswith("w")
		then .from_black > 0.95 and .from_white > 0.95
		else .from_black < 0.05 and .from_white < 0.05 end)'
}

test_vendor_full_tables_end_black_and_white() {
	need_corpus
	for lut in ws_1in54v2_full ws_2in13v3_full ws_2in9v2_full gx_154_t8_full; do
		ends_black_and_white $lut
	done
	ends_black_and_white gx_154_t8_full --pll 0x3A
}

test_vendor_grey_tables_give_four_levels() {
	need_corpus
	for lut in ws_2in9v2_gray4 ws_2in7v2_gray4 ws_4in2v2_gray4; do
		expect 0 wf simulate "$WF_CORPUS/luts/$lut.hex" --json
		json_is '.bands[0].ghost < 0.01 and ([.bands[0].tables[].from_white] | sort |
			length == 4 and .[1] - .[0] > 0.15 and .[2] - .[1] > 0.15 and .[3] - .[2] > 0.15)'
	done
}

test_a_quarter_of_a_partial_table_is_worse() {
	need_corpus
	for lut in ws_2in13v3_partial ws_2in9v2_partial gx_154_t8_partial; do
		expect 0 wf scale "$WF_CORPUS/luts/$lut.hex" --factor 0.25 -o quarter.xml
		expect 0 wf simulate "$WF_CORPUS/luts/$lut.hex" --json
		mv out whole.json
		expect 0 wf simulate quarter.xml --json
		jq -s 'map(.bands[0])' whole.json out >both.json
		mv both.json out
		json_is '.[1].contrast < .[0].contrast - 0.05 and .[1].ghost > .[0].ghost + 0.03'
	done
}

test_figures_by_hand() {
	pulse 8 >p.xml
	expect 0 wf simulate p.xml --json --updates 7
	json_is '.calibrated and (.bands[0] | .contrast == 0.6 and .ghost == 0.2 and .drift == 0 and
		.updates == 7 and .full_refresh_after == 1 and .limited_by == "ghost" and
		(.tables[] | select(.name == "b2w") | .from_black == 0.8 and .flashes == 0))'
	expect 0 wf simulate p.xml --ghost 0.3
	has out 'no limit is passed in 1000 updates'
}

test_says_uncalibrated_and_judges_the_cold_end() {
	expect 0 wf simulate "$BANDS"
	has out 'fast, 5 to 10 C: at 5 C, uncalibrated'
	expect 0 wf simulate "$BANDS" --temp 8 --json
	json_is '.calibrated == false and [.bands[].celsius] == [8]'
}

test_the_longest_lut() {
	local pair='<pair repeat="256"><phase frames="255" b2w="vsh1"/><phase frames="255" b2w="vsl"/></pair>'
	{
		echo '<waveforms format="1" chip="ssd1680"><waveform name="l" kind="partial"><band rate="50">'
		for _ in {1..12}; do echo "<group repeat=\"256\">$pair$pair</group>"; done
		echo '</band></waveform></waveforms>'
	} >long.xml
	expect 0 capped wf simulate long.xml --json --updates 1000
	# 12 x 256 x 256 x 4 strokes, each but the first a turn.
	json_is '.bands[0].tables[] | select(.name == "b2w") | .flashes == 3145727 and .from_black > 0.95'
	expect 0 capped wf simulate long.xml checker white -o long.png
}

test_renders_the_ghost() {
	need_tool python3
	pulse 4 >p.xml
	printf 'P1 2 1 1 0' >one.pbm
	printf 'P1 2 1 0 0' >two.pbm
	expect 0 wf simulate p.xml one.pbm one.pbm -o shown.png
	same "$(grey_at shown.png 0 0) $(grey_at shown.png 1 0)" '153 255'
	# On the way back the last 0.15 of the range is slow: 255 x (1 - 0.15 / e).
	expect 0 wf simulate p.xml one.pbm two.pbm -o shown.png
	same "$(grey_at shown.png 0 0) $(grey_at shown.png 1 0)" '241 255'
}

test_the_simulated_panel_uses_the_same_model() {
	pulse 4 >p.xml
	expect 0 wf simulate p.xml checker -o modelled.png
	expect 0 wfprog -p sim:chip=ssd1680,picture=shown.png show p.xml --image checker --vcom -1.2
	cmp modelled.png shown.png
}

test_plots() {
	need_tool gnuplot
	expect 0 wf simulate "$BANDS" --temp 26 -o curve.svg
	has curve.svg 'at 26 C (uncalibrated)'
	has curve.svg w2b
	expect 0 wf simulate "$BANDS" --temp 26 -o -
	has out 'from white'
}

test_refusals() {
	pulse 4 >p.xml
	printf 'P1 2 1 1 0' >small.pbm
	expect 2 wf simulate p.xml checker
	has err '-o FILE.png'
	expect 2 wf simulate p.xml checker -o shown.svg
	has err '-o FILE.png'
	expect 2 wf simulate p.xml checker small.pbm -o shown.png
	has err 'small.pbm'
	[ ! -e shown.png ]
	expect 2 wf simulate "$BANDS" -o curve.png
	has err '--temp'
	sed 's/"partial"/"colour"/; s/b2w=/white=/; s/w2b=/black=/' p.xml >colour.xml
	expect 2 wf simulate colour.xml
	has err 'no red'
	sed 's/2\.8/0/' p.xml >bad.xml
	expect 2 wf simulate bad.xml
	has err 'ink-swing'
}

run_tests
