#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

SAMPLE=$FIXTURES/xml/format1.xml

# refused SED_SCRIPT TEXT...: the sample, so changed, is refused with each text.
refused() {
	sed "$1" "$SAMPLE" >t.xml
	expect 2 wf build t.xml -o otp.bin
	[ ! -e otp.bin ]
	for text in "${@:2}"; do
		has err "$text"
	done
}

test_format_1_opens_whole() {
	expect 0 wf check "$SAMPLE" --off sensor-reset
	same "$(cat out)" ''
	expect 0 wf model "$SAMPLE" --json
	json_is '[.bands[].frames] == [60, 120, 22, 38] and [.bands[].drive_ms] == [960, 1920, 220, 380]'
	json_is '[.bands[].voltages.vcom] == [-1, -1, -1, -1.2]'
	# 4 mA at 3 V for 95 + 220 + 141 ms.
	json_is '.bands[2].energy_estimate_mj - 5.472 | fabs < 1e-6'
	expect 0 wf build "$SAMPLE" -o otp.bin
	has err 'mode bits 0x300'
	same "$(xxd -s $((8 * 159 + 144)) -l 15 -p otp.bin)" 444444444400000000071741a83228
	same "$(xxd -s 0x1600 -l 2 -p otp.bin)" 5aa5
}

test_an_image_reads_back_as_the_same_waveforms() {
	wf build "$SAMPLE" -o otp.bin
	wf import otp.bin --chip ssd1680 --mode-bits 0x300 -o back.xml
	expect 0 wf diff "$SAMPLE" back.xml
	wf build back.xml | cmp - otp.bin
	expect 0 wf import otp.bin --chip ssd1680
	has err 'all are taken as mode 1'
}

test_the_schema_takes_what_is_valid_and_no_more() {
	schema=$WF_ROOT/formats/xml/waveforms.xsd
	expect 0 xmllint --noout --schema "$schema" "$FIXTURES"/xml/*.xml "$FIXTURES"/checks/*.xml \
		"$WF_ROOT"/waveforms/*.xml
	sed 's/b2w=/bw=/' "$SAMPLE" >t.xml
	expect 3 xmllint --noout --schema "$schema" t.xml
}

test_values_that_the_chip_cannot_hold() {
	refused 's/frames="10"/frames="300"/' 't.xml:26:' 'the nearest that fits is 255' '150 frames with repeat="2"'
	refused 's/vsh1="15"/vsh1="15.1"/' 't.xml:5:' '15 and 15.2 V'
	refused 's/at="2"/at="12"/' 't.xml:16:' '13 groups' 'holds 12'
	refused 's/repeat="2"/repeat="0"/' 't.xml:25:' 'the nearest that fits is 1'
	refused 's/rate="50"/rate="60"/' 't.xml:8:' '50 and 62.5 Hz'
	refused 's/ rate="50"//' 't.xml:8:' 'needs one'
	refused 's/upto="40"/upto="10"/' 't.xml:8:' 'above must be the lower'
	refused 's/scale="2"/scale="1000000"/; s/frames="12"/frames="255"/; s/repeat="3"/repeat="256"/' 't.xml:20:'
	refused 's/ vsh2="5"//' 'add to <voltages>: vsh2'
	refused 's/slot="8"/slot="1"/' 'slot 1 already holds'
}

test_slips_get_the_line_and_the_nearest_name() {
	refused 's/<pair /<piar /; s/<.pair>/<\/piar>/' 't.xml:11:' "did you mean 'pair'"
	refused 's/frames="1"/frame="1"/' 't.xml:27:' "did you mean 'frames'"
	refused 's/b2w="vsl"/b2w="vls"/' 't.xml:26:' "did you mean 'vsl'"
	refused 's/from="room"/from="rom"/' 't.xml:20:' "did you mean 'room'"
	refused 's/from="room" scale="2"/id="x" from="x"/' 't.xml:20:' circle
	refused 's/"ssd1680"/"sdd1680"/' 't.xml:3:' "did you mean 'ssd1680'"
	refused 's/<.group>//' 't.xml:19:' 'malformed XML'
	refused 's/format="1"/format="2"/' 'newer'
	refused 's/vsh1="15"/& vdh="14"/' 'twice'
}

test_entities_are_never_expanded_or_fetched() {
	echo secret >private
	{
		echo '<!DOCTYPE waveforms [<!ENTITY e0 SYSTEM "private">'
		for i in $(seq 40); do echo "<!ENTITY e$i '&e$((i - 1));&e$((i - 1));'>"; done
		echo ']><waveforms format="1" chip="ssd1680">&e40;</waveforms>'
	} >t.xml
	expect 2 capped wf check t.xml
	has err DOCTYPE
	lacks err secret
}

test_limits() {
	root='<waveforms format="1" chip="ssd1680">'
	{ echo "$root" && seq 100000 | sed 's/.*/<band>/'; } >deep.xml
	expect 2 capped wf check deep.xml
	{ echo "$root<a" && seq 200000 | sed 's/.*/a&=""/' && echo '/></waveforms>'; } >wide.xml
	expect 2 capped wf check wide.xml
	has err 'too large'
	{ echo "$root<waveform kind='full'>" && seq 5000 | sed 's/.*/<band\/>/' &&
		echo '</waveform></waveforms>'; } >many.xml
	expect 2 capped wf check many.xml
	has err 'the limit is 4096'
	expect 2 capped wf check /dev/zero
	has err 'too large'
}

test_a_long_comment_is_within_the_limits() {
	sed "3a <!-- $(printf 'frames="1" %.0s' {1..500}) -->" "$SAMPLE" >t.xml
	expect 0 wf diff "$SAMPLE" t.xml
}

test_a_file_may_name_its_schema() {
	xsi='xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="w.xsd"'
	sed "s|<waveforms |&$xsi |" "$SAMPLE" >t.xml
	expect 0 wf diff "$SAMPLE" t.xml
}

test_a_forgiven_declaration_can_be_saved() {
	local declaration
	for declaration in $'\n<?xml version="1.0">' '<?XML version="1.0">'; do
		{ echo "$declaration" && sed '/^<?xml /d' "$SAMPLE"; } >t.xml
		expect 0 wf set t.xml vgh=19 --in-place
		[[ $(cat t.xml) == "$declaration"* ]]
		has t.xml 'vgh="19"'
	done
}

test_names_stay_text() {
	sed 's/name="fast"/name="a\&quot;\&lt;b\&amp;\&#10;c"/' "$SAMPLE" >t.xml
	wf import t.xml | wf model - --json >out
	json_is '.bands[2].waveform == "a\"<b&\nc"'
}

run_tests
