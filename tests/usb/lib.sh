# shellcheck shell=bash
# For scripts that use the virtual adapter. WF_USB says what is plugged in; see rig.h.

export LD_LIBRARY_PATH=$WF_BUILD/tests/usb/virtual
# Without it the loader would fall back to the real libusb, and real hardware.
[ -f "$LD_LIBRARY_PATH/libusb-1.0.so.0" ] || {
	echo "the virtual adapter is not built; run make test-programs" >&2
	exit 2
}

# usb_writes FIRST LAST: how many USB writes of the file `log` it took, polls aside, from the last
# time that command FIRST was sent to the command LAST that follows it.
usb_writes() {
	awk -v first="cmd $1" -v last="cmd $2" '
		/^write/ { count++ }
		$0 == first { count = 1; found = 0 }
		$0 == last && !found { found = count }
		END { print found }' log
}
