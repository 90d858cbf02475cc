"""From a Fine Cyclo's dimensions to its solids. Nothing here depends on the series, only on which dimensions exist."""

from cyclo_cad.models.draft import Draft, Mark
from cyclo_cad.models.envelope import Colour, Solid, Step
from cyclo_cad.models.outlines import Circle, Keyed, Plate, Rectangle

HOUSING_COLOUR: Colour = (0.2, 0.4, 0.65)
OUTPUT_COLOUR: Colour = (0.9, 0.6, 0.15)
INPUT_COLOUR: Colour = (0.35, 0.65, 0.4)
ADAPTER_COLOUR: Colour = (0.7, 0.72, 0.75)
KEY_COLOUR: Colour = (0.4, 0.4, 0.42)

GAP = 0.5  # between parts that turn against each other
FLOOR = 2.0  # behind a blind bore

FACE = Mark(0, "")  # the output face


def shape_flange_output(draft: Draft) -> None:
    recess = _mark_behind(draft, FACE, "output_pilot_depth", "output_pilot_diameter")
    outside, inside = [], []
    if "output_pilot_diameter" in draft:
        draft.nest("output_pilot_diameter", "output_diameter")
        if "output_pilot_height" in draft:
            tip = draft.ahead(FACE, "output_pilot_height", "output_pilot_diameter")
            outside.append(draft.round_step("output_pilot_diameter", tip, FACE))
        else:
            inside.append(draft.round_step("output_pilot_diameter", FACE, recess))
    elif "output_bore" in draft:
        draft.nest("output_bore", "output_diameter")
    rim = _gearbox(draft, outside, inside, recess)
    draft.plane("OutputFace", "output", rim, FACE)
    output = next(solid for solid in draft.solids if solid.name == "output")
    for step in (*output.outside, *output.inside):
        if step.dimension == _output_pilot(draft) and step.back <= 0 <= step.front:
            draft.cylinder("OutputPilot", "output", step)


def shape_shaft_output(draft: Draft) -> None:
    diameter, width = draft["shaft_diameter"], draft["key_width"]
    tip = draft.ahead(FACE, "shaft_length", "shaft_diameter")
    floor = diameter / 2 - draft["keyway_depth"]
    shaft = Step(Keyed(diameter, width, floor), tip.z, 0, "shaft_diameter")
    draft.call_out("shaft_diameter", "diameter", shaft)
    draft.plane("OutputFace", "output", _gearbox(draft, [shaft], [], FACE), FACE)
    draft.cylinder("OutputPilot", "output", shaft)
    margin = (tip.z - draft["key_length"]) / 2
    key = Step(Rectangle(width, floor, floor + draft["key_height"]), tip.z - margin, margin, "key_width")
    draft.solids.append(Solid("key", KEY_COLOUR, True, (key,)))
    for name in ("key_width", "key_height", "key_length", "keyway_depth"):
        draft.call_out(name, "note", key)
    draft.nest("shaft_diameter", "output_diameter")
    require_sound_key(draft, shaft, floor)


def require_sound_key(draft: Draft, shaft: Step, floor: float, side: str = "") -> None:
    """`floor` is the keyway's distance from the axis. `side` starts the dimensions' names."""
    diameter, width, depth = f"{side}shaft_diameter", f"{side}key_width", f"{side}keyway_depth"
    draft.below(width, diameter, share=0.5)
    draft.below(depth, diameter, share=0.25)
    draft.below(depth, f"{side}key_height")
    draft.below(f"{side}key_length", f"{side}shaft_length", margin=0)
    draft.require(floor < shaft.outline.segments[0].start[1] - 0.05, width, depth, "the keyway has no flanks")


def _output_pilot(draft: Draft) -> str | None:
    """Return the diameter that centres the load: a pilot of its own, else a printed rim, else the centre bore."""
    if "output_pilot_diameter" in draft:
        return "output_pilot_diameter"
    return next((name for name in ("output_diameter", "output_bore") if draft.is_tabled(name)), None)


def _mark_behind(draft: Draft, start: Mark, name: str, across: str) -> Mark:
    return draft.behind(start, name, across) if name in draft else start


