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

# run_suite NAME [UNIT SUITE...] prints when it is done, so that suites side by side do not mix.
run_suite() {
	local name=$1 output
	shift
	if [ "$name" = unit ]; then
		output=$("$WF_BUILD/tests/unit" "$@" 2>&1)
	else
		output=$(timeout 1800 bash "tests/cli/$name.sh" </dev/null 2>&1)
	fi || output+=$'\n'"FAIL $name: exit status $?"
	flock "$log" printf '%s\n' "$output"
}

# Suites spend much of their time waiting, so twice as many run as there are processors. A job that
# the shell puts in the background would ignore SIGINT, which the tests send; one of xargs does not.
run_all() {
	local script name
	export -f run_suite
	export log
	{
		echo unit "$@"
		for script in tests/cli/*.sh; do
			name=$(basename "$script" .sh)
			if [ $# -eq 0 ] || [[ " $* " == *" $name "* ]]; then
				echo "$name"
			fi
		done
	} | xargs -L 1 -P "$((2 * $(nproc)))" bash -c 'run_suite "$@"' suite
}

run_all "$@" 2>&1 | tee "$log" | grep -avE '^(ok |$)'
passed=$(grep -ac '^ok ' "$log")
failed=$(grep -ac '^FAIL ' "$log")
echo "$passed passed, $failed failed, $(grep -ac '^skip ' "$log") skipped"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
