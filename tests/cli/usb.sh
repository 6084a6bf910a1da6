#!/usr/bin/env bash
# wfprog -p ftdi, through the real libftdi1 and the virtual adapter.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"
# shellcheck source=tests/usb/lib.sh
. "$WF_ROOT/tests/usb/lib.sh"

WAVEFORMS=$FIXTURES/flows
BURN=(--yes --accept-unproven)

# plug RIG [OPTIONS]: one adapter with both switches, and in FTDI the spec that drives it.
plug() {
	rm -f log
	export WF_USB=serial=V1,log=log,vpp=7,power=8,$1
	FTDI=ftdi:serial=V1,vpp=ad7:low,power=ac0:low${2:+,$2}
}

left_safe() {
	lacks log violation
	same "$(grep '^left' log | tail -n 1 | cut -d, -f1)" "left with vpp off"
}

steps() {
	grep -v '^#' "$1"
}

# alike CHIP COMMAND...: the adapter and the simulator's own bus send and read the same bytes.
alike() {
	expect 0 wfprog -p "sim:chip=$1,state=direct.sim,vcom=-1.4" "${@:2}" --trace direct.trace
	expect 0 wfprog -p "$FTDI" "${@:2}" --trace usb.trace --json
	json_is '.simulated == false and .adapter == "FT232H V1"'
	cmp <(steps direct.trace) <(steps usb.trace)
}

every_flow() {
	local chip=$1 file=$WAVEFORMS/$1.xml
	plug "chip=$chip,wires=$2,state=usb.sim,vcom=-1.4" "wires=$2"
	alike "$chip" probe
	alike "$chip" load "$file" --waveform clean
	alike "$chip" show "$file" --waveform clean --image checker
	json_is '(.busy_ms / .predicted_ms - 1 | fabs) < 0.02'
	alike "$chip" show "$file" --waveform fast --old checker --image stripes
	mv usb.trace show.trace
	alike "$chip" replay show.trace
	alike "$chip" vcom sense
	json_is '.volts == -1.4'
	alike "$chip" otp program "$file" --vcom sense "${BURN[@]}"
	alike "$chip" vcom read
	json_is '.volts == -1.4'
	alike "$chip" otp read -o read.bin
	alike "$chip" otp verify read.bin --chip "$chip"
	alike "$chip" show --otp --temp 25
	alike "$chip" qualify
	same "$(xxd -p -u read.bin | tr -d '\n')" "$(jq -r .otp direct.sim)"
	same "$(jq -r .otp usb.sim)" "$(jq -r .otp direct.sim)"
	has log "vpp on"
	left_safe
}

test_ssd1680_on_four_wires() { every_flow ssd1680 4; }
test_ssd1680_on_three_wires() { every_flow ssd1680 3; }
test_ssd1680a_on_four_wires() { every_flow ssd1680a 4; }
test_ssd1680a_on_three_wires() { every_flow ssd1680a 3; }
test_uc8151c_on_four_wires() { every_flow uc8151c 4; }
test_uc8151c_on_three_wires() { every_flow uc8151c 3; }

test_a_partial_update_takes_at_most_10_writes() {
	local wires count
	for wires in 4 3; do
		plug "chip=ssd1680,wires=$wires" "wires=$wires"
		expect 0 wfprog -p "$FTDI" show "$WAVEFORMS/ssd1680.xml" --waveform fast
		count=$(usb_writes 32 20)
		((count >= 1 && count <= 10)) || fail "$count writes on $wires wires"
	done
}

test_a_reply_that_nobody_reads_meets_no_contention() {
	plug chip=uc8151c
	printf 'reset\ncmd 71\ncmd 71\n' >status.trace
	expect 0 wfprog -p "$FTDI" replay status.trace
	left_safe
}

