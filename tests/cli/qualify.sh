#!/usr/bin/env bash
# The report that wfprog qualify writes.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"
# shellcheck source=tests/usb/lib.sh
. "$WF_ROOT/tests/usb/lib.sh"
# shellcheck source=tests/board/lib.sh
. "$WF_ROOT/tests/board/lib.sh"

factory_panel() {
	STATE=$PWD/private.sim
	expect 0 wfprog -p "sim:chip=ssd1680,state=$STATE" otp program "$FIXTURES/flows/ssd1680.xml" --yes
}

tells_nothing_private() {
	lacks "$1" /
	lacks "$1" private
	! jq -r '.. | strings' "$1" | grep -qxF "$(uname -n)" || fail "$1 names the host"
}

test_the_report_is_whole_and_replaces_none() {
	factory_panel
	expect 0 wfprog -p "sim:state=$STATE" qualify --panel ZJY128296-029EAAMFGN --trace steps
	has out qualify-ssd1680.json
	tells_nothing_private qualify-ssd1680.json
	cp qualify-ssd1680.json out
	json_is '.format == 1 and .simulated and .chip == "ssd1680" and .error == null'
	json_is '.panel == "ZJY128296-029EAAMFGN" and .identity.lut_bytes == 153'
	json_is '.assumptions | length == 7 and .[0].result == "holds"'
	same "wfprog $(jq -r .versions.wfprog out)" "$(wfprog --version)"
	jq -r '.trace[]' out >sent.trace
	cmp sent.trace <(grep -v '^#' steps | head -n "$(wc -l <sent.trace)")
	expect 0 wf decode sent.trace
	expect 0 wfprog -p "sim:state=$STATE" qualify --json
	json_is '.report == "qualify-ssd1680-2.json"'
	expect 2 wfprog -p "sim:state=$STATE" qualify -o no/such/folder.json
}

test_a_failure_is_reported_but_no_panel_is_not() {
	factory_panel
	expect 3 wfprog -p "sim:state=$STATE,fault=no-panel" qualify -o none.json
	[ ! -e none.json ] || fail "there is a report of no panel"
	expect 3 wfprog -p "sim:state=$STATE,fault=unplug@150" qualify -o -
	json_is '.error != null and .assumptions[0].result == "holds" and .assumptions[5].result == "untested"'
	tells_nothing_private out
	expect 1 wfprog -p "sim:state=$STATE,fault=no-otp-read" qualify -o -
	json_is '.assumptions[0].result == "fails" and (.trace | index("cmd 31") != null)'
}

test_the_wiring_is_given_without_a_serial_or_path() {
	factory_panel
	WF_USB=serial=private,state=$STATE,vpp=7,unplug=60 expect 3 wfprog -p ftdi:serial=private,vpp=ad7:low qualify -o -
	json_is '.wiring == "ftdi:wires=4,mhz=2,cs=ad3,dc=ad4,busy=ad5,reset=ad6,vpp=ad7:low on an FT232H"'
	has err 'FT232H private'
	tells_nothing_private out
	board "state=$STATE" dc=22,busy=17,reset=27
	expect 0 wfprog -p linux:board=adafruit,spi=/dev/spidev0.0 qualify --panel ZJY128296-029EAAMFGN -o -
	json_is '.wiring == "linux:board=adafruit,mhz=2,busy=17,reset=27,dc=22 on a Raspberry Pi 4 Model B Rev 1.4"'
	json_is '.simulated == false and .assumptions[5].result == "holds"'
	tells_nothing_private out
}

run_tests
