"""Runs a machine through its moves, again and again until it is back where it started."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.checks.load_measures import bearing_depth_mm, moment_nm
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.machine.worst_loads import Instants, WorstLoads, on_flange
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.profiles import Move, Profile, profile_of_moves
from cyclo_cad.mechanics.sampling import RPM, Samples, sample
from cyclo_cad.mechanics.stopping import CREEPING
from cyclo_cad.mechanics.systems import axis_loads, own_inertias

MAX_REPEATS = 360
MAX_INSTANTS = 3_000_000
MAX_INSTANTS_IN_LOOPS = 500_000

_LARGEST_STEP = math.radians(1)  # for two samples; a peak between them is missed by under 0.02 %
_WEAR_EXPONENT = 10 / 3
_ROUNDING = math.radians(0.1001)  # three moves of 33.3 degrees, and 100 back
_ROUNDED_SHARE = 1e-3


@dataclass(frozen=True, eq=False)
class CycleRun:
    mechanism: Mechanism

    @cached_property
    def profiles(self) -> dict[int, Profile]:
        return {index: axis.plan.profile for index, axis in enumerate(self.mechanism.axes) if axis.plan.profile}

    @cached_property
    def total_s(self) -> float:
        return max(profile.total_s for profile in self.profiles.values())

    @cached_property
    def samples(self) -> Samples:
        """An axis without moves stands as near to its drawn angle as its range allows."""
        profiles = []
        for axis in self.mechanism.axes:
            at_rest = math.degrees(np.clip(drawn := axis.drawn_angle, *(axis.plan.range or (drawn, drawn))))
            profiles.append(axis.plan.profile or profile_of_moves([Move(dwell_s=self.total_s)], at_rest))
        return sample(profiles, _LARGEST_STEP, self.mechanism.paces)

    @cached_property
    def _gaps(self) -> Array:
        """How far each axis ends from its start in one cycle, whole periods aside."""
        found = np.zeros(len(self.mechanism.axes))
        for index, profile in self.profiles.items():
            found[index] = math.remainder(
                profile.advance * round(self.total_s / profile.total_s), self.mechanism.periods[index]
            )
        return np.where(np.abs(found) < 1e-9, 0.0, found)

    @cached_property
    def _meant(self) -> Array:
        """The gaps that are meant. One that is tiny, also beside the axis's travel, comes from rounded angles."""
        travels = np.abs(np.diff(self.samples.angles)).sum(axis=1)
        is_rounded = np.abs(self._gaps) <= np.minimum(_ROUNDING / self.mechanism.paces, _ROUNDED_SHARE * travels)
        return np.where(is_rounded, 0.0, self._gaps)

    @cached_property
    def advances(self) -> Array:
        """What each repeat starts further on. An axis that moves a slide cannot go on, and must come back."""
        return np.where(np.isinf(self.mechanism.periods), 0.0, self._meant)

    @property
    def _one_way(self) -> list[str]:
        """The axes whose moves lack that way back."""
        return [
            quoted(axis.label)
            for axis, gap in zip(self.mechanism.axes, self._meant - self.advances, strict=True)
            if gap
        ]

    @cached_property
    def period(self) -> int | None:
        """The number of cycles after which every axis is back at its start."""
        turns = np.outer(np.arange(1, MAX_REPEATS + 1), self.advances / self.mechanism.periods)
        back = np.flatnonzero((np.abs(turns - turns.round()) <= 1e-4 * np.abs(turns[0]) * math.tau).all(axis=1))
        return int(back[0]) + 1 if len(back) else None

    @cached_property
    def offsets(self) -> Array:
        """The axes' angles at the start of each repeat, from those at the first: (repeats, axes)."""
        creeps_alone = self.period is None and np.count_nonzero(self.advances) == 1
        step = (
            np.sign(self.advances) * np.where(self.advances, self.mechanism.periods, 0) / MAX_REPEATS
            if creeps_alone
            else self.advances
        )
        return np.outer(np.arange(self.period or MAX_REPEATS), step)

    @cached_property
    def friction_nm(self) -> Array:
        """What each axis must give for it: (axes, instants)."""
        return self.mechanism.frictions_nm * self.samples.directions

    def moves(self, link: int) -> bool:
        """Whether the moves of any axis bear on this one."""
        return not self.profiles.keys().isdisjoint(self.mechanism.chain.coupled(link))

    def travel(self, index: int) -> tuple[float, float]:
        """Return the lowest and the highest angle that an axis's moves reach."""
        angles = self.samples.angles[index]
        low = float(angles.min())
        return low, low + float(self.mechanism.periods[index]) if self.advances[index] else float(angles.max())

    def notes(self) -> Iterator[str]:
        if len(self.profiles) > 1:
            yield "The moves of all axes start together."
        for axis, gap in zip(self.mechanism.axes, np.abs(self._gaps - self._meant), strict=True):
            if gap:
                yield (
                    f"The cycle of {quoted(axis.label)} ends {axis.plan.shown_length(gap):.3g} {axis.plan.unit} from "
                    "its start. That is taken as rounding, so the axis does not creep round."
                )
        if self._one_way and self._is_reversible:
            yield (
                f"The moves of {', '.join(self._one_way)} do not lead back. The way back is taken to be the same "
                "in reverse."
            )
        if self.advances.any():
            times = f"{self.period} times, until it is" if self.period else f"from {MAX_REPEATS} angles, as it is never"
            gap = f"{math.degrees(np.abs(self.advances).max()):.4g} deg"
            yield (
                f"The cycle does not end where it starts, but {gap} from there. It is run {times} back there, and the "
                "run that wears the gear most stands for the cycle."
            )

    def open_items(self) -> Iterator[str]:
        axes, counts = self.mechanism.axes, {i: self.total_s / profile.total_s for i, profile in self.profiles.items()}
        if any(abs(count - round(count)) > 1e-6 for count in counts.values()):
            times = ", ".join(f"{quoted(axes[i].label)} {profile.total_s:g} s" for i, profile in self.profiles.items())
            text = (
                f"The axes' cycles differ in length ({times}), so any two moves can meet. Give one common cycle, with "
                "dwells only where an axis really waits. If they run freely, verify each way in which their moves meet."
            )
            yield explained(text, Cause.UNEVEN_CYCLES)
        if self.period is None and np.count_nonzero(self.advances) > 1:
            yield explained(
                "Several axes never come back to their start, so their poses mix freely. Add the return moves.",
                Cause.MOVES,
            )
        if self._one_way and not self._is_reversible:
            text = (
                f"The moves of {', '.join(self._one_way)} do not lead back, and the way back has other loads. Add "
                "its moves."
            )
            yield explained(text, Cause.MOVES, *(at.name for at in axes if quoted(at.label) in self._one_way))

    @property
    def _is_reversible(self) -> bool:
        """Without losses, and with loads that always act, a move takes the same torques backwards."""
        mechanism, layout = self.mechanism, self.mechanism.layout
        if layout and (layout.frictions or any(at.efficiency < 1 for one in layout.clusters for at in one.stages)):
            return False
        resisted = any(at.plan.friction_nm for at in mechanism.gearboxes) or self.samples.process_torques_nm.any()
        return not (resisted or any(applied.segments for applied in mechanism.loads))

    def fill(self, worsts: Sequence[WorstLoads]) -> None:
        for variants in self.repeats():
            self._repeat(variants, worsts)

    def repeats(self) -> Iterator[list[Instants]]:
        """Yield for each run of the cycle its motion under each variant of the loads."""
        variants = list(self.variants())
        layout = self.mechanism.layout
        most = MAX_INSTANTS_IN_LOOPS if layout and any(at.welds for at in layout.clusters) else MAX_INSTANTS
        if len(self.offsets) * len(variants) * len(self.samples.times_s) > most:
            raise InputError(
                f"The motion needs more than the limit of {most} instants. Split the cycle, and verify every "
                "piece with its real pauses."
            )
        drawn = self.mechanism.drawn_angles
        samples, speeds = self.samples, self.samples.speeds
        if self.mechanism.layout:  # its losses go by the way that a link turns, also at the very end of a move
            speeds = np.where(speeds == 0, CREEPING * samples.directions, speeds)
        for offset in self.offsets:
            motion = np.array([samples.angles + (offset[:, None] - drawn), speeds, samples.accelerations])
            yield [variant._replace(motion=motion) for variant in variants]

    def variants(self) -> Iterator[Instants]:
        """Yield the loads over time, for each scenario and for each way round that the holding torques can act."""
        samples, timing = self.samples, self._timing()
        signs = [(1, -1) if row.any() else (1,) for row in samples.holding_torques_nm]
        for scenario, sign in itertools.product(self.mechanism.scenarios(self.profiles), itertools.product(*signs)):
            torques = np.array(sign)[:, None] * samples.holding_torques_nm
            scales = np.vstack([scenario.scales * timing, torques - samples.directions * samples.process_torques_nm])
            yield Instants(np.zeros(0), scales, scenario, lambda at: f"{samples.times_s[at]:.4g} s into the cycle")

    def _timing(self) -> Array:
        timing = np.ones((len(self.mechanism.loads), len(self.samples.times_s)))
        for row, applied in zip(timing, self.mechanism.loads, strict=True):
            if applied.segments and applied.axis in self.profiles:
                named = np.array([name in applied.segments for name in self.mechanism.axes[applied.axis].segment_names])
                row[:] = named[self.samples.moves[applied.axis]]
        return timing

    def _repeat(self, variants: list[Instants], worsts: Sequence[WorstLoads]) -> None:
        chain, friction = self.mechanism.chain, self.friction_nm
        torques, moments = np.zeros((2, *friction.shape))
        for instants in variants:
            angles, speeds, accelerations = instants.motion
            wrenches = axis_loads(chain, angles, speeds, accelerations, instants.scales)
            wrenches[:, TORQUE] -= friction
            for link, (worst, wrench) in enumerate(zip(worsts, wrenches, strict=False)):
                worst.offer(instants._replace(friction_nm=friction), wrench)
                moment = moment_nm(on_flange(worst.axis, wrench), bearing_depth_mm(worst.axis.operating_point))
                moments[link] = np.maximum(moments[link], moment)
                if not instants.scenario.emergency:
                    torques[link] = np.where(
                        np.abs(wrench[TORQUE]) > np.abs(torques[link]), -wrench[TORQUE], torques[link]
                    )
        inertias_kgm2 = own_inertias(chain, variants[0].motion[0]).max(axis=1)
        for link, worst in enumerate(worsts):
            worst.inertia_kgm2 = max(worst.inertia_kgm2, float(inertias_kgm2[link]))
            if link in self.profiles:
                self._keep_worst(worst, torques[link], moments[link])

    def _keep_worst(self, worst: WorstLoads, torques_nm: Array, moments_nm: Array) -> None:
        samples, text = self.samples, worst.axis.plan.description
        speeds_rpm = samples.speeds[worst.link] * RPM
        cycle = Cycle.of(samples.durations_s, speeds_rpm, torques_nm, "output", sampled=True, description=text)
        cycle = replace(cycle, repeats=max(1, math.floor(self.total_s / self.profiles[worst.link].total_s + 1e-6)))
        if worst.cycle is None or cycle.wear(1, _WEAR_EXPONENT) > worst.cycle.wear(1, _WEAR_EXPONENT):
            worst.cycle = cycle
        if worst.moment_curve is None or moments_nm.max() > worst.moment_curve[1].max():
            worst.moment_curve = samples.times_s, moments_nm