test_a_write_longer_than_one_shift_command_arrives_whole() {
	plug chip=ssd1680
	# 12 planes of 6512 bytes; the address wraps, so the last plane is what stays.
	{
		printf 'reset\nwait\ncmd 11 03\ncmd 24'
		awk 'BEGIN { for (i = 0; i < 12 * 6512; i++) printf " %02X", int(i / 6512) }'
		printf '\ncmd 4E 00\ncmd 4F 00 00\nread 27 00 00 00\n'
	} >long.trace
	expect 0 wfprog -p "$FTDI" replay long.trace --json
	json_is '.reads[0] | endswith("0B 0B")'
	left_safe
}

# burns RIG OPTIONS: a VCOM burn, which uses every pin, goes through this wiring.
burns() {
	rm -f log chip.sim
	export WF_USB=chip=ssd1680,state=chip.sim,log=log,$1
	expect 0 wfprog -p "ftdi:$2" vcom program --volts -1.5 "${BURN[@]}"
	expect 0 wfprog -p sim:state=chip.sim vcom read --json
	json_is '.volts == -1.5'
	lacks log complaint
	left_safe
}

test_models_and_pin_maps() {
	burns model=2232h,channel=1,vpp=9 channel=b,vpp=ac1:low
	burns model=4232h,wires=3,power=4,vpp=7 wires=3,power=ad4:low,vpp=ad7:low
	burns cs=8,dc=15,busy=10,reset=3,vpp=6 cs=ac0,dc=ac7,busy=ac2,reset=ad3,vpp=ad6:low
	burns vpp=7,active-high=7,pull-down=7 vpp=ad7:high
	has log "pins 0080 driven"
}

test_clocks_are_legal_at_both_ends_of_the_range() {
	local chip mhz
	for chip in ssd1680 uc8151c; do
		for mhz in 10 0.1; do
			plug "chip=$chip" "mhz=$mhz"
			expect 0 wfprog -p "$FTDI" otp program "$WAVEFORMS/$chip.xml" "${BURN[@]}"
			left_safe
		done
	done
}

test_an_image_that_cannot_be_read_back_is_staged_at_the_read_clock() {
	plug chip=uc8151c,long-wires=1 mhz=10
	expect 0 wfprog -p "$FTDI" otp program "$WAVEFORMS/uc8151c.xml" "${BURN[@]}"
	has log write-clock
	sed -n '/^cmd A0/,/^cmd A1/p' log >staging
	has staging 'cmd 10'
	lacks staging violation
}

test_only_a_raw_image_for_a_named_uc8151c_needs_no_accepting() {
	expect 0 wf build "$WAVEFORMS/uc8151c.xml" -o otp.bin
	plug chip=uc8151c
	expect 4 wfprog -p "$FTDI" otp program "$WAVEFORMS/uc8151c.xml" --yes
	expect 4 wfprog -p "$FTDI" otp program otp.bin --yes
	has err 'name the chip'
	expect 4 wfprog -p "$FTDI" otp program otp.bin --yes --chip uc8151c --vcom -1.2
	has err --accept-unproven
	expect 4 wfprog -p "$FTDI" otp program otp.bin --yes --chip uc8176
	lacks log 'vpp on'
	expect 0 wfprog -p "$FTDI" otp program otp.bin --yes --chip uc8151c
	has err 'only inferred'
}

test_small_packets_and_short_reads() {
	burns vpp=7,packet=64 vpp=ad7:low
	burns vpp=7,dribble=1 vpp=ad7:low
}

test_a_pin_that_the_model_cannot_offer_is_refused() {
	export WF_USB="model=4232h,serial=Q,log=log;model=2232h,serial=D,log=log;serial=S,log=log"
	expect 2 wfprog -p ftdi:serial=Q,power=ac0:low probe
	has err "FT4232H has only ad0 to ad7"
	expect 2 wfprog -p ftdi:serial=D,vpp=ac3:low probe
	has err "vpp cannot be on ac3"
	expect 2 wfprog -p ftdi:serial=S,channel=b probe
	has err "only channel a"
	lacks log claimed
}

