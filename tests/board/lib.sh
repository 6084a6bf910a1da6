# shellcheck shell=bash
# For scripts that use the virtual Linux board; see board.h. wfprog then always runs on it.

on_board() {
	LD_PRELOAD=$WF_BUILD/tests/board.so ASAN_OPTIONS=${ASAN_OPTIONS:-}:verify_asan_link_order=0 \
		command "$@"
}

wfprog() {
	on_board wfprog "$@"
}

# board PANEL [WIRING]: a Raspberry Pi whose header is its second GPIO chip. Events go to `log`.
board() {
	rm -rf log board
	mkdir board
	export WF_BOARD_FILES=$PWD/board WF_PANEL=log=log,$1 WF_BOARD=${2:-}
	printf 'Raspberry Pi 4 Model B Rev 1.4\0' >board/model
	echo raspberrypi-exp-gpio >board/gpiochip0
	echo pinctrl-bcm2711 >board/gpiochip4
	[[ ,$WF_BOARD, == *,spi=0,* ]] || : >board/spidev0.0
}

# A library that cannot be preloaded is only a warning, and the real devices would be next. Listing
# opens none, so it is a safe way to see the stand-in at work.
board_is_virtual() (
	cd "$(mktemp -d)" || exit
	trap 'rm -rf "$PWD"' EXIT
	: >spidev-virtual
	[[ $(WF_BOARD_FILES=$PWD wfprog list 2>&1) == *spidev-virtual* ]]
)
board_is_virtual || {
	echo "the virtual board does not load; run make test-programs" >&2
	exit 2
}
