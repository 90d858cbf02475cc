"""Turns FreeCAD's Gears, Belt, RackPinion and Screw joints into couplings.

Such a joint names two parts, and not the hinges or slides that it ties. Those are the ones by which a third body holds
the two.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import Coupling, Drive, Finding, FindingKind, Joint, Machine
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.units import format_number
from cyclo_cad_freecad.document.instances import Instance, Tree
from cyclo_cad_freecad.document.stored import kind_of
from cyclo_cad_freecad.reading import meshing
from cyclo_cad_freecad.reading.hinges import Hinge, Hinges, are_in_line, in_millimetres
from cyclo_cad_freecad.reading.imported import side_at
from cyclo_cad_freecad.reading.joint_settings import settings_of, with_stage_settings
from cyclo_cad_freecad.reading.joints import PlacedJoint
from cyclo_cad_freecad.reading.matter import in_metres
from cyclo_cad_freecad.reading.meshing import Meshing, Teeth, Wheel
from cyclo_cad_freecad.reading.rims import edges_of

_SLIDING = ("rackpinion", "screw")
STAGES = ("gears", "belt", *_SLIDING)

_SMALLEST_MM = 0.01
_ON_THE_AXIS_M = 1e-3
_OFF_THE_MIDDLE = 0.05  # of the width of the teeth
_SHIM_MM = 20.0  # between a gearbox's output and a wheel, whose hub is often not drawn


class PlacedStage(NamedTuple):
    joint: PlacedJoint
    coupling: Coupling
    guesses: tuple[Finding, ...]  # about where it acts
    wheel: Array  # the frame of a hinge that it ties, in metres
    teeth: Teeth | None
    drives: tuple[str, ...]  # whose own shafts it loads


def with_stored(tree: Tree, stage: PlacedStage, faults: list[str]) -> PlacedStage:
    """FreeCAD has no joint for a belt that pulls a slide, so a rack with a pretension is that."""
    own, settings = stage.coupling, settings_of(tree, stage.joint)
    if own.kind == "rack" and getattr(settings, "Pretension", None):
        own = replace(own, kind="belt")
    found = with_stage_settings(tree, stage.joint, own, faults)
    if found.at_m is own.at_m or found.at_m is None:
        return stage._replace(coupling=found)
    axis = stage.wheel[:3, 2]
    at_m, warnings = found.at_m, []
    tells_no_side = np.linalg.norm(np.cross(at_m - stage.wheel[:3, 3], axis)) < _ON_THE_AXIS_M
    if own.at_m is not None and (tells_no_side or not stage.guesses):
        at_m = own.at_m + axis * ((at_m - own.at_m) @ axis)
    if stage.teeth:
        off_mm, width_mm = _off_the_middle(stage.teeth, 1000 * at_m)
        text = (
            f"The mark of the Teeth of {quoted(stage.joint.label)} is {format_number(round(off_mm, 3))} mm from the "
            f"middle of the {format_number(round(width_mm, 3))} mm on which its wheels are drawn to act"
        )
        if off_mm > width_mm / 2 + _SMALLEST_MM:
            faults.append(f"{text}. Pick their middle, or take the mark away.")
            return stage._replace(coupling=replace(found, at_m=own.at_m))
        if off_mm > _OFF_THE_MIDDLE * width_mm and stage.drives:
            warnings.append(Finding("warning", f"{text}. The force is taken at the mark.", stage.drives))
    return stage._replace(coupling=replace(found, at_m=at_m), guesses=tuple(warnings))


def _off_the_middle(teeth: Teeth, point_mm: Array) -> tuple[float, float]:
    """Return how far a point is from the middle of the nearest band, and that one's width."""
    found = ((abs(float(point_mm @ teeth.axis) - (low + high) / 2), high - low) for low, high in teeth.bands)
    return min(found, key=lambda at: at[0] - at[1] / 2)


class _End(NamedTuple):
    placed: PlacedJoint
    number: int
    node: str

    @property
    def frame(self) -> Array:
        return self.placed.frames[self.number]

    @property
    def label(self) -> str:
        return self.placed.picks[self.number].instance.label

    @property
    def leaves(self) -> list[Instance]:
        return [at for at in self.placed.picks[self.number].instance.leaves() if kind_of(at.source) != "Gearbox"]


