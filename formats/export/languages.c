/* Each language as templates; writer.h explains the $ signs. */
#include "formats/export/writer.h"

#define PYTHON_BANDS                                                                               \
	.comment = { "", "#", "" }, .head = "", .band_comment = "\n# $s\n", .type_open = "",       \
	.type_field = "", .type_close = "",                                                        \
	.table_open =                                                                              \
		"\n# Each band serves above < T <= upto, in degrees Celsius.\n$W_BANDS = (\n",     \
	.table_close =                                                                             \
		")\n\n\ndef $w_band_at(celsius):\n"                                                \
		"    \"\"\"The band for that temperature, or None. The last match wins.\"\"\"\n"   \
		"    for band in reversed($W_BANDS):\n"                                            \
		"        if band[\"above\"] < celsius <= band[\"upto\"]:\n"                        \
		"            return band\n    return None\n\n",                                    \
	.entry_open = "    {\"above\": $a, \"upto\": $u", .foot = ""

static const struct wf_language c = {
	.comment = { "/*\n", " *", " */\n" },
	.usage = "You write one function, a wf_send_fn, to which your `bus` is passed on.",
	.head = "#ifndef WF_$W_LUT_H\n#define WF_$W_LUT_H\n\n"
		"#include <stddef.h>\n#include <stdint.h>\n\n"
		"#ifndef WF_SEND_FN\n#define WF_SEND_FN\n"
		"typedef void wf_send_fn(void *bus, uint8_t command, const void *data, size_t "
		"size,\n"
		"\t\t\tunsigned wait_ms);\n#endif\n",
	.load_open = "\nstatic inline void $b_load(wf_send_fn *send, void *bus)\n{\n",
	.plane_size = "\n#define $W_PLANE_BYTES $z\n",
	.unused_plane = "\t(void)$y;\n",
	.refresh_open = "static inline void $r_refresh(wf_send_fn *send, void *bus,\n"
			"\t\tconst uint8_t *$x, const uint8_t *$y)\n{\n",
	.function_close = "}\n",
	.call_open = "\tsend(bus, $o, ",
	.call_close = ", $m); /* $t */\n",
	.data_none = "NULL, 0",
	.data_literal = "\"$e\", $l",
	.data_part = "$b_$p, $l",
	.data_slice = "$b_$p + $i, $l",
	.data_planes = { "$x, $W_PLANE_BYTES", "$y, $W_PLANE_BYTES" },
	.load_at.open =
		"\n/* Loads the band for that temperature. Returns 0 if there is none. */\n"
		"static inline int $w_load_at(wf_send_fn *send, void *bus, float celsius)\n{\n",
	.load_at.each = "\tif (celsius > $af && celsius <= $uf) {\n"
			"\t\t$b_load(send, bus);\n\t\treturn 1;\n\t}\n",
	.refresh_at.open =
		"\n/* The same for a refresh. Give the temperature that was loaded. */\n"
		"static inline int $w_refresh_at(wf_send_fn *send, void *bus, float celsius,\n"
		"\t\tconst uint8_t *$x, const uint8_t *$y)\n{\n",
	.refresh_at.each = "\tif (celsius > $af && celsius <= $uf) {\n"
			   "\t\t$r_refresh(send, bus, $x, $y);\n\t\treturn 1;\n\t}\n",
	.choice_close = "\treturn 0;\n}\n",
	.band_comment = "\n/* $s */\n",
	.array_open = "static const uint8_t $b_$p[$n] = { /* command $c */\n",
	.array_close = "};\n",
	.rows = { "\t", "0x", ", ", ",", " /* ", " */" },
	.type_open = "\n/* A band serves above < T <= upto, in degrees Celsius. */\n"
		     "struct $w_band {\n\tfloat above, upto;\n",
	.type_field = "\tconst uint8_t *$p;\n\tsize_t $p_size;\n",
	.type_close = "};\n",
	.table_open = "\nstatic const struct $w_band $w_bands[] = {\n",
	.entry_open = "\t{ $af, $uf",
	.entry_field = ",\n\t  $b_$p, sizeof($b_$p)",
	.entry_no_field = ",\n\t  NULL, 0",
	.entry_close = " },\n",
	.table_close =
		"};\n\n/* NULL when no band serves that temperature. The last match wins. */\n"
		"static inline const struct $w_band *$w_band_at(float celsius)\n{\n"
		"\tsize_t i = sizeof($w_bands) / sizeof($w_bands[0]);\n\n"
		"\twhile (i-- > 0)\n"
		"\t\tif (celsius > $w_bands[i].above && celsius <= $w_bands[i].upto)\n"
		"\t\t\treturn &$w_bands[i];\n\treturn NULL;\n}\n",
	.foot = "\n#endif\n",
};

