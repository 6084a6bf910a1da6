#!/usr/bin/env bash
# The station at a terminal.
# shellcheck source=tests/station_lib.sh
. "$WF_ROOT/tests/station_lib.sh"

terminal() {
	tmux -S "$PWD/socket" -f /dev/null "$@"
}

shows() {
	terminal capture-pane -p >screen
	grep -qF -- "$1" screen
}

open_station() {
	need_tool tmux
	trap 'terminal kill-server 2>/dev/null || true' EXIT
	terminal new-session -d -x 100 -y 30 \
		"wfprog station job.xml --journal line.db $1; echo \"exit \$?\"; sleep 60"
}

test_plain_lines() {
	job "$SENSE"
	open_station '-p sim:chip=ssd1680 --counter N1 --plain'
	wait_until shows 'cannot be undone'
	terminal send-keys burn Enter
	wait_until shows 'press Enter'
	terminal send-keys A1 C-m C-j
	wait_until shows 'PASS A1'
	shows '########   ######'
	terminal send-keys C-d
	wait_until shows 'exit 0'
	same "$(sql 'SELECT group_concat(serial) FROM records')" A1
}

test_one_cr_lf_starts_one_fixture() {
	local plain
	job "$SENSE"
	for plain in --plain ''; do
		open_station "-p sim:chip=ssd1680 -p sim:chip=ssd1680 --counter N1 --yes $plain"
		wait_until shows 'press Enter'
		terminal send-keys C-m C-j
		wait_until shows 'PASS N'
		terminal send-keys C-d
		wait_until shows 'exit 0'
		terminal kill-server
		rm socket
	done
	same "$(sql 'SELECT group_concat(serial) FROM records')" N1,N2
}

test_verdicts_do_not_disturb_the_prompt() {
	printf '#!/bin/sh\nuntil [ -e go ]; do sleep 0.05; done\n' >gate
	chmod +x gate
	job "$SENSE"'<before program="gate" seconds="120"/><serial pattern=".?(A-[0-9]+).?"/>
		<fixture name="left" programmer="sim:chip=ssd1680"/>
		<fixture name="right" programmer="sim:chip=ssd1680,temp=25,vcom=-2.9"/>'
	open_station '--yes --lot L7'
	wait_until shows 'left: LOAD NEXT'
	terminal send-keys C-b A-1 C-c Enter A-29 BSpace
	wait_until shows 'left: working on A-1'
	touch go
	wait_until shows 'PASS A-1, VCOM -1.2 V'
	same "$(tail -n 1 screen)" 'Load a panel into fixture right and scan its serial: A-2'
	terminal send-keys Enter quit Enter
	wait_until shows 'FAIL A-2'
	wait_until shows "'quit' does not match"
	grep -qE 'PASS A-1.*FAIL A-2' screen
	has screen '1 of 2 passed   Job job.xml, lot L7'
	has screen '#########'
	terminal resize-window -x 40 -y 12
	wait_until shows 'Load a panel'
	terminal resize-window -x 100 -y 30
	terminal send-keys C-c
	wait_until shows 'exit 4'
	has screen 'FAIL A-2 in fixture right'
}

run_tests
