"""Puts a clash into words, with the place and the pose to show."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.clashes.clash import Clash, Kind, motors_room, part_name, turned_back
from cyclo_cad.machine.clashes.encounters import WHOLLY
from cyclo_cad.machine.clashes.links import Links
from cyclo_cad.machine.clashes.neighbours import Neighbourhood, Pair
from cyclo_cad.machine.clashes.poses import Poses
from cyclo_cad.machine.clashes.rooms import MOTOR
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import FitFinding


def finding_of(clash: Clash, around: Neighbourhood) -> FitFinding:
    kind, pair, hit, block = clash
    room, shape, poses, links = pair.room, pair.neighbour.shape, around.poses, around.poses.links
    angles = dict(zip(pair.way.axes, hit.pose.tolist(), strict=True))
    if block.is_round and _turns_only_itself(pair, links) and poses.is_drawn_stated(pair.way.axes[:1]):
        del angles[pair.way.axes[0]]  # the gearbox's own angle makes no difference
        hit = hit._replace(point=turned_back(clash, hit.pose * (np.arange(len(hit.pose)) == 0)))
    frame = poses.displacement(around.link_of(room), angles) @ room.frame
    x, y, z = (frame[:3] @ [*hit.point, 1] / 1000).tolist()
    movers = {axis: links.mover(axis) for axis in sorted(angles) if any(angles.values())}
    places = {axis: angles[axis] + at.drawn_angle for axis, at in movers.items()}
    pose = ", ".join(f"{quoted(at.label)} at {at.plan.position_text(places[axis])}" for axis, at in movers.items())
    own, other = f"the {block.name} of {quoted(room.drive.label)}", quoted(shape.label)
    verb = "may reach up to" if kind == Kind.ROUGH else "reaches about" if block.name in room.rough else "reaches"
    depth = f"{verb} {_millimetres(hit.depth_mm)} into" if hit.depth_mm < WHOLLY else "is solid all around"
    when = f"with {pose}" if pose else "as drawn"
    text = f"{other} {depth} {own}, {when}. {_remark(clash, list(angles), poses)}".strip()
    named = tuple((links.axes[axis].name, at.plan.shown(places[axis])) for axis, at in movers.items())
    found = FitFinding("warning", room.drive.name, part_name(pair), text, (x, y, z), named)
    return found._replace(status="consult") if kind < Kind.ESTIMATED else found


def _turns_only_itself(pair: Pair, links: Links) -> bool:
    """Whether the way's first axis is this gearbox, and moves nothing else that is on the way."""
    way, own = pair.way, links.skeleton.drive_link(links.topology.indices[pair.room.drive.name])
    if way.links[:1] != (own,) or len(links.axes_of(own)) > 1:
        return False
    return not any(way.axes[0] in links.axes_of(link) for link in way.links[1:])


def _remark(clash: Clash, axes: Sequence[int], poses: Poses) -> str:
    if clash.kind == Kind.UNSTATED:
        silent = [quoted(poses.links.mover(at).label) for at in poses.silent(axes)]
        if silent:
            return f"No range is stated for {few(silent)}. {poses.topology.machine.advice.range}"
    rooms = (clash.pair.room if clash.block.name == MOTOR else None, motors_room(clash.pair))
    if clash.kind == Kind.ESTIMATED and any(room and room.has_assumed_motor for room in rooms):
        return "That rests on assumed sizes of the motor. Give its flange size and body length."
    return {
        Kind.CERTAIN: "Make room, or keep the axes out of that pose." if clash.hit.pose.any() else "Make room.",
        Kind.UNREFUTED: "Within its limit on work, the search found no end of the estimates that clears it.",
        Kind.ESTIMATED: "That rests on estimated dimensions. Override them, or import the maker's model.",
        Kind.UNSTATED: "The stated ranges and moves do not pass through that pose.",
        Kind.UNPLACED: "It is not certain that this is a part, or where it rides.",
        Kind.ROUGH: "That holds for a simple outline around it. The shape itself was tried in that pose only.",
        Kind.UNDRILLED: "It has no pilot or opening there yet, so its other clashes with that are not checked.",
    }.get(clash.kind, "")


def _millimetres(depth: float) -> str:
    return f"{round(depth, 1 if depth < 10 else None):g} mm"
