#!/usr/bin/env bash
# Reading, checking, building and plotting. Each time is the median of whole runs of the command.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# median_ms RUNS COMMAND
median_ms() {
	hyperfine -N -i --warmup 1 --runs "$1" --export-json times.json "$2" >/dev/null 2>&1
	jq '.results[0].median * 1000' times.json
}

# ratio RUNS COMMAND BASELINE: in five alternating rounds, so that both meet the same machine.
ratio() {
	for _ in 1 2 3 4 5; do
		echo "[$(median_ms "$1" "$2"), $(median_ms "$1" "$3")]"
	done | jq -rs 'sort_by(.[0] / .[1])[2] |
		"\(.[0] * 10 | round / 10) ms against \(.[1] * 10 | round / 10) ms, \(.[0] / .[1] * 100 | round / 100) times"'
}

peak_mb() {
	/usr/bin/time -o memory -f %M "$@" >/dev/null 2>&1 || true
	echo "$(($(tail -n 1 memory) / 1024)) MB"
}

# banded COUNT: that many bands, each with all 12 groups and 48 phases spelt out.
banded() {
	awk -v count="$1" 'BEGIN {
		print "<waveforms format=\"1\" chip=\"ssd1680\">"
		print "<voltages vgh=\"20\" vsh1=\"15\" vsh2=\"5\" vsl=\"-15\" vcom=\"-1\"/>"
		for (b = 0; b < count; b++) {
			if (b % 36 == 0)
				printf "<waveform name=\"w%d\" kind=\"full\"%s>\n", b, b ? " otp=\"no\"" : ""
			printf "  <band above=\"%d\" upto=\"%d\" rate=\"100\">\n", b % 36 * 2, b % 36 * 2 + 2
			for (g = 0; g < 12; g++) {
				print "    <group>"
				for (p = 0; p < 4; p++)
					printf "      <phase frames=\"%d\" w2w=\"%s\" b2w=\"%s\" w2b=\"%s\" b2b=\"%s\"/>\n",
						g == 11 ? 20 : 2 + b % 5, w = p < 2 ? "vsh1" : "vsl", w, k = p < 2 ? "vsl" : "vsh1", k
				print "    </group>"
			}
			print "  </band>"
			if (b % 36 == 35)
				print "</waveform>"
		}
		print "</waveforms>"
	}'
}

# lut TIMING_BYTES: 48 phases, with those seven bytes in every group.
lut() {
	for levels in 99 66 99 66 00; do
		for _ in {1..12}; do printf '%s ' $levels; done
	done
	for _ in {1..12}; do echo "$1"; done
	echo 44 44 44 44 44 44 00 00 00 22 17 41 a8 32 28
}

# source_file COUNT: a driver with that many tables among other code.
source_file() {
	local bytes
	bytes=$(sed -E 's/([0-9a-f]{2})/0x\1,/g' ordinary.hex)
	for i in $(seq "$1"); do
		echo "#define SIZE_$i 159"$'\n'"const uint8_t lut_${i}[SIZE_$i] = { $bytes };"
		seq 100 | sed "s/.*/static void step_${i}_&(void) { send(&); }/"
	done
}

banded 36 >full.xml
banded 360 >tenfold.xml
lut '05 05 00 05 05 00 00' >ordinary.hex
lut 'ff ff ff ff ff ff ff' >longest.hex
wf check full.xml 2>/dev/null

echo "check of 36 bands against xmllint: $(ratio 40 'wf check full.xml' 'xmllint --noout full.xml'), $(peak_mb wf check full.xml) (1.5 times, 20 MB)"
echo "build of 36 bands against xmllint: $(ratio 40 'wf build full.xml -o otp.bin' 'xmllint --noout full.xml'), $(peak_mb wf build full.xml -o otp.bin) (1.5 times, 20 MB)"

mkdir many
for _ in {1..10000}; do cat ordinary.hex; done | split -d -a 4 -l 13 - many/
printf 'check of 10,000 LUT files: %.0f ms (2000 ms)\n' "$(cd many && median_ms 5 "wf check $(echo [0-9]*)")"

for command in check model 'plot -o p.png'; do
	echo "${command%% *} of the longest LUT against an ordinary one: $(ratio 5 "wf $command longest.hex" "wf $command ordinary.hex") (2 times)"
done

# derived COUNT: that many bands, scaled by 0.3 to 0.9 from a colour table that is hard to balance.
derived() {
	sed '/ from=/,$d' "$WF_ROOT/tests/fixtures/derived/colour.xml"
	awk -v count="$1" 'BEGIN { for (b = 0; b < count; b++)
		printf "<band from=\"room\" scale=\"%g\"/>\n", 0.3 + 0.6 * b / count }'
	echo '</waveform></waveforms>'
}
for count in 23 400; do
	derived $count >scaled.xml
	sed 's/ scale="[^"]*"//' scaled.xml >unscaled.xml
	wf model scaled.xml >/dev/null
	for command in check 'check --temp 1'; do
		echo "$command of $count scaled colour bands against unscaled: $(ratio 5 "wf $command scaled.xml" "wf $command unscaled.xml") (10 times)"
	done
done

source_file 10 >driver.c
source_file 100 >tenfold.c
wf export ordinary.hex --format hex 2>/dev/null | xargs | sed 's/^/cmd 32 /' >update
trace() {
	for _ in $(seq "$1"); do
		cut -d' ' -f1-155 update && echo "cmd 24$(printf ' ff%.0s' {1..4736})"
		printf 'cmd 22 c7\ncmd 20\nwait\n'
	done
}
trace 10 >usual.trace
trace 100 >tenfold.trace
# tenfold WHAT COMMAND USUAL LARGE
tenfold() {
	# shellcheck disable=SC2086 # the command is several words
	echo "ten times the $1: $(ratio 3 "wf $2 $4" "wf $2 $3"), $(peak_mb wf $2 "$4") against $(peak_mb wf $2 "$3") (10 times)"
}
tenfold XML check full.xml tenfold.xml
tenfold source check driver.c tenfold.c
tenfold trace 'decode --chip ssd1680' usual.trace tenfold.trace
