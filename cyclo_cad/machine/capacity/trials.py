"""One check of a changed machine: whether it passes, how near each check is to its limit, and what limits it."""

from __future__ import annotations

import math
import re
import textwrap
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cyclo_cad.checks.load_measures import bearing_depth_mm
from cyclo_cad.checks.load_states import NOISE
from cyclo_cad.checks.output_bearing import LONGEST_LEVER_SPANS
from cyclo_cad.checks.result import Check
from cyclo_cad.checks.torque import LIFE_EXPONENT
from cyclo_cad.machine.capacity.figures import Limit
from cyclo_cad.machine.capacity.peaks import Peaks
from cyclo_cad.machine.deflection.check import DEFLECTION
from cyclo_cad.machine.doubts import badness
from cyclo_cad.machine.result import AxisResult, MachineResult

Gauge = tuple[int, str]  # an axis by its index, and a check by its id

LEVER = "lever"  # a long one is referred to the maker, whatever the moment
BRAKE = "brake"  # must outweigh the load that it stops
WHOLE = -1  # in place of an axis
DEFLECTED = (WHOLE, DEFLECTION)

_LONGEST_CAUSE = 60
_CAUSES = {  # of the open items whose first words do not tell it
    r"Not in these figures: .*? could make the (.+?) (fail|inconclusive)": r"The \1 with typed motion at its worst",
    r"The verdict hangs on parts that are in doubt: ('.*?') ": r"The doubt about \1",
    r"Some masses are unknown: ('.*?') ": r"The unknown mass of \1",
    r"No coupling factor is given": "The coupling factor that is not given",
    r"The typed cycle of (.+?) may be a start and a stop": r"The unstated top speed of \1",
}


@dataclass(frozen=True, eq=False)
class Trial:
    result: MachineResult
    is_full: bool = True  # False: poses that were known stood in for a search of the ranges
    counts_motors: bool = False  # where the verdict does not

    @property
    def passes(self) -> bool:
        return self.result.verdict == "pass" and not (self.counts_motors and self.motor_limit)

    @cached_property
    def checks(self) -> dict[Gauge, Check]:
        found: dict[Gauge, Check] = {}
        for index, axis in enumerate(self.result.axes):
            motor = axis.result.motor if axis.result.strict or self.counts_motors else None
            found |= {(index, check.id): check for check in (*axis.result.checks, *(motor.checks if motor else ()))}
        return found

    @cached_property
    def gauges(self) -> dict[Gauge, float]:
        """Each is over 1 where it keeps the machine from passing. They guide a search; only `passes` decides.

        They go with the loads as evenly as they can, and stay the same gauge where a check changes its name or axis.
        """
        shares = [(gauge, _share(check, self.result.axes[gauge[0]])) for gauge, check in self.checks.items()]
        for index, axis in enumerate(self.result.axes):
            shares += [((index, LEVER), _lever_share(axis)), ((index, BRAKE), _brake_share(axis))]
        found: dict[Gauge, float] = {}
        for (index, name), share in shares:
            if share is not None and math.isfinite(share):
                gauge = (WHOLE if name == DEFLECTION else index, name.removesuffix("_rear"))
                found[gauge] = max(found.get(gauge, 0.0), share)
        return found

    @property
    def limit(self) -> Limit | None:
        if axes := [axis for axis in self.result.axes if axis.result.verdict != "pass"]:
            return _limit_of(max(axes, key=lambda axis: badness(axis.result)))
        if self.result.verdict != "pass":
            note = " ".join(self.result.problems)
            return Limit(None, "problems", _cause(note) or "Problems", "not_checked", note)
        return self.motor_limit if self.counts_motors else None

    def limit_at(self, gauge: Gauge) -> Limit:
        """Return what a gauge stands for, although it has not yet reached 1."""
        if gauge == DEFLECTED:
            shares = {at: check.utilisation or 0.0 for at, check in self.checks.items() if at[1] == DEFLECTION}
            gauge = max(shares, key=shares.__getitem__)
        index, name = gauge
        label = self.result.axes[index].label
        if name == LEVER:
            return Limit(label, "output_moment", "Lever of the output moment")
        if name == BRAKE:
            return Limit(label, "emergency_torque", "Load torque in a stop")
        return Limit(label, name, self.checks[gauge].title)

    @property
    def motor_limit(self) -> Limit | None:
        motors = ((axis, motor) for axis in self.result.axes if (motor := axis.result.motor))
        failing = [(axis, motor.governing) for axis, motor in motors if motor.status == "fail"]
        return _limit(*max(failing, key=lambda at: at[1].utilisation or 0.0)) if failing else None


def _limit_of(axis: AxisResult) -> Limit:
    result = axis.result
    checks = [*result.checks, *(result.motor.checks if result.strict and result.motor else ())]
    for status in ("fail", "consult", "not_checked", "not_requested"):
        for check in (check for check in checks if check.status == status):
            return _limit(axis, check)
    return Limit(axis.label, "life", "Life", "not_checked", "The catalogue gives no life method for this type.")


def _limit(axis: AxisResult, check: Check) -> Limit:
    title = _cause(check.note) if check.id == "loads" else check.title
    return Limit(axis.label, check.id, title, check.status, check.note)


def _cause(note: str) -> str:
    """Return the first open item in a few words."""
    for pattern, words in _CAUSES.items():
        if found := re.match(pattern, note):
            return found.expand(words)
    return textwrap.shorten(re.split(r"[.:,;](?: |$)", note)[0], _LONGEST_CAUSE, placeholder=" ...")


def _share(check: Check, axis: AxisResult) -> float | None:
    share, cycle = check.utilisation, axis.loads.worst.cycle
    if cycle and (peaks := Peaks.of(check)):
        return float(peaks.shares(cycle.torques_nm[:, None])[0])
    return share ** (1 / LIFE_EXPONENT) if share and check.id.endswith("life") else share


def _lever_share(axis: AxisResult) -> float | None:
    point, loads = axis.loads.worst.axis.operating_point, axis.result.case.output_load
    if "output_moment" in dict(axis.result.case.agreed):
        return None
    if not (loads and point.method("output_bearing") == "pair" and (span := point.facts.number("bearing_span_mm"))):
        return None
    levers_mm = np.abs(loads.radial_distance_mm + bearing_depth_mm(point))
    return float(levers_mm.max(initial=0, where=loads.radial_n > NOISE)) / (LONGEST_LEVER_SPANS * span.value)


def _brake_share(axis: AxisResult) -> float | None:
    case, point = axis.result.case, axis.loads.worst.axis.operating_point
    if not ((stop := case.emergency_stop) and stop.load_torque_nm and (motor_nm := stop.motor_torque_nm(case.motor))):
        return None
    return stop.load_torque_nm / (motor_nm * point.ratio.number * point.stage.ratio)
