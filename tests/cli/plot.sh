#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

SAMPLE=$FIXTURES/xml/format1.xml

test_every_view_in_every_format() {
	need_tool gnuplot
	for view in drive charge bands; do
		for format in png svg pdf txt; do
			expect 0 wf plot "$SAMPLE" "$FIXTURES/xml/tables.xml" --view $view -o p.$format
		done
		same "$(xxd -l 4 -p p.png)" 89504e47
		same "$(head -c 4 p.pdf)" %PDF
		xmllint --noout p.svg
		[ "$(wc -L <p.txt)" -le 80 ]
	done
}

test_the_terminal_plot_shows_the_drive() {
	need_tool gnuplot
	expect 0 wf plot "$SAMPLE" --waveform fast --temp 25
	# 10 of every 11 frames drive: 27 of 30 columns, twice.
	has out '   -15V|###########################   ###########################   |'
	has out 'g0 x2'
	has out '|-3 V.s'
	[ "$(wc -l <out)" -le 24 ]
}

test_gaps_are_drawn() {
	need_tool gnuplot
	expect 0 wf plot "$FIXTURES/checks/band-gap.xml" --view bands -o p.svg
	has p.svg 'gap: w'
}

# figures SVG: the place of each small figure, as "x y figure".
figures() {
	tr -d '\n\t' <"$1" | grep -oP 'translate\(\K[\d.]+,[\d.]+\)[^>]*font-size="8[^>]*>\s*<text>(<tspan[^>]*>)?\d+' |
		sed -E 's/^([0-9.]+),([0-9.]+).*>/\1 \2 /'
}

test_figures_of_close_curves_stand_apart() {
	need_tool gnuplot
	cat >t.xml <<-'END'
		<waveforms format="1" chip="ssd1680">
		<waveform name="a" kind="full"><band above="0" upto="40" rate="50"><group><phase frames="100"/></group></band>
		<band above="127" upto="127.9375" rate="25"><group repeat="9"><phase frames="250"/></group></band>
		</waveform>
		<waveform name="b" kind="full"><band above="0" upto="40" rate="50"><group><phase frames="101"/></group></band></waveform>
		<waveform name="c" kind="full"><band above="0" upto="40" rate="50"><group><phase frames="101"/></group></band></waveform>
		</waveforms>
	END
	expect 0 wf plot t.xml --view bands -o p.svg
	figures p.svg >places
	same "$(cut -d' ' -f3 places | xargs)" "2236 2256 2256"
	awk '{ for (i = 1; i < NR; i++) if ((x[i] - $1) ^ 2 < 30 ^ 2 && (y[i] - $2) ^ 2 < 10 ^ 2) exit 1
	       x[NR] = $1; y[NR] = $2 }' places
	# The band at the sensor's reset value, of 90 s, stretches neither axis.
	lacks p.svg '>100<'
	lacks p.svg '>20000<'
}

test_the_way_to_a_false_temperature_is_no_gap() {
	need_tool gnuplot
	sed '/scale="2"/a <band above="90" upto="100" from="room"/>' "$SAMPLE" >t.xml
	expect 0 wf plot t.xml --view bands
	lacks out gap
}

test_an_overlay_pairs_tables_by_the_colour_that_they_end_in() {
	need_tool gnuplot
	expect 0 wf plot "$SAMPLE" "$WF_ROOT/waveforms/waveshare-2.9-b-v4.xml"
	same "$(grep -oE '^[a-z0-9]+ +[AB]' out | xargs)" \
		'w2w A white B b2w A white B w2b A black B b2b A black B red B vcom A vcom B'
}

test_assumed_figures_are_marked() {
	need_tool gnuplot
	echo 'bw: 80 14 00 00 00 01' | sed 'p; s/^bw/wb/p; s/^wb/ww/p; s/^ww/bb/p; s/^bb/vcom/' >t.hex
	expect 0 wf plot t.hex
	has out 'V and Hz assumed'
}

test_huge_repeats_are_folded() {
	need_tool gnuplot
	{ printf '48 %.0s' {1..60} && printf 'ff %.0s' {1..84} && echo 22 22 22 22 22 22 00 00 00; } >long.hex
	for view in drive charge; do
		expect 0 capped wf plot long.hex --view $view -o p.svg --script p.gp
		has p.svg folded
		[ "$(wc -l <p.gp)" -lt 3000 ]
	done
	gnuplot p.gp | cmp - p.svg
}

test_a_name_stays_text() {
	need_tool gnuplot
	# shellcheck disable=SC2016 # the backticks are the point
	sed 's/name="clean"/name="a_b`touch one`\&quot;\&#10;system(\&quot;touch two\&quot;)@x\\"/' "$SAMPLE" >t.xml
	for view in drive charge bands; do
		expect 0 wf plot t.xml --view $view -o "it's.svg"
		# shellcheck disable=SC2016
		has "it's.svg" 'a_b`touch one`'
	done
	[ ! -e one ] && [ ! -e two ]
}

test_a_missing_gnuplot_is_explained() {
	echo old >p.png
	expect 2 env PATH="$WF_BUILD" wf plot "$SAMPLE" -o p.png
	has err 'cannot run gnuplot'
	same "$(cat p.png)" old
}

run_tests
