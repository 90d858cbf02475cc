"""Finds the instant at which a marker of one mechanism is furthest from where rigid gearboxes would have it."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.machine.deflection.compliance import MM_PER_M_ARCMIN, Compliance, Holding, Strain
from cyclo_cad.machine.deflection.levers import is_tied, levers_of
from cyclo_cad.machine.linkage_findings import linkage_findings
from cyclo_cad.machine.mechanism import Axis, Mechanism, Scenario
from cyclo_cad.machine.over_cycle import CycleRun
from cyclo_cad.machine.over_range import ranges_of
from cyclo_cad.machine.stated_loads import unknown_motion
from cyclo_cad.machine.typed_cycle import steepest_ramp, top_speed
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.linkage.poses import cross
from cyclo_cad.mechanics.linkage.search import Search
from cyclo_cad.mechanics.linkage.system import Linkage
from cyclo_cad.mechanics.search import first_largest
from cyclo_cad.mechanics.swarm import highest_pose
from cyclo_cad.mechanics.systems import axis_loads, within_a_period
from cyclo_cad.mechanics.turns import blocks
from cyclo_cad.progress import each

_MOST_SIGNS = 8  # up to so many, to try every mix is the quickest way


@dataclass(frozen=True, eq=False)
class Probe:
    """A marker in a mechanism."""

    mechanism: Mechanism
    link: int
    point_m: Array
    shares: tuple[float, ...]  # of its axis's torque, for each gearbox
    is_kind: bool = False  # a further support keeps a gearbox from tilting

    @cached_property
    def compliances(self) -> dict[int, Compliance]:
        """By axis: the gearboxes that move the marker."""
        return {
            index: Compliance(axis.operating_point, self._holding(index))
            for index, axis in enumerate(self.mechanism.gearboxes)
            if self.link in self.mechanism.moved_by(index)
        }

    @cached_property
    def coupled(self) -> list[int]:
        """The axes whose positions bear on the deflection."""
        return sorted({other for axis in self.compliances for other in self.mechanism.chain.coupled(axis)})

    def levers(self, loading: Loading) -> Array:
        axes = list(self.compliances)
        levers = levers_of(self.mechanism, axes, self.link, self.point_m, loading.motion, loading.scales)
        for lever, axis in zip(levers, axes, strict=True):
            if is_tied(self.mechanism, axis):  # the gearboxes that share its axis yield as far as it does
                lever[:, :TORQUE] /= self.shares[axis]
        return levers

    def sizes_mm(self, typed_nm: Array, wrenches: Array, levers: Array) -> Array:
        moved, added = self.moved_mm(typed_nm, wrenches, levers)
        return _length(moved) + added

    def moved_mm(self, typed_nm: Array, wrenches: Array, levers: Array) -> tuple[Array, Array]:
        """Return the marker's displacement with the worst signs, and the size of what has no known direction."""
        moved, added, plays = np.zeros((3, wrenches.shape[2])), np.zeros(wrenches.shape[2]), []
        for (axis, compliance), wrench, lever in zip(self.compliances.items(), wrenches, levers, strict=True):
            torques_nm = np.array([wrench[TORQUE], -wrench[TORQUE]]) + typed_nm[axis]
            forwards, backwards = np.add(*compliance.furthest_arcmin(torques_nm))
            half_arm = lever[:, TORQUE] * (MM_PER_M_ARCMIN / 2)
            moved += (forwards - backwards) * half_arm
            if (play := (forwards + backwards) * half_arm).any():
                plays.append(play)
            if compliance.holding == "beam":
                added += _length(compliance.tilted_mm(wrench, lever))
            else:
                moved += compliance.tilted_mm(wrench, lever)
        return furthest(moved, np.array(plays)) if plays else moved, added

    def _holding(self, axis: int) -> Holding:
        system = self.mechanism.chain
        if self.mechanism.gearboxes[axis].case.output_supported:
            return "supported"
        if not isinstance(system, Linkage):
            return "alone"
        if any(system.bearings[axis].is_in(at) for cluster in system.layout.clusters for at in cluster.sharings):
            return "loop"
        if system.layout.outputs[axis].supports_m:
            return "supported" if self.is_kind else "beam"
        return "alone"


