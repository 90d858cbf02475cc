"""A cycle written out in a case file, segment by segment."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cyclo_cad.cases import keys
from cyclo_cad.cases.cycle import Cycle, Side
from cyclo_cad.yamlio import Node

SEGMENTS_KEYS = ("segments", "sampled", "torque_at", "description", "repeats")
SIDES = ("output", "input")


def read_segments(node: Node) -> Cycle:
    """Read a list of segments, or a mapping that holds one with what else a saved cycle needs."""
    about = node.mapping(SEGMENTS_KEYS, required=["segments"]) if node.is_mapping else {"segments": node}
    sampled = "sampled" in about and about["sampled"].flag()
    rows = [_segment(segment, sampled) for segment in about["segments"].items()]
    if not any(row[0] for row in rows):
        raise node.error("the cycle has no segment that lasts any time")
    durations, at_input, at_output, torques = np.array(rows).T
    side: Side = "input" if "torque_at" in about and about["torque_at"].choice(SIDES) == "input" else "output"
    description = about["description"].text() if "description" in about else ""
    cycle = Cycle(durations, at_input, at_output, torques, side, sampled, description)
    return replace(cycle, repeats=_repeats(about["repeats"], cycle)) if "repeats" in about else cycle


def _repeats(node: Node, cycle: Cycle) -> int:
    text, most = node.text(), len(cycle.durations_s)
    if not (text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= most):
        raise node.error(f"give how often the segments go through the same motion: a whole number from 1 to {most}")
    return int(text)


def _segment(node: Node, sampled: bool) -> tuple[float, float, float, float]:
    entries = node.mapping((*keys.SEGMENT, "name"), required=("time", "torque"))
    if ("input_speed" in entries) == ("output_speed" in entries):
        raise node.error("give either 'input_speed' or 'output_speed'; a pause has 0 rpm")
    values = keys.read_values(entries, keys.SEGMENT)
    if values["time"] < keys.SMALLEST_POSITIVE and not sampled:
        raise entries["time"].error("a segment must last longer than 0 s")
    return values["time"], values.get("input_speed", 0.0), values.get("output_speed", 0.0), values["torque"]


def write_segments(cycle: Cycle, names: Sequence[str] = ()) -> Any:
    usual = "input_speed" if cycle.fastest_rpm[0] else "output_speed"
    rows = []
    for time, at_input, at_output, torque in zip(
        cycle.durations_s, cycle.input_rpm, cycle.output_rpm, cycle.torques_nm, strict=True
    ):
        speed = {"output_speed": at_output} if at_output else {usual: at_input}
        values = {"time": time, **speed, "torque": torque}
        rows.append({name: keys.SEGMENT[name].write(value) for name, value in values.items()})
    for number, name in enumerate(names):
        if name:
            rows[number] = {"name": name} | rows[number]
    about = {
        "description": cycle.description,
        "sampled": cycle.sampled or not (cycle.durations_s >= keys.SMALLEST_POSITIVE).all(),
        "torque_at": "input" if cycle.torque_side == "input" else "",
        "repeats": cycle.repeats if cycle.repeats > 1 else "",
    }
    needed = {name: value for name, value in about.items() if value}
    return needed | {"segments": rows} if needed else rows
