"""Names for a gearbox's faces and rims that mean the same at every size. They follow from its mating faces."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping

import Part

TOLERANCE = 1e-4
_MATING = re.compile(r"(Output|Housing|Rear|Input|Motor)(Face|Pilot)")


def roles_in(shape: Part.Shape, known: Mapping[str, str]) -> dict[str, str]:
    """Return names with their elements, such as "Edge7". Of an element's several names, the first is the surest.

    `known` has the mating faces. Nothing else is read, so that this works on a shape that any release has stored.
    """
    mating = {name: shape.getElement(number) for name, number in sorted(known.items()) if _MATING.fullmatch(name)}
    planes = {name.removesuffix("Face"): face for name, face in mating.items() if name.endswith("Face")}
    pilots = {name.removesuffix("Pilot"): face for name, face in mating.items() if name.endswith("Pilot")}
    outer = {side: rims[0] for side, face in planes.items() if (rims := _rims(face.OuterWire))}
    found: dict[str, Part.Shape] = {}
    on_planes = {f"{side}Rim": rim for side, rim in outer.items()}
    far_rims, walks = {}, []
    for side, pilot in pilots.items():
        level = planes[side].Vertexes[0].Z
        near, *_, far = sorted(_rims(pilot), key=lambda rim: abs(rim.Curve.Location.z - level))
        name = f"{side}Pilot{_kind(pilot, far.Curve.Location.z - level)}"
        found[name] = pilot
        far_rims[f"{name}FarRim"], on_planes[f"{side}PilotNearRim"] = far, near
        walks.append(_beyond(shape, pilot, far, f"{name}End", f"{name}Bore"))
    for side, rim in outer.items():
        walks.append(_beyond(shape, planes[side], rim, f"{side}Side", f"{side}Shoulder"))
    for side, rim in outer.items():
        if (inner := _other_rim(planes[side], rim)) is not None:
            on_planes[f"{side}InnerRim"] = inner
            walks.append(_beyond(shape, planes[side], inner, f"{side}Bore", f"{side}BoreEnd"))
    names = {name: number_in(shape, part) for name, part in (found | mating | on_planes | far_rims).items()}
    # What lies next to a mating face comes before what lies one further. Neither gets a second name, through which a
    # reference would wander to another face over two changes.
    for walk in (*walks, *walks):
        for name, part in next(walk, {}).items():
            if (number := number_in(shape, part)) not in names.values():
                names[name] = number
    return names


def _kind(pilot: Part.Shape, length: float) -> str:
    """Pilots of different kinds end at very different levels, so only the rim at the mating face is common to them."""
    point = pilot.valueAt(*pilot.ParameterRange[::2])
    normal = pilot.normalAt(*pilot.ParameterRange[::2])
    if normal.x * point.x + normal.y * point.y > 0:
        return "Spigot" if length > 0 else "Outside"
    return "Recess" if abs(length) < 0.5 * pilot.Surface.Radius else "Hole"


def number_in(shape: Part.Shape, part: Part.Shape) -> str:
    kind, index = shape.findSubShape(part)
    return f"{kind}{index}"


def _beyond(shape: Part.Shape, face: Part.Shape, rim: Part.Shape, *names: str) -> Iterator[dict[str, Part.Shape]]:
    """Step over a rim to the next face and its other rim, once for each name."""
    for name in names:
        face = next(other for other in shape.ancestorsOfType(rim, Part.Face) if not other.isSame(face))
        if isinstance(face.Surface, Part.Plane):  # a load along its normal must keep its sense
            name += "Up" if face.normalAt(0, 0).z > 0 else "Down"
        if (rim := _other_rim(face, rim)) is None:
            yield {name: face}
            return
        yield {name: face, f"{name}Rim": rim}


def _other_rim(face: Part.Shape, rim: Part.Shape) -> Part.Shape | None:
    circle = rim.Curve
    for other in _rims(face):
        if math.hypot(other.Curve.Radius - circle.Radius, other.Curve.Location.z - circle.Location.z) > TOLERANCE:
            return other
    return None


def _rims(shape: Part.Shape) -> list[Part.Shape]:
    circles = (edge for edge in shape.Edges if isinstance(edge.Curve, Part.Circle))
    return [edge for edge in circles if math.hypot(edge.Curve.Location.x, edge.Curve.Location.y) < TOLERANCE]
