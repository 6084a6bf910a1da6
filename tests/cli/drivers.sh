#!/bin/bash
# A driver's calls, headers and chip; whole trees; SARIF.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

CALLS=$FIXTURES/source/calls.c
SSD=$FIXTURES/dump/ssd.hex
UC=$FIXTURES/dump/uc.hex

# values HEX: its bytes as a C list. table NAME: the same for one table of dump/uc.hex.
values() {
	xargs <"$1" | sed -E 's/(..)( |$)/0x\1, /g'
}

table() {
	values <(sed -n "s/^$1://p" "$UC")
}

# plays MS FILE [OPTION...]: the drive times of its waveforms. dump/uc.hex has 20 frames.
plays() {
	expect 0 wf model --json "${@:2}"
	json_is "[.bands[].drive_ms | round] == [$1]"
}

test_senders_are_known_by_their_use() {
	expect 0 wf export "$CALLS" --format hex
	cmp out "$UC"
	has err 'loaded after panel_init()'
	plays 200 "$CALLS"
	expect 0 wf import "$CALLS"
	has out 'vsh1="11"'
	sed 's/aa(/put(0, /g; s/bb(/put(1, /g' "$CALLS" >a.c
	plays 200 a.c
	sed -E 's/(aa|bb)\(/\1(dev, /g' "$CALLS" >a.c
	plays 200 a.c
}

test_other_languages() {
	cat >a.py <<-END
		# UC8151C
		class Panel:
		    TABLES = ((0x20, [$(table vcom)]), (0x21, [$(table ww)]), (0x22, [$(table bw)]),
		              (0x23, [$(table wb)]), (0x24, [$(table bb)]))
		    def start(self):
		        self._command(b"\x30", b"\x3a")
		        for register, table in self.TABLES:
		            self._command(register, table[0:42])
	END
	cat >a.rs <<-END
		// UC8151C
		const A: [u8; 42] = [$(table ww)];
		const B: [u8; 42] = [$(table bw)];
		const C: [u8; 42] = [$(table wb)];
		pub fn start(&mut self, spi: &mut SPI, speed: Speed) {
		    let rate = 0x3A;
		    let idle = match speed { Speed::Slow => &A, _ => &A };
		    self.bus.cmd(spi, Command::PllControl, &[rate])?;
		    self.bus.cmd(spi, Command::LutForVcom, &A)?;
		    self.bus.cmd(spi, 0x21, &A)?;
		    self.bus.cmd(spi, 0x22, &B[..42])?;
		    self.bus.cmd(spi, 0x23, &C)?;
		    self.bus.cmd(spi, 0x24, idle)
		}
	END
	cat >a.go <<-END
		package uc8151
		func (d *Device) send(register uint8, table []uint8) {
			d.SendCommand(register)
			for _, b := range table {
				d.SendData(b)
			}
		}
		func (d *Device) Configure() {
			idle := []uint8{$(table ww)}
			d.SendCommand(0x30)
			d.SendData(0x3A)
			d.send(0x20, idle)
			d.send(0x21, idle)
			d.send(0x22, []uint8{$(table bw)})
			d.send(0x23, []uint8{$(table wb)})
			d.send(0x24, idle)
		}
	END
	for file in a.py a.rs a.go; do
		expect 0 wf export $file --format hex
		cmp out "$UC"
		plays 200 $file
	done
}

test_a_branch_gives_alternatives_or_nothing() {
	sed 's/aa(0x12);/if (cold) { aa(0x30); bb(0x3C); } else { aa(0x30); bb(0x39); } &/' "$CALLS" >a.c
	plays '400, 100' a.c
	sed 's/bb(RATE)/bb(chosen_rate())/' "$CALLS" >a.c
	expect 0 wf import a.c
	lacks out 'rate='
	# Two tests of one flag agree, so the table for fast never gets the slow rate.
	sed 's/aa(0x50);/aa(0x30); bb(fast ? 0x39 : 0x3C); if (!fast) return; &/' "$CALLS" >a.c
	plays 100 a.c
}

test_a_table_is_what_its_register_makes_it() {
	sed 's/table(0x22/table(0x2X/; s/table(0x23/table(0x22/; s/0x2X/0x23/' "$CALLS" >a.c
	expect 1 wf diff "$CALLS" a.c
}

