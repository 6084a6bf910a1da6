#!/usr/bin/env bash
# The tuner on ten bands.
set -eu
bands=$(dirname "$0")/../fixtures/ink/bands.xml

measure() {
	local began=${EPOCHREALTIME/[.,]/}
	wf tune "$bands" "${@:2}" >/dev/null 2>&1
	echo "wf tune, 10 bands, $1: $(((${EPOCHREALTIME/[.,]/} - began) / 1000)) ms (under 2000 ms)"
}

measure 'to a ghost limit' --ghost 0.02
measure 'within a time' --time 900
measure 'four greys' --greys
