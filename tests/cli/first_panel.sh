#!/usr/bin/env bash
# What a first user with a real panel would meet, as far as the simulator can show it.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

FLOWS=$FIXTURES/flows
SSD=sim:chip=ssd1680,state=chip.sim
UC=sim:chip=uc8151c,state=chip.sim

# station VCOM_ATTRIBUTES SIM_OPTIONS: senses and burns one UC8151C.
station() {
	echo "<job format='1' waveforms='$FLOWS/uc8151c.xml'><vcom source='sense' $1/></job>" >job.xml
	wfprog -p "sim:chip=uc8151c,$2" station job.xml --journal "$RANDOM.db" --yes --serial A
}

test_one_vcom_policy_for_the_bench_and_the_station() {
	expect 4 wfprog -p $UC,vcom=-0.1 otp program "$FLOWS/uc8151c.xml" --vcom sense --yes
	has err 'the end of the scale'
	expect 4 station '' vcom=-0.1
	has out 'the end of the scale'
	expect 4 wfprog -p $UC,vcom=-1.5,noise=0.5 vcom program --sense --readings 9 --yes
	has err 'more than --max-spread 0.2'
	expect 4 station 'readings="9"' vcom=-1.5,noise=0.5
	has out 'the job allows 0.2'
	expect 0 station 'readings="9" spread="1.1"' vcom=-1.5,noise=0.5
	expect 0 wfprog -p $UC,vcom=-1.5,noise=0.5 vcom program --sense --readings 9 --max-spread 1.1 --yes
}

test_the_median_reading_counts() {
	expect 0 wfprog -p $SSD,vcom=-1.5,noise=0.5 vcom sense --readings 9 --json
	json_is '.volts == (.readings | sort)[4] and .spread > 0.3 and all(.readings[]; . + 1.5 | fabs <= 0.5)'
	json_is '.spread - (.readings | max - min) | fabs < 1e-9'
	mv out first
	expect 0 wfprog -p $SSD,vcom=-1.5,noise=0.5 vcom sense --readings 9 --json
	cmp first out
}

test_a_sensing_that_does_nothing_gives_no_value() {
	expect 3 wfprog -p $SSD,fault=silent-sense otp program "$FLOWS/ssd1680.xml" --vcom sense --yes
	has err 'nothing was measured'
	expect 4 wfprog -p sim:chip=uc8151c,fault=silent-sense vcom program --sense --yes
}

test_the_makers_area_is_neither_burnt_nor_compared() {
	wf build "$FLOWS/uc8151c.xml" -o own.bin
	{ head -c 4080 own.bin && printf 'a donor chip....'; } >donor.bin
	expect 0 wfprog -p $UC probe
	jq '.otp |= .[:8160] + "12" * 16' chip.sim >marked.sim
	mv marked.sim chip.sim
	expect 0 wfprog -p $UC probe --json
	json_is .blank
	expect 0 wfprog -p $UC otp program donor.bin --yes
	lacks err 'simulated chip'
	same "$(jq -r '.otp[8160:]' chip.sim)" 12121212121212121212121212121212
	expect 0 wfprog -p $UC otp verify donor.bin
	expect 0 wfprog -p $UC otp verify own.bin
}

test_what_answers_is_reported_when_the_otp_cannot_be_read() {
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --user-id CAFE00168000550100DB
	expect 3 wfprog -p $SSD,fault=no-otp-read probe --json
	json_is '.temperature == 25 and .user_id == "CAFE00168000550100DB" and .blank == null'
	json_is '.error | startswith("reading the OTP failed")'
	expect 0 wfprog -p $SSD,fault=no-otp-read show --otp --json
	json_is '.busy_ms > 500 and .predicted_ms == null'
	has err 'going on without the waveform OTP'
}

test_vcom_comes_from_the_slot_when_the_cell_is_blank() {
	wf new --chip ssd1680 | wf set - vcom=-1.7 -o own.xml
	sed 's/ vcom="[^"]*"//' own.xml >none.xml
	expect 0 wfprog -p $SSD show none.xml
	has err 'neither the waveform nor the panel has a VCOM'
	expect 0 wfprog -p $SSD otp program own.xml --yes
	expect 0 wfprog -p $SSD show none.xml --trace steps
	has steps 'cmd 2C 44'
	expect 0 wfprog -p $SSD show "$FLOWS/ssd1680.xml" --vcom panel --json
	json_is '.vcom == -1.7'
	expect 0 wfprog -p $SSD vcom read
	has out 'slot 0: -1.7 V'
}

test_a_burn_too_fast_to_see_is_judged_by_the_read_back() {
	expect 0 wfprog -p $SSD,fault=fast-burn otp program "$FLOWS/ssd1680.xml" --vcom -1.2 --yes
	rm chip.sim
	expect 5 wfprog -p $SSD,fault=fast-burn,fault=no-vpp vcom program --volts -1.2 --yes --json
	json_is '.outcome == "untouched"'
}

test_the_initial_code_is_reported() {
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes
	jq '.initial_code = "8B9C960F"' chip.sim >coded.sim
	for command in probe qualify 'otp read -o otp.bin'; do
		# shellcheck disable=SC2086 # a command and its options
		expect 0 wfprog -p sim:state=coded.sim $command --json
		json_is '.initial_code == "8B9C960F"'
	done
}

test_the_datasheets_smaller_rules_are_kept() {
	local file=$WF_ROOT/waveforms/ZJY128296-029EAAMFGN.xml
	expect 0 wfprog -p $SSD show "$file" --waveform grey --trace steps
	same "$(grep -A2 -m1 '^cmd 12' steps | paste -sd,)" 'cmd 12,wait,delay 10'
	has steps 'cmd 3C 07' # ram11 is its white
	expect 0 wfprog -p sim:chip=uc8151c show "$FLOWS/uc8151c.xml" --window 0,5,8,1 --trace steps
	has steps 'cmd 90 00 07 00 04 00 05 01'
	lacks err 'simulated chip'
	wf new --chip uc8151d | sed 's/<band /&gates-on="0x01" /' | wf set - vcom=-3.05 -o gates.xml
	expect 0 wfprog -p sim:chip=uc8151d load gates.xml --trace steps
	has steps 'cmd 2A 01 00'
	has steps 'cmd 82 3B'
}

test_a_station_dry_run_prints_json() {
	echo "<job format='1' waveforms='$FLOWS/uc8151c.xml'/>" >job.xml
	expect 0 wfprog -p $UC station job.xml --dry-run --json
	json_is '.chip == "uc8151c" and .fixtures == 1'
}

run_tests
