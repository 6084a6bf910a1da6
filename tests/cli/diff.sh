#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

SAMPLE=$FIXTURES/xml/format1.xml

# differs SED_SCRIPT TEXT...
differs() {
	sed "$1" "$SAMPLE" >t.xml
	expect 1 wf diff "$SAMPLE" t.xml
	for text in "${@:2}"; do
		has out "$text"
	done
}

test_each_change_is_named_with_its_effect() {
	differs 's/repeat="2"/repeat="3"/' 'group 0 plays 3 times, not 2' '(+110.0 ms)' 'balance: unchanged'
	differs 's/frames="1"/& w2b="vsh1"/' 'group 0 phase B puts w2b at vsh1, not vss' 'b2w+w2b nets +0.3 V.s'
	differs 's/frames="24"/frames="25"/' 'group 2 phase A lasts 25 frames, not 24'
	differs 's/pair repeat="3"/pair repeat="4"/' 'group 0 pair CD plays 4 times, not 3'
	differs 's/vsl="-15"/vsl="-14"/' 'vsl is -14 V, where it was -15 V'
	differs 's/rate="50"/rate="25"/' 'the frame rate is 25 Hz, not 50'
	differs 's/upto="40"/upto="45"/' 'clean (40 to 45 C): a band serves this, where none did'
	differs '/scale="2"/d' 'clean (0 to 15 C): no band serves this any more'
	differs 's/kind="partial"/& otp="no"/' 'fast: now left out of the OTP image'
	differs 's/kind="partial"/& mode="1"/' 'display mode 1, not 2'
}

test_spelling_and_form_do_not_count() {
	sed 's/<group repeat="2">/<group><pair repeat="2">/; s/<phase frames="1".>/&<\/pair>/; /<unused/d' "$SAMPLE" >t.xml
	expect 0 wf diff "$SAMPLE" t.xml
	wf export "$SAMPLE" --waveform fast --temp 25 --format bin -o lut.bin
	wf export "$SAMPLE" --waveform fast --temp 25 --format c -o lut.h
	expect 0 wf diff lut.bin lut.h
	same "$(cat out)" ''
}

# bands CHIP FILE ABOVE:UPTO:FRAMES...
bands() {
	{
		echo "<waveforms format='1' chip='$1'><voltages vgh='16' vsh1='11' vsh2='5' vsl='-11' vcom='-1'/>"
		echo "<waveform name='w' kind='partial'>"
		for band in "${@:3}"; do
			IFS=: read -r above upto frames <<<"$band"
			echo "<band above='$above' upto='$upto' rate='50'>"
			echo "<group><phase frames='$frames' b2w='vsl' w2b='vsh1'/></group></band>"
		done
		echo '</waveform></waveforms>'
	} >"$2"
}

test_what_plays_at_each_temperature_counts() {
	bands ssd1680 overlaid.xml 0:50:9 10:20:8
	bands ssd1680 split.xml 20:50:9 10:20:8 0:10:9
	bands ssd1680 hidden.xml 10:20:8 0:50:9
	expect 0 wf diff overlaid.xml split.xml
	expect 1 wf diff overlaid.xml hidden.xml
	same "$(grep -c '^w' out)" 1
	has out 'w (10 to 20 C):'
	has out 'lasts 9 frames, not 8'
	expect 0 wf diff split.xml hidden.xml --temp 25
}

test_a_file_is_the_same_as_its_own_otp_image() {
	bands uc8151c uc.xml 0:50:9 10:20:8
	wf build uc.xml -o uc.bin
	expect 0 wf diff uc.xml uc.bin
	expect 0 wf diff uc.bin uc.xml --temp 15
	bands uc8151c other.xml 0:50:9 10:25:8
	expect 1 wf diff uc.bin other.xml
	has out '(20 to 25 C):'
	for file in "$WF_ROOT"/waveforms/*.xml; do
		expect 0 wf build "$file" -o otp.bin
		read -ra bits < <(sed -n 's/^mode bits \(0x[0-9A-F]*\).*/--mode-bits \1/p' err) || true
		expect 0 wf diff "$file" otp.bin "${bits[@]}"
	done
}

run_tests
