"""Figures, bodies and plans as a machine file has them."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from cyclo_cad.cases.moves import SLIDE_KEYS
from cyclo_cad.machine.model import IN_OTHER_PARTS, Part, Plan
from cyclo_cad.machine.readers.yaml_joints import AS_DRAWN
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.mechanics.profiles import Move
from cyclo_cad.units import STANDARD_GRAVITY

Content = dict[str, Any]


def given(content: Content) -> Content:
    return {key: entry for key, entry in content.items() if entry}


def plan_content(plan: Plan, drawn: float, folder: Path) -> Content:
    """`drawn` is in radians or metres."""
    position, names = plan.shown(drawn), plan.move_names or ("",) * len(plan.moves)
    friction, unit = ("friction_force", "N") if plan.slides else ("friction_torque", "Nm")
    moves, recording = plan.moves, plan.recording
    content: Content = {
        "reversed": plan.is_reversed,
        "drawn_at": position and quantity(position, plan.unit),
        "range": AS_DRAWN if plan.held else plan.stated_range and vector(plan.stated_range, plan.unit),
        "start": moves and not math.isclose(plan.start_deg, position) and quantity(plan.start_deg, plan.unit),
        "moves": moves and [_move(name, move, plan.slides) for name, move in zip(names, moves, strict=True)],
        friction: plan.friction_nm and quantity(plan.friction_nm, unit),
    }
    if recording and recording.formula:
        text, start_s, end_s = recording.formula
        content["formula"] = {"text": text, "from": f"{float(start_s)!r} s", "to": f"{float(end_s)!r} s"}
    elif recording:
        column = given({"column": recording.heading, "unit": recording.unit, "time_unit": recording.time_unit})
        content["angles"] = {"file": relative_name(recording.path, folder), **column}
    return content


def mass_content(part: Part) -> Content:
    if part.mass_origin == IN_OTHER_PARTS:
        return {"mass": "0 kg", "source": IN_OTHER_PARTS}
    if part.excluded:
        return {"mass": "0 kg"}
    if part.body is None:
        return {}
    if not part.body.mass_kg:  # an empty payload keeps its place
        return body_content(part.body) if part.body.centre_m.any() else {"mass": "0 kg"}
    return body_content(part.body) | ({} if part.mass_origin == "typed" else {"source": part.mass_origin})


def body_content(body: Body) -> Content:
    content: Content = {"mass": quantity(body.mass_kg, "kg"), "centre": vector(1000 * body.centre_m, "mm")}
    return content | ({"inertia": inertia_content(body.inertia_kgm2)} if body.inertia_kgm2.any() else {})


def frame_content(frame: Array) -> Content:
    return {"at": vector(1000 * frame[:3, 3], "mm"), "axis": vector(frame[:3, 2]), "x_axis": vector(frame[:3, 0])}


def inertia_content(inertia_kgm2: Array) -> list[Any]:
    return vector(inertia_kgm2[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]], "kg m2")


def _move(name: str, move: Move, slides: bool) -> Content:
    unit, load_unit = ("mm", "N") if slides else ("deg", "Nm")
    turns = {"angle": quantity(move.angle_deg, unit), "time": quantity(move.time_s, "s")} if move.time_s else {}
    content = {
        "name": name,
        **turns,
        "ramp": turns and move.ramp_s and quantity(move.ramp_s, "s"),
        "profile": turns and move.profile != "trapezoid" and move.profile,
        "dwell": move.dwell_s and quantity(move.dwell_s, "s"),
        "process_torque": move.process_torque_nm and quantity(move.process_torque_nm, load_unit),
        "holding_torque": move.holding_torque_nm and quantity(move.holding_torque_nm, load_unit),
    }
    return given({SLIDE_KEYS.get(key, key) if slides else key: entry for key, entry in content.items()})


def gravity_content(gravity_ms2: Array) -> list[Any]:
    if math.isclose(math.hypot(*gravity_ms2), STANDARD_GRAVITY, rel_tol=1e-12):
        return vector(gravity_ms2 / STANDARD_GRAVITY)
    return vector(gravity_ms2, "m/s2")


def quantity(number: float, unit: str) -> str:
    return f"{number + 0.0:.13g} {unit}"


def vector(numbers: Iterable[float], unit: str = "") -> list[Any]:
    """Rounding noise, as in a turned frame, is written as the 0 that it stands for."""
    parts = np.array(list(numbers), dtype=float)
    tidy = [float(f"{part:.13g}") for part in np.where(np.abs(parts) > 1e-13 * np.abs(parts).max(), parts, 0)]
    return [quantity(part, unit) if unit else int(part) if part.is_integer() else part for part in tidy]


def relative_name(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return str(path.resolve())
