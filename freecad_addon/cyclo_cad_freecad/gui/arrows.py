"""A load in the 3D view: an arrow of constant size on the screen, drawn over the parts, with its label."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from pivy import coin

from cyclo_cad.machine.model import AppliedLoad

_COLOURS = {"force": (0.85, 0.1, 0.1), "torque": (0.55, 0.15, 0.75), "mass": (0.05, 0.35, 0.85)}
_PIXELS = 11  # for one unit below
_LENGTH = 10.0


class Arrows:
    def __init__(self) -> None:
        self.node = coin.SoAnnotation()
        self.drawn: list[tuple[Any, ...]] = []  # kind, caption, point, direction

    def draw(self, loads: Sequence[AppliedLoad], without_mass: str) -> None:
        """The loads are at rest, in the axes of what holds the arrows. `without_mass` is said in place of 0 kg."""
        wanted = [
            (load.kind, _caption(load, without_mass), tuple(1000 * load.point_m), tuple(load.force_n + load.couple_nm))
            for load in loads
        ]
        if wanted != self.drawn:
            self.drawn = wanted
            self.node.removeAllChildren()
            for arrow in wanted:
                self.node.addChild(_arrow(*arrow))


def _caption(load: AppliedLoad, without_mass: str) -> str:
    return f"{load.label}: {without_mass}" if load.kind == "mass" and not load.mass_kg else load.caption


def _arrow(kind: str, caption: str, point: tuple[float, ...], vector: tuple[float, ...]) -> Any:
    place = coin.SoTransform()
    place.translation.setValue(*point)
    shape = _node(coin.SoSphere, radius=0.55 if kind == "mass" else 0.3)
    body = _group(shape)
    if size := float(np.linalg.norm(vector)):
        place.rotation.setValue(coin.SbRotation(coin.SbVec3f(0, 1, 0), coin.SbVec3f(*(v / size for v in vector))))
        body.addChild(_at(_LENGTH / 2 - 1, _node(coin.SoCylinder, radius=0.16, height=_LENGTH - 2)))
        for back in (1, 2.6) if kind == "torque" else (1,):  # a moment's vector has two heads
            body.addChild(_at(_LENGTH - back, _node(coin.SoCone, bottomRadius=0.62, height=2)))
    body.addChild(_at(_LENGTH + 1.5 if size else 0, _label(caption, _COLOURS[kind])))

    scaled = coin.SoType.fromName("SoShapeScale").createInstance()
    scaled.setPart("shape", body)
    scaled.scaleFactor = _PIXELS
    flat = _node(coin.SoLightModel, model=coin.SoLightModel.BASE_COLOR)
    return _group(place, flat, _node(coin.SoBaseColor, rgb=_COLOURS[kind]), scaled)


def _label(text: str, colour: tuple[float, float, float]) -> Any:
    """FreeCAD's own label on a plate, which can be read in front of any part."""
    label = coin.SoType.fromName("SoFrameLabel").createInstance()
    label.backgroundColor.setValue(*colour)
    label.size.setValue(10)
    label.vertAlignment.set("HALF")
    label.string.setValue(text)
    return _group(_node(coin.SoBaseColor, rgb=(1, 1, 1)), label)


def _node(kind: type, **fields: Any) -> Any:
    node = kind()
    for name, value in fields.items():
        setattr(node, name, value)
    return node


def _group(*children: Any) -> Any:
    group = coin.SoSeparator()
    for child in children:
        group.addChild(child)
    return group


def _at(height: float, child: Any) -> Any:
    return _group(_node(coin.SoTranslation, translation=(0, height, 0)), child)
