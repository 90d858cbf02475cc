"""Whose torque a column holds. To take a motor's for the output's would understate it by the ratio."""

import math
import re
from collections.abc import Mapping

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.load_case import Motor
from cyclo_cad.cases.trace.account import Account
from cyclo_cad.cases.trace.column_units import SHARE, known_unit_size
from cyclo_cad.cases.trace.columns import Chosen, Columns, columns_key
from cyclo_cad.cases.trace.numbers import decimal_mark, read_numbers
from cyclo_cad.cases.trace.options import MOTIONS, TORQUES
from cyclo_cad.cases.trace.table import Table
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.units import format_number
from cyclo_cad.yamlio import Node

# The most that a log could show, each well above what a motor gives.
_OVER_PEAK, _OVER_RATED = 2, 10
_MOST_AT_OUTPUT_NM = 70_000  # over twice the emergency stop torque of the largest Fine Cyclo
_MOST_AT_ANY_RATIO_NM = (500, 3000)  # the bound that the ratio gives is kept within these

_LEAST_RATIO = 2  # below any gearbox's
_SLIGHT_SHARE = 0.05  # of the rated torque
_CURRENT = re.compile(r"(?i)m?a ?(?:rms)?|amps?")
_NAMES_MOTOR = re.compile(r"(?i)motor|モータ")


def in_newton_metres(table: Table, torque: Chosen, names: Mapping[str, Node], motor: Motor, account: Account) -> Chosen:
    """Turn per cent of the motor's rated torque into the motor's torque."""
    column, rated_nm = torque.column, motor.rated_torque_nm
    percent = known_unit_size(column.unit, SHARE)
    if percent is None:
        _compare_scale(torque, rated_nm, account)
        return torque
    place = f"{table.name}, column {quoted(column.heading)}"
    otherwise = f"If it is of anything else, work out how many Nm one step of {column.unit} is, and give"
    if torque.role == "torque" and ("torque" in names or not column.answers_to("torque")):
        raise InputError(
            f"{place}: it is in {column.unit}, but would be read as the gearbox output's. If it is of the motor's "
            f"rated torque, set {columns_key(names, 'input_torque', column.name)} under 'cycle', and give the case "
            f"`motor: {{rated_torque: TORQUE}}`. If it is the output's, work out how many Nm one step of {column.unit} "
            "is there, and give 'NUMBER Nm' as 'torque' under 'units'."
        )
    if rated_nm is None:
        raise InputError(
            f"{place}: if {column.unit} is of the motor's rated torque, give the case "
            f"`motor: {{rated_torque: TORQUE}}`. {otherwise} 'NUMBER Nm' as '{torque.role}' under 'units'."
        )
    account.remark(f"100 % is the motor's rated torque, {rated_nm:g} Nm.")
    unit = f"{percent / 100 * rated_nm:.12g} Nm"
    return Chosen("input_torque", column._replace(unit=unit, file_unit=column.file_unit or column.unit))


def _compare_scale(torque: Chosen, rated_nm: float | None, account: Account) -> None:
    percent = known_unit_size(torque.column.file_unit, SHARE)
    step_nm = known_unit_size(torque.column.unit, units.TORQUE)
    if percent and step_nm and rated_nm and torque.role == "input_torque":
        full_nm = step_nm * 100 / percent
        if not math.isclose(full_nm, rated_nm, rel_tol=0.01):
            account.warn(
                f"by 'units', 100 % is {format_number(full_nm)} Nm, and that counts; but the motor's rated torque is "
                f"{rated_nm:g} Nm. If the file's share is of the rated torque, remove the unit."
            )


def require_side(
    table: Table,
    columns: Columns,
    options: Mapping[str, Node],
    peak_nm: float,
    motor: Motor,
    ratio: float | None,
    account: Account,
) -> None:
    """Refuse a bare `Torque` that could be the motor's, and doubt what the case says against the file."""
    column, names = columns.torque.column, options["columns"].mapping() if "columns" in options else {}
    heading, as_input = quoted(column.heading), columns_key(names, "input_torque", column.name)
    if columns.torque.role == "input_torque":
        is_share = known_unit_size(column.file_unit, SHARE)
        if is_share and 0 < peak_nm < _SLIGHT_SHARE * (motor.rated_torque_nm or 0):
            account.warn(f"{heading} stays under 5 % of the rated torque. If 1 stands for 100 %, multiply it by 100.")
        return
    if "torque" in names:
        if _NAMES_MOTOR.search(column.heading):
            account.warn(f"{heading} counts as the gearbox output's, as the case says. If not, set {as_input}.")
        return
    is_bare = column.answers_to("torque") and _is_motors_log(table, columns)
    if not is_bare and not (column.answers_to("load torque") and _is_like_motors(table, peak_nm)):
        return
    most_nm = _most_of_a_motor(motor, ratio)
    if peak_nm > most_nm:
        taken = f"{heading} is taken as the output's, since {format_number(peak_nm)} Nm is too much for the motor"
        if ratio or motor.peak_torque_nm or motor.rated_torque_nm or peak_nm > _MOST_AT_ANY_RATIO_NM[1]:
            account.remark(f"{taken}. If it is the motor's after all, set {as_input}.")
        else:
            account.warn(f"{taken} of any but the largest drives. If it is the motor's, set {as_input}.")
        return
    has_unit = "units" in options and "torque" in options["units"].mapping()
    renaming = ", and rename 'torque' under 'units' likewise" if has_unit else ""
    raise InputError(
        f"{table.name}: the column {heading} reaches {format_number(peak_nm)} Nm, so it could be the motor's torque "
        f"or the gearbox output's. Under 'cycle', set {as_input} if it is the motor's, as in a drive's log{renaming}; "
        f"or {columns_key(names, 'torque', column.name)} if it is the output's."
    )


def _is_motors_log(table: Table, columns: Columns) -> bool:
    """Whether anything ties the file to a motor. Our own headings alone do not."""
    motion, torque = columns.motion, columns.torque.column
    if _NAMES_MOTOR.search(torque.heading) or known_unit_size(torque.file_unit, SHARE):
        return True
    if _CURRENT.fullmatch(torque.file_unit):
        return True
    if motion.column.name.casefold() == motion.role and motion.role.startswith("input"):
        return False
    at_motor = [name for role, about in MOTIONS.items() if role.startswith("input") for name in about.names]
    others = [column for column in table.columns if not column.answers_to("input speed")]
    return motion.role.startswith("input") or any(column.answers_to(name) for column in others for name in at_motor)


def _is_like_motors(table: Table, peak_nm: float) -> bool:
    """A drive that logs its own torque may also estimate a "load torque", at the motor's shaft."""
    column = table.find(*TORQUES["input_torque"].names)
    if column is None:
        return False
    try:
        (values,) = read_numbers(table, "period", [column], decimal_mark(table, [column]), Account(table)).values
    except InputError:
        return True
    size_nm = known_unit_size(column.unit, units.TORQUE)
    return size_nm is None or peak_nm < _LEAST_RATIO * size_nm * np.nanmax(np.abs(values), initial=0)


def _most_of_a_motor(motor: Motor, ratio: float | None) -> float:
    stated = [
        factor * torque_nm
        for factor, torque_nm in ((_OVER_PEAK, motor.peak_torque_nm), (_OVER_RATED, motor.rated_torque_nm))
        if torque_nm
    ]
    least, most = _MOST_AT_ANY_RATIO_NM
    return max(stated) if stated else min(max(_MOST_AT_OUTPUT_NM / ratio if ratio else 0, least), most)
