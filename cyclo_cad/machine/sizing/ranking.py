"""How well a gearbox does, and how well at best it can, told by a few of its checks."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from cyclo_cad.cases.load_case import LoadCase, Motor
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.checks import speed, torque
from cyclo_cad.checks.building import ROUNDING, within
from cyclo_cad.checks.motor_duty import PEAK_TORQUE, RMS_TORQUE, SPEED, motor_checks
from cyclo_cad.checks.operating_point import OperatingPoint
from cyclo_cad.checks.output_bearing import output_bearing
from cyclo_cad.checks.result import Check, Result
from cyclo_cad.checks.stop_bearing import in_a_stop
from cyclo_cad.machine.sizing.choices import Choice
from cyclo_cad.machine.stops import is_braked
from cyclo_cad.selection import figure_of, utilisations

MOTOR_LACKS_FIGURES, MOTOR_IS_OVERLOADED = 1, 2


class Rank(NamedTuple):
    """Less is better, and nothing is better than all zeros."""

    is_short: bool = False  # it fails, or leaves less than the margin
    unchecked: int = 0
    questions: int = 0  # for the maker
    motor: int = 0


def rank_of(result: Result, margin: float) -> Rank:
    is_short, unchecked, questions, _ = _rank(result.checks, margin)
    motor = result.motor.checks if result.motor else ()
    if questions and (stop := OperatingPoint(result.gearbox, result.case).computed_stop) and not stop.stops:
        unchecked += 1  # a brake that is too weak is not the maker's to allow
    if result.strict:
        unchecked += len(result.not_requested)
        questions += len(result.unanswered) + sum(check.status != "pass" for check in motor)
        is_short |= any(check.status == "fail" for check in motor)
    if any(not within(check.utilisation or 0.0, 1) for check in motor):
        return Rank(is_short, unchecked, questions, MOTOR_IS_OVERLOADED)
    if any(check.status == "not_checked" for check in motor):
        return Rank(is_short, unchecked, questions, MOTOR_LACKS_FIGURES)
    return Rank(is_short, unchecked, questions)


def use_of(checks: Iterable[Check]) -> float:
    return max((share for share, _ in utilisations(checks)), default=0.0)


def _rank(checks: tuple[Check, ...], margin: float) -> Rank:
    statuses = [check.status for check in checks]
    is_short = "fail" in statuses or not within(use_of(checks), 1 - margin)
    return Rank(is_short, statuses.count("not_checked"), statuses.count("consult"))


class Bounds:
    """Most gearboxes can be passed over for a tenth of the work that all their checks take."""

    def __init__(self, case: LoadCase, margin: float) -> None:
        self.case, self.margin = case, margin
        self._is_braked = is_braked(case)
        self._found: dict[Hashable, tuple[Rank, float]] = {}
        self._point, self._least_of_motor = cache(self._point_of), cache(self._asked_of_motor)
        self._peak_nm: float | None = None

    def allows(self, choice: Choice, rank: Rank) -> bool:
        """Whether it may do better than this rank."""
        return all(at_best < rank for at_best, _ in self._steps(choice)) and not self.overloads_motor(choice)

    def is_within(self, choice: Choice, use: float) -> bool:
        """Whether its highest utilisation may be this or less."""
        return all(least <= use * ROUNDING for _, least in self._steps(choice))

    def overloads_motor(self, choice: Choice) -> bool:
        if not (motor := choice.motor):
            return False
        least = self._least_of_motor(choice.gearbox)
        limits = {RMS_TORQUE: motor.rated_torque_nm, PEAK_TORQUE: motor.peak_torque_nm, SPEED: motor.max_speed_rpm}
        return not all(within(least[name], most) for (name, _), most in limits.items() if most)

    def peak_use(self, gearbox: Gearbox) -> float:
        if self._peak_nm is None:  # a cycle at the input comes with only one ratio
            peak = self._point(Choice(gearbox)).peak_torque
            self._peak_nm = peak.number if peak else 0.0
        return self._peak_nm / figure_of(gearbox, "peak_torque_nm", float("inf")) / 1.01  # exact ratios differ

    def _steps(self, choice: Choice) -> Iterator[tuple[Rank, float]]:
        """Yield a rank and a utilisation that it has at least, the cheapest first."""
        gearbox = choice.gearbox
        if gearbox.frame.edition.family != "Fine Cyclo":
            return
        yield Rank((use := self.peak_use(gearbox)) > 1 - self.margin), use
        bearing = gearbox.frame, figure_of(gearbox, "moment_nm", 0)  # all else about it is the same at every ratio
        plain, braked = Choice(gearbox), choice if self._is_braked else Choice(gearbox)
        if self._found.get((output_bearing, bearing), (Rank(),))[0].is_short:
            yield self._found[output_bearing, bearing]
        yield self._of(torque.mean_torque, gearbox, plain)
        yield (running := self._of(output_bearing, bearing, plain))
        yield self._of(speed.max_speed, gearbox, plain)
        if self.case.stop_states:
            yield self._of(torque.emergency_torque, braked, braked)
            rank, use = self._of(_bearing_in_a_stop, braked if self._is_braked else bearing, braked)
            yield rank._replace(questions=rank.questions + running[0].questions), use

    def _of(
        self, step: Callable[[OperatingPoint], Iterator[Check]], key: Hashable, choice: Choice
    ) -> tuple[Rank, float]:
        if (step, key) not in self._found:
            checks = tuple(step(self._point(choice)))
            self._found[step, key] = _rank(checks, self.margin), use_of(checks)
        return self._found[step, key]

    def _point_of(self, choice: Choice) -> OperatingPoint:
        return OperatingPoint(choice.gearbox, replace(self.case, motor=choice.motor) if choice.motor else self.case)

    def _asked_of_motor(self, gearbox: Gearbox) -> dict[str, float]:
        without_inertia = self._point(Choice(gearbox, Motor(name="any")))
        return {check.id: check.demand or 0.0 for check in motor_checks(without_inertia)}


_bearing_in_a_stop = in_a_stop(output_bearing)
