"""Expressions that name a figure of a move. They go by its number, so they mean another move once rows shift."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from cyclo_cad.errors import InputError, quoted
from cyclo_cad_freecad.document.stored import DocumentObject

_COLUMNS = "AngleDeg|Distance|Time|Dwell|Ramp|ProcessTorque|HoldingTorque|ProcessForce|HoldingForce"
_NAME = r"<<[^>]*>>|\w+"
FIGURE = re.compile(
    rf"(?<![\w.#])(?:(?:(?P<document>{_NAME})#)?(?P<owner>{_NAME})\.|\.)?Move(?P<number>[0-9]+)(?P<column>{_COLUMNS})\b"
)


class Expression(NamedTuple):
    holder: DocumentObject
    text: str
    is_of_move: bool


def is_about(found: re.Match[str], holder: DocumentObject, obj: DocumentObject) -> bool:
    """Whether a match in one of the holder's expressions names a move of `obj`."""
    if not found["owner"]:
        return holder is obj
    if found["document"]:
        return _names(found["document"], obj.Document) and _names(found["owner"], obj)
    return holder.Document is obj.Document and _names(found["owner"], obj)


def require_same_moves(holder: DocumentObject, text: str, obj: DocumentObject, unmoved: Container[int]) -> None:
    """`unmoved` has the numbers of the moves of `obj` that keep their place."""
    for found in FIGURE.finditer(text):
        if int(found["number"]) not in unmoved and is_about(found, holder, obj):
            raise InputError(
                f"The expression {quoted(text)} of {quoted(holder.Label)} names move {found['number']} by its number, "
                "and would then mean another move, or none. Change that expression first."
            )


def expressions_on(obj: DocumentObject) -> Iterator[Expression]:
    """Yield those of the object and of all that depend on it."""
    for holder in dict.fromkeys([obj, *obj.InList]):
        for path, text in holder.ExpressionEngine:
            yield Expression(holder, text, bool(FIGURE.fullmatch(path)))
        for cell in holder.getUsedCells() if holder.isDerivedFrom("Spreadsheet::Sheet") else ():
            yield Expression(holder, holder.getContents(cell), False)


def _names(word: str, named: DocumentObject) -> bool:
    return word in (named.Name, named.Label, f"<<{named.Label}>>")
