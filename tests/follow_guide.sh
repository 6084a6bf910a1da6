#!/usr/bin/env bash
# follow_guide.sh PAGE: does what a page of the manual says, in the current folder.
#
# A block fenced as "```LANGUAGE FILE" is saved as FILE. In a "```console" block, a line that begins
# "$ " is run, and must exit with 0 unless it ends in "# exits N". Each line below it must be part of
# what it prints. "..." stands for lines left out.
set -u -o pipefail
page=$1
cp "$(dirname "$0")/../docs/guides/epd.c" .

stop() {
	echo "$page:$number: $1"
	head -n 40 printed
	exit 1
} >&2

run() {
	local wanted=0 status=0
	[[ $1 =~ \#\ exits\ ([0-9]+)$ ]] && wanted=${BASH_REMATCH[1]}
	eval "$1" >printed 2>&1 </dev/null || status=$?
	[ "$status" -eq "$wanted" ] || stop "exit $status, not $wanted: $1"
	commands=$((commands + 1))
}

number=0 commands=0 language='' file=''
: >printed
while IFS= read -r line; do
	number=$((number + 1))
	if [[ $line == '```'* ]]; then
		read -r language file <<<"${line:3}"
		[ -z "$file" ] || : >"$file"
	elif [ -n "$file" ]; then
		printf '%s\n' "$line" >>"$file"
	elif [ "$language" != console ] || [ "$line" = ... ]; then
		continue
	elif [[ $line == '$ '* ]]; then
		run "${line:2}"
	else
		# A long line is wrapped on the page, with an indent.
		read -r shown <<<"$line"
		grep -qF -- "$shown" printed || stop "the command did not print: $shown"
	fi
done <"$page"
[ "$commands" -gt 0 ] || stop "the page has no commands"
