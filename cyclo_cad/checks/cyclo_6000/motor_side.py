"""What the motor sees: inertia, the start, and for a gearmotor the power."""

import math
from collections.abc import Iterator

from cyclo_cad.checks.building import derived, not_requested, within
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.checks.starting import STARTING_TORQUE, load_inertia, motor_inertia, starting_checks


def starting(point: OperatingPoint) -> Iterator[Check]:
    if point.case.motor.starting_torque_nm is None:
        yield not_requested(*STARTING_TORQUE, "Nm", "Give the motor's starting_torque and peak_torque.")
    yield from starting_checks(point)


def inertia_figures(point: OperatingPoint) -> Iterator[Term]:
    gear, rotor, load = point.fact("JC", "input_inertia_kgm2"), motor_inertia(point), load_inertia(point)
    yield from filter(None, (gear, rotor))
    if gear and rotor and not point.case.input_stage:
        yield derived("J", "Inertia of gear and motor", gear.number + rotor.number, "kg m2", "JM + JC")
    if load:
        yield load


def power_warnings(point: OperatingPoint) -> Iterator[str]:
    power, cycle = point.facts.number("motor_power_kw"), point.motion
    if not (power and cycle):
        return
    ratio = point.ratio.number
    needed_kw = cycle.wear(ratio, 1) / cycle.moving_s / ratio * math.pi / 30 / 1000
    if not within(needed_kw, power.value):
        yield f"While it moves, the load takes {needed_kw:.3g} kW without losses. The motor has {power.value:g} kW."
