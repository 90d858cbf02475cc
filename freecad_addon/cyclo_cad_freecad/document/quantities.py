"""The one place where FreeCAD's units meet ours. FreeCAD checks no expression's unit, and counts force in mN."""

from __future__ import annotations

import math
from typing import NamedTuple

from FreeCAD import Units

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.units import MAX_MAGNITUDE, format_number
from cyclo_cad_freecad.document.stored import DocumentObject


class Measure(NamedTuple):
    unit: str  # as FreeCAD spells it; "" for a plain number
    doubted_below: float = 0.0  # what a bare number of everyday size becomes in this property

    @property
    def one(self) -> Units.Quantity:
        return Units.Quantity(f"1 {self.unit}")


MEASURES = {
    "App::PropertyForce": Measure("N", 50.0),
    "App::PropertyMoment": Measure("N*m", 0.1),
    "App::PropertyAcceleration": Measure("m/s^2", 0.1),
    "App::PropertyStiffness": Measure("N/mm", 1.0),
    "App::PropertyMass": Measure("kg"),
    "App::PropertyTime": Measure("s"),
    "App::PropertyAngle": Measure("deg"),
    "App::PropertyLength": Measure("mm"),
    "App::PropertyDistance": Measure("mm"),
    "App::PropertyVectorDistance": Measure("mm"),
    "App::PropertyVector": Measure(""),
    "App::PropertyFloat": Measure(""),
}
_ONES = {measure.unit: measure.one for measure in MEASURES.values()}


def measure_of(obj: DocumentObject, name: str) -> Measure:
    return MEASURES[obj.getTypeIdOfProperty(name)]


def expression_of(obj: DocumentObject, path: str) -> str | None:
    return next((expression for bound, expression in obj.ExpressionEngine if bound.lstrip(".") == path), None)


def write(obj: DocumentObject, name: str, value: float) -> None:
    """Set a value in N, Nm, N/mm, kg, s, mm, deg or m/s2. It counts as meant, however small."""
    measure = measure_of(obj, name)
    if measure.unit:  # an expression of another dimension leaves its unit behind
        setattr(obj, name, _ONES[measure.unit].Unit)
    setattr(obj, name, _ONES[measure.unit].Value * float(value))
    if 0 < abs(value) < measure.doubted_below:
        obj.CycloConfirmed = obj.CycloConfirmed | {name: _stamp(value)}


def shown(obj: DocumentObject, name: str) -> float:
    """Return the value as it stands, unchecked."""
    return float(getattr(obj, name)) / _ONES[measure_of(obj, name).unit].Value


def is_doubted(obj: DocumentObject, name: str) -> bool:
    """Whether the value is so small that it is probably a bare number, and no dialog of ours has seen its unit."""
    value = shown(obj, name)
    small = 0 < abs(value) < measure_of(obj, name).doubted_below
    return small and getattr(obj, "CycloConfirmed", {}).get(name) != _stamp(value)


def enter(obj: DocumentObject, name: str, value: float | str) -> None:
    """Set a value, or bind an expression."""
    bind(obj, name, value if isinstance(value, str) else None)
    if not isinstance(value, str):
        write(obj, name, value)


def bind(obj: DocumentObject, path: str, expression: str | None) -> None:
    """Bind a property, or one part of a vector, to an expression of its own dimension; None unbinds it."""
    if expression == expression_of(obj, path):
        return
    if expression is not None:
        evaluated(obj, path, expression, measure_of(obj, path.partition(".")[0]))
    try:
        obj.setExpression(path, expression)
    except RuntimeError as error:
        raise _error(obj, path, f"cannot be bound to {quoted(expression or '')} ({error})") from None


def read(obj: DocumentObject, name: str) -> float:
    """Return the value in the units of `write`, or raise InputError if it cannot be what the user meant."""
    measure = measure_of(obj, name)
    if expression := expression_of(obj, name):
        return _finite(obj, name, evaluated(obj, name, expression, measure))
    value = _finite(obj, name, _converted(obj, name, getattr(obj, name), measure))
    if is_doubted(obj, name):
        meant = format_number(value * _ONES[measure.unit].Value)
        raise _error(
            obj,
            name,
            f"is {format_number(value)} {measure.unit}, which is how FreeCAD reads a bare {meant}. Give the value with "
            "its unit. If it is meant, enter it in the object's dialog",
        )
    return value


def read_vector(obj: DocumentObject, name: str) -> tuple[float, float, float]:
    measure = measure_of(obj, name)
    for path, expression in obj.ExpressionEngine:
        if path.lstrip(".").startswith(f"{name}."):
            evaluated(obj, path.lstrip("."), expression, measure)
    x, y, z = (_finite(obj, name, part) for part in getattr(obj, name))
    return x, y, z


def evaluated(obj: DocumentObject, name: str, expression: str, measure: Measure) -> float:
    try:
        value = obj.evalExpression(expression)
        quantity = value if isinstance(value, Units.Quantity) else Units.Quantity(float(value))
    except Exception as error:  # FreeCAD raises many unrelated types here
        cause = str(error).partition("\n")[0]
        raise _error(obj, name, f"is bound to {quoted(expression)}, which gives no number ({cause})") from None
    return _converted(obj, f"{name} = {quoted(expression)}", quantity, measure)


def _converted(obj: DocumentObject, name: str, quantity: Units.Quantity | float, measure: Measure) -> float:
    if isinstance(quantity, float):
        return quantity
    one = _ONES[measure.unit]
    if quantity.Unit != one.Unit:
        found = "a bare number" if quantity.Unit == Units.Unit() else f"in the wrong unit ({quantity.UserString})"
        wanted = f"a unit such as {measure.unit}" if measure.unit else "a plain number"
        raise _error(obj, name, f"is {found}; it needs {wanted}")
    return quantity.Value / one.Value


def _finite(obj: DocumentObject, name: str, value: float) -> float:
    if not math.isfinite(value) or abs(value) > MAX_MAGNITUDE:
        raise _error(obj, name, f"is not a number below {MAX_MAGNITUDE:g}")
    return value


def _stamp(value: float) -> str:
    return f"{value:.9g}"


def _error(obj: DocumentObject, name: str, cause: str) -> InputError:
    return InputError(f"{quoted(obj.Label)}: {name} {cause}.")
