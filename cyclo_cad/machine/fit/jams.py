"""Whether a part on a gearbox's output lies inside a part on its housing, so that the joint cannot turn."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from cyclo_cad.errors import quoted
from cyclo_cad.machine.fit.pilots import TOUCH_MM
from cyclo_cad.machine.fit.sizes import Outcome, cite, mm
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.outlines import Point

if TYPE_CHECKING:
    from cyclo_cad.machine.fit.parts import Neighbour

# Where lines along the axis run in a part's material: the line's index, and the levels of back and front.
Probe = Callable[[tuple[Point, ...]], Sequence[tuple[int, float, float]]]

_RINGS = (0.5, 1.02, 1.5)  # of the gearbox's radius
_TURNS = [math.tau * (step + 0.3) / 12 for step in range(12)]  # off the planes in which seams lie


def jam_between(mount: Neighbour, driven: Neighbour, model: Envelope) -> Iterator[Outcome]:
    """Both solids are the designer's, so no estimate lets it pass. It does not fail, as an estimate may be to blame."""
    if min(mount.front, driven.front) - max(mount.back, driven.back) <= TOUCH_MM:
        return
    radii = {round(wall.diameter / 2 + 2 * TOUCH_MM, 3) for wall in mount.mate.rounds if wall.is_bore}
    radii |= {share * model.max_radius for share in _RINGS}
    feet = tuple((radius * math.cos(at), radius * math.sin(at)) for radius in sorted(radii) for at in _TURNS)
    shared = [
        (min(front, other_front) - max(back, other_back), max(back, other_back))
        for line, back, front in mount.probe(feet)
        if min(front, driven.front) - max(back, driven.back) > TOUCH_MM  # most often that spares the second probe
        for other_line, other_back, other_front in driven.probe(feet)
        if other_line == line
    ]
    depth, start = max(shared, default=(0.0, 0.0))
    if depth > TOUCH_MM:
        text = (
            f"and {quoted(driven.label)} lie {mm(depth)} inside each other, so the joint cannot turn. "
            f"Make room, add a spacer, or choose a frame whose output stands out further.{_about_room(model)}"
        )
        yield Outcome("consult", "housing", text, start + depth / 2)


def _about_room(model: Envelope) -> str:
    name = next((name for name in ("flange_offset", "housing_setback") if name in model.dimensions), None)
    if name is None or (size := model.dimensions[name]).confirmed:
        return ""
    return f" Its {name} is taken as {cite(size)}; override that if the maker's drawing has more."
