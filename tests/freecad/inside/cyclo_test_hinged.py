"""An arm of plates on revolute joints, as a designer has it before any gearbox is chosen."""

import math

import FreeCAD
import Part
from cyclo_test_motion import GREY, LYING, STEEL
from cyclo_test_support import G
from FreeCAD import Vector

from cyclo_cad.machine.sizing.choices import Wishes
from cyclo_cad.selection import Filters
from cyclo_cad_freecad.editing.driving import Driving, Task
from cyclo_cad_freecad.editing.hinge_site import HingeSite
from cyclo_cad_freecad.examples.jointing import add_joint, block, disc, ground, place_part
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.motion import MoveRow

DA = Wishes(Filters(series=("DA",)))
THERE_AND_BACK = (MoveRow("Move", 60, 1.5, 2), MoveRow("Back", -60, 1.5, 2))
PIN_KG = STEEL * math.pi * 0.005**2 * 0.02


class Arm:
    """Each plate is 20 mm thick, lies on the one before it, and reaches 500 mm further. The axes are level."""

    def __init__(self, document, links=1, material="Steel-Generic", wall_mm=20, backwards=False):
        self.document, self.assembly = document, add_assembly(document)
        self.wall = self.plate("Wall", (-150, 150), (-wall_mm, 0), [0], width=300)
        ground(self.assembly, self.wall)
        self.parts, self.joints = [self.wall], []
        for number, (label, name) in enumerate([("Upper", "Shoulder"), ("Fore", "Elbow"), ("Hand", "Wrist")][:links]):
            x, z = 500 * number, 20 * number
            self.parts.append(self.plate(label, (x - 100, x + 600), (z, z + 20), [x, x + 500], material))
            self.joints.append(self.hinge(name, *self.parts[-2:][:: -1 if backwards else 1], x, z))
        document.recompute()

    def plate(self, label, xs, zs, pins, material="Steel-Generic", width=200):
        shape = block(xs, (-width / 2, width / 2), zs).cut([disc(5, zs, x) for x in pins])
        part = place_part(self.assembly, label, shape, GREY, material)
        part.Placement = LYING
        return part

    def hinge(self, name, first, second, x, z):
        joint = add_joint(self.assembly, "Revolute", *((part, rim_at(part, x, z)) for part in (first, second)))
        joint.Label = name
        return joint


def rim_at(part, x, z):
    circles = ((number, edge.Curve) for number, edge in enumerate(part.Shape.Edges, 1))
    centre = LYING * Vector(x, 0, z)
    return next(f"Edge{n}" for n, at in circles if isinstance(at, Part.Circle) and at.Center.isEqual(centre, 1e-6))


def holds(result):
    """The plates have no bore for the gearbox yet, so only `fit` may be open."""
    return {check.status for check in result.checks if check.id != "fit"} == {"pass", "not_requested"}


def weight_nm():
    """Of one level plate about its first pin."""
    return (STEEL * 0.7 * 0.2 * 0.02 - 2 * PIN_KG) * G * 0.25


def drive(document, joint, moves=THERE_AND_BACK, wishes=DA, **options):
    """Take the first proposal, as one step of Undo. Return all proposals, and what is seated."""
    FreeCAD.setActiveTransaction("Drive", True)
    driving = Driving(HingeSite(document, joint), Task(moves, wishes=wishes, **options))
    proposals = driving.proposals()
    seated = driving.seat(proposals[0].choice)
    FreeCAD.closeActiveTransaction()
    return proposals, seated


def state(*documents):
    """All that driving or sizing may change."""
    names = ("Label", "Designation", "Adapter", "Detach1", "Detach2", "Reference1", "Reference2", "Model")
    found = {}
    for obj in (obj for document in documents for obj in document.Objects):
        places = [getattr(obj, name) for name in ("Placement", "Placement1", "Placement2") if hasattr(obj, name)]
        is_part = obj.isDerivedFrom("Part::Feature") and obj.Shape.Solids
        found[obj.FullName] = (
            [getattr(obj, name, None) for name in names],
            [round(number, 5) + 0.0 for place in places for number in place.Matrix.A],
            is_part and (round(obj.Shape.Volume), obj.ShapeMaterial.Name),
        )
    return found
