#!/usr/bin/env bash
# wfprog otp and vcom, on the simulator.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

FLOWS=$FIXTURES/flows
SSD=sim:chip=ssd1680,state=chip.sim
UC=sim:chip=uc8151c,state=chip.sim

# chip KEY: a value of the simulator's state file.
chip() {
	jq -r ".$1" chip.sim
}

cells() {
	grep -E '^ "(otp|vcom_cells|options|user_id)"' chip.sim
}

test_each_chip_is_burnt_read_and_verified() {
	local name
	for name in ssd1680 ssd1680a uc8151c; do
		rm -f chip.sim
		set -- -p "sim:chip=$name,state=chip.sim"
		expect 1 wfprog "$@" otp verify "$FLOWS/$name.xml"
		has err blank
		expect 0 wfprog "$@" otp program "$FLOWS/$name.xml" --yes
		has out '[simulated] burnt and verified'
		same "$(chip 'last_run.complaints | length')" 0
		expect 0 wfprog otp verify "$FLOWS/$name.xml" "$@" --json
		json_is '.same and .simulated'
		expect 0 wfprog --json "$@" otp program "$FLOWS/$name.xml"
		json_is '.outcome == "untouched" and .areas == []'

		expect 0 wf build "$FLOWS/$name.xml" -o built.bin
		expect 0 wfprog "$@" otp read -o read.bin
		cmp built.bin read.bin
		expect 0 wfprog "$@" otp read -o read.xml
		has read.xml simulated
		expect 0 wfprog "$@" otp verify read.xml
	done
}

test_options_and_user_id_burn_together() {
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --ping-pong \
		--user-id CAFE00168000550100DB --version-id 03000000
	same "$(chip options)" 000C0000004003000000
	same "$(chip user_id)" CAFE00168000550100DB
	expect 0 wfprog -p $SSD probe --json
	json_is '.user_id == "CAFE00168000550100DB" and .mode_bits == "0xC" and .slots == 4'
	expect 4 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --user-id 00000000000000000001
	has err 'user ID'
	expect 2 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --user-id CAFE
	expect 2 wfprog -p sim:chip=uc8151c otp program "$FLOWS/uc8151c.xml" --version-id 03000000
}

test_raw_image_takes_its_mode_bits_from_the_command_line() {
	expect 0 wf build "$FLOWS/ssd1680.xml" -o otp.bin
	expect 0 wfprog -p $SSD otp program otp.bin --yes
	has err --mode-bits
	expect 1 wfprog -p $SSD otp verify "$FLOWS/ssd1680.xml"
	expect 0 wfprog -p $SSD otp program otp.bin --mode-bits 0xC --yes --json
	json_is '.areas == ["options"]'
	expect 0 wfprog -p $SSD otp verify "$FLOWS/ssd1680.xml"
}

test_factory_dump_is_burnt_exactly() {
	need_corpus
	local dump=$WF_CORPUS/otp/uc8176_3c_repaired.bin
	expect 0 wfprog -p sim:chip=uc8176,state=chip.sim otp program "$dump" --yes
	same "$(chip otp)" "$(xxd -p -u "$dump" | tr -d '\n')"
	expect 0 wfprog -p sim:chip=uc8176,state=chip.sim qualify
	has out '9 bands play'
	expect 0 wfprog -p sim:chip=uc8151c otp program "$dump" --dry-run
	has err "defaults are a uc8176's"
}

