"""Plain-text tables and JSON for stdout."""

import json
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Collection, Sequence

WIDTH = 110
_NARROWEST_COLUMN = 16


def print_json(value: object) -> None:
    # Indenting is for people, and many times slower.
    print(json.dumps(value, indent=2 if sys.stdout.isatty() else None, allow_nan=False))


def printable(text: str) -> str:
    """Return users' text with no character that a terminal would act on."""
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)


def cell_count(text: str) -> int:
    """Return its width on a terminal, where a Japanese or Chinese character takes two cells."""
    if text.isascii():
        return len(text)
    return sum(
        2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text if not unicodedata.combining(char)
    )


def table(
    rows: Sequence[Sequence[str]], right: Collection[int] = (), indent: str = "", width: int | None = None
) -> str:
    """Return aligned columns; `right` lists those that hold numbers. With a `width`, the last column is wrapped."""
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_count, column)) for column in zip(*rows, strict=True)]
    before_last = " " * (len(indent) + sum(widths[:-1]) + 2 * len(widths[:-1]))
    room = width - len(before_last) if width else 0

    def padded(at: int, cell: str) -> str:
        padding = " " * (widths[at] - cell_count(cell))
        if at in right:
            return padding + cell
        if at == len(widths) - 1 and room >= _NARROWEST_COLUMN:
            return wrapped(cell, room).replace("\n", f"\n{before_last}")
        return cell + padding

    return "\n".join((indent + "  ".join(padded(*cell) for cell in enumerate(row))).rstrip() for row in rows)


def wrapped(text: str, width: int, indent: str = "") -> str:
    """`indent` is for the lines after the first. No word is broken, so that a name or a path can be copied."""
    return textwrap.fill(
        printable(text), min(width, WIDTH), subsequent_indent=indent, break_on_hyphens=False, break_long_words=False
    )


def bullet(text: str, width: int) -> str:
    return wrapped(f"  - {text}", width, "    ")


def section(heading: str, entries: Sequence[str]) -> str:
    """Return a headed list after a blank line, or nothing if there are no entries."""
    width = shutil.get_terminal_size().columns if sys.stdout and sys.stdout.isatty() else WIDTH
    return "\n".join(["", "", f"{heading}:", *(bullet(entry, width) for entry in entries)]) if entries else ""
