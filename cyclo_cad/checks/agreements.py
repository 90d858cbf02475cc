"""Takes questions for the maker as answered, to say what would hold then. No verdict that is shown rests on this."""

from dataclasses import replace

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.checks.building import within
from cyclo_cad.checks.result import Check

# The maker's word can settle these. Others also refer to the maker where a figure lacks, or a brake cannot stop.
ASKABLE = frozenset({
    "output_moment", "output_moment_rear", "output_combined", "mean_speed", "stroke", "peak_cycles",
    "output_bolts", "housing_bolts", "ambient_temperature", "conditions", "mounting",
})  # fmt: skip


def as_agreed(case: LoadCase, check: Check) -> Check:
    """Return a check with the limit that is agreed, as passed if it keeps that."""
    most = dict(case.agreed).get(check.id)
    if most is None or check.status not in ("pass", "consult"):
        return check
    check = replace(check, limit=check.limit and most * check.limit)
    return replace(check, status="pass") if within(check.utilisation or 0.0, 1.0) else check
