#!/usr/bin/env bash
# Whether the time and memory of wf decode grow in step with a capture.
set -eu -o pipefail

fixtures=$(dirname "$0")/../fixtures/traffic
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# measure FORM UPDATES: prints megabytes of input, seconds and megabytes of memory.
measure() {
	local i
	for ((i = 0; i < $2; i++)); do
		awk '/^cmd 4[45]/ { next } /^cmd 2[46]/ { for (i = 4; i < 4736; i++) $0 = $0 " A5" } 1' \
			"$fixtures/ssd.trace"
	done | python3 "$fixtures/make_capture.py" "$1" 4 1280 >"$folder/capture"
	/usr/bin/time -o "$folder/used" -f '%e %M' wf decode "$folder/capture" >/dev/null
	awk -v bytes="$(wc -c <"$folder/capture")" \
		'{ printf "%.1f MB in %s s and %.0f MB of memory", bytes / 1e6, $1, $2 / 1024 }' "$folder/used"
}

for form in vcd raw; do
	echo "decode $form capture, 1 and 10 updates: $(measure "$form" 1); $(measure "$form" 10)" \
		"(at most 10 times as much)"
done
