#!/bin/bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

# A tuned band of 22 frames at 100 Hz, and one derived from it.
fast_file() {
	cat >fast.xml <<'XML'
<!-- top -->
<waveforms format="1" chip="ssd1680" panel="ZJY128296-029EAAMFGN">
  <voltages vgh="20" vsh1="15" vsh2="5" vsl="-15" vcom="-1.0"/>
  <waveform name="fast" kind="partial">
    <band id="room" above="15" upto="30" rate="100">
      <group repeat="2">
        <phase frames="10" b2w="vsl" w2b="vsh1"/> <!-- the drive -->
        <phase frames="1"/>
      </group>
    </band>
    <band above="0" upto="15" from="room" scale="1.7"/>
  </waveform>
</waveforms>
XML
	cp fast.xml before.xml
}

# figure FILE CELSIUS KEY
figure() {
	wf model "$1" --temp "$2" --json | jq ".bands[0].$3 + 0"
}

changed_lines() {
	diff before.xml "$1" | grep -c '^>' || true
}

# refused TEXT COMMAND...: an edit in place that must fail and leave fast.xml alone.
refused() {
	local text=$1
	shift
	expect 2 wf "$1" fast.xml "${@:2}" --in-place
	has err "$text"
	cmp fast.xml before.xml
}

test_new_is_clean_for_every_chip_and_kind() {
	for chip in ssd1680 ssd1681 ssd1680a ssd1683 uc8151c uc8151d uc8176; do
		for kind in full partial grey colour; do
			expect 0 wf new --chip $chip --kind $kind -o new.xml
			has new.xml '<!--'
			expect 0 wf check new.xml --json
			json_is 'all(.findings[]; .severity == "note")'
		done
	done
}

test_new_meets_a_time() {
	expect 0 wf new --panel HTEW0213I5F --kind partial --time 400 -o new.xml
	expect 0 wf model new.xml --json
	json_is '.bands[0].refresh_ms - 400 | fabs <= 10'
	expect 2 wf new --panel ZJY128296-029EAAMFGN --time 100
	has err 'switching'
	expect 2 wf new --panel HTEW0213I5F --kind colour
	expect 2 wf new
	has err HTEW0213I5F
}

test_one_value_is_one_line() {
	fast_file
	expect 0 wf set fast.xml 0A=20 --in-place
	has err '22 -> 42 frames'
	has err '38 -> 72 frames'
	has fast.xml 'frames="20" b2w="vsl" w2b="vsh1"/> <!-- the drive -->'
	same "$(changed_lines fast.xml)" 1
}

test_set_reports_balance() {
	fast_file
	expect 0 wf set fast.xml 0b.W2W=vsl -o new.xml
	has err 'w2w 0 -> -0.3 V.s'
}

test_set_counts_rates_and_voltages() {
	fast_file
	expect 0 wf set fast.xml 0.repeat=3 0AB.repeat=2 rate=50 vsh1=14 vsl=-14 -o new.xml
	same "$(figure new.xml 20 drive_ms)" 1320
	same "$(figure new.xml 20 'tables[] | select(.name == "w2b").net_volt_seconds')" 16.8
	expect 0 wf set fast.xml 0.rate=25 -o new.xml
	same "$(figure new.xml 20 drive_ms)" 880
}

test_set_adds_and_removes() {
	fast_file
	expect 0 wf set fast.xml add=0 0A=4 add=1B 1B=3 -o new.xml
	same "$(figure new.xml 20 frames)" 32
	expect 0 wf set new.xml remove=1B remove=0 --in-place
	expect 0 wf diff new.xml fast.xml
	expect 0 wf set fast.xml add=25..50 0A=5 -o new.xml
	same "$(figure new.xml 25 frames) $(figure new.xml 26 frames)" '22 12'
	expect 0 wf set new.xml --temp 40 remove=band --in-place
	expect 0 wf set new.xml --temp 20 upto=30 --in-place
	expect 0 wf diff new.xml fast.xml
}

test_set_detaches() {
	fast_file
	refused from=none set --temp 5 0A=30
	refused from=none set --temp 5 0A.b2w=vss
	expect 0 wf set fast.xml --temp 5 from=none 0A=30 --in-place
	same "$(figure fast.xml 5 frames) $(figure fast.xml 20 frames)" '64 22'
}

test_derived_bands_follow_a_voltage() {
	fast_file
	expect 0 wf set fast.xml --temp 20 vsh1=10 vsl=-10 --in-place
	same "$(figure fast.xml 5 'tables[] | select(.name == "w2b").net_volt_seconds')" 3.4
	same "$(changed_lines fast.xml)" 1
}

test_set_one_table() {
	wf new --chip uc8151d --kind partial -o uc.xml
	expect 0 wf set uc.xml b2w:0A=50 --in-place
	same "$(figure uc.xml 20 frames)" 52
	expect 2 wf set uc.xml 0A=9
	has err 'name one'
}

test_bands_says_when_there_is_nothing_to_derive() {
	fast_file
	expect 0 wf bands fast.xml --edges 15,30
	has err 'none is derived'
	lacks out from=
}