class Worst(NamedTuple):
    size_mm: float
    pose: str
    angles: Array  # of the mechanism's axes, from the drawn pose
    strains: dict[int, Strain]  # by axis; none if the loads could not be found
    open_items: tuple[str, ...] = ()  # about the motion
    instant: Loading | None = None


class Loading(NamedTuple):
    """Each has a column for every instant."""

    motion: Array  # (3, axes, instants)
    scales: Array
    friction_nm: Array
    typed_nm: Array  # (gearboxes, instants)
    is_typed_motion: bool = False  # then the typed torque has what the motion takes

    def at(self, block: slice) -> Loading:
        motion, scales, friction_nm, typed_nm = (rows[..., block] for rows in self[:4])
        return Loading(motion, scales, friction_nm, typed_nm, self.is_typed_motion)


def worst_of(probe: Probe) -> Worst:
    try:
        return _Finder(probe).worst()
    except InputError as error:  # a dead point, or a limit
        return Worst(0.0, "", np.zeros(0), {}, (f"The loads could not be found: {str(error).rstrip('.')}.",))


def typed_torque_nm(axis: Axis, segments: list[int] | None = None) -> float:
    """Return the largest torque that is typed for these segments, or for any."""
    point, peak_nm = axis.operating_point, abs(axis.case.peak_torque_nm or 0.0)
    if axis.plan.profile or not point.cycle:
        return peak_nm
    sizes = np.abs(point.cycle.output_torques_nm(point.ratio.number))
    if segments is None or len(sizes) != len(axis.segment_names):
        return point.peak_torque.number if point.peak_torque else 0.0
    return max(peak_nm, float(sizes[segments].max()))


