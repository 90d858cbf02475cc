"""A joint of a machine file: where it is, its gearbox, and how it moves."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from cyclo_cad import units, yamlio
from cyclo_cad.cases.emergency_stop import SHORTEST_STOP_S, EmergencyStop
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.moves import read_move
from cyclo_cad.cases.reader import CASE_KEYS, case_from
from cyclo_cad.cases.shaft_load_reader import read_direction, read_vector
from cyclo_cad.catalogue.gearbox import Gearbox, find_edition, frames
from cyclo_cad.checks.procedure import has_case_ratio
from cyclo_cad.errors import InputError
from cyclo_cad.machine.model import Drive, Joint, Plan
from cyclo_cad.machine.readers.nodes import refuse_keys
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.profiles import MAX_MOVES
from cyclo_cad.models.describe import describe, find_detail
from cyclo_cad.models.dimensions.adapters import find_part
from cyclo_cad.models.dimensions.overrides import overrides_from
from cyclo_cad.models.envelope import DETAILS
from cyclo_cad.yamlio import Node

GROUND_NAME = "ground"
AS_DRAWN = "as drawn"
NO_GEARBOX = "none"
ANY_GEARBOX = "auto"
NO_MOVES_TO_RESIST = "friction acts on moves, and there are none. Put it into the cycle"
PLACE_KEYS = ("kind", "between", "at", "axis", "x_axis")
GEARBOX_KEYS = ("gearbox", "edition", "adapter", "detail", "overrides", "share", "reversed")
PLAN_KEYS = ("range", "moves", "angles", "formula", "friction_torque", "drawn_at", "start")
SLIDE_PLAN_KEYS = ("range", "moves", "formula", "friction_force", "drawn_at", "start", "emergency_stop")
BEARING_KEYS = ("takes_thrust",)
JOINT_KINDS = ("revolute", "slider", "fixed", "ball", "cylindrical", "planar", "parallel")
ANGLES_KEYS = ("file", "column", "unit", "time_unit")
TYPED_KEYS = tuple(key for key in CASE_KEYS if key not in ("format", "name", "gravity", "basis"))

_UNSIZED = "no gearbox is chosen yet. Let 'cyclo-cad size' choose it, or give its type code"


def read_point(node: Node) -> Array:
    return np.array(read_vector(node, units.LENGTH, 3)) / 1000


def read_fraction(node: Node) -> float:
    """Read 0.9 or 90 %."""
    text = node.text().strip()
    number = Node(text.removesuffix("%").strip(), node.file, node.line, node.key).number()
    if not 0.01 <= (fraction := number / 100 if text.endswith("%") else number) <= 1:
        raise node.error("give a fraction from 0.01 to 1, or a percentage with its sign, as in 90 %")
    return fraction


def kind_of(node: Node) -> str:
    return node.mapping()["kind"].choice(JOINT_KINDS) if "kind" in node.mapping() else "revolute"


def has_gearbox(node: Node) -> bool:
    return "gearbox" in node.mapping() and node.mapping()["gearbox"].text().strip().casefold() != NO_GEARBOX


def read_joint(name: str, node: Node, parts: tuple[str, str], folder: Path) -> Joint | Drive:
    kind, every = kind_of(node), (*PLACE_KEYS, *GEARBOX_KEYS, *PLAN_KEYS, *TYPED_KEYS, *BEARING_KEYS, "friction_force")
    entries = node.mapping(every, {"fixed": (), "ball": ("at",), "slider": ("axis",)}.get(kind, ("at", "axis")))
    if has_gearbox(node) and kind != "revolute":
        raise entries["gearbox"].error(
            "a gearbox turns: give it a revolute joint, and tie a slide to that by a coupling"
        )
    if has_gearbox(node):
        refuse_keys(entries, (*BEARING_KEYS, "friction_force"), "a joint with a 'gearbox' does not take this")
        return _drive(name, node, folder)
    moving = {"revolute": (*PLAN_KEYS, "emergency_stop"), "slider": SLIDE_PLAN_KEYS}.get(kind, ())
    for key in entries:
        if key not in (*PLACE_KEYS, *moving, *BEARING_KEYS, "gearbox"):
            raise entries[key].error(_misplaced(key, kind))
    frame = np.eye(4) if kind == "fixed" else read_frame(entries)
    joint = Joint(
        name, name, kind, parts, frame, takes_thrust="takes_thrust" in entries and entries["takes_thrust"].flag()
    )
    if not entries.keys() & {*moving}:
        return joint
    slides = kind == "slider"
    drawn = entries["drawn_at"].quantity(units.LENGTH if slides else units.ANGLE) if "drawn_at" in entries else 0.0
    stop = _timed_stop(entries["emergency_stop"]) if "emergency_stop" in entries else None
    plan = _plan(entries, drawn, folder, slides)
    return replace(joint, plan=plan, drawn=drawn / 1000 if slides else math.radians(drawn), stop=stop)


def _misplaced(key: str, kind: str) -> str:
    if key in ("friction_torque", "friction_force") and kind in ("revolute", "slider"):
        return "a revolute joint has a 'friction_torque', and a slider a 'friction_force'"
    if key in PLAN_KEYS or key in SLIDE_PLAN_KEYS:
        return "only a revolute joint takes this" if kind == "slider" else f"a {kind} joint has no one position to move"
    if kind == "revolute":
        return "only a joint with a 'gearbox' takes this. Is its gearbox missing?"
    return "only a revolute joint with a 'gearbox' takes this"


def _timed_stop(node: Node) -> EmergencyStop:
    if "by" in node.mapping():
        raise node.error("only a gearbox's motor is known. Give the 'time' that this joint takes to stop")
    time = node.mapping(["time"], required=["time"])["time"]
    if (time_s := time.quantity(units.TIME)) < SHORTEST_STOP_S:
        raise time.error("a stop takes more than 0 s")
    return EmergencyStop(time_s=time_s)


def read_frame(entries: Mapping[str, Node]) -> Array:
    z = read_direction(entries["axis"]) if "axis" in entries else np.eye(3)[2]
    x = read_direction(entries["x_axis"]) if "x_axis" in entries else np.eye(3)[np.abs(z).argmin()]
    if (across := np.linalg.norm(y := np.cross(z, x))) < 1e-3:
        raise entries["x_axis"].error("this must point across the axis")
    frame, origin = np.eye(4), read_point(entries["at"]) if "at" in entries else np.zeros(3)
    frame[:3] = np.column_stack([np.cross(y / across, z), y / across, z, origin])
    return frame


@contextmanager
def _at(node: Node) -> Iterator[str]:
    """Yield a value, and give an error about it its place."""
    text = node.text()
    try:
        yield text
    except InputError as error:
        raise node.error(str(error)) from None


def _drive(name: str, node: Node, folder: Path) -> Drive:
    entries = node.mapping()
    if "cycle" in entries and entries["cycle"].is_mapping and "moves" in entries["cycle"].mapping():
        raise entries["cycle"].error("put 'moves' directly under the joint, so that they accelerate its parts")
    typed = Node({key: entries[key] for key in entries if key in TYPED_KEYS}, node.file, node.line, node.key)
    case, is_open = case_from(typed, folder, name), entries["gearbox"].text().strip().casefold() == ANY_GEARBOX
    gearbox, adapter, detail = _placeholder(entries, case) if is_open else _part(entries)
    if not has_case_ratio(gearbox, case):
        raise entries["ratio"].error(f"{gearbox.designation} has ratio {gearbox.ratio:g}")
    given = entries.get("overrides")
    if given and not given.is_mapping:
        with _at(given) as file_name:
            given = yamlio.load(folder / file_name)
    overrides = overrides_from(given) if given else None
    if overrides and not overrides.covers(gearbox):
        raise entries["overrides"].error(f"these are not dimensions of {gearbox.frame.name}")
    with _at(entries.get("adapter", entries["gearbox"])):
        envelope = describe(gearbox, adapter, detail, overrides)
    drawn_deg = entries["drawn_at"].quantity(units.ANGLE) if "drawn_at" in entries else 0.0
    plan = _plan(entries, drawn_deg, folder)
    if "reversed" in entries and entries["reversed"].flag():
        plan = replace(plan, is_reversed=True)
        plan, drawn_deg = replace(plan, range_deg=plan.stated_range), 0.0 - drawn_deg
    return Drive(
        name,
        name,
        gearbox,
        envelope,
        read_frame(entries),
        case,
        _cycle_names(entries["cycle"]) if "cycle" in entries else (),
        plan,
        math.radians(drawn_deg),
        overrides=given.plain() if given else None,
        share=read_fraction(entries["share"]) if "share" in entries else None,
        unsized=str(entries["gearbox"].error(_UNSIZED)) if is_open else "",
    )


def _edition(entries: Mapping[str, Node]) -> str | None:
    if "edition" not in entries:
        return None
    with _at(entries["edition"]) as typed:
        return find_edition(typed).id


def _placeholder(entries: Mapping[str, Node], case: LoadCase) -> tuple[Gearbox, None, str]:
    """Return any gearbox that the joint's case can be computed with."""
    why = f"this belongs to one frame, so name the gearbox in place of '{ANY_GEARBOX}'"
    refuse_keys(entries, ("adapter", "overrides", "ratings"), why)
    if case.ratio is None and case.cycle and case.cycle.depends_on_ratio:
        raise entries["cycle"].error(
            "this is given at the input, so it means another motion at every ratio. Say which one it assumes, as in "
            "'ratio: 119', or give it at the output"
        )
    every = (gearbox for frame in frames(None, _edition(entries)) for gearbox in frame.gearboxes)
    if not (gearbox := next((at for at in every if has_case_ratio(at, case)), None)):
        raise entries["ratio"].error("no gearbox of the edition has this ratio")
    return gearbox, None, entries["detail"].choice(DETAILS) if "detail" in entries else DETAILS[0]


