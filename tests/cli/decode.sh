#!/usr/bin/env bash
# wf decode, and wf import of bus traffic.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

SSD=$FIXTURES/traffic/ssd.trace
UC=$FIXTURES/traffic/uc.trace

capture() {
	python3 "$FIXTURES/traffic/make_capture.py" "$@"
}

# finds STATUS CHECKS TRACE SED_SCRIPT: the edited trace has just these errors and warnings.
finds() {
	sed -E "$4" "$3" >edited.trace
	expect "$1" wf decode edited.trace --json
	json_is "[.findings[] | select(.severity != \"note\") | .check] | unique | join(\" \") == \"$2\""
}

commands_of() {
	wf decode "$1" --json | jq -c '[.chip, (.steps[] | select(.name) | .step), .refreshes[].frames]'
}

test_sound_traces_are_explained() {
	expect 0 wf decode "$SSD"
	has out "VSH1 15 V, VSH2 5 V, VSL -15 V"
	has out "Write VCOM: -1.2 V"
	has out "clock on, analog on, display in mode 1, analog off, clock off"
	has out "refresh 1, line 18: register LUT, mode 1, 50 frames in 1000 ms"
	expect 0 wf decode "$UC" --json
	json_is '.refreshes[0] | .source == "register" and .frames == 80 and .drive_ms == 800'
	json_is 'any(.steps[]; .meaning == "VGH 16 V, VDH 11 V, VDL -11 V, VDHR 3 V")'
	finds 0 "" "$SSD" ""
	finds 0 "" "$UC" ""
	finds 0 "" "$FIXTURES/traffic/sequence.trace" ""
}

test_a_lut_that_does_not_play() {
	finds 1 "lut-overwritten" "$SSD" 's/cmd 22 C7/cmd 18 80\ncmd 22 F7/'
	json_is '.refreshes[0] | .source == "otp" and .frames == null'
	finds 1 "lut-ignored" "$UC" 's/cmd 00 BF/cmd 00 9F/'
	finds 1 "no-lut" "$SSD" '/cmd 32/d'
	finds 1 "no-lut" "$SSD" 's/cmd 22 C7/reset\n&/'
	finds 1 "no-lut" "$UC" '/cmd 2[0-4]/d'
	finds 0 "not-powered" "$UC" '/cmd 04/d'
	finds 0 "no-temperature" "$SSD" '/cmd 32/d; s/cmd 22 C7/cmd 22 D7/'
}

test_wrong_lengths() {
	finds 1 "lut-length" "$SSD" 's/ssd1680/ssd1680a/'
	has out "153 bytes, as for the ssd1680, but the ssd1680a takes 227"
	finds 0 "lut-length" "$SSD" 's/cmd 32.*/& 22 17 41 A8 32 30/'
	finds 1 "lut-length" "$SSD" 's/cmd 3F/cmd 32 00 00\n&/'
	has out "stale tail"
	finds 0 "lut-length" "$UC" 's/cmd 22.*/& 40 01 00 00 00 01/'
	finds 0 "" "$UC" 's/(cmd 2[0-4]( ..){6}).*/\1/'
	finds 0 "missing-data" "$SSD" 's/cmd 04 41 A8 32/cmd 04 41/'
	finds 0 "missing-data" "$UC" 's/cmd 13 FF/cmd 13/'
	finds 0 "ram-range" "$SSD" 's/cmd 24/& 00/'
}

test_commands_at_the_wrong_time() {
	finds 0 "while-busy" "$SSD" '19d'
	finds 0 "while-busy" "$SSD" '19s/.*/delay 1000/'
	finds 0 "" "$SSD" '19s/.*/delay 1400/'
	finds 0 "interrupted" "$SSD" '19s/.*/reset/'
	finds 1 "asleep" "$SSD" '20a cmd 12'
	finds 0 "unknown-command" "$SSD" '5a cmd 71'
	finds 0 "setting-overwritten" "$UC" 's/cmd 30/cmd 30 39\n&/'
	finds 0 "vcom-overridden" "$SSD" '5a read 2D 00 28'
	finds 1 "vpp" "$SSD" '5a vpp on'
}

test_a_lut_for_sensing_is_not_judged_as_a_waveform() {
	finds 0 "" "$UC" 's/(cmd 2[1-4]) ../\1 00/; s/cmd 12/cmd 80 11/'
}

