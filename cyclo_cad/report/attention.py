"""What no short form may hide: failures, open items, warnings, and what was not checked. Each is said once."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from cyclo_cad import blocks
from cyclo_cad.blocks import Block
from cyclo_cad.checks.display import is_near_limit, rests_on_estimate, rests_on_own_rating
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.procedure import missing_loads
from cyclo_cad.checks.result import Check, Result
from cyclo_cad.errors import quoted
from cyclo_cad.selection import shortfalls

if TYPE_CHECKING:  # `check` has no need of the engine
    from cyclo_cad.machine.result import MachineResult

Axes = Sequence[tuple[str, Result]]  # each with its label
OfResult = Callable[[Result], Iterable[str]]


def axes_of(machine: MachineResult) -> Axes:
    return [(axis.label, axis.result) for axis in machine.axes]


def every_check(result: Result) -> tuple[Check, ...]:
    return (*result.checks, *(result.motor.checks if result.motor else ()))


def _estimated_checks(result: Result) -> list[str]:
    return [check.id for check in every_check(result) if check.status != "not_requested" and rests_on_estimate(check)]


def needed_actions(result: Result) -> list[str]:
    """The open items stand one by one, since several axes may share one."""
    of_checks = (text for text in shortfalls(result, 0.0, with_motor=True) if not text.startswith("Loads complete"))
    return [*of_checks, *missing_loads(OperatingPoint(result.gearbox, result.case))]


def without_pose(text: str) -> str:
    return re.sub(r" Worst: .*?\.(?= |$)", "", text)


def actions_of(machine: MachineResult) -> list[str]:
    """Return the machine's own problems, and then each gearbox's."""

    def of_gearbox(result: Result) -> list[str]:
        return [text for text in needed_actions(result) if text not in machine.problems]

    return [*machine.problems, *each_once(axes_of(machine), of_gearbox)]


def action_block(heading: str, texts: Iterable[str]) -> Block:
    return blocks.listing(heading, [blocks.shortened(text, without_pose(text), blocks.LATER) for text in texts])


def unchecked_lines(axes: Axes) -> list[str]:
    unasked = names_line("Not requested", axes, lambda result: result.not_requested)
    return [unasked, *reservations(axes)] if unasked else reservations(axes)


def reservations(axes: Axes) -> list[str]:
    unanswered = names_line("Unanswered", axes, lambda result: result.unanswered)
    estimated = names_line("Resting on an estimate", axes, _estimated_checks)
    own = names_line("Resting on your own rating", axes, lambda at: (c.id for c in at.checks if rests_on_own_rating(c)))
    return [line for line in (unanswered, estimated, own) if line]


def near_limit_block(axes: Axes) -> Block:
    near = names_line("Near the limit", axes, lambda result: (c.id for c in result.checks if is_near_limit(c)))
    return blocks.paragraph([near])


def warning_blocks(axes: Axes) -> list[Block]:
    return [
        blocks.cautions("Warnings", each_once(axes, lambda result: result.warnings)),
        blocks.listing("Masses left out", masses_left_out(axes)),
    ]


def masses_left_out(axes: Axes) -> list[str]:
    return list(dict.fromkeys(text for _, result in axes for text in result.case.masses_left_out))


def labels_by_text(axes: Axes, texts_of: OfResult) -> dict[str, list[str]]:
    having: dict[str, list[str]] = {}
    for label, result in axes:
        for text in dict.fromkeys(texts_of(result)):
            having.setdefault(text, []).append(label)
    return having


def each_once(axes: Axes, texts_of: OfResult) -> list[str]:
    """A text that does not concern all axes begins with those that it does."""
    roll_call = ", ".join(quoted(label) for label, _ in axes)
    said = []
    for text, labels in labels_by_text(axes, texts_of).items():
        short = text.replace(roll_call, "all axes") if len(axes) > 2 else text
        said.append(short if len(labels) == len(axes) else f"{', '.join(labels)}: {short}")
    return said


def names_line(heading: str, axes: Axes, names_of: OfResult) -> str:
    """Return "Heading: a, b; c (wrist).", where the names without axes concern all."""
    groups: dict[str, list[str]] = {"": []}
    for name, labels in labels_by_text(axes, names_of).items():
        groups.setdefault("" if len(labels) == len(axes) else f" ({', '.join(labels)})", []).append(name)
    listed = "; ".join(", ".join(names) + labels for labels, names in groups.items() if names)
    return f"{heading}: {listed}." if listed else ""
