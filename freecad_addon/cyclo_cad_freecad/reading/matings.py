"""Reads what a gearbox's mating features say: its screws, and whether each part is still the right one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.model import Drive
from cyclo_cad.models.screws import Screws
from cyclo_cad_freecad.document.instances import Instance, Tree, as_array
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.fittings import side_of_fitting
from cyclo_cad_freecad.objects.gearbox import envelope_of
from cyclo_cad_freecad.objects.mating import (
    features_of,
    is_current,
    is_tapped,
    joint_face,
    mating_for,
    screws_of,
    unusable_holes,
)
from cyclo_cad_freecad.reading.fittings import fittings_on

_ON_AXIS_MM = 0.05
_SHIM_MM = 10.0  # a gap that a shim, or an estimated length, may explain


class Matings:
    def __init__(self, tree: Tree, gearbox: Instance) -> None:
        self.tree, self.gearbox = tree, gearbox
        self.bolted: list[tuple[Instance, str]] = []  # each part that sits on its seat, with the side that holds it
        self._screws: list[Screws] = []
        self._faults: list[str] = []
        self._warnings: list[str] = []
        for fitting in fittings_on(tree, gearbox, "Mating"):
            try:
                self._read(fitting.source)
            except InputError as error:
                self._faults.append(str(error))

    def applied_to(self, drive: Drive) -> Drive:
        if not (self._screws or self._faults or self._warnings):
            return drive
        case = drive.case
        case = replace(case, open_items=(*case.open_items, *self._faults), warnings=(*case.warnings, *self._warnings))
        return replace(drive, case=case, screws=(*drive.screws, *self._screws))

    def _read(self, obj: DocumentObject) -> None:
        figures, name = features_of(obj).figures, quoted(obj.Body.Label)
        side = f"the {obj.Side.lower()} side of {quoted(self.gearbox.label)}"
        gap_mm, part = min(self._on_axis(obj), key=_nearest, default=(math.inf, None))
        if part and gap_mm <= _SHIM_MM:
            self.bolted.append((part, side_of_fitting(obj)))
        if not is_current(obj):
            text = (
                f"{name} is out of date: its features are for {figures.MadeFor}, with other figures than {side} has "
                "now. Use Update Mating Parts, and save that part's file."
            )
            self._faults.append(explained(text, Cause.STALE_MATING, obj.Body.FullName))
            return
        if gap_mm > _SHIM_MM:
            text = (
                f"{name} has the features for {side}, but does not sit there. Joint it, or delete {quoted(obj.Label)}."
            )
            self._faults.append(explained(text, None, obj.Body.FullName))
        elif gap_mm > _ON_AXIS_MM:
            self._warnings.append(f"{name} lies {gap_mm:.3g} mm off its seat, which the screws' length leaves out.")
        if count := unusable_holes(obj):
            lack = (
                "a thread as deep as it is wide" if is_tapped(obj) else "a way through, or a flat seat at its far end"
            )
            text = (
                f"{count} of the holes for {side} lie off the edge of {name}, or lack {lack}. Give the part room for "
                "them, and use Update Mating Parts."
            )
            self._faults.append(explained(text, Cause.STALE_MATING, obj.Body.FullName))
        screws = screws_of(obj) if obj.WithScrews else []
        if _ON_AXIS_MM < gap_mm <= _SHIM_MM:
            remark = f"The part lies {gap_mm:.3g} mm off its seat, which this length leaves out."
            screws = [at._replace(remarks=(*at.remarks, remark)) for at in screws]
        self._screws += screws
        self._warnings += [f"In {name}: {at.text}" for at in screws if not (at.is_sound or count)]

    def _on_axis(self, obj: DocumentObject) -> Iterator[tuple[float, Instance]]:
        """Yield the instances of the part that stand on the axis, each with its distance from the seat."""
        _, level = joint_face(envelope_of(self.gearbox.source, "mounting"), mating_for(obj).side)
        to_gearbox, datum = np.linalg.pinv(self.gearbox.matrix), as_array(features_of(obj).datum.Placement.Matrix)
        for part in self.tree.showing(obj.Body):
            frame = to_gearbox @ part.matrix @ datum
            if np.hypot(*frame[:2, 3]) < _ON_AXIS_MM and frame[2, 2] > 1 - 1e-6:
                yield abs(float(frame[2, 3]) - level), part


def _nearest(found: tuple[float, Instance | None]) -> tuple[float, bool]:
    """The source of a link may lie in the very same place."""
    gap_mm, part = found
    return round(gap_mm, 3), not (part and any(at.is_link for at in part.lineage))
