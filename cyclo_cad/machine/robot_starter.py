"""A machine file to start from, for the robot of a URDF."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from cyclo_cad.errors import InputError
from cyclo_cad.machine.example_moves import NAMES, QUICKEST_S, example_moves, example_travel
from cyclo_cad.machine.readers.urdf import Robot, UrdfJoint
from cyclo_cad.machine.readers.yaml import MACHINE_FORMAT
from cyclo_cad.machine.saved_values import relative_name

_TOOL_FRAMES = ("tool0", "flange", "ee_link", "tcp")  # by how their names end; the first that is there
_TOP_OVER_MEAN = 1.5  # of a move's speed, with ramps of a third
_SLOWEST_S = 60.0
_TURNS_DEG = (0, 30, -30, 60, -60, 90, -90)
_WORTH_TURNING = 1.05

_TEXT = """\
# A robot for `cyclo-cad size`. Its links, joints and limits come from the URDF. Keys here add to those.
format: {format}
urdf:
{urdf}
  includes_drives: true  # false if its masses lack the gearboxes and motors
gravity: [0, 0, -1]

parts:
  # Give the tool and the workpiece, in the axes of `frame`. Their centre and inertia decide the wrist's gearboxes.
  {payload}: {{frame: {tool}, mass: {mass_kg:g} kg, centre: [0 mm, 0 mm, 0 mm]}}
{unknown}payload: {payload}
markers:
  tool: {{frame: {tool}}}  # add `limit: 1 mm` to have its deflection checked

