#!/bin/bash
# wf import: dumps, saved files, the phase CSV and driver source.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

SSD=$FIXTURES/dump/ssd.hex
WITH_VOLTAGES=$FIXTURES/dump/ssd_voltages.hex
UC=$FIXTURES/dump/uc.hex
SOURCE=$FIXTURES/source
SHEET=$FIXTURES/phases/version1.csv

# reads_as HEX FILE [OPTION...]
reads_as() {
	expect 0 wf export --format hex "${@:2}"
	cmp -s out "$1" || fail "${*:2} is not $1:"$'\n'"$(cat out)"
}

# refused TEXT FILE [OPTION...]
refused() {
	expect 2 capped wf import "${@:2}"
	has err "$1"
}

# array DECLARATION [SED]: the SSD table as a C array, with its twelve frames written as FRAMES.
array() {
	echo "$1 = {"
	sed -E "s/(..)( |$)/0x\\1, /g; s/0x0c/${2:-12}/" "$SSD"
	echo "};"
}

test_corpus_round_trip() {
	need_corpus
	local name chip mode verdict options
	while IFS=$'\t' read -r name chip mode _ _ verdict _; do
		options=(--chip "$chip")
		[ "$mode" = - ] || options+=(--mode "$mode")
		if [ "$verdict" = refuse ]; then
			refused bytes "$WF_CORPUS/luts/$name.hex" "${options[@]}"
			continue
		fi
		expect 0 wf import "$WF_CORPUS/luts/$name.hex" "${options[@]}" -o a.xml
		expect 0 wf export a.xml --format csv -o a.csv
		expect 0 wf export a.csv --format hex
		same "$(sed -E '/:/s/( 00)+$//' out)" "$(sed -E '/:/s/( 00)+$//' "$WF_CORPUS/luts/$name.hex")"
	done < <(tail -n +2 "$WF_CORPUS/luts.tsv")
}

test_separators_and_prefixes() {
	local edit
	for edit in 's/ /,/g' 's/ /;/g' 's/ /:/g' 's/ /-/g' 's/ /\t/g' 's/ //g' 's/ /\n/g' 's/.*/\U&/' \
		's/\w\w/0x&,/g' 's/\w\w/0X&/g' 's/(\w\w) ?/\\x\1/g' 's/\w\w/$&/g' 's/\w\w/&h/g' \
		's/\w\w/"&"/g' 's/$/ # 12 34/' 's/$/\n/' 's/$/\r/' '1i Fast LUT, 153 bytes' \
		'1i Date: 2024-01-05' '1s/^/LUT: /' 's/^/[  1.25] /' 's/^/I (310) epd: /' \
		's/^/[00:00:01.250,000] <inf> epd: /' 's/.*/\x1b[0;32mI (5) epd: &\x1b[0m/'; do
		sed -E "$edit" "$SSD" >a.txt
		reads_as "$SSD" a.txt || fail "$edit"
	done
	sed -E 's/:? /;/g; s/.*/\U&/' "$UC" >a.txt
	reads_as "$UC" a.txt
	reads_as "$SSD" "$FIXTURES/dump/serial.log"
}

test_dump_tools() {
	need_tool xxd
	need_tool hexdump
	local tool
	xxd -r -p "$WITH_VOLTAGES" >lut.bin
	reads_as "$WITH_VOLTAGES" - <lut.bin
	for tool in xxd 'xxd -g1' 'xxd -p' 'xxd -i' 'xxd -a' 'xxd -u -c12 -g4' hexdump 'hexdump -C' \
		'hexdump -Cv' 'hexdump -x' 'od -tx1' 'od -Ax -tx1z' 'od -Ad -tx1' 'od -x' 'od -An -v -tu1'; do
		$tool lut.bin >a.txt
		reads_as "$WITH_VOLTAGES" a.txt || fail "$tool"
	done
	xxd -e lut.bin >a.txt
	refused 'xxd -g1' a.txt
	xxd lut.bin | sed 3d >a.txt
	refused 'a line is missing' a.txt
	od lut.bin >a.txt
	refused a.txt: a.txt
}

