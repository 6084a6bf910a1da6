#!/usr/bin/env bash
# read=no on the simulator and on the virtual FTDI adapter. linux.sh has it on a Linux board.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"
# shellcheck source=tests/usb/lib.sh
. "$WF_ROOT/tests/usb/lib.sh"

FLOWS=$FIXTURES/flows
SSD=sim:chip=ssd1680,read=no

test_show_paints_the_same_picture_with_no_read() {
	local chip
	for chip in ssd1680 uc8151c; do
		expect 0 wfprog -p "sim:chip=$chip,picture=read.png" show "$FLOWS/$chip.xml" --temp 25
		expect 0 wfprog -p "sim:chip=$chip,picture=unread.png,read=no" show "$FLOWS/$chip.xml" \
			--temp 25 --trace sent.trace --json
		json_is '.busy_ms > 500 and (.disagrees | not)'
		lacks err 'simulated chip'
		cmp read.png unread.png
		same "$(grep -c '^read' sent.trace)" 0
		expect 0 wfprog -p "sim:chip=$chip,picture=again.png,read=no" replay sent.trace --json
		json_is '.refreshes | length == 1'
	done
}

test_load_sweep_and_the_otp_waveform() {
	expect 0 wfprog -p $SSD load "$FLOWS/ssd1680.xml" --temp 25 --json
	json_is '.read_back == false'
	expect 0 wfprog -p $SSD sweep "$FLOWS/ssd1680.xml" --temp 25 --steps 2 -o wedge.csv
	has out 'painted 2 steps'
	expect 0 wfprog -p sim:chip=ssd1680,state=chip.sim otp program "$FLOWS/ssd1680.xml" --yes
	expect 0 wfprog -p $SSD,state=chip.sim show --otp --temp 25 --json
	json_is '.busy_ms > 1000 and .predicted_ms == null'
}

test_whatever_needs_a_read_is_refused() {
	local command file=$FLOWS/ssd1680.xml
	printf 'cmd 12\nwait\nread 2F 01\n' >reads.trace
	for command in probe qualify "otp read -o otp.bin" "otp verify $file" "otp program $file --yes" \
		"vcom read" "vcom sense" "vcom program --volts -1.2 --yes" "show $file" "show --otp" \
		"load $file --temp 25 --vcom sense" "show $file --temp 25 --vcom panel" \
		"sweep --temp 25 -o wedge.csv" "replay reads.trace"; do
		# shellcheck disable=SC2086 # the words of a command
		expect 4 wfprog -p $SSD $command
		has err 'write-only (read=no)'
	done
	has err 'reads.trace:3'
	expect 2 wfprog -p sim:chip=ssd1680,read=maybe probe
}

test_the_chip_must_be_named_and_busy_must_bear_it_out() {
	local show=(wfprog -p ftdi:read=no show "$FLOWS/ssd1680.xml" --temp 25)
	WF_USB=chip=ssd1680 expect 4 wfprog -p ftdi:read=no show --otp --temp 25
	has err 'name it with --chip'
	WF_USB=chip=ssd1680,log=log expect 0 "${show[@]}"
	lacks log violation
	lacks log 'cmd 2F'
	WF_USB=chip=uc8151c,log=other expect 3 "${show[@]}"
	has err 'BUSY idles low'
	lacks other cmd
	expect 3 wfprog -p sim:chip=uc8151c,read=no,fault=no-panel load "$FLOWS/uc8151c.xml" --temp 25
	has err 'there is no panel'
	expect 4 wfprog -p sim:chip=ssd1680a,read=no load "$FLOWS/ssd1680.xml" --temp 25
}

test_watch_takes_the_chip_from_the_file() {
	sed 's/ panel="[^"]*"//' "$FLOWS/ssd1680.xml" >bare.xml
	WF_USB=chip=ssd1680 wfprog -p ftdi:read=no show --watch bare.xml --temp 25 >out 2>err &
	for _ in $(seq 300); do
		! grep -q played out || break
		sleep 0.1
	done
	kill $!
	wait $!
	has out played
}

test_a_tables_size_does_not_name_the_chip() {
	expect 0 wf export "$FLOWS/ssd1680.xml" --waveform clean --temp 25 --format hex -o lut.hex
	WF_USB=chip=ssd1680,log=log expect 4 wfprog -p ftdi:read=no load lut.hex
	has err 'give --chip'
	lacks log cmd
	WF_USB=chip=ssd1680 expect 0 wfprog -p ftdi:read=no load lut.hex --chip ssd1680
}

test_a_chip_with_no_reads_needs_no_option() {
	cat >old.xml <<-'END'
		<waveforms format="1" chip="ssd1608"><waveform name="clean" kind="full" otp="no"><band><group>
		  <phase frames="12" b2b="vsl" b2w="vsh1" w2b="vsl" w2w="vsh1"/>
		  <phase frames="12" b2b="vsh1" b2w="vsl" w2b="vsh1" w2w="vsl"/>
		</group></band></waveform></waveforms>
	END
	WF_USB=chip=ssd1608,log=log expect 0 wfprog show old.xml --temp 25 --json
	json_is '.busy_ms > 200 and (.disagrees | not)'
	lacks log violation
	expect 0 wfprog -p sim:chip=ssd1608 sweep --temp 25 --steps 2 -o wedge.csv
	WF_USB=chip=ssd1608 expect 4 wfprog probe --chip ssd1608
	has err 'the ssd1608 is write-only'
	WF_USB=chip=ssd1608 expect 3 wfprog probe
	has err 'BUSY answers, but reads do not'
}

test_a_dry_run_shows_no_read() {
	expect 0 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --temp 25 --dry-run
	has out 'cmd 32'
	lacks out 'read '
}

run_tests