# THE MOVES ARE ASSUMED, and the result says so until you put in your own. All joints move at once, with the arm out.
# A gearbox's output face is taken to be at its joint's origin. Give the real one with `frame`, `at` and `axis`.
# A joint also takes `motor`, `factors` and `emergency_stop`.
joints:
{joints}
"""


def robot_starter(
    robot: Robot,
    folder: Path,
    payload_kg: float,
    unknown: Sequence[str],
    packages: Sequence[Path],
    arguments: Mapping[str, str],
) -> str:
    """`folder` is where the file will lie, and `unknown` are the links whose masses it must ask for."""
    moving = [joint for joint in robot.joints.values() if joint.has_position and not joint.mimic]
    if not any(joint.kind == "revolute" for joint in moving):
        raise InputError(f"{robot.path}: the robot has no revolute joint, so there is no gearbox to choose")
    urdf = [f"file: {_path(robot.path, folder)}"]
    if packages:
        urdf.append(f"packages: [{', '.join(_path(at, folder) for at in packages)}]")
    pairs = ", ".join(f"{_word(name)}: {_word(value)}" for name, value in arguments.items())
    if arguments:
        urdf.append(f"args: {{{pairs}}}")
    asked = ["The URDF has no real mass for these links. Nothing that carries them passes until you give it:"]
    asked += [f"{_word(link)}: {{frame: {_word(link)}, mass: ? kg, centre: [? mm, ? mm, ? mm]}}" for link in unknown]
    time_s, middles = max(map(_least_time_s, moving)), _reaching_out(robot)
    return _TEXT.format(
        format=MACHINE_FORMAT,
        urdf="\n".join(f"  {line}" for line in urdf),
        payload=next(
            name for count in range(len(robot.links) + 1) if (name := "load" + "_" * count) not in robot.links
        ),
        tool=_word(_tool_frame(robot)),
        mass_kg=payload_kg,
        unknown="".join(f"  # {line}\n" for line in asked) if unknown else "",
        joints="\n".join(
            f"  {line}" for joint in robot.joints.values() for line in _joint(joint, middles[joint.name], time_s)
        ),
    )


def _joint(joint: UrdfJoint, middle: float, time_s: float) -> Iterator[str]:
    name = _word(joint.name)
    if joint.mimic:
        yield f"# {name} mimics {_word(joint.mimic.leader)}. If a gearbox moves it, add what ties them, or hold it:"
        yield f"# {name}: {{kind: fixed}}"
    elif joint.type == "floating":
        yield f"{name}: {{kind: fixed}}  # it floats in the URDF"
    elif joint.has_position:
        limits = " to ".join(f"{joint.scale * end:.4g}" for end in joint.limits or ())
        yield f"{name}:" + (f"  # {limits} {joint.unit}" if limits else "")
        if joint.kind == "revolute":
            yield "  gearbox: auto"
        yield f"  start: {_start(joint, middle):g} {joint.unit}"
        yield "  moves:"
        for title, move in zip(NAMES, example_moves(_travel(joint), time_s), strict=True):
            travel = f"{'angle' if joint.kind == 'revolute' else 'distance'}: {move.angle_deg:g} {joint.unit}"
            yield f"    - {{name: {title}, {travel}, time: {move.time_s:g} s, dwell: {move.dwell_s:g} s}}"


def _span(joint: UrdfJoint) -> tuple[float, float] | None:
    return joint.limits and (joint.scale * joint.limits[0], joint.scale * joint.limits[1])


def _travel(joint: UrdfJoint) -> float:
    return example_travel(_span(joint), joint.kind == "slider")


def _start(joint: UrdfJoint, middle: float) -> float:
    """Return a round position from which the move passes the middle, or comes as near as the limits allow."""
    start, travel = joint.scale * middle - _travel(joint) / 2, _travel(joint)
    if not (span := _span(joint)):
        return round(start)
    if not (spare := (span[1] - span[0]) / 50):
        return span[0]
    return (
        round(min(max(start, span[0] + spare), span[1] - spare - travel), -math.floor(math.log10(min(spare, 1)))) + 0.0
    )


def _reaching_out(robot: Robot) -> dict[str, float]:
    """Return a pose in which the arm reaches far out. Many are drawn upright, where they have little load."""
    positions = robot.positions({})
    frames, ways = robot.frames(positions), {link: robot.way_to(link) for link in robot.links}
    for joint in (at for at in robot.joints.values() if at.kind == "revolute" and not at.mimic):
        base = frames[next(at for at in ways[joint.child] if at.type != "fixed").child][:2, 3:]
        origins = np.column_stack([frames[link][:, 3] for link, way in ways.items() if joint in way])
        beyond, best_m = np.linalg.solve(frames[joint.child], origins), 0.0
        for angle in (joint.home + math.radians(turn) for turn in _TURNS_DEG):
            points = frames[joint.parent] @ joint.placement(angle) @ beyond
            reach_m = float(np.linalg.norm(points[:2] - base, axis=0).sum())
            if reach_m > _WORTH_TURNING * best_m + 1e-6 and np.clip(angle, *joint.limits or (angle, angle)) == angle:
                positions[joint.name], best_m = angle, reach_m
        frames = robot.frames(positions) if positions[joint.name] != joint.home else frames
    return positions


def _least_time_s(joint: UrdfJoint) -> float:
    """The example keeps to the URDF's speed limit."""
    needed_s = _TOP_OVER_MEAN * _travel(joint) / joint.scale / joint.speed if joint.speed else 0.0
    return max(QUICKEST_S, math.ceil(10 * min(needed_s, _SLOWEST_S)) / 10)


def _tool_frame(robot: Robot) -> str:
    def rank(link: str) -> tuple[int, ...]:
        way = robot.way_to(link)
        title = next((at for at, end in enumerate(_TOOL_FRAMES) if link.casefold().endswith(end)), len(_TOOL_FRAMES))
        axes = sum(joint.kind == "revolute" and not joint.mimic for joint in way)
        is_named = title < len(_TOOL_FRAMES)
        return not axes, title, -axes, len(way) if is_named else -len(way)

    return min(robot.links, key=rank)


def _path(path: Path, folder: Path) -> str:
    return _word(path.as_posix() if path.is_absolute() else relative_name(path, folder))


def _word(text: str) -> str:
    is_plain = re.fullmatch(r"[\w./][\w./-]*", text, re.ASCII) and text.casefold() != "null"
    return text if is_plain else json.dumps(text, ensure_ascii=not text.isprintable())
