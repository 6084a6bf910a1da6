#!/usr/bin/env bash
# A stored file holds scales, and must build the same bytes in every release.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

# builds NAME SUM: the sum is of the image that the first release made. It must never be updated.
builds() {
	expect 0 wf build "$FIXTURES/derived/$1.xml" -o otp.bin
	same "$(sha256sum <otp.bin)" "$2  -"
}

test_colour_bands_keep_their_bytes() {
	builds colour e04f50245728087d1442651d500f54a6b7cb8e31d8df88c56d5e66913a40a58a
}

test_tables_with_their_own_timelines_keep_their_bytes() {
	builds timelines de6190b521cf56545b821a9ae79cf0aefbd041d365cc6c058f7766e9ff1fe0ac
}

# An SSD1683 slot holds the LUT and then its voltages.
test_a_band_read_alone_is_the_one_in_the_image() {
	local celsius image
	expect 0 wf build "$FIXTURES/derived/colour.xml" -o otp.bin
	image=$(xxd -p otp.bin | tr -d '\n')
	for celsius in 1 9 45; do
		expect 0 wf export "$FIXTURES/derived/colour.xml" --temp $celsius --format bin -o lut.bin
		[[ $image == *$(xxd -p -l 227 lut.bin | tr -d '\n')* ]] || fail "$celsius C differs"
	done
}

# scaled CHIP FRAMES SCALE RATE: a band of two opposite phases, and one derived from it.
scaled() {
	cat >t.xml <<-END
		<waveforms format="1" chip="$1"><waveform name="w" kind="full">
		<band id="room" above="20" upto="30" rate="$4"><group>
		<phase frames="$2" b2w="vsh1" w2w="vsh1"/><phase frames="$2" b2w="vsl" w2w="vsl"/></group></band>
		<band above="0" upto="20" from="room" scale="$3"/></waveform></waveforms>
	END
	expect 0 wf model t.xml --json
	json_is "(.bands[1].drive_ms / .bands[0].drive_ms / $3 - 1 | fabs) < 0.03"
	json_is '[.bands[1].tables[].net_volt_seconds] | all(. == 0)'
}

test_a_chip_without_repeats_splits_a_long_phase() {
	scaled ssd1608 14 3.5 0x1A08
	json_is '.bands[1].frames == 98'
}

test_a_fine_scale_of_rates_is_searched_far_enough() {
	# 20 phases of 15 frames cannot hold 450, so the rate must fall by a third.
	scaled ssd1608 15 15 0x1A04
}

run_tests
