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

run_all() {
	local script name
	"$WF_BUILD/tests/unit" "$@" || echo "FAIL unit tests: exit status $?"
	for script in tests/cli/*.sh; do
		name=$(basename "$script" .sh)
		if [ -f "$script" ] && { [ $# -eq 0 ] || [[ " $* " == *" $name "* ]]; }; then
			timeout 1800 bash "$script" </dev/null || echo "FAIL $name: exit status $?"
		fi
	done
}

run_all "$@" 2>&1 | tee "$log" | grep -av '^ok '
passed=$(grep -ac '^ok ' "$log")
failed=$(grep -ac '^FAIL ' "$log")
echo "$passed passed, $failed failed, $(grep -ac '^skip ' "$log") skipped"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
