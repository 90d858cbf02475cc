"""The motor's own checks: RMS torque, peak torque and speed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.motor_steps import MotorSteps, motor_steps
from cyclo_cad.checks import rulings
from cyclo_cad.checks.building import cited, compare, derived, doubted, not_checked, noted, supplied, within
from cyclo_cad.checks.operating_point import LONGEST_CYCLE_S, NO_CYCLE, OperatingPoint
from cyclo_cad.checks.result import Check, Term
from cyclo_cad.checks.starting import motor_inertia
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.units import format_number

RMS_TORQUE = ("motor_rms_torque", "Motor's RMS torque")
PEAK_TORQUE = ("motor_peak_torque", "Motor's peak torque")
SPEED = ("motor_speed", "Motor's speed")

_SOURCE = "the motor's data"
_AT_LEAST = "so the demand shown is the least that it can be."
_JUMPS = (
    f"The cycle's speed jumps, {_AT_LEAST} Give each start, stop and change of speed a segment with its mean speed, "
    "and state the top speed."
)


def motor_checks(point: OperatingPoint) -> tuple[Check, ...]:
    """Return nothing for a case that names no motor and gives none of its ratings."""
    case = point.case
    if not case.motor.is_stated:
        return ()
    checks = [*_torque_checks(point), _speed(point)]
    reasons = [*case.motor_open_items, *(["The loads are not complete."] if case.open_items or case.faults else [])]
    return tuple(
        doubted(check, "not_checked", " ".join(reasons)) if reasons and check.status == "pass" else check
        for check in checks
    )


def _torque_checks(point: OperatingPoint) -> tuple[Check, Check]:
    cycle, efficiency = point.cycle, point.facts.number("efficiency")
    if cycle and cycle.torque_side == "input" and point.case.input_stage:
        why = "It is not known on which side of the stage the cycle's torques are."
        return not_checked(*RMS_TORQUE, "Nm", why), not_checked(*PEAK_TORQUE, "Nm", why)
    if cycle and cycle.torque_side == "input":
        return _as_recorded(point, cycle)
    if not (cycle and efficiency):
        why = "No efficiency is known for this type." if cycle else NO_CYCLE
        return not_checked(*RMS_TORQUE, "Nm", why), not_checked(*PEAK_TORQUE, "Nm", why)
    duty = _Duty(point, cycle, cited("η", "Efficiency, assumed for the motor only", efficiency), *_steps(point, cycle))
    return duty.rms_check(), duty.peak_check()


def _as_recorded(point: OperatingPoint, cycle: Cycle) -> tuple[Check, Check]:
    """The cycle's torques are the motor's own, with its losses and its rotor in them."""
    rms_nm = _steps(point, cycle)[0].rms((1, 1, 0, 0), LONGEST_CYCLE_S)
    rms = derived("T1rms", "RMS torque", rms_nm, "Nm", f"of the motor's torque, {_span(cycle)}")
    terms = [derived("T1max", "Peak torque", cycle.peak_torque_nm, "Nm", "the cycle's largest |T|")]
    beyond, efficiency = point.case.peak_torque_nm, point.fact("η", "efficiency")
    if beyond and efficiency and abs(beyond) / (efficiency.number * point.ratio.number) > cycle.peak_torque_nm:
        stated = point.stated("T2A", "Peak torque at the output", abs(beyond), "Nm")
        torque = stated.number / (efficiency.number * point.ratio.number)
        terms = [stated, efficiency, point.ratio, derived("T1max", "Peak torque", torque, "Nm", "T2A / (η x i)")]
    applied = [rulings.MOTOR_RECORDED]
    return _rms_check(point, [rms], [*applied, *_long_cycle(cycle)]), _peak_check(point, terms, applied)


@dataclass(frozen=True, eq=False)
class _Duty:
    """A cycle given at the output, as the motor feels it."""

    point: OperatingPoint
    cycle: Cycle
    efficiency: Term
    steps: MotorSteps
    gearing: float  # from the steps' accelerations to the input's

    @cached_property
    def accelerations(self) -> Array:
        return self.steps.accelerations * self.gearing

    @cached_property
    def inertias(self) -> tuple[Term | None, Term | None]:
        return motor_inertia(self.point), self.point.fact("JG", "input_inertia_kgm2")

    @cached_property
    def inertia_kgm2(self) -> float:
        """As far as it is known, and as if all of it were on the input, beyond a stage's losses."""
        (rotor, gear), stage = (term.number if term else 0.0 for term in self.inertias), self.point.stage
        before = (rotor + (stage.motor_side_kgm2 or 0.0)) * stage.ratio * self.gain
        return before + gear + (stage.input_side_kgm2 or 0.0)

    @property
    def gain(self) -> float:
        """The torque at the input for 1 Nm of the motor."""
        return self.point.stage.ratio * self.point.stage.efficiency

    @cached_property
    def drag(self) -> Term | None:
        return self.point.fact("TB", "input_breakaway_nm")

    @property
    def drag_nm(self) -> float:
        return self.drag.number if self.drag else 0.0

    def rms_nm(self, inertia_kgm2: float, drag_nm: float) -> float:
        held = 1 / self.point.ratio.number
        lossless = held * self.point.stage.efficiency  # holding costs no losses, and is spared none
        weights = (held / self.efficiency.number, lossless, inertia_kgm2 * self.gearing, drag_nm)
        return self.steps.rms(weights, LONGEST_CYCLE_S) / self.gain

    def rms_check(self) -> Check:
        cycle, span = self.cycle, _span(self.cycle)
        terms = [self.point.ratio, self.efficiency, *filter(None, (*self.inertias, self.drag))]
        terms += self.point.stage_terms("u", "ηs", "JP1", "JP2")
        if held_nm := self.steps.held_nm:
            terms.append(derived("T2H", "Largest torque held at rest", held_nm, "Nm", "the pauses' largest |T|"))
        if steepest := float(self.accelerations.max()):
            terms.append(self._acceleration("Steepest ramp at the input", steepest))
        moving, held = ("(η x i x ηs x u)", "(i x u)") if self.point.case.input_stage else ("(η x i)", "i")
        how = f"of {self._formula('|T|', 'α')} in motion and |T| / {held} at rest, {span}"
        alone = f"of |T| / {moving} in motion and |T| / {held} at rest, {span}"
        terms += [
            derived("T1L", "RMS torque of the load alone", self.rms_nm(0, 0), "Nm", alone),
            derived("T1rms", "RMS torque", self.rms_nm(self.inertia_kgm2, self.drag_nm), "Nm", how),
        ]
        applied = [rulings.MOTOR_SIZES_ADD, rulings.MOTOR_HOLDS, *([rulings.MOTOR_DRAG] if self.drag else [])]
        check = _rms_check(self.point, terms, [*applied, *_long_cycle(cycle)])
        if check.status == "fail" and check.limit and within(least := self.rms_nm(self.inertia_kgm2, 0), check.limit):
            note = (
                f"Without the breakaway torque it is {format_number(least)} Nm. Look up the no-load running torque in "
                "the catalogue's diagram, or ask the maker."
            )
            check = noted(replace(check, status="consult"), note)
        return self._with_unknowns(check, lambda inertia_kgm2: self.rms_nm(inertia_kgm2, self.drag_nm))

    def peak_check(self) -> Check:
        check = _peak_check(self.point, self._peak_terms(self.inertia_kgm2), [rulings.MOTOR_SIZES_ADD])
        return self._with_unknowns(check, lambda inertia_kgm2: self._peak_terms(inertia_kgm2)[-1].number)

    def _peak_terms(self, inertia_kgm2: float) -> list[Term]:
        """What is held must also be moved off again, so every load counts with its losses."""
        point, scale = self.point, 1 / (self.efficiency.number * self.point.ratio.number)
        sizes = self.steps.loads_nm
        at = int(np.argmax(sizes * scale + inertia_kgm2 * self.accelerations))
        load = derived("T2", "Output torque", sizes[at], "Nm", "in the step that asks most of the motor")
        acceleration, label = float(self.accelerations[at]), "Acceleration of the input in that step"
        beyond, steepest = abs(point.case.peak_torque_nm or 0.0), float(self.accelerations.max())
        if beyond > self.cycle.peak_torque_nm:  # at an instant that is not known
            load = point.stated("T2", "Peak torque at the output", beyond, "Nm")
            acceleration, label = steepest, "Steepest ramp at the input"
        torque = (load.number * scale + inertia_kgm2 * acceleration + self.drag_nm) / self.gain
        stage = point.stage_terms("u", "ηs", *(("JP1", "JP2") if acceleration else ()))
        spin = [*self.inertias, self._acceleration(label, acceleration)] if acceleration else []
        peak = derived("T1max", "Peak torque", torque, "Nm", self._formula("T2", "α" if acceleration else ""))
        return [load, point.ratio, self.efficiency, *filter(None, (*spin, self.drag)), *stage, peak]

    def _acceleration(self, label: str, size: float) -> Term:
        how = "from the samples' speeds" if self.cycle.sampled else "from the segments' mean speeds and times"
        return derived("α", label, size, "rad/s2", how)

    def _formula(self, load: str, acceleration: str) -> str:
        def spun(terms: Sequence[Term | None], by: str) -> str:
            symbols = [term.symbol for term in terms if term and acceleration]
            if not symbols:
                return ""
            return f" + ({' + '.join(symbols)}) x {by}" if len(symbols) > 1 else f" + {symbols[0]} x {by}"

        (rotor, gear), wheel = self.inertias, self.point.stage_terms
        drag = " + TB" if self.drag else ""
        if not self.point.case.input_stage:
            return f"{load} / (η x i){spun(self.inertias, acceleration)}{drag}"
        at_input = f"{load} / (η x i){spun((gear, *wheel('JP2')), acceleration)}{drag}"
        return f"({at_input}) / (ηs x u){spun((rotor, *wheel('JP1')), f'u x {acceleration}')}"

    def _with_unknowns(self, check: Check, demand_with: Callable[[float], float]) -> Check:
        rotor, gear = self.inertias
        if not self.steps.has_known_ramps:
            check = doubted(check, "not_checked", _JUMPS)
        if not rotor and self.accelerations.any():
            check = doubted(check, "not_checked", f"The motor's inertia is not given, {_AT_LEAST}")
        stage = self.point.stage
        if None in (stage.motor_side_kgm2, stage.input_side_kgm2) and self.accelerations.any():
            check = doubted(check, "not_checked", f"The inertia of a wheel of the stage is not given, {_AT_LEAST}")
        if not gear and self.accelerations.any():
            room = ""
            if check.status == "pass" and check.limit:
                spare_kgm2 = _largest_within(demand_with, check.limit, self.inertia_kgm2) - self.inertia_kgm2
                room = f" It holds up to {format_number(spare_kgm2 * 1e4)} kg cm2 at the input: ask the maker."
            check = doubted(check, "consult", f"The gearbox's inertia is not printed, {_AT_LEAST}{room}")
        if not self.drag and self.point.gearbox.frame.edition.family == "Fine Cyclo":
            check = noted(check, "No breakaway torque is printed, so the efficiency alone stands for the losses.")
        return check


