#!/usr/bin/env bash
# --like: the ink's swing from a table that works, and tuning from that table.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

# table KIND PHASES: at 100 Hz and 15 V, less the threshold of 1 V, a frame is 0.14 V s.
table() {
	cat <<-END
		<waveforms format="1" chip="ssd1680"><panel ink-remnant="0" ink-knee="0.01"/>
		<voltages vsh1="15" vsl="-15" vcom="-1"/>
		<waveform name="vendor" kind="$1"><band rate="100"><group>$2</group></band></waveform>
		</waveforms>
	END
}

# Erased to white, then darkened for 0, 10, 20 and 30 frames.
greys() {
	table grey '<phase frames="200" ram00="vsl" ram01="vsl" ram10="vsl" ram11="vsl"/>
		<phase frames="10" ram00="vsh1" ram01="vsh1" ram10="vsh1"/>
		<phase frames="10" ram00="vsh1" ram01="vsh1"/><phase frames="10" ram00="vsh1"/>'
}

# 19 frames of drive and 31 of rest.
partial() {
	table partial '<phase frames="19" b2w="vsl" w2b="vsh1"/><phase frames="31"/>'
}

# Steps of 1.4 V s are thirds of 4.2. The spacing is 0.7 of a third where the last step is that
# short, at 2.8 / 0.767, and where every step is, at 6.
test_greys_give_a_value_and_a_range() {
	greys >in.xml
	expect 0 wf fit in.xml --like in.xml --json
	json_is '.estimate | (.swing / 4.2 - 1 | fabs) < 0.02 and (.min / 3.65 - 1 | fabs) < 0.02
		and (.max / 6 - 1 | fabs) < 0.02 and .bound == false'
	expect 0 wf fit in.xml --like in.xml --in-place
	has out 'an estimate'
	expect 0 wf simulate in.xml --json
	json_is '.estimated and (.calibrated | not)'
	expect 0 wf tune in.xml --greys
	has err '(estimated)'
	has err 'the most of its range'
}

# A contrast of 0.9 takes each colour 0.95 of the way, and 19 * 0.14 / 0.95 is 2.8. Working at
# 11 C, where the ink is 1.966 times as slow, the table needs an ink that much faster.
test_a_partial_table_gives_a_bound() {
	partial >in.xml
	expect 0 wf fit in.xml --like in.xml --json
	json_is '.estimate | .swing > 2.76 and .swing <= 2.8 and .max == .swing and .min == null'
	expect 0 wf fit in.xml --like in.xml --temp 11 --json
	json_is '.estimate.swing > 1.40 and .estimate.swing < 1.43'
	greys >greys.xml
	expect 0 wf fit in.xml --like greys.xml --in-place
	expect 0 wf fit in.xml --like in.xml --in-place
	has out 'at most'
	lacks in.xml ink-swing-min
}

test_tune_says_what_it_saves() {
	partial >vendor.xml
	greys >in.xml
	expect 0 wf tune in.xml --like vendor.xml --rate 100 --json
	json_is '.ink == "estimated" and (.xml | contains("frames=\"19\""))'
	json_is '.predictions[0] | (.saved_ms / 310 - 1 | fabs) < 0.02 and .start.contrast > 0.9'
	expect 2 wf tune in.xml --like vendor.xml -o vendor.xml
	expect 2 wf tune in.xml --like "$FIXTURES/dump/uc.hex"
	has err 'wf convert'
}

test_refusals() {
	partial >in.xml
	expect 2 wf fit in.xml
	has err --like
	table grey '<phase frames="9" ram00="vsh1" ram01="vsh1" ram10="vsl" ram11="vsl"/>' >two.xml
	expect 2 wf fit in.xml --like two.xml -o out.xml
	has err 'two.xml:3'
	table partial '<phase frames="9" b2w="vsl"/>' >half.xml
	expect 2 wf fit in.xml --like half.xml -o out.xml
	table colour '<phase frames="9" red="vsh2"/>' >red.xml
	expect 2 wf fit in.xml --like red.xml -o out.xml
	has err 'no red'
	[ ! -e out.xml ]
	sed -i 's/<panel /&ink-swing="3" /' in.xml
	expect 2 wf fit in.xml --like in.xml --in-place
	has in.xml 'ink-swing="3"'
}

test_an_assumed_rate_is_said() {
	local table=$FIXTURES/dump/uc.hex
	expect 0 wf tune "$table" --like "$table" --kind partial
	has err 'rate is assumed (50 Hz)'
	has err 'ms (50 Hz assumed)'
}

test_vendors_greys() {
	need_corpus
	local name chip mode pll kind verdict options refused=
	while IFS=$'\t' read -r name chip mode pll kind verdict _; do
		[[ $kind = grey && $verdict != refuse ]] || continue
		options=(--chip "$chip" --kind grey --like "$WF_CORPUS/luts/$name.hex")
		[ "$mode" = - ] || options+=(--mode "$mode")
		[ "$pll" = - ] || options+=(--pll "$pll")
		wf fit "$WF_CORPUS/luts/$name.hex" "${options[@]}" >out 2>err || refused+=$name
	done <"$WF_CORPUS/luts.tsv"
	same "$refused" listrid_test # it only shakes the pixels
}

# Whatever its rates and tables, each chip is tuned, fitted and given a wedge.
test_every_chip() {
	local chip
	for chip in $(chips); do
		wf new --chip "$chip" --kind partial -o new.xml 2>err
		sed '/<waveforms /a <panel width="32" height="200"/>' new.xml >in.xml
		expect 0 wf tune in.xml --like in.xml --updates 2 -o tuned.xml --json
		json_is '.errors == 0 and .predictions[0].tuned.contrast >= 0.9'
		expect 0 wf simulate tuned.xml --json
		json_is '.bands[0] | (.tables | length) == 4 and .contrast >= 0.9'
		expect 0 wfprog -p "sim:chip=$chip" sweep tuned.xml --temp 25 --steps 2 -o "$chip.csv"
	done
}

run_tests