test_byte_order_of_words() {
	need_tool xxd
	cut -d: -f2 "$UC" | xxd -r -p >lut.bin
	od -Ax -tx2 lut.bin >a.txt
	reads_as "$UC" a.txt
	od -An -v -tx2 lut.bin >a.txt
	expect 0 wf import a.txt
	has err 'high byte first'
}

test_literals_that_pass_for_hex() {
	need_tool python3
	sed '1s/^../23/' "$SSD" >hash.hex
	python3 -c 'print(bytes.fromhex(input()))' <<<"$(xargs <hash.hex)" >a.txt
	reads_as hash.hex a.txt
	sed 's/^/lut = /' a.txt >a.py
	reads_as hash.hex a.py
	python3 -c 'print(*(f"{b:#010b}," for b in bytes.fromhex(input())))' <<<"$(xargs <"$SSD")" >a.inc
	reads_as "$SSD" a.inc
}

test_encodings() {
	local file encoding
	wf import "$SHEET" -o a.xml
	for file in "$WITH_VOLTAGES" "$SHEET" a.xml; do
		for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32; do
			sed 's/$/\r/' "$file" | iconv -t $encoding >saved
			reads_as "$WITH_VOLTAGES" saved
		done
	done
	printf 'Cold room, panel 7\n\n' | cat - a.xml >saved
	reads_as "$WITH_VOLTAGES" saved
	printf '// \x95\x5c\n' | cat - <(tail -n +2 "$SOURCE/fragment.inc") >saved
	reads_as "$SSD" saved
	printf '// 25 \xb0C\n' | cat - "$SOURCE/fragment.inc" >saved
	reads_as "$SSD" saved
}

test_bad_dumps() {
	sed '4s/0c/0g/' "$SSD" >a.txt
	refused "a.txt:4" a.txt
	has err "'0g'"
	sed '$s/ 22 17.*/\n22 17 41 a8 32 2B8/' "$WITH_VOLTAGES" >a.txt
	refused "'2B8'" a.txt
	sed '5i reset by watchdog' "$SSD" >a.txt
	refused "'reset'" a.txt
	sed -E 's/0c/12/; s/\b0([0-9])/\1/g; s/ /,/g' "$SSD" >a.txt
	refused 'hex or decimal' a.txt
	sed /^wb/p "$UC" >a.txt
	refused "a second 'wb'" a.txt
	xxd -r -p "$SSD" | od >a.txt
	refused "od -tx1" a.txt
	echo 'Dear reader' >a.txt
	refused 'no waveform' a.txt
	refused empty /dev/null
}

test_hints_never_overrule_xml() {
	wf import "$SHEET" -o a.xml
	expect 0 wf import a.xml --panel ZJY128296-029EAAMFGN -o b.xml
	has b.xml 'panel="ZJY128296-029EAAMFGN"'
	lacks err warning
	expect 0 wf import b.xml --panel AEZ122250A00-2.13ENRWS
	cmp out b.xml
	has err 'is not applied'
	expect 0 wf import a.xml --chip uc8151
	cmp out a.xml
	has err 'wf convert'
	expect 0 wf import a.xml --panel HTEW0213I5F
	cmp out a.xml
	has err '--panel, for the uc8151c'
}

test_bus_traffic() {
	printf 'reset\ncmd 32 %s\ncmd 22 cf\ncmd 20\nwait\n' "$(xargs <"$SSD")" >a.trace
	reads_as "$SSD" a.trace
}

test_intel_hex() {
	need_tool objcopy
	wf export "$WITH_VOLTAGES" --format bin -o lut.bin
	objcopy -I binary -O ihex --change-addresses 0x800ffc0 lut.bin theirs.hex
	reads_as "$WITH_VOLTAGES" theirs.hex
	wf export lut.bin --format ihex -o ours.hex
	objcopy -I ihex -O binary ours.hex back.bin
	cmp lut.bin back.bin
	sed '1s/80/81/' ours.hex >a.hex
	refused checksum a.hex
	sed 3d ours.hex >a.hex
	refused gap a.hex
	sed '$d' ours.hex >a.hex
	refused 'cut short' a.hex
}

