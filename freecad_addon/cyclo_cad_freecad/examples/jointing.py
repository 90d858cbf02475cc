"""Assembly joints for parts that already stand where they belong, and the parts that seat a gearbox."""

from __future__ import annotations

import JointObject
import Part
import UtilsAssembly
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad_freecad.document.instances import Reference
from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.examples.parts import add_part
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of
from cyclo_cad_freecad.objects.part_mass import add_part_mass
from cyclo_cad_freecad.objects.shape import element

PLATE_MM = 20
FRAME_GREY, MOVING_ORANGE, WORK_BLUE, MOTOR_BLACK = (0.42, 0.45, 0.5), (0.95, 0.62, 0.15), (0.4, 0.55, 0.75), (0.2,) * 3
BRIGHT_STEEL = (0.75, 0.77, 0.8)


def add_joint(assembly: DocumentObject, kind: str, first: Reference, second: Reference) -> DocumentObject:
    """Add a joint at the first element. The second side gets the offset that leaves both parts where they are."""
    sides = [[obj, [sub, sub]] for obj, sub in (first, second)]
    here, there = (UtilsAssembly.getJcsGlobalPlc(UtilsAssembly.findPlacement(side), side) for side in sides)
    joint = _new_joint(assembly, kind, f"{second[0].Label} on {first[0].Label}")
    joint.Offset2 = there.inverse() * here
    joint.Reference1, joint.Reference2 = sides
    return joint


def add_gears(
    assembly: DocumentObject, first: Reference, second: Reference, radii_mm: tuple[float, float]
) -> DocumentObject:
    """Each wheel has its own revolute joint already."""
    joint = _new_joint(assembly, "Gears", f"{first[0].Label} in {second[0].Label}")
    joint.Distance, joint.Distance2 = radii_mm
    joint.Reference1, joint.Reference2 = ([obj, [sub, sub]] for obj, sub in (first, second))
    return joint


def ground(assembly: DocumentObject, part: DocumentObject) -> None:
    JointObject.GroundedJoint(UtilsAssembly.getJointGroup(assembly).newObject("App::FeaturePython", "Ground"), part)


def bolt(
    assembly: DocumentObject, gearbox: DocumentObject, face: str, part: DocumentObject, kind: str = "Fixed"
) -> DocumentObject:
    """Join a part to one of a gearbox's named faces, by its own nearest face."""
    name = element(gearbox, face)
    centre = gearbox.Shape.getElement(name).CenterOfMass
    return add_joint(assembly, kind, (gearbox, name), (part, _nearest_face(part, centre)))


def join_at(
    assembly: DocumentObject, kind: str, first: DocumentObject, second: DocumentObject, point: Vector
) -> DocumentObject:
    """Add a joint on the first part's flat face whose centre is at this point, about or along its normal."""
    return add_joint(assembly, kind, face_at(first, point), (second, _nearest_face(second, point)))


def shift_joint(joint: DocumentObject, point: Vector) -> None:
    """Move both sides of a joint to a point, such as the middle of a bearing."""
    here = UtilsAssembly.getJcsGlobalPlc(joint.Placement1, joint.Reference1)
    shift = Placement(here.inverse().multVec(point), Rotation())
    joint.Offset1, joint.Offset2 = joint.Offset1 * shift, joint.Offset2 * shift


def face_at(part: DocumentObject, centre: Vector) -> Reference:
    faces = enumerate(part.Shape.Faces, 1)
    flat = (
        index for index, at in faces if isinstance(at.Surface, Part.Plane) and at.CenterOfMass.isEqual(centre, 1e-4)
    )
    return part, f"Face{next(flat)}"


def fasten(assembly: DocumentObject, carrier: DocumentObject, part: DocumentObject) -> DocumentObject:
    centre = part.Shape.CenterOfGravity
    own = _nearest_face(part, part.Shape.distToShape(carrier.Shape)[1][0][0])
    return add_joint(assembly, "Fixed", (carrier, _nearest_face(carrier, centre)), (part, own))


def place_gearbox(assembly: DocumentObject, designation: str, label: str, where: Placement) -> DocumentObject:
    gearbox = add_gearbox(assembly.Document, designation, container=assembly, label=label)
    gearbox.Placement = where
    gearbox.recompute()
    return gearbox


def place_part(
    assembly: DocumentObject,
    label: str,
    shape: Part.Shape,
    colour: tuple[float, float, float],
    material: str | None = "Steel-Generic",
) -> DocumentObject:
    part = add_part(assembly, label, Part.makeCompound(shape.Solids), colour, material)
    part.Label = label
    return part


def add_workpiece(
    assembly: DocumentObject, carrier: DocumentObject, label: str, shape: Part.Shape, kilograms: float
) -> None:
    part = place_part(assembly, label, shape, WORK_BLUE, None)
    fasten(assembly, carrier, part)
    add_part_mass(part, kilograms)


def block(x: tuple[float, float], y: tuple[float, float], z: tuple[float, float]) -> Part.Shape:
    return Part.makeBox(x[1] - x[0], y[1] - y[0], z[1] - z[0], Vector(x[0], y[0], z[0]))


def disc(radius: float, z: tuple[float, float], x: float = 0, y: float = 0) -> Part.Shape:
    return Part.makeCylinder(radius, z[1] - z[0], Vector(x, y, z[0]))


def facing_front(height: float) -> Placement:
    """Return the place of a gearbox whose output faces the viewer. Its X points to the right, and its Y up."""
    return Placement(Vector(0, 0, height), Rotation(Vector(1, 0, 0), 90))


def in_frame_of(gearbox: DocumentObject, shape: Part.Shape) -> Part.Shape:
    return shape.transformed(gearbox.Placement.Matrix, copy=True)


def seat_plate(gearbox: DocumentObject, x: tuple[float, float], y: tuple[float, float]) -> Part.Shape:
    """Return a plate on the housing's mounting face, bored for its pilot. `x` and `y` are in the gearbox's axes."""
    faces = {face.name: face for face in envelope_of(gearbox).faces}
    z = faces["HousingFace"].z
    bore = Part.makeCylinder(faces["HousingPilot"].diameter / 2, PLATE_MM, Vector(0, 0, z))
    return in_frame_of(gearbox, block(x, y, (z, z + PLATE_MM)).cut(bore))


def add_motor(assembly: DocumentObject, gearbox: DocumentObject, kilograms: float) -> None:
    """A bought part: its shape is an outline, and its mass is typed in."""
    envelope = envelope_of(gearbox)
    shape = Part.makeCylinder(0.6 * envelope.max_radius, 140, Vector(0, 0, envelope.input_face_z - 140))
    motor = place_part(assembly, f"{gearbox.Label} motor", in_frame_of(gearbox, shape), MOTOR_BLACK, None)
    add_part_mass(motor, kilograms)
    bolt(assembly, gearbox, "InputFace", motor)


def _new_joint(assembly: DocumentObject, kind: str, label: str) -> DocumentObject:
    joint = UtilsAssembly.getJointGroup(assembly).newObject("App::FeaturePython", "Joint")
    JointObject.Joint(joint, JointObject.JointTypes.index(kind))
    joint.Label = label
    return joint


def _nearest_face(part: DocumentObject, point: Vector) -> str:
    flat = [(index, face) for index, face in enumerate(part.Shape.Faces, 1) if isinstance(face.Surface, Part.Plane)]
    index, _ = min(flat, key=lambda entry: entry[1].distToShape(Part.Vertex(point))[0])
    return f"Face{index}"
