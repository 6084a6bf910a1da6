#!/usr/bin/env bash
# A gang of virtual adapters, each with a thread and a libftdi context of its own.
# shellcheck source=tests/station_lib.sh
. "$WF_ROOT/tests/station_lib.sh"
# shellcheck source=tests/usb/lib.sh
. "$WF_ROOT/tests/usb/lib.sh"

test_an_unplugged_adapter_spoils_no_other() {
	local name rig=chip=ssd1680,vpp=7 gang=()
	export WF_USB="serial=A,$rig,log=A,vcom=-1.2;serial=B,$rig,log=B,unplug=vpp"
	WF_USB+=";serial=C,model=4232h,$rig,log=C,vcom=-1.6"
	for name in A B C; do
		gang+=(-p "ftdi:serial=$name,vpp=ad7:low" --serial "unit$name")
	done
	job "$SENSE"
	expect 3 station "${gang[@]}" --accept-unproven
	same "$(jq -sc 'sort_by(.serial) | map([.adapter, .result == "pass", .simulated])' out)" \
		'[["FT232H A",true,false],["FT232H B",false,false],["FT4232H C channel A",true,false]]'
	same "$(jq -sc 'map(select(.result == "pass").vcom_volts) | sort' out)" '[-1.6,-1.2]'
	for name in A B C; do
		lacks "$name" violation
		lacks "$name" "left with vpp on"
	done
}

test_one_adapter_cannot_be_two_fixtures() {
	export WF_USB=serial=A,chip=ssd1680,vpp=7,log=log
	job "$SENSE"
	expect 3 station -p ftdi:serial=A,vpp=ad7:low -p ftdi:usb=1/10,vpp=ad7:low \
		--serial one --serial two --accept-unproven
	cat out err >said
	has said "adapter is busy"
}

run_tests
