"""The rear of the housing, and the input shaft or the motor adapter behind it."""

from cyclo_cad.models.dimensions.adapters import MOTOR_BOLT_COUNT
from cyclo_cad.models.measuring.bolts import opening_at, patterns_in, read_tapped
from cyclo_cad.models.measuring.keys import read_hub_keyway
from cyclo_cad.models.measuring.reading import Reading, millimetres
from cyclo_cad.models.measuring.view import AS_PRINTED, BACK, FRONT, MOSTLY, NEAR, Level, Round, has_diameter

_HUB_SHARE = 0.5  # of the outer diameter: every input shaft is narrower, and every rear pilot wider
_RELIEF = 0.03  # of the same: the most that chamfers and a groove take between flange and pilot
_RUNNING_GAP = 0.05
_CENTRE_HOLE = 0.25  # of a shaft's diameter: no motor's shaft goes into a narrower bore
_COVER = (
    "The length ends on a separate solid, which is taken as the gearbox's own cover. If it is not, remove it and "
    "measure again."
)


def read_bare_input(reading: Reading, outer: Round) -> None:
    view, sizes = reading.view, reading.printed.sizes
    bosses = [boss for boss in view.seen(BACK) if boss.diameter < outer.diameter - NEAR]
    hubs = [boss for boss in bosses if _is_hub(reading, boss, outer)]
    hub, tip = _read_hub(reading, hubs, outer)
    rear = _read_rear(reading, outer, [boss for boss in bosses if boss not in hubs], tip)
    # What is neither the input nor clear of the housing may be a nose of the housing.
    others = [boss for boss in hubs if boss is not hub]
    if rear and all(at.back > rear.z - NEAR or at.diameter / 2 < rear.inner - _RUNNING_GAP for at in others):
        reading.behind_face("length", rear)
        if rear.solid not in outer.solids:
            reading.notes.append(_COVER)
        if tip:
            reading.sizes["input_protrusion"] = rear.z - tip.z
    if hub is not None and ("input_diameter" in sizes or "input_bolt_angle" in reading.angles):
        reading.evidence += 1
    reading.offer_behind_face("length", (view.end_of(boss, BACK) for boss in (outer, *bosses)))


def motor_face(reading: Reading) -> Level | None:
    """Return the face of the adapter whose figures are printed, if the shape has its spigot seat and its bolts."""
    view = reading.view
    for seat in view.seen(BACK, bores=True):
        if has_diameter(seat, reading.printed.sizes["motor_pilot_diameter"]) and (face := view.open_end(seat, BACK)):
            holes = [hole for hole in opening_at(reading, BACK) if view.mouth_of(hole, BACK) == face]
            if read_tapped(reading, "motor", holes, BACK):
                reading.claim("housing", seat, face, view.end_of(seat, FRONT))
                return face
    return None


def adapter_misfits(reading: Reading, face: Level) -> list[str]:
    """Of the printed figures that tell adapters for one motor flange apart, return those that the shape lacks."""
    view, sizes = reading.view, reading.printed.sizes
    bores = view.seen(BACK, bores=True)
    has = {
        "adapter_width": _has_level(reading, face.z + sizes["adapter_width"]),
        "adapter_diameter": any(has_diameter(wall, sizes["adapter_diameter"]) for wall in view.rounds),
        "motor_shaft_bore": any(has_diameter(bore, sizes.get("motor_shaft_bore", bore.diameter)) for bore in bores),
    }
    return [f"{name} {millimetres(sizes[name])} mm" for name, is_there in has.items() if not is_there and name in sizes]


def read_adapter(reading: Reading, outer: Round, face: Level) -> None:
    view, sizes = reading.view, reading.printed.sizes
    reading.evidence += 2
    joint = min(view.levels, key=lambda level: abs(level.z - face.z - sizes["adapter_width"]))
    steps = [
        boss
        for boss in view.rounds
        if not boss.is_bore and boss.share > MOSTLY and joint.z + NEAR < boss.front < outer.back + NEAR
        if _is_outermost(reading, boss) and _HUB_SHARE * outer.diameter < boss.diameter < outer.diameter - NEAR
    ]
    if len({round(boss.diameter, 2) for boss in steps}) == 1:
        reading.sizes["rear_pilot_diameter"] = steps[0].diameter
        reading.claim("housing", *steps)
    else:
        reading.offer("rear_pilot_diameter", (boss.diameter for boss in steps))
    reading.behind_face("length", joint)
    clamps = [boss for boss in view.seen(BACK) if boss.diameter < sizes["motor_pilot_diameter"]]
    tip = view.open_end(clamps[0], BACK) if len(clamps) == 1 else None
    if tip:
        reading.claim("input", clamps[0], tip)
        reading.sizes |= {"clamp_diameter": clamps[0].diameter, "motor_shaft_recess": tip.z - face.z}
        if len(bores := _bores_in(reading, clamps[0])) == 1 and "motor_shaft_bore" not in sizes:
            reading.sizes["motor_shaft_bore"] = bores[0].diameter
    reading.offer("clamp_diameter", (boss.diameter for boss in clamps))
    half = sizes.get("adapter_square", 0) / 2
    sides = [flat.angle for flat in view.flats if half and abs(flat.offset - half) < AS_PRINTED and flat.back < joint.z]
    reading.datums = sides or reading.datums


def _has_level(reading: Reading, z: float) -> bool:
    return any(abs(level.z - z) < AS_PRINTED for level in reading.view.levels)


def _is_outermost(reading: Reading, boss: Round) -> bool:
    middle = (boss.front + boss.back) / 2
    return not any(at.back < middle < at.front and at.diameter > boss.diameter + NEAR for at in reading.view.rounds)


