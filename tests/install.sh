#!/usr/bin/env bash
# Installs from a clone, from the tarball and from the .deb. Each time, with the source gone, it
# runs the main job and the library example of the manual. It tests what is committed.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS MAKELEVEL
jobs=-j$(nproc)

# try_install PREFIX LIBDIR
try_install() (
	export PATH=$1/bin:$PATH PKG_CONFIG_PATH=$2/pkgconfig LD_LIBRARY_PATH=$2
	cd "$(mktemp -d -p "$work")"
	set=$1/share/wf/waveforms/ZJY128296-029EAAMFGN.xml
	[ "$(command -v wf)" = "$1/bin/wf" ]
	xmllint --noout --schema "$1/share/wf/schemas/waveforms.xsd" "$set"
	wf export "$set" --waveform fast --temp 25 --format hex -o lut.hex
	wf import lut.hex --chip ssd1680 --kind partial -o p.xml
	wf show p.xml
	wf model p.xml
	wf plot p.xml -o p.png
	wf build "$set" -o otp.bin
	wfprog -p sim:chip=ssd1680,state=chip.sim otp program "$set" --yes
	wfprog -p sim:chip=ssd1680,state=chip.sim otp verify "$set"
	ls "$1"/share/man/man1/wf{,prog}.1* "$1"/share/bash-completion/completions/wf{,prog} \
		"$1"/lib/udev/rules.d/*wfprog.rules "$1/share/wf/schemas/job.xsd"

	# shellcheck disable=SC2016 # the backticks are a Markdown fence
	sed -n '/^```c$/,/^```$/{/^```/!p}' "$work/library.md" >example.c
	read -ra flags < <(pkg-config --cflags --libs libwf)
	cc -std=c11 -Wall -Wextra -Werror example.c -o example "${flags[@]}"
	wf export p.xml --format bin | ./example >example.out
	grep '153 bytes' example.out
	readelf -d example >needed
	grep 'libwf\.so\.0\]' needed
	[ -z "$(nm -D --defined-only "$2/libwf.so" | awk '$3 !~ /^wf_(doc_|version$)/')" ]
)

step() {
	local name=$1
	shift
	# In the background, so that `set -e` holds within the step.
	"$@" >"$work/log" 2>&1 &
	if ! wait $!; then
		tail -n 40 "$work/log"
		echo "FAIL install/$name"
		exit 1
	fi
	echo "ok install/$name"
}

from_clone() {
	git clone -q "file://$root" "$work/clone"
	make -C "$work/clone" "$jobs" install dist PREFIX="$work/from-clone"
	make -C "$work/clone" deb
	cp "$work"/clone/build/wf[-_]*.{tar.gz,deb} "$work/clone/docs/reference/library.md" "$work"
	[ -z "$(git -C "$work/clone" status --porcelain)" ]
	rm -rf "$work/clone"
	try_install "$work/from-clone" "$work/from-clone/lib"
}

from_tarball() {
	tar -C "$work" -xzf "$work"/wf-*.tar.gz
	source=$(echo "$work"/wf-*/)
	make -C "$source" "$jobs" install CFLAGS=-O0 DESTDIR="$work/stage" PREFIX="$work/from-tarball"
	cp -a "$work/stage$work/from-tarball" "$work"
	make -C "$source" uninstall DESTDIR="$work/stage" PREFIX="$work/from-tarball"
	[ -z "$(find "$work/stage" ! -type d)" ]
	rm -rf "$source"
	try_install "$work/from-tarball" "$work/from-tarball/lib"
}

# Only a CI machine has the package really installed; elsewhere it is unpacked.
from_deb() {
	libdir=usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	if [ -n "${CI:-}" ] && [ "$(id -u)" -eq 0 ] && ! dpkg -s wf; then
		trap 'dpkg --purge wf' EXIT
		# Container images tell dpkg to leave out manuals.
		dpkg --path-include='/usr/share/*' -i "$work"/wf_*.deb
		try_install /usr "/$libdir"
	else
		dpkg-deb -x "$work"/wf_*.deb "$work/from-deb"
		sed -i "s|=/usr|=$work/from-deb/usr|" "$work/from-deb/$libdir/pkgconfig/libwf.pc"
		try_install "$work/from-deb/usr" "$work/from-deb/$libdir"
	fi
}

step clone from_clone
step tarball from_tarball
step deb from_deb
echo "3 passed, 0 failed"
