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
	python3 - "$folder/capture" <<-'END'
		import os, resource, subprocess, sys
		subprocess.run(["wf", "decode", sys.argv[1]], stdout=subprocess.DEVNULL, check=True)
		used = resource.getrusage(resource.RUSAGE_CHILDREN)
		print(f"{os.path.getsize(sys.argv[1]) / 1e6:.1f} MB in {used.ru_utime + used.ru_stime:.2f} s"
		      f" and {used.ru_maxrss / 1024:.0f} MB of memory")
	END
}

for form in vcd raw; do
	echo "decode $form capture, 1 and 10 updates: $(measure "$form" 1); $(measure "$form" 10)" \
		"(at most 10 times as much)"
done
