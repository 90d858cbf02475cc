"""The figures of units that are put together from others: double reductions and gearmotors."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cyclo_cad.catalogue.tables import Facts
from cyclo_cad.provenance import Value

DOUBLE_TYPES = ("DA", "DB", "DC")

_INPUT_SHAFT = ("input_radial_n", "input_position_factor")


def of_two_stages(first: Facts, second: Facts, first_ratio: float) -> dict[str, Value[Any]]:
    """Return what a double reduction has from its stages, the first of which is at the input."""
    found = {name: first.values[name] for name in _INPUT_SHAFT if name in first.values}
    if radial := found.get("input_radial_n"):
        note = f"That of the input stage at its ratio of {first_ratio:g}. {radial.note}".strip()
        found["input_radial_n"] = replace(radial, provenance="derived", note=note)
    for name, fan in (("input_inertia_kgm2", second.number("fan_inertia_kgm2")), ("gearmotor_inertia_kgm2", None)):
        fast, slow = first.number(name), second.number(name)
        if fast and slow:
            inertia = fast.value + (slow.value - (fan.value if fan else 0)) / first_ratio**2
            behind = f"({slow.value:g} - {fan.value:g} for the fan)" if fan else f"{slow.value:g}"
            found[name] = Value(
                inertia, fast.unit, "derived", fast.source, f"{fast.value:g} + {behind} / {first_ratio:g}^2"
            )
    return found


def as_gearmotor(reducer: Mapping[str, Value[Any]]) -> dict[str, Value[Any]]:
    """Return the figures with a motor in the place of the high speed shaft and its fan."""
    gone = (*_INPUT_SHAFT, "input_inertia_kgm2", "fan_inertia_kgm2", "gearmotor_inertia_kgm2")
    values = {name: value for name, value in reducer.items() if name not in gone}
    if gear := reducer.get("gearmotor_inertia_kgm2"):
        values["input_inertia_kgm2"] = gear
        if motor := reducer.get("motor_inertia_kgm2"):
            note = f"{motor.value:g} for the motor + {gear.value:g} for the gear"
            values["unit_inertia_kgm2"] = Value(motor.value + gear.value, gear.unit, "derived", gear.source, note)
    return values