test_a_bad_spec_touches_nothing() {
	export WF_USB=log=log
	expect 2 wfprog -p ftdi:vp=ad7:low probe
	has err "did you mean 'vpp'"
	expect 2 wfprog -p ftid probe
	has err "did you mean 'ftdi'"
	[ ! -e log ] || fail "USB was searched"
}

test_the_default_is_the_only_adapter() {
	expect 3 wfprog probe
	has err "no FTDI adapter was found"
	WF_USB="model=2232d;chip=uc8151c" expect 0 wfprog probe --json
	json_is '.chip == "uc8151c" and .adapter == "FT232H at USB 1/11"'
}

test_choosing_among_several() {
	export WF_USB="chip=uc8151c;serial=HIDDEN,denied=1;serial=A,chip=ssd1680;model=2232d,serial=OLD"
	WF_USB+=";model=2232h,serial=B,chip=ssd1680a;serial=TWIN;serial=TWIN"
	expect 0 wfprog list --json
	json_is '[.adapters[].programmer | ltrimstr("ftdi:")] ==
		["usb=1/10", "usb=1/11", "serial=A", "serial=OLD", "serial=B", "usb=1/15", "usb=1/16"]'
	json_is '[.adapters[].problem | values | .[:7]] == ["no perm", "too old"]'
	expect 2 wfprog probe
	has err "-p ftdi:serial=B (FT2232H)"
	expect 2 wfprog -p ftdi:serial=TWIN probe
	has err "2 FTDI adapters match"
	expect 0 wfprog -p ftdi:serial=B probe --json
	json_is '.chip == "ssd1680a" and .adapter == "FT2232H B channel A"'
	expect 0 wfprog -p ftdi:usb=1/10 probe --json
	json_is '.chip == "uc8151c"'
	expect 3 wfprog -p ftdi:serial=HIDDEN probe
	has err "no permission"
}

test_an_eeprom_cannot_write_to_the_terminal() {
	WF_USB=$'serial=A\e[2J' expect 0 wfprog list --json
	json_is '.adapters[0].serial == "A?[2J"'
}

test_each_failure_says_what_to_do() {
	local fault
	for fault in "denied=1:udev rule" "claimed=1:adapter is busy" "unplug=9:unplugged" \
		"mute=9:stopped answering" "stall=1:stopped answering" "garble=9:out of step" \
		"fault=no-panel:no panel"; do
		WF_USB=chip=ssd1680,${fault%%:*} expect 3 wfprog probe
		has err "${fault#*:}"
	done
}

test_the_wrong_number_of_wires_is_no_answer() {
	WF_USB=chip=ssd1680,wires=3,log=log expect 3 wfprog probe
	WF_USB=chip=uc8151c,log=log expect 3 wfprog -p ftdi:wires=3 probe
}

test_vpp_left_on_by_a_killed_run_is_cut_first() {
	WF_USB=chip=ssd1680,log=log,vpp=7,left-on=1 expect 0 wfprog -p ftdi:vpp=ad7:low probe
	same "$(head -n 3 log | xargs)" "claimed vpp on vpp off"
	left_safe
}

test_a_vpp_switch_that_is_not_fail_safe_is_refused() {
	local rig
	for rig in active-high=7:high grounded=7:low; do
		WF_USB=chip=ssd1680,log=log,vpp=7,${rig%:*} expect 3 wfprog -p "ftdi:vpp=ad7:${rig#*:}" probe
		has err "VPP switch is on"
	done
	lacks log cmd
}

test_a_vpp_pin_that_cannot_rise_burns_nothing() {
	export WF_USB=chip=ssd1680,log=log,vpp=7,active-high=7,grounded=7
	expect 3 wfprog -p ftdi:vpp=ad7:high vcom program --volts -1.5 "${BURN[@]}"
	has err "short circuit"
	lacks log "cmd 2A"
}

