"""Builds a solid face by face on shared edges. It needs no boolean operation, which is what makes it fast.

Nothing is intersected, so the description must be free of the clashes that `clashes.py` looks for.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from OCP.BRep import BRep_Builder
from OCP.Geom import Geom_Circle, Geom_Curve, Geom_CylindricalSurface, Geom_Line, Geom_Plane, Geom_Surface
from OCP.Geom2d import Geom2d_Line
from OCP.gp import gp_Ax2, gp_Ax3, gp_Dir, gp_Dir2d, gp_Pnt, gp_Pnt2d, gp_Trsf, gp_Vec
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shape, TopoDS_Shell, TopoDS_Solid, TopoDS_Vertex, TopoDS_Wire

from cyclo_cad.models.envelope import Holes, Prism, Solid
from cyclo_cad.models.outlines import Circle, Outline, Segment

_TOLERANCE = 1e-7
_BUILDER = BRep_Builder()
_UNMOVED = TopLoc_Location()
_Z, _X = gp_Dir(0, 0, 1), gp_Dir(1, 0, 0)
_AROUND, _ALONG = gp_Dir2d(1, 0), gp_Dir2d(0, 1)


@dataclass
class _Rim:
    """One end of a wall: a wire, anticlockwise as seen from +Z."""

    outline: Outline
    wire: TopoDS_Wire
    faces_up: bool  # of the flat face that this rim would bound, if it is the outer one
    openings: list[TopoDS_Shape] = field(default_factory=list)


def build_solid(solid: Solid) -> TopoDS_Solid:
    faces: list[TopoDS_Shape] = []
    rims: dict[float, list[_Rim]] = {}
    for prisms, hollow in ((solid.outside, False), (solid.inside, True)):
        for prism in _joined(prisms):
            front, back = _wall(faces, prism, hollow)
            rims.setdefault(prism.front, []).append(_Rim(prism.outline, front, faces_up=not hollow))
            rims.setdefault(prism.back, []).append(_Rim(prism.outline, back, faces_up=hollow))
    # The rims on one level nest, so from the outside inwards they pair up into rings of material.
    for level in rims.values():
        level.sort(key=lambda rim: -rim.outline.area)
    for ring in solid.holes:
        _drill(faces, rims, ring)
    for z, level in rims.items():
        for at, rim in enumerate(level[::2]):
            inner = [other.wire for other in level[2 * at + 1 : 2 * at + 2]]
            faces.append(_flat(z, rim.wire, inner + rim.openings, rim.faces_up))
    shell, body = TopoDS_Shell(), TopoDS_Solid()
    _BUILDER.MakeShell(shell)
    _BUILDER.MakeSolid(body)
    _add(shell, faces)
    shell.Closed(True)
    _BUILDER.Add(body, shell)
    return body


def _drill(faces: list[TopoDS_Shape], rims: dict[float, list[_Rim]], ring: Holes) -> None:
    """Build one hole on the axis, and place it at each centre."""
    hole: list[TopoDS_Shape] = []
    front, back = _wall(hole, Prism(Circle(ring.diameter), ring.front, ring.back), hollow=True)
    centres, mouths = ring.centres, []
    for z, wire, side in ((ring.front, front, "front"), (ring.back, back, "back")):
        if ring.seen_from in (side, "both"):
            mouths.append((wire, [rim for rim in rims[z] if rim.outline.depth_of(*centres[0]) > 0][-1]))
        else:
            hole.append(_flat(z, wire, (), faces_up=side == "back"))
    for x, y in centres:
        shift = gp_Trsf()
        shift.SetTranslation(gp_Vec(x, y, 0))
        place = TopLoc_Location(shift)
        faces += [face.Moved(place) for face in hole]
        for wire, rim in mouths:
            rim.openings.append(wire.Moved(place))


def _joined(prisms: tuple[Prism, ...]) -> list[Prism]:
    """Join prisms that meet with the same outline, since no flat face lies between them."""
    joined: list[Prism] = []
    for prism in prisms:
        if joined and (joined[-1].outline, joined[-1].back) == (prism.outline, prism.front):
            joined[-1] = joined[-1]._replace(back=prism.back)
        else:
            joined.append(prism)
    return joined


def _wall(faces: list[TopoDS_Shape], prism: Prism, hollow: bool) -> tuple[TopoDS_Wire, TopoDS_Wire]:
    """Add a prism's side faces, and return its front and back rims."""
    segments = prism.outline.segments
    corners = [segment.start for segment in segments]
    fronts, backs = ([_vertex(*corner, z) for corner in corners] for z in (prism.front, prism.back))
    uprights = [
        _edge(Geom_Line(gp_Pnt(*corner, prism.back), _Z), 0, prism.front - prism.back, back, front)
        for corner, back, front in zip(corners, backs, fronts, strict=True)
    ]
    tops, bottoms = [], []
    for at, segment in enumerate(segments):
        after = (at + 1) % len(segments)
        tops.append(_edge(*_curve(segment, prism.front), fronts[at], fronts[after]))
        bottoms.append(_edge(*_curve(segment, prism.back), backs[at], backs[after]))
        edges = (bottoms[at], uprights[after], tops[at], uprights[at])
        surface = _cylinder(segment, prism, *edges) if segment.radius else _upright_plane(segment, prism.back)
        face = _face(surface, [_wire((edges[0], edges[1], edges[2].Reversed(), edges[3].Reversed()))])
        faces.append(face.Reversed() if hollow else face)
    return _wire(tops), _wire(bottoms)


