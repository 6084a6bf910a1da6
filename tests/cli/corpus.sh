#!/usr/bin/env bash
# Real LUTs, dumps and measured times, against the answers that come with them.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

# Sets `hints` from a row's chip, mode, pll and kind.
set_hints() {
	hints=(--chip "$1")
	[ "$2" = - ] || hints+=(--mode "$2")
	[ "$3" = - ] || hints+=(--pll "$3")
	[ "$4" = - ] || hints+=(--kind "$4")
}

# Drivers pad UC8151 tables with as many zeros as they like.
unpadded() {
	sed -E '/:/s/( 00)+$//' "$1"
}

check_verdict() {
	wf check --json "$lut" "${hints[@]}" >out || true
	case $1 in
	sound) json_is 'all(.findings[]; .severity != "error" and .check != "dc-balance")' ;;
	unbalanced) json_is 'any(.findings[]; .check == "dc-balance")' ;;
	error) json_is 'any(.findings[]; .severity == "error")' ;;
	suspect) json_is 'any(.findings[]; .severity != "note")' ;;
	odd-length) json_is 'any(.findings[]; .check == "odd-length" and .severity == "warning")' ;;
	esac
}

test_every_lut() {
	need_corpus
	count=0
	while IFS=$'\t' read -r name chip mode pll kind verdict frames drive_ms _; do
		lut=$WF_CORPUS/luts/$name.hex
		echo "$name"
		count=$((count + 1))
		set_hints "$chip" "$mode" "$pll" "$kind"
		if [ "$verdict" = refuse ]; then
			expect 2 wf import "$lut" "${hints[@]}"
			has err "found $(wc -w <"$lut") bytes"
			has err '153, or 159'
			continue
		fi
		expect 0 wf import "$lut" "${hints[@]}" -o "$name.xml"
		expect 0 wf export "$name.xml" --format hex
		same "$(unpadded out)" "$(unpadded "$lut")"
		expect 0 wf model "$name.xml" --json
		json_is ".bands[0] | .frames == $frames and (.drive_ms - $drive_ms | fabs) < 0.06"
		[ "$verdict" = - ] || check_verdict "$verdict"
	done < <(tail -n +2 "$WF_CORPUS/luts.tsv") >log
	[ "$count" -gt 90 ]
	xmllint --noout --schema "$WF_ROOT/formats/xml/waveforms.xsd" ./*.xml 2>err || fail "$(cat err)"
}

test_sound_tables_draw_no_alarm_without_hints() {
	need_corpus
	while IFS=$'\t' read -r name _ _ _ kind verdict _; do
		[ "$verdict" = sound ] || continue
		expect 0 wf check "$WF_CORPUS/luts/$name.hex" --off unlisted-voltage
		lacks out warning
		has out "taken as a $kind waveform"
	done <"$WF_CORPUS/luts.tsv"
}

test_measured_times() {
	need_corpus
	while IFS=$'\t' read -r name chip mode pll power measured_ms _; do
		set_hints "$chip" "$mode" "$pll" -
		expect 0 wf model "$WF_CORPUS/luts/$name.hex" "${hints[@]}" --power "$power" --json
		jq "100 * (.bands[0].refresh_ms / $measured_ms - 1 | fabs)" out
	done < <(tail -n +2 "$WF_CORPUS/timings.tsv") >percent
	jq -s sort percent >out
	json_is 'length >= 18 and max < 3 and .[length / 2 | floor] < 1'
}

# dump NAME LIMITS FRAMES
dump() {
	expect 0 wf import "$WF_CORPUS/otp/uc8176_$1_repaired.bin" --chip uc8176 -o t.xml
	expect 0 wf model t.xml --json
	json_is "[.bands[].upto] == [$2] and [.bands[].frames] == [$3]"
	expect 0 wf check t.xml
	lacks out warning
	expect 0 wf build t.xml -o t.bin
	cmp t.bin "$WF_CORPUS/otp/uc8176_$1_repaired.bin"
	expect 2 wf import "$WF_CORPUS/otp/uc8176_$1_aspublished.txt" --chip uc8176
	has err damaged
	# Made up to the right length, it is no less damaged.
	echo "$(tr -d '\r\n' <"$WF_CORPUS/otp/uc8176_$1_aspublished.txt")FFFFFFFF" >padded.txt
	expect 2 wf import padded.txt --chip uc8176
	has err damaged
}

test_factory_otp_dumps() {
	need_corpus
	dump bw 0,5,10,20,30,40,50,127 400,400,250,230,195,150,146,146
	dump 3c 5,10,15,20,25,30,35,40,127 1921,1868,1827,1602,1435,1371,1357,1343,1343
}

test_two_drivers_differ_by_one_repeat() {
	need_corpus
	expect 1 wf diff "$WF_CORPUS"/luts/ws_2in9v2_full{,_py}.hex
	has out 'group 0 plays 3 times, not 2'
	has out '222 frames and 2220.0 ms of drive, not 194 and 1940.0'
	has out 'b2b nets -3 V.s' # 20 frames of -15 V at 100 Hz
}

test_the_wrong_display_mode_is_noticed() {
	need_corpus
	expect 0 wf check "$WF_CORPUS/luts/gooddisplay_579_full.hex" --chip ssd1683 --mode 2 --kind full
	has out 'layout for mode 1 [wrong-layout]'
	wf check "$WF_CORPUS/luts/ws_4in2v2_gray4.hex" --chip ssd1683 --mode 1 --kind grey >out || true
	has out 'layout for mode 2 [wrong-layout]'
}

test_swapped_registers_are_noticed() {
	need_corpus
	sed 's/^bw:/x:/; s/^wb:/bw:/; s/^x:/wb:/' "$WF_CORPUS/luts/gx_154_t8_full.hex" >swapped.hex
	expect 0 wf check swapped.hex --kind full
	has out 'b2w: should end white'
	has out 'w2b: should end black'
}

run_tests
