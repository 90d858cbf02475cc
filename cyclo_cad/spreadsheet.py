"""CSV that a spreadsheet opens with its text still text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

Cell = str | float | None

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n]")
# What a spreadsheet turns into a number, date, time or truth value: 007, 1e5, 3-4, 1:30, 12 %, MAR-1, true.
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_CONVERTED = re.compile(
    rf"[(.,$€£]?\d[\d\s.,:/%()$€£-]*(?:e[+-]?\d+|[ap]m)?|(?:\d+[ ./-]*)?{_MONTH}[ ,./-]*\d[\d ,./-]*|\d+[ ./-]*{_MONTH}"
    r"|true|false",
    re.IGNORECASE,
)


def csv_bytes(rows: Iterable[Sequence[Cell]]) -> bytes:
    """Return the rows as CSV. None is an empty cell; the byte-order mark makes Excel read UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([_cell(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def _cell(cell: Cell) -> str:
    if cell is None:
        return ""
    if not isinstance(cell, str):
        return f"{cell + 0.0:.12g}"
    # Quotes do not stop a spreadsheet from interpreting a cell; a leading apostrophe does.
    interpreted = _FORMULA.match(cell) or (len(cell) < 400 and _CONVERTED.fullmatch(cell.strip()))
    return f"'{cell}" if interpreted else cell