test_unplugging_with_vpp_on_is_said() {
	plug chip=ssd1680,unplug=vpp
	expect 5 wfprog -p "$FTDI" vcom program --volts -1.5 "${BURN[@]}"
	has err "VPP may still be on"
}

# Strikes at the USB writes round a burn, and at the first and last. The exit code must tell the
# truth about the VCOM cell.
sweep() {
	local writes write status cells
	local burn=(vcom program --volts -1.5 "${BURN[@]}")
	plug chip=ssd1680
	expect 0 wfprog -p "$FTDI" "${burn[@]}"
	writes=$(awk '/^write/ { n = $2 } /^vpp/ { print n - 1, n, n + 1 } END { print n }' log)
	for write in 1 2 $writes vpp; do
		rm -f chip.sim
		plug "chip=ssd1680,state=chip.sim,$1=$write"
		status=0
		wfprog -p "$FTDI" "${burn[@]}" >out 2>err || status=$?
		left_safe
		cells=$(grep vcom_cells chip.sim)
		case $status:$cells in
		0:*'"3C00"'* | [34]:*'"0000"'* | 5:*) ;;
		*) fail "$1=$write: exit $status with $cells: $(cat err)" ;;
		esac
	done
	has log "vpp on"
}

test_vpp_is_off_after_sigint() { sweep sigint; }
test_vpp_is_off_after_sigterm() { sweep sigterm; }
test_vpp_is_off_after_a_stalled_write() { sweep stall; }
test_vpp_is_off_after_lost_replies() { sweep mute; }
test_vpp_is_off_after_garbled_replies() { sweep garble; }
test_exit_codes_after_unplugging() { sweep unplug; }

# signal_twice FIRST SECOND STATUS: both signals come while BUSY shows that the image is burning.
signal_twice() {
	local write burn=(otp program "$WAVEFORMS/uc8151c.xml" "${BURN[@]}")
	plug chip=uc8151c
	expect 0 wfprog -p "$FTDI" "${burn[@]}"
	write=$(awk '/^write/ { n = $2 } /^cmd A1/ { print n }' log)
	rm -f chip.sim
	plug "chip=uc8151c,state=chip.sim,$1=$write,$2=$((write + 1))"
	expect "$3" wfprog -p "$FTDI" "${burn[@]}" --json
	left_safe
}

test_a_second_ctrl_c_cuts_a_burn_short_and_a_rerun_finishes_it() {
	signal_twice sigterm sigint 5
	json_is '.outcome == "retry"'
	plug chip=uc8151c,state=chip.sim
	expect 1 wfprog -p "$FTDI" otp verify "$WAVEFORMS/uc8151c.xml"
	lacks err blank
	expect 0 wfprog -p "$FTDI" otp program "$WAVEFORMS/uc8151c.xml" "${BURN[@]}"
}

test_sigterm_never_cuts_a_burn_short() {
	signal_twice sigint sigterm 0
	json_is '.outcome == "done"'
}

# Works back from the last step, until BUSY sticks with VPP on.
test_vpp_is_off_after_stuck_busy() {
	local step
	plug chip=uc8151c,state=chip.sim
	expect 0 wfprog -p "$FTDI" otp program "$WAVEFORMS/uc8151c.xml" "${BURN[@]}"
	for ((step = $(jq .last_run.steps chip.sim); step > 0; step--)); do
		plug "chip=uc8151c,fault=stuck-busy@$step"
		wfprog -p "$FTDI" otp program "$WAVEFORMS/uc8151c.xml" "${BURN[@]}" >out 2>err || true
		left_safe
		[[ $(grep -E '^(cmd|vpp)' log | tail -n 2 | xargs) != "cmd A1 vpp off" ]] || break
	done
	has err "BUSY was not released"
}