class Stages:
    """`machine` has the parts, the drives and what is tied without a joint. `joints` ends up as the engine needs it."""

    def __init__(self, machine: Machine, joints: dict[PlacedJoint, Joint], leaves: Sequence[Instance]) -> None:
        self._machine, self._leaves = machine, [at for at in leaves if kind_of(at.source) != "Gearbox"]
        self.joints = {placed: joint for placed, joint in joints.items() if placed.kind not in STAGES}
        self.found: list[PlacedStage] = []
        self.ties: list[Joint] = []  # that the document has no joint for
        self.remarks: list[tuple[FindingKind, str, tuple[str, ...]]] = []  # each with the places that it concerns
        stages = {placed: joint for placed, joint in joints.items() if placed.kind in STAGES}
        self._inputs: dict[tuple[PlacedJoint, int], Drive] = {}
        self._hinges = self._surveyed()
        self._idlers: list[tuple[_End, Drive]] = []  # on its axis, and not tied to it
        for first, second in (_ends(placed, joint) for placed, joint in stages.items()):
            self._seat(first, second)
            self._seat(second, first)
        for placed, joint in stages.items():
            if None in map(self._hinges.body_of, joint.parts):
                self._keep_as_tie(placed, joint)
                continue
            try:
                self._add(placed, joint)
            except InputError as error:
                self.remarks.append(
                    ("open", f"The joint {quoted(placed.label)} {error}.", self._concerned(placed, joint))
                )
        self._name_idlers()

    def _name_idlers(self) -> None:
        """A wheel on a gearbox's axis that no gearbox turns is most likely meant to be turned by that one."""
        driven = {name for drive in self._machine.drives for name in (drive.name, drive.input)}
        for _ in self.found:
            driven.update(*(at.coupling.joints for at in self.found if driven.intersection(at.coupling.joints)))
        idle = {at.joint for at in self.found if driven.isdisjoint(at.coupling.joints)}
        for end, drive in ((end, drive) for end, drive in self._idlers if end.placed in idle):
            text = (
                f"{quoted(end.label)} turns on the axis of {quoted(drive.label)}, but nothing ties it to the side that "
                "turns. Joint it there too, or list it as carried."
            )
            self.remarks.append(("open", text, (drive.housing, drive.output)))

    def _surveyed(self) -> Hinges:
        return Hinges(replace(self._machine, joints=(*self._machine.joints, *self.ties, *self.joints.values())))

    def _keep_as_tie(self, placed: PlacedJoint, joint: Joint) -> None:
        """So a wheel that nothing else holds is not lost, and one that is excluded needs a load in its place."""
        self.joints[placed] = joint
        if not any(part.excluded and part.name in joint.parts for part in self._machine.parts):
            text = f"The joint {quoted(placed.label)} ties a part that has no hinge or slide. Give it that joint too."
            self.remarks.append(("open", text, self._concerned(placed, joint)))

    def _concerned(self, placed: PlacedJoint, joint: Joint) -> tuple[str, ...]:
        """A wheel on a gearbox's axis may be on its input, where it is not among what the gearbox moves."""
        pairs = product(self._machine.drives, placed.frames)
        on_axis = (drive for drive, frame in pairs if are_in_line(in_millimetres(drive.frame), frame))
        return (*joint.parts, *(side for drive in on_axis for side in (drive.housing, drive.output)))

    def _seat(self, end: _End, mate: _End) -> None:
        """FreeCAD keeps a gearbox in one piece, so a wheel on either shaft often turns on the frame or the housing."""
        body, group = self._hinges.body_of(end.node), self._hinges.topology.group
        if end.placed.kind in _SLIDING and any(hinge.slides for hinge, _ in self._beside(end)):
            return
        turned = {self._hinges.body_of(self._hinges.topology.turning_side(at)) for at in self._hinges.topology.parents}
        for index, drive in enumerate(self._machine.drives if body is not None else ()):
            frame = in_millimetres(drive.frame)
            if not are_in_line(frame, end.frame):
                continue
            held = self._hinges.body_of(
                drive.output if self._hinges.topology.housing_turns(index) else drive.housing,
            )
            bearings = {
                placed: joint
                for placed, joint in self.joints.items()
                if joint.kind in ("revolute", "cylindrical") and are_in_line(frame, placed.frame)
                if group(end.node) in map(group, joint.parts) and group(end.node) != group(drive.housing)
            }
            is_idle = any(self._hinges.body_of(part) == held for at in bearings.values() for part in at.parts)
            is_idle &= body != self._hinges.body_of(self._hinges.topology.turning_side(index))
            along = (edges_of(end.leaves) - frame[:3, 3]) @ frame[:3, 2]
            is_at_output = along.size and along.min() <= _SHIM_MM and along.max() > 0
            # Round the rear of a housing that turns, a wheel may as well be the housing's.
            is_undriven = (body == held or is_idle) and not self._hinges.topology.housing_turns(index)
            if self._is_on_input(end, drive, along, bearings, is_undriven):
                self._put_on_input(end, drive, bearings)
            elif is_idle and is_at_output and self._hinges.body_of(mate.node) not in turned - {held}:
                self._drive(end, index, bearings)
            else:
                if is_idle:
                    self._idlers.append((end, drive))
                continue
            self._hinges = self._surveyed()
            return

    def _is_on_input(
        self, end: _End, drive: Drive, along: Array, bearings: dict[PlacedJoint, Joint], is_undriven: bool
    ) -> bool:
        own = end.placed.picks[end.number]
        holding = (at for at in self.joints if at in bearings or any(it.instance is own.instance for it in at.picks))
        picks = (pick for pick in (own, *(pick for at in holding for pick in at.picks)) if pick.element)
        if any(pick.instance.key == drive.name and side_at(pick) == "input" for pick in picks):
            return True
        rear = drive.envelope.input_face_z
        is_behind = bool(rear and along.size) and (along.min() + along.max()) / 2 < 0.75 * rear
        return bool(is_behind and is_undriven and rear - _SHIM_MM <= along.max() and along.min() < rear + _SHIM_MM)

    def _put_on_input(self, end: _End, drive: Drive, bearings: dict[PlacedJoint, Joint]) -> None:
        """What is fixed to the place `drive.input` spins with that shaft."""
        self._inputs[end.placed, end.number], group = drive, self._hinges.topology.group
        self.ties.append(Joint("", "", "fixed", (drive.input, drive.housing)))
        for placed, joint in self.joints.items():
            if placed in bearings:
                first, second = (at if group(at) == group(end.node) else drive.input for at in joint.parts)
            elif joint.kind == "fixed" and {*joint.parts} == {end.node, drive.housing}:
                first, second = end.node, drive.input
            else:
                continue
            self.joints[placed] = replace(joint, kind="fixed", parts=(first, second))

    def _drive(self, end: _End, index: int, bearings: dict[PlacedJoint, Joint]) -> None:
        topology, drive = self._hinges.topology, self._machine.drives[index]
        for placed, joint in bearings.items():
            own = topology.group(end.node)
            first, second = (at if topology.group(at) == own else topology.turning_side(index) for at in joint.parts)
            self.joints[placed] = replace(joint, parts=(first, second))
        text = (
            f"{quoted(end.label)} turns on the axis of {quoted(drive.label)}, at its "
            "output, and is taken to be driven and borne by it. If it has a bearing of its own too, also joint it to "
            "the side that turns."
        )
        self.remarks.append(("warning", text, (end.node,)))

    def _add(self, placed: PlacedJoint, joint: Joint) -> None:
        ends, obj = _ends(placed, joint), placed.object
        sizes = [obj.Distance.Value] if placed.kind in _SLIDING else [obj.Distance.Value, obj.Distance2.Value]
        if min(map(abs, sizes)) < _SMALLEST_MM:
            raise InputError(f"has no {'pitch' if placed.kind == 'screw' else 'radius'}. Enter it in the joint")
        hinges = self._tied(ends)
        wheels = [self._wheel(end, hinge) for end, hinge in zip(ends, hinges, strict=True)]
        if placed.kind == "screw":
            found = Meshing("screw", ())
        elif placed.kind == "rackpinion":
            rack = int(hinges[1].slides)
            side = sizes[0] * np.cross(ends[rack].frame[:3, 2], ends[1 - rack].frame[:3, 2])
            found = meshing.of_rack(wheels[1 - rack], wheels[rack], abs(sizes[0]), side)
        else:
            found = _of_wheels(placed, hinges, wheels, sizes)
        coupling = Coupling(
            placed.name,
            placed.label,
            found.kind,
            (hinges[0].name, hinges[1].name),
            tuple(radius / 1000 for radius in found.radii),
            sizes[0] / 1000 if placed.kind == "screw" else 0.0,  # a positive pitch is right-handed in FreeCAD too
            None if found.at is None else found.at / 1000,
        )
        drives = tuple(at.name for at in self._machine.drives if {at.name, at.input} & {*coupling.joints})
        guesses = tuple(Finding("warning", f"The {coupling.title} {text}.", drives) for text in found.guesses)
        wheel = max(hinges, key=lambda hinge: (hinge.is_drive, not hinge.slides))
        self.found.append(
            PlacedStage(placed, coupling, guesses if drives else (), in_metres(wheel.frame), found.teeth, drives)
        )
        on_input = self._machine.input_of(coupling)
        places = (on_input.housing, on_input.output) if on_input else joint.parts
        self.remarks += [(kind, f"The {coupling.title} {text}.", places) for kind, text in found.remarks]

    def _tied(self, ends: tuple[_End, _End]) -> list[Hinge]:
        placed, slides = ends[0].placed, int(ends[0].placed.kind in _SLIDING)
        for own, other in (ends, ends[::-1]):
            if drive := self._inputs.get((placed, own.number)):
                if slides:
                    raise InputError(f"ties the input of {quoted(drive.label)} to a slide, which is not computed")
                shaft = Hinge(drive.input, (0, 0), in_millimetres(drive.frame), is_drive=True)
                motor = self._motor_shaft(other, drive)
                return [motor, shaft] if own.number else [shaft, motor]
        pairs = [
            [first, second]
            for (first, carrier), (second, same) in product(*map(self._beside, ends))
            if carrier == same and first is not second and first.slides + second.slides == slides
        ]
        if not pairs:
            needs = "a hinge or a gearbox and a slide" if slides else "two hinges or gearboxes"
            raise InputError(
                f"needs {needs}, which one part holds, and by which its own two parts move. Other stages are not "
                "computed"
            )
        return max(pairs, key=lambda pair: sum(map(_agrees, pair, ends)))

    def _beside(self, end: _End) -> list[tuple[Hinge, int]]:
        return [] if (body := self._hinges.body_of(end.node)) is None else self._hinges.beside(body)

    def _motor_shaft(self, end: _End, drive: Drive) -> Hinge:
        if hinges := [at for at, _ in self._beside(end) if not at.slides and _agrees(at, end)]:
            if hinges[0].is_drive:
                raise InputError(f"lets another gearbox turn the input of {quoted(drive.label)}, which is not computed")
            return hinges[0]
        if self._hinges.body_of(end.node) not in self._hinges.by_name[drive.name].bodies:
            raise InputError(f"ties the input of {quoted(drive.label)} to a wheel that has no hinge")
        name, frame = f"{end.placed.name}.shaft", in_metres(end.frame)
        holding = [(placed, joint) for placed, joint in self.joints.items() if end.node in joint.parts]
        if len(holding) == 1 and holding[0][1].kind == "fixed":  # a motor is one piece, so its pulley is fixed to it
            placed, joint = holding[0]
            self.joints[placed], name = replace(joint, kind="revolute", frame=frame), joint.name
        else:
            self.ties.append(Joint(name, f"{end.placed.label} shaft", "revolute", (end.node, f"{name}.rotor"), frame))
            text = f"The motor's wheel of {quoted(end.placed.label)} has no hinge, so its inertia is not counted."
            self.remarks.append(("warning", text, (drive.housing, drive.output)))
        return Hinge(name, (0, 0), end.frame)

    def _wheel(self, end: _End, hinge: Hinge) -> Wheel:
        """A rack is often placed without a joint."""
        body, picked = self._hinges.body_of(end.node), end.leaves
        bodies = (body, None) if hinge.slides else (body,) if body in hinge.bodies and len({*hinge.bodies}) > 1 else ()
        others = [at for at in self._leaves if at not in picked and self._hinges.body_of(at.key) in bodies]
        return Wheel(hinge.frame[:3, 3], hinge.frame[:3, 2], picked, others)


