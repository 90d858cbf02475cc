"""Settles doubtful masses: a doubt that could change a verdict makes it inconclusive, and any other is a note."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial

from cyclo_cad.checks.result import Result
from cyclo_cad.errors import quoted
from cyclo_cad.machine.axis_loads import AxisLoads
from cyclo_cad.machine.causes import Cause, Point, itemised
from cyclo_cad.machine.findings import Burden, few
from cyclo_cad.machine.model import Doubt, Machine
from cyclo_cad.machine.stops import has_stop
from cyclo_cad.machine.topology import Topology
from cyclo_cad.machine.variants import Swing, centred, lopsided, singly, size_kgm, swings, variant
from cyclo_cad.machine.what_if import would_end
from cyclo_cad.progress import each
from cyclo_cad.selection import margin_of, most_used
from cyclo_cad.units import format_number, percent

Solver = Callable[[Sequence[Burden]], list[AxisLoads]]

_MOST_LOPSIDED = 12  # for one chain of axes
_MARGIN_WORTH_A_WARNING = 0.02
_WORTH_NAMING = 0.01  # of the largest doubt


def settled(topology: Topology, solve: Solver) -> list[tuple[Burden, AxisLoads]]:
    """Return each drive's loads, in the machine's order."""
    machine, found = topology.machine, {}
    varied = cache(lambda light: variant(machine, light))

    def solve_variant(family: list[int], light: frozenset[Doubt]) -> list[AxisLoads]:
        return solve([Burden(varied(light), index) for index in family])

    for family in each(topology.families(), "Checking the gearboxes"):
        burdens = [Burden(topology, index) for index in family]
        stated, doubts = solve(burdens), [swings(burden) for burden in each(burdens)]
        trials = _trials(machine, stated, doubts, partial(solve_variant, family)) if any(doubts) else {}
        for link, burden in enumerate(each(burdens)):
            tried = {light: loads[link] for light, loads in trials.items()}
            # A mass that it does not carry can still change how hard a carrier stops.
            settling = doubts[link] or (_together(doubts) if _differ(stated[link], tried.values()) else [])
            found[burden.index] = burden, _judged(burden, stated[link], settling, tried) if settling else stated[link]
    return [found[index] for index in sorted(found)]


def _together(doubts: list[list[Swing]]) -> list[Swing]:
    """Return each doubt of a family once, the largest first. With springs, no one drive need carry them all."""
    found: dict[Doubt, Swing] = {}
    for swing in itertools.chain(*doubts):
        found.setdefault(swing.doubt, swing)
    return sorted(found.values(), key=lambda swing: -size_kgm(swing))


def _trials(
    machine: Machine,
    stated: list[AxisLoads],
    doubts: list[list[Swing]],
    solve: Callable[[frozenset[Doubt]], list[AxisLoads]],
) -> dict[frozenset[Doubt], list[AxisLoads]]:
    """Return the loads by the doubts that are at their least: none, all, then those on one side of an axis."""
    trials = {light: solve(light) for light in (frozenset(), frozenset(machine.doubts))}
    for link, found in enumerate(each(doubts)):
        negligible_nm = _negligible_nm([loads[link].result for loads in trials.values()])
        damping = centred(found) if has_stop(stated[link].case) else ()
        layout = stated[link].worst.mechanism.layout
        linked = singly(found) if layout and layout.clusters else ()
        for light in (*damping, *lopsided(found, negligible_nm), *linked):
            is_settled = _differ(stated[link], (loads[link] for loads in trials.values()))
            if not is_settled and light not in trials and len(trials) < 2 + _MOST_LOPSIDED:
                trials[light] = solve(light)
    return trials


def _negligible_nm(results: list[Result]) -> float:
    """Return a moment of weight that is too small to matter, even at many times gravity."""
    rating_nm = next((check.limit for check in results[0].checks if check.id == "peak_torque"), None) or 0.0
    margin = min(abs(1 - max(check.utilisation or 0.0 for check in result.checks)) for result in results)
    return rating_nm * max(0.001, 0.03 * min(margin, 1))


def _judged(
    burden: Burden, stated: AxisLoads, found: list[Swing], tried: dict[frozenset[Doubt], AxisLoads]
) -> AxisLoads:
    if not _differ(stated, tried.values()):
        same, counted = "both at their least and at their most with the same verdict", _as_counted(burden, found)
        text = f"In doubt, and checked {same}: {_named(found)}. {counted}"
        note = itemised(text, _points(found), f"The parts in doubt are checked {same}. {counted}")
        return _with_hardest(_with_motor_doubt(stated, found, tried.values()).noted(note), found, tried.values())
    advice, every = burden.topology.machine.advice, [stated, *tried.values()]
    shown = next(loads for loads in every if loads.result.verdict != "fail")
    telling = (at for at in tried.items() if at[1].result.verdict == "fail" or _differ(stated, [at[1]]))
    light, worst = max(telling, key=lambda trial: badness(trial[1].result))
    large = [swing for swing in found if size_kgm(swing) >= _WORTH_NAMING * size_kgm(found[0])]
    outcome = f"{_case_of(light, large)}, {_outcome(worst.result, stated.result)}. {advice.doubt}"
    outcome += f" {advice.cover}" if advice.cover and burden.loads else ""
    hangs, small = "The verdict hangs on parts that are in doubt", found[len(large) :]
    item = itemised(f"{hangs}: {_named(large)}. {outcome}", _points(large), f"{hangs}. {outcome}")
    notes = [itemised(f"Also in doubt: {_named(small)}.", _points(small))] if small else []
    counted = _as_counted(burden, found)
    for light in (light for light, loads in tried.items() if loads is shown and loads is not stated):
        counted = f"As the ledger has them it fails. {_case_of(light, large)} it does not, and the figures are those."
    return shown.noted(*notes, counted).tried(item, *(case for loads in every for case in loads.every_case))


def _with_hardest(stated: AxisLoads, found: list[Swing], others: Iterable[AxisLoads]) -> AxisLoads:
    """The same verdict can come with far less margin than the figures show."""
    hardest = min((loads.result for loads in others), key=margin_of)
    lost = margin_of(stated.result) - margin_of(hardest)
    if stated.result.verdict == "fail" or not lost > 0:
        return stated
    share, check = most_used(hardest)
    stated = replace(stated, hardest=hardest)
    if lost < _MARGIN_WORTH_A_WARNING:
        return stated
    more = f"With the parts in doubt, the {check.title.lower()} may be at {percent(share)}, more than the figures show"
    return stated.warned(itemised(f"{more}: {_named(found)}.", _points(found), f"{more}."))


def _with_motor_doubt(stated: AxisLoads, found: list[Swing], others: Iterable[AxisLoads]) -> AxisLoads:
    if len({motor.status for loads in (stated, *others) if (motor := loads.result.motor)}) < 2:
        return stated
    hangs = "The motor's status hangs on parts that are in doubt"
    item = itemised(f"{hangs}: {_named(found)}.", _points(found), f"{hangs}.")
    return replace(stated, found=replace(stated.found, motor_open_items=(*stated.found.motor_open_items, item)))


def _differ(stated: AxisLoads, others: Iterable[AxisLoads]) -> bool:
    return any(_standing(loads.result) != _standing(stated.result) for loads in others)


def _standing(result: Result) -> object:
    """Return what must not change. A failure is one, whatever else comes with it."""
    undecided = frozenset(check.id for check in result.checks if check.status in ("consult", "not_checked"))
    return "fail" if result.verdict == "fail" else (undecided, len(result.case.open_items))


def badness(result: Result) -> tuple[int, int, float]:
    rank = ("pass", "inconclusive", "fail").index(result.verdict)
    return rank, len(result.case.open_items), max(check.utilisation or 0.0 for check in result.checks)


def _outcome(result: Result, stated: Result) -> str:
    for check in result.checks:
        if check.status in ("fail", "consult") and check.utilisation is not None:
            return would_end(check)
    if added := [item for item in result.case.open_items if item not in stated.case.open_items]:
        return f"it would be inconclusive: {added[0].rstrip('.')}"
    if result.verdict == "pass":
        return "it would pass"
    undecided = {check.title.lower() for check in result.checks if check.status in ("consult", "not_checked")}
    undecided -= {check.title.lower() for check in stated.checks if check.status in ("consult", "not_checked")}
    return f"the {min(undecided)} would be inconclusive" if undecided else "fewer items would be open"


def _case_of(light: frozenset[Doubt], found: list[Swing]) -> str:
    heavy = [quoted(swing.doubt.label) for swing in found if swing.doubt not in light]
    if len(heavy) in (0, len(found)):
        return f"At their {'most' if heavy else 'least'}"
    return f"With only {few(heavy)} at their most"


def _named(found: list[Swing]) -> str:
    return few((_described(swing.doubt) for swing in found), "; ")


def _described(doubt: Doubt) -> str:
    size = f" ({' to '.join(map(format_number, doubt.range_kg))} kg)" if doubt.range_kg else ""
    return f"{quoted(doubt.label)} {doubt.cause}{size}"


def _points(found: list[Swing]) -> tuple[Point, ...]:
    return tuple(Point(_cause_of(at.doubt), f"{_described(at.doubt)}.", (at.doubt.part,)) for at in found)


def _cause_of(doubt: Doubt) -> Cause:
    if doubt.is_held:
        return Cause.NO_MASS
    return Cause.MAYBE_NO_PART if doubt.may_be_no_part else Cause.NO_JOINT


def _as_counted(burden: Burden, found: list[Swing]) -> str:
    counted = {part.name for part in burden.parts if part.body and part.body.mass_kg}
    left_out = [quoted(swing.doubt.label) for swing in found if swing.doubt.part not in counted]
    return f"The figures leave out {few(left_out)}." if left_out else "The figures count them as the ledger does."
