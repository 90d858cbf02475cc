"""The torque that an emergency stop puts on the output, from what stops the axis or from how long the stop takes."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.stop_states import StopState, StopStates
from cyclo_cad.cases.term_rows import Origin, Row
from cyclo_cad.yamlio import Node

if TYPE_CHECKING:
    from cyclo_cad.cases.load_case import LoadCase, Motor

SHORTEST_STOP_S = 1e-6
STOPPERS = ("brake", "drive", "both")
STOP_KEYS: dict[str, units.Kind | tuple[str, ...]] = {"by": STOPPERS, "time": units.TIME, "load_torque": units.TORQUE}
_EVENLY = "The speed is taken to fall evenly over the stopping time."


class StopTorque(NamedTuple):
    torque_nm: float | None  # None: something is missing, which the note names
    terms: tuple[Row, ...] = ()  # the steps that come from the case; the torque is the last
    note: str = ""
    stops: bool = True  # False: the load overcomes what should stop it


@dataclass(frozen=True)
class EmergencyStop:
    """Either `by` or `time_s` is given."""

    by: str | None = None
    time_s: float | None = None
    load_torque_nm: float | None = None  # drives the load on while it stops, as a weight does

    def to_dict(self) -> dict[str, str]:
        how = {"by": self.by} if self.by else {"time": f"{self.time_s!r} s"}
        return how if self.load_torque_nm is None else how | {"load_torque": f"{self.load_torque_nm!r} Nm"}

    def with_added_load(self, typed: LoadCase, ratio: float, added_nm: float) -> EmergencyStop:
        """Return the stop with an assembly's torque on top of the one that the typed case drives the load on with."""
        return replace(self, load_torque_nm=self._load_torque(typed, ratio)[2] + added_nm)

    def torque(self, case: LoadCase, ratio: float, gearbox_inertia_kgm2: float | None) -> StopTorque:
        """Return the output torque of a rigid drive without losses. The gearbox's inertia is that at its input."""
        missing = [name for name, value in self._needs(case, ratio).items() if value is None]
        if missing:
            return StopTorque(None, note=f"The stop torque needs {' and '.join(missing)}.")
        if case.stop_states and case.stop_states.torque:
            return self._in_states(case, case.stop_states, ratio, gearbox_inertia_kgm2)
        inertia: Row = ("JL", "Inertia of the load", case.load_inertia_kgm2 or 0.0, "kg m2", *_origin(case))
        if self.time_s is None:
            return self._by_motor(case, ratio, gearbox_inertia_kgm2, inertia)
        load, speed = self._load_torque(case, ratio), _top_output_speed_rpm(case, ratio) or 0.0
        torque = inertia[2] * speed * math.pi / 30 / self.time_s + load[2]
        terms: tuple[Row, ...] = (
            inertia,
            load,
            ("n2", "Top output speed", speed, "rpm", "derived", "the highest in the case"),
            ("ts", "Stopping time", self.time_s, "s", "supplied", ""),
            ("Ts", "Emergency stop torque", torque, "Nm", "derived", "JL * n2 * pi / 30 / ts + TL"),
        )
        return StopTorque(torque, terms, _EVENLY)

    def deceleration(self, state: StopState, motor: Motor, ratio: float, gearbox_inertia_kgm2: float | None) -> float:
        """Return how the output slows at one instant, in rad/s2. Below 0, the load drags the motor on."""
        if self.time_s is not None:
            return state.speed_rpm * math.pi / 30 / self.time_s
        surplus_nm = ratio * self.motor_torque_nm(motor) - state.load_torque_nm
        total_kgm2 = state.inertia_kgm2 + ratio**2 * ((motor.inertia_kgm2 or 0.0) + (gearbox_inertia_kgm2 or 0.0))
        return (surplus_nm if state.speed_rpm else min(surplus_nm, 0.0)) / total_kgm2 if total_kgm2 else 0.0

    def motor_torque_nm(self, motor: Motor) -> float:
        """Return what stops the motor's shaft; 0 where a figure is missing, which `torque` reports."""
        torques = self._motor_torques(motor).values()
        return sum(filter(None, torques)) if all(torques) else 0.0

    def _needs(self, case: LoadCase, ratio: float) -> dict[str, float | None]:
        needs = {"the load's inertia": case.load_inertia_kgm2}
        if self.time_s is not None:
            return needs | {"the top speed": _top_output_speed_rpm(case, ratio)}
        needs["the motor's inertia"] = case.motor.inertia_kgm2
        return needs | {
            f"the motor's {name} torque": torque for name, torque in self._motor_torques(case.motor).items()
        }

    def _motor_torques(self, motor: Motor) -> dict[str, float | None]:
        brake, drive = {"brake": motor.brake_torque_nm}, {"peak": motor.peak_torque_nm}
        return {"brake": brake, "drive": drive, "both": brake | drive}.get(self.by or "", {})

    def _by_motor(self, case: LoadCase, ratio: float, own_kgm2: float | None, inertia: Row) -> StopTorque:
        """Rotor and load slow down together, so the gear passes on the load's share of the motor's torque."""
        load, stopping_nm = self._load_torque(case, ratio), self.motor_torque_nm(case.stopping_motor)
        rotor_kgm2 = case.stopping_motor.inertia_kgm2 or 0.0
        total_kgm2 = inertia[2] + ratio**2 * (rotor_kgm2 + (own_kgm2 or 0.0))
        share = inertia[2] / total_kgm2 if total_kgm2 else 1.0
        surplus_nm = ratio * stopping_nm - load[2]
        torque = load[2] + share * max(surplus_nm, 0.0)
        note = ""
        if own_kgm2 is None:
            note = "The catalogue gives no inertia for this gearbox. Leaving it out can only raise the stop torque."
        own_nm, stage = self.motor_torque_nm(case.motor), case.input_stage
        if not (stops := ratio * own_nm * (stage.ratio if stage else 1) > load[2]):  # losses hold nothing
            note = f"The motor's {own_nm:g} Nm cannot stop a load torque of {units.format_number(load[2])} Nm."
        formula = f"TL + max(i * TB - TL, 0) * JL / (JL + i^2 * {'JM' if own_kgm2 is None else '(JM + JG)'})"
        terms: tuple[Row, ...] = (
            inertia,
            load,
            *self._motor_rows(case),
            ("Ts", "Emergency stop torque", torque, "Nm", "derived", formula),
        )
        return StopTorque(torque, terms, note, stops)

    def _motor_rows(self, case: LoadCase) -> tuple[Row, ...]:
        motor = case.motor
        label = f"Motor's {' plus '.join(self._motor_torques(motor))} torque"
        if case.input_stage:
            return case.input_stage.stop_rows(label, self.motor_torque_nm(motor), motor.inertia_kgm2 or 0.0)
        return (
            ("TB", label, self.motor_torque_nm(motor), "Nm", "supplied", ""),
            ("JM", "Inertia of the motor", motor.inertia_kgm2 or 0.0, "kg m2", "supplied", ""),
        )

    def _in_states(self, case: LoadCase, states: StopStates, ratio: float, own_kgm2: float | None) -> StopTorque:
        """The same balance as in a case of one pose, at the worst instant of a simulated stop."""
        motor = case.stopping_motor
        torques = [
            abs(state.load_torque_nm + state.inertia_kgm2 * self.deceleration(state, motor, ratio, own_kgm2))
            for state in states.torque
        ]
        number = int(np.argmax(torques))
        state, source = states.torque[number], "the simulated stop, at its worst"
        terms: list[Row] = [
            ("JL", "Inertia of the load", state.inertia_kgm2, "kg m2", "derived", source),
            ("TL", "Torque that drives the load on", state.load_torque_nm, "Nm", "derived", source),
        ]
        if self.time_s is None:
            surplus = "(i * TB - TL)" if state.speed_rpm else "min(i * TB - TL, 0)"
            formula = f"|TL + {surplus} * JL / (JL + i^2 * {'JM' if own_kgm2 is None else '(JM + JG)'})|"
            terms += self._motor_rows(case)
            at_rest = self._by_motor(case, ratio, own_kgm2, terms[0])
            note, stops = at_rest.note, at_rest.stops
        else:
            formula, note, stops = "|JL * n2 * pi / 30 / ts + TL|", _EVENLY, True
            terms.append(("n2", "Output speed that is stopped", state.speed_rpm, "rpm", "derived", source))
            terms.append(("ts", "Stopping time", self.time_s, "s", "supplied", ""))
        if states.allowance > 1:
            terms.append(states.allowance_row)
            formula = f"k * {formula}"
        torque = states.allowance * torques[number]
        terms.append(("Ts", "Emergency stop torque", torque, "Nm", "derived", formula))
        note = " ".join(filter(None, (f"Worst: {state.name}.", note, states.estimate_note(ratio))))
        return StopTorque(torque, tuple(terms), note, stops)

    def _load_torque(self, case: LoadCase, ratio: float) -> Row:
        label = "Torque that drives the load on"
        if self.load_torque_nm is not None:
            return ("TL", label, self.load_torque_nm, "Nm", *_origin(case))
        cycle = case.cycle
        if cycle is None:
            return ("TL", label, abs(case.peak_torque_nm or 0.0), "Nm", "default", "the case's peak torque, if any")
        source = "the largest torque in a pause, or without one the cycle's peak"
        return ("TL", label, _standing_torque_nm(cycle, ratio), "Nm", "default", source)


