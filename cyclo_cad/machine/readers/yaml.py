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
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import (
    FINDING_KINDS,
    FIT_STATUSES,
    IN_OTHER_PARTS,
    WORLD,
    AppliedLoad,
    Doubt,
    Drive,
    Finding,
    FitFinding,
    Joint,
    Machine,
    Part,
    Payload,
)
from cyclo_cad.machine.readers.bare_robot import refuse_bare_robot
from cyclo_cad.machine.readers.nodes import named
from cyclo_cad.machine.readers.urdf import Robot
from cyclo_cad.machine.readers.yaml_bodies import (
    BODY_KEYS,
    read_body,
    read_centre_and_inertia,
    read_inertia,
    read_mass_kg,
)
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
from cyclo_cad.machine.readers.yaml_payload import MAX_MARKERS, read_marker, read_payload
from cyclo_cad.machine.readers.yaml_shapes import Shapes
from cyclo_cad.machine.readers.yaml_stages import MAX_SPRINGS, MAX_STAGES, read_coupling, read_spring
from cyclo_cad.machine.readers.yaml_urdf import Overlay, robot_named
from cyclo_cad.machine.rotors import rotors_of
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND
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
LOAD_KEYS = ("part", "at", "force", "torque", "mass", "inertia", "turns_with", "joint", "segments", "emergency", "side")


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


def driven_otherwise(topology: Topology) -> Iterator[Joint]:
    """Yield the hinges that have moves which no gearbox makes."""
    gearing = topology.gearing
    for joint, link, _ in gearing.stated:
        if joint.plan and joint.plan.profile and not joint.plan.slides and gearing.is_input(link):
            yield joint


def stops_by_itself(topology: Topology, joint: Joint) -> bool:
    return any(at.joint is joint and topology.gearing.is_input(at.link) for at in topology.gearing.stated)


