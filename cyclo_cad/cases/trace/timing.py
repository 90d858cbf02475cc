"""Columns of times that do not mean what they seem to: coarse stamps, breaks in a recording, and durations."""

from collections.abc import Mapping

import numpy as np

from cyclo_cad.cases.trace.account import Account
from cyclo_cad.cases.trace.cells import is_numeric, starts_with_figure
from cyclo_cad.cases.trace.columns import Columns, columns_key
from cyclo_cad.cases.trace.numbers import REPEATED_HEADINGS
from cyclo_cad.cases.trace.samples import Samples
from cyclo_cad.cases.trace.table import Table
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.units import format_number
from cyclo_cad.yamlio import Node

LOG_ROWS = 100  # a shorter table may be typed, and each of its rows matters

_BREAK = 50  # times the usual step
_HARMLESS_BREAK = 0.02  # of the time that has rows
_TIME_OF_DAY_S = 1e8  # a clock that starts later counts from some year
_FEWEST_STAMPED = 20
_TELLING_STEPS = 10_000


def spread_over_stamps(table: Table, times: Array, account: Account) -> Array:
    """Give each row its share of the time, where a clock is coarser than the sampling."""
    is_shared = times[1:] == times[:-1]
    if not is_shared.any():
        return times
    starts = np.flatnonzero(np.append(True, ~is_shared))
    counts = np.diff(starts, append=len(times))
    if len(times) < _FEWEST_STAMPED or counts[counts > 2].sum() <= len(times) / 2:  # two rows at one time mark a jump
        account.remark(
            f"Rows that last no time, as the next has the same: {is_shared.sum()}. They count for the peaks."
        )
        return times
    if len(starts) < 3:
        raise InputError(f"{table.name}: the times are too coarse to tell the rows apart; export them with more digits")
    steps = np.diff(times[starts])
    tick_s, usual_count = float(np.median(steps)), np.median(counts[1:-1])
    shares = counts.astype(float)
    shares[[0, -1]] = np.maximum(shares[[0, -1]], usual_count)  # the log starts and ends within a tick
    places = np.arange(len(times)) - starts.repeat(counts)
    spread: Array = times + places * (np.minimum(np.append(steps, tick_s), tick_s) / shares).repeat(counts)
    spread[counts[0] :] -= min(steps[0], tick_s) * (1 - counts[0] / shares[0])
    account.remark(f"About {usual_count:.0f} rows share each time, and are spread evenly over its {tick_s:.3g} s.")
    return spread


def doubt_break(
    table: Table, rows: Samples, span: tuple[float, float], is_held_on_purpose: bool, account: Account
) -> bool:
    """Return whether an even log has a long stretch without rows. Held over it, a row would dilute load or duty."""
    if len(rows.times_s) < LOG_ROWS:
        return False
    steps = np.diff(np.clip(rows.times_s, *span))
    row = int(steps.argmax())
    sampled = np.diff(rows.times_s[: 2 * _TELLING_STEPS])
    longest_s = _BREAK * float(np.median(sampled[sampled > 0])) if sampled.any() else np.inf
    if steps[row] <= longest_s:
        return False
    is_break = steps > longest_s
    if is_break.mean() > 0.05 or steps.sum(where=is_break) < _HARMLESS_BREAK * steps.sum(where=~is_break):
        return False
    before, after = rows.lines[row : row + 2].tolist()
    start_s, end_s = rows.times_s[row : row + 2]
    finding = (
        f"there are no rows from {start_s:.6g} to {end_s:.6g} s. If the recording was interrupted, give 'from' and "
        "'to' of one whole cycle."
    )
    is_appended = any(before < line < after for line in account.lines(REPEATED_HEADINGS))
    if not is_held_on_purpose and (is_appended or rows.start_s > _TIME_OF_DAY_S):
        raise table.error_at(
            after, f"{finding} If the machine did all that time as line {before} says, give `between_samples: hold`."
        )
    account.warn(f"after line {before} {finding} As it is, that time counts as part of the cycle.")
    return True


def doubt_durations(table: Table, columns: Columns, names: Mapping[str, Node], rows: Samples, account: Account) -> None:
    """Read as moments, a list of segments would lose one and shift the others."""
    if not columns.clock or "time" in names or len(rows.lines) >= LOG_ROWS:
        return
    time, first, last = columns.clock.column, *(table.row_at(int(line)) for line in rows.lines[[0, -1]])
    as_times = f"{columns_key(names, 'time', time.name)} if each row holds from its time to the next row's"
    lasting = table.find("duration")
    if lasting and starts_with_figure(cell := last.cell(lasting.position)) and set(cell) & set("123456789"):
        raise InputError(
            f"{table.name}: the columns {quoted(time.heading)} and {quoted(lasting.heading)} give different cycles. "
            f"Under 'cycle', set {columns_key(names, 'duration', lasting.name)} if each row is a segment; or "
            f"{as_times}, and the last only marks the end."
        )
    if not 0 < rows.start_s < _TIME_OF_DAY_S:
        return
    doubt = (
        f"{quoted(time.heading)} starts at {format_number(rows.start_s)} s. If it tells how long each row lasts, set "
        f"{columns_key(names, 'duration', time.name)} under 'cycle'. If it tells when each ends, give the times at "
        f"which they start, and a last row for the end. Set {as_times}."
    )
    used = {chosen.column.position for chosen in columns if chosen}
    pairs = ((first.cell(place), last.cell(place)) for place in range(len(table.columns)) if place not in used)
    if any(one and other and one != other and not is_numeric(one) for one, other in pairs):
        raise InputError(f"{table.name}: the rows have names, as segments do, and {doubt}")
    if rows.start_s <= rows.times_s[-1]:
        account.warn(doubt)


def doubt_last_row(rows: Samples, account: Account) -> None:
    """A typed table's closing row is easily forgotten."""
    if len(rows.lines) >= LOG_ROWS:
        return
    first, before, last = ([signal[row] for signal in rows.signals] for row in (0, -2, -1))
    if last[0] and last not in (first, before):
        account.warn(
            f"the last row, {account.cited([int(rows.lines[-1])])}, starts a motion but only marks the end, so it is "
            "not in the mean. If it lasts, add a row with the time at which it ends."
        )