class _Finder:
    def __init__(self, probe: Probe) -> None:
        self.probe, self.mechanism, self.run = probe, probe.mechanism, CycleRun(probe.mechanism)
        self.axes = list(probe.compliances)
        self.is_moved = any(map(self.run.moves, self.axes))

    def worst(self) -> Worst:
        mechanism, run = self.mechanism, self.run
        mechanism.require_few_axes()
        ranges = ranges_of(run)
        coupled = {index: mechanism.axes[index] for index in self.probe.coupled}
        found = list(self._in_moves()) if self.is_moved else []
        if any(axis.plan.range_deg or not axis.plan.profile for axis in coupled.values()):
            found = [*self._in_ranges(ranges), *found]
        items = [*run.open_items(), *unknown_motion(coupled)] if self.is_moved else []
        items += [text for at in self.axes for kind, text in linkage_findings(mechanism, at, ranges) if kind == "open"]
        return found[int(first_largest(np.array([at.size_mm for at in found])))]._replace(open_items=tuple(items))

    def _in_moves(self) -> Iterator[Worst]:
        run = self.run
        for instants in (at for variants in run.repeats() for at in variants if not at.scenario.emergency):
            typed_nm = self._typed_nm(instants.scenario).repeat(instants.motion.shape[2], axis=1)
            loading = Loading(instants.motion, instants.scales, run.friction_nm, typed_nm)
            at = int(first_largest(self._sizes_mm(loading)))
            yield self._described(loading.at(slice(at, at + 1)), instants.when(at), instants.scenario)

    def _in_ranges(self, ranges: Array) -> Iterator[Worst]:
        mechanism = self.mechanism
        from_drawn = within_a_period(ranges - mechanism.drawn_angles, mechanism.rhythms)
        for scenario in (at for at in mechanism.scenarios() if not at.emergency):
            for rates in self._typed_rates(scenario):
                worst = self._highest(partial(self._in_poses, scenario, self._typed_nm(scenario), rates), from_drawn)
                is_typed = rates.any() or worst.typed_nm[self.axes].any()
                yield self._described(worst, "with the typed torques" if is_typed else "at rest", scenario)

    def _highest(self, loading: Callable[[Array], Loading], ranges: Array) -> Loading:
        """A linkage can have narrow peaks, near a dead centre or a spring's pinch, and needs the slower search."""

        def sizes(poses: Array) -> Array:
            return self._sizes_mm(loading(poses))

        system, coupled = self.mechanism.chain, self.probe.coupled
        if not isinstance(system, Linkage):
            return loading(highest_pose(sizes, ranges, coupled))
        tensions = {id(at): at for axis in self.axes for at in system.springs_on(axis)}
        springs = [partial(system.span, at) for at in tensions.values()]
        return loading(Search(sizes, [np.asarray], ranges, coupled, self.mechanism.paces, springs).highest())

    def _typed_nm(self, scenario: Scenario) -> Array:
        gearboxes = enumerate(self.mechanism.gearboxes)
        return np.array([[typed_torque_nm(axis, scenario.segments.get(index))] for index, axis in gearboxes])

    def _typed_rates(self, scenario: Scenario) -> Iterator[Array]:
        """Yield speeds and accelerations: none, and for an axis on its own the ends of those of its typed cycle."""
        axes, first = self.mechanism.axes, self.axes[0]
        speed = top_speed(axes[first], scenario.segments.get(first)) if len(self.probe.coupled) == 1 else 0.0
        ramp = (steepest_ramp(axes[first]) or 0.0) if speed else 0.0
        for pair in dict.fromkeys([(0.0, 0.0), *itertools.product((0.0, speed), (ramp, -ramp))]):
            yield np.multiply.outer(pair, np.eye(len(axes))[:, [first]])

    def _in_poses(self, scenario: Scenario, typed_nm: Array, rates: Array, poses: Array) -> Loading:
        count, none = poses.shape[1], np.zeros(poses.shape)
        scales = np.vstack([scenario.scales.repeat(count, axis=1), none])
        motion = np.array([poses, *(rates + none)])
        return Loading(motion, scales, none, typed_nm.repeat(count, axis=1), bool(rates.any()))

    def _described(self, loading: Loading, when: str, scenario: Scenario) -> Worst:
        wrenches, levers = self._strained(loading)
        moved, added = self.probe.moved_mm(loading.typed_nm, wrenches, levers)
        length, angles = float(np.linalg.norm(moved)), loading.motion[0, :, 0]
        direction = moved[:, 0] / (length or 1)
        strains = {
            axis: Strain(wrench[:, 0], float(loading.typed_nm[axis, 0]), lever[:, :, 0], direction)
            for axis, wrench, lever in zip(self.axes, wrenches, levers, strict=True)
        }
        positions = self.mechanism.positions_text({at: angles[at] for at in self.probe.coupled})
        return Worst(length + float(added[0]), f"{when}, {positions}{scenario.name}", angles, strains, instant=loading)

    def _sizes_mm(self, loading: Loading) -> Array:
        parts = map(loading.at, each(list(blocks(loading.motion.shape[2]))))
        return np.concatenate([self.probe.sizes_mm(part.typed_nm, *self._strained(part)) for part in parts])

    def _strained(self, loading: Loading) -> tuple[Array, Array]:
        """Return the wrenches and the levers of the gearboxes that move the marker."""
        system, (angles, speeds, accelerations) = self.mechanism.chain, loading.motion
        wrenches = axis_loads(system, angles, speeds, accelerations, loading.scales)
        if loading.is_typed_motion:
            wrenches[:, TORQUE] = axis_loads(system, angles, load_scales=loading.scales, only_torques=True)[:, TORQUE]
        wrenches[:, TORQUE] -= loading.friction_nm
        return wrenches[self.axes], self.probe.levers(loading)


def furthest(centre: Array, plays: Array) -> Array:
    """Return the longest sum of (3, instants) and each of (plays, 3, instants) with either sign."""
    if len(plays) <= _MOST_SIGNS:
        return _longest(np.tensordot(_signs(len(plays)), plays, 1) + centre)
    # The sums are the corners of a solid. Each of its faces is spanned by two plays, once no three are in one plane.
    askew = plays + 1e-6 * np.abs(plays).max() * np.random.default_rng(0).normal(size=(len(plays), 3, 1))
    found = centre
    for pair in map(list, itertools.combinations(range(len(plays)), 2)):
        signs = np.sign((askew * cross(*askew[pair])).sum(axis=1, keepdims=True))
        signs[pair] = 0
        face = np.array([(signs * plays).sum(axis=0), *plays[pair]])
        found = _longest(np.array([found, furthest(centre, face)]))
    return found


def _longest(sums: Array) -> Array:
    return np.asarray(sums[np.einsum("sin,sin->ns", sums, sums).argmax(axis=1), :, np.arange(sums.shape[2])].T)


@cache
def _signs(count: int) -> Array:
    return np.array(list(itertools.product((1.0, -1.0), repeat=count)))


def _length(vectors: Array) -> Array:
    return np.asarray(np.sqrt(np.einsum("...in,...in->...n", vectors, vectors)))
