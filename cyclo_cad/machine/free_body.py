"""All that acts on what a gearbox holds, at one instant and item by item, so that a checker can add it up.

Vectors are in the gearbox's axes, which turn with the member that turns. Units are SI.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.mechanism import LinkPart, Mechanism
from cyclo_cad.machine.worst_loads import State
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.mechanics.linkage.bearing import summed
from cyclo_cad.mechanics.linkage.layout import Layout, Member, Output
from cyclo_cad.mechanics.linkage.poses import about, velocity_at
from cyclo_cad.mechanics.linkage.reactions import Action, Reactions
from cyclo_cad.mechanics.linkage.system import Linkage, Moment
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.mechanics.systems import own_inertias

MOST_LISTED_PARTS = 16

_ENDS = ("pinned", "clamped")
_NONE = np.zeros(3)
_ROUNDING = 1e-7  # of the largest force or moment


class Item(NamedTuple):
    label: str
    point_m: Array = _NONE
    force_n: Array = _NONE
    couple_nm: Array = _NONE  # beside the force's own moment
    mass_kg: float | None = None
    acceleration_ms2: Array | None = None  # of a mass's centre
    inertia_kgm2: float | None = None  # what the axis feels of a mass
    travel_m: Array = _NONE  # of the point, while the axis turns by 1 rad about z
    turn: Array = _NONE  # of the body, likewise

    @property
    def moment_nm(self) -> Array:
        return np.asarray(np.cross(self.point_m, self.force_n) + self.couple_nm)

    @property
    def torque_nm(self) -> float:
        """What it does to the axis through any stage or linkage, by virtual work."""
        return float(self.force_n @ self.travel_m + self.couple_nm @ self.turn)


def about_axis(label: str, torque_nm: float, inertia_kgm2: float | None = None) -> Item:
    along = np.array([0.0, 0.0, 1.0])
    return Item(label, couple_nm=torque_nm * along, inertia_kgm2=inertia_kgm2, turn=along)


def inertia_of(items: Iterable[Item]) -> float:
    return sum(item.inertia_kgm2 or 0.0 for item in items)


def as_linkage(mechanism: Mechanism) -> Linkage:
    """A chain is a linkage without loops, so one code lists both."""
    if isinstance(mechanism.chain, Linkage):
        return mechanism.chain
    members = {link: Member(axis.parent, axis.frame) for link, axis in enumerate(mechanism.gearboxes)}
    layout = Layout(members, tuple(Output(link, member.frame) for link, member in members.items()))
    bodies, loads = tuple((at.link, at.body) for at in mechanism.parts), tuple(at.load for at in mechanism.loads)
    return Linkage(layout, bodies, loads, mechanism.gravity_ms2)


class FreeBody:
    def __init__(self, mechanism: Mechanism, axis: int, state: State) -> None:
        linkage = as_linkage(mechanism)
        self._mechanism, self._axis, self._state = mechanism, axis, state
        self._linkage = linkage.lossless if state.in_stop else linkage
        self._bearing, self._now = linkage.bearings[axis], Moment(self._linkage, state.motion[:, :, None])
        place, frame = self._now.poses[self._bearing.output.link], self._bearing.output.frame
        # Where the housing turns, the link's frame is the gearbox's turned over about X.
        self.sense = -1 if mechanism.gearboxes[axis].case.fixed == "flange" else 1
        self._flip = np.array([1, self.sense, self.sense])
        self._axes = place.turn[:, :, 0] @ frame[:3, :3] * self._flip
        self._origin = place.point(frame[:3, 3])[:, 0]

    @property
    def gravity_ms2(self) -> Array:
        return np.asarray(self._mechanism.gravity_ms2 @ self._axes)

    @property
    def is_linked(self) -> bool:
        """Whether a stage or a loop passes torque to the axis."""
        return any(at.passive and self._bearing.output.link in at.links for at in self._linkage.layout.clusters)

    @cached_property
    def held(self) -> list[Item]:
        """What acts on the gearbox itself. Its sum is the gearbox's load."""
        items = [item for link, item in self._items if link in self._bearing.carried]
        reactions, end = self._way
        items += [self._item(label, action) for label, action in reactions if label]
        whole = self._wrench(items)
        felt = self._felt(reactions)[end]
        if supports := self._bearing.output.supports_m:
            places = ", ".join(f"{1000 * self.sense * at:.5g}" for at in supports)
            taken = (felt - whole) * [1, 1, 1, 1, 1, 0]
            label = f"Taken by the further supports at z = {places} mm, with the gearbox as a {_ENDS[end]} end"
            items.append(Item(label, _NONE, taken[:3], taken[3:]))
        if (share := self._bearing.output.share) != 1:
            label = f"Torque that the other gearboxes on this axis take, {100 * (1 - share):.4g} %"
            items.append(about_axis(label, (share - 1) * whole[TORQUE], (share - 1) * inertia_of(items)))
        return [*items, *self._friction]

    @cached_property
    def moved(self) -> list[Item]:
        """All that the axis moves, through stages and loops too. The sum of their torques is the gearbox's."""
        items = [item for link, item in self._items if link in self._linkage.moved[self._axis]]
        lossless, lossy = (self._felt(at)[0, TORQUE] for at in (self._reactions(False), self._way[0]))
        if self._is_shared:
            own_kgm2 = own_inertias(self._linkage, self._state.motion[0, :, None])[self._axis, 0]
            others = lossless - sum(item.torque_nm for item in items), own_kgm2 - inertia_of(items)
            items.append(about_axis("Taken by the other gearboxes that drive the same parts", *others))
        if self._is_noticeable(lossy - lossless):
            items.append(about_axis("Losses of the stages, by their efficiency", lossy - lossless))
        return [*items, *self._friction]

    def allowance(self, worst: Array) -> list[Item]:
        """Where loads can be shared in several ways, the checks take each force and moment at its worst of all.

        `worst` is that wrench, in the link's frame. Return what it has beyond the one way that `held` shows.
        """
        layout = self._linkage.layout
        has_ways = self._bearing.output.supports_m or self._is_lossy or any(at.sharings for at in layout.clusters)
        rest = (worst * np.tile(self._flip, 2) - self._wrench(self.held)) * [1, 1, 1, 1, 1, 0]
        if not (has_ways and self._is_noticeable(float(np.abs(rest).max()))):
            return []
        label = (
            "Allowance: the worst of all ways in which supports, loops and losses can share the load, less the above"
        )
        return [Item(label, _NONE, rest[:3], rest[3:])]

    @property
    def _friction(self) -> list[Item]:
        friction_nm = self._state.friction_nm
        return [about_axis("Friction of this axis", -self.sense * friction_nm)] if friction_nm else []

    @property
    def _is_shared(self) -> bool:
        output, clusters = self._bearing.output, self._linkage.layout.clusters
        return output.share != 1 or any(leader == output.link for at in clusters for _, leader, _ in at.helpers)

    @property
    def _is_lossy(self) -> bool:
        stages = (stage for cluster in self._linkage.layout.clusters for stage in cluster.stages)
        return self._linkage.has_losses and any(stage.efficiency < 1 for stage in stages)

    def _is_noticeable(self, size: float) -> bool:
        return bool(abs(size) > _ROUNDING * (1 + np.abs(self._state.wrench).max()))

    @cached_property
    def _items(self) -> list[tuple[int, Item]]:
        """Each part, load, spring and friction, with the link that it acts on."""
        mechanism, linkage, now = self._mechanism, self._linkage, self._now
        found = [(at.link, self._item(at.label, now.of_body(at.link, at.body), at.body)) for at in self._parts()]
        for number in np.flatnonzero(self._state.scales).tolist():
            load, scale = linkage.loads[number], self._state.scales[number]
            body = replace(load.body, mass_kg=scale * load.mass_kg) if load.mass_kg else None
            for action in now.of_load(number, np.array([scale])):
                found.append((action.link, self._item(mechanism.load_labels[number], action, body)))
        for tension in linkage.layout.tensions:
            found += [(at.link, self._item(tension.label, at)) for at in now.of_tension(tension)]
        for label, link, size in linkage.layout.frictions if linkage.has_losses else ():
            acting = (at for at in now.of_friction(link, size) if at.wrench.any())
            found += [(at.link, self._item(f"Friction of {label}", at)) for at in acting]
        return found

    def _parts(self) -> Iterator[LinkPart]:
        """Yield the heaviest parts that the axis moves, and then for each link all its others as one body."""
        moved = (part for part in self._mechanism.parts if part.link in self._linkage.moved[self._axis])
        parts, others = sorted(moved, key=lambda part: -part.body.mass_kg), defaultdict(list)
        yield from parts[:MOST_LISTED_PARTS]
        for part in parts[MOST_LISTED_PARTS:]:
            others[part.link].append(part)
        for link, rest in others.items():
            label = f"The other {len(rest)} parts on {self._mechanism.link_label(link)}, together"
            yield LinkPart(label, link, combined(part.body for part in rest)) if rest[1:] else rest[0]

    def _item(self, label: str, action: Action, body: Body | None = None) -> Item:
        force, couple = about(action.point, action.wrench).reshape(2, 3)
        twist = self._twists.get(action.link, np.zeros((6, 1)))
        travel, turn = velocity_at(action.point, twist)[:, 0], twist[3:, 0]
        point, force, couple, travel_m, turned = (
            np.array([action.point[:, 0] - self._origin, force, couple, travel, turn]) @ self._axes
        )
        item = Item(label, point, force, couple, travel_m=travel_m, turn=turned)
        if body is None:
            return item
        felt = self._now.of_body(action.link, Body.point(1.0, body.centre_m)).wrench[:3, 0]  # by 1 kg: g - a
        spin = self._now.poses[action.link].as_drawn(twist[3:])[:, 0]
        return item._replace(
            mass_kg=body.mass_kg,
            acceleration_ms2=self.gravity_ms2 - felt @ self._axes,
            inertia_kgm2=float(body.mass_kg * travel @ travel + spin @ body.inertia_kgm2 @ spin),
        )

    @cached_property
    def _twists(self) -> dict[int, Array]:
        """How each link moves while the axis alone turns about the gearbox's z, at 1 rad/s."""
        motion = self._state.motion[:, :, None] * np.array([1, 0, 0])[:, None, None]
        motion[1, self._axis] = self.sense
        turning = Moment(self._linkage, motion)
        return turning.poses.motion(turning.speeds, {})[0]

    @cached_property
    def _actions(self) -> list[Action]:
        return list(self._linkage.actions(self._now, self._state.scales[:, None]))

    @cached_property
    def _way(self) -> tuple[list[tuple[str, Action]], int]:
        """The reactions, with losses or without, and the beam's end that come nearest to the worst."""
        worst, ways = self._state.wrench * np.tile(self._flip, 2), []
        worst[TORQUE] -= sum(item.torque_nm for item in self._friction)
        for with_losses in (False, True) if self._is_lossy else (False,):
            reactions = self._reactions(with_losses)
            ways += [(np.abs(felt - worst).sum(), reactions, end) for end, felt in enumerate(self._felt(reactions))]
        return min(ways, key=lambda way: way[0])[1:]

    def _reactions(self, with_losses: bool) -> list[tuple[str, Action]]:
        """Return those of stages and loops. Only one that comes from outside what the gearbox holds has a label."""
        now, carried, found = self._now, self._bearing.carried, []
        sums = summed(self._linkage.layout.members, self._actions, 1)
        for closure in (at for at in self._linkage.closures if at.cluster.passive and self._bearing.feels(at.cluster)):
            labels = [f"Force of the stage {stage.label}" for stage in closure.cluster.stages for _ in stage.contacts]
            labels += ["Force in the joint that closes the loop"] * len(closure.cluster.welds)
            speeds = now.speeds if with_losses else None
            actions = Reactions(closure.constraints, now.poses).actions(sums, speeds, np.ones(1))
            for label, first, second in zip(labels, actions[::2], actions[1::2], strict=True):
                for action, opposite in ((first, second), (second, first)):
                    found.append((label if action.link in carried and opposite.link not in carried else "", action))
        return found

    def _felt(self, reactions: list[tuple[str, Action]]) -> Array:
        """Return the gearbox's wrench for each way to hold a beam's end: (ends, 6)."""
        actions = [*self._actions, *(action for _, action in reactions)]
        sums = summed(self._linkage.layout.members, actions, 1)
        return np.asarray(self._bearing.felt(self._now.poses, actions, sums)[:, :, 0] * np.tile(self._flip, 2))

    @staticmethod
    def _wrench(items: list[Item]) -> Array:
        return np.asarray(sum((np.concatenate([item.force_n, item.moment_nm]) for item in items), np.zeros(6)))
