"""The link on which each shape rides, the links between two, and the axes whose positions move them."""

from __future__ import annotations

import math
from collections import defaultdict, deque
from collections.abc import Collection
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.machine.bundles import Bundle
from cyclo_cad.machine.linkages.skeleton import Step
from cyclo_cad.machine.mechanism import Mover
from cyclo_cad.machine.model import Plan
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.linkage.layout import ancestry
from cyclo_cad.mechanics.linkage.rhythm import MOST_ROUNDS, SLIDE_PACE, Rhythm
from cyclo_cad.mechanics.transmissions import Follower, kept


class Given(NamedTuple):
    """An axis: a gearbox, or a joint that something else moves."""

    name: str
    link: int
    sense: float  # the link's coordinate for 1 of its position


class Links:
    """An axis is known by its drive's index. Joints have the numbers after those."""

    def __init__(self, topology: Topology) -> None:
        self.topology, self.skeleton, self.members = topology, topology.skeleton, topology.skeleton.members
        gearing, skeleton = topology.gearing, topology.skeleton
        self.axes = {
            first: Given(topology.drives[first].name, link, skeleton.drive_sense(first))
            for link, (first, *_) in gearing.drives.items()
            if gearing.is_input(link)
        }
        self.axis_at = {at.link: axis for axis, at in self.axes.items()}
        self._joints = dict(enumerate((at.joint for at in gearing.stated), len(topology.drives)))
        for axis, (joint, link, sense) in enumerate(gearing.stated, len(topology.drives)):
            if gearing.is_input(link) and link not in self.axis_at:
                self.axes[axis], self.axis_at[link] = Given(joint.name, link, sense), axis
        clusters = {cluster.links: cluster for cluster in gearing.clusters.values()}
        followers = [kept(Follower(self.members, cluster)) for cluster in clusters.values()]
        self.followers = {link: at for at in followers for link in at.cluster.links}
        self._locked = {step.edge for step in gearing.unclosed}
        self.mover, self.rhythm, self.rates = cache(self._mover), cache(self._rhythm), cache(self._rates)
        self.between = cache(self._between)

    def link_of(self, node: str) -> int:
        owner = self.topology.owner(node)
        if owner is not None and owner in self._locked and node == self.topology.turning_side(owner):
            return self.skeleton.drive_link(owner)
        return self.skeleton.link_of(node)

    def is_followed(self, node: str) -> bool:
        """False if it is in a linkage that is not computed, so that it is known only as drawn."""
        return self.topology.group(node) not in self._unfollowed

    def axes_of(self, link: int) -> list[int]:
        """Return those on which its coordinate depends."""
        rates = self.rates(link)
        return [self.axis_at[at] for at in self.followers[link].cluster.inputs] if rates is None else list(rates)

    def moved_by(self, axis: int) -> list[int]:
        follower = self.followers.get(link := self.axes[axis].link)
        return [at for at in follower.cluster.links if axis in self.axes_of(at)] if follower else [link]

    def period(self, axis: int, links: Collection[int]) -> float:
        """Return the travel of an axis after which these links are as they were."""
        travel, rounds = self._rounds(axis, links)
        return travel * (rounds or math.inf)

    def family(self, axis: int) -> tuple[int, ...]:
        """Return the axes whose moves start together with this one's."""
        return self._families[axis]

    def _mover(self, axis: int) -> Mover:
        if joint := self._joints.get(axis):
            return Mover(joint.label, LoadCase(), joint.plan or Plan(), (), joint.drawn)
        drive, team = self.topology.planned(axis), (self.topology.drives[at] for at in self.topology.teams[axis].drives)
        typed = [at for at in team if at.case.cycle] if drive.plan.is_silent else []
        idles = typed and not any(OperatingPoint(at.gearbox, at.case).motion for at in typed)
        plan = replace(drive.plan, held=True) if idles else drive.plan
        return Mover(drive.label, drive.case, plan, (), drive.drawn_angle)

    def _rates(self, link: int) -> dict[int, float] | None:
        """Return its coordinate for 1 of each axis, or None if a loop makes that change."""
        if (axis := self.axis_at.get(link)) is not None:
            return {axis: self.axes[axis].sense}
        if (rates := self.followers[link].even_rates(link) if link in self.followers else {}) is None:
            return None
        return {self.axis_at[at]: rate * self.axes[self.axis_at[at]].sense for at, rate in rates.items()}

    def _rhythm(self, axis: int) -> Rhythm:
        travel, rounds = self._rounds(axis, links := self.moved_by(axis))
        paces = (
            abs(rates[axis]) * (SLIDE_PACE if self.members[at].slides else 1)
            for at in links
            if (rates := self.rates(at))
        )
        return Rhythm(travel * (rounds or MOST_ROUNDS), min(paces))

    def _rounds(self, axis: int, links: Collection[int]) -> tuple[float, int | None]:
        """Return the travel in which the slowest gets round, and after how many of those all are back, if ever."""
        links = [link for link in links if axis in self.axes_of(link)]
        rates = np.array([found[axis] if (found := self.rates(link)) else math.nan for link in links])
        if np.isnan(rates).any():
            cluster = (follower := self.followers[self.axes[axis].link]).cluster
            travel, travels = follower.closure.round_of(cluster.inputs.index(self.axes[axis].link))
            gone = np.nan_to_num(travels[list(map(cluster.links.index, links))])
        else:
            gone = rates * (travel := math.tau / float(np.abs(rates).min()))
        if any(self.members[link].slides and abs(at) > 1e-6 for link, at in zip(links, gone, strict=True)):
            return math.inf, 1
        are_back = (np.abs(np.sin(np.outer(np.arange(1, MOST_ROUNDS + 1), gone) / 2)) < 1e-4).all(axis=1)
        return travel, int(are_back.argmax()) + 1 if are_back.any() else None

    def _between(self, start: int, end: int) -> list[tuple[int, int]]:
        """Return the links that move, each with -1 if it is passed towards the ground. In a loop, the short way."""
        if not self._welds:
            own, other = ancestry(self.members, start), ancestry(self.members, end)
            steps = [*((at, -1) for at in own if at not in other), *((at, 1) for at in other[::-1] if at not in own)]
            return [step for step in steps if self.axes_of(step[0])]
        found: dict[int, list[tuple[int, int]]] = {}
        waiting = deque([(start, list[tuple[int, int]]())])
        while end not in found:
            link, steps = waiting.popleft()
            if link not in found:
                found[link] = steps
                for beyond, step in self._edges[link]:
                    if step and self.axes_of(step[0]):
                        waiting.append((beyond, [*steps, step]))
                    else:
                        waiting.appendleft((beyond, steps))
        return found[end]

    @cached_property
    def _welds(self) -> list[tuple[int, int]]:
        return [(weld.first, weld.second) for at in dict.fromkeys(self.followers.values()) for weld in at.cluster.welds]

    @cached_property
    def _edges(self) -> dict[int, list[tuple[int, tuple[int, int] | None]]]:
        found: dict[int, list[tuple[int, tuple[int, int] | None]]] = defaultdict(list)
        for link, member in self.members.items():
            found[link].append((member.parent, (link, -1)))
            found[member.parent].append((link, (link, 1)))
        for first, second in self._welds:
            found[first].append((second, None))
            found[second].append((first, None))
        return found

    @cached_property
    def _families(self) -> dict[int, tuple[int, ...]]:
        ties = [[axis for axis in family if axis in self.axes] for family in self.topology.families()]
        for given in self.axes.values():
            own = self.followers[given.link].cluster.links if given.link in self.followers else (given.link,)
            ties.append([axis for link in (*own, *ancestry(self.members, given.link)) for axis in self.axes_of(link)])
        found = {axis: frozenset([axis]) for axis in self.axes}
        for tie in ties:
            together = frozenset[int]().union(*(found[axis] for axis in tie))
            found |= dict.fromkeys(together, together)
        return {axis: tuple(sorted(family)) for axis, family in found.items()}

    @cached_property
    def _unfollowed(self) -> set[str]:
        """The rigid groups beyond a joint whose motion is not known, although it is in a loop or a stage."""
        gearing, growth = self.topology.gearing, self.skeleton.growth
        doubted = {remark.links for remark in gearing.remarks if remark.kind == "open"}
        loose = {link for link in self.members if link not in self.followers and link not in self.axis_at}
        for cluster in (at.cluster for at in set(self.followers.values())):
            if len(cluster.inputs) + len(cluster.passive) < len(cluster.links) and frozenset(cluster.links) in doubted:
                loose.update(set(cluster.links) - self.axis_at.keys())
        unknown = {row.step for row in self.skeleton.rows.values() if loose.intersection(row.links)}
        for closer in gearing.unclosed:
            unknown |= {*growth.path(closer.start)} ^ {*growth.path(closer.end)}
        found: set[str] = set()
        for group, step in growth.steps.items():
            if step.start in found or (step in unknown and isinstance(step.edge, Bundle) and not self._is_given(step)):
                found.add(group)
        return found

    def _is_given(self, step: Step) -> bool:
        row = self.skeleton.rows.get(step.edge) if step.edge is not None else None
        return row is not None and row.links[0] in self.axis_at
