"""Lays a machine file over its URDF: the entries that the file would have if it stated all of the robot itself."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from cyclo_cad.cases.shaft_load_reader import read_direction
from cyclo_cad.errors import InputError, quoted, suggestion
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import IN_OTHER_PARTS, Finding, Machine
from cyclo_cad.machine.readers.nodes import body_text, named, names_under, node_at, vector_text
from cyclo_cad.machine.readers.urdf import Robot, UrdfJoint, read_robot
from cyclo_cad.machine.readers.urdf_directions import PARALLEL, Directions
from cyclo_cad.machine.readers.urdf_masses import Masses
from cyclo_cad.machine.readers.urdf_mimics import MOTION_KEYS, following, mimic_findings, position_text, read_position
from cyclo_cad.machine.readers.xml_tree import Element
from cyclo_cad.machine.readers.yaml_bodies import read_mass_kg
from cyclo_cad.machine.readers.yaml_frames import in_world
from cyclo_cad.machine.readers.yaml_joints import GROUND_NAME, has_gearbox, kind_of, read_point
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.yamlio import Node

URDF_KEYS = ("file", "includes_drives", "packages", "args")

_OFF_AXIS_M = 0.001
_ADVICE = "Give each its mass and centre under 'parts', or 'mass: 0 kg' if it is only a frame."


def robot_named(node: Node, folder: Path) -> Robot:
    entries = node.mapping(URDF_KEYS, required=["file"]) if node.is_mapping else {"file": node}
    packages = entries["packages"].one_or_more() if "packages" in entries else []
    for package in packages:
        if not (folder / package.text()).is_dir():
            raise package.error(f"there is no folder {quoted(str(folder / package.text()), 200)}")
    arguments = {name: value.text() for name, value in named(entries.get("args")).items()}
    path = folder / entries["file"].text()
    try:
        return read_robot(path, [folder / package.text() for package in packages], arguments)
    except InputError as error:
        raise entries["file"].error(str(error)) from None


class Overlay:
    """`entries` is the result. Its parts include the links that are only `places`, without matter."""

    def __init__(self, entries: Mapping[str, Node], robot: Robot) -> None:
        self.robot, self.findings = robot, list[Finding]()
        self._faces_against: dict[str, bool] = {}  # the URDF's axis, by gearbox whose direction is not given
        self.positions = robot.positions(dict(self._drawn(named(entries.get("joints")))))
        self.frames = robot.frames(self.positions)
        self.entries = in_world(entries, self.frames, {"parts": robot.links, "joints": robot.joints})
        self.parts, self.joints = (named(self.entries.get(key)) for key in ("parts", "joints"))
        self.given = {name: named(node) for name, node in self.joints.items()}
        self._require_known()
        self.masses = Masses(robot, [name for name in robot.links if "mass" in named(self.parts.get(name))])
        self.places = {name for name in self.masses.frames if named(self.parts.get(name)).keys() <= {"fixed_to"}}
        parts = {name: self._part(name) for name in robot.links if not self._is_ground(name)}
        self.directions = Directions(robot, self.frames, dict(self._bodies(parts)))
        joints = self._joints()
        self.entries["joints"] = node_at(entries["joints"], joints)
        parts = self._housings(entries["urdf"], joints) | self.parts | parts
        self.entries["parts"] = node_at(entries.get("parts", entries["urdf"]), parts)
        if "payload" in entries:
            self.entries["payload"] = self._payload(entries)

    def completed(self, machine: Machine) -> Machine:
        """Add what must be said of the URDF to the machine that the entries give."""
        masses, topology = self.masses, Topology(machine)
        with_inertia = [name for name, node in self.parts.items() if "inertia" in named(node)]
        findings = (
            Finding("note", masses.total()),
            *(Finding("warning", text) for text in masses.warnings(with_inertia)),
            *mimic_findings(self.robot, self.entries["joints"].mapping(), self.given, topology),
            *self._of_pose(),
            *self._of_seats(),
            *self.findings,
        )
        return replace(
            machine,
            parts=tuple(replace(at, mass_origin=masses.unknown.get(at.name, at.mass_origin)) for at in machine.parts),
            findings=(*findings, *machine.findings),
            advice=machine.advice._replace(mass=_ADVICE),
            weighed=masses.total(),
            sources=(*self.robot.read, *machine.sources),
        )

    def _drawn(self, joints: Mapping[str, Node]) -> Iterator[tuple[str, float]]:
        for name, joint in self.robot.joints.items():
            if joint.has_position and (node := named(joints.get(name)).get("drawn_at")):
                yield name, read_position(joint, node)

    def _of_pose(self) -> Iterator[Finding]:
        own = (joint for joint in self.robot.joints.values() if "drawn_at" not in self.given.get(joint.name, ()))
        away = [f"{quoted(at.name)} at {at.scale * at.home:.4g} {at.unit}" for at in own if at.home and not at.mimic]
        if away:
            yield Finding("note", f"0 is outside the limits, so the robot counts as drawn with {few(away)}.")

    def _of_seats(self) -> Iterator[Finding]:
        joints = self.entries["joints"].mapping()
        placed = [name for name in self.robot.joints if has_gearbox(joints[name]) and "at" not in self.given[name]]
        if placed:
            text = (
                f"A URDF does not say where a gearbox sits, so the output face of {few(map(quoted, placed))} is taken "
                "to be at the joint's origin. The tilting moment depends on that: give the real 'at'."
            )
            yield Finding("warning", text, tuple(placed))
        if faces := self._faces_against:
            ways = (
                f"{way} the URDF's axis for {few(map(quoted, names))}"
                for way, is_against in (("along", False), ("against", True))
                if (names := [name for name in faces if faces[name] == is_against])
            )
            text = (
                "A URDF does not say which way a gearbox faces. It is taken to face the link on its output, which is "
                f"{', and '.join(ways)}. The bearing's loads depend on that: give the real 'axis'."
            )
            yield Finding("warning", text, tuple(faces))

    def _require_known(self) -> None:
        """A misspelt name would be taken for something new."""
        robot = self.robot
        for name, node in self.joints.items():
            if name not in robot.joints and "between" not in self.given[name]:
                hint = suggestion(name, robot.joints) if robot.joints else ""
                raise node.error(f"{robot.path.name} has no such joint, and a new one needs 'between'. {hint}")
        jointed = names_under("between", self.joints.values()) | names_under("fixed_to", self.parts.values())
        jointed |= {f"{name}.housing" for name in self.joints}
        for name, node in self.parts.items():
            if name not in robot.links and name not in jointed and "fixed_to" not in named(node):
                hint = suggestion(name, robot.links)
                raise node.error(f"{robot.path.name} has no such link, and a new part needs 'fixed_to'. {hint}")

    def _is_ground(self, link: str) -> bool:
        return link == GROUND_NAME and link not in self.robot.holders

    def _part(self, name: str) -> Node:
        given, body, content = named(self.parts.get(name)), self.masses.weighed.get(name), dict[str, Any]()
        mass_kg = read_mass_kg(given["mass"]) if "mass" in given else None
        if body and mass_kg != 0:
            content = body_text(body.with_mass(mass_kg or body.mass_kg).placed(self.frames[name]))
            content["source"] = f"typed, spread as in {self.masses.file}" if mass_kg else self.masses.file
            if given.keys() >= {"mass", "centre", "inertia"}:
                del content["source"]
        if name not in self.robot.holders and "fixed_to" not in given:
            self._require_base(name)
            content["fixed_to"] = GROUND_NAME
        return _merged(self.robot.links[name].element, content, self.parts.get(name))

    def _require_base(self, root: str) -> None:
        robot = self.robot
        is_stray = root in self.masses.frames and all(joint.parent != root for joint in robot.joints.values())
        if root != robot.roots[0] and not is_stray:
            raise robot.links[root].element.error(
                f"no joint ties this link to the robot on {quoted(robot.roots[0])}. Add that joint, or give the part "
                "'fixed_to' in the machine file if it is drawn at the world's origin"
            )

    def _bodies(self, parts: Mapping[str, Node]) -> Iterator[tuple[str, Body]]:
        for name, entries in ((name, node.mapping()) for name, node in parts.items()):
            if "mass" in entries and "centre" in entries:
                yield name, Body.point(read_mass_kg(entries["mass"]), read_point(entries["centre"]))

    def _joints(self) -> dict[str, Node]:
        robot = self.robot
        found = {
            name: self._joint(joint, self._limits(joint)) for name, joint in robot.joints.items() if not joint.mimic
        }
        for name, joint in robot.joints.items():
            if mimic := robot.leader_of(joint):
                leader = found[mimic.leader]
                keys = following(joint, mimic, robot.joints[mimic.leader], leader)
                if self.given.get(name, {}).keys() & MOTION_KEYS:
                    keys = {key: entry for key, entry in keys.items() if key not in ("moves", "start")}
                found[name] = self._joint(joint, keys if self._can_follow(name, leader) else {})
        return {name: found[name] for name in robot.joints} | {n: at for n, at in self.joints.items() if n not in found}

    def _can_follow(self, name: str, leader: Node) -> bool:
        """A gearbox's follower must get its motion from what ties them. So must one in a stage or a loop."""
        if kind_of(leader) == "fixed" or ("gearbox" in self.given.get(name, ()) and has_gearbox(self.joints[name])):
            return True
        tied = names_under("joints", named(self.entries.get("couplings")).values())
        ends = names_under("between", (node for at, node in self.joints.items() if at not in self.robot.joints))
        is_looped = any(self.robot.joints[name] in self.robot.way_to(link) for link in ends)
        return not (has_gearbox(leader) or name in tied or is_looped)

    def _limits(self, joint: UrdfJoint) -> dict[str, Any]:
        given = self.given.get(joint.name, {})
        if joint.limits:
            return {"range": [position_text(joint, end) for end in joint.limits]}
        if joint.has_position and joint.type != "continuous" and not given.keys() & {"range", "kind"}:
            taken = "a whole turn is checked" if joint.kind == "revolute" else "only its moves tell how far it slides"
            text = f"The joint {quoted(joint.name)} has no real limits in {self.masses.file}, so {taken}."
            self.findings.append(Finding("warning", text))
        return {"range": ["-180 deg", "180 deg"]} if joint.kind == "revolute" and "cycle" not in given else {}

    def _joint(self, joint: UrdfJoint, motion: dict[str, Any]) -> Node:
        node, given = self.joints.get(joint.name), self.given.get(joint.name, {})
        kind = kind_of(node) if node and "kind" in given else motion.get("kind", joint.kind)
        if not kind:
            raise joint.element.error(
                "nothing holds a floating link, so the loads are not known. If it stands still, give the joint "
                "'kind: fixed' in the machine file"
            )
        content: dict[str, Any] = {"kind": kind, "between": [joint.parent, joint.child]}
        if kind == "fixed":
            posed = node and node_at(node, {key: entry for key, entry in given.items() if key != "drawn_at"})
            return _merged(joint.element, content, posed)
        content["at"] = vector_text(1000 * self.frames[joint.child][:3, 3], "mm")
        if kind == joint.kind and joint.has_position:
            content |= motion | {"drawn_at": position_text(joint, self.positions[joint.name])}
        merged = _merged(joint.element, content, node)
        self._note_other_axis(joint, given)
        return node_at(merged, merged.mapping() | self._direction(joint, merged))

    def _direction(self, joint: UrdfJoint, merged: Node) -> dict[str, Any]:
        """Whichever way a gearbox faces, and whichever link holds its housing, angles count as in the URDF."""
        entries, given = merged.mapping(), self.given.get(joint.name, {})
        if "reversed" in given:
            raise given["reversed"].error("angles count as in the URDF, whichever way 'axis' points. Leave this out")
        between = [at.text() for at in entries["between"].one_or_more()]
        sense = -1 if between[:1] == [joint.child] or between[1:] == [joint.parent] else 1
        counting = sense * self.directions.axis(joint)
        likely = sense * self.directions.towards_child(joint)
        axis = np.array(read_direction(entries["axis"])) if "axis" in entries else likely
        is_against = axis @ counting < -1e-9
        if not has_gearbox(merged):
            return {"axis": vector_text(-axis if is_against else axis)}
        if "axis" not in given:
            self._faces_against[joint.name] = bool(axis @ self.directions.axis(joint) < 0)
        return {"axis": vector_text(axis), "reversed": str(is_against)}

    def _note_other_axis(self, joint: UrdfJoint, given: Mapping[str, Node]) -> None:
        """Most likely it was meant in the link's axes, and `frame` is forgotten."""
        axis, faults = self.directions.axis(joint), []
        if not joint.has_position:
            return
        if "axis" in given and (cosine := abs(axis @ read_direction(given["axis"]))) < PARALLEL:
            faults.append(f"is turned by {np.degrees(np.arccos(cosine)):.3g} deg against")
        if "at" in given and joint.kind == "revolute":
            away_m = np.linalg.norm(np.cross(read_point(given["at"]) - self.frames[joint.child][:3, 3], axis))
            if away_m > _OFF_AXIS_M:
                faults.append(f"is {1000 * away_m:.4g} mm beside")
        if faults:
            text = (
                f"The joint {quoted(joint.name)} {' and '.join(faults)} its axis in {self.masses.file}, so this is "
                f"another robot. If its place is meant in a link's axes, add 'frame: {joint.child}'."
            )
            self.findings.append(Finding("warning", text))

    def _housings(self, urdf: Node, joints: Mapping[str, Node]) -> dict[str, Node]:
        if urdf.is_mapping and "includes_drives" in urdf.mapping() and not urdf.mapping()["includes_drives"].flag():
            return {}
        counted = node_at(urdf, {"mass": "0 kg", "source": IN_OTHER_PARTS})
        return {f"{name}.housing": counted for name in self.robot.joints if has_gearbox(joints[name])}

    def _payload(self, typed: Mapping[str, Node]) -> Node:
        """Its flange is the frame in which it is given. `typed` are the entries that still name their frames."""
        node = self.entries["payload"]
        entries = node.mapping(required=["part"]) if node.is_mapping else {"part": node}
        owners = named(typed.get("loads")) | named(typed.get("parts"))
        stating = [typed["payload"]] if node.is_mapping else []
        stating += [owners[at.text()] for at in entries["part"].one_or_more() if at.text() in owners]
        if not (link := next((named(at)["frame"].text() for at in stating if "frame" in named(at)), None)):
            return node
        frame, (index, sign) = self.frames[link], self.directions.out_of(link)
        flange = {"at": vector_text(1000 * frame[:3, 3], "mm")}
        if "axis" not in entries:
            flange |= {"axis": vector_text(sign * frame[:3, index]), "x_axis": vector_text(frame[:3, (index + 1) % 3])}
            if (index, sign) != (2, 1):
                text = (
                    f"The tool flange is taken to face along {'-' if sign < 0 else ''}{'XYZ'[index]} of {quoted(link)}."
                )
                self.findings.append(Finding("note", text))
        return node_at(node, flange | entries)


def _merged(element: Element, content: Mapping[str, Any], given: Node | None) -> Node:
    """The file's keys replace the URDF's."""
    supplied = node_at(Node(None, element.file, element.line, element.text("name")[:60]), content)
    return node_at(given or supplied, supplied.mapping() | named(given))
