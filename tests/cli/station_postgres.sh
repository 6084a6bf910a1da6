#!/usr/bin/env bash
# The journal on a server: the tests that both engines share, and the loss of the server.
# shellcheck source=tests/station_lib.sh
. "$WF_ROOT/tests/station_lib.sh"
# shellcheck source=tests/journal_tests.sh
. "$WF_ROOT/tests/journal_tests.sh"
# shellcheck source=tests/postgres_lib.sh
. "$WF_ROOT/tests/postgres_lib.sh"

if [ ! -x "$PG_BIN/initdb" ]; then
	echo 'skip station_postgres: PostgreSQL is not installed'
	exit
fi
# The machine does not crash, so nothing need reach its disk.
server_create 'fsync = off' 'shared_buffers = 16MB' || exit

# A schema is far quicker to make than a database.
new_journal() {
	[ -e "$PG_FOLDER/data/postmaster.pid" ] || server_start
	server_sql "CREATE SCHEMA test$BASHPID"
	export PGOPTIONS="-c search_path=test$BASHPID"
	JOURNAL=$PG_ADDRESS
}

test_reports_are_the_same_as_from_a_file() {
	local report
	new_journal
	sql ".read '$FIXTURES/journal/version1.sql'"
	expect 0 wfprog journal line.db --copy-to "$JOURNAL"
	for report in '' '--serial b' '--result interrupted' --simulated '--job BBBBBBBB' \
		'--since 2026-03-01T17:00+08:00 --until 2026-03-02' --stats '--stats --since 2026-03-02'; do
		# shellcheck disable=SC2086 # it is several words
		same "$(journal --json $report)" "$(wfprog journal line.db --json $report)"
	done
}

test_odd_text_stays_text() {
	local serial="'); DROP TABLE units;-- :id \$1 ?"
	new_journal
	job "$SENSE"
	expect 0 station -p sim:chip=ssd1680 --serial "$serial" --operator $'Jos\xE9'
	expect 0 journal --serial "$serial" --json
	same "$(jq -r '.units[0] | .serial + .operator' out)" "${serial}Jos?"
}

test_other_tables_and_newer_journals_are_left_alone() {
	new_journal
	job "$SENSE"
	expect 2 journal
	server_sql 'CREATE TABLE units (name text)'
	unit 2 A a
	has err 'not a wfprog journal'
	server_sql 'DROP TABLE units'
	unit 0 A a
	server_sql 'UPDATE wf_journal SET version = 3'
	unit 2 B b
	has err 'version 3'
}

test_passwords_are_used_and_never_shown() {
	local address folder=${PG_FOLDER//\//%2F}
	new_journal
	job "$SENSE"
	server_sql "CREATE USER line SUPERUSER PASSWORD 'sesame'"
	JOURNAL=postgresql://line:sesame@$folder/postgres unit 0 A a
	cat out err >said
	(umask 077 && echo '*:*:*:line:sesame' >passwords)
	PGPASSFILE=$PWD/passwords PGUSER=line PGDATABASE=postgres JOURNAL=postgresql:// unit 0 B b
	expect 0 journal --format csv
	cat out >>said
	for address in "postgresql://line:sesame2@$folder/postgres" "postgresql://line:sesame%@$folder/postgres" \
		"$PG_ADDRESS&user=line&password=x&sesame" \
		"postgresql://line:5432/sesame@$folder/postgres?host=$PG_FOLDER" \
		"postgre://line:sesame@$folder/postgres" "host=$PG_FOLDER password=sesame"; do
		expect 2 wfprog journal "$address" --json
		cat out err >>said
	done
	has said 'password authentication failed'
	lacks said sesame
}

test_no_server_no_burn_and_the_station_reconnects() {
	new_journal
	job "$SENSE"
	{
		echo A
		wait_until grep -qs pass out
		server_stop fast
		echo B
		wait_until grep -qs 'present B again' err
		mkdir other && cp job.xml panel.xml other
		(cd other && unit 2 C c && same "$(burns c)" 0)
		server_start
		echo B
	} | expect 4 station -p sim:chip=ssd1680
	same "$(jq -sc 'map([.serial, .result, .attempt])' out)" '[["A","pass",1],["B","pass",1]]'
}

is_burning() {
	[ "$(server_sql 'SELECT max(burnt) FROM units' 2>/dev/null)" = 1 ]
}

test_a_crash_of_the_server_during_a_burn_ends_as_a_kill_does() {
	new_journal
	job '<vcom source="fixed" volts="-1.5"/>'
	{
		echo A
		wait_until is_burning
		server_stop immediate
		wait_until grep -qs fail out
		server_start
		echo A
	} | expect 5 station -p sim:chip=ssd1680,state=a,time=real
	same "$(jq -sc 'map([.result, .panel, .cause])' out)" \
		'[["fail","retry","journal"],["pass","good",null]]'
	same "$(server_sql 'SELECT result FROM records ORDER BY id' | xargs)" 'interrupted pass'
	same "$(jq .vpp a)" false
}

run_tests