def _part(entries: Mapping[str, Node]) -> tuple[Gearbox, str | None, str]:
    """Return the gearbox, its adapter and its level of detail. A part number may say all three."""
    edition = _edition(entries)
    with _at(entries["gearbox"]) as designation:
        gearbox, adapter = find_part(designation, edition=edition)
    if "adapter" in entries:
        with _at(entries["adapter"]) as typed:
            _, adapter = find_part(designation, typed, edition)
    detail = entries["detail"].choice(DETAILS) if "detail" in entries else None
    with _at(entries.get("detail", entries["gearbox"])):
        return gearbox, adapter, find_detail(designation, detail)


def _cycle_names(cycle: Node) -> tuple[str, ...]:
    rows = cycle if cycle.is_list else cycle.mapping().get("segments")
    return tuple(map(_name, rows.items())) if rows else ()


def _name(row: Node) -> str:
    return row.mapping()["name"].text() if "name" in row.mapping() else ""


def _plan(entries: Mapping[str, Node], drawn_deg: float, folder: Path, slides: bool = False) -> Plan:
    """A slide's positions are in millimetres."""
    given = [key for key in ("cycle", "moves", "angles", "formula") if key in entries]
    if len(given) > 1:
        raise entries[given[1]].error(f"give only one of '{given[0]}' and '{given[1]}'")
    if "start" in entries and "moves" not in entries:
        raise entries["start"].error("this is where the moves start, and the joint has none")
    position = units.LENGTH if slides else units.ANGLE
    plan = replace(_range(entries["range"], position) if "range" in entries else Plan(), slides=slides)
    if friction := entries.get("friction_force" if slides else "friction_torque"):
        if given == ["cycle"]:
            raise friction.error(NO_MOVES_TO_RESIST)
        plan = replace(plan, friction_nm=friction.quantity(units.FORCE if slides else units.TORQUE))
        if plan.friction_nm < 0:
            raise friction.error("friction cannot be negative; it resists the move either way")
    if given in ([], ["cycle"]):
        return plan
    if "load_inertia" in entries:
        raise entries["load_inertia"].error("moves take the inertia from the parts; give it to a part")
    if "formula" in entries:
        from cyclo_cad.cases.formula_motion import read_formula  # late, as few files have one

        return replace(plan, recording=read_formula(entries["formula"], slides))
    if "angles" in entries:
        return _recorded(plan, entries["angles"], folder)
    rows = entries["moves"].one_or_more()
    if not 0 < len(rows) <= MAX_MOVES:
        raise entries["moves"].error(f"give from 1 to {MAX_MOVES} moves, not {len(rows)}")
    start_deg = entries["start"].quantity(position) if "start" in entries else drawn_deg
    own, other = ("distance", "angle") if slides else ("angle", "distance")
    for row in rows:
        if other in row.mapping():
            raise row.error(f"a {'slider' if slides else 'revolute joint'} moves by its '{own}', and has no '{other}'")
    moves = tuple(read_move(row, "name", slides=slides) for row in rows)
    return replace(plan, moves=moves, move_names=tuple(map(_name, rows)), start_deg=start_deg)


