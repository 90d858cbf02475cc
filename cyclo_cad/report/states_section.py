"""The instants that decide the checks, each as a table of forces and moments that a checker can add up."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cyclo_cad.machine.free_body import Item, inertia_of
from cyclo_cad.machine.governing_states import AddedTorque, AxisMotion, GoverningState
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.report.markup import Content, Markup, table, tag, titled
from cyclo_cad.report.wording import figure
from cyclo_cad.units import without_noise

_ABOUT = (
    "Each table is one instant. Its vectors are in the gearbox's axes: from the centre of the output's face, with z "
    "pointing out of it, and x and y turning with the member that turns. A mass m at r, whose centre accelerates with "
    "a, gives the force F = m (g - a). Its inertia I about that centre gives the couple C = -I α - ω × I ω, with the "
    "body's angular velocity ω and acceleration α. Each row's moment about the face is M = r × F + C. The sums are the "
    "Fx, Fy, FA2, Mx and My of the checks, and the sum of M about z is the torque."
)
_ABOUT_LINKED = (
    "Through the stage or linkage: while this axis turns by 1 rad about z, a row's point travels by v and its body "
    "turns by w. Its torque at the gearbox is then T = F · v + C · w."
)
_USES = {
    "input": "These loads count as drawn. The axes are the input's: from its reference face, with z out of it.",
    "stop torque": "This axis's own slowing is not in the table: the check adds it to the sum about z. As TL, that sum "
    "is positive where it drives the load on.",
}
_ABOUT_INERTIA = "J is the inertia that this axis feels of each mass."


class _Column(NamedTuple):
    heading: str
    values: Sequence[Array | float | None]  # one for each item
    is_summed: bool = False


def letter_of(number: int) -> str:
    return chr(ord("A") + number) if number < 26 else str(number + 1)


def states_section(states: Sequence[GoverningState], added: Sequence[AddedTorque], anchor: str) -> list[Content]:
    """`anchor` starts the ids of this gearbox's states."""
    if not states:
        return []
    return [tag("p", _ABOUT), [_state(state, letter_of(at), anchor) for at, state in enumerate(states)], _added(added)]


def _added(torques: Sequence[AddedTorque]) -> Content:
    headings = ("Typed, in Nm", "From the machine, in Nm", "Checked, in Nm")
    rows = [[label, *(figure(nm, "Nm") for nm in (typed, added, typed + added))] for label, typed, added in torques]
    listed = table([("", 34, ""), *((heading, 22, "number") for heading in headings)], rows, "added")
    about = tag("p", "A typed torque has no direction, so the largest that the machine gives is added to its size.")
    return titled("Typed torques", [about, listed] if rows else None, "whole")


def _state(state: GoverningState, letter: str, anchor: str) -> Markup:
    in_stop = state.use.startswith("stop") and inertia_of(state.moved or state.held) > 0
    decides = ", ".join(check.title.lower() for check in state.checks)
    remarks = [f"It decides: {decides}.", _USES.get(state.use, ""), _ABOUT_INERTIA if in_stop else ""]
    if state.typed_nm:
        remarks.append(f"The typed case adds {figure(state.typed_nm)} Nm to TL, where that is worse.")
    held = [
        tag("h3", f"State {letter}: {state.name}"),
        tag("p", " ".join(filter(None, remarks))),
        _motion(state.axes) if state.axes else None,
        None if state.gravity_ms2 is None else _gravity(state.gravity_ms2),
        _table(state, state.held, _held_columns(state.held, in_stop and not state.moved), "held"),
    ]
    blocks = [held]
    if state.moved:
        blocks.append(
            [tag("p", _ABOUT_LINKED), _table(state, state.moved, _moved_columns(state.moved, in_stop), "moved")]
        )
    return tag("div", (tag("div", block, class_="whole") for block in blocks), class_="state", id=f"{anchor}-{letter}")


def _gravity(gravity_ms2: Array) -> Markup:
    parts = ", ".join(_fixed(part, _decimals([gravity_ms2])) for part in gravity_ms2)
    return tag("p", f"Gravity in the gearbox's axes: g = ({parts}) m/s².", class_="gravity")


