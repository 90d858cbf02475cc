"""A table kept as numbered properties, such as Segment2Time, so that each figure has a unit and takes an expression."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.stored import DocumentObject, Property

_TEXT_KINDS = ("App::PropertyString", "App::PropertyEnumeration")


class Rows:
    def __init__(
        self,
        noun: str,
        group: str,
        columns: Mapping[str, tuple[str, str]],
        choices: Mapping[str, list[str]] | None = None,
    ) -> None:
        """`columns` has each one's property type and tooltip. One of them is "Name"."""
        self.noun, self.group, self.columns, self.choices = noun, group, columns, choices or {}
        self._property = re.compile(rf"{noun}([0-9]+)(?:{'|'.join(columns)})")

    def count(self, obj: DocumentObject) -> int:
        return max((int(found[1]) for found in map(self._property.fullmatch, obj.PropertiesList) if found), default=0)

    def names(self, obj: DocumentObject) -> tuple[str, ...]:
        return tuple(getattr(obj, f"{self.noun}{number}Name", "") for number in range(1, self.count(obj) + 1))

    def is_text(self, column: str) -> bool:
        return self.columns[column][0] in _TEXT_KINDS

    def store(self, obj: DocumentObject, rows: Sequence[Sequence[float | str]]) -> None:
        for name in obj.PropertiesList:
            if (found := self._property.fullmatch(name)) and int(found[1]) > len(rows):
                obj.setExpression(name, None)
                obj.removeProperty(name)
        for number, row in enumerate(rows, 1):
            group = f"{self.group}: {self.noun.lower()} {number:02}"
            for (column, (kind, tooltip)), value in zip(self.columns.items(), row, strict=True):
                name = f"{self.noun}{number}{column}"
                Property(kind, name, group, tooltip, self.choices.get(column)).add_to(obj)
                if self.is_text(column):
                    setattr(obj, name, value)
                else:
                    quantities.enter(obj, name, value)
