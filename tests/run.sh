#!/usr/bin/env bash
# Runs the unit and command-line tests, or those named, and adds up the results.
set -u
cd "$(dirname "$0")/.." || exit 2
# shellcheck source=tests/environment.sh
. tests/environment.sh
# A sanitizer's report must not pass for one of the tools' own exit codes.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1

log=$(mktemp) || exit 2
trap 'rm -f "$log"' EXIT

# run_suite FILE NAME prints when it is done, so that suites side by side do not mix.
run_suite() {
	local command=(bash "$1") output
	[[ $1 == *.sh ]] || command=("$WF_BUILD/tests/unit" "$2")
	output=$(timeout 1800 "${command[@]}" </dev/null 2>&1) ||
		output+=$'\n'"FAIL $1: exit status $?"
	flock "$log" printf '%s\n' "$output"
}

# These start first, so that none is left to run alone at the end.
LONGEST=(tests/cli/{usb,station_postgres,station_recovery,every_command}.sh
	tests/unit/test_burn_faults.c)

# Suites spend much of their time waiting, so twice as many run as there are processors. A job that
# the shell puts in the background would ignore SIGINT, which the tests send; one of xargs does not.
run_all() {
	local file name
	export -f run_suite
	export log
	for file in "${LONGEST[@]}" tests/cli/*.sh tests/unit/test_*.c; do
		name=$(basename "${file%.*}")
		name=${name#test_}
		if [ $# -eq 0 ] || [[ " $* " == *" $name "* ]]; then
			echo "$file $name"
		fi
	done | awk '!listed[$0]++' |
		xargs -r -L 1 -P "$((2 * $(nproc)))" bash -c 'run_suite "$@"' suite
}

run_all "$@" 2>&1 | tee "$log" | grep -avE '^(ok |$)'
passed=$(grep -ac '^ok ' "$log")
failed=$(grep -ac '^FAIL ' "$log")
echo "$passed passed, $failed failed, $(grep -ac '^skip ' "$log") skipped"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