def _gearbox(draft: Draft, ahead: list[Step], recesses: list[Step], solid_from: Mark) -> Step:
    """Add all solids, given the output's steps ahead of its face and its recess. Return the output's rim.

    The output is whole from `solid_from` on, but for the room that the input needs.
    """
    rear = draft.behind(FACE, "length", "outer_diameter")
    front = draft.behind(FACE, "housing_setback", "output_diameter")
    housing = _housing_outside(draft, front, rear)
    # The output reaches to the housing's rear wall, of which a pilot narrower than the output is a part.
    wall = max(0.1 * (front.z - rear.z), draft.get("rear_pilot_length", 0) + FLOOR)
    end = Mark(round(rear.z + wall + GAP, 3), "length")
    draft.in_order(front, end)
    draft.in_order(solid_from, end)
    outside = _output_outside(draft, front, end)
    shaft, room = _input(draft, rear, solid_from)
    hub, inside = shaft.outside[-1], list(recesses)
    if "output_bore" in draft:
        inside.append(draft.round_step("output_bore", FACE, max(room, end)))
    if "through_bore" in draft and ahead:
        inside.append(Step(Circle(draft["through_bore"]), ahead[0].front, 0, "through_bore"))
    clear = Circle(2 * (hub.outline.max_radius + GAP))
    if room.z > end.z:
        inside.append(Step(clear, room.z, end.z, hub.dimension))
    bores = (
        Step(Circle(draft["output_diameter"] + 2 * GAP), front.z, end.z - GAP, "output_diameter"),
        Step(clear, end.z - GAP, rear.z, hub.dimension),
    )
    draft.nest(hub.dimension, "output_diameter", GAP)
    draft.solids += [
        Solid("housing", HOUSING_COLOUR, False, housing, bores, draft.through("housing", housing)),
        Solid("output", OUTPUT_COLOUR, True, (*ahead, *outside), tuple(inside), draft.tapped("output", FACE, "front")),
        shaft,
    ]
    if "adapter_width" in draft:
        _adapter(draft, rear, clear)
    return outside[0]


def _housing_outside(draft: Draft, front: Mark, rear: Mark) -> tuple[Step, ...]:
    if "flange_offset" in draft:
        shoulder = draft.behind(FACE, "flange_offset", "outer_diameter")
        rear_shoulder = draft.behind(shoulder, "flange_thickness", "outer_diameter")
    else:
        shoulder = _mark_behind(draft, front, "housing_pilot_length", "housing_pilot_diameter")
        rear_shoulder = (
            draft.ahead(rear, "rear_pilot_length", "rear_pilot_diameter") if "rear_pilot_length" in draft else rear
        )
    draft.in_order(*dict.fromkeys((front, shoulder, rear_shoulder, rear)))
    widest = draft.round_step("outer_diameter", shoulder, rear_shoulder)
    steps = [widest]
    if shoulder != front:
        steps.insert(0, draft.round_step("housing_pilot_diameter", front, shoulder))
        draft.nest("housing_pilot_diameter", "outer_diameter")
    if rear_shoulder != rear:
        steps.append(draft.round_step("rear_pilot_diameter", rear_shoulder, rear))
        draft.nest("rear_pilot_diameter", "outer_diameter")
    for name in ("housing_pilot_diameter", "rear_pilot_diameter"):
        if name in draft and all(step.dimension != name for step in steps):
            draft.call_out(name, "note", widest)  # the housing's own diameter serves as the pilot
    draft.plane("HousingFace", "housing", widest, shoulder)
    draft.plane("RearFace", "housing", steps[-1], rear)
    if "housing_pilot_diameter" in draft:
        draft.cylinder("HousingPilot", "housing", steps[0])
    return tuple(steps)


def _output_outside(draft: Draft, housing_front: Mark, end: Mark) -> list[Step]:
    if "planet_diameter" not in draft:
        return [draft.round_step("output_diameter", FACE, end)]
    gears_front, gears_back = (
        Mark(-draft["pinion_depth"], "pinion_depth"),
        draft.behind(FACE, "planet_depth", "planet_diameter"),
    )
    draft.in_order(gears_front, gears_back)
    draft.in_order(gears_back, housing_front, margin=0)
    draft.nest("output_diameter", "planet_diameter")
    rim = draft.round_step("output_diameter", FACE, gears_front)
    return [
        rim,
        draft.round_step("planet_diameter", gears_front, gears_back),
        rim._replace(front=gears_back.z, back=end.z),
    ]


