"""Finds where a machine stops passing as one number changes, in few trials.

Each gauge is followed by its secant. Where the verdict jumps without a gauge to show it, the gap is halved.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import ROUND_FLOOR, Context
from typing import NamedTuple

from cyclo_cad.machine.capacity.figures import Limit
from cyclo_cad.machine.capacity.trials import Trial

GAP = 1.008  # the most between what passes and what does not
_INSIDE, _ACROSS = 1.003, 1.006  # a try this far inside the expected edge, and the next that far from it
_TRUSTED_SECANTS = 6  # after so many tries, every other one halves the gap
_LEAP = 8.0  # the furthest into the unknown in one try
_MOST_SEEKING = 12


class Edge(NamedTuple):
    value: float
    passing: Trial
    beyond: Trial | None  # None: the line ends here

    @property
    def limit(self) -> Limit | None:
        return self.beyond.limit if self.beyond else None


def rounded_down(number: float) -> float:
    """Only numbers of four digits are tried, so that what is shown is what has passed."""
    return float(Context(4, ROUND_FLOOR).create_decimal(repr(float(number))))


@dataclass
class Line:
    judge: Callable[[float], Trial]
    least: float
    most: float
    confirm: Callable[[float], Trial] | None = None  # checks in full what `judge` did not
    trials: dict[float, Trial] = field(default_factory=dict)  # in the order in which they were made

    def tried(self, value: float) -> Trial:
        value = min(max(rounded_down(value), self.least), self.most)
        if value not in self.trials:
            self.trials[value] = self.judge(value)
        return self.trials[value]

    def top(self) -> Edge | None:
        """Return the most that passes, or None if nothing was found that does."""
        while self._seek():
            if edge := self._edge(1, lambda: max(self._passing, default=None)):
                return edge
        return None

    def bottom(self, top: float) -> Edge | None:
        """Return the least from which all that was tried passes, up to the top."""

        def lowest() -> float:
            failing = max((at for at in self.trials if at < top and not self.trials[at].passes), default=0.0)
            return min(at for at in self._passing if at > failing)

        return self._edge(-1, lowest)

    @property
    def _passing(self) -> list[float]:
        return [value for value, trial in self.trials.items() if trial.passes]

    def _edge(self, way: int, outermost: Callable[[], float | None]) -> Edge | None:
        for count in itertools.count():
            if (good := outermost()) is None:
                break
            bad = min((at for at in self.trials if way * at > way * good), key=lambda at: way * at, default=None)
            if (bad / good) ** way > GAP if bad else good != (self.most if way > 0 else self.least):
                self.tried(self._next(good, bad, way, halves=count >= _TRUSTED_SECANTS and count % 2 == 0))
            elif self.confirm and not self.trials[good].is_full:
                self.trials[good] = self.confirm(good)
                if not self.trials[good].passes:  # it has found worse poses, so its neighbours would mislead
                    stale = (at for at, trial in self.trials.items() if not trial.is_full and 0.9 < at / good < 1.1)
                    for at in list(stale):
                        del self.trials[at]
            else:
                return Edge(good, self.trials[good], self.trials[bad] if bad else None)
        return None

    def _next(self, good: float, bad: float | None, way: int, halves: bool) -> float:
        """Distances are ratios to `good`, which are over 1 in either way."""

        def distance(value: float) -> float:
            return (value / good) ** way if value > 0 else math.inf if way < 0 else 0.0

        expected = min(map(distance, self._crossings(good, bad, way)), default=math.inf)
        if bad is None:
            step = min(max(expected / _INSIDE, _ACROSS), _LEAP if expected == math.inf else _LEAP**2)
            step = max(step, 1.5) if halves else step
        elif halves or not 1 / GAP < expected < distance(bad) * GAP:
            step = max(math.sqrt(distance(bad)), distance(bad) / _LEAP)
        else:
            step = min(max(expected / _INSIDE, _ACROSS), distance(bad) / _ACROSS)
            step = max(step, 1.002)  # more than the last digit
        return good * step**way

    def _crossings(self, good: float, bad: float | None, way: int) -> list[float]:
        """Return where the gauges will reach 1, by the two trials that are nearest to it."""
        found = []
        for gauge, share in self.trials[good].gauges.items():
            if bad and self.trials[bad].gauges.get(gauge, 0.0) <= 1:
                continue
            known = [(at, trial.gauges[gauge]) for at, trial in self.trials.items() if gauge in trial.gauges]
            if len(known) == 1:
                if share > 0 and way > 0:
                    found.append(good / share)
                continue
            (first, here), (second, there) = sorted(known, key=lambda point: abs(point[1] - 1))[:2]
            if way * (slope := (there - here) / (second - first)) * good > 1e-9:
                found.append(first + (1 - here) / slope)
        return found

    def _seek(self) -> bool:
        """Look for anything that passes, around the trial that came nearest to it."""
        for _ in range(_MOST_SEEKING):
            if self._passing:
                break
            self.tried(self._most_hopeful())
        return bool(self._passing)

    def _most_hopeful(self) -> float:
        values = sorted(self.trials)
        worst = [max(self.trials[at].gauges.values(), default=0.0) for at in values]
        if len(values) > 1 and (between := self._between_gauges(values)):
            return between
        if min(worst) <= 1:  # no gauge tells why it does not pass, so spread the tries
            ends = [max(values[0] / _LEAP**2, self.least), *values, min(values[-1] * 4, self.most)]
            low, high = max(itertools.pairwise(ends), key=lambda pair: _width(pair[0], pair[1], values[-1], worst[-1]))
            return max(math.sqrt(low * high), high / 4)
        at = worst.index(min(worst))
        if at == 0 and values[0] > self.least:
            return values[0] / min(max(worst[0], 1.5), _LEAP)
        if at == len(values) - 1 and values[-1] < self.most:
            return values[-1] * 4
        sides = [(values[at] + values[other]) / 2 for other in (at - 1, at + 1) if 0 <= other < len(values)]
        return max(sides, key=lambda side: abs(side - values[at]), default=values[at])

    def _between_gauges(self, values: list[float]) -> float | None:
        """Return a value between two trials at which all gauges are under 1, if each changes evenly."""
        for low, high in reversed(list(itertools.pairwise(values))):
            first, second, start, end = self.trials[low].gauges, self.trials[high].gauges, 0.0, 1.0
            for here, there in ((first.get(gauge, 0.0), second.get(gauge, 0.0)) for gauge in {*first, *second}):
                if here > 1:
                    start = max(start, (here - 1) / (here - there) if there < here else 1.0)
                elif there > 1:
                    end = min(end, (1 - here) / (there - here))
            if start < end and (start > 0 or end < 1) and high > low * GAP:
                return low + (high - low) * (start + end) / 2
        return None


def _width(low: float, high: float, highest: float, its_worst: float) -> float:
    """Of a gap between tries. Nothing is hoped for above a trial whose gauges are already over 1."""
    return 0.0 if low >= highest and its_worst > 1 else math.log(high / low)
