"""Proposes the parts that a gearbox carries, from what touches its turning side, and lists them on it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import Drive
from cyclo_cad.machine.topology import Topology
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.instances import Instance, Reference, Tree
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.editing.sides_reached import BOTH, HELD, TURNS, Node, Reach, sides_reached
from cyclo_cad_freecad.objects.motion import add_motion, motion_of, parts_of, set_parts
from cyclo_cad_freecad.reading.contact import Boxes, Placed
from cyclo_cad_freecad.reading.masses import Masses
from cyclo_cad_freecad.reading.matter import matter_of
from cyclo_cad_freecad.reading.places import Places
from cyclo_cad_freecad.reading.scene import read_scene
from cyclo_cad_freecad.reading.strays import strays_in
from cyclo_cad_freecad.reading.structure import Structure, members_of
from cyclo_cad_freecad.reading.touching import shapes_by_side
from cyclo_cad_freecad.reading.weights import material_of, materials

_ORDER = (TURNS, BOTH, HELD, "")


class Rider(NamedTuple):
    part: Instance
    why: str
    is_proposed: bool
    unweighed: tuple[DocumentObject, ...]  # its shapes that have neither a material nor a part mass
    is_beyond: bool  # it is a gearbox that is not checked yet, or hangs on one
    listed_in: tuple[DocumentObject, ...]  # the motions of this file, of the gearbox and its carriers, that list it


def propose(gearbox: DocumentObject, replaced: DocumentObject = None, *, keeps_list: bool = True) -> list[Rider]:
    """Offer the loose parts that may ride on it, and all that it lists. `keeps_list` proposes those in any case."""
    structure = Structure(read_scene(gearbox.Document))
    if (own := next((at for at in structure.indices if at.source is gearbox), None)) is None:
        return []  # it is only the source of links
    nodes, shapes = zip(*(at for at in _nodes(structure, own) if at[0].part.source is not replaced), strict=True)
    reached = sides_reached(nodes, Boxes(shapes))
    masses = Masses(structure.typed, structure.stock.parts, {})
    beyond, riders = _beyond_unchecked(nodes, reached), dict[Instance, Rider]()
    for number in (at for at, node in enumerate(nodes) if not node.side):
        reached.setdefault(number, Reach("", "touches nothing that turns", ()))
    ours = {index for at, index in structure.indices.items() if at.source in (gearbox, replaced)}
    inner = ours.union(_topology(structure, structure.drives).carriers(structure.indices[own]))
    for number, (side, why, _) in sorted(reached.items(), key=lambda entry: _ORDER.index(entry[1].side)):
        part, may_turn = nodes[number].part, side in (TURNS, BOTH)
        lists = {at for at, listed in structure.listed.items() if not listed.isdisjoint(part.lineage)}
        is_listed, is_further_out = bool(lists & ours), bool(lists - inner) and side != TURNS and keeps_list
        if part not in riders and (may_turn or is_listed) and not is_further_out:
            motions = filter(None, map(structure.motions.get, lists & (inner if may_turn else ours)))
            riders[part] = Rider(
                part,
                why if may_turn else f"is listed, but {why}",
                side == TURNS or (keeps_list and is_listed),
                () if number in beyond else tuple(_unweighed(part, masses)),
                number in beyond,
                tuple(motion for motion in motions if motion.Document is gearbox.Document),
            )
    return list(riders.values())


def _beyond_unchecked(nodes: Sequence[Node], reached: Mapping[int, Reach]) -> set[int]:
    """Their material is asked for with that gearbox."""
    beyond: set[int] = set()
    for number, reach in reached.items():
        if nodes[number].is_unchecked_gearbox or beyond.issuperset(reach.sources):
            beyond.add(number)
    return beyond


def carry(gearbox: DocumentObject, riders: Sequence[Rider], material: str = "") -> None:
    """List the proposed ones, and give the material to those of them that have no mass. The others are unlisted."""
    carried, left = ([rider for rider in riders if rider.is_proposed == wanted] for wanted in (True, False))
    for motion in dict.fromkeys(motion for rider in left for motion in rider.listed_in):
        entries = _without(parts_of(motion, "Carries"), [rider.part for rider in left], Tree(motion.Document))
        set_parts(motion, "Carries", list(entries))
    if carried:
        motion = motion_of(gearbox) or add_motion(gearbox)
        set_parts(motion, "Carries", [*parts_of(motion, "Carries"), *(rider.part.reference for rider in carried)])
    if material:
        card = materials()[material]
        for obj in dict.fromkeys(obj for rider in carried for obj in rider.unweighed):
            obj.ShapeMaterial = card


def _without(entries: Sequence[Reference], parts: Sequence[Instance], tree: Tree) -> Iterator[Reference]:
    """A folder or a container that holds one of the parts gives way to its other members."""
    holders = {at.key for part in parts for at in part.lineage}
    leaving = {leaf.key for part in parts for leaf in part.leaves()}
    for entry in entries:
        shown = [place.picks[0].instance for member in members_of([entry]) for place in tree.locate(member)]
        if holders.isdisjoint(at.key for at in shown) and leaving.isdisjoint(at.key for at in shown):
            yield entry
        else:
            yield from (leaf.reference for at in shown for leaf in at.leaves() if leaf.key not in leaving)


def _unweighed(part: Instance, masses: Masses) -> Iterator[DocumentObject]:
    """Not a gearbox, which has its catalogue's mass; nor a part of another file, which one Undo would not reach."""
    obj = part.source
    is_plain = obj.isDerivedFrom("Part::Feature") and not kind_of(obj) and obj.Document is part.root.Document
    if is_plain and not material_of(obj).kg_m3 and (weight := masses.weight(part)) and not weight.body:
        yield obj


