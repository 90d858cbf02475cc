"""Plain-text tables and JSON for stdout."""

import json
import sys
import textwrap
from collections.abc import Collection, Sequence

WIDTH = 110


def print_json(value: object) -> None:
    # Indenting is for people, and many times slower.
    print(json.dumps(value, indent=2 if sys.stdout.isatty() else None, allow_nan=False))


def printable(text: str) -> str:
    """Return users' text with no character that a terminal would act on."""
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)


def table(rows: Sequence[Sequence[str]], right: Collection[int] = (), indent: str = "") -> str:
    """Return aligned columns; `right` lists those that hold numbers."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(cell.rjust(widths[at]) if at in right else cell.ljust(widths[at]) for at, cell in enumerate(row))
        for row in rows
    )
    return "\n".join(indent + printable(line).rstrip() for line in lines)


def section(heading: str, entries: Sequence[str]) -> str:
    """Return a headed list after a blank line, or nothing if there are no entries."""
    wrapped = (
        textwrap.fill(printable(entry), WIDTH, initial_indent="  - ", subsequent_indent="    ", break_on_hyphens=False)
        for entry in entries
    )
    return "\n".join(["", "", f"{heading}:", *wrapped]) if entries else ""
