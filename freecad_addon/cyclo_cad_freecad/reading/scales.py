"""The mass of a shape, from its material and from what it was made of."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad_freecad.document.features import Role, operands_of
from cyclo_cad_freecad.document.instances import aliases_of, as_array, is_shown_in, matrix_of
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.reading.contact import Placed
from cyclo_cad_freecad.reading.copies import copies_in
from cyclo_cad_freecad.reading.matter import Matter, in_metres, is_shape, matter_of
from cyclo_cad_freecad.reading.typed_masses import TypedMass
from cyclo_cad_freecad.reading.weights import (
    ALIKE,
    MIXED,
    STEEL_KG_M3,
    Material,
    Weight,
    added,
    are_alike,
    evenly,
    kilograms,
    material_of,
)

_LOST_CENTRE = "a typed centre or inertia on its original, which cannot be followed into it"


class _Piece(NamedTuple):
    """An operand, in the axes of the feature that is made of it."""

    volume: Body
    weight: Weight
    densities: frozenset[float]  # of all that went into it
    role: Role
    shapes: list[Placed]

    @property
    def is_even(self) -> bool:
        """Whether its shape alone tells where its mass is."""
        if not (body := self.weight.body):
            return True
        even = self.volume.with_mass(body.mass_kg)
        is_centred = math.dist(body.centre_m, even.centre_m) < 1e-4 * self.volume.mass_kg ** (1 / 3)
        return is_centred and np.allclose(body.inertia_kgm2, even.inertia_kgm2, 0, 1e-4 * even.inertia_kgm2.trace())


class Scales:
    """FreeCAD gives a feature its first operand's material, and only once, so that alone is not trusted."""

    def __init__(self, typed: Mapping[DocumentObject, TypedMass]) -> None:
        self._typed = typed
        self._known: dict[DocumentObject, tuple[Weight, frozenset[float]]] = {}

    def weight(self, obj: DocumentObject) -> Weight:
        """Return it in the object's own axes. A mass that is typed on the object itself is left to the caller."""
        return self._weighed(obj)[0]

    def _weighed(self, obj: DocumentObject) -> tuple[Weight, frozenset[float]]:
        if obj not in self._known:
            matter, own = matter_of(obj), material_of(obj)
            densities = frozenset([own.kg_m3] if own.kg_m3 else [])
            self._known[obj] = evenly(matter, densities, own.name), densities  # also ends a circle of links
            pieces = _telling(list(self._pieces(obj))) if matter.whole.mass_kg else []
            if any(piece.densities for piece in pieces):
                given = frozenset().union(*(piece.densities for piece in pieces))
                densities = given if any(piece.weight.is_typed for piece in pieces) else given | densities
                self._known[obj] = _made_of(matter, own, pieces, densities), densities
        return self._known[obj]

    def _pieces(self, feature: DocumentObject) -> Iterator[_Piece]:
        for operand, role in (pair for pair in operands_of(feature) if pair[1].gives_matter):
            by_holder: dict[str, list[Placed]] = defaultdict(list)
            shift = _shift(feature, operand)
            for path in _paths_in(operand):
                above = (path[: index + 1] for index in reversed(range(len(path))) if path[index] == ".")
                holder = next((at for at in (*above, "") if self._typed_at(operand, at)), path)
                by_holder[holder].append(Placed(matter_of(_source(operand, path)), shift @ matrix_of(operand, path)))
            for path, shapes in by_holder.items():
                volume = combined(at.matter.whole.placed(in_metres(at.matrix)) for at in shapes)
                source, frame = _source(operand, path), in_metres(shift @ matrix_of(operand, path))
                if volume.mass_kg and (typed := self._typed_at(operand, path)):
                    weight = Weight.sure(typed.on(volume, frame), f"typed for {source.Label}", is_typed=True)
                    yield _Piece(volume, weight, frozenset([typed.mass_kg / volume.mass_kg]), role, shapes)
                elif volume.mass_kg:
                    weight, densities = self._weighed(source)
                    yield _Piece(volume, weight.placed(frame), densities, role, shapes)

    def _typed_at(self, operand: DocumentObject, path: str) -> TypedMass | None:
        aliases = aliases_of(operand.getSubObject(path, retType=1))
        return next((self._typed[alias] for alias in aliases if alias in self._typed), None)


def _shift(feature: DocumentObject, operand: DocumentObject) -> Array:
    """A body may hold its base feature elsewhere than the original stands."""
    members = feature.Group if feature.isDerivedFrom("PartDesign::Body") else ()
    for base in (at for at in members if at.TypeId == "PartDesign::FeatureBase" and at.BaseFeature is operand):
        shapes = [Placed(matter_of(_source(operand, path)), matrix_of(operand, path)) for path in _paths_in(operand)]
        for matrix in copies_in(matter_of(base), shapes):
            return as_array(base.Placement.Matrix) @ matrix
    return np.eye(4)


