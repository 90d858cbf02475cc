"""A table's columns over time, in the program's units."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.trace import interleaved
from cyclo_cad.cases.trace.account import Account
from cyclo_cad.cases.trace.cells import Mark
from cyclo_cad.cases.trace.column_units import known_unit_size
from cyclo_cad.cases.trace.headings import Column
from cyclo_cad.cases.trace.numbers import Lines, Numbers, Timing, decimal_mark, is_clock, read_numbers
from cyclo_cad.cases.trace.summaries import keep_data
from cyclo_cad.cases.trace.table import Table
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array

_CLOCK_LIMIT = 1e20  # nanoseconds since 1970 fit


class Wanted(NamedTuple):
    column: Column
    kind: units.Kind
    key: str  # where its unit can be given, for a message
    ramps: bool = False  # between its own samples


class Samples(NamedTuple):
    times_s: Array  # from the first row, or each row's duration
    signals: list[Array]
    lines: Lines
    start_s: float = 0.0  # the first row's own time; infinite for a time of day


class TimeStepsBackError(InputError):
    pass


def read_samples(
    table: Table,
    clock: Wanted | float,
    wanted: Sequence[Wanted],
    account: Account,
    mark: Mark | None = None,
    span: tuple[float, float] = (0, math.inf),
) -> Samples:
    """Read signals over a column of times, or at a period in seconds.

    Times never step back, but neighbours may be equal. Outside `span`, a signal may be missing.
    """
    columns, start_s = [entry.column for entry in wanted], 0.0
    if not isinstance(clock, Wanted):
        sizes = [_size(table, entry, account) for entry in wanted]
        numbers = _read(table, "period", columns, mark, account)
        interleaved.require_filled(numbers)
        times: Array = np.arange(len(numbers.lines), dtype=np.float64) * clock
    else:
        second_s = _second_s(table, clock, account)
        sizes = [_size(table, entry, account) for entry in wanted]
        numbers = _read_timed(table, clock.column, columns, mark, account)
        has_gaps = any(np.isnan(values).any() for values in numbers.values)
        if has_gaps:
            interleaved.drop_other_signals(numbers, account)
        _require_order(numbers)
        start_s = math.inf if is_clock(table, clock.column) else float(numbers.values[0][0]) * second_s
        times = _from_start(numbers.values[0]) * second_s
        _require_within(numbers, 0, units.MAX_MAGNITUDE, times)
        if has_gaps:
            times = interleaved.fill(numbers, times, [entry.ramps for entry in wanted], span, account)
    if times[-1] < 1e-9:
        raise InputError(f"{table.name}: no time passes; a trace needs at least two rows with different times")
    return Samples(times, _scaled(numbers, sizes, numbers.first_signal), numbers.lines, start_s)


def read_segments(
    table: Table, duration: Wanted, wanted: Sequence[Wanted], account: Account, mark: Mark | None
) -> Samples:
    sizes = [_second_s(table, duration, account), *(_size(table, entry, account) for entry in wanted)]
    numbers = _read(table, "duration", [entry.column for entry in (duration, *wanted)], mark, account)
    interleaved.require_filled(numbers)
    durations, *signals = _scaled(numbers, sizes, 0)
    if (durations <= 0).any():
        raise numbers.error(int(np.argmax(durations <= 0)), "a duration must be above zero")
    return Samples(durations, signals, numbers.lines)


def _read(table: Table, timing: Timing, columns: Sequence[Column], mark: Mark | None, account: Account) -> Numbers:
    numbers = read_numbers(table, timing, columns, mark or decimal_mark(table, columns), account)
    for index in range(len(columns)):
        _require_within(numbers, index, units.MAX_MAGNITUDE if index or timing != "time" else _CLOCK_LIMIT)
    keep_data(numbers, account)
    return numbers


def _read_timed(table: Table, time: Column, columns: Sequence[Column], mark: Mark | None, account: Account) -> Numbers:
    if time.clock != time.position:
        return _read(table, "time", [time, *columns], mark, account)
    clocks = [table.columns[column.clock or 0] for column in columns]
    mark = mark or decimal_mark(table, [*clocks, *columns])
    parts = [_read(table, "time", pair, mark, account) for pair in zip(clocks, columns, strict=True)]
    for part in parts:
        _require_order(part)
    return interleaved.joined(parts)


def _require_order(numbers: Numbers) -> None:
    readings = numbers.values[0]
    if len(back := np.flatnonzero(readings[1:] < readings[:-1])):
        earlier, later = readings[back[0] : back[0] + 2]
        cause = f"the time steps back, from {earlier:.15g} to {later:.15g}"
        raise TimeStepsBackError(str(numbers.error(int(back[0]) + 1, cause)))


def _second_s(table: Table, clock: Wanted, account: Account) -> float:
    return 1.0 if is_clock(table, clock.column) else _size(table, clock, account)


def _size(table: Table, wanted: Wanted, account: Account) -> float:
    column, kind = wanted.column, wanted.kind
    place = f"{table.name}, column {quoted(column.heading)}"
    if column.fault:
        raise InputError(f"{place}: {column.fault}")
    if not column.unit:
        raise InputError(
            f"{place}: it has no unit. Find out in which it was logged, and give that as {wanted.key}, "
            "or in brackets after the heading"
        )
    size = known_unit_size(column.unit, kind)
    if size is None and known_unit_size(weight := column.unit.casefold().replace("kg", "kgf"), kind):
        raise InputError(
            f"{place}: {quoted(column.unit)} measures mass; for its weight, give '{weight}' as {wanted.key}"
        )
    if size is None:
        raise InputError(
            f"{place}: {quoted(column.unit)} is not a known unit of {kind.name}. Find out how many {kind.unit} one of "
            f"these is, and give 'NUMBER {kind.unit}' as {wanted.key}"
        )
    account.remark(column.reinterpretation)
    return size


def _scaled(numbers: Numbers, sizes: Sequence[float], first: int) -> list[Array]:
    for index, size in enumerate(sizes, first):
        if size > 1:
            _require_within(numbers, index, units.MAX_MAGNITUDE / size)
    return [values if size == 1 else values * size for values, size in zip(numbers.values[first:], sizes, strict=True)]


def _require_within(numbers: Numbers, index: int, limit: float, values: Array | None = None) -> None:
    is_over = np.abs(numbers.values[index] if values is None else values) > limit
    if is_over.any():
        heading = quoted(numbers.columns[index].heading)
        raise numbers.error(int(is_over.argmax()), f"column {heading}: the value is over the limit of {limit:g}")


def _from_start(readings: Array) -> Array:
    """Take off a clock's offset, and with it the digits that so large a float could not hold."""
    elapsed = readings - readings[0]
    if abs(readings[0]) <= max(elapsed[-1], 1):
        return elapsed
    return elapsed.round(-math.ceil(math.log10(2 * np.spacing(np.abs(readings).max()))))
