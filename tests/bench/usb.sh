#!/usr/bin/env bash
# Counts the USB writes of a partial update of a 128 x 296 panel, on the virtual adapter.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=tests/usb/lib.sh
. "$root/tests/usb/lib.sh"
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

for wires in 4 3; do
	rm -f log
	WF_USB=serial=V1,chip=ssd1680,wires=$wires,log=log wfprog -p "ftdi:serial=V1,wires=$wires" \
		show "$root/tests/fixtures/flows/ssd1680.xml" --waveform fast >/dev/null
	echo "USB writes from LUT to trigger, $wires wires: $(usb_writes 32 20) (at most 10)"
	echo "USB writes of the whole run, with start-up and identification, $wires wires:" \
		"$(grep -c '^write' log) (no target)"
done
