#!/usr/bin/env bash
# deb.sh BUILD VERSION: packs the tree that `make deb` has staged in BUILD/deb/root.
set -euo pipefail
umask 022
cd "$1/deb"
version=$2
architecture=$(dpkg --print-architecture)
binaries=(root/usr/bin/* root/usr/lib/*/libwf.so."$version")

strip --strip-unneeded "${binaries[@]}"
strip --strip-debug root/usr/lib/*/libwf.a
gzip -9n root/usr/share/man/man1/*

# dpkg-shlibdeps wants to stand in a source package. It cannot see libpq, which is loaded on demand.
mkdir -p debian root/DEBIAN
touch debian/control
libraries=$(dpkg-shlibdeps -O "${binaries[@]}" 2>shlibdeps.log) || {
	cat shlibdeps.log >&2
	exit 1
}

cat >root/DEBIAN/control <<CONTROL
Package: wf
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-wf maintainers} <${DEBEMAIL:-root@localhost}>
Section: electronics
Priority: optional
Installed-Size: $(du -sk root/usr | cut -f1)
Depends: ${libraries#shlibs:Depends=}, libpq5, gnuplot-nox | gnuplot
Recommends: fonts-dejavu-core, libxml2-dev, libgsl-dev, libjansson-dev, libpng-dev
Description: e-paper waveform and OTP programming suite
 Imports, checks, models, plots and edits the waveforms of Solomon Systech and
 UltraChip e-paper controllers, and programs them over an FTDI adapter or a
 Linux board's own SPI and GPIO pins.
CONTROL
echo 'activate-noawait ldconfig' >root/DEBIAN/triggers
dpkg-deb --root-owner-group --build root "../wf_${version}_$architecture.deb" >/dev/null
echo "$1/wf_${version}_$architecture.deb"