class _Reader:
    def __init__(self, entries: Mapping[str, Node], folder: Path, places: Collection[str] = ()) -> None:
        """`places` are the parts that stand for no matter."""
        self.entries, self.folder, self.places = entries, folder, places
        self.parts, self.joints, self.loads = (named(entries.get(key)) for key in ("parts", "joints", "loads"))
        if len(self.joints) > MAX_JOINTS:
            raise entries["joints"].error(f"there are more than the limit of {MAX_JOINTS} joints")
        driven = [name for name, node in self.joints.items() if has_gearbox(node)]
        if not driven:
            raise entries["joints"].error("no joint has a 'gearbox', so there is nothing to check")
        self.sides = [f"{name}.{side}" for name in driven for side in ("housing", "output", "input")]
        for name in self.joints.keys() & {f"{name}.input" for name in driven}:
            raise self.joints[name].error("this name is taken by a gearbox's input; give the joint another")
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
        machine = replace(
            machine,
            couplings=tuple(read_coupling(*entry, kinds) for entry in self._limited("couplings", MAX_STAGES)),
            springs=tuple(read_spring(*entry, self._between) for entry in self._limited("springs", MAX_SPRINGS)),
        )
        topology = Topology(machine)
        self._require_held(topology)
        self._require_moves_for_friction(topology)
        self._require_use(topology)
        loads = (load for name, node in self.loads.items() for load in self._loads(name, node, topology))
        machine = replace(machine, loads=tuple(loads))
        payload = read_payload(self.entries["payload"], machine, topology) if "payload" in self.entries else None
        findings = (*_remarks(topology, payload), *self._forgotten_gearboxes(topology), *self._findings(topology))
        markers = (read_marker(*entry, self._name) for entry in self._limited("markers", MAX_MARKERS))
        machine = replace(machine, findings=tuple(dict.fromkeys(findings)), markers=tuple(markers), payload=payload)
        return replace(machine, fits=tuple(self._fits(topology))) if "fits" in self.entries else machine

    def _limited(self, key: str, most: int) -> list[tuple[str, Node]]:
        if len(found := named(self.entries.get(key))) > most:
            raise self.entries[key].error(f"there are more than the limit of {most} {key}")
        return list(found.items())

    def _require_moves_for_friction(self, topology: Topology) -> None:
        for index, drive in enumerate(topology.drives):
            friction = self.joints[drive.name].mapping().get("friction_torque")
            if friction and not (topology.planned(index).plan.profile or topology.open_items[index]):
                raise friction.error(NO_MOVES_TO_RESIST)

    def _require_use(self, topology: Topology) -> None:
        """Refuse what would be ignored, and ask for what only a linkage needs."""
        skeleton = topology.skeleton
        for joint in (at for at in topology.machine.joints if at.stop and not stops_by_itself(topology, at)):
            stop = self.joints[joint.name].mapping()["emergency_stop"]
            raise stop.error("this needs moves that something else makes. If a gearbox moves the joint, give it there")
        for joint, link, _ in skeleton.coordinates():
            if link in topology.gearing.clusters:
                self.joints[joint.name].mapping(required=["at"])

    def _forgotten_gearboxes(self, topology: Topology) -> Iterator[Finding]:
        for joint in (at for at in driven_otherwise(topology) if "gearbox" not in self.joints[at.name].mapping()):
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
        for index in topology.floating:
            raise self.joints[topology.drives[index].name].error("nothing joins either of its parts to the ground")
        for part in topology.riders[None]:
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

    def _drive(self, node: Node, topology: Topology) -> int:
        if node.text() in self.joints and node.text() not in topology.indices:
            raise node.error(
                "name a joint with a gearbox; one that drives this joint has its moves. Loads cannot be timed "
                "to a joint "
                "that something else drives: give its moves a process force or torque, or let the load always act"
            )
        if (name := node.text()) not in topology.indices:
            raise node.error(f"no joint {quoted(name)} has a gearbox. {suggestion(name, topology.indices)}")
        return topology.indices[name]

    def _loads(self, name: str, node: Node, topology: Topology) -> Iterator[AppliedLoad]:
        entries = node.mapping(LOAD_KEYS)
        if not entries.keys() & {"force", "torque", "mass"}:
            raise node.error("give a 'force', a 'torque' or a 'mass'")
        node.mapping(required=["at"] if entries.keys() & {"force", "mass"} else [])
        if "inertia" in entries and ("mass" not in entries or not read_mass_kg(entries["mass"])):
            raise entries["inertia"].error("a load with inertia has a mass")
        load = _timed(self._seated(name, node, topology), entries, topology)
        if "at" in entries:
            load = replace(load, point_m=read_point(entries["at"]))
        if "force" in entries:
            yield replace(load, kind="force", force_n=np.array(read_vector(entries["force"], units.FORCE, 3)))
        if "torque" in entries:
            yield replace(load, kind="torque", couple_nm=np.array(read_vector(entries["torque"], units.TORQUE, 3)))
        if "mass" in entries:
            inertia = read_inertia(entries["inertia"]) if "inertia" in entries else None
            yield replace(load, kind="mass", mass_kg=read_mass_kg(entries["mass"]), inertia_kgm2=inertia)

    def _seated(self, name: str, node: Node, topology: Topology) -> AppliedLoad:
        """Return the load on its part and its drive, still without a size."""
        entries = node.mapping()
        if "side" in entries and entries["side"].choice(("output", "input")) == "input":
            for key in entries.keys() & {"part", "turns_with"}:
                raise entries[key].error("a load on the input sits on its joint's input shaft, as drawn")
            drive = topology.drives[self._drive(node.mapping(required=["joint"])["joint"], topology)]
            return AppliedLoad(name, "force", drive.name, drive.housing, drive.input_frame[:3, 3], side="input")
        part = self._name(node.mapping(required=["part"])["part"])
        link = topology.owner(part)
        if link is None or link == GROUND:
            hinge = next(driven_otherwise(topology), None)
            hint = f". Is the 'gearbox' of {quoted(hinge.label)} missing?" if hinge else ""
            raise entries["part"].error(f"no gearbox turns this part, so the load would reach none{hint}")
        index = self._drive(entries["joint"], topology) if "joint" in entries else link
        if index not in topology.carriers(link):
            raise entries["joint"].error(f"this joint does not carry {quoted(part)}")
        turns_with = self._name(entries["turns_with"]) if "turns_with" in entries else WORLD
        if topology.owner(turns_with) not in (GROUND, *topology.carriers(link)):
            raise entries["turns_with"].error("name the load's own part, one that carries it, or ground")
        point = topology.drives[link].frame[:3, 3]
        return AppliedLoad(name, "force", topology.drives[index].name, part, point, turns_with=turns_with)

    def _findings(self, topology: Topology) -> Iterator[Finding]:
        for node in self.entries["findings"].items() if "findings" in self.entries else ():
            entries = node.mapping(("kind", "text", "joints"), required=("kind", "text"))
            about = entries["joints"].one_or_more() if "joints" in entries else ()
            names = tuple(topology.drives[self._drive(joint, topology)].name for joint in about)
            yield Finding(entries["kind"].choice(FINDING_KINDS), entries["text"].text(), names)

    def _fits(self, topology: Topology) -> Iterator[FitFinding]:
        """The file has no shapes, so what was found for one model says nothing of another."""
        for name, node in named(self.entries["fits"]).items():
            if name not in topology.indices:
                raise node.error(f"no joint {quoted(name)} has a gearbox. {suggestion(name, topology.indices)}")
            entries = node.mapping(("model", "found"), required=("model", "found"))
            rows = [row.mapping(("status", "text"), required=("status", "text")) for row in entries["found"].items()]
            found = [FitFinding(row["status"].choice(FIT_STATUSES), name, "", row["text"].text()) for row in rows]
            then, now = entries["model"].text(), topology.drives[topology.indices[name]].model_name
            other = f"The parts were compared with {quoted(then)}, and not with {now}. Verify the assembly itself."
            yield from found if then == now else [FitFinding("not_requested", name, "", other)]


