"""The load cases of the gearboxes that carry parts, ride on one another, or have a motion."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import fields, is_dataclass, replace

import numpy as np

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.machine.axis_loads import outcomes
from cyclo_cad.machine.mechanism import Machine
from cyclo_cad_freecad.document.stored import kind_of
from cyclo_cad_freecad.reading.assembling import Assembler
from cyclo_cad_freecad.reading.joints import is_joint
from cyclo_cad_freecad.reading.scene import Demand, Scene
from cyclo_cad_freecad.reading.structure import Structure

# Every recompute evaluates the document, and most leave most machines as they were.
_last_solved: dict[Hashable, dict[str, Demand]] = {}


def motion_demands(scene: Scene) -> dict[str, Demand]:
    """Return the demands by gearbox key. Each one's `extra` is its Outcome, unless that could not be computed."""
    objects = (obj for document in scene.tree.documents for obj in document.findObjects("App::FeaturePython"))
    if not scene.gearboxes or not any(is_joint(obj) or kind_of(obj) in ("Motion", "PartMass") for obj in objects):
        return {}
    assembler = Assembler(Structure(scene))
    machines = {_content(machine): machine for machine in map(assembler.machine, assembler.families())}
    solved = {content: _last_solved.get(content) or _demands(machine) for content, machine in machines.items()}
    _last_solved.clear()
    _last_solved.update(solved)
    return {key: demand for demands in solved.values() for key, demand in demands.items()}


def _demands(machine: Machine) -> dict[str, Demand]:
    try:
        return {found.tally.axis.key: Demand(found.case, found) for found in outcomes(machine)}
    except InputError as error:
        return {
            axis.key: Demand(replace(axis.case, open_items=(*axis.case.open_items, f"{str(error).rstrip('.')}.")))
            for axis in machine.axes
        }


def _content(part: object) -> Hashable:
    """Return a key that is equal only for machines that are the same to the last bit."""
    if isinstance(part, np.ndarray):
        return part.shape, part.tobytes()
    if isinstance(part, Gearbox):
        return part.frame.edition.id, part.designation
    if isinstance(part, Mapping):
        return _content(tuple(part.items()))
    if isinstance(part, tuple | list):
        return tuple(map(_content, part))
    if is_dataclass(part):
        return tuple(_content(getattr(part, field.name)) for field in fields(part) if field.init)
    return part