def _curve(segment: Segment, z: float) -> tuple[Geom_Curve, float, float]:
    if segment.radius:
        start = segment.start_angle % math.tau
        return Geom_Circle(gp_Ax2(gp_Pnt(0, 0, z), _Z, _X), segment.radius), start, start + segment.sweep
    (x, y), (end_x, end_y) = segment.start, segment.end
    return Geom_Line(gp_Pnt(x, y, z), gp_Dir(end_x - x, end_y - y, 0)), 0, math.dist(segment.start, segment.end)


def _cylinder(arc: Segment, prism: Prism, *edges: TopoDS_Edge) -> Geom_Surface:
    """Return an arc's surface, and lay its four edges on it. On a plane the kernel does that by itself."""
    bottom, last, top, first = edges
    surface = Geom_CylindricalSurface(gp_Ax3(gp_Pnt(0, 0, prism.back), _Z, _X), arc.radius)
    for edge, height in ((bottom, 0), (top, prism.front - prism.back)):
        _BUILDER.UpdateEdge(edge, Geom2d_Line(gp_Pnt2d(0, height), _AROUND), surface, _UNMOVED, _TOLERANCE)
    start = arc.start_angle % math.tau
    at_first, at_last = (Geom2d_Line(gp_Pnt2d(angle, 0), _ALONG) for angle in (start, start + arc.sweep))
    if first is last:  # the seam of a full circle
        _BUILDER.UpdateEdge(first, at_last, at_first, surface, _UNMOVED, _TOLERANCE)
    else:
        _BUILDER.UpdateEdge(first, at_first, surface, _UNMOVED, _TOLERANCE)
        _BUILDER.UpdateEdge(last, at_last, surface, _UNMOVED, _TOLERANCE)
    return surface


def _upright_plane(line: Segment, z: float) -> Geom_Surface:
    (x, y), (end_x, end_y) = line.start, line.end
    return Geom_Plane(gp_Ax3(gp_Pnt(x, y, z), gp_Dir(end_y - y, x - end_x, 0), gp_Dir(end_x - x, end_y - y, 0)))


def _flat(z: float, outer: TopoDS_Wire, inner: Iterable[TopoDS_Shape], faces_up: bool) -> TopoDS_Shape:
    face = _face(Geom_Plane(gp_Ax3(gp_Pnt(0, 0, z), _Z, _X)), [outer, *(wire.Reversed() for wire in inner)])
    return face if faces_up else face.Reversed()


def _vertex(x: float, y: float, z: float) -> TopoDS_Vertex:
    vertex = TopoDS_Vertex()
    _BUILDER.MakeVertex(vertex, gp_Pnt(x, y, z), _TOLERANCE)
    return vertex


def _edge(curve: Geom_Curve, start: float, end: float, first: TopoDS_Vertex, last: TopoDS_Vertex) -> TopoDS_Edge:
    edge = TopoDS_Edge()
    _BUILDER.MakeEdge(edge, curve, _TOLERANCE)
    _add(edge, (first, last.Reversed()))
    _BUILDER.Range(edge, start, end)
    return edge


def _wire(edges: Iterable[TopoDS_Shape]) -> TopoDS_Wire:
    wire = TopoDS_Wire()
    _BUILDER.MakeWire(wire)
    _add(wire, edges)
    wire.Closed(True)
    return wire


def _face(surface: Geom_Surface, wires: Iterable[TopoDS_Shape]) -> TopoDS_Face:
    face = TopoDS_Face()
    _BUILDER.MakeFace(face, surface, _TOLERANCE)
    _add(face, wires)
    return face


def _add(whole: TopoDS_Shape, parts: Iterable[TopoDS_Shape]) -> None:
    for part in parts:
        _BUILDER.Add(whole, part)