static const struct wf_language python = {
	.usage = "You write one function, send(command, data, wait_ms).",
	.load_open = "\n\ndef $b_load(send):\n",
	.plane_size = "\n$W_PLANE_BYTES = $z\n",
	.unused_plane = "",
	.refresh_open = "def $r_refresh(send, $x, $y):\n"
			"    if len($x) != $W_PLANE_BYTES or len($y) != $W_PLANE_BYTES:\n"
			"        raise ValueError(\"each plane must have $z bytes\")\n",
	.function_close = "\n",
	.call_open = "    send($o, ",
	.call_close = ", $m)  # $t\n",
	.data_none = "b\"\"",
	.data_literal = "b\"$e\"",
	.data_part = "$B_$P",
	.data_slice = "$B_$P[$i:$j]",
	.data_planes = { "$x", "$y" },
	.load_at.open =
		"\ndef $w_load_at(send, celsius):\n"
		"    \"\"\"Loads the band for that temperature. False if there is none.\"\"\"\n",
	.load_at.each = "    if $a < celsius <= $u:\n        $b_load(send)\n        return True\n",
	.refresh_at.open =
		"\ndef $w_refresh_at(send, celsius, $x, $y):\n"
		"    \"\"\"The same for a refresh. Give the temperature that was loaded.\"\"\"\n",
	.refresh_at.each = "    if $a < celsius <= $u:\n        $r_refresh(send, $x, $y)\n        "
			   "return True\n",
	.choice_close = "    return False\n\n",
	.array_open = "$B_$P = bytes([  # command $c\n",
	.array_close = "])\n",
	.rows = { "    ", "0x", ", ", ",", "  # ", "" },
	.entry_field = ",\n     \"$p\": $B_$P",
	.entry_no_field = ",\n     \"$p\": None",
	.entry_close = "},\n",
	PYTHON_BANDS,
};

static const struct wf_language circuitpython = {
	.usage = "Adafruit's driver classes keep their start_sequence to themselves, so use the "
		 "class that they are built on:\n"
		 "    epaperdisplay.EPaperDisplay(bus, busy_pin=..., **NAME_arguments())\n"
		 "Add rotation and seconds_per_frame as you need; with a quarter turn, exchange "
		 "width "
		 "and height. If you have a start_sequence of your own, add a SEQUENCE to its end.",
	.array_open = "$B_SEQUENCE = (\n",
	.array_close = ")\n",
	.rows = { "    b\"", "\\x", "", "\"", "  # ", "" },
	.entry_field = "",
	.entry_no_field = "",
	.entry_close = ", \"sequence\": $B_SEQUENCE},\n",
	.entry_arguments = ", \"arguments\": $b_arguments",
	.as_sequence = true,
	PYTHON_BANDS,
};

#define RUST_PLANES "    $x: &[u8; $W_PLANE_BYTES],\n    $y: &[u8; $W_PLANE_BYTES],\n"
#define RUST_SEND "    send: &mut impl FnMut(u8, &[u8], u32) -> Result<(), E>,\n"

static const struct wf_language rust = {
	.comment = { "", "//", "" },
	.usage = "You write one closure, send(command, data, wait_ms), which may fail.",
	.head = "",
	.load_open =
		"\n#[allow(dead_code)]\npub fn $b_load<E>(\n" RUST_SEND ") -> Result<(), E> {\n",
	.plane_size = "\npub const $W_PLANE_BYTES: usize = $z;\n",
	.unused_plane = "    let _ = $y;\n",
	.refresh_open = "#[allow(dead_code)]\npub fn $r_refresh<E>(\n" RUST_SEND RUST_PLANES
			") -> Result<(), E> {\n",
	.function_close = "    Ok(())\n}\n",
	.call_open = "    send($o, ",
	.call_close = ", $m)?; // $t\n",
	.data_none = "&[]",
	.data_literal = "b\"$e\"",
	.data_part = "&$B_$P",
	.data_slice = "&$B_$P[$i..$j]",
	.data_planes = { "$x", "$y" },
	.load_at.open = "\n/// Loads the band for that temperature. Ok(false) if there is none.\n"
			"#[allow(dead_code)]\npub fn $w_load_at<E>(\n" RUST_SEND
			"    celsius: f32,\n) -> Result<bool, E> {\n",
	.load_at.each = "    if $a < celsius && celsius <= $u {\n"
			"        return $b_load(send).map(|()| true);\n    }\n",
	.refresh_at.open = "\n/// The same for a refresh. Give the temperature that was loaded.\n"
			   "#[allow(dead_code)]\npub fn $w_refresh_at<E>(\n" RUST_SEND
			   "    celsius: f32,\n" RUST_PLANES ") -> Result<bool, E> {\n",
	.refresh_at.each = "    if $a < celsius && celsius <= $u {\n"
			   "        return $r_refresh(send, $x, $y).map(|()| true);\n    }\n",
	.choice_close = "    Ok(false)\n}\n",
	.band_comment = "\n// $s\n",
	.array_open = "#[rustfmt::skip]\npub const $B_$P: [u8; $n] = [ // command $c\n",
	.array_close = "];\n",
	.rows = { "    ", "0x", ", ", ",", " // ", "" },
	.type_open = "\n/// A band serves above < T <= upto, in degrees Celsius.\n"
		     "#[allow(non_camel_case_types, dead_code)]\n"
		     "pub struct $w_band {\n    pub above: f32,\n    pub upto: f32,\n",
	.type_field = "    pub $p: &'static [u8],\n",
	.type_close = "}\n",
	.table_open = "\npub static $W_BANDS: &[$w_band] = &[\n",
	.entry_open = "    $w_band {\n        above: $a,\n        upto: $u,\n",
	.entry_field = "        $p: &$B_$P,\n",
	.entry_no_field = "        $p: &[],\n",
	.entry_close = "    },\n",
	.table_close = "];\n\n/// None when no band serves that temperature. The last match wins.\n"
		       "#[allow(dead_code)]\n"
		       "pub fn $w_band_at(celsius: f32) -> Option<&'static $w_band> {\n"
		       "    $W_BANDS.iter().rev().find(|band| band.above < celsius && celsius <= "
		       "band.upto)\n"
		       "}\n",
	.foot = "",
};

const struct wf_language *const wf_languages[WF_EXPORT_COUNT] = {
	[WF_EXPORT_C] = &c,
	[WF_EXPORT_PYTHON] = &python,
	[WF_EXPORT_RUST] = &rust,
	[WF_EXPORT_CIRCUITPYTHON] = &circuitpython,
};
