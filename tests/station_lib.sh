# shellcheck shell=bash
# Shared by the tests of the station and its journal.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

# shellcheck disable=SC2034 # used by the tests
SENSE='<vcom source="sense" min="-2.5" max="-0.5"/>'

# job CHILDREN [ATTRIBUTES]: writes job.xml and panel.xml for $CHIP.
job() {
	cp "$FIXTURES/station/${CHIP:=ssd1680}.xml" panel.xml
	echo "<job format=\"1\" waveforms=\"panel.xml\" ${2:-}>"$'\n'"$1</job>" >job.xml
}

station() {
	wfprog station job.xml --journal line.db --yes --json "$@"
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

# wait_until COMMAND...
wait_until() {
	local try
	for ((try = 0; try < 1200; try++)); do
		"$@" && return
		sleep 0.05
	done
	fail "never true: $*"
}
