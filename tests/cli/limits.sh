#!/usr/bin/env bash
# Text inputs past a limit, or in an encoding that has to be guessed.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

# phases TITLES MORE_COLUMNS [NAME]
phases() {
	seq -f 'Title %g of the sheet' "$1"
	echo "waveform,chip,kind,rate,frames,b2w,w2b$(seq -f ',remark %g' "$2" | tr -d '\n')"
	echo "${3:-fast},ssd1680,partial,50,10,vsl,vsh1"
}

test_the_limit_on_titles_is_named() {
	phases 64 0 >t.csv
	expect 0 wf import t.csv
	phases 65 0 >t.csv
	expect 2 wf import t.csv
	has err "t.csv:66:"
	has err "more than 64 lines of titles"
}

test_the_limit_on_columns_is_named() {
	phases 0 249 >t.csv
	expect 0 wf import t.csv
	phases 0 250 >t.csv
	expect 2 wf import t.csv
	has err "257 columns, and the limit is 256"
}

test_a_capture_names_its_limit_too() {
	{ seq -f 'Title %g of the capture' 70; cat "$FIXTURES/traffic/short_text.csv"; } >t.csv
	for command in decode import; do
		expect 2 wf "$command" t.csv
		has err "more than 64 lines of titles"
	done
}

test_a_guessed_encoding_is_a_warning_if_a_name_depends_on_it() {
	phases 0 0 $'\xbf\xec\xcb\xd9' >gbk.csv
	expect 0 wf import gbk.csv
	has err "Windows-1252 was assumed"
	has err "save the file as UTF-8"
	{ echo $'At 25 \xb0C'; phases 0 0; } >title.csv
	phases 0 0 快速 >utf8.csv
	for file in title.csv utf8.csv; do
		expect 0 wf import "$file"
		lacks err Windows-1252
	done
}

run_tests
