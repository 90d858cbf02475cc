"""Tells data from the summaries, footers and broken last lines that stand among or below it.

A row is left out only if it cannot be data and holds no larger load than the data. In doubt the file is refused.
"""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from typing import Literal

import numpy as np

from cyclo_cad.cases.trace.account import Account
from cyclo_cad.cases.trace.cells import is_no_value, is_numeric, starts_with_figure
from cyclo_cad.cases.trace.labels import Label, label_of
from cyclo_cad.cases.trace.numbers import REPEATED_HEADINGS, Numbers, OddRow
from cyclo_cad.cases.trace.rows import Row
from cyclo_cad.errors import InputError, quoted

_Ruling = Literal["data", "summary", "doubt"]

_ROUNDING = 0.01
_LOG_ROWS = 50  # from here on, one row at the end carries no weight
_ONLY_FIGURE = re.compile(r"^\D*?([0-9]+(?:\.[0-9]{1,2})?)\D*$")
_SUMMARY = "a summary"
_BROKEN = "a last line that is cut off"


def keep_data(numbers: Numbers, account: Account) -> None:
    """Take all else out of `numbers`, and name it in the account."""
    bounded = _drop_labelled(numbers, account) if numbers.labels else {}
    if not len(numbers.lines):
        empty = InputError(f"{numbers.table.name}: there are no rows below the headings")
        raise numbers.odd_rows[0].error if numbers.odd_rows else empty
    for odd in numbers.odd_rows:
        reason, is_load = _reason(numbers, odd)
        account.leave_out(reason, [odd.row.line])
        bounded[odd.row.line] = odd.figures if is_load else _worded_extremes(numbers, odd.row)
    last = [float(column[-1]) for column in numbers.values]
    if any(map(math.isnan, last)) and _is_cut_off(numbers, last[0], -2) and not _has_gaps_before(numbers):
        account.leave_out(_BROKEN, [int(numbers.lines[-1])])
        bounded[int(numbers.lines[-1])] = last
        numbers.keep(numbers.lines != numbers.lines[-1])
    _require_no_larger_load(numbers, bounded)
    if numbers.timing == "duration":
        _doubt_second_table(numbers, account)
        _doubt_unnamed_total(numbers, account)
    elif numbers.timing == "period":
        _require_numbered_start(numbers)


def _drop_labelled(numbers: Numbers, account: Account) -> dict[int, list[float]]:
    """Return the figures of the rows that were dropped, where these should lie within the data's."""
    is_labelled = np.isin(numbers.lines, list(numbers.labels))
    if is_labelled.all():
        return {}
    others = _Others(numbers, np.flatnonzero(~is_labelled))
    is_data, kept = np.ones(len(numbers.lines), bool), []
    bounded: dict[int, list[float]] = {}
    for row in np.flatnonzero(is_labelled).tolist():
        line, figures = int(numbers.lines[row]), [float(column[row]) for column in numbers.values]
        label = numbers.labels[line]
        ruling = others.ruling(row, label, figures)
        if ruling == "doubt":
            raise numbers.error(
                row,
                f"{quoted(numbers.table.text_at(line))} could be a summary of other rows. If it is, delete it; "
                "if it is a part of the cycle, give it another name",
            )
        if ruling == "summary":
            is_data[row] = False
            worded = _worded_extremes(numbers, numbers.table.row_at(line))
            if label.statistic != "total":
                bounded[line] = np.fmax(np.abs(figures), worded).tolist()
        elif label.is_exact or label.statistic != "extreme":
            kept.append(line)
    account.leave_out(_SUMMARY, numbers.lines[~is_data].tolist())
    if kept:
        account.remark(f"Read as data, though named like a summary: {account.cited(kept)}.")
    numbers.keep(is_data)
    return bounded