def _largest_within(demand_with: Callable[[float], float], limit: float, low: float) -> float:
    """Return the inertia at which a demand that grows with it reaches its limit, rather less than more."""
    low, high = max(low, 1e-9), 1e3
    for _ in range(18):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if demand_with(middle) <= limit else (low, middle)
    return low


def _steps(point: OperatingPoint, cycle: Cycle) -> tuple[MotorSteps, float]:
    return motor_steps(cycle, point.ratio.number, point.top_speed.number if point.top_speed else 0.0)


def _long_cycle(cycle: Cycle) -> list[str]:
    return [] if within(cycle.total_s, LONGEST_CYCLE_S) else [rulings.MOTOR_LONG_CYCLE]


def _span(cycle: Cycle) -> str:
    return "over the hottest 10 minutes" if _long_cycle(cycle) else f"over the cycle's {format_number(cycle.total_s)} s"


def _rms_check(point: OperatingPoint, terms: list[Term], applied: list[str]) -> Check:
    return _against(RMS_TORQUE, terms, "TN", "rated torque", point.case.motor.rated_torque_nm, applied)


def _peak_check(point: OperatingPoint, terms: list[Term], applied: list[str]) -> Check:
    applied = [*applied, rulings.MOTOR_CURVE]
    return _against(PEAK_TORQUE, terms, "TP", "peak torque", point.case.motor.peak_torque_nm, applied)


