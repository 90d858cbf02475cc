"""Places the parts that no joint or list holds: with what they are attached to, what they touch, or nowhere."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.model import Joint
from cyclo_cad.machine.rotors import rotors_of
from cyclo_cad.mechanics.chain import GROUND
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.consulted import is_visible, notes
from cyclo_cad_freecad.document.features import linked_by
from cyclo_cad_freecad.document.instances import Instance, containers_of
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.reading.joints import read_joints
from cyclo_cad_freecad.reading.loads import part_name
from cyclo_cad_freecad.reading.masses import Masses
from cyclo_cad_freecad.reading.matter import is_shape
from cyclo_cad_freecad.reading.places import Places
from cyclo_cad_freecad.reading.stock import assembly_of, is_assembly, links_to
from cyclo_cad_freecad.reading.structure import Structure
from cyclo_cad_freecad.reading.touching import GEARBOX_GAP_MM, TOUCH_MM, Contacts, Whereabouts


class Placing(NamedTuple):
    places: tuple[int, ...]  # on which it may ride, the outermost ones; none: it stands still
    cause: str  # reads on from its label
    is_sure: bool = False
    is_likely: bool = False  # it is shown, and touches one link and nothing else
    may_leave: bool = False  # its container has it on a drive, and it touches only what that does not turn


class Loose:
    """`places` are those of the joints, containers and lists alone. An owner is one of them, or GROUND."""

    def __init__(
        self, structure: Structure, places: Places, masses: Masses, followers: Iterable[tuple[Instance, int]]
    ) -> None:
        self.structure, self.places, self.masses = structure, places, masses
        self.topology = topology = places.topology
        gearboxes, tree = structure.indices, structure.scene.tree
        self.suppressed = read_joints(tree, [], active=False)
        wanted = {
            *(pick.instance for at in self.suppressed for pick in at.picks),
            *(at.part for at in structure.scene.loads),
        }
        self.templates = {leaf for leaf in structure.stock.templates - wanted if topology.owner(leaf.key) is None}
        self.parts = [leaf for leaf in structure.stock.parts if leaf not in gearboxes and leaf not in self.templates]
        self.owners = {leaf: places.of(leaf.key) for leaf in self.parts}
        self.carrying = {places.of(part_name(leaf)) for leaf in structure.stock.parts}
        self.spinning = {name for names in rotors_of(topology.machine).values() for name in names}  # before a gearbox
        self.aimed: dict[Instance, set[int]] = defaultdict(set)
        for placed in structure.scene.loads:
            if placed.load.side == "output" and self.owners.get(placed.part, GROUND) is None:
                self.aimed[placed.part].add(topology.indices[placed.load.drive])
        self._in_container: dict[Instance, set[int]] = {}
        self.placings: dict[Instance, Placing] = {}
        self._attach()
        self._following: dict[Instance, dict[int, str]] = defaultdict(dict)
        for leaf, place in followers:
            self._following[leaf][place] = f"follows the pose of {places.label(place)} by an expression"

        packed = {leaf for leaf in each(self.parts) if self.owners[leaf] is not None and self._is_packed(leaf)}
        self.afloat = {leaf: at for leaf in self.parts if (at := topology.afloat_with(leaf.key)) is not None}
        unplaced = {leaf: None if leaf in packed or leaf in self.afloat else at for leaf, at in self.owners.items()}
        self.found: dict[Instance, Whereabouts] = {}
        listed = self._only_listed()
        if None in unplaced.values() or len(topology.parents) > 1 <= len(topology.floating) or listed:
            forces = ((at.part, at.load.force_n) for at in structure.scene.loads if at.load.force_n.any())
            contacts = Contacts(places, gearboxes, unplaced, dict(self.aimed), forces, self._ties())
            self.found, notes().contacts = contacts.whereabouts(), contacts
            for leaf, place, how in contacts.further_out(listed):
                lack = f"is not listed on {places.label(place)}" if places.is_drive(place) else "has no joint to it"
                self.placings[leaf] = Placing((place,), f"{how}, and {lack}")
        for leaf in each([leaf for leaf in self.parts if leaf not in structure.excluded]):
            if placing := self._packed(leaf) if leaf in packed else self.owners[leaf] is None and self._loose(leaf):
                self.placings[leaf] = placing
        self.adrift = list(self._adrift())
        for gearbox, found, _ in self.adrift:
            placing = Placing(found, f"is held with {quoted(gearbox.label)}, which nothing holds")
            self.placings |= {leaf: placing for leaf, at in self.afloat.items() if at == gearboxes[gearbox]}

    def _adrift(self) -> Iterator[tuple[Instance, tuple[int, ...], bool]]:
        """Yield the gearboxes that nothing holds, the places on which each may ride, and whether it touches those."""
        for gearbox, index in self.structure.indices.items():
            if index in self.topology.floating and gearbox not in self.structure.excluded:
                near, own = self.found.get(gearbox, Whereabouts()), [index, *self.places.felt_by(index)]
                touched = set(near.owners if near.gap_mm <= GEARBOX_GAP_MM else ())
                touched = touched.union(self._following[gearbox]) - {GROUND, *own}
                if places := self._outermost(touched.union(self._jointed_around(gearbox)).difference(own)):
                    yield gearbox, places, bool(touched)

    def hinged(self) -> Iterator[tuple[Joint, tuple[int, ...]]]:
        """Yield the joints that let a loose part move on, with the places on which that part may ride."""
        for placed, joint in zip(self.structure.joints, self.structure.stated, strict=True):
            is_loose = None in map(self.topology.owner, joint.parts)
            if is_loose and len(set(map(self.topology.group, joint.parts))) > 1:
                placings = (self.placings.get(pick.instance) for pick in placed.picks)
                yield joint, tuple(index for placing in placings if placing for index in placing.places)

    def _only_listed(self) -> list[Instance]:
        """Return the parts that only a list puts on a drive which feels more than what it turns."""
        drives = self.topology.drives
        carrying = [drive for index, drive in enumerate(drives) if self.places.felt_by(index)]
        jointed = {self.topology.group(side) for drive in drives for side in (drive.housing, drive.output)}
        listed = (leaf for leaf in self.parts if any(leaf.key in drive.carries for drive in carrying))
        return [leaf for leaf in listed if self.topology.group(leaf.key) not in jointed]

    def _attach(self) -> None:
        """What follows a carried part in the document, or shares its typed mass, rides with it."""
        pairs = [(leaf, base, "is attached to") for leaf in each(self.parts) for base in self.bases(leaf)]
        for leaves in self.masses.shares.values():
            if placed := next((leaf for leaf in leaves if self.owners.get(leaf) is not None), None):
                pairs += [(leaf, placed, "shares its mass with") for leaf in leaves if leaf in self.owners]
        self._attachments = pairs
        while pairs := [pair for pair in pairs if self.owners[pair[0]] is None]:
            held = [(pair, owner) for pair in pairs if (owner := self.owners.get(pair[1])) not in (None, GROUND)]
            if not held:
                return
            for (leaf, base, how), owner in held:
                self.owners[leaf] = owner
                self.placings[leaf] = Placing((owner or 0,), f"{how} {quoted(base.label)}", is_sure=True)

    def bases(self, leaf: Instance) -> Iterator[Instance]:
        """Yield what a datum, or a part that nothing holds, is attached to."""
        tree = self.structure.scene.tree
        for at in leaf.lineage if self.owners.get(leaf) is None else ():
            for base in _supports(at.object, set()):
                with suppress(InputError):
                    for _, (own, other) in tree.locate((at.object, ""), base):
                        yield from [other.instance] if own.instance is at and not other.instance.children else []

    def _ties(self) -> Iterator[tuple[Instance, Instance, str]]:
        yield from self._attachments
        for joints, how in ((self.suppressed, "has a suppressed joint to"), (self.structure.joints, "is jointed to")):
            for first, second in (joint.picks for joint in joints):
                if None in (self.owners.get(first.instance, GROUND), self.owners.get(second.instance, GROUND)):
                    yield first.instance, second.instance, how
        gearboxes = list(self.structure.indices)
        yield from ((leaf, gearboxes[index], "is held with") for leaf, index in self.afloat.items())
        groups: dict[str, list[Instance]] = defaultdict(list)
        for leaf in (leaf for leaf in self.parts if self.owners[leaf] is None):
            groups[self.topology.group(leaf.key)].append(leaf)
        for leaves in (*groups.values(), *self.masses.shares.values()):
            yield from ((first, second, "is in one piece with") for first, second in pairwise(leaves))

    def _is_packed(self, leaf: Instance) -> bool:
        """Whether only a container ties it to a gearbox, which does not say to which side."""
        for at in reversed(leaf.lineage):
            if at in self.structure.around_gearboxes:
                return not self.structure.is_mechanism(at) and assembly_of(at) is not None
            if at in self.structure.held or at in self.structure.listed_anywhere:
                return False
        return False

    def _packed(self, leaf: Instance) -> Placing | None:
        owner, near = self.places.of(leaf.key), self.found.get(leaf, Whereabouts())
        touched = near.owners if near.gap_mm <= GEARBOX_GAP_MM else {}
        own = self.places.carriers(GROUND if owner is None else owner)
        others = {index: how for index, how in touched.items() if index != GROUND and index not in own}
        container = next(at for at in reversed(leaf.lineage) if at in self.structure.around_gearboxes)
        for gearbox, index in self.structure.indices.items():
            if not touched and container in gearbox.lineage and self.topology.housing_turns(index) and index not in own:
                others[index] = f"is packed with {quoted(gearbox.label)}, whose housing turns"
        if places := self._outermost(others):
            return Placing(places, f"{others[places[0]]} without a joint to it")
        if own and touched and owner not in touched:
            return Placing((own[0],), f"{next(iter(touched.values()))}, which its container may not", may_leave=True)
        return None

    def _loose(self, leaf: Instance) -> Placing:
        near = self.found.get(leaf, Whereabouts())
        owners = near.owners | self._following[leaf]
        if aimed := self.aimed.get(leaf):
            further = {place for place in owners if aimed < {place, *self.places.feeling([place])}}
            if places := self._outermost(further if near.gap_mm == TOUCH_MM else ()):
                return Placing(places[:1], f"{owners[places[0]]} without a joint to the machine", is_likely=True)
            return Placing(self._outermost(aimed), "bears a load without a joint to the machine")
        places = self._outermost(owners)
        is_clear = bool(owners) and near.gap_mm == TOUCH_MM
        if not is_clear and (jointed := self._outermost({*places, *self._jointed_around(leaf)})) != places:
            return Placing(jointed, "is in the assembly without a joint to the machine")
        if places:
            is_likely = is_clear and GROUND not in owners and len(places) == 1 and is_visible(leaf.object)
            return Placing(places, f"{owners[places[0]]} without a joint to the machine", is_likely=is_likely)
        if not is_clear and (packed := self._outermost(self._packed_with(leaf))):
            return Placing(packed, "is in a container with what turns, and nothing says where it rides")
        if owners:
            return Placing((), f"{owners[GROUND]}, and nothing that turns")
        is_copied = any(links_to(self.structure.scene.tree, at) for at in leaf.lineage)
        if self.masses.typed.claim_on(leaf) and not is_copied:
            return Placing(self._outermost(self.places.every), "has a typed mass, and nothing says where it rides")
        return Placing((), "is neither jointed nor listed, and near nothing that turns")

    def _packed_with(self, leaf: Instance) -> set[int]:
        """Return the places of what turns in the leaf's own container. A whole machine's says nothing."""
        if not leaf.parent or not (container := leaf.parent).parent or is_assembly(container):
            return set()
        if container not in self._in_container:
            housings = (
                self.topology.drives[index].housing
                for at, index in self.structure.indices.items()
                if at.parent is container and self.topology.housing_turns(index)
            )
            names = housings if container in self.structure.around_gearboxes else (at.key for at in container.leaves())
            self._in_container[container] = {at for at in map(self.places.of, names) if at is not None}
        return self._in_container[container]

    def _jointed_around(self, instance: Instance) -> list[int]:
        """In an assembly whose joints carry parts, every part should have one."""
        if (assembly := assembly_of(instance)) is None or assembly not in self.structure.jointed_assemblies:
            return []
        has_suppressed = any(assembly_of(joint.picks[0].instance) is assembly for joint in self.suppressed)
        drives = {index for gearbox, index in self.structure.indices.items() if assembly_of(gearbox) is assembly}
        places = (place for place in self.places.every if self.places.drive(place) in drives)
        return [place for place in places if place in self.carrying or has_suppressed]

    def _outermost(self, owners: Collection[int]) -> tuple[int, ...]:
        """What rides there loads all that carry it, too."""
        inner = {carrier for place in owners for carrier in self.places.carriers(place)[1:]}
        return tuple(sorted(set(owners) - inner - {GROUND}))


def _supports(obj: DocumentObject, seen: set[DocumentObject]) -> Iterator[tuple[DocumentObject, str]]:
    """Follow datums and sketches on to what they are attached to. BaseObject is how Fasteners holds a screw."""
    seen.add(obj)
    is_attached = "MapMode" in obj.PropertiesList and obj.MapMode != "Deactivated"
    names = ["BaseObject", "baseObject", "AttachmentSupport"] if is_attached else ["BaseObject", "baseObject"]
    for name in (at for at in names if linked_by(obj, at)):
        value = obj.getPropertyByName(name)
        for entry in value if isinstance(value, list) else [value]:
            base, sub = (entry[0], next(iter(entry[1]), "")) if isinstance(entry, tuple) else (entry, "")
            yield base, sub
            for datum in () if is_shape(base) else (base, *containers_of(base)[-1:]):
                yield from () if datum in seen or is_shape(datum) else _supports(datum, seen)
