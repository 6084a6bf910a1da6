#!/usr/bin/env bash
# The SSD1677, SSD1675A and B, SSD1619A, SSD1608, UC8179, UC8253 and IL91874, end to end.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

BURNABLE=(ssd1677 ssd1675a ssd1675b ssd1619a uc8179 uc8253 il91874)

# Drivers pad a table's register with as many zeros as they like.
unpadded() {
	sed -E '/:/s/( 00)+$//' "$1"
}

# The bytes of a hex file at those offsets.
bytes_at() {
	tr -s ' \n' '\n' <"$1" | sed -n "$(($2 + 1)),$(($3 + 1))p" | xargs
}

# band CHIP ATTRIBUTES [PANEL]: ten frames each way, with every voltage.
band() {
	cat <<-EOF
		<waveforms format="1" chip="$1">${3-}
		<voltages vgh="20" vsh1="15" vsh2="5" vsl="-15" vcom="-1"/>
		<waveform kind="partial"><band $2>
		<group repeat="2"><phase frames="5" b2w="vsl" w2b="vsh1"/></group>
		</band></waveform></waveforms>
	EOF
}

# Gives a.xml the corpus row's registers, as in "0x01=0x0F9 0x3A=0x30 0x3B=0x0A" or "0x30=0x06".
set_rate() {
	local height='' rate
	if [[ $1 =~ 0x01=([0-9A-Fx]+)\ 0x3A=([0-9A-Fx]+)\ 0x3B=0x([0-9A-Fx]+) ]]; then
		height="<panel height=\"$((BASH_REMATCH[1] + 1))\"/>"
		rate=${BASH_REMATCH[2]}${BASH_REMATCH[3]}
	elif [[ $1 =~ 0x30=([0-9A-Fx]+) ]]; then
		rate=${BASH_REMATCH[1]}
	else
		return 0
	fi
	sed -i -E "s|<waveforms [^>]*>|&$height|; s|<band( rate=\"[^\"]*\")?|<band rate=\"$rate\"|" a.xml
}

