"""The dimensions of a Cyclo 6000: its shaft ends as printed, and a housing only from the user's figures."""

from dataclasses import replace

from cyclo_cad.errors import InputError
from cyclo_cad.models.data import outline_facts
from cyclo_cad.models.sheet import Ring, Sheet

SHAFT_END = ("shaft_diameter", "shaft_length", "key_width", "key_height", "key_length", "keyway_depth")
THREAD = ("shaft_thread", "shaft_thread_depth")
_BODY = ("outer_diameter", "length", "housing_setback")
_MOUNTS = {
    "foot": ("centre_height", "foot_offset", "foot_length", "foot_width", "foot_thickness"),
    "flange": ("housing_pilot_diameter", "flange_offset", "flange_thickness", "body_diameter"),
}
_BOLTS = ("housing_bolt_circle", "housing_bolt_hole", "housing_bolt_thread", "housing_bolt_angle")
_MAX_BOLTS = 64


def measure_geared_unit(sheet: Sheet) -> None:
    vertical = _coded(sheet, "shaft_direction") in ("down", "up")
    _slow_speed_shaft(sheet, vertical)
    _housing(sheet)
    if not sheet.gearbox.is_gearmotor:
        _high_speed_shaft(sheet, vertical)
    elif "length" in sheet:
        sheet.left_out.append("The motor, unless your length and diameter cover it.")
    sheet.left_out.append(
        "Where a key lies along its shaft: it is drawn in the middle of an open keyway. Centre holes and chamfers."
    )


def _coded(sheet: Sheet, name: str) -> str:
    fact = sheet.gearbox.facts.text(name)
    return fact.value if fact else ""


def _slow_speed_shaft(sheet: Sheet, vertical: bool) -> None:
    for name in ("shaft_length", "key_length"):
        if not (shorter := sheet.tabled.get(f"vertical_{name}")):
            continue
        if vertical:
            sheet.tabled[name] = replace(shorter, note="Of a type with a vertical shaft.")
        elif not _coded(sheet, "shaft_direction"):
            sheet.tabled[name] = replace(
                sheet.tabled[name], note=f"{shorter.value:g} mm on a type with a vertical shaft."
            )
    sheet.tabled["output_diameter"] = replace(sheet.tabled["output_diameter"], note="The collar behind the shoulder.")
    for name in (*SHAFT_END, *THREAD, "output_diameter"):
        sheet.take(name)


def _high_speed_shaft(sheet: Sheet, vertical: bool) -> None:
    stages = sheet.gearbox.stages
    for name in (f"input_{name}" for name in SHAFT_END):
        if stages:
            printed = outline_facts(stages[0]).values[name]
            sheet.tabled[name] = replace(
                printed, source=f"{printed.source}, for the input stage {stages[0].frame.name}"
            )
        sheet.take(name)
    if vertical and not stages and not _all_or_none(sheet, tuple(f"input_{name}" for name in THREAD), "a thread"):
        sheet.left_out.append("A thread in the high speed shaft, if this size has one: none is printed.")


def _housing(sheet: Sheet) -> None:
    mounts = _mounts(sheet)
    if not sheet.given.keys() & {*_BODY, *_BOLTS, *(name for mount in mounts for name in _MOUNTS[mount])}:
        sheet.absent += [*_BODY, *(name for mount in mounts for name in _MOUNTS[mount]), *_BOLTS * ("flange" in mounts)]
        sheet.left_out.append(
            "The housing and all behind it: the catalogue prints no outline, so this model is the slow speed shaft's "
            "end alone. Give the housing's dimensions as overrides to add it."
        )
        return
    if len(mounts) > 1:
        ways = " or ".join(f"of a {mount} ({', '.join(names)})" for mount, names in _MOUNTS.items())
        raise InputError(f"{_first_place(sheet)}: give the dimensions either {ways}")
    _take_all(sheet, (*_BODY, *_MOUNTS[mounts[0]]), f"a {mounts[0]} housing")
    if mounts[0] == "foot":
        sheet.left_out.append("The bolt holes in the foot. The housing is a plain solid.")
    elif _all_or_none(sheet, _BOLTS, "the flange's bolt holes"):
        _bolt_ring(sheet)
    else:
        sheet.left_out.append(f"The flange's bolt holes. Override {', '.join(_BOLTS)} to add them.")


def _mounts(sheet: Sheet) -> list[str]:
    """Return the one mount that the type code or the overrides name, or else both."""
    given = [mount for mount, names in _MOUNTS.items() if sheet.given.keys() & names]
    coded = _coded(sheet, "housing_mount")
    for mount in given:
        if coded and mount != coded:
            entry = next(sheet.given[name] for name in _MOUNTS[mount] if name in sheet.given)
            raise InputError(f"{entry.place}: this belongs to a {mount}, and {sheet.gearbox.designation} has a {coded}")
    return [coded] if coded else given or list(_MOUNTS)


def _all_or_none(sheet: Sheet, names: tuple[str, ...], feature: str) -> bool:
    if known := any(name in sheet.given or name in sheet.tabled for name in names):
        _take_all(sheet, names, feature)
    else:
        sheet.absent += names
    return known


def _take_all(sheet: Sheet, names: tuple[str, ...], feature: str) -> None:
    """Settle the dimensions of a feature. None of them is ever estimated."""
    if missing := [name for name in names if not sheet.take(name)]:
        raise InputError(f"{_first_place(sheet, names)}: for {feature}, give {', '.join(missing)} too")


def _bolt_ring(sheet: Sheet) -> None:
    angles = sheet.given["housing_bolt_angle"]
    if not 1 < len(angles.numbers) <= _MAX_BOLTS:
        cause = f"list the angle of every hole, 2 to {_MAX_BOLTS} of them, as in [45 deg, 135 deg, 225 deg, 315 deg]"
        raise InputError(f"{angles.place}: {cause}")
    sheet.add_ring(Ring("housing", "", len(angles.numbers), sheet["housing_bolt_thread"]), 0)


def _first_place(sheet: Sheet, names: tuple[str, ...] = _BODY) -> str:
    return next((sheet.given[name] for name in names if name in sheet.given), next(iter(sheet.given.values()))).place
