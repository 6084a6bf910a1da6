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
	differs 's/upto="40"/upto="45"/' 'serves 15 to 45 C, not 15 to 40 C'
	differs '/scale="2"/d' 'clean (0 to 15 C): this band is gone'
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

run_tests
