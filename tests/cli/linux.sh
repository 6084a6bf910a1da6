#!/usr/bin/env bash
# wfprog -p linux, on the virtual board; and flashrom, which vouches for that board's spidev.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"
# shellcheck source=tests/board/lib.sh
. "$WF_ROOT/tests/board/lib.sh"

FLOWS=$FIXTURES/flows
BURN=(otp program "$FLOWS/ssd1680.xml" --yes --accept-unproven)
PINS=gpio=4,dc=25,busy=24,reset=17
OWN=linux:spi=/dev/spidev0.0,$PINS

left_safe() {
	lacks log violation
	has log 'spi mode 00 at exit'
	same "$(grep '^left' log | tail -n 1 | cut -d, -f1)" "left with vpp off"
}

# alike CHIP SPEC COMMAND...: the board and the simulator's own bus send and read the same bytes.
alike() {
	expect 0 wfprog -p "sim:chip=$1,state=direct.sim,vcom=-1.4" "${@:3}" --trace direct.trace
	expect 0 wfprog -p "$2" "${@:3}" --trace board.trace --json
	json_is '.simulated == false'
	cmp <(grep -v '^#' direct.trace) <(grep -v '^#' board.trace)
}

# every_flow CHIP WIRING SPEC
every_flow() {
	local file=$FLOWS/$1.xml
	board "chip=$1,state=board.sim,vcom=-1.4" "vpp=5,$2"
	alike "$1" "$3,vpp=5:low" show "$file" --image checker
	json_is '(.busy_ms / .predicted_ms - 1 | fabs) < 0.02'
	alike "$1" "$3,vpp=5:low" otp program "$file" --vcom sense --yes --accept-unproven
	alike "$1" "$3,vpp=5:low" probe
	json_is '.vcom == -1.4 and (.blank | not)'
	same "$(jq -r .otp board.sim)" "$(jq -r .otp direct.sim)"
	has log 'vpp on'
	left_safe
}

# shows CHIP WIRING SPEC: the same, short of a burn.
shows() {
	board "chip=$1" "$2"
	alike "$1" "$3" show "$FLOWS/$1.xml" --image checker
	left_safe
}

test_ssd_with_the_kernels_chip_select() { every_flow ssd1680 bufsiz=1000 "$OWN"; }
test_uc_with_the_kernels_chip_select() { every_flow uc8151c strict=1 "$OWN"; }
test_ssd_with_its_own_chip_select() { shows ssd1680a cs=6,power=18 "$OWN,cs=6,power=18:high"; }
test_ssd_on_gpio_lines() { every_flow ssd1680 spi=0,power=18 linux:board=waveshare,spi=none; }
test_uc_on_gpio_lines() { shows uc8151c spi=0 "linux:$PINS,cs=8,scl=11,sda=10"; }

test_a_uc8151d_gets_a_select_pulse_for_each_byte_written() {
	board chip=uc8151d
	expect 0 wfprog -p "$OWN" probe --json
	json_is '.chip == "uc8151d" and .temperature == 25'
	left_safe
}

test_a_burn_keeps_to_the_read_clock() {
	board chip=ssd1680,long-wires=1 vpp=5
	expect 0 wfprog -p "$OWN,vpp=5:low,mhz=10" "${BURN[@]}"
	has log write-clock
	same "$(sed -n '/^vpp on/,/^vpp off/p' log | grep -c violation)" 0
}

# The pins are those of the makers' drivers. Pimoroni's installer frees line 8 of the kernel.
test_presets() {
	local preset
	for preset in waveshare:dc=25,busy=24,reset=17,power=18,one-way=1 \
		adafruit:dc=22,busy=17,reset=27,three-wire=0 inky:dc=22,busy=17,reset=27,kernel-cs=0 \
		inky:dc=22,busy=17,reset=27,kernel-cs=0,three-wire=0; do
		board chip=ssd1680 "${preset#*:}"
		expect 0 wfprog -p "linux:board=${preset%%:*},read=no" show "$FLOWS/ssd1680.xml" --temp 25 --json
		json_is '.adapter == "spidev0.0 and gpiochip4" and .busy_ms > 1000 and (.disagrees | not)'
		left_safe
	done
}

test_wiring_that_cannot_read_says_what_to_do() {
	local chip
	for chip in ssd1680 uc8151c; do
		board "chip=$chip" power=18,one-way=1
		expect 3 wfprog -p linux:board=waveshare show "$FLOWS/$chip.xml"
		has err 'BUSY answers, but reads do not'
		has err read=no
	done
	board chip=ssd1680,fault=no-panel
	expect 3 wfprog -p "$OWN" probe
	lacks err read=no
	board chip=ssd1680 three-wire=0
	expect 3 wfprog -p "$OWN" probe
	has err 'no three-wire mode'
	left_safe
}