def _timed(load: AppliedLoad, entries: Mapping[str, Node], topology: Topology) -> AppliedLoad:
    load = replace(load, emergency="emergency" in entries and entries["emergency"].flag())
    if (node := entries.get("segments")) is None:
        return load
    if load.emergency or not node.one_or_more():
        raise node.error("a stop can come in any segment; leave this out" if load.emergency else "the list is empty")
    known = [name for name in topology.planned(topology.indices[load.drive]).segment_names if name]
    for entry in (entry for entry in node.one_or_more() if entry.text() not in known):
        hint = suggestion(entry.text(), known) if known else "Give it a 'name' there, or say which 'joint' has it."
        raise entry.error(f"{quoted(load.drive)} has no move or segment {quoted(entry.text())}. {hint}")
    return replace(load, segments=tuple(entry.text() for entry in node.one_or_more()))


def _part(name: str, node: Node) -> Part:
    entries = node.mapping(PART_KEYS) if node.content is not None else {}
    if "mass" in entries:
        return Part(
            name, name, read_body(node, PART_KEYS), entries["source"].text() if "source" in entries else "typed"
        )
    read_centre_and_inertia(entries)  # a slip in them is still one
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


def _without_effect(topology: Topology) -> Iterator[Finding]:
    machine, supports = topology.machine, {joint for joints in topology.supports.values() for joint in joints}
    for spring in (at for at in machine.springs if len({*map(topology.skeleton.link_of, at.parts)}) < 2):
        text = f"The spring {quoted(spring.label)} loads no joint, as its two parts do not move against each other."
        yield Finding("warning", text)
    for joint in (at for at in machine.joints if at.takes_thrust and at not in supports):
        text = (
            f"The joint {quoted(joint.label)} is no further bearing on a gearbox's axis, so takes_thrust is not used."
        )
        yield Finding("warning", text)


def _remarks(topology: Topology, payload: Payload | None) -> Iterator[Finding]:
    """Say what the file states and no figure shows."""
    doubted = {doubt.part for doubt in topology.machine.doubts}
    spun = {place for places in rotors_of(topology.machine).values() for place in places}
    stated = {part for part in topology.machine.parts if part.name not in doubted and part.name not in spun}
    stated = {part for part in stated if part.mass_origin != IN_OTHER_PARTS}
    yield from _without_effect(topology)
    if standing := [part.label for part in topology.riders[GROUND] if part in stated]:
        how = (
            "No gearbox moves these parts, and they load none"
            if topology.gearing.stated
            else "These parts stand still, and load no gearbox"
        )
        yield Finding("note", f"{how}: {few(standing)}.")
    for index in topology.parents:
        drives = tuple(topology.drives[carrier].name for carrier in topology.carriers(index))
        for part in topology.riders[index]:
            is_told = part.mass_origin == IN_OTHER_PARTS or (payload and part.name in payload.parts)
            if part.body and not part.body.mass_kg and not is_told:
                yield Finding("mass left out", f"{part.label} (given as 0 kg)", drives)
            elif part.body and (moments := np.linalg.eigvalsh(part.body.inertia_kgm2))[2] > 1.02 * moments[:2].sum():
                text = f"No body has the inertia of {quoted(part.label)}: one moment exceeds the other two together."
                yield Finding("warning", text, drives)
