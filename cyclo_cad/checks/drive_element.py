"""A drive element's force by the printed equation, which holds the shock factor twice where we count it once."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import doubted
from cyclo_cad.checks.operating_point import OperatingPoint, ShaftLoading
from cyclo_cad.checks.result import Check
from cyclo_cad.units import percent


def with_printed_equation(
    point: OperatingPoint, loading: ShaftLoading, checks_of: Callable[[ShaftLoading], Iterable[Check]]
) -> Iterator[Check]:
    """Yield a shaft's checks. One that passes, but would fail by the printed equation, goes to the maker."""
    equation, shock = point.facts.text("element_rule"), point.output_factors[1].number
    if not (equation and loading.terms and shock > 1):
        yield from checks_of(loading)
        return
    force_n, distance_mm = loading.states.loose_radial
    raised = replace(loading, states=replace(loading.states, loose_radial=(shock * force_n, distance_mm)))
    as_printed = {check.id: check for check in checks_of(raised)}
    for check in checks_of(loading):
        if check.quantity == "radial":
            check = replace(check, rulings=(*check.rulings, rulings.SHOCK_ONCE))
        if check.status == "pass" and (other := as_printed.get(check.id)) and other.status == "fail":
            reason = (
                f"As printed ({equation.source}), with the shock factor in the torque too, it comes to "
                f"{percent(other.utilisation)}. Ask the maker whether it counts twice."
            )
            check = doubted(check, "consult", reason)
        yield check
