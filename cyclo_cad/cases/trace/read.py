"""A drive trace from a table as a cycle. Every assumption made on the way is stated in its description."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.load_case import Motor
from cyclo_cad.cases.trace import steps as trace_steps
from cyclo_cad.cases.trace import timing
from cyclo_cad.cases.trace.account import Account
from cyclo_cad.cases.trace.cells import MARK_NAMES, Mark
from cyclo_cad.cases.trace.column_units import known_unit_size
from cyclo_cad.cases.trace.columns import Chosen, Columns, choose_columns, columns_key, wanted_names
from cyclo_cad.cases.trace.options import ROLES, TRACE_KEYS
from cyclo_cad.cases.trace.period import stated_period
from cyclo_cad.cases.trace.samples import Samples, TimeStepsBackError, read_samples, read_segments
from cyclo_cad.cases.trace.standstill import without_noise
from cyclo_cad.cases.trace.steps import Steps
from cyclo_cad.cases.trace.table import Table, open_table
from cyclo_cad.cases.trace.torque import in_newton_metres, require_side
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.units import format_number
from cyclo_cad.yamlio import Node

_FEW_ROWS = 5000  # up to here, a trace may list the corners of ramps
_SURE_STEP = 0.4  # of the turn at which a position wraps
_CRAWL = 0.005  # of the top speed


@dataclass
class _Reading:
    """One trace on its way to a cycle."""

    table: Table
    options: Mapping[str, Node]
    mark: Mark | None
    account: Account
    shows_top_speed: bool = True
    statements: list[str] = field(default_factory=list)


def read_trace(node: Node, folder: Path, motor: Motor | None = None, ratio: float | None = None) -> Cycle:
    """Read `cycle: {trace: FILE.csv, ...}`; the file's name is relative to `folder`.

    The case's motor and ratio tell what a per cent is, and how large a motor's torque could be.
    """
    options, motor = node.mapping(TRACE_KEYS, required=["trace"]), motor or Motor()
    names, own_units = (options[key].mapping(ROLES) if key in options else {} for key in ("columns", "units"))
    sheet = options["sheet"].text() if "sheet" in options else ""
    table = open_table(_path(options["trace"], folder), wanted_names(names), sheet, "name it as 'sheet' under 'cycle'")
    reading = _Reading(table, options, _mark(options), Account(table))
    clock, motion, torque = choose_columns(table, names, own_units)
    torque = in_newton_metres(table, torque, names, motor, reading.account)
    if "wraps_at" in options and motion.role.endswith("speed"):
        raise options["wraps_at"].error("this applies to a column of positions, and the trace gives speeds")
    if clock and "sample_period" in options:
        raise options["sample_period"].error(f"the trace has the column {quoted(clock.column.heading)}; remove this")
    if clock and clock.role == "duration":
        steps = _listed_steps(reading, clock, motion, torque)
    else:
        steps = _sampled_steps(reading, Columns(clock, motion, torque), names)
    peak_nm = float(max(steps.torques_nm.max(), -steps.torques_nm.min()))
    require_side(table, Columns(clock, motion, torque), options, peak_nm, motor, ratio, reading.account)
    steps = steps._replace(speeds_rpm=_with_pauses(reading, steps))
    if torque.role == "input_torque":
        reading.statements.append(
            "Output torque is input torque times the ratio, with no credit for losses or the motor's own inertia."
        )
    used = ", ".join(str(chosen) for chosen in (clock, motion, torque) if chosen)
    source = f"Trace {Path(table.name).name} (SHA-256 {table.sha256[:16]}...): {used}."
    cycle = Cycle.of(
        *steps,
        "input" if motion.role.startswith("input") else "output",
        torque_side="input" if torque.role == "input_torque" else "output",
        sampled=reading.shows_top_speed,
        description=" ".join([source, *reading.account.notes, *reading.statements]),
    )
    return replace(cycle, warnings=tuple(reading.account.warnings))


def _path(node: Node, folder: Path) -> Path:
    name = node.text()
    if not name.isprintable():
        raise node.error("the file's name holds a control character; write a path with backslashes without quotes")
    return folder / name.replace("\\", "/")  # a case written on Windows runs anywhere


def _mark(options: Mapping[str, Node]) -> Mark | None:
    marks = {name: mark for mark, name in MARK_NAMES.items()}
    return marks[options["decimal"].choice(marks)] if "decimal" in options else None


def _period_s(reading: _Reading, names: Mapping[str, Node]) -> float:
    table, node = reading.table, reading.options.get("sample_period")
    stated = stated_period(table)
    if node:
        period_s = node.quantity(units.TIME)
        if period_s < 1e-9:
            raise node.error("this must be above zero")
        if stated and not math.isclose(period_s, stated[1], rel_tol=1e-3):
            raise node.error(f"line {stated[0]} of {table.name} gives {stated[1]:g} s; delete the one that is wrong")
        reading.statements.append(f"Its rows are {period_s:g} s apart, as the case says.")
        return period_s
    if not stated or any(known_unit_size(column.unit, units.TIME) for column in table.columns):
        raise InputError(
            f"{table.name}: there is no column for time or duration. {table.listing} Under 'cycle', set "
            f"{columns_key(names, 'time')} for when each row was taken, {columns_key(names, 'duration')} for how long "
            "each lasts, or `sample_period: TIME` if the rows are evenly spaced."
        )
    reading.statements.append(f"Its rows are {stated[1]:g} s apart, as line {stated[0]} says.")
    return stated[1]


def _listed_steps(reading: _Reading, clock: Chosen, motion: Chosen, torque: Chosen) -> Steps:
    table = reading.table
    for key in {"between_samples", "from", "to"} & reading.options.keys():
        raise reading.options[key].error("this applies to a column of times, and the trace gives durations")
    if motion.role.endswith("position"):
        raise InputError(f"{table.name}: positions need a column of times, not of durations")
    rows = read_segments(table, clock.wanted(), [motion.wanted(), torque.wanted()], reading.account, reading.mark)
    steps = Steps(rows.times_s, *rows.signals)
    reading.shows_top_speed = False
    reading.statements.append(f"Each of its {len(steps.durations_s)} rows is a segment with its mean speed.")
    return steps


def _sampled_steps(reading: _Reading, columns: Columns, names: Mapping[str, Node]) -> Steps:
    table, options, account, (clock, motion, torque) = reading.table, reading.options, reading.account, columns
    by_position, period_s = motion.role.endswith("position"), 0.0 if clock else _period_s(reading, names)
    ramps = "between_samples" in options and options["between_samples"].choice(("hold", "linear")) == "linear"
    moments = {key: options[key].quantity(units.TIME) for key in ("from", "to") if key in options}
    bounds = (moments.get("from", 0), moments.get("to", math.inf))
    signals = [motion.wanted(ramps or by_position), torque.wanted(ramps)]
    try:
        rows = read_samples(table, clock.wanted() if clock else period_s, signals, account, reading.mark, bounds)
    except TimeStepsBackError as error:
        key = columns_key(names, "duration", clock.column.name if clock else "")
        advice = f"If a second recording starts here, keep one. If the column tells how long each row lasts, set {key}"
        raise InputError(f"{error}. {advice}") from None
    timing.doubt_durations(table, columns, names, rows, account)
    if not by_position:
        rows = rows._replace(times_s=timing.spread_over_stamps(table, rows.times_s, account))
    has_break = timing.doubt_break(table, rows, bounds, "between_samples" in options, account)
    times, (values, torques) = rows.times_s, rows.signals
    reading.statements.append(f"It has {len(times)} rows over {times[-1]:.6g} s.")
    if by_position:
        values = _steady_positions(reading, rows)
    if span := _span(reading, moments, float(times[-1])):
        values = trace_steps.window(times, values, *span, ramps or by_position)
        torques = trace_steps.window(times, torques, *span, ramps)
        times = trace_steps.window(times, times, *span, ramps=True)
    speeds = _speeds_between(reading, times, values) if by_position else values
    if ramps:
        reading.statements.append("Each row ramps to the next; a ramp is split where the speed changes sign.")
        return trace_steps.ramped(times, speeds, torques, speed_ramps=not by_position)
    last_s = 0.0 if span else trace_steps.missing_interval_s(times)
    if not span and not clock and len(times) < timing.LOG_ROWS:
        last_s = period_s  # in so short a list, the last row matters as much as any
    if not (span or last_s or by_position):
        timing.doubt_last_row(rows, account)
    ending = f"holds for one more interval, to {times[-1] + last_s:.6g} s" if last_s else "only marks the end"
    reading.statements.append(f"Each row holds until the next; the last one {ending}.")
    steps = trace_steps.held(times, speeds, torques, last_s)
    if "between_samples" not in options and len(times) <= _FEW_ROWS and not has_break:
        as_ramps = trace_steps.ramped(times, speeds, torques, speed_ramps=not by_position)
        _compare_readings(reading, steps, as_ramps, "Nm at the motor" if torque.role == "input_torque" else "Nm")
    return steps


def _span(reading: _Reading, moments: Mapping[str, float], end: float) -> tuple[float, float] | None:
    """Return the part of the trace that the case asks for, if it asks for a part."""
    if not moments:
        return None
    start_s, end_s = moments.get("from", 0.0), moments.get("to", end)
    if not 0 <= start_s < min(end_s, end) or end_s > end * (1 + 1e-9):
        raise reading.options[[*moments][-1]].error(f"'from' must be before 'to', and both between 0 and {end:.6g} s")
    reading.statements.append(f"The cycle is the part from {start_s:.6g} to {end_s:.6g} s.")
    return start_s, min(end_s, end)


def _steady_positions(reading: _Reading, rows: Samples) -> Array:
    """Return positions that count on through each wrap, refusing a jump that takes no time."""
    times, positions = rows.times_s, rows.signals[0]
    if "wraps_at" in reading.options:
        period = reading.options["wraps_at"].quantity(units.ANGLE)
        if not 0 < np.ptp(positions) <= period * (1 + 1e-6):
            raise reading.options["wraps_at"].error(f"the positions span {np.ptp(positions):.6g} deg")
        positions = np.unwrap(positions, period=period)
        reading.statements.append(
            f"The position wraps at {period:.6g} deg; it is taken to move under half that per row."
        )
        if np.abs(np.diff(positions)).max() > _SURE_STEP * period:
            raise reading.options["wraps_at"].error(
                "the position moves by about half of this from one row to the next, so whole turns may be missing. "
                "Log more often, or log the speed"
            )
    jumps = np.flatnonzero((np.diff(times) < 1e-9) & (np.diff(positions) != 0))
    if len(jumps):
        raise reading.table.error_at(rows.lines[jumps[0] + 1], "the position changes while the time stands still")
    return positions


def _speeds_between(reading: _Reading, times: Array, positions: Array) -> Array:
    """Return each row's mean speed up to the next row; the last row keeps the one before it."""
    durations = np.diff(times)
    speeds = np.divide(np.diff(positions), 6 * durations, out=np.zeros(len(durations)), where=durations > 0)
    reading.statements.append("Speed is the change of position from row to row, without smoothing.")
    lasting = speeds[durations > 0]
    fastest = int(np.abs(lasting).argmax())
    near = np.abs(lasting[max(fastest - 1, 0) : fastest + 2] - lasting[fastest]) <= abs(lasting[fastest]) / 10
    if near.sum() < 2:
        reading.shows_top_speed = False
        reading.account.warn(
            "the fastest step between two positions is unlike its neighbours, so it does not show the top speed. "
            "Log more often or with more digits, or give 'wraps_at' if the position starts again each turn."
        )
    return np.append(speeds, speeds[-1])