def _ends(placed: PlacedJoint, joint: Joint) -> tuple[_End, _End]:
    return _End(placed, 0, joint.parts[0]), _End(placed, 1, joint.parts[1])


def _agrees(hinge: Hinge, end: _End) -> bool:
    return (
        bool(abs(hinge.frame[:3, 2] @ end.frame[:3, 2]) > 0.999)
        if hinge.slides
        else are_in_line(hinge.frame, end.frame)
    )


def _of_wheels(placed: PlacedJoint, hinges: list[Hinge], wheels: list[Wheel], sizes: list[float]) -> Meshing:
    order = -1 if hinges[1].is_drive and not hinges[0].is_drive else 1
    (first, second), (own, other) = wheels[::order], sizes[::order]
    # FreeCAD's Gears turn the two coordinate systems against each other, and a negative radius turns that round.
    sense = np.sign(own * other * (placed.frames[0][:3, 2] @ placed.frames[1][:3, 2])) * (
        1 if placed.kind == "belt" else -1
    )
    found = meshing.of_wheels(first, second, (abs(own), abs(other)), placed.kind == "belt" or bool(sense > 0))
    found.radii = found.radii[::order]
    if found.sense * sense < 0:
        drawn, solved = ("against each other" if at < 0 else "the same way" for at in (found.sense, sense))
        text = f"turns its wheels {drawn}, as they are drawn. In FreeCAD they turn {solved}"
        found.remarks.append(("warning", text))
    return found
