#!/bin/bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

# blocks LANGUAGE: the guide's fenced blocks in that language, end to end.
blocks() {
	awk -v fence="\`\`\`$1" '/^```/ { on = ($0 == fence); next } on' "$WF_ROOT/docs/guide.md"
}

test_commands_run_and_print_what_it_shows() {
	need_tool gnuplot
	blocks c >driver.c
	blocks sh >guide.sh
	blocks text >shown
	bash -e -o pipefail guide.sh >printed 2>&1 || fail "$(tail -n 20 printed)"
	[ -s shown ] || fail "the guide shows no output"
	while IFS= read -r line; do
		has printed "$line"
	done <shown
	has fast.png PNG
	has glass.png PNG
	cc -fsyntax-only -x c fast_lut.h
	expect 0 wf check fast.xml --json
	json_is '.findings == []'
}

run_tests
