"""Makes a set stiff enough for its markers' limits, which no axis can meet alone."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cyclo_cad.checks.building import within
from cyclo_cad.machine.deflection.result import Deflection
from cyclo_cad.machine.sizing.choices import Choice
from cyclo_cad.machine.sizing.search import Orders, Outcome, Search

_MOST_ROUNDS = 8


class _Mix(NamedTuple):
    mass_kg: float
    deflection_mm: float
    shares_mm: tuple[float, ...] = ()


def allowed_mm(deflection: Deflection, margin: float) -> float:
    return (1 - margin) * (deflection.limit_mm or float("inf"))


def limited(outcome: Outcome) -> list[Deflection]:
    has_limits = any(marker.limit_m for marker in outcome.result.machine.markers)
    return [at for at in outcome.result.deflections if at.limit_mm] if has_limits else []


def stiffened(search: Search, orders: Orders, found: Outcome) -> tuple[Orders, Outcome]:
    """Return the choices that are stiff enough, and the smallest set of them.

    Each axis may add as much as it does in the lightest mix that keeps the limit, estimated in the worst pose so far.
    What that mix leaves unused goes to the first axes that can be smaller for it.
    """
    margin = search.wishes.filters.margin
    for _ in range(_MOST_ROUNDS):
        short = (at for at in limited(found) if at.gaps or not within(at.deflection_mm or 0.0, allowed_mm(at, margin)))
        narrowed = next((new for at in short if (new := _narrowed(search, orders, found, at)) != orders), None)
        if narrowed is None or (stiffer := search.settled(narrowed, found.choices)).rank > found.rank:
            break
        orders, found = narrowed, stiffer
    return orders, found


def _narrowed(search: Search, orders: Orders, found: Outcome, deflection: Deflection) -> Orders:
    shares = {name: dict(_shares(found, orders, name, deflection)) for name in search.names}
    shares = {name: known for name, known in shares.items() if known}
    mixes = [_Mix(0.0, (deflection.deflection_mm or 0.0) - sum(map(deflection.share_of, shares)))]
    for known in shares.values():
        own = _front([_Mix(choice.mass_kg, share) for choice, share in known.items()])
        mixes = _front(
            [
                _Mix(mix.mass_kg + mass_kg, mix.deflection_mm + share, (*mix.shares_mm, share))
                for mix in mixes
                for mass_kg, share, _ in own
            ]
        )
    most_mm = allowed_mm(deflection, search.wishes.filters.margin)
    taken = next((mix for mix in mixes if within(mix.deflection_mm, most_mm)), mixes[-1])
    narrowed, spare_mm = dict(orders), max(most_mm - taken.deflection_mm, 0.0)
    for (name, known), own_mm in zip(shares.items(), taken.shares_mm, strict=True):
        allowed = max(own_mm, next(share for share in known.values() if share <= own_mm + spare_mm))
        spare_mm = max(spare_mm - (allowed - own_mm), 0.0)
        narrowed[name] = [choice for choice, share in known.items() if share <= allowed]
    return narrowed


def _shares(found: Outcome, orders: Orders, name: str, deflection: Deflection) -> Iterator[tuple[Choice, float]]:
    if any(axis.name == name for axis in deflection.axes):
        for trial in found.demands[name].as_good(orders[name], found.trials[name].rank):
            if (share := deflection.share_with(name, trial.choice.gearbox)) is not None:
                yield trial.choice, share


def _front(mixes: list[_Mix]) -> list[_Mix]:
    """Return those that are stiffer than every lighter one, the lightest first."""
    front: list[_Mix] = []
    for mix in sorted(mixes):
        if not front or mix.deflection_mm < front[-1].deflection_mm:
            front.append(mix)
    return front