def _input(draft: Draft, rear: Mark, solid_from: Mark) -> tuple[Solid, Mark]:
    """Return the input shaft, and the level from which on the output must leave room for its hub."""
    bottom: Mark | None  # of a blind bore
    if "adapter_width" in draft:
        motor = Mark(round(rear.z - draft["adapter_width"], 3), "adapter_width")
        name, end = "clamp_diameter", draft.ahead(motor, "motor_shaft_recess", "clamp_diameter")
        bottom = draft.ahead(motor, "motor_shaft_max_length", "clamp_diameter")
    else:
        name, end = "input_diameter", draft.behind(rear, "input_protrusion", "input_diameter")
        bottom = draft.ahead(end, "input_bore_depth", "input_bore") if "input_bore_depth" in draft else None
    if bottom is None:
        room, front = solid_from, Mark(solid_from.z - 2 * GAP, solid_from.dimension)
        bores: tuple[Step, ...] = (draft.round_step("through_bore", front, end),)
        draft.in_order(front, rear)
        if "output_pilot_diameter" in draft:
            draft.nest(name, "output_pilot_diameter", GAP)
    else:
        # The hub reaches at least into the housing, however short its bore.
        front = Mark(round(max(bottom.z + FLOOR, rear.z + FLOOR), 3), bottom.dimension)
        room = Mark(front.z + GAP, bottom.dimension)
        draft.in_order(solid_from, room)
        draft.in_order(bottom, end)
        bores = _input_bore(draft, bottom, end)
    hub = draft.round_step(name, front, end)
    draft.plane("InputFace", "input", hub, end)
    outside = (*_pinion(draft, front, room, name), hub)
    return Solid("input", INPUT_COLOUR, False, outside, bores, draft.tapped("input", end, "back")), room


def _input_bore(draft: Draft, bottom: Mark, end: Mark) -> tuple[Step, ...]:
    name = "motor_shaft_bore" if "adapter_width" in draft else "input_bore"
    if name not in draft:
        return ()
    bore = draft.round_step(name, bottom, end)
    if "input_keyway_width" not in draft:
        return (bore,)
    draft.below("input_keyway_width", name, share=0.9)
    draft.below(name, "input_keyway_height")
    for dimension in ("input_keyway_width", "input_keyway_height"):
        draft.call_out(dimension, "note", bore)
    floor = draft["input_keyway_height"] - draft[name] / 2
    keyed = Keyed(draft[name], draft["input_keyway_width"], floor)
    return (bore._replace(outline=keyed, dimension="input_keyway_height"),)


def _pinion(draft: Draft, hub_front: Mark, room: Mark, hub: str) -> tuple[Step, ...]:
    if "pinion_depth" not in draft:
        return ()
    front = draft.behind(FACE, "pinion_depth", "pinion_diameter")
    back = draft.behind(front, "pinion_width", "pinion_diameter")
    draft.in_order(back, room)
    draft.nest("pinion_diameter", "output_bore")
    stem = Circle(round(0.8 * min(draft["pinion_diameter"], draft[hub]), 3))
    return draft.round_step("pinion_diameter", front, back), Step(stem, back.z, hub_front.z, "pinion_diameter")


def _adapter(draft: Draft, rear: Mark, clear: Circle) -> None:
    face = draft.behind(rear, "adapter_width", "adapter_diameter")
    seat = draft.ahead(face, "motor_pilot_depth", "motor_pilot_diameter")
    draft.in_order(rear, seat)
    draft.nest("clamp_diameter", "motor_pilot_diameter", GAP)
    plate = draft.round_step("adapter_diameter", rear, face)
    if "adapter_square" in draft:
        draft.below("adapter_square", "adapter_diameter")
        draft.below("adapter_diameter", "adapter_square", share=2**0.5)
        outline = Plate(draft["adapter_diameter"], draft["adapter_square"])
        plate = plate._replace(outline=outline, dimension="adapter_square")
        draft.call_out("adapter_square", "square", plate)
    pilot = draft.round_step("motor_pilot_diameter", seat, face)
    inside = (Step(clear, rear.z, seat.z, "clamp_diameter"), pilot)
    holes = draft.tapped("motor", face, "back")
    draft.solids.append(Solid("adapter", ADAPTER_COLOUR, False, (plate,), inside, holes))
    draft.plane("MotorFace", "adapter", plate, face)
    draft.cylinder("MotorPilot", "adapter", pilot)
