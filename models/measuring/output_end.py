"""The output face and what is on it, and the front of the housing."""

from cyclo_cad.models.measuring.bolts import opening_at, read_tapped
from cyclo_cad.models.measuring.keys import read_shaft_key
from cyclo_cad.models.measuring.reading import Reading
from cyclo_cad.models.measuring.view import AS_PRINTED, BACK, FRONT, NEAR, Level, Round, has_diameter


def read_output_end(reading: Reading, outer: Round) -> None:
    view, sizes = reading.view, reading.printed.sizes
    bosses = [boss for boss in view.seen(FRONT) if boss.diameter < outer.diameter - NEAR]
    pilot = _with(bosses, sizes.get("housing_pilot_diameter"))
    if pilot is not None:
        reading.evidence += 1
    printed_face = _face_by_diameter(reading, bosses)
    of_housing = [view.end_of(boss, FRONT) for boss in (outer, pilot) if boss]
    holes = [
        hole
        for hole in opening_at(reading, FRONT)
        if hole.circle < sizes.get("output_diameter", outer.diameter)
        and ((level := view.mouth_of(hole, FRONT)) == printed_face or level not in of_housing)
    ]
    bolted_face = read_tapped(reading, "output", holes, FRONT)
    reading.evidence += sum(2 for found in (bolted_face, printed_face) if found is not None)
    reading.face = face = bolted_face or printed_face
    if face is None:
        return
    reading.claim("output", face)
    steps = [boss for boss in bosses if boss is not pilot and not view.is_groove(boss, FRONT)]
    if "output_diameter" in sizes:
        rim = _with(bosses, sizes["output_diameter"])
    else:
        rim = next((boss for boss in steps if view.open_end(boss, FRONT) == face), None)
    _read_steps(reading, face, rim, pilot, outer, steps)
    if "shaft_diameter" in sizes:
        _read_shaft(reading, face, bosses)
    elif "output_pilot_diameter" in sizes or not sizes.keys() & {"output_bore", "output_diameter"}:
        _read_pilot(reading, face, bosses)
    if "pinion_depth" in sizes:
        _read_pinion(reading, face, bosses)


def _with(walls: list[Round], diameter: float | None) -> Round | None:
    return next((wall for wall in walls if has_diameter(wall, diameter)), None)


def _face_by_diameter(reading: Reading, bosses: list[Round]) -> Level | None:
    """Return the level that the output's printed diameters begin at."""
    view, sizes, bores = reading.view, reading.printed.sizes, reading.view.seen(FRONT, bores=True)
    if rim := _with(bosses, sizes.get("output_diameter")):
        return view.open_end(rim, FRONT)
    if bore := _with(bores, sizes.get("output_pilot_diameter") or sizes.get("output_bore")):
        reading.claim("output", bore)
        return view.open_end(bore, FRONT)
    spigot = _with(bosses, sizes.get("output_pilot_diameter") or sizes.get("shaft_diameter"))
    return _foot(reading, spigot) if spigot else None


def _foot(reading: Reading, spigot: Round) -> Level | None:
    """Return the level that a boss stands on. A relief groove may lie between them."""
    radius = spigot.diameter / 2
    around = (
        level
        for level in reading.view.levels
        if level.facing == FRONT
        and level.solid in spigot.solids
        and level.z < spigot.back + NEAR
        and level.inner < 1.2 * radius
        and level.outer > radius + NEAR
    )
    return max(around, key=lambda level: level.z, default=None)


