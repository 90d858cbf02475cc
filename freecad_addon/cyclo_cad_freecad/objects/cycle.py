"""A gearbox's cycle."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.rows import Rows

COLUMNS = {
    "Name": ("App::PropertyString", "What loads call this segment"),
    "Time": ("App::PropertyTime", "How long the segment lasts"),
    "SpeedRpm": ("App::PropertyFloat", "The segment's mean speed in rpm, at the input or the output as chosen"),
    "Torque": ("App::PropertyMoment", "The output torque that the annotated loads do not already give"),
}
SEGMENTS = Rows("Segment", "Duty", COLUMNS)


class Segment(NamedTuple):
    """A figure given as text is a FreeCAD expression."""

    name: str
    time_s: float | str
    speed_rpm: float | str
    torque_nm: float | str


def figure_of(obj: DocumentObject, entry: float | str, column: str) -> float:
    """Return what an entry of a segment stands for, before it is stored."""
    if isinstance(entry, str):
        return quantities.evaluated(obj, column, entry, quantities.MEASURES[COLUMNS[column][0]])
    return entry


def set_cycle(obj: DocumentObject, segments: Sequence[Segment], speed_at: str = "Input") -> None:
    obj.SpeedAt = speed_at
    SEGMENTS.store(obj, segments)