def _source(operand: DocumentObject, path: str) -> DocumentObject:
    return aliases_of(operand.getSubObject(path, retType=1))[-1]


def _paths_in(operand: DocumentObject, path: str = "") -> Iterator[str]:
    """An operand may be a link or a container, of which a feature takes what is visible."""
    obj = operand.getSubObject(path, retType=1)
    for sub in (subs := obj.getSubObjects()):
        inner = obj.getSubObject(sub, retType=1)
        if is_shown_in(obj, sub[:-1], inner) and not inner.isDerivedFrom("App::DocumentObjectGroup"):
            yield from _paths_in(operand, path + sub)
    if not subs and is_shape(_source(operand, path)):
        yield path


def _telling(pieces: list[_Piece]) -> list[_Piece]:
    """What several shapes have in common is made of the one about which most is said."""
    if not any(piece.role.is_shared for piece in pieces):
        return pieces
    return [piece for piece in pieces if piece.weight.is_typed] or [piece for piece in pieces if piece.densities]


def _made_of(matter: Matter, own: Material, pieces: list[_Piece], densities: frozenset[float]) -> Weight:
    whole, stock = matter.whole, combined(piece.volume for piece in pieces)
    total, is_whole = added([_with_material(at, own) for at in pieces]), all(at.role.stays_whole for at in pieces)
    is_even, exact = len(densities) == 1 and all(piece.is_even for piece in pieces), None
    if is_whole and are_alike(whole, stock, 1e-6):
        exact = total if math.dist(whole.centre_m, stock.centre_m) < 1e-4 * whole.mass_kg ** (1 / 3) else None
    elif not is_whole and not is_even and (found := copies_in(matter, [at for piece in pieces for at in piece.shapes])):
        exact = added([total.placed(in_metres(matrix)) for matrix in found])
    if exact:
        if own.kg_m3 is None or _inherits(own, pieces):
            return exact
        return exact.or_else(whole.with_mass(whole.mass_kg * own.kg_m3), MIXED, own.name)

    if not is_whole and any(piece.weight.is_typed and not piece.is_even for piece in pieces):
        return Weight(None, _LOST_CENTRE, None, None, is_typed=True)
    lacks_material = any(at.weight.most and not at.weight.least for at in pieces)
    is_own = own.kg_m3 == max(densities) and not total.is_typed
    even = evenly(matter, densities, own.name if is_own else total.origin, lacks_material)
    even = replace(even, is_typed=total.is_typed)
    return (
        _reworked(total, even, whole, stock, max(densities), is_even) if is_whole and _inherits(own, pieces) else even
    )


def _reworked(total: Weight, even: Weight, whole: Body, stock: Body, kg_m3: float, is_even: bool) -> Weight:
    """Return a feature that has a little less or more than its operands' `total`. `even` goes by its shape alone."""
    if not (total.body and total.least and even.body and even.least):
        return even
    removed_kg = kg_m3 * (stock.mass_kg - whole.mass_kg)
    if total.is_typed:  # it may have been typed for the part as it is now
        body, doubt = total.body, "has a mass that was typed for an earlier shape"
        if removed_kg < 0:
            body = combined((body, whole.with_mass(kg_m3 * whole.mass_kg), stock.with_mass(-kg_m3 * stock.mass_kg)))
        body = whole.with_mass(body.mass_kg) if is_even else body
    elif removed_kg >= 0 and total.body.mass_kg < even.body.mass_kg:
        body, doubt = total.body, MIXED
    else:
        return even
    least_kg = min(max(even.least.mass_kg, total.least.mass_kg - removed_kg), total.least.mass_kg)
    least, most = body.with_mass(least_kg), max(body, total.most if total.doubt else body, key=kilograms)
    if are_alike(least, most):
        return Weight.sure(body, total.origin, total.is_typed)
    return Weight(body, total.origin, least, most, total.doubt or doubt, total.is_typed)


def _inherits(own: Material, pieces: list[_Piece]) -> bool:
    return own.kg_m3 is None or own.kg_m3 in pieces[0].densities or any(piece.weight.is_typed for piece in pieces)


def _with_material(piece: _Piece, own: Material) -> Weight:
    """An operand without a material may have the feature's."""
    if piece.densities or own.kg_m3 is None:
        return piece.weight
    body = piece.volume.with_mass(piece.volume.mass_kg * own.kg_m3)
    if own.kg_m3 >= (1 - ALIKE) * STEEL_KG_M3:
        return Weight.sure(body, own.name)
    return Weight(body, own.name, body, piece.weight.most, "is partly made of a shape without material")
