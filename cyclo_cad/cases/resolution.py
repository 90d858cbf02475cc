"""From loads at points in an assembly to a load case. Pure arithmetic: the add-on only supplies frames and vectors."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from cyclo_cad.cases.cycle import Cycle, Side
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.errors import quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.units import format_number

WHOLE_CYCLE = "whole cycle"
EMERGENCY_STOP = "emergency stop"
_UNITS = {"force": "N", "torque": "Nm", "mass": "kg"}
_DRAWN = np.zeros(1)
_WHOLE_TURN = np.radians(np.arange(360))
LOAD_NOISE = 1e-9  # of the largest load; turning an assembly must not put a force on a gearbox that has no bearing


@dataclass(frozen=True, eq=False)
class PointLoad:
    """A force and a couple at a point. A mass carries its weight as the force."""

    label: str
    kind: Literal["force", "torque", "mass"]
    point_mm: Array
    force_n: Array
    couple_nm: Array
    mass_kg: float = 0.0
    side: Side = "output"
    segments: tuple[str, ...] = ()  # none: the whole cycle
    emergency: bool = False
    turns_with_part: bool = False  # its direction does; its point always goes where the part goes

    def seen_from(self, frame: Array) -> PointLoad:
        """Return the load in the axes of `frame`, a rigid 4 x 4 placement in millimetres."""
        turn = frame[:3, :3]
        return replace(
            self,
            point_mm=(self.point_mm - frame[:3, 3]) @ turn,
            force_n=self.force_n @ turn,
            couple_nm=self.couple_nm @ turn,
        )

    @property
    def moment_nm(self) -> Array:
        """The moment about the origin."""
        (x, y, z), (fx, fy, fz) = self.point_mm / 1000, self.force_n
        return self.couple_nm + np.array([y * fz - z * fy, z * fx - x * fz, x * fy - y * fx])

    @property
    def is_zero(self) -> bool:
        return not (self.mass_kg or self.force_n.any() or self.couple_nm.any())

    @property
    def caption(self) -> str:
        size = self.mass_kg if self.kind == "mass" else float(np.linalg.norm(self.force_n + self.couple_nm))
        return f"{self.label}: {format_number(size)} {_UNITS[self.kind]}"

    def acts_in(self, state: str) -> bool:
        """Whether the load is part of the load state of this name."""
        segment, stop, _ = state.partition(f", {EMERGENCY_STOP}")
        return bool(stop) if self.emergency else not self.segments or segment in self.segments


class _Reduction(NamedTuple):
    states: ShaftLoads
    running_nm: Array  # the size of the torque about the axis: one for the whole cycle, or one for each segment
    stop_nm: float  # the same, of the loads that act only in an emergency stop


def resolve(
    case: LoadCase,
    segment_names: Sequence[str],
    output_loads: Sequence[PointLoad],
    input_loads: Sequence[PointLoad],
    ratio: float,
) -> LoadCase:
    """Return the case with the loads in it. Each list is in its shaft's frame; `ratio` is the effective one."""
    lost = (
        f"The load {quoted(load.label)} acts in the segment {quoted(name)}, which the cycle does not have."
        for load in (*output_loads, *input_loads)
        for name in load.segments
        if name not in segment_names
    )
    case = replace(case, open_items=(*case.open_items, *lost))
    if output_loads:
        case = _with_output(case, _reduce(output_loads, segment_names), ratio)
    if input_loads:
        case = _with_input(case, _reduce(input_loads, segment_names), ratio)
    return case


def over_a_whole_turn(
    case: LoadCase, segment_names: Sequence[str], output_loads: Sequence[PointLoad], ratio: float
) -> LoadCase | None:
    """As `resolve`, with every degree of the output's turn as a load state. None if all poses are alike."""
    fixed = [(load.force_n, load.couple_nm) for load in output_loads if not load.turns_with_part]
    if not fixed or np.abs(fixed)[..., :2].max() <= LOAD_NOISE * np.abs(fixed).max():
        return None
    return _with_output(case, _reduce(output_loads, segment_names, _WHOLE_TURN), ratio)


