"""From a Machine to a machine file that verifies to the same figures.

Whatever holds the parts together, the file has only their links: the joints that are known to move, and `fixed_to`.
What was in doubt about the joints that it drops is kept as findings, so the file passes no more than the machine does.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import yaml

from cyclo_cad import yamlio
from cyclo_cad.cases.writer import case_content
from cyclo_cad.catalogue.gearbox import DEFAULT_EDITION
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.findings import Burden
from cyclo_cad.machine.input_stages import InputSide
from cyclo_cad.machine.model import (
    IN_OTHER_PARTS,
    AppliedLoad,
    Coupling,
    Doubt,
    Drive,
    Finding,
    Joint,
    Machine,
    Marker,
    Part,
    Payload,
    Spring,
)
from cyclo_cad.machine.readers.yaml import MACHINE_FORMAT, machine_from
from cyclo_cad.machine.readers.yaml_joints import ANY_GEARBOX, GROUND_NAME, NO_GEARBOX, TYPED_KEYS
from cyclo_cad.machine.readers.yaml_stages import is_stateable
from cyclo_cad.machine.saved_links import Link, links_of
from cyclo_cad.machine.saved_values import (
    Content,
    body_content,
    frame_content,
    given,
    gravity_content,
    inertia_content,
    mass_content,
    plan_content,
    quantity,
    vector,
)
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.terminal import printable

_ONE_LINE = 10_000


def machine_text(machine: Machine, folder: Path) -> str:
    """`folder` is where the file will lie: it names files of angles from there."""
    if not machine.drives:
        raise InputError("there is no gearbox, so there is no machine to save")
    writer = _Writer(machine, folder)
    of_joints = writer.renamed(_joints_findings(writer.topology))
    if not writer.links.is_chain:  # what the file's own joints bring about must go when they are put right
        text, saved = _read_back(writer.content([]), folder)
        again = _joints_findings(Topology(replace(saved, advice=machine.advice)))
        if not (of_joints := [finding for finding in of_joints if finding not in again]):
            return text
    return _read_back(writer.content(of_joints), folder)[0]


def _read_back(content: Content, folder: Path) -> tuple[str, Machine]:
    """Hand out only what reads back."""
    text = yaml.safe_dump(content, default_flow_style=None, sort_keys=False, allow_unicode=True, width=_ONE_LINE)
    return text, machine_from(yamlio.parse(text, "the machine cannot be saved as it is"), folder)


def _joints_findings(topology: Topology) -> list[Finding]:
    return [
        finding
        for index in topology.parents
        for finding in (*Burden(topology, index).structure_findings(), *InputSide(topology, index).faults)
    ]


class _Names:
    """Labels need not differ, and the names in a file must."""

    def __init__(self, *taken: str) -> None:
        self.taken = {"<<", *taken}

    def of(self, label: str) -> str:
        name = plain = " ".join(printable(label).split()) or "unnamed"
        count = 1
        while name in self.taken:
            name = f"{plain} ({(count := count + 1)})"
        self.taken.add(name)
        return name


class _Writer:
    def __init__(self, machine: Machine, folder: Path) -> None:
        self.machine, self.folder, self.topology = machine, folder, Topology(machine)
        self.links, labels = links_of(self.topology), _Names()
        self.joints = {drive.name: labels.of(drive.label) for drive in machine.drives}
        inputs = {drive.input: f"{self.joints[drive.name]}.input" for drive in machine.drives}
        labels.taken.update(inputs.values())
        self.others = {joint: labels.of(joint.label) for joint, _ in self.links.joints}
        self.tied = {joint.name: (name, joint.kind) for joint, name in self.others.items()}  # as a stage names them
        bearings = {name: self.joints[machine.drives[index].name] for name, index in self.links.bearings.items()}
        self.tied |= {own: (name, "revolute") for own, name in (self.joints | inputs | bearings).items()}
        self.parts: Content = {}
        self.anchors: dict[Link, str] = {GROUND: GROUND_NAME}  # the part that the others of a link are fixed to
        self.anchors.update(inputs.items())
        sides = (f"{at}.{side}" for at in self.joints.values() for side in ("housing", "output", "input"))
        self.motors = {at.motor_part: f"{self.joints[at.name]}.motor" for at in machine.drives}
        names = _Names(GROUND_NAME, *sides, *self.motors.values())
        self.doubts = {doubt.part: doubt for doubt in machine.doubts}
        self.names: dict[str, str] = {}  # in the file, by that in the machine
        for link, parts in self.links.parts().items():
            self._add_link(link, parts, names)
        self._add_link(GROUND, [part for part in self.topology.riders[GROUND] if self._stays_standing(part)], names)
        for doubt in machine.doubts:
            if doubt.part not in self.names:
                self.names[doubt.part] = names.of(doubt.label)
                self.parts[self.names[doubt.part]] = {"fixed_to": GROUND_NAME}
            self.parts[self.names[doubt.part]]["doubt"] = self._doubt(doubt)

    def content(self, of_joints: Sequence[Finding]) -> Content:
        machine, foreign = self.machine, {joint.name for joint in self.topology.driven_otherwise()}
        joints = {self.joints[drive.name]: self._drive(at, drive) for at, drive in enumerate(machine.drives)}
        joints |= {self.others[at]: self._joint(at, links, at.name in foreign) for at, links in self.links.joints}
        dropped = (*(Finding("warning", text) for text in self.topology.idle_springs()), *self._lost_markers())
        findings = dict.fromkeys((*self.renamed(machine.findings), *of_joints, *dropped))
        loads = self._load_names()
        return given(
            {
                "format": MACHINE_FORMAT,
                "gravity": gravity_content(machine.gravity_ms2),
                "parts": self.parts,
                "joints": joints,
                "couplings": _by_label((at.label, self._coupling(at)) for at in machine.couplings),
                "springs": _by_label((at.label, self._spring(at)) for at in machine.springs),
                "loads": {name: self._load(load) for load, name in loads.items()},
                "markers": _by_label((at.label, self._marker(at)) for at in machine.markers),
                "payload": machine.payload and self._payload(machine.payload, loads),
                "findings": list(map(_finding, findings)),
                "fits": {self.joints[drive.name]: fit for drive in machine.drives if (fit := self._fit(drive))},
            }
        )

    def renamed(self, findings: Sequence[Finding]) -> list[Finding]:
        return [at._replace(drives=tuple(self.joints[name] for name in at.drives)) for at in findings]

    def _stays_standing(self, part: Part) -> bool:
        """What stands still loads nothing and is dropped, unless it says something of a drive."""
        return part.name not in self.names and (part.mass_origin == IN_OTHER_PARTS or part.name in self.motors)

    def _add_link(self, link: Link, parts: list[Part], names: _Names) -> None:
        housings = {drive.housing: f"{self.joints[drive.name]}.housing" for drive in self.machine.drives}
        own = {drive.own_part for drive in self.machine.drives}
        is_rotor = isinstance(link, str)  # a wheel without mass has no inertia, and one that is absent an unknown one
        kept = {*self.doubts, *self.motors, *(self.machine.payload.parts if self.machine.payload else ())}
        for part in (part for part in parts if part not in own):
            if part.name in housings:
                self.names[part.name] = housings[part.name]
                self.parts[housings[part.name]] = mass_content(part)
            elif not part.excluded and (not part.body or part.body.mass_kg or is_rotor or part.name in kept):
                self.names[part.name] = name = self.motors.get(part.name) or names.of(part.label)
                self.parts[name] = mass_content(part) | given({"fixed_to": self.anchors.get(link)})
                self.anchors.setdefault(link, name)
        if link not in self.anchors:
            self.anchors[link] = names.of(self.links.title(link))
            self.parts[self.anchors[link]] = {"mass": "0 kg"}

    def _anchor(self, place: str, drive: int | None = None) -> str:
        """Return the part of the file that a place moves with, as it counts on a drive: by default on its own."""
        drive = self.topology.owner(place) if drive is None else drive
        return self.anchors.get(self.links.of(place, GROUND if drive is None else drive), GROUND_NAME)

    def _doubt(self, doubt: Doubt) -> Content:
        return given(
            {
                "why": doubt.cause,
                "least": doubt.least and body_content(doubt.least),
                "most": body_content(doubt.most),
                "on": [self._anchor(place) for place in doubt.on if self.topology.owner(place) is not None],
                "loose": not doubt.is_held and not doubt.on,
            }
        )

    def _drive(self, index: int, drive: Drive) -> Content:
        between, envelope = [self.anchors[link] for link in self.links.sides(index)], drive.envelope
        edition, typed = drive.gearbox.frame.edition.id, case_content(drive.case, drive.cycle_names)
        overridden = any(size.provenance == "user" for size in envelope.dimensions.values())
        housing_turns = self.topology.housing_turns(index)
        return given(
            {
                "kind": "revolute",
                "between": between[::-1] if housing_turns else between,
                **frame_content(drive.frame),
                "gearbox": ANY_GEARBOX if drive.unsized else drive.gearbox.designation,
                "edition": edition != DEFAULT_EDITION and edition,
                "adapter": not drive.unsized and envelope.adapter,
                "detail": envelope.detail != "mounting" and envelope.detail,
                "overrides": overridden and drive.overrides,
                "share": drive.share and quantity(100 * drive.share, "%"),
                **plan_content(drive.plan, drive.drawn_angle, self.folder),
                **{key: typed.get(key) for key in TYPED_KEYS},
                "fixed": housing_turns and not self.links.is_chain and "flange",  # in a loop, both sides may move
            }
        )

    def _joint(self, joint: Joint, links: tuple[Link, Link], is_foreign: bool) -> Content:
        plan, stop = joint.plan, joint.stop if self._stops(joint) else None
        return given(
            {
                "kind": joint.kind,
                "between": [self.anchors[link] for link in links],
                "at": vector(1000 * joint.frame[:3, 3], "mm"),
                "axis": joint.kind != "ball" and vector(joint.frame[:3, 2]),
                "gearbox": is_foreign and NO_GEARBOX,
                "takes_thrust": joint.takes_thrust,
                **(plan_content(plan, joint.drawn, self.folder) if plan else {}),
                "emergency_stop": plan and stop and stop.time_s and {"time": quantity(stop.time_s, "s")},
            }
        )

    def _stops(self, joint: Joint) -> bool:
        return any(self.topology.stops_by_itself(at) for at in self.machine.joints if at.name == joint.name)

    def _coupling(self, coupling: Coupling) -> Content:
        tied = [self.tied[name] for name in coupling.joints if name in self.tied]
        if len(dict(tied)) < 2 or not is_stateable(coupling, [kind for _, kind in tied]):
            return {}  # its finding says why
        has_teeth, pressure = coupling.kind in ("gear", "rack"), coupling.pressure_angle
        is_tensioned = coupling.kind == "belt" and coupling.pretension_n is not None
        return given(
            {
                "kind": coupling.kind,
                "joints": [name for name, _ in tied],
                "radii": coupling.kind != "screw" and vector((1000 * at for at in coupling.radii_m), "mm"),
                "lead": coupling.kind == "screw" and quantity(1000 * coupling.lead_m, "mm"),
                "at": coupling.at_m is not None and vector(1000 * coupling.at_m, "mm"),
                "efficiency": coupling.efficiency != 1 and quantity(100 * coupling.efficiency, "%"),
                "pretension": is_tensioned and quantity(coupling.pretension_n or 0.0, "N"),
                "pressure_angle": has_teeth and pressure is not None and _angle(pressure),
                "helix_angle": has_teeth and coupling.helix_angle and _angle(coupling.helix_angle),
            }
        )

    def _spring(self, spring: Spring) -> Content:
        between = list(map(self._anchor, spring.parts))
        if between[0] == between[1]:
            return {}  # it loads no joint
        return given(
            {
                "between": between,
                "ends": [vector(1000 * end, "mm") for end in spring.ends_m],
                "force": quantity(spring.force_n, "N"),
                "rate": spring.rate_n_per_m and quantity(spring.rate_n_per_m / 1000, "N/mm"),
            }
        )

    def _load(self, load: AppliedLoad) -> Content:
        index, (link, holder) = self.topology.indices[load.drive], self.topology.seat_of(load)
        on_input, turns_with = load.side == "input", self._anchor(load.turns_with, holder)
        segments = list(self.topology.planned(index).timing(load))
        return given(
            {
                "part": not on_input and self._anchor(load.part, link),
                "joint": (on_input or link != index or (segments and self.topology.is_linked(index)))
                and self.joints[load.drive],
                "side": on_input and "input",
                "at": vector(1000 * load.point_m, "mm"),
                "force": load.kind == "force" and vector(load.force_n, "N"),
                "torque": load.kind == "torque" and vector(load.couple_nm, "Nm"),
                "mass": load.kind == "mass" and quantity(load.mass_kg, "kg"),
                "inertia": load.inertia_kgm2 is not None and inertia_content(load.inertia_kgm2),
                "turns_with": not on_input and turns_with != GROUND_NAME and turns_with,
                "segments": segments,
                "emergency": load.emergency,
            }
        )

    def _load_names(self) -> dict[AppliedLoad, str]:
        """A payload's name must not be both a part's and a load's."""
        names = _Names(*(self.parts if self.machine.payload else ()))
        return {load: names.of(load.label) for load in self.machine.loads}

    def _marker(self, marker: Marker) -> Content:
        if self.topology.owner(marker.part) is None:
            return {}
        return given(
            {
                "part": self._anchor(marker.part),
                "at": vector(1000 * marker.point_m, "mm"),
                "limit": marker.limit_m and quantity(1000 * marker.limit_m, "mm"),
            }
        )

    def _lost_markers(self) -> Iterator[Finding]:
        for marker in (at for at in self.machine.markers if not self._marker(at)):
            text = f"The marker {quoted(marker.label)} is not in this file, as no joint holds its part."
            yield Finding("open" if marker.limit_m else "warning", text)

    def _payload(self, payload: Payload, loads: dict[AppliedLoad, str]) -> Content:
        masses = (at for at in loads if at.label in payload.loads and at.kind == "mass" and at.side == "output")
        names = [*(self.names[part] for part in payload.parts if part in self.names), *map(loads.get, masses)]
        if not names:
            return {}  # no gearbox moves it
        return {"part": names} | ({} if payload.flange is None else frame_content(payload.flange))

    def _fit(self, drive: Drive) -> Content:
        found = dict.fromkeys((at.status, at.text) for at in self.machine.fits or () if at.drive == drive.name)
        listed = [{"status": status, "text": str(text)} for status, text in found]
        return {"model": drive.model_name, "found": listed} if found else {}


def _finding(finding: Finding) -> Content:
    """Its text may be a subclass of `str`, which YAML does not write."""
    return {"kind": finding.kind, "text": str(finding.text)} | given({"joints": [*finding.drives]})


def _by_label(entries: Iterator[tuple[str, Content]]) -> Content:
    names = _Names()
    return {names.of(label): content for label, content in entries if content}


def _angle(radians: float) -> str:
    return quantity(math.degrees(radians), "deg")
