"""Which loads a check's demand comes from."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from cyclo_cad.cases.resolution import PointLoad
from cyclo_cad.checks.moment import pivot
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Check, Result
from cyclo_cad_freecad.reading.scene import Contribution

_NOTHING = 1e-6


def shares(result: Result, check: Check, loads: Sequence[PointLoad]) -> list[Contribution]:
    """Return the size of each load's own share, before factors, in the load state that governs."""
    side = "input" if check.id.startswith("input") else "output"
    states = result.case.input_load if side == "input" else result.case.output_load
    acting = [load for load in loads if load.side == side]
    if check.state is not None and states and states.names:
        acting = [load for load in acting if load.acts_in(states.names[check.state])]
        size, unit = _bearing_share(result, check)
    elif check.unit == "Nm":
        acting = [load for load in acting if not load.emergency or not check.id.startswith(("mean", "peak"))]
        size, unit = (lambda load: abs(load.moment_nm[2])), "Nm"
    else:
        return []
    found = [(load.label, float(size(load)), unit) for load in acting]
    return sorted((share for share in found if share[1] > _NOTHING), key=lambda share: -share[1])


def _bearing_share(result: Result, check: Check) -> tuple[Callable[[PointLoad], float], str]:
    if check.id.endswith("axial"):
        return lambda load: abs(load.force_n[2]), "N"
    if check.id.endswith("radial") or check.id.startswith("input"):
        return lambda load: np.hypot(*load.force_n[:2]), "N"
    about = pivot(OperatingPoint(result.gearbox, result.case))
    bearing = np.eye(4)
    bearing[2, 3] = -about.behind_face_mm if about else 0
    return lambda load: np.hypot(*load.seen_from(bearing).moment_nm[:2]), "Nm"
