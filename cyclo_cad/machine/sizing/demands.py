"""Judges any choice for one axis by the loads that were found with one of them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.checks.building import within
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.checks.result import Result
from cyclo_cad.checks.stiffness import tilt_terms, windup_terms
from cyclo_cad.machine.sizing.choices import Choice, Wishes
from cyclo_cad.machine.sizing.ranking import Bounds, Rank, rank_of, use_of
from cyclo_cad.progress import each
from cyclo_cad.selection import shortness

SHORT = Rank(is_short=True)


class Trial(NamedTuple):
    choice: Choice
    result: Result  # in the hardest case
    rank: Rank

    @property
    def use(self) -> float:
        return use_of(self.result.checks)


def judged(choice: Choice, cases: Sequence[LoadCase], wishes: Wishes) -> Trial:
    """What is open whichever gearbox is chosen, such as an unknown mass, is left out."""
    settled = (replace(case, open_items=(), motor_open_items=(), motor=choice.motor or case.motor) for case in cases)
    results = (check_gearbox(choice.gearbox, case, wishes.strict) for case in settled)
    trials = (Trial(choice, result, rank_of(result, wishes.filters.margin)) for result in results)
    return max(trials, key=lambda trial: (trial.rank, trial.use))


class Demands:
    """Each case is made of real instants, so what fails in it fails. Only a verification shows a pass."""

    def __init__(self, cases: Sequence[LoadCase], wishes: Wishes, verified: dict[Choice, Trial]) -> None:
        """`verified` has the choices that were tried in the machine, with the same others."""
        self.cases, self.wishes, self.verified = list(dict.fromkeys(cases)), wishes, verified
        self._bounds, self._trials = Bounds(cases[0], wishes.filters.margin), dict[Choice, Trial]()

    def trial(self, choice: Choice) -> Trial:
        if choice not in self.verified and choice not in self._trials:
            self._trials[choice] = judged(choice, self.cases, self.wishes)
        return self.verified.get(choice) or self._trials[choice]

    def better(self, choices: Iterable[Choice], rank: Rank = SHORT) -> Iterator[Trial]:
        """Yield those that do better than this rank, but for listed motors that are plainly too small."""
        possible = (choice for choice in choices if choice in self.verified or self._bounds.allows(choice, rank))
        return (trial for trial in map(self.trial, possible) if trial.rank < rank)

    def as_good(self, choices: Iterable[Choice], rank: Rank) -> Iterator[Trial]:
        return self.better(choices, rank._replace(motor=rank.motor + 1))

    def best(self, choices: Sequence[Choice]) -> Trial:
        """Return the first with the fewest open items, or else the nearest miss."""
        found = None
        for choice in each(choices):
            found = next(self.better([choice], found.rank if found else SHORT), found)
            if found and not any(found.rank):
                break
        return found or self._nearest(choices)

    def narrow_misses(self, choices: Sequence[Choice], leeway: float) -> list[Trial]:
        """Return the nearest of each frame that would hold if its loads were less by this share."""
        most, found = (1 - self.wishes.filters.margin) * (1 + leeway), dict[str, Trial]()
        possible = (at for at in choices if self._bounds.is_within(at, most) and not self._bounds.overloads_motor(at))
        for trial in (at for at in map(self.trial, possible) if at.rank.is_short and within(at.use, most)):
            frame = trial.choice.gearbox.frame.name
            found[frame] = min(found.get(frame, trial), trial, key=lambda at: (at.rank, at.use))
        return list(found.values())

    def yield_arcmin(self, choice: Choice) -> float:
        """Return the wind-up at the peak torque plus the largest tilt; infinite where a figure is not printed."""
        point = OperatingPoint(choice.gearbox, self.cases[0])
        found = [windup_terms(point), *([tilt_terms(point)] if point.output_load else [])]
        return sum(terms[-1].number if terms else math.inf for terms in found)

    def _nearest(self, choices: Sequence[Choice]) -> Trial:
        """Each gearbox is tried with its largest motor. A missing limit brings none nearer."""
        largest, margin = list({choice.gearbox: choice for choice in choices}.values()), self.wishes.filters.margin
        tried, least = dict[Choice, Trial](), math.inf
        for choice in each(sorted(largest, key=lambda choice: self._bounds.peak_use(choice.gearbox))):
            if self._bounds.is_within(choice, least):
                tried[choice] = trial = self.trial(choice)
                least = least if trial.rank.unchecked else min(least, max(trial.use, 1 - margin))
        trials = (tried[choice] for choice in largest if choice in tried)
        return min(trials, key=lambda trial: (trial.rank.is_short, *shortness(trial.result, margin), trial.rank))
