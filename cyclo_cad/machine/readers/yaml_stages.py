"""The couplings and the springs of a machine file."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from itertools import chain

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.input_stage import STEEPEST_DEG
from cyclo_cad.errors import quoted, suggestion
from cyclo_cad.machine.model import STAGE_KINDS, Coupling, Spring, StageKind
from cyclo_cad.machine.readers.nodes import refuse_keys
from cyclo_cad.machine.readers.yaml_joints import read_fraction, read_point
from cyclo_cad.yamlio import Node

MAX_STAGES = 100
MAX_SPRINGS = 100

COUPLING_KEYS = ("kind", "joints", "at", "efficiency")
KEYS_OF_KIND: dict[StageKind, tuple[str, ...]] = {
    "gear": ("radii", "pressure_angle", "helix_angle"),
    "rack": ("radii", "radius", "pressure_angle", "helix_angle"),
    "belt": ("radii", "radius", "pretension"),
    "screw": ("lead",),
}
SPRING_KEYS = ("between", "ends", "force", "rate")

_LEAST_RADIUS_MM, _LEAST_LEAD_MM, _MOST_MM = 0.1, 0.01, 100_000
_HINGES, _MIXED = ["revolute", "revolute"], ["revolute", "slider"]
_TIES = {"gear": [_HINGES], "belt": [_HINGES, _MIXED], "rack": [_MIXED], "screw": [_MIXED]}


def is_stateable(coupling: Coupling, kinds: list[str]) -> bool:
    """Whether a file can hold a stage between joints of these kinds."""
    if sorted(kinds) not in _TIES[coupling.kind]:
        return False
    if coupling.kind == "screw":
        return _LEAST_LEAD_MM <= 1000 * abs(coupling.lead_m) <= _MOST_MM
    are_sound = all(_LEAST_RADIUS_MM <= 1000 * radius <= _MOST_MM for radius in coupling.radii_m)
    return are_sound and len(coupling.radii_m) == kinds.count("revolute")


def read_coupling(name: str, node: Node, kinds: Mapping[str, str]) -> Coupling:
    """`kinds` has the kind of each joint, and of each gearbox's input."""
    kind = node.mapping(required=["kind", "joints"])["kind"].choice(STAGE_KINDS)
    of_others = {*chain(*KEYS_OF_KIND.values())} - {*KEYS_OF_KIND[kind]}
    refuse_keys(node.mapping(), of_others, f"a {kind} does not take this. It has {', '.join(KEYS_OF_KIND[kind])}")
    if "ratio" in node.mapping():
        raise node.mapping()["ratio"].error("the forces need the sizes. Give the pitch 'radii', or a screw's 'lead'")
    entries = node.mapping((*COUPLING_KEYS, *KEYS_OF_KIND[kind]), ["lead"] if kind == "screw" else [])
    joints = _joints(entries["joints"], kind, kinds)
    lead_m = entries["lead"].quantity(units.LENGTH) / 1000 if kind == "screw" else 0.0
    if kind == "screw" and not _LEAST_LEAD_MM <= 1000 * abs(lead_m) <= _MOST_MM:
        raise entries["lead"].error("give the travel in one turn, which is negative for a left-handed screw")
    pretension_n = entries["pretension"].quantity(units.FORCE) if "pretension" in entries else None
    if pretension_n is not None and pretension_n < 0:
        raise entries["pretension"].error("this is the pull in each strand at rest, and cannot be negative")
    return Coupling(
        name,
        name,
        kind,
        joints,
        () if kind == "screw" else _radii(node, [kinds[joint] for joint in joints]),
        lead_m,
        read_point(entries["at"]) if "at" in entries else None,
        read_fraction(entries["efficiency"]) if "efficiency" in entries else 1.0,
        pretension_n,
        _angle(entries["pressure_angle"], 0) if "pressure_angle" in entries else None,
        _angle(entries["helix_angle"], -STEEPEST_DEG) if "helix_angle" in entries else 0.0,
    )


def _joints(node: Node, kind: StageKind, kinds: Mapping[str, str]) -> tuple[str, str]:
    for entry in node.one_or_more():
        if entry.text() not in kinds:
            raise entry.error(
                f"there is no joint {quoted(entry.text())}. {suggestion(entry.text(), list(kinds)[:200])}"
            )
    names = [entry.text() for entry in node.one_or_more()]
    if len(names) != 2 or names[0] == names[1]:
        raise node.error("name two different joints, as in [pinion, ring]")
    if sorted(kinds[name] for name in names) not in _TIES[kind]:
        allowed = ", or ".join(
            "two revolute joints" if at is _HINGES else "a revolute and a slider" for at in _TIES[kind]
        )
        found = " and ".join(f"{quoted(name)} is {kinds[name]}" for name in names)
        raise node.error(f"a {kind} ties {allowed}, but {found}")
    return names[0], names[1]


def _radii(node: Node, kinds: list[str]) -> tuple[float, ...]:
    entries = node.mapping()
    if "radius" in entries and "radii" in entries:
        raise entries["radius"].error("give only one of 'radius' and 'radii'")
    given = entries.get("radius") or node.mapping(required=["radii"])["radii"]
    radii_mm = [entry.quantity(units.LENGTH) for entry in given.one_or_more()]
    if "slider" in kinds and len(radii_mm) == 2 and (radii_mm[kinds.index("slider")] == 0 or len({*radii_mm}) == 1):
        del radii_mm[kinds.index("slider")]  # one for each joint, of which a slide has no use
    if len(radii_mm) != kinds.count("revolute"):
        wanted = (
            "the pitch radius of the one wheel"
            if "slider" in kinds
            else "a pitch radius for each joint, in their order"
        )
        raise given.error(f"give {wanted}")
    if max(radii_mm) > _MOST_MM:
        raise given.error(f"a pitch radius is at most {_MOST_MM / 1000:g} m; is its unit right?")
    if min(radii_mm) < _LEAST_RADIUS_MM:
        raise given.error("a pitch radius is more than 0. A gear is internal if the distance of the axes says so")
    return tuple(radius / 1000 for radius in radii_mm)


def _angle(node: Node, least_deg: float) -> float:
    if not least_deg <= (degrees := node.quantity(units.ANGLE)) <= STEEPEST_DEG:
        raise node.error(f"give an angle from {least_deg:g} to {STEEPEST_DEG} deg")
    return math.radians(degrees)


def read_spring(name: str, node: Node, between: Callable[[Node], tuple[str, str]]) -> Spring:
    entries = node.mapping(SPRING_KEYS, required=("between", "ends", "force"))
    ends = entries["ends"].items()
    if len(ends) != 2 or not all(end.is_list for end in ends):
        raise entries["ends"].error("give a point on each of the two parts, in their order")
    if math.dist(*(ends_m := np.array(list(map(read_point, ends))))) < 1e-4:
        raise entries["ends"].error("these are one point, so the spring has no direction")
    rate = entries["rate"].quantity(units.STIFFNESS) if "rate" in entries else 0.0
    if rate < 0:
        raise entries["rate"].error("a rate is never negative, not even a gas spring's: it pushes harder when shorter")
    return Spring(name, name, between(node), ends_m, entries["force"].quantity(units.FORCE), 1000 * rate)
