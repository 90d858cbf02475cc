"""An estimate that comes back from one of our own models is still an estimate."""

from dataclasses import replace

from cyclo_cad.models.describe import dimensions_of
from cyclo_cad.models.measuring.recognise import Measurement
from cyclo_cad.models.measuring.usable import as_overrides

_SAME_MM = 0.011


def repeats_estimates(measurement: Measurement) -> bool:
    """Whether half or more of the sizes that we only estimate were measured just as estimated."""
    own = dimensions_of(measurement.gearbox, measurement.adapter, None).values
    estimates = {name: size.value for name, size in own.items() if size.provenance == "estimated" and size.unit == "mm"}
    same = [_is_same(numbers, estimates[name]) for name, numbers in measurement.values.items() if name in estimates]
    return any(same) and 2 * sum(same) >= len(same)


def beyond_estimates(measurement: Measurement) -> Measurement:
    """Keep what the file's author must have given. Estimates follow from each other, so each is asked in its turn."""
    gearbox, adapter = measurement.gearbox, measurement.adapter
    kept: dict[str, tuple[float, ...]] = {}
    while True:
        sizes = dimensions_of(gearbox, adapter, as_overrides(gearbox, adapter, kept)).values
        left = [name for name in (*sizes, *measurement.values) if name in measurement.values and name not in kept]
        other = (at for at in left if at not in sizes or not _is_same(measurement.values[at], sizes[at].value))
        if (name := next(other, None)) is None:
            return replace(measurement, values=kept)
        kept[name] = measurement.values[name]


def _is_same(numbers: tuple[float, ...], size: float) -> bool:
    return len(numbers) == 1 and abs(numbers[0] - size) < _SAME_MM
