"""One track for each gearbox, and for each joint that has a motion or that something else drives."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.machine.clashes.links import Links
from cyclo_cad.machine.model import Drive, Machine, Plan
from cyclo_cad.mechanics.profiles import Move

Origin = Literal["moves", "nothing", "typed", "recording", "simulation", "another axis"]


class Block(NamedTuple):
    start_s: float
    duration_s: float
    number: int  # of its move or segment, from 0
    is_dwell: bool
    name: str
    travel: float | None = None  # in its plan's unit

    @property
    def end_s(self) -> float:
        return self.start_s + self.duration_s


@dataclass(frozen=True, eq=False)
class Track:
    name: str  # of the drive or the joint
    label: str
    plan: Plan
    origin: Origin
    blocks: tuple[Block, ...]
    axis: int | None  # the one that it moves, as `Links` counts
    leader: str = ""  # the label of the track that it follows

    @property
    def length_s(self) -> float:
        return self.blocks[-1].end_s if self.blocks else 0.0

    @property
    def has_positions(self) -> bool:
        """Whether it says itself where its axis is at each instant. A typed cycle has only mean speeds."""
        return self.origin in ("moves", "recording", "simulation")


class Moves(NamedTuple):
    """What a designer has typed for one axis."""

    moves: tuple[Move, ...]
    names: tuple[str, ...]
    start_deg: float


def with_moves(machine: Machine, typed: dict[str, Moves]) -> Machine:
    """Return the machine with these moves, by the name of a drive or a joint."""

    def planned(plan: Plan, name: str) -> Plan:
        return replace(plan, moves=typed[name].moves, move_names=typed[name].names, start_deg=typed[name].start_deg)

    drives = list(machine.drives)
    for index, drive in enumerate(drives):
        if drive.name in typed:
            drives[index] = replace(drive, plan=planned(drive.plan, drive.name))
    joints = list(machine.joints)
    for index, joint in enumerate(joints):
        if joint.kind != "fixed" and joint.name in typed and (joint.plan or typed[joint.name].moves):
            joints[index] = replace(joint, plan=planned(joint.plan or Plan(slides=joint.kind == "slider"), joint.name))
    return replace(machine, drives=tuple(drives), joints=tuple(joints))


def tracks_of(links: Links, kept: Collection[str] = ()) -> list[Track]:
    """The joints that `kept` names have a track even without a motion."""
    own = [*_of_drives(links), *_of_joints(links, kept)]
    leaders = {track.axis: track for track in reversed(own) if track.blocks and track.axis is not None}
    return [
        _following(track, leaders[track.axis]) if track.axis in leaders and not track.blocks else track for track in own
    ]


def _following(track: Track, leader: Track) -> Track:
    blocks = tuple(block._replace(travel=None) for block in leader.blocks)
    return replace(track, origin="another axis", blocks=blocks, leader=leader.label)


def _of_drives(links: Links) -> Iterator[Track]:
    teams = links.topology.teams
    for index, drive in enumerate(links.topology.drives):
        axis = links.axis_at.get(teams[index].link) if index in teams else None
        if drive.case.cycle and not drive.plan.profile:
            yield Track(drive.name, drive.label, drive.plan, "typed", tuple(_segments(drive, drive.case.cycle)), axis)
        else:
            yield _track(drive.name, drive.label, drive.plan, axis)


def _of_joints(links: Links, kept: Collection[str]) -> Iterator[Track]:
    gearing, given = links.topology.gearing, {at.name for at in links.axes.values()}
    axes = {at.joint: links.axis_at.get(gearing.leaders.get(at.link, at.link)) for at in gearing.stated}
    for joint in links.topology.machine.joints:
        plan = joint.plan or Plan(slides=joint.kind == "slider")
        is_listed = plan.profile or joint.name in given or joint.name in kept
        if is_listed and joint.name not in links.topology.indices:  # a gearbox's own ties may have its name
            yield _track(joint.name, joint.label, plan, axes.get(joint))


def _track(name: str, label: str, plan: Plan, axis: int | None) -> Track:
    if plan.recording:
        is_simulated = bool(plan.recording.formula)
        whole = Block(0.0, plan.recording.profile.total_s, 0, False, "Simulation" if is_simulated else "Recording")
        return Track(name, label, plan, "simulation" if is_simulated else "recording", (whole,), axis)
    return Track(name, label, plan, "moves" if plan.moves else "nothing", tuple(_moves(plan)), axis)


def _moves(plan: Plan) -> Iterator[Block]:
    start_s = 0.0
    for number, move in enumerate(plan.moves):
        name = plan.move_names[number] if number < len(plan.move_names) else ""
        if move.time_s:
            yield Block(start_s, move.time_s, number, False, name, move.angle_deg)
        if move.dwell_s:
            yield Block(start_s + move.time_s, move.dwell_s, number, True, name)
        start_s += move.time_s + move.dwell_s


def _segments(drive: Drive, cycle: Cycle) -> Iterator[Block]:
    if len(drive.cycle_names) != len(cycle.durations_s):
        yield Block(0.0, cycle.total_s, 0, False, "Cycle")
        return
    start_s = 0.0
    for number, (name, duration_s) in enumerate(zip(drive.cycle_names, cycle.durations_s.tolist(), strict=True)):
        yield Block(start_s, duration_s, number, not cycle.moving[number], name)
        start_s += duration_s