test_phase_csv() {
	reads_as "$WITH_VOLTAGES" "$SHEET"
	expect 0 wf export "$SHEET" --format csv
	cmp out "$SHEET"
	{
		printf 'Panel 7; cold room\n\n'
		tr ',.a-z' ';,A-Z' <"$SHEET"
	} >a.csv
	reads_as "$WITH_VOLTAGES" a.csv
	expect 0 wf import a.csv
	has out 'above="-2.5"'
	reads_as "$UC" "$FIXTURES/phases/short.csv" --chip uc8151
	sed '1s/$/,Remarks/; 2s/$/,fine/; $a ```' "$SHEET" >a.csv
	reads_as "$WITH_VOLTAGES" a.csv
	has err "not read: 'Remarks'"
}

test_bad_phase_csv() {
	refused --chip "$FIXTURES/phases/short.csv"
	sed '2s/1$/2/' "$SHEET" >a.csv
	refused 'format 2' a.csv
	sed 's/,repeat/,repaet/' "$SHEET" >a.csv
	refused "'repeat'" a.csv
	sed 's/A,12/A,300/' "$SHEET" >a.csv
	refused a.csv:2 a.csv
	sed 's/all,1,A/all,0,A/' "$SHEET" >a.csv
	refused 'already has a phase A' a.csv
	sed 's/all,1,A/all,0,B/' "$SHEET" >a.csv
	refused 'repeat is 1 here, but 2' a.csv
	sed 's/-2.5/-2,5/' "$SHEET" >a.csv
	refused 'decimal comma' a.csv
}

test_source_forms() {
	local pick
	for pick in macros.cpp/{wave,Panel::wave,LITERAL,led,sparse,'split()'} \
		sequences.cpp/{adafruit,wide,counted} driver.py/{summed,joined,printed,from_hex,self.member} \
		constants.rs/FLAT waves.go/Full; do
		reads_as "$SSD" "$SOURCE/${pick%/*}" --symbol "${pick#*/}"
	done
	for pick in uc.cpp/{lut_partial,step,led,quick,start} constants.rs/FAST; do
		reads_as "$UC" "$SOURCE/${pick%/*}" --symbol "${pick#*/}"
	done
	reads_as "$SSD" "$SOURCE/fragment.inc"
	reads_as "$UC" "$SOURCE/board.overlay"
}

test_whole_files() {
	expect 0 wf import "$SOURCE/macros.cpp"
	same "$(grep -c '<waveform ' out)" 4 # the macro only repeats an array
	lacks err "'sparse' has"
	array 'const uint8_t lut[153]' | sed 's/0x80, //' >a.c
	expect 0 wf import a.c
	has err "'lut' has 152 values for its 153 bytes"
	expect 0 wf import "$SOURCE/uc.cpp"
	same "$(grep -c '<waveform ' out)" 5
	refused '--chip ssd1680' "$SOURCE/constants.rs"
	reads_as "$SSD" "$SOURCE/constants.rs" --chip ssd1680
}

test_settings_beside_a_table() {
	reads_as "$WITH_VOLTAGES" "$SOURCE/sequences.cpp" --waveform wide
	expect 0 wf import "$SOURCE/sequences.cpp" --symbol wide
	has err '--waveform wide'
	expect 0 wf import "$SOURCE/uc.cpp" --symbol start
	has out 'rate="100"'
	has out 'vsh1="11"'
	expect 0 wf import "$SOURCE/board.overlay"
	has out 'chip="uc8176"'
	has out 'rate="100"'
}

test_list() {
	expect 0 wf import --list "$SOURCE/macros.cpp"
	grep -Eq '^Panel::wave +17 +153 +ssd1680$' out
	lacks out gamma_curve
	expect 0 wf import --list "$SOURCE/uc.cpp"
	grep -Eq '^lut_partial +4 +6\+6\+6\+6\+6 +uc8151c$' out
	has out '0x23 lut_23_wb_partial'
	refused "'led'" "$SOURCE/macros.cpp" --symbol lde
}

