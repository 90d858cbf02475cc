"""Which parts ride on which gearbox, from the joints between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from cyclo_cad.errors import quoted
from cyclo_cad.machine.bracing import SLACK
from cyclo_cad.machine.bundles import Bundle
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.linkages.beams import Supports, supports_of
from cyclo_cad.machine.linkages.gearing import Gearing
from cyclo_cad.machine.linkages.skeleton import Skeleton, Step
from cyclo_cad.machine.linkages.teams import Team
from cyclo_cad.machine.model import WORLD, AppliedLoad, Drive, Finding, Joint, Machine, Part
from cyclo_cad.machine.rigid_groups import RigidGroups
from cyclo_cad.machine.spanning import Spanning
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.linkage.layout import beyond
from cyclo_cad.progress import each

_UNDRIVEN = "Give the joint its range or its moves, or fix it."


class Topology:
    """Each rigid group has an owner: the drive that moves it, or GROUND. Drives are known by their index."""

    def __init__(self, machine: Machine) -> None:
        self.machine, self.drives, self._advice = machine, machine.drives, machine.advice
        self.indices = {drive.name: index for index, drive in enumerate(self.drives)}
        self._groups = RigidGroups(machine)
        self._tree = tree = Spanning(self._groups)
        self.group, self.housing_turns, self.turning_side = tree.group, tree.housing_turns, tree.turning_side
        self.flipped, self.floating = tree.flipped, tree.floating
        self.parents = dict(tree.parents)  # by drive, each after the one that carries it
        self.open_items: dict[int, list[str]] = defaultdict(list)
        self.supports: dict[int, list[Joint]] = {}  # the further bearings on a drive's axis
        self.remarks: dict[int, list[Finding]] = defaultdict(list)  # notes and warnings
        self._partners: dict[int, list[int]] = {}  # the other drives of a drive's loops, stages or axis
        self._link_up()
        self._report()

        self.riders: dict[int | None, list[Part]] = defaultdict(list)  # by owner
        for part in machine.every_part:
            self.riders[self.owner(part.name)].append(part)
        self.loads: dict[int, list[AppliedLoad]] = defaultdict(list)  # by the drive on which they count
        for load in machine.loads:
            self.loads[self.seat_of(load)[0] if load.side == "output" else self.indices[load.drive]].append(load)

    def owner(self, node: str) -> int | None:
        """Return the drive that moves a node, GROUND, or None if nothing ties it to either."""
        if (index := self._tree.sides.get(node)) in self.parents and node == self.turning_side(index):
            return index  # also in a closed loop, a drive turns one of its sides
        return self._owners.get(self.group(node))

    def afloat_with(self, node: str) -> int | None:
        """Return the drive that nothing holds, if a node stands still only because that one is taken to."""
        return self._tree.afloat.get(self.group(node)) if self.owner(node) == GROUND else None

    def families(self) -> list[list[int]]:
        """Return the drives that carry one another, each after its carrier."""
        roots = {index: index for index in self.parents}
        for index in self.parents:
            for other in (*self.carriers(index)[1:], *self._sprung.get(index, ())):
                if (old := roots[index]) != (new := roots[other]):
                    roots = {at: new if root == old else root for at, root in roots.items()}
        by_root: dict[int, list[int]] = defaultdict(list)
        for index, root in roots.items():
            by_root[root].append(index)
        return list(by_root.values())

    def planned(self, index: int) -> Drive:
        """Return a drive with the plan that it follows, wherever that is given."""
        drive = self.drives[index]
        plan = self.teams[index].plans[index]
        return drive if plan is drive.plan else replace(drive, plan=plan)

    def is_linked(self, index: int) -> bool:
        """Whether a drive moves its load through loops or stages, or together with another."""
        return bool(self.teams[index].cluster or self._partners[index])

    def carried(self, drive: int) -> list[int]:
        """Return this drive, those that ride on it and those that share a linkage with it."""
        return self._carried[drive]

    def coupled(self, drive: int) -> list[int]:
        """Return the other drives whose angles bear on this one's load."""
        others = (*self.carriers(drive)[:0:-1], *self.carried(drive)[1:], *self._sprung.get(drive, ()))
        return [other for other in dict.fromkeys(others) if other != drive]

    def link_of(self, load: AppliedLoad) -> int | None:
        """Return the drive that takes a load round. None if the one that it is aimed at does not carry its part."""
        index, link = self.indices[load.drive], self.owner(load.part)
        if link is None or self._tree.sides.get(load.part) == index or (link == GROUND and not self.riders[index]):
            return index  # no joint says otherwise
        return link if index in self.carriers(link) else None

    def seat_of(self, load: AppliedLoad) -> tuple[int, int]:
        """Return the drive on which a load counts, and the one that turns its direction, or GROUND."""
        link = self.indices[load.drive] if (found := self.link_of(load)) is None else found
        holder = link if load.turns_with == load.part != WORLD else self.owner(load.turns_with)
        return link, holder if holder is not None and holder in self.carriers(link) else GROUND

    def driven_otherwise(self) -> Iterator[Joint]:
        """Yield the hinges that have moves which no gearbox makes."""
        for joint, link, _ in self.gearing.stated:
            if joint.plan and joint.plan.profile and not joint.plan.slides and self.gearing.is_input(link):
                yield joint

    def stops_by_itself(self, joint: Joint) -> bool:
        return any(at.joint is joint and self.gearing.is_input(at.link) for at in self.gearing.stated)

    def idle_springs(self) -> Iterator[str]:
        """Yield a warning for each."""
        for spring in self.machine.springs:
            if len(set(map(self.skeleton.link_of, spring.parts))) == 1:
                yield (
                    f"The spring {quoted(spring.label)} does nothing, as its two parts do not move against each other."
                )

    def play_in_supports(self, index: int) -> tuple[bool, bool]:
        """Return whether a drive's further bearings would let its load slide along the axis, and tilt or shift."""
        together = Bundle(("", ""), list(map(self._groups.tie, self.supports[index])))
        slides = bool((np.abs(together.held[:, 3:] @ self.drives[index].frame[:3, 2]) < SLACK).all())
        return slides, together.freedoms > 1 + slides

    @cached_property
    def _carried(self) -> dict[int, list[int]]:
        found = defaultdict(list, {index: [index] for index in self.parents})
        for index in self.parents:
            for carrier in self.carriers(index)[1:]:
                found[carrier].append(index)
        return found

    @cached_property
    def _sprung(self) -> dict[int, set[int]]:
        """By drive: those that move the other ends of the springs on what it moves."""
        found: dict[int, set[int]] = defaultdict(set)
        for spring in self.machine.springs:
            ends = self.all_carriers(map(self.owner, spring.parts))
            for index in ends:
                found[index] |= ends
        return found

    def carriers(self, drive: int) -> list[int]:
        """Return the drives that feel what this one moves: itself, those of its linkage, and those that hold them."""
        return [] if drive == GROUND else [drive, *self._partners.get(drive, ()), *self.carriers(self.parents[drive])]

    def all_carriers(self, owners: Iterable[int | None]) -> set[int]:
        """Return the drives that feel what these owners hold."""
        return {carrier for owner in owners if owner is not None for carrier in self.carriers(owner)}

    def names(self, drives: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.drives[index].name for index in sorted(drives))

    def _doubt_idler(self, bundle: Bundle, group: str) -> None:
        """A part that turns on a gearbox's axis is most likely meant to be driven by it, unless it holds that one."""
        tree = self._tree
        for index in list(tree.parents)[: tree.placed_before[group]]:
            if tree.parents[index] == tree.owners[tree.steps[group].start] and tree.is_bearing(bundle, index):
                fault = (
                    f"The {bundle.name} lets a part turn about this gearbox's axis, but nothing ties that part to the "
                    f"side that turns. {self._advice.idler}"
                )
                self.open_items[index].append(_about(bundle, fault, Cause.UNDRIVEN_JOINT))

    def _between(self, first: int, second: int) -> set[int]:
        return set(self.carriers(first)) ^ set(self.carriers(second))

    def _link_up(self) -> None:
        """Find the linkages, whose drives move more than what rides on them."""
        tree = self._tree
        self.skeleton = skeleton = Skeleton(self.machine, tree.growth())
        self.flipped ^= {index for index, (_, is_flipped) in skeleton.twins.items() if is_flipped}
        self.seats = seats = {
            joint.name: owner
            for bundle, group in tree.seats
            for joint in bundle.joints
            if (owner := tree.owners[group]) != GROUND and tree.is_bearing(bundle, owner)
        }
        self.gearing = gearing = Gearing(skeleton, seats)
        teams = [Team(gearing, link) for link in gearing.drives if gearing.is_input(link)]
        self.teams = {index: team for team in teams for index in team.drives}
        owners = gearing.owners()
        self._owners = {group: owners[skeleton.link_of(group)] for group in tree.owners}
        for index, link in ((index, skeleton.drive_link(index)) for index in self.teams):
            self.parents[index] = owners[gearing.base_of(link)]
            self._partners[index] = [other for other in gearing.drives_in(link) if other != index]
        if any(map(self.is_linked, self.parents)):
            self.parents = dict(sorted(self.parents.items(), key=lambda entry: len(self.carriers(entry[0]))))
        self.supports = {
            at: [joint for one in bundles for joint in one.joints] for at, bundles in skeleton.supports.items()
        }
        self.beams = {index: found for index in self.teams if (found := self._supports_of(index))}

    def _supports_of(self, index: int) -> Supports | None:
        on_axis, drive = self.gearing.drives[self.skeleton.drive_link(index)], self.drives[index]
        joints, twins = self.supports.get(on_axis[0], []), [self.drives[at] for at in on_axis if at != index]
        if drive.case.output_supported or not (joints or twins):
            return None
        found = supports_of(drive, self.skeleton.drive_frame(index), joints, twins, self._advice)
        self.remarks[index] += found.findings
        return found if found.distances_m or not found.keeps_thrust else None

    def _report(self) -> None:
        for step in each([*self._tree.steps.values(), *(at for at in self._tree.closers if isinstance(at.edge, int))]):
            for index, fault in self._step_faults(step):
                self.open_items[index].append(fault)
        for bundle, group in self._tree.seats:
            self._doubt_idler(bundle, group)
        for step in self.gearing.unclosed:
            for index, fault in self._loop_faults(step):
                self.open_items[index].append(fault)
        for kind, text, links in each(self.gearing.remarks):
            near = self._near(links, kind != "note")
            for index in (index for index in self.teams if self.skeleton.drive_link(index) in near):
                if kind != "open":
                    self.remarks[index].append(Finding(kind, text, (self.drives[index].name,)))
                elif text not in self.open_items[index]:
                    self.open_items[index].append(text)
        for text in self.idle_springs():
            for index, drive in enumerate(self.drives):
                self.remarks[index].append(Finding("warning", text, (drive.name,)))
        for group, drives in self._tree.claims.items():
            for index in drives.difference(self.carriers(self._owners.get(group, GROUND))):
                self.open_items[index].append("A part that is listed as carried is also tied to something that is not.")

    def _near(self, links: frozenset[int], with_linkages: bool) -> set[int]:
        """Return the links that ride on these and those that carry them, also through loops and stages."""
        members, clusters = self.skeleton.members, self.gearing.clusters if with_linkages else {}
        found, waiting = set[int](), set(links)
        while waiting:
            if (link := waiting.pop()) in members and link not in found:
                found.add(link)
                waiting |= {members[link].parent, *(clusters[link].links if link in clusters else ())}
        return found | beyond(members, {*links})

    def _step_faults(self, step: Step) -> Iterator[tuple[int, str]]:
        if isinstance(bundle := step.edge, Bundle) and bundle not in self.gearing.moving:
            fault = f"No gearbox drives the {bundle.name}, so the parts beyond it count only as drawn. {_UNDRIVEN}"
            fault = _about(bundle, fault, Cause.UNDRIVEN_JOINT)
            yield from ((drive, fault) for drive in self.carriers(self._owners[step.start]))
            self._doubt_idler(bundle, step.end)
        if not isinstance(step.edge, int):
            return
        for before in self.skeleton.growth.path(step.start):
            if isinstance(bundle := before.edge, Bundle) and bundle not in self.gearing.moving:
                fault = f"It rides on the {bundle.name}, which no gearbox drives, so its pose and motion are unknown."
                yield step.edge, _about(bundle, fault, Cause.UNDRIVEN_JOINT)

    def _loop_faults(self, step: Step) -> Iterator[tuple[int, str]]:
        spanned = self._between(self._owners[step.start], self._owners[step.end])
        if isinstance(step.edge, Bundle):
            fault = f"The {step.edge.name} closes a loop, so the loads are indeterminate. {self._advice.loop}"
            fault = _about(step.edge, fault, Cause.LOOP)
        else:
            spanned.add(index := step.edge or 0)
            fault = (
                f"The joints hold both sides of {quoted(self.drives[index].label)} in a closed loop, so the loads are "
                "indeterminate. Only a gearbox may hold what it turns; a bearing on its axis is a revolute joint."
            )
        yield from ((index, fault) for index in spanned)


def _about(bundle: Bundle, text: str, cause: Cause) -> str:
    return explained(text, cause, *(joint.name for joint in bundle.joints))
