"""Suggests how a gearbox goes into its seat: by the bore's diameter, and by the parts along the bore's axis."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from FreeCAD import Placement

from cyclo_cad.errors import quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.models.envelope import Envelope
from cyclo_cad_freecad.document.instances import Instance, as_array
from cyclo_cad_freecad.editing.placement import Seat
from cyclo_cad_freecad.reading.facets import stretches_inside
from cyclo_cad_freecad.reading.joints import read_grounds
from cyclo_cad_freecad.reading.matter import shape_of
from cyclo_cad_freecad.reading.stock import Stock

_FIT_MM = 0.5
_PROBES = (0.25, 0.5, 0.75)  # of the gearbox's radius: inside any bore that its housing fits
_REACH = 4  # radii from the seat, within which a part is a neighbour


class Suggestion(NamedTuple):
    face: str
    flipped: bool
    reason: str


class Span(NamedTuple):
    """A stretch along the axis that a part fills, in mm out of the seat."""

    part: Instance
    start: float
    end: float


def suggest(seat: Seat, envelope: Envelope) -> Suggestion:
    faces = {face.name: face for face in envelope.faces}
    fitting = {
        name for name, face in faces.items() if any(abs(face.diameter - size) < _FIT_MM for size in seat.diameters_mm)
    }
    by_output = "HousingFace" not in faces or ("OutputPilot" in fitting and "HousingPilot" not in fitting)
    face = "OutputFace" if by_output else "HousingFace"
    if seat.far is None or face not in faces:
        return Suggestion(face, False, "")

    length = faces[face].z - (faces["RearFace"].z if "RearFace" in faces else envelope.back)
    spans = list(_spans(seat, envelope.max_radius))
    far_mm = (seat.near.inverse() * seat.far).Base.z
    ways = spans, [Span(part, far_mm - end, far_mm - start) for part, start, end in spans]
    clashes = [[(min(end, length) - max(start, 0), part.label) for part, start, end in way] for way in ways]
    near, far = (sum(depth for depth, _ in way if depth > 0) for way in clashes)
    if abs(near - far) > _FIT_MM:
        _, label = max(clashes[0 if near > far else 1])
        return Suggestion(face, near > far, f"The other way round it would run into {quoted(label)}.")
    if by_output:
        return Suggestion(face, False, "")

    still = {seat.part, *(leaf for part, _ in read_grounds(seat.tree) for leaf in part.leaves())}
    ahead = [
        (-end, flipped, part.label)
        for flipped, way in zip((False, True), ways, strict=True)
        for part, _, end in way
        if end <= 0 and part not in still
    ]
    if not ahead:
        return Suggestion(face, False, "")
    _, flipped, label = min(ahead)
    return Suggestion(face, flipped, f"Its output faces {quoted(label)}.")


def _spans(seat: Seat, radius: float) -> Iterator[Span]:
    """Probe the parts beside the seat with lines along its axis."""
    turns = [math.tau * (step + 0.3) / 4 for step in range(4)]  # off the planes in which seams and joints lie
    feet = [(share * radius * math.cos(at), share * radius * math.sin(at)) for share in _PROBES for at in turns]
    ends = np.array([[(x, y, z, 1) for z in (-_REACH * radius, _REACH * radius)] for x, y in feet])
    root = seat.part.root
    for leaf in Stock(seat.tree).parts:
        beside = leaf.root is root or not seat.part.path  # not the stock that an assembly's links show
        if beside and leaf.source.isDerivedFrom("Part::Feature"):
            yield from probed(leaf, seat.near, ends)


def probed(leaf: Instance, frame: Placement, ends: Array) -> Iterator[Span]:
    to_seat = as_array(frame.inverse().Matrix) @ leaf.matrix
    return (Span(leaf, start, end) for _, start, end in stretches_inside(shape_of(leaf.source), to_seat, ends))
