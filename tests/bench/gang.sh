#!/usr/bin/env bash
# One fixture and eight, with the simulator in real time.
set -eu -o pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
cp "$root/tests/fixtures/station/ssd1680.xml" panel.xml
cp "$root/tests/fixtures/job/minimal.xml" job.xml

# seconds FIXTURES: of the whole process, for a unit on each.
seconds() {
	local options=() n start=$EPOCHREALTIME
	for ((n = 1; n <= $1; n++)); do
		options+=(-p 'sim:chip=ssd1680,time=real' --serial "$1-$n")
	done
	wfprog station job.xml --journal line.db --yes "${options[@]}" >/dev/null 2>&1
	awk -v start="$start" -v end="$EPOCHREALTIME" 'BEGIN { print end - start }'
}

# In virtual time the chip's clock moves by its own waits and its wire alone.
wfprog -p sim:chip=ssd1680,state=chip.json station job.xml --journal line.db --yes --serial 0 \
	>/dev/null 2>&1
chip=$(jq '.last_run.clock_ms / 1000' chip.json)
one=$(seconds 1)
eight=$(seconds 8)
awk -v chip="$chip" -v one="$one" -v eight="$eight" 'BEGIN {
	printf "8 fixtures against 1: %.3f times, %.2f s and %.2f s (at most 1.1)\n", eight / one, eight, one
	printf "host time over chip time: %.1f%% of %.2f s (at most 5%%)\n", 100 * (one / chip - 1), chip
}'