test_refusals_leave_the_file() {
	fast_file
	refused 255 set 0A=12 0A=256
	refused 'groups 0 to 11' set 12A=1
	refused 'not a group' set 0E=1
	refused "did you mean 'rate'" set rat=50
	refused 0.repeat=2 set repeat=3
	refused 'wf scale' set --temp 5 scale=2
	refused 'no frames' set 0C.b2w=vsl
	refused 'alike' set b2w:0A=3
	refused '14.8' set vsh1=14.9
	refused '--temp' set upto=40
	refused 'derived from' set --temp 20 remove=band
	refused 'no band serves' set --temp 45 0A=1
	refused '127 characters' set "$(printf '%0200d' 0)"
	refused 'cannot play' scale --factor 1000000
	refused 'either' scale
	refused 'not both' balance -o other.xml
	refused 'must rise' bands --edges 10,0
	refused 'holds only 36' bands --edges "$(seq -s, -30 30)"
	refused '11 V' convert --to uc8151c
	wf export fast.xml --temp 20 --format hex -o fast.hex
	expect 2 wf scale fast.hex --factor 2 --in-place
	has err '-o FILE.xml'
}

test_scale_chooses() {
	fast_file
	expect 0 wf scale fast.xml --factor 2 -o all.xml
	same "$(figure all.xml 20 frames) $(figure all.xml 5 frames)" '44 74'
	expect 0 wf scale fast.xml --factor 2 --temp 5 -o cold.xml
	has cold.xml 'scale="3.4"'
	same "$(changed_lines cold.xml)" 1
	expect 0 wf scale fast.xml --time 700 -o timed.xml
	expect 0 wf model timed.xml --temp 20 --json
	json_is '.bands[0].refresh_ms - 700 | fabs <= 11'
}

test_balance() {
	fast_file
	expect 0 wf balance fast.xml --in-place
	cmp fast.xml before.xml
	wf set fast.xml 0A.b2b=vsh1 --in-place
	expect 0 wf balance fast.xml --in-place
	has err 'b2b 3 -> 0 V.s'
	has fast.xml '<!-- the drive -->'
}

# exp(34000 / 8.314 x (1 / 278.15 - 1 / 295.65)) = 2.39, and 0.513 for 310.65 K.
test_bands_by_arrhenius() {
	fast_file
	expect 0 wf bands fast.xml --edges 0,10,15,30,45 --in-place
	has fast.xml 'above="0" upto="10" from="room" scale="2.39"'
	has fast.xml 'above="30" upto="45" from="room" scale="0.513"'
	expect 0 wf bands fast.xml --in-place
	expect 0 wf check fast.xml --json
	json_is 'all(.findings[]; .severity == "note")'
	cp fast.xml before.xml
	expect 0 wf bands fast.xml --in-place
	cmp fast.xml before.xml
}

# 80 frames at 5 C and 20 at 35 C: 1.386 x 8.314 / (1 / 278.15 - 1 / 308.15) = 32.9 kJ/mol.
test_bands_between_tuned_ones() {
	wf new --chip ssd1680 --kind partial | wf set - remove=0B 0A=80 above=0 upto=10 \
		add=30..40 0A=20 -o two.xml
	expect 0 wf bands two.xml --edges 0,10,15,25,30,40 -o new.xml
	has err '32.9 kJ/mol'
	same "$(figure new.xml 20 frames) $(figure new.xml 5 frames)" '39 80'
	expect 0 wf bands two.xml --edges 0,10,15,25,30,40 --fit -o fit.xml
	expect 0 wf diff new.xml fit.xml
}

# The dump drives for 400 frames below 5 C and 195 at 25 C.
test_bands_borrow_a_factory_curve() {
	need_corpus
	wf new --chip ssd1680 --kind partial -o new.xml
	expect 0 wf bands new.xml --curve "$WF_CORPUS/otp/uc8176_bw_repaired.bin"
	has out 'upto="5" from="room" scale="2.05"'
	has err '14.4 kJ/mol fits its 8 bands with an error of 12.1 % rms'
	expect 2 wf bands new.xml --curve new.xml
}

test_convert_keeps_comments_and_derivation() {
	fast_file
	expect 0 wf convert fast.xml --to ssd1680a -o new.xml
	has err exact
	has new.xml '<!-- the drive -->'
	has new.xml 'from="room"'
	expect 0 wf convert new.xml --to ssd1680 --in-place
	expect 0 wf diff new.xml fast.xml
}

test_convert_refuses_too_many_bands() {
	fast_file
	wf bands fast.xml --step 1 --in-place
	expect 2 wf convert fast.xml --to ssd1680a
	has err 'holds only 24'
}

test_convert_lists_roundings() {
	fast_file
	wf set fast.xml rate=87.5 vsh1=14.6 vsl=-14.5 --in-place
	expect 0 wf convert fast.xml --to uc8151d -o new.xml
	has err 'vsl of -14.5 V becomes'
	has err '87.5 Hz becomes 85.71 Hz'
	lacks err exact
}

test_corpus_tables_stay_balanced_and_convert_exactly() {
	need_corpus
	local name chip mode kind verdict ms options
	while IFS=$'\t' read -r name chip mode _ kind verdict _ ms _; do
		[ "$verdict" = sound ] || [ "$verdict" = unbalanced ] || continue
		options=(--chip "$chip" --kind "$kind")
		[ "$mode" = - ] || options+=(--mode "$mode")
		expect 0 wf balance "$WF_CORPUS/luts/$name.hex" "${options[@]}" -o "$name.xml"
		expect 0 wf scale "$name.xml" --factor 0.7 -o "$name.short.xml"
		expect 0 wf scale "$name.xml" --factor 2.3 -o "$name.long.xml"
		[ "$chip" = ssd1680 ] || continue
		expect 0 wf convert "$WF_CORPUS/luts/$name.hex" "${options[@]}" --to ssd1680a -o new
		has err exact
		expect 0 wf model new --json
		json_is ".bands[0].drive_ms - $ms | fabs < 0.1"
	done <"$WF_CORPUS/luts.tsv"
	wf check ./*.xml --json >out || true
	json_is '.findings | all(.check != "dc-balance")'
}

run_tests
