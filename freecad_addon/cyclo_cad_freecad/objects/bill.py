"""The bill of materials in a document: a plain spreadsheet, which any FreeCAD can show."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from string import ascii_uppercase, digits

from cyclo_cad.spreadsheet import Cell
from cyclo_cad_freecad.document.stored import HIDDEN, RESULT, Document, DocumentObject, Property, has_property

BILL_FORMAT = 1

_NAME = "CycloBill"
_WIDTHS = (85, 70, 190, 230, 110, 190, 90, 900)  # in pixels; further columns are the user's
_COLUMNS = ascii_uppercase[: len(_WIDTHS)]
_ITEM, _MASS, _VERDICT = "A", "E", "G"
_LIGHT_KG = 0.1
_MARKER = Property("App::PropertyInteger", "CycloBillFormat", "Base", "Its format", BILL_FORMAT, RESULT | HIDDEN)


def add_bill(document: Document) -> DocumentObject:
    """It is filled as soon as the document has a verdict."""
    sheet = document.addObject("Spreadsheet::Sheet", _NAME)
    sheet.Label = "Bill of Materials"
    _MARKER.add_to(sheet)
    for column, width in zip(_COLUMNS, _WIDTHS, strict=True):
        sheet.setColumnWidth(column, width)
    sheet.setStyle(f"A1:{_COLUMNS[-1]}1", "bold")
    return sheet


def bills_in(document: Document) -> list[DocumentObject]:
    """One of a later release is left as it is."""
    marked = (obj for obj in document.findObjects(Name=_NAME) if has_property(obj, _MARKER.name, _MARKER.type))
    return [obj for obj in marked if obj.CycloBillFormat <= BILL_FORMAT]


def show_rows(sheet: DocumentObject, rows: Sequence[Sequence[Cell]]) -> None:
    wanted = {
        f"{column}{number}": _content(cell)
        for number, row in enumerate(rows, 1)
        for column, cell in zip(_COLUMNS, row, strict=True)
    }
    _write(sheet, dict.fromkeys(_cells(sheet, *_COLUMNS), "") | wanted)


def mark_rows(sheet: DocumentObject, text: str) -> None:
    """Put the text in place of each item's number and verdict, so that no row can be taken for current."""
    cells = (cell for cell in _cells(sheet, _ITEM, _VERDICT) if cell[1:] != "1")
    _write(sheet, dict.fromkeys((*cells, f"{_ITEM}2"), _content(text)))


def _cells(sheet: DocumentObject, *columns: str) -> list[str]:
    return [cell for cell in sheet.getNonEmptyCells() if cell.rstrip(digits) in columns]


def _content(cell: Cell) -> str:
    """The apostrophe keeps a label such as "=1+1" or "5 kg" a text."""
    if cell is None or cell == "":
        return ""
    return f"'{cell}" if isinstance(cell, str) else f"{cell:.12g}"


def _write(sheet: DocumentObject, contents: Mapping[str, str]) -> None:
    differing = {cell: content for cell, content in contents.items() if sheet.getContents(cell) != content}
    was_touched = "Touched" in sheet.State
    for cell, content in differing.items():
        sheet.set(cell, content)
        if cell.startswith(_MASS) and (content or sheet.getDisplayUnit(cell)):
            # FreeCAD shows two decimals, in which a screw would weigh nothing.
            sheet.setDisplayUnit(cell, "g" if content[:1].isdigit() and float(content) < _LIGHT_KG else "")
    if differing:
        sheet.recompute()
        if not was_touched:
            sheet.purgeTouched()
