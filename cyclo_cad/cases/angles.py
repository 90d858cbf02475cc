"""An axis's motion from a table of its angle over time."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.angle_motion import Motion, motion_of
from cyclo_cad.cases.angle_noise import Noise, last_digit, noise_of
from cyclo_cad.cases.recording import Recording
from cyclo_cad.cases.trace.account import Account
from cyclo_cad.cases.trace.column_units import is_unit, known_unit_size, unit_size
from cyclo_cad.cases.trace.headings import TIME_NAMES, Column, with_unit
from cyclo_cad.cases.trace.period import stated_period
from cyclo_cad.cases.trace.samples import Samples, Wanted, read_samples
from cyclo_cad.cases.trace.table import Table, open_table
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.profiles import profile_of_angles

MAX_ROWS = 100_000

_CLOSED = 0.01  # of the stroke: a recording that ends this near its start has come back
_CLOSED_DEG = 1.0  # but never from further than this
_NEARLY_CLOSED = 0.1  # of the stroke
_COARSEST_NOISE_DEG = 1.0
_DROPOUT = 10  # times the step beside it
_NOTICEABLE = 0.03  # of the largest acceleration


def read_angles(path: Path, heading: str = "", unit: str = "", time_unit: str = "") -> Recording:
    """Read the column of this heading. Without one, the table must have only one column besides the time."""
    table = open_table(path, [TIME_NAMES, *([[heading]] if heading else [])])
    account, time = Account(table), table.find(*TIME_NAMES)
    column = _in_unit(table, table.named(heading) if heading else _only_other(table, time), unit, units.ANGLE)
    clock = _clock(table, time, time_unit, account)
    rows = read_samples(table, clock, [Wanted(column, units.ANGLE, "the angles' unit beside the file's name")], account)
    times, angles = _distinct(table, rows, account)
    if not 3 <= len(times) <= MAX_ROWS:
        raise InputError(f"{table.name}: give from 3 to {MAX_ROWS} rows of angles, not {len(times)}")
    # The document's hash does not cover this file.
    digest = hashlib.sha256(times.tobytes() + angles.tobytes()).hexdigest()[:12]
    given = "".join(f", {what} in {name}" for what, name in (("angles", unit), ("times", time_unit)) if name)
    about = f"{path.name}, column {column.heading}{given}: {len(times)} rows over {times[-1]:g} s, digest {digest}"

    times, angles = _with_pauses(_unrounded(times, angles), angles, account)
    noise = noise_of(times, angles, unit_size(column.unit, units.ANGLE))
    motion = motion_of(times, angles, noise)
    advance, notes = _advance_deg(path.name, angles, noise)
    profile = profile_of_angles(motion.times, motion.angles, (motion.speeds, motion.accelerations))
    gaps = tuple(_gaps(path.name, motion)) or tuple(_lacks(path.name, times, angles, noise))
    warnings = _roughness(path.name, motion, noise)
    profile = replace(profile, advance=math.radians(advance))
    notes = (*(f"{Path(table.name).name}: {note}" for note in account.notes), *notes)
    return Recording(profile, about, gaps, warnings, notes, path, heading, unit, time_unit)


def _clock(table: Table, time: Column | None, unit: str, account: Account) -> Wanted | float:
    if time:
        return Wanted(_in_unit(table, time, unit, units.TIME), units.TIME, "the times' unit beside the file's name")
    stated = stated_period(table)
    if stated is None:
        raise InputError(
            f"{table.name}: there is no column 'time'. {table.listing} Give the column of times that name; or, if the "
            "rows are evenly spaced, put a line 'Sample period: TIME' above the headings."
        )
    if unit:
        raise table.error_at(stated[0], "this gives the time between rows, so remove the unit given for the times")
    account.remark(f"The rows are {stated[1]:g} s apart, as line {stated[0]} says.")
    return stated[1]


def _in_unit(table: Table, column: Column, unit: str, kind: units.Kind) -> Column:
    if not unit:
        return column
    try:
        is_known = is_unit(column.unit) or known_unit_size(column.unit, units.LENGTH)
        if is_known and known_unit_size(column.unit, kind) is None:
            raise InputError(f"the file gives {quoted(column.name)} in {column.unit}, not in {unit}")
        return with_unit(column, unit, kind)
    except InputError as error:
        raise InputError(f"{table.name}, the unit given for column {quoted(column.heading)}: {error}") from None


def _only_other(table: Table, time: Column | None) -> Column:
    others = [column for column in table.columns if column != time and column.name]
    if len(others) != 1:
        raise InputError(f"{table.name}: say which column holds this axis's angle. {table.listing}")
    return others[0]


def _distinct(table: Table, rows: Samples, account: Account) -> tuple[Array, Array]:
    times, (angles,) = rows.times_s, rows.signals
    repeated = np.diff(times, prepend=-1) == 0
    if len(jumps := np.flatnonzero(repeated & (np.diff(angles, prepend=0) != 0))):
        raise table.error_at(rows.lines[jumps[0]], "the angle changes while the time does not")
    if len(jumps := np.flatnonzero(np.abs(np.diff(angles)) > 180)):
        raise table.error_at(
            rows.lines[jumps[0] + 1], "the angle jumps by over half a turn; count on past 360 deg, in finer steps"
        )
    account.leave_out("the same as the row before", rows.lines[repeated].tolist())
    return times[~repeated], angles[~repeated]


def _unrounded(times: Array, angles: Array) -> Array:
    """Return even times if these are even but for their last digit, as 0.017, 0.033 and 0.05 s are."""
    even = np.linspace(0, times[-1], len(times))
    if np.abs(times - even).max() > min(last_digit(times), even[1] / 2):
        return times
    as_written, as_even = (np.abs(np.diff(np.diff(angles) / np.diff(clock))).sum() for clock in (times, even))
    return even if as_even < as_written else times


def _with_pauses(times: Array, angles: Array, account: Account) -> tuple[Array, Array]:
    """A log that writes a row only when the angle changes has one long step for a pause. Put rows at both its ends."""
    steps, travels = np.diff(times), np.abs(np.diff(angles))
    step = float(np.median(steps))
    rows = np.flatnonzero(
        (steps > _DROPOUT * step) & (travels <= np.maximum(np.roll(travels, 1), np.roll(travels, -1)))
    )
    if len(rows):
        longest = rows[steps[rows].argmax()]
        where = f"from {times[longest]:g} to {times[longest + 1]:g} s"
        others = f", nor in {len(rows) - 1} shorter gaps" if len(rows) > 1 else ""
        account.remark(f"There are no rows {where}{others}; the axis is taken to stand still there.")
    added = np.column_stack([times[rows] + step, times[rows + 1] - 2 * step, times[rows + 1] - step]).ravel()
    return np.insert(times, rows.repeat(3) + 1, added), np.insert(angles, rows.repeat(3) + 1, angles[rows].repeat(3))


def _advance_deg(name: str, angles: Array, noise: Noise) -> tuple[float, tuple[str, ...]]:
    """Return how far the next cycle starts from this one, and a note if that is a judgement."""
    advance, stroke = float(angles[-1] - angles[0]), float(np.ptp(angles))
    whole_turns = 360.0 * round(advance / 360)
    gap = abs(advance - whole_turns)
    if gap <= max(1e-9, min(2 * noise.size_deg, _CLOSED * stroke)):
        return whole_turns, ()
    ends = f"{name} ends {gap:.3g} deg from its start"
    if gap <= min(_CLOSED * stroke, _CLOSED_DEG) or stroke <= 2 * noise.size_deg:
        return whole_turns, (
            f"{ends}, and is taken as one cycle that comes back. If the axis does move on by that in every cycle, "
            "give the range that it reaches.",
        )
    if gap <= _NEARLY_CLOSED * min(stroke, 360):
        return advance, (
            f"{ends}, so the axis is taken to move on by that in every cycle. If not, record until it is back at its "
            "start.",
        )
    return advance, ()


def _gaps(name: str, motion: Motion) -> Iterator[str]:
    if motion.jumps.any():
        sizes = np.where(motion.jumps, np.abs(motion.accelerations), -1)
        row = int(np.argmax(sizes >= sizes.max() / 2))
        if motion.smoothed_s:
            yield (
                f"In {name} the speed changes at {motion.times[row]:.4g} s too quickly to measure through the noise "
                "or rounding of the angles, so the acceleration is unknown. Export more digits, or the set angles."
            )
        else:
            time = motion.times[row]
            yield f"In {name} the speed jumps at {time:g} s, so the acceleration is unknown. Give finer steps."
    elif not motion.ends_meet:
        yield f"{name} ends at another speed than it starts with, so a start or stop is missing. Give a whole cycle."


def _lacks(name: str, times: Array, angles: Array, noise: Noise) -> Iterator[str]:
    """Yield where there are too few rows for the motion, so that any smooth reading of them is too gentle."""
    if noise.size_deg > max(_COARSEST_NOISE_DEG, _CLOSED * np.ptp(angles)):
        yield f"The rows of {name} are too coarse or too noisy to tell the acceleration. Give finer steps."
        return
    steps = np.diff(times)
    speeds = np.diff(angles) / steps
    changes = np.maximum(*(np.abs(speeds - np.roll(speeds, way)) for way in (1, -1)))
    is_long = steps > _DROPOUT * np.minimum(np.roll(steps, 1), np.roll(steps, -1))
    beyond_noise = changes - 4 * noise.size_deg / np.median(steps)
    for row in np.flatnonzero(is_long & (beyond_noise > 0.1 * np.abs(speeds).max()))[:1]:
        yield f"{name} has no rows from {times[row]:g} to {times[row + 1]:g} s, where the speed changes. Give them."


def _roughness(name: str, motion: Motion, noise: Noise) -> tuple[str, ...]:
    rough = f"The angles in {name} are noisy or rounded by up to {noise.size_deg:.2g} deg"
    if motion.smoothed_s:
        return (
            f"{rough}, and are smoothed over {motion.smoothed_s:.2g} s. The accelerations are estimates on the high "
            "side, and a shake smaller than that noise is not seen. Export more digits, or the set angles.",
        )
    if motion.noise_share > _NOTICEABLE:
        return (f"{rough}, which overstates the accelerations. Export more digits.",)
    return ()
