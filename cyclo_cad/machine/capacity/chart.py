"""The chart of payload against offset: for a few masses, how far from the flange the payload's centre may be.

Each point is forecast and then checked. Where the check bears the forecast out, that is all. Elsewhere checks alone
find the point, and its worst direction.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from cyclo_cad.machine.capacity.edges import GAP, Edge, Line, rounded_down
from cyclo_cad.machine.capacity.figures import Chart, ChartPoint, Curve, Limit, Vector
from cyclo_cad.machine.capacity.forecast import Forecast
from cyclo_cad.machine.capacity.judge import Judge
from cyclo_cad.machine.capacity.payloads import FIRST_KG, HEAVIEST_KG, LIGHTEST_KG, Carried
from cyclo_cad.machine.capacity.rays import NEAREST_MM, Rays
from cyclo_cad.machine.capacity.trials import BRAKE, DEFLECTED, LEVER, Gauge, Trial
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.progress import Step, as_one_step

CURVES, POINTS = 4, 5
END_MM = 2000.0  # the chart ends here, or at twice the stated offset

_TITLE = "Charting the payload"
_SAMPLE_M = np.array([0.031, 0.023, 0.037])  # in general position, so that every load shows
_INSIDE = 1.002  # a point is this far within its forecast
_AGREED = 3e-4  # of a limit, between a forecast and a check
_SAME = 1e-4  # of a limit, between two directions
_CLEAR_UNFORECAST = 0.5  # a gauge without a forecast is taken to stay under 1 all round, if it is below this
_ROUND = 8  # directions that are checked where the forecast is not borne out
_ROUGHLY = 0.2  # a forecast that is off by less still tells where the worst direction is
_SETTLED = 0.97  # of a length: a direction that shortens it less is the last one tried


def chart_of(judge: Judge, carried: Carried, largest_kg: float | None) -> Chart | None:
    flange, name = carried.flange
    x, y, z = (1000 * (carried.unit.centre_m - flange[:3, 3]) @ flange[:3, :3]).tolist()
    bench = _Bench(judge, carried)
    with as_one_step(Step(_TITLE, 0, CURVES * POINTS)):
        if not (masses := bench.masses(largest_kg)):
            return None
        rays = _rays(bench.forecast(masses[len(masses) // 2]), masses, max(END_MM, round(2 * math.hypot(x, y, z))))
    points = []
    for number, ray in enumerate(_each_of(rays, bench)):
        with as_one_step(Step(_TITLE, number, len(rays.slants))):
            points.append(ray.point())
    rows = (points[first : first + POINTS] for first in range(0, len(points), POINTS))
    curves = tuple(Curve(mass, tuple(filter(None, row))) for mass, row in zip(masses, rows, strict=True) if all(row))
    stated_mm = (round(z, 6), round(math.hypot(x, y), 6)) if carried.shapes else None
    return Chart(name, _vector(1000 * flange[:3, 3]), _vector(flange[:3, 2]), stated_mm, curves) if curves else None


@dataclass(frozen=True)
class _Bench:
    judge: Judge
    carried: Carried

    def centre_m(self, offset_m: Array) -> Array:
        return np.asarray(self.carried.flange[0][:3] @ [*offset_m, 1])

    def trial(self, mass_kg: float, offset_m: Array, in_full: bool = False) -> Trial:
        return self.judge.trial(self.carried.on(self.carried.machine, mass_kg, self.centre_m(offset_m)), in_full)

    def masses(self, largest_kg: float | None) -> list[float]:
        """Return those of the curves. A curve stands for all within it, so its mass must pass on the flange itself."""
        line = Line(partial(self.trial, offset_m=np.zeros(3)), LIGHTEST_KG, HEAVIEST_KG)
        masses = _round_masses(largest_kg) if largest_kg else []
        if not (masses and line.tried(masses[0]).passes):
            line.tried(largest_kg or self.carried.stated_kg or FIRST_KG)
            line.tried(LIGHTEST_KG)
            masses = _round_masses(edge.value) if (edge := line.top()) else []
        if masses and line.tried(masses[0]).passes and line.tried(masses[-1]).passes:
            return masses
        return [mass for mass in masses if line.tried(mass).passes]

    def forecast(self, mass_kg: float) -> Forecast:
        for offset_m in (_SAMPLE_M, _SAMPLE_M / 30):
            if (sample := self.trial(mass_kg, offset_m)).passes:
                break
        return Forecast(self.judge, self.carried, sample, np.array([mass_kg, *offset_m]))


def _round_masses(largest_kg: float) -> list[float]:
    """Return round masses in even steps, from just under the largest."""
    power = 10 ** math.floor(math.log10(largest_kg / 10))
    step = max(size * power for size in (1, 2, 5) if size * power <= largest_kg / 10 * (1 + 1e-9))
    return [round(step * math.floor(largest_kg * count / CURVES / step), 9) for count in range(CURVES, 0, -1)]


def _rays(forecast: Forecast, masses: list[float], end_mm: float) -> Rays:
    """They are spread evenly over the ellipse through each curve's two ends."""
    ends = Rays(
        forecast, np.repeat(masses, 2), np.tile([0, math.pi / 2], len(masses)), np.full(2 * len(masses), end_mm)
    )
    ends.shorten(roughly=True)
    (along, across), turns = ends.lengths_mm.reshape(-1, 2).T[:, :, None], np.linspace(0, math.pi / 2, POINTS)
    slants = np.arctan2(across * np.sin(turns), along * np.cos(turns).round(12)).ravel()
    rays = Rays(forecast, np.repeat(masses, POINTS), slants, end_mm / np.maximum(np.sin(slants), np.cos(slants)))
    rays.settle()
    return rays


