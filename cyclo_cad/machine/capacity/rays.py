"""Forecasts how far out a payload may be along rays from the flange, in the worst direction about its axis."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from cyclo_cad.machine.capacity.climbs import climb
from cyclo_cad.machine.capacity.forecast import Forecast
from cyclo_cad.machine.capacity.trials import DEFLECTED, LEVER, Gauge
from cyclo_cad.mechanics.arrays import Array

NEAREST_MM = 1.0

_HALVINGS, _ROUGH_HALVINGS = 14, 8
_DIRECTIONS = 16
_CLOSER = np.linspace(-0.5, 0.5, 7)  # around the worst of them, in their steps
_MOST_ROUNDS = 8
_OVER = 1.0002
_BEYOND = 1.002
_TOOTH = 0.985  # a lever is read at the worst sample of the moves, so it rises as a saw does
_MOVED = 0.9  # a ray that has shrunk to less than this has other worst poses
_FAR_BELOW = 0.7
_SIDES, _NEAR_DEFLECTED = 4, 0.93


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
        if deflections := self.forecast.deflections:  # its worst instant can be quite another in another direction
            all_round = self.payloads(self.lengths_mm, np.linspace(0, math.tau, _SIDES, endpoint=False)[:, None])
            deflections.learn(all_round.reshape(4, _SIDES, -1)[:, :, self.slants.argmax()])
        self._turn()
        self.shorten(roughly=True)
        climbed_mm = np.full(len(self.slants), math.inf)
        for _ in range(_MOST_ROUNDS):
            if (self.lengths_mm <= _MOVED * climbed_mm).any():
                climbed_mm = self.lengths_mm
                climb(self.forecast, self.payloads(self.lengths_mm, self.directions), self.all_round)
            self._turn()
            if deflections:
                payloads = self.payloads(self.lengths_mm, self.directions)
                deflections.learn(payloads[:, self.all_round[DEFLECTED] > _NEAR_DEFLECTED])
            if not self.shorten():
                break
        climb(self.forecast, self.payloads(self.lengths_mm, self.directions), self.all_round, for_levers=True)
        self.shorten()
        is_loose = np.array([gauge is None for gauge in self.limiting()]) & (self.lengths_mm < self.ends_mm)
        if is_loose.any():
            self._settle_again(is_loose)

    def limiting(self) -> list[Gauge | None]:
        """Return the gauge that is at its limit at the end of each ray, if one is."""
        beyond, found = self.forecast.gauges(self.payloads(self.lengths_mm * _BEYOND, self.directions)), []
        for at, is_short in enumerate(self.lengths_mm < self.ends_mm):
            shares = {gauge: row[at] for gauge, row in beyond.items() if row[at] > (_TOOTH if gauge[1] == LEVER else 1)}
            found.append(max(shares, key=shares.__getitem__) if shares and is_short else None)
        return found

    def _settle_again(self, is_loose: NDArray[np.bool_]) -> None:
        """These met a lever that better poses have taken back. It jumps with the direction, so look more closely."""
        rays = Rays(self.forecast, self.masses_kg[is_loose], self.slants[is_loose], self.ends_mm[is_loose])
        rays.directions = self.directions[is_loose]
        rays.shorten(roughly=True)
        for _ in range(_MOST_ROUNDS):
            rays._turn(3 * _DIRECTIONS)
            if not rays.shorten():
                break
        self.lengths_mm[is_loose], self.directions[is_loose] = rays.lengths_mm, rays.directions
        for gauge, shares in rays.all_round.items():
            self.all_round[gauge][is_loose] = shares

    def shorten(self, roughly: bool = False) -> bool:
        """Bring each ray within the limits, or roughly to just beyond them. Return whether any was well over."""
        gauges = self.forecast.gauges(self.payloads(self.lengths_mm, self.directions))
        highest = _highest(gauges, len(self.slants))
        is_over = highest > 1
        low, high = np.where(is_over, NEAREST_MM, self.lengths_mm), self.lengths_mm
        halvings = _ROUGH_HALVINGS if roughly else _HALVINGS
        for _ in range(halvings if is_over.any() else 0):
            middle = np.sqrt(low * high)
            gauges = {gauge: shares for gauge, shares in gauges.items() if shares.max() > 1}
            found = self.forecast.gauges(self.payloads(middle, self.directions), gauges)
            fails = _highest(found, len(low)) > 1
            gauges = {gauge: np.where(fails, found[gauge], shares) for gauge, shares in gauges.items()}
            low, high = np.where(fails, low, middle), np.where(fails, middle, high)
        self.lengths_mm = high if roughly else low
        return bool(highest.max() > _OVER)

    def _turn(self, count: int = _DIRECTIONS) -> None:
        def turned(steps: Array, wanted: Collection[Gauge] | None) -> dict[Gauge, Array]:
            tries = self.directions + math.tau / count * steps[:, None]
            found = self.forecast.gauges(self.payloads(self.lengths_mm, tries), wanted)
            found = {gauge: shares.reshape(tries.shape) for gauge, shares in found.items()}
            highest = _highest(found, tries.shape) - 1e-9 * np.abs(steps)[:, None]  # of equals, the one that it has
            self.directions = tries[highest.argmax(axis=0), np.arange(tries.shape[1])]
            return {gauge: shares.max(axis=0) for gauge, shares in found.items()}

        near = [gauge for gauge, shares in self.all_round.items() if shares.max() > _FAR_BELOW]
        self.all_round |= turned(np.arange(count, dtype=float), near if self.all_round else None)
        turned(_CLOSER, [gauge for gauge, shares in self.all_round.items() if shares.max() > 0.95])


def _highest(gauges: dict[Gauge, Array], shape: int | tuple[int, ...]) -> Array:
    return np.asarray(np.max([np.zeros(shape), *gauges.values()], axis=0))
