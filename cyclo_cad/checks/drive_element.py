"""A drive element's force by other readings than the one that is checked."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import doubted, noted
from cyclo_cad.checks.operating_point import OperatingPoint, ShaftLoading
from cyclo_cad.checks.result import Check
from cyclo_cad.units import percent

Method = Callable[[OperatingPoint], Iterator[Check]]


def with_peak_pull(method: Method) -> Method:
    """The catalogue finds the pull on a shaft from the mean torque. Say where the peak's would be over the limit."""

    def checks(point: OperatingPoint) -> Iterator[Check]:
        has_element = point.case.output_element or point.case.input_element
        at_peak = {check.id: check for check in method(replace(point, element_at_peak=True))} if has_element else {}
        for check in method(point):
            if check.status == "pass" and (other := at_peak.get(check.id)) and other.status == "fail":
                check = noted(
                    check,
                    f"At the peak torque the drive element's pull takes this to {percent(other.utilisation)}. The "
                    "catalogue checks it at the mean torque. If the peak is held or frequent, ask the maker.",
                )
            yield check

    return checks


def with_stage_factor(method: Method) -> Method:
    """The catalogue raises the load of a gear or a belt on the input. Only what the user has chosen is applied."""

    def checks(point: OperatingPoint) -> Iterator[Check]:
        case, stage = point.case, point.case.input_stage
        is_chosen = case.input_factors.coupling is not None or (case.factors.coupling or 1) >= point.stage.coupling[1]
        if not (stage and case.input_element) or is_chosen:
            yield from method(point)
            return
        name, factor = stage.coupling
        usual = replace(point, case=replace(case, input_factors=replace(case.input_factors, coupling=factor)))
        raised = {check.id: check for check in method(usual)}
        for check in method(point):
            if check.status == "pass" and check.demand and (other := raised.get(check.id)):
                text = f"No input_coupling factor is given. With the catalogue's {factor:g} for a {name}"
                if other.status == "pass":
                    check = noted(check, f"{text}, it passes too.")
                else:
                    share = f"it comes to {percent(other.utilisation)}"
                    check = doubted(check, "not_checked", f"{text}, {share}. Give the factor that holds for yours.")
            yield check

    return checks


def with_printed_equation(
    point: OperatingPoint, loading: ShaftLoading, checks_of: Callable[[ShaftLoading], Iterable[Check]]
) -> Iterator[Check]:
    """Yield a shaft's checks. One that fails only with the shock factor twice, as printed, goes to the maker."""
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