# dump CHIP WIRES: a refresh, into pins.vcd and usb.trace.
dump() {
	plug "chip=$1,wires=$2,vcd=pins.vcd" "wires=$2"
	expect 0 wfprog -p "$FTDI" show "$WAVEFORMS/$1.xml" --waveform fast --trace usb.trace
}

# The trace's bytes as 9-bit words, in which data has 1 before it.
words_of_trace() {
	awk '/^(cmd|read)/ { print $2; for (i = 3; i <= NF; i++) print "1" $i }' usb.trace
}

sigrok() {
	LD_LIBRARY_PATH=$WF_BUILD/tests/usb/empty sigrok-cli -I vcd:compress=200 -i pins.vcd \
		-P "spi:clk=SCL:mosi=SDA:cs=CS:$1" -A "spi=$2-data" | cut -d' ' -f2
}

test_sigrok_decodes_the_pins_to_the_trace() {
	need_tool sigrok-cli
	dump ssd1680 4
	(($(words_of_trace | wc -l) > 4736)) || fail "the trace lacks the image"
	paste -d '\0' <(sigrok miso=DC miso | sed 's/00//; s/FF/1/') <(sigrok miso=DC mosi) >decoded
	cmp decoded <(words_of_trace)
	dump ssd1680 3
	cmp <(sigrok wordsize=9 mosi) <(words_of_trace)
}

test_wf_decode_reads_the_pins_back_to_the_trace() {
	local bus
	for bus in "ssd1680 4" "ssd1680a 3" "uc8151c 4" "uc8151c 3"; do
		dump "${bus% *}" "${bus#* }"
		expect 0 wf decode pins.vcd --chip "${bus% *}" --json
		json_is '.refreshes | length == 1 and (.[0].measured_ms / .[0].refresh_ms - 1 | fabs) < 0.02'
		cmp <(jq -r '.steps[].step' out | grep -E '^(cmd|read)') <(grep -E '^(cmd|read)' usb.trace)
	done
}

test_siblings_are_told_apart_on_the_wire() {
	local chip
	for chip in ssd1680 ssd1681 ssd1680a ssd1683 uc8151c uc8151d; do
		plug "chip=$chip"
		expect 0 wfprog -p "$FTDI" probe --json
		json_is ".chip == \"$chip\" and .guessed"
		left_safe
	done
	plug chip=ssd1681
	expect 4 wfprog -p "$FTDI" otp program "$WAVEFORMS/ssd1680.xml" "${BURN[@]}"
	has err 'answers as the ssd1681'
	lacks log 'vpp on'
}

test_a_uc8151d_is_known_by_its_status() {
	# Its LUT revision is 0D, so both bytes of the reply to command 70 are the same.
	python3 -c 'import sys; sys.stdout.buffer.write(b"\xa5\x0d" + b"\xff" * 4094)' >d.bin
	plug chip=uc8151d,state=d.sim
	expect 0 wfprog -p "$FTDI" otp program d.bin --chip uc8151d --yes
	expect 4 wfprog -p "$FTDI" show "$WAVEFORMS/uc8151c.xml"
	has err 'answers as the uc8151d'
	left_safe
}

test_the_lut_echo_may_fail_on_a_chip_that_is_named() {
	wf new --chip ssd1680 -o plain.xml
	plug chip=ssd1680,fault=no-lut-read
	expect 3 wfprog -p "$FTDI" show plain.xml
	has err 'With --chip or --panel'
	expect 3 wfprog -p "$FTDI" probe
	has out 'status        0x01'
	has err 'identifying the chip failed'
	expect 0 wfprog -p "$FTDI" load plain.xml --chip ssd1680 --json
	json_is '.read_back == false'
	has err 'warning: the LUT register (command 33)'
	expect 0 wfprog -p "$FTDI" show "$WF_ROOT/waveforms/ZJY128296-029EAAMFGN.xml" --waveform fast
	expect 3 wfprog -p "$FTDI" otp program plain.xml --chip ssd1680 "${BURN[@]}"
	lacks log 'vpp on'
}

run_tests