def _standing_torque_nm(cycle: Cycle, ratio: float) -> float:
    """Return the most that a cycle's load can press on the output when it stands."""
    paused = ~cycle.moving & (cycle.durations_s > 0)
    torques_nm = cycle.torques_nm[paused] if paused.any() else cycle.torques_nm
    return float(np.abs(torques_nm).max()) * cycle.torque_scale(ratio)


def read_emergency_stop(node: Node) -> EmergencyStop:
    entries = node.mapping(STOP_KEYS)
    if ("by" in entries) == ("time" in entries):
        raise node.error(f"give either 'by' ({', '.join(STOPPERS)}) or 'time', the time that the stop takes")
    load = abs(entries["load_torque"].quantity(units.TORQUE)) if "load_torque" in entries else None
    if "by" in entries:
        return EmergencyStop(by=entries["by"].choice(STOPPERS), load_torque_nm=load)
    time_s = entries["time"].quantity(units.TIME)
    if time_s < SHORTEST_STOP_S:
        raise entries["time"].error("the stopping time must be above 0 s")
    return EmergencyStop(time_s=time_s, load_torque_nm=load)


def _origin(case: LoadCase) -> tuple[Origin, str]:
    return ("supplied", "") if case.basis == "typed" else ("derived", "the assembly and what is typed on it")


def _top_output_speed_rpm(case: LoadCase, ratio: float) -> float | None:
    at_input = (case.max_input_speed_rpm, case.cycle.fastest_input_rpm(ratio) if case.cycle else None)
    speeds = [case.max_output_speed_rpm, *(speed / ratio for speed in at_input if speed is not None)]
    return max((speed for speed in speeds if speed is not None), default=None)
