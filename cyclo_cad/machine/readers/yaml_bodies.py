"""A mass with its centre and inertia in a machine file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from cyclo_cad import units
from cyclo_cad.machine.readers.yaml_joints import read_point
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, is_inertia, tensor
from cyclo_cad.yamlio import Node

BODY_KEYS = ("mass", "centre", "inertia")


def read_body(node: Node, keys: Sequence[str] = BODY_KEYS) -> Body:
    entries = node.mapping(keys, required=["mass"])
    centre, inertia = read_centre_and_inertia(entries)
    if mass_kg := read_mass_kg(entries["mass"]):
        node.mapping(required=["centre"])
    elif inertia.any():
        raise entries["mass"].error("a part with inertia has a mass")
    return Body(mass_kg, centre, inertia)


def read_centre_and_inertia(entries: Mapping[str, Node]) -> tuple[Array, Array]:
    centre = read_point(entries["centre"]) if "centre" in entries else np.zeros(3)
    return centre, read_inertia(entries["inertia"]) if "inertia" in entries else np.zeros((3, 3))


def read_mass_kg(node: Node) -> float:
    if (mass_kg := node.quantity(units.MASS)) < 0:
        raise node.error("a mass cannot be negative")
    return mass_kg


def read_inertia(node: Node) -> Array:
    if not node.is_list or len(node.items()) not in (3, 6):
        raise node.error("give three values, xx, yy and zz, or six, with xy, xz and yz; write a point for decimals")
    if not is_inertia(inertia := tensor(*(entry.quantity(units.INERTIA) for entry in node.items()))):
        raise node.error(
            "no body has this inertia: it is negative about some axis. The order is xx, yy, zz, xy, xz, yz"
        )
    return inertia
