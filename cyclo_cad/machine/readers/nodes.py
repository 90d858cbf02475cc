"""Entries of a machine file that are worked out from others. Each keeps the place of its origin, for errors."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from typing import Any

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.yamlio import Node


def named(node: Node | None) -> dict[str, Node]:
    return {} if node is None or node.content is None else node.mapping()


def refuse_keys(entries: Mapping[str, Node], keys: Container[str], why: str) -> None:
    """Of several that are there, the first in the file is named."""
    for key, node in entries.items():
        if key in keys:
            raise node.error(why)


def limited(entries: Mapping[str, Node], key: str, most: int) -> dict[str, Node]:
    """Return the entries of one section, which may have so many."""
    if len(found := named(entries.get(key))) > most:
        raise entries[key].error(f"there are more than the limit of {most} {key}")
    return found


def names_under(key: str, nodes: Iterable[Node]) -> set[str]:
    """Return all that these mappings name under one key."""
    return {name.text() for entries in map(named, nodes) if key in entries for name in entries[key].one_or_more()}


def node_at(place: Node, content: Any, key: str = "") -> Node:
    """`content` is text, lists and mappings. A node within it stays as it is."""
    if isinstance(content, Node):
        return content
    if isinstance(content, Mapping):
        content = {name: node_at(place, entry, name) for name, entry in content.items()}
    elif isinstance(content, list):
        content = [node_at(place, entry, key) for entry in content]
    return Node(content, place.file, place.line, key or place.key)


def figures(numbers: Iterable[float], unit: str = "") -> list[str]:
    return [f"{float(number) + 0.0:.15g} {unit}".strip() for number in numbers]


def vector_text(vector: Array, unit: str = "") -> list[str]:
    """What rounding leaves of a 0 in a turned frame is 0 again."""
    return figures(np.where(np.abs(vector) > 1e-14 * np.abs(vector).max(), vector, 0), unit)


def inertia_text(inertia: Array) -> list[str]:
    return vector_text(np.append(inertia.diagonal().clip(0), inertia[[0, 0, 1], [1, 2, 2]]), "kg m2")


def body_text(body: Body) -> dict[str, Any]:
    place = {"centre": vector_text(1000 * body.centre_m, "mm"), "inertia": inertia_text(body.inertia_kgm2)}
    return {"mass": figures([body.mass_kg], "kg")[0], **place}