def _recorded(plan: Plan, node: Node, folder: Path) -> Plan:
    from cyclo_cad.cases.angles import read_angles  # late, as the table reader is large

    about = node.mapping(ANGLES_KEYS, required=["file"]) if node.is_mapping else {"file": node}
    heading, unit, time_unit = (about[key].text() if key in about else "" for key in ("column", "unit", "time_unit"))
    with _at(about["file"]) as file_name:
        return replace(plan, recording=read_angles(folder / file_name, heading, unit, time_unit))


def _range(node: Node, kind: units.Kind) -> Plan:
    if not node.is_list and not node.is_mapping and " ".join(node.text().casefold().split()) == AS_DRAWN:
        return Plan(held=True)
    if not node.is_list or len(node.items()) != 2:
        example = "angle, as in [-90 deg, 30 deg]" if kind is units.ANGLE else "position, as in [0 mm, 800 mm]"
        raise node.error(f"give the lowest and the highest {example}, or '{AS_DRAWN}'")
    low, high = (entry.quantity(kind) for entry in node.items())
    if low > high and kind is not units.ANGLE:
        raise node.error(f"give the lowest position first: [{high:g} mm, {low:g} mm]")
    if low > high:  # from 300 to 60 deg may be meant through 0
        raise node.error(
            f"give the lowest angle first: [{high:g} deg, {low:g} deg], or [{low - 360:g} deg, {high:g} deg]"
        )
    return Plan(range_deg=(low, high))