test_refusals_burn_nothing() {
	expect 0 wfprog -p $SSD probe
	local blank
	blank=$(cells)
	expect 4 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml"
	expect 4 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" <&-
	expect 4 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" <<<yes
	expect 4 wfprog -p $SSD otp program "$FLOWS/ssd1680a.xml" --yes
	has err '153 bytes'
	expect 4 wfprog -p $SSD otp program "$FLOWS/uc8151c.xml" --yes
	expect 4 wfprog -p $SSD,fault=low-supply otp program "$FLOWS/ssd1680.xml" --yes
	expect 4 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --chip ssd1680a
	expect 4 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --panel HTEW0213I5F
	expect 4 wfprog -p $SSD vcom program --volts -1 --yes --chip ssd1681 --panel ZJY128296-029EAAMFGN
	expect 2 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --mode-bits 1
	sed 's/frames="30"/frames="0"/' "$FLOWS/ssd1680.xml" >silent.xml
	expect 4 wfprog -p $SSD otp program silent.xml --yes
	has err 'checks found'
	expect 2 wfprog -p $SSD otp program missing.xml --yes
	expect 2 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --trace no/such/folder
	expect 2 wfprog -p $SSD -p $SSD otp program "$FLOWS/ssd1680.xml" --yes
	expect 3 wfprog -p $SSD,fault=no-panel otp program "$FLOWS/ssd1680.xml" --yes --json
	json_is '.simulated and (.error | contains("no panel"))'
	same "$(cells)" "$blank"
}

test_other_contents_are_refused_with_addresses() {
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes
	sed 's/frames="25"/frames="26"/' "$FLOWS/ssd1680.xml" >other.xml
	expect 4 wfprog -p $SSD otp program other.xml --yes
	has err 'at 0x003C-0x003D'
	expect 1 wfprog -p $SSD otp verify other.xml
	has err '(the first is 19, not 1A)'
}

test_unknown_flows_are_refused_with_the_reason() {
	sed 's/chip="ssd1680" panel="[^"]*"/chip="ssd1681"/' "$FLOWS/ssd1680.xml" >ssd1681.xml
	expect 4 wfprog -p sim:chip=ssd1681 otp program ssd1681.xml --yes --accept-unproven
	has err --sequence
	expect 4 wfprog -p sim:chip=ssd1681 otp read -o otp.bin
	expect 0 wfprog -p sim:chip=ssd1681 vcom program --volts -1.2 --yes
	expect 4 wfprog -p sim:chip=uc8151d vcom program --volts -1.2 --yes
	expect 4 wfprog -p sim:chip=uc8151d vcom read
}

test_an_unmapped_chip_takes_a_raw_image() {
	expect 0 wf build "$FLOWS/uc8151c.xml" -o otp.bin
	expect 0 wfprog -p sim:chip=uc8151d,state=chip.sim otp program otp.bin --yes
	has err unchecked
	same "$(chip otp)" "$(xxd -p -u otp.bin | tr -d '\n')"
	head -c 4096 /dev/zero >zeros.bin
	expect 2 wfprog -p sim:chip=uc8151d otp program zeros.bin --yes
}

test_a_signal_lets_the_burn_under_way_finish_and_starts_no_other() {
	expect 0 wfprog -p sim:chip=ssd1680 otp program "$FLOWS/ssd1680.xml" --yes --trace steps
	local step
	step=$(sed '/^cmd 30/q' steps | grep -cE '^(cmd|read|reset|power|vpp|wait)')
	# The look at BUSY that tells the family is a step of the simulator's too, twice over.
	expect 5 wfprog -p "$SSD,fault=interrupt@$((step + 3))" otp program "$FLOWS/ssd1680.xml" --yes
	has err interrupted
	same "$(chip last_run.burns) $(chip vpp)" '1 false'
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --json
	json_is '.areas == ["options"]'
}

test_failed_burns_say_what_changed() {
	expect 5 wfprog -p $SSD,fault=no-vpp otp program "$FLOWS/ssd1680.xml" --yes --json
	json_is '.outcome == "untouched"'
	has err 'No bit changed'
	expect 5 wfprog -p $SSD,fault=stuck-bit@60 otp program "$FLOWS/ssd1680.xml" --yes --json
	json_is '.outcome == "retry"'
	has err '1 byte of the waveform OTP at 0x003C'
	same "$(chip vpp)" false
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes
}

