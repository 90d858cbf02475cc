"""Which columns of a trace hold the time, the motion and the torque, and in which units."""

from collections.abc import Mapping
from typing import NamedTuple

from cyclo_cad.cases.trace.column_units import SHARE, has_scale, known_unit_size
from cyclo_cad.cases.trace.headings import Column, with_unit
from cyclo_cad.cases.trace.layout import Names
from cyclo_cad.cases.trace.options import CLOCKS, MOTIONS, ROLES, TORQUES, Role
from cyclo_cad.cases.trace.samples import Wanted
from cyclo_cad.cases.trace.table import Table
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.yamlio import Node

_OF_EITHER_SIDE = {"speed": "speed", "velocity": "speed", "position": "position", "angle": "position"}


class Chosen(NamedTuple):
    role: str
    column: Column

    def __str__(self) -> str:
        words = "output torque" if self.role == "torque" else self.role.replace("_", " ")
        has_other_unit = self.column.unit not in self.column.heading
        return f"{words} from {quoted(self.column.heading)}" + (f" in {self.column.unit}" if has_other_unit else "")

    def wanted(self, ramps: bool = False) -> Wanted:
        return Wanted(self.column, ROLES[self.role].kind, f"'{self.role}' under 'units'", ramps)


class Columns(NamedTuple):
    clock: Chosen | None
    motion: Chosen
    torque: Chosen


def wanted_names(names: Mapping[str, Node]) -> Names:
    """Return the headings by which the table is known among title lines and sheets."""
    return [
        [names[role].text() for role in group if role in names]
        or [*(name for about in group.values() for name in about.names), *(_OF_EITHER_SIDE if group is MOTIONS else ())]
        for group in (CLOCKS, MOTIONS, TORQUES)
    ]


def choose_columns(table: Table, names: Mapping[str, Node], units: Mapping[str, Node]) -> Columns:
    """`names` and `units` are the case's own, by role."""
    clock = _choose(table, CLOCKS, names)
    motion = _choose(table, MOTIONS, names) or _refuse_motion(table, names)
    torque = _choose(table, TORQUES, names) or _refuse_torque(table, names)
    by_role = dict(entry for entry in (clock, motion, torque) if entry)
    for role, node in names.items():
        if [column.position for column in by_role.values()].count(by_role[role].position) > 1:
            raise node.error(f"the column {quoted(node.text())} cannot hold two things")
    for role, node in units.items():
        if role not in by_role:
            raise node.error(_unused_unit(role, torque, names, list(by_role)))
        by_role[role] = _with_unit(by_role[role], ROLES[role], node)
    motion, torque = (Chosen(role, by_role[role]) for role in (motion.role, torque.role))
    return Columns(clock and Chosen(clock.role, by_role[clock.role]), motion, torque)


def columns_key(names: Mapping[str, Node], role: str, heading: str = "") -> str:
    """Return the case's whole `columns` key with this column in it, ready to be pasted."""
    rivals = next(group for group in (CLOCKS, MOTIONS, TORQUES) if role in group)
    entries = {other: node.text() for other, node in names.items() if other not in rivals}
    entries[role] = heading or "HEADING"
    return f"`columns: {{{', '.join(f'{key}: {_as_yaml(text)}' for key, text in entries.items())}}}`"


def _as_yaml(text: str) -> str:
    is_plain = text.replace(" ", "_").isidentifier() and text.casefold() != "null"
    return text if is_plain else "'" + text.replace("'", "''") + "'"


def _choose(table: Table, group: Mapping[str, Role], names: Mapping[str, Node]) -> Chosen | None:
    named = [role for role in group if role in names]
    if len(named) > 1:
        raise names[named[1]].error(f"name either {named[0]} or {named[1]}, not both")
    if named:
        node = names[named[0]]
        heading = node.text()
        try:
            return Chosen(named[0], table.named(heading))
        except InputError as error:
            raise node.error(str(error)) from None
    return next((Chosen(role, column) for role, about in group.items() if (column := table.find(*about.names))), None)


def _refuse_motion(table: Table, names: Mapping[str, Node]) -> Chosen:
    for word, quantity in _OF_EITHER_SIDE.items():
        if column := table.find(word):
            at_input, at_output = (
                columns_key(names, f"{side}_{quantity}", column.name) for side in ("input", "output")
            )
            raise InputError(
                f"{table.name}: the column {quoted(column.heading)} could be the input's or the output's. Under "
                f"'cycle', set {at_input} if it is the motor's, or {at_output} if it is the gearbox output's."
            )
    raise InputError(
        f"{table.name}: there is no column for {' or '.join(MOTIONS)}. {table.listing} Under 'cycle', set "
        f"{columns_key(names, 'input_speed')} for the motor's speed, or {columns_key(names, 'output_speed')} for the "
        "gearbox output's. For an angle, write 'position' in place of 'speed'."
    )


def _refuse_torque(table: Table, names: Mapping[str, Node]) -> Chosen:
    raise InputError(
        f"{table.name}: there is no column for {' or '.join(TORQUES)}. {table.listing} Under 'cycle', set "
        f"{columns_key(names, 'input_torque')} for the motor's torque, or {columns_key(names, 'torque')} for the "
        "gearbox output's."
    )


def _unused_unit(role: str, torque: Chosen, names: Mapping[str, Node], in_use: list[str]) -> str:
    cause = f"no column is read as {role}; those in use are {', '.join(in_use)}"
    if role == "input_torque":  # renaming the unit's key would make the motor's torque the output's
        key = columns_key(names, role, torque.column.name)
        return f"{cause}. If {quoted(torque.column.heading)} is the motor's, set {key}"
    return cause


def _with_unit(column: Column, role: Role, node: Node) -> Column:
    unit = node.text()
    is_share = known_unit_size(column.file_unit, SHARE) and role in TORQUES.values()
    if is_share and not has_scale(unit) and known_unit_size(unit, role.kind):
        raise node.error(
            f"the file gives {quoted(column.name)} in {column.file_unit}, not in {unit}. If that is of the motor's "
            "rated torque, remove this unit and give the case `motor: {rated_torque: TORQUE}`"
        )
    try:
        return with_unit(column, unit, role.kind)
    except InputError as error:
        raise node.error(str(error)) from None