test_display_mode_and_order() {
	echo "/* SSD1680 */ const char lut[] = { $(values "$SSD") };" >head.c
	echo 'void go(void) { cmd(0x32); put(lut, 153); cmd(0x22); put(0xC7); cmd(0x20); }' |
		cat head.c - >a.c
	expect 0 wf decode a.c --json
	json_is '[.functions[0].steps[].step[:9]] == ["cmd 32 00", "cmd 22 C7", "cmd 20"]'
	expect 0 wf import a.c
	has out 'mode="1"'
	sed s/0xC7/0xF7/ a.c >b.c
	expect 1 wf check b.c
	has out 'b.c:2: error'
	has out '[lut-overwritten]'
	expect 0 wf check b.c --off lut-overwritten
	sed 's/cmd(0x22)/cmd(0x24); for (i = 0; i < n; i++) put(image[i]); &/' b.c >c.c
	expect 1 wf check c.c
	sed 's/cmd(0x22)/elsewhere(); &/' b.c >c.c
	expect 0 wf check c.c
}

test_data_in_a_branch_is_not_missing() {
	echo '/* SSD1680 */ void f(int a) { command(0x12); command(0x11); if (a) data(0x03); }' >a.c
	expect 0 wf check a.c
	lacks out missing-data
}

test_lists_of_macros() {
	local list
	list="C(0x32), $(printf 'A(0x%s), ' 10 18 00{,,}{,,}{,} 13 00{,,}{,,}) END()"
	echo "/* IL3820 */ const char start[] = { $list };" >a.c
	printf '#define C(c) 0x15, c\n#define A(a) 0x16, a\n#define END() 0xFF\n' | cat - a.c >b.c
	for file in a.c b.c; do
		expect 0 wf model $file --json
		json_is '.bands[0].frames == 4'
	done
}

test_a_driver_with_no_lut() {
	echo '/* SSD1680 */ void off(void) { command(0x11); data(0x03); command(0x10); }' >a.c
	expect 0 wf check a.c
	has out 'factory waveform'
	has out '[missing-data]'
	expect 2 wf import a.c
	has err 'factory waveform'
	sed -i 's/command(0x10);/command(0x32); data(table, size);/' a.c
	expect 2 wf check a.c
	has err 'another file'
}

test_headers_stay_within_the_folder() {
	mkdir -p src/more
	sed '1d; s/#define RATE.*/#include "more\/rate.h"/' "$CALLS" >src/panel.c
	echo '#define RATE 0x39' >src/more/rate.h
	echo '// Controller: UC8151D' >src/panel.h
	plays 100 src/panel.c
	expect 0 wf import src/panel.c
	has out 'chip="uc8151d"'
	mv src/more/rate.h .
	ln -s ../../rate.h src/more/rate.h
	plays 400 src/panel.c
	sed -i 's|more/rate.h|../rate.h|' src/panel.c
	plays 400 src/panel.c
}

test_naming_the_chip() {
	sed 1d "$CALLS" >a.c
	expect 0 wf check a.c
	grep -q 'warning: .*uc8151c.*11 V.*uc8151d.*15 V.*--chip.*assumed' out
	sed s/UC8151C/IL0323/ "$CALLS" >a.c
	expect 2 wf check a.c
	has err 'this is for the UC8175, which is not supported'
	plays 200 a.c --chip uc8151
	expect 2 wf new --chip ssd1673
	has err 'SSD1673, which is not supported'
}

test_several_chips() {
	{ cat "$CALLS" && echo "const char other_lut[] = { $(values "$SSD") };"; } >a.c
	expect 2 wf import a.c
	has err '--chip uc8151c'
	has err '--chip ssd1680'
	plays 500 a.c --waveform other_lut
	sed 's/0x0c/0x0d/' a.c >b.c
	expect 1 wf diff a.c b.c
	expect 1 wf diff "$CALLS" a.c
	has out 'other_lut: only in NEW'
	sed '$s/0x80, //' a.c >b.c
	expect 1 wf check b.c
	has out "error: 'other_lut' is left out"
}

