#!/bin/bash
# wf edit, through a real terminal: each test has a tmux server of its own.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

ORIGINAL=$FIXTURES/editor/fast.xml
DEADLINE_SECONDS=30

terminal() {
	tmux -u -f /dev/null -S "$PWD/socket" "$@"
}

# With no chance to write unsaved work into a folder that is being removed.
stop() {
	local pane
	pane=$(terminal display-message -p '#{pane_pid}' 2>/dev/null) || return 0
	kill -KILL -- "-$pane" || true
	terminal kill-server 2>/dev/null || true
}

# start [VARIABLE=VALUE]... wf edit ARGUMENT...: with no arguments, the editor on fast.xml.
start() {
	need_tool tmux
	cp "$ORIGINAL" fast.xml
	[ $# -gt 0 ] || set -- wf edit fast.xml
	trap stop EXIT
	# shellcheck disable=SC2016 # for the shell in the terminal
	terminal new-session -d -x 80 -y 24 bash -c '"$@"; echo "exit status $?"; read -r' - \
		env -u NO_COLOR -u LINES -u COLUMNS LC_ALL=C.UTF-8 "$@"
	sees "${WANTED:-? help}"
}

press() {
	terminal send-keys -- "$@"
}

# Waits for a line of the screen to match: shows takes an extended regular expression, sees text.
shows() {
	local deadline=$((SECONDS + DEADLINE_SECONDS))
	until terminal capture-pane -p >screen && LC_ALL=C.UTF-8 grep -q "${2:--E}" -- "$1" screen; do
		[ "$SECONDS" -lt "$deadline" ] || fail "the screen lacks '$1':"$'\n'"$(cat screen)"
		sleep 0.03
	done
}

sees() {
	shows "$1" -F
}

save_and_quit() {
	press s q
	sees 'exit status 0'
}

# changes_are FILE LINE...: the lines that diff marks, without their indentation.
changes_are() {
	same "$(diff "$ORIGINAL" "$1" | sed -n 's/^\([<>]\) */\1/p')" "$(printf '%s\n' "${@:2}")"
}

test_first_screen_has_grid_bands_drawing_figures_and_keys() {
	start
	shows '>15 to 30 C room'
	shows '0 to 15 C x2'
	shows '0A +10 .* vsl +vsh1'
	# 2 x (10 + 1) frames at 100 Hz; b2w is at -15 V for 0.2 s of them.
	sees 'drive 220 ms, 22 frames'
	shows 'b2w +(▄){29}(─){3}(▄){29}(─){3} +-3$'
	shows 'w2b +(▀)+(─)+(▀)+(─)+ +\+3$'
	sees Balanced
	sees 'b balance'
	press q
	sees 'exit status 0'
	cmp fast.xml "$ORIGINAL"
}

test_typed_number_is_a_one_line_diff() {
	start
	press 1 2 Enter
	sees 'drive 260 ms, 26 frames'
	sees '[modified]'
	press C-s
	sees 'Saved fast.xml'
	lacks screen '[modified]'
	changes_are fast.xml '<<phase frames="10" b2w="vsl" w2b="vsh1"/>' \
		'><phase frames="12" b2w="vsl" w2b="vsh1"/>'
}

test_level_changes_balance_and_findings_at_once() {
	start
	press Right Space
	sees '0A w2w = vsh1'
	sees 'Imbalance +3 V s'
	sees 'dc-balance'
	press f
	sees '[dc-balance]'
	press q Space Space Space
	sees '0A w2w = vss'
	sees Balanced
	lacks screen '[modified]'
}

test_undo_and_redo() {
	start
	press + + + -
	sees '0A frames = 12'
	press u
	sees '28 frames'
	press u u u u
	sees 'Nothing to undo'
	sees '22 frames'
	press C-r
	sees '24 frames'
	press 5 Enter C-r
	sees 'Nothing to redo'
}

test_undo_after_a_save_brings_comments_back() {
	start
	press Down x s
	sees Saved
	changes_are fast.xml '<<phase frames="1"/> <!-- Let it settle. -->'
	press u
	save_and_quit
	cmp fast.xml "$ORIGINAL"
}

test_what_the_chip_cannot_hold_is_refused() {
	start
	press 2 5 6 Enter
	shows 'Refused.*256'
	sees 255
	lacks screen '[modified]'
}

test_adding_a_phase_and_a_group() {
	start
	press a 3 Enter A 4 Enter
	sees '32 frames'
	save_and_quit
	changes_are fast.xml '><phase frames="3"/>' '></group>' '><group>' '><phase frames="4"/>'
}

test_voltages_step_through_the_values_of_the_chip() {
	start
	press Up Home Right -
	sees 'vsh1 = 14.8'
	save_and_quit
	changes_are fast.xml '<<voltages vgh="20" vsh1="15" vsh2="5" vsl="-15" vcom="-1.0"/>' \
		'><voltages vgh="20" vsh1="14.8" vsh2="5" vsl="-15" vcom="-1.0"/>'
}

test_minus_before_a_digit_is_a_sign() {
	start wf edit fast.xml --temp 5
	press PageUp Home - 5 Enter
	sees '>-5 to 15 C'
	press u
	sees 'Undone: above = -5'
	lacks screen '[modified]'
}

test_scale_and_balance() {
	start
	press '*' 2 Enter
	sees 'drive 440 ms'
	press u Down Right Right Right Space
	sees Imbalance
	press b
	shows 'frames\) +Balanced'
}

test_derived_band_must_be_detached() {
	start wf edit fast.xml --temp 5
	sees 'derived from room'
	sees '44 frames'
	press +
	sees 'press d'
	press d +
	sees '46 frames'
	save_and_quit
	lacks fast.xml 'from='
}

test_adding_and_deleting_bands() {
	start
	press D
	sees Refused
	press Tab D
	sees 'Deleted band'
	press n Enter 4 5 Enter
	sees '>30 to 45 C'
	save_and_quit
	expect 0 wf model fast.xml --json
	json_is '[.bands[] | [.above, .upto, .frames]] == [[15, 30, 22], [30, 45, 22]]'
}

test_tables_timed_apart() {
	cp "$FIXTURES/editor/apart.xml" .
	start wf edit apart.xml
	press t 2 0 Enter
	sees '0A b2b frames = 20'
	save_and_quit
	expect 0 wf model apart.xml --json
	json_is '[.bands[0].tables[] | select(.name != "b2b") | .frames] == [12, 12, 12, 12]'
	json_is '.bands[0].frames == 22'
}

test_a_table_stays_apart_as_it_passes_the_others() {
	cp "$FIXTURES/editor/apart.xml" .
	start wf edit apart.xml
	press t + Tab - -
	sees '0A b2b frames = 9'
}

test_unusable_terminal_is_refused() {
	WANTED='cannot show the editor' start TERM=dumb wf edit fast.xml
	sees 'exit status 2'
}

test_quitting_asks_about_unsaved_work() {
	start
	press + C-c
	sees 'unsaved changes'
	press Escape
	sees '? help'
	press q n
	sees 'exit status 0'
	cmp fast.xml "$ORIGINAL"
}

test_quitting_can_save() {
	start wf edit fast.xml -o other.xml
	press + q y
	sees 'exit status 0'
	cmp fast.xml "$ORIGINAL"
	has other.xml 'frames="11"'
	has other.xml 'The main push.'
}

test_file_changed_by_something_else() {
	start
	echo '<!-- theirs -->' >>fast.xml
	press + s
	sees 'changed by something else'
	press s mine.xml Enter
	sees 'Saved mine.xml'
	has fast.xml theirs
	press S fast.xml Enter
	sees 'already exists'
	press y
	sees 'Saved fast.xml'
	cmp fast.xml mine.xml
}

test_closing_the_terminal_keeps_unsaved_work() {
	local deadline=$((SECONDS + DEADLINE_SECONDS))
	echo earlier >fast.xml.unsaved.xml
	start
	press + q
	sees 'unsaved changes'
	terminal kill-server
	until [ -e fast.xml.unsaved2.xml ] || [ "$SECONDS" -ge "$deadline" ]; do sleep 0.03; done
	has fast.xml.unsaved2.xml 'frames="11"'
	has fast.xml.unsaved.xml earlier
	cmp fast.xml "$ORIGINAL"
}

test_failed_save_keeps_the_work() {
	start wf edit fast.xml -o missing/out.xml
	press + q y
	sees 'Not saved'
	press S out.xml Enter
	sees 'Saved out.xml'
	has out.xml 'frames="11"'
}

test_other_input_is_never_overwritten() {
	wf export "$ORIGINAL" --temp 20 --format hex -o lut.hex
	cp lut.hex before.hex
	ln -s lut.hex link.xml
	expect 2 wf edit lut.hex --in-place
	has err 'would replace lut.hex with XML'
	expect 2 wf edit lut.hex -o link.xml
	has err 'would replace lut.hex with XML'
	start wf edit lut.hex --chip ssd1680 --kind partial
	press + s link.xml Enter
	sees 'is not XML'
	press s Enter
	sees 'Saved lut.xml'
	cmp lut.hex before.hex
	has lut.xml 'frames="11"'
}

test_resize_and_help() {
	start
	terminal resize-window -x 50 -y 10
	sees 'too small'
	terminal resize-window -x 120 -y 45
	shows '┌(─)+┐'
	terminal resize-window -x 80 -y 24
	sees '▀▀'
	press '?'
	sees 'undo, redo'
	sees 'under the cursor plays'
	press Escape
	sees '? help'
}

test_a_resize_whose_signal_is_missed() {
	start env --block-signal=WINCH wf edit fast.xml
	terminal resize-window -x 50 -y 10
	sees 'too small'
}

test_colour() {
	start
	terminal capture-pane -p -e >screen
	grep -q $'\e\\[3[1-6]m' screen || fail "no colour"
}

test_no_colour_and_plain_ascii() {
	start NO_COLOR=1 LC_ALL=C wf edit fast.xml
	shows 'w2b +\++\.+\++\.+'
	terminal capture-pane -p -e >screen
	! grep -q $'\e\\[3[0-7]m' screen || fail "colour under NO_COLOR"
}

test_refuses_off_a_terminal() {
	expect 2 wf edit "$ORIGINAL"
	has err 'needs a terminal'
	same "$(cat out)" ''
	expect 2 wf edit - <"$ORIGINAL"
	has err 'works on files'
}

run_tests
