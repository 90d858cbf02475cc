"""What a shape fills, in its own axes and at a density of 1 kg/m3. Each shape is measured once."""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import Part
from FreeCAD import BoundBox, Matrix, Placement

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.anchors import DATUMS
from cyclo_cad_freecad.document.consulted import notes
from cyclo_cad_freecad.document.features import operands_of
from cyclo_cad_freecad.document.imported import is_imported
from cyclo_cad_freecad.document.instances import Instance, as_array, unfolded
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.reading import facets
from cyclo_cad_freecad.reading.solids import Geometry, WeighedSolid, moved, weighed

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


def stored_face_count(obj: DocumentObject) -> int:
    """It is quick, and is not noted as consulted."""
    shape = obj.getPropertyByName("Shape") if obj.isDerivedFrom("Part::Feature") else None
    return 0 if shape is None or shape.isNull() else int(shape.countElement("Face"))


class Matter:
    def __init__(self, placed: Part.Shape) -> None:
        self.geometry, self._members = Geometry(placed), _members(placed)
        self.shape = self.geometry.shape
        self._weighed: list[WeighedSolid] = []
        self._triangles: dict[int, Array | None] = {}
        self.whole_of: Matter | None = None  # of which it is some faces

    def is_of(self, placed: Part.Shape) -> bool:
        """Whether this is still the shape, wherever it has been moved."""
        if placed.isNull() or self.shape.isNull():
            return bool(placed.isNull() and self.shape.isNull())
        return self.geometry.shares_data(placed) and _members(placed) == self._members

    def is_copied_by(self, placed: Part.Shape) -> bool:
        """Whether that is another shape with the very same content, as a recompute without a change makes."""
        return not self.geometry.shares_data(placed) and self.geometry.is_same(Geometry(placed))

    def is_as_real_as(self, placed: Part.Shape) -> bool:
        """Whether both are empty, both have faces, or both are only lines and points."""
        return len({None if at.isNull() else at.countElement("Face") > 0 for at in (self.shape, placed)}) == 1

    @cached_property
    def box(self) -> Array | None:
        """The lowest and the highest corner in millimetres."""
        return _corners(self.shape.BoundBox)

    @cached_property
    def face_boxes(self) -> Array:
        corners = (_corners(face.BoundBox) for face in each(self.shape.Faces))
        return np.array([self.box if box is None else box for box in corners]).reshape(-1, 2, 3)

    def triangles(self, face: int) -> Array | None:
        if face not in self._triangles:
            self._triangles[face] = facets.of_face(self.shape.getElement(f"Face{face + 1}"))
        return self._triangles[face]

    def holds(self, point: Array) -> bool:
        return facets.holds((self.whole_of or self).shape, point)

    def overlaps(self, other: object, matrix: Array) -> bool | None:
        """`matrix` places the other in this one's axes."""
        if not isinstance(other, Matter):
            return None
        return facets.overlap((self.whole_of or self).shape, (other.whole_of or other).shape, matrix)

    @cached_property
    def corners(self) -> Array:
        """Its vertices in their order, one in each row."""
        vertices = [] if self.shape.isNull() else self.shape.Vertexes
        return np.array([vertex.Point for vertex in vertices]).reshape(-1, 3)

    @cached_property
    def solid(self) -> Body:
        return combined(map(self._body_of, self.shape.Solids))

    @cached_property
    def enclosed(self) -> Body:
        """What closed surfaces hold that are no solid's."""
        return combined(self._body_of(Part.Solid(shell)) for shell in self._loose("Shell") if shell.isClosed())

    @cached_property
    def bounded(self) -> Body:
        """The box around the surfaces that are open."""
        box = BoundBox()
        shells = (shell for shell in self._loose("Shell") if not shell.isClosed())
        for surface in (*shells, *self._loose("Face")):
            box.add(surface.BoundBox)
        return _filled(_corners(box))

    @cached_property
    def whole(self) -> Body:
        return combined((self.solid, self.enclosed, self.bounded))

    def _body_of(self, solid: Part.Shape) -> Body:
        self._weighed.append(found := weighed(solid))
        return found.body.placed(in_metres(as_array(solid.Placement.Matrix)))

    def _loose(self, kind: str) -> list[Part.Shape]:
        """Return the shells that are no solid's, or the faces that are no shell's."""
        found = [] if self.shape.isNull() else [self.shape]
        for shape in found:  # it grows on the way
            found += shape.childShapes() if shape.ShapeType == "Compound" else ()
        return [shape for shape in found if shape.ShapeType == kind]


