# shellcheck shell=bash
# For tests/cli/*.sh: source this, define test_* functions, and end with run_tests.
# Each test runs under `set -e` in an empty folder, with the tools on PATH.

# shellcheck disable=SC2034 # used by the tests
FIXTURES=$WF_ROOT/tests/fixtures

fail() {
	echo "$*" >&2
	exit 1
}

skip() {
	echo "$*"
	exit 77
}

need_corpus() {
	[ -n "${WF_CORPUS:-}" ] || skip "WF_CORPUS is not set"
}

need_tool() {
	command -v "$1" >/dev/null || skip "$1 is not installed"
}

# expect STATUS COMMAND...: runs it into the files `out` and `err`, and checks its exit status.
expect() {
	local wanted=$1 status=0
	shift
	"$@" >out 2>err || status=$?
	[ "$status" -eq "$wanted" ] ||
		fail "exit $status, not $wanted: $*"$'\n'"$(head -c 2000 out; head -c 4000 err)"
}

# has FILE TEXT and lacks FILE TEXT look for fixed text.
has() {
	grep -qaF -- "$2" "$1" || fail "$1 lacks '$2':"$'\n'"$(head -c 2000 "$1")"
}

lacks() {
	! grep -qaF -- "$2" "$1" || fail "$1 has '$2':"$'\n'"$(head -c 2000 "$1")"
}

same() {
	[ "$1" = "$2" ] || fail "got '$1', expected '$2'"
}

# json_is FILTER: the jq filter is true of `out`.
json_is() {
	jq -e "$1" out >/dev/null || fail "not true: $1"$'\n'"$(head -c 2000 out)"
}

# picture PNG: its size, then each row with a mark for every eighth pixel: # black, . white, r red.
picture() {
	python3 - "$1" <<-'END'
		import struct, sys, zlib
		png, at, data = open(sys.argv[1], "rb").read(), 8, b""
		while at < len(png):
		    size, kind = struct.unpack(">I4s", png[at:at + 8])
		    data += png[at + 8:at + 8 + size] * (kind == b"IDAT")
		    at += size + 12
		width, height = struct.unpack(">II", png[16:24])
		data, stride, above, rows = zlib.decompress(data), 3 * width, bytes(3 * width), []
		for y in range(height):
		    method, *row = data[y * (stride + 1):(y + 1) * (stride + 1)]
		    for i in range(stride):
		        a, b, c = (row[i - 3], above[i], above[i - 3]) if i > 2 else (0, above[i], 0)
		        paeth = min((a, b, c), key=lambda near: abs(a + b - c - near))
		        row[i] = (row[i] + (0, a, b, (a + b) // 2, paeth)[method]) % 256
		    rows.append("".join("r" if row[i] > row[i + 1] else "#."[row[i] > 127]
		                        for i in range(0, stride, 24)))
		    above = row
		print(f"{width}x{height}", *rows)
	END
}

# chips: the name of each supported chip, without aliases.
chips() {
	local name
	for name in $(wf new --chip '?' 2>&1 | sed 's/.*valid: //; s/[,)]//g'); do
		wf new --chip "$name" 2>/dev/null | sed -n 's/.*<waveforms .*chip="\([^"]*\)".*/\1/p'
	done | uniq
}

# capped COMMAND...: runs it with 20 s of processor time and 512 MB of memory.
capped() (
	ulimit -t 20
	# AddressSanitizer reserves terabytes of address space.
	[ -n "${WF_SANITIZED:-}" ] || ulimit -v 524288
	exec "$@"
)

run_tests() {
	local suite test folder status
	suite=$(basename "$0" .sh)
	for test in $(compgen -A function test_); do
		folder=$(mktemp -d)
		mkdir "$folder/work"
		(
			set -eE -o pipefail
			trap 'echo "line $LINENO: exit $?: $BASH_COMMAND" >&2' ERR
			cd "$folder/work"
			"$test"
		) >"$folder/log" 2>&1
		status=$?
		case $status in
		0) echo "ok $suite/${test#test_}" ;;
		77) echo "skip $suite/${test#test_}: $(tail -n 1 "$folder/log")" ;;
		*)
			echo "FAIL $suite/${test#test_}"
			sed 's/^/    /' "$folder/log"
			;;
		esac
		rm -rf "$folder"
	done
}
