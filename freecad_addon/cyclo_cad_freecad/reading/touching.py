"""Follows what touches what, from the parts whose place is known to those whose place is not."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.models.envelope import Envelope, Solid
from cyclo_cad.progress import each, pulse
from cyclo_cad_freecad.document.instances import Instance, matrix_of
from cyclo_cad_freecad.objects.shape import build_solid, sides
from cyclo_cad_freecad.reading.contact import Boxes, Placed
from cyclo_cad_freecad.reading.imported import imported_shapes
from cyclo_cad_freecad.reading.matter import Matter, matter_of, neighbour_of, pieces_of
from cyclo_cad_freecad.reading.places import Places

TOUCH_MM = 0.5
GEARBOX_GAP_MM = 20.0  # machines stand nearer to each other than parts do that belong to none
_SHIM_MM = 3.0  # a shim or a washer is often not drawn
_GAPS_MM = (TOUCH_MM, GEARBOX_GAP_MM, 150.0)  # what touches nothing goes with what is nearest


class _Node(NamedTuple):
    instance: Instance
    owner: int | None  # its place. None: it is one of those to be placed
    drive: int | None = None  # of which it is a solid
    is_output: bool = False
    afloat_with: int | None = None  # a drive that nothing holds, on whose standing side it is


@dataclass
class Whereabouts:
    owners: dict[int, str] = field(default_factory=dict)  # places or GROUND, each with how the part comes to it
    gap_mm: float = TOUCH_MM


class Contacts:
    """Spreads out from the parts of each place, and from what stands still, through the parts that are to be placed."""

    def __init__(
        self,
        places: Places,
        gearboxes: Mapping[Instance, int],
        owners: Mapping[Instance, int | None],
        aimed: Mapping[Instance, Collection[int]],
        forces: Iterable[tuple[Instance, Array]],
        ties: Iterable[tuple[Instance, Instance, str]],
    ) -> None:
        """`aimed` has the drives that a loose part's loads name. `ties` say how two parts belong together."""
        self.places, self._aimed = places, aimed
        self.topology = topology = places.topology
        self.nodes = [_Node(leaf, owner, afloat_with=topology.afloat_with(leaf.key)) for leaf, owner in owners.items()]
        shapes = _placed(owners)
        for gearbox, index in gearboxes.items():
            for node, shape in self._solids(gearbox, index):
                self.nodes.append(node)
                shapes.append(shape)
        self.boxes = Boxes(shapes)
        self._numbers: dict[Instance, list[int]] = defaultdict(list)
        for number, node in enumerate(self.nodes):
            self._numbers[node.instance].append(number)
        self._ties: dict[int, dict[int, str]] = defaultdict(dict)
        for first, second, how in ties:
            for one, other in product(self._standing(first), self._standing(second)):
                self._ties[one][other] = self._ties[other][one] = how
        self._around: dict[tuple[int, float], list[int]] = {}
        self._loaded: set[int] = set()
        self._pulling = {at for part, force_n in forces for at in self._beyond_strands(part, force_n)}
        self._reached: set[int] = set()

    def whereabouts(self) -> dict[Instance, Whereabouts]:
        """Return them for the loose parts that are near anything, and for the gearboxes that nothing holds."""
        found: dict[int, Whereabouts] = {}
        waiting = {number for number, node in enumerate(self.nodes) if node.owner is None}
        for gap_mm in _GAPS_MM:
            waiting = {at for at in waiting if gap_mm <= GEARBOX_GAP_MM or self.nodes[at].afloat_with is None}
            starts: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by owner
            for number in each(sorted(waiting), "Finding what the loose parts touch"):
                for other in self._near(number, gap_mm):
                    for owner in self._owners_of(other, found):
                        starts[owner].append((number, other))
            reached: dict[int, Whereabouts] = {}
            for owner, edges in starts.items():
                for number, how in self._spread(owner, edges, waiting, gap_mm):
                    reached.setdefault(number, Whereabouts(gap_mm=gap_mm)).owners[owner] = how
            found |= reached
            if gap_mm == TOUCH_MM:
                self._across_shims(found, waiting)
            waiting = {at for at in waiting - reached.keys() if self.nodes[at].instance not in self._aimed}
        self._reached = set(found)
        merged: dict[Instance, Whereabouts] = {}
        for number, where in found.items():
            merged.setdefault(self.nodes[number].instance, where).owners.update(where.owners)
        return merged

    def further_out(self, listed: Collection[Instance]) -> Iterator[tuple[Instance, int, str]]:
        """Yield the listed parts that touch nothing else of their own link, but of another that its drive feels."""
        members = {at for leaf in listed for at in self._numbers[leaf]}
        seen: set[int] = set()
        for first in sorted(members):
            owner, island = self.nodes[first].owner, [first]
            beyond = self.places.felt_by(owner) if owner is not None and self.places.is_drive(owner) else []
            outer = (at for at in self._near(first, TOUCH_MM) if self.nodes[at].owner in beyond) if beyond else ()
            if (
                first in seen
                or (touched := next((at for at in outer if self._meet(first, at, TOUCH_MM)), None)) is None
            ):
                continue
            for number in island:  # it grows on the way
                own = (at for at in self._near(number, TOUCH_MM) if self.nodes[at].owner == owner and at not in island)
                island += [at for at in own if self._meet(number, at, TOUCH_MM)]
                if not members.issuperset(island):
                    break
            else:
                node = self.nodes[touched]
                yield from (
                    (self.nodes[at].instance, node.owner or 0, f"touches only {quoted(node.instance.label)}")
                    for at in island
                )
            seen.update(island)

    def follow(self, leaves: Collection[Instance]) -> bool:
        """Take these parts' present shapes and places. Return whether all that was found is sure to hold still."""
        numbers, shapes = [at for leaf in leaves for at in self._numbers.get(leaf, ())], list(self.boxes.shapes)
        if not all(map(self._is_aloof, numbers)):
            return False
        for number, shape in zip(numbers, _placed([self.nodes[at].instance for at in numbers]), strict=True):
            shapes[number] = shape
        self.boxes, self._around = Boxes(shapes), {}
        return all(map(self._is_aloof, numbers))

    def _is_aloof(self, number: int) -> bool:
        """Whether it stands still with nothing loose near it, or is loose with nothing near it that has a place."""
        node, near = self.nodes[number], self._near(number, _GAPS_MM[-1])
        if node.owner is None:
            return not any(map(self._takes_part, (number, *near)))
        is_plain = node.owner == GROUND and node.drive is None
        return is_plain and all(self.nodes[at].owner is not None for at in near)

    def _takes_part(self, number: int) -> bool:
        node = self.nodes[number]
        has_place = node.owner is not None or node.afloat_with is not None or number in self._reached
        return has_place or node.instance in self._aimed or number in self._loaded

    def _solids(self, gearbox: Instance, index: int) -> Iterator[tuple[_Node, Placed]]:
        drive = self.topology.drives[index]
        for side, shape in shapes_by_side(gearbox, drive.envelope):
            for is_output in [side == "output"] if side else [False, True]:
                name = drive.output if is_output else drive.housing
                afloat = self.topology.afloat_with(name)
                yield (
                    _Node(gearbox, self.places.of(name) if afloat is None else None, index, is_output, afloat),
                    shape,
                )

    def _standing(self, instance: Instance) -> list[int]:
        """Return a part's node. Of a gearbox, a tie means the side that stands if nothing holds it, or else either."""
        numbers = self._numbers[instance]
        return [at for at in numbers if self.nodes[at].afloat_with is not None] or numbers

    def _beyond_strands(self, part: Instance, force_n: Array) -> Iterator[int]:
        """A force along a chain that touches its part is the pull of whatever is at that chain's other end."""
        for loaded in self._numbers[part]:
            self._loaded.add(loaded)
            for strand in self._near(loaded, TOUCH_MM):
                if self.nodes[strand].owner is None and self.boxes.is_strand_along(strand, force_n):
                    ends = (at for at in self._near(strand, TOUCH_MM) if self.nodes[at].owner is None)
                    yield from (at for at in ends if at != loaded and at not in self._near(loaded, _GAPS_MM[-1]))

    def _owners_of(self, number: int, found: Mapping[int, Whereabouts]) -> Collection[int]:
        node = self.nodes[number]
        if node.owner is not None:
            return (node.owner,)
        standing = [] if node.afloat_with is None else [GROUND]
        return [*standing, *self._aimed.get(node.instance, ()), *(found[number].owners if number in found else ())]

    def _spread(
        self, owner: int, edges: list[tuple[int, int]], waiting: set[int], gap_mm: float
    ) -> Iterator[tuple[int, str]]:
        seen: set[int] = set()
        carriers = self.places.feeling([owner])
        for number, source in edges:  # it grows on the way, so the nearest come first
            if number in seen or self.nodes[number].afloat_with in carriers or not self._meet(number, source, gap_mm):
                continue
            seen.add(number)
            if owner != GROUND and (self._holds_up(number, owner) or self._only_pulls(number, source)):
                continue
            verb = "touches" if gap_mm == TOUCH_MM else "is near"
            yield number, f"{self._ties[number].get(source, verb)} {quoted(self.nodes[source].instance.label)}"
            edges += [(other, number) for other in self._near(number, gap_mm) if other in waiting and other not in seen]

    def _across_shims(self, found: dict[int, Whereabouts], waiting: set[int]) -> None:
        """What seems only to stand may ride all the same, if it lies on an axis and all but touches what that turns."""
        standing = np.array(
            [at for at, where in found.items() if list(where.owners) == [GROUND] and self.nodes[at].drive is None],
            dtype=int,
        )
        for index, drive in enumerate(self.topology.drives if len(standing) else ()):
            ahead = self.boxes.on_ray(standing, 1000 * drive.frame[:3, 3], drive.frame[:3, 2]).tolist()
            for number in () if self.topology.housing_turns(index) else ahead:
                turning = (at for at in self._near(number, _SHIM_MM) if index in self._owners_of(at, found))
                source = next((at for at in turning if self._meet(number, at, _SHIM_MM)), None)
                if source is None or index in found[number].owners or self._holds_up(number, index):
                    continue
                found[number].owners[index] = f"all but touches {quoted(self.nodes[source].instance.label)}"
                edges = [(at, number) for at in self._near(number, TOUCH_MM) if at in waiting]
                for other, how in self._spread(index, edges, waiting, TOUCH_MM):
                    found.setdefault(other, Whereabouts()).owners.setdefault(index, how)

    def _only_pulls(self, number: int, source: int) -> bool:
        return number in self._pulling and self.nodes[source].owner is None and source not in self._ties[number]

    def _holds_up(self, number: int, owner: int) -> bool:
        """Whether it is the mount of this drive or of a carrier: on its standing side, and off all that it turns."""
        carriers, near = self.places.carriers(owner), self._near(number, TOUCH_MM)
        for index in filter(self.places.is_drive, carriers):
            carried = self.places.carried(index)
            held = (at for at in near if self.nodes[at].drive == index and self.nodes[at].owner != index)
            turned = (at for at in near if not set(self._owners_of(at, {})).isdisjoint(carried))
            if self._touches_any(number, held) and not self._touches_any(number, turned):
                return True
        return False

    def _touches_any(self, number: int, others: Iterable[int]) -> bool:
        return any(self._meet(number, other, TOUCH_MM) for other in others)

    def _near(self, number: int, gap_mm: float) -> list[int]:
        if (number, gap_mm) not in self._around:
            pulse()
            instance = self.nodes[number].instance
            near = (*self._ties[number], *self.boxes.around(number, gap_mm).tolist())
            self._around[number, gap_mm] = [other for other in near if self.nodes[other].instance is not instance]
        return self._around[number, gap_mm]

    def _meet(self, number: int, other: int, gap_mm: float) -> bool:
        pulse()
        if other in self._ties[number]:
            return True
        if any(self._is_sunk(*pair) for pair in ((number, other), (other, number))):
            return False
        return self.boxes.are_within(number, other, gap_mm)

    def _is_sunk(self, output: int, number: int) -> bool:
        """A mount that is drawn without its bore runs into the output too. It lies behind the output's face."""
        node = self.nodes[output]
        if not node.is_output or node.drive is None or node.instance.imported:
            return False
        frame = self.topology.drives[node.drive].frame
        if np.dot(self.boxes.centres[number] - 1000 * frame[:3, 3], frame[:3, 2]) > 0:
            return False
        housing = set(self._numbers[node.instance]).intersection(self._near(number, TOUCH_MM))
        return any(not self.nodes[at].is_output and self.boxes.are_within(number, at, TOUCH_MM) for at in housing)


