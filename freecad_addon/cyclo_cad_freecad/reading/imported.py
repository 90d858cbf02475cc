"""Reads a gearbox that stands for imported geometry: the side of each face, and whether it is still that geometry."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import Part

from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import Finding
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.document.instances import Instance, Pick
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.gearbox import NO_ADAPTER, gearbox_of
from cyclo_cad_freecad.objects.shape import side_of
from cyclo_cad_freecad.reading.contact import Placed
from cyclo_cad_freecad.reading.matter import Matter, matter_of, pieces_of

SIDES = {"o": "output", "h": "housing", "i": "input", "-": ""}  # as they are stored
LETTERS = {side: letter for letter, side in SIDES.items()}

_ELEMENT = re.compile(r"(Face|Edge|Vertex)[0-9]+")
_SAME_MM = 1e-4
_ON_FACE_MM = 0.01


class Record(NamedTuple):
    """One shape of the geometry, as the user confirmed it."""

    sides: str  # a letter for each face
    figures: Array

    @property
    def line(self) -> str:
        return " ".join([self.sides, *(f"{figure:.6f}" for figure in self.figures)])


def placed_pieces(whole: Instance) -> list[Placed]:
    """Return the shapes of a solid or group, in its own axes."""
    to_whole = np.linalg.pinv(whole.matrix)
    return [Placed(matter_of(leaf.source), to_whole @ leaf.matrix) for leaf in pieces_of(whole)]


def figures_of(piece: Placed) -> Array:
    """They change with a shape's size, place and hand, and with the numbering of its elements."""
    corners = piece.matter.corners @ piece.matrix[:3, :3].T + piece.matrix[:3, 3]
    if not len(corners):
        return np.zeros(8)
    weights = np.cos(np.arange(len(corners)))  # unlike for neighbours, so that a ring of holes does not cancel
    middle = corners.mean(axis=0)
    spread = np.sqrt(np.square(corners - middle).sum(axis=1).mean())
    return np.array([len(corners), *middle, spread, *(weights @ (corners - middle) / np.sqrt(len(corners)))])


def is_geometry_of(obj: DocumentObject, whole: Instance) -> bool:
    """Whether a solid or group is what the gearbox was confirmed with, or a copy of that."""
    records, pieces = records_of(obj), placed_pieces(whole)
    return len(records) == len(pieces) and all(
        len(record.sides) == max(face_count(piece.matter), 1)
        and np.allclose(record.figures, figures_of(piece), rtol=0, atol=_SAME_MM)
        for record, piece in zip(records, pieces, strict=True)
    )


def face_count(matter: Matter) -> int:
    return 0 if matter.shape.isNull() else int(matter.shape.countElement("Face"))


def records_of(obj: DocumentObject) -> tuple[Record, ...]:
    """Return none if they cannot be read."""
    return _records(tuple(obj.ImportedPieces))


@lru_cache(maxsize=256)
def _records(lines: tuple[str, ...]) -> tuple[Record, ...]:
    try:
        records = tuple(Record(sides, np.array(numbers, dtype=float)) for sides, *numbers in map(str.split, lines))
    except ValueError:
        return ()
    return records if all(len(at.figures) == 8 and set(at.sides) <= SIDES.keys() for at in records) else ()


def model_name(obj: DocumentObject) -> str:
    """Return what the shape depends on, which the ratio is not."""
    frame = gearbox_of(obj).frame.name
    return frame if obj.Adapter == NO_ADAPTER else f"{frame} with the adapter {obj.Adapter}"


def mismatch(gearbox: Instance) -> str:
    obj, name = gearbox.source, quoted(gearbox.drawn.label)
    if not is_geometry_of(obj, gearbox.drawn):
        return (
            f"The geometry of {name} has changed since it was made this gearbox, so its place and its sides are not "
            "known. Undo that, or select it and run Use as Gearbox again."
        )
    if (chosen := model_name(obj)) != obj.ImportedAs:
        return (
            f"The gearbox is set to {chosen}, but {name} was confirmed as {obj.ImportedAs}. Set it back, or import "
            "the other model and run Use as Gearbox."
        )
    return ""


