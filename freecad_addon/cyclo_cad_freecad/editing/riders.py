"""Proposes the parts that a gearbox carries, from what touches its turning side, and lists them on it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import Materials

from cyclo_cad.errors import quoted
from cyclo_cad.machine.model import Machine, Part
from cyclo_cad.machine.topology import Topology
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of
from cyclo_cad_freecad.objects.motion import add_motion, motion_of, parts_of, set_parts
from cyclo_cad_freecad.reading.contact import Boxes, Placed
from cyclo_cad_freecad.reading.loads import part_name
from cyclo_cad_freecad.reading.masses import Masses
from cyclo_cad_freecad.reading.matter import matter_of
from cyclo_cad_freecad.reading.scene import read_scene
from cyclo_cad_freecad.reading.strays import strays_in
from cyclo_cad_freecad.reading.structure import Structure
from cyclo_cad_freecad.reading.touching import TOUCH_MM, shapes_by_side
from cyclo_cad_freecad.reading.weights import material_of

_BEARS_MM = 0.05  # a part that lies on one side may clear the other by less than what counts as touching
_TURNS, _HELD, _BOTH = "turns", "held", "both"


class Rider(NamedTuple):
    part: Instance
    why: str
    is_proposed: bool
    unweighed: tuple[DocumentObject, ...]  # its shapes that have neither a material nor a part mass


class _Node(NamedTuple):
    part: Instance  # an imported gearbox that is not yet checked is one part
    label: str
    side: str = ""  # of a place that is known
    is_sure: bool = True  # False for the gearbox's faces without a side, which count only where nothing else does


def propose(gearbox: DocumentObject, replaced: DocumentObject = None) -> list[Rider]:
    """Each loose part goes with what it reaches through the fewest others: the turning side, or what is held."""
    structure = Structure(read_scene(gearbox.Document))
    if (own := next((at for at in structure.indices if at.source is gearbox), None)) is None:
        return []  # it is only the source of links
    nodes, shapes = zip(*(at for at in _nodes(structure, own) if at[0].part.source is not replaced), strict=True)
    reached = _spread(nodes, Boxes(shapes))
    masses = Masses(structure.typed, structure.stock.parts, {})
    listed = structure.listed[structure.indices[own]]
    riders = {}
    for number, (side, source) in reached.items():
        part = nodes[number].part
        if side != _HELD and part not in riders:
            why = source if side == _BOTH else f"touches {source}"
            is_proposed = side == _TURNS or not listed.isdisjoint(part.lineage)
            riders[part] = Rider(part, why, is_proposed, tuple(_unweighed(part, masses)))
    return list(riders.values())


def carry(gearbox: DocumentObject, riders: Sequence[Rider], material: str = "") -> None:
    """List the proposed ones and no other of these, and give the material to those of them that have no mass."""
    carried = [rider for rider in riders if rider.is_proposed]
    if (motion := motion_of(gearbox)) is None and not carried:
        return
    motion = motion or add_motion(gearbox)
    offered = {rider.part.reference for rider in riders}
    kept = [part for part in parts_of(motion, "Carries") if part not in offered]
    set_parts(motion, "Carries", [*kept, *(rider.part.reference for rider in carried)])
    card = materials()[material] if material else None
    for obj in dict.fromkeys(obj for rider in carried for obj in rider.unweighed) if card else ():
        obj.ShapeMaterial = card


def materials() -> dict[str, Any]:
    """Return the cards that have a density, by name."""
    cards = sorted(Materials.MaterialManager().Materials.values(), key=lambda card: card.Name.casefold())
    densities = ((card, card.getPhysicalValue("Density")) for card in cards)
    return {card.Name: card for card, density in densities if density is not None and density.Value > 2e-9}


def _unweighed(part: Instance, masses: Masses) -> Iterator[DocumentObject]:
    """Not a gearbox, which has its catalogue's mass; nor a part of another file, which one Undo would not reach."""
    obj = part.source
    is_plain = obj.isDerivedFrom("Part::Feature") and not kind_of(obj) and obj.Document is part.root.Document
    if is_plain and not material_of(obj).kg_m3 and (weight := masses.weight(part)) and not weight.body:
        yield obj


