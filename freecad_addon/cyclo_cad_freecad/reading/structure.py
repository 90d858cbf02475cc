"""Reads how a document holds together: its joints, its containers, and the parts that the user lists or excludes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property, partial
from itertools import pairwise

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.causes import Cause, explained
from cyclo_cad.machine.model import WORLD, Coupling, Drive, FindingKind, Joint, Machine, Part
from cyclo_cad.progress import each
from cyclo_cad_freecad.document.instances import Instance, Pick, Reference, shown_by
from cyclo_cad_freecad.document.stored import DocumentObject, kind_of, objects_of
from cyclo_cad_freecad.objects.fittings import side_of_fitting
from cyclo_cad_freecad.objects.load import reference_of
from cyclo_cad_freecad.objects.motion import parts_of
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.fittings import fittings_on
from cyclo_cad_freecad.reading.imported import side_at
from cyclo_cad_freecad.reading.joint_settings import unused_settings, with_settings
from cyclo_cad_freecad.reading.joints import PlacedJoint, read_grounds, read_joints
from cyclo_cad_freecad.reading.loads import part_name
from cyclo_cad_freecad.reading.matings import Matings
from cyclo_cad_freecad.reading.matter import in_metres
from cyclo_cad_freecad.reading.motions import read_plan, share_of
from cyclo_cad_freecad.reading.mounting import mounting_face
from cyclo_cad_freecad.reading.rigid_groups import read_rigid_groups
from cyclo_cad_freecad.reading.rods import rods_of
from cyclo_cad_freecad.reading.scene import Scene
from cyclo_cad_freecad.reading.springs import PlacedSpring, springs_of
from cyclo_cad_freecad.reading.stages import STAGES, PlacedStage, Stages, with_stored
from cyclo_cad_freecad.reading.stock import Stock, assembly_of, is_assembly
from cyclo_cad_freecad.reading.typed_masses import TypedMasses

_MOTOR_SEATS = ("MotorFace", "MotorRim", "MotorPilot", "MotorPilotNearRim", "InputFace", "InputRim")
_AT_THE_REAR_MM = 0.5


class Structure:
    """An instance's name in the machine is its key. Gearboxes are known by their index in the scene."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.indices = {instance: index for index, instance in enumerate(scene.gearboxes)}
        self.faults: list[str] = []  # they keep every gearbox from passing
        self.joints = read_joints(scene.tree, self.faults)
        self.grounds = list(read_grounds(scene.tree))
        self._groups = list(read_rigid_groups(scene.tree, self.faults))
        self.typed = TypedMasses(scene.tree, self.faults)
        self.faults += filter(None, (joint.fault() for joint in self.joints))
        self.motions: dict[int, DocumentObject] = {}
        self.listed: dict[int, set[Instance]] = {index: set() for index in self.indices.values()}
        self._named: set[Instance] = set()  # listed as itself, and not with its folder
        self.excluded: set[Instance] = set()  # leaves
        for obj in (obj for document in scene.tree.documents for obj in objects_of(document, "Motion")):
            try:
                self._read_motion(obj)
            except InputError as error:
                self.faults.append(
                    explained(f"{quoted(obj.Label)} cannot be used: {error}.", Cause.UNUSABLE, obj.FullName)
                )
        self.fittings = {at: gearbox for gearbox in self.indices for at in fittings_on(scene.tree, gearbox)}
        self._matings = {gearbox: Matings(scene.tree, gearbox) for gearbox in self.indices}
        self._bolted = [
            *((at, gearbox, side_of_fitting(at.source)) for at, gearbox in self.fittings.items() if _shows(at)),
            *((at, gearbox, side) for gearbox, matings in self._matings.items() for at, side in matings.bolted),
        ]
        jointed = {pick.instance for joint in self.joints for pick in joint.picks}
        jointed |= {member for group in self._groups for member in group.members}
        # The user says where these belong.
        self.held = jointed | self._named | {at[0] for at in self.grounds} | {at[0] for at in self._bolted}
        self.stock = Stock(
            scene.tree, self.held, {*self.typed.claims, *(load.part for load in scene.loads)}, self.indices
        )
        self.faults += [
            f"A joint or a list holds a shape that went into {quoted(at.drawn.label)}, so it does not say which side "
            f"of {quoted(at.label)} it means. Joint to that gearbox's own faces."
            for at in self.indices
            if at.imported and self.stock.has_held_operands(at)
        ]
        self.faults += (fault for group in self._groups for fault in group.faults(self._moves_within))
        self.drives = tuple(self._moving(instance, drive) for instance, drive in scene.gearboxes.items())
        self.stated = list(map(self._stated, self.joints))  # one for each of the joints
        self._unstated = [Joint("", "", "fixed", pair) for pair in self._rigid()]
        self.stages: list[PlacedStage] = []  # their joints are not among the others
        self.springs: list[PlacedSpring] = []
        self.remarks: list[tuple[FindingKind, str, tuple[str, ...]]] = []  # each with the places that it concerns
        self.rods: list[Part] = []  # they stand for Distance joints
        if any(joint.kind == "points" for joint in self.joints):
            self._read_rods()
        if any(joint.kind in STAGES for joint in self.joints):
            self._read_stages()
        self.springs = springs_of(scene.tree, partial(self._side, what="spring"), self.faults)
        self.faults += unused_settings(scene.tree)

    @property
    def ties(self) -> tuple[Joint, ...]:
        return (*self._unstated, *self.stated)

    @property
    def couplings(self) -> tuple[Coupling, ...]:
        return tuple(stage.coupling for stage in self.stages)

    def unweighed(self) -> Machine:
        """Return the machine as far as it is known before any part is weighed."""
        leaves = (Part(part_name(at), at.label, None, excluded=at in self.excluded) for at in self.stock.parts)
        parts = (*leaves, *self.rods)
        springs = tuple(placed.spring for placed in self.springs)
        return Machine(self.scene.gravity_ms2, parts, self.ties, self.drives, couplings=self.couplings, springs=springs)

    def restated(self, drives: Iterable[Drive], stated: Iterable[Joint]) -> Structure:
        """Return it with other plans."""
        other = copy(self)
        other.drives, other.stated = tuple(drives), list(stated)
        return other

    def _read_rods(self) -> None:
        rods = rods_of(self.unweighed(), list(zip(self.joints, self.stated, strict=True)))
        self.stated = [rods[joint].ends[0] if joint in rods else joint for joint in self.stated]
        self._unstated += [rod.ends[1] for rod in rods.values()]
        self.rods += [rod.part for rod in rods.values()]

    def _read_stages(self) -> None:
        machine = replace(self.unweighed(), joints=tuple(self._unstated))
        leaves = [leaf for leaf in self.stock.parts if leaf not in self.stock.templates]
        stages = Stages(machine, dict(zip(self.joints, self.stated, strict=True)), leaves)
        self.joints, self.stated = list(stages.joints), list(stages.joints.values())
        self.stages = [with_stored(self.scene.tree, stage, self.faults) for stage in stages.found]
        self._unstated += stages.ties
        belted = {name for coupling in self.couplings for name in coupling.joints}  # what sits there is a pulley
        self.drives = tuple(replace(at, has_motor=False) if at.input in belted else at for at in self.drives)
        self.remarks += stages.remarks

    @cached_property
    def listed_anywhere(self) -> set[Instance]:
        return set().union(*self.listed.values())

    @cached_property
    def around_gearboxes(self) -> set[Instance]:
        return {at for instance in self.indices for at in instance.lineage}

    @cached_property
    def jointed_assemblies(self) -> set[Instance | None]:
        return {assembly_of(joint.picks[0].instance) for joint in (*self.joints, *(at.joint for at in self.stages))}

    def _read_motion(self, obj: DocumentObject) -> None:
        tree = self.scene.tree
        if (gearbox := reference_of(obj, "Gearbox")) is None:
            raise InputError("its Gearbox is empty, or has been deleted")
        if kind_of(shown_by(gearbox)) != "Gearbox":
            raise InputError("its Gearbox names something else")
        own = [place.picks[0].instance for place in tree.locate(gearbox)]
        for instance in own:
            if (index := self.indices.get(instance)) is None:
                continue
            if (other := self.motions.get(index)) is not None and _names(other, instance):
                raise InputError(f"{quoted(other.Label)} is for the same gearbox")
            self.motions[index] = obj
        for instance in tree.showing(gearbox[0]):  # a link does as its source, unless it has a motion of its own
            if instance in self.indices:
                self.motions.setdefault(self.indices[instance], obj)
        if obj.Document is tree.document and obj not in self.motions.values() and not tree.showing(gearbox[0]):
            raise InputError("its Gearbox is not in the assembly")
        carries = parts_of(obj, "Carries")
        for part in members_of(carries):
            for _, (carrier, pick) in tree.locate(gearbox, part):
                if carrier.instance in self.indices:
                    self.listed[self.indices[carrier.instance]].add(pick.instance)
                    self._named.update([pick.instance] if part in carries else [])
        for part in members_of(parts_of(obj, "Excludes")):
            self.excluded.update(leaf for place in tree.locate(part) for leaf in place.picks[0].instance.leaves())

    def _moving(self, instance: Instance, drive: Drive) -> Drive:
        index = self.indices[instance]
        plan, case = read_plan(self.motions[index], drive.case) if index in self.motions else (drive.plan, drive.case)
        leaves = {leaf for at in self.listed[index] for leaf in at.leaves()} - {instance, *self.fittings}
        leaves |= {leaf for operand, feature in self.stock.successors if operand in leaves for leaf in feature.leaves()}
        carries = frozenset(leaf.key for leaf in leaves)
        share = share_of(self.motions[index]) if index in self.motions else None
        moving = replace(drive, plan=plan, case=case, carries=carries, has_motor=self._has_motor(instance), share=share)
        if not any(part is instance for part, _ in self.grounds):
            moving = replace(moving, mounted_by=mounting_face(instance, drive.envelope, self.joints))
        return self._matings[instance].applied_to(moving)

    def _has_motor(self, gearbox: Instance) -> bool:
        if any(at is gearbox and kind_of(fitting.source) == "Motor" for fitting, at in self.fittings.items()):
            return True
        if gearbox.imported:
            rear_mm = self.scene.gearboxes[gearbox].envelope.input_face_z + _AT_THE_REAR_MM
            frames = (at.frames[0] for at in self.joints if any(pick.instance is gearbox for pick in at.picks))
            return any((frame[:3, 3] - gearbox.matrix[:3, 3]) @ gearbox.matrix[:3, 2] < rear_mm for frame in frames)
        picked = {
            pick.element.rpartition(".")[2] for at in self.joints for pick in at.picks if pick.instance is gearbox
        }
        return bool(picked and picked & {element(gearbox.source, name) for name in _MOTOR_SEATS} - {""})

    def _stated(self, placed: PlacedJoint) -> Joint:
        first, second = (self._side(pick, placed.label) for pick in placed.picks)
        joint = Joint(placed.name, placed.label, placed.kind, (first, second), in_metres(placed.frame))
        if placed.kind in ("revolute", "slider", "cylindrical"):
            joint = replace(joint, drawn=placed.position)
        return with_settings(self.scene.tree, placed, joint, self.faults)

    def _side(self, pick: Pick, label: str, what: str = "joint") -> str:
        if (index := self.indices.get(pick.instance)) is None:
            return pick.instance.key
        drive, is_mounting = self.drives[index], self.drives[index].envelope.detail == "mounting"
        side = side_at(pick) if is_mounting and pick.element else None
        if side is None:
            verb = "Joint" if what == "joint" else "Attach it"
            advice = f"{verb} to a face or an edge of the mounting model."
            if pick.instance.imported:
                advice = f"{verb} to one of its faces, and give that face a side under Use as Gearbox."
            self.faults.append(
                f"The {what} {quoted(label)} does not say which side of {quoted(drive.label)} it holds. {advice}"
            )
            return drive.fixed
        return drive.output if side == "output" else drive.housing

    def _rigid(self) -> Iterator[tuple[str, str]]:
        """Yield what is tied without a joint: a component of an assembly moves as one, whatever it holds."""
        yield from ((drive.name, drive.fixed) for drive in self.drives)
        for part, gearbox, side in self._bolted:
            drive = self.drives[self.indices[gearbox]]
            yield part.key, drive.output if side == "output" else drive.housing
        yield from ((part.key, assembly.key) for part, assembly in self.grounds)
        yield from ((operand.key, feature.key) for operand, feature in self.stock.successors)
        components = {side[0] for joint in self.joints for side in (joint.object.Reference1, joint.object.Reference2)}
        for group in self._groups:
            components.update(member.object for member in group.members)
            yield from pairwise(member.key for member in group.members if not self._moves_within(member))
        for instance in each(self.scene.tree.instances):
            assembly, container = assembly_of(instance), instance.parent
            if assembly is instance:
                yield instance.key, WORLD
            elif assembly and container and not self.is_mechanism(container):
                jointed_element = instance.object in components and not is_assembly(container)  # of an array
                if instance not in self.listed_anywhere and instance not in self.fittings and not jointed_element:
                    yield self._side_in(container, instance), container.key

    def _moves_within(self, component: Instance) -> bool:
        return component in self.around_gearboxes or self.is_mechanism(component)

    def _side_in(self, container: Instance, member: Instance) -> str:
        """What is packed with a gearbox belongs to its housing, unless only the container holds the gearbox still."""
        if (index := self.indices.get(member)) is None or any(part in container.lineage for part, _ in self.grounds):
            return member.key
        picks = (pick for joint in self.joints for pick in joint.picks if pick.instance is member and pick.element)
        is_held_by_flange = any(side_at(pick) == "output" for pick in picks)
        return self.drives[index].housing if is_held_by_flange else member.key

    def is_mechanism(self, container: Instance) -> bool:
        """Whether only joints hold its members. A rigid sub-assembly with a gearbox in it moves all the same."""
        if not is_assembly(container):
            return False
        flexible = container.object.isDerivedFrom("Assembly::AssemblyLink") and not container.object.Rigid
        return flexible or assembly_of(container) is container or container in self._around_jointed_gearboxes

    @cached_property
    def _around_jointed_gearboxes(self) -> set[Instance]:
        around_joints = {
            at
            for joint in self.joints
            for at in {*joint.picks[0].instance.lineage} & {*joint.picks[1].instance.lineage}
        }
        return around_joints & self.around_gearboxes


def _shows(fitting: Instance) -> bool:
    return not fitting.source.getPropertyByName("Shape").isNull()


def _names(motion: DocumentObject, instance: Instance) -> bool:
    """Whether a motion is for this very instance, and not for the gearbox that it is a link to."""
    target, sub = motion.Gearbox[0], "".join(motion.Gearbox[1])
    return bool(sub) or target is instance.object or (target is instance.source and bool(instance.imported))


def members_of(references: list[Reference]) -> Iterator[Reference]:
    """A folder stands for what is in it."""
    for target, sub in references:
        if target.isDerivedFrom("App::DocumentObjectGroup"):
            yield from members_of([(member, "") for member in target.Group])
        else:
            yield target, sub