# refused STATUS SPEC TEXT: before any line is claimed.
refused() {
	: >log
	expect "$1" wfprog -p "$2" probe
	has err "$3"
	lacks log claim
}

test_each_failure_to_open_says_what_to_do() {
	board chip=ssd1680 used=24
	refused 3 "$OWN" "line 24 (busy) is in use by 'another'"
	board chip=ssd1680
	refused 3 "$OWN,cs=8" 'leave cs= out'
	refused 3 linux:board=inky,spi=none 'take SPI out of config.txt'
	refused 3 "linux:spi=0.1,$PINS" dtparam=spi=on
	refused 3 linux:board=inky,gpio=pinctrl-rp1 "no GPIO chip has the label"
	refused 2 linux:board=inky,gpio=gpiochip0 'has only 8 lines'
	: >plain
	refused 2 linux:board=inky,spi=./plain 'is not an SPI device'
	refused 2 linux:board=inky,gpio=./plain 'is not a GPIO chip'
	echo denied >board/spidev0.0
	refused 3 "$OWN" 'join its group (spi'
	echo denied >board/gpiochip4
	refused 3 linux:board=inky 'join its group (gpio'
	rm board/gpiochip4
	refused 3 linux:board=inky "for a Raspberry Pi's header"
}

test_vpp_is_off_at_the_start_and_must_be_off_when_let_go() {
	board chip=ssd1680 vpp=5,left-on=1
	expect 0 wfprog -p "$OWN,vpp=5:low" probe
	same "$(grep -m 3 '^vpp\|^cmd' log | xargs)" 'vpp on vpp off cmd 2F'
	board chip=ssd1680 vpp=26
	expect 3 wfprog -p "$OWN,vpp=26:low" probe
	has err pull-up
	lacks log cmd
}

test_vpp_goes_off_whatever_fails_in_a_burn() {
	local fault
	for fault in spi-fails:3 dc-fails:3 sigterm:4; do
		board chip=ssd1680 "vpp=5,${fault%:*}=1"
		expect "${fault#*:}" wfprog -p "$OWN,vpp=5:low" "${BURN[@]}"
		has log 'vpp on'
		lacks log 'cmd 30'
		left_safe
	done
}

test_list_opens_nothing() {
	board chip=ssd1680
	echo denied >board/gpiochip0
	expect 0 wfprog list
	has out 'Raspberry Pi 4 Model B Rev 1.4'
	has out spi=/dev/spidev0.0
	has out board=waveshare
	expect 0 wfprog list --json
	json_is '.adapters == [] and .linux.spi == [{device: "/dev/spidev0.0", problem: null}]'
	json_is '[.linux.gpio[] | .problem != null] == [true, false]'
	[ ! -e log ] || fail "a device was opened: $(cat log)"
}

test_no_path_leads_past_the_stand_in() {
	board chip=ssd1680
	expect 0 wfprog -p "linux:spi=/no/such/folder/spidev0.0,$PINS" probe
	mkdir elsewhere
	: >elsewhere/spidev7.7
	refused 3 "linux:spi=elsewhere/spidev7.7,$PINS" 'no such device'
}

test_flashrom_reads_and_writes_a_flash_chip() {
	[ -z "${WF_SANITIZED:-}" ] || skip "flashrom cannot load a sanitized library"
	PATH=$PATH:/usr/sbin:/sbin
	need_tool flashrom
	local flashrom=(on_board flashrom -p linux_spi:dev=/dev/spidev0.0 -c W25X10)
	# flashrom sizes its transfers by this computer's own spidev, if it has one.
	board flash=1 "bufsiz=$(cat /sys/module/spidev/parameters/bufsiz 2>/dev/null || getconf PAGESIZE)"
	awk 'BEGIN { for (i = 0; i < 131072; i++) printf "%02x", i % 251 }' | xxd -r -p >expected.bin
	expect 0 "${flashrom[@]}" -r read.bin
	cmp read.bin expected.bin
	{ printf changed; tail -c +8 expected.bin; } >new.bin
	expect 0 "${flashrom[@]}" -w new.bin
	has out VERIFIED
	lacks log violation
	board flash=1 bufsiz=1024
	expect 1 "${flashrom[@]}" -r read.bin
	has err 'Message too long'
}

run_tests