test_five_symbols() {
	reads_as "$UC" "$SOURCE/uc.cpp" --symbol ledVCOM,step_ww,lut_22_bw_partial,ledWB,ledWW
	expect 0 wf export "$SOURCE/uc.cpp" --format hex --symbol ledVCOM,-,ledBW,ledWB,-
	has out 'ww: 00 00 00 00 00 00'
	refused five "$SOURCE/uc.cpp" --symbol ledVCOM,ledWW
	head -n 7 "$SOURCE/uc.cpp" >a.c
	refused ambiguous a.c
	{
		head -n 8 "$SOURCE/uc.cpp"
		echo 'void load() { command(0x23); send(lut_24_bb_partial); command(0x24); send(lut_23_wb_partial); }'
	} >a.c
	expect 0 wf export a.c --format hex
	has out 'wb: 00 12 02'
	has out 'bb: 40 12 02'
}

# uc_tables FORMAT NAME...: printf's FORMAT with a name, a count and the values of each UC table.
uc_tables() {
	local format=$1 bytes
	while read -r _ bytes; do
		shift
		# shellcheck disable=SC2059
		printf "$format\n" "$1" "$(wc -w <<<"$bytes")" "0x${bytes// /, 0x}"
	done <"$UC"
}

test_registers_by_name() {
	uc_tables 'uint8_t %s[%d] = { %s };' wave_{20_vcom,21_ww,22_wb,23_bw,24_bb} >a.c
	reads_as "$UC" a.c
	uc_tables 'uint8_t %s[%d] = { %s };' lut_bw_lut_{vcom,ww,bw,wb,bb} >a.c
	reads_as "$UC" a.c
	echo "void fast() { $(uc_tables 'send(%s, /* %d */ { %s });' REG_{VCOM,WW,BW,WB,BB}) }" >a.c
	reads_as "$UC" a.c --symbol fast
}

test_no_table_of_a_sequence_is_dropped() {
	echo "uint8_t init[] = { $(uc_tables '%s, %d, %s,' IL0373_LUT{1,WW,BW,WB,BB}) 0xFE };" >a.c
	reads_as "$UC" a.c
	sed -i s/IL0373_LUT1/FIRST/ a.c
	refused "unknown identifier 'FIRST'" a.c
	reads_as "$UC" a.c -D FIRST=0x20
}

test_data_sent_under_a_condition() {
	echo "void f() { $(uc_tables 'command(%s, /* %d */ { %s });' 0x2{0..4})" >head.c
	echo 'if (cold) { command(0x50); data(0x97); } }' | cat head.c - >a.c
	reads_as "$UC" a.c
	echo 'for (i = 0; i < n; i++) data(0x00); }' | cat head.c - >a.c
	reads_as "$UC" a.c
	echo 'if (cold) { data({ 0, 1, 0, 0, 0, 1 }); } }' | cat head.c - >a.c
	expect 0 wf import --list a.c
	has out '44+42+42+42+48'
	has out '44+42+42+42+42'
}

test_a_struct_names_its_only_lut() {
	echo "const struct wave fast = { .size = 153, $(array .bytes | tr -d ';') };" >a.c
	reads_as "$SSD" a.c --symbol fast
}

test_unknown_values_are_errors() {
	array 'const uint8_t lut[]' T12 >a.c
	refused "a.c:5: error: 'lut': unknown identifier 'T12'" a.c
	reads_as "$SSD" a.c -D T12=12
	array 'const uint8_t lut[]' 300 >a.c
	refused '300 is not a byte' a.c
	array 'const uint8_t lut[]' 'scale(12)' >a.c
	refused "'scale'" a.c
	array 'const uint8_t lut[]' '12 0' >a.c
	refused 'cannot work out' a.c
	array 'const uint8_t lut[150]' >a.c
	refused '150 declared' a.c
	array 'uint8_t ticks = 12; const uint8_t lut[]' ticks >a.c
	refused "'ticks' has no one value" a.c
	printf 'const uint8_t lut[] = {\n#include "lut.inc"\n};\n' >a.c
	refused 'included file' a.c
}

