#!/usr/bin/env bash
# The simulator as a driver's author uses it: a factory OTP, the glass, and what planes and scans do.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

SSD=$FIXTURES/traffic/ssd.trace
UC=$FIXTURES/traffic/uc.trace
SSD_START='reset;cmd 18 80;cmd 01 01 00 00;cmd 44 00 01;cmd 45 00 00 01 00'
UC_START='reset;cmd 04;wait;cmd 61 10 00 02'

# draws OPTIONS PICTURE STEPS: the steps are parted by semicolons.
draws() {
	need_tool python3
	tr ';' '\n' <<<"$3" >steps.trace
	expect 0 wfprog -p "sim:$1,picture=glass.png" replay steps.trace --json
	same "$1: $(picture glass.png)" "$1: $2"
}

repeated() {
	printf " $1%.0s" $(seq "$2")
}

test_a_blank_chip_names_the_option() {
	draws chip=ssd1680,size=16x2 "16x2 .. .." "$SSD_START;cmd 24 00 00 00 00;cmd 22 F7;cmd 20;wait"
	has err "otp=factory"
}

test_every_temperature_plays() {
	local temp frames=100000
	for temp in -10 5 15 25; do
		draws "chip=ssd1680,otp=factory,temp=$temp" "16x2 .# #." \
			"$SSD_START;cmd 24 FF 00 00 FF;cmd 22 F7;cmd 20;wait"
		json_is ".refreshes[0] | .source == \"otp\" and .frames < $frames"
		frames=$(jq '.refreshes[0].frames' out)
	done
	draws chip=ssd1680,otp=factory "16x2 .# #." "$SSD_START;cmd 24 FF 00 00 FF;cmd 1A 64;cmd 22 D7;cmd 20;wait"
	json_is ".refreshes[0].frames < $frames"
	# Neither a sensor nor 0x22, as from CircuitPython: a full refresh, whatever the old plane.
	draws chip=ssd1680,otp=factory "16x2 .# #." "${SSD_START/cmd 18 80;/};cmd 24 FF 00 00 FF;cmd 20;wait"
}

test_partial_updates_that_write_one_plane() {
	local chip
	for chip in ssd1680 ssd1683; do
		draws "chip=$chip,otp=factory" "16x2 .# .." "$SSD_START;cmd 24 FF FF FF FF;cmd 26 FF FF FF FF
			cmd 22 F7;cmd 20;wait;cmd 24 00 FF 00 FF;cmd 22 FC;cmd 20;wait;cmd 24 FF 00 FF FF;cmd 20;wait"
	done
	for chip in uc8151c uc8151d; do
		draws "chip=$chip,otp=factory" "16x2 .# .." "$UC_START;cmd 00 1F;cmd 10 FF FF FF FF;cmd 13 00 FF 00 FF
			cmd 12;wait;cmd E0 02;cmd E5 6E;cmd 13 FF 00 FF FF;cmd 12;wait"
		json_is '.refreshes[1].frames < .refreshes[0].frames / 2'
		lacks err old-image
	done
}

test_red() {
	draws chip=ssd1680,otp=factory,red=yes "16x2 .# r." \
		"$SSD_START;cmd 24 FF 00 FF FF;cmd 26 00 00 FF 00;cmd 22 F7;cmd 20;wait"
	draws chip=uc8151d,otp=factory,red=yes "16x2 .# r." \
		"$UC_START;cmd 00 0F;cmd 50 77;cmd 10 FF 00 FF FF;cmd 13 FF FF 00 FF;cmd 12;wait"
	# The polarity and the size are both the OTP's.
	draws chip=uc8176,otp=factory,red=yes,size=16x2 "16x2 .# r." \
		"reset;cmd 04;wait;cmd 10 FF 00 FF FF;cmd 13 FF FF 00 FF;cmd 12;wait"
}

test_scan_direction() {
	local ssd uc
	ssd=$(sed 's/\(cmd 2[46]\) FF.*/\1 00 FF FF FF/' "$SSD")
	uc=$(sed 's/cmd 13.*/cmd 13 00 FF FF FF/' "$UC")
	draws chip=ssd1680 "16x2 .. #." "${ssd/cmd 01 01 00 00/cmd 01 01 00 01}"
	draws chip=uc8151c "16x2 .. #." "${uc/cmd 00 BF/cmd 00 B7}"
	draws chip=uc8151c "16x2 .# .." "${uc/cmd 00 BF/cmd 00 BB}"
	# The first pixel sent is the last of the row, and the last is the first.
	draws chip=ssd1680,otp=factory "16x2 .# .#" \
		"$SSD_START;cmd 11 02;cmd 44 01 00;cmd 4E 01;cmd 24 F0 0F F0 0F;cmd 22 F7;cmd 20;wait"
}

test_glass_that_is_bonded_from_the_ninth_source() {
	draws chip=ssd1680,otp=factory,size=16x2 "16x2 #. .#" \
		"$SSD_START;cmd 44 01 02;cmd 4E 01;cmd 24 00 FF FF 00;cmd 22 F7;cmd 20;wait"
}

test_the_size_comes_from_the_picture() {
	# 104 x 212, whose second row begins at byte 13.
	draws chip=uc8151d,otp=factory \
		"104x212 ............. #............$(repeated ............. 210)" \
		"reset;cmd 04;wait;cmd 00 1F;cmd 13$(repeated FF 13) 00$(repeated FF 2742);cmd 12;wait"
	lacks err warning
}

