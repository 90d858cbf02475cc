"""Other sets that pass: the lightest, the stiffest, and the one with the fewest different gearboxes."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence

from cyclo_cad.machine.sizing.choices import Choice
from cyclo_cad.machine.sizing.demands import Demands
from cyclo_cad.machine.sizing.search import Orders, Outcome, Search, by_mass

# Without a bound, the stiffest set and the most uniform one would be the catalogue's largest gearbox on every axis.
LARGER_BY = 0.3


def lightest(search: Search, orders: Orders, chosen: Outcome) -> Outcome | None:
    if any(choice.mass_kg == math.inf for name in search.names for choice in by_mass(orders[name])[:1]):
        return None
    if search.lightest and orders is search.by_size:
        return search.lightest[0]
    return search.settled_soon({name: by_mass(choices) for name, choices in orders.items()}, chosen.choices)


def stiffest(search: Search, orders: Orders, chosen: Outcome) -> Outcome | None:
    """Each axis gets the least wind-up and tilt under its own loads."""

    def by_stiffness(name: str) -> list[Choice]:
        demands = chosen.demands[name]
        return sorted(_near(orders[name], chosen.choices[name]), key=demands.yield_arcmin)

    stiffest_first = {name: by_stiffness(name) for name in search.names}
    found = search.settled_soon(stiffest_first, chosen.choices)
    is_printed = found and all(found.demands[name].yield_arcmin(at) < math.inf for name, at in found.choices.items())
    return found if is_printed else None


def fewest_types(search: Search, orders: Orders, chosen: Outcome) -> Outcome | None:
    """Heavier gearboxes may be too much for an axis further in, which is then covered anew under those loads."""
    now = chosen
    for _ in range(search.patience // 2 + 1):
        near = {name: _near(orders[name], chosen.choices[name]) for name in search.names}
        shared = {name: _shared(name, near) for name in search.names}
        holding = {name: _holding(now.demands[name], near[name], shared[name]) for name in search.names}
        now = search.verified(_cover(holding))
        if now.rank <= chosen.rank:
            return now if _types(now) < _types(chosen) else chosen
    return None


ALTERNATIVES: dict[str, Callable[[Search, Orders, Outcome], Outcome | None]] = {
    "lightest": lightest,
    "stiffest": stiffest,
    "fewest types": fewest_types,
}


def _near(choices: Sequence[Choice], chosen: Choice) -> list[Choice]:
    """Where no diameter is printed, the mass stands for it."""
    if chosen.diameter_mm < math.inf:
        return [choice for choice in choices if choice.diameter_mm <= (1 + LARGER_BY) * chosen.diameter_mm]
    return [choice for choice in choices if choice.mass_kg <= (1 + LARGER_BY) ** 3 * chosen.mass_kg]


def _shared(name: str, near: Orders) -> list[Choice]:
    others = {choice.gearbox for other, choices in near.items() if other != name for choice in choices}
    return [choice for choice in near[name] if choice.gearbox in others]


def _holding(demands: Demands, near: Sequence[Choice], shared: Sequence[Choice]) -> dict[str, Choice]:
    """Return by designation the best choice, and the shared ones that are as good."""
    found, best = dict[str, Choice](), demands.best(near)
    for choice, _, _ in (best, *demands.as_good(shared, best.rank)):
        found.setdefault(choice.gearbox.designation, choice)
    return found


def _types(outcome: Outcome) -> int:
    return len({choice.gearbox.designation for choice in outcome.choices.values()})


def _cover(holding: dict[str, dict[str, Choice]]) -> dict[str, Choice]:
    """Return a set with the fewest designations. Of those that serve the same axes, the lightest is taken."""
    serving: dict[frozenset[str], str] = {}
    every = {designation: choice for found in holding.values() for designation, choice in found.items()}
    for designation in sorted(every, key=lambda at: every[at].mass_kg):
        serving.setdefault(frozenset(name for name in holding if designation in holding[name]), designation)
    left, taken = set(holding), list[str]()
    for count in range(1, 5):  # beyond that, too many mixes: the most useful are taken in turn
        mixes = (mix for mix in itertools.combinations(serving, count) if left <= set().union(*mix))
        if found := [[serving[axes] for axes in mix] for mix in itertools.islice(mixes, 200)]:
            return min((_assigned(holding, at) for at in found), key=lambda at: sum(one.mass_kg for one in at.values()))
    while left:
        axes = max(serving, key=lambda axes: len(axes & left))
        left, taken = left - axes, [*taken, serving[axes]]
    return _assigned(holding, taken)


def _assigned(holding: dict[str, dict[str, Choice]], designations: Sequence[str]) -> dict[str, Choice]:
    return {name: by_mass([found[at] for at in designations if at in found])[0] for name, found in holding.items()}
