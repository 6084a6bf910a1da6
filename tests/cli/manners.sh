#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

SAMPLE=$FIXTURES/xml/format1.xml

test_every_command_has_help_an_example_and_a_manual_entry() {
	for tool in wf wfprog; do
		expect 0 $tool --version
		grep -qE "^$tool [0-9]+\.[0-9]+\.[0-9]+$" out
		expect 2 $tool
		expect 0 $tool --help
		[ "$(wc -L <out)" -le 80 ]
		sed -n '/^Options/q; s/^  \([a-z]\+\( [a-z]\+\)\?\)  .*/\1/p' out >commands
		[ "$(wc -l <commands)" -gt 10 ]
		while read -ra words; do
			expect 0 $tool "${words[@]}" --help
			sed -n '/^Example:/,$p' out >example
			has example "${words[*]}"
			[ "$(wc -L <out)" -le 80 ] || fail "help for ${words[*]} is wider than 80 columns"
			has "$WF_BUILD/$tool.1" ".SS $tool ${words[*]}"
		done <commands
	done
}

test_slips_suggest_the_nearest() {
	expect 2 wf chekc "$SAMPLE"
	has err "did you mean 'check'"
	expect 2 wf model "$SAMPLE" --jsno
	has err "did you mean '--json'"
	expect 2 wf show "$SAMPLE" --chip sd1680
	has err "did you mean 'ssd1680'"
	expect 2 wf show "$SAMPLE" --panel HTEW0213
	has err "did you mean 'HTEW0213I5F'"
	expect 2 wf show "$SAMPLE" --waveform fsat
	has err "did you mean 'fast'"
	expect 2 wfprog otp raed
	has err "did you mean 'otp read'"
}

# completes WORD...: what bash offers for the last word.
completes() {
	COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
	# shellcheck source=/dev/null
	. "$WF_BUILD/completions/$1"
	"_$1" "$1" "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}" || true
	echo "${COMPREPLY[*]}"
}

test_completion() {
	same "$(completes wf ch)" check
	same "$(completes wf model --pow)" --power
	same "$(completes wf show --chip uc81)" 'uc8151c uc8151d uc8176 uc8179'
	same "$(completes wfprog otp v)" verify
}

# on_terminal COMMAND...: what it prints to a pseudo-terminal.
on_terminal() {
	python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' "$@" </dev/null
}

test_colour_only_on_a_terminal() {
	need_tool python3
	export TERM=xterm NO_COLOR=
	wf check "$FIXTURES/checks/dc-balance.xml" >out
	lacks out $'\033'
	on_terminal wf check "$FIXTURES/checks/dc-balance.xml" >out
	has out $'\033[1;33mwarning'
	NO_COLOR=1 on_terminal wf check "$FIXTURES/checks/dc-balance.xml" >out
	has out warning
	lacks out $'\033'
}

test_a_decimal_comma_locale_changes_nothing() {
	localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 2>/dev/null || skip "no German locale source"
	comma=(env LOCPATH="$PWD" LC_ALL=de_DE.UTF-8)
	same "$("${comma[@]}" printf %.1f 2)" 2,0
	for command in import show model 'model --json' 'scale --factor 1.5' 'plot --view charge'; do
		read -ra words <<<"$command"
		wf "${words[@]}" "$SAMPLE" >plain
		"${comma[@]}" wf "${words[@]}" "$SAMPLE" | cmp - plain
	done
}

test_a_failed_write_is_an_error_and_spoils_nothing() {
	for command in import show 'check --json' build; do
		read -ra words <<<"$command"
		status=0
		wf "${words[@]}" "$SAMPLE" >/dev/full 2>err || status=$?
		same $status 2
		same "$(grep -c 'cannot write' err)" 1
	done
	mkdir folder
	echo old >folder/otp.bin
	(ulimit -f 2 && expect 2 wf build "$SAMPLE" -o folder/otp.bin)
	same "$(cat folder/otp.bin)" old
	same "$(ls -A folder)" otp.bin
}

test_a_closed_pipe_ends_it_quietly() {
	need_tool python3
	expect 0 python3 -c 'import os, signal, subprocess, sys
reader, writer = os.pipe()
os.close(reader)
sys.exit(subprocess.call(sys.argv[1:], stdout=writer) != -signal.SIGPIPE)' wf show "$SAMPLE"
	same "$(cat err)" ''
}

test_json_is_one_object_on_every_failure() {
	local command
	while read -ra command; do
		"${command[@]}" --json >out 2>err </dev/null && fail "${command[*]} succeeded"
		jq -se 'length == 1 and (.[0].error | length > 0)' out >/dev/null || fail "${command[*]}: $(cat out)"
	done <<-END
		wf check missing.xml
		wf check
		wf model missing.xml
		wf model --no-such-option
		wf diff missing.xml missing.xml
		wf set $SAMPLE 99A=1
		wf new
		wf no-such-command
		wfprog -p sim:chip=ssd1680 show missing.xml
		wfprog -p sim:chip=ssd1680 otp program $SAMPLE
		wfprog -p sim:chip=ssd1680 station missing.xml --dry-run
		wfprog journal missing.db
	END
}

test_editing_commands_print_json() {
	expect 0 wf new --chip ssd1680 --kind partial --json
	jq -j .xml out >fast.xml
	expect 0 wf set fast.xml rate=50 0A=10 --in-place --json
	json_is '.bands[0].after.hz == 50 and .bands[0].before.hz == 100 and has("xml") == false'
	for command in 'scale --factor 2' balance bands 'convert --to ssd1683' tune; do
		# shellcheck disable=SC2086 # a command and its options
		expect 0 wf $command fast.xml --json
		json_is '.errors == 0 and (.xml | contains("<waveforms"))'
	done
}

test_output_keeps_a_link_and_the_permissions() {
	echo old >real.xml
	chmod 640 real.xml
	ln -s real.xml link.xml
	wf import "$SAMPLE" -o link.xml
	[ -L link.xml ]
	has real.xml '<waveforms'
	same "$(stat -c %a real.xml)" 640
}

run_tests
