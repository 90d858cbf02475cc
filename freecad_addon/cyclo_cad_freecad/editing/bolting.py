"""Moves a gearbox and its mating part together, and joints them if they are in an assembly."""

from __future__ import annotations

from typing import Any

from FreeCAD import Matrix, Placement, Rotation, Vector

from cyclo_cad_freecad.document.instances import Instance
from cyclo_cad_freecad.document.joints import has_lost_a_side, is_active, is_ground, is_joint, is_rigid_group
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.fittings import fittings_of, unit_of
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.stock import is_assembly


class Bolting:
    """`part` is None for one that the gearbox's document does not show yet. It is then linked in."""

    def __init__(self, gearbox: Instance, part: Instance | None) -> None:
        self.gearbox, self.part = gearbox, part
        shared = [at for at in gearbox.lineage[:-1] if part is None or at in part.lineage]
        self.container = shared[-1] if shared else None
        self.depth = len(shared)
        self.assembly = self.container.object if self.container and is_assembly(self.container) else None

    @property
    def are_jointed(self) -> bool:
        held = held_with(self.assembly, self._component(self.gearbox))
        return self.part is not None and self._component(self.part) in held

    @property
    def holds_part_still(self) -> bool:
        return self.part is not None and self._is_grounded(self.part) and not self.are_jointed

    @property
    def obstacle(self) -> str:
        """Why neither is moved or jointed."""
        if self.are_jointed:
            return "Joints already hold the two."
        if self.gearbox.imported:
            return "Place and joint an imported gearbox yourself."
        if self.container and any(at.is_link for at in self.container.lineage):
            return "Both are in a linked file. Joint them there."
        if self.holds_part_still and self._is_grounded(self.gearbox):
            return "Both are already held."
        return ""

    def join(self, body: DocumentObject, datum: DocumentObject, face: str, level_mm: float) -> None:
        source, own = self.gearbox.source, self._component(self.gearbox)
        source.recompute()
        turn = Rotation(Vector(0, 0, 1), source.OutputAngle.Value if face == "OutputFace" else 0)
        seat = self._in_container(self.gearbox) * Placement(Vector(0, 0, level_mm), turn)
        other = self._component(self.part) if self.part else self._link(body)
        axes = (self._in_container(self.part) if self.part else other.Placement) * datum.Placement
        # A gearbox goes to its mount, and a driven part to its gearbox, unless that one is held already.
        is_first = len(fittings_of(unit_of(self.gearbox.reference), "Mating")) == 1
        is_mount = face == "HousingFace" and self.part and is_first
        if self.holds_part_still or (is_mount and not self._is_grounded(self.gearbox)):
            moved, step = own, axes * seat.inverse()
        else:
            moved, step = other, seat * axes.inverse()
        for obj in held_with(self.assembly, moved):
            obj.Placement = step * obj.Placement
        if self.assembly is not None:
            rim = self._path(self.gearbox) + (element(source, face.replace("Face", "Rim")) or element(source, face))
            on_part = f"{self._path(self.part) if self.part else ''}{datum.Name}."
            add_fixed_joint(self.assembly, [own, [rim, rim]], [other, [on_part, on_part]])

    def _link(self, body: DocumentObject) -> DocumentObject:
        link = self._component(self.gearbox).Document.addObject("App::Link", body.Name)
        link.LinkedObject, link.Label = body, body.Label
        if self.container:
            self.container.object.addObject(link)
        return link

    def _component(self, instance: Instance) -> DocumentObject:
        """Return what moves as a whole."""
        return instance.lineage[self.depth].object

    def _path(self, instance: Instance) -> str:
        return "".join(f"{at.step}." for at in instance.lineage[self.depth + 1 :])

    def _in_container(self, instance: Instance) -> Placement:
        outer = Matrix(*self.container.matrix.ravel().tolist()) if self.container else Matrix()
        return Placement(outer.inverse() * Matrix(*instance.matrix.ravel().tolist()))

    def _is_grounded(self, instance: Instance) -> bool:
        return not held_with(self.assembly, self._component(instance)).isdisjoint(grounded_in(self.assembly))


def add_fixed_joint(assembly: DocumentObject, first: list[Any], second: list[Any]) -> None:
    """Each side is a joint's reference. The second gets the offset that leaves both parts where they are."""
    import JointObject
    import UtilsAssembly

    here, there = (UtilsAssembly.getJcsGlobalPlc(UtilsAssembly.findPlacement(at), at) for at in (first, second))
    joint = UtilsAssembly.getJointGroup(assembly).newObject("App::FeaturePython", "Joint")
    JointObject.Joint(joint, JointObject.JointTypes.index("Fixed"))
    if joint.ViewObject is not None:
        JointObject.ViewProviderJoint(joint.ViewObject)
        joint.Visibility = False
    joint.Label = f"{second[0].Label} on {first[0].Label}"
    joint.Offset2 = there.inverse() * here
    joint.Reference1, joint.Reference2 = first, second


def held_with(assembly: DocumentObject, component: DocumentObject, but: DocumentObject = None) -> set[DocumentObject]:
    """Return the components that joints connect to this one, without passing the joint `but`."""
    joints = (obj for obj in _members(assembly) if is_joint(obj) and is_active(obj) and not has_lost_a_side(obj))
    pairs, found = [{obj.Reference1[0], obj.Reference2[0]} for obj in joints if obj is not but], {component}
    pairs += [set(obj.ObjectsToRigidGroup) for obj in _members(assembly) if is_rigid_group(obj) and is_active(obj)]
    while further := set().union(*(pair for pair in pairs if pair & found)) - found:
        found |= further
    return found


def grounded_in(assembly: DocumentObject) -> list[DocumentObject]:
    return [obj.ObjectToGround for obj in _members(assembly) if is_ground(obj)]


def _members(assembly: DocumentObject) -> list[DocumentObject]:
    groups = (obj for obj in assembly.Group if obj.TypeId == "Assembly::JointGroup") if assembly else ()
    return [obj for group in groups for obj in group.Group]
