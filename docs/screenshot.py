#!/usr/bin/env python3
"""Makes docs/browser.svg, the README's picture, by running `decode -i` in tmux.

Usage: cargo build && docs/screenshot.py [PATH_OF_DECODE]
"""

import itertools
import os
import re
import subprocess
import sys
import tempfile
import time
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from html import escape
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ARGUMENTS = ["store", "testdata/store/logs.json", "-i"]
# Keys, and a text that the screen shows once they have had their effect.
STEPS = [("", "app__Hero"), ("Enter j", "2/3"), ("l l l l l l", ".value.items")]
COLUMNS, ROWS = 104, 18

FONTS = "'DejaVu Sans Mono',Menlo,Consolas,monospace"
FONT_SIZE, BASELINE = 15, 14
CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 19, 12

# Fonts leave gaps between the characters of a frame, so those are drawn: from the middle of the
# cell to the left, right, up and down.
FRAME_ARMS = {
    "─": "lr", "│": "ud", "┌": "rd", "┐": "ld", "└": "ru", "┘": "lu", "╭": "rd", "╮": "ld",
    "╰": "ru", "╯": "lu", "├": "rud", "┤": "lud", "┬": "lrd", "┴": "lru", "┼": "lrud",
}  # fmt: skip
ARMS = {
    "l": f"h{-CELL_WIDTH / 2}",
    "r": f"h{CELL_WIDTH / 2}",
    "u": f"v{-CELL_HEIGHT / 2}",
    "d": f"v{CELL_HEIGHT / 2}",
}


@dataclass(frozen=True)
class Theme:
    foreground: str
    background: str
    # The sixteen colours of a terminal, with spaces between them.
    palette: str


DARK = Theme(
    "#d8dee9",
    "#14181f",
    "#14181f #f0717a #8fcf7a #e5c07b #5c9fef #c792ea #56c2d0 #c0c6d0 "
    "#5f6876 #ff8b92 #a9e394 #f5d68f #7db8ff #dcb0f7 #7adbe6 #ffffff",
)
LIGHT = Theme(
    "#1f2328",
    "#ffffff",
    "#1f2328 #cf222e #1a7f37 #9a6700 #0969da #8250df #1b7c83 #d0d7de "
    "#6e7781 #e5484d #2da44e #bf8700 #218bff #a475f9 #3192aa #ffffff",
)


@dataclass(frozen=True)
class Style:
    """Colours are indices into the palette."""

    foreground: int | None = None
    background: int | None = None
    bold: bool = False
    dim: bool = False
    italic: bool = False
    underline: bool = False
    reverse: bool = False

    def after(self, parameters: str) -> "Style":
        """The style that follows the escape sequence `ESC [ parameters m`."""
        style = self
        codes = (int(code or 0) for code in parameters.split(";"))
        for code in codes:
            match code:
                case 0:
                    style = Style()
                case 1:
                    style = replace(style, bold=True)
                case 2:
                    style = replace(style, dim=True)
                case 22:
                    style = replace(style, bold=False, dim=False)
                case 3 | 23:
                    style = replace(style, italic=code == 3)
                case 4 | 24:
                    style = replace(style, underline=code == 4)
                case 7 | 27:
                    style = replace(style, reverse=code == 7)
                case _ if code // 10 in (3, 9):
                    style = replace(style, foreground=colour_of(code, codes))
                case _ if code // 10 in (4, 10):
                    style = replace(style, background=colour_of(code, codes))
                case _:
                    raise ValueError(f"unknown style {code}")
        return style

    def colours(self, theme: Theme) -> tuple[str, str]:
        """The colour of the text, and the one behind it."""
        palette = theme.palette.split()
        front = theme.foreground if self.foreground is None else palette[self.foreground]
        back = theme.background if self.background is None else palette[self.background]
        return (back, front) if self.reverse else (front, back)


def colour_of(code: int, following: Iterator[int]) -> int | None:
    if code % 10 == 9:
        return None
    if code % 10 < 8:
        return code % 10 + (8 if code >= 90 else 0)
    kind, index = next(following), next(following)
    if kind != 5 or index > 15:
        raise ValueError("a colour beyond the terminal's own sixteen")
    return index


@dataclass(frozen=True)
class Cell:
    row: int
    column: int
    character: str
    style: Style


def width_of(text: str) -> int:
    spacing = (character for character in text if not unicodedata.combining(character))
    return sum(2 if unicodedata.east_asian_width(it) in "WF" else 1 for it in spacing)