def _compare_readings(reading: _Reading, held: Steps, ramped: Steps, unit: str) -> None:
    figures = [(steps.mean_torque_nm, steps.durations_s.sum(where=steps.speeds_rpm != 0)) for steps in (held, ramped)]
    if not np.allclose(figures[0], figures[1], rtol=0.03, atol=0):
        as_held, as_ramps = (f"{format_number(torque)} {unit} over {format_number(time)} s" for torque, time in figures)
        reading.account.warn(
            f"the rows are far apart. Held until the next, as assumed, they give a mean of {as_held} of motion; as "
            f"corners of ramps, {as_ramps}. Say which with 'between_samples: hold' or 'between_samples: linear'."
        )


def _with_pauses(reading: _Reading, steps: Steps) -> Array:
    """Return the speeds with zero wherever the drive stands still."""
    durations, sizes = steps.durations_s, np.abs(steps.speeds_rpm)
    top = float(sizes.max())
    if node := reading.options.get("standstill"):
        threshold = node.quantity(units.SPEED)
        if threshold < 0 or 0 < top <= threshold:
            raise node.error(f"give a speed from zero to below the trace's top speed, {format_number(top)} rpm")
        speeds = np.where(sizes > threshold, steps.speeds_rpm, 0.0)
        rule = f"Speeds up to {format_number(threshold)} rpm are a pause, as the case says"
    else:
        speeds, threshold = without_noise(durations, steps.speeds_rpm)
        rule = f"Speeds up to {format_number(threshold)} rpm that keep no direction are taken as noise in a pause"
        crawl_s = float(durations.sum(where=(speeds != 0) & (sizes < _CRAWL * top)))
        if crawl_s > 0.05 * durations.sum():
            # With noise in the log, 0 rpm would turn the pauses into motion as well.
            if_it_moves = "nothing needs changing" if threshold else "give 'standstill: 0 rpm'"
            reading.account.warn(
                f"{format_number(crawl_s)} s below {format_number(_CRAWL * top)} rpm count as motion. If the drive "
                f"stands still there, give that speed as 'standstill'; if it moves, {if_it_moves}."
            )
    stilled_s = float(durations.sum(where=(speeds == 0) & (sizes != 0)))
    if threshold:
        reading.statements.append(f"{rule}; that adds {format_number(stilled_s)} s of pause.")
    else:
        reading.statements.append("Only zero speed is a pause.")
    return speeds
