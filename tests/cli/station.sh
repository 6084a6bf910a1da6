#!/usr/bin/env bash
# shellcheck source=tests/station_lib.sh
. "$WF_ROOT/tests/station_lib.sh"

test_minimal_job_burns_each_chip() {
	for CHIP in ssd1680 ssd1680a uc8151c; do
		job "$SENSE"
		expect 0 wfprog -p "sim:chip=$CHIP,state=$CHIP,vcom=-1.4" station job.xml \
			--journal line.db --serial "$CHIP-1" --yes
		has out "PASS $CHIP-1 (simulated), VCOM -1.4 V"
		has out 'yield 100.0%'
		same "$(jq -c '[.vpp, .last_run.complaints]' "$CHIP")" '[false,[]]'
		expect 0 wfprog -p "sim:chip=$CHIP,state=$CHIP" vcom read --json
		json_is '.volts == -1.4'
	done
}

test_record_is_complete() {
	job '<vcom source="sense" readings="2" offset="-0.1"/><user-id template="CA {number:2}"/>
		<picture image="checker"/>' 'name="tag" version="01 02 03 04"'
	wf build panel.xml -o image.bin
	expect 0 station -p sim:chip=ssd1680,state=a,vcom=-1.4,temp=22 --serial A258 \
		--operator night --station bench
	json_is '.serial == "A258" and .simulated and .operator == "night" and .station == "bench"
		and .job == "tag" and .vcom_volts == -1.5 and .readings == [-1.4, -1.4]
		and .temperature_c == 22 and .user_id == "CA010200000000000000"
		and .steps[:4] == ["identify", "guards", "sense", "burn"]
		and .steps[-2:] == ["verify", "picture"] and (.adapter | test("ssd1680"))'
	same "$(jq -r .job_sha256 out)  job.xml" "$(sha256sum job.xml)"
	same "$(jq -r .image_sha256 out)  image.bin" "$(sha256sum image.bin)"
	same "$(jq -r .otp_before_sha256 out)  -" "$(head -c 5832 /dev/zero | sha256sum)"
	same "$(wfprog journal line.db --format json | jq -c '.units[0]')" "$(jq -c . out)"
	same "$(jq -r '.user_id' a | tr -d ' ' | tr a-f A-F)" CA010200000000000000
	same "$(jq -r '.last_run.refreshes[-1].source' a)" otp
	same "$(sql 'SELECT otp_before = zeroblob(5832) FROM records')" 1
}

test_job_is_checked_before_any_panel() {
	local case
	for case in '<vcom source="fixed" volts="-1.37"/>' '<picture image="absent.png"/>' \
		'<vcom source="fixed" volts="-1" max="-2"/>' '<vcom source="csv" file="absent.csv"/>'; do
		job "$case"
		unit 2 A a
	done
	job "$SENSE" 'chip="uc8151c"'
	unit 2 A a
	job "$SENSE" "sha256=\"$(printf '%064d' 0)\""
	unit 4 A a
	has err "$(sha256sum <panel.xml | cut -c 1-64)"
	CHIP=uc8151c job '<user-id template="01"/>'
	unit 2 A a
	has err 'job.xml:2'
	echo '<job format="2" waveforms="panel.xml"/>' >job.xml
	unit 2 A a
	expect 2 capped wfprog station /dev/zero --dry-run
	has err 'limit'
	job '<vcom source="csv" file="/dev/zero"/>'
	expect 2 capped wfprog station job.xml --dry-run
	has err 'limit'
	job "$SENSE"
	expect 4 station --serial A
	has err accept-unproven
	expect 2 station -p sim:chip=ssd1680,state=a -p ftdi --accept-unproven
	has err 'simulated and real'
	job "$SENSE" "sha256=\"$(sha256sum <panel.xml | cut -c 1-64)\""
	expect 0 station -p sim:chip=ssd1680,state=a --dry-run
	if [ -e a ] || [ -e line.db ]; then fail 'a panel or the journal was opened'; fi
}

