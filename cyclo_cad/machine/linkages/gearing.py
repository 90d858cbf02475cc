"""What drives what in a machine: its clusters of loops and stages, and the joints that have plans of their own."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cyclo_cad.cases.keys import COUPLINGS
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.bundles import Bundle
from cyclo_cad.machine.linkages.mobility import Mobility, StageError, Tangle, tangles_of
from cyclo_cad.machine.linkages.skeleton import Edge, Skeleton, Step
from cyclo_cad.machine.linkages.stages import Mesh, Wheel
from cyclo_cad.machine.model import Coupling, FindingKind, Joint, Plan
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.linkage.layout import Cluster, Friction, ancestry
from cyclo_cad.progress import each

_BOUNDED = (
    "is in a loop that is redundant in space. The torque is exact, and the bearing loads are a bound: the worst while "
    "the other joints in turn float along their axes or tilt freely"
)
_SAMPLED = (
    "is in several loops that are redundant in space and share joints. The torque is exact. The bearing loads are the "
    "worst for a sample of the joints' stiffnesses, which is no strict bound"
)
_OR_DEAD = ", or the linkage is drawn at a dead point: then draw it in another pose"


class Remark(NamedTuple):
    """It concerns the drives that move these links, carry them or ride on them."""

    kind: FindingKind
    text: str
    links: frozenset[int]


class Stated(NamedTuple):
    """A joint with a plan."""

    joint: Joint
    link: int
    sense: float  # the link's coordinate for 1 of the joint's


class Gearing:
    """`seats` names the joints that stand for a drive's own bearing."""

    def __init__(self, skeleton: Skeleton, seats: dict[str, int]) -> None:
        self.skeleton, self.machine, self.members = skeleton, skeleton.machine, skeleton.members
        self.remarks: list[Remark] = []
        self.clusters: dict[int, Cluster] = {}  # by each of their links
        self.leaders: dict[int, int] = {}  # by passive link: the one input on which it depends, if there is one
        self.moving: set[Edge] = set()  # whose motion is known, or has a remark of its own
        self.unclosed: list[Step] = list(skeleton.unclosed)
        self.past_a_limit: set[int] = set()  # the links of drives in loops that are not computed
        self.factors: dict[int, tuple[str, float]] = {}  # by link: its stage with the highest factor, and that
        self.drives: dict[int, list[int]] = defaultdict(list)  # by link
        for index in sorted(skeleton.growth.frames, key=lambda index: index in skeleton.twins):
            self.drives[skeleton.drive_link(index)].append(index)
        supports = {
            at.name: index for index, bundles in skeleton.supports.items() for one in bundles for at in one.joints
        }
        self._drives_by_name = {at.name: index for index, at in enumerate(self.machine.drives)} | supports | seats
        self._coordinates = {joint.name: Stated(joint, link, sense) for joint, link, sense in skeleton.coordinates()}
        self.stated = [at for at in self._coordinates.values() if at.joint.plan and not at.joint.plan.is_silent]
        self.stated.sort(key=lambda at: not (at.joint.plan and at.joint.plan.profile))
        self._meshes = [mesh for coupling in self.machine.couplings if (mesh := self._mesh(coupling))]
        tangles = tangles_of(skeleton.loops, [mesh.stage for mesh in self._meshes])
        for tangle in each(tangles):
            self._settle(tangle)
        lost = {link for tangle in tangles for link in tangle.links} - self.clusters.keys()
        self.stated = [at for at in self.stated if at.link not in lost]
        planned = {at.link for at in self.stated}
        self.moving.update(edge for edge, row in skeleton.rows.items() if planned & {*row.links})
        self.frictions = list(self._frictions())
        self._name_the_unused()
        self._name_the_followers()

    def is_input(self, link: int) -> bool:
        return link not in self.clusters or link in self.clusters[link].inputs

    def drives_in(self, link: int) -> list[int]:
        """Return the drives of a link's cluster, or those of the link alone."""
        links = self.clusters[link].links if link in self.clusters else (link,)
        return [index for at in links for index in self.drives.get(at, ())]

    def owners(self) -> dict[int, int]:
        """Return for each link the drive that moves it, or GROUND. Of several in one cluster it is the nearest."""
        found = {GROUND: GROUND}
        for link, member in self.members.items():
            is_driven = link in self.drives or not self.is_input(link)
            drives = self.drives.get(link) or (self.drives_in(link) if is_driven else [])
            keeps = not drives or (link not in self.drives and found[member.parent] in drives)
            found[link] = found[member.parent] if keeps else drives[0]
        return found

    def base_of(self, link: int) -> int:
        """Return the link that holds a link's cluster, or the link itself."""
        own = self.clusters[link].links if link in self.clusters else (link,)
        return next((at for at in ancestry(self.members, link) if at not in own), GROUND)

    def say(self, kind: FindingKind, text: str, links: Iterable[int]) -> None:
        if (remark := Remark(kind, text, frozenset(links))) not in self.remarks:
            self.remarks.append(remark)

    def _link_named(self, name: str) -> int | None:
        if (index := self._drives_by_name.get(name)) is not None:
            return next((link for link, drives in self.drives.items() if index in drives), None)
        return self._coordinates[name].link if name in self._coordinates else None

    def _links_beside(self, names: Iterable[str]) -> set[int]:
        places = [part for joint in self.machine.joints if joint.name in names for part in joint.parts]
        places += [at for drive in self.machine.drives if drive.name in names for at in (drive.housing, drive.output)]
        return set(map(self.skeleton.link_of, places))

    def _mesh(self, coupling: Coupling) -> Mesh | None:
        if self.machine.input_of(coupling):
            return None
        links = [link for name in coupling.joints if (link := self._link_named(name)) is not None]
        try:
            if len(set(links)) < 2:
                raise InputError("does not tie two joints that each only turn or only slide")
            rows = {row.links[0]: row for row in self.skeleton.rows.values()}
            first, second = ends = [self.skeleton.ends(rows[link]) for link in links]
            if len(carriers := {*first} & {*second}) != 1:
                raise InputError("ties two joints that no one part holds, which is not computed")
            carrier = carriers.pop()
            own, other = (self._wheel(link, pair, carrier) for link, pair in zip(links, ends, strict=True))
            return Mesh(coupling, (own, other), carrier)
        except InputError as error:
            self.say("open", f"The {coupling.title} {error}.", self._links_beside(coupling.joints) | {*links})
            return None

    def _wheel(self, link: int, ends: tuple[int, int], carrier: int) -> Wheel:
        body, sense = (ends[1], 1.0) if ends[0] == carrier else (ends[0], -1.0)
        if body not in self.drives:
            return Wheel(link, self.members[link], body, sense)
        parts = (part for part in self.machine.parts if part.body and part.body.mass_kg and not part.excluded)
        centres = [part.body.centre_m for part in parts if part.body and self.skeleton.link_of(part.name) == body]
        return Wheel(link, self.members[link], body, sense, centres, is_held=True)

    def _settle(self, tangle: Tangle) -> None:
        drives = [link for link in self.drives if link in tangle.links]
        planned = [at.link for at in self.stated if at.link in tangle.links]
        meshes = [mesh for mesh in self._meshes if any(mesh.stage is stage for stage in tangle.stages)]
        edges = [edge for edge, row in self.skeleton.rows.items() if not tangle.links.isdisjoint(row.links)]
        try:
            mobility = Mobility(self.skeleton, tangle, drives, planned)
        except InputError as error:
            if isinstance(error, StageError):
                name = next(mesh.coupling.title for mesh in meshes if mesh.stage is tangle.stages[error.number])
            else:
                name = self._name(tangle.loops[-1].closer) if tangle.loops else meshes[-1].coupling.title
            self.say("open", f"The {name} {error}.", tangle.links)
            self.moving.update(edges)
            self.past_a_limit.update(drives if tangle.loops else ())
            return
        cluster = mobility.cluster
        leaders = {link: found[0] for link in cluster.passive if len(found := mobility.leaders(link)) == 1}
        if mobility.is_locked or any(link in cluster.passive and link not in leaders for link in drives):
            self.unclosed += [loop.closer for loop in tangle.loops]
            for mesh in meshes:
                self.say("open", f"The {mesh.coupling.title} and the joints lock the gearbox.", tangle.links)
            return
        self.clusters |= dict.fromkeys(cluster.links, cluster)
        self.leaders |= leaders
        self.moving.update(edges)
        self._remark_on(mobility, meshes)

    def _remark_on(self, mobility: Mobility, meshes: list[Mesh]) -> None:
        links = mobility.tangle.links
        for link in mobility.undriven:
            name = next(self._name(row.step) for row in self.skeleton.rows.values() if link in row.links)
            if link in mobility.spinning:
                self.say("note", f"The rod on the {name} could spin about its own line, and is taken not to.", links)
                continue
            dead = _OR_DEAD if mobility.tangle.loops else ""
            text = f"Nothing determines the {name}, so it counts only as drawn. It lacks its moves or a tie{dead}."
            self.say("open", text, links)
        for mesh in meshes:
            self.say("note", f"The {mesh.coupling.title} {mesh.description}.", links)
            for text in mesh.warnings:
                self.say("warning", f"The {mesh.coupling.title} {text}.", links)
            kind = "gear" if mesh.kind != "belt" else "timing belt" if mesh.coupling.pretension_n else "v-belt"
            for wheel in mesh.wheels if mesh.kind != "screw" else ():
                if wheel.body not in self.factors or self.factors[wheel.body][1] < COUPLINGS[kind]:
                    self.factors[wheel.body] = mesh.coupling.title, COUPLINGS[kind]
        for sharing in mobility.cluster.sharings:
            for link in (pin.link for pin in sharing.pins if pin.link in self.drives):
                label = quoted(self.machine.drives[self.drives[link][0]].label)
                self.say("note", f"{label} {_SAMPLED if sharing.is_drawn else _BOUNDED}.", [link])

    def _name(self, step: Step) -> str:
        if isinstance(step.edge, Bundle):
            return step.edge.name
        return f"gearbox {quoted(self.machine.drives[step.edge or 0].label)}"

    def _frictions(self) -> Iterator[Friction]:
        live = {*self.clusters, *self.drives, *(at.link for at in self.stated)}
        for joint in self.machine.joints:
            if joint.plan and joint.plan.friction_nm and (link := self._link_named(joint.name)) in live:
                yield Friction(joint.label, link or 0, joint.plan.friction_nm)

    def _name_the_unused(self) -> None:
        """Moves, a range or a stop on a joint that is not free to have them."""
        for joint in (at for at in self.machine.joints if at.plan or at.stop):
            link, plan, name = self._link_named(joint.name), joint.plan or Plan(), quoted(joint.label)
            near = self._links_beside([joint.name])
            if joint.name in self._drives_by_name:
                why = "it is on a gearbox's axis. Give that to the gearbox"
                if plan.range_deg and not plan.profile:
                    self.say("open", f"The range of the joint {name} is not used, as {why}.", near)
            elif link is None:
                why = "other joints hold it, or it has more than one freedom"
            else:
                if joint.stop and not self.is_input(link):
                    why = "it follows another joint. Give the stop to the one that drives it"
                    self.say("open", f"The emergency stop of the joint {name} is not used, as {why}.", near)
                continue
            if plan.profile:
                self.say("open", f"The moves of the joint {name} are not used, as {why}.", near)
            elif joint.stop and link is not None:
                self.say("open", f"The emergency stop of the joint {name} is not used, as {why}.", near)

    def _name_the_followers(self) -> None:
        """A plan counts where its joint is an input, or tells the angle of one gearbox."""
        given: set[int] = set()
        for joint, link, _ in self.stated:
            if self.leaders.get(link) in self.drives:
                continue
            if not self.is_input(link) or link in given:
                why = "it follows from other joints, and not from one gearbox alone"
                if joint.plan and joint.plan.profile:
                    text = f"The moves of the joint {quoted(joint.label)} are not used, as {why}. Give them to those."
                    self.say("open", text, [link])
                else:
                    self.say("warning", f"The range of the joint {quoted(joint.label)} is not used, as {why}.", [link])
            given.add(link)
