"""The catalogue refers a long lever to the maker. A typed cycle's slight pull on a tall part must not cause that."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cyclo_cad.cases.shaft_loads import ShaftLoads, mean_distance_mm
from cyclo_cad.checks.load_measures import bearing_depth_mm
from cyclo_cad.checks.output_bearing import LONGEST_LEVER_SPANS
from cyclo_cad.machine.contributions import shaft_loads_in, sources_in
from cyclo_cad.machine.worst_loads import State, WorstLoads, on_flange
from cyclo_cad.mechanics.systems import axis_loads

_SLIGHT = 0.1  # of the allowed moment
_NOTE = (
    f"Inertia forces that give under {100 * _SLIGHT:g} % of the allowed moment count in full, but do not make the "
    f"lever one of over {LONGEST_LEVER_SPANS} x l1."
)


def typed_cycle_loads(worst: WorstLoads, states: Sequence[State]) -> tuple[ShaftLoads, list[str]]:
    """Return the states' loads, and a note if any keeps the distance that it has at rest. Its moment stays the same."""
    loads, point = shaft_loads_in(states, worst.mechanism, worst.link), worst.axis.operating_point
    span, limit = point.facts.number("bearing_span_mm"), point.facts.number("moment_nm")
    if not (span and limit):
        return loads, []
    levers_mm = np.abs(loads.distance_mm + bearing_depth_mm(point))
    is_long = (levers_mm > LONGEST_LEVER_SPANS * span.value) & [state.motion[1:].any() for state in states]
    if not is_long.any():
        return loads, []
    at_rest = [state._replace(motion=state.motion * [[1], [0], [0]]) for state in states]
    poses, scales = (np.column_stack(rows) for rows in zip(*((at.motion[0], at.scales) for at in states), strict=True))
    sources = sources_in(at_rest, worst.mechanism, worst.link)
    still = on_flange(worst.axis, axis_loads(worst.mechanism.chain, poses, load_scales=scales)[worst.link])
    added_n = np.hypot(*(loads.force_n.T - still[:3])[:2])
    is_slight = is_long & (added_n * levers_mm / 1000 <= _SLIGHT * limit.value)
    distances_mm = np.where(is_slight, mean_distance_mm(sources.radial_n, sources.distances_mm), loads.distance_mm)
    return replace(loads, distance_mm=distances_mm), [_NOTE] if is_slight.any() else []
