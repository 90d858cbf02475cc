"""An excluded part of a loop still passes forces on. A load must stand in for them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import AppliedLoad, Drive, Finding
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad_freecad.reading.places import Places


def cut_loops(places: Places, drives: tuple[Drive, ...], loads: tuple[AppliedLoad, ...]) -> Iterator[Finding]:
    """`places` are those of the joints alone, by which what lies beyond an excluded part has none."""
    topology = places.topology
    labels = {part.name: part.label for part in topology.machine.parts if part.excluded}
    for members, ends in _islands(topology):
        owners = {owner for end in ends if (owner := places.of(end)) is not None}
        names = few(quoted(label) for name, label in labels.items() if topology.group(name) in members)
        # A strut between two links pushes on both, or an axis below them would take its force for an outside one.
        for place in sorted(owners - {GROUND}) if names and len(owners) > 1 else ():
            index = places.drive(place)
            drive, held = drives[index], {end for end in ends if places.of(end) == place}
            standing_in = [quoted(load.label) for load in loads if _may_stand_in(load, topology, index, held, members)]
            is_typed = drive.case.output_load or drive.case.output_element or drive.case.output_supported
            felt_by = tuple(drives[at].name for at in topology.carriers(index))
            if standing_in or (is_typed and drive.case.cycle and drive.case.cycle.torques_nm.any()):
                given = few(standing_in) or "what is typed on the gearbox"
                text = f"Of the forces of the excluded {names} on {quoted(drive.label)}, only this counts: {given}."
                yield Finding("warning", text, felt_by)
            else:
                text = (
                    f"The excluded {names} ties what {quoted(drive.label)} turns to something else, and no load stands "
                    "in for that. Include it again, as linkages and stages are computed; or annotate its largest "
                    "force or torque on each moving part that it was jointed to."
                )
                yield Finding("open", text, felt_by)


def _may_stand_in(load: AppliedLoad, topology: Topology, index: int, ends: set[str], members: set[str]) -> bool:
    is_there = load.part in ends or (topology.group(load.part) in members and topology.indices[load.drive] == index)
    return load.side == "output" and is_there and load.kind != "mass" and not load.is_zero and not load.emergency


def _islands(topology: Topology) -> Iterator[tuple[set[str], set[str]]]:
    """Yield each set of groups without an owner that joints tie together, with the owned parts that it is tied to."""
    beside: dict[str, set[str]] = defaultdict(set)
    for first, second in (joint.parts for joint in topology.machine.joints if joint.kind != "fixed"):
        for own, other in ((first, second), (second, first)):
            if topology.owner(own) is None:
                beside[topology.group(own)].add(other)
    while beside:
        waiting, members, ends = [next(iter(beside))], set(), set()
        for group in waiting:
            members.add(group)
            for other in beside.pop(group, ()):
                if topology.owner(other) is None:
                    waiting.append(topology.group(other))
                else:
                    ends.add(other)
        yield members, ends
