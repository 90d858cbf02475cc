"""A spring in the 3D view: a coil, or a cylinder with its rod, from point to point and with its label."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from pivy import coin

from cyclo_cad_freecad.gui.arrows import at_height, label_on_plate, line_through, node_with
from cyclo_cad_freecad.gui.overlay import group, in_front

_COLOUR = (0.1, 0.5, 0.3)
_TURNS = 10


class Coil(NamedTuple):
    is_gas: bool
    caption: str
    first_mm: tuple[float, ...]
    second_mm: tuple[float, ...]


class Coils:
    def __init__(self) -> None:
        self.node = coin.SoSeparator()
        self.drawn: list[Coil] = []

    def draw(self, coils: Sequence[Coil]) -> None:
        if list(coils) != self.drawn:
            self.drawn = list(coils)
            self.node.removeAllChildren()
            for coil in coils:
                self.node.addChild(coil_node(coil))


def coil_node(coil: Coil, colour: tuple[float, float, float] = _COLOUR) -> Any:
    """It is built along Y. Its thickness says nothing: only its two points are known."""
    along = np.subtract(coil.second_mm, coil.first_mm)
    length, place = max(float(np.linalg.norm(along)), 1e-3), coin.SoTransform()
    place.translation.setValue(*coil.first_mm)
    if along.any():
        place.rotation.setValue(coin.SbRotation(coin.SbVec3f(0, 1, 0), coin.SbVec3f(*(along / length))))
    radius = length / 25
    eyes = (at_height(height, node_with(coin.SoSphere, radius=radius / 2)) for height in (0, length))
    body = _cylinder(length, radius) if coil.is_gas else _helix(length, radius)
    node = group(place, node_with(coin.SoMaterial, diffuseColor=colour), *eyes, body)
    if coil.caption:
        flat = node_with(coin.SoLightModel, model=coin.SoLightModel.BASE_COLOR)
        node.addChild(in_front(flat, at_height(length / 2, label_on_plate(coil.caption, colour))))
    return node


def _cylinder(length: float, radius: float) -> Any:
    rod = at_height(length / 2, node_with(coin.SoCylinder, radius=radius / 3, height=length))
    return group(rod, at_height(0.3 * length, node_with(coin.SoCylinder, radius=radius, height=length / 2)))


def _helix(length: float, radius: float) -> Any:
    steps = np.linspace(0, 1, 16 * _TURNS + 1)
    angles = 2 * np.pi * _TURNS * steps
    turns = np.column_stack([radius * np.cos(angles), length * (0.1 + 0.8 * steps), radius * np.sin(angles)])
    points = [(0, 0, 0), (0, 0.1 * length, 0), *turns.tolist(), (0, 0.9 * length, 0), (0, length, 0)]
    return group(node_with(coin.SoLightModel, model=coin.SoLightModel.BASE_COLOR), line_through(points))
