"""A measurement as an override file."""

import textwrap

from cyclo_cad.models.describe import dimensions_of
from cyclo_cad.models.dimensions.resolver import DimensionResolver
from cyclo_cad.models.dimensions.tables import dimension_names
from cyclo_cad.models.measuring.recognise import Measurement
from cyclo_cad.models.measuring.usable import as_overrides
from cyclo_cad.models.template import listing
from cyclo_cad.terminal import printable

_HEAD = (
    "Measured by cyclo-cad. A blank was not identified, and stays as its comment says: fill it in from the drawing. "
    "Angles count anticlockwise as seen on the output face, from +X: square to a key or to the adapter's sides, "
    "or else through a bolt of the housing."
)


def overrides_text(measurement: Measurement, source: str) -> str:
    resolver = _resolver(measurement)
    remarks = {
        name: f"in the file: {text}" for name, text in measurement.candidates.items() if name in blanks(measurement)
    }
    remarks |= {name: resolver.values[name].note.lower().rstrip(".") for name in differences(measurement)}
    head = (line for text in (_HEAD, *measurement.notes) for line in textwrap.wrap(text, 110))
    return "".join(f"# {line}\n" for line in head) + listing(resolver, printable(source), remarks)


def blanks(measurement: Measurement) -> list[str]:
    """Return the dimensions that are still unconfirmed or missing."""
    resolver = _resolver(measurement)
    unsettled = {*resolver.absent, *(name for name, size in resolver.values.items() if not size.confirmed)}
    if "output_pilot_depth" in resolver:
        unsettled.discard("output_pilot_height")  # a pilot has the one or the other
    return [name for name in dimension_names() if name in unsettled]


def differences(measurement: Measurement) -> list[str]:
    """Return the measured dimensions for which the catalogue prints another size."""
    resolver = _resolver(measurement)
    return [name for name in measurement.values if resolver.values[name].note]


def _resolver(measurement: Measurement) -> DimensionResolver:
    gearbox, adapter = measurement.gearbox, measurement.adapter
    return dimensions_of(gearbox, adapter, as_overrides(gearbox, adapter, measurement.values))
