"""From a Machine to a machine file that verifies to the same figures.

Whatever holds the parts together, the file has only their links: one revolute joint for each gearbox, and `fixed_to`.
What was in doubt about the joints that it drops is kept as findings, so the file passes no more than the machine does.
"""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from cyclo_cad import yamlio
from cyclo_cad.cases.writer import case_content
from cyclo_cad.catalogue.gearbox import DEFAULT_EDITION
from cyclo_cad.errors import InputError
from cyclo_cad.machine.findings import Burden
from cyclo_cad.machine.model import AppliedLoad, Doubt, Drive, Machine, Part
from cyclo_cad.machine.readers.yaml import GROUND_NAME, MACHINE_FORMAT, machine_from
from cyclo_cad.machine.readers.yaml_joints import AS_DRAWN, TYPED_KEYS
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.mechanics.profiles import Move
from cyclo_cad.terminal import printable
from cyclo_cad.units import STANDARD_GRAVITY

Content = dict[str, Any]

_ONE_LINE = 10_000


def machine_text(machine: Machine, folder: Path) -> str:
    """`folder` is where the file will lie: it names files of angles from there."""
    if not machine.drives:
        raise InputError("there is no gearbox, so there is no machine to save")
    text = yaml.safe_dump(
        _Writer(machine, folder).content(),
        default_flow_style=None,
        sort_keys=False,
        allow_unicode=True,
        width=_ONE_LINE,
    )
    machine_from(yamlio.parse(text, "the machine cannot be saved as it is"), folder)  # hand out only what reads back
    return text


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
        labels = _Names()
        self.joints = {drive.name: labels.of(drive.label) for drive in machine.drives}
        self.parts: Content = {}
        self.links = {GROUND: GROUND_NAME}  # by drive: the part that the others of its link are fixed to
        names = _Names(GROUND_NAME, *(f"{at}.{side}" for at in self.joints.values() for side in ("housing", "output")))
        self.doubts = {doubt.part: doubt for doubt in machine.doubts}
        self.names: dict[str, str] = {}  # in the file, by that in the machine
        for index in self.topology.parents:
            self._add_link(index, names)
        for doubt in machine.doubts:
            if doubt.part not in self.names:
                self.names[doubt.part] = names.of(doubt.label)
                self.parts[self.names[doubt.part]] = {"fixed_to": GROUND_NAME}
            self.parts[self.names[doubt.part]]["doubt"] = self._doubt(doubt)

    def content(self) -> Content:
        names = _Names()
        content = {
            "format": MACHINE_FORMAT,
            "gravity": _gravity(self.machine.gravity_ms2),
            "parts": self.parts,
            "joints": {self.joints[drive.name]: self._joint(at, drive) for at, drive in enumerate(self.machine.drives)},
            "loads": {names.of(load.label): self._load(load) for load in self.machine.loads},
            "findings": list(self._findings()),
            "fits": {self.joints[drive.name]: fit for drive in self.machine.drives if (fit := self._fit(drive))},
        }
        return {key: entry for key, entry in content.items() if entry}

    def _add_link(self, index: int, names: _Names) -> None:
        housings = {drive.housing: f"{self.joints[drive.name]}.housing" for drive in self.machine.drives}
        own = {drive.own_part for drive in self.machine.drives}
        for part in (part for part in self.topology.riders[index] if part not in own):
            if part.name in housings:
                self.names[part.name] = housings[part.name]
                self.parts[housings[part.name]] = _mass(part)
            elif not part.excluded and (part.body is None or part.body.mass_kg or part.name in self.doubts):
                self.names[part.name] = name = names.of(part.label)
                self.parts[name] = _mass(part) | ({"fixed_to": self.links[index]} if index in self.links else {})
                self.links.setdefault(index, name)
        if index not in self.links:
            self.links[index] = names.of(f"Carrier of {self.machine.drives[index].label}")
            self.parts[self.links[index]] = {"mass": "0 kg"}

    def _doubt(self, doubt: Doubt) -> Content:
        owners = (self.topology.owner(place) for place in doubt.on)
        content = {
            "why": doubt.cause,
            "least": doubt.least and _body(doubt.least),
            "most": _body(doubt.most),
            "on": [self.links[owner] for owner in owners if owner is not None],
            "loose": not doubt.is_held and not doubt.on,
        }
        return {key: entry for key, entry in content.items() if entry}

    def _joint(self, index: int, drive: Drive) -> Content:
        between, envelope = [self.links[self.topology.parents[index]], self.links[index]], drive.envelope
        edition, typed = drive.gearbox.frame.edition.id, case_content(drive.case, drive.cycle_names)
        overridden = any(size.provenance == "user" for size in envelope.dimensions.values())
        content = {
            "kind": "revolute",
            "between": between[::-1] if self.topology.housing_turns(index) else between,
            "at": _vector(1000 * drive.frame[:3, 3], "mm"),
            "axis": _vector(drive.frame[:3, 2]),
            "x_axis": _vector(drive.frame[:3, 0]),
            "gearbox": drive.gearbox.designation,
            "edition": edition != DEFAULT_EDITION and edition,
            "adapter": envelope.adapter,
            "detail": envelope.detail != "mounting" and envelope.detail,
            "overrides": overridden and drive.overrides,
            **self._plan(drive),
            **{key: typed.get(key) for key in TYPED_KEYS if key != "fixed"},
        }
        return {key: entry for key, entry in content.items() if entry}

    def _plan(self, drive: Drive) -> Content:
        plan, drawn_deg = drive.plan, math.degrees(drive.drawn_angle)
        names = plan.move_names or ("",) * len(plan.moves)
        content: Content = {
            "drawn_at": drawn_deg and _quantity(drawn_deg, "deg"),
            "range": AS_DRAWN if plan.held else plan.range_deg and _vector(plan.range_deg, "deg"),
            "start": plan.moves and not math.isclose(plan.start_deg, drawn_deg) and _quantity(plan.start_deg, "deg"),
            "moves": [_move(name, move) for name, move in zip(names, plan.moves, strict=True)],
            "friction_torque": plan.friction_nm and _quantity(plan.friction_nm, "Nm"),
        }
        if recording := plan.recording:
            given = {"column": recording.heading, "unit": recording.unit, "time_unit": recording.time_unit}
            column = {key: text for key, text in given.items() if text}
            content["angles"] = {"file": _relative(recording.path, self.folder), **column}
        return content

    def _load(self, load: AppliedLoad) -> Content:
        index, (link, holder) = self.topology.indices[load.drive], self.topology.seat_of(load)
        on_input = load.side == "input"
        content = {
            "part": not on_input and self.links[link],
            "joint": (on_input or link != index) and self.joints[load.drive],
            "side": on_input and "input",
            "at": _vector(1000 * load.point_m, "mm"),
            "force": load.kind == "force" and _vector(load.force_n, "N"),
            "torque": load.kind == "torque" and _vector(load.couple_nm, "Nm"),
            "mass": load.kind == "mass" and _quantity(load.mass_kg, "kg"),
            "inertia": load.inertia_kgm2 is not None and _inertia(load.inertia_kgm2),
            "turns_with": not on_input and holder != GROUND and self.links[holder],
            "segments": list(self.machine.drives[index].timing(load)),
            "emergency": load.emergency,
        }
        return {key: entry for key, entry in content.items() if entry}

    def _fit(self, drive: Drive) -> Content:
        found = dict.fromkeys((at.status, at.text) for at in self.machine.fits or () if at.drive == drive.name)
        listed = [{"status": status, "text": text} for status, text in found]
        return {"model": drive.model_name, "found": listed} if found else {}

    def _findings(self) -> Iterator[Content]:
        of_joints = (at for index in self.topology.parents for at in Burden(self.topology, index).structure_findings())
        for kind, text, drives in dict.fromkeys((*self.machine.findings, *of_joints)):
            yield {"kind": kind, "text": text} | ({"joints": [self.joints[name] for name in drives]} if drives else {})


