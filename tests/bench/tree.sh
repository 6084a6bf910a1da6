#!/usr/bin/env bash
# wf check of a firmware tree against wc -w. WF_TREE names one, such as GxEPD2's src/; else one is
# made with about the same mix of drivers and pictures.
set -eu -o pipefail

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

tree=${WF_TREE:-$folder/src}
if [ -z "${WF_TREE:-}" ]; then
	mkdir "$tree"
	awk 'BEGIN { print "const unsigned char picture[] = {"
		for (i = 0; i < 100000; i++) printf "0x%02X,%s", i * 7 % 256, i % 16 == 15 ? "\n" : " "
		print "};" }' >"$folder/picture.h"
	for ((i = 0; i < 50; i++)); do cp "$folder/picture.h" "$tree/picture$i.h"; done
	for ((i = 0; i < 100; i++)); do cp "$(dirname "$0")/../fixtures/source/calls.c" "$tree/driver$i.c"; done
fi

# best COMMAND...: the least of five times, in milliseconds. Findings are no failure here.
best() {
	local start
	for _ in 1 2 3 4 5; do
		start=$(date +%s%N)
		"$@" >/dev/null 2>&1 || [ $? -eq 1 ]
		echo $((($(date +%s%N) - start) / 1000000))
	done | sort -n | sed -n 1p
}

awk -v wf="$(best wf check "$tree")" -v wc="$(best find "$tree" -type f -exec wc -w {} +)" \
	'BEGIN { printf "check of a tree: %d ms, %.1f times wc -w (at most 3)\n", wf, wf / wc }'
