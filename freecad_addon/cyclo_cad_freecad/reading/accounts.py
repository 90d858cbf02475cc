"""Gives every shape its mass and its place in the machine, or a doubt about either."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import replace

from cyclo_cad.errors import quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.model import AppliedLoad, Doubt, Joint, Part
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.mass import Body
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.objects.load import takes_own_mass
from cyclo_cad_freecad.reading.loads import PlacedLoad, part_name
from cyclo_cad_freecad.reading.loose import Loose, Placing
from cyclo_cad_freecad.reading.masses import volume_of
from cyclo_cad_freecad.reading.matter import is_shape
from cyclo_cad_freecad.reading.weights import Weight

_NO_MASS_KG = 1e-6  # carries an inertia whose mass is in a load
_THE_SAME_MASS = 0.2  # an annotated mass this near to a part's own is taken to be that

_SOLID_FOR_HOLLOW = 3.0  # a bought part's outline in its material may be this much too heavy


class Accounts:
    def __init__(self, loose: Loose) -> None:
        self.loose, self.structure, self.topology, self.masses = loose, loose.structure, loose.topology, loose.masses
        self.parts: list[Part] = []
        self.doubts: list[Doubt] = []
        self.ties: list[Joint] = []
        self.faults: list[tuple[str, int]] = []  # each with its drive
        self._annotated: dict[Instance, list[PlacedLoad]] = defaultdict(list)
        for placed in self.structure.scene.loads:
            if placed.load.kind == "mass":
                self._annotated[placed.part].append(placed)
        self._weighing: dict[Instance, list[PlacedLoad]] = {}
        self._with_riders = {owner for owner in loose.owners.values() if owner is not None}
        self._with_loads = {self.topology.indices[placed.load.drive] for placed in self.structure.scene.loads}
        stock = self.structure.stock
        reasons = stock.construction | {
            leaf: f"It {stock.doubtful[leaf]}; nothing holds it." for leaf in stock.parts if leaf in loose.templates
        }
        self.construction = [Part(leaf.key, leaf.label, None, remark=why) for leaf, why in reasons.items()]
        for leaf in each([leaf for leaf in stock.parts if leaf not in reasons], "Weighing the parts"):
            self._add(leaf)

    def with_body(self, placed: PlacedLoad) -> AppliedLoad:
        """A mass on a whole solid has that solid's inertia."""
        load, leaf = placed.load, placed.part
        is_solid = is_shape(leaf.source) and leaf not in self.structure.indices
        if takes_own_mass(placed.object):
            if is_solid and leaf not in self.structure.stock.construction and (body := self.masses.own_body(leaf)):
                return replace(load, mass_kg=body.mass_kg, point_m=body.centre_m, inertia_kgm2=body.inertia_kgm2)
            fault = (
                f"The load {quoted(load.label)} takes the mass of {quoted(leaf.label)}, which is not known for sure."
            )
            fault += " Give that part a material or a part mass."
            self.faults.append((explained(fault, Cause.NO_MASS, leaf.key), self.topology.seat_of(load)[0]))
        elif is_solid and placed.is_whole and load.mass_kg and (shape := volume_of(leaf)).mass_kg:
            return replace(load, inertia_kgm2=shape.with_mass(load.mass_kg).inertia_kgm2)
        return load

    def standing_for(self, leaf: Instance) -> list[PlacedLoad]:
        """Return the annotated masses that count in place of a part's own."""
        return (self._annotated if leaf in self.structure.excluded else self._weighing).get(leaf, [])

    def _add(self, leaf: Instance) -> None:
        part = Part(part_name(leaf), self.masses.label(leaf), None, "not been weighed")
        owner, placing = self.topology.owner(part.name), self.loose.placings.get(leaf)
        if leaf in self.structure.excluded:
            self.parts.append(replace(part, label=leaf.label, excluded=True))
        elif placing and not placing.places:
            self.parts.append(replace(part, remark=f"It {placing.cause}."))
        elif placing is None and owner in (None, GROUND) and part.name not in self.loose.spinning:
            if leaf not in self.structure.indices:
                self.parts.append(part)
        elif weight := self.masses.weight(leaf):
            is_stated = placing is None or placing.is_sure or placing.may_leave
            self._add_weighed(leaf, part, self._beside_annotations(leaf, weight, is_stated), placing)

    def _add_weighed(self, leaf: Instance, part: Part, weight: Weight, placing: Placing | None) -> None:
        may_be_none = "" if self.masses.is_shared(leaf) else self.structure.stock.doubtful.get(leaf, "")
        causes = [may_be_none, placing.cause if placing and not placing.is_sure else "", weight.doubt]
        body, least = (None, None) if may_be_none else (weight.body, weight.least)
        origin = "a shape that may be no part" if may_be_none and weight.body else weight.origin
        on: tuple[str, ...] = ()
        if placing and self._is_tied(leaf, placing):
            self.ties.append(Joint("", "", "fixed", (part.name, self.loose.places.node(placing.places[0]))))
            part = replace(part, remark=f"It {placing.cause}." if placing.is_sure else "")
            least = least if placing.is_sure else None
        elif placing and placing.may_leave:
            least = None
        elif placing:
            on = tuple(map(self.loose.places.node, placing.places))
            if self.topology.owner(part.name) in (None, GROUND) and (weight.most is None or weight.most.mass_kg):
                body = least = None
        self.parts.append(replace(part, body=body, mass_origin=origin))
        if weight.most is None and placing:
            drives = map(self.loose.places.drive, placing.places)
            self.faults += [(f"{quoted(part.label)} has no shape, and may be carried.", at) for at in drives]
        elif weight.most and weight.most.mass_kg and (cause := ", and ".join(filter(None, causes))):
            is_held = not may_be_none and (placing is None or placing.is_sure or weight.most.mass_kg <= _NO_MASS_KG)
            cause = cause if weight.most.mass_kg > _NO_MASS_KG else weight.doubt
            self.doubts.append(Doubt(part.name, part.label, cause, least, weight.most, on, is_held, bool(may_be_none)))

    def _is_tied(self, leaf: Instance, placing: Placing) -> bool:
        """Where an axis has only annotations, they may stand for the parts. So its figures stay theirs."""
        if placing.is_sure or not placing.is_likely:
            return placing.is_sure
        index = placing.places[0]
        return index in self._with_riders or index not in self._with_loads or leaf in self.loose.aimed

    def _beside_annotations(self, leaf: Instance, weight: Weight, is_stated: bool) -> Weight:
        """Return what is left to count of a part, given the masses that are annotated on it."""
        if not (loads := self._annotated.get(leaf)) or leaf in self.structure.indices:
            return weight
        always = [at for at in loads if not at.load.emergency and not at.load.segments]
        annotated_kg, own = sum(at.load.mass_kg for at in always), weight.body
        whole = [at for at in loads if at.is_whole and at.load.mass_kg and (at in always or not is_stated)]
        if any(takes_own_mass(at.object) for at in loads):
            weighing = [at for at in loads if takes_own_mass(at.object)]
        elif own and (is_stated or own.mass_kg > _outweighs(weight) * sum(at.load.mass_kg for at in loads)):
            return weight
        elif whole or is_stated or (own and not math.isclose(own.mass_kg, annotated_kg, rel_tol=_THE_SAME_MASS)):
            weighing = whole
        else:
            weighing = [at for at in always if at.load.mass_kg]
        if not weighing:
            return weight
        self._weighing[leaf] = weighing
        nothing = Weight.sure(Body.point(0.0), f"in the load {quoted(weighing[0].load.label)}")
        points_kg = sum(at.load.mass_kg for at in weighing if not at.is_whole)
        if not points_kg or not self._needs_inertia(weighing[0]) or not (shape := volume_of(leaf)).mass_kg:
            return nothing
        # The points may be anywhere on it, so its own inertia is the least that they miss.
        spread = Body(_NO_MASS_KG, shape.centre_m, shape.with_mass(points_kg).inertia_kgm2)
        return replace(nothing, most=spread, doubt="is annotated as a point, which lacks the inertia of its shape")

    def _needs_inertia(self, placed: PlacedLoad) -> bool:
        index = self.topology.indices[placed.load.drive]
        drives = map(self.topology.planned, (index, *self.topology.coupled(index)))
        is_moved = any(joint.stop or (joint.plan and joint.plan.profile) for joint in self.structure.stated)
        return is_moved or any(drive.plan.profile or drive.case.emergency_stop for drive in drives)


def _outweighs(weight: Weight) -> float:
    """Return by how much a part's own mass must exceed an annotated one for that to be a payload."""
    return 1 + _THE_SAME_MASS if weight.is_typed else _SOLID_FOR_HOLLOW
