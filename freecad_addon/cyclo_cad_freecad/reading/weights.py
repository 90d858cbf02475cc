"""The mass of one shape, from its material and from what it was made of. Unknown is never zero."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad_freecad.document.features import Role, operands_of
from cyclo_cad_freecad.document.instances import aliases_of, matrix_of
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.reading.matter import Matter, in_metres, is_shape, matter_of
from cyclo_cad_freecad.reading.typed_masses import TypedMass

STEEL_KG_M3 = 7900.0

_DEFAULT_MATERIAL = "7f9fd73b-50c9-41d8-b7b2-575a030c1eeb"  # 1 kg/m3, which FreeCAD gives every new or imported part
_ALIKE = 2e-3
_MIXED = "is made of shapes whose materials differ from each other or from its own"


@dataclass(frozen=True, eq=False)
class Weight:
    body: Body | None  # what the figures count; None: nothing is known
    origin: str  # or why nothing is known
    least: Body | None
    most: Body | None  # None: nothing bounds it
    doubt: str = ""  # why the two differ; it reads on from the part's label
    is_typed: bool = False

    @staticmethod
    def sure(body: Body, origin: str, is_typed: bool = False) -> Weight:
        return Weight(body, origin, body, body, "", is_typed)

    def placed(self, matrix: Array) -> Weight:
        moved = {body: body and body.placed(matrix) for body in {self.body, self.least, self.most}}
        return replace(self, body=moved[self.body], least=moved[self.least], most=moved[self.most])

    def or_else(self, other: Body, doubt: str, origin: str = "") -> Weight:
        """Allow for another reading. The heavier one is counted."""
        if not (self.body and self.most) or math.isclose(other.mass_kg, self.most.mass_kg, rel_tol=_ALIKE):
            return self
        least = self.least and min(self.least, other, key=_mass)
        body, most = max(self.body, other, key=_mass), max(self.most, other, key=_mass)
        return Weight(body, origin if origin and body is other else self.origin, least, most, doubt, self.is_typed)


class Material(NamedTuple):
    kg_m3: float | None
    name: str  # or why there is no density


def material_of(obj: DocumentObject) -> Material:
    if not obj.isDerivedFrom("Part::Feature"):
        return Material(None, "no material")
    material = obj.getPropertyByName("ShapeMaterial")  # asking the attribute would touch the part
    if material.UUID == _DEFAULT_MATERIAL:
        return Material(None, "the default material")
    density = material.getPhysicalValue("Density")
    kg_m3 = 0.0 if density is None else density.Value * 1e9
    return Material(kg_m3, material.Name) if kg_m3 > 1.001 else Material(None, "a material without density")


class _Piece(NamedTuple):
    """An operand, in the axes of the feature that is made of it."""

    volume: Body
    weight: Weight
    densities: frozenset[float]  # of all that went into it
    role: Role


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
            self._known[obj] = _even(matter, densities, own.name), densities  # also ends a circle of links
            pieces = _telling(list(self._pieces(obj))) if matter.whole.mass_kg else []
            if any(piece.densities for piece in pieces):
                given = frozenset().union(*(piece.densities for piece in pieces))
                densities = given if any(piece.weight.is_typed for piece in pieces) else given | densities
                self._known[obj] = _made_of(matter, own, pieces, densities), densities
        return self._known[obj]

    def _pieces(self, feature: DocumentObject) -> Iterator[_Piece]:
        for operand, role in operands_of(feature):
            for aliases, matrix in _shapes_in(operand) if role.gives_matter else ():
                source, frame = aliases[-1], in_metres(matrix)
                if not (volume := matter_of(source).whole).mass_kg:
                    continue
                if typed := next((self._typed[alias] for alias in aliases if alias in self._typed), None):
                    weight = Weight.sure(typed.on(volume, np.eye(4)), f"typed for {source.Label}", is_typed=True)
                    densities = frozenset([typed.mass_kg / volume.mass_kg])
                else:
                    weight, densities = self._weighed(source)
                yield _Piece(volume.placed(frame), weight.placed(frame), densities, role)


def _shapes_in(operand: DocumentObject, path: str = "") -> Iterator[tuple[tuple[DocumentObject, ...], Array]]:
    """An operand may be a link or a container, of which a feature takes what is visible."""
    obj = operand.getSubObject(path, retType=1)
    for sub in (subs := obj.getSubObjects()):
        if obj.isElementVisible(sub[:-1]) and (obj.getSubObject(sub, retType=1).Visibility or sub[:-1].isdigit()):
            yield from _shapes_in(operand, path + sub)
    if not subs and is_shape((aliases := aliases_of(obj))[-1]):
        yield aliases, matrix_of(operand, path)


def _telling(pieces: list[_Piece]) -> list[_Piece]:
    """What several shapes have in common is made of the one about which most is said."""
    if not any(piece.role.is_shared for piece in pieces):
        return pieces
    return [piece for piece in pieces if piece.weight.is_typed] or [piece for piece in pieces if piece.densities]


def _even(matter: Matter, densities: frozenset[float], origin: str, lacks_material: bool = False) -> Weight:
    """Return the shape at an even density, which is one of these. An unknown one is at most steel's."""
    if not matter.whole.mass_kg:
        return Weight(None, "no shape", None, None)
    if not densities:
        return Weight(None, origin, None, _filled(matter.whole, STEEL_KG_M3), f"has {origin}, so it may be steel")
    low, high = min(densities), max(densities)
    least, body = _filled(matter.solid, low), _filled(combined((matter.solid, matter.enclosed)), high)
    most = _filled(matter.whole, max(high, STEEL_KG_M3 * lacks_material))
    if body and _are_alike(least, most):
        return Weight.sure(body, origin)
    doubt = _MIXED if _are_alike(matter.solid, matter.whole) else "has surfaces that are no solid's"
    return Weight(body, origin if body else "no solid", least, most, doubt)


