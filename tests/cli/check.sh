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
	for check in $(wf check --list | sed '/^unknown-command/,$d; s/ .*//'); do
		has "$WF_ROOT/docs/reference/checks.md" "**$check**"
		wf check --json "$CHECKS/$check".* >out || true
		json_is "any(.findings[]; .check == \"$check\" and .line > 0)"
		[ ! -f "$CHECKS/$check.xml" ] || json_is "all(.findings[]; .check == \"$check\")"
	done
}

test_each_traffic_check_has_a_paragraph() {
	expect 0 wf check --list
	has out 'lut-overwritten'
	while read -r check _; do
		has "$WF_ROOT/docs/reference/traces.md" "\`$check\`"
	done < <(sed -n '/^unknown-command/,$p' out)
}

# Bit 4 of 0x22 loads the OTP's waveform, so the LUT on line 2 never plays.
test_traffic_gets_the_checks_of_its_commands() {
	local lut
	write 'chip="ssd1680"' "<waveform name=\"w\" kind=\"partial\"><band rate=\"50\">$CHANGES</band></waveform>"
	wf export t.xml --format bin -o lut.bin 2>/dev/null
	lut=$(xxd -p -c 1 -l 153 lut.bin | xargs)
	printf '# chip ssd1680\ncmd 32 %s\ncmd 22 ff\ncmd 20\nwait\n' "$lut" >t.trace
	expect 1 wf check t.trace --json
	json_is 'any(.findings[]; .check == "lut-overwritten" and .line == 4 and .severity == "error")'
	expect 0 wf check t.trace -W lut-overwritten
	sed -i 's/22 ff/22 cf/' t.trace
	expect 0 wf check t.trace
	lacks out lut-overwritten
}

test_traffic_with_no_lut_is_checked_too() {
	printf '# chip ssd1680\ncmd 10 01\ncmd 22 f7\n' >t.trace
	expect 1 wf check t.trace
	has out '[asleep]'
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

test_the_innermost_severity_wins() {
	set_to() { echo "<check name='final-drive' severity='$1' reason='trial'/>"; }
	wrong="<group><phase frames='9' b2w='vsh1' w2b='vsl'/></group>"
	write 'chip="ssd1680a"' "$(set_to note)
		<waveform name='a' kind='partial'><band rate='50'>$wrong</band></waveform>
		<waveform name='b' kind='partial'>$(set_to error)
		<band upto='0' rate='50'>$wrong</band>
		<band above='0' rate='50'>$(set_to off)$wrong</band></waveform>"
	expect 1 wf check --json t.xml
	json_is '[.findings[] | select(.table == "b2w") | [.line, .severity]] == [[2, "note"], [4, "error"]]'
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
	expect 0 wf check t.xml --off sensor-reset
	same "$(cat out)" ''
}

test_a_waveform_of_the_same_mode_hides_an_earlier_one() {
	band="<band above='0' upto='50' rate='50'>$CHANGES</band>"
	write 'chip="ssd1680"' "<waveform name='a' kind='partial'>$band</waveform>
		<waveform name='b' kind='partial'>$band</waveform>"
	expect 0 wf check t.xml
	has out 'a (0 to 50 C): never plays'
	sed -i "s/name='b'/& otp='no'/" t.xml
	expect 0 wf check t.xml --off sensor-reset
	same "$(cat out)" ''
}

test_an_unreadable_file_does_not_stop_the_others() {
	expect 2 wf check --json missing.xml "$CHECKS/rail-order.xml"
	has err 'missing.xml: error: cannot open'
	json_is '.findings | length == 1'
}

# uc_tables WW BW WB BB: the level byte of each table's one group, which has two phases of 20 frames.
uc_tables() {
	printf '%s: %s 14 14 00 00 01\n' vcom 00 ww "$1" bw "$2" wb "$3" bb "$4" >t.hex
}

test_swapped_tables_are_noticed_without_being_told_the_kind() {
	uc_tables 60 60 90 90
	expect 0 wf check t.hex
	lacks out warning
	uc_tables 60 90 60 90
	expect 0 wf check t.hex
	has out 'b2w: should end white'
	# WB and BB of a partial table: 20 frames of 10 V at 50 Hz go to the wrong pixels.
	uc_tables 00 80 00 40
	expect 1 wf check t.hex
	has out 'w2b: gets 0 V.s towards black, but b2b, which is there already, gets 4; are the two swapped?'
}

test_a_change_that_is_never_driven() {
	uc_tables 00 80 40 00
	sed -i '/^bw/s/01$/00/' t.hex
	expect 0 wf check t.hex
	has out 'b2w: should end white, but is never driven'
}

test_red_drive_without_a_panel_is_a_note() {
	sed 's/panel="[^"]*"/chip="ssd1680"/; s/\(chip="ssd1680"\) chip="ssd1680"/\1/' "$CHECKS/red-drive.xml" >t.xml
	expect 0 wf check --json t.xml
	json_is '.findings | length > 0 and all(.check == "red-drive" and .severity == "note")'
	expect 0 wf check -E no-red-drive -E no-assumed "$CHECKS/assumed.hex"
	lacks out 'warning: taken'
}

test_only_an_error_holds_back_the_other_checks() {
	write 'chip="ssd1680"' "<voltages vsh1='9' vsh2='15'/><waveform kind='full'><band/></waveform>"
	expect 1 wf check --note plays-nothing t.xml
	has out '[rail-order]'
	expect 1 wf check --json --off assumed "$CHECKS/wrong-layout.hex"
	json_is '[.findings[].check] == ["wrong-layout"]'
}

test_a_shifted_table_is_explained() {
	{ printf '80 %.0s' {1..48} && printf '00 %.0s' {1..12} && printf '01 ' && printf '00 %.0s' {1..90} &&
		echo 66 66 66 66 66 00 00 00; } >t.hex
	expect 1 wf check t.hex
	has out 'a row too many or too few'
}

test_check_refuses_the_bands_that_build_refuses() {
	write 'chip="ssd1680"' "$(for i in {1..37}; do
		echo "<waveform name='w$i' kind='partial'><band rate='50'>$CHANGES</band></waveform>"
	done)"
	expect 1 wf check t.xml
	has out 'needs 37 bands'
	write 'chip="ssd1680"' "<waveform kind='partial'><band id='a' upto='5' slot='3' rate='50'>$CHANGES</band>
		<band above='5' slot='3' from='a'/></waveform>"
	expect 1 wf check t.xml
	has out 't.xml:2: error: slot 3 already holds another band'
	write 'chip="uc8151c"' "<waveform kind='partial'><band id='a' upto='50' rate='50'>$CHANGES</band>
		<band above='90' from='a'/></waveform>"
	expect 1 wf check t.xml
	has out "50 to 90 C; the chip's OTP cannot hold a gap"
}

