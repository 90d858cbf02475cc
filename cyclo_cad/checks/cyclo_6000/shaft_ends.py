"""Radial, axial and combined load on both shafts. The arithmetic is in `checks.shafts`; here are the limits."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cyclo_cad.catalogue.tables import Curve
from cyclo_cad.catalogue.type_code import radial_table, stronger_variants
from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import derived, doubted, not_checked, noted, within
from cyclo_cad.checks.cyclo_6000.lubrication import shaft_direction
from cyclo_cad.checks.cyclo_6000.ratings import OWN_FIGURE, look_up, user_figure
from cyclo_cad.checks.load_states import NOISE
from cyclo_cad.checks.operating_point import NO_CYCLE, OperatingPoint, ShaftLoading
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.checks.shaft_limits import Allowance
from cyclo_cad.checks.shafts import Shaft, as_requested, shaft_checks
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.provenance import Value

_AT_TOP_SPEED = "The slow speed shaft's limits are read at the top speed, linearly between the table's columns."
_AT_WORST_SPEED = "The high speed shaft's limit is the lowest at any speed of the cycle, linearly between the columns."
_BOTH_HEAVY_TYPES = "The conditions printed for the heavy radial load type are held to the light heavy one too."


def slow_speed_shaft(point: OperatingPoint) -> Iterator[Check]:
    loading, table = point.output_load, radial_table(point.gearbox)
    checks: dict[str, Check] = {}
    if loading:
        radial = _at_top_speed(point, "FR2max", table) if table else _entered(point, "FR2max", "radial_load")
        axial = _at_top_speed(point, "FA2max", "output_axial_n")
        shaft = Shaft("output", radial, axial, point.facts.curve("output_position_factor"), point.output_factors)
        checks = _checks(point, shaft, loading, look_up(point, "radial_load"))
        check = checks["output_radial" if loading.states.gives_radial else "output_axial"]
        checks[check.id] = (
            _as_heavy_type(point, check, loading) if table else noted(check, _heavier_types(point, check))
        )
    why = "An outside bearing takes the forces." if point.case.output_supported else ""
    yield from as_requested(checks, "output", loading, why)


def high_speed_shaft(point: OperatingPoint) -> Iterator[Check]:
    loading = point.input_load
    if point.gearbox.is_gearmotor:
        if loading and (loading.states.force_n.any() or loading.states.moment_nm(0).any() or loading.terms):
            note = "A gearmotor has no free high speed shaft. If a belt or a gear drives the unit, check the reducer."
            yield not_checked("input_radial", "Input radial load", "N", note)
        return
    checks: dict[str, Check] = {}
    if loading:
        radial = _at_worst_speed(point) or _entered(point, "FR1max", "input_radial_load")
        shaft = Shaft("input", radial, None, point.facts.curve("input_position_factor"), point.input_factors)
        missing = f"Table E-17 has no figure for this frame, ratio and speed. {look_up(point, 'input_radial_load')}"
        checks = _checks(point, shaft, loading, missing)
    yield from as_requested(checks, "input", loading)


def _checks(point: OperatingPoint, shaft: Shaft, loading: ShaftLoading, if_no_radial_limit: str) -> dict[str, Check]:
    checks = {check.id: check for check in shaft_checks(point, shaft, loading)}
    radial = checks[f"{shaft.side}_radial"]
    if not shaft.radial and radial.demand:
        radial = replace(radial, note=if_no_radial_limit)
    if loading.terms:
        radial = replace(radial, rulings=(*radial.rulings, rulings.ELEMENT_AT_PEAK))
    return checks | {radial.id: radial}


def _entered(point: OperatingPoint, symbol: str, name: str) -> Allowance | None:
    figure = user_figure(point, symbol, name)
    return Allowance((figure,), figure.source, (OWN_FIGURE,)) if figure else None


def _at_top_speed(point: OperatingPoint, symbol: str, name: str) -> Allowance | None:
    """These tables never rise with the speed, so past their end the last figure is an upper bound."""
    if not (table := point.facts.curve(name)):
        return None
    steps = (point.top_speed, point.ratio) if point.top_speed else ()
    rpm, fastest = point.top_speed.number / point.ratio.number if point.top_speed else 0, table.value[-1][0]
    speed = derived("n2max", "Top output speed", rpm, "rpm", "n1max / i")
    doubt = "" if within(rpm, fastest) else f"The output runs above the {fastest:g} rpm at which {table.source} ends."
    terms = (*steps, speed, _read(symbol, table, speed))
    return Allowance(terms, table.source, (_AT_TOP_SPEED,), doubt if point.top_speed else NO_CYCLE)


def _at_worst_speed(point: OperatingPoint) -> Allowance | None:
    """This table rises and falls with the speed, so it says nothing past its end."""
    table = point.facts.curve("input_radial_n")
    if not (table and point.top_speed and within(point.top_speed.number, table.value[-1][0])):
        return None
    speeds = np.abs(point.cycle.input_speeds_rpm(point.ratio.number)) if point.cycle else np.zeros(0)
    speeds = np.append(speeds[speeds > 0], point.top_speed.number)
    speed = derived("n1", "Input speed", speeds[np.argmin(_linear(table, speeds))], "rpm", "where the limit is lowest")
    (slowest, at_slowest), (_, above) = table.value[:2]
    falls_off = at_slowest < above and not within(slowest, point.mean_input_speed.number)
    doubt = f"The limit falls towards the {slowest:g} rpm at which {table.source} begins." if falls_off else ""
    return Allowance((speed, _read("FR1max", table, speed)), table.source, (_AT_WORST_SPEED,), doubt)


def _linear(table: Value[Curve], speeds_rpm: Array) -> Array:
    speeds, loads = zip(*table.value, strict=True)
    return np.asarray(np.interp(speeds_rpm, speeds, loads))


def _read(symbol: str, table: Value[Curve], speed: Term) -> Term:
    allowed = float(_linear(table, np.array(speed.number)))
    origin = table.provenance if allowed in dict(table.value).values() else "derived"
    return Term(symbol, "Allowed at this speed", allowed, "N", origin, f"{table.source}, linear at {speed.symbol}")


def _as_heavy_type(point: OperatingPoint, check: Check, loading: ShaftLoading) -> Check:
    direction = shaft_direction(point)
    reviewed = {
        "thrust": (np.abs(loading.states.axial_n) > NOISE).any(),
        "a shaft that is not horizontal": direction not in (None, "horizontal"),
    }
    if found := [name for name, present in reviewed.items() if present]:
        check = doubted(
            check, "consult", f"Ask the maker: this radial load type needs a review with {' and '.join(found)}."
        )
        if point.method("bearing_option") != "heavy":
            check = replace(check, rulings=(*check.rulings, _BOTH_HEAVY_TYPES))
    assumed = "" if direction else " The limit is that of a horizontal shaft."
    return noted(check, f"Fix the unit with bolts of a grade {point.method('bolt_grade')}.{assumed}")


def bolt_warnings(point: OperatingPoint) -> Iterator[str]:
    """The note of a check that passes is not on the page to sign."""
    if point.output_load and (grade := point.method("bolt_grade")):
        yield f"The radial load of this type holds only with fixing bolts of a grade {grade}."


def _heavier_types(point: OperatingPoint, check: Check) -> str:
    """Name the options whose radial load is printed, if the standard bearings do not pass."""
    if check.id != "output_radial" or check.status == "pass":
        return ""
    codes = [variant.designation for variant in stronger_variants(point.gearbox)]
    return f"Or check {' or '.join(codes)}, whose stronger bearings have a printed limit." if codes else ""
