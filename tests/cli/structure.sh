#!/usr/bin/env bash
# What docs/architecture.md and docs/reference/library.md say of the source and the library.
# shellcheck source=tests/lib.sh
. "$WF_ROOT/tests/lib.sh"

test_each_folder_uses_only_those_before_it() {
	local folders=(libwf/{base,chip,model,analysis,codec,controller,check,compare,edit,ink,family} formats programmer tools)
	local folder
	same "$(cd "$WF_ROOT" && find libwf -mindepth 1 -maxdepth 1 -type d | sort)" \
		"$(printf '%s\n' "${folders[@]}" | grep / | sort)"
	for folder in "${folders[@]}"; do
		folders=("${folders[@]:1}")
		printf '#include "%s/\n' "${folders[@]}" >later
		! grep -rnFf later "$WF_ROOT/$folder" || fail "$folder includes a later folder"
	done
}

test_all_library_headers_compile_together() {
	local flags
	read -ra flags <<<"$(pkg-config --cflags libxml-2.0 jansson libftdi1 sqlite3 libpq)"
	(cd "$WF_ROOT" && find libwf formats programmer -name '*.h' -printf '#include "%p"\n') >all.c
	cc -std=c11 -D_XOPEN_SOURCE=700 -Werror -fsyntax-only -I"$WF_ROOT" "${flags[@]}" all.c
}

test_the_schema_knows_every_chip() {
	for chip in $(chips); do
		has "$WF_ROOT/formats/xml/waveforms.xsd" "$chip"
	done
}

test_the_shared_library_needs_only_libxml2() {
	need_tool readelf
	readelf -d "$WF_BUILD/libwf.so" | grep NEEDED >needed
	has needed libxml2
	for library in gsl jansson png; do
		lacks needed $library
	done
}

# example LANGUAGE: the manual's listing in it.
example() {
	sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$WF_ROOT/docs/reference/library.md"
}

test_the_c_example_validates_a_lut() {
	[ -z "${WF_SANITIZED:-}" ] || skip "the library needs the sanitizers' runtime"
	example c >example.c
	cc -std=c11 -Wall -Wextra -Werror -I"$WF_ROOT/libwf" example.c -o example -L"$WF_BUILD" -lwf
	export LD_LIBRARY_PATH=$WF_BUILD
	wf export "$FIXTURES/xml/format1.xml" --waveform fast --temp 25 --format bin -o good.bin
	expect 0 ./example <good.bin
	has out 'partial, 456 ms'
	has out 'command 32: 153 bytes'
	has out 'command 04: 3 bytes'
	head -c 153 /dev/zero >silent.bin
	expect 1 ./example <silent.bin
	has out 'error: '
	head -c 99 good.bin >short.bin
	expect 2 ./example <short.bin
}

test_the_python_example_reads_a_band() {
	[ -z "${WF_SANITIZED:-}" ] || skip "the library needs the sanitizers' runtime"
	need_tool python3
	example python >example.py
	LD_LIBRARY_PATH=$WF_BUILD expect 0 python3 example.py "$FIXTURES/xml/format1.xml" fast
	has out 'b2w: -3 V.s' # 20 frames of 10 ms at -15 V
}

run_tests
