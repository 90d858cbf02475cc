"""Weighs the parts of a machine: by the mass that is typed for them, or else by their material."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad_freecad.document.consulted import is_visible
from cyclo_cad_freecad.document.features import operands_of
from cyclo_cad_freecad.document.instances import Instance, containers_of, is_shown_in
from cyclo_cad_freecad.document.stored import kind_of
from cyclo_cad_freecad.objects.fittings import is_fitting
from cyclo_cad_freecad.objects.part_mass import weighed_by
from cyclo_cad_freecad.reading.matter import in_metres, matter_of
from cyclo_cad_freecad.reading.scales import Scales
from cyclo_cad_freecad.reading.typed_masses import Claim, TypedMasses
from cyclo_cad_freecad.reading.weights import Weight, material_of


class Masses:
    """`counted` are all parts that could be weighed. Weighing is slow, so only those that are asked for are."""

    def __init__(self, typed: TypedMasses, counted: Iterable[Instance], doubtful: Mapping[Instance, str]) -> None:
        self.typed, self._doubtful, self._scales = typed, doubtful, Scales(typed.of_objects)
        self.shares: dict[Claim, list[Instance]] = defaultdict(list)  # the first bears the whole mass
        self._claims: dict[Instance, Claim] = {}
        self._around: dict[Claim, list[Claim]] = defaultdict(list)  # by an inner one: those that have no part left
        for leaf in sorted(counted, key=lambda leaf: (leaf in doubtful, kind_of(leaf.source) == "Gearbox")):
            if claim := typed.claim_on(leaf):
                self._claims[leaf] = claim
                self.shares[claim].append(leaf)
        for outer in dict.fromkeys(claims[0] for claims in typed.claims.values() if claims[0] not in self.shares):
            if inner := self._within(outer):
                self._around[inner[0]].append(outer)

    def label(self, leaf: Instance) -> str:
        claim = self._claims.get(leaf)
        return ", ".join(at.label for at in claim.holders) if claim and self.shares[claim][0] is leaf else leaf.label

    def is_shared(self, leaf: Instance) -> bool:
        """Whether its mass is in one that is typed for other parts too."""
        return leaf in self._claims and self.shares[self._claims[leaf]][0] is not leaf

    def weight(self, leaf: Instance) -> Weight | None:
        """Return it where it stands. A gearbox without a typed mass has none, and brings its own."""
        if (claim := self._claims.get(leaf)) is None:
            return None if kind_of(leaf.source) == "Gearbox" else self._untyped(leaf)
        first = self.shares[claim][0]
        return self._typed(claim) if leaf is first else Weight.sure(Body.point(0.0), f"in {self.label(first)}", True)

    def own_body(self, leaf: Instance) -> Body | None:
        """Return a part's mass if it is sure, and that part's alone."""
        claim, weight = self._claims.get(leaf), self.weight(leaf)
        is_alone = claim is None or len(self.shares[claim]) == 1
        return weight.body if weight and is_alone and not weight.doubt else None

    def _untyped(self, leaf: Instance) -> Weight:
        """A link can take a part out of a container that has a typed mass."""
        weight = self._by_material(leaf)
        for container in containers_of(leaf.source) if self.typed.of_objects else ():
            typed = self.typed.of_objects.get(container)
            if typed and weight.most and typed.mass_kg > weight.most.mass_kg:
                doubt = f"is linked out of {quoted(container.Label)}, which has a typed mass"
                weight = replace(weight, most=weight.most.with_mass(typed.mass_kg), doubt=doubt)
        return weight

    def _by_material(self, leaf: Instance) -> Weight:
        if is_fitting(leaf.source) and leaf.source.isValid() and (own := leaf.source.Proxy.body(leaf.source)):
            return Weight.sure(own[0].placed(in_metres(leaf.matrix)), own[1], is_typed=True)
        weight = self._scales.weight(leaf.source).placed(in_metres(leaf.matrix))
        for kg_m3, name in (material_of(at.source) for at in leaf.lineage[:-1]):  # an array of links has one too
            if kg_m3 and not weight.is_typed and (volume := volume_of(leaf)).mass_kg:
                body, doubt = volume.with_mass(volume.mass_kg * kg_m3), "has another material than its array"
                weight = weight.or_else(body, doubt, name) if weight.body else Weight.sure(body, name)
        return weight

    def _typed(self, claim: Claim) -> Weight:
        leaves, mass_kg = self.shares[claim], claim.typed.mass_kg
        if not (weight := self._spread(claim)).body:
            return weight
        body = weight.body
        for other_kg, doubt in self._other_readings(claim):
            weight = weight.or_else(body.with_mass(other_kg), doubt)
        # A mass that is typed on an operand is one more that lies within this one.
        own = {leaf: self._by_material(leaf) for leaf in leaves if len(leaves) > 1 or operands_of(leaf.source)}
        if (inner := combined(at.body for at in own.values() if at.is_typed and at.body)).mass_kg > mass_kg:
            return weight.or_else(combined((body, inner)), "holds a shape with a larger typed mass than its own")
        # One material throughout is an outline's. Several were chosen, and may be those of a workpiece.
        heavier = {leaf: at.body for leaf, at in own.items() if at.body and at.body.mass_kg > 1.02 * mass_kg}
        if heavier and len({at.origin for at in own.values()}) > 1:
            doubt = f"holds {quoted(next(iter(heavier)).label)}, which by its material is heavier than all of it"
            return replace(weight, most=combined((weight.most or body, *heavier.values())), doubt=doubt)
        return weight

    def _spread(self, claim: Claim) -> Weight:
        """Return the typed mass where it most likely is, with another place for it if there is one."""
        leaves, typed, frame = self.shares[claim], claim.typed, in_metres(claim.holders[0].drawn.matrix)
        sure = [leaf for leaf in leaves if leaf not in self._doubtful and _is_shown(leaf, claim)] or leaves
        if not (shape := self._distribution(sure, typed.mass_kg)).mass_kg:
            return Weight(None, "no shape", None, None)
        origin = "typed" if len(leaves) == 1 else f"typed for {len(leaves)} shapes together"
        weight = Weight.sure(typed.on(shape, frame), origin, is_typed=True)
        if _is_misplaced(claim, leaves):
            most = replace(typed, centre_m=None).on(shape, frame)
            return replace(weight, most=most, doubt="has a typed centre of gravity that lies outside it")
        if typed.centre_m is None and (other := next((leaf for leaf in leaves if leaf not in sure), None)):
            doubt = f"may be spread over {quoted(other.label)} too, which {self._doubtful.get(other, 'is hidden')}"
            return replace(weight, most=typed.on(self._distribution(leaves, typed.mass_kg), frame), doubt=doubt)
        return weight

    def _distribution(self, leaves: list[Instance], mass_kg: float) -> Body:
        """Materials tell how a mass is spread. What they leave of it goes evenly to the shapes without one."""
        bodies = {leaf: None if kind_of(leaf.source) == "Gearbox" else self._by_material(leaf).body for leaf in leaves}
        known, rest = (
            combined(filter(None, bodies.values())),
            combined(volume_of(at) for at in leaves if not bodies[at]),
        )
        if not rest.mass_kg:
            return known
        if known.mass_kg < mass_kg:
            return combined((known, rest.with_mass(mass_kg - known.mass_kg)))
        return combined(map(volume_of, leaves))

    def _other_readings(self, claim: Claim) -> Iterator[tuple[float, str]]:
        mass_kg, rivals = claim.typed.mass_kg, self.typed.claims[claim.holders[0]]
        if len(equals := [at.typed.mass_kg for at in rivals if at.remoteness == claim.remoteness]) > 1:
            yield from ((kg, "has several typed masses") for kg in (min(equals), sum(equals)))
        if (inner := self._within(claim)) and (rest_kg := mass_kg - _total_kg(inner)) >= 0:
            names = ", ".join(quoted(at.holders[0].label) for at in inner[:3])
            yield rest_kg, f"has a typed mass that may or may not include that of {names}"
        for outer in self._around.get(claim, ()):
            if (rest_kg := outer.typed.mass_kg - _total_kg(self._within(outer))) != 0:
                added_kg = rest_kg if rest_kg > 0 else outer.typed.mass_kg
                yield mass_kg + added_kg, f"lies in {quoted(outer.holders[0].label)}, whose typed mass is another"

    def _within(self, outer: Claim) -> list[Claim]:
        found = (self._claims.get(leaf) for holder in outer.holders for leaf in holder.leaves())
        return [claim for claim in dict.fromkeys(found) if claim and not set(claim.holders) & set(outer.holders)]


def volume_of(leaf: Instance) -> Body:
    return matter_of(leaf.source).whole.placed(in_metres(leaf.matrix))


def box_of(leaves: list[Instance], part: Instance) -> Array:
    """Return the lowest and the highest corner around the leaves, in the part's axes."""
    to_part = np.linalg.pinv(part.matrix)
    boxes = ((leaf.matrix, box) for leaf in leaves if (box := matter_of(leaf.source).box) is not None)
    corners = np.array([(to_part @ matrix @ (*at, 1))[:3] for matrix, box in boxes for at in product(*box.T)])
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _is_shown(leaf: Instance, claim: Claim) -> bool:
    """Whether it shows when the container that is weighed does. Elements of a link have no visibility of their own."""
    inside = (at for at in leaf.lineage if at.parent and any(holder in at.parent.lineage for holder in claim.holders))
    return all(
        is_visible(at.object) or at.step.isdigit() or is_shown_in(at.parent.object, at.step, at.object)
        for at in inside
        if at.parent
    )


def _is_misplaced(claim: Claim, leaves: list[Instance]) -> bool:
    """A centre that was left at the origin, or that was meant for another part's axes, need not be near this part."""
    centre_m = claim.typed.centre_m
    if centre_m is None or (centre_m.any() and len(weighed_by(claim.typed.object)) == len(claim.holders)):
        return False
    low, high = box_of(leaves, claim.holders[0].drawn)
    outside_mm = np.abs(1000 * centre_m - np.clip(1000 * centre_m, low, high))
    return bool((outside_mm > 0.1 * math.dist(low, high)).any())


def _total_kg(claims: Collection[Claim]) -> float:
    return sum(claim.typed.mass_kg for claim in claims)
