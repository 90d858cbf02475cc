"""The surroundings, and conditions of service that the catalogue leaves to the maker."""

from collections.abc import Iterator

from cyclo_cad.checks.building import not_checked, not_requested, supplied
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Check, Status

_ID, _TITLE = "ambient_temperature", "Ambient temperature"
_ROUNDING_C = 1e-9


def ambient_temperature(point: OperatingPoint) -> Iterator[Check]:
    low = point.fact("tlow", "ambient_consult_below_c") or point.fact("tlow", "ambient_min_c")
    high = point.fact("thigh", "ambient_max_c")
    if point.case.ambient_c is None:
        yield not_requested(_ID, _TITLE, "°C", "Give ambient_temperature.")
    elif not (low and high):
        yield not_checked(_ID, _TITLE, "°C", "This edition gives no temperature range.")
    else:
        coldest, hottest = point.case.ambient_c
        inside = low.number - _ROUNDING_C <= coldest and hottest <= high.number + _ROUNDING_C
        status: Status = "pass" if inside else "consult"
        given = supplied("tmin", "Lowest ambient", coldest, "°C"), supplied("tmax", "Highest ambient", hottest, "°C")
        note = f"{coldest:g} to {hottest:g} °C against {low.number:g} to {high.number:g} °C."
        # A ratio of Celsius temperatures means nothing, so there is no demand or limit to divide.
        yield Check(
            _ID,
            _TITLE,
            status,
            "°C",
            source=high.source,
            formula="tlow ≤ tmin and tmax ≤ thigh",
            terms=(*given, low, high),
            note=note if inside else f"{note} Ask the maker about grease and seals.",
        )


def conditions(point: OperatingPoint) -> Iterator[Check]:
    if point.case.conditions:
        note = f"The ratings do not cover: {', '.join(point.case.conditions)}. Ask the maker."
        yield Check("conditions", "Conditions of service", "consult", source="the case's conditions", note=note)
