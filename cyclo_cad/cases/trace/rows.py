"""Lines of text as rows of cells."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from cyclo_cad.errors import InputError

SPACES = " "
SEPARATORS = ("\t", ";", ",", "|", "，", SPACES)  # of two that fit equally, the first

_SPACED_CELL = re.compile(r'"[^"]*"|[^\s\[(]+(?: ?[\[(][^\[\]()]*[\])])?|\S+')


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


def split_rows(text: str, first_line: int, separator: str, name: str = "", strict: bool = True) -> Iterator[Row]:
    """Yield the rows that are not empty, without empty cells at their ends."""
    lines = text.split("\n")
    if separator == SPACES:
        spaced = ([cell.strip('"') for cell in _SPACED_CELL.findall(line)] for line in lines)
        yield from (Row(line, cells) for line, cells in enumerate(spaced, first_line) if cells)
        return
    # A line of its own for the end shows whether a quote was still open there.
    reader = csv.reader((line + "\n" for line in [*lines, ""]), delimiter=separator, skipinitialspace=True)
    line = first_line
    try:
        for raw in reader:
            if strict and raw and reader.line_num > len(lines):
                raise csv.Error
            cells = [cell.strip() for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, cells)
            line = first_line + reader.line_num
    except csv.Error:
        raise InputError(f"{name}, line {line}: a quote opens here and is never closed") from None


def is_rule(row: Row) -> bool:
    return not any(cell.strip("-=#_") for cell in row.cells)
