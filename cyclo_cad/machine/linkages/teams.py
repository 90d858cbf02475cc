"""The gearboxes that give one coordinate, alone or with others: their shares, and the plan that they all follow."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.linkages.conversion import Conversion, led_by
from cyclo_cad.machine.linkages.gearing import Gearing
from cyclo_cad.machine.model import Course, Drive, FindingKind, Plan
from cyclo_cad.mechanics.linkage.closure import ObstacleError
from cyclo_cad.mechanics.linkage.layout import Cluster, geared
from cyclo_cad.mechanics.profiles import Profile
from cyclo_cad.units import percent

_NUDGES = np.radians([-2.0, 2.0])
_ALIKE = 1.02


class _Source(NamedTuple):
    """A joint or a gearbox whose position tells the team's."""

    label: str
    plan: Plan
    drawn: float
    link: int
    sense: float  # the link's coordinate for 1 of its own


class Team:
    def __init__(self, gearing: Gearing, link: int) -> None:
        self.gearing, self.link, self.cluster = gearing, link, gearing.clusters.get(link)
        self._drives, self._skeleton = gearing.machine.drives, gearing.skeleton
        self.links = [link, *(at for at in gearing.drives if gearing.leaders.get(at) == link)]
        self.drives = [index for at in self.links for index in gearing.drives[at]]
        self._sources = [self._source(index) for index in self.drives]
        for joint, at, sense in gearing.stated:
            if joint.plan and gearing.leaders.get(at) == link:
                self._sources.append(_Source(joint.label, joint.plan, joint.drawn, at, sense))
                for kind, text in joint.plan.remarks:
                    self._say(f"On {quoted(joint.label)}: {text}", kind)
        self.shares = self._shares()
        # By drive: the link that its moves are given at, and the sense.
        self.processes: dict[int, tuple[int, float]] = {}
        self.plans = {index: self._plan(index) for index in self.drives}

    def cluster_for(self, cluster: Cluster, index: int) -> Cluster:
        """Return the cluster as one of the drives leads it, and the others help."""
        own, shares = self._skeleton.drive_link(index), self._link_shares(index)
        helpers = (
            (link, own, shares[link] / shares[own] * self._conversion(own, link).rate)
            for link in self.links
            if link != own
        )
        return led_by(cluster, self.link, own)._replace(helpers=(*cluster.helpers, *helpers))

    def process_of(self, index: int) -> tuple[int, float] | None:
        """Return the link that takes a drive's process load, and what it takes for 1 Nm.

        A torque that is stated at the gearbox comes through the stage on its output, and so loads the teeth.
        """
        return self.processes.get(index) or self._through_stage(index)

    def _through_stage(self, index: int) -> tuple[int, float] | None:
        if not self.cluster:
            return None
        own = self._skeleton.drive_link(index)
        stages = [stage for stage in self.cluster.stages if own in stage.links]
        if len(stages) != 1 or any(own in row.links for at in self._skeleton.loops for row in at.rows):
            return None
        side = stages[0].links.index(own)
        torque = -stages[0].rates[1 - side] / stages[0].rates[side]
        share = self.shares[index] if self._drives[index].case.cycle else 1.0  # moves are those of the whole axis
        return stages[0].links[1 - side], torque * self._skeleton.drive_sense(index) / share

    def crank_of(self, index: int) -> tuple[float, float] | None:
        """Return the radius and the distance in mm of the nearest pin or tooth, if a stated torque has no one way."""
        own, frame = self._skeleton.drive_link(index), self._drives[index].frame
        if not self.cluster or self._through_stage(index):
            return None
        rows = (row for row in self._skeleton.rows.values() if own in self._skeleton.ends(row) and row.links != (own,))
        points = [self.gearing.members[row.links[0]].frame[:3, 3] for row in rows if row.links[0] in self.cluster.links]
        points += [at.point_m for stage in self.cluster.stages for at in stage.contacts if at.link == own]
        places = [1000 * (point - frame[:3, 3]) @ frame[:3, :3] for point in points]
        return min(((max(math.hypot(x, y), 1.0), float(z)) for x, y, z in places), default=None)

    def share_of_link(self, index: int) -> float:
        return self.shares[index] / self._link_shares(index)[self._skeleton.drive_link(index)]

    def braking_excess(self, index: int) -> float:
        """Return how many times its share a drive takes in a stop, if each brake slows its own part of the load."""
        cases = {at: self._drives[at].case for at in self.drives}
        torques = {
            at: case.emergency_stop.motor_torque_nm(case.stopping_motor) * self._drives[at].gearbox.ratio
            for at, case in cases.items()
            if case.emergency_stop
        }
        return max(torques[index] / sum(torques.values()) / self.shares[index], 1.0) if torques.get(index) else 1.0

    def _link_shares(self, index: int) -> dict[int, float]:
        """Where the shares add up to more than all, this drive has its own and the others have the rest."""
        others = sum(self.shares.values()) - self.shares[index]
        shares = {
            at: share if at == index else share * (1 - self.shares[index]) / others for at, share in self.shares.items()
        }
        return {link: sum(shares[at] for at in self.gearing.drives[link]) for link in self.links}

    def _source(self, index: int) -> _Source:
        drive, skeleton = self._drives[index], self._skeleton
        return _Source(
            drive.label, drive.plan, drive.drawn_angle, skeleton.drive_link(index), skeleton.drive_sense(index)
        )

    def _conversion(self, own: int, link: int) -> Conversion:
        return Conversion(self.gearing.members, self.cluster and led_by(self.cluster, self.link, own), own, link)

    def _say(self, text: str, kind: FindingKind = "open") -> None:
        self.gearing.say(kind, text, self.links)

    def _shares(self) -> dict[int, float]:
        drives = [self._drives[index] for index in self.drives]
        stated, names = [at.share for at in drives if at.share], " and ".join(quoted(at.label) for at in drives)
        if len(drives) == 1:
            if stated and stated[0] < 1:
                self._say(f"{names} has a share, but no other gearbox drives its axis, so it takes all.", "warning")
            return {self.drives[0]: 1.0}
        for fault in self._faults(drives, names):
            self._say(fault)
        rest = 1 - sum(stated)
        if len(stated) < len(drives) - 1 or (rest < 1e-9 if len(stated) < len(drives) else rest > 2e-3):
            self._say(
                f"{names} drive one axis, and how they share its torque is not known. Give each the largest share that "
                "it can get; together at least 100 %. The figures take equal shares."
            )
            return dict.fromkeys(self.drives, 1 / len(drives))
        shares = {index: self._drives[index].share or rest for index in self.drives}
        self._say(f"{names} share the torque as stated: {', '.join(map(percent, shares.values()))}.", "note")
        return shares

    def _faults(self, drives: list[Drive], names: str) -> Iterator[str]:
        if len({bool(at.case.emergency_stop) or at.case.emergency_stop_torque_nm is not None for at in drives}) > 1:
            yield (
                f"{names} drive one axis, and not all have an emergency stop. One that stops alone takes more than "
                "its share."
            )
        elif not self._stop_alike():
            yield (
                f"{names} drive one axis, and their stops differ. The one that stops harder must also slow the other's "
                "motor, so it takes more than its share. Give them the same stop, or type the stop torque of each."
            )
        for link in self.links[1:]:
            try:
                conversion = self._conversion(self.link, link)
                is_even = np.allclose(conversion.positions(_NUDGES), conversion.rate * _NUDGES, rtol=1e-4, atol=0)
            except InputError:
                is_even = False
            if not is_even:
                yield f"{names} drive one linkage at a ratio that changes, so no one share holds in all poses."

    def _stop_alike(self) -> bool:
        """Whether each would slow the axis at one rate if nothing rode on it. A typed stop torque is its own."""
        cases = [self._drives[index].case for index in self.drives]
        if not any(case.emergency_stop for case in cases) or all(case.emergency_stop_torque_nm for case in cases):
            return True
        times, rates = [], []
        for index, case in zip(self.drives, cases, strict=True):
            stop, point = case.emergency_stop, OperatingPoint(self._drives[index].gearbox, case)
            rotor_kgm2 = (case.stopping_motor.inertia_kgm2 or math.inf) + (point.input_inertia_kgm2 or 0.0)
            try:
                ratio = point.ratio.number * abs(self._conversion(self._skeleton.drive_link(index), self.link).rate)
            except InputError:
                return True  # that has a finding of its own
            times.append((stop.time_s or 0.0) if stop else 0.0)
            rates.append(stop.motor_torque_nm(case.stopping_motor) / rotor_kgm2 / ratio if stop else 0.0)
        return all(max(figures) <= _ALIKE * min(figures) for figures in (times, rates))

    def _plan(self, index: int) -> Plan:
        drive, own = self._drives[index], self._sources[self.drives.index(index)]
        plan, told = drive.plan, [at for at in self._sources if at is not own and not at.plan.is_silent]
        for source in told:
            try:
                plan = self._with(plan, index, own, source)
            except InputError as error:
                cause = str(error)
                if isinstance(error, ObstacleError):
                    where = source.plan.position_text(source.drawn + source.sense * error.positions[source.link])
                    cause = (
                        f"the linkage {'has a dead point at' if error.is_dead_point else 'cannot go beyond'} {where}"
                    )
                if source.plan.profile:
                    self._say(
                        f"The moves of {quoted(source.label)} cannot be made: {cause}. Give them to the "
                        "gearbox, or end them sooner."
                    )
                else:
                    self._say(f"The range of {quoted(source.label)} does not limit the gearbox: {cause}.", "note")
                    plan = self._all_round(plan, own, source)
        return plan

    def _all_round(self, plan: Plan, own: _Source, source: _Source) -> Plan:
        """A range at the load that is never reached leaves the gearbox free to take any angle."""
        if plan.is_silent or plan.range_deg or not (self.cluster and source.plan.range_deg):
            return plan
        rates = geared(self.cluster.stages, own.link)
        reach_deg = 180 / min(map(abs, rates.values()))
        return replace(plan, range_deg=(math.degrees(own.drawn) - reach_deg, math.degrees(own.drawn) + reach_deg))

    def _with(self, plan: Plan, index: int, own: _Source, source: _Source) -> Plan:
        conversion, given = self._conversion(own.link, source.link), source.plan
        if given.range:
            ends = own.drawn + own.sense * conversion.positions(source.sense * (np.array(given.range) - source.drawn))
            ends = np.degrees([*ends, *(plan.range or ())])
            plan = replace(plan, range_deg=(float(ends.min()), float(ends.max())), held=False)
        elif given.held and plan.is_silent:
            plan = replace(plan, held=True)
        if not given.profile:
            return plan
        on_link = given.profile.scaled(1, -source.drawn).scaled(source.sense)
        profile = conversion.profile(on_link).scaled(own.sense).scaled(1, own.drawn)
        if plan.profile or self._drives[index].case.cycle:
            if not (plan.profile and _agree(plan.profile, profile)):
                names = " and ".join(sorted(map(quoted, (own.label, source.label))))
                self._say(f"{names} move together, but each has a motion of its own. Keep one of them.")
            return plan
        if self._drives[index].case.load_inertia_kgm2:
            self._say(
                f"The moves of {quoted(source.label)} take their inertia from the parts, and not the one that is typed "
                f"for {quoted(own.label)}. Give it to a part."
            )
        number = next(number for number, at in enumerate(self._sources) if at is source)
        if number < len(self.drives) and not plan.friction_nm:  # it is the whole axis's, as the moves are
            plan = replace(plan, friction_nm=given.friction_nm * self.shares[index] / abs(conversion.rate))
        at_gearbox = self.process_of(self.drives[number]) if number < len(self.drives) else None
        link, size = at_gearbox or (source.link, source.sense)
        self.processes[index] = link, size * math.copysign(1, source.sense * conversion.rate * own.sense)
        course = Course(profile, f"As {quoted(source.label)} moves. {given.motion_text}")
        return replace(plan, course=course, move_names=given.move_names)


def _agree(first: Profile, second: Profile) -> bool:
    if len(first.durations_s) != len(second.durations_s):
        return False
    rows = [np.array([at.durations_s, at.angles, at.speeds, at.accelerations]) for at in (first, second)]
    loads = [np.array([at.process_torques_nm, at.holding_torques_nm]) for at in (first, second)]
    return bool(np.allclose(rows[0], rows[1], rtol=1e-4, atol=1e-6) and np.allclose(loads[0], loads[1]))