def cells_of(capture: str) -> Iterator[Cell]:
    style, row, column = Style(), 0, 0
    for found in re.finditer(r"\x1b\[([\d;]*)m|.", capture, re.DOTALL):
        if found[1] is not None:
            style = style.after(found[1])
        elif found[0] == "\n":
            row, column = row + 1, 0
        else:
            yield Cell(row, column, found[0], style)
            column += width_of(found[0])


def draw_run(start: Cell, text: str, theme: Theme) -> Iterator[str]:
    """The elements for `text`, which is on one row and in one style."""
    style = start.style
    front, back = style.colours(theme)
    left, top = start.column * CELL_WIDTH, start.row * CELL_HEIGHT
    width = width_of(text) * CELL_WIDTH
    opacity = ' opacity=".6"' if style.dim else ""
    if back != theme.background:
        yield f'<rect x="{left}" y="{top}" width="{width}" height="{CELL_HEIGHT}" fill="{back}"/>'
    strokes = f"M{left} {top + BASELINE + 2.5}h{width}" if style.underline else ""
    frame = "".join(FRAME_ARMS)
    # Each word has its own place and length, so that columns line up in any font.
    for found in re.finditer(f"(─+|━+)|([{frame}])|[^ ━{frame}]+", text):
        x = left + width_of(text[: found.start()]) * CELL_WIDTH
        y = top + CELL_HEIGHT / 2
        length = width_of(found[0]) * CELL_WIDTH
        if found[0].startswith("━"):
            yield f'<path d="M{x} {y}h{length}" stroke="{front}" stroke-width="3"{opacity}/>'
        elif found[1]:
            strokes += f"M{x} {y}h{length}"
        elif found[2]:
            middle = f"M{x + CELL_WIDTH / 2} {y}"
            strokes += "".join(middle + ARMS[arm] for arm in FRAME_ARMS[found[2]])
        else:
            font = ' font-weight="bold"' * style.bold + ' font-style="italic"' * style.italic
            place = f'x="{x}" y="{top + BASELINE}" textLength="{length}"'
            yield f'<text {place} fill="{front}"{font}{opacity}>{escape(found[0])}</text>'
    if strokes:
        yield f'<path d="{strokes}" stroke="{front}"{opacity}/>'


def svg_of(capture: str, columns: int, rows: int, theme: Theme) -> str:
    """The picture of what `tmux capture-pane -e -N` printed."""
    width, height = columns * CELL_WIDTH + 2 * MARGIN, rows * CELL_HEIGHT + 2 * MARGIN
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" font-family="{FONTS}" font-size="{FONT_SIZE}">',
        f'<rect width="{width}" height="{height}" rx="8" fill="{theme.background}"/>',
        f'<g transform="translate({MARGIN} {MARGIN})">',
    ]
    for _, group in itertools.groupby(cells_of(capture), lambda cell: (cell.row, cell.style)):
        run = list(group)
        lines += draw_run(run[0], "".join(cell.character for cell in run), theme)
    return "\n".join([*lines, "</g>", "</svg>", ""])


def wait_for(text: str, screen: Callable[[], str]) -> None:
    deadline = time.monotonic() + 10
    while text not in screen():
        if time.monotonic() > deadline:
            sys.exit(f"the screen does not show {text!r}:\n{screen()}")
        time.sleep(0.05)


def capture_browser(binary: Path, socket: Path) -> str:
    """Runs the browser in a tmux server of its own, which reads no configuration."""
    environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}

    def tmux(*arguments: str) -> str:
        command = ["tmux", "-u", "-f", os.devnull, "-S", str(socket), *arguments]
        return subprocess.check_output(command, cwd=ROOT, env=environment, encoding="utf-8")

    tmux("new-session", "-d", "-x", str(COLUMNS), "-y", str(ROWS), str(binary), *ARGUMENTS)
    try:
        for keys, text in STEPS:
            tmux("send-keys", *keys.split())
            wait_for(text, lambda: tmux("capture-pane", "-p"))
        return tmux("capture-pane", "-p", "-e", "-N")
    finally:
        tmux("kill-server")


def main() -> None:
    binary = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "target/debug/decode"
    if not binary.is_file():
        sys.exit(f"{binary} is missing: run `cargo build`")
    with tempfile.TemporaryDirectory() as folder:
        capture = capture_browser(binary, Path(folder) / "tmux")
    (ROOT / "docs/browser.svg").write_text(svg_of(capture, COLUMNS, ROWS, DARK), encoding="utf-8")


if __name__ == "__main__":
    main()
