"""Checks one machine again and again, with other payloads and speeds, and spares it most searches of its ranges.

Speed does not change the loads at rest, so those searches are only remembered. For another payload the poses that were
worst before can stand in. They are real poses, so what fails in them fails; what passes is not yet sure.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from cyclo_cad.machine.capacity.trials import Trial
from cyclo_cad.machine.mechanism import Mechanism
from cyclo_cad.machine.model import Machine
from cyclo_cad.machine.over_range import PoseSearch, pose_search
from cyclo_cad.machine.result import MachineResult, check_machine
from cyclo_cad.machine.worst_loads import NOTICEABLE, WorstLoads
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import Chain
from cyclo_cad.mechanics.climbing import scattered_poses
from cyclo_cad.mechanics.landscape import Measure
from cyclo_cad.mechanics.one_axis import at_rest
from cyclo_cad.mechanics.systems import within_a_period

SCATTERED = 64  # poses that stand in beside those that were found

AxisKey = tuple[tuple[str, ...], bytes, int]


@dataclass
class Sought:
    """What the searches of one axis were asked, and what they found."""

    ranges: Array
    scattered: Array  # (axes, poses), from the drawn pose
    found: list[Array] = field(default_factory=list)
    scales: dict[bytes, Array] = field(default_factory=dict)  # of the loads, for each way in which they act together
    latest: dict[int, Array] = field(default_factory=dict)  # a pose for each of so many measures

    @property
    def poses(self) -> Array:
        return np.hstack([*self.found, self.scattered])


class Judge(PoseSearch):
    def __init__(self, strict: bool) -> None:
        self.strict = strict
        self.sought: dict[AxisKey, Sought] = {}
        self._poses: dict[Hashable, Array] = {}
        self._inertias: dict[Hashable, float] = {}
        self._may_stand_in = self._stood_in = False

    def checked(self, machine: Machine) -> MachineResult:
        token = pose_search.set(self)
        try:
            return check_machine(machine, self.strict)
        finally:
            pose_search.reset(token)

    def trial(self, machine: Machine, in_full: bool) -> Trial:
        self._may_stand_in, self._stood_in = not in_full, False
        result = self.checked(replace(machine, markers=tuple(at for at in machine.markers if at.limit_m)))
        return Trial(result, is_full=not self._stood_in)

    def poses(self, worst: WorstLoads, ranges: Array, measures: Sequence[Measure], scales: Array) -> Array:
        if not (sought := self.sought.get(axis_key(worst))):
            scattered = scattered_poses(within_a_period(ranges, worst.mechanism.rhythms), SCATTERED, math.inf)
            sought = self.sought[axis_key(worst)] = Sought(ranges, scattered)
        if (key := (_masses_key(worst, ranges), scales.tobytes(), len(measures))) not in self._poses:
            if self._stands_in(worst, ranges) and len(measures) in sought.latest:
                self._stood_in = True
                return _worst_of(worst, ranges, measures, scales, sought)
            self._poses[key] = sought.latest[len(measures)] = super().poses(worst, ranges, measures, scales)
            sought.found.insert(0, self._poses[key])
            if not any(at.emergency and scale for at, scale in zip(worst.mechanism.loads, scales[:, 0], strict=False)):
                sought.scales[scales.tobytes()] = scales
        return self._poses[key]

    def inertia_kgm2(self, worst: WorstLoads, ranges: Array) -> float:
        if (key := _masses_key(worst, ranges)) not in self._inertias:
            if self._stands_in(worst, ranges) and not _is_inertia_checked(worst):
                return 0.0
            self._inertias[key] = super().inertia_kgm2(worst, ranges)
        return self._inertias[key]

    def _stands_in(self, worst: WorstLoads, ranges: Array) -> bool:
        """The search along one axis is quick as it is."""
        chain = worst.mechanism.chain
        spans = np.diff(ranges)[chain.coupled(worst.link)]
        return self._may_stand_in and isinstance(chain, Chain) and int(np.count_nonzero(spans)) > 1


def axis_key(worst: WorstLoads) -> AxisKey:
    """Equal for the same axis of the same mechanism, whatever it carries."""
    mechanism = worst.mechanism
    frames = b"".join(axis.frame.tobytes() for axis in mechanism.gearboxes)
    return tuple(axis.label for axis in mechanism.axes), frames, worst.link


def _masses_key(worst: WorstLoads, ranges: Array) -> Hashable:
    """All that differs between the searches of one axis, but for the loads that act."""
    return axis_key(worst), worst.mechanism.is_mild, ranges.round(9).tobytes(), _masses(worst.mechanism)


def _masses(mechanism: Mechanism) -> Hashable:
    bodies = [
        *((at.link, at.body) for at in mechanism.parts),
        *((at.load.link, at.load.body) for at in mechanism.loads),
    ]
    return tuple((link, at.mass_kg, at.centre_m.tobytes(), at.inertia_kgm2.tobytes()) for link, at in bodies)


def _worst_of(worst: WorstLoads, ranges: Array, measures: Sequence[Measure], scales: Array, sought: Sought) -> Array:
    """Of equals, a measure keeps the pose that the search gave it."""
    poses = np.hstack([sought.latest[len(measures)], sought.poses]).clip(ranges[:, :1], ranges[:, 1:])
    chain = worst.mechanism.chain
    assert isinstance(chain, Chain)
    wrenches = at_rest(chain, worst.link, scales)(poses)
    sizes, own = np.array([measure(wrenches) for measure in measures]), np.arange(len(measures))
    largest = sizes.max(axis=1)
    return poses[:, np.where(sizes[own, own] >= largest - NOTICEABLE * (1 + abs(largest)), own, sizes.argmax(axis=1))]


def _is_inertia_checked(worst: WorstLoads) -> bool:
    """Moves give the torque to accelerate. Then only these checks take the largest inertia in the ranges."""
    case, is_fine_cyclo = worst.axis.case, worst.axis.gearbox.frame.edition.family == "Fine Cyclo"
    asked = (case.limits.frequency_hz, case.limits.starting_time_s, case.motor.starting_torque_nm)
    return any(asked) or not (worst.cycle and is_fine_cyclo) or case.load_inertia_kgm2 is not None
