"""Builds an envelope with FreeCAD's own kernel, and names its elements so that joints survive a change of size."""

from __future__ import annotations

import hashlib
import math
import re
from functools import lru_cache

import Part
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad.models.envelope import Envelope, Face, Prism, Solid
from cyclo_cad.models.outlines import Segment
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.roles import TOLERANCE, roles_in

_Z = Vector(0, 0, 1)
_ELEMENT = re.compile(r"(Face|Edge|Vertex)([0-9]+)")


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
    """Elements about the axis are named by their role. All are also named after the very solid that they belong to, so
    that a reference to one without a role is lost when that solid changes, and does not jump to whatever has its
    number. FreeCAD stores the first name of an element, and finds it by any."""
    mating: dict[str, str] = {}
    names: dict[str, str] = {}
    before = dict.fromkeys(("Face", "Edge", "Vertex"), 0)
    for solid in solids:
        built, digest = build_solid(solid), _digest(solid)
        for wanted in (face for face in faces if face.solid == solid.name):
            if fitting := [(face.Area, index) for index, face in enumerate(built.Faces, 1) if _is(face, wanted)]:
                mating[wanted.name] = f"Face{before['Face'] + max(fitting)[1]}"
        for kind, offset in before.items():
            count = built.countElement(kind)
            names |= {f"{solid.name}_{digest}_{kind}{at}": f"{kind}{offset + at}" for at in range(1, count + 1)}
            before[kind] += count
    # A joint on a face calls that face's outer rim Edge1, which must not be taken for the first edge of the shape.
    del names[next(name for name, number in names.items() if number == "Edge1")]
    return mating | roles_in(Part.makeCompound([build_solid(solid) for solid in solids]), mating) | names


def _is(face: Part.Shape, wanted: Face) -> bool:
    surface, box = face.Surface, face.BoundBox
    if wanted.kind == "plane":
        level = isinstance(surface, Part.Plane) and box.ZLength < TOLERANCE and abs(box.ZMin - wanted.z) < TOLERANCE
        return level and abs(max(math.hypot(v.X, v.Y) for v in face.Vertexes) - wanted.diameter / 2) < TOLERANCE
    return (
        isinstance(surface, Part.Cylinder)
        and math.hypot(surface.Center.x, surface.Center.y) < TOLERANCE
        and abs(surface.Radius - wanted.diameter / 2) < TOLERANCE
        and box.ZMin <= wanted.z <= box.ZMax
    )


@lru_cache(maxsize=1024)
def _digest(description: object) -> str:
    """Saved documents refer to elements by these digests, so the text keeps the name that a Prism had at first."""
    return hashlib.sha256(repr(description).replace("Prism(", "Step(").encode()).hexdigest()[:10]