test_a_lost_old_image() {
	local again='cmd 24 00 00 00 00\ncmd 20\nwait' back='cmd 24 FF FF FF FF\ncmd 20\nwait'
	# Drives only the pixels that change.
	sed -E 's/cmd 32 90(( ..){35}) 60/cmd 32 00\1 00/; s/cmd 22 C7/cmd 22 CF/; 20d' "$SSD" >p.trace
	finds 0 "old-image" p.trace '/cmd 26/d'
	# Whether the factory has turned ping-pong on is not on the bus, until 0x37 says.
	finds 0 "" p.trace "19a $back\\n$again"
	has out "only if the panel's OTP turns RAM ping-pong on"
	finds 0 "old-image" p.trace "16a cmd 37 00 00 00 00 00 00 00 00 00 00
		19a $back\\n$again\\n$back"
	has out "turn on RAM ping-pong"
	finds 0 "" p.trace "19a cmd 37 00 00 00 00 00 40 00 00 00 00\\n$again\\n$again"
	{ cat p.trace && sed '/^reset/d; /cmd 26/d' p.trace; } >twice.trace
	finds 0 "" twice.trace ""
	has out "trusted to outlast a software reset"
	finds 0 "old-image" twice.trace "19a cmd 10 03\\nreset"
	# A plane that is hidden from this waveform, and from one that has no use for it.
	finds 0 "plane-bypassed" p.trace 's/cmd 3F/cmd 21 40 00\n&/'
	finds 0 "" "$SSD" 's/cmd 3F/cmd 21 40 00\n&/'
	finds 0 "plane-bypassed" "$SSD" 's/cmd 3F/cmd 21 04 00\n&/'
}

test_what_working_drivers_do_is_at_most_a_note() {
	# The OTP on purpose; a LUT that waits its turn; an external sensor; sleep twice.
	finds 0 "" "$UC" 's/cmd 12/cmd 00 1F\n&/'
	has out "lut-ignored"
	finds 0 "" "$UC" 's/cmd 00 BF/cmd 00 9F/; s/cmd 02/cmd 00 BF\ncmd 12\nwait\n&/'
	json_is '[.refreshes[] | .frames // .source] == ["otp", 80]'
	finds 0 "" "$SSD" '/cmd 32/d; s/cmd 22 C7/cmd 22 F7/'
	has out "no-temperature"
	finds 0 "" "$SSD" '20a cmd 10 01'
	finds 0 "" "$SSD" 's/cmd 04 41 A8/cmd 04 41 00/; s/cmd 2C 30/cmd 2C 36/'
	json_is '[.findings[] | select(.check == "unlisted-voltage")] | length == 2'
	finds 0 "unlisted-voltage" "$SSD" 's/cmd 03 17/cmd 03 7F/'
}

test_rails_left_on() {
	finds 0 "rails-left-on" "$UC" 's/cmd 02/delay 61000\n&/'
	json_is 'any(.findings[]; .line == 18 and (.message | test("61 s")))'
	finds 0 "" "$UC" 's/cmd 02/delay 59000\n&/'
	finds 0 "" "$UC" 's/cmd 07/delay 3600000\n&/'
	finds 0 "rails-left-on" "$SSD" 's/cmd 22 C7/cmd 22 C4/; s/cmd 10 01/delay 3600000/'
	finds 0 "" "$SSD" 's/cmd 22 C7/cmd 22 C4/; s/cmd 10 01/&\ndelay 3600000/'
}

test_every_capture_form_gives_the_same_commands() {
	local trace form wires
	need_tool python3
	for trace in "$SSD" "$UC"; do
		for form in vcd raw table text; do
			for wires in 4 3; do
				capture "$form" "$wires" <"$trace" >"$form$wires"
				same "$(commands_of "$form$wires")" "$(commands_of "$trace")"
				expect 0 wf decode "$form$wires"
				lacks out "warning"
			done
		done
	done
}

test_sigrok_exports() {
	local options
	need_tool python3
	need_tool sigrok-cli
	capture vcd 4 2 <"$UC" >pins.vcd
	for options in vcd csv csv:time=true csv:label=channel csv:time=true:label=channel; do
		sigrok-cli -I vcd -i pins.vcd -O "$options" >exported
		same "$(commands_of exported)" "$(commands_of "$UC")"
	done
	sigrok-cli -I vcd -i pins.vcd -O csv >exported
	expect 0 wf decode exported --json
	json_is '.refreshes[0].measured_ms == 2'
}

