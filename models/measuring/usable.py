"""Keeps those of the measured sizes that the model has a place for, so that the override file always builds."""

from collections.abc import Mapping

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.models.describe import clashes_of, dimensions_of
from cyclo_cad.models.dimensions.overrides import Override, Overrides, is_size
from cyclo_cad.models.dimensions.tables import dimension_names, fields
from cyclo_cad.models.measuring.reading import Reading
from cyclo_cad.models.measuring.view import AS_PRINTED

Values = dict[str, tuple[float, ...]]


def usable_values(
    reading: Reading, gearbox: Gearbox, adapter: str | None, found: Mapping[str, tuple[float, ...]]
) -> Values:
    """What is measured but cannot be used becomes a candidate, with the cause."""
    printed, values = reading.printed.sizes, {}
    for name in (name for name in dimension_names() if name in found and (adapter or not _is_adapters(name))):
        if fields()[name].unit == "mm" and not is_size(name, found[name][0]):
            _set_aside(reading, name, found[name], "the model cannot take that")
        elif name not in printed or abs(found[name][0] - printed[name]) > AS_PRINTED:
            values[name] = found[name]
    while True:
        resolver = dimensions_of(gearbox, adapter, as_overrides(gearbox, adapter, values))
        if unplaced := [name for name in values if name not in resolver]:
            values = {name: numbers for name, numbers in values.items() if name not in unplaced}
            continue
        if not (clashes := clashes_of(resolver)):
            return values
        one, other, cause = clashes[0]
        # A clash of two estimates follows from a size that they build on.
        culprits = [name for name in (one, other) if name in values] or [name for name in values if name not in printed]
        if not culprits:
            raise InputError(f"the model of {gearbox.frame.name} cannot take its sizes: {one} clashes with {other}")
        _set_aside(
            reading, culprits[0], values.pop(culprits[0]), f"in our model {one} then clashes with {other}: {cause}"
        )


def _is_adapters(name: str) -> bool:
    return fields()[name].group == "Adapter"


def _set_aside(reading: Reading, name: str, numbers: tuple[float, ...], cause: str) -> None:
    sizes = ", ".join(f"{number:g}" for number in numbers)
    reading.candidates[name] = f"measured as {sizes} {fields()[name].unit}, but {cause}"
    reading.notes.append(f"{name} is {reading.candidates[name]}.")


def as_overrides(gearbox: Gearbox, adapter: str | None, values: Mapping[str, tuple[float, ...]]) -> Overrides:
    frame = gearbox.frame.name
    return Overrides(
        tuple(
            Override(frame, adapter if _is_adapters(name) else None, name, at, "", "") for name, at in values.items()
        ),
        (frame,),
    )
