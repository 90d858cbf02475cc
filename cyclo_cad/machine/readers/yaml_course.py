"""A motion that a program has worked out and saved, such as that of an assembly's simulation."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cyclo_cad.machine.model import Course, Plan
from cyclo_cad.mechanics.profiles import Profile
from cyclo_cad.yamlio import Node

MAX_PIECES = 50_000
COURSE_KEYS = ("name", "text", "advance", "pieces")

_ROW = "a piece's duration, and at its start the position, speed, acceleration and jerk; in s, and rad or m"


def with_course(plan: Plan, node: Node) -> Plan:
    entries = node.mapping(COURSE_KEYS, required=["pieces"])
    if not 0 < len(rows := entries["pieces"].items()) <= MAX_PIECES:
        raise entries["pieces"].error(f"give from 1 to {MAX_PIECES} pieces, not {len(rows)}")
    durations, positions, speeds, accelerations, jerks = np.array(list(map(_piece, rows))).T
    advance, none = entries["advance"].number() if "advance" in entries else 0.0, np.zeros(len(rows))
    profile = Profile(durations, positions, speeds, accelerations, jerks, none, none, none.astype(np.intp), advance)
    text = entries["text"].text() if "text" in entries else "A saved motion"
    return replace(
        plan, course=Course(profile, text), move_names=(entries["name"].text(),) if "name" in entries else ()
    )


def _piece(row: Node) -> list[float]:
    if not row.is_list or len(row.items()) != 5:
        raise row.error(f"give five numbers: {_ROW}")
    if (numbers := [entry.number() for entry in row.items()])[0] < 1e-12:
        raise row.error("a piece lasts more than 0 s")
    return numbers
