"""The plain envelope: the room that a gearbox can take, with every unconfirmed dimension at its worst."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import groupby, pairwise

from cyclo_cad.models.envelope import Callout, Envelope, Face, Prism, Solid
from cyclo_cad.models.outlines import Circle
from cyclo_cad.provenance import Value

_COLOUR = (0.85, 0.45, 0.4)
_RULE = "every unconfirmed dimension at the end of its uncertainty"


def extreme_sizes(dimensions: Mapping[str, Value[float]]) -> list[dict[str, float]]:
    """Return all sizes at their lower ends, and all at their upper ends."""
    return [
        {name: max(size.value + sign * (size.uncertainty or 0), 0) for name, size in dimensions.items()}
        for sign in (-1, 1)
    ]


def keep_out(model: Envelope, extremes: Iterable[Solid]) -> Envelope:
    """Return the keep-out around a mounting model and its solids at their extreme sizes."""
    outside = _around([*model.solids, *extremes])
    front, back = outside[0].front, outside[-1].back
    bore = model.dimensions.get("through_bore")
    inside = (Prism(Circle(bore.value), front, back, "through_bore"),) if bore and bore.confirmed else ()
    widest = max(outside, key=lambda prism: prism.outline.max_radius)
    diameter, length = 2 * widest.outline.max_radius, round(front - back, 3)
    callouts = (
        Callout("keep_out_diameter", "diameter", diameter, widest.front, widest.back),
        Callout("keep_out_length", "length", diameter, front, back),
        *(Callout(prism.dimension, "diameter", 2 * prism.outline.max_radius, front, back) for prism in inside),
    )
    return replace(
        model,
        detail="keep-out",
        solids=(Solid("keep_out", _COLOUR, False, outside, inside),),
        faces=tuple(
            Face("OutputFace", "keep_out", "plane", 0, 2 * prism.outline.max_radius)
            for prism in outside
            if prism.front == 0
        ),
        callouts=callouts,
        left_out=(f"Pilots, holes and bores: this is the keep-out, with {_RULE}.",),
        dimensions={
            **model.dimensions,
            "keep_out_diameter": _bound(diameter, 2 * model.max_radius),
            "keep_out_length": _bound(length, model.front - model.back),
        },
    )


def _bound(size: float, in_model: float) -> Value[float]:
    return Value(size, "mm", "estimated", _RULE, uncertainty=max(round(size - in_model, 1), 0.1))


def _around(solids: list[Solid]) -> tuple[Prism, ...]:
    """Return the stack of cylinders that covers every part, at its widest, wherever any of its versions lies."""
    cylinders = []
    for name in dict.fromkeys(solid.name for solid in solids):
        prisms = [prism for solid in solids if solid.name == name for prism in solid.outside]
        for ahead_of_face in (True, False):
            if part := [prism for prism in prisms if (prism.front > 0) == ahead_of_face]:
                levels = [round(z, 3) for prism in part for z in (prism.front, prism.back)]
                cylinders.append((max(prism.outline.max_radius for prism in part), max(levels), min(levels)))
    levels = sorted({z for _, front, back in cylinders for z in (front, back)}, reverse=True)
    slices = [
        (max(radius for radius, front, back in cylinders if front >= ahead and back <= behind), ahead, behind)
        for ahead, behind in pairwise(levels)
    ]
    runs = (list(run) for _, run in groupby(slices, key=lambda part: part[0]))
    return tuple(Prism(Circle(round(2 * run[0][0], 3)), run[0][1], run[-1][2]) for run in runs)
