# shellcheck shell=bash
# Shared by the tests of the station and its journal.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

# shellcheck disable=SC2034 # used by the tests
SENSE='<vcom source="sense" min="-2.5" max="-0.5"/>'
JOURNAL=line.db

# job CHILDREN [ATTRIBUTES]: writes job.xml and panel.xml for $CHIP.
job() {
	cp "$FIXTURES/station/${CHIP:=ssd1680}.xml" panel.xml
	echo "<job format=\"1\" waveforms=\"panel.xml\" ${2:-}>"$'\n'"$1</job>" >job.xml
}

station() {
	wfprog station job.xml --journal "$JOURNAL" --yes --json "$@"
}

# unit STATUS SERIAL PANEL[,OPTIONS]: one unit, on the simulated panel in the file PANEL.
unit() {
	expect "$1" station -p "sim:chip=$CHIP,state=$3" --serial "$2"
}

# verdict RESULT PANEL [CAUSE]: of the record in `out`.
verdict() {
	json_is ".result == \"$1\" and .panel == \"$2\" and (.cause // \"\") == \"${3:-}\""
}

burns() {
	jq .last_run.burns "$1"
}

sql() {
	need_tool sqlite3
	sqlite3 -cmd '.timeout 20000' line.db "$@"
}

# has_result SERIAL RESULT
has_result() {
	wfprog journal "$JOURNAL" --serial "$1" --result "$2" >/dev/null 2>&1
}

# released_journal FILE: one that wfprog 0.1.0 wrote with fixtures/job/released.xml.
released_journal() {
	gzip -dc "$FIXTURES/journal/released.db.gz" >"$1"
}

holds_released_records() {
	same "$(wfprog journal "$1" --json | jq -c '.units[:6] | map(del(.lot, .part_burnt))')" \
		"$(jq -c .units "$FIXTURES/journal/released.json")"
}

# wait_until COMMAND...
wait_until() {
	local try
	for ((try = 0; try < 1200; try++)); do
		"$@" && return
		sleep 0.05
	done
	fail "never true: $*"
}
