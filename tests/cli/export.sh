#!/bin/bash
# wf export: each form compiles or runs, and reads back as the same bytes.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

SSD=$FIXTURES/dump/ssd_voltages.hex
UC=$FIXTURES/dump/uc.hex

# banded CHIP: the first phase lasts 30 frames up to 10 C, 20 up to 40 C, and 5 from 20 to 25 C.
banded() {
	cat >banded.xml <<-END
		<waveforms format="1" chip="$1">
		  <waveform name="2 fast */ now" kind="partial">
		    <band above="-10" upto="10" rate="50"><group><phase frames="30" b2w="vsl"/></group></band>
		    <band above="10" upto="40" rate="50"><group><phase frames="20" b2w="vsl"/></group></band>
		    <band above="20" upto="25" rate="50"><group><phase frames="5" b2w="vsl"/></group></band>
		  </waveform>
		</waveforms>
	END
}

comes_back() {
	local format
	expect 0 wf export "$@" --format hex -o first.hex
	for format in bin ihex c python rust circuitpython zephyr csv; do
		expect 0 wf export "$@" --format $format -o exported
		expect 0 wf export exported --format hex
		cmp -s out first.hex || fail "$1 came back otherwise from $format"
	done
}

test_forms_read_back() {
	local file
	for file in "$SSD" "$UC" "$FIXTURES/dump/ssd.hex"; do
		comes_back "$file"
		cmp first.hex "$file"
	done
	banded ssd1683
	comes_back banded.xml --temp 0
	printf 'frames,black,red\n9,vsh1,vsh2\n' >colour.csv
	comes_back colour.csv --chip uc8151d --kind colour
}

# A trace says what the chip is sent, so a voltage that was not given comes back as its reset value.
test_a_trace_reads_back() {
	local file
	for file in "$SSD" "$UC"; do
		expect 0 wf export "$file" --format trace -o exported
		expect 0 wf export exported --format hex
		cmp out "$file"
	done
	banded ssd1680
	expect 2 wf export banded.xml --format trace
	has err --temp
}

test_every_chip_reads_back() {
	local chip format
	for chip in $(chips); do
		expect 0 wf new --chip "$chip" --kind partial -o new.xml
		expect 0 wf export new.xml --format hex -o first.hex
		for format in c python rust circuitpython zephyr trace; do
			expect 0 wf export new.xml --format $format -o exported
			expect 0 wf export exported --format hex
			cmp -s out first.hex || fail "the $chip came back otherwise from $format"
		done
	done
}

# Command 2A has no place in the table.
test_all_gates_on_is_carried() {
	local format
	cat >gates.csv <<-END
		frames,b2w,w2b,chip,kind,gates_on
		9,vsl,vsh1,uc8179,partial,1
	END
	for format in c python rust circuitpython zephyr trace; do
		expect 0 wf export gates.csv --format $format -o exported
		expect 0 wf export exported --format trace
		has out 'cmd 2A 00 01'
	done
	expect 0 wf export gates.csv --format hex
	has err 'command 0x2A'
}

test_uc_settings_read_back() {
	local format
	for format in c python rust circuitpython zephyr csv; do
		expect 0 wf export "$FIXTURES/source/board.overlay" --format $format -o exported
		lacks err warning
		expect 0 wf import exported
		has out 'chip="uc8176"'
		has out 'rate="100"'
		has out 'vsl="-11"'
	done
}

test_losses_are_named() {
	expect 0 wf export "$FIXTURES/source/board.overlay" --format bin
	has err 'vsh1=11 vsl=-11 rate=100 (PLL 0x3A)'
	banded ssd1680
	sed -i '1a <voltages vsh1="14" vcom="-1"/>' banded.xml
	expect 0 wf export banded.xml --temp 0 --format hex
	has err 'vsh1=14 vcom=-1'
	expect 0 wf export banded.xml --temp 0 --format circuitpython
	has err 'vsl is not given'
	sed '$s/22 17/07 17/' "$SSD" >held.hex
	expect 0 wf export held.hex --format zephyr
	has err 'end option, 0x07'
	comes_back held.hex
}

test_one_band_forms_ask_for_a_choice() {
	banded ssd1680
	expect 2 wf export banded.xml --format hex -o a.hex
	has err --temp
	[ ! -e a.hex ]
	expect 2 wf export banded.xml --format zephyr
	has err --temp
	expect 2 wf export banded.xml --format pyton
	has err "'python'"
}

test_c_header() {
	need_tool cc
	cat >main.c <<-'END'
		#include <stdio.h>
		#include "lut.h"
		int main(void)
		{
			for (int celsius = -10; celsius <= 50; celsius += 10) {
				const struct w2_fast____now_band *band = w2_fast____now_band_at((float)celsius + 0.5f * (celsius == 20));
				printf("%d ", band ? band->FRAMES : -1);
			}
		}
	END
	local pick
	for pick in 'ssd1680/lut[60]' 'uc8151/lut_bw[1]'; do
		banded "${pick%/*}"
		expect 0 wf export banded.xml --format c -o lut.h
		cc -std=c99 -Wall -Wextra -Wpedantic -Werror -DFRAMES="${pick#*/}" main.c -o main
		same "$(./main)" '-1 30 30 5 20 20 -1 '
		expect 0 wf import lut.h
		same "$(grep -c '<waveform ' out)" 3
	done
}

test_python() {
	need_tool python3
	banded ssd1680
	expect 0 wf export banded.xml --format python -o lut.py
	same "$(python3 -c 'from lut import w2_fast____now_band_at as at
print(at(-10), at(10)["lut"][60], at(22)["lut"][60], len(at(40)["lut"]))')" 'None 30 5 153'
}

test_circuitpython() {
	need_tool python3
	expect 0 wf export "$SSD" --kind partial --format circuitpython -o ssd.py
	same "$(python3 -c 'from ssd import PARTIAL_SEQUENCE as s; print(s[:3].hex(), s[156:].hex())')" \
		'320099 3f0001220300011704000341a8322c000128220001cf'
	expect 0 wf export "$UC" --kind partial --pll 0x3a --format circuitpython -o uc.py
	same "$(python3 -c 'from uc import PARTIAL_SEQUENCE as s; print(s[:4].hex(), s[46:48].hex(), s[-3:].hex())')" \
		'202c0012 212a 30013a'
}

test_rust() {
	need_tool rustc
	banded uc8151
	expect 0 wf export banded.xml --format rust -o main.rs
	echo 'fn main() { print!("{}", w2_fast____now_band_at(22.0).unwrap().lut_bw[1]); }' >>main.rs
	rustc -D warnings -A non-snake-case main.rs
	same "$(./main)" 5
}

test_zephyr() {
	need_tool dtc
	expect 0 wf export "$SSD" --kind partial --format zephyr -o lut.dtsi
	printf '/dts-v1/;\n/ { display { /include/ "lut.dtsi" }; };\n' >board.dts
	dtc -O dtb -o board.dtb board.dts
	same "$(fdtget -t bx board.dtb /display/partial sdv)" '41 a8 32'
	same "$(fdtget -t bu board.dtb /display/partial lut | cut -d ' ' -f 61,153-)" '12 0'
}

run_tests