test_busy_in_a_capture_is_measured() {
	need_tool python3
	capture vcd 4 1280 <"$SSD" >good.vcd
	expect 0 wf decode good.vcd --json
	json_is '.refreshes[0].measured_ms == 1280 and all(.findings[]; .severity == "note")'
	capture raw 3 3000 <"$UC" >slow.csv
	expect 0 wf decode slow.csv
	has out "[busy-time]"
	# BUSY does not release, and the host goes on.
	capture vcd 4 1 <"$SSD" | sed -E '/^#[0-9]+ 0e$/d' >hasty.vcd
	expect 0 wf decode hasty.vcd
	has out "[while-busy]"
}

test_bad_captures_say_why() {
	sed 's/ SCL / D0 /' "$FIXTURES/traffic/short.vcd" >unnamed.vcd
	expect 2 wf decode unnamed.vcd
	has err "no channel is named SCL"
	sed 's/ DC / D3 /' "$FIXTURES/traffic/short.vcd" >no-dc.vcd
	expect 2 wf decode no-dc.vcd
	has err "needs a channel named DC"
	sed -E 's/,0x..$/,/' "$FIXTURES/traffic/short_table.csv" >no-miso.csv
	expect 2 wf decode no-miso.csv
	has err "D/C# as its MISO"
	sed '9s/,0,/,2,/' "$FIXTURES/traffic/short_levels.csv" >level.csv
	expect 2 wf decode level.csv
	has err "level.csv:9"
	echo "80 48 40" >bytes
	expect 2 wf decode bytes
	has err "no bus traffic"
}

test_other_spellings() {
	sed '1s/.*/Time [s];EPD_SCK;MOSI;nCS;BUSY_N;RST#/; 1!y/,./;,/; s/$/\r/' \
		"$FIXTURES/traffic/short_levels.csv" | iconv -t UTF-16 >saved.csv
	expect 1 wf decode saved.csv --chip ssd1680 --json
	json_is '[.steps[].step] == ["reset", "cmd 22 C7", "cmd 20", "wait", "read 2F 01"]'
}

test_channel_names() {
	local vcd=$FIXTURES/traffic/short.vcd pattern
	for pattern in 'SPI1_&' 'D0 (&)' 'Channel 3 - &' 'EINK &' 'GPIO18_&' 'lcd_&'; do
		sed -E "/var/s/\b(SCL|SDA|CS|DC)\b/$pattern/; 3i \$var wire 1 z SD_CS \$end" "$vcd" >a.vcd
		same "$(commands_of a.vcd)" "$(commands_of "$vcd")"
	done
	sed 's/ SCL / Channel 0 /; s/ SDA / Channel 1 /' "$vcd" >a.vcd
	expect 2 wf decode a.vcd
	has err "from line 3 on. These are unused: 'Channel 0', 'Channel 1'"
	sed 's/ CS / D2 /; s/ DC / D3 /' "$vcd" >a.vcd
	expect 2 wf decode a.vcd
	has err "no channel is named CS or DC"
	sed '1s/SDA/MISO/' "$FIXTURES/traffic/short_levels.csv" >a.csv
	expect 2 wf decode a.csv
	has err "no channel is named SDA"
	sed 's/SCL, SDA, CS, DC/D0, D1, D2, D3/' "$FIXTURES/traffic/short_sigrok.csv" >a.csv
	expect 2 wf decode a.csv
	has err "from line 2 on. These are unused: 'D0', 'D1', 'D2', 'D3'"
	sed -i 's/^logic.*/D0,D1,D2,D3/' a.csv
	expect 2 wf decode a.csv
	has err "from line 4 on"
}

test_limits() {
	awk 'BEGIN { for (i = 0; i <= 250000; i++) print "cmd 99" }' >long.trace
	expect 2 capped wf decode long.trace
	has err "at most 250000 steps"
	sed -i 1d long.trace
	expect 0 capped wf decode long.trace --json --chip ssd1680
	json_is '.findings | length == 21'
	head -n 10001 long.trace | sed 's/99/20/' >refreshes.trace
	expect 2 capped wf decode refreshes.trace --chip ssd1680
	has err "at most 10000 refreshes"
	expect 2 capped wf decode /dev/zero
}