# The unit tests sweep the flows; this sweeps the exit codes of the whole command.
test_unplugging_or_a_signal_at_any_step() {
	expect 0 wfprog -p $UC probe
	cp chip.sim blank.sim
	local blank burnt steps fault step status
	blank=$(cells)
	expect 0 wfprog -p $UC otp program "$FLOWS/uc8151c.xml" --yes
	burnt=$(cells)
	steps=$(chip last_run.steps)
	for fault in unplug interrupt; do
		for step in $(seq "$steps"); do
			cp blank.sim chip.sim
			status=0
			wfprog -p "$UC,fault=$fault@$step" otp program "$FLOWS/uc8151c.xml" --yes \
				>out 2>err || status=$?
			case $fault/$status in
			*/0) same "$(cells)" "$burnt" ;;
			unplug/3 | interrupt/4) same "$(cells)" "$blank" ;;
			unplug/5) ;;
			*) fail "$fault@$step: exit $status: $(cat err)" ;;
			esac
			has chip.sim '"vpp": false'
		done
	done
}

test_dry_run_prints_the_steps_of_the_burn() {
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --dry-run
	same "$(chip last_run.burns)" 0
	mv out dry
	expect 4 wfprog -p $SSD replay dry
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --trace real
	local steps='/^# burning/,/^# reset, read/p'
	same "$(sed -n "$steps" dry | grep -v ^read)" "$(sed -n "$steps" real | grep -v ^read)"
	# SSD1619A p41-42, each after a rehearsal with no VPP.
	same "$(sed -n '/^# burning/,/^# reset, read/p' real | grep -xE 'vpp .*|reset|cmd (30|36|22 01)' | paste -sd,)" \
		'reset,vpp on,reset,cmd 30,cmd 22 01,vpp off,reset,vpp on,reset,cmd 36,vpp off,cmd 22 01'
	has real 'cmd 44 00 15'
	has real 'cmd 45 00 00 27 01'

	expect 0 wfprog otp program "$FLOWS/uc8151c.xml" --dry-run --json
	json_is '(.steps | index("cmd A0 A5") < index("vpp on")) and .adapter == null'
	expect 3 wfprog otp program "$FLOWS/uc8151c.xml" --yes
}

test_vpp_has_time_to_fall_before_the_read_back() {
	expect 0 wfprog otp program "$FLOWS/uc8151c.xml" --dry-run
	same "$(grep -m1 -A1 -x 'vpp off' out | tail -n 1)" 'delay 50'
}

test_vendor_sequence_replaces_the_built_in_steps() {
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --trace steps \
		--sequence "$FLOWS/ssd1680.sequence"
	has steps 'cmd 39 03'
	lacks steps 'vpp on'
	expect 0 wfprog -p $SSD otp verify "$FLOWS/ssd1680.xml"
	expect 2 wfprog -p $SSD vcom program --volts -1 --yes --sequence "$FLOWS/ssd1680.sequence"
}

test_a_sequence_that_switches_the_panel_off_is_read_back() {
	cat "$FLOWS/ssd1680.sequence" - <<<'power off' >off.sequence
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --sequence off.sequence
	has out verified
}

test_an_otp_with_no_full_refresh_draws_a_warning() {
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --waveform fast --dry-run
	has err 'no full refresh'
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --dry-run
	lacks err 'no full refresh'
}

test_vcom_is_sensed_at_the_products_gate_voltage() {
	sed 's/vgh="20"/vgh="17"/; s/ vcom="-1.0"//' "$FLOWS/ssd1680.xml" >product.xml
	expect 2 wfprog -p $SSD otp program product.xml --yes
	expect 0 wfprog -p $SSD,vcom=-1.4 otp program product.xml --vcom sense --yes --trace steps
	has steps 'cmd 03 11'
	same "$(chip vcom_cells) $(chip 'otp[316:318]')" '3800 38'
	expect 0 wfprog -p $SSD vcom program --sense --trace steps
	has steps 'cmd 03 11'
}

