#!/usr/bin/env bash
# Every command that takes a waveform, on every shipped waveform and on each that `wf new` makes.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

# answers COMMAND...: it may refuse with a reason, but neither crash nor lose the panel.
answers() {
	local status=0
	"$@" >out 2>err </dev/null || status=$?
	case $status in
	0) ;;
	1 | 2 | 4) grep -q 'error: ' out err || fail "exit $status with no reason: $*" ;;
	*) fail "exit $status: $*"$'\n'"$(head -c 4000 err)" ;;
	esac
}

# run_everything FILE WAVEFORM CHIP
run_everything() {
	local whole=("$1" --waveform "$2") band=("$1" --waveform "$2" --temp 25) format
	local prog=(wfprog -p "sim:chip=$3,state=chip.sim")
	rm -f chip.sim
	expect 0 wf check "${whole[@]}"
	expect 0 wf show "${whole[@]}"
	expect 0 wf model "${whole[@]}"
	expect 0 wf import "${whole[@]}"
	expect 0 wf diff "$1" "$1"
	expect 0 wf plot "${band[@]}"
	for format in c python rust hex bin csv; do
		expect 0 wf export "${band[@]}" --format $format -o exported
	done
	# The SSD1608's datasheet gives VCOM as codes alone.
	expect 0 wf set "${whole[@]}" "vcom=$([ "$3" = ssd1608 ] && echo 0xA8 || echo -1.2)"
	expect 0 wf scale "${whole[@]}" --factor 1.5
	expect 0 wf balance "${whole[@]}"
	answers wf bands "${whole[@]}" --step 10
	answers wf build "${whole[@]}" -o otp.bin
	answers wf convert "$1" --to ssd1683
	answers wf simulate "${band[@]}"
	answers wf tune "${band[@]}" --updates 2
	expect 0 "${prog[@]}" load "${whole[@]}"
	expect 0 "${prog[@]}" show "${whole[@]}" --image small.pbm
	lacks err 'simulated chip'
	answers "${prog[@]}" vcom sense "${whole[@]}"
	answers "${prog[@]}" sweep "$1" --steps 2 --dry-run
	answers "${prog[@]}" otp program "${whole[@]}" --yes
	answers "${prog[@]}" otp verify "${whole[@]}"
}

# black_picture WIDTH HEIGHT
black_picture() {
	{ printf 'P4 %d %d ' "$1" "$2" && head -c $(((($1 + 7) / 8) * $2)) /dev/zero | tr '\0' '\377'; } >small.pbm
}

test_shipped_waveforms() {
	local file chip waveform size
	for file in "$WF_ROOT"/waveforms/*.xml; do
		chip=$(sed -n 's/.*<waveforms .*chip="\([^"]*\)".*/\1/p' "$file")
		wfprog -p "sim:chip=$chip,picture=glass.png" show "$file" >/dev/null 2>&1
		size=$(xxd -s 16 -l 8 -p glass.png)
		black_picture $((16#${size:0:8})) $((16#${size:8:8}))
		while read -r waveform; do
			run_everything "$file" "$waveform" "$chip"
		done < <(sed -n 's/.*<waveform name="\([^"]*\)".*/\1/p' "$file")
	done
}

test_new_waveforms_of_every_chip_and_kind() {
	local chip kind made=0
	black_picture 16 16
	for chip in $(chips); do
		for kind in full partial grey colour; do
			answers wf new --chip "$chip" --kind $kind -o new.xml
			[ -f new.xml ] || continue
			run_everything new.xml "$(sed -n 's/.*<waveform name="\([^"]*\)".*/\1/p' new.xml)" "$chip"
			rm new.xml
			made=$((made + 1))
		done
	done
	[ $made -ge 28 ] || fail "only $made waveforms were made"
}

run_tests
