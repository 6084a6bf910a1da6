#!/bin/bash
# The README and docs/guides: their commands run, and print what the pages show.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

follow() {
	"$WF_ROOT/tests/follow_guide.sh" "$WF_ROOT/docs/guides/$1.md"
}

test_the_readme() {
	"$WF_ROOT/tests/follow_guide.sh" "$WF_ROOT/README.md"
}

test_check_a_driver() {
	follow check-a-driver
}

test_no_panel() {
	need_tool gnuplot
	follow no-panel
	has sheet.png PNG
}

test_tune() {
	follow tune
	has wedge.png PNG
}

test_firmware() {
	follow firmware
	expect 0 wf diff fast.xml main.log --temp 25
}

test_first_panel() {
	follow first-panel
	expect 0 wf check factory.xml
}

test_line() {
	need_tool gnuplot
	follow line
	has control.png PNG
}

test_a_page_that_is_out_of_date_fails() {
	sed 's/0xCF would/0xC7 would/' "$WF_ROOT/README.md" >output.md
	expect 1 "$WF_ROOT/tests/follow_guide.sh" output.md
	has err 'did not print'
	sed 's/# exits 1//' "$WF_ROOT/README.md" >status.md
	expect 1 "$WF_ROOT/tests/follow_guide.sh" status.md
	has err 'exit 1, not 0'
}

test_every_link_leads_somewhere() {
	local page link target
	for page in "$WF_ROOT"/{README.md,docs/*.md,docs/*/*.md}; do
		while read -r link; do
			target=$(dirname "$page")/${link%#*}
			[[ $link != '#'* ]] || target=$page
			[ -f "$target" ] || fail "$page: no file for $link"
			[[ $link == *'#'* ]] || continue
			sed -nE '/^#+ /{s/^#+ //; s/[^[:alnum:] -]//g; s/ /-/g; p}' "$target" >anchors
			grep -qix -- "${link#*#}" anchors || fail "$page: no heading for $link"
		done < <(grep -oP '\]\(\K(?!https?:)[^) ]+(?=\))' "$page")
	done
}

run_tests