def _read_steps(
    reading: Reading, face: Level, rim: Round | None, pilot: Round | None, outer: Round, bosses: list[Round]
) -> None:
    """The model has a flange, planet gears, a pilot and a housing. Any other step may be on either side."""
    view, sizes = reading.view, reading.printed.sizes
    wider = [boss for boss in bosses if boss.diameter > 2 * face.outer - NEAR]
    strangers = [boss for boss in wider if boss is not rim and not has_diameter(boss, sizes.get("planet_diameter"))]
    is_on_housing = rim is not None and len(strangers) == 1 and strangers[0].solids <= outer.solids - rim.solids
    if is_on_housing and "housing_pilot_diameter" not in sizes:
        pilot = strangers.pop()
        reading.sizes["housing_pilot_diameter"] = pilot.diameter
    front = view.open_end(pilot or outer, FRONT)
    reading.claim("housing", pilot, front)
    reading.claim("output", rim)
    if rim and not strangers:
        reading.sizes["output_diameter"] = rim.diameter
    else:
        for name in ("output_diameter", "housing_pilot_diameter"):
            reading.offer(name, (boss.diameter for boss in wider))
    if front and (
        pilot or "housing_pilot_diameter" not in sizes or has_diameter(outer, sizes["housing_pilot_diameter"])
    ):
        if not strangers:
            reading.housing_front = front.z
            reading.behind_face("housing_setback", front)
        if pilot and not strangers and (shoulder := view.end_of(outer, FRONT)):
            reading.sizes["housing_pilot_length"] = front.z - shoulder.z
    reading.offer_behind_face("housing_setback", (view.end_of(boss, FRONT) for boss in (*strangers, pilot or outer)))


def _read_shaft(reading: Reading, face: Level, bosses: list[Round]) -> None:
    if shaft := _with(bosses, reading.printed.sizes["shaft_diameter"]):
        tip = reading.view.open_end(shaft, FRONT)
        reading.claim("output", shaft, tip)
        if tip:
            reading.sizes["shaft_length"] = tip.z - face.z
        read_shaft_key(reading, shaft, face.z)


def _read_pilot(reading: Reading, face: Level, bosses: list[Round]) -> None:
    """A pilot is a recess with a floor, or a spigot. Where none is printed, it must be the only one on the face."""
    view, printed = reading.view, reading.printed.sizes.get("output_pilot_diameter")
    found: list[tuple[Round, str, Level]] = []
    for bore in view.seen(FRONT, bores=True):
        floor, mouth = view.end_of(bore, BACK), view.open_end(bore, FRONT)
        if floor and floor.facing == FRONT and mouth and (printed or mouth == face) and _is_bare(reading, floor):
            found.append((bore, "output_pilot_depth", floor))
    for boss in bosses:
        if (tip := view.open_end(boss, FRONT)) and _foot(reading, boss) == face:
            found.append((boss, "output_pilot_height", tip))
    found = [feature for feature in found if printed is None or has_diameter(feature[0], printed)]
    is_plain = printed or all(level.z < face.z + NEAR or level == found[0][2] for level in view.levels if found)
    if len(found) == 1 and is_plain:
        ((wall, name, level),) = found
        reading.claim("output", wall, level)
        reading.sizes["output_pilot_diameter"] = wall.diameter
        reading.sizes[name] = (level.z - face.z) * (-1 if wall.is_bore else 1)
    else:
        reading.offer("output_pilot_diameter", (wall.diameter for wall, _, _ in found))
        floors = (level for level in view.levels if level.facing == FRONT and level.outer < face.inner + NEAR)
        reading.offer_behind_face("output_pilot_depth", (at for at in floors if _is_bare(reading, at)))


def _is_bare(reading: Reading, floor: Level) -> bool:
    """A lid or a seal may lie on it."""
    return reading.view.is_seen(floor.outer - 0.1, floor.z, FRONT)


def _read_pinion(reading: Reading, face: Level, bosses: list[Round]) -> None:
    """It is known only as a plain cylinder at the printed depth. Teeth are not measured."""
    view, sizes = reading.view, reading.printed.sizes
    for boss in (boss for boss in bosses if boss.diameter < sizes["output_bore"]):
        tip, back = view.open_end(boss, FRONT), view.end_of(boss, BACK)
        if tip and abs(face.z - tip.z - sizes["pinion_depth"]) < AS_PRINTED:
            reading.claim("input", boss, tip)
            reading.sizes["pinion_diameter"] = boss.diameter
            if back and back.facing == BACK:
                reading.sizes["pinion_width"] = tip.z - back.z
