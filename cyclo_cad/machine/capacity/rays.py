"""Forecasts how far out a payload may be along rays from the flange, in the worst direction about its axis."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from cyclo_cad.machine.capacity.climbs import climb
from cyclo_cad.machine.capacity.forecast import Forecast
from cyclo_cad.machine.capacity.trials import Gauge
from cyclo_cad.mechanics.arrays import Array

NEAREST_MM = 1.0

_HALVINGS, _ROUGH_HALVINGS = 14, 8
_DIRECTIONS = 16
_CLOSER = np.linspace(-0.5, 0.5, 7)  # around the worst of them, in their steps
_MOST_ROUNDS = 8
_OVER = 1.0002
_MOVED = 0.9  # a ray that has shrunk to less than this has other worst poses
_FAR_BELOW = 0.7


@dataclass(eq=False)
class Rays:
    """All arrays have an entry for each ray. A length is that of the whole offset."""

    forecast: Forecast
    masses_kg: Array
    slants: Array  # from the flange's axis
    ends_mm: Array
    lengths_mm: Array = field(init=False)
    directions: Array = field(init=False)  # about the axis, from the flange's X
    all_round: dict[Gauge, Array] = field(default_factory=dict)  # each gauge in its own worst direction

    def __post_init__(self) -> None:
        self.lengths_mm, self.directions = self.ends_mm.copy(), np.zeros(len(self.ends_mm))

    def payloads(self, lengths_mm: Array, directions: Array) -> Array:
        """Both may have further rows, for several tries on each ray."""
        across, along = lengths_mm / 1000 * np.sin(self.slants), lengths_mm / 1000 * np.cos(self.slants)
        rows = np.broadcast_arrays(self.masses_kg, across * np.cos(directions), across * np.sin(directions), along)
        return np.array(rows).reshape(4, -1)

    def settle(self) -> None:
        """Each round finds worse directions or poses, and so only shortens the rays."""
        self.shorten(roughly=True)
        self._turn()
        self.shorten(roughly=True)
        climbed_mm = np.full(len(self.slants), math.inf)
        for _ in range(_MOST_ROUNDS):
            if (self.lengths_mm <= _MOVED * climbed_mm).any():
                climbed_mm = self.lengths_mm
                climb(self.forecast, self.payloads(self.lengths_mm, self.directions), self.all_round)
            self._turn()
            if not self.shorten():
                break
        climb(self.forecast, self.payloads(self.lengths_mm, self.directions), self.all_round, for_levers=True)
        self.shorten()

    def shorten(self, roughly: bool = False) -> bool:
        """Bring each ray within the limits in its direction, or roughly to just beyond. Return whether any was over."""
        gauges = self.forecast.gauges(self.payloads(self.lengths_mm, self.directions))
        is_over = _highest(gauges, len(self.slants)) > _OVER
        low, high = np.where(is_over, NEAREST_MM, self.lengths_mm), self.lengths_mm
        for _ in range((_ROUGH_HALVINGS if roughly else _HALVINGS) * bool(is_over.any())):
            middle = np.sqrt(low * high)
            gauges = {gauge: shares for gauge, shares in gauges.items() if shares.max() > 1}
            found = self.forecast.gauges(self.payloads(middle, self.directions), gauges)
            fails = _highest(found, len(low)) > 1
            gauges = {gauge: np.where(fails, found[gauge], shares) for gauge, shares in gauges.items()}
            low, high = np.where(fails, low, middle), np.where(fails, middle, high)
        self.lengths_mm = high if roughly else low
        return bool(is_over.any())

    def _turn(self) -> None:
        def turned(steps: Array, wanted: Collection[Gauge] | None) -> dict[Gauge, Array]:
            tries = self.directions + math.tau / _DIRECTIONS * steps[:, None]
            found = self.forecast.gauges(self.payloads(self.lengths_mm, tries), wanted)
            found = {gauge: shares.reshape(tries.shape) for gauge, shares in found.items()}
            highest = _highest(found, tries.shape) - 1e-9 * np.abs(steps)[:, None]  # of equals, the one that it has
            self.directions = tries[highest.argmax(axis=0), np.arange(tries.shape[1])]
            return {gauge: shares.max(axis=0) for gauge, shares in found.items()}

        near = [gauge for gauge, shares in self.all_round.items() if shares.max() > _FAR_BELOW]
        self.all_round |= turned(np.arange(_DIRECTIONS, dtype=float), near if self.all_round else None)
        turned(_CLOSER, [gauge for gauge, shares in self.all_round.items() if shares.max() > 0.95])


def _highest(gauges: dict[Gauge, Array], shape: int | tuple[int, ...]) -> Array:
    return np.asarray(np.max([np.zeros(shape), *gauges.values()], axis=0))
