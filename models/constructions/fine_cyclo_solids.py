"""From a Fine Cyclo's dimensions to its solids. Nothing here depends on the series, only on which dimensions exist."""

from cyclo_cad.models.constructions.builder import Mark, SolidBuilder
from cyclo_cad.models.envelope import Colour, Prism, Solid
from cyclo_cad.models.outlines import Circle, Keyed, Plate, Rectangle

HOUSING_COLOUR: Colour = (0.2, 0.4, 0.65)
OUTPUT_COLOUR: Colour = (0.9, 0.6, 0.15)
INPUT_COLOUR: Colour = (0.35, 0.65, 0.4)
ADAPTER_COLOUR: Colour = (0.7, 0.72, 0.75)
KEY_COLOUR: Colour = (0.4, 0.4, 0.42)

GAP = 0.5  # between parts that turn against each other
FLOOR = 2.0  # behind a blind bore

FACE = Mark(0, "")  # the output face


def shape_flange_output(builder: SolidBuilder) -> None:
    recess = _mark_behind(builder, FACE, "output_pilot_depth", "output_pilot_diameter")
    outside, inside = [], []
    if "output_pilot_diameter" in builder:
        builder.nest("output_pilot_diameter", "output_diameter")
        if "output_pilot_height" in builder:
            tip = builder.ahead(FACE, "output_pilot_height", "output_pilot_diameter")
            outside.append(builder.round_prism("output_pilot_diameter", tip, FACE))
        else:
            inside.append(builder.round_prism("output_pilot_diameter", FACE, recess))
    elif "output_bore" in builder:
        builder.nest("output_bore", "output_diameter")
    rim = _gearbox(builder, outside, inside, recess)
    builder.plane("OutputFace", "output", rim, FACE)
    output = next(solid for solid in builder.solids if solid.name == "output")
    for prism in (*output.outside, *output.inside):
        if prism.dimension == _output_pilot(builder) and prism.back <= 0 <= prism.front:
            builder.cylinder("OutputPilot", "output", prism)


def shape_shaft_output(builder: SolidBuilder) -> None:
    diameter, width = builder["shaft_diameter"], builder["key_width"]
    tip = builder.ahead(FACE, "shaft_length", "shaft_diameter")
    floor = diameter / 2 - builder["keyway_depth"]
    shaft = Prism(Keyed(diameter, width, floor), tip.z, 0, "shaft_diameter")
    builder.call_out("shaft_diameter", "diameter", shaft)
    builder.plane("OutputFace", "output", _gearbox(builder, [shaft], [], FACE), FACE)
    builder.cylinder("OutputPilot", "output", shaft)
    margin = (tip.z - builder["key_length"]) / 2
    key = Prism(Rectangle(width, floor, floor + builder["key_height"]), tip.z - margin, margin, "key_width")
    builder.solids.append(Solid("key", KEY_COLOUR, True, (key,)))
    for name in ("key_width", "key_height", "key_length", "keyway_depth"):
        builder.call_out(name, "note", key)
    builder.nest("shaft_diameter", "output_diameter")
    require_sound_key(builder, shaft, floor)


def require_sound_key(builder: SolidBuilder, shaft: Prism, floor: float, side: str = "") -> None:
    """`floor` is the keyway's distance from the axis. `side` starts the dimensions' names."""
    diameter, width, depth = f"{side}shaft_diameter", f"{side}key_width", f"{side}keyway_depth"
    builder.below(width, diameter, share=0.5)
    builder.below(depth, diameter, share=0.25)
    builder.below(depth, f"{side}key_height")
    builder.below(f"{side}key_length", f"{side}shaft_length", margin=0)
    builder.require(floor < shaft.outline.segments[0].start[1] - 0.05, width, depth, "the keyway has no flanks")


def _output_pilot(builder: SolidBuilder) -> str | None:
    """Return the diameter that centres the load: a pilot of its own, else a printed rim, else the centre bore."""
    if "output_pilot_diameter" in builder:
        return "output_pilot_diameter"
    return next((name for name in ("output_diameter", "output_bore") if builder.is_tabled(name)), None)


def _mark_behind(builder: SolidBuilder, start: Mark, name: str, across: str) -> Mark:
    return builder.behind(start, name, across) if name in builder else start


