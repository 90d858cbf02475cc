"""An excluded part may be missing from the real machine, so no bearing, spring, stage or loop may rely on it."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from cyclo_cad.errors import quoted
from cyclo_cad.machine.bundles import Bundle
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import WORLD, Finding, Joint
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.reading.places import Places
from cyclo_cad_freecad.reading.structure import Structure

MAY_BE_MISSING = "which is excluded, and so may be missing from the real machine"


class _Tie(NamedTuple):
    title: str
    object: DocumentObject
    ends: Sequence[str]


class Excluded:
    """`ignored` are the joints that the machine does not have."""

    def __init__(self, structure: Structure, places: Places, ignored: Collection[Joint]) -> None:
        self._structure, self._places, self._topology, self._ignored = structure, places, places.topology, ignored
        self._labels = {at.key: at.label for at in structure.excluded if at not in structure.indices}

    def findings(self) -> Iterator[Finding]:
        if not self._structure.excluded:
            return
        objects, said = {at.object for at in self._structure.excluded}, set()
        for tie in self._ties():
            if tie.object in objects:
                text = f"The {tie.title} is excluded, but still acts. Delete it, or take it out of Excludes."
            elif (parts := self._relied_on(tie.ends)) and parts not in said:
                said.add(parts)
                text = (
                    f"The {tie.title} relies on {parts}, {MAY_BE_MISSING}. If it is, delete the {tie.title} too. "
                    "If not, take it out of Excludes, or annotate its mass on it."
                )
            else:
                continue
            if names := self._topology.names(self._places.near(tie.ends)):
                yield Finding("open", text, names)
        yield from self._of_gearboxes()

    def _of_gearboxes(self) -> Iterator[Finding]:
        topology = self._topology
        for index in (index for at, index in self._structure.indices.items() if at in self._structure.excluded):
            if len(topology.teams[index].drives) > 1:
                text = (
                    f"The load is shared with {quoted(topology.drives[index].label)}, {MAY_BE_MISSING}. If it is, "
                    "delete that gearbox. If not, take it out of Excludes."
                )
                yield Finding("open", text, topology.names(topology.carriers(index)))

    def _ties(self) -> Iterator[_Tie]:
        structure, topology = self._structure, self._topology
        edges = (row.step.edge for loop in topology.skeleton.loops for row in loop.rows)
        acting = {joint.name for edge in edges if isinstance(edge, Bundle) for joint in edge.joints}
        acting |= {joint.name for index in topology.beams for joint in topology.supports.get(index, ())}
        for stage in structure.stages:
            acting.update(stage.coupling.joints)
            yield _Tie(
                f"joint {quoted(stage.joint.label)}", stage.joint.object, [at.instance.key for at in stage.joint.picks]
            )
        for placed, joint in zip(structure.joints, structure.stated, strict=True):
            if joint.name in acting and joint not in self._ignored:
                yield _Tie(f"joint {quoted(placed.label)}", placed.object, joint.parts)
        yield from (_Tie(f"spring {quoted(at.spring.label)}", at.object, at.spring.parts) for at in structure.springs)

    def _relied_on(self, ends: Iterable[str]) -> str:
        """Name the doubtful parts that are these ends, or that alone tie them to the rest of their bodies."""
        group = self._topology.group
        keys = (key for end in ends for key in self._doubtful_ways.get(end, ()) if group(key) == group(end))
        return few(dict.fromkeys(quoted(self._labels[key]) for key in keys))

    @cached_property
    def _doubtful_ways(self) -> dict[str, tuple[str, ...]]:
        """What holds a gearbox is there, and so is a part that a mass is annotated on."""
        doubtful = self._labels.keys() - {at.part.key for at in self._structure.scene.loads if at.load.kind == "mass"}
        ways = self._ways(doubtful)
        return self._ways(doubtful.difference(*(ways.get(at.fixed, ()) for at in self._topology.drives)))

    def _ways(self, doubtful: Collection[str]) -> dict[str, tuple[str, ...]]:
        """Return for each node the doubtful parts on its way to the ground, where that has the fewest."""
        topology, beside = self._topology, defaultdict(list)
        closers = (at.edge for at in topology.skeleton.growth.closers)
        closing = {joint for edge in closers if isinstance(edge, Bundle) for joint in edge.joints}
        pairs = [joint.parts for joint in topology.machine.joints if joint not in closing]
        pairs += [(at.turning, node) for at in topology.drives for node in (at.fixed, *sorted(at.carries))]
        pairs += [(WORLD, topology.drives[index].fixed) for index in topology.floating]
        for first, second in pairs:
            if None not in map(topology.owner, (first, second)):
                beside[first].append(second)
                beside[second].append(first)
        found: dict[str, tuple[str, ...]] = {WORLD: ()}
        waiting = deque([WORLD])
        while waiting:
            node = waiting.popleft()
            for other in (at for at in beside[node] if at not in found):
                if other in doubtful:
                    found[other] = (*found[node], other)
                    waiting.append(other)
                else:
                    found[other] = found[node]
                    waiting.appendleft(other)
        return found
