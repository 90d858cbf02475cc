"""Decides which of a document's simulations are the motion of an axis, and what must be said of them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from cyclo_cad.cases.formula_motion import Shown, recording_of, shown_by, speed_text
from cyclo_cad.cases.recording import Formula, Recording
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import Drive, Finding, FindingKind, Joint, Plan
from cyclo_cad.machine.simulated_axes import Axis, Key, SimulatedAxes, Target, key_of
from cyclo_cad.machine.topology import Topology

AnyAxis = TypeVar("AnyAxis", Drive, Joint)

_UNSURE = math.radians(85)  # from its start, the solver may go either way


class JointMotion(NamedTuple):
    joint: Joint
    slides: bool
    formula: Formula
    drawn: float  # where the joint is drawn as the formula counts, in radians or millimetres
    on_input: Drive | None = None  # the gearbox whose input shaft the joint holds


class Simulation(NamedTuple):
    label: str
    motions: tuple[JointMotion, ...]

    @property
    def title(self) -> str:
        return f"simulation {quoted(self.label)}"


class Stroke(NamedTuple):
    """One motion, as the axis that takes it counts."""

    motion: JointMotion
    target: Target
    shown: Shown
    recording: Recording

    @property
    def action(self) -> str:
        return (
            f"moves {quoted(self.motion.joint.label)} at up to {speed_text(self.shown.top_speed, self.motion.slides)}"
        )

    @property
    def advice(self) -> str:
        return _advice(self.target)


class Run(NamedTuple):
    simulation: Simulation
    strokes: list[Stroke]
    rivals: list[Stroke]  # those of them whose axes follow another motion


class Simulated:
    """`choices` has True for each axis that is told to use a simulation, and False for each that is to ignore them."""

    def __init__(self, topology: Topology, simulations: Sequence[Simulation], choices: Mapping[Axis, bool]) -> None:
        self._choices = choices
        self.axes = SimulatedAxes(topology, {at.joint for one in simulations for at in one.motions} | _joints(choices))
        self.findings: list[Finding] = []
        self._plans: dict[Key, Recording | None] = {}  # None: it follows another axis of its team
        self._moved: set[Axis] = set()
        self.runs = [Run(simulation, list(self._strokes(simulation)), []) for simulation in simulations]
        self.runs.sort(key=_rank)
        for run in self.runs:
            for stroke in run.strokes:
                self._settle(run, stroke)
        for axis in (axis for axis, is_used in choices.items() if is_used and axis not in self._moved):
            text = (
                f"{quoted(axis.label)} is set to use a simulation, but none moves it. Set its Simulation to Automatic."
            )
            target = self.axes.of_axis(axis) if isinstance(axis, Drive) else self.axes.target(axis, slides=False)
            self._say("open", text, target)

    def applied_to(self, axis: AnyAxis) -> AnyAxis:
        return following(axis, self._plans[key]) if (key := key_of(axis)) in self._plans else axis

    def _say(self, kind: FindingKind, text: str, target: Target) -> None:
        """What no gearbox feels decides nothing."""
        if (finding := Finding(kind if target.drives else "note", text, target.drives)) not in self.findings:
            self.findings.append(finding)

    def _choice(self, motion: JointMotion, target: Target) -> bool | None:
        return next((self._choices[at] for at in (motion.joint, *target.team) if at in self._choices), None)

    def _strokes(self, simulation: Simulation) -> Iterator[Stroke]:
        taken: dict[Axis, str] = {}
        for motion in simulation.motions:
            on_input = motion.on_input and self.axes.on_input(motion.on_input)
            target, label = on_input or self.axes.target(motion.joint, motion.slides), quoted(motion.joint.label)
            self._moved.update((motion.joint, *target.team))
            if self._choice(motion, target) is False:
                self._say("note", f"The {simulation.title} moves {label}, and is ignored as the user chose.", target)
            elif not target.drives:
                self._say("note", f"The {simulation.title} moves {label}, which no gearbox feels.", target)
            elif fault := target.fault or (
                target.team[0] in taken and f"also moves {taken[target.team[0]]} on that axis"
            ):
                self._say("open", f"At {label} the {simulation.title} {fault}. {_advice(target)}", target)
            elif stroke := self._stroke(simulation, motion, target):
                taken[target.team[0]] = label
                yield stroke

    def _stroke(self, simulation: Simulation, motion: JointMotion, target: Target) -> Stroke | None:
        label = quoted(motion.joint.label)
        try:
            shown = shown_by(motion.formula)
            recording = recording_of(_counted_as(target, motion, shown), motion.slides)
        except InputError as error:
            self._say("open", f"In the {simulation.title}, the formula for {label} {error}. {_advice(target)}", target)
            return None
        if not motion.slides and abs(math.remainder(shown.profile.angles[0] - motion.drawn, math.pi)) > _UNSURE:
            text = (
                f"{label} is drawn a quarter turn from where the {simulation.title} starts it, so FreeCAD's solver may "
                "start on either side, or stall. Drag its part to the start."
            )
            self._say("open", text, target)
        return Stroke(motion, target, shown, recording)

    def _settle(self, run: Run, stroke: Stroke) -> None:
        target, is_chosen = stroke.target, self._choice(stroke.motion, stroke.target)
        own = [axis for axis in target.team if has_motion(axis)]
        if key_of(target.axis) in self._plans or (own and not is_chosen):
            run.rivals.append(stroke)
            return
        self._plans |= {key_of(axis): stroke.recording if axis is target.axis else None for axis in target.team}
        why = "as the user chose" if is_chosen else "as it has no other"
        self._say("note", f"The {run.simulation.title} {stroke.action}. That is the axis's motion, {why}.", target)
        for axis in own:
            text = (
                f"The {run.simulation.title} takes the place of the moves or the cycle of {quoted(axis.label)}. Any "
                "process or holding load in those is left out."
            )
            self._say("warning", text, target)
        for axis in (at for at in target.team if isinstance(at, Drive) and at.case.load_inertia_kgm2 is not None):
            text = (
                f"A simulation takes the inertia from the parts. Give them all that the load_inertia of "
                f"{quoted(axis.label)} stands for, then remove that."
            )
            self._say("open", text, target)
        if stroke.shown.never_rests and not (is_chosen or stroke.recording.open_items):
            text = (
                f"The {run.simulation.title} {stroke.action} and never rests, so the torque to start is unknown. Give "
                "it ramps, or set the axis's Simulation to Use if it really runs on."
            )
            self._say("open", text, target)


def has_motion(axis: Axis) -> bool:
    return bool((axis.plan and axis.plan.profile) or (isinstance(axis, Drive) and axis.case.cycle))


def drawn_at(axis: Axis) -> float:
    """In a formula's radians or millimetres."""
    return axis.drawn_angle if isinstance(axis, Drive) else axis.drawn * (1000 if axis.kind == "slider" else 1)


