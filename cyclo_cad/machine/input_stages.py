"""A belt or a pair of gears between a motor and a gearbox's input, as figures of that gearbox's case."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from cyclo_cad.cases.input_stage import InputStage
from cyclo_cad.cases.load_case import DriveElement, LoadCase
from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.input_loads import unconfirmed_input_end
from cyclo_cad.machine.linkages.stages import (
    SHIFTED,
    SQUARE,
    is_internal,
    pressure_angle_of,
    pressure_angle_text,
    radii_misfit_text,
)
from cyclo_cad.machine.model import AppliedLoad, Coupling, Drive, Finding, Machine, Part, Said
from cyclo_cad.machine.rotors import rotors_of
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.units import format_number

_HELICAL = "helical input gear"  # the catalogue leaves it to the maker
_OTHERWISE = "Take the stage out, and type its overall ratio as input_stage and its wheel as input_element."


def is_direct(machine: Machine, drive: Drive) -> bool:
    """Whether the motor sits on the gearbox, and not before a stage."""
    return not (drive.case.input_stage or stages_on(machine, drive))


def stages_on(machine: Machine, drive: Drive) -> list[Coupling]:
    return [coupling for coupling in machine.couplings if drive.input in coupling.joints]


class InputSide:
    """All that the machine has before one gearbox."""

    def __init__(self, topology: Topology, index: int) -> None:
        self.topology, self.index, self.machine, self.drive = topology, index, topology.machine, topology.drives[index]
        self.couplings = stages_on(self.machine, self.drive)
        others = {name for coupling in self.couplings for name in coupling.joints} - {self.drive.input}
        self.motor = next((at for at in self.machine.joints if at.name in others and at.kind != "fixed"), None)

    @cached_property
    def faults(self) -> list[Finding]:
        """Why a stage on its input, or one by which it drives another's, is not computed."""
        found = [f"The {self.couplings[0].title} on the input {why}" for why in self._faults()][:1]
        for coupling in self.machine.couplings:
            if self.drive.name in coupling.joints and self.machine.input_of(coupling):
                found.append(f"It drives a gearbox's input through the {coupling.title}, and that load is not known.")
        return [Finding("open", text, (self.drive.name,)) for text in found]

    @property
    def coupling(self) -> Coupling | None:
        """The stage, if it is computed."""
        return self.couplings[0] if self.couplings and not self.faults else None

    def findings(self) -> Iterator[Finding]:
        yield from self.faults
        yield from (Finding(kind, text, (self.drive.name,)) for kind, text in self._said())

    def added_to(self, case: LoadCase) -> LoadCase:
        if not (coupling := self.coupling):
            is_lost = self.couplings or self._parts(self.drive.input)
            item = "What spins between it and the input is not counted."
            return replace(case, motor_open_items=(*case.motor_open_items, item)) if is_lost else case
        motor_m, own_m = self._radii_m
        is_gear = self._is_gear
        stage = InputStage(
            own_m / motor_m,
            coupling.efficiency,
            *self._inertias_kgm2,
            None if is_gear else coupling.pretension_n,
            math.degrees(pressure_angle_of(coupling)) if is_gear else None,
            abs(math.degrees(coupling.helix_angle)) if is_gear and coupling.helix_angle else None,
        )
        radius_m = own_m * min(self._distance_m / self._nominal_m, 1.0) if is_gear else own_m
        helical = [_HELICAL] if stage.helix_angle_deg else []
        conditions = tuple(dict.fromkeys((*case.conditions, *helical)))
        element = DriveElement(1000 * radius_m, self.plane_mm)
        return replace(case, input_stage=stage, input_element=element, conditions=conditions)

    def weights(self) -> Iterator[AppliedLoad]:
        """What spins on the input also hangs on its bearing."""
        frame = self.drive.input_frame
        for part in self._parts(self.drive.input):
            if part.body and part.body.mass_kg:
                point = frame[:3, 3] + frame[:3, 2] * max(self._along_m(part.body.centre_m), 0.0)
                yield AppliedLoad(
                    part.label, "mass", self.drive.name, part.name, point, mass_kg=part.body.mass_kg, side="input"
                )

    @cached_property
    def plane_mm(self) -> float:
        """From the input shaft's end to the teeth or the belt. If nothing says where, the furthest that is likely."""
        assert self.motor is not None
        if (stated := self.couplings[0].at_m) is not None:
            return 1000 * self._along_m(stated)
        own = [part.body.centre_m for part in self._parts(self.drive.input) if part.body and part.body.mass_kg]
        other = [part.body.centre_m for part in self._parts(self.motor.name) if part.body and part.body.mass_kg]
        return 1000 * max(0.0, *map(self._along_m, own or (*other, self.motor.frame[:3, 3])))

    def _along_m(self, point: Array) -> float:
        frame = self.drive.input_frame
        return round(float((point - frame[:3, 3]) @ frame[:3, 2]), 9)

    @cached_property
    def _rotors(self) -> dict[str, frozenset[str]]:
        is_used = self.couplings or self.drive.input in self.machine.jointed
        return rotors_of(self.machine) if is_used else {}

    def _parts(self, rotor: str) -> list[Part]:
        places = self._rotors.get(rotor)
        return [part for part in self.machine.parts if part.name in places and not part.excluded] if places else []

    @property
    def _radii_m(self) -> tuple[float, float]:
        """The motor's, then the input's."""
        first, second = self.couplings[0].radii_m
        return (second, first) if self.couplings[0].joints[0] == self.drive.input else (first, second)

    @cached_property
    def _centres_m(self) -> tuple[Array, Array]:
        """Of the input and of the motor, in one plane across their axes."""
        assert self.motor is not None
        own, axis, far = self.drive.frame[:3, 3], self.drive.frame[:3, 2], self.motor.frame[:3, 3]
        return own, far - axis * ((far - own) @ axis)

    @property
    def _distance_m(self) -> float:
        return math.dist(*self._centres_m)

    @property
    def _nominal_m(self) -> float:
        """Between the axes of gears."""
        small, large = sorted(self._radii_m)
        return large - small if is_internal(self.couplings[0], *self._centres_m) else large + small

    @property
    def _is_gear(self) -> bool:
        """A belt that turns both the same way is how some programs state an internal gear."""
        is_inside = self._distance_m < max(self._radii_m) and abs(self._distance_m / self._nominal_m - 1) <= SHIFTED
        return self.couplings[0].kind == "gear" or is_inside

    def _faults(self) -> Iterator[str]:
        if not self.couplings:
            return
        coupling, motor, case = self.couplings[0], self.motor, self.drive.case
        if len(self.couplings) > 1:
            yield f"shares it with the {self.couplings[1].title}. Only one stage on an input is computed."
        elif coupling.kind not in ("gear", "belt") or len(coupling.radii_m) != 2 or min(coupling.radii_m) <= 0:
            yield "is not computed. Only a gear or a belt from a motor's hinge is."
        elif motor is None or motor.kind not in ("revolute", "cylindrical"):
            yield "does not come from a motor's hinge. A gearbox that drives another is not computed."
        elif further := [at for at in self.machine.couplings if motor.name in at.joints and at is not coupling]:
            yield f"shares a shaft with the {further[0].title}, and only one stage is computed. {_OTHERWISE}"
        elif motor.plan and (motor.plan.profile or motor.plan.friction_nm or motor.plan.range_deg):
            yield (
                f"is not computed while {quoted(motor.label)} has moves, a range or friction. Give those to the "
                "gearbox or to its load."
            )
        elif case.input_element or case.input_stage:
            yield "is also typed, as input_element or input_stage. Keep one of them."
        elif not self.drive.envelope.input_face_z:
            yield "is not computed, as the model has no input shaft from which to measure where it acts."
        else:
            yield from self._faults_of_place()

    def _faults_of_place(self) -> Iterator[str]:
        assert self.motor is not None
        link_of, drive = self.topology.skeleton.link_of, self.drive
        holders = {drive.housing, drive.output} if self.topology.housing_turns(self.index) else {drive.housing}
        if self.motor.name not in self._rotors:
            yield f"is not computed, as other joints hold both parts of {quoted(self.motor.label)}, or neither."
        elif link_of(self.motor.parts[0]) not in map(link_of, holders):
            yield "is not computed, as the motor does not sit on the part that holds the gearbox."
        elif np.linalg.norm(np.cross(self.motor.frame[:3, 2], drive.frame[:3, 2])) > SQUARE:
            yield f"has axes that are not parallel, which is not computed there. {_OTHERWISE}"
        elif self._distance_m < 1e-4:
            yield "ties two joints on one axis, so its wheels cannot mesh."
        elif not self._is_gear and self._distance_m <= sum(self._radii_m):
            yield f"has pulleys that overlap: their axes are {format_number(1000 * self._distance_m)} mm apart."

    @cached_property
    def _inertias_kgm2(self) -> tuple[float | None, float | None]:
        """Of what spins with the motor, and with the input."""
        assert self.motor is not None
        doubted = {doubt.part for doubt in self.machine.doubts}
        motor, own = (
            [None if part.name in doubted else part.body for part in self._parts(rotor)]
            for rotor in (self.motor.name, self.drive.input)
        )
        masses = (load for load in self.topology.loads[self.index] if load.side == "input" and load.kind == "mass")
        own += [None if at.inertia_kgm2 is None else Body(at.mass_kg, at.point_m, at.inertia_kgm2) for at in masses]
        return _about(self.motor.frame, motor), _about(self.drive.frame, own)

    def _said(self) -> Iterator[Said]:
        if not self.couplings and (parts := self._parts(self.drive.input)):
            yield "warning", f"No stage turns the input, so the inertia of {few(at.label for at in parts)} is not used."
        if unknown := [part for part in self._parts(self.drive.input) if part.body is None]:
            yield "open", f"What hangs on the input is not known: {few(at.label for at in unknown)} has no mass."
        if not (coupling := self.coupling):
            return
        name, (motor_m, own_m) = f"The {coupling.title}", self._radii_m
        yield (
            "note",
            f"{name} turns the input once in {format_number(own_m / motor_m)} turns of the motor, with "
            f"{self._features(coupling)}. It counts in the motor's checks and in a stop by the motor, and its "
            f"{'tooth force' if self._is_gear else 'pull'} acts {format_number(self.plane_mm)} mm out on the input "
            "shaft. Speeds at the input are the gearbox's, and not the motor's.",
        )
        if (estimates := unconfirmed_input_end(self.drive.envelope)) and not any(self.weights()):  # their note says it
            yield "note", f"The stage's lever on the input is an estimate until you confirm these: {estimates}."
        for side, kgm2 in zip(("motor", "input"), self._inertias_kgm2, strict=True):
            if kgm2 is None:
                yield "mass left out", f"the inertia of the wheel on the {side} of {self.drive.label}"
        if coupling.at_m is None and not any(self.weights()):
            yield (
                "warning",
                f"{name} does not say where along the input it acts, and no wheel is on that. It is taken where the "
                "motor's joint and parts reach furthest; further out, the input allows less.",
            )
        if self._is_gear and abs(self._distance_m / self._nominal_m - 1) > SHIFTED:
            yield "warning", f"{name} {radii_misfit_text(self._nominal_m, self._distance_m)}."
        if adapter := self.drive.envelope.adapter:
            yield "warning", f"The gearbox has the motor adapter {adapter}, but its motor drives it through a stage."

    def _features(self, coupling: Coupling) -> str:
        if self._is_gear:
            own = pressure_angle_text(coupling)
        else:
            own = f"a pretension of {coupling.pretension_n:g} N" if coupling.pretension_n else "no pretension"
        return f"{own} and {'no losses' if coupling.efficiency == 1 else f'an efficiency of {coupling.efficiency:g}'}"


def _about(frame: Array, bodies: list[Body | None]) -> float | None:
    """A wheel that is given as a point mass has an inertia too, which is not known."""
    known = [body for body in bodies if body and (body.inertia_kgm2.any() or not body.mass_kg)]
    if not bodies or len(known) < len(bodies):
        return None
    axis, origin = frame[:3, 2], frame[:3, 3]
    off_axis = (body.mass_kg * np.square(np.cross(body.centre_m - origin, axis)).sum() for body in known)
    return float(sum(axis @ body.inertia_kgm2 @ axis for body in known) + sum(off_axis))
