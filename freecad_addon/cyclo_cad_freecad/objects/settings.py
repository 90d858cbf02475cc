"""What holds for a whole document: gravity."""

from __future__ import annotations

import math
from collections.abc import Sequence

from FreeCAD import Vector

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.units import STANDARD_GRAVITY
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.stored import Document, DocumentObject, Property, Stored, objects_of, require_readable

DEFAULT_GRAVITY = (0.0, 0.0, -STANDARD_GRAVITY)


class Settings(Stored):
    KIND = "Settings"
    PROPERTIES = (
        Property("App::PropertyAcceleration", "Gravity", "Gravity", "Its size", f"{STANDARD_GRAVITY} m/s^2"),
        Property("App::PropertyVector", "Down", "Gravity", "Its direction, in global axes", Vector(0, 0, -1)),
    )


def settings_of(document: Document) -> DocumentObject:
    """Return the document's settings, adding them if it has none."""
    if found := objects_of(document, Settings.KIND):
        return found[0]
    obj = Settings.create(document, "CycloSettings")
    obj.Label = "Gravity"
    return obj


def set_gravity(document: Document, acceleration_ms2: Sequence[float]) -> None:
    obj, size = settings_of(document), math.hypot(*acceleration_ms2)
    quantities.write(obj, "Gravity", size)
    if size:
        obj.Down = Vector(*acceleration_ms2) / size


def gravity_of(document: Document) -> tuple[float, ...] | None:
    """Return the acceleration in m/s2 and global axes, or None if the document does not say."""
    found = {_gravity(obj) for obj in objects_of(document, Settings.KIND)}
    if len(found) > 1:
        raise InputError("The document has two gravity settings that differ. Delete the wrong one.")
    return found.pop() if found else None


def _gravity(obj: DocumentObject) -> tuple[float, ...]:
    require_readable(obj)
    size, down = quantities.read(obj, "Gravity"), quantities.read_vector(obj, "Down")
    if not (length := math.hypot(*down)):
        raise InputError(f"{quoted(obj.Label)}: Down has no direction.")
    return tuple(size * part / length for part in down)
