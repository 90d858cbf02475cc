"""Loads on a gearbox's input shaft. They count as drawn, since the input takes no part round."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.shaft_loads import LOAD_NOISE, ShaftLoads, given_twice, mean_distance_mm, without_noise
from cyclo_cad.machine.model import AppliedLoad
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.dynamics import TORQUE
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.summary import size_text
from cyclo_cad.units import format_number

_TO_INPUT_END = ("length", "input_protrusion", "adapter_width", "motor_shaft_recess")


def unconfirmed_input_end(envelope: Envelope) -> str:
    """Return the estimates that place the input shaft's end, or nothing."""
    return ", ".join(
        f"{name} {size_text(size)}" for name, size in envelope.unconfirmed.items() if name in _TO_INPUT_END
    )


class InputLoads:
    """`loads` are at rest in the input's frame. `segments` has a name for each row of the cycle, or none."""

    def __init__(self, loads: Sequence[AppliedLoad], segments: Sequence[str], estimates: str = "") -> None:
        self.loads, self._estimates = loads, estimates
        timed = bool(segments) and any(load.segments for load in loads)
        self.names = list(segments) if timed else ["whole cycle"]
        self.in_stop = np.array([load.emergency for load in loads])
        acts = [[not (timed and load.segments) or name in load.segments for load in loads] for name in self.names]
        self.running = self.acting = np.array(acts) & ~self.in_stop  # (states, loads)
        if self.in_stop.any():  # a stop can come in any segment
            self.acting = np.vstack([self.running, self.running | self.in_stop])
            self.names += [f"{name}, emergency stop" for name in self.names]
        self.wrenches = np.array([[*at.force_n, *(at.couple_nm + np.cross(at.point_m, at.force_n))] for at in loads])

    def added_to(self, case: LoadCase, ratio: float) -> LoadCase:
        """Take the larger torque: the input's and the output's are one flow of power, seen from its two ends."""
        running_nm, cycle = np.abs(self._sum(self.running)[:, TORQUE]), case.cycle
        stop_nm, notes = case.emergency_stop_torque_nm, []
        if self._estimates:
            notes.append(
                "Loads on the input are measured from the model's input shaft end, whose position is not printed. "
                f"Their lever arms are estimates until you confirm these: {self._estimates}."
            )
        if extra_nm := abs(self._sum(self.in_stop)[TORQUE]):
            stop_nm = max(abs(stop_nm or 0.0), float(extra_nm + running_nm.max()) * ratio)
        if running_nm.any():
            notes.append(
                f"The loads put up to {format_number(float(running_nm.max()))} Nm on the input about its axis. "
                "Where that times the ratio is more than a segment's torque, it takes its place."
            )
        if cycle:
            cycle = cycle.with_output_sizes(
                np.maximum(np.abs(cycle.output_torques_nm(ratio)), running_nm * ratio), ratio
            )
        return replace(
            case,
            cycle=cycle,
            emergency_stop_torque_nm=stop_nm,
            input_load=self._states(),
            notes=(*case.notes, *notes),
            open_items=(*case.open_items, *given_twice("input", case.input_load)),
        )

    def _sum(self, acting: Array) -> Array:
        return without_noise(LOAD_NOISE * np.abs(self.wrenches).max(), acting @ self.wrenches)

    def _states(self) -> ShaftLoads:
        radial = without_noise(LOAD_NOISE * np.abs(self.wrenches).max(), np.hypot(*self.wrenches.T[:2]))
        sums, at_mm = self._sum(self.acting), np.array([[1000 * load.point_m[2]] for load in self.loads])
        distances_mm = mean_distance_mm((self.acting * radial).T, at_mm)
        states = ShaftLoads.of(sums[:, :3], sums[:, 3:5], distances_mm, self.names)
        return replace(states, face_estimates=self._estimates)