def without_geometry(gearbox: Instance) -> str:
    name, obj = quoted(gearbox.label), gearbox.source
    if obj.Imported is None:
        return (
            f"The imported geometry of the gearbox {name} has been deleted, so it is not checked. Undo that, or select "
            "the new geometry and run Use as Gearbox, or delete the gearbox."
        )
    return (
        f"{name} is a copy of an imported gearbox, or a link to one, without geometry of its own. Delete it. Copy or "
        f"link {quoted(obj.Imported.Label)} instead, and run Use as Gearbox on that."
    )


def remarks_on(gearbox: Instance, drive: str) -> Iterator[Finding]:
    if gearbox.imported:
        text = f"Its geometry is the imported {quoted(gearbox.imported.label)}, whose solids are not weighed."
        yield from (Finding("note", note, (drive,)) for note in (text, *gearbox.source.ImportedNotes))


def side_at(pick: Pick) -> str | None:
    """Return "output", "input" or "housing" for what is picked on any gearbox; None if that does not tell."""
    gearbox = pick.instance
    if not gearbox.imported:
        return side_of(gearbox.source, pick.element)
    piece, element = pick.drawn
    if not (sides := dict(_sides_by_piece(gearbox)).get(piece)):
        return None
    path, _, name = element.rpartition(".")
    if path and piece.source.getSubObject(f"{path}.", retType=1) is not getattr(piece.source, "Tip", None):
        return None  # a datum, or an earlier feature of a body, which has other faces
    shape = matter_of(piece.source).shape
    if not name:
        letters = set(sides)
    elif not _ELEMENT.fullmatch(name) or (picked := shape.getElement(name, True)) is None:
        return None
    else:
        faces = [picked] if name.startswith("Face") else shape.ancestorsOfType(picked, Part.Face)
        letters = {sides[shape.findSubShape(face)[1] - 1] for face in faces}
        if letters == {"o", "-"} and _is_on_output_face(picked, np.linalg.pinv(gearbox.matrix) @ piece.matrix):
            return "output"
    return (SIDES[letters.pop()] or None) if len(letters) == 1 else None


def imported_shapes(gearbox: Instance) -> Iterator[tuple[str, Placed]]:
    for piece, sides in _sides_by_piece(gearbox):
        matter = matter_of(piece.source)
        if set(sides) == {"-"} and not (face_count(matter) and matter.shape.countElement("Solid")):
            continue  # a loose surface, such as one that stands for a thread
        if len(letters := sorted(set(sides or "-"))) == 1:
            yield SIDES[letters[0]], Placed(matter, piece.matrix)
        else:
            yield from ((SIDES[at], Placed(_faces_on(matter, sides, at), piece.matrix)) for at in letters)


def _sides_by_piece(gearbox: Instance) -> list[tuple[Instance, str]]:
    """Geometry that has changed has no known side."""
    pieces = pieces_of(gearbox.drawn)
    if not is_geometry_of(gearbox.source, gearbox.drawn):
        return [(piece, "") for piece in pieces]
    return [(piece, record.sides) for piece, record in zip(pieces, records_of(gearbox.source), strict=True)]


@lru_cache(maxsize=256)
def _faces_on(matter: Matter, sides: str, letter: str) -> Matter:
    some = Matter(Part.makeCompound([face for face, at in zip(matter.shape.Faces, sides, strict=True) if at == letter]))
    some.whole_of = matter
    return some


def _is_on_output_face(element: Part.Shape, to_gearbox: Array) -> bool:
    return all(abs(to_gearbox[2] @ (*vertex.Point, 1)) < _ON_FACE_MM for vertex in element.Vertexes)
