"""Words for how a check would end in another case than the stated one."""

from cyclo_cad.checks.display import demand_and_limit
from cyclo_cad.checks.result import Check


def would_end(check: Check) -> str:
    """Return a clause for a check that does not pass, with its figures if it has any."""
    clause = f"the {check.title.lower()} would {'fail' if check.status == 'fail' else 'be inconclusive'}"
    if check.utilisation is None:
        return clause
    demand, limit = demand_and_limit(check)
    return f"{clause}: {demand} against {limit} {check.unit}".rstrip()