@dataclass(frozen=True)
class _Ray:
    bench: _Bench
    forecast: Forecast
    mass_kg: float
    slant: float
    end_mm: float
    direction: float
    length_mm: float  # just inside the forecast's limit
    all_round: dict[Gauge, float]
    limiting: Gauge | None

    def point(self) -> ChartPoint | None:
        trial = self._trial(self.length_mm)
        is_at_limit = self.limiting in trial.gauges if self.limiting else self.length_mm == self.end_mm
        if self.limiting == DEFLECTED and is_at_limit:  # it grows slowly, so a slight error is a long way
            here, beyond = (self._expected(at * self.length_mm, np.zeros(1))[DEFLECTED][0] for at in (1, GAP))
            is_at_limit = trial.gauges[DEFLECTED] + beyond - here > 1
        if trial.passes and is_at_limit and not self._suspects(trial, self.length_mm, self.all_round):
            return self._point(self.length_mm, trial, self.limiting and trial.limit_at(self.limiting))
        ray, edge = self, self._edge(self.length_mm, trial)
        while edge and self.slant and (worse := ray._worse(edge)):
            before_mm, ray, edge = edge.value, worse[0], worse[0]._edge(edge.value, worse[1])
            if edge and edge.value > _SETTLED * before_mm:
                break
        return edge and ray._point(edge.value, edge.passing, _limit_of(edge))

    def _offsets_mm(self, length_mm: float) -> tuple[float, float]:
        along, across = (round(length_mm * part(self.slant), 6) for part in (math.cos, math.sin))
        return rounded_down(along), rounded_down(across)

    def _offset_m(self, length_mm: float) -> Array:
        along, across = self._offsets_mm(length_mm)
        return np.array([across * math.cos(self.direction), across * math.sin(self.direction), along]) / 1000

    def _trial(self, length_mm: float, in_full: bool = False) -> Trial:
        return self.bench.trial(self.mass_kg, self._offset_m(length_mm), in_full)

    def _point(self, length_mm: float, trial: Trial, limit: Limit | None) -> ChartPoint:
        centre_mm = _vector(1000 * self.bench.centre_m(self._offset_m(length_mm)))
        return ChartPoint(*self._offsets_mm(length_mm), centre_mm, limit, trial.motor_limit)

    def _expected(self, length_mm: float, turns: Array) -> dict[Gauge, Array]:
        x, y, z = self._offset_m(length_mm)
        across = complex(x, y) * np.exp(1j * turns)
        return self.forecast.gauges(np.array(np.broadcast_arrays(self.mass_kg, across.real, across.imag, z)))

    def _suspects(self, trial: Trial, length_mm: float, all_round: dict[Gauge, float]) -> dict[Gauge, float]:
        """Return the gauges that the forecast cannot vouch for in every direction, with how far it is off."""
        expected, found = self._expected(length_mm, np.zeros(1)), {}
        for gauge, share in trial.gauges.items():
            if gauge not in expected:
                if abs(share - self.forecast.sample.gauges.get(gauge, 0.0)) > 1e-9 and share > _CLEAR_UNFORECAST:
                    found[gauge] = math.inf
            elif (error := abs(share - float(expected[gauge][0]))) <= _AGREED:
                if all_round[gauge] > 1 + _AGREED:
                    found[gauge] = error
            elif all_round[gauge] + min(0.02 + 4 * error, 0.1 + error) > 1:  # it may be further off elsewhere
                found[gauge] = error
        return found

    def _edge(self, length_mm: float, trial: Trial) -> Edge | None:
        line = Line(self._trial, NEAREST_MM, self.end_mm, trials={length_mm: trial})
        first = 1 / max([1.01, *trial.gauges.values()])
        for share in (1.006,) if trial.passes else (first, 0.9 * first, 0.5 * first, 0.0):
            if line.tried(share * length_mm).passes:
                break
        # A brake's load is not from the ranges, and so near to the forecast its worst poses in them still hold.
        is_braked = self.limiting and self.limiting[1] == BRAKE
        if is_braked and (edge := line.top()) and _SETTLED < edge.value / self.length_mm < 1 / _SETTLED:
            return edge
        return replace(line, confirm=partial(self._trial, in_full=True)).top()

    def _worse(self, edge: Edge) -> tuple[_Ray, Trial] | None:
        """Return this ray in the worst direction, with its trial, if that does not pass."""
        tried: dict[float, Trial] = {0: edge.passing}

        def turned(steps: float) -> _Ray:
            return replace(self, direction=self.direction + steps * math.tau / _ROUND, limiting=None)

        def shares(gauge: Gauge, around: float) -> list[float]:
            return [tried[(around + steps) % _ROUND].gauges.get(gauge, 0.0) for steps in (-1, 0, 1)]

        def is_told_by_neighbours(gauge: Gauge, error: float) -> bool:
            before, here, after = shares(gauge, 0)
            return here >= max(before, after) if error < _ROUGHLY else abs(before - here) + abs(after - here) < _AGREED

        tried |= {steps: turned(steps)._trial(edge.value) for steps in (1, _ROUND - 1)}
        if all(at.passes for at in tried.values()) and all(np.ptp(shares(at, 0)) < _SAME for at in edge.passing.gauges):
            return None  # the last axis turns the payload through every direction
        all_round = self._expected(edge.value, np.linspace(0, math.tau, 4 * _ROUND, endpoint=False))
        suspects = self._suspects(edge.passing, edge.value, {at: float(max(row)) for at, row in all_round.items()})
        is_jump = edge.beyond and not _over_one(edge.beyond)
        if is_jump or not all(itertools.starmap(is_told_by_neighbours, suspects.items())):
            tried |= {steps: turned(steps)._trial(edge.value) for steps in range(2, _ROUND - 1)}
        peaks = []
        for gauge in suspects:
            at = max(tried, key=lambda steps: tried[steps].gauges.get(gauge, 0.0)) if len(tried) == _ROUND else 0
            before, top, after = shares(gauge, at)
            if (bend := 2 * top - before - after) > _AGREED and abs(shift := (after - before) / (2 * bend)) > 0.02:
                peaks.append((top + bend * shift**2 / 2, at + shift))
        if peaks and (peak := max(peaks))[0] > 0.99:
            tried[peak[1]] = turned(peak[1])._trial(edge.value)
        failing = [(turned(steps), trial) for steps, trial in tried.items() if not trial.passes]
        return max(failing, key=lambda pair: max(pair[1].gauges.values(), default=0.0), default=None)


