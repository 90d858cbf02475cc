"""What the gearbox asks of its motor. None of this bears on the gearbox's verdict."""

import math
from collections.abc import Iterator

from cyclo_cad.checks.building import cited, derived, within
from cyclo_cad.checks.motor_duty import PEAK_TORQUE, RMS_TORQUE, SPEED
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.units import without_noise

_RAD_PER_S_PER_RPM = math.pi / 30

OVERLOADS = "The motor can overload the gearbox"


def motor_figures(point: OperatingPoint) -> Iterator[Term]:
    motor, ratio = point.case.motor, point.ratio.number
    if not any((motor.inertia_kgm2, motor.peak_torque_nm, motor.rated_torque_nm, motor.max_speed_rpm)):
        return
    own, stage = point.facts.number("input_inertia_kgm2"), point.case.input_stage
    if motor.inertia_kgm2 and point.case.load_inertia_kgm2 is not None and own:
        seen = point.case.load_inertia_kgm2 / ratio**2 + own.value
        formula = f"({point.case.load_inertia_kgm2:.4g} / {ratio:.5g}^2 + {own.value:.4g})"
        if stage:
            near, far = stage.motor_side_kgm2 or 0.0, stage.input_side_kgm2 or 0.0
            seen = (seen + far) / stage.ratio**2 + near
            formula = f"(({formula} + {far:.4g}) / {stage.ratio:.5g}^2 + {near:.4g})"
        formula += f" / {motor.inertia_kgm2:.4g}"
        yield derived("JL/JM", "Inertia of load and gearbox over the motor's", seen / motor.inertia_kgm2, "", formula)
    yield from _needed_torque(point)
    if motor.peak_torque_nm is not None:
        ratio *= point.stage.ratio
        formula = f"{motor.peak_torque_nm:.4g} Nm x {ratio:.5g}, with no credit for losses"
        yield derived("T2M", "Motor's peak torque at the output", motor.peak_torque_nm * ratio, "Nm", formula)


def _needed_torque(point: OperatingPoint) -> Iterator[Term]:
    efficiency, breakaway = point.facts.number("efficiency"), point.facts.number("input_breakaway_nm")
    if not (point.peak_torque and efficiency):
        return
    yield cited("η", "Efficiency, assumed for the motor only", efficiency)
    ratio, label = point.ratio.number, "Motor torque for the peak load"
    torque = point.peak_torque.number / (efficiency.value * ratio)
    formula = f"{without_noise(point.peak_torque.number, 'Nm'):.4g} / ({efficiency.value:g} x {ratio:.5g})"
    if breakaway:
        torque, formula = torque + breakaway.value, f"{formula} + {breakaway.value:g} ({breakaway.source})"
        label += ", with breakaway"
    else:
        label += "; the breakaway torque is not printed and comes on top"
    stage = point.stage
    if point.case.input_stage:
        torque /= stage.efficiency * stage.ratio
        formula = f"({formula}) / ({stage.efficiency:g} x {stage.ratio:.5g}) for the stage"
    yield derived("T1A", label, torque, "Nm", formula)
    own = point.facts.number("input_inertia_kgm2")
    if point.motion and point.case.motor.inertia_kgm2 and own:
        acceleration = point.motion.steepest_ramp_rpm_per_s(ratio) * _RAD_PER_S_PER_RPM * stage.ratio
        rotor = point.case.motor.inertia_kgm2 + (stage.motor_side_kgm2 or 0.0)
        gear = (own.value + (stage.input_side_kgm2 or 0.0)) / (stage.efficiency * stage.ratio**2)
        spin = (rotor + gear) * acceleration
        formula = f"T1A + ({rotor:.4g} + {gear:.4g}) kg m2 x {acceleration:.4g} rad/s2"
        yield derived(
            "T1", "The same while the rotor takes the steepest ramp", torque + spin, "Nm", formula, "estimated"
        )


def motor_warnings(point: OperatingPoint, figures: tuple[Term, ...], checks: tuple[Check, ...]) -> Iterator[str]:
    failed = {check.id: check for check in checks if check.status == "fail"}
    if check := failed.get(PEAK_TORQUE[0]):
        yield f"The motor needs {check.demand:.3g} Nm, more than its peak of {check.limit:.3g} Nm."
    if check := failed.get(SPEED[0]):
        yield f"The motor must reach {check.demand:.0f} rpm, more than its {check.limit:.0f} rpm."
    if check := failed.get(RMS_TORQUE[0]):
        alone = next((term.number for term in check.terms if term.symbol == "T1L"), 0.0)
        who, needed = ("The load alone", alone) if alone > (check.limit or 0) else ("The cycle", check.demand)
        yield f"{who} needs {needed:.3g} Nm RMS, more than the motor's {check.limit:.3g} Nm."
    found = {term.symbol: term for term in figures}
    for name, what in (("emergency_torque_nm", "emergency stop"), ("peak_torque_nm", "peak")):
        limit = point.facts.number(name)
        if "T2M" in found and limit and not within(found["T2M"].number, limit.value):
            yield (
                f"{OVERLOADS}: its peak gives {found['T2M'].number:.0f} Nm at the output, over "
                f"the {what} rating of {limit.value:g} Nm. Limit the drive's torque."
            )
            return
