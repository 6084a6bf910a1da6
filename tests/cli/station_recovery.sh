#!/usr/bin/env bash
# shellcheck source=tests/station_lib.sh
. "$WF_ROOT/tests/station_lib.sh"

# Kills a unit at every step of a burn, then presents its panel again, by when its VCOM has drifted.
# A panel must end just as if it had been programmed at one go, at one reading or the other.
kill_at_every_step() {
	local step steps stride=1 kills=0 gang=()
	unit 0 first first,vcom=-1.4
	unit 0 second second,vcom=-1.5
	steps=$(jq .last_run.steps first)
	for ((step = steps; step > 0; step -= stride, kills++)); do
		unit 137 "S$step" "p$step,vcom=-1.4,fault=kill@$step" 2>/dev/null
		gang+=(-p "sim:chip=$CHIP,state=p$step,vcom=-1.5" --serial "S$step")
		((kills % 16 == 15 || step <= stride)) || continue
		# These panels all look alike, so the operator vouches for them.
		expect 0 station "${gang[@]}" --confirm
		same "$(grep -c 'was interrupted' err)" "$((${#gang[@]} / 4))"
		gang=()
		# Before the intent to burn, neither the panel nor the journal changes from step to step.
		[ "$(sql "SELECT burnt FROM units WHERE serial = 'S$step' AND attempt = 1")" = 1 ] ||
			((step <= 8)) || stride=8
	done
	same "$(jq -c '[.otp, .vcom_cells, .options, .user_id, .vpp]' p[0-9]* | sort -u)" \
		"$(jq -c '[.otp, .vcom_cells, .options, .user_id, .vpp]' first second | sort)"
	same "$(sql "SELECT count(*) FROM records WHERE result = 'interrupted'")" "$kills"
	same "$(sql "SELECT count(*) FROM records WHERE result = 'pass'")" "$((kills + 2))"
	# A rerun goes without sensing only where the journal already held the intent to burn.
	same "$(sql "SELECT count(*) FROM records r WHERE attempt = 2 AND readings IS NULL AND NOT
		(SELECT burnt FROM records WHERE serial = r.serial AND attempt = 1)")" 0
}

test_kill_at_every_step_ssd() {
	job "$SENSE" 'version="01 00 00 00"'
	kill_at_every_step
}

test_kill_at_every_step_uc() {
	CHIP=uc8151c
	job "$SENSE"
	kill_at_every_step
}

last_step() {
	unit 0 trial trial
	jq .last_run.steps trial
}

test_interrupted_serial_and_another_panel() {
	job "$SENSE"
	unit 137 A "a,vcom=-1.4,fault=kill@$(last_step)"
	expect 0 wfprog journal line.db --result interrupted --format json
	json_is '.units | length == 1 and .[0].burnt and .[0].panel == "retry"'
	unit 4 B a
	verdict fail untouched already-programmed
	has err 'may be partly burnt'
	unit 3 A a,fault=no-panel
	verdict fail retry no-answer
	expect 4 station -p sim:chip=ssd1680,state=blank --serial A --confirm
	verdict fail untouched wrong-panel
	unit 0 C c,vcom=-1.7
	unit 4 A c
	verdict fail untouched already-programmed
	has err 'may be partly burnt'
	same "$(burns c)" 0
	unit 0 A a
	same "$(burns a)" 0
}

test_dead_fixture_neither_scraps_a_panel_nor_passes_the_last_one() {
	job "$SENSE"
	unit 0 A a
	unit 5 B b,fault=no-vpp
	unit 4 B a
	verdict fail untouched already-programmed
	unit 5 B b,vcom=-1.4,fault=stuck-bit@0
	unit 5 B b,fault=no-vpp
	unit 5 B b,fault=no-vpp
	verdict fail retry burn
	unit 4 B blank,vcom=-1.7,fault=no-vpp
	unit 0 B b
	json_is '.vcom_volts == -1.4'
}

# Burning more bits would turn the first two good panels' VCOM or user ID into those of S3.
test_good_panel_under_an_unfinished_serial() {
	local panel
	job "$SENSE"'<user-id template="{number:1}"/>'
	unit 0 S1 a,vcom=-1.5
	unit 0 S2 b,vcom=-1.2
	unit 0 S4 c,vcom=-1.7
	unit 5 S3 own,vcom=-1.5,fault=stuck-bit@0
	for panel in a b c; do
		unit 4 S3 "$panel"
		verdict fail untouched already-programmed
		same "$(burns "$panel")" 0
	done
	unit 0 S3 own
}

