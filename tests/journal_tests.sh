# shellcheck shell=bash
# Tests that hold of a journal in either engine. The suite defines new_journal, which sets JOURNAL.

NUMBERED="$SENSE"'<user-id template="{number:4}"/>'

journal() {
	wfprog journal "$JOURNAL" "$@"
}

# killed_at_the_end SERIAL PANEL[,OPTIONS]: burnt whole, but with no verdict.
killed_at_the_end() {
	JOURNAL=trial.db unit 0 T1 trial
	unit 137 "$1" "$2,fault=kill@$(jq .last_run.steps trial)" 2>/dev/null
	rm trial*
}

test_a_twin_passes_only_on_the_operators_word() {
	new_journal
	CHIP=uc8151c
	job "$SENSE"
	unit 0 U1 a,vcom=-1.4
	killed_at_the_end U2 b,vcom=-1.4
	unit 4 U2 a
	verdict fail retry unconfirmed
	has out 'just as well be U1'
	printf 'U2\nconfirm:\nU2\nU2\n' | expect 4 station -p sim:chip=uc8151c,state=b
	same "$(jq -sc 'map([.result, .steps[2]])' out)" '[["fail",null],["pass","confirm"],["fail",null]]'
}

test_a_user_id_belongs_to_one_serial() {
	new_journal
	job "$NUMBERED"
	unit 0 A-0001 a
	unit 4 B-0001 b
	verdict fail untouched duplicate-id
	has out A-0001
	unit 0 a-0001 a
	verdict repeat good
	job "$SENSE"'<user-id template="CA FE"/>'
	unit 0 C b
	unit 0 D d
}

test_swapped_panels_are_told_apart_and_finished() {
	new_journal
	job "$SENSE"
	unit 5 A a,vcom=-1.2,fault=stuck-bit@0
	unit 5 B b,vcom=-1.6,fault=stuck-bit@0
	unit 4 A blank
	verdict fail untouched wrong-panel
	unit 4 A b
	verdict fail aside wrong-panel
	has out 'perhaps B'
	unit 4 B a
	verdict fail aside wrong-panel
	unit 0 A a
	unit 0 B b
}

test_disposition() {
	new_journal
	job "$NUMBERED"
	expect 0 station -p sim:chip=ssd1680,state=a --serial A1 --lot "WO 7'"
	unit 5 A2 lost,fault=stuck-bit@0
	expect 2 journal --scrap A1
	expect 1 journal --scrap A9 --reason typo
	expect 4 journal --release A1 --reason 'it passed'
	expect 0 journal --scrap a1 --reason 'cracked; "glass"' --operator ann --json
	unit 4 A1 a
	verdict fail untouched scrapped
	expect 0 journal --release A2 --reason 'fell behind the bench'
	unit 0 A2 new
	json_is '.attempt == 2'
	expect 0 journal --lot "WO 7'" --json
	json_is '.units | map(.result) == ["pass", "scrapped"] and .[1].operator == "ann"
		and .[1].reason == "cracked; \"glass\""'
	expect 0 journal --stats --json
	json_is '.units == 2 and .passed == 2'
}

test_racing_stations_pass_each_serial_and_id_once() {
	local rival
	new_journal
	job "$NUMBERED"
	for rival in A B C; do
		printf '%s\n' {a,"$rival"}-{1..3} '' '' | station -p sim:chip=ssd1680 -p sim:chip=ssd1680 \
			--counter N-100 >"out$rival" 2>"err$rival" &
	done
	wait
	same "$(jq -sc 'map(select(.burnt) | .user_id[6:8]) | sort' out?)" \
		'["01","02","03","64","65","66","67","68","69"]'
	same "$(jq -s 'map(select(.result == "pass")) | length' out?)" 9
}

test_a_killed_stations_serial_is_free_and_a_live_ones_is_not() {
	local slow
	new_journal
	job '<vcom source="sense" seconds="16" readings="32"/>'
	wfprog -p sim:chip=ssd1680,time=real station job.xml --journal "$JOURNAL" --yes --serial A &
	slow=$!
	# shellcheck disable=SC2064 # the id is wanted as it is now
	trap "kill -KILL $slow 2>/dev/null || true" EXIT
	wait_until has_result A running
	job "$SENSE"
	unit 4 a a
	has out 'another fixture right now'
	lacks err interrupted
	expect 4 journal --scrap A --reason hasty
	kill -KILL "$slow"
	wait "$slow" || true
	wait_until has_result A interrupted
	unit 0 A a
}

# The records are what the released wfprog printed for this file, which it wrote.
test_a_released_journal_is_copied_whole_and_carries_on() {
	new_journal
	released_journal old.db
	cp old.db before
	expect 0 wfprog journal old.db --copy-to "$JOURNAL" --json
	json_is '.records == 6 and .added == 6'
	cmp old.db before
	holds_released_records "$JOURNAL"
	job ''
	cp "$FIXTURES/job/released.xml" job.xml
	unit 4 C-4 a
	verdict fail untouched duplicate-id
	unit 0 A-5 a
	json_is '.id > 7'
	expect 0 wfprog journal old.db --copy-to "$JOURNAL" --json
	json_is '.added == 0'
	expect 0 journal --copy-to back.db
	unit 0 A-6 b
	expect 0 journal --copy-to back.db --json
	json_is '.records == 9 and .added == 1'
	same "$(wfprog journal back.db --format csv)" "$(journal --format csv)"
	same "$(sqlite3 back.db 'SELECT hex(bytes) FROM images WHERE image < 3')" \
		"$(sqlite3 old.db 'SELECT hex(bytes) FROM images')"
	JOURNAL=old.db unit 0 A-7 c
	expect 4 wfprog journal old.db --copy-to "$JOURNAL"
	has err 'cannot be merged'
	expect 1 journal --serial A-7
}

# WF_SEEDS='1 2 3' and WF_TURNS make a longer trial.
careless_shifts() {
	local seed
	for seed in ${WF_SEEDS:-1}; do
		python3 "$WF_ROOT/tests/careless_operator.py" "$CHIP" "$JOURNAL" "$seed" "${WF_TURNS:-30}"
	done
}

test_careless_operator() {
	new_journal
	CHIP=uc8151c
	job "$SENSE"
	careless_shifts
}
