"""A model in fluent CadQuery, with a tag on everything that another part mates to.

This is the only module that imports CadQuery itself. The fast builder, `formats/brep.py`, must agree with `make_part`.

CadQuery's solver takes a face's centroid and normal. A real face's centroid leaves the axis with uneven holes or a
keyway, and a cylinder's normal is radial. So each tag is a datum: a plain disc, which faces the part that mates to it.
"""

import re
from functools import reduce
from typing import NamedTuple

import cadquery as cq

from cyclo_cad.models.constructions.cyclo_6000_solids import Footed
from cyclo_cad.models.envelope import Envelope, Holes, Prism, Solid
from cyclo_cad.models.formats.brep import build_solid
from cyclo_cad.models.outlines import Circle, Rectangle
from cyclo_cad.models.plate import MatingPlate
from cyclo_cad.models.summary import model_json, title

Vector = tuple[float, float, float]

FORWARD: Vector = (0, 0, 1)  # out of the output face
BACKWARD: Vector = (0, 0, -1)

_FACING = {
    "OutputFace": FORWARD,
    "HousingFace": FORWARD,
    "RearFace": BACKWARD,
    "InputFace": BACKWARD,
    "MotorFace": BACKWARD,
}
_SEATS = {"OutputPilot": "OutputFace", "HousingPilot": "HousingFace", "MotorPilot": "MotorFace"}
_AXES = {"XAxis": (1, 0, 0), "YAxis": (0, 1, 0), "ZAxis": FORWARD}


def make_part(solid: Solid) -> cq.Workplane:
    """Extrude the outside step by step, cut the bores, and drill each ring of holes in one go."""
    part = cq.Workplane("XY")
    for step in solid.outside:
        part = _profile(part, step).extrude(step.front - step.back)
    for bore in solid.inside:
        part = _profile(part, bore).cutBlind(bore.front - bore.back)
    for ring in solid.holes:
        part = _at_level(part, ring.front).pushPoints(ring.centres).hole(ring.diameter, ring.front - ring.back)
    return part.solids()


def _at_level(part: cq.Workplane, z: float) -> cq.Workplane:
    return part.copyWorkplane(cq.Workplane("XY", origin=(0, 0, z)))


def _profile(part: cq.Workplane, prism: Prism) -> cq.Workplane:
    """Draw a prism's outline at its back."""
    plane = _at_level(part, prism.back)
    match prism.outline:
        case Circle(diameter):
            return plane.circle(diameter / 2)
        case Rectangle(width, y_min, y_max):
            return plane.center(0, (y_min + y_max) / 2).rect(width, y_max - y_min)
        case outline:  # a keyed shaft or bore, a square flange, or a foot
            path = plane.moveTo(*outline.segments[0].start)
            for side in outline.segments:
                path = path.threePointArc(side.middle, side.end) if side.radius else path.lineTo(*side.end)
            return path.close()


class Cutters(NamedTuple):
    """What makes a blank fit one side of a gearbox. The blank lies between the two levels, in the gearbox's axes."""

    cut: cq.Workplane | None  # the pilot's bore or recess, the opening and the holes
    spigot: cq.Workplane | None
    face_z: float
    far_z: float
    screws: tuple[str, ...]
    tolerances: tuple[str, ...]
    unconfirmed: tuple[str, ...]
    left_out: tuple[str, ...]

    def apply(self, blank: cq.Workplane) -> cq.Workplane:
        """Return the blank with its spigot, and with all that is cut."""
        part = blank.union(self.spigot) if self.spigot else blank
        return part.cut(self.cut) if self.cut else part


def make_cutters(plate: MatingPlate) -> Cutters:
    def extruded(prism: Prism) -> cq.Workplane:
        return _profile(cq.Workplane("XY"), prism).extrude(prism.front - prism.back)

    tools = [extruded(bore) for bore in plate.bores]
    for ring in plate.holes:
        centres = _at_level(cq.Workplane("XY"), ring.back).pushPoints(ring.centres)
        tools.append(centres.circle(ring.diameter / 2).extrude(ring.front - ring.back))
    return Cutters(
        reduce(cq.Workplane.union, tools) if tools else None,
        extruded(plate.spigot) if plate.spigot else None,
        plate.mating.face_z,
        plate.far_z,
        tuple(screws.text for screws in plate.screws),
        tuple(plate.tolerance_lines),
        tuple(plate.unconfirmed_lines),
        plate.left_out,
    )


