#!/usr/bin/env bash
# packages.sh [--list] PURPOSE...: installs what is missing for those purposes, and says so.
# Without apt, or with --list, it only lists what is missing, and fails if anything is.
set -euo pipefail

# Purpose, Debian package, and how to tell that it is there: a command, a library or a file.
needs() {
	cat <<'TABLE'
build   gcc                  command cc
build   libc6-dev            header  stdio.h
build   linux-libc-dev       header  linux/gpio.h
build   pkg-config           command pkg-config
build   libxml2-dev          library libxml-2.0
build   libgsl-dev           library gsl
build   libjansson-dev       library jansson
build   libpng-dev           library libpng
build   libftdi1-dev         library libftdi1
build   libusb-1.0-0-dev     library libusb-1.0
build   libsqlite3-dev       library sqlite3
build   libpq-dev            library libpq
build   nettle-dev           library nettle
build   libncurses-dev       library ncursesw
run     gnuplot-nox          command gnuplot
run     fonts-dejavu-core    file    /usr/share/fonts/*/*
test    libcunit1-dev        library cunit
test    jq                   command jq
test    tmux                 command tmux
test    xxd                  command xxd
test    bsdextrautils        command hexdump
test    binutils             command objcopy
test    sqlite3              command sqlite3
test    libxml2-utils        command xmllint
test    locales              file    /usr/share/i18n/locales/de_DE
test    python3              command python3
test    device-tree-compiler command dtc
test    postgresql           file    /usr/lib/postgresql/*/bin/initdb
test    python3-ftdi         file    /usr/lib/python3/dist-packages/pyftdi
test    rustc                command rustc
test    flashrom             command flashrom
test    sigrok-cli           command sigrok-cli
package dpkg-dev             command dpkg-shlibdeps
package git                  command git
lint    clang-format         command clang-format
lint    clang-tidy           command clang-tidy
lint    shellcheck           command shellcheck
fuzz    clang                command clang
fuzz    libclang-rt-dev      file    /usr/lib/clang/*/lib/*/libclang_rt.fuzzer*
arm     gcc-arm-linux-gnueabihf command arm-linux-gnueabihf-gcc
arm     libc6-dev-armhf-cross   file /usr/arm-linux-gnueabihf/include/stdio.h
manual  tmux                 command tmux
manual  python3              command python3
bench   hyperfine            command hyperfine
bench   time                 file    /usr/bin/time
TABLE
}

present() {
	case $1 in
	command) PATH=$PATH:/usr/sbin command -v "$2" ;;
	library) "${PKG_CONFIG:-pkg-config}" --exists "$2" ;;
	header) echo "#include <$2>" | cc -E - ;;
	file) compgen -G "$2" ;;
	esac >/dev/null 2>&1
}

list_only=
if [ "${1:-}" = --list ]; then
	list_only=yes
	shift
fi

missing=()
while read -r purpose package how what; do
	if [[ " $* " == *" $purpose "* ]] && ! present "$how" "$what"; then
		missing+=("$package")
	fi
done < <(needs)
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
if [ -n "$list_only" ] || ! present command apt-get || ! present command "${as_root[0]:-env}"; then
	echo "These packages are missing (by their Debian names): ${missing[*]}" >&2
	echo "Install them and try again. On Debian and Ubuntu, 'make demo' and 'make test' do it." >&2
	# Without these the tests can still run, and report what they skip.
	[ -z "$list_only" ] && "$0" --list build 2>/dev/null && present library cunit &&
		present command jq && exit 0
	exit 1
fi

echo "Installing missing packages: ${missing[*]}"
apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
"${apt[@]}" update || echo "The package lists could not all be updated; trying with those at hand." >&2
"${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
