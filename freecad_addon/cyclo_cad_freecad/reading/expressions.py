"""Finds the figures that an expression makes depend on the pose. The engine would freeze them at the drawn one."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from cyclo_cad.progress import pulse
from cyclo_cad_freecad.document.consulted import notes
from cyclo_cad_freecad.document.stored import DocumentObject

Variable = tuple[DocumentObject, str]  # an object with a property, or a spreadsheet with a cell

_WORD = r"(?:<<(?:[^>\\]|\\.|>(?!>))*>>|[^\W\d][\w@]*)"
_PATH = re.compile(rf"(?:{_WORD}#)?\.?{_WORD}(?:(?:\[[^\]]*\])*\.{_WORD})*")
_RANGE = re.compile(r"\b([A-Z]{1,2})(\d+):([A-Z]{1,2})(\d+)\b")
_CELL = re.compile(r"([A-Z]{1,2})(\d+)")


class Dependencies:
    """Follows expressions through spreadsheets, variable sets and other documents, property by property."""

    def __init__(self) -> None:
        self._known = notes().expressions

    def _direct(self, variable: Variable) -> frozenset[Variable]:
        if variable not in self._known:
            pulse()
            self._known[variable] = direct_sources(variable)
        return self._known[variable]

    def behind(self, variable: Variable) -> set[Variable]:
        """Return all that a variable is computed from."""
        found: set[Variable] = set()
        waiting = [variable]
        while waiting:
            new = self._direct(waiting.pop()) - found
            found |= new
            waiting += new
        return found

    def bound_to(self, obj: DocumentObject, is_wanted: Callable[[Variable], bool]) -> Iterator[tuple[str, Variable]]:
        """Yield the properties of an object that are computed from a wanted variable, each with one such."""
        for name in dict.fromkeys(_property(path) for path, _ in obj.ExpressionEngine):
            if wanted := sorted(filter(is_wanted, self.behind((obj, name))), key=lambda at: (at[0].Name, at[1])):
                yield name, wanted[0]


def direct_sources(variable: Variable) -> frozenset[Variable]:
    obj, name = variable
    if obj.TypeId == "Spreadsheet::Sheet" and _CELL.fullmatch(name):
        texts = [text for text in [obj.getContents(name)] if text.startswith("=")]
    else:
        texts = [text for path, text in obj.ExpressionEngine if _property(path) == name]
    paths = (re.findall(_WORD, path.rpartition("#")[2]) for text in texts for path in _PATH.findall(text))
    cells = (cell for text in texts for corners in _RANGE.findall(text) for cell in _cells(obj, *corners))
    return frozenset((*(found for words in paths for found in _resolved(obj, words)), *cells))


def _resolved(owner: DocumentObject, words: list[str]) -> Iterator[Variable]:
    """A path names objects, then a property. Every reading of it is yielded."""
    names = [word.removeprefix("<<").removesuffix(">>") for word in words]
    notes().labels.add(names[0])
    near = (*owner.OutList, *owner.Document.getObjectsByLabel(names[0]), owner.Document.getObject(names[0]))
    starts = [(obj, names[1:]) for obj in near if obj is not None and names[0] in (obj.Name, obj.Label)]
    for obj, rest in ((owner, names), *starts):
        while rest and rest[0] not in obj.PropertiesList and (inner := _inner(obj, rest[0])) is not None:
            obj, rest = inner, rest[1:]
        for holder in dict.fromkeys((obj, obj.getLinkedObject(True))) if rest else ():
            if holder.TypeId == "Spreadsheet::Sheet" and (cell := holder.getCellFromAlias(rest[0])):
                yield holder, cell
            elif rest[0] in holder.PropertiesList:
                yield holder, rest[0]
                break


def _inner(obj: DocumentObject, name: str) -> DocumentObject | None:
    return obj.getSubObject(name if name.endswith(".") else f"{name}.", retType=1) if obj.getSubObjects() else None


def _cells(sheet: DocumentObject, left: str, top: str, right: str, bottom: str) -> Iterator[Variable]:
    columns, rows = sorted(((len(left), left), (len(right), right))), sorted((int(top), int(bottom)))
    for cell in sheet.getNonEmptyCells() if sheet.TypeId == "Spreadsheet::Sheet" else ():
        at = _CELL.fullmatch(cell)
        if at and columns[0] <= (len(at[1]), at[1]) <= columns[1] and rows[0] <= int(at[2]) <= rows[1]:
            yield sheet, cell


def _property(path: str) -> str:
    return re.split(r"[.\[]", path.lstrip("."))[0]
