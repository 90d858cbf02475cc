"""The mean torque that a gearbox may carry at a speed."""

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.checks.building import cited, derived
from cyclo_cad.checks.result import Term

SPEED_EXPONENT = 0.3
_CURVE_POINTS = 40


def rating_terms(gearbox: Gearbox, input_rpm: float, ratio: float) -> tuple[Term, ...]:
    """Return the steps to the allowed mean torque, which is the last of them; none if it is not printed."""
    facts = gearbox.facts
    if fixed := facts.number("mean_torque_limit_nm"):
        return (cited("T2N", "Highest mean torque", fixed),)
    rated, reference, floor = map(facts.number, ("rated_torque_nm", "rating_speed_rpm", "rating_floor_rpm"))
    if not (rated and reference and floor):
        return ()
    terms = [cited("T0", "Rated torque", rated), cited("n0", "Speed of that rating", reference)]
    terms.append(cited("nmin", "No credit below", floor))
    speed, symbol = input_rpm, "n1m"
    if _rated_at_output(gearbox):
        speed, symbol = input_rpm / ratio, "n2m"
        terms.append(derived(symbol, "Mean output speed", speed, "rpm", "n1m / i"))
    torque = rated.value * (reference.value / max(speed, floor.value)) ** SPEED_EXPONENT
    formula = f"T0 x (n0 / max({symbol}, nmin))^{SPEED_EXPONENT}"
    if cap := facts.number("rated_torque_cap_nm"):
        terms.append(cited("Tcap", "Highest rating", cap))
        torque, formula = min(torque, cap.value), f"min(Tcap, {formula})"
    return (*terms, derived("T2N", "Rating at the mean speed", torque, "Nm", formula))


def rating_curve(gearbox: Gearbox) -> list[tuple[float, float]]:
    """Return (input rpm, allowed mean torque in Nm) up to the highest mean speed allowed; empty without a rating."""
    facts, ratio = gearbox.facts, gearbox.exact_ratio
    if at_input := facts.number("mean_speed_half_duty_rpm") or facts.number("mean_speed_limit_rpm"):
        top = at_input.value
    elif at_output := facts.number("max_output_speed_rpm"):
        top = at_output.value * ratio
    else:
        return []
    speeds = {top * step / _CURVE_POINTS for step in range(_CURVE_POINTS + 1)}
    if floor := facts.number("rating_floor_rpm"):
        speeds.add(min(top, floor.value * (ratio if _rated_at_output(gearbox) else 1)))
    return [(speed, terms[-1].number) for speed in sorted(speeds) if (terms := rating_terms(gearbox, speed, ratio))]


def _rated_at_output(gearbox: Gearbox) -> bool:
    method = gearbox.facts.text("rating_method")
    return method is not None and method.value == "output_speed"