def _motion(axes: Sequence[AxisMotion]) -> Markup:
    def row(axis: AxisMotion) -> list[str]:
        position, speed, acceleration = axis.motion.tolist()
        if axis.slides:
            place, unit = f"{figure(round(1000 * position, 3))} mm", "m"
        else:
            place, unit = f"{figure(round(math.degrees(position), 4))} deg", "rad"
        return [axis.label, place, f"{figure(round(speed, 5))} {unit}/s", f"{figure(round(acceleration, 5))} {unit}/s²"]

    headings = ("From the drawn pose", "Speed", "Acceleration")
    return table([("Axis", 34, ""), *((heading, 22, "number") for heading in headings)], map(row, axes), "motion")


def _held_columns(items: Sequence[Item], with_inertia: bool) -> Iterator[_Column]:
    yield _Column("m in kg", [item.mass_kg for item in items], is_summed=True)
    yield _Column("r in mm", [1000 * item.point_m for item in items])
    yield from _forces(items, is_summed=True)
    yield _Column("M in Nm", [item.moment_nm for item in items], is_summed=True)
    if with_inertia:
        yield _Column("J in kg m²", [item.inertia_kgm2 for item in items], is_summed=True)


def _moved_columns(items: Sequence[Item], with_inertia: bool) -> Iterator[_Column]:
    yield _Column("m in kg", [item.mass_kg for item in items], is_summed=True)
    yield from _forces(items, is_summed=False)
    yield _Column("v in mm", [1000 * item.travel_m for item in items])
    yield _Column("w in rad", [item.turn for item in items])
    yield _Column("T in Nm", [item.torque_nm for item in items], is_summed=True)
    if with_inertia:
        yield _Column("J in kg m²", [item.inertia_kgm2 for item in items], is_summed=True)


def _forces(items: Sequence[Item], is_summed: bool) -> Iterator[_Column]:
    yield _Column("a in m/s²", [item.acceleration_ms2 for item in items])
    yield _Column("F in N", [item.force_n for item in items], is_summed)
    yield _Column("C in Nm", [item.couple_nm for item in items])


def _table(state: GoverningState, items: Sequence[Item], every_column: Iterator[_Column], kind: str) -> Content:
    if not items:
        return tag("p", "Nothing acts on it.", class_="absent")
    columns = [column for column in every_column if any(value is not None for value in column.values)]
    sums = [sum(at for at in column.values if at is not None) if column.is_summed else None for column in columns]
    totals = [("Sum", sums)]
    if kind == "held":
        totals += _as_checked(state, [at if isinstance(at, np.ndarray) else None for at in sums])
    rows = [*((item.label, [column.values[at] for column in columns]) for at, item in enumerate(items)), *totals]
    decimals = [_decimals(values) for values in zip(*(values for _, values in rows), strict=True)]
    width = min(13, 76 // len(columns))
    headings = [
        ("", 97 - width * len(columns), ""),
        ("", 3, "label"),
        *((at.heading, width, "number") for at in columns),
    ]
    cells = (
        [label, _stacked("xyz"), *(_cell(value, places) for value, places in zip(values, decimals, strict=True))]
        for label, values in rows
    )
    return table(headings, cells, f"vectors totalled {kind}")


def _as_checked(
    state: GoverningState, sums: list[Array | float | None]
) -> Iterator[tuple[str, list[Array | float | None]]]:
    """Yield the steps from the sums of forces and moments to those that the checks take."""
    if state.housing_turns:
        sums = [None if at is None else -at for at in sums]
        yield "On the fixed flange: the opposite", sums
    if state.factor != 1:
        yield f"Times k = {state.factor:g}", [None if at is None else state.factor * at for at in sums]


def _decimals(values: Sequence[Array | float | None]) -> int:
    """Return as many as give the largest of a column five digits, and at least one."""
    largest = max((float(np.abs(value).max()) for value in values if value is not None), default=0.0)
    return min(max(4 - math.floor(math.log10(largest)), 1), 6) if 0 < largest < math.inf else 0


def _fixed(number: float, decimals: int) -> str:
    return f"{number:.{decimals}f}" if round(number, decimals) else "0"


def _cell(value: Array | float | None, decimals: int) -> Content:
    if value is None:
        return None
    if isinstance(value, np.ndarray):
        return _stacked([_fixed(without_noise(part, "N"), decimals) for part in value.tolist()])
    return figure(round(value, 6))


def _stacked(lines: Sequence[str]) -> Content:
    return [tag("div", line) for line in lines]