def make_tagged_part(solid: Solid, envelope: Envelope) -> cq.Workplane:
    """Return a part with its axes, mating faces, pilots and bolt patterns tagged."""
    part = make_part(solid)
    for name, direction in _AXES.items():
        half = cq.Vector(direction) * envelope.max_radius
        part.newObject([cq.Edge.makeLine(-half, half)]).tag(name)

    levels = {face.name: face.z for face in envelope.faces}
    for face in envelope.faces:
        if face.solid == solid.name:
            seat = _SEATS.get(face.name, face.name)  # a pilot's datum lies where it meets its face
            _disc(part, face.diameter, (0, 0, levels[seat]), _FACING[seat]).tag(face.name)

    for step in solid.outside:
        if isinstance(foot := step.outline, Footed):
            under_the_axis = (0, -foot.centre_height, (step.front + step.back) / 2)
            _disc(part, foot.width, under_the_axis, (0, -1, 0)).tag("FootFace")

    for ring in solid.holes:
        if ring.seen_from == "back":
            _tag_bolts(part, ring.name, ring, ring.back, BACKWARD)
        else:
            _tag_bolts(part, ring.name, ring, ring.front, FORWARD)
        if ring.seen_from == "both":
            _tag_bolts(part, f"{ring.name}_rear", ring, ring.back, BACKWARD)
    return part


def _tag_bolts(part: cq.Workplane, name: str, ring: Holes, z: float, facing: Vector) -> None:
    # One shape to a tag: of several, a constraint would silently take the first.
    _disc(part, ring.circle, (0, 0, z), facing).tag(name)
    for number, (x, y) in enumerate(ring.centres, 1):
        _disc(part, ring.diameter, (x, y, z), facing).tag(f"{name}_hole{number}")


def _disc(part: cq.Workplane, diameter: float, centre: Vector, facing: Vector) -> cq.Workplane:
    """Return a side branch of the part's chain. The part shares its tags, and does not hold its disc."""
    return part.newObject([cq.Face.makeFromWires(cq.Wire.makeCircle(diameter / 2, centre, facing))])


def build_assembly(
    envelope: Envelope, designation: str, tagged: bool = False, output_angle_deg: float = 0.0
) -> cq.Assembly:
    """Return one named, coloured child for each solid. `metadata` holds the dimensions with their provenance."""
    name = title(envelope, designation)
    mass_kg = envelope.mass_kg.value if envelope.mass_kg else None
    about = {"designation": designation, "adapter": envelope.adapter, "mass_kg": mass_kg} | model_json(envelope)
    assembly = cq.Assembly(name=_queryable(name) if tagged else name, metadata=about)
    for solid in envelope.solids:
        assembly.add(
            make_tagged_part(solid, envelope) if tagged else cq.Solid(build_solid(solid)),
            name=solid.name,
            loc=cq.Location(rz=output_angle_deg) if solid.turns_with_output and output_angle_deg else None,
            color=cq.Color(*solid.colour),
            metadata={"turns_with_output": solid.turns_with_output},
        )
    if tagged:
        assembly.metadata |= {"part_number": name, "tags": _queries(assembly), "bolts": _bolt_patterns(envelope)}
        # Where parts are added to this assembly, and not it to theirs, the solver would pull the gearbox apart.
        for solid in envelope.solids:
            assembly.constrain(solid.name, "Fixed")
    return assembly


def _queryable(name: str) -> str:
    """A name in a constraint's query starts with a letter, and has no dash or point."""
    word = re.sub(r"\W", "_", name)
    return word if word[0].isalpha() else f"Cyclo_{word}"


def _queries(assembly: cq.Assembly) -> list[str]:
    parts = {child.name: child.obj for child in assembly.children if isinstance(child.obj, cq.Workplane)}
    return [f"{name}?{tag}" for name, part in parts.items() for tag in part.ctx.tags]


def _bolt_patterns(envelope: Envelope) -> dict[str, dict[str, object]]:
    """Return what it takes to drill a mating part."""
    return {
        ring.name: {"centres_mm": list(ring.centres), "diameter_mm": ring.diameter, "thread": ring.thread}
        for solid in envelope.solids
        for ring in solid.holes
    }
