"""Takes the parts that are fixed to an output along when it is turned.

The Assembly solver would follow a small step by itself. After a large one it settles half a turn off.
"""

from __future__ import annotations

from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.shape import side_of

_SIDES = (("Reference1", "Reference2"), ("Reference2", "Reference1"))


def turn_fixed_parts(gearbox: DocumentObject, degrees: float) -> None:
    if not degrees:
        return
    for assembly in (obj for obj in gearbox.Document.Objects if obj.TypeId == "Assembly::AssemblyObject"):
        for joint in (joint for joint in assembly.Joints if joint.JointType == "Fixed"):
            for own, other in _SIDES:
                unit, subs = getattr(joint, own)
                if unit.getLinkedObject() is gearbox and subs and side_of(gearbox, subs[0]) == "output":
                    flange_stands = assembly.isJointConnectingPartToGround(joint, own)
                    moved = unit if flange_stands else getattr(joint, other)[0]
                    turn = Placement(Vector(), Rotation(Vector(0, 0, 1), -degrees if flange_stands else degrees))
                    about_axis = unit.Placement * turn * unit.Placement.inverse()
                    for part in {moved, *assembly.getDownstreamParts(moved, joint)}:
                        if not assembly.isPartGrounded(part):
                            part.Placement = about_axis * part.Placement
