"""The bolted joints of the output and the housing, with or without dowel pins."""

from collections.abc import Iterator

from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import advisory, compare, derived, not_checked, noted
from cyclo_cad.checks.operating_point import NO_CYCLE, OperatingPoint
from cyclo_cad.checks.result import Check, Quantity, Term


def bolts(point: OperatingPoint) -> Iterator[Check]:
    torques = [term for term in (point.peak_torque, point.stop_torque) if term]
    has_flange = point.facts.text("output_bolts") or point.method("output_bearing") != "shaft"
    for joint in ("output", "housing") if has_flange else ("housing",):
        name = f"{joint}_bolts", f"{joint.capitalize()} bolts"
        yield _joint(point, joint, name, torques) if torques else not_checked(*name, "Nm", NO_CYCLE)


def _joint(point: OperatingPoint, joint: str, name: tuple[str, str], torques: list[Term]) -> Check:
    largest = max(torques, key=lambda term: term.number)
    formula = f"max({', '.join(term.symbol for term in torques)})"
    demand = derived("Tb", "Torque through the joint", largest.number, "Nm", formula)
    quantity: Quantity = "stop torque" if largest is point.stop_torque else "torque"
    pins = point.facts.text(f"{joint}_pins")
    pattern = f"{pins.value}, of {point.method('pin_material')} ({pins.source})" if pins else ""
    if pins and point.case.dowel_pins and (rating := point.fact("T2Smax", "emergency_torque_nm")):
        limit = derived("Tbmax", "Torque that the pinned joint transmits", rating.number, "Nm", "T2Smax")
        terms, note = (*torques, rating), f"This holds with {pattern}."
        return compare(*name, demand, limit, terms, [rulings.PINS], source=pins.source, note=note, quantity=quantity)
    by_friction = point.fact("Tbmax", f"{joint}_bolt_torque_nm")
    check = compare(*name, demand, by_friction, torques, [rulings.BOLTS], quantity=quantity)
    if check.status != "fail":
        return check
    if point.case.dowel_pins:
        return advisory(check, f"The bolts alone would slip. {_unrated_pins(point)} Ask the maker which pins carry it.")
    if pins:
        return noted(check, f"The joint would slip. If you build it with {pattern}, say so with dowel_pins.")
    return noted(check, "The joint would slip. Dowel pins or a higher bolt grade may cure it; ask the maker.")


def _unrated_pins(point: OperatingPoint) -> str:
    frame = point.gearbox.frame
    older = " The edition f-jp does, for its own FC-A." if (frame.type, frame.series) == ("FC", "A") else ""
    return f"This edition rates no dowel pins for this type.{older}"
