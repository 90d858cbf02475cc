"""A working cycle as steps of constant speed and torque, from segments, a trace or computed motion."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cyclo_cad.cases.peaks import sampled_peaks, segment_peaks
from cyclo_cad.mechanics.arrays import Array

Side = Literal["input", "output"]


@dataclass(frozen=True, eq=False)
class Cycle:
    """One row for each step. Speeds and torques are signed; a step with no speed is a pause.

    A step gives its speed on one side and has zero on the other, so one cycle serves every ratio. Sums are kept, as
    `select` asks for them once for each gearbox.
    """

    durations_s: Array
    input_rpm: Array
    output_rpm: Array
    torques_nm: Array
    torque_side: Side = "output"
    sampled: bool = False  # steps are samples, so the fastest one is the top speed and not a ramp's mean
    description: str = ""  # where it came from, for the report
    warnings: tuple[str, ...] = ()  # doubts about how it was read
    repeats: int = 1  # how many of the axis's own cycles it holds, where another axis's is longer
    _wear: dict[float, tuple[float, float]] = field(default_factory=dict, init=False, repr=False)

    @staticmethod
    def of(
        durations_s: ArrayLike,
        speeds_rpm: ArrayLike,
        torques_nm: ArrayLike,
        speed_side: Side,
        *,
        torque_side: Side = "output",
        sampled: bool = False,
        description: str = "",
    ) -> Cycle:
        """Return a cycle whose speeds are all given on one side."""
        durations, speeds, torques = (np.asarray(row, dtype=float) for row in (durations_s, speeds_rpm, torques_nm))
        none = np.zeros(len(speeds))
        at_input, at_output = (speeds, none) if speed_side == "input" else (none, speeds)
        return Cycle(durations, at_input, at_output, torques, torque_side, sampled, description)

    def input_speeds_rpm(self, ratio: float) -> Array:
        return self.input_rpm + self.output_rpm * ratio

    def output_torques_nm(self, ratio: float) -> Array:
        return self.torques_nm * self.torque_scale(ratio)

    def torque_scale(self, ratio: float) -> float:
        """Return what turns `torques_nm` into output torques. Efficiency never lowers a load."""
        return ratio if self.torque_side == "input" else 1.0

    def with_output_sizes(self, sizes_nm: Array, ratio: float) -> Cycle:
        """Return the cycle with output torques of these sizes, and the signs that it has."""
        return replace(self, torques_nm=np.copysign(sizes_nm / self.torque_scale(ratio), self.torques_nm))

    @cached_property
    def is_sound(self) -> bool:
        columns = (self.durations_s, self.input_rpm, self.output_rpm, self.torques_nm)
        finite = all(np.isfinite(column).all() for column in columns)
        return bool(finite and (self.durations_s >= 0).all() and self.total_s > 0)

    @cached_property
    def total_s(self) -> float:
        return float(self.durations_s.sum())

    @property
    def moving(self) -> NDArray[np.bool_]:
        """Which steps are no pause."""
        return (self.input_rpm != 0) | (self.output_rpm != 0)

    @cached_property
    def moving_s(self) -> float:
        return float(self.durations_s.sum(where=self.moving))

    @cached_property
    def peak_torque_nm(self) -> float:
        """The largest magnitude, on `torque_side`."""
        return float(np.abs(self.torques_nm).max())

    @cached_property
    def _peaks_nm(self) -> Array:
        return np.sort(sampled_peaks(self.torques_nm) if self.sampled else segment_peaks(self.torques_nm))

    def peaks_above(self, output_nm: float, ratio: float) -> int:
        """Return how many separate peaks of one cycle exceed this output torque."""
        level_nm = output_nm / self.torque_scale(ratio)
        if self.peak_torque_nm <= level_nm:
            return 0
        return len(self._peaks_nm) - int(self._peaks_nm.searchsorted(level_nm, side="right"))

    @cached_property
    def fastest_rpm(self) -> tuple[float, float]:
        """Of the steps given at the input, and of those given at the output."""
        return float(np.abs(self.input_rpm).max()), float(np.abs(self.output_rpm).max())

    @property
    def depends_on_ratio(self) -> bool:
        """Whether a figure is given at the input, and so means another motion at another ratio."""
        return self.torque_side == "input" or self.fastest_rpm[0] > 0

    def fastest_input_rpm(self, ratio: float) -> float:
        return max(self.fastest_rpm[0], self.fastest_rpm[1] * ratio)

    def wear(self, ratio: float, exponent: float) -> float:
        """Return the sum of time x |input speed| x |output torque| ^ exponent."""
        if exponent not in self._wear:
            weights = self.durations_s * np.abs(self.torques_nm) ** exponent
            self._wear[exponent] = (
                float((weights * np.abs(self.input_rpm)).sum()),
                float((weights * np.abs(self.output_rpm)).sum()),
            )
        at_input, at_output = self._wear[exponent]
        return float((at_input + at_output * ratio) * self.torque_scale(ratio) ** exponent)

    @cached_property
    def _strokes(self) -> tuple[Array, Array]:
        """Degrees turned, by side, in each run of one direction. Pauses do not end a run."""
        speeds = self.input_rpm + self.output_rpm
        moving = np.flatnonzero(speeds)
        starts = np.flatnonzero(np.diff(np.sign(speeds[moving]), prepend=0))
        at_input, at_output = (
            np.add.reduceat(6 * np.abs(side[moving]) * self.durations_s[moving], starts) if len(moving) else np.zeros(0)
            for side in (self.input_rpm, self.output_rpm)
        )
        return at_input, at_output

    def longest_stroke_deg(self, ratio: float) -> float | None:
        """Return the longest output travel between reversals; None if the cycle never reverses."""
        at_input, at_output = self._strokes
        return float((at_input / ratio + at_output).max()) if len(at_input) > 1 else None

    @cached_property
    def _ramps(self) -> tuple[float, float]:
        lasting = self.durations_s > 0
        durations = self.durations_s[lasting]
        if self.sampled:
            spans = (durations + np.roll(durations, 1)) / 2
        else:
            spans = np.minimum(durations, np.roll(durations, 1)) / 2  # a ramp's mean lies halfway up it
        first = 1 if self.sampled else 0  # a trace need not end at the speed with which it starts
        at_input, at_output = (
            float((np.abs(side[lasting] - np.roll(side[lasting], 1)) / spans)[first:].max(initial=0))
            for side in (self.input_rpm, self.output_rpm)
        )
        return at_input, at_output

    def steepest_ramp_rpm_per_s(self, ratio: float) -> float:
        """Return an estimate of the input's largest acceleration, from the changes between steps."""
        return max(self._ramps[0], self._ramps[1] * ratio)

    @cached_property
    def starts_and_stops(self) -> NDArray[np.intp]:
        """The steps between a pause and further motion at another torque, which are likely ramps."""
        moving = self.moving
        found = np.zeros_like(moving)
        for way in (1, -1):
            found |= ~np.roll(moving, way) & np.roll(moving, -way) & (self.torques_nm != np.roll(self.torques_nm, -way))
        return np.flatnonzero(found & moving)
