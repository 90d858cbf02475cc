"""What is known of a mass: a figure, or a least and a most. Unknown is never zero."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import Materials

from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad_freecad.document.consulted import notes
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.reading.matter import Matter

STEEL_KG_M3 = 7900.0

_DEFAULT_MATERIAL = "7f9fd73b-50c9-41d8-b7b2-575a030c1eeb"  # 1 kg/m3, which FreeCAD gives every new or imported part
ALIKE = 2e-3
MIXED = "is made of shapes whose materials differ from each other or from its own"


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
        if not (self.body and self.most) or math.isclose(other.mass_kg, self.most.mass_kg, rel_tol=ALIKE):
            return self
        least = self.least and min(self.least, other, key=kilograms)
        body, most = max(self.body, other, key=kilograms), max(self.most, other, key=kilograms)
        return Weight(body, origin if origin and body is other else self.origin, least, most, doubt, self.is_typed)


class Material(NamedTuple):
    kg_m3: float | None
    name: str  # or why there is no density


def material_of(obj: DocumentObject) -> Material:
    if not obj.isDerivedFrom("Part::Feature"):
        return Material(None, "no material")
    notes().geometry.add(obj)
    material = obj.getPropertyByName("ShapeMaterial")  # asking the attribute would touch the part
    if material.UUID == _DEFAULT_MATERIAL:
        return Material(None, "the default material")
    kg_m3 = _density_of(material)
    return Material(kg_m3, material.Name) if kg_m3 else Material(None, "a material without density")


def materials() -> dict[str, Any]:
    """Return the cards that have a density, by name. A card without one may have the same name."""
    cards = sorted(Materials.MaterialManager().Materials.values(), key=lambda card: card.Name.casefold())
    return {card.Name: card for card in cards if _density_of(card)}


def _density_of(card: Any) -> float | None:
    density = card.getPhysicalValue("Density")
    kg_m3 = 0.0 if density is None else density.Value * 1e9
    return kg_m3 if kg_m3 > 1.001 else None


def evenly(matter: Matter, densities: frozenset[float], origin: str, lacks_material: bool = False) -> Weight:
    """Return the shape at an even density, which is one of these. An unknown one is at most steel's."""
    if not matter.whole.mass_kg:
        return Weight(None, "no shape", None, None)
    if not densities:
        return Weight(None, origin, None, _filled(matter.whole, STEEL_KG_M3), f"has {origin}, so it may be steel")
    low, high = min(densities), max(densities)
    least, body = _filled(matter.solid, low), _filled(combined((matter.solid, matter.enclosed)), high)
    most = _filled(matter.whole, max(high, STEEL_KG_M3) if lacks_material else high)
    if body and are_alike(least, most):
        return Weight.sure(body, origin)
    doubt = MIXED if are_alike(matter.solid, matter.whole) else "has surfaces that are no solid's"
    return Weight(body, origin if body else "no solid", least, most, doubt)


def added(weights: Sequence[Weight]) -> Weight:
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


def kilograms(body: Body | None) -> float:
    return body.mass_kg if body else 0.0


def are_alike(first: Body | None, second: Body | None, share: float = ALIKE) -> bool:
    return math.isclose(kilograms(first), kilograms(second), rel_tol=share)
