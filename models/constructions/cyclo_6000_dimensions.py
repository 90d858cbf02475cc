"""The dimensions of a Cyclo 6000: its shaft ends as printed, and a housing only from the user's figures."""

from dataclasses import replace

from cyclo_cad.errors import InputError
from cyclo_cad.models.dimensions.resolver import DimensionResolver, Ring
from cyclo_cad.models.dimensions.tables import outline_facts

SHAFT_END = ("shaft_diameter", "shaft_length", "key_width", "key_height", "key_length", "keyway_depth")
THREAD = ("shaft_thread", "shaft_thread_depth")
_BODY = ("outer_diameter", "length", "housing_setback")
_MOUNTS = {
    "foot": ("centre_height", "foot_offset", "foot_length", "foot_width", "foot_thickness"),
    "flange": ("housing_pilot_diameter", "flange_offset", "flange_thickness", "body_diameter"),
}
_BOLTS = ("housing_bolt_circle", "housing_bolt_hole", "housing_bolt_thread", "housing_bolt_angle")
_MAX_BOLTS = 64


def measure_geared_unit(resolver: DimensionResolver) -> None:
    vertical = _coded(resolver, "shaft_direction") in ("down", "up")
    _slow_speed_shaft(resolver, vertical)
    _housing(resolver)
    if not resolver.gearbox.is_gearmotor:
        _high_speed_shaft(resolver, vertical)
    elif "length" in resolver:
        resolver.left_out.append("The motor, unless your length and diameter cover it.")
    resolver.left_out.append(
        "Where a key lies along its shaft: it is drawn in the middle of an open keyway. Centre holes and chamfers."
    )


def _coded(resolver: DimensionResolver, name: str) -> str:
    fact = resolver.gearbox.facts.text(name)
    return fact.value if fact else ""


def _slow_speed_shaft(resolver: DimensionResolver, vertical: bool) -> None:
    for name in ("shaft_length", "key_length"):
        if not (shorter := resolver.tabled.get(f"vertical_{name}")):
            continue
        if vertical:
            resolver.tabled[name] = replace(shorter, note="Of a type with a vertical shaft.")
        elif not _coded(resolver, "shaft_direction"):
            resolver.tabled[name] = replace(
                resolver.tabled[name], note=f"{shorter.value:g} mm on a type with a vertical shaft."
            )
    resolver.tabled["output_diameter"] = replace(
        resolver.tabled["output_diameter"], note="The collar behind the shoulder."
    )
    for name in (*SHAFT_END, *THREAD, "output_diameter"):
        resolver.take(name)


def _high_speed_shaft(resolver: DimensionResolver, vertical: bool) -> None:
    stages = resolver.gearbox.stages
    for name in (f"input_{name}" for name in SHAFT_END):
        if stages:
            printed = outline_facts(stages[0]).values[name]
            resolver.tabled[name] = replace(
                printed, source=f"{printed.source}, for the input stage {stages[0].frame.name}"
            )
        resolver.take(name)
    if vertical and not stages and not _all_or_none(resolver, tuple(f"input_{name}" for name in THREAD), "a thread"):
        resolver.left_out.append("A thread in the high speed shaft, if this size has one: none is printed.")


def _housing(resolver: DimensionResolver) -> None:
    mounts = _mounts(resolver)
    sizes = [*_BODY, *(name for mount in mounts for name in _MOUNTS[mount])]
    if not resolver.given.keys() & {*sizes, *_BOLTS}:
        resolver.absent += sizes
        if "flange" in mounts:
            resolver.absent += _BOLTS
        resolver.left_out.append(
            "The housing and all behind it: the catalogue prints no outline, so this model is the slow speed shaft's "
            "end alone. Give the housing's dimensions as overrides to add it."
        )
        return
    if len(mounts) > 1:
        ways = " or ".join(f"of a {mount} ({', '.join(names)})" for mount, names in _MOUNTS.items())
        raise InputError(f"{_first_place(resolver)}: give the dimensions either {ways}")
    _take_all(resolver, (*_BODY, *_MOUNTS[mounts[0]]), f"a {mounts[0]} housing")
    if mounts[0] == "foot":
        resolver.left_out.append("The bolt holes in the foot. The housing is a plain solid.")
    elif _all_or_none(resolver, _BOLTS, "the flange's bolt holes"):
        _bolt_ring(resolver)
    else:
        resolver.left_out.append(f"The flange's bolt holes. Override {', '.join(_BOLTS)} to add them.")


def _mounts(resolver: DimensionResolver) -> list[str]:
    """Return the one mount that the type code or the overrides name, or else both."""
    given = [mount for mount, names in _MOUNTS.items() if resolver.given.keys() & names]
    coded = _coded(resolver, "housing_mount")
    for mount in given:
        if coded and mount != coded:
            entry = next(resolver.given[name] for name in _MOUNTS[mount] if name in resolver.given)
            raise InputError(
                f"{entry.place}: this belongs to a {mount}, and {resolver.gearbox.designation} has a {coded}"
            )
    return [coded] if coded else given or list(_MOUNTS)


def _all_or_none(resolver: DimensionResolver, names: tuple[str, ...], feature: str) -> bool:
    if known := any(name in resolver.given or name in resolver.tabled for name in names):
        _take_all(resolver, names, feature)
    else:
        resolver.absent += names
    return known


def _take_all(resolver: DimensionResolver, names: tuple[str, ...], feature: str) -> None:
    """Settle the dimensions of a feature. None of them is ever estimated."""
    if missing := [name for name in names if not resolver.take(name)]:
        raise InputError(f"{_first_place(resolver, names)}: for {feature}, give {', '.join(missing)} too")


def _bolt_ring(resolver: DimensionResolver) -> None:
    angles = resolver.given["housing_bolt_angle"]
    if not 1 < len(angles.numbers) <= _MAX_BOLTS:
        cause = f"list the angle of every hole, 2 to {_MAX_BOLTS} of them, as in [45 deg, 135 deg, 225 deg, 315 deg]"
        raise InputError(f"{angles.place}: {cause}")
    resolver.add_ring(Ring("housing", "", len(angles.numbers), resolver["housing_bolt_thread"]), 0)


def _first_place(resolver: DimensionResolver, names: tuple[str, ...] = _BODY) -> str:
    return next(
        (resolver.given[name] for name in names if name in resolver.given), next(iter(resolver.given.values()))
    ).place
