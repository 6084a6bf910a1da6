#!/usr/bin/env bash
# Each export is compiled and run. What it sends must paint what `wfprog show` paints, as quickly.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

DRIVERS=$FIXTURES/firmware
WIDTH=32 HEIGHT=200

# start CHIP KIND: tried.xml, with one waveform for 0 to 50 C.
start() {
	expect 0 wf new --chip "$1" --kind "$2" -o new.xml
	sed -e "/<waveforms /a <panel width=\"$WIDTH\" height=\"$HEIGHT\"/>" \
		-e 's/<waveform name="[a-z]*"/<waveform name="tried"/' \
		-e 's/<band /&above="0" upto="50" /' new.xml >tried.xml
}

# show CHIP OPTION...: shown.png, and the time in shown_ms.
show() {
	expect 0 wfprog -p "sim:chip=$1,picture=shown.png" show tried.xml --temp 25 --json "${@:2}"
	shown_ms=$(jq .busy_ms out)
}

# plays_alike CHIP TRACE: BUSY is polled, so two measurements may differ by a few milliseconds.
plays_alike() {
	rm -f played.png
	expect 0 wfprog -p "sim:chip=$1,picture=played.png" replay "$2" --json --chip "$1"
	cmp -s played.png shown.png || fail "$1: $2 paints another picture"
	json_is ".refreshes[-1].source == \"register\" and
		([.busy_ms, .refreshes[-1].busy_ms] | any(. - $shown_ms | fabs < 5 + $shown_ms / 200))"
	lacks err warning
}

# draw CHIP KIND: runs the Python exports, and has `wfprog show` paint the same pictures.
draw() {
	local old=()
	expect 0 wf export tried.xml --format python -o lut.py
	expect 0 wf export tried.xml --format circuitpython -o cpy.py
	rm -f circuitpython.trace
	python3 -BS "$DRIVERS/driver.py" "$2" $WIDTH $HEIGHT
	[ "$2" != partial ] || old=(--old old.png)
	show "$1" --image new.png "${old[@]}"
}

# every_form_plays CHIP KIND
every_form_plays() {
	draw "$@"
	plays_alike "$1" python.trace
	if [[ $2 != partial && $1$2 != ssd1608grey ]]; then
		plays_alike "$1" circuitpython.trace
	fi
	[ -n "$thorough" ] || return 0
	expect 0 wf export tried.xml --format c -o lut.h
	cc -std=c99 -Wall -Wextra -Wpedantic -Werror -I. -x c "$DRIVERS/driver.inc" -o driver
	./driver <planes >c.trace
	diff -ib c.trace python.trace >/dev/null || fail "$*: C and Python send different things"
	expect 0 wf export tried.xml --format trace -o export.trace
	show "$1"
	plays_alike "$1" export.trace
}

# The forms share their steps, so most chips get one kind in Python. WF_EVERY_KIND=1 tries them all.
test_every_chip_plays() {
	need_tool cc
	need_tool python3
	local chip kind kinds=(full partial grey colour) turn=0 thorough
	for chip in $(chips); do
		turn=$((turn + 1))
		for kind in "${kinds[@]}"; do
			thorough=${WF_EVERY_KIND:-}
			case $chip/$kind in
			ssd1608/colour) continue ;;
			ssd1680/grey | uc8151c/partial | uc8151c/colour | ssd1608/full) thorough=1 ;;
			esac
			[[ -n $thorough || $kind = "${kinds[turn % 4]}" ]] || continue
			start "$chip" "$kind"
			every_form_plays "$chip" "$kind"
		done
	done
}

test_rust_and_cplusplus() {
	need_tool rustc
	need_tool c++
	start ssd1680 partial
	draw ssd1680 partial
	cp "$DRIVERS/driver.rs" .
	expect 0 wf export tried.xml --format rust -o lut.rs
	rustc -D warnings driver.rs
	./driver <planes >rust.trace
	plays_alike ssd1680 rust.trace
	expect 0 wf export tried.xml --format c -o lut.h
	c++ -Wall -Wextra -Wpedantic -Werror -I. -x c++ "$DRIVERS/driver.inc" -o driver
	./driver <planes | cmp - rust.trace
}

# Vendors' greys are often in the reverse order of their bits, and some are in neither.
test_greys_in_any_order() {
	need_tool python3
	local order
	for order in 's/ram00/ramA/g; s/ram11/ram00/g; s/ramA/ram11/g' \
		's/ram10/ramA/g; s/ram11/ram10/g; s/ramA/ram11/g'; do
		start ssd1680 grey
		sed -i "$order" tried.xml
		draw ssd1680 grey
		plays_alike ssd1680 python.trace
		plays_alike ssd1680 circuitpython.trace
	done
	expect 0 wf export tried.xml --format circuitpython
	has err 'GREYS'
}

# The second band's greys are the other way round, so it needs another border and other bits.
test_bands_with_their_own_refresh() {
	need_tool cc
	need_tool python3
	start ssd1680 grey
	sed -n '/<band /,/<\/band>/p' tried.xml | sed 's/ id="[a-z]*"//; s/above="0" upto="50"/above="50" upto="60"/
		s/ram00/ramA/g; s/ram11/ram00/g; s/ramA/ram11/g' >second
	sed -i '/<\/band>/r second' tried.xml
	expect 0 wf export tried.xml --format c -o lut.h
	cc -fsyntax-only -Wall -Wextra -Werror -I. -x c "$DRIVERS/driver.inc"
	expect 0 wf export tried.xml --format python -o lut.py
	tr -d "#\n" <lut.py | grep -q "0 and 0 for white"
	tr -d "#\n" <lut.py | grep -q "1 and 1 for white"
	same "$(python3 -BS -c 'from lut import *
plane = bytes(TRIED_PLANE_BYTES)
for celsius in 25, 55:
    tried_refresh_at(lambda c, data, _: c == 0x3C and print(data[0] & 3), celsius, plane, plane)' |
		sort | xargs)" '0 3'
}

# adafruit_ssd1680 takes the table alone, two voltages, and fixes VSH1 at 15 V.
test_adafruits_driver_class() {
	need_tool python3
	expect 0 wf export "$FIXTURES/dump/ssd_voltages.hex" --kind full --format circuitpython -o cpy.py
	same "$(python3 -BS -c 'from cpy import full_driver_arguments as a
print(a()["custom_lut"].hex(), a()["vcom"], a()["vsh2"])')" \
		"$(tr -d ' \n' <"$FIXTURES/dump/ssd_voltages.hex" | head -c 306) 40 168"
	start ssd1680 full
	sed -i 's/vsh1="15"/vsh1="14"/' tried.xml
	expect 0 wf export tried.xml --format circuitpython
	has out 'it sets other voltages'
	lacks out custom_lut
	start ssd1680 partial
	expect 0 wf export tried.xml --format circuitpython
	has err 'old picture'
}

run_tests
