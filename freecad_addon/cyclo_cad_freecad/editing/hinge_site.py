"""A revolute joint that is to get a gearbox: its two sides, and the room between their parts."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from FreeCAD import Placement

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import WORLD
from cyclo_cad.machine.topology import Topology
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.mating import Side
from cyclo_cad_freecad.document.anchors import datum_of
from cyclo_cad_freecad.document.instances import Instance, Tree, as_placement
from cyclo_cad_freecad.document.joints import has_lost_a_side, is_active
from cyclo_cad_freecad.document.stored import Document, DocumentObject, is_frozen, kind_of
from cyclo_cad_freecad.editing.neighbours import Span, probed
from cyclo_cad_freecad.editing.placement import TURNED_OVER
from cyclo_cad_freecad.reading.hinges import are_in_line
from cyclo_cad_freecad.reading.joint_settings import original_of, places_of
from cyclo_cad_freecad.reading.joints import PlacedJoint
from cyclo_cad_freecad.reading.scene import read_scene
from cyclo_cad_freecad.reading.stock import Stock
from cyclo_cad_freecad.reading.structure import Structure

_PROBES = (0.93, 0.6, 0.3)  # of a face's radius; the screws are near its rim
_SAME_MM = 1e-3


class Room(NamedTuple):
    """Along the way that the output faces, in mm."""

    output_mm: float  # from the joint to the output face
    lack_mm: float | None  # by which the housing's seat lies behind the wall that holds it. None: no such wall


class HingeSite:
    """Its sides are 0 and 1, as the joint has them. Placements are those of the joint's own document."""

    def __init__(self, document: Document, selected: DocumentObject) -> None:
        scene = read_scene(document)
        self.document, self.joint = document, original_of(scene.tree, selected)
        self.label, self.assembly = quoted(self.joint.Label), self.joint.getParentGeoFeatureGroup()
        self._require_sound()
        structure = Structure(scene)
        stated = [pair for pair in zip(structure.joints, structure.stated, strict=True) if pair[0].object is self.joint]
        tree = scene.tree if self.joint.Document is document else Tree(self.joint.Document)
        holder = tree.pick((self.assembly, "")).instance
        own = [at for at in places_of(tree, self.joint) if holder in at.picks[0].instance.lineage]
        if not (stated and own):
            raise InputError(f"The joint {self.label} is not in this document's assembly.")
        self.placed, (self.shown, joint) = own[0], stated[0]
        if fault := self.placed.fault() or self.shown.fault():
            raise InputError(f"{fault} Solve the assembly first.")
        self._require_undriven(structure, self.shown)
        self.has_moves = bool(joint.plan and joint.plan.moves)
        self.frames = [as_placement(frame) for frame in self.placed.frames]
        self.in_assembly = as_placement(holder.matrix).inverse()
        self.drawn_deg = math.degrees(joint.drawn)  # as the active document shows it
        self.limits_deg = self.placed.limits("Angle")
        self.lasting = [self._lasting(side) for side in (0, 1)]
        self.labels = [pick.instance.label for pick in self.placed.picks]
        parts, leaves = set(Stock(tree).parts), [pick.instance.leaves() for pick in self.placed.picks]
        self._leaves = [[at for at in side if at in parts] or side for side in leaves]  # the source of links is no part

        ties = [at.parts for at in structure.ties if at is not joint]
        ties += [(drive.housing, drive.output) for drive in structure.drives]
        from_ground = _steps_from_ground(ties)
        steps = [from_ground.get(part, math.inf) for part in joint.parts]
        if min(steps) == math.inf:
            raise InputError(f"Neither side of the joint {self.label} is held. Ground a part, and joint the others.")
        self.base = steps.index(min(steps))  # the side that stands still
        self.is_bridged = max(steps) < math.inf  # by another bearing, or a loop

    def _lasting(self, side: int) -> list[Any]:
        """The gearbox's pilot will cut a pin's rim away. So the part is held as a whole, unless by a datum."""
        reference, pick = list(getattr(self.joint, f"Reference{side + 1}")), self.placed.picks[side]
        is_safe = datum_of(pick)[0] is not None or kind_of(pick.instance.source)
        return reference if is_safe else reference_to(reference[0], pick.instance)

    def _require_sound(self) -> None:
        joint = self.joint
        if joint.JointType != "Revolute":
            raise InputError(f"{self.label} is a {joint.JointType} joint. A gearbox drives a Revolute one.")
        if not is_active(joint) or is_frozen(joint):
            raise InputError(f"The joint {self.label} is {'frozen' if is_active(joint) else 'suppressed'}. Restore it.")
        if has_lost_a_side(joint):
            raise InputError(f"The joint {self.label} has lost a part, a face or an edge. Mend it first.")
        if self.assembly is None or self.assembly.TypeId != "Assembly::AssemblyObject":
            raise InputError(f"The joint {self.label} is in no assembly.")

    def _require_undriven(self, structure: Structure, shown: PlacedJoint) -> None:
        supports = Topology(structure.unweighed()).supports
        for gearbox, index in structure.indices.items():
            is_on_it = any(pick.instance is gearbox for pick in shown.picks)
            is_support = any(at.name == shown.name for at in supports.get(index, ()))
            if is_support or (is_on_it and are_in_line(gearbox.matrix, shown.frames[0])):
                raise InputError(
                    f"{quoted(gearbox.label)} drives the joint {self.label} already. Size It for Me changes its size."
                )

    def axes(self, holder: int, flipped: bool) -> Placement:
        """Return the joint's axes with +Z the way that the output faces: from the housing's part to the other."""
        own, other = (self._middle_mm(side) for side in (holder, 1 - holder))
        return self.frames[0] if (other >= own) != flipped else self.frames[0] * TURNED_OVER

    def room(self, axes: Placement, holder: int, envelope: Envelope, levels_mm: Mapping[Side, float]) -> Room:
        """`levels_mm` are those of the parts' faces on the gearbox, by its side, where they are not its own faces'."""
        faces = {face.name: face for face in envelope.faces}
        driven = self._nearest(1 - holder, axes, faces["OutputFace"].diameter / 2)
        output_mm = round(driven.start - levels_mm.get("output", 0.0), 6) if driven else 0.0
        wall = self._nearest(holder, axes, (seat := faces["HousingFace"]).diameter / 2)
        if wall is None or wall.start > output_mm - _SAME_MM:
            return Room(output_mm, None)
        return Room(output_mm, round(wall.start - (output_mm + levels_mm.get("housing", seat.z)), 6))

    def _middle_mm(self, side: int) -> float:
        """Where a side's material lies along the joint's axis, close to that axis."""
        found = (self._nearest(side, self.frames[0], radius) for radius in (50, 15, 200))
        return next(((span.start + span.end) / 2 for span in found if span), 0.0)

    def _nearest(self, side: int, axes: Placement, radius: float) -> Span | None:
        for share in _PROBES:
            if spans := list(_around(self._leaves[side], axes, share * radius)):
                return min(spans, key=lambda at: (round(max(at.start, -at.end, 0), 3), at.end - at.start))
        return None


