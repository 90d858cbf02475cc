"""Numbers, statuses and origins as the report writes them."""

import math
import re

import numpy as np

from cyclo_cad.checks.result import Term
from cyclo_cad.report.markup import Markup, tag
from cyclo_cad.units import format_number, without_noise

NOT_GIVEN = tag("span", "not given", class_="absent")
NOT_PRINTED = tag("span", "not printed", class_="absent")


def figure(number: float, unit: str = "") -> str:
    """Return five significant digits, which is enough to get the next line's four on a calculator."""
    if not math.isfinite(number) or 1e4 <= abs(number) < 1e9:
        return format_number(number)
    number = without_noise(number, unit)
    if abs(number) < 1e-4:  # a browser would break 1.5e-5 at its minus
        return np.format_float_positional(number, precision=5, fractional=False, trim="-")
    return f"{number:.5g}".replace("e+0", "e").replace("e+", "e")


def without_exponents(text: str) -> str:
    """Return a text with its small numbers as `figure` writes them."""
    return re.sub(r"\b[0-9]+(\.[0-9]+)?e-[0-9]+\b", lambda found: figure(float(found[0])), text)


def amount(value: float | str, unit: str) -> str:
    shown = value if isinstance(value, str) else figure(value, unit)
    return f"{shown} {unit.replace(' m2', ' m²').replace('/s2', '/s²')}".strip()


def given(value: float | None, unit: str) -> str:
    return NOT_GIVEN if value is None else amount(value, unit)


def term_amount(term: Term | None) -> str:
    return amount(term.value, term.unit) if term else NOT_GIVEN


def badge(word: str) -> Markup:
    """Return a status, a verdict or an origin, in words as well as colour."""
    return tag("span", word.replace("_", " "), class_=f"badge {word}")
