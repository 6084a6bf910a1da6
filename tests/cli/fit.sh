#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

BANDS=$FIXTURES/ink/bands.xml
WEDGE=$FIXTURES/readings/wedge_v1.csv

# fitted NAME VALUE TOLERANCE
fitted() {
	json_is "[(.ink, .timing).parameters[]? | select(.name == \"$1\")][0] |
		.fitted and .margin > 0 and (.value - $2 | fabs) < $3"
}

not_fitted() {
	json_is "[(.ink, .timing).parameters[]? | select(.name == \"$1\")][0] |
		.fitted == false and .margin == null"
}

# A fifth of the range for each 50 ms at 14 V over the threshold: 3.5 V s.
test_version_1_readings() {
	cp "$BANDS" panel.xml
	expect 0 wf fit panel.xml "$WEDGE" --json
	cmp panel.xml "$BANDS"
	fitted ink-swing 3.5 0.05
	fitted ink-black 20 0.2
	fitted ink-white 70 0.2
	not_fitted activation
	json_is '.simulated == false and .timing == null and (.ink.residuals | length) == 10'

	expect 0 wf fit panel.xml "$WEDGE" --in-place
	has out 'not determined: needs wedges 5 C or more apart'
	has panel.xml '<!-- One pulse'
	has panel.xml 'from="room"'
	lacks panel.xml ink-threshold
	expect 0 wf simulate panel.xml --json
	json_is .calibrated
}

test_a_spreadsheet_in_another_locale() {
	{
		echo 'Bench 2'
		sed 's/,/;/g; s/\./,/g; s/lstar/L*/; s/$/\r/' "$WEDGE"
	} | iconv -t UTF-16 >sheet.csv
	expect 0 wf fit "$BANDS" sheet.csv --json
	fitted ink-swing 3.5 0.05
}

test_busy_times() {
	sed 's/panel="[^"]*">/><panel clock="1.03" power-on="70" power-off="180"\/>/' "$BANDS" >true.xml
	echo waveform,celsius,power,busy_ms >busy.csv
	for power in none on cycle; do
		wf model true.xml --power $power --json | jq -r --arg power $power \
			'.bands[] | "fast,\(.upto),\($power),\(.refresh_ms | round)"' >>busy.csv
	done
	expect 0 wf fit "$BANDS" busy.csv --json -o timed.xml
	fitted clock 1.03 0.002
	fitted power-on 70 1
	fitted power-off 180 1
	has timed.xml power-off=
	expect 0 wf simulate timed.xml --json
	json_is '.calibrated == false'

	grep -v -e none -e ,on busy.csv >cycles.csv
	expect 0 wf fit "$BANDS" cycles.csv --json
	fitted clock 1.03 0.002
	not_fitted power-off
	head -n 2 cycles.csv >one.csv
	expect 2 wf fit "$BANDS" one.csv
	has err 'determine nothing'
}

test_version_1_busy_times() {
	expect 0 wf fit "$BANDS" "$FIXTURES/readings/busy_v1.csv" --json
	fitted power-on 90 0.5
	fitted power-off 140 0.5
}

# refused SED_SCRIPT MESSAGE
refused() {
	sed "$1" "$WEDGE" >bad.csv
	expect 2 wf fit "$BANDS" bad.csv -o never.xml
	has err "$2"
	[ ! -e never.xml ]
}

test_refusals() {
	refused '4,9d' 'do not determine ink-swing'
	refused '2,11d' 'no patch has a reading'
	refused '2,12d' 'no rows'
	refused 's/black/x/; s/white/black/; s/x/white/' 'do not determine'
	refused '3s/^1/2/' 'bad.csv:3: error: format 2 is newer'
	refused 's/0.1842/18.42/' 'from 0 to 1'
	refused 's/,0.1842/50,0.1842/' 'both lstar and reflectance'
	refused '5s/white/whte/' "did you mean 'white'"
	refused '5s/,15,/,,/' "no 'volts'"
	refused '5s/,30,/,3O,/' 'bad.csv:5'
	refused '1d' 'no column is named drive_ms'
}

# With no slope at all, GSL's solver would call its error handler.
test_data_that_no_unknown_affects() {
	printf '%s\n' to,volts,celsius,drive_ms,lstar black,15,{0,25},5000,20 white,15,{0,25},5000,70 >ends.csv
	expect 2 wf fit "$BANDS" ends.csv
	has err 'do not determine ink-swing'

	echo '<waveforms format="1" chip="ssd1680"><waveform name="a" kind="full">
		<band rate="50"/></waveform></waveforms>' >silent.xml
	printf '%s\n' power,busy_ms none,{10,11,12,10} >busy.csv
	expect 2 wf fit silent.xml busy.csv
	has err 'misses these times'
}

test_limits() {
	{
		head -n 1 "$WEDGE"
		for _ in {1..100}; do sed -n 2,11p "$WEDGE"; done
	} >most.csv
	expect 0 capped wf fit "$BANDS" most.csv
	expect 2 capped wf fit "$BANDS" most.csv "$WEDGE"
	has err 'more than 1000 rows'
	expect 2 capped wf fit "$BANDS" /dev/zero
}

run_tests