class _Others:
    """The rows that no word marks as a summary, against which the marked ones are tested."""

    def __init__(self, numbers: Numbers, rows: np.typing.NDArray[np.intp]) -> None:
        self._timing, self._rows, self._clock = numbers.timing, rows, numbers.values[0]
        self._values = [column[rows] for column in numbers.values]
        self._sums = np.concatenate(([0], np.cumsum(self._clock)))
        self._after_total = 0  # the row below the last subtotal
        self._dropped = 0.0  # the subtotals so far

    @cached_property
    def _statistics(self) -> dict[str, list[list[float]]]:
        """What a row of each kind could give for each column."""
        filled = [np.nan_to_num(column) for column in self._values]
        return {
            "extreme": [[column.max(), column.min(), np.abs(column).max()] for column in filled],
            "mean": [[column.mean(), np.median(column), np.sqrt(np.mean(column**2))] for column in filled],
        }

    def ruling(self, row: int, label: Label, figures: Sequence[float]) -> _Ruling:
        is_outside = not self._rows[0] < row < self._rows[-1]
        if self._timing == "duration":
            return self._as_segment(row, label, figures, is_outside)
        if self._timing == "time":
            return self._as_sample(row, label, figures, is_outside)
        if label.is_exact and is_outside:
            return "summary"
        return "doubt" if label == ("total", True) else "data"

    def _as_segment(self, row: int, label: Label, figures: Sequence[float], is_outside: bool) -> _Ruling:
        lasts_the_cycle = _is_near(figures[0], self._values[0].sum())
        is_complete = not any(map(math.isnan, figures))
        if label.statistic == "total":
            section_s = self._sums[row] - self._sums[self._after_total]
            spans = (section_s, self._sums[row] - self._dropped, self._sums[-1] - self._sums[row + 1])
            if lasts_the_cycle or any(_is_near(figures[0], span) for span in spans):
                self._after_total, self._dropped = row + 1, self._dropped + figures[0]
                return "summary"
        elif is_outside:
            choices = self._statistics[label.statistic]
            fits = [
                math.isnan(own) or any(_is_near(own, it) for it in its)
                for own, its in zip(figures, choices, strict=True)
            ]
            if (all(fits[1:]) and (fits[0] or lasts_the_cycle)) or (lasts_the_cycle and label.statistic == "mean"):
                return "summary" if label.is_exact or not is_complete else "doubt"
            if lasts_the_cycle and label.is_exact:
                return "doubt"
        if is_outside and all(map(math.isnan, figures[1:])):
            return "summary"
        return "doubt" if label == ("total", True) or (label == ("mean", True) and is_outside) else "data"

    def _as_sample(self, row: int, label: Label, figures: Sequence[float], is_outside: bool) -> _Ruling:
        times, place, time = self._values[0], int(np.searchsorted(self._rows, row)), figures[0]
        before, after = times[place - 1] if place else -math.inf, times[place] if place < len(times) else math.inf
        if not is_outside:
            if before <= time <= after:
                return "doubt" if label == ("total", True) else "data"
            return "summary" if label.is_exact else "data"
        if not before <= time <= after or all(map(math.isnan, figures[1:])):
            return "summary"
        if time in (before, after):
            return "summary" if label.is_exact or label.statistic == "total" else "data"
        if label == ("total", True):  # or it gives the time at which the cycle ends
            return "summary" if _is_near(time, times.sum()) else "doubt"
        return "data"


def _reason(numbers: Numbers, odd: OddRow) -> tuple[str, bool]:
    """Return why an unreadable row is no data, and whether its figures are loads. Raise if it may be data."""
    cells = [odd.row.cell(column.position) for column in numbers.columns]
    has_signal = [not math.isnan(figure) for figure in odd.figures[numbers.first_signal :]]
    is_below, is_above = odd.row.line > numbers.lines[-1], odd.row.line < numbers.lines[0]
    is_timed = starts_with_figure(cells[0]) or is_no_value(cells[0])
    label, in_place_of_time = label_of(odd.row.cells), not is_timed and label_of(cells[:1])
    if label and (
        in_place_of_time
        or (label.is_exact and label.statistic != "extreme" and (numbers.timing != "time" or not is_timed))
        or ((is_below or is_above) and (not any(has_signal) or (not is_timed and label.is_exact)))
        or ((is_below or is_above) and not is_timed and not all(has_signal))
    ):
        return _SUMMARY, label.statistic != "total" and (label.is_exact or len(odd.row.cells) > 2)
    if is_below and not any(map(is_no_value, cells)):
        is_worded = bool(cells[0]) and not is_timed
        if all(map(math.isnan, odd.figures)) and sum(map(starts_with_figure, cells)) < 2:
            return "below the table", False
        if is_worded and not all(has_signal):
            return "below the table", len(odd.row.cells) > 2  # two cells are a name and its value
        if is_worded and numbers.timing == "time" and not any(sign.isdigit() for sign in cells[0]):
            return "below the table", True
        is_short = len(odd.row.cells) <= len(numbers.table.columns)
        if odd is numbers.odd_rows[-1] and is_short and _ends_midway(numbers, odd):
            return _BROKEN, True
    raise odd.error


