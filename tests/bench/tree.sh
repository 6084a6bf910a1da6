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

hyperfine --style none --ignore-failure --warmup 1 --runs 5 --export-json "$folder/times" \
	"wf check ${tree@Q}" "find ${tree@Q} -type f -exec wc -w {} +" 2>/dev/null
jq -r '.results | "check of a tree: \(.[0].median * 1000 | round) ms, " +
	"\(.[0].median / .[1].median * 100 | round / 100) times wc -w (at most 3)"' "$folder/times"
