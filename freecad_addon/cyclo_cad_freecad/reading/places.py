"""The bodies on which a part can ride, as far as any gearbox feels the difference."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from cyclo_cad.errors import quoted
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.linkage.layout import ancestry


class Places:
    """What a gearbox itself turns has that drive's index. A ring, a rod or a carriage that one moves has a higher one.

    What no gearbox feels is GROUND, even if something else moves it.
    """

    def __init__(self, topology: Topology) -> None:
        self.topology, self._skeleton, drives = topology, topology.skeleton, topology.drives
        self.carriers, self.carried = cache(self._carriers), cache(self._carried)
        self._links = {index: self._skeleton.drive_link(index) for index in topology.parents}
        self._nodes = {index: (topology.turning_side(index), drives[index].label) for index in topology.parents}
        self._by_link = {link: index for index, link in reversed(self._links.items())}
        if len(self._skeleton.members) > len(self._by_link):
            named = [(part.name, part.label) for part in topology.machine.every_part if not part.excluded]
            for node, label in (*named, *((drive.output, drive.label) for drive in drives)):
                link = self._skeleton.link_of(node)
                if link not in self._by_link and topology.owner(node) not in (None, GROUND):
                    self._by_link[link] = place = len(self._nodes)
                    self._links[place], self._nodes[place] = link, (node, label)

    @property
    def every(self) -> list[int]:
        return list(self._nodes)

    def of(self, node: str) -> int | None:
        owner, link = self.topology.owner(node), self._skeleton.link_of(node)
        return (
            owner if owner is None or owner == GROUND or self._links[owner] == link else self._by_link.get(link, owner)
        )

    def node(self, place: int) -> str:
        """Return the name of something that is there."""
        return self._nodes[place][0]

    def label(self, place: int) -> str:
        return quoted(self._nodes[place][1])

    def is_drive(self, place: int) -> bool:
        return 0 <= place < len(self.topology.drives)

    def drive(self, place: int) -> int:
        """Return the drive that moves it, or GROUND."""
        owner = place if place < len(self.topology.drives) else self.topology.owner(self.node(place))
        return GROUND if owner is None else owner

    def feeling(self, places: Iterable[int | None]) -> set[int]:
        """Return the drives that feel what rides there."""
        return self.topology.all_carriers(self.drive(place) for place in places if place is not None)

    def near(self, nodes: Iterable[str]) -> set[int]:
        """Return the drives that feel these parts, or ride on one that moves."""
        topology, named = self.topology, list(nodes)
        links = {*map(self._skeleton.link_of, named)}
        riding = (
            at for at in topology.parents if links.intersection(ancestry(self._skeleton.members, self._links[at]))
        )
        return {*topology.all_carriers(map(topology.owner, named)), *riding}

    def felt_by(self, index: int) -> list[int]:
        """Return the places that a drive feels, but for its own."""
        return [place for place in self._nodes if place != index and index in self.feeling([place])]

    def holder(self, index: int) -> int | None:
        """Return the place of the side of a gearbox that does not turn."""
        drive = self.topology.drives[index]
        return self.of(drive.output if self.topology.housing_turns(index) else drive.housing)

    def _carriers(self, place: int) -> list[int]:
        """Return a place and those that bear its weight. A pinion does not bear its ring's."""
        if place == GROUND:
            return []
        below = ancestry(self._skeleton.members, self._links[place])[1:]
        return [place, *(self._by_link[link] for link in below if link in self._by_link)]

    def _carried(self, place: int) -> list[int]:
        return [place, *(other for other in self._nodes if place in self.carriers(other)[1:])]
