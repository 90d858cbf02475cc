"""What a shape fills, in its own axes and at a density of 1 kg/m3. Each shape is measured once."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np
import Part
from FreeCAD import BoundBox, Placement

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad_freecad.document.anchors import DATUMS
from cyclo_cad_freecad.document.instances import as_array
from cyclo_cad_freecad.document.stored import DocumentObject

_THINNEST_MM = 5.0  # a flat surface may stand for a sheet


def in_metres(matrix_mm: Array) -> Array:
    matrix = matrix_mm.copy()
    matrix[:3, 3] /= 1000
    return matrix


def is_shape(obj: DocumentObject) -> bool:
    """Whether it has faces, or should have: not a sketch, a datum, a wire or a joint."""
    if obj.isDerivedFrom("Mesh::Feature"):
        return True
    if not obj.isDerivedFrom("Part::Feature") or any(map(obj.isDerivedFrom, (*DATUMS, "Part::Part2DObject"))):
        return False
    shape = obj.getPropertyByName("Shape")
    return bool(shape.isNull() or shape.countElement("Face"))


class Matter:
    """A shape that is also its own key in the cache. Holding it keeps its hash from being used again."""

    def __init__(self, placed: Part.Shape) -> None:
        self._placed = placed

    def __hash__(self) -> int:
        return int(self._placed.hashCode())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matter) and self._placed.isEqual(other._placed)

    @cached_property
    def shape(self) -> Part.Shape:
        return self.at(Placement())

    def at(self, placement: Placement) -> Part.Shape:
        shape = Part.Shape(self._placed)  # it shares the geometry
        if not shape.isNull():
            shape.Placement = placement
        return shape

    @cached_property
    def box(self) -> Array | None:
        """The lowest and the highest corner in millimetres."""
        return _corners(self.shape.BoundBox)

    @cached_property
    def face_boxes(self) -> Array:
        corners = (_corners(face.BoundBox) for face in self.shape.Faces)
        return np.array([self.box if box is None else box for box in corners]).reshape(-1, 2, 3)

    @cached_property
    def solid(self) -> Body:
        return combined(map(_measured, self.shape.Solids))

    @cached_property
    def enclosed(self) -> Body:
        """What closed surfaces hold that are no solid's."""
        return combined(_measured(Part.Solid(shell)) for shell in self._loose("Shell", "Solid") if shell.isClosed())

    @cached_property
    def bounded(self) -> Body:
        """The box around the surfaces that are open."""
        box = BoundBox()
        shells = (shell for shell in self._loose("Shell", "Solid") if not shell.isClosed())
        for surface in (*shells, *self._loose("Face", "Shell")):
            box.add(surface.BoundBox)
        return _filled(_corners(box))

    @cached_property
    def whole(self) -> Body:
        return combined((self.solid, self.enclosed, self.bounded))

    def _loose(self, kind: str, outside: str) -> list[Part.Shape]:
        return [] if self.shape.isNull() else list(self.shape.getChildShapes(kind, outside))


class MeshMatter(Matter):
    """A mesh has no exact shape to measure distances with, so its box stands in."""

    def __init__(self, obj: DocumentObject) -> None:
        mesh = obj.getPropertyByName("Mesh").copy()
        mesh.Placement = Placement()
        super().__init__(Part.Shape())
        self.box, self._mesh = _corners(mesh.BoundBox), mesh

    @cached_property
    def enclosed(self) -> Body:
        if self.box is None or not self._mesh.isSolid():
            return Body.point(0.0)
        points, facets = self._mesh.Topology
        middle = self.box.mean(axis=0) / 1e3
        corners = (np.array(points) / 1e3 - middle)[np.array(facets)]  # of tetrahedra whose fourth is the middle
        volumes, sums = np.linalg.det(corners) / 6, corners.sum(axis=1)
        if not (volume := float(volumes.sum())):
            return Body.point(0.0)
        centre = volumes @ sums / (4 * volume)
        squares = np.einsum("n,nki,nkj->ij", volumes, corners, corners) + (volumes * sums.T) @ sums
        spread = abs(volume) * (squares / (20 * volume) - np.outer(centre, centre))
        return Body(abs(volume), middle + centre, np.trace(spread) * np.eye(3) - spread)

    @cached_property
    def bounded(self) -> Body:
        return _filled(None if self.enclosed.mass_kg else self.box)


def matter_of(obj: DocumentObject) -> Matter:
    return MeshMatter(obj) if obj.isDerivedFrom("Mesh::Feature") else known(Matter(obj.getPropertyByName("Shape")))


@lru_cache(maxsize=4096)
def known(matter: Matter) -> Matter:
    """Return an equal one that has been measured before, if there is one."""
    return matter


def _measured(solid: Part.Shape) -> Body:
    if not (volume := solid.Volume):
        return Body.point(0.0)
    body = Body(volume / 1e9, np.array(solid.CenterOfMass) / 1e3, as_array(solid.MatrixOfInertia)[:3, :3] / 1e15)
    return body.with_mass(abs(body.mass_kg))  # inside out is negative


def _corners(box: BoundBox) -> Array | None:
    return np.array([[box.XMin, box.YMin, box.ZMin], [box.XMax, box.YMax, box.ZMax]]) if box.isValid() else None


def _filled(box_mm: Array | None) -> Body:
    if box_mm is None:
        return Body.point(0.0)
    sides = np.maximum(box_mm[1] - box_mm[0], _THINNEST_MM) / 1e3
    volume = float(sides.prod())
    return Body(volume, box_mm.mean(axis=0) / 1e3, volume / 12 * np.diag(sides @ sides - sides**2))
