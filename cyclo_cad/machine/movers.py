"""How a part comes to move, where that is not by riding on a gearbox's output."""

from __future__ import annotations

from typing import NamedTuple

from cyclo_cad.errors import quoted
from cyclo_cad.machine.rotors import rotors_of
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.linkage.layout import ancestry

LINKAGE = "a linkage"


class Way(NamedTuple):
    through: str | None = None  # the stage or the linkage between its gearbox and it
    moved_by: str | None = None  # what moves it, and is no gearbox


class Ways:
    def __init__(self, topology: Topology) -> None:
        self._gearing, self._skeleton, machine = topology.gearing, topology.skeleton, topology.machine
        stated = (at for at in self._gearing.stated if self._gearing.is_input(at.link))
        self._foreign = {at.link: f"the joint {quoted(at.joint.label)}" for at in stated}
        self._titles = {coupling.label: f"the {coupling.title}" for coupling in machine.couplings}
        motors = {drive.input: drive for drive in machine.drives}
        motors |= {name: drive for at in machine.couplings if (drive := machine.input_of(at)) for name in at.joints}
        self._spun = {
            place: f"the motor of {quoted(motors[name].label)}"
            for name, places in rotors_of(machine).items()
            for place in places
        }

    def of(self, place: str) -> Way:
        gearing, through, moved_by = self._gearing, None, self._spun.get(place)
        for link in ancestry(self._skeleton.members, self._skeleton.link_of(place)):
            if link in gearing.drives:
                break
            if not gearing.is_input(link) and gearing.drives_in(link):
                through = self._through(link)
                break
            leaders = gearing.clusters[link].inputs if not gearing.is_input(link) else (link,)
            moved_by = moved_by or next((self._foreign[at] for at in leaders if at in self._foreign), None)
        return Way(through, moved_by)

    def _through(self, link: int) -> str:
        """Of two stages on one shaft, it is the one that drives it."""
        cluster = self._gearing.clusters[link]
        stages = [stage for stage in cluster.stages if link in stage.links]
        stages.sort(key=lambda stage: stage.links[1] != link)
        return self._titles[stages[0].label] if stages else LINKAGE
