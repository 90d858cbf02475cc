"""From a machine file to a Machine. A slip that can be told from the file alone is refused, with its line."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from cyclo_cad import units, yamlio
from cyclo_cad.cases.shaft_load_reader import read_vector
from cyclo_cad.errors import quoted, suggestion
from cyclo_cad.machine.model import WORLD, Doubt, Drive, Finding, Joint, Machine, Part
from cyclo_cad.machine.readers.bare_robot import refuse_bare_robot
from cyclo_cad.machine.readers.nodes import limited, named, refuse_keys
from cyclo_cad.machine.readers.urdf import Robot
from cyclo_cad.machine.readers.yaml_bodies import BODY_KEYS, read_body, read_centre_and_inertia
from cyclo_cad.machine.readers.yaml_findings import read_findings, read_fits, remarks_on
from cyclo_cad.machine.readers.yaml_frames import in_world
from cyclo_cad.machine.readers.yaml_joints import (
    GROUND_NAME,
    NO_GEARBOX,
    NO_MOVES_TO_RESIST,
    has_gearbox,
    kind_of,
    read_joint,
    read_point,
)
from cyclo_cad.machine.readers.yaml_loads import read_loads
from cyclo_cad.machine.readers.yaml_payload import MAX_MARKERS, read_marker, read_payload
from cyclo_cad.machine.readers.yaml_shapes import Shapes
from cyclo_cad.machine.readers.yaml_stages import MAX_SPRINGS, MAX_STAGES, read_coupling, read_spring
from cyclo_cad.machine.readers.yaml_urdf import Overlay, robot_named
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.yamlio import Node

MACHINE_FORMAT = 1
MAX_JOINTS = 500
MAX_COUPLED = 12

MACHINE_KEYS = (
    "format", "urdf", "gravity", "parts", "joints", "couplings", "springs", "loads", "markers", "payload", "findings",
    "fits",
)  # fmt: skip
PART_KEYS = (*BODY_KEYS, "source", "fixed_to", "doubt")
DOUBT_KEYS = ("why", "least", "most", "on", "loose")


def read_machine(path: Path) -> Machine:
    refuse_bare_robot(path)
    return machine_from(yamlio.load(path), path.parent)


def machine_from(
    root: Node, folder: Path, objects: Mapping[str, object] | None = None, robot: Robot | None = None
) -> Machine:
    """The files that it names are looked for in `folder`.

    `objects` are the shapes of parts that are no files, and `robot` is its URDF if that has been read already.
    """
    entries = root.mapping()
    if "format" in entries:  # before the keys, of which a later format may have more
        entries["format"].require_format(MACHINE_FORMAT)
    if "cycle" in entries and "joints" not in entries:
        raise root.error("this is a load case, and not a machine. Use 'cyclo-cad check DESIGNATION' on it")
    shapes = Shapes(root.mapping(MACHINE_KEYS, required=["joints"]), folder, objects or {})
    if "urdf" not in entries:
        return shapes.completed(_Reader(in_world(shapes.entries, {}, {}), folder).machine())
    overlay = Overlay(shapes.entries, robot or robot_named(entries["urdf"], folder))
    return shapes.completed(overlay.completed(_Reader(overlay.entries, folder, overlay.places).machine()))


class _Reader:
    def __init__(self, entries: Mapping[str, Node], folder: Path, places: Collection[str] = ()) -> None:
        """`places` are the parts that stand for no matter."""
        self.entries, self.folder, self.places = entries, folder, places
        self.parts, self.loads = named(entries.get("parts")), named(entries.get("loads"))
        self.joints = limited(entries, "joints", MAX_JOINTS)
        driven = [name for name, node in self.joints.items() if has_gearbox(node)]
        if not driven:
            raise entries["joints"].error("no joint has a 'gearbox', so there is nothing to check")
        self.sides = [f"{name}.{side}" for name in driven for side in ("housing", "output", "input")]
        inputs = [f"{name}.input" for name in driven]
        refuse_keys(self.joints, inputs, "this name is taken by a gearbox's input; give the joint another")
        self.known = dict.fromkeys([GROUND_NAME, *self.parts, *self.sides])

    def machine(self) -> Machine:
        joints = [joint for name, node in self.parts.items() for joint in self._fixing(name, node)]
        drives = []
        for name, node in self.joints.items():
            first, second = self._between(node)
            found = read_joint(name, node, (first, second), self.folder)
            if isinstance(found, Drive):
                drives.append(replace(found, has_motor=found.motor_part in self.parts))
                joints += [
                    Joint(name, name, "fixed", pair) for pair in ((first, found.housing), (second, found.output))
                ]
            else:
                joints.append(self._placed(found, node))
        used = {part for joint in joints for part in joint.parts}
        joints += [Joint(at.name, at.name, "fixed", (at.input, at.housing)) for at in drives if at.input in used]
        parts = tuple(_part(name, node) for name, node in self.parts.items() if name not in self.places)
        machine = Machine(_gravity(self.entries.get("gravity")), parts, tuple(joints), tuple(drives))
        machine = replace(machine, doubts=tuple(doubt for part in parts for doubt in self._doubts(part)))
        kinds = {name: kind_of(node) for name, node in self.joints.items()} | {at.input: "revolute" for at in drives}
        couplings = [read_coupling(*at, kinds) for at in limited(self.entries, "couplings", MAX_STAGES).items()]
        springs = [read_spring(*at, self._between) for at in limited(self.entries, "springs", MAX_SPRINGS).items()]
        machine = replace(machine, couplings=tuple(couplings), springs=tuple(springs))
        topology = Topology(machine)
        self._require_held(topology)
        self._require_moves_for_friction(topology)
        self._require_use(topology)
        loads = (load for name, node in self.loads.items() for load in read_loads(name, node, topology, self._name))
        machine = replace(machine, loads=tuple(loads))
        payload = read_payload(self.entries["payload"], machine, topology) if "payload" in self.entries else None
        saved = read_findings(self.entries["findings"], topology) if "findings" in self.entries else ()
        findings = (*remarks_on(topology, payload), *self._forgotten_gearboxes(topology), *saved)
        markers = (read_marker(*entry, self._name) for entry in limited(self.entries, "markers", MAX_MARKERS).items())
        machine = replace(machine, findings=tuple(dict.fromkeys(findings)), markers=tuple(markers), payload=payload)
        if "fits" in self.entries:
            return replace(machine, fits=tuple(read_fits(self.entries["fits"], topology)))
        return machine

    def _require_moves_for_friction(self, topology: Topology) -> None:
        for index, drive in enumerate(topology.drives):
            friction = self.joints[drive.name].mapping().get("friction_torque")
            if friction and not (topology.planned(index).plan.profile or topology.open_items[index]):
                raise friction.error(NO_MOVES_TO_RESIST)

    def _require_use(self, topology: Topology) -> None:
        """Refuse what would be ignored, and ask for what only a linkage needs."""
        skeleton = topology.skeleton
        for joint in (at for at in topology.machine.joints if at.stop and not topology.stops_by_itself(at)):
            stop = self.joints[joint.name].mapping()["emergency_stop"]
            raise stop.error("this needs moves that something else makes. If a gearbox moves the joint, give it there")
        for joint, link, _ in skeleton.coordinates():
            if link in topology.gearing.clusters:
                self.joints[joint.name].mapping(required=["at"])

    def _forgotten_gearboxes(self, topology: Topology) -> Iterator[Finding]:
        for joint in (at for at in topology.driven_otherwise() if "gearbox" not in self.joints[at.name].mapping()):
            yield Finding(
                "warning",
                f"The joint {quoted(joint.label)} has moves and no 'gearbox', so what drives it is not checked. Give "
                f"its gearbox, or write 'gearbox: {NO_GEARBOX}' if something else drives it.",
            )

    def _name(self, node: Node) -> str:
        if (name := node.text()) not in self.known:
            raise node.error(f"there is no part {quoted(name)}. {suggestion(name, [GROUND_NAME, *self.parts][:200])}")
        return WORLD if name == GROUND_NAME else name

    def _fixing(self, name: str, node: Node) -> Iterator[Joint]:
        if name == GROUND_NAME or (name in self.sides and not name.endswith(".housing")):
            raise node.error("this name is taken; give the part another")
        if fixed_to := named(node).get("fixed_to"):
            yield Joint(name, name, "fixed", (name, self._name(fixed_to)))

    def _doubts(self, part: Part) -> Iterator[Doubt]:
        if node := named(self.parts[part.name]).get("doubt"):
            entries = node.mapping(DOUBT_KEYS, required=["most"])
            least = read_body(entries["least"]) if "least" in entries else None
            if (most := read_body(entries["most"])).mass_kg < (least.mass_kg if least else 0) * (1 - 1e-9):
                raise entries["most"].error("this is less than the least")
            on = tuple(map(self._name, entries["on"].one_or_more())) if "on" in entries else ()
            why = entries["why"].text() if "why" in entries else "is in doubt"
            yield Doubt(
                part.name,
                part.label,
                why,
                least,
                most,
                on,
                is_held=not on and not ("loose" in entries and entries["loose"].flag()),
            )

    def _between(self, node: Node) -> tuple[str, str]:
        between = node.mapping(required=["between"])["between"]
        names = [self._name(part) for part in between.one_or_more()]
        if len(names) != 2 or names[0] == names[1]:
            raise between.error("name two different parts, as in [ground, arm]")
        return names[0], names[1]

    def _require_held(self, topology: Topology) -> None:
        if topology.floating:
            drive = topology.drives[topology.floating[0]]
            raise self.joints[drive.name].error("nothing joins either of its parts to the ground")
        if topology.riders[None]:
            part = topology.riders[None][0]
            raise self.parts[part.name].error("nothing joins this part to the ground. Give it 'fixed_to', or a joint")
        for index in topology.flipped:
            if fixed := self.joints[topology.drives[index].name].mapping().get("fixed"):
                raise fixed.error("the joints hold the other side still. The housing is on the first part of 'between'")
        if any(len(family) > MAX_COUPLED for family in topology.families()):
            raise self.entries["joints"].error(f"more than the limit of {MAX_COUPLED} gearboxes carry one another")

    def _placed(self, joint: Joint, node: Node) -> Joint:
        """A slide without a place is at the centre of what slides. That is no place to guess for a process."""
        if joint.kind != "slider" or "at" in node.mapping():
            return joint
        if joint.plan and any(move.process_torque_nm or move.holding_torque_nm for move in joint.plan.moves):
            raise node.error("'at' is missing, and the process and holding forces act there")
        centres = [at for part in joint.parts[::-1] if (at := named(self.parts.get(part)).get("centre"))]
        frame = joint.frame.copy()
        frame[:3, 3] = read_point(centres[0] if centres else node.mapping(required=["at"])["at"])
        return replace(joint, frame=frame)


def _part(name: str, node: Node) -> Part:
    entries = node.mapping(PART_KEYS) if node.content is not None else {}
    if "mass" in entries:
        return Part(
            name, name, read_body(node, PART_KEYS), entries["source"].text() if "source" in entries else "typed"
        )
    read_centre_and_inertia(entries)  # a slip in them is still one
    if "doubt" in entries and (least := entries["doubt"].mapping(DOUBT_KEYS).get("least")):
        return Part(name, name, read_body(least), "the least of its doubt")
    return Part(name, name, None, "no mass given")


def _gravity(node: Node | None) -> Array:
    if node is None:
        return np.array([0, 0, -units.STANDARD_GRAVITY])
    if any(not entry.text()[-1:].isdigit() or "/" in entry.text() for entry in node.items()):
        return np.array(read_vector(node, units.ACCELERATION, 3))
    direction = np.array(read_vector(node, None, 3))
    length = math.hypot(*direction)
    usual = any(math.isclose(length, size, rel_tol=0.02) for size in (1, units.STANDARD_GRAVITY))
    if not usual and (np.count_nonzero(direction) < 2 or not 1e-9 < length < units.STANDARD_GRAVITY):
        raise node.error(
            "this could be a direction or a size. Write [0, 0, -1] for standard gravity, or give units, as in "
            "[0 m/s2, 0 m/s2, -1.62 m/s2]"
        )
    return units.STANDARD_GRAVITY * direction / length
