"""Inverse dynamics of a linkage: from the motion of its axes to the wrench that each of them takes."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from cyclo_cad.mechanics.arrays import Array, motionless
from cyclo_cad.mechanics.chain import GROUND, Load
from cyclo_cad.mechanics.linkage.bearing import Bearing, summed
from cyclo_cad.mechanics.linkage.closure import Closure
from cyclo_cad.mechanics.linkage.layout import Layout, Tension, beyond
from cyclo_cad.mechanics.linkage.poses import ByLink, Poses, cross, stacked, velocity_at, wrench_at
from cyclo_cad.mechanics.linkage.reactions import Action, Reactions, pair
from cyclo_cad.mechanics.linkage.spare import Spare
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.progress import each

_BLOCK = 2048
_NUMBERS_AT_ONCE = 1_000_000
_SLICE_M = 0.002  # along a beam, parts this near to each other count as one
_MOST_SLICES = 48
_STANDING = 1e-7  # of the fastest axis: rounding leaves such a speed on a link that rests


class Moment:
    """A linkage at some instants."""

    def __init__(self, linkage: Linkage, motion: Array, is_strict: bool = True) -> None:
        """Unless it is strict, the instants that the linkage cannot reach are dropped."""
        self.linkage, layout = linkage, linkage.layout
        rows = {at.link: (axis, at.sense) for axis, at in enumerate(layout.outputs)}
        for closure in () if is_strict else linkage.closures:
            given = np.array([rows[link][1] * motion[0, rows[link][0]] for link in closure.cluster.inputs])
            motion = motion[:, :, closure.reaches(given.reshape(-1, motion.shape[2]))]
        by_link = {link: sense * motion[:, axis] for link, (axis, sense) in rows.items()}
        for closure in linkage.closures:
            given = np.array([by_link[link] for link in closure.cluster.inputs]).reshape(-1, 3, motion.shape[2])
            by_link |= dict(
                zip(closure.cluster.links, closure.motion(given.swapaxes(0, 1)).swapaxes(0, 1), strict=True)
            )
        positions, self.speeds, accelerations = ({link: at[row] for link, at in by_link.items()} for row in range(3))
        self._fastest = np.abs(motion[1]).max(axis=0)
        self.poses = Poses(layout.members, positions, motion.shape[2])
        self._twists, self._changes = self.poses.motion(self.speeds, accelerations)

    def of_body(self, link: int, body: Body) -> Action:
        """Return its weight and its inertia forces."""
        place, twist, change = self.poses[link], self._twists[link], self._changes[link]
        centre = place.point(body.centre_m)
        acceleration = velocity_at(centre, change) + cross(twist[3:], velocity_at(centre, twist))
        spin, spin_up = place.as_drawn(twist[3:]), place.as_drawn(change[3:])
        couple = -place.turned(body.inertia_kgm2 @ spin_up + cross(spin, body.inertia_kgm2 @ spin))
        force = body.mass_kg * (self.linkage.gravity_ms2[:, None] - acceleration)
        return Action(link, centre, wrench_at(centre, force, couple))

    def of_load(self, number: int, scale: Array) -> list[Action]:
        load = self.linkage.loads[number]
        point, axes = self.poses[load.link].point(load.point_m), self.poses[load.turns_with]
        wrench = wrench_at(point, axes.vector(load.force_n), axes.vector(load.couple_nm))
        wrench = scale * (wrench + (self.of_body(load.link, load.body).wrench if load.mass_kg else 0))
        ends = [(load.link, 1)] if number < len(self.linkage.applied) else self.linkage.resisted(load.link)
        return [Action(link, point, sign * wrench) for link, sign in ends]

    def of_tension(self, tension: Tension) -> list[Action]:
        (first, second), pull = self.spring(tension)
        force = (second - first) * pull / np.maximum(np.linalg.norm(second - first, axis=0), 1e-12)
        ends = zip(tension.links, (first, second), (force, -force), strict=True)
        return [Action(link, end, wrench_at(end, at_end)) for link, end, at_end in ends]

    def spring(self, tension: Tension) -> tuple[list[Array], Array]:
        """Return its ends and its pull."""
        ends = [self.poses[link].point(end) for link, end in zip(tension.links, tension.ends_m, strict=True)]
        stretch = np.linalg.norm(ends[1] - ends[0], axis=0) - np.linalg.norm(tension.ends_m[1] - tension.ends_m[0])
        return ends, tension.force_n + tension.rate_n_per_m * stretch

    def of_friction(self, link: int, size: float) -> list[Action]:
        member, place, speed = self.poses.members[link], self.poses[link], self.speeds[link]
        along = -size * np.sign(speed) * (np.abs(speed) > _STANDING * self._fastest) * place.vector(member.frame[:3, 2])
        point = place.point(member.frame[:3, 3])
        return pair(link, member.parent, point, wrench_at(point, along) if member.slides else stacked(0 * along, along))


@dataclass(frozen=True, eq=False)
class Linkage:
    """It answers as a Chain does. Its last loads are 1 Nm, or 1 N, on each axis."""

    layout: Layout
    bodies: tuple[tuple[int, Body], ...]  # each on its link
    applied: tuple[Load, ...]
    gravity_ms2: Array
    has_losses: bool = True
    has_forces: bool = True  # of the loads
    has_springs: bool = True  # and tight belts
    is_mild: bool = False  # of the ways to share a loop's spare forces, the kindest counts
    closures: tuple[Closure, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if not self.closures:  # a changed copy keeps the poses that are solved already
            closures = tuple(Closure(self.layout.members, cluster) for cluster in self.layout.clusters)
            object.__setattr__(self, "closures", closures)

    @cached_property
    def loads(self) -> tuple[Load, ...]:
        none, units = np.zeros(3), []
        for output in self.layout.outputs:
            link, sense = output.process or (output.link, output.sense)
            _, frame, slides = self.layout.members[link]
            along = sense * frame[:3, 2]
            units.append(Load(link, frame[:3, 3], along * slides, along * (not slides), link))
        applied = (
            self.applied if self.has_forces else (replace(at, force_n=none, couple_nm=none) for at in self.applied)
        )
        return (*applied, *units)

    @cached_property
    def bearings(self) -> list[Bearing]:
        return [Bearing(self.layout.members, output) for output in self.layout.outputs]

    @cached_property
    def lossless(self) -> Linkage:
        return replace(self, has_losses=False)

    @cached_property
    def weightless(self) -> Linkage:
        return replace(self, gravity_ms2=np.zeros(3), has_springs=False)

    @cached_property
    def masses_only(self) -> Linkage:
        return replace(self.weightless, has_losses=False, has_forces=False)

    @cached_property
    def moved(self) -> list[set[int]]:
        """For each axis, the links whose place depends on it."""
        tied = {link: {link, *cluster.passive} for cluster in self.layout.clusters for link in cluster.inputs}
        return [beyond(self.layout.members, tied.get(at.link, {at.link})) for at in self.layout.outputs]

    def resisted(self, link: int) -> list[tuple[int, int]]:
        """Return the links on which a joint's process load acts, each with its sign.

        It comes from outside, on the side that moves. In a loop or a stage that may be either side, or both.
        """
        cluster = next((at for at in self.layout.clusters if link in at.links), None)
        if cluster is None:
            return [(link, 1)]
        body = next((weld.second for weld in cluster.welds if weld.first == link), link)
        ends = ((body, 1), (self.layout.members[link].parent, -1))
        return [(at, sign) for at, sign in ends if at in cluster.links]

    def carried(self, axis: int) -> list[int]:
        """Return this axis and those that it moves."""
        links = (at.link for at in self.layout.outputs)
        return [axis, *(other for other, link in enumerate(links) if other != axis and link in self.moved[axis])]

    def coupled(self, axis: int) -> list[int]:
        """Return the axes whose positions bear on the load on this one."""
        felt = set(self.moved[axis])
        felt.update(link for at in self.springs_on(axis) for link in at.links)
        felt.update(load.turns_with for load in self.applied if load.link in self.moved[axis])
        return [other for other, moved in enumerate(self.moved) if moved & felt]

    def springs_on(self, axis: int) -> list[Tension]:
        return [at for at in self.layout.tensions if self.moved[axis] & {*at.links}]

    def span(self, tension: Tension, positions: Array) -> Array:
        """Return the vector from a spring's first end to its second, in these poses."""
        (first, second), _ = Moment(self, motionless(positions)).spring(tension)
        return np.asarray(second - first)

    def displacements(self, positions: Array) -> dict[int, Array]:
        """Return for each link the 4 x 4 transform that takes it from where it is drawn into one pose."""
        poses = Moment(self, motionless(positions[:, None])).poses
        return {link: poses.matrices(link)[0] for link in self.layout.members}

    def axis_loads(self, motion: Array, scales: Array, axes: Sequence[int], only_torques: bool = False) -> Array:
        """Take (3, axes, instants) and (loads, instants) to (these axes, 6, instants). A slide's force comes last."""
        found = np.empty((len(axes), 6, motion.shape[2]))
        size = _BLOCK if only_torques else self._block
        for start in each(range(0, motion.shape[2], size)):
            block = slice(start, start + size)
            now = Moment(self, motion[:, :, block])
            actions = list(self.actions(now, scales[:, block]))
            found[:, :, block] = self.felt(now, actions, np.array([float(self.has_springs)]), axes, only_torques)
        return found

    def felt(
        self, now: Moment, actions: list[Action], tight: Array, axes: Sequence[int], only_torques: bool = False
    ) -> Array:
        """Return what these axes take of the actions. An efficiency counts only where it makes that worse."""
        bearings = [self.bearings[axis] for axis in axes]
        closures = [at for at in self.closures if at.cluster.passive and any(one.feels(at.cluster) for one in bearings)]
        reactions = [Reactions(at.constraints, now.poses) for at in closures]
        spares = [
            Spare(at, sharing)
            for at in reactions
            for sharing in at.cluster.sharings
            if not only_torques and any(bearing.is_in(sharing) for bearing in bearings)
        ]
        is_lossy = self.has_losses and any(at.efficiency < 1 for one in closures for at in one.cluster.stages)
        candidates: list[list[Array]] = [[] for _ in bearings]
        for speeds in (None, now.speeds) if is_lossy else (None,):
            balanced = self.balanced(now, reactions, actions, speeds, tight)
            for found, ways in zip(candidates, self._ways(now.poses, bearings, spares, balanced), strict=True):
                found.append(ways.reshape(-1, 6, now.poses.count))
        return np.array([at.worst(np.concatenate(found)) for at, found in zip(bearings, candidates, strict=True)])

    def balanced(
        self, now: Moment, reactions: Sequence[Reactions], actions: list[Action], speeds: ByLink | None, tight: Array
    ) -> list[Action]:
        """Return the actions with those of all welds and stages."""
        sums = summed(self.layout.members, actions, now.poses.count) if reactions else {}
        return [*actions, *(action for at in reactions for action in at.actions(sums, speeds, tight))]

    def _ways(
        self, poses: Poses, bearings: list[Bearing], spares: list[Spare], actions: list[Action]
    ) -> Iterator[Array]:
        """Yield for each bearing its wrench in every mix of the loops' ways: (ends of a beam, mixes, 6, instants)."""
        members, count = self.layout.members, poses.count
        sums = summed(members, actions, count)
        stresses = [(at, summed(members, at.actions, count), at.amounts(sums, at.sharing.ways)) for at in spares]
        for bearing in bearings:
            mixes = bearing.felt(poses, actions, sums)[:, None]
            for spare, spare_sums, amounts in (at for at in stresses if bearing.is_in(at[0].sharing)):
                added = np.einsum("wrn,erkn->ewkn", amounts, bearing.felt(poses, spare.actions, spare_sums))
                mixes = (mixes[:, :, None] + added[:, None]).reshape(len(mixes), -1, 6, count)
            if self.is_mild and mixes.shape[1] > 1:
                mixes = bearing.mildest(np.hstack([mixes, self._spared(poses, bearing, spares, actions)[:, None]]))
            yield mixes

    def _spared(self, poses: Poses, bearing: Bearing, spares: list[Spare], actions: list[Action]) -> Array:
        """Return a bearing's wrench where the gearboxes yield, and the other joints take all that they can."""
        for spare in (at for at in spares if bearing.is_in(at.sharing)):
            amounts = spare.amounts(summed(self.layout.members, actions, poses.count), spare.sharing.kindest)[0]
            actions = actions + [at._replace(wrench=(amounts[:, None] * at.wrench).sum(axis=0)) for at in spare.actions]
        return bearing.felt(poses, actions, summed(self.layout.members, actions, poses.count))

    def actions(self, now: Moment, scales: Array) -> Iterator[Action]:
        yield from (now.of_body(link, body) for link, body in self.lumps)
        yield from (at for number, scale in enumerate(scales) if scale.any() for at in now.of_load(number, scale))
        for tension in self.layout.tensions if self.has_springs else ():
            yield from now.of_tension(tension)
        for _, link, size in self.layout.frictions if self.has_losses else ():
            yield from now.of_friction(link, size)

    @cached_property
    def lumps(self) -> list[tuple[int, Body]]:
        """One body for each link; for a beam, one for each slice of it."""
        beams = {at.link: at for at in self.layout.outputs if at.supports_m}
        slices: dict[tuple[int, int], list[Body]] = defaultdict(list)
        counts = np.bincount([link for link, _ in self.bodies if link != GROUND], minlength=1)
        for link, body in self.bodies:
            number = 0
            if beam := beams.get(link):
                width_m = max(map(abs, beam.supports_m)) / _MOST_SLICES if counts[link] > _MOST_SLICES else _SLICE_M
                number = round(float((body.centre_m - beam.frame[:3, 3]) @ beam.frame[:3, 2]) / width_m)
            slices[link, number].append(body)
        return [(link, combined(bodies)) for (link, _), bodies in slices.items() if link != GROUND]

    @cached_property
    def _block(self) -> int:
        sizes = [len(one.ways) * one.spare**2 for at in self.layout.clusters for one in at.sharings]
        sizes += [6 * math.prod(len(one.ways) for one in at.sharings) for at in self.layout.clusters]
        return min(_BLOCK, max(16, _NUMBERS_AT_ONCE // max([1, *sizes])))
