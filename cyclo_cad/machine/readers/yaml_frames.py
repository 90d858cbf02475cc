"""Takes what a machine file gives in the `frame` of a URDF's link to the world's axes, as drawn."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.shaft_load_reader import read_direction, read_vector
from cyclo_cad.errors import quoted, suggestion
from cyclo_cad.machine.readers.nodes import inertia_text, named, names_under, node_at, vector_text
from cyclo_cad.machine.readers.yaml_bodies import read_inertia
from cyclo_cad.machine.readers.yaml_joints import read_point
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.yamlio import Node

FRAMED = ("parts", "joints", "loads", "markers", "springs", "couplings")

_ORIGIN = ["0 mm"] * 3
_VECTORS = {"force": units.FORCE, "torque": units.TORQUE}


def in_world(entries: Mapping[str, Node], frames: Mapping[str, Array], imported: Mapping[str, Any]) -> dict[str, Node]:
    """`imported` has, by section, the names that the URDF supplies."""
    found = dict(entries)
    jointed = names_under("between", named(entries.get("joints")).values())
    for section in (section for section in FRAMED if section in entries):
        own = {}
        for name, node in named(entries[section]).items():
            is_new = name not in imported.get(section, ()) and not (section == "parts" and name in jointed)
            own[name] = _entry(node, frames, section if is_new else "")
        found[section] = node_at(entries[section], own)
    if "payload" in entries and entries["payload"].is_mapping:
        found["payload"] = _entry(entries["payload"], frames, "")
    return found


def _entry(node: Node, frames: Mapping[str, Array], section: str) -> Node:
    entries = dict(named(node))
    if (link := entries.pop("frame", None)) is not None:
        if not frames:
            raise link.error("this names a link of the 'urdf', and the file has none")
        if link.text() not in frames:
            raise link.error(f"there is no link {quoted(link.text())}. {suggestion(link.text(), frames)}")
        entries = node_at(node, _implied(section, entries, link)).mapping() | entries
    elif section == "markers" and "at" not in entries and "part" in entries and entries["part"].text() in frames:
        link, entries["at"] = entries["part"], node_at(node, _ORIGIN)
    else:
        return node
    return node_at(node, _moved(entries, frames[link.text()]))


def _implied(section: str, entries: Mapping[str, Node], link: Node) -> dict[str, Any]:
    """What is given in a link's axes is on that link, and at its origin, unless it says otherwise."""
    if section == "parts":
        return {"fixed_to": link}
    if section == "joints":
        return {"at": _ORIGIN}
    if section == "markers":
        return {"part": link, "at": _ORIGIN}
    if section == "loads" and not ("side" in entries and entries["side"].choice(("output", "input")) == "input"):
        return {"part": link, "turns_with": link}
    return {}


def _moved(entries: Mapping[str, Node], frame: Array) -> dict[str, Node]:
    return {key: node_at(node, _value(key, node, frame)) for key, node in entries.items()}


def _value(key: str, node: Node, frame: Array) -> Any:
    turn = frame[:3, :3]
    if node.content is None:
        return node
    if key in ("at", "centre"):
        return vector_text(1000 * (turn @ read_point(node) + frame[:3, 3]), "mm")
    if key == "ends":
        return [_value("at", end, frame) for end in node.items()]
    if key in ("axis", "x_axis"):
        return vector_text(turn @ np.array(read_direction(node)))
    if key in _VECTORS and node.is_list:  # a spring's force has no direction
        return vector_text(turn @ np.array(read_vector(node, _VECTORS[key], 3)), _VECTORS[key].unit)
    if key == "inertia":
        return inertia_text(turn @ read_inertia(node) @ turn.T)
    return _moved(node.mapping(), frame) if key in ("doubt", "least", "most") else node