test_luts_are_imported_with_their_voltages() {
	need_tool python3
	expect 0 wf export "$SSD" --format hex
	same "$(xargs <out)" "$(sed -n 's/^cmd 32 //p' "$SSD" | tr A-F a-f) 22 17 41 a8 32 30"
	capture vcd 3 <"$UC" >uc.vcd
	expect 0 wf model uc.vcd --json
	json_is '.bands | length == 1 and .[0].drive_ms == 800'
	expect 0 wf import uc.vcd
	has out 'vcom="-1.2"'
	# The echo test of a register's length is no waveform, but a LUT that never plays is.
	{ printf 'cmd 32 A5 A5\nread 33 A5 A5\n' && sed '/cmd 20/d' "$SSD"; } >echo.trace
	expect 0 wf model echo.trace --json
	json_is '[.bands[].frames] == [50]'
	sed 's/cmd 32/cmd 22 91\ncmd 20\nwait\nread 33/; /^cmd 22 C7/,$d' "$SSD" >factory.trace
	expect 0 wf model factory.trace --json
	json_is '[.bands[] | .waveform, .frames] == ["otp", 50]'
	sed '/cmd 32/d' "$SSD" >none.trace
	expect 2 wf import none.trace
	has err "writes no LUT"
}

# slips NAME REFRESHES CHECK...
slips() {
	local trace=$WF_CORPUS/traces/$1.trace check
	wf decode "$trace" --json >out || [ $? = 1 ]
	same "$(jq -r '[.refreshes[] | .frames // .source] | join(" ")' out)" "$2"
	for check in "${@:3}"; do
		json_is "any(.findings[]; .check == \"$check\")"
	done
}

test_corpus_slips() {
	need_corpus
	slips ws_2in13v3 "121 22 22" unlisted-voltage
	slips ws_2in9v2 "222 22" dc-balance
	slips ws_2in13v4_fast otp missing-data unknown-command
	json_is '.refreshes[0].forced_c == 100'
	slips ws_2in9b_v4 otp unknown-command
	slips ws_2in13d "203 26" setting-overwritten while-busy
	slips ws_4in2v2_gray4 260
}

test_corpus_luts_and_chips() {
	local pair
	need_corpus
	for pair in ws_2in13v3:ssd1680 ws_2in13d:uc8151c ws_4in2v2_gray4:ssd1683; do
		grep -v '^#' "$WF_CORPUS/traces/${pair%:*}.trace" | wf decode - --json >out || [ $? = 1 ]
		json_is ".chip == \"${pair#*:}\""
	done
	for pair in full partial; do
		expect 0 wf export "$WF_CORPUS/traces/ws_2in13v3.trace" --waveform "$pair" --format hex
		same "$(xargs <out)" "$(xargs <"$WF_CORPUS/luts/ws_2in13v3_$pair.hex")"
	done
}

test_a_lut_is_judged_by_the_tables_that_play() {
	# One phase: table 0 to black, the other three to white. Only the first two see a pixel.
	local row
	row=$(printf ' 00%.0s' {1..11})
	sed -E "s/cmd 32( ..){62}/cmd 32 40$row 80$row 80$row 80$row 00$row 14 00/; s/cmd 26.*/cmd 26 00 00 00 00/" "$SSD" >two.trace
	finds 0 "dc-balance" two.trace ""
	has out "black: each update leaves +6 V.s" # 20 frames of 20 ms at 15 V
	json_is '[.findings[] | select(.check == "dc-balance")] | length == 2'
	finds 1 "dc-balance final-drive" two.trace 's/cmd 26 00/cmd 26 FF/'
}

# named CHIP STEPS, and refused MESSAGE STEPS: the steps are parted by semicolons.
named() {
	tr ';' '\n' <<<"$2" | wf decode - --json >out || [ $? = 1 ]
	json_is ".chip == \"$1\""
}

refused() {
	tr ';' '\n' <<<"$2" >foreign.trace
	expect 2 wf decode foreign.trace
	has err "$1"
	wf decode foreign.trace --chip uc8176 >out || [ $? = 1 ]
}

zeros() {
	printf ' 00%.0s' $(seq "$1")
}

