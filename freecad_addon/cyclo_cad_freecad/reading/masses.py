"""Weighs the parts of a machine: by the mass that is typed for them, or else by their material."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace

from cyclo_cad.errors import quoted
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad_freecad.document.features import operands_of
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.document.stored import kind_of
from cyclo_cad_freecad.reading.matter import in_metres, matter_of
from cyclo_cad_freecad.reading.typed_masses import Claim, TypedMasses
from cyclo_cad_freecad.reading.weights import Scales, Weight, material_of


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
            return None if kind_of(leaf.source) == "Gearbox" else self._by_material(leaf)
        first = self.shares[claim][0]
        return self._typed(claim) if leaf is first else Weight.sure(Body.point(0.0), f"in {self.label(first)}", True)

    def _by_material(self, leaf: Instance) -> Weight:
        weight = self._scales.weight(leaf.source).placed(in_metres(leaf.matrix))
        for kg_m3, name in (material_of(at.source) for at in leaf.lineage[:-1]):  # an array of links has one too
            if kg_m3 and not weight.is_typed and (volume := volume_of(leaf)).mass_kg:
                body, doubt = volume.with_mass(volume.mass_kg * kg_m3), "has another material than its array"
                weight = weight.or_else(body, doubt, name) if weight.body else Weight.sure(body, name)
        return weight

    def _typed(self, claim: Claim) -> Weight:
        leaves, mass_kg = self.shares[claim], claim.typed.mass_kg
        sure, frame = [at for at in leaves if at not in self._doubtful] or leaves, in_metres(claim.holders[0].matrix)
        if not (shape := combined(map(volume_of, sure))).mass_kg:
            return Weight(None, "no shape", None, None)
        weight = Weight.sure(body := claim.typed.on(shape, frame), "typed", is_typed=True)
        if unsure := leaves[len(sure) :]:
            doubt = f"may be spread over {quoted(unsure[0].label)} too, which {self._doubtful[unsure[0]]}"
            weight = replace(weight, most=claim.typed.on(combined(map(volume_of, leaves)), frame), doubt=doubt)
        for other_kg, doubt in self._other_readings(claim):
            weight = weight.or_else(body.with_mass(other_kg), doubt)
        # A mass that is typed on an operand is one more that lies within this one.
        made = (self._by_material(leaf) for leaf in leaves if self.typed.of_objects and operands_of(leaf.source))
        if (inner := combined(at.body for at in made if at.is_typed and at.body)).mass_kg > mass_kg:
            weight = weight.or_else(combined((body, inner)), "holds a shape with a larger typed mass than its own")
        return weight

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


def _total_kg(claims: Collection[Claim]) -> float:
    return sum(claim.typed.mass_kg for claim in claims)
