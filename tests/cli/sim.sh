#!/usr/bin/env bash
# The simulator's options, state file and picture, through wfprog.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

SSD=$FIXTURES/traffic/ssd.trace
UC=$FIXTURES/traffic/uc.trace
CHIP=sim:chip=ssd1680,state=chip.sim

state_is() {
	cp chip.sim out
	json_is "$1"
}

test_a_new_file_is_a_blank_chip() {
	expect 0 wfprog -p "$CHIP,vcom=-1.5,temp=8" probe
	state_is '.format == 1 and .otp == "00" * 5832 and .vcom_cells == "0000" and .vpp == false'
	state_is '.last_run | .burns == 0 and .complaints == []'
	expect 0 wfprog -p "$CHIP" vcom sense --json
	json_is '.volts == -1.5'
	state_is '.temperature_c == 8'
}

test_format_1_opens() {
	cp "$FIXTURES/sim_state/format-1.sim" chip.sim
	printf 'read 70 CC\nread 40 15\n' >reads.trace
	expect 0 wfprog -p sim:chip=uc8151c,state=chip.sim replay reads.trace
	state_is '.vcom_volts == -1.4 and .glass.runs == "0010000000B8F0FFFF00"'
}

test_a_bad_state_is_refused_and_kept() {
	local edit message
	while IFS='|' read -r edit message; do
		jq "$edit" "$FIXTURES/sim_state/format-1.sim" | tee before >chip.sim
		expect 2 wfprog -p sim:chip=uc8151c,state=chip.sim probe
		has err "$message"
		cmp before chip.sim
	done <<-'END'
		.format = 2|format 2; this version reads 1
		del(.format)|not a simulator's state
		.chip = "ssd1680"|simulated ssd1680, not of a uc8151c
		.otp += "FF"|damaged at "otp"
		del(.user_id)|damaged at "user_id"
		.powered.x = -1|damaged at "x"
		.glass.runs += "0001000000"|damaged at "runs"
		.temperature_c = 1e9|damaged at "temperature_c"
	END
	head -c 100000 /dev/zero | tr '\0' '[' >chip.sim
	expect 2 capped wfprog -p "$CHIP" probe
	truncate -s 1G chip.sim
	expect 2 capped wfprog -p "$CHIP" probe
	expect 2 wfprog -p sim:chip=ssd1680,state=no/such/folder probe
}

test_bad_options() {
	expect 2 wfprog -p "$CHIP,fault=unplg@3" probe
	has err "'unplug'"
	expect 2 wfprog -p "$CHIP,fault=kill@soon" probe
	expect 2 wfprog -p "$CHIP,vcom=1.2" probe
	has err "-5 to 0"
	expect 2 wfprog -p "$CHIP,panel=HTEW0213I5F" probe
	has err "has the uc8151c"
	[ ! -e chip.sim ]
}

test_the_picture_is_saved() {
	need_tool python3
	expect 0 wfprog -p "$CHIP,picture=ssd.png" replay "$SSD"
	same "$(picture ssd.png)" "16x2 .# #."
	expect 0 wfprog -p sim:chip=uc8151c,picture=uc.png replay "$UC"
	same "$(picture uc.png)" "16x2 .# #."
	sed 's/cmd 82 16/&\ncmd 50 47/' "$UC" >inverted.trace
	expect 0 wfprog -p sim:chip=uc8151c,picture=uc.png replay inverted.trace
	same "$(picture uc.png)" "16x2 #. .#"
	sed 's/cmd 00 BF/cmd 00 AF/; s/cmd 22 60/cmd 22 B0/; s/cmd 10 FF/cmd 10 00/; s/cmd 13 FF/cmd 13 00/' \
		"$UC" >red.trace
	expect 0 wfprog -p sim:chip=uc8151c,picture=uc.png replay red.trace
	same "$(picture uc.png)" "16x2 #. .r"
}

test_the_glass_outlasts_a_run() {
	need_tool python3
	# Turns the first 8 pixels black, and leaves those outside that window alone.
	sed 's/cmd 10.*/cmd 91\ncmd 90 00 07 00 00 00 01 01\ncmd 10 FF FF/; s/cmd 13.*/cmd 13 00 00/' "$UC" >window.trace
	expect 0 wfprog -p sim:chip=uc8151c,state=chip.sim replay "$UC"
	expect 0 wfprog -p sim:chip=uc8151c,state=chip.sim,picture=uc.png replay window.trace
	same "$(picture uc.png)" "16x2 ## #."
	state_is '.last_run | .refreshes[0].frames == 80 and .complaints == []'
}

kill_at() {
	rm chip.sim
	expect 137 wfprog -p "$CHIP,fault=kill@$1" vcom program --volts -1 --yes
}

test_a_kill_loses_no_burn() {
	local before=0 after middle
	expect 0 wfprog -p "$CHIP" vcom program --volts -1 --yes
	# Closes in on the first step after the burn command.
	after=$(jq .last_run.steps chip.sim)
	while ((after - before > 1)); do
		middle=$(((before + after) / 2))
		kill_at "$middle"
		if [ "$(jq .last_run.burns chip.sim)" = 0 ]; then before=$middle; else after=$middle; fi
	done
	kill_at "$before"
	state_is '.vcom_cells == "0000"'
	kill_at "$after"
	state_is '.vcom_cells == "2800" and .vpp'
	expect 0 wfprog -p "$CHIP" vcom read --json
	json_is '.volts == -1'
	state_is '.vpp == false'
}

run_tests
