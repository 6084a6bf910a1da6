#!/usr/bin/env bash
# pictures.sh BUILD FOLDER: makes the manual's pictures in FOLDER, from the simulator.
set -euo pipefail
root=$PWD
PATH=$(cd "$1" && pwd):$PATH
pictures=$(cd "$2" && pwd)
work=$(mktemp -d)
export LC_ALL=C.UTF-8
unset NO_COLOR LINES COLUMNS

readonly WIDTH=90 DEADLINE_SECONDS=30

terminal() {
	tmux -u -f /dev/null -S "$work/socket" "$@"
}

trap 'terminal kill-server 2>/dev/null || true; rm -rf "$work"' EXIT
cd "$work"

wait_for() {
	local deadline=$((SECONDS + DEADLINE_SECONDS))
	until terminal capture-pane -p >screen && grep -qF -- "$1" screen; do
		if [ "$SECONDS" -ge "$deadline" ]; then
			echo "the screen never showed '$1':" | cat - screen >&2
			exit 1
		fi
		sleep 0.1
	done
}

photograph() {
	terminal capture-pane -epN | python3 "$root/tools/pictures/screen.py" "$WIDTH" | gnuplot >"$1"
}

for guide in no-panel tune line; do
	"$root/tests/follow_guide.sh" "$root/docs/guides/$guide.md"
done

wf plot "$root/waveforms/ZJY128296-029EAAMFGN.xml" --waveform full --temp 25 -o bare.png --script plot.gp
gnuplot "$root/tools/pictures/terms.gp" plot.gp >plot.png

terminal new-session -d -x "$WIDTH" -y 24 wf edit mine.xml
wait_for '? help'
photograph editor.png

terminal new-session -d -x "$WIDTH" -y 20 wfprog station job.xml --journal screen.db --yes \
	-p sim:chip=ssd1680 -p sim:chip=ssd1680,vcom=-2.9
wait_for 'LOAD NEXT'
terminal send-keys WF-1 Enter
wait_for 'PASS WF-1'
terminal send-keys WF-2 Enter
wait_for 'FAIL WF-2'
photograph station.png

# Forty panels, of which the last ten drift by 30 mV each.
for unit in {1..40}; do
	millivolts=$((1400 + (unit > 30 ? 30 * (unit - 30) : 0)))
	wfprog -p "sim:chip=ssd1680,vcom=-${millivolts}e-3,noise=0.1" station job.xml \
		--journal drift.db --serial "WF-$unit" --yes >/dev/null 2>&1
done
wfprog journal drift.db --plot control -o control.png

cp {plot,editor,sheet,wedge,station,control}.png "$pictures"
