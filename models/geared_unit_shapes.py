"""From a Cyclo 6000's dimensions to its solids: the shaft ends and, if its size is known, a plain housing."""

from dataclasses import dataclass, replace

from cyclo_cad.models.draft import Draft, Mark
from cyclo_cad.models.envelope import Solid, Step
from cyclo_cad.models.geared_unit import SHAFT_END, THREAD
from cyclo_cad.models.outlines import Circle, Keyed, Outline, Rectangle, Segment
from cyclo_cad.models.shapes import FACE, HOUSING_COLOUR, INPUT_COLOUR, KEY_COLOUR, OUTPUT_COLOUR, require_sound_key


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


def shape_geared_unit(draft: Draft) -> None:
    tip = draft.ahead(FACE, "shaft_length", "shaft_diameter")
    shaft, thread, key = _shaft_end(draft, "", tip, FACE)
    outside = [shaft]
    if "length" in draft:
        front, rear = (
            draft.behind(FACE, "housing_setback", "output_diameter"),
            draft.behind(FACE, "length", "outer_diameter"),
        )
        if front.z < 0:
            draft.nest("shaft_diameter", "output_diameter")
            outside.append(draft.round_step("output_diameter", FACE, front))
        draft.solids += (
            _foot_housing(draft, front, rear) if "centre_height" in draft else _flange_housing(draft, front, rear)
        )
    draft.solids += [Solid("output", OUTPUT_COLOUR, True, tuple(outside), thread), replace(key, turns_with_output=True)]
    draft.plane("OutputFace", "output", outside[-1], FACE)
    draft.cylinder("OutputPilot", "output", shaft)
    if "length" in draft and "input_shaft_diameter" in draft:
        end = draft.behind(rear, "input_shaft_length", "input_shaft_diameter")
        shaft, thread, key = _shaft_end(draft, "input_", rear, end)
        draft.solids += [Solid("input", INPUT_COLOUR, False, (shaft,), thread), key]
        draft.plane("InputFace", "input", shaft, rear)  # the shoulder, from which the catalogue measures a load


def _shaft_end(draft: Draft, side: str, front: Mark, back: Mark) -> tuple[Step, tuple[Step, ...], Solid]:
    """Return a keyed shaft, the tapped hole in its free end, and its key. `side` starts the dimensions' names."""
    diameter, length, width, height, key_length, depth, thread, thread_depth = (
        side + name for name in SHAFT_END + THREAD
    )
    floor = draft[diameter] / 2 - draft[depth]
    shaft = Step(Keyed(draft[diameter], draft[width], floor), front.z, back.z, diameter)
    margin = round((draft[length] - draft[key_length]) / 2, 4)
    key = Step(Rectangle(draft[width], floor, floor + draft[height]), front.z - margin, back.z + margin, width)
    draft.call_out(diameter, "diameter", shaft)
    for name in (width, height, key_length, depth):
        draft.call_out(name, "note", key)
    require_sound_key(draft, shaft, floor, side)
    hole: tuple[Step, ...] = ()
    if thread in draft:
        ends = (back.z + draft[thread_depth], back.z) if side else (front.z, front.z - draft[thread_depth])
        hole = (Step(Circle(draft[thread]), *ends, thread),)
        draft.below(thread_depth, length)
        draft.call_out(thread, "note", hole[0])
        draft.call_out(thread_depth, "note", hole[0])
    return shaft, hole, Solid(f"{side}key", KEY_COLOUR, False, (key,))


def _flange_housing(draft: Draft, front: Mark, rear: Mark) -> list[Solid]:
    face = draft.behind(FACE, "flange_offset", "outer_diameter")
    behind = draft.behind(face, "flange_thickness", "outer_diameter")
    draft.in_order(front, face, behind, rear)
    draft.nest("housing_pilot_diameter", "outer_diameter")
    draft.nest("body_diameter", "outer_diameter")
    if "housing_bolt_hole" in draft:
        draft.below("housing_bolt_thread", "housing_bolt_hole", margin=0)
    pilot, flange, body = steps = (
        draft.round_step("housing_pilot_diameter", front, face),
        draft.round_step("outer_diameter", face, behind),
        draft.round_step("body_diameter", behind, rear),
    )
    draft.plane("HousingFace", "housing", flange, face)
    draft.plane("RearFace", "housing", body, rear)
    draft.cylinder("HousingPilot", "housing", pilot)
    return [Solid("housing", HOUSING_COLOUR, False, steps, (), draft.through("housing", (flange,)))]


def _foot_housing(draft: Draft, front: Mark, rear: Mark) -> list[Solid]:
    """The round parts are solids of their own, as the steps of one solid may not share a stretch of their outlines."""
    toe = draft.behind(FACE, "foot_offset", "outer_diameter")
    heel = draft.behind(toe, "foot_length", "outer_diameter")
    draft.in_order(front, toe, heel, rear)
    draft.nest("outer_diameter", "foot_width")
    draft.below("outer_diameter", "centre_height", share=2, margin=0)
    draft.below("foot_thickness", "centre_height")
    sizes = ("outer_diameter", "centre_height", "foot_width", "foot_thickness")
    stand = Step(Footed(*(draft[name] for name in sizes)), toe.z, heel.z, "foot_width")
    for name in sizes[1:]:
        draft.call_out(name, "note", stand)
    nose, tail = draft.round_step("outer_diameter", front, toe), draft.round_step("outer_diameter", heel, rear)
    draft.plane("HousingFace", "housing_front", nose, front)
    draft.plane("RearFace", "housing_rear", tail, rear)
    parts = {"housing": stand, "housing_front": nose, "housing_rear": tail}
    return [Solid(name, HOUSING_COLOUR, False, (step,)) for name, step in parts.items()]
