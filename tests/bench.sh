#!/usr/bin/env bash
# Runs every benchmark in tests/bench, or those named, one after another.
set -u
cd "$(dirname "$0")/.." || exit 2
# shellcheck source=tests/environment.sh
. tests/environment.sh

status=0
for script in tests/bench/*.sh; do
	name=$(basename "$script" .sh)
	if [ $# -eq 0 ] || [[ " $* " == *" $name "* ]]; then
		echo "== $name"
		bash "$script" </dev/null || status=1
	fi
done
exit $status