def _topology(structure: Structure, drives: tuple[Drive, ...]) -> Topology:
    machine = structure.unweighed()
    parts = tuple(replace(part, excluded=False) for part in machine.parts)
    return Topology(replace(machine, parts=parts, drives=drives))


def _nodes(structure: Structure, own: Instance) -> Iterator[tuple[Node, Placed]]:
    topology = _topology(structure, tuple(replace(drive, carries=frozenset()) for drive in structure.drives))
    index, places = structure.indices[own], Places(topology)
    strays = {
        leaf: whole for at in strays_in(structure.stock) if at.is_sure for whole in at.parts for leaf in whole.leaves()
    }
    for leaf in each(structure.stock.parts):
        if leaf not in structure.indices and leaf not in structure.excluded and leaf not in structure.stock.templates:
            part, owner = strays.get(leaf, leaf), places.of(leaf.key)
            is_packed = leaf not in structure.held and topology.group(leaf.key) == topology.group(own.key)
            is_packed &= not any(structure.is_mechanism(at) for at in own.lineage[-2:-1])
            side = "" if owner is None or is_packed else TURNS if owner == index else HELD
            node = Node(part, quoted(part.label), side, is_unchecked_gearbox=leaf in strays)
            yield node, Placed(matter_of(leaf.source), leaf.matrix)
    # The gearboxes come last, as in an evaluation, which then finds these distances already measured.
    for gearbox, drive in zip(structure.indices, structure.drives, strict=True):
        turning = "housing" if drive.case.fixed == "flange" else "output"
        for side, shape in shapes_by_side(gearbox, drive.envelope):
            turns = bool(side) and (side == "output") == (turning == "output")
            if gearbox is own:
                yield Node(own, f"the {side or 'faces without a side'}", TURNS if turns else HELD, bool(side)), shape
            elif turns:  # what that turns is listed there
                yield Node(gearbox, f"the {side} of {quoted(gearbox.label)}", HELD), shape
            else:
                yield Node(gearbox, quoted(gearbox.label)), shape