def following(axis: AnyAxis, recording: Recording | None) -> AnyAxis:
    """Return an axis with this in place of its moves or its cycle. Its range and its friction stay."""
    if isinstance(axis, Joint) and not (axis.plan or recording):
        return axis
    plan = replace(axis.plan or Plan(), moves=(), move_names=(), course=None, recording=recording)
    if isinstance(axis, Joint):
        return replace(axis, plan=replace(plan, slides=axis.kind == "slider"))
    return replace(axis, plan=plan, case=replace(axis.case, cycle=None, load_inertia_kgm2=None), cycle_names=())


def _joints(choices: Mapping[Axis, bool]) -> set[Joint]:
    return {axis for axis in choices if isinstance(axis, Joint)}


def _advice(target: Target) -> str:
    owner = next((axis for axis in target.team if isinstance(axis, Drive)), target.axis)
    return f"If the real machine never moves like that, give {quoted(owner.label)} a motion whose Simulation is Ignore."


def _rank(run: Run) -> tuple[bool, bool, int, float]:
    """What is most like a machine's real cycle comes first."""
    has_gaps = any(stroke.recording.open_items or stroke.shown.never_rests for stroke in run.strokes)
    pauses = any(stroke.shown.has_pause and stroke.shown.top_speed for stroke in run.strokes)
    top_speed = max((stroke.shown.top_speed for stroke in run.strokes), default=0.0)
    return has_gaps or not top_speed, not pauses, -len(run.strokes), -top_speed


def _counted_as(target: Target, motion: JointMotion, shown: Shown) -> Formula:
    """The solver meets an angle only up to half turns, and starts at the one that is nearest to the drawn pose."""
    text, shift = motion.formula.text.strip(), -motion.drawn
    if not motion.slides:
        shift -= math.pi * round((shown.profile.angles[0] - motion.drawn) / math.pi)
    offset = round(drawn_at(target.axis) + target.sense * shift, 9)
    if offset or target.sense < 0:
        lead = f"{offset:.9f}".rstrip("0").rstrip(".") + " " if offset else ""
        text = f"{lead}{'-' if target.sense < 0 else '+'}{' ' if lead else ''}({text})"
    return motion.formula._replace(text=text)
