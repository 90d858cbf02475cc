"""Runs the simulations that are not the motion, so that nothing passes that one of them would fail."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain

import numpy as np

from cyclo_cad.cases.formula_motion import recording_of
from cyclo_cad.cases.recording import Recording
from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import Drive, Finding, Joint, Machine, Part, Plan
from cyclo_cad.machine.result import AxisResult, Solved, check_machine
from cyclo_cad.machine.simulated_axes import Axis, Key, key_of
from cyclo_cad.machine.simulations import AnyAxis, Run, Simulated, Stroke, drawn_at, following
from cyclo_cad.machine.what_if import would_end
from cyclo_cad.mechanics.mass import Body

_HARMLESS = ("pass", "not_requested")
# They ask about running without a pause, or for ever on a short stroke. The axis's own motion tells how it is used.
_OF_DUTY = {("mean_speed", "consult"), ("stroke", "consult")}
_NO_FASTER = 1.001
_UNRAMPED = " Where it has no ramp, it is taken to start and stop as the axis's own motion does, which is no slower."


class Rehearsals:
    """`machine` is the finished one, with the plans that `simulated` has given it."""

    def __init__(self, simulated: Simulated, machine: Machine) -> None:
        self._simulated, self._machine = simulated, machine
        self._solved: Solved = {}

    def findings(self) -> Iterator[Finding]:
        for run in (run for run in self._simulated.runs if run.rivals):
            names = tuple(dict.fromkeys(name for stroke in run.rivals for name in stroke.target.drives))
            shown, title = self._checked(self._as_shown(run, names)), run.simulation.title
            jumps = [text for stroke in run.rivals for text in self._jumps(stroke, shown)]
            first = run.rivals[0]
            for name in names:
                if fault := next(chain(self._faults(shown[name]), jumps), ""):
                    text = f"The {title} {first.action}, and is not the axis's motion. With it, {fault}. {first.advice}"
                    yield Finding("open", text, (name,))
                else:
                    text = (
                        f"The {title} {first.action}. It is not the axis's motion; it was run too, and fails no check."
                    )
                    yield Finding("note", text + _UNRAMPED if any(map(_lacks_ramps, run.rivals)) else text, (name,))
                if (motor := shown[name].result.motor) and motor.status == "fail":
                    yield Finding("warning", f"The motor would fail in the {title}.", (name,))

    @cached_property
    def _stated(self) -> dict[str, AxisResult]:
        return self._checked(self._machine)

    def _checked(self, machine: Machine) -> dict[str, AxisResult]:
        return {axis.drive.name: axis for axis in check_machine(machine, solved=self._solved).axes}

    def _as_shown(self, run: Run, names: tuple[str, ...]) -> Machine:
        """It is run once, and what it does not move stands as drawn. All loads act throughout."""
        machine, times = self._machine, run.strokes[0].motion.formula
        plans: dict[Key, Recording | None] = {}
        for team in self._simulated.axes.teams_beside(names):
            plans |= dict.fromkeys(map(key_of, team))
            if stroke := next((at for at in run.strokes if at.target.axis in team), None):
                once = replace(stroke.recording.profile, advance=0.0)
                plans[key_of(stroke.target.axis)] = stroke.recording._replace(profile=once, open_items=())
            elif (axis := _resting(team)) is not None:
                slides = isinstance(axis, Joint) and axis.kind == "slider"
                plans[key_of(axis)] = recording_of(times._replace(text=f"{drawn_at(axis):.12f}"), slides)

        def moved(axis: AnyAxis) -> AnyAxis:
            return following(axis, plans[key_of(axis)]) if key_of(axis) in plans else axis

        typed = {
            drive: _flywheel(drive) for drive in machine.drives if drive.name in plans and drive.case.load_inertia_kgm2
        }
        return replace(
            machine,
            parts=(*machine.parts, *typed.values()),
            joints=(
                *map(moved, machine.joints),
                *(Joint("", "", "fixed", (at.name, drive.turning)) for drive, at in typed.items()),
            ),
            drives=tuple(map(moved, machine.drives)),
            loads=tuple(replace(load, segments=()) if load.drive in plans else load for load in machine.loads),
        )

    def _faults(self, shown: AxisResult) -> Iterator[str]:
        """What is open without the simulation too is not its fault."""
        result = shown.result
        yield from (would_end(check) for check in result.checks if check.status == "fail")
        undecided = [at for at in result.checks if at.status not in _HARMLESS and (at.id, at.status) not in _OF_DUTY]
        if not _top_rpm(shown):  # an axis that stands has no mean figures
            undecided = [at for at in undecided if at.demand is not None or at.status != "not_checked"]
        if undecided or result.case.open_items:
            stated = self._stated[shown.drive.name].result
            new = (item for item in result.case.open_items if item not in stated.case.open_items)
            yield from (f"it would be inconclusive: {item.rstrip('.')}" for item in new)
            known = {(check.id, check.status) for check in stated.checks}
            yield from (would_end(at) for at in undecided if (at.id, at.status) not in known)

    def _jumps(self, stroke: Stroke, shown: dict[str, AxisResult]) -> Iterator[str]:
        """No machine makes a jump in speed. The axis's own motion says how it gets to any speed up to its own."""
        label = quoted(stroke.motion.joint.label)
        if stroke.shown.leap_s is not None:
            yield f"{label} would jump from one position to another at {stroke.shown.leap_s:g} s"
        elif _lacks_ramps(stroke) and self._is_faster(stroke, shown):
            yield f"{label} would be faster than in its own motion and have no ramp, so its acceleration is unknown"

    def _is_faster(self, stroke: Stroke, shown: dict[str, AxisResult]) -> bool:
        if isinstance(first := stroke.target.team[0], Drive):
            return _top_rpm(shown[first.name]) > _NO_FASTER * _top_rpm(self._stated[first.name])
        own = next((at.plan for at in self._machine.joints if key_of(at) == key_of(stroke.target.axis)), None)
        return stroke.shown.top_speed / (1000 if stroke.motion.slides else 1) > _NO_FASTER * _top_speed(own)


def _lacks_ramps(stroke: Stroke) -> bool:
    return stroke.shown.jolt_s is not None or stroke.shown.never_rests


def _resting(team: tuple[Axis, ...]) -> Axis | None:
    return next((at for at in team if isinstance(at, Drive) or (at.plan and not at.plan.is_silent)), None)


def _flywheel(drive: Drive) -> Part:
    """A typed inertia may stand for more than the parts, so it counts on top of them."""
    axis, label = drive.frame[:3, 2], f"load_inertia of {drive.label}"
    inertia = (drive.case.load_inertia_kgm2 or 0.0) * (np.eye(3) + np.outer(axis, axis)) / 2
    return Part(f"{drive.name}.load_inertia", label, Body(1e-6, drive.frame[:3, 3], inertia))


def _top_rpm(axis: AxisResult) -> float:
    cycle = axis.result.case.cycle
    return cycle.fastest_input_rpm(axis.drive.gearbox.ratio) if cycle else 0.0


def _top_speed(plan: Plan | None) -> float:
    return float(plan.profile.top_speeds.max()) if plan and plan.profile else 0.0
