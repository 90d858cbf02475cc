"""An output that is declared as supported has no check of its bearing. Say when that is right, and what it hides."""

from __future__ import annotations

import numpy as np

from cyclo_cad.checks.load_measures import moment_nm
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.landscape import Measure
from cyclo_cad.units import format_number

CONDITION = (
    "only if bearings of your own take all the radial force, thrust and tilting moment, and a coupling passes nothing "
    "but torque to the gearbox. A tailstock or a second bearing only shares the load: give it a revolute joint instead"
)

UNCHECKED: dict[str, Measure] = {
    "a radial force of {} N": lambda wrench: np.hypot(wrench[0], wrench[1]),
    "a thrust of {} N": lambda wrench: np.abs(wrench[2]),
    "a tilting moment of {} Nm about the output face": lambda wrench: moment_nm(wrench, 0),
}


def unchecked_warning(sizes: Array) -> list[str]:
    """`sizes` has the largest of each of UNCHECKED."""
    found = zip(UNCHECKED, sizes.round(3).tolist(), strict=True)
    if not (loads := [text.format(format_number(size)) for text, size in found if size]):
        return []
    return [
        f"The output is declared as supported, so nothing checks these loads: {', '.join(loads)}. Shocks, stops and "
        f"typed ramps come on top. That is right {CONDITION}."
    ]
