"""A cycle from moves of the output and the inertia of its load."""

from __future__ import annotations

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.profiles import PROFILES, Move, describe_moves, profile_of_moves
from cyclo_cad.mechanics.sampling import RPM, sample
from cyclo_cad.yamlio import Node

MOVES_KEYS: dict[str, units.Kind | None] = {
    "moves": None,
    "friction_torque": units.TORQUE,
    "constant_torque": units.TORQUE,
}
MOVE_KEYS: dict[str, units.Kind | tuple[str, ...]] = {
    "angle": units.ANGLE,
    "time": units.TIME,
    "ramp": units.TIME,
    "profile": PROFILES,
    "dwell": units.TIME,
    "process_torque": units.TORQUE,
    "holding_torque": units.TORQUE,
}
# A slide's keys stand for these.
SLIDE_KEYS = {"angle": "distance", "process_torque": "process_force", "holding_torque": "holding_force"}
SLIDE_MOVE_KEYS: dict[str, units.Kind | tuple[str, ...]] = {
    SLIDE_KEYS.get(key, key): (units.LENGTH if key == "angle" else units.FORCE) if key in SLIDE_KEYS else kind
    for key, kind in MOVE_KEYS.items()
}


def read_moves(node: Node, inertia_kgm2: float | None) -> Cycle:
    """Read a case's `cycle: {moves: [...]}`; the inertia is the load's, about the output axis."""
    entries = node.mapping(MOVES_KEYS, required=("moves",))
    moves = [read_move(entry) for entry in entries["moves"].one_or_more()]
    if inertia_kgm2 is None:
        raise node.error("moves need the inertia that they accelerate; add a line such as 'load_inertia: 12 kg m2'")
    friction, constant = (_quantity(entries, key, units.TORQUE) for key in ("friction_torque", "constant_torque"))
    if friction < 0:
        raise entries["friction_torque"].error("friction cannot be negative; it resists the move in either direction")
    try:
        samples = sample([profile_of_moves(moves)])
    except InputError as error:
        raise entries["moves"].error(str(error)) from None
    resisting = samples.directions[0] * (friction + samples.process_torques_nm[0])
    torques = inertia_kgm2 * samples.accelerations[0] + resisting + constant
    torques += np.copysign(samples.holding_torques_nm[0], torques)
    description = (
        f"{describe_moves(moves)}. Torque = {inertia_kgm2:g} kg m2 x angular acceleration + {friction:g} Nm friction "
        f"+ {constant:g} Nm constant + process or holding torque"
    )
    return Cycle.of(
        samples.durations_s, samples.speeds[0] * RPM, torques, "output", sampled=True, description=description
    )


def read_move(node: Node, *more_keys: str, slides: bool = False) -> Move:
    """A slide's move has millimetres and newtons in the place of degrees and newton metres."""
    entries = node.mapping((*(SLIDE_MOVE_KEYS if slides else MOVE_KEYS), *more_keys))
    travel, process, holding = SLIDE_KEYS.values() if slides else SLIDE_KEYS
    if entries.keys() & {travel, "time", "ramp", "profile"}:
        node.mapping(required=(travel, "time"))
    figures = (
        _quantity(entries, travel, units.LENGTH if slides else units.ANGLE),
        _quantity(entries, "time", units.TIME),
        _quantity(entries, "dwell", units.TIME),
        entries["ramp"].quantity(units.TIME) if "ramp" in entries else None,
        entries["profile"].choice(PROFILES) if "profile" in entries else PROFILES[0],
        _quantity(entries, process, units.FORCE if slides else units.TORQUE),
        _quantity(entries, holding, units.FORCE if slides else units.TORQUE),
    )
    try:
        return Move(*figures)
    except InputError as error:
        raise node.error(in_a_slides_words(str(error)) if slides else str(error)) from None


def in_a_slides_words(text: str) -> str:
    return text.replace("an angle", "a distance").replace("angle", "distance").replace("torque", "force")


def _quantity(entries: dict[str, Node], key: str, kind: units.Kind) -> float:
    return entries[key].quantity(kind) if key in entries else 0.0