def _is_hub(reading: Reading, boss: Round, outer: Round) -> bool:
    is_pilot = has_diameter(boss, reading.printed.sizes.get("rear_pilot_diameter"))
    return boss.diameter < _HUB_SHARE * outer.diameter and not is_pilot


def _read_rear(reading: Reading, outer: Round, bosses: list[Round], input_end: Level | None) -> Level | None:
    """Return the rear of the housing, unless what ends there may be an adapter or a motor."""
    view = reading.view
    pilot = next((at for at in bosses if has_diameter(at, reading.printed.sizes.get("rear_pilot_diameter"))), None)
    if pilot is not None:
        reading.evidence += 1
    steps = [boss for boss in bosses if boss is pilot or not view.is_groove(boss, BACK)]
    pilot = pilot or _unprinted_pilot(reading, outer, steps)
    tip, shoulder = view.open_end(pilot or outer, BACK), view.end_of(outer, BACK)
    reading.claim("housing", pilot, tip)
    if tip and shoulder and steps == [pilot]:
        reading.sizes["rear_pilot_length"] = shoulder.z - tip.z
    elif shoulder:
        reading.offer("rear_pilot_length", (shoulder.z - at.z for boss in steps if (at := view.end_of(boss, BACK))))
    rear = view.open_end(min((outer, *steps), key=lambda boss: boss.back), BACK)
    # A cone or a cover that is not round has no boss, and yet lengthens the housing.
    reach = min(at.back for at in view.extents if at.outer > _HUB_SHARE * outer.diameter / 2)
    if rear is None or rear.z > reach + NEAR or not _enters_housing(reading, rear, outer):
        return None
    flange = view.end_of(outer, FRONT)
    is_pilots, is_flanges = rear == tip, flange is not None and flange.solid == rear.solid
    is_one_piece = reading.face is None or reading.face.solid == rear.solid
    if input_end and input_end.z < rear.z + NEAR:  # so nothing is mounted there
        return rear if is_pilots or is_flanges else None
    patterns = patterns_in([hole for hole in opening_at(reading, BACK) if view.mouth_of(hole, BACK) == rear])
    takes_motor = any(len(pattern) == MOTOR_BOLT_COUNT for pattern in patterns)
    return rear if is_flanges and (is_pilots or not is_one_piece) and not takes_motor else None


def _enters_housing(reading: Reading, level: Level, outer: Round) -> bool:
    """A solid that only lies against it may be the user's coupling or plate."""
    extents = reading.view.extents
    housing_back = min(at.back for at in extents if at.solid in outer.solids)
    return any(at.front > housing_back + NEAR for at in extents if at.solid == level.solid)


def _unprinted_pilot(reading: Reading, outer: Round, steps: list[Round]) -> Round | None:
    """Return the only step behind a flange, if it stands on the flange."""
    reading.offer("rear_pilot_diameter", (boss.diameter for boss in steps))
    if "rear_pilot_diameter" in reading.printed.sizes or reading.printed.housing_style != "flanged" or len(steps) != 1:
        return None
    foot = outer.back - _RELIEF * outer.diameter
    if not any(
        at.back < outer.back and at.front > foot for at in reading.view.rounds if has_diameter(at, steps[0].diameter)
    ):
        return None
    reading.sizes["rear_pilot_diameter"] = steps[0].diameter
    return steps[0]


def _bores_in(reading: Reading, hub: Round) -> list[Round]:
    return [bore for bore in reading.view.seen(BACK, bores=True) if bore.diameter < hub.diameter]


def _read_hub(reading: Reading, hubs: list[Round], outer: Round) -> tuple[Round | None, Level | None]:
    """Return the input shaft and its end. A hollow one is known by its bore and bolts, any other by its bore alone."""
    view, sizes = reading.view, reading.printed.sizes
    reading.offer("input_diameter", (boss.diameter for boss in hubs))
    hub = next((boss for boss in hubs if has_diameter(boss, sizes.get("input_diameter"))), hubs[-1] if hubs else None)
    tip = view.open_end(hub, BACK) if hub else None
    if hub is None or tip is None or (view.is_groove(hub, BACK) and "input_diameter" not in sizes):
        return None, None
    holes = [hole for hole in opening_at(reading, BACK) if hole.circle < hub.diameter]
    bores, is_hollow = _bores_in(reading, hub), reading.printed.input_style == "hollow"
    if is_hollow:
        read_tapped(reading, "input", holes, BACK)
    if not _enters_housing(reading, tip, outer):
        return None, None
    if is_hollow:
        if not any(has_diameter(bore, sizes["through_bore"]) for bore in bores):
            return None, None
    elif holes or not _read_bore(reading, tip, bores):
        return None, None
    if any(level.z < tip.z - NEAR and level.outer < tip.outer for level in view.levels):
        return None, None  # something narrower, such as a spline, stands out of it
    reading.claim("input", hub, tip, *bores)
    if len(hubs) == 1:
        reading.sizes["input_diameter"] = hub.diameter
    return hub, tip


def _read_bore(reading: Reading, tip: Level, bores: list[Round]) -> bool:
    view = reading.view
    reading.offer("input_bore", (bore.diameter for bore in bores))
    if len(bores) != 1 or view.open_end(bores[0], BACK) != tip or bores[0].diameter < _CENTRE_HOLE * 2 * tip.outer:
        return False
    (bore,) = bores
    reading.sizes["input_bore"] = bore.diameter
    read_hub_keyway(reading, bore)
    floor = view.end_of(bore, FRONT)
    if floor and floor.facing == BACK:
        reading.claim("input", floor)
        reading.sizes["input_bore_depth"] = floor.z - tip.z
    else:
        reading.candidates["input_bore_depth"] = (
            f"the bore has no flat floor, and ends at {millimetres(bore.front - tip.z)} mm"
        )
    return True
