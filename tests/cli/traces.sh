#!/usr/bin/env bash
# docs/guides/no-panel.md: its lines of C and Python, and the contact sheet.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

# block LANGUAGE: the page's code in that language.
block() {
	sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$WF_ROOT/docs/guides/no-panel.md"
}

# What a small driver sends, a command a line: the top 8 of 16 rows turn half black.
sequence() {
	expect 0 wf export "$FIXTURES/flows/ssd1680.xml" --waveform clean --temp 25 --format bin -o lut.bin
	printf '%s\n' 12 "01 0F 00 00" "11 03" "44 00 03" "45 00 00 0F 00" \
		"32 $(head -c 153 lut.bin | xxd -p -c 1 | xargs)" \
		"24$(printf ' 00 00 FF FF%.0s' {1..8})$(printf ' FF%.0s' {1..32})" "22 C7" 20 "10 01"
}

follow_the_page() {
	need_tool gnuplot
	cat >commands <<-'END'
		wf decode driver.log
		wf check driver.log
		wf import driver.log -o driver.xml
		wfprog -p sim:chip=ssd1680 replay driver.log --sheet sheet.png
	END
	expect 0 bash -e commands
	has out "Master activation"
	lacks out while-busy
	lacks err while-busy
	[ -s sheet.png ]
	expect 0 wf export driver.xml --format bin -o again.bin
	cmp -n 153 lut.bin again.bin
	expect 0 wfprog -p sim:chip=ssd1680,picture=glass.png replay driver.log
	same "$(picture glass.png)" "32x16$(printf ' ##..%.0s' {1..8})$(printf ' ....%.0s' {1..8})"
}

test_the_lines_of_c() {
	need_tool cc
	{
		printf '#include <stdint.h>\n#include <stdio.h>\n'
		echo "static void send_command(char command) { $(block c | sed -n 1p) }"
		echo "static void send_data(char data) { $(block c | sed -n 2p) }"
		echo 'int main(void) { puts("booting");'
		sequence | sed -E 's/ (..)/ send_data((char)0x\1);/g; s/^(..)/send_command(0x\1);/'
		echo '}'
	} >driver.c
	cc driver.c -o driver
	./driver >driver.log
	follow_the_page
}

test_the_lines_of_python() {
	{
		echo "def send_command(command): $(block python | sed -n 1p)"
		echo "def send_data(data): $(block python | sed -n 2p)"
		sequence | sed -E 's/ (..)/; send_data(0x\1)/g; s/^(..)/send_command(0x\1)/'
	} >driver.py
	python3 driver.py >driver.log
	follow_the_page
}

test_a_log_that_would_burn_is_refused() {
	printf 'C:12\nC:22 D:C0\nC:20\nC:30\n' >burn.log
	expect 4 wfprog -p sim:chip=ssd1680 replay burn.log
	has err "burn.log:4"
}

test_what_a_log_leaves_out_is_told() {
	sequence | sed 's/^/CMD /; s/^CMD 24.*/CMD 24, len=64/' >short.log
	expect 0 wfprog -p sim:chip=ssd1680 replay short.log
	has err "short.log:7: the log leaves out"
	expect 0 wf decode short.log
	cat out err >both
	has both "short.log:7: warning: the log leaves out"
}

texts() {
	grep -oP '>\K[^<>]+(?=</(tspan|text)>)' "$1"
}

test_findings_stand_under_their_refresh() {
	local name=a\`b\`.log
	need_tool gnuplot
	{
		sequence | sed '$d; s/^/CMD /'
		printf 'CMD %s\n' FE FE "22 C7" 20 "22 C7" 20 FD
	} >"$name"
	expect 0 wfprog -p sim:chip=ssd1680 replay "$name" --sheet sheet.svg
	same "$(grep -c '<image' sheet.svg)" 3
	texts sheet.svg >lines
	has lines "$name on a simulated ssd1680"
	same "$(grep -oP '^\d(?= at )|^later|unknown-command.*' lines | xargs)" \
		"1 2 unknown-command ×2 3 later unknown-command"
}

test_a_long_run_is_thinned_and_keeps_its_last_refresh() {
	need_tool gnuplot
	{
		sequence | sed '$d; s/^/CMD /'
		printf 'CMD 20\n%.0s' {2..100}
	} >long.log
	expect 0 wfprog -p sim:chip=ssd1680 replay long.log --sheet sheet.svg
	has sheet.svg "one in 2 of 100 refreshes"
	same "$(texts sheet.svg | grep -oP '^\d+(?= at )' | xargs)" "$(seq 1 2 99 | xargs) 100"
}

test_a_sheet_needs_a_picture_format_and_a_refresh() {
	echo "cmd 12" >none.trace
	expect 2 wfprog -p sim:chip=ssd1680 replay none.trace --sheet sheet.txt
	has err ".png, .svg or .pdf"
	expect 2 wfprog -p sim:chip=ssd1680 replay none.trace --sheet sheet.png
	has err "no refresh"
	[ ! -e sheet.png ]
}

run_tests