test_vcom_table_row_limit() {
	job '<vcom source="csv" file="big.csv"/>'
	{ echo serial,vcom && seq -f '%.0f,-1' 1000000; } >big.csv
	expect 0 capped wfprog -p sim:chip=ssd1680 station job.xml --dry-run
	echo 0,-1 >>big.csv
	expect 2 capped wfprog -p sim:chip=ssd1680 station job.xml --dry-run
	has err 'big.csv:1000002: error: too many rows'
}

test_schema_takes_the_fixtures() {
	need_tool xmllint
	expect 0 xmllint --noout --schema "$WF_ROOT/formats/job/job.xsd" "$FIXTURES"/job/*.xml
}

test_no_consent_no_burn() {
	job "$SENSE"
	expect 4 wfprog -p sim:chip=ssd1680,state=a station job.xml --journal line.db --serial A
	same "$(burns a)" 0
}

test_refusals_leave_the_panel_untouched() {
	job "$SENSE"'<temperature min="15" max="30"/>'
	unit 4 A a,vcom=-2.8
	verdict fail untouched vcom-limits
	unit 4 A a,vcom=-1.4,temp=35
	verdict fail untouched temperature
	unit 3 A a,temp=25,fault=no-panel
	verdict fail untouched no-answer
	unit 4 A a,fault=low-supply
	verdict fail untouched guard
	CHIP=ssd1680a unit 4 A other
	verdict fail untouched wrong-chip
	job "$SENSE"'<expect status="0x7F"/>'
	unit 4 A a
	verdict fail untouched wrong-chip
	same "$(sql 'SELECT count(*), sum(burnt) FROM records')" '6|0'
}

test_serials_and_panels_pair_once() {
	for CHIP in ssd1680 uc8151c; do
		rm -f line.db a b c
		job "$SENSE"
		unit 0 A1 a,vcom=-1.4
		unit 0 A1 a,vcom=-1.5
		verdict repeat good
		same "$(burns a)" 0
		unit 4 A2 a
		verdict fail untouched already-programmed
		unit 4 a1 b,vcom=-1.6
		verdict fail untouched duplicate-serial
		same "$(burns b)" 0
		unit 0 A2 b
		unit 4 A1 b
		verdict fail untouched duplicate-serial
	done
}

test_user_id_tells_twins_apart() {
	job "$SENSE"'<user-id template="{serial:2}"/>'
	unit 0 A1 a
	unit 0 A2 b
	unit 4 A1 b
	unit 4 A10 c
	verdict fail untouched bad-serial
}

test_vcom_from_a_table_fixed_or_not_at_all() {
	mkdir jobs
	cp "$FIXTURES/vcom_table/supplier.csv" jobs
	job '<vcom source="csv" file="supplier.csv" min="-2.5"/>'
	mv job.xml panel.xml jobs
	printf 'A1\nA2\nA3\nA4\n' |
		expect 4 wfprog -p sim:chip=ssd1680 station jobs/job.xml --journal line.db --yes --json
	same "$(jq -sc 'map([.vcom_volts, .cause])' out)" \
		'[[-1.2,null],[-1.625,null],[-2.9,"vcom-limits"],[null,"bad-serial"]]'
	job '<vcom source="fixed" volts="-2"/>'
	unit 0 B b
	json_is '.vcom_volts == -2 and .readings == []'
	job ''
	unit 0 C c
	expect 0 wfprog -p sim:chip=ssd1680,state=c otp verify panel.xml
}

test_vcom_rounds_to_a_coarse_step_but_not_past_the_range() {
	job '<vcom source="csv" file="table.csv"/>'
	wf new --chip uc8253 >panel.xml
	printf 'serial,vcom\nA,-1.44\nB,-0.01\n' >table.csv
	printf 'A\nB\n' | expect 4 station -p sim:chip=uc8253
	same "$(jq -sc 'map(.cause // .vcom_volts)' out)" '[-1.4,"vcom-limits"]'
}

test_raw_image() {
	job "$SENSE"
	wf build panel.xml -o image.bin
	echo '<job format="1" waveforms="image.bin" chip="ssd1680"/>' >job.xml
	unit 0 A a
	has err 'holds no mode bits'
	expect 0 wfprog -p sim:chip=ssd1680,state=a otp read -o read.bin
	cmp image.bin read.bin
}

test_failed_burns_say_what_to_do() {
	job "$SENSE"
	unit 5 A a,fault=no-vpp
	verdict fail untouched burn
	unit 0 A a
	unit 5 B b,fault=stuck-bit@0
	verdict fail retry burn
	unit 5 B b,fault=stuck-bit@0
	verdict fail retry burn
	has out 'these bits are stuck'
}

test_scanner_input() {
	job "$SENSE"
	printf '\xEF\xBB\xBFA1\r\n\r\n A2\t\rA\033[2J\n%065d\nA3' 0 | expect 2 station -p sim:chip=ssd1680
	same "$(jq -sc 'map(.serial + .result)' out)" '["A1pass","A2pass","A3pass"]'
	has err 0x1B
	has err 'has 65'
	lacks err $'\033'
	expect 2 station -p sim:chip=ssd1680
	has err 'no serial'
	expect 2 capped wfprog -p sim:chip=ssd1680 station job.xml --journal line.db --yes \
		< <(tr '\0' A </dev/zero)
	has err 'limit'
}

test_odd_serials_stay_text() {
	local serial="=1+2,\"x\"'); DROP TABLE units;--"
	job "$SENSE"
	unit 0 "$serial" a
	expect 0 wfprog journal line.db --serial "$serial" --format json
	same "$(jq -r '.units[0].serial' out)" "$serial"
	expect 0 wfprog journal line.db --format csv
	has out "\"'=1+2,\"\"x\"\"'); DROP TABLE units;--\","
}

test_counter_carries_on() {
	job "$SENSE"
	printf '\r\n\r\nW-1x\r\n' | expect 0 station -p sim:chip=ssd1680 --counter W-09
	same "$(jq -sc 'map(.serial)' out)" '["W-09","W-10","W-1x"]'
	echo | expect 0 station -p sim:chip=ssd1680 --counter W-09
	json_is '.serial == "W-11"'
	printf '\n\n' | expect 4 station -p sim:chip=ssd1680 --counter W-99
	json_is '.serial == "W-99"'
	has err 'run out'
}

test_failures_in_a_row_stop_the_line() {
	job "$SENSE"
	seq 9 | expect 3 station -p sim:chip=ssd1680,fault=no-panel
	same "$(wc -l <out)" 3
	has err 'stopped after 3 failures in a row'
}

test_gang_works_around_bad_fixtures() {
	job "$SENSE"'<fixture name="good" programmer="sim:chip=ssd1680"/>
		<fixture name="stuck" programmer="sim:chip=ssd1680,fault=stuck-busy"/>
		<fixture name="gone" programmer="sim:chip=ssd1680,fault=unplug@9"/>' 'stop-after="1"'
	seq 6 | expect 3 station
	same "$(jq -sc 'sort_by(.serial) | map(.fixture + .result)' out)" \
		'["goodpass","stuckfail","gonefail","goodpass","goodpass","goodpass"]'
	printf 'fixture:2\nB\nfixture:2\nC\nfixture:9\nD\nE\n' |
		expect 2 station -p good -p sim:chip=ssd1680
	same "$(jq -sc 'sort_by(.serial) | map(.serial + .fixture)' out)" '["B2","C2","Egood"]'
}

test_gang_of_ftdi_adapters() {
	local name fixtures=''
	# shellcheck source=tests/usb/lib.sh
	. "$WF_ROOT/tests/usb/lib.sh"
	for name in A B C; do
		fixtures+="<fixture name='$name' programmer='ftdi:serial=$name,vpp=ad7:low'/>"
	done
	job '<vcom source="fixed" volts="-1.5"/>'"$fixtures"
	unit 0 1 simulated
	export WF_USB='serial=A,vpp=7,chip=ssd1680,state=a;serial=B,vpp=7,chip=ssd1680,state=b,unplug=vpp'
	seq 3 | expect 3 station --accept-unproven
	same "$(jq -sc 'sort_by(.serial) | map([.simulated, .result, .cause])' out)" \
		'[[false,"pass",null],[false,"fail","no-answer"],[false,"fail","adapter"]]'
	expect 0 wfprog -p sim:chip=ssd1680,state=a vcom read --json
	json_is '.volts == -1.5'
}

test_one_serial_passes_once_among_rivals() {
	local rival
	job "$SENSE"
	for rival in 1 2 3 4; do
		station -p "sim:chip=ssd1680,state=a$rival" -p "sim:chip=ssd1680,state=b$rival" \
			--serial A --serial A >"out$rival" 2>"err$rival" &
	done
	wait
	same "$(jq -sc 'map(.result) | [length, (map(select(. == "pass")) | length)]' out?)" '[8,1]'
	same "$(jq -s 'map(select(.last_run.burns > 0)) | length' a? b?)" 1
}

test_serial_pattern() {
	job "$SENSE"'<serial pattern="(\]C1|01[0-9]{14}10[^[:cntrl:]]+[[:cntrl:]]21)?(A-[0-9]{4})" group="2"/>'
	printf ']C1A-0100\nA-0101A-0101\nquit\nA-0102\nA-01\00003\n010401234567890110L7\03521A-0104\n' |
		expect 2 station -p sim:chip=ssd1680
	same "$(jq -sc 'map(.serial)' out)" '["A-0100","A-0102","A-0104"]'
	same "$(grep -c 'does not match' err)" 2
	has err NUL
	unit 2 quit a
}

test_slips_do_not_stop_a_fixture() {
	job "$SENSE" 'stop-after="1"'
	printf '%s\n' A B C A | expect 4 station -p sim:chip=ssd1680,state=a
	same "$(jq -sc 'map(.result)' out)" '["pass","fail","fail","repeat"]'
	lacks err cable
}

test_hooks() {
	cat >route <<-'END'
		#!/bin/sh
		case $(jq -r .serial) in
		VETO) echo "not through $1" >&2; exit 3 ;;
		SLOW) sleep 60 ;;
		esac
	END
	chmod +x route
	# shellcheck disable=SC2016 # no shell may expand it
	job "$SENSE"'<before program="route"><arg value="a; $(b)"/></before>
		<after program="tee"><arg value="-a"/><arg value="labels"/></after>'
	printf 'A\nVETO\n' | expect 4 station -p sim:chip=ssd1680 --lot L1
	same "$(jq -c . labels)" "$(jq -c . out)"
	# shellcheck disable=SC2016 # no shell may expand it
	same "$(jq -sc 'map([.lot, .cause, .reason, .burnt])' out)" \
		'[["L1",null,null,true],["L1","veto","route exited with 3: not through a; $(b)",false]]'
	job "$SENSE"'<before program="route" seconds="0.2"/>'
	unit 4 SLOW a
	has out 'did not finish in 0.2 s'
	job "$SENSE"'<after program="false"/>'
	unit 1 B a
	verdict pass good
	has err 'false exited with 1'
	job '<before program="route --now"/>'
	unit 2 C a
	has err 'job.xml:2'
}

test_simulated_noise_differs_by_serial_and_repeats() {
	job "$SENSE"
	seq 12 | expect 0 station -p sim:chip=ssd1680,vcom=-1.5,noise=0.1
	jq -s 'map(.vcom_volts)' out >first
	jq -e '(unique | length) > 3 and min >= -1.6 and max <= -1.4' first
	seq 12 | JOURNAL=other.db expect 0 station -p sim:chip=ssd1680,vcom=-1.5,noise=0.1
	same "$(jq -s 'map(.vcom_volts)' out)" "$(cat first)"
}

run_tests