test_the_state_keeps_the_panel() {
	expect 0 wfprog -p sim:chip=uc8151d,state=chip.sim,otp=factory,red=yes,size=16x2 probe
	draws chip=uc8151d,state=chip.sim "16x2 .# r." \
		"reset;cmd 04;wait;cmd 00 0F;cmd 50 77;cmd 10 FF 00 FF FF;cmd 13 FF FF 00 FF;cmd 12;wait"
	cp "$FIXTURES/sim_state/format-1.sim" old.sim
	expect 2 wfprog -p sim:chip=uc8151c,state=old.sim,otp=factory probe
	has err "began blank"
	cmp old.sim "$FIXTURES/sim_state/format-1.sim"
}

test_a_factory_otp_is_sound_and_is_not_burnt_over() {
	expect 0 wfprog -p sim:chip=ssd1680,state=chip.sim,otp=factory,vcom=-1.5 otp read -o factory.xml
	expect 0 wf check factory.xml
	lacks out warning
	has factory.xml 'vcom="-1.5"'
	! wfprog -p sim:chip=ssd1680,state=chip.sim otp program "$WF_ROOT"/waveforms/ZJY*.xml --yes || fail "burnt"
	same "$(jq .last_run.burns chip.sim)" 0
}

test_the_ssd1608_exchanges_its_planes() {
	# Six phases of 15 frames, on changed pixels only. Two white updates fill both planes.
	local lut update='cmd 22 C7;cmd 20;wait'
	lut="cmd 32$(repeated 18 6)$(repeated 00 14) FF FF FF$(repeated 00 7)"
	draws chip=ssd1608,size=16x2 "16x2 .# .." "reset;$lut;cmd 44 00 01;cmd 45 00 00 01 00;cmd 24 FF FF FF FF;$update
		cmd 24 00 FF 00 FF;$update;cmd 24 FF 00 FF FF;$update"
}

test_the_ssd1677_counts_pixels() {
	draws chip=ssd1677,otp=factory,size=16x2 "16x2 .. .#" "reset;cmd 18 80;cmd 47 F7;wait
		cmd 44 08 00 0F 00;cmd 45 01 00 01 00;cmd 4E 08 00;cmd 4F 01 00;cmd 24 00;cmd 22 F7;cmd 20;wait"
}

test_the_uc8179_copies_only_when_told() {
	local steps='reset;cmd 04;wait;cmd 61 00 10 00 02;cmd 00 1F;cmd 50 29 07;cmd 10 FF FF FF FF
		cmd 13 00 FF FF FF;cmd 12;wait;cmd E0 02;cmd E5 6E;cmd 13 FF 00 FF FF;cmd 12;wait'
	draws chip=uc8179,otp=factory "16x2 .# .." "$steps"
	draws chip=uc8179,otp=factory "16x2 ## .." "${steps/50 29/50 21}"
	has err old-image
}

test_the_il91874_has_windows() {
	draws chip=il91874,otp=factory,size=16x2 "16x2 .. .#" "reset;cmd 16 00;cmd 04;wait;cmd 00 1F;cmd 10 FF FF FF FF
		cmd 13 00 FF FF FF;cmd 15 00 08 00 01 00 08 00 01 00;cmd 16 00 08 00 00 00 08 00 02;wait"
	json_is '.refreshes | length == 1'
	expect 0 wf decode steps.trace
	has out "chip il91874"
	has out "8 x 1 at x 8, y 1: 1 byte"
}

test_every_chip_has_a_factory() {
	local chip
	for chip in $(chips); do
		case $chip in
		ssd1608) draws "chip=$chip,otp=factory,size=16x1" "16x1 .#" "reset;cmd 24 FF 00;cmd 22 F7;cmd 20;wait" ;;
		ssd*) draws "chip=$chip,otp=factory,size=16x1" "16x1 .#" "reset;cmd 21 40;cmd 24 FF 00;cmd 22 F7;cmd 20;wait" ;;
		*) draws "chip=$chip,otp=factory,size=16x1" "16x1 .#" "reset;cmd 04;wait;cmd 00 1F;cmd 13 FF 00;cmd 12;wait" ;;
		esac
		case $chip in
		ssd1608) expect 2 wfprog -p "sim:chip=$chip,otp=factory,red=yes" probe ;;
		ssd*) draws "chip=$chip,otp=factory,size=16x1,red=yes" "16x1 r#" "reset;cmd 24 FF 00;cmd 4E 00 00;cmd 26 FF 00;cmd 20;wait" ;;
		*) draws "chip=$chip,otp=factory,size=16x1,red=yes" "16x1 r#" "reset;cmd 04;wait;cmd 00 0F;cmd 50 D1;cmd 10 FF 00;cmd 13 FF 00;cmd 12;wait" ;;
		esac
	done
}

test_bad_glass() {
	expect 2 wfprog -p sim:chip=ssd1680,size=296x128 probe
	has err "as in 128x296"
	for option in size=128 size=0x5 size=12x red=maybe otp=shop size=8x8,panel=ZJY128296-029EAAMFGN; do
		expect 2 wfprog -p "sim:chip=ssd1680,$option" probe
	done
}

run_tests