test_corpus_round_trips_frames_and_drive() {
	need_corpus
	count=0
	while IFS=$'\t' read -r name chip _ kind _ settings _ frames drive_ms _ _ _ _ _ _ _ net _; do
		lut=$WF_CORPUS/more/luts/$name.hex
		echo "$name"
		count=$((count + 1))
		# Those listed as black/white are given by transition, whatever their purpose.
		[[ $kind = colour && $net != *b2b* ]] || kind=full
		expect 0 wf import "$lut" --chip "$chip" --kind "$kind" -o a.xml
		expect 0 wf export a.xml --format hex
		same "$(unpadded out)" "$(unpadded "$lut")"
		set_rate "$settings"
		expect 0 wf model a.xml --json
		json_is ".bands[0] | .frames == $frames and
			(\"$drive_ms\" == \"-\" or (.drive_ms - (\"$drive_ms\" | tonumber) | fabs) < 0.06)"
		# The listed net is each table's frames at vsh1 less those at vsl.
		[ "$kind" = full ] || net=$(sed 's/bw=/red=/; s/wb=/white=/; s/bb=/black=/' <<<"$net")
		expect 0 wf export a.xml --format csv
		same "$(awk -F, -v net="$net" -f "$WF_ROOT/tests/fixtures/net_frames.awk" out)" "$net"
	done < <(tail -n +2 "$WF_CORPUS/more/luts.tsv") >log
	same "$count" 46
}

test_bare_corpus_tables_are_never_read_in_another_format() {
	need_corpus
	while IFS=$'\t' read -r name chip _ _ _ _ _ frames _; do
		echo "$name"
		expect 0 wf model "$WF_CORPUS/more/luts/$name.hex" --json
		json_is ".bands[0].frames == $frames"
		# Only a border table tells a UC8179's from a UC8151's.
		[[ $chip = ssd1619a || $name = ws_7in5v2_* ]] || has err "taken as $chip"
	done < <(tail -n +2 "$WF_CORPUS/more/luts.tsv") >log
}

test_two_sound_readings_are_both_named() {
	# As a group of 6 bytes this has 0x42 frames and plays once; as one of 7, 2 frames 0x42 times.
	group='42 42 00 00 00 01'
	printf '%s: %s\n' vcom '' ww "$group" bw "$group" wb "$group" bb "$group" >a.hex
	wf check a.hex >out || true
	has out 'warning: taken as uc8151c, but the bytes make as much sense for the uc8253'
	has out '--chip'
	wf check a.hex --chip uc8253 >out || true
	lacks out 'as much sense'
}

test_hertz_keep_the_vendors_registers() {
	# (250 + 0x30) lines of 58 us are 17.284 ms.
	band ssd1675a 'rate="0x300A"' '<panel height="250"/>' >a.xml
	expect 0 wf export a.xml --format csv -o a.csv
	expect 0 wf import a.csv -o b.xml
	has b.xml 'rate="57.86"'
	expect 0 wf model b.xml --json
	json_is '.bands[0] | (.drive_ms - 172.84 | fabs) < 0.001 and .assumed_rate == null'
	expect 0 wf export b.xml --format hex -o b.hex
	same "$(bytes_at b.hex 70 75)" '17 41 a8 32 30 0a'
	expect 0 wf model b.hex
	has out 'assumed: 296 gates'
	# Filling the height in later gives the true rate, and keeps the registers.
	expect 0 wf import b.hex -o c.xml
	has c.xml 'rate="50.1" gates="296"'
	sed -i 's|<waveforms [^>]*>|&<panel height="250"/>|' c.xml
	expect 0 wf model c.xml --json
	json_is '.bands[0].drive_ms - 172.84 | fabs < 0.001'
	expect 0 wf set c.xml rate=100 -o d.xml
	expect 0 wf model d.xml --json
	json_is '.bands[0].drive_ms - 100 | fabs < 0.1'
	band il91874 '' | sed 's/<voltages[^>]*>//' >c.xml
	expect 0 wf model c.xml
	has out '76.3 Hz'
}

test_bytes_lie_where_the_datasheets_put_them() {
	band ssd1677 'rate="50"' >a.xml
	expect 0 wf export a.xml --format hex -o a.hex
	same "$(bytes_at a.hex 10 10) $(bytes_at a.hex 20 20) $(bytes_at a.hex 50 54)" '80 40 05 00 00 00 01'
	same "$(bytes_at a.hex 100 120)" '22 22 22 22 22 17 41 a8 32 28'
	band uc8179 'rate="50"' >a.xml
	expect 0 wf build a.xml -o a.bin
	same "$(od -An -tx1 -N2 a.bin) $(od -An -tx1 -j $((0x49)) -N6 a.bin)" ' a5 7f  67 bf 3f 0d 00 12'
	same "$(od -An -tx1 -j $((0xA3)) -N6 a.bin)" ' 80 05 00 00 00 02'
	band uc8253 'rate="50"' >a.xml
	expect 0 wf build a.xml -o a.bin
	same "$(od -An -tx1 -j $((0x2A)) -N9 a.bin)" ' 09 10 3f 3f 0d 09 00 00 00'
	same "$(od -An -tx1 -j $((0x87)) -N7 a.bin)" ' 02 85 00 00 00 01 01'
	# The IL91874's boundary belongs to the warmer range.
	expect 0 wf new --chip il91874 -o a.xml
	sed -i 's|<band id="room"|<band from="room" upto="9"/><band id="room" above="9"|' a.xml
	expect 0 wf build a.xml -o a.bin
	same "$(od -An -tx1 -j2 -N2 a.bin)" ' 0a 7f'
}

test_every_starter_is_sound() {
	for chip in "${BURNABLE[@]}" ssd1608; do
		for kind in full partial grey colour; do
			[ "$chip $kind" != 'ssd1608 colour' ] || continue
			expect 0 wf new --chip "$chip" --kind "$kind" -o "$chip-$kind.xml"
		done
	done
	expect 0 wf check ./*.xml
	lacks out warning
	xmllint --noout --schema "$WF_ROOT/formats/xml/waveforms.xsd" ./*.xml 2>err || fail "$(cat err)"
	expect 2 wf new --chip ssd1608 --kind colour
	has err 'only black and white'
}

test_converting_keeps_time_and_charge() {
	band ssd1675a 'rate="50"' '<panel height="250"/>' >a.xml
	for chip in ssd1680 ssd1677 ssd1675b ssd1608 uc8179 uc8253; do
		expect 0 wf convert a.xml --to "$chip" -o "$chip.xml"
		expect 0 wf convert "$chip.xml" --to ssd1680 -o back.xml
		expect 0 wf model back.xml --json
		json_is '.bands[0] | .drive_ms == 200 and
			(.tables[] | select(.name == "b2w") | .net_volt_seconds + 3 | fabs) < 1e-6'
	done
	sed -i 's/vsl="-15"/vsl="-12"/' a.xml
	expect 2 wf convert a.xml --to ssd1608
	has err 'only vsh1 and its negative'
}

test_each_chip_is_told_burnt_and_played() {
	for chip in "${BURNABLE[@]}"; do
		sim=sim:chip=$chip,state=$chip.sim,size=32x32
		expect 0 wf new --chip "$chip" -o a.xml
		sed -i 's|<voltages|<panel width="32" height="32"/>&|; s/rate="50"/rate="150"/' a.xml
		expect 0 wfprog -p "$sim" otp program a.xml --vcom -1 --yes
		expect 0 wfprog -p "$sim" probe --json
		json_is ".chip == \"$chip\""
		expect 0 wfprog -p "$sim" show a.xml --json
		lacks err warning
	done
	# A pattern that fits an SSD1675A's RAM fits an SSD1619A's too.
	expect 4 wfprog -p sim:chip=ssd1619a probe --chip ssd1675a
	expect 4 wfprog -p sim:chip=uc8253 probe --chip uc8151d
	expect 4 wfprog -p sim:chip=uc8151d probe --chip uc8179
}

test_what_is_unknown_is_refused_with_its_reason() {
	expect 0 wf new --chip ssd1608 -o a.xml
	expect 2 wf build a.xml -o a.bin
	has err 'not published in full'
	expect 4 wfprog -p sim:chip=ssd1608 vcom sense
	has err 'read'
	band ssd1675a 'rate="50"' >a.xml
	expect 2 wf build a.xml -o a.bin
	has err 'display mode 2'
}

test_probing_a_sound_chip_warns_of_nothing() {
	local chip
	for chip in $(chips | grep -v ssd1608); do
		expect 0 wfprog -p "sim:chip=$chip" probe
		lacks err 'the simulated chip'
	done
}

test_a_reading_that_may_be_none_is_called_so() {
	expect 0 wfprog -p sim:chip=uc8151c,vcom=-0.1 vcom sense
	has err 'measured nothing'
	expect 0 wfprog -p sim:chip=uc8151c,vcom=-1.5 vcom sense
	lacks err 'measured nothing'
}

run_tests
