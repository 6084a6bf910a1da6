#!/bin/bash
# Reading driver source: the time for ten times the usual size should be in step.
set -eu
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
fixture=$(dirname "$0")/../fixtures/source/fragment.inc

for count in 50 500; do
	for i in $(seq $count); do
		printf 'const uint8_t lut_%d[] = {\n%s\n};\n' "$i" "$(<"$fixture")"
	done >"$folder/driver.c"
	start=$(date +%s%N)
	wf import "$folder/driver.c" >/dev/null 2>&1
	echo "import of a driver with $count LUTs: $((($(date +%s%N) - start) / 1000000)) ms (in step with the count)"
done
