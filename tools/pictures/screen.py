"""Turns the output of `tmux capture-pane -epN` into a gnuplot script that draws the screen."""

import re
import sys

CELL_WIDTH, CELL_HEIGHT, MARGIN = 8, 16, 8  # pixels, for DejaVu Sans Mono at 10 points
INK, PAPER = "#e0e0e0", "#1c1c1c"
COLOURS = (PAPER, "#d43c3c", "#3ca848", "#d8b030", "#4c7cd8", "#b860c0", "#40b8c0", INK)
PLAIN = {"ink": INK, "paper": PAPER, "bold": False, "reverse": False}
# What each Select Graphic Rendition code changes. The rest, such as dim, are drawn as plain text.
CHANGES = {
    0: PLAIN,
    1: {"bold": True},
    7: {"reverse": True},
    22: {"bold": False},
    27: {"reverse": False},
    39: {"ink": INK},
    49: {"paper": PAPER},
    **{30 + n: {"ink": colour} for n, colour in enumerate(COLOURS)},
    **{40 + n: {"paper": colour} for n, colour in enumerate(COLOURS)},
}
# A font's blocks leave seams, so they are drawn as boxes: top and bottom, in eighths of a cell.
BLOCKS = {"█": (0, 8), "▀": (0, 4), "▄": (4, 8), "▔": (0, 1), "▁": (7, 8)}


def box(x, y, colour, top=0, bottom=8):
    eighth = CELL_HEIGHT / 8
    print(f"set object rect from {x},{y + top * eighth} to {x + CELL_WIDTH},{y + bottom * eighth}"
          f" fc rgb '{colour}' fs solid border lc rgb '{colour}'")


def cell(x, y, character, style):
    ink, paper = style["ink"], style["paper"]
    if style["reverse"]:
        ink, paper = paper, ink
    if paper != PAPER:
        box(x, y, paper)
    if character in BLOCKS:
        box(x, y, ink, *BLOCKS[character])
    elif character != " ":
        escaped = "".join(f"\\{byte:03o}" for byte in character.encode())
        font = "DejaVu Sans Mono" + " Bold" * style["bold"]
        print(f"set label \"{escaped}\" at {x},{y + CELL_HEIGHT / 2} font '{font},10'"
              f" tc rgb '{ink}' front")


def main():
    rows = sys.stdin.buffer.read().decode().splitlines()
    width = int(sys.argv[1]) * CELL_WIDTH + 2 * MARGIN
    height = len(rows) * CELL_HEIGHT + 2 * MARGIN
    print("set encoding utf8")
    print(f"set terminal pngcairo noenhanced size {width},{height} background '{PAPER}'")
    print("set margins 0,0,0,0; unset border; unset tics; unset key")
    style = dict(PLAIN)
    for row, text in enumerate(rows):
        x = MARGIN
        for codes, character in re.findall(r"\x1b\[([0-9;]*)m|(.)", text):
            if character:
                cell(x, MARGIN + row * CELL_HEIGHT, character, style)
                x += CELL_WIDTH
            else:
                for code in codes.split(";"):
                    style.update(CHANGES.get(int(code or 0), {}))
    print(f"plot [0:{width}] [{height}:0] -1")


main()
