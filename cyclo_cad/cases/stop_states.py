"""The worst instants of a machine's emergency stop, as one gearbox meets them.

The axis's own deceleration is kept apart from all else, so that a check can work it out for any ratio.
"""

from __future__ import annotations

import math
import zlib
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from cyclo_cad import units
from cyclo_cad.cases import keys
from cyclo_cad.cases.shaft_load_reader import VECTORS, read_vector
from cyclo_cad.cases.term_rows import Row
from cyclo_cad.yamlio import Node

if TYPE_CHECKING:
    from cyclo_cad.cases.load_case import LoadCase

_STALE = (
    "The stop, the motor, the speeds or the inertia were changed after stop_states was saved, so it is not used. "
    "Save the case from the machine again, or take stop_states out; then the bearing is not checked for a stop."
)
_WRENCH_KEYS = (*VECTORS, *(f"slowing_{key}" for key in VECTORS))


@dataclass(frozen=True)
class StopState:
    name: str
    inertia_kgm2: float
    load_torque_nm: float  # of weights, loads and the other axes; positive drives the load on
    speed_rpm: float  # at the output; in a timed stop, when it began. 0: the axis has come to rest
    distance_mm: float = 0.0
    wrench: tuple[float, ...] = ()  # force and tilting couple on the flange, as in ShaftLoads
    slowing_wrench: tuple[float, ...] = ()  # what a deceleration of 1 rad/s2 adds to them


@dataclass(frozen=True)
class StopStates:
    torque: tuple[StopState, ...] = ()  # without a wrench
    bearing: tuple[StopState, ...] = ()
    allowance: float = 1.0  # for stops that begin between the simulated ones
    ratio: float | None = None  # with which they were found, where another would lead to other instants

    @property
    def allowance_row(self) -> Row:
        return "k", "Allowance for the simulation", self.allowance, "", "default", "for stops between those simulated"

    def estimate_note(self, ratio: float) -> str:
        if self.ratio is None or math.isclose(ratio, self.ratio):
            return ""
        return f"The stop was found with ratio {self.ratio:.4g}, so this is an estimate. Verify the machine again."


def with_stop_states(case: LoadCase, node: Node) -> LoadCase:
    """Return the case with the states that its file holds, unless what they were found from has been edited since."""
    entries = node.mapping(("torque", "bearing", "saved_with", *keys.STOP_STATES))
    torque = tuple(map(_torque_state, entries["torque"].one_or_more())) if "torque" in entries else ()
    bearing = tuple(map(_bearing_state, entries["bearing"].one_or_more())) if "bearing" in entries else ()
    if "saved_with" in entries and entries["saved_with"].text() != _fingerprint(case):
        return replace(case, open_items=(*case.open_items, _STALE))
    return replace(case, stop_states=StopStates(torque, bearing, **keys.read_values(entries, keys.STOP_STATES)))


def _fingerprint(case: LoadCase) -> str:
    stop, motor = case.emergency_stop, case.stopping_motor
    figures = [
        case.emergency_stop_torque_nm,
        case.load_inertia_kgm2,
        case.max_input_speed_rpm,
        case.max_output_speed_rpm,
    ]
    figures += case.cycle.fastest_rpm if case.cycle else ()
    figures += (stop.time_s, stop.load_torque_nm, stop.motor_torque_nm(motor), motor.inertia_kgm2) if stop else ()
    return f"crc {zlib.crc32(' '.join(f'{abs(figure or 0):.6g}' for figure in figures).encode()):08x}"


def _torque_state(node: Node) -> StopState:
    needed = ("name", *keys.STOP_STATE)
    entries = node.mapping(needed, required=needed)
    return StopState(entries["name"].text(), **keys.read_values(entries, keys.STOP_STATE))


def _bearing_state(node: Node) -> StopState:
    needed = ("name", *keys.STOP_STATE, "distance", *_WRENCH_KEYS)
    entries = node.mapping(needed, required=needed)
    wrench, slowing = (
        tuple(part for key, shape in VECTORS.items() for part in read_vector(entries[prefix + key], *shape))
        for prefix in ("", "slowing_")
    )
    return StopState(
        entries["name"].text(),
        distance_mm=entries["distance"].quantity(units.LENGTH),
        wrench=wrench,
        slowing_wrench=slowing,
        **keys.read_values(entries, keys.STOP_STATE),
    )


def write_stop_states(case: LoadCase, states: StopStates) -> dict[str, Any]:
    lists = {"torque": states.torque, "bearing": states.bearing}
    rows = {key: list(map(_written, found)) for key, found in lists.items() if found}
    return {"saved_with": _fingerprint(case)} | keys.write_values(states, keys.STOP_STATES) | rows


def _written(state: StopState) -> dict[str, Any]:
    row: dict[str, Any] = {"name": state.name, **keys.write_values(state, keys.STOP_STATE)}
    if state.wrench:
        row["distance"] = keys.LOAD["distance"].write(state.distance_mm)
        for prefix, wrench in (("", state.wrench), ("slowing_", state.slowing_wrench)):
            row[f"{prefix}force"] = [f"{part!r} N" for part in wrench[:3]]
            row[f"{prefix}couple"] = [f"{part!r} Nm" for part in wrench[3:]]
    return row
