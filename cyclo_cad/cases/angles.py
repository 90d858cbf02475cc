"""An axis's motion from a table of its angle over time."""

from __future__ import annotations

import hashlib
import math
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.trace.headings import Column
from cyclo_cad.cases.trace.samples import read_samples, time_column
from cyclo_cad.cases.trace.standstill import without_noise
from cyclo_cad.cases.trace.table import Table, open_table
from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.profiles import Profile, profile_of_angles

MAX_ROWS = 100_000

_LARGEST_SPEED_STEP = 0.25  # of the top speed; a ramp of fewer rows hides its acceleration
_CLOSED = 1e-3  # of the stroke: a recording that ends this near its start has come back


class Recording(NamedTuple):
    profile: Profile
    description: str
    open_items: tuple[str, ...]
    warnings: tuple[str, ...]
    path: Path
    heading: str


def read_angles(path: Path, heading: str = "") -> Recording:
    """Read the column of this heading. Without one, the table must have only one column besides the time."""
    table = open_table(path)
    time = time_column(table)
    column = table.named(heading) if heading else _only_other(table, time)
    times, (angles,) = read_samples(table, time, [(column, units.ANGLE)])
    times, angles = _distinct(table, times, angles)
    if not 3 <= len(times) <= MAX_ROWS:
        raise InputError(f"{table.name}: give from 3 to {MAX_ROWS} rows of angles, not {len(times)}")
    steps = np.diff(times)
    speeds, _ = without_noise(steps, np.diff(angles) / steps)
    profile = profile_of_angles(times, angles[0] + np.concatenate([[0], np.cumsum(speeds * steps)]))
    profile = replace(profile, advance=math.radians(_advance_deg(angles)))
    # The document's hash does not cover this file.
    digest = hashlib.sha256(times.tobytes() + angles.tobytes()).hexdigest()[:12]
    description = f"{path.name}, column {column.heading}: {len(times)} rows over {times[-1]:g} s, digest {digest}"
    return Recording(
        profile, description, _gaps(path.name, times, speeds), _roughness(path.name, speeds), path, heading
    )


def _only_other(table: Table, time: Column) -> Column:
    others = [column for column in table.columns if column.position != time.position and column.heading]
    if len(others) != 1:
        raise InputError(f"{table.name}: say which column holds this axis's angle. {table.listing}")
    return others[0]


def _distinct(table: Table, times: Array, angles: Array) -> tuple[Array, Array]:
    repeated = np.diff(times, prepend=-1) == 0
    if len(jumps := np.flatnonzero(repeated & (np.diff(angles, prepend=0) != 0))):
        raise table.error(int(jumps[0]), "the angle changes while the time does not")
    if len(jumps := np.flatnonzero(np.abs(np.diff(angles)) > 180)):
        raise table.error(
            int(jumps[0]) + 1, "the angle jumps by over half a turn; count on past 360 deg, in finer steps"
        )
    return times[~repeated], angles[~repeated]


def _advance_deg(angles: Array) -> float:
    advance = float(angles[-1] - angles[0])
    whole_turns = 360.0 * round(advance / 360)
    return whole_turns if abs(advance - whole_turns) <= _CLOSED * min(np.ptp(angles), 360) else advance


def _gaps(name: str, times: Array, speeds: Array) -> tuple[str, ...]:
    changes = np.abs(np.diff(speeds, append=speeds[0]))
    row = int(changes.argmax())
    if changes[row] <= _LARGEST_SPEED_STEP * np.abs(speeds).max():
        return ()
    if row == len(speeds) - 1:
        return (
            f"{name} ends at another speed than it starts with, so a start or stop is missing. Give a whole cycle.",
        )
    return (f"In {name} the speed jumps at {times[row + 1]:g} s, so the acceleration is unknown. Give finer steps.",)


def _roughness(name: str, speeds: Array) -> tuple[str, ...]:
    """A smooth move gains and loses its top speed about once; rounded angles do so from row to row."""
    changes = np.diff(speeds)
    large = np.abs(changes) > 0.2 * np.abs(changes).max()
    flips = (changes[1:] * changes[:-1] < 0) & large[1:] & large[:-1]
    if flips.sum() <= 0.05 * np.count_nonzero(speeds):
        return ()
    return (f"The angles in {name} are noisy or rounded, which overstates the accelerations. Export more digits.",)
