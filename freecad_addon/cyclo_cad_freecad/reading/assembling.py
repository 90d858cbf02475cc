"""Makes the machine of a document, with the doubts that only a FreeCAD document can raise."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from cyclo_cad.errors import quoted
from cyclo_cad.machine.causes import Cause, explained, prefixed
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.model import WORLD, Advice, AppliedLoad, Drive, Finding, Joint, Machine
from cyclo_cad.machine.topology import Topology
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.mechanics.linkage.layout import ancestry
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.load import takes_own_mass
from cyclo_cad_freecad.objects.shape import side_of
from cyclo_cad_freecad.reading.accounts import Accounts
from cyclo_cad_freecad.reading.clashes import clashes
from cyclo_cad_freecad.reading.excluded import Excluded
from cyclo_cad_freecad.reading.faults import failed_shapes
from cyclo_cad_freecad.reading.fits import fits_in
from cyclo_cad_freecad.reading.frozen import Followers
from cyclo_cad_freecad.reading.imported import remarks_on
from cyclo_cad_freecad.reading.joint_settings import settings_of
from cyclo_cad_freecad.reading.limits import Limits
from cyclo_cad_freecad.reading.loads import PlacedLoad
from cyclo_cad_freecad.reading.loose import Loose
from cyclo_cad_freecad.reading.markers import Markers
from cyclo_cad_freecad.reading.masses import Masses
from cyclo_cad_freecad.reading.own_bearings import OwnBearings
from cyclo_cad_freecad.reading.payload import with_payload
from cyclo_cad_freecad.reading.places import Places
from cyclo_cad_freecad.reading.riding import Riding
from cyclo_cad_freecad.reading.scene import Scene
from cyclo_cad_freecad.reading.simulations import Simulations
from cyclo_cad_freecad.reading.stand_ins import cut_loops
from cyclo_cad_freecad.reading.strays import unchecked_gearboxes
from cyclo_cad_freecad.reading.structure import Structure
from cyclo_cad_freecad.reading.touching import is_apart
from cyclo_cad_freecad.reading.unused import unused
from cyclo_cad_freecad.reading.versions import untried_freecad

_PLACE = "Joint or list what rides on an axis, and ground only what really stands still."
_EXCLUDE = "Exclude only what the real machine lacks, or what an annotated load stands for."
_ADVICE = Advice(
    supported="OutputSupported",
    range="Under Motion, give the real range or the moves; or give the joint its limits.",
    mass=f"Give each a material or a part mass. {_EXCLUDE}",
    unloaded="Joint or list every part that it turns, and add every force, torque and further mass.",
    idler="Joint it there, or list it as carried. Exclude it only if the gearbox neither turns nor carries it.",
    loop=(
        "Loops of revolute, slider, cylindrical and ball joints are computed if they can move. For another, exclude "
        "the link that closes it, and annotate the largest forces that it exerts, with its weight."
    ),
    doubt=f"Each needs one clear mass (a material or a part mass) and a place. {_PLACE} {_EXCLUDE}",
    cover="If the annotated loads already hold all their weight and inertia, use Annotations Cover the Rest.",
)


def machine_of(scene: Scene) -> Machine:
    return _Assembler(Structure(scene)).machine()


class _Assembler:
    """Weighing is slow, so it first finds what may ride on a gearbox, and weighs only that."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.topology = structure, Topology(structure.unweighed())
        self._simulations = simulations = Simulations(structure, self.topology)
        self._restate(simulations.drives, simulations.joints)
        limits = Limits(self.topology, structure.joints, self.structure.stated)
        self._restate(limits.drives, limits.stated)
        self._of_plans = [*simulations.findings, *limits.findings]
        structure, self.scene, self.drives = self.structure, structure.scene, self.structure.drives
        self.gearboxes, leaves, self.places = list(self.scene.gearboxes), structure.stock.parts, Places(self.topology)
        self.followers = Followers(self.scene.tree, self.gearboxes, self.places)
        payloads = {placed.part for placed in self.scene.loads if takes_own_mass(placed.object)}
        unweighed = structure.excluded - payloads
        masses = Masses(structure.typed, (leaf for leaf in leaves if leaf not in unweighed), structure.stock.doubtful)
        self.loose = Loose(structure, self.places, masses, self.followers.placed())
        self.accounts = Accounts(self.loose)
        self.markers = Markers(Riding(self.loose))

    def _restate(self, drives: Sequence[Drive], stated: Sequence[Joint]) -> None:
        if (*drives, *stated) != (*self.structure.drives, *self.structure.stated):
            self.structure = self.structure.restated(drives, stated)
            self.topology = Topology(self.structure.unweighed())

    def machine(self) -> Machine:
        accounts, names = self.accounts, tuple(drive.name for drive in self.drives)
        loads = tuple(self._aimed(placed, accounts.with_body(placed)) for placed in self.scene.loads)
        bearings = OwnBearings(self.structure, self.topology)
        drives = bearings.applied_to(self.drives)
        findings = (
            *(Finding("open", fault, names) for fault in self.structure.faults),
            *self._faults(felt_by := self._felt_by()),
            *(finding for index in range(len(self.drives)) for finding in self._findings(index)),
            *cut_loops(self.places, drives, loads),
            *Excluded(self.structure, self.places, bearings.joints).findings(),
            *self._of_mechanisms(),
            *bearings.findings,
            *self.followers.findings(felt_by),
            *unused(self.loose, names),
            *self._adrift(),
            *(finding for at, drive in self.scene.gearboxes.items() for finding in remarks_on(at, drive.name)),
            *unchecked_gearboxes(self.structure.stock, self.structure.excluded, self.gearboxes),
            *self._of_plans,
            *self.markers.findings,
            *untried_freecad(),
            *(Finding("open", problem) for problem in self.scene.problems),
            *(Finding("note", note) for note in (*self._joint_notes(), *self.scene.notes)),
        )
        # A loose part is placed by itself, whatever other loose parts it is jointed to.
        held = (at for at in self.structure.ties if None not in map(self.topology.owner, at.parts))
        machine = Machine(
            self.scene.gravity_ms2,
            (*accounts.parts, *self.structure.rods),
            (*(at for at in held if at not in bearings.joints), *accounts.ties),
            drives,
            loads,
            findings,
            _ADVICE,
            tuple(accounts.doubts),
            tuple(accounts.construction),
            couplings=self.structure.couplings,
            springs=self.topology.machine.springs,
            markers=tuple(self.markers.placed),
        )
        if rehearsed := self._simulations.rehearsals(machine):
            machine = replace(machine, findings=(*findings, *rehearsed))
        machine = with_payload(machine, accounts)
        fits = tuple(fits_in(self.loose))
        return replace(machine, fits=(*fits, *clashes(self.structure, replace(machine, fits=fits))))

    def _faults(self, felt_by: Mapping[DocumentObject, set[int]]) -> Iterator[Finding]:
        """Yield the faults of single parts, for all drives that carry them."""
        failed = ((fault, felt_by.get(obj, set())) for obj, fault in failed_shapes(self.scene.tree))
        text = "No gearbox drives the joint {}, so the parts beyond it count only as drawn. Joint them to the machine."
        hinged = (
            (explained(text.format(quoted(joint.label)), Cause.UNDRIVEN_JOINT, joint.name), self.places.feeling(places))
            for joint, places in self.loose.hinged()
        )
        own = ((fault, {index}) for fault, index in self.accounts.faults)
        for fault, indices in (*own, *failed, *hinged):
            if names := self.topology.names(self.topology.all_carriers(indices)):
                yield Finding("open", fault, names)

    def _of_mechanisms(self) -> Iterator[Finding]:
        topology = self.topology
        for kind, text, places in self.structure.remarks:
            owners = {owner for owner in map(topology.owner, places) if owner is not None and owner != GROUND}
            if names := topology.names(self.places.near(places) if kind == "open" else owners):
                yield Finding(kind, text, names)
        yield from (guess for stage in self.structure.stages for guess in stage.guesses)

    def _felt_by(self) -> dict[DocumentObject, set[int]]:
        """Return the drives on which each object counts, or may."""
        found: dict[DocumentObject, set[int]] = defaultdict(set)
        for placed in self.scene.loads:
            found[placed.object].add(self.topology.seat_of(placed.load)[0])
        for index, motion in self.structure.motions.items():
            found[motion].add(index)
        for gearbox, index in self.structure.indices.items():
            found[gearbox.source].add(index)
        for joint in self.structure.joints:  # one on a gearbox may follow its angle to turn the part
            if not any(pick.instance in self.structure.indices for pick in joint.picks):
                owners = (self.topology.owner(pick.instance.key) for pick in joint.picks)
                found[joint.object].update(owner for owner in owners if owner is not None and owner != GROUND)
        tree, stages = self.scene.tree, [stage.joint for stage in self.structure.stages]
        tying = [(at.object, at.picks) for at in self.structure.springs] + [(at.object, at.picks) for at in stages]
        tying += [(obj, at.picks) for at in (*self.structure.joints, *stages) if (obj := settings_of(tree, at))]
        for obj, picks in tying:
            found[obj].update(self.places.near(pick.instance.key for pick in picks))
        for marker, obj in self.markers.placed.items():
            found[obj].update(self.places.near([marker.part] if marker.limit_m else []))
        for leaf in (leaf for leaf in self.loose.parts if leaf not in self.structure.excluded):
            placing, claim = self.loose.placings.get(leaf), self.structure.typed.claim_on(leaf)
            places = placing.places if placing else [self.loose.owners[leaf]]
            for obj in (leaf.source, *([claim.typed.object] if claim else ())):
                found[obj].update(self.places.drive(at) for at in places if at is not None and at != GROUND)
        return found

    def _aimed(self, placed: PlacedLoad, load: AppliedLoad) -> AppliedLoad:
        """A direction in the assembly is fixed in the container of part and gearbox, which may itself be carried."""
        index, skeleton = self.topology.indices[load.drive], self.topology.skeleton
        if load.turns_with == WORLD and (below := ancestry(skeleton.members, skeleton.drive_link(index))[1:]):
            shared = [at for at in self.gearboxes[index].lineage[:-1] if at in placed.part.lineage]
            if shared and skeleton.link_of(shared[-1].key) in below:
                return replace(load, turns_with=shared[-1].key)
        return load

    def _findings(self, index: int) -> Iterator[Finding]:
        drive, topology = self.drives[index], self.topology
        own, carriers = (drive.name,), tuple(self.drives[other].name for other in topology.carriers(index)[1:])
        for fault in self._joint_faults(index):
            yield Finding("open", fault, own)
            yield from [Finding("open", prefixed(f"On {quoted(drive.label)}: ", fault), carriers)] if carriers else []
        coupled = (*own, *(self.drives[other].name for other in topology.coupled(index)))
        yield from (Finding("open", fault, coupled) for fault in self._left_behind(index))
        riding = (leaf for leaf, owner in self.loose.owners.items() if owner == index)
        if drive.carries and self.gearboxes[index].imported and is_apart(self.gearboxes[index], riding):
            text = "None of the parts that it carries is near it. If it was moved, run Use as Gearbox again."
            yield Finding("warning", text, own)

    def _joint_faults(self, index: int) -> Iterator[str]:
        gearbox = self.gearboxes[index]
        for joint in () if index in self.loose.carrying else self.structure.joints:
            on_face = math.dist(gearbox.matrix[:3, 3], joint.frames[0][:3, 3]) < 0.01
            if on_face and all(pick.instance is not gearbox for pick in joint.picks):  # it may hold a datum
                text = (
                    f"The joint {quoted(joint.label)} lies on the output face but does not hold the gearbox, so "
                    "nothing rides on it. Joint to the face itself, or list the parts as carried."
                )
                yield explained(text, Cause.BROKEN_JOINT, joint.name)
        if index in self.topology.flipped:  # FreeCAD grounds the first part inserted, which may be the one that turns
            side = "flange" if self.topology.housing_turns(index) else "housing"
            yield (
                f"The joints hold the {side} still, and FixedMember says otherwise. Ground only the side that really "
                "stands still, and set FixedMember to that side."
            )

    def _left_behind(self, index: int) -> Iterator[str]:
        """The solver leaves a revolute joint as it is, and turns a fixed one over if OutputAngle takes a large step."""
        gearbox, drive = self.gearboxes[index], self.topology.planned(index)
        is_turned = not gearbox.imported and round(math.degrees(drive.drawn_angle), 9) % 360
        if (drive.plan.profile or drive.plan.range_deg) and is_turned:
            for joint in (joint for joint in self.structure.joints if joint.is_twisted):
                if any(at is gearbox and side_of(gearbox.source, sub) == "output" for at, sub in joint.picks):
                    text = (
                        f"The joint {quoted(joint.label)} has not followed the OutputAngle of {quoted(drive.label)}, "
                        "from which ranges and moves count. Set it to 0, or turn it in steps of less than 90 deg."
                    )
                    yield explained(text, None, joint.name)

    def _adrift(self) -> Iterator[Finding]:
        """A gearbox brings poses and loads of its own, so no mass alone can stand for it."""
        for gearbox, places, is_touching in self.loose.adrift:
            index = self.structure.indices[gearbox]
            held = few(quoted(leaf.label) for leaf, at in self.loose.afloat.items() if at == index)
            text = f"No joint says where the gearbox {quoted(gearbox.label)} rides{held and ', and with it '}{held}."
            moved = self.topology.carried(index) if is_touching else ()
            names = self.topology.names({*moved, *self.places.feeling(places)})
            text += f" {_PLACE} Exclude only what the real machine lacks."
            yield Finding("open", explained(text, Cause.LOOSE_GEARBOX, gearbox.key), names)
        if alone := [leaf.label for leaf, placing in self.loose.placings.items() if not placing.places]:
            yield Finding("mass left out", f"parts that are neither jointed nor listed: {few(alone)}")

    def _joint_notes(self) -> Iterator[str]:
        if names := dict.fromkeys(quoted(joint.label) for joint in self.structure.joints if not joint.is_checked):
            yield f"Whether these joints are satisfied is not checked: {few(names)}."
        if names := dict.fromkeys(quoted(joint.label) for joint in self.loose.suppressed):
            yield f"These joints are suppressed, and hold nothing: {few(names)}."