def shapes_by_side(gearbox: Instance, envelope: Envelope) -> Iterator[tuple[str, Placed]]:
    """Yield a gearbox's solids, or sets of its faces, each with its side if that is known."""
    if gearbox.imported:
        yield from imported_shapes(gearbox)
        return
    for solid, side in zip(each(envelope.solids), sides(envelope), strict=True):
        yield side if envelope.detail == "mounting" else "", Placed(_matter_of_solid(solid), gearbox.matrix)


def is_apart(gearbox: Instance, leaves: Iterable[Instance]) -> bool:
    """Whether there are parts, and none of them is anywhere near the imported gearbox."""
    own = [Placed(matter_of(piece.source), piece.matrix) for piece in pieces_of(gearbox.drawn)]
    parts = [Placed(matter_of(leaf.source), leaf.matrix) for leaf in leaves]
    if not (own and parts):
        return False
    boxes = Boxes([*own, *parts])
    return all((boxes.around(number, _GAPS_MM[-1]) < len(own)).all() for number in range(len(own)))


def _placed(leaves: Collection[Instance]) -> list[Placed]:
    """Neither shapes nor places are noted as consulted: `follow` tells whether they matter."""
    matter = cache(neighbour_of)
    return [Placed(matter(leaf.source), matrix_of(leaf.root, leaf.path)) for leaf in each(leaves)]


@lru_cache(maxsize=256)
def _matter_of_solid(solid: Solid) -> Matter:
    return Matter(build_solid(solid))
