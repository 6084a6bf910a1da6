#!/usr/bin/env bash
# The limits on a picture, as a user meets them.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

show() {
	capped wfprog -p sim:chip=ssd1680 show "$FIXTURES/flows/ssd1680.xml" --waveform clean --image "$1"
}

test_a_giant_image_is_refused_unread() {
	expect 2 show "$FIXTURES/image/giant.png"
	has err "1 to 4096 pixels"
	echo "P4 999999999 999999999" >giant.pbm
	expect 2 show giant.pbm
	has err "1 to 4096 pixels"
}

test_the_largest_image_fits_in_memory() {
	{ echo "P4 4096 4096"; head -c $((512 * 4096)) /dev/zero; } >largest.pbm
	expect 2 show largest.pbm
	has err "128 x 296"
}

test_an_endless_stream_is_refused() {
	expect 2 show /dev/zero
	has err "16 M"
}

run_tests
