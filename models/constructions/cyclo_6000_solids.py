"""From a Cyclo 6000's dimensions to its solids: the shaft ends and, if its size is known, a plain housing."""

from dataclasses import dataclass, replace

from cyclo_cad.models.constructions.builder import Mark, SolidBuilder
from cyclo_cad.models.constructions.cyclo_6000_dimensions import SHAFT_END, THREAD
from cyclo_cad.models.constructions.fine_cyclo_solids import (
    FACE,
    HOUSING_COLOUR,
    INPUT_COLOUR,
    KEY_COLOUR,
    OUTPUT_COLOUR,
    require_sound_key,
)
from cyclo_cad.models.envelope import Prism, Solid
from cyclo_cad.models.outlines import Circle, Keyed, Outline, Rectangle, Segment


@dataclass(frozen=True)
class Footed(Outline):
    """A round top on an upright stand, and that on a wider plate whose sole is at y = -`centre_height`."""

    diameter: float
    centre_height: float
    width: float
    thickness: float

    @property
    def segments(self) -> tuple[Segment, ...]:
        radius, half, sole = self.diameter / 2, self.width / 2, -self.centre_height
        left = ((-radius, 0.0), (-radius, sole + self.thickness), (-half, sole + self.thickness), (-half, sole))
        corners = (*left, *((-x, y) for x, y in reversed(left)))
        return (Segment(corners[-1], corners[0], radius), *map(Segment, corners, corners[1:]))

    @property
    def y_range(self) -> tuple[float, float]:
        return -self.centre_height, self.diameter / 2

    def depth_of(self, x: float, y: float) -> float:
        sole = -self.centre_height
        parts = (
            Circle(self.diameter),
            Rectangle(self.diameter, sole, 0),
            Rectangle(self.width, sole, sole + self.thickness),
        )
        return max(part.depth_of(x, y) for part in parts)


def shape_geared_unit(builder: SolidBuilder) -> None:
    tip = builder.ahead(FACE, "shaft_length", "shaft_diameter")
    shaft, thread, key = _shaft_end(builder, "", tip, FACE)
    outside = [shaft]
    if "length" in builder:
        front, rear = (
            builder.behind(FACE, "housing_setback", "output_diameter"),
            builder.behind(FACE, "length", "outer_diameter"),
        )
        if front.z < 0:
            builder.nest("shaft_diameter", "output_diameter")
            outside.append(builder.round_prism("output_diameter", FACE, front))
        builder.solids += (
            _foot_housing(builder, front, rear) if "centre_height" in builder else _flange_housing(builder, front, rear)
        )
    builder.solids += [
        Solid("output", OUTPUT_COLOUR, True, tuple(outside), thread),
        replace(key, turns_with_output=True),
    ]
    builder.plane("OutputFace", "output", outside[-1], FACE)
    builder.cylinder("OutputPilot", "output", shaft)
    if "length" in builder and "input_shaft_diameter" in builder:
        end = builder.behind(rear, "input_shaft_length", "input_shaft_diameter")
        shaft, thread, key = _shaft_end(builder, "input_", rear, end)
        builder.solids += [Solid("input", INPUT_COLOUR, False, (shaft,), thread), key]
        builder.plane("InputFace", "input", shaft, rear)  # the shoulder, from which the catalogue measures a load


def _shaft_end(builder: SolidBuilder, side: str, front: Mark, back: Mark) -> tuple[Prism, tuple[Prism, ...], Solid]:
    """Return a keyed shaft, the tapped hole in its free end, and its key. `side` starts the dimensions' names."""
    diameter, length, width, height, key_length, depth, thread, thread_depth = (
        side + name for name in SHAFT_END + THREAD
    )
    floor = builder[diameter] / 2 - builder[depth]
    shaft = Prism(Keyed(builder[diameter], builder[width], floor), front.z, back.z, diameter)
    margin = round((builder[length] - builder[key_length]) / 2, 4)
    key = Prism(Rectangle(builder[width], floor, floor + builder[height]), front.z - margin, back.z + margin, width)
    builder.call_out(diameter, "diameter", shaft)
    for name in (width, height, key_length, depth):
        builder.call_out(name, "note", key)
    require_sound_key(builder, shaft, floor, side)
    hole: tuple[Prism, ...] = ()
    if thread in builder:
        ends = (back.z + builder[thread_depth], back.z) if side else (front.z, front.z - builder[thread_depth])
        hole = (Prism(Circle(builder[thread]), *ends, thread),)
        builder.below(thread_depth, length)
        builder.call_out(thread, "note", hole[0])
        builder.call_out(thread_depth, "note", hole[0])
    return shaft, hole, Solid(f"{side}key", KEY_COLOUR, False, (key,))


def _flange_housing(builder: SolidBuilder, front: Mark, rear: Mark) -> list[Solid]:
    face = builder.behind(FACE, "flange_offset", "outer_diameter")
    behind = builder.behind(face, "flange_thickness", "outer_diameter")
    builder.in_order(front, face, behind, rear)
    builder.nest("housing_pilot_diameter", "outer_diameter")
    builder.nest("body_diameter", "outer_diameter")
    if "housing_bolt_hole" in builder:
        builder.below("housing_bolt_thread", "housing_bolt_hole", margin=0)
    pilot, flange, body = prisms = (
        builder.round_prism("housing_pilot_diameter", front, face),
        builder.round_prism("outer_diameter", face, behind),
        builder.round_prism("body_diameter", behind, rear),
    )
    builder.plane("HousingFace", "housing", flange, face)
    builder.plane("RearFace", "housing", body, rear)
    builder.cylinder("HousingPilot", "housing", pilot)
    return [Solid("housing", HOUSING_COLOUR, False, prisms, (), builder.through("housing", (flange,)))]


def _foot_housing(builder: SolidBuilder, front: Mark, rear: Mark) -> list[Solid]:
    """The round parts are solids of their own, as the prisms of one solid may not share a stretch of their outlines."""
    toe = builder.behind(FACE, "foot_offset", "outer_diameter")
    heel = builder.behind(toe, "foot_length", "outer_diameter")
    builder.in_order(front, toe, heel, rear)
    builder.nest("outer_diameter", "foot_width")
    builder.below("outer_diameter", "centre_height", share=2, margin=0)
    builder.below("foot_thickness", "centre_height")
    sizes = ("outer_diameter", "centre_height", "foot_width", "foot_thickness")
    stand = Prism(Footed(*(builder[name] for name in sizes)), toe.z, heel.z, "foot_width")
    for name in sizes[1:]:
        builder.call_out(name, "note", stand)
    nose, tail = builder.round_prism("outer_diameter", front, toe), builder.round_prism("outer_diameter", heel, rear)
    builder.plane("HousingFace", "housing_front", nose, front)
    builder.plane("RearFace", "housing_rear", tail, rear)
    parts = {"housing": stand, "housing_front": nose, "housing_rear": tail}
    return [Solid(name, HOUSING_COLOUR, False, (prism,)) for name, prism in parts.items()]
