"""Finds the set in which each axis has its first choice that holds, under the loads of that very set.

All axes are chosen anew from one verification, and that is repeated until nothing changes. An axis's loads depend on
the gearboxes that it carries, so the tip settles first and the base last, as if they were chosen one by one.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import Machine
from cyclo_cad.machine.result import AxisResult, MachineResult, Solved, check_machine
from cyclo_cad.machine.sizing.choices import Choice, Offer, Wishes, is_weighed, offer_for
from cyclo_cad.machine.sizing.demands import Demands, Trial, judged
from cyclo_cad.machine.sizing.swapping import with_choices
from cyclo_cad.machine.stops import is_braked
from cyclo_cad.progress import Step, as_one_step

Choices = dict[str, Choice]  # by the drive's name
Orders = Mapping[str, Sequence[Choice]]

_MOST_ROUNDS = 60
_MOST_RETRIED = 3  # near misses of one axis
_BRAKING_LEEWAY = 0.03
_SAME_MASS = 1.1


class Outcome(NamedTuple):
    """One set, verified."""

    choices: Choices
    result: MachineResult
    demands: dict[str, Demands]  # of every drive
    trials: dict[str, Trial]

    @property
    def rank(self) -> tuple[int, ...]:
        """Summed over the axes."""
        return tuple(map(sum, zip(*(trial.rank for trial in self.trials.values()), strict=True)))

    def axis(self, name: str) -> AxisResult:
        return next(axis for axis in self.result.axes if axis.drive.name == name)


class Search:
    def __init__(self, machine: Machine, names: Sequence[str], wishes: Wishes, step: Step) -> None:
        """`names` are those of the drives to choose. `step` is shown meanwhile."""
        self.machine, self.wishes, self.step = machine, wishes, step
        self._alike = {group[0]: group[1:] for group in wishes.alike if group[0] in names}  # the first stands for all
        names = [name for name in names if not any(name in others for others in self._alike.values())]
        self._outcomes: dict[frozenset[tuple[str, Choice]], Outcome] = {}
        self._known: dict[object, dict[Choice, Trial]] = {}
        self._hardest: dict[object, list[LoadCase]] = {}
        self._solved: Solved = {}
        self.lightest: list[Outcome | None] = []  # if it had to be looked for on the way
        drives = {drive.name: drive for drive in machine.drives}
        first = self._verified({name: Choice(drives[name].gearbox) for name in names}, _roughly(machine))
        topology = first.result.axes[0].burden.topology
        self.names = sorted(names, key=lambda name: -len(topology.carriers(topology.indices[name])))  # from the tip
        self.offers: dict[str, Offer] = {name: offer_for(first.axis(name), drives[name], wishes) for name in self.names}
        for name, (choices, left_out) in self.offers.items():
            for other in self._alike.get(name, ()):
                shared = set(offer_for(first.axis(other), drives[other], wishes).choices)
                left_out.update(f"not for {quoted(drives[other].label)}" for at in choices if at not in shared)
                choices[:] = [at for at in choices if at in shared]
            if not choices:
                why = "; ".join(f"{count}: {reason}" for reason, count in left_out.items())
                raise InputError(f"no gearbox is left to try for {quoted(drives[name].label)} ({why})")
        self.by_size: Orders = {name: offer.choices for name, offer in self.offers.items()}
        self._known.clear()
        self._hardest.clear()
        self.guess = {name: first.demands[name].best(self.by_size[name]).choice for name in self.names}

    def for_all(self, choices: Choices) -> Choices:
        """Add the drives that must be as one of these."""
        return choices | {other: choices[name] for name, others in self._alike.items() for other in others}

    def verified(self, choices: Choices) -> Outcome:
        if (key := frozenset(choices.items())) not in self._outcomes:
            self._outcomes[key] = self._verified(choices, self.machine)
        return self._outcomes[key]

    def settled(self, orders: Orders, start: Choices) -> Outcome:
        """`orders` has each axis's choices, the preferred ones first."""
        seen = []
        for now, is_last in islice(self._rounds(orders, start), _MOST_ROUNDS):
            if is_last:
                return now
            if all(now.choices[name] in orders[name] for name in self.names):
                seen.append(now)
        return min(seen or [now], key=lambda at: at.rank)

    def settled_soon(self, orders: Orders, start: Choices) -> Outcome | None:
        """For what is worth only a few verifications."""
        return next((now for now, is_last in islice(self._rounds(orders, start), self.patience) if is_last), None)

    @property
    def patience(self) -> int:
        """Brakes make each round slow, and seldom let them end soon."""
        return 3 if _has_brakes(self.machine) else 8

    def _rounds(self, orders: Orders, start: Choices) -> Iterator[tuple[Outcome, bool]]:
        """Yield each set, and whether it is the one that its own loads lead to."""
        now, seen, one_by_one = self.verified(start), list[Choices](), False
        while True:
            wanted = {name: now.demands[name].best(orders[name]).choice for name in self.names}
            is_steady = wanted == now.choices
            yield now, is_steady and not any(self._retried(now, name, orders[name]) for name in self.names)
            seen.append(now.choices)
            one_by_one |= not is_steady and wanted in seen  # axes that bear on each other can chase each other
            if one_by_one and not is_steady:
                name = next(name for name in self.names if wanted[name] != now.choices[name])
                wanted = now.choices | {name: wanted[name]}
            now = self.verified(wanted)

    def smallest(self, orders: Orders, start: Choices) -> tuple[Outcome, dict[tuple[str, Choice], str]]:
        """Where an axis cannot carry the smallest gearboxes, lighter ones may do. Also return why those are passed."""
        found, passed_over = self.settled(orders, start), dict[tuple[str, Choice], str]()
        if not (troubled := list(self._overburdened(found))):
            return found, passed_over
        lightest = {name: by_mass(choices) for name, choices in orders.items()}
        settle = self.settled if any(trial.rank.is_short for trial in found.trials.values()) else self.settled_soon
        self.lightest = [best := settle(lightest, found.choices)]
        if best is None or best.rank >= found.rank:
            return found, passed_over
        for name in self.names:
            too_heavy_kg = float("inf")
            for choice, _, _ in best.demands[name].as_good(orders[name], best.trials[name].rank):
                if choice.mass_kg < too_heavy_kg or choice == best.choices[name]:
                    tried = self.settled(lightest | {name: [choice]}, best.choices | {name: choice})
                    if tried.rank <= best.rank:
                        best = tried
                        break
                    too_heavy_kg = choice.mass_kg
                passed_over[name, choice] = f"It holds, but is too heavy for {' and '.join(troubled)}."
            lightest[name] = [best.choices[name]]
        return best, passed_over

    def _overburdened(self, found: Outcome) -> Iterator[str]:
        for axis in (axis for axis in found.result.axes if any(found.trials[axis.drive.name].rank)):
            if any(name in found.choices and is_weighed(found.axis(name)) for name in _carried(axis)):
                yield quoted(axis.label)

    def _retried(self, now: Outcome, name: str, order: Sequence[Choice]) -> bool:
        """Where a choice changes its own loads, verify the narrow misses before it. Return whether one does better."""
        demands, own = now.demands[name], now.trials[name]
        if not (leeway := _leeway(now.axis(name), bool(self.wishes.motors))):
            return False
        before = order if any(own.rank[:3]) else order[: order.index(own.choice)]
        missed = demands.narrow_misses(before, leeway)
        if leeway == _BRAKING_LEEWAY:  # nothing else changes with the ratio
            missed = [
                at for at in missed if at.result.governing.quantity == "stop torque" and at.rank[1:] <= own.rank[1:]
            ]
        for trial in (at for at in missed[:_MOST_RETRIED] if at.choice not in demands.verified):
            real = self.verified(now.choices | {name: trial.choice}).trials[name]
            if (demands.verified.setdefault(trial.choice, real)).rank <= own.rank and not real.rank.is_short:
                return True
        return False

    def _verified(self, choices: Choices, machine: Machine) -> Outcome:
        with as_one_step(self.step):
            result = check_machine(with_choices(machine, self.for_all(choices)), self.wishes.strict, self._solved)
        demands, trials = {}, {}
        for axis in result.axes:
            name = axis.drive.name
            key = name, _circumstances(axis, choices)
            self._hardest[key] = axis.loads.every_case[1:] or self._hardest.get(key, [])
            wishes = self.wishes if name in choices else Wishes(strict=self.wishes.strict)
            demands[name] = Demands([axis.loads.case, *self._hardest[key]], wishes, self._known.setdefault(key, {}))
            choice = choices.get(name, Choice(axis.drive.gearbox))
            trials[name] = demands[name].verified[choice] = judged(choice, axis.loads.every_case, wishes)
        for name, others in self._alike.items():
            axes = [axis for axis in result.axes if axis.drive.name in (name, *others)]
            carried = frozenset((at, choices.get(at)) for axis in axes for at in _carried(axis) if at != name)
            cases = [case for axis in axes for case in demands[axis.drive.name].cases]
            demands[name] = Demands(cases, self.wishes, self._known.setdefault((name, others, carried), {}))
            every_case = [case for axis in axes for case in axis.loads.every_case]
            trials[name] = demands[name].verified[choices[name]] = judged(choices[name], every_case, self.wishes)
        return Outcome(choices, result, demands, trials)