test_changed_job_does_not_scrap_an_unfinished_panel() {
	job '<vcom source="fixed" volts="-1.5"/>'
	unit 5 A a,fault=stuck-bit@0
	job '<vcom source="fixed" volts="-1.6"/>'
	unit 4 A a
	verdict fail retry guard
	has out 'another job'
	job '<vcom source="fixed" volts="-1.5"/>'
	unit 0 A a
}

test_scrap_takes_the_operators_word_and_stays_scrap() {
	job "$SENSE"
	unit 5 B b,fault=stuck-bit@0
	jq '.otp |= "FF" + .[2:]' b >spoilt
	unit 4 B spoilt
	verdict fail aside unconfirmed
	expect 4 station -p sim:chip=ssd1680,state=spoilt --serial B --confirm
	verdict fail scrap guard
	unit 4 B blank
	verdict fail untouched scrapped
}

test_signal_ends_the_unit_and_the_run() {
	job "$SENSE"
	seq 3 | expect 4 station -p sim:chip=ssd1680,state=a,fault=interrupt@20
	verdict fail untouched interrupted
	same "$(wc -l <out)" 1
}

test_live_unit_is_seen_through_a_link() {
	local slow
	job '<vcom source="sense" seconds="16" readings="32"/>'
	wfprog -p sim:chip=ssd1680,time=real station job.xml --journal line.db --yes --serial A &
	slow=$!
	# shellcheck disable=SC2064 # the id is wanted as it is now
	trap "kill -KILL $slow 2>/dev/null || true" EXIT
	wait_until has_result A running
	job "$SENSE"
	ln -s line.db link.db
	expect 4 wfprog -p sim:chip=ssd1680 station job.xml --journal link.db --yes --serial A
	has out 'another fixture right now'
	lacks err interrupted
}

limited() (
	ulimit -f "$1"
	shift
	"$@"
)

# Each limit stops the journal at another write. The simulator's own state stays below it.
test_full_disk_at_every_write() {
	local kib status seen=
	job "$SENSE"
	expect 2 limited 8 station -p sim:chip=ssd1680 --serial A
	has err 'cannot use the journal'
	for ((kib = 60; kib <= 160; kib += 4)); do
		rm -f line.db* a
		status=0
		limited "$kib" station -p sim:chip=ssd1680,state=a --serial A >out 2>err || status=$?
		seen+=$status
		case $status in
		0) same "$(sql 'SELECT result FROM records')" pass && break ;;
		2 | 4) same "$(burns a)" 0 ;;
		5)
			verdict fail retry journal
			same "$(sql 'SELECT burnt FROM records')" 1
			;;
		*) fail "exit $status under $kib KiB: $(cat err)" ;;
		esac
		same "$(jq .vpp a)" false
		unit 0 A a
	done
	[[ $seen =~ ^2*4+5+0$ ]] || fail "exit codes $seen"
}

test_deleted_journal_stops_the_line() {
	job "$SENSE"
	{
		echo A
		wait_until grep -qs pass out
		rm line.db
		echo B
	} | expect 4 station -p sim:chip=ssd1680
	json_is '.serial == "A"'
	has err 'moved or deleted'
}

test_moved_journal_keeps_its_records() {
	job "$SENSE"
	{
		echo A
		wait_until grep -qs pass out
		mv line.db shift1.db
		mkdir other && cp job.xml panel.xml other
		(cd other && JOURNAL=../line.db unit 2 A a && has err 'log is still here')
	} | expect 0 station -p sim:chip=ssd1680
	expect 0 wfprog journal shift1.db --serial A --result pass
}

test_no_journal_is_started_beside_an_orphaned_log() {
	job "$SENSE"
	unit 137 A a,fault=kill@20 2>/dev/null
	mv line.db shift1.db
	cp line.db-wal before
	unit 2 A a
	has err 'log is still here'
	cmp line.db-wal before
	mv line.db-wal shift1.db-wal
	expect 0 wfprog journal shift1.db --serial A --result interrupted
	unit 0 A a
}

test_lost_output_stops_the_line() {
	job "$SENSE"
	seq 3 | expect 2 bash -c \
		'wfprog -p sim:chip=ssd1680 station job.xml --journal line.db --yes >/dev/full'
	same "$(sql 'SELECT group_concat(result) FROM records')" pass
}

run_tests