def _reduce(loads: Sequence[PointLoad], segment_names: Sequence[str], angles: Array = _DRAWN) -> _Reduction:
    by_segment = bool(segment_names) and any(load.segments for load in loads)
    running = list(segment_names) if by_segment else [WHOLE_CYCLE]
    in_stop = np.array([load.emergency for load in loads])
    acting = np.array([[not load.segments or name in load.segments for load in loads] for name in running]) & ~in_stop
    names = running
    if in_stop.any():  # a stop can come in any segment
        acting = np.vstack([acting, acting | in_stop])
        names = running + [f"{name}, {EMERGENCY_STOP}" for name in running]

    points = np.array([load.point_mm for load in loads])
    forces, couples = (_seen_turning(loads, name, angles) for name in ("force_n", "couple_nm"))  # (poses, loads, 3)
    moments = couples + np.cross(points / 1000, forces)
    noise = LOAD_NOISE * max(np.abs(forces).max(), np.abs(moments).max())
    force, moment = without_noise(noise, acting @ forces), without_noise(noise, acting @ moments)

    weights = acting * without_noise(noise, np.hypot(forces[0, :, 0], forces[0, :, 1]))
    total = weights.sum(axis=1)
    distance = np.divide(weights @ points[:, 2], total, out=np.zeros(len(total)), where=total != 0)

    states = ShaftLoads.of(force, moment[..., :2], np.tile(distance, len(angles)), names * len(angles))
    stop_nm = float(np.abs(without_noise(noise, in_stop @ moments)[:, 2]).max())
    return _Reduction(states, np.abs(moment[:, : len(running), 2]).max(axis=0), stop_nm)


def _seen_turning(loads: Sequence[PointLoad], vector: str, angles: Array) -> Array:
    """Seen from the output as it turns, the points stand still, and the directions that are fixed in space turn."""
    x, y, z = np.array([getattr(load, vector) for load in loads]).T
    turn = np.outer(angles, [not load.turns_with_part for load in loads])
    cos, sin = np.cos(turn), np.sin(turn)
    return np.stack([cos * x + sin * y, cos * y - sin * x, z + 0 * turn], axis=-1)


def without_noise(noise: float, values: Array) -> Array:
    return np.where(np.abs(values) < noise, 0.0, values)


def _with_output(case: LoadCase, found: _Reduction, ratio: float) -> LoadCase:
    """Add the torques by size: the sign of a typed torque says nothing about which way the model turns."""
    states, most_nm = found.states, float(found.running_nm.max())
    if case.fixed == "flange":  # the loads ride on the housing, and the flange feels the reaction
        states = replace(states, force_n=-states.force_n, couple_nm=-states.couple_nm)
    stop, stop_nm = case.emergency_stop, case.emergency_stop_torque_nm
    if stop_nm is not None or found.stop_nm:
        stop_nm = abs(stop_nm or 0.0) + found.stop_nm + most_nm
    note = (
        f"The loads put up to {format_number(most_nm)} Nm on the output about its axis. "
        "That is added to the size of every typed torque, whatever its sign."
    )
    return replace(
        case,
        cycle=case.cycle and with_torques(case.cycle, torque_sizes(case.cycle, ratio) + found.running_nm, ratio),
        peak_torque_nm=None if case.peak_torque_nm is None else abs(case.peak_torque_nm) + most_nm,
        emergency_stop_torque_nm=stop_nm,
        emergency_stop=stop and stop.with_added_load(case, ratio, found.stop_nm + most_nm),
        output_load=case.output_load if case.output_supported else states,
        basis="static",
        notes=(*case.notes, note) if most_nm else case.notes,
        open_items=(*case.open_items, *given_twice("output", case.output_load)),
    )


def _with_input(case: LoadCase, found: _Reduction, ratio: float) -> LoadCase:
    """Take the larger torque: the input's and the output's are one flow of power, seen from its two ends."""
    at_output_nm = found.running_nm * ratio
    stop_nm = case.emergency_stop_torque_nm
    if found.stop_nm:
        stop_nm = max(abs(stop_nm or 0.0), found.stop_nm * ratio + float(at_output_nm.max()))
    note = (
        f"The loads put up to {format_number(float(found.running_nm.max()))} Nm on the input about its axis. "
        "Where that times the ratio is more than a segment's torque, it takes its place."
    )
    return replace(
        case,
        cycle=case.cycle and with_torques(case.cycle, np.maximum(torque_sizes(case.cycle, ratio), at_output_nm), ratio),
        emergency_stop_torque_nm=stop_nm,
        input_load=found.states,
        notes=(*case.notes, note) if at_output_nm.any() else case.notes,
        open_items=(*case.open_items, *given_twice("input", case.input_load)),
    )


def torque_sizes(cycle: Cycle, ratio: float) -> Array:
    return np.abs(cycle.output_torques_nm(ratio))


def with_torques(cycle: Cycle, at_output_nm: Array, ratio: float) -> Cycle:
    return replace(cycle, torques_nm=np.copysign(at_output_nm / cycle.torque_scale(ratio), cycle.torques_nm))


def given_twice(side: Side, typed: ShaftLoads | None) -> list[str]:
    if typed is None:
        return []
    return [f"The {side} has both a typed {side}_load, which has no direction, and annotated loads. Keep one kind."]
