"""What a typed cycle's speeds and times tell of an axis's motion: how fast, how abruptly and how far it turns."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.mechanism import Axis, Mover
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.sampling import RPM
from cyclo_cad.units import format_number

_RAMP = 0.6  # of the speed that it leads to: a ramp's mean is half, typed roughly
_STANDING = 0.02  # of the top speed; samples seldom meet the zero of a reversal
_ROUNDED = 1.02  # speeds and times are typed with few digits


def top_speed(axis: Mover, segments: list[int] | None = None) -> float:
    """Return the most that the output reaches in these segments, or in any, in rad/s; 0 for an axis with moves."""
    point = axis.geared
    if axis.plan.profile or not (point and point.motion and point.top_speed):
        return 0.0
    top, means = point.top_speed.number / point.ratio.number / RPM, np.abs(_speeds(axis))
    fastest = float(means.max() if segments is None else means[segments].max())
    return top if fastest == means.max() else min(top, 2 * fastest)  # a ramp ends at twice its mean


def unstated_top_rpm(axis: Axis) -> float | None:
    """Return the top output speed if the fastest segment and its twin are a start and a stop, and no top is typed."""
    case, cycle = axis.case, axis.operating_point.motion
    if axis.plan.profile or not cycle or cycle.sampled or case.max_input_speed_rpm or case.max_output_speed_rpm:
        return None
    speeds = _speeds(axis)
    before, second, after = (np.roll(speeds, way) for way in (1, -1, -2))
    is_pair = (speeds * before <= 0) & (speeds * after <= 0) & (np.abs(second - speeds) < 0.25 * np.abs(speeds))
    top = 2 * np.maximum(np.abs(speeds), np.abs(second))[is_pair].max(initial=0.0)
    return float(top) * RPM if top > np.abs(speeds).max() else None


def steepest_ramp(axis: Mover) -> float | None:
    """Return the output's largest acceleration in rad/s2; None unless every start and stop is typed as a ramp."""
    point = axis.geared
    if not (top := top_speed(axis)) or not (point and point.motion):
        return 0.0
    if point.motion.sampled:
        return point.motion.steepest_ramp_rpm_per_s(point.ratio.number) / point.ratio.number / RPM
    speeds = _speeds(axis)
    before, after = np.roll(speeds, 1), np.roll(speeds, -1)
    first, last = ((speeds != 0) & (speeds * neighbours <= 0) for neighbours in (before, after))
    if (first & last).any() or (np.abs(speeds[first | last]) > _RAMP * top).any():
        return None
    changes = np.where(first | last, 2 * np.abs(speeds), np.abs(after - before) * (speeds != 0))
    return float((changes / point.motion.durations_s).max())


def moving_torque_nm(axis: Axis) -> float:
    """Return the largest typed torque that could accelerate the axis: any but those held in a pause."""
    cycle, ratio = axis.operating_point.motion, axis.operating_point.ratio.number
    in_cycle_nm = float(np.abs(cycle.output_torques_nm(ratio)[cycle.moving]).max()) if cycle else 0.0
    return max(in_cycle_nm, abs(axis.case.peak_torque_nm or 0.0))


def travel_deg(axis: Mover) -> float:
    """Return the least range of angles that the cycle needs.

    Speeds of one sign may be sizes, so then the axis is taken to turn back wherever it can have stopped.
    """
    cycle = axis.geared and axis.geared.motion
    if axis.plan.profile or not cycle:
        return 0.0
    speeds = _speeds(axis)
    angles = np.degrees(np.append(0.0, np.cumsum(speeds * cycle.durations_s)))
    sizes, still = np.abs(speeds), _STANDING * np.abs(speeds).max() if cycle.sampled else 0.0
    if speeds.min() < -still and speeds.max() > still:
        return float(np.ptp(angles))
    if axis.case.stroke_deg is not None:
        return 0.0  # it is typed because the signs do not show the reversals
    ramps_down, ramps_up = (sizes <= _RAMP * np.roll(sizes, way) for way in (1, -1))
    stops_after = (sizes <= still) | (ramps_down & np.roll(ramps_up, -1))
    return float(np.abs(np.diff(angles[[0, *np.flatnonzero(stops_after) + 1, -1]])).max())


def contradictions(axis: Mover, span: float, period: float) -> Iterator[str]:
    """Yield what is typed that does not fit into the stated range, whose `span` is in radians."""
    if not axis.plan.range_deg or span >= period - 1e-9:
        return
    span_deg, stroke_deg, label = math.degrees(span), axis.case.stroke_deg or 0.0, quoted(axis.label)
    spans = f"but its range spans only {format_number(round(span_deg, 6))} deg"
    if stroke_deg > span_deg * _ROUNDED:
        yield f"The stroke of {label} is typed as {format_number(stroke_deg)} deg, {spans}. Correct the wrong one."
    elif (travel := travel_deg(axis)) > span_deg * _ROUNDED:
        yield (
            f"The typed cycle of {label} turns it through {format_number(travel)} deg, {spans}. Correct the wrong "
            "one. If the axis turns back on the way, give those segments a negative speed."
        )


def _speeds(axis: Mover) -> Array:
    """Each segment's mean at the output, in rad/s."""
    if not (point := axis.geared) or not point.motion:
        return np.zeros(0)
    return point.motion.input_speeds_rpm(point.ratio.number) / point.ratio.number / RPM
