#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

CHECKS=$FIXTURES/checks
CHANGES='<group><phase frames="9" b2w="vsl" w2b="vsh1"/></group>'

# write ROOT_ATTRIBUTES BODY
write() {
	echo "<waveforms format=\"1\" $1>$2</waveforms>" >t.xml
}

test_each_check_has_a_fixture_and_a_paragraph() {
	for check in $(wf check --list | cut -d' ' -f1); do
		has "$WF_ROOT/docs/checks.md" "**$check**"
		wf check --json "$CHECKS/$check".* >out || true
		json_is "any(.findings[]; .check == \"$check\" and .line > 0)"
		[ ! -f "$CHECKS/$check.xml" ] || json_is "all(.findings[]; .check == \"$check\")"
	done
}

test_a_finding_has_its_place_and_numbers() {
	# 5 frames of 15 V at 50 Hz are 1.5 V.s; 10 such cycles of 2 updates make 15 V.s.
	expect 0 wf check "$CHECKS/dc-balance.xml"
	has out 'dc-balance.xml:3: warning: w, b2w+w2b: each change and its return leaves +1.5 V.s'
	has out 'in 20 updates [dc-balance]'
	expect 1 wf check --json "$CHECKS/band-gap.xml"
	json_is '.findings[0] | .severity == "error" and .waveform == "w" and (.message | test("10 to 15 C"))'
	expect 1 wf check "$CHECKS/wrong-layout.hex"
	has out 'fit the 153-byte LUT of the ssd1680'
}

test_severity_by_name() {
	expect 1 wf check -E dc-balance "$CHECKS/dc-balance.xml"
	expect 0 wf check --note rail-order "$CHECKS/rail-order.xml"
	has out 'note: '
	expect 0 wf check -Wno-rail-order "$CHECKS/rail-order.xml"
	same "$(cat out)" ''
	expect 2 wf check --off dc-ballance "$CHECKS/dc-balance.xml"
	has err "did you mean 'dc-balance'"
}

test_severity_in_the_file_needs_a_reason_and_yields_to_the_command_line() {
	sed '2i <check name="rail-order" severity="off" reason="bench trial"/>' "$CHECKS/rail-order.xml" >t.xml
	expect 0 wf check t.xml
	expect 1 wf check -E rail-order t.xml
	sed -i 's/ reason="bench trial"//' t.xml
	expect 2 wf check t.xml
	has err 't.xml:2: error: <check> needs a reason'
}

test_one_frame_passes_and_burn_in_is_an_error() {
	write 'chip="ssd1680"' "<waveform kind='partial'><band rate='50'>$CHANGES
		<group><phase frames='1' w2w='vsl' b2b='vsh1'/></group></band></waveform>"
	expect 0 wf check t.xml
	same "$(cat out)" ''
	sed -i "s/frames='1'/frames='10'/" t.xml
	expect 1 wf check t.xml
	has out 'partial, w2w: each update leaves -3 V.s'
}

test_vcom_swing_counts_towards_balance() {
	write 'chip="uc8151c"' "<waveform kind='partial'><band rate='50'>$CHANGES
		<group><phase frames='3' vcom='vdh'/></group></band></waveform>"
	expect 0 wf check t.xml
	has out 'w2w: each update leaves -0.6 V.s'
}

test_overlaps_and_false_temperatures_are_legal() {
	write 'panel="ZJY128296-029EAAMFGN"' "<waveform kind='partial'>
		<band id='a' above='-5' upto='35' rate='50'>$CHANGES</band>
		<band above='33' upto='55' from='a'/><band above='90' upto='110' from='a'/></waveform>
		<waveform name='special' kind='partial'><band above='110' upto='120' from='a'/></waveform>"
	expect 0 wf check t.xml
	same "$(cat out)" ''
}

test_a_waveform_of_the_same_mode_hides_an_earlier_one() {
	band="<band above='0' upto='50' rate='50'>$CHANGES</band>"
	write 'chip="ssd1680"' "<waveform name='a' kind='partial'>$band</waveform>
		<waveform name='b' kind='partial'>$band</waveform>"
	expect 0 wf check t.xml
	has out 'a (0 to 50 C): never plays'
	sed -i "s/name='b'/& otp='no'/" t.xml
	expect 0 wf check t.xml
	same "$(cat out)" ''
}

test_an_unreadable_file_does_not_stop_the_others() {
	expect 2 wf check --json missing.xml "$CHECKS/rail-order.xml"
	has err 'missing.xml: error: cannot open'
	json_is '.findings | length == 1'
}

run_tests
