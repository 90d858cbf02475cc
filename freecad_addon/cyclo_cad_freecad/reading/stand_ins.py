"""An excluded part of a loop still passes forces on. A load must stand in for them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import AppliedLoad, Finding
from cyclo_cad.machine.topology import Topology


def cut_loops(topology: Topology, loads: tuple[AppliedLoad, ...]) -> Iterator[Finding]:
    """`topology` is that of the joints alone, in which what lies beyond an excluded part has no owner."""
    labels = {part.name: part.label for part in topology.machine.parts if part.excluded}
    for members, ends in _islands(topology):
        owners = {owner for end in ends if (owner := topology.owner(end)) is not None}
        names = few(quoted(label) for name, label in labels.items() if topology.group(name) in members)
        ways = [set(topology.carriers(owner)) for owner in owners]
        for index in sorted(set().union(*ways) - set.intersection(*ways)) if names and len(ways) > 1 else ():
            drive, carried = topology.drives[index], topology.carried(index)
            held = {end for end in ends if topology.owner(end) in carried}
            standing_in = [
                quoted(load.label)
                for load in loads
                if _may_stand_in(load, topology, held, members)
                and topology.indices[load.drive] in _chain(topology, index)
            ]
            is_typed = drive.case.output_load or drive.case.output_element or drive.case.output_supported
            drives = tuple(topology.drives[at].name for at in topology.carriers(index))
            if standing_in or (is_typed and drive.case.cycle and drive.case.cycle.torques_nm.any()):
                given = few(standing_in) or "what is typed on the gearbox"
                yield Finding("note", f"For the forces of the excluded {names}, {given} is taken to stand.", drives)
            else:
                text = (
                    f"Through the excluded {names}, {quoted(drive.label)} drives or leans on something, and no load "
                    "stands in for that. Annotate the force or torque where its joint was."
                )
                yield Finding("open", text, drives)


def _chain(topology: Topology, index: int) -> list[int]:
    return [index, *topology.coupled(index)]


def _may_stand_in(load: AppliedLoad, topology: Topology, ends: set[str], members: set[str]) -> bool:
    is_there = load.part in ends or topology.group(load.part) in members
    return load.side == "output" and is_there and not load.is_zero and not load.emergency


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
