"""The moves that a new machine file suggests for a robot's joint. A result names them until they are changed."""

from __future__ import annotations

from cyclo_cad.machine.model import Plan
from cyclo_cad.mechanics.profiles import Move

NAMES = ("example out", "example back")
QUICKEST_S = 1.2

_TRAVEL_DEG, _TRAVEL_MM = 60.0, 300.0
_PAUSE = 1.5  # times the move, which keeps the duty under 50 %


def example_travel(span: tuple[float, float] | None, slides: bool) -> float:
    """Return a way that fits well into the range, in degrees or millimetres."""
    wanted = _TRAVEL_MM if slides else _TRAVEL_DEG
    return float(f"{min(wanted, 0.8 * (span[1] - span[0])):.2g}") if span else wanted


def example_moves(travel: float, time_s: float) -> tuple[Move, ...]:
    return tuple(Move(sense * travel + 0.0, time_s, round(_PAUSE * time_s, 2)) for sense in (1, -1))


def is_example(plan: Plan) -> bool:
    if plan.move_names != NAMES or not (time_s := plan.moves[0].time_s if plan.moves else 0):
        return False
    return plan.moves == example_moves(example_travel(plan.range_deg, plan.slides), time_s)
