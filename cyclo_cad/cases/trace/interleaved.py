"""Signals that are logged at times of their own, as a ROS bag's topics and a scope's channels are."""

from collections.abc import Sequence

import numpy as np

from cyclo_cad.cases.trace.account import Account
from cyclo_cad.cases.trace.numbers import Numbers
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array

_FEWEST_TURNS = 20  # between a value and an empty cell, where nothing else shows that signals take turns
_LONGEST_GAP = 10  # times a signal's usual interval
_HARMLESS_GAP = 0.01  # of the whole time


def require_filled(numbers: Numbers) -> None:
    is_empty = np.isnan(numbers.values)
    if is_empty.any():
        row = int(is_empty.any(axis=0).argmax())
        column = numbers.columns[int(is_empty[:, row].argmax())]
        raise numbers.error(row, f"column {quoted(column.heading)}: the cell is empty")


def joined(parts: Sequence[Numbers]) -> Numbers:
    """Return one table from channels that have a column of times each."""
    first = parts[0]
    columns = [first.columns[0], *(column for part in parts for column in part.columns[1:])]
    if all(np.array_equal(part.values[0], first.values[0]) for part in parts):
        signals = [values for part in parts for values in part.values[1:]]
        return Numbers(first.table, "time", columns, first.lines, [first.values[0], *signals])
    for part in parts:  # a slow channel is padded with copies of its rows
        part.keep(np.append(True, np.diff(part.values).any(axis=0)))
    times = np.concatenate([part.values[0] for part in parts])
    signals = [
        np.concatenate([values if other is part else np.full(len(other.lines), np.nan) for other in parts])
        for part in parts
        for values in part.values[1:]
    ]
    order = times.argsort(kind="stable")
    lines = np.concatenate([part.lines for part in parts])[order]
    return Numbers(first.table, "time", columns, lines, [values[order] for values in (times, *signals)])


def drop_other_signals(numbers: Numbers, account: Account) -> None:
    """Leave out the rows that only other signals fill. Empty cells that are simply missing are refused."""
    is_empty = np.isnan(numbers.values[1:])
    time, is_others = numbers.columns[0], np.logical_and.reduce(is_empty)
    if time.clock is None and not time.heading.startswith("__time"):
        for column in is_empty[is_empty.any(axis=1)]:
            gaps = np.diff(np.flatnonzero(~column), prepend=-1, append=len(column))
            usual = np.median(gaps)
            if (gaps > 1).sum() < max(_FEWEST_TURNS, len(gaps) / 20) or gaps.max() > _LONGEST_GAP * usual:
                require_filled(numbers)
        if is_others.any() and len(numbers.table.columns) == len(numbers.columns):
            require_filled(numbers)
    for column, cells in zip(numbers.columns[1:], is_empty, strict=True):
        if cells.all():
            raise InputError(f"{numbers.table.name}: the column {quoted(column.heading)} is empty")
    account.leave_out("where only other signals have a value", numbers.lines[is_others].tolist())
    numbers.keep(~is_others)


def fill(numbers: Numbers, times: Array, ramps: Sequence[bool], span: tuple[float, float], account: Account) -> Array:
    """Give each signal a value in every row, and return the rows' times. Only gaps within `span` are refused."""
    is_known = ~np.isnan(numbers.values[1:])
    for index, (known, is_ramp) in enumerate(zip(is_known, ramps, strict=True), 1):
        if known.all():
            continue
        heading, values = quoted(numbers.columns[index].heading), numbers.values[index]
        longest_s = _longest_gap_s(numbers, heading, times, known, span)
        held = values[known][np.maximum(np.cumsum(known) - 1, 0)]
        numbers.values[index] = (
            np.where(known, values, np.interp(times, times[known], values[known])) if is_ramp else held
        )
        account.remark(
            f"{heading} has times of its own, and {'ramps' if is_ramp else 'holds'} from each value to the next, for "
            f"up to {longest_s:.3g} s. Its first and last values hold to the ends."
        )
    # Two signals' rows for one instant are one row.
    is_superseded = (np.diff(times) == 0) & ~(is_known[:, :-1] & is_known[:, 1:]).any(axis=0)
    rows = np.append(~is_superseded, True)
    numbers.keep(rows)
    return times[rows]


def _longest_gap_s(
    numbers: Numbers, heading: str, times: Array, known: np.typing.NDArray[np.bool_], span: tuple[float, float]
) -> float:
    rows = np.concatenate(([0], np.flatnonzero(known), [len(times) - 1]))
    gaps = np.diff(np.clip(times[rows], *span))
    gaps[1:-1] *= np.diff(rows)[1:-1] > 1  # where no other signal has a row either, the log is just uneven
    usual_s = float(np.median(np.diff(times[known]))) if known.sum() > 2 else 0.0
    worst = int(gaps.argmax())
    if gaps[worst] > max(_LONGEST_GAP * usual_s, _HARMLESS_GAP * np.ptp(np.clip(times, *span))):
        start_s, end_s = times[rows[worst : worst + 2]]
        raise numbers.error(
            int(rows[worst]),
            f"{heading} has no value from {start_s:.6g} to {end_s:.6g} s, while another signal goes on. "
            "Log it again, or give 'from' and 'to' of a whole cycle in which both have values",
        )
    return float(gaps[worst])