def _made_of(matter: Matter, own: Material, pieces: list[_Piece], densities: frozenset[float]) -> Weight:
    whole, stock = matter.whole, combined(piece.volume for piece in pieces)
    total, is_whole = _added([_with_material(at, own) for at in pieces]), all(at.role.stays_whole for at in pieces)
    size_m = whole.mass_kg ** (1 / 3)
    if is_whole and _are_alike(whole, stock, 1e-6) and math.dist(whole.centre_m, stock.centre_m) < 1e-4 * size_m:
        if own.kg_m3 is None or _inherits(own, pieces):
            return total
        return total.or_else(whole.with_mass(whole.mass_kg * own.kg_m3), _MIXED, own.name)

    lacks_material = any(at.weight.most and not at.weight.least for at in pieces)
    is_own = own.kg_m3 == max(densities) and not total.is_typed
    even = _even(matter, densities, own.name if is_own else total.origin, lacks_material)
    even = replace(even, is_typed=total.is_typed)
    if not (is_whole and _inherits(own, pieces) and total.body and total.least and even.body and even.least):
        return even
    removed_m3 = stock.mass_kg - whole.mass_kg
    if total.is_typed:  # it may have been typed for the part as it is now
        is_even = len(densities) == 1 and math.dist(total.body.centre_m, stock.centre_m) < 1e-4 * size_m
        body = whole.with_mass(total.body.mass_kg) if is_even else total.body
        body, doubt = body if removed_m3 > 0 else even.body, "has a mass that was typed for an earlier shape"
    elif removed_m3 >= 0 and total.body.mass_kg < even.body.mass_kg:
        body, doubt = total.body, _MIXED
    else:
        return even
    least = max(even.least, _less(total.least, max(removed_m3, 0) * max(densities)), key=_mass)
    least, most = min(least, total.least, key=_mass), max(body, total.most if total.doubt else body, key=_mass)
    if _are_alike(least, most):
        return Weight.sure(body, total.origin, total.is_typed)
    return Weight(body, total.origin, least, most, total.doubt or doubt, total.is_typed)


def _inherits(own: Material, pieces: list[_Piece]) -> bool:
    return own.kg_m3 is None or own.kg_m3 in pieces[0].densities or any(piece.weight.is_typed for piece in pieces)


def _with_material(piece: _Piece, own: Material) -> Weight:
    """An operand without a material may have the feature's."""
    if piece.densities or own.kg_m3 is None:
        return piece.weight
    body = piece.volume.with_mass(piece.volume.mass_kg * own.kg_m3)
    if own.kg_m3 >= (1 - _ALIKE) * STEEL_KG_M3:
        return Weight.sure(body, own.name)
    return Weight(body, own.name, body, piece.weight.most, "is partly made of a shape without material")


def _added(weights: Sequence[Weight]) -> Weight:
    def together(bodies: Iterable[Body | None]) -> Body | None:
        return found if (found := combined(filter(None, bodies))).mass_kg else None

    origin = " and ".join(dict.fromkeys(weight.origin for weight in weights if weight.body))
    body, is_typed = together(weight.body for weight in weights), any(weight.is_typed for weight in weights)
    if not (doubts := [weight.doubt for weight in weights if weight.doubt]) and body:
        return Weight.sure(body, origin, is_typed)
    least, most = together(weight.least for weight in weights), together(weight.most for weight in weights)
    return Weight(body, origin or weights[0].origin, least, most, doubts[0], is_typed)


def _filled(volume: Body, kg_m3: float) -> Body | None:
    return volume.with_mass(volume.mass_kg * kg_m3) if volume.mass_kg else None


def _less(body: Body, kilograms: float) -> Body:
    return body.with_mass(max(body.mass_kg - kilograms, 0.0))


def _mass(body: Body | None) -> float:
    return body.mass_kg if body else 0.0


def _are_alike(first: Body | None, second: Body | None, share: float = _ALIKE) -> bool:
    return math.isclose(_mass(first), _mass(second), rel_tol=share)
