"""Turns a load object into vectors, once for each place where its gearbox and its part appear together."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import AppliedLoad
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.anchors import anchor_of, datum_of, unit
from cyclo_cad_freecad.document.instances import (
    Instance,
    Pick,
    Place,
    Reference,
    Tree,
    as_drawn,
    containers_of,
    matrix_of,
)
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.objects.load import EMERGENCY_STOP, SOME_SEGMENTS, takes_own_mass
from cyclo_cad_freecad.reading.imported import side_at
from cyclo_cad_freecad.reading.references import one_element


@dataclass(frozen=True, eq=False)
class PlacedLoad:
    object: DocumentObject
    part: Instance
    load: AppliedLoad
    is_whole: bool  # it is on the part as a whole, and not on an element of it


def part_name(instance: Instance) -> str:
    """Return an instance's name in the machine. A gearbox's mass goes with its housing."""
    return f"{instance.key}.housing" if kind_of(instance.source) == "Gearbox" else instance.key


def carriers_of(obj: DocumentObject, tree: Tree) -> list[Instance]:
    """Return the gearbox instances that the load is aimed at."""
    try:
        found = [place.picks[0].instance for place in tree.locate(_reference(obj, "Gearbox"))]
    except InputError as error:
        raise InputError(f"The load {quoted(obj.Label)} belongs to no gearbox: {error}.") from None
    for instance in found:
        if kind_of(instance.source) != "Gearbox":
            raise InputError(f"The load {quoted(obj.Label)} belongs to no gearbox: {quoted(instance.label)} is none.")
    return found


def place_load(obj: DocumentObject, tree: Tree) -> list[PlacedLoad]:
    template = _unplaced(obj)
    size = 0.0 if takes_own_mass(obj) else quantities.read(obj, obj.Kind)
    offset, direction = (np.array(quantities.read_vector(obj, name)) for name in ("Offset", "Direction"))
    if obj.Kind == "Mass" and size < 0:
        raise InputError(f"{quoted(obj.Label)}: Mass is negative.")
    found = []
    try:
        gearbox = _reference(obj, "Gearbox")
        for place in tree.locate(gearbox, _reference(obj, "Reference")):
            carrier, pick = place.picks
            anchor = anchor_of(pick)
            if takes_own_mass(obj) and offset.any():
                raise InputError("with OwnMass it is where its part is, so its Offset must be 0")
            point_m = (anchor.point_mm + _axes(pick.drawn.instance.matrix) @ offset) / 1000
            load = replace(template, drive=carrier.instance.key, part=_place_of(pick), point_m=point_m)
            if obj.Kind == "Mass":
                load = replace(load, mass_kg=size)
            else:
                vector = (-size if obj.Reversed else size) * _direction(obj, direction, anchor.axis, place, gearbox)
                load = replace(load, force_n=vector) if obj.Kind == "Force" else replace(load, couple_nm=vector)
                load = load if obj.DirectionIn == "Assembly" else replace(load, turns_with=load.part)
            found.append(PlacedLoad(obj, pick.instance, load, _is_whole(pick)))
    except InputError as error:
        raise InputError(f"The load {quoted(obj.Label)} cannot be placed: {error}.") from None
    return found


def _place_of(pick: Pick) -> str:
    """A gearbox has two sides. Where the element does not tell, the output is the one that loads more."""
    if kind_of(pick.instance.source) == "Gearbox" and pick.element and side_at(pick) in ("output", None):
        return f"{pick.instance.key}.output"
    return part_name(pick.instance)


def _is_whole(pick: Pick) -> bool:
    return not pick.element.rpartition(".")[2] and datum_of(pick)[0] is None


def _unplaced(obj: DocumentObject) -> AppliedLoad:
    segments = tuple(name for name in obj.Segments if name) if obj.When == SOME_SEGMENTS else ()
    if obj.When == SOME_SEGMENTS and not segments:
        raise InputError(f"{quoted(obj.Label)}: it acts in some segments, and Segments names none.")
    side, emergency = obj.ActsOn.lower(), obj.When == EMERGENCY_STOP
    return AppliedLoad(
        obj.Label, obj.Kind.lower(), "", "", np.zeros(3), side=side, segments=segments, emergency=emergency
    )


def _reference(obj: DocumentObject, name: str) -> Reference:
    return one_element(obj, name, if_several="; make one load for each")


def _direction(obj: DocumentObject, typed: Array, axis: Array | None, place: Place, gearbox: Reference) -> Array:
    if obj.DirectionIn == "Reference":
        if axis is None:
            raise InputError("its reference has no normal or axis to take the direction from")
        return axis
    if not typed @ typed:
        raise InputError("its Direction is zero")
    frame = place.picks[1].drawn.instance.matrix if obj.DirectionIn == "Part" else _scope_matrix(place, gearbox)
    return unit(_axes(frame) @ typed)


def _scope_matrix(place: Place, gearbox: Reference) -> Array:
    scope = place.scope
    if not any(at.object.isDerivedFrom("Assembly::AssemblyLink") and not at.object.Rigid for at in scope.lineage):
        return scope.matrix
    # A flexible sub-assembly has no placement of its own, so its axes are found from where its gearbox now stands.
    obj, sub = as_drawn(gearbox)
    root, *inner = chain = [*containers_of(obj), obj]
    names = [f"{member.Name}." for member in inner]
    at_home = matrix_of(root, "".join(names) + sub)
    scope_at_home = matrix_of(root, "".join(names[: chain.index(scope.source)]))
    return place.picks[0].instance.drawn.matrix @ np.linalg.inv(at_home) @ scope_at_home


def _axes(matrix: Array) -> Array:
    """Return a placement's axes without its scale."""
    turn = matrix[:3, :3]
    return turn / np.sqrt((turn * turn).sum(axis=0))
