"""What a designer must know about a chosen set, beyond its checks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.input_stages import is_direct
from cyclo_cad.machine.model import Drive, Machine
from cyclo_cad.machine.result import AxisResult
from cyclo_cad.machine.sizing.choices import Choice, Wishes, is_in_other_parts, is_weighed
from cyclo_cad.machine.sizing.search import Outcome, Search
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.selection import has_bearing

_IN_THE_PARTS = "the parts' masses are taken to include the gearbox and its motor, whichever is chosen."
_NO_MOTOR = "no motor is given, so the ratio is the highest that passes."


def only_explains(remark: str) -> bool:
    """Whether it asks nothing of the designer."""
    return remark.endswith((_IN_THE_PARTS, _NO_MOTOR))


def remarks_on(search: Search, outcome: Outcome) -> Iterator[str]:
    """Each is said once, with the axes that it concerns."""
    concerned = defaultdict(list)
    for drive in (drive for drive in search.machine.drives if drive.name in outcome.choices):
        axis, choice = outcome.axis(drive.name), outcome.choices[drive.name]
        for text in (
            *_of_gearbox(search.machine, drive, axis, search.wishes),
            *_of_motor(search.machine, axis, choice),
        ):
            concerned[text].append(quoted(drive.label))
    for drive in (at for at in search.machine.drives if at.name not in search.for_all(outcome.choices)):
        if search.wishes.motors:
            concerned["it is kept with its own motor, so the list is not used for it."].append(quoted(drive.label))
    for text, labels in concerned.items():
        yield f"{'all axes' if len(labels) == len(search.machine.drives) > 2 else few(labels)}: {text}"


def _of_gearbox(machine: Machine, old: Drive, axis: AxisResult, wishes: Wishes) -> Iterator[str]:
    new, facts = axis.drive, axis.drive.gearbox.facts
    if not has_bearing(new.gearbox):
        yield "this type has no output bearing."
    if wishes.filters.min_through_bore_mm and facts.number("optional_bore_mm"):
        yield "the hollow shaft is an option to order."
    if is_in_other_parts(machine, old):
        yield _IN_THE_PARTS
    elif any(part.name == old.housing for part in machine.parts) and old.unsized:
        yield "the part that stands for the gearbox's mass is taken to hold for the chosen one."
    elif any(part.name == old.housing for part in machine.parts) and old.envelope.frame != new.envelope.frame:
        yield "the mass that was given for the former gearbox is replaced by the catalogue's."
    if old.overrides and not new.overrides:
        yield "the overrides were for the former frame, and are left out."


def _of_motor(machine: Machine, axis: AxisResult, choice: Choice) -> Iterator[str]:
    drive, motor = axis.drive, axis.drive.case.motor
    if not (motor.is_stated or drive.case.ratio or (drive.case.cycle and drive.case.cycle.depends_on_ratio)):
        yield _NO_MOTOR
    if axis.result.motor and axis.result.motor.status != "pass":
        yield f"the motor's status is {axis.result.motor.status}. {axis.result.motor.governing.note}".strip()
    if (choice.motor or motor.gives_flange) and is_direct(machine, drive) and not drive.envelope.adapter:
        if not adapters_of(drive.gearbox):
            yield "the catalogue lists no motor adapters for this frame, so ask the maker for one."
        else:
            yield "no listed adapter takes the motor." if motor.gives_flange else "the motor's flange is not given."
    if choice.motor and is_weighed(axis) and not is_direct(machine, drive):
        yield "the motor sits before a stage, so its mass counts only if a part stands for it."
    elif choice.motor and is_weighed(axis):
        yield "the motor is counted as an even box behind the gearbox. Take out any other part that stands for it."