test_consent_is_typed_on_a_terminal() {
	need_tool script
	local command="wfprog -p $SSD vcom program --volts -1"
	expect 4 script -qec "$command" /dev/null <<<yes
	same "$(chip vcom_cells)" 0000
	expect 0 script -qec "$command" /dev/null <<<burn
	has out 'cannot be undone'
	same "$(chip vcom_cells)" 2800
}

test_vcom_is_sensed_on_each_family() {
	expect 0 wfprog -p sim:chip=ssd1680,vcom=-1.4 vcom sense --readings 3 --seconds 2 --json \
		--trace steps
	json_is '.volts == -1.4 and .spread == 0 and (.readings | length) == 3 and .simulated'
	has steps 'cmd 29 41'
	expect 0 wfprog -p sim:chip=uc8151c,vcom=-1.35 vcom sense "$FLOWS/uc8151c.xml" --json \
		--trace steps
	json_is '.volts == -1.35'
	has steps 'cmd 80 11'
	expect 2 wfprog -p sim:chip=uc8151c vcom sense --seconds 4
	has err '3, 5, 8 or 10'
}

test_ssd_vcom_goes_to_the_default_cell_then_the_spare() {
	expect 0 wfprog -p $SSD otp program "$FLOWS/ssd1680.xml" --yes --user-id CAFE00168000550100DB
	same "$(chip vcom_cells)" 0000
	expect 0 wfprog -p $SSD,vcom=-1.2 vcom program --sense --yes --json
	json_is '.volts == -1.2'
	has err "the panel's own differs"
	expect 0 wfprog -p $SSD vcom program --volts -1.2
	has out 'nothing to do'
	expect 0 wfprog -p $SSD vcom program --volts -1.35 --yes
	has err spare
	expect 4 wfprog -p $SSD vcom program --volts -1.5 --yes
	expect 0 wfprog -p $SSD vcom read --json
	json_is '.volts == -1.35 and .spare_vcom'
	same "$(chip vcom_cells) $(chip options)" '3036 800C0000000000000000'
	same "$(chip user_id)" CAFE00168000550100DB
}

test_vcom_outside_the_limits_is_not_burnt() {
	expect 4 wfprog -p $SSD,vcom=-2.8 vcom program --sense --min -2.5 --max -0.5 --yes
	expect 4 wfprog -p $SSD vcom program --volts -0.4 --max -0.5 --yes
	expect 2 wfprog -p $SSD vcom program --volts -5 --yes
	expect 2 wfprog -p $SSD vcom program --volts 1.2 --yes
	expect 2 wfprog -p $SSD vcom program --yes
	expect 4 wfprog -p sim:chip=uc8151c,vcom=-0.1 vcom program --sense --yes
	has err 'end of the scale'
	same "$(chip vcom_cells)" 0000
}

test_one_vcom_goes_into_slots_and_cell() {
	expect 0 wfprog -p $SSD,vcom=-1.4 otp program "$FLOWS/ssd1680.xml" --vcom sense --yes
	lacks err differs
	same "$(chip vcom_cells) $(chip 'otp[316:318]') $(chip 'otp[1270:1272]')" '3800 38 38'
	expect 1 wfprog -p $SSD otp verify "$FLOWS/ssd1680.xml"
	expect 0 wfprog -p $SSD otp verify "$FLOWS/ssd1680.xml" --vcom panel
}

test_uc_vcom_goes_into_every_block() {
	expect 0 wfprog -p $UC vcom program --volts -1.45 --yes
	same "$(chip 'otp[522:524]') $(chip 'otp[7690:7692]')" '1B 1B'
	sed 's/vcom="-1.0"/vcom="-1.1"/' "$FLOWS/uc8151c.xml" >uc.xml
	expect 4 wfprog -p $UC otp program uc.xml --yes
	has err '--vcom panel'
	expect 0 wfprog -p $UC otp program uc.xml --vcom panel --yes
	expect 0 wfprog -p $UC vcom read --json
	json_is '.volts == -1.45'
}

run_tests
