#!/usr/bin/env bash
# The virtual adapter itself: flashrom and pyftdi vouch for it, and planted violations are found.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"
# shellcheck source=tests/usb/lib.sh
. "$WF_ROOT/tests/usb/lib.sh"

# MPSSE commands for the default wiring: CS# is 08, D/C# 10 and RES# 40.
START="8A 860E00 80485B 80485B 80485B"
SELECT="80405B 80405B 80405B"
DATA="80505B 80505B"
DESELECT="80505B 80585B 80585B 80585B"
# Command 2D, whose last bit is clocked by hand so that SDA is let go in time.
ASK_2D="$SELECT 13062D 80425B 80435B 804359 804259 805259"

# send WIRING HEX...: the violations that the commands cause go to the file `found`.
send() {
	rm -f log
	WF_USB=serial=VIRTUAL,log=log,$1 "$WF_BUILD/tests/usb/send" "$START" "${@:2}" >out 2>err ||
		has err "bulk write failed"
	awk '/^violation/ { print $2 }' log | sort -u | xargs >found
}

fires() {
	send "${@:2}"
	same "$(cat found)" "$1"
}

test_lawful_traffic_passes() {
	fires "" chip=ssd1680 "$SELECT 1100002C $DATA 11000036 $DESELECT" \
		"$ASK_2D 200100 805259 805A59 87"
	same "$(cat out)" 0036
	has log "cmd 2C"
}

test_an_invalid_opcode_is_echoed() {
	fires "" chip=ssd1680 "AA 87"
	same "$(cat out)" FAAA
}

test_clock_limits() {
	fires "" chip=ssd1680 "860200 $SELECT 11000011 $DATA 11000003 $DESELECT"
	fires data-hold chip=ssd1680 "860100 $SELECT 11000011 $DESELECT"
	fires write-clock chip=uc8151c "860100 $SELECT 11000002 $DESELECT"
	fires "" chip=ssd1680 "860B00 $ASK_2D 200100"
	fires read-clock chip=ssd1680 "860A00 $ASK_2D 200100"
}

test_wrong_edges() {
	fires data-setup chip=ssd1680 "$SELECT 10000011 $DESELECT"
	fires read-on-fall chip=ssd1680 "$ASK_2D 240000"
	fires clock-idles-high chip=ssd1680 "80495B 80415B"
}

test_the_obvious_read_order_is_contention() {
	fires contention chip=ssd1680 "$SELECT 1100002D 805059 200000"
	fires contention chip=ssd1680,wires=3 "$SELECT 130000 13072D 130080 804059 200000"
	fires input-driven chip=ssd1680 "80485F"
}

test_framing() {
	fires broken-word chip=ssd1680 "$SELECT 130611 80405B 80485B"
	fires broken-word chip=ssd1680,wires=3 "$SELECT 11000011 $DESELECT"
	fires dc-in-byte chip=ssd1680 "$SELECT 130311 $DATA"
	fires dc-low-in-read chip=ssd1680 "${ASK_2D% *} 200000"
	fires cs-high chip=ssd1680 "$SELECT 80485B 80405B"
	fires cs-setup chip=uc8151c "860200 80405B 11000002"
}

# A pin command outlasts CS#'s hold time, so only one that moves both lines can break it.
test_chip_select_must_outlast_the_clock() {
	fires "" chip=ssd1680 "$SELECT 130611 80415B 80405B 80485B"
	fires cs-hold chip=ssd1680 "$SELECT 130611 80415B 80485B"
}

test_commands_that_are_not_for_this_bus() {
	fires not-spi chip=ssd1680 "$SELECT 19000011"
	fires not-spi chip=ssd1680 "4B0000"
	fires not-spi chip=ssd1680 "8C"
	fires "" chip=ssd1680 "820000 83"
	fires no-high-byte model=4232h,chip=ssd1680 "820000"
	fires no-high-byte model=4232h,chip=ssd1680 "83"
}

test_switches() {
	fires back-feed chip=ssd1680,power=7 "81"
	fires "back-feed vpp-unpowered" chip=ssd1680,power=8,vpp=7 "8048DB"
}

test_a_stalled_engine() {
	fires endless-wait chip=ssd1680 "88"
	fires "" chip=ssd1680 "$(printf '81%.0s' {1..2000})"
	fires deadlock chip=ssd1680 "$(printf '81%.0s' {1..2250})"
}

test_flashrom_reads_and_writes_a_flash_chip() {
	[ -z "${WF_SANITIZED:-}" ] || skip "flashrom cannot load a sanitized library"
	PATH=$PATH:/usr/sbin:/sbin
	need_tool flashrom
	export WF_USB=serial=VIRTUAL,flash=1,log=log
	local flashrom=(flashrom -p "ft2232_spi:type=232H,serial=VIRTUAL")
	awk 'BEGIN { for (i = 0; i < 131072; i++) printf "%02x", i % 251 }' | xxd -r -p >expected.bin
	expect 0 "${flashrom[@]}" -r read.bin
	has out W25X10
	cmp read.bin expected.bin
	{ printf changed; tail -c +8 expected.bin; } >new.bin
	expect 0 "${flashrom[@]}" -c W25X10 -w new.bin
	has out VERIFIED
	lacks log violation
}

test_pyftdi_draws_a_picture() {
	[ -z "${WF_SANITIZED:-}" ] || skip "Python cannot load a sanitized library"
	/usr/bin/python3 -c 'import pyftdi' 2>/dev/null || skip "python3-ftdi is not installed"
	expect 0 wf export "$FIXTURES/flows/ssd1680.xml" --waveform clean --temp 25 --format bin -o lut.bin
	export WF_USB=serial=VIRTUAL,chip=ssd1680,log=log,picture=glass.png
	expect 0 /usr/bin/python3 "$WF_ROOT/tests/usb/pyftdi_draw.py" VIRTUAL lut.bin
	lacks log violation
	same "$(picture glass.png)" "32x16$(printf ' ##..%.0s' {1..8})$(printf ' ....%.0s' {1..8})"
}

run_tests
