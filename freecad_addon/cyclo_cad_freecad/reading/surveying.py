"""Hands the faces of a solid or group to the recogniser. Each geometry is surveyed once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache

import numpy as np
import Part
from FreeCAD import Vector

from cyclo_cad.catalogue.gearbox import Frame
from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.models.measuring.mates import MOST_TILT
from cyclo_cad.models.measuring.patches import MAX_FACES, POINTS_PER_CURVE, Patch, require_no_part_of_surfaces
from cyclo_cad.models.measuring.recognise import frames_matching
from cyclo_cad.models.measuring.survey import Survey, survey_of
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.reading.contact import Placed
from cyclo_cad_freecad.reading.imported import face_count, placed_pieces
from cyclo_cad_freecad.reading.matter import Matter
from cyclo_cad_freecad.reading.solids import is_rigid

_WIDEST_FLOOR_MM = 60.0  # across the box of a bolt hole's floor


class Surveyed:
    """A solid or group in its own axes. Its errors do not name it."""

    def __init__(self, pieces: Sequence[Placed]) -> None:
        self.pieces = pieces

    @cached_property
    def faces(self) -> dict[tuple[int, int], Patch]:
        """By the index of the piece and of the face in it. Loose surfaces, such as those for threads, have none."""
        if sum(face_count(piece.matter) for piece in self.pieces) > MAX_FACES:
            raise InputError(f"it has more than {MAX_FACES} faces. Select the gearbox alone.")
        if not all(is_rigid(piece.matrix) for piece in self.pieces):
            raise InputError("a link in it is scaled or mirrored, which no part of a real gearbox can be.")
        found = {}
        for number, (index, solid) in enumerate(self._solids()):
            shape, matrix = self.pieces[index].matter.shape, self.pieces[index].matrix
            for face in each(solid.Faces):
                if patch := _patch(face, number, matrix):
                    found[index, shape.findSubShape(face)[1] - 1] = patch
        if not found:
            raise InputError("it has no solid, only surfaces or a mesh. Import a STEP file with solids.")
        return found

    @cached_property
    def survey(self) -> Survey:
        patches = list(self.faces.values())
        require_no_part_of_surfaces(patches, filter(None, self._loose()))
        return survey_of(patches)

    @cached_property
    def frames(self) -> list[Frame]:
        """Those that it may be. None for what cannot be surveyed."""
        with suppress(InputError):
            return frames_matching(self.survey)
        return []

    def _loose(self) -> Iterator[Patch | None]:
        for index, piece in enumerate(self.pieces):
            for number in each([at for at in range(face_count(piece.matter)) if (index, at) not in self.faces]):
                yield _patch(piece.matter.shape.getElement(f"Face{number + 1}"), -1, piece.matrix)

    def _solids(self) -> Iterator[tuple[int, Part.Shape]]:
        for index, piece in enumerate(self.pieces):
            yield from ((index, solid) for solid in (piece.matter.shape.Solids if face_count(piece.matter) else ()))


def surveyed(whole: Instance) -> Surveyed:
    return surveyed_together(placed_pieces(whole))


def surveyed_together(pieces: Sequence[Placed]) -> Surveyed:
    places = ((piece.matter, piece.matrix.round(9) + 0.0) for piece in pieces)
    return _surveyed(tuple((matter, tuple(matrix.ravel().tolist())) for matter, matrix in places))


@lru_cache(maxsize=128)
def _surveyed(pieces: tuple[tuple[Matter, tuple[float, ...]], ...]) -> Surveyed:
    return Surveyed([Placed(matter, np.array(matrix).reshape(4, 4)) for matter, matrix in pieces])


@lru_cache(maxsize=512)
def walls_along(matter: Matter, axis: tuple[float, ...]) -> dict[int, Patch]:
    """Return its solids' round faces along this direction and small flat ones across it, by their indices."""
    if not face_count(matter):
        return {}
    direction, found = Vector(*axis), {}
    of_solids = {face.hashCode(): at for at, solid in enumerate(each(matter.shape.Solids)) for face in solid.Faces}
    for index, face in enumerate(each(matter.shape.Faces)):
        with suppress(Part.OCCError, RuntimeError, TypeError):
            is_flat = isinstance(surface := face.Surface, Part.Plane)
            is_kind = is_flat or isinstance(surface, Part.Cylinder | Part.Cone | Part.Toroid)
            if not (is_kind and surface.Axis.cross(direction).Length < MOST_TILT and face.hashCode() in of_solids):
                continue
            is_wanted = not is_flat or face.BoundBox.DiagonalLength < _WIDEST_FLOOR_MM
            if is_wanted and (patch := _patch(face, of_solids[face.hashCode()], np.eye(4))):
                found[index] = patch
    return found


def _patch(face: Part.Face, solid: int, matrix: Array) -> Patch | None:
    """A faulty face of an import has none."""
    turn, shift = matrix[:3, :3], matrix[:3, 3]
    with suppress(Part.OCCError, RuntimeError, TypeError):
        if not (points := [point for edge in face.Edges if not edge.Degenerated for point in _points(edge)]):
            return None
        rim, surface = np.array(points) @ turn.T + shift, face.Surface
        if isinstance(surface, Part.Cone | Part.Toroid):
            return Patch("blend", solid, rim, face.Area, turn @ surface.Center + shift, turn @ surface.Axis)
        if not isinstance(surface, Part.Plane | Part.Cylinder):
            return Patch("other", solid, rim, face.Area, rim[0], np.zeros(3))
        point, normal = face.valueAt(*face.ParameterRange[::2]), face.normalAt(*face.ParameterRange[::2])
        if isinstance(surface, Part.Plane):
            return Patch("plane", solid, rim, face.Area, turn @ point + shift, turn @ normal)
        origin, is_hollow = turn @ surface.Center + shift, normal.dot(point - surface.Center) < 0
        return Patch("cylinder", solid, rim, face.Area, origin, turn @ surface.Axis, surface.Radius, is_hollow)
    return None


def _points(edge: Part.Edge) -> list[Part.Vector]:
    count = 2 if isinstance(edge.Curve, Part.Line) else POINTS_PER_CURVE
    first, last = edge.ParameterRange
    return [edge.valueAt(first + (last - first) * step / (count - 1)) for step in range(count)]
