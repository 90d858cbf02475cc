"""Reading a shaft's allowed load from its table, at the mean speed."""

import math
from typing import NamedTuple

import numpy as np

from cyclo_cad.catalogue.tables import Curve
from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import derived, within
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Term
from cyclo_cad.provenance import Value


class Allowance(NamedTuple):
    terms: tuple[Term, ...]  # the last one is the allowed load, before any factor
    source: str
    rulings: tuple[str, ...] = ()
    doubt: str = ""  # why it is only an upper bound: more fails, but less does not pass


def input_allowance(point: OperatingPoint, kind: str) -> Allowance | None:
    """Return the input shaft's allowed `radial` or `axial` load."""
    table = point.facts.curve(f"input_{kind}_n")
    if not table:
        return None
    speed, symbol = point.mean_input_speed, f"F{kind[0].upper()}1max"
    exponent, reference = point.fact("q", f"input_{kind}_exponent"), point.fact("n0", "input_load_speed_rpm")
    slowest, points = table.value[0][0], dict(table.value)
    rpm = max(speed.number, slowest)
    if not (exponent and reference and reference.number in points):
        allowed = derived(symbol, "Allowed at this speed", _between_columns(table.value, rpm), "N", _read_at(table))
        return Allowance((speed, allowed), table.source, (), _doubt(point, table, rpm))
    base = Term("F0", "Allowed at n0", points[reference.number], "N", table.provenance, table.source)
    formula = f"F0 x (n0 / max(n1m, {slowest:g}))^q"
    by_formula = derived(
        "Ff", "By the formula", base.number * (reference.number / rpm) ** exponent.number, "N", formula
    )
    by_table = derived("Ft", "By the table", _continued(table.value, rpm), "N", _read_at(table))
    allowed = derived(symbol, "Allowed at this speed", min(by_formula.number, by_table.number), "N", "min(Ff, Ft)")
    terms = (speed, base, reference, exponent, by_formula, by_table, allowed)
    return Allowance(terms, table.source, (rulings.SHAFT_LIMIT,), "" if point.cycle else point.why_no_motion)


def output_allowance(point: OperatingPoint) -> Allowance | None:
    table = point.facts.curve("output_radial_n")
    if not table:
        return None
    speed = point.mean_output_speed
    column, newtons = next((cell for cell in table.value if within(speed.number, cell[0])), table.value[-1])
    allowed = Term("FR2max", f"Allowed at {column:g} rpm", newtons, "N", table.provenance, table.source)
    terms = (point.mean_input_speed, point.ratio, speed, allowed)
    return Allowance(terms, table.source, (rulings.NEXT_COLUMN,), _doubt(point, table, speed.number))


def _read_at(table: Value[Curve]) -> str:
    return f"{table.source}, at n1m on logarithmic scales"


def _between_columns(points: Curve, rpm: float) -> float:
    """The limits follow powers of the speed, which are straight lines on logarithmic scales."""
    speeds, loads = np.log(points).T
    return math.exp(np.interp(math.log(rpm), speeds, loads))


def _continued(points: Curve, rpm: float) -> float:
    """Past its end the table goes on as it fell last, so that the formula cannot give more at a higher speed."""
    if rpm <= points[-1][0] or len(points) < 2:
        return _between_columns(points, rpm)
    (slower, higher), (fastest, lowest) = points[-2:]
    return float(lowest * (rpm / fastest) ** (math.log(lowest / higher) / math.log(fastest / slower)))


def _doubt(point: OperatingPoint, table: Value[Curve], rpm: float) -> str:
    if not point.cycle:
        return point.why_no_motion
    fastest = table.value[-1][0]
    return "" if within(rpm, fastest) else f"The mean speed is above the {fastest:g} rpm at which {table.source} ends."
