"""A load in the 3D view: an arrow of constant size on the screen, drawn over the parts, with its label."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from pivy import coin

from cyclo_cad.machine.model import AppliedLoad
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.gui.overlay import group, placed

_COLOURS = {"force": (0.85, 0.1, 0.1), "torque": (0.55, 0.15, 0.75), "mass": (0.05, 0.35, 0.85)}
_MARKER = (0.05, 0.5, 0.55)
_WAY = (0.05, 0.35, 0.85)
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


class Targets:
    """A marker's places: each a cross with its label."""

    def __init__(self) -> None:
        self.node = coin.SoAnnotation()
        self.drawn: list[tuple[str, tuple[float, ...]]] = []

    def draw(self, points_mm: Sequence[tuple[float, ...]], caption: str) -> None:
        if (wanted := [(caption, point) for point in points_mm]) != self.drawn:
            self.drawn = wanted
            self.node.removeAllChildren()
            for point in points_mm:
                cross = (line_through(np.outer((-1.4, 1.4), way).tolist()) for way in np.eye(3))
                label = group(node_with(coin.SoTranslation, translation=(0, 0, 3)), label_on_plate(caption, _MARKER))
                body = group(node_with(coin.SoSphere, radius=0.45), *cross, label)
                self.node.addChild(group(node_with(coin.SoTranslation, translation=point), _on_screen(body, _MARKER)))


def _caption(load: AppliedLoad, without_mass: str) -> str:
    return f"{load.label}: {without_mass}" if load.kind == "mass" and not load.mass_kg else load.caption


def _arrow(kind: str, caption: str, point: tuple[float, ...], vector: tuple[float, ...]) -> Any:
    place = coin.SoTransform()
    place.translation.setValue(*point)
    shape = node_with(coin.SoSphere, radius=0.55 if kind == "mass" else 0.3)
    body = group(shape)
    if size := float(np.linalg.norm(vector)):
        place.rotation.setValue(coin.SbRotation(coin.SbVec3f(0, 1, 0), coin.SbVec3f(*(v / size for v in vector))))
        body.addChild(at_height(_LENGTH / 2 - 1, node_with(coin.SoCylinder, radius=0.16, height=_LENGTH - 2)))
        for back in (1, 2.6) if kind == "torque" else (1,):  # a moment's vector has two heads
            body.addChild(at_height(_LENGTH - back, node_with(coin.SoCone, bottomRadius=0.62, height=2)))
    body.addChild(at_height(_LENGTH + 1.5 if size else 0, label_on_plate(caption, _COLOURS[kind])))
    return group(place, _on_screen(body, _COLOURS[kind]))


def positive_way(frames_mm: Sequence[Array], slides: bool, caption: str) -> Any:
    """Return an arrow for each frame: along its Z, or right-handed about that."""
    node = coin.SoAnnotation()
    angles = np.linspace(0, 1.5 * np.pi, 28)
    for frame in frames_mm:
        if slides:
            points = np.array([(0, 0, 0), (0, 0, _LENGTH)])
        else:
            points = _LENGTH / 2 * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
        tip = coin.SoTransform()
        tip.translation.setValue(*points[-1])
        tip.rotation.setValue(coin.SbRotation(coin.SbVec3f(0, 1, 0), coin.SbVec3f(*(points[-1] - points[-2]))))
        head = group(
            tip, node_with(coin.SoCone, bottomRadius=0.7, height=2), at_height(2, label_on_plate(caption, _WAY))
        )
        body = group(node_with(coin.SoSphere, radius=0.3), line_through(points.tolist()), head)
        node.addChild(placed(frame, _on_screen(body, _WAY)))
    return node


def line_through(points: Sequence[Sequence[float]]) -> Any:
    coordinates = coin.SoCoordinate3()
    coordinates.point.setValues(0, len(points), [tuple(point) for point in points])
    return group(node_with(coin.SoDrawStyle, lineWidth=3), coordinates, coin.SoLineSet())


def _on_screen(body: Any, colour: tuple[float, float, float]) -> Any:
    scaled = coin.SoType.fromName("SoShapeScale").createInstance()
    scaled.setPart("shape", body)
    scaled.scaleFactor = _PIXELS
    flat = node_with(coin.SoLightModel, model=coin.SoLightModel.BASE_COLOR)
    return group(flat, node_with(coin.SoBaseColor, rgb=colour), scaled)


def label_on_plate(text: str, colour: tuple[float, float, float]) -> Any:
    """FreeCAD's own label on a plate, which can be read in front of any part."""
    label = coin.SoType.fromName("SoFrameLabel").createInstance()
    label.backgroundColor.setValue(*colour)
    label.size.setValue(10)
    label.vertAlignment.set("HALF")
    label.string.setValue(text)
    return group(node_with(coin.SoBaseColor, rgb=(1, 1, 1)), label)


def node_with(kind: type, **fields: Any) -> Any:
    node = kind()
    for name, value in fields.items():
        setattr(node, name, value)
    return node


def at_height(height: float, child: Any) -> Any:
    return group(node_with(coin.SoTranslation, translation=(0, height, 0)), child)