def _speed(point: OperatingPoint) -> Check:
    case, top, cycle = point.case, point.top_speed, point.motion
    if not top:
        return not_checked(*SPEED, "rpm", NO_CYCLE)
    check = _against(SPEED, [point.ratio, *point.motor_speed], "nmax", "top speed", case.motor.max_speed_rpm, [])
    if cycle and not (cycle.sampled or case.max_input_speed_rpm or case.max_output_speed_rpm) and check.limit:
        speeds = cycle.input_speeds_rpm(point.ratio.number)
        starts, stops = (speeds * np.roll(speeds, way) <= 0 for way in (1, -1))
        may_be_ramps = np.abs(speeds[starts != stops]).max(initial=0) == np.abs(speeds).max()
        if check.status == "pass" and may_be_ramps and not within(2 * point.motor_speed[-1].number, check.limit):
            note = "If the fastest segment is a ramp, the top speed is twice its mean and too high. State it."
            return doubted(check, "not_checked", note)
    return check


def _against(
    named: tuple[str, str], terms: list[Term], symbol: str, rating: str, given: float | None, applied: list[str]
) -> Check:
    demand = terms[-1]
    if given is None:
        unrated = compare(*named, demand, None, terms, applied)
        return replace(unrated, status="not_checked", note=f"The motor's {rating} is not given.")
    limit = supplied(symbol, f"Motor's {rating}", given, demand.unit)
    return compare(*named, demand, limit, terms, applied, source=_SOURCE)
