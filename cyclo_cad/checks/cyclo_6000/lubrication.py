"""How the unit is mounted, and the lubrication that follows from it."""

import math
from collections.abc import Iterator

from cyclo_cad.checks.building import derived, not_requested, within
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Check, Origin, Status, Term
from cyclo_cad.provenance import Value

LEVEL_DEG = 1.0
TABLED_INPUT_RPM = (580, 1750)

_MOUNTING = ("mounting", "Mounting")
_TABLES = {"horizontal": "horizontal", "down": "vertical"}  # the first word of their fields
_WORDS = {"horizontal": "horizontal", "down": "vertical, down", "up": "vertical, up", "inclined": "inclined"}
_LEVEL = f"A shaft within {LEVEL_DEG:g} degree of horizontal or of vertical counts as that."


def shaft_direction(point: OperatingPoint) -> str | None:
    """Return horizontal, down, up or inclined: from gravity if the case has it, else from the type code."""
    dip = _dip_deg(point)
    if dip is None:
        return coded if (coded := point.method("shaft_direction")) in _WORDS else None
    named = {"horizontal": 0, "down": 90, "up": -90}
    return next((name for name, angle in named.items() if within(abs(dip - angle), LEVEL_DEG)), "inclined")


def mounting(point: OperatingPoint) -> Iterator[Check]:
    direction, dip, built = shaft_direction(point), _dip_deg(point), point.facts.text("shaft_direction")
    if direction is None or (dip is None and _method(point, direction)):
        held = f"It is taken from the type code: {_WORDS[direction]}. " if direction else ""
        yield not_requested(*_MOUNTING, "", f"{held}Give gravity.")
        return
    status: Status = "pass"
    note = f"The slow speed shaft is {_WORDS[direction]}."
    if built and built.value not in (direction, "any") and direction != "inclined":
        status, note = "fail", f"{note} The type code orders a unit for a shaft that is {_WORDS[built.value]}."
    elif method := _method(point, direction):
        oil = point.facts.number(f"{_TABLES[direction]}_oil_l")
        note += f" Lubrication: {method.value}{f', about {oil.value:g} l' if oil else ''}."
    else:
        status, note = "consult", f"{note} No standard lubrication is printed for that. Ask the maker."
    formula = "asin(gravity along the shaft)"
    terms = () if dip is None else (derived("α", "Dip of the slow speed shaft", dip, "deg", formula),)
    source = f"{point.gearbox.frame.edition.cite}, Tables E-1 and E-2"
    yield Check(*_MOUNTING, status, source=source, terms=terms, note=note, rulings=(_LEVEL,) if terms else ())


def lubrication_figures(point: OperatingPoint) -> Iterator[Term]:
    """Without a mounting, both standard ones are listed."""
    direction = shaft_direction(point)
    if direction:
        origin: Origin = "derived" if point.case.gravity else "supplied"
        source = "the direction of gravity" if point.case.gravity else "the type code"
        yield Term("shaft", "Slow speed shaft", _WORDS[direction], "", origin, source)
    methods = {way: method for way in ([direction] if direction else _TABLES) if (method := _method(point, way))}
    for way, method in methods.items():
        where = "" if direction else f" (shaft {way})"
        yield _figure(f"lubrication{where}", f"Lubrication{where}", method)
        if oil := point.facts.number(f"{_TABLES[way]}_oil_l"):
            yield _figure(f"oil quantity{where}", f"Oil quantity{where}, about", oil)
        if way == "down" and (pump := point.facts.text("oil_pump")):
            yield _figure("oil pump", f"Oil pump{where}", pump)
    if methods:
        yield from _lubricant(point)


def lubrication_warnings(point: OperatingPoint) -> Iterator[str]:
    direction, (slowest, fastest) = shaft_direction(point), TABLED_INPUT_RPM
    if (
        point.motion
        and point.top_speed
        and not (within(slowest, point.top_speed.number) and within(point.top_speed.number, fastest))
    ):
        yield (
            f"The lubrication is that for a standard input speed, and the tables span {slowest} to {fastest} rpm. "
            f"Ask the maker about {point.top_speed.number:.0f} rpm."
        )
    if direction and (method := _method(point, direction)) and method.provenance == "estimated":
        yield f"The lubrication method is not confirmed. {method.note}"
    on_feet_in_oil = point.method("housing_mount") == "foot" and point.facts.number("horizontal_oil_l")
    if on_feet_in_oil and direction == "horizontal" and point.case.gravity:
        x, y, _ = point.case.gravity
        if not within(abs(math.degrees(math.atan2(x, -y))), LEVEL_DEG):
            yield "The feet (at -Y) are not below the shaft. Ask the maker where the oil's filler, gauge and drain go."


def _lubricant(point: OperatingPoint) -> Iterator[Term]:
    if grease := point.facts.text("grease"):
        yield _figure("grease", "Grease, filled at the factory", grease)
    else:
        yield from _oil_grades(point)
    if hours := point.facts.number("grease_interval_h"):
        yield _figure("change interval", "Change interval (or 4 to 5 years)", hours)
    else:
        source = f"{point.gearbox.frame.edition.cite}, Lubricants"
        yield Term(
            "change interval", "Change interval", "none given; see the instruction manual", "", "printed", source
        )


def _oil_grades(point: OperatingPoint) -> Iterator[Term]:
    lowest, highest = point.facts.curve("oil_lowest_ambient_c"), point.facts.curve("oil_highest_ambient_c")
    if not (lowest and highest):
        return
    bands: dict[tuple[float, float], list[str]] = {}
    for (grade, low), (_, high) in zip(lowest.value, highest.value, strict=True):
        bands.setdefault((low, high), []).append(f"{grade:g}")
    remark = ""
    if ambient := point.case.ambient_c:
        coldest, hottest = (round(celsius, 6) for celsius in ambient)
        whole = {band: grades for band, grades in bands.items() if band[0] <= coldest and hottest <= band[1]}
        bands = whole or {band: grades for band, grades in bands.items() if band[0] < hottest and coldest < band[1]}
        remark = "" if whole else f"no one grade covers {coldest:g} to {hottest:g} °C"
    parts = [f"ISO VG {' or '.join(grades)} from {low:g} to {high:g} °C" for (low, high), grades in bands.items()]
    text = "; ".join(filter(None, [remark, *parts]))
    yield Term("oil grade", "Mild EP gear oil, to be filled before the first run", text, "", "printed", lowest.source)


def _dip_deg(point: OperatingPoint) -> float | None:
    """Return how far the slow speed shaft points below the horizon."""
    if not point.case.gravity:
        return None
    x, y, z = point.case.gravity
    return round(math.degrees(math.atan2(z, math.hypot(x, y))), 9) + 0.0


def _method(point: OperatingPoint, direction: str) -> Value[str] | None:
    return point.facts.text(f"{_TABLES[direction]}_lubrication") if direction in _TABLES else None


def _figure(symbol: str, label: str, fact: Value[str] | Value[float]) -> Term:
    return Term(symbol, label, fact.value, fact.unit, fact.provenance, fact.source)