test_build_warns_when_one_unranged_waveform_hides_another() {
	band="<band rate='50'>$CHANGES</band>"
	write 'chip="ssd1680"' "<voltages vgh='20' vsh1='15' vsh2='5' vsl='-15' vcom='-1'/>
		<waveform name='a' kind='partial'>$band</waveform><waveform name='b' kind='partial'>$band</waveform>"
	expect 0 wf build t.xml -o t.bin
	has err "warning: a: never plays from OTP: 'b' comes later"
}

test_uc8151d_bytes_keep_their_length() {
	# Register 0x22 is at VDHR throughout, as a red table would be.
	{ printf '00 %.0s' {1..86} && printf 'ff 05 00 00 00 01 ' && printf '00 %.0s' {1..120}; } >t.hex
	expect 0 wf export t.hex --chip uc8151d --format bin -o t.bin
	xxd -r -p t.hex | cmp - t.bin
	expect 2 wf check t.hex --chip uc8151d --kind colour
	has err '282 with --kind colour'
}

test_a_dump_from_a_silent_chip_is_explained() {
	head -c 5832 /dev/zero | tr '\0' '\377' >t.bin
	expect 2 wf check t.bin
	has err 'every byte is 0xFF, as when the chip does not answer'
}

test_the_sensors_reset_value_needs_a_band_in_each_mode() {
	local band="<band above='0' upto='127' rate='50'>$CHANGES</band>"
	write 'chip="ssd1680"' "<voltages vgh='20' vsh1='15' vsh2='5' vsl='-15' vcom='-1'/>
		<waveform name='a' kind='partial'>$band</waveform>
		<waveform name='b' kind='partial' mode='1'>$band</waveform>"
	expect 0 wf check t.xml --json
	json_is '[.findings[] | [.check, .severity]] == [["sensor-reset", "note"], ["sensor-reset", "note"]]'
	expect 0 wf build t.xml -o otp.bin
	has err 'warning: a: no band of display mode 2 serves 127.9375 C'
	expect 0 wfprog -p sim:chip=ssd1680 otp program t.xml --yes
	has err 'warning: b: no band of display mode 1'
	expect 0 wf bands t.xml --in-place
	expect 0 wf check t.xml
	lacks out sensor-reset
	# Whole degrees end at 127 C, and a UC chip always measures.
	for chip in ssd1680a uc8151c; do
		write "chip='$chip'" "<waveform kind='partial'>$band</waveform>"
		expect 0 wf check t.xml
		lacks out sensor-reset
	done
}

test_a_weak_vsl_is_outside_the_specification() {
	write 'chip="ssd1680"' "<voltages vsh1='8' vsl='-8'/><waveform kind='partial'><band rate='50'>$CHANGES</band></waveform>"
	expect 0 wf check t.xml
	has out 'specifies the rail only from -9 V [unlisted-voltage]'
	sed -i "s/8'/9'/g" t.xml
	expect 0 wf check t.xml
	same "$(cat out)" ''
}

run_tests