test_a_tree() {
	mkdir -p 'fw/a b' fw/.git
	cp "$CALLS" 'fw/a b/good.c'
	cp "$FIXTURES/checks/rail-order.xml" fw/.git
	sed s/UC8151C/UC8175/ "$CALLS" >fw/old.c
	echo "const char icon[] = { $(values "$SSD") }; void f(void) { draw(icon); g(); }" >fw/icon.c
	echo "const char gamma_lut[] = { $(seq -s, 100) };" >fw/gamma.h
	echo 'void oled(void) { cmd(0xAE); cmd(0xD5); cmd(0xA8); cmd(0x20); cmd(0x8D); }' >fw/oled.c
	echo '<project/>' >fw/pom.xml
	expect 0 wf check fw
	has out 'fw/old.c: note: this is for the UC8175'
	has err '1 file checked, 1 passed over: 0 errors'
	mv fw/.git/rail-order.xml 'fw/a b'
	expect 1 wf check fw --format sarif
	json_is '.version == "2.1.0" and (.runs[0] | .tool.driver.name == "wf" and any(.results[];
		.ruleId == "rail-order" and .level == "error" and
		.locations[0].physicalLocation.artifactLocation.uri == "fw/a%20b/rail-order.xml"))'
	expect 2 wf check fw absent.c --format json
	json_is '.files.checked == 2 and (.error | contains("absent.c"))'
	expect 2 wf check --format json --off nonsense fw
	json_is 'has("error")'
}

test_limits() {
	{
		cat "$CALLS"
		echo 'void f0(void) { aa(0x12); }'
		for i in $(seq 30); do echo "void f$i(void) { f$((i - 1))(); f$((i - 1))(); }"; done
		echo "const char lut[] = { $(values "$SSD") };"
	} >a.c
	expect 0 capped wf check a.c
	has out 'calls pass a limit'
}

# The rows of the cases beside the corpus: a file, its exit status, and what is said.
test_reported_cases() {
	need_corpus
	local file status text
	[ -d "$WF_CORPUS/../cases/source" ] || skip "the corpus has no cases beside it"
	while read -r file status text; do
		expect "$status" wf check "$WF_CORPUS/../cases/source/$file"
		cat out err >all
		has all "$text"
	done <<-'END'
		uc-init-calls.c 0 0.66 V.s
		sent-to-other-register.c 0 0 errors, 0 warnings
		register-byte-leads.c 0 0 errors, 0 warnings
		python-register-keys.py 0 0 errors, 0 warnings
		two-chips.c 1 20 V.s
		uc8179-named.c 1 1.2 V.s
		uc8253-seven-byte-groups.c 0 0 errors, 0 warnings
		il91874-false-error.c 0 0 errors, 0 warnings
		ssd1607-macro-list.c 2 SSD1607
		alias-of-itself.py 2 :4: error
		count-over-127.py 2 two-byte counts
		two-short-luts.dts 2 'full.lut': found 50 bytes, but the ssd1680 takes 153
	END
}

# Outside C, a number after a buffer may be a delay.
test_a_number_is_a_length_only_where_it_is_named_so() {
	local parameter
	for parameter in delay_ms length; do
		cat >t.py <<-END
			# SSD1680
			LUT = bytes([$(values "$SSD")])
			def send(command, data, $parameter):
			    pass
			def init():
			    send(0x01, b"\x27\x01\x00", 2)
			    send(0x11, b"\x03", 1)
			    send(0x32, LUT, 153)
		END
		expect 0 wf decode t.py
		mv out "$parameter"
	done
	has delay_ms 'cmd 01 27 01 00'
	has length '0x01 (Driver output control) has 2 of its 3 data bytes'
}

test_its_own_exports_raise_no_alarm() {
	local chip format
	for chip in ssd1608 ssd1680 uc8151c; do
		expect 0 wf new --chip $chip --kind partial -o t.xml
		for format in c:c python:py rust:rs; do
			expect 0 wf export t.xml --format "${format%:*}" -o "t.${format#*:}"
			expect 0 wf check "t.${format#*:}"
			has err '0 errors, 0 warnings'
		done
	done
}

# Black, white, an unused table, and one that is only shaken: no pixel's past plays a part.
test_an_unused_first_red_table_is_no_partial_refresh() {
	cat >t.xml <<-END
		<waveforms format="1" chip="ssd1675a"><waveform name="w" kind="colour"><band rate="0x300A">
		<group><phase frames="30" black="vsh1" white="vsh1" red2="vsh1"/>
		<phase frames="30" black="vsl" white="vsl" red2="vsl"/>
		<phase frames="20" black="vsh1" white="vsl" red2="vsh1"/><phase frames="20" red2="vsl"/>
		</group></band></waveform></waveforms>
	END
	expect 0 wf export t.xml --format hex -o t.hex
	expect 0 wf check t.hex --chip ssd1675a
	has out 'taken as a colour waveform'
}

run_tests
