# Marks the terms of docs/concepts.md on the plot of the shipped full waveform at 25 C.
# x is milliseconds, and each table's lane is one lower than the last.
set style arrow 1 heads size screen 0.006,90 lw 2 lc rgb '#c02020' front
set style textbox 1 opaque noborder margins 1,1
note(text, x, y) = sprintf("set label '%s' at %g,%g center boxed bs 1 front", text, x, y) . \
	" font 'sans Bold,10' tc rgb '#c02020'"
span(from, to, y) = sprintf("set arrow from %g,%g to %g,%g as 1", from, y, to, y)

eval span(0, 520, -0.12)
eval note('a phase: 26 frames', 260, -0.27)
eval note('rail vsh1', 260, -0.82)
eval note('rail vsl', 2140, -1.18)
eval span(0, 2440, -2.42)
eval note('a table: one lane', 2160, -2.26)
eval span(560, 1880, -4.12)
eval note('a group: two phases, played three times', 1220, -4.27)
