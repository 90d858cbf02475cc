"""Which columns of a trace hold the time, the motion and the torque, and in which units."""

from collections.abc import Mapping
from typing import NamedTuple

from cyclo_cad.cases.trace.headings import Column, with_unit
from cyclo_cad.cases.trace.options import CLOCKS, MOTIONS, ROLES, TORQUES, Role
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


def choose_columns(table: Table, names: Mapping[str, Node], units: Mapping[str, Node]) -> list[Chosen]:
    """Return the clock, the motion and the torque. `names` and `units` are the case's own, by role."""
    chosen = [_choose(table, group, names) for group in (CLOCKS, MOTIONS, TORQUES)]
    by_role = dict(chosen)
    for role, node in names.items():
        if [column.position for column in by_role.values()].count(by_role[role].position) > 1:
            raise node.error(f"the column {quoted(node.text())} cannot hold two things")
    for role, node in units.items():
        if role not in by_role:
            raise node.error(f"no column is read as {role}; those in use are {', '.join(by_role)}")
        by_role[role] = _with_unit(by_role[role], ROLES[role], node)
    return [Chosen(*entry) for entry in by_role.items()]


def _choose(table: Table, group: Mapping[str, Role], names: Mapping[str, Node]) -> Chosen:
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
    for role, about in group.items():
        if column := table.find(*about.names):
            return Chosen(role, column)
    for word, quantity in _OF_EITHER_SIDE.items():
        if group is MOTIONS and (column := table.find(word)):
            raise InputError(
                f"{table.name}: the column {quoted(column.heading)} could be the input's or the output's. Say which "
                f"in the case: 'columns: {{input_{quantity}: {word}}}' or 'columns: {{output_{quantity}: {word}}}'."
            )
    raise InputError(
        f"{table.name}: there is no column for {' or '.join(group)}. {table.listing} "
        f"Name it in the case, as in 'columns: {{{next(iter(group))}: HEADING}}'."
    )


def _with_unit(column: Column, role: Role, node: Node) -> Column:
    unit = node.text()
    try:
        return with_unit(column, unit, role.kind)
    except InputError as error:
        raise node.error(str(error)) from None
