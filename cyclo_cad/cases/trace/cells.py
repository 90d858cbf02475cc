"""One cell of a table: a number with the file's decimal mark, or a reading of a clock."""

import re
from datetime import UTC, datetime
from typing import Literal

from cyclo_cad.errors import InputError, quoted

Mark = Literal[".", ","]
MARK_NAMES: dict[Mark, str] = {".": "point", ",": "comma"}

UNSAVED_FORMULA = "#FORMULA!"  # stands for a workbook's formula that has no value

_DAY_S = 86_400
_TIDY = str.maketrans({"−": "-", "–": "-", "’": "'", "，": ",", "\u00a0": " ", "\u202f": " ", "\u2009": " "})
_NUMERIC = re.compile(r"[-+−]?[.,]?[0-9][-+0-9.,:/'’\seETZ]*(?:[AP]M)?")
_NO_VALUE = re.compile(r"#N/?[AV]|#[A-Z/0]+[!?]|(?i:nan|-?inf)")
_FIGURE_FIRST = re.compile(r"(?i:ca|approx|about)?\W*[0-9]")
_WITH_UNIT = re.compile(
    r"([-+−]?[.,]?[0-9][0-9.,'’\s]*?(?:[eE][-+]?[0-9]+)?)(?:\s+(1/min)|\s*([^-+0-9.,:'’\s].{0,30}))"
)
_NUMBERS: dict[Mark, re.Pattern[str]] = {
    mark: re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?P<group>[{other} '])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*)"
        rf"(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?"
    )
    for mark, other in zip(MARK_NAMES, ",.", strict=True)
}
_CLOCK = re.compile(
    r"(?:(?P<date>[0-9./-]{6,10}),?[T ]+)?(?:(?P<hours>[0-9]{1,6}):)?(?P<minutes>[0-5]?[0-9]):"
    r"(?P<seconds>[0-5][0-9](?P<fraction>[.,][0-9]{1,12})?)(?:;(?P<ms>[0-9]{1,3}))? ?(?P<half>[AP]M)?"
)


def is_numeric(cell: str) -> bool:
    """Whether the cell looks like a number, a date or a time, in any country."""
    return _NUMERIC.fullmatch(cell) is not None


def is_no_value(cell: str) -> bool:
    return _NO_VALUE.fullmatch(cell) is not None


def starts_with_figure(cell: str) -> bool:
    return _FIGURE_FIRST.match(cell) is not None


def split_unit(cell: str) -> tuple[str, str]:
    """Return a cell's number and whatever follows it."""
    match = None if is_numeric(cell) else _WITH_UNIT.fullmatch(cell)
    return (match[1], match[2] or match[3]) if match else (cell, "")


def number_in(cell: str, mark: Mark) -> float | None:
    """Return the cell's number if it is one with this decimal mark. Thousands may be grouped."""
    match = _NUMBERS[mark].fullmatch(cell if cell.isascii() else cell.translate(_TIDY))
    if match is None:
        return None
    digits = match[0].replace(match["group"], "") if match["group"] else match[0]
    return float(digits.replace(",", "."))


def read_number(cell: str, mark: Mark) -> float:
    number = number_in(cell, mark)
    if number is not None:
        return number
    if not cell:
        raise InputError("the cell is empty")
    if cell == UNSAVED_FORMULA:
        raise InputError("its formula has no saved value; recalculate the workbook in a spreadsheet and save it")
    if any(number_in(cell, other) is not None for other in MARK_NAMES):
        raise InputError(f"{quoted(cell)} does not fit the decimal {MARK_NAMES[mark]} that this file is read with")
    raise InputError(f"{quoted(cell)} is not a number")


class Clock:
    """Reads `2026-03-01T12:00:00.25`, `12:00:00,25`, `12:00:00;250` or `00:01.5` as seconds."""

    def __init__(self) -> None:
        self._start: datetime | None = None
        self._date: str | None = None
        self._last_s = 0.0
        self._days = 0

    def __call__(self, cell: str) -> float:
        if self._start or (self._date is None and re.match(r"[0-9]{4}-[0-9]{2}-", cell)):
            return self._since_start(cell)
        match = _CLOCK.fullmatch(cell)
        if match is None:
            raise InputError(f"{quoted(cell)} is not a time such as 12:00:01.25")
        if not match["hours"] and not match["fraction"]:
            raise InputError(f"{quoted(cell)} could be hours and minutes, or minutes and seconds; write h:mm:ss")
        hours = int(match["hours"] or 0)
        if match["half"]:
            hours = hours % 12 + (12 if match["half"] == "PM" else 0)
        seconds = float(match["seconds"].replace(",", ".")) + int(match["ms"] or 0) / 1000
        seconds += hours * 3600 + int(match["minutes"]) * 60
        if _DAY_S - 600 < self._last_s - seconds < _DAY_S:  # past midnight
            self._days += 1
        elif self._date not in (None, match["date"] or ""):  # 01/02 and 02/01 are a day or a month apart
            raise InputError(f"the date changes at {quoted(cell)}; write dates as 2026-03-01, or give seconds")
        self._date, self._last_s = match["date"] or "", seconds
        return self._days * _DAY_S + seconds

    def _since_start(self, cell: str) -> float:
        try:
            moment = datetime.fromisoformat(cell)
        except ValueError:
            raise InputError(f"{quoted(cell)} is not a time such as 2026-03-01T12:00:01.25") from None
        moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
        self._start = self._start or moment
        return (moment - self._start).total_seconds()