class MeshMatter(Matter):
    """A mesh has no exact shape to measure distances with, so its box stands in."""

    def __init__(self, placed: Any) -> None:
        super().__init__(Part.Shape())
        self._mesh = _unplaced(placed)
        self.box, self._figures = _corners(self._mesh.BoundBox), _figures(self._mesh)
        self.face_boxes = np.array([] if self.box is None else [self.box]).reshape(-1, 2, 3)

    def is_of(self, placed: Any) -> bool:
        return _figures(_unplaced(placed)) == self._figures

    def triangles(self, face: int) -> Array | None:
        return facets.of_mesh(self._mesh)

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


# By the names of document and object: the present one, then two earlier ones, whose solids an Undo brings back.
_known: dict[str, dict[str, list[Matter]]] = {}


def matter_of(obj: DocumentObject) -> Matter:
    notes().geometry.add(obj)
    return neighbour_of(obj)


def neighbour_of(obj: DocumentObject) -> Matter:
    """As `matter_of`, for `Contacts`, which keeps its own account of the shapes that made a difference."""
    if is_imported(obj) and obj.Imported is not None:
        whole = unfolded(obj.Imported)
        to_gearbox = np.linalg.pinv(whole.matrix @ as_array(obj.ImportedFrame.Matrix))
        places = ((_plain(at.source), (to_gearbox @ at.matrix).round(9) + 0.0) for at in pieces_of(whole))
        return _gathered(tuple((matter, tuple(matrix.ravel().tolist())) for matter, matrix in places))
    return _plain(obj)


def shape_of(obj: DocumentObject) -> Part.Shape:
    """Return it in its own axes. An imported gearbox has that of what it stands for."""
    return neighbour_of(obj).shape if is_imported(obj) else Part.getShape(obj, transform=False)


def pieces_of(whole: Instance) -> list[Instance]:
    """Return the shapes of a solid or group, without those that went into others."""
    shapes = [leaf for leaf in whole.leaves() if is_shape(leaf.source) and not is_imported(leaf.source)]
    replaced = {obj for leaf in shapes for obj, role in operands_of(leaf.object) if role.is_replaced}
    return [leaf for leaf in shapes if leaf.object not in replaced]


@lru_cache(maxsize=64)
def _gathered(pieces: tuple[tuple[Matter, tuple[float, ...]], ...]) -> Matter:
    real = ((matter.shape, matrix) for matter, matrix in pieces if not matter.shape.isNull())
    return Matter(Part.makeCompound([moved(shape, Placement(Matrix(*matrix))) for shape, matrix in real]))


def _plain(obj: DocumentObject) -> Matter:
    is_mesh = obj.isDerivedFrom("Mesh::Feature")
    kind, placed = (MeshMatter if is_mesh else Matter), obj.getPropertyByName("Mesh" if is_mesh else "Shape")
    known = _known.setdefault(obj.Document.Name, {}).setdefault(obj.Name, [])
    found = next((at for at in known if type(at) is kind and at.is_of(placed)), None) or kind(placed)
    known[:] = [found, *(at for at in known if at is not found)][:3]
    notes().matters[obj] = found
    return found


def forget(document_name: str) -> None:
    _known.pop(document_name, None)


def _members(shape: Part.Shape) -> list[int]:
    """A script can add to a compound without making a new one."""
    is_compound = not shape.isNull() and shape.ShapeType == "Compound"
    return [member.hashCode() for member in shape.childShapes(False, False)] if is_compound else []


def _unplaced(mesh: Any) -> Any:
    mesh = mesh.copy()
    mesh.Placement = Placement()
    return mesh


def _figures(mesh: Any) -> tuple[object, ...]:
    """A mesh has no identity, and is changed in place."""
    return mesh.CountPoints, mesh.CountFacets, mesh.Area, mesh.Volume, *mesh.CenterOfGravity, str(mesh.BoundBox)


def _corners(box: BoundBox) -> Array | None:
    return np.array([[box.XMin, box.YMin, box.ZMin], [box.XMax, box.YMax, box.ZMax]]) if box.isValid() else None


def _filled(box_mm: Array | None) -> Body:
    if box_mm is None:
        return Body.point(0.0)
    sides = np.maximum(box_mm[1] - box_mm[0], _THINNEST_MM) / 1e3
    volume = float(sides.prod())
    return Body(volume, box_mm.mean(axis=0) / 1e3, volume / 12 * np.diag(sides @ sides - sides**2))
