"""Takes questions for the maker as answered, to say what would hold then. No verdict that is shown rests on this."""

from dataclasses import replace

from cyclo_cad.checks.building import within
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Check

# The maker's word can settle these. Other checks refer to the maker where a figure is lacking too.
ASKABLE = frozenset({
    "output_moment", "output_moment_rear", "output_combined", "stop_moment", "mean_speed", "stroke", "peak_cycles",
    "output_bolts", "housing_bolts", "ambient_temperature", "conditions", "mounting",
})  # fmt: skip


def as_agreed(point: OperatingPoint, check: Check) -> Check:
    """Return a check with the limit that is agreed, as passed if it keeps that. A brake must stop in any case."""
    most = dict(point.case.agreed).get(check.id)
    if most is None or check.status not in ("pass", "consult") or ((stop := point.computed_stop) and not stop.stops):
        return check
    check = replace(check, limit=check.limit and most * check.limit)
    return replace(check, status="pass") if within(check.utilisation or 0.0, 1.0) else check