def _over_one(trial: Trial) -> list[Gauge]:
    return [gauge for gauge, share in trial.gauges.items() if share > 1]


def _limit_of(edge: Edge) -> Limit | None:
    """Name it as a forecast would."""
    if edge.beyond and len(over := _over_one(edge.beyond)) == 1 and over[0][1] in (LEVER, BRAKE):
        return edge.beyond.limit_at(over[0])
    return edge.limit and replace(edge.limit, status="")


def _each_of(rays: Rays, bench: _Bench) -> Iterator[_Ray]:
    is_short = rays.lengths_mm < rays.ends_mm
    lengths_mm = np.where(is_short, np.maximum(rays.lengths_mm / _INSIDE, NEAREST_MM), rays.ends_mm)
    rows = np.array([rays.masses_kg, rays.slants, rays.ends_mm, rays.directions, lengths_mm]).T.tolist()
    for at, ((mass_kg, slant, end_mm, direction, length_mm), limiting) in enumerate(
        zip(rows, rays.limiting(), strict=True)
    ):
        all_round = {gauge: float(shares[at]) for gauge, shares in rays.all_round.items()}
        yield _Ray(bench, rays.forecast, mass_kg, slant, end_mm, direction, length_mm, all_round, limiting)


def _vector(numbers: Array) -> Vector:
    x, y, z = (numbers.round(9) + 0.0).tolist()
    return x, y, z