def _gearbox(builder: SolidBuilder, ahead: list[Prism], recesses: list[Prism], solid_from: Mark) -> Prism:
    """Add all solids, given the output's prisms ahead of its face and its recess. Return the output's rim.

    The output is whole from `solid_from` on, but for the room that the input needs.
    """
    rear = builder.behind(FACE, "length", "outer_diameter")
    front = builder.behind(FACE, "housing_setback", "output_diameter")
    housing = _housing_outside(builder, front, rear)
    # The output reaches to the housing's rear wall, of which a pilot narrower than the output is a part.
    wall = max(0.1 * (front.z - rear.z), builder.get("rear_pilot_length", 0) + FLOOR)
    end = Mark(round(rear.z + wall + GAP, 3), "length")
    builder.in_order(front, end)
    builder.in_order(solid_from, end)
    outside = _output_outside(builder, front, end)
    shaft, room = _input(builder, rear, solid_from)
    hub, inside = shaft.outside[-1], list(recesses)
    clear = Circle(2 * (hub.outline.max_radius + GAP))
    if builder.get("output_bore", 0) == 2 * clear.max_radius:
        room = end  # the bore and the room for the hub are one face
    if "output_bore" in builder:
        inside.append(builder.round_prism("output_bore", FACE, max(room, end)))
    if "through_bore" in builder and ahead:
        inside.append(Prism(Circle(builder["through_bore"]), ahead[0].front, 0, "through_bore"))
    if room.z > end.z:
        inside.append(Prism(clear, room.z, end.z, hub.dimension))
    bores = (
        Prism(Circle(builder["output_diameter"] + 2 * GAP), front.z, end.z - GAP, "output_diameter"),
        Prism(clear, end.z - GAP, rear.z, hub.dimension),
    )
    builder.nest(hub.dimension, "output_diameter", GAP)
    builder.solids += [
        Solid("housing", HOUSING_COLOUR, False, housing, bores, builder.through("housing", housing)),
        Solid(
            "output", OUTPUT_COLOUR, True, (*ahead, *outside), tuple(inside), builder.tapped("output", FACE, "front")
        ),
        shaft,
    ]
    if "adapter_width" in builder:
        _adapter(builder, rear, clear)
    return outside[0]


def _housing_outside(builder: SolidBuilder, front: Mark, rear: Mark) -> tuple[Prism, ...]:
    if "flange_offset" in builder:
        shoulder = builder.behind(FACE, "flange_offset", "outer_diameter")
        rear_shoulder = builder.behind(shoulder, "flange_thickness", "outer_diameter")
    else:
        shoulder = _mark_behind(builder, front, "housing_pilot_length", "housing_pilot_diameter")
        rear_shoulder = (
            builder.ahead(rear, "rear_pilot_length", "rear_pilot_diameter") if "rear_pilot_length" in builder else rear
        )
    builder.in_order(*dict.fromkeys((front, shoulder, rear_shoulder, rear)))
    widest = builder.round_prism("outer_diameter", shoulder, rear_shoulder)
    prisms = [widest]
    if shoulder != front:
        prisms.insert(0, builder.round_prism("housing_pilot_diameter", front, shoulder))
        builder.nest("housing_pilot_diameter", "outer_diameter")
    if rear_shoulder != rear:
        prisms.append(builder.round_prism("rear_pilot_diameter", rear_shoulder, rear))
        builder.nest("rear_pilot_diameter", "outer_diameter")
    for name in ("housing_pilot_diameter", "rear_pilot_diameter"):
        if name in builder and all(prism.dimension != name for prism in prisms):
            builder.call_out(name, "note", widest)  # the housing's own diameter serves as the pilot
    builder.plane("HousingFace", "housing", widest, shoulder)
    builder.plane("RearFace", "housing", prisms[-1], rear)
    if "housing_pilot_diameter" in builder:
        builder.cylinder("HousingPilot", "housing", prisms[0])
    return tuple(prisms)


def _output_outside(builder: SolidBuilder, housing_front: Mark, end: Mark) -> list[Prism]:
    if "planet_diameter" not in builder:
        return [builder.round_prism("output_diameter", FACE, end)]
    gears_front, gears_back = (
        Mark(-builder["pinion_depth"], "pinion_depth"),
        builder.behind(FACE, "planet_depth", "planet_diameter"),
    )
    builder.in_order(gears_front, gears_back)
    builder.in_order(gears_back, housing_front, margin=0)
    builder.nest("output_diameter", "planet_diameter")
    rim = builder.round_prism("output_diameter", FACE, gears_front)
    return [
        rim,
        builder.round_prism("planet_diameter", gears_front, gears_back),
        rim._replace(front=gears_back.z, back=end.z),
    ]


