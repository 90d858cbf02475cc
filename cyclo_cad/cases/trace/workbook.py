"""The sheets of an .xlsx workbook as text, with each cell in all its digits."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import repeat
from typing import Any

from cyclo_cad.cases.trace.cells import UNSAVED_FORMULA
from cyclo_cad.cases.trace.column_units import is_unit
from cyclo_cad.cases.trace.text import Sheet
from cyclo_cad.errors import InputError

MAX_UNPACKED_BYTES = 100_000_000
MAX_CELLS = 5_000_000
MAX_SHEETS = 100

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row(?=[^<>]* hidden=["'](?:1|true))[^<>]* r=["']([0-9]{1,7})""")
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_LITERAL = re.compile(r'"[^"]*"|\\.')
_LIKE_THOUSANDS = re.compile(r"-?[0-9]{1,3}\.[0-9]{3}")


def read_sheets(data: bytes, name: str) -> list[Sheet]:
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            f"{name}: a workbook is read with openpyxl, which this Python lacks, as FreeCAD's does; "
            "save the table as CSV"
        ) from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that openpyxl could not save again
            _require_within_limits(archive, name)
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)
                for data_only in (True, False)
            )
            if len(values.worksheets) > MAX_SHEETS:
                raise InputError(f"{name}: the workbook has more than the limit of {MAX_SHEETS} sheets")
            reader = _Reader(archive, name)
            return [reader.sheet(*pair) for pair in zip(values.worksheets, formulas.worksheets, strict=True)]
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever a damaged part raises
        raise InputError(f"{name}: this is no .xlsx workbook, or a damaged one; save the table as CSV") from None


def _require_within_limits(archive: zipfile.ZipFile, name: str) -> None:
    # zipfile never unpacks more than a part declares.
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name}: unpacked, the workbook is over the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB; "
            "save the table as CSV"
        )
    for part in archive.infolist():
        with archive.open(part) as content:
            if part.filename.endswith((".xml", ".rels")) and b"<!ENTITY" in content.read():
                raise zipfile.BadZipFile  # no spreadsheet writes these, and they expand without limit


class _Reader:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._archive, self._name, self._cells = archive, name, 0
        # Libraries that cannot calculate save a zero for each formula, and ask the spreadsheet to calculate.
        books = [part for part in archive.namelist() if part.endswith("workbook.xml")]
        self._zero_is_unsaved = any(_NEVER_CALCULATED.search(archive.read(part)) for part in books)

    def sheet(self, values: Any, formulas: Any) -> Sheet:
        source = self._archive.read(values._worksheet_path)  # a streamed sheet does not tell its hidden rows
        hidden = tuple(map(int, _HIDDEN_ROW.findall(source)))
        lines = self._lines(values, formulas if _FORMULA.search(source) else None)
        return Sheet("\n".join(lines), values.title, values.sheet_state != "visible", hidden)

    def _lines(self, values: Any, formulas: Any) -> Iterator[str]:
        for sheet in filter(None, (values, formulas)):
            sheet.reset_dimensions()  # some programs declare fewer rows than they write
        for row, typed in zip(values.iter_rows(), formulas.iter_rows() if formulas else repeat(()), strict=False):
            self._cells += max(len(row), 1)
            if self._cells > MAX_CELLS:
                raise InputError(f"{self._name}: the workbook has more than the limit of {MAX_CELLS} cells")
            texts = [_text(cell) for cell in row]
            for place, cell in enumerate(typed):
                if cell.data_type == "f" and self._is_unsaved(row[place]):
                    texts[place] = UNSAVED_FORMULA
            yield "\t".join(texts)

    def _is_unsaved(self, cell: Any) -> bool:
        return cell.data_type == "n" and (cell.value is None or (self._zero_is_unsaved and cell.value == 0))


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return " ".join(str(value).replace('"', "'").split())
    return _as_shown(value, cell.number_format.partition(";")[0])


def _as_shown(value: float, style: str) -> str:
    """A format may show 2.5 as 250 %, or add a unit."""
    if "%" in _LITERAL.sub("", style):
        digits, unit = f"{100 * value:.15g}", "%"
    else:
        digits, unit = repr(value), "".join(part.strip('"\\') for part in _LITERAL.findall(style)).strip()
    if _LIKE_THOUSANDS.fullmatch(digits):
        digits += "0"
    shows_thousands = re.search(r',\\? ?["\\]', style)
    return f"{digits} {unit}" if unit and is_unit(unit) and not shows_thousands else digits
