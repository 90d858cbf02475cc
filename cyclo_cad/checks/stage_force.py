"""What the teeth or the strands of a stage on the input do to the shaft, from the force that they pass on."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from cyclo_cad.cases.input_stage import InputStage
from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.checks.building import derived, supplied
from cyclo_cad.checks.result import Term


def force_terms(stage: InputStage, passed: Term) -> tuple[Term, ...]:
    """Return the steps to the radial force, which is the last of them."""
    if stage.pressure_angle_deg is not None:
        pressure, helix = stage.pressure_angle_deg, stage.helix_angle_deg or 0.0
        slope = math.tan(math.radians(pressure)) / math.cos(math.radians(helix))
        how = f"tan({pressure:g} deg) / cos({helix:g} deg)" if helix else f"tan({pressure:g} deg)"
        return (
            passed._replace(symbol="Ft", label="Tangential force"),
            derived("s", "Share that parts the teeth", slope, "", how),
            derived("Fe", "Tooth force", passed.number * math.hypot(1, slope), "N", "Ft x sqrt(1 + s^2)"),
        )
    if not stage.pretension_n:
        return (passed,)
    return (
        passed._replace(symbol="Ft", label="Force that the belt passes on"),
        supplied("Fp", "Pretension in each strand", stage.pretension_n, "N"),
        derived("Fe", "Pull of the belt", max(passed.number, 2 * stage.pretension_n), "N", "max(Ft, 2 x Fp)"),
    )


def with_thrust(states: ShaftLoads, stage: InputStage, passed_n: float, radius_mm: float) -> ShaftLoads:
    """Helical teeth thrust at their pitch circle, one way as they drive and the other as they brake."""
    if not stage.helix_angle_deg:
        return states
    thrust_n, forces = passed_n * math.tan(math.radians(stage.helix_angle_deg)), states.force_n.copy()
    forces[:, 2] += np.copysign(thrust_n, forces[:, 2])
    couples = states.loose_couple_nm + thrust_n * radius_mm / 1000
    return replace(states, force_n=forces, loose_couple_nm=couples, gives_axial=True, axial_direction_known=False)