test_the_chip_is_named_from_its_traffic() {
	named ssd1680 "cmd 74 54;cmd 7E 3B;cmd 45 00 00 28 01;cmd 32$(zeros 159)"
	named ssd1681 "cmd 44 00 18;cmd 45 00 00 C7 00"
	named ssd1683 "cmd 44 00 31;cmd 1A 5A 00;cmd 3A 1B;cmd 3B 0B"
	named ssd1619a "cmd 44 00 31;cmd 74 54;cmd 7E 3B"
	named ssd1675a "cmd 74 54;cmd 32$(zeros 70)"
	named ssd1675b "cmd 74 54;cmd 32$(zeros 99)"
	named ssd1677 "cmd 44 00 00 1F 03;cmd 22 F7;cmd 20"
	named ssd1608 "cmd 3A 1A;cmd 32$(zeros 30)"
	named uc8151c "cmd 00 0F 0D;cmd 61 98 00 98;cmd 12"
	named uc8176 "cmd 04;cmd 00 0F;cmd 13$(zeros 15000);cmd 12"
	named uc8176 "cmd 61 01 90 01 2C;cmd 50 97;cmd 25$(zeros 42);cmd 12"
	named uc8253 "cmd 04;cmd 00 1F;cmd 13$(zeros 12480);cmd 12"
	named uc8179 "cmd 04;cmd 61 03 20 01 E0;cmd 12"
	# 0x30 = 0x09 is 29 Hz on the UC8151C and 50 Hz on the UC8253, and one group fits both.
	named uc8151c "cmd 04;wait;cmd 00 3F;cmd 30 09;cmd 22 01 41 41 01 01 01 01;cmd 12"
	json_is 'any(.findings[]; .check == "assumed" and .severity == "warning" and (.message | test("uc8151c.*uc8253.*--chip")))'
}

test_traffic_for_other_chips_is_refused() {
	refused "this is for the UC8175, which is not supported" "cmd D2 3F;cmd 00 6F;cmd 61 50 80;cmd 04"
	refused "the UC8159," "cmd 01 37 00;cmd 00 CF 08;cmd 61 02 80 01 80;cmd 04"
	refused "the JD79653A," "cmd 00 FF 0E;cmd 4D 55;cmd 61 C8 00 C8;cmd 04;cmd 12"
	refused "the SSD1673," "cmd 3A 1A;cmd 32 18$(zeros 15) 0F 01$(zeros 12);cmd 22 C4;cmd 20"
	refused "the SSD1685," "cmd 01 7F 01 00;cmd 44 01 15;cmd 45 00 00 7F 01;cmd 22 F7;cmd 20"
	refused "a chip that is not supported" "cmd 66 49;cmd AE CF;cmd B0 13;cmd BD 07;cmd BE FE;cmd E9 01;cmd B4 D0;cmd 04"
}

test_corpus_drivers() {
	local name chip slips must
	need_corpus
	# The recordings with a real slip, and those that ask most of the model.
	while IFS=$'\t' read -r name chip _ _ _ slips must _; do
		case $must,$name in
		[a-z]*,* | -,gx_213_T5D | -,gx_213_GDEY0213B74 | -,gx_290 | -,gx_370_* | -,ws_2in66) ;;
		*) continue ;;
		esac
		wf decode "$WF_CORPUS/drivers/$name.trace" --json --chip "$chip" >out || [ $? = 1 ]
		# A UC chip does lose its RAM in the deep sleep before the last picture.
		json_is "[.findings[] | select(.severity != \"note\" and (.message | test(\"last lost\") | not)) | .check]
			| (. - (\"$slips\" | split(\" \")) == []) and (\"$must\" == \"-\" or any(. == \"$must\"))"
	done < <(tail -n +2 "$WF_CORPUS/drivers/index.tsv")
}

test_the_ssd1608s_empty_update_is_no_waveform() {
	local lut
	lut="cmd 32 18 18$(zeros 18) 89$(zeros 9)"
	printf '%s\n' "$lut" "cmd 32$(zeros 30)" 'cmd 22 C7' 'cmd 20' wait "$lut" 'cmd 20' >both.trace
	expect 0 wf model both.trace --chip ssd1608 --json
	json_is '[.bands[].frames] == [17]'
}

run_tests