def _nodes(structure: Structure, own: Instance) -> Iterator[tuple[_Node, Placed]]:
    parts = tuple(Part(part_name(leaf), leaf.label, None) for leaf in structure.stock.parts)
    unlisted = tuple(replace(drive, carries=frozenset()) for drive in structure.drives)
    topology = Topology(Machine(structure.scene.gravity_ms2, parts, structure.ties, unlisted))
    index = structure.indices[own]
    strays = {leaf: at.instance for at in strays_in(structure.stock) if at.is_sure for leaf in at.instance.leaves()}
    for leaf in each(structure.stock.parts):
        if leaf not in structure.indices and leaf not in structure.excluded and leaf not in structure.stock.templates:
            part, owner = strays.get(leaf, leaf), topology.owner(leaf.key)
            is_packed = leaf not in structure.held and topology.group(leaf.key) == topology.group(own.key)
            is_packed &= not any(structure.is_mechanism(at) for at in own.lineage[-2:-1])
            side = "" if owner is None or is_packed else _TURNS if owner == index else _HELD
            yield _Node(part, quoted(part.label), side), Placed(matter_of(leaf.source), leaf.matrix)
    # The gearboxes come last, as in an evaluation, which then finds these distances already measured.
    for gearbox, drive in zip(structure.indices, structure.drives, strict=True):
        turning = "housing" if drive.case.fixed == "flange" else "output"
        for side, shape in shapes_by_side(gearbox, drive.envelope):
            turns = bool(side) and (side == "output") == (turning == "output")
            if gearbox is own:
                yield _Node(own, f"the {side or 'faces without a side'}", _TURNS if turns else _HELD, bool(side)), shape
            elif turns:  # what that turns is listed there
                yield _Node(gearbox, f"the {side} of {quoted(gearbox.label)}", _HELD), shape
            else:
                yield _Node(gearbox, quoted(gearbox.label)), shape


def _spread(nodes: Sequence[_Node], boxes: Boxes) -> dict[int, tuple[str, str]]:
    """Return the side of each loose node that is reached, and from what. What touches both sides spreads last."""
    sides = {number: node.side for number, node in enumerate(nodes) if node.side}
    reached: dict[int, tuple[str, str]] = {}
    front, undecided = list(sides), list[int]()
    while front or undecided:
        if not front:
            front, undecided = undecided, []
        met: dict[int, list[int]] = {}
        for source in each(front, "Finding what the parts touch"):
            for other in (at for at in boxes.around(source, TOUCH_MM).tolist() if at not in sides):
                is_known = nodes[other].part is nodes[source].part  # the two sides of another gearbox
                if not (is_known and nodes[source].side) and boxes.are_within(source, other, TOUCH_MM):
                    met.setdefault(other, []).append(source)
        front = []
        for number, sources in met.items():
            sources = [at for at in sources if nodes[at].is_sure] or sources
            if len({sides[at] for at in sources}) > 1:
                sources = [at for at in sources if boxes.are_within(at, number, _BEARS_MM)] or sources
            reached[number] = _decided({sides[at]: nodes[at].label for at in reversed(sources)})
            (undecided if reached[number][0] == _BOTH else front).append(number)
        sides |= {number: reached[number][0] for number in met}
    return reached


def _decided(touched: dict[str, str]) -> tuple[str, str]:
    if len(touched) > 1:
        return _BOTH, f"touches both {' and '.join(touched[at] for at in (_TURNS, _HELD) if at in touched)}"
    ((side, label),) = touched.items()
    return side, f"hangs on {label}, which touches both sides" if side == _BOTH else label