def by_mass(choices: Sequence[Choice]) -> list[Choice]:
    return sorted(choices, key=lambda choice: choice.mass_kg)


def _carried(axis: AxisResult) -> list[str]:
    return [axis.burden.topology.drives[index].name for index in axis.burden.carried[1:]]


def _has_brakes(machine: Machine) -> bool:
    return any(is_braked(drive.case) for drive in machine.drives)


def _circumstances(axis: AxisResult, choices: Choices) -> Hashable:
    """Return what must be the same for a verification of this axis to hold in another set.

    With brakes every choice bears on every other, and the rounds would not end. There it is what bears most.
    """
    topology, carried = axis.burden.topology, [choices[name] for name in _carried(axis) if name in choices]
    if not _has_brakes(topology.machine):
        return tuple((choice.gearbox.frame, choice.motor) for choice in carried)
    carriers = (topology.drives[index] for index in topology.carriers(axis.burden.index)[1:])
    carried_kg = sum(part.body.mass_kg for part in axis.burden.parts if part.body)
    return tuple((at.gearbox.ratio, at.case.motor) for at in carriers), round(math.log(1 + carried_kg, _SAME_MASS))


def _leeway(axis: AxisResult, picks_motors: bool) -> float:
    """Return the share by which another choice may lower this axis's own loads."""
    topology, index = axis.burden.topology, axis.burden.index
    carries_itself = topology.owner(axis.drive.housing) in axis.burden.carried
    if index in topology.beams or (carries_itself and (axis.drive.mounted_by or picks_motors)):
        return 0.25
    if carries_itself and is_weighed(axis):
        return 0.04
    return _BRAKING_LEEWAY if is_braked(axis.drive.case) else 0.0


def _roughly(machine: Machine) -> Machine:
    """For a first guess: the search of the ranges takes most of the time."""
    drives = (replace(at, plan=replace(at.plan, range_deg=None)) if at.plan.profile else at for at in machine.drives)
    return replace(machine, drives=tuple(drives), doubts=(), markers=())