def _worded_extremes(numbers: Numbers, row: Row) -> list[float]:
    """`Peak torque: 1200` gives a figure for the torque, under whichever heading it stands."""
    text, label = " ".join(row.cells).casefold(), label_of(row.cells)
    found = _ONLY_FIGURE.search(text) if label and label.statistic == "extreme" else None
    words = (re.split(r"[ _]", column.name.casefold())[-1] for column in numbers.columns)
    return [float(found[1]) if found and word and word in text else math.nan for word in words]


def _ends_midway(numbers: Numbers, odd: OddRow) -> bool:
    has_few_cells = len(odd.row.cells) < len(numbers.table.columns)
    return (has_few_cells or odd.row.cells[-1][-1] in "-+eE") and _is_cut_off(numbers, odd.figures[0], -1)


def _is_cut_off(numbers: Numbers, time: float, row_before: int) -> bool:
    """Whether a last row is a mere sample of a long log, so that nothing is lost with it."""
    if numbers.timing == "duration" or len(numbers.lines) < _LOG_ROWS:
        return False
    times = numbers.values[0]
    return numbers.timing == "period" or not time - times[row_before] > (times[row_before] - times[0]) * 2 / _LOG_ROWS


def _has_gaps_before(numbers: Numbers) -> bool:
    return any(np.isnan(column[:-1]).any() for column in numbers.values)


def _require_no_larger_load(numbers: Numbers, figures_by_line: dict[int, list[float]]) -> None:
    if not figures_by_line:
        return
    for index in range(numbers.first_signal, len(numbers.columns)):
        largest = np.abs(np.nan_to_num(numbers.values[index])).max()
        for line, figures in figures_by_line.items():
            if abs(figures[index]) > largest * (1 + _ROUNDING):
                raise numbers.table.error_at(
                    line,
                    f"this is no whole row of data, yet gives {figures[index]:g} for "
                    f"{quoted(numbers.columns[index].heading)}, where the rows reach {largest:g}. If that occurs, "
                    "put it into a whole row at its place in the cycle. Then delete this line",
                )


def _doubt_second_table(numbers: Numbers, account: Account) -> None:
    """Joined to a lighter cycle, a heavy one would get a lower mean."""
    if line := next((at for at in account.lines(REPEATED_HEADINGS) if numbers.lines[0] < at < numbers.lines[-1]), 0):
        advice = "If it is another cycle, give it a file of its own"
        if not numbers.table.row_at(line - 1).cells:
            raise numbers.table.error_at(line, f"a second table starts here. {advice}; if not, delete its headings")
        account.warn(f"the rows below line {line} count as the same cycle as those above. {advice}.")


def _require_numbered_start(numbers: Numbers) -> None:
    """With no column of times to refuse it, a row such as `Scale,1,10` would be a sample."""
    first, last = (numbers.table.row_at(int(line)).cell(0) for line in numbers.lines[[0, -1]])
    if first and not starts_with_figure(first) and is_numeric(last):
        raise numbers.error(
            0, f"{quoted(first)} is no sample's number. Put any scale into the unit, and delete the row"
        )


def _doubt_unnamed_total(numbers: Numbers, account: Account) -> None:
    """A last pause as long as all before it is just 50 % duty, unless the cycle has had its pause."""
    durations, speeds = numbers.values[:2]
    if len(durations) < 3:
        return
    own_s, own_rpm, others_s, others_rpm = durations[-1], speeds[-1], durations[:-1], speeds[:-1]
    advice = "If it is their summary, delete it; if not, split it into two rows"
    is_mean = math.isclose(own_s, others_s.mean(), rel_tol=1e-3) and _is_near(own_rpm, others_rpm.mean())
    if is_mean and own_rpm and len(others_s) > 2 and own_s not in others_s:
        raise numbers.error(-1, f"this row has the mean duration and speed of those above it. {advice}")
    if not math.isclose(own_s, others_s.sum(), rel_tol=1e-6):
        return
    finding = "lasts as long as all the rows above it together"
    summaries = (others_rpm.sum(), others_rpm.mean(), np.average(np.abs(others_rpm), weights=others_s))
    if own_rpm and abs(own_rpm) not in np.abs(others_rpm) and any(_is_near(own_rpm, it) for it in summaries):
        raise numbers.error(-1, f"this row {finding}, and has their total or mean speed. {advice}")
    if speeds[-1] == speeds[-2] == 0:
        raise numbers.error(
            -1, f"this second pause {finding}. If it is their total, delete it; if not, join the two pauses in one row"
        )
    if (others_rpm == 0).any():
        line = int(numbers.lines[-1])
        account.warn(f"{account.cited([line])} {finding}, and counts as a segment. If it is their total, delete it.")


def _is_near(figure: float, other: float) -> bool:
    return math.isclose(figure, other, rel_tol=_ROUNDING)
