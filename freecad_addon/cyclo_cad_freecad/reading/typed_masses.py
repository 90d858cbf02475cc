"""Reads the Part Mass objects, and finds what each one is for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.mass import Body, is_inertia, tensor
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Instance, Reference, Tree, containers_of, normalised
from cyclo_cad_freecad.document.stored import DocumentObject, objects_of
from cyclo_cad_freecad.objects.part_mass import ALL_TOGETHER, INERTIAS, weighed_by


@dataclass(frozen=True, eq=False)
class TypedMass:
    object: DocumentObject
    mass_kg: float
    centre_m: Array | None  # in the axes of its part, as is the inertia
    inertia_kgm2: Array | None

    def on(self, shape: Body, frame: Array) -> Body:
        """`shape` gives what is not typed. `frame` places the part's axes in those of the shape, in metres."""
        even, turn = shape.with_mass(self.mass_kg), frame[:3, :3] / np.linalg.norm(frame[:3, :3], axis=0)
        centre = even.centre_m if self.centre_m is None else frame[:3, :3] @ self.centre_m + frame[:3, 3]
        inertia = even.inertia_kgm2 if self.inertia_kgm2 is None else turn @ self.inertia_kgm2 @ turn.T
        return Body(self.mass_kg, centre, inertia)


@dataclass(frozen=True, eq=False)
class Claim:
    """A typed mass in one place."""

    typed: TypedMass
    holders: tuple[Instance, ...]  # the parts or containers that weigh this together
    remoteness: int  # the links between them and what was picked


class TypedMasses:
    def __init__(self, tree: Tree, faults: list[str]) -> None:
        self.tree = tree
        self.of_objects: dict[DocumentObject, TypedMass] = {}  # also of those that only features in other files show
        self.claims: dict[Instance, list[Claim]] = defaultdict(list)  # the one that counts comes first
        self.objects: list[DocumentObject] = []
        for document in tree.document.getDependentDocuments(False):
            for obj in objects_of(document, "PartMass"):
                try:
                    self._add(obj)
                    self.objects.append(obj)
                except InputError as error:
                    faults.append(
                        explained(
                            f"The part mass {quoted(obj.Label)} cannot be used: {str(error).rstrip('.')}.",
                            Cause.UNUSABLE,
                            obj.FullName,
                        )
                    )
        for claims in self.claims.values():
            claims.sort(key=lambda claim: (claim.remoteness, -claim.typed.mass_kg))

    def claim_on(self, leaf: Instance) -> Claim | None:
        """Return the innermost."""
        return next((self.claims[at][0] for at in reversed(leaf.lineage) if at in self.claims), None)

    def _add(self, obj: DocumentObject) -> None:
        typed, parts = _read(obj), list(dict.fromkeys(map(_whole_part, weighed_by(obj))))
        if obj.MassOf == ALL_TOGETHER and len(parts) > 1:
            found = [tuple(pick.instance for pick in place.picks) for place in self.tree.locate(*parts)]
            if not found and any(self.tree.showing(target) for target, _ in parts):
                raise InputError("its parts are linked one by one. Link a container that holds them all")
            claims = [Claim(typed, holders, 0) for holders in found]
        else:
            claims = [claim for part in parts for claim in self._claims(typed, part)]
        for claim in claims:
            for holder in claim.holders:
                self.claims[holder].append(claim)

    def _claims(self, typed: TypedMass, part: Reference) -> Iterator[Claim]:
        target, sub = part
        if not sub and typed.mass_kg > self.of_objects.setdefault(target, typed).mass_kg:
            self.of_objects[target] = typed
        for instance in self.tree.showing(target):
            remoteness = instance.aliases.index(target) - bool(sub)  # one element of an array before the whole
            yield Claim(typed, (self.tree.within(instance, sub).instance,), remoteness)


def _read(obj: DocumentObject) -> TypedMass:
    if not weighed_by(obj):
        raise InputError("its Part is empty, or has been deleted")
    if (mass_kg := quantities.read(obj, "Mass")) <= 0:
        raise InputError("its Mass must be above 0 kg")
    centre_m = np.array(quantities.read_vector(obj, "Centre")) / 1000
    if centre_m.any() and not obj.HasCentre:
        raise InputError(
            "it has a Centre, and HasCentre is off. Turn that on; or, if the shape's centre is right, set it to 0"
        )
    if not is_inertia(inertia := tensor(*(quantities.read(obj, name) for name in INERTIAS))):
        raise InputError("no body has its inertia, which is negative about some axis")
    if inertia.any() and not inertia.diagonal().all():
        raise InputError("it gives the inertia about some axes only. Give all of Ixx, Iyy and Izz, or none")
    return TypedMass(obj, mass_kg, centre_m if obj.HasCentre else None, inertia if inertia.any() else None)


def _whole_part(reference: Reference) -> Reference:
    """A click on a face, or on a feature of a body, means the part."""
    target, sub = normalised(reference)
    bodies = [obj for obj in containers_of(target) if obj.isDerivedFrom("PartDesign::Body")]
    if bodies and not target.isDerivedFrom("PartDesign::Body"):
        return bodies[-1], ""
    return target, sub[: sub.rfind(".") + 1] if target.getSubObjects() else ""