def reference_to(component: DocumentObject, part: Instance, within: str = "") -> list[Any]:
    """Return a joint's reference to a part of a component."""
    depth = [at.object for at in part.lineage].index(component)
    sub = "".join(f"{at.step}." for at in part.lineage[depth + 1 :]) + within
    return [component, [sub, sub]]


def _around(leaves: Iterable[Instance], axes: Placement, radius: float) -> Iterator[Span]:
    turns = [math.tau * (step + 0.3) / 12 for step in range(12)]  # off the planes in which seams lie
    ends = np.array([[(radius * math.cos(at), radius * math.sin(at), z, 1) for z in (-2000, 2000)] for at in turns])
    for leaf in (leaf for leaf in leaves if leaf.source.isDerivedFrom("Part::Feature")):
        yield from probed(leaf, axes, ends)


def _steps_from_ground(ties: Iterable[tuple[str, str]]) -> dict[str, int]:
    beside = defaultdict(list)
    for first, second in ties:
        beside[first].append(second)
        beside[second].append(first)
    steps, reached = {WORLD: 0}, [WORLD]
    for place in reached:
        further = [other for other in dict.fromkeys(beside[place]) if other not in steps]
        steps |= dict.fromkeys(further, steps[place] + 1)
        reached += further
    return steps