test_run_time_tables_are_errors() {
	local code
	for code in 'lut[60] = n;' 'lut[60]++;' 'memcpy(&lut[60], more, 7);'; do
		{
			array 'uint8_t lut[]'
			echo "void tune(int n) { $code }"
		} >a.c
		refused "a.c:13: error: 'lut': it is computed at run time" a.c
		reads_as "$SSD" a.c --symbol lut
		has err "a.c:13: warning: this line writes into 'lut'"
	done
	echo 'uint8_t lut[153] = { 0 };' >a.c
	refused 'run time' a.c
	echo 'lut = [n % 4 for n in range(153)]' >a.py
	refused 'run time' a.py
	wf export "$SSD" --format python -o b.py
	name=$(sed -n 's/^\([A-Z_]*LUT\) = .*/\1/p' b.py)
	{ cat b.py && echo "$name = slower($name, 2)"; } >a.py
	refused 'run time' a.py
	{ cat b.py && echo "$name = bytearray($name)"; } >a.py
	reads_as "$SSD" a.py
	sed 's/^ROW =/if cold:\n    HOLD = 20\n&/' "$SOURCE/driver.py" >a.py
	refused "'HOLD' has no one value" a.py
	sed 's/^HOLD =/REST, HOLD =/' "$SOURCE/driver.py" >a.py
	refused "'HOLD'" a.py
}

test_expressions() {
	local value
	for value in '2 * 6' '1 + 2 * 6 - 1' '3 << 1 + 1' '8 | 4 \& 7' '1 ? 12 : 0' '25 \/ 2' 014 0b1100 \
		B00001100 'static_cast<uint8_t>(268)' '(unsigned char)~243'; do
		array 'const uint8_t lut[]' "$value" >a.c
		reads_as "$SSD" a.c
	done
}

test_branches() {
	array 'const uint8_t lut[]' '\n#ifdef COLD\n30\n#else\n12\n#endif\n' >a.c
	reads_as "$SSD" a.c
	has err 'depends on COLD'
	expect 0 wf export a.c --format hex -D COLD
	has out 1e
	lacks err depends
	{
		printf '#if PANEL == 2\n#define T 12\n#else\n#define T 30\n#endif\n'
		array 'const uint8_t lut[]' T
	} >a.c
	reads_as "$SSD" a.c -D PANEL=2
	expect 0 wf export a.c --format hex
	has out 1e
	has err 'depends on PANEL'
}

test_namesakes() {
	{
		array 'const uint8_t lut[]' 30
		array 'const uint8_t lut[]'
	} >a.c
	refused 'lines 1 and 13' a.c --symbol lut
	reads_as "$SSD" a.c --symbol lut:13
}

test_faulty_tables() {
	sed '/0x22, 0x22/d' "$SOURCE/sequences.cpp" >a.c
	refused 'promises a LUT of 153 bytes' a.c --symbol counted
	{
		printf 'lut = b"'
		sed -E 's/(..) ?/\\x\1/g; s/^/  /; $!s/$/\\/; $s/$/"/' "$SSD"
	} >a.py
	refused indentation a.py
	array 'const uint8_t wave[]' | sed 's/0x80, //' >a.c
	refused '152 bytes' a.c
	head -n 8 "$SOURCE/uc.cpp" | sed 's/1 }/1, 1, 0, 0, 0 }/' >a.c
	refused 'another chip' a.c
}

test_limits() {
	{
		echo '#define M0 0, 0'
		for i in $(seq 40); do echo "#define M$i M$((i - 1)), M$((i - 1))"; done
		echo 'char lut[] = { M40 };'
	} >a.c
	refused limit a.c
	printf '#define A B\n#define B A\nchar lut[153] = { A };\n' >a.c
	refused "'A'" a.c
	printf 'lut = %s' "$(printf '[%.0s' {1..9999})" >a.py
	refused limit a.py
	printf '#if 1\nint a;\n%.0s' {1..99} >a.c
	refused limit a.c
	echo 'lut = [1] * 4000000000' >a.py
	refused 'no LUT' a.py
	printf '0000: 00 01\n*\nffffffff00: 00\n' >a.txt
	refused 'more than' a.txt
	printf 'frames,b2w\n%s\n' "$(printf '1,%.0s' {1..300})" >a.csv
	refused 'more than 256 columns' a.csv
	refused 'too large' /dev/zero
}

run_tests