def _mass(part: Part) -> Content:
    if part.excluded or (part.body and not part.body.mass_kg):
        return {"mass": "0 kg"}
    return _body(part.body) | ({} if part.mass_origin == "typed" else {"source": part.mass_origin}) if part.body else {}


def _body(body: Body) -> Content:
    content: Content = {"mass": _quantity(body.mass_kg, "kg"), "centre": _vector(1000 * body.centre_m, "mm")}
    return content | ({"inertia": _inertia(body.inertia_kgm2)} if body.inertia_kgm2.any() else {})


def _inertia(inertia_kgm2: Array) -> list[Any]:
    return _vector(inertia_kgm2[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]], "kg m2")


def _move(name: str, move: Move) -> Content:
    turns = {"angle": _quantity(move.angle_deg, "deg"), "time": _quantity(move.time_s, "s")} if move.time_s else {}
    content = {
        "name": name,
        **turns,
        "ramp": turns and move.ramp_s and _quantity(move.ramp_s, "s"),
        "profile": turns and move.profile != "trapezoid" and move.profile,
        "dwell": move.dwell_s and _quantity(move.dwell_s, "s"),
        "process_torque": move.process_torque_nm and _quantity(move.process_torque_nm, "Nm"),
        "holding_torque": move.holding_torque_nm and _quantity(move.holding_torque_nm, "Nm"),
    }
    return {key: entry for key, entry in content.items() if entry}


def _gravity(gravity_ms2: Array) -> list[Any]:
    if math.isclose(math.hypot(*gravity_ms2), STANDARD_GRAVITY, rel_tol=1e-12):
        return _vector(gravity_ms2 / STANDARD_GRAVITY)
    return _vector(gravity_ms2, "m/s2")


def _quantity(number: float, unit: str) -> str:
    return f"{number + 0.0:.13g} {unit}"


def _vector(numbers: Iterable[float], unit: str = "") -> list[Any]:
    """Rounding noise, as in a turned frame, is written as the 0 that it stands for."""
    vector = np.array(list(numbers), dtype=float)
    tidy = [float(f"{part:.13g}") for part in np.where(np.abs(vector) > 1e-13 * np.abs(vector).max(), vector, 0)]
    return [_quantity(part, unit) if unit else int(part) if part.is_integer() else part for part in tidy]


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return str(path.resolve())
