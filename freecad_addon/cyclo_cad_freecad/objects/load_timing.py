"""Loads name the segments or moves in which they act, and follow when one of those gets another name."""

from __future__ import annotations

from collections.abc import Mapping

from cyclo_cad_freecad.document.instances import Reference, shown_by
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of, objects_of
from cyclo_cad_freecad.objects.cycle import SEGMENTS
from cyclo_cad_freecad.objects.load import reference_of
from cyclo_cad_freecad.objects.motion import MOVES, motion_of


def own_segments(gearbox: Reference) -> tuple[str, ...]:
    source = shown_by(gearbox)
    motion = motion_of(gearbox) or motion_of(source)
    return SEGMENTS.names(source) + (MOVES.names(motion) if motion else ())


def rename_in_loads(obj: DocumentObject, new_names: Mapping[str, str]) -> None:
    """`obj` holds the rows: a gearbox, its motion, or a joint's."""
    for load in objects_of(obj.Document, "Load"):
        renamed = [new_names.get(name, name) for name in load.Segments]
        if renamed != load.Segments and (gearbox := reference_of(load, "Gearbox")) and _times(obj, gearbox):
            load.Segments = renamed


def _times(obj: DocumentObject, gearbox: Reference) -> bool:
    if kind_of(obj) == "Gearbox":
        return shown_by(gearbox) is obj
    if kind_of(obj) == "Motion":
        return (motion_of(gearbox) or motion_of(shown_by(gearbox))) is obj
    return not own_segments(gearbox)  # it has the moves of the joint that it drives
