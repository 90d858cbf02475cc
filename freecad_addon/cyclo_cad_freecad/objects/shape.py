"""Builds an envelope with FreeCAD's own kernel, and names its elements so that joints survive a change of size."""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Iterator
from functools import lru_cache

import Part
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad.models.envelope import Envelope, Face, Prism, Solid
from cyclo_cad.models.outlines import Segment
from cyclo_cad_freecad.document.stored import DocumentObject

_Z = Vector(0, 0, 1)
_TOLERANCE = 1e-4
_ELEMENT = re.compile(r"(Face|Edge|Vertex)([0-9]+)")
_LISTS = {"Face": "Faces", "Edge": "Edges", "Vertex": "Vertexes"}


def shape_key(envelope: Envelope, output_angle_deg: float) -> str:
    return f"{_digest((envelope.solids, envelope.faces))} {output_angle_deg!r}"


def build_shape(envelope: Envelope, output_angle_deg: float = 0.0) -> Part.Shape:
    """Return a compound of the envelope's solids, in their order."""
    turn = Placement(Vector(), Rotation(_Z, output_angle_deg)).Matrix
    shape = Part.makeCompound(
        [
            build_solid(solid).transformed(turn) if solid.turns_with_output else build_solid(solid)
            for solid in envelope.solids
        ]
    )
    shape.ElementMap = _element_names(envelope.solids, envelope.faces)
    return shape


@lru_cache(maxsize=256)
def build_solid(solid: Solid) -> Part.Shape:
    first, *others = (_extruded(prism) for prism in solid.outside)
    body = first.fuse(others).removeSplitter() if others else first
    tools = [_extruded(prism) for prism in solid.inside]
    for ring in solid.holes:
        depth = ring.front - ring.back
        tools += [Part.makeCylinder(ring.diameter / 2, depth, Vector(x, y, ring.back)) for x, y in ring.centres]
    (result,) = (body.cut(tools).removeSplitter() if tools else body).Solids
    return result


def element(obj: DocumentObject, name: str) -> str:
    """Return today's number of a named element, such as "Face24" for "OutputFace"; nothing if the model lacks it."""
    return next((number for known, number in obj.Shape.ElementMap.items() if known.partition(";")[0] == name), "")


def side_of(obj: DocumentObject, name: str) -> str | None:
    """Return "output", "input" or "housing" for a named or numbered element of a gearbox; None if it has none such."""
    shape = obj.Shape
    found = _ELEMENT.fullmatch(name.rpartition(".")[2]) or _ELEMENT.fullmatch(element(obj, name))
    if found:
        index = int(found[2])
        for solid, side in zip(shape.Solids, obj.SolidSides, strict=True):
            index -= solid.countElement(found[1])
            if index <= 0:
                return str(side)
    return None


def sides(envelope: Envelope) -> list[str]:
    return ["output" if s.turns_with_output else "input" if s.name == "input" else "housing" for s in envelope.solids]


def _extruded(prism: Prism) -> Part.Shape:
    # A plane of our own, so that a joint finds the gearbox's axes on every face at every size.
    # An arc comes first, so that a face's first edge is always about the axis.
    segments = prism.outline.segments
    first = next((index for index, segment in enumerate(segments) if segment.radius), 0)
    wire = Part.Wire([_edge(segment, prism.back) for segment in (*segments[first:], *segments[:first])])
    return Part.Face(Part.Plane(Vector(0, 0, prism.back), _Z), wire).extrude(_Z * (prism.front - prism.back))


def _edge(segment: Segment, z: float) -> Part.Shape:
    if segment.radius is None:
        return Part.makeLine((*segment.start, z), (*segment.end, z))
    circle = Part.Circle(Vector(0, 0, z), _Z, segment.radius)
    return circle.toShape(segment.start_angle, segment.start_angle + segment.sweep)


@lru_cache(maxsize=256)
def _element_names(solids: tuple[Solid, ...], faces: tuple[Face, ...]) -> dict[str, str]:
    """Mating elements are named by their role. The others are named after the very solid that they belong to, so that
    a reference to one is reported as lost when that solid changes, and does not jump to whatever has its number."""
    names: dict[str, str] = {}
    before = dict.fromkeys(_LISTS, 0)
    # An Assembly joint on a face counts that face's own edges, so the lowest numbers must stay plain numbers.
    plain_edges = max(face.countElement("Edge") for solid in solids for face in build_solid(solid).Faces)
    for solid in solids:
        built, digest = build_solid(solid), _digest(solid)
        roles = {place: role for face in faces if face.solid == solid.name for place, role in _roles(built, face)}
        for kind in _LISTS:
            count = built.countElement(kind)
            for index in range(1, count + 1):
                number = before[kind] + index
                if (kind, index) in roles or kind != "Edge" or number > plain_edges:
                    names[roles.get((kind, index), f"{solid.name}_{digest}_{kind}{index}")] = f"{kind}{number}"
            before[kind] += count
    return names


def _roles(solid: Part.Shape, wanted: Face) -> Iterator[tuple[tuple[str, int], str]]:
    """Yield the place and name of a mating face and, for a flat one, of its outer circle."""
    fitting = [(face.Area, index, face) for index, face in enumerate(solid.Faces, 1) if _is(face, wanted)]
    if not fitting:
        return
    _, index, face = max(fitting, key=lambda entry: entry[0])
    yield ("Face", index), wanted.name
    circles = [edge for edge in face.OuterWire.Edges if isinstance(edge.Curve, Part.Circle)]
    if wanted.kind == "plane" and circles:
        rim = next(index for index, edge in enumerate(solid.Edges, 1) if edge.isSame(circles[0]))
        yield ("Edge", rim), wanted.name.replace("Face", "Rim")


def _is(face: Part.Shape, wanted: Face) -> bool:
    surface, box = face.Surface, face.BoundBox
    if wanted.kind == "plane":
        level = isinstance(surface, Part.Plane) and box.ZLength < _TOLERANCE and abs(box.ZMin - wanted.z) < _TOLERANCE
        return level and abs(max(math.hypot(v.X, v.Y) for v in face.Vertexes) - wanted.diameter / 2) < _TOLERANCE
    return (
        isinstance(surface, Part.Cylinder)
        and math.hypot(surface.Center.x, surface.Center.y) < _TOLERANCE
        and abs(surface.Radius - wanted.diameter / 2) < _TOLERANCE
        and box.ZMin <= wanted.z <= box.ZMax
    )


@lru_cache(maxsize=1024)
def _digest(description: object) -> str:
    """Saved documents refer to elements by these digests, so the text keeps the name that a Prism had at first."""
    return hashlib.sha256(repr(description).replace("Prism(", "Step(").encode()).hexdigest()[:10]