def _input(builder: SolidBuilder, rear: Mark, solid_from: Mark) -> tuple[Solid, Mark]:
    """Return the input shaft, and the level from which on the output must leave room for its hub."""
    bottom: Mark | None  # of a blind bore
    if "adapter_width" in builder:
        motor = Mark(round(rear.z - builder["adapter_width"], 3), "adapter_width")
        name, end = "clamp_diameter", builder.ahead(motor, "motor_shaft_recess", "clamp_diameter")
        bottom = builder.ahead(motor, "motor_shaft_max_length", "clamp_diameter")
    else:
        name, end = "input_diameter", builder.behind(rear, "input_protrusion", "input_diameter")
        bottom = builder.ahead(end, "input_bore_depth", "input_bore") if "input_bore_depth" in builder else None
    if bottom is None:
        room, front = solid_from, Mark(solid_from.z - 2 * GAP, solid_from.dimension)
        bores: tuple[Prism, ...] = (builder.round_prism("through_bore", front, end),)
        builder.in_order(front, rear)
        if "output_pilot_diameter" in builder:
            builder.nest(name, "output_pilot_diameter", GAP)
    else:
        # The hub reaches at least into the housing, however short its bore.
        front = Mark(round(max(bottom.z + FLOOR, rear.z + FLOOR), 3), bottom.dimension)
        room = Mark(front.z + GAP, bottom.dimension)
        builder.in_order(solid_from, room)
        builder.in_order(bottom, end)
        bores = _input_bore(builder, bottom, end)
    hub = builder.round_prism(name, front, end)
    builder.plane("InputFace", "input", hub, end)
    outside = (*_pinion(builder, front, room, name), hub)
    return Solid("input", INPUT_COLOUR, False, outside, bores, builder.tapped("input", end, "back")), room


def _input_bore(builder: SolidBuilder, bottom: Mark, end: Mark) -> tuple[Prism, ...]:
    name = "motor_shaft_bore" if "adapter_width" in builder else "input_bore"
    if name not in builder:
        return ()
    bore = builder.round_prism(name, bottom, end)
    if "input_keyway_width" not in builder:
        return (bore,)
    builder.below("input_keyway_width", name, share=0.9)
    builder.below(name, "input_keyway_height")
    for dimension in ("input_keyway_width", "input_keyway_height"):
        builder.call_out(dimension, "note", bore)
    floor = builder["input_keyway_height"] - builder[name] / 2
    keyed = Keyed(builder[name], builder["input_keyway_width"], floor)
    return (bore._replace(outline=keyed, dimension="input_keyway_height"),)


def _pinion(builder: SolidBuilder, hub_front: Mark, room: Mark, hub: str) -> tuple[Prism, ...]:
    if "pinion_depth" not in builder:
        return ()
    front = builder.behind(FACE, "pinion_depth", "pinion_diameter")
    back = builder.behind(front, "pinion_width", "pinion_diameter")
    builder.in_order(back, room)
    builder.nest("pinion_diameter", "output_bore")
    stem = Circle(round(0.8 * min(builder["pinion_diameter"], builder[hub]), 3))
    return builder.round_prism("pinion_diameter", front, back), Prism(stem, back.z, hub_front.z, "pinion_diameter")


def _adapter(builder: SolidBuilder, rear: Mark, clear: Circle) -> None:
    face = builder.behind(rear, "adapter_width", "adapter_diameter")
    seat = builder.ahead(face, "motor_pilot_depth", "motor_pilot_diameter")
    builder.in_order(rear, seat)
    builder.nest("clamp_diameter", "motor_pilot_diameter", GAP)
    plate = builder.round_prism("adapter_diameter", rear, face)
    if "adapter_square" in builder:
        builder.below("adapter_square", "adapter_diameter")
        builder.below("adapter_diameter", "adapter_square", share=2**0.5)
        outline = Plate(builder["adapter_diameter"], builder["adapter_square"])
        plate = plate._replace(outline=outline, dimension="adapter_square")
        builder.call_out("adapter_square", "square", plate)
    pilot = builder.round_prism("motor_pilot_diameter", seat, face)
    inside = (Prism(clear, rear.z, seat.z, "clamp_diameter"), pilot)
    holes = builder.tapped("motor", face, "back")
    builder.solids.append(Solid("adapter", ADAPTER_COLOUR, False, (plate,), inside, holes))
    builder.plane("MotorFace", "adapter", plate, face)
    builder.cylinder("MotorPilot", "adapter", pilot)
