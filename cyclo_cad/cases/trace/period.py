"""The time between rows, where a line above the table gives it in place of a column of times."""

import math
import re

from cyclo_cad import units
from cyclo_cad.cases.trace.column_units import known_unit_size, plain
from cyclo_cad.cases.trace.table import Table
from cyclo_cad.errors import InputError

_PERIOD = re.compile(
    r"(?:\b(?:sampl(?:e|ing)[ _]?(?:time|period|interval|rate|frequency|cycle)|time[ _]?(?:step|increment)|dt"
    r"|delta[ _]?[tx]|abtast(?:zeit|rate|intervall|frequenz))(?![a-z])"
    r"|サンプリング(?:周期|時間|間隔|周波数)|^\W*interval\b)"
    r"""[\s"':=,;|]*(?:[\[(](?P<before>[^\])]{1,10})[\])][\s"':=,;|]*)?"""
    r"""(?P<number>[0-9][0-9.,]{0,20}(?:e[-+]?[0-9]{1,2})?)[\s"';|\[(]*(?P<after>[^\W\d]*)(?P<rest>\W*[x×*]\s*\d)?""",
    re.IGNORECASE,
)
_THINNED = re.compile(r"(?i)(?:decimat|down[ -]?sampl|untersetzung|間引)\D*(?![01]\b)[0-9]")
_HERTZ = {"hz": 1.0, "khz": 1e3}


def stated_period(table: Table) -> tuple[int, float] | None:
    """Return the line that gives the period, and the period in seconds."""
    if any(map(_THINNED.search, table.title_lines().values())):
        return None  # it could be the period before or after that
    found = [
        (line, period_s)
        for line, text in table.title_lines().items()
        for match in _PERIOD.finditer(plain(text))
        if (period_s := _seconds(table, line, match))
    ]
    for line, period_s in found[1:]:
        if not math.isclose(period_s, found[0][1], rel_tol=1e-3):
            raise table.error_at(
                line,
                f"this gives {period_s:g} s between rows, but line {found[0][0]} gives {found[0][1]:g} s; "
                "delete the one that means something else",
            )
    return found[0] if found else None


def _seconds(table: Table, line: int, match: re.Match[str]) -> float | None:
    unit = match["before"] or match["after"]
    second_s, hertz = known_unit_size(unit, units.TIME), _HERTZ.get(unit.casefold())
    if match["rest"] or not (second_s or hertz):  # "125 us x 8" is not 125 us
        return None
    try:
        number = units.parse_number(match["number"].rstrip(","))
    except InputError as error:
        raise table.error_at(line, str(error)) from None
    if number < 1e-9:
        return None
    return 1 / (number * hertz) if hertz else number * (second_s or 0)
