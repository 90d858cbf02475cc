"""A file's own X axis means nothing, so angles count from a feature of the gearbox."""

from cyclo_cad.models.measuring.bolts import is_even
from cyclo_cad.models.measuring.reading import Reading

_DECIMALS = 3


def datum_of(reading: Reading) -> float:
    """Return the direction of +X: by a key or a square if there is one, else through a bolt of the housing.

    Of equal choices, the one that gives the smallest angles.
    """
    names = sorted(
        reading.angles, key=lambda name: (not name.startswith("housing"), not name.startswith("output"), name)
    )
    choices = reading.datums or (reading.angles[names[0]] if names else [0.0])
    return min(choices, key=lambda datum: [[round(at, 2) for at in angles_of(reading, name, datum)] for name in names])


def angles_of(reading: Reading, name: str, datum: float) -> tuple[float, ...]:
    """Return the first hole's angle if they are equally spaced, else those of all."""
    angles = [angle - datum for angle in reading.angles[name]]
    if is_even(angles, reading.sizes[name.replace("angle", "circle")]):
        return (_within(angles[0], 360 / len(angles)),)
    return tuple(sorted(_within(angle, 360) for angle in angles))


def _within(angle: float, period: float) -> float:
    rest = angle % period
    return 0.0 if period - rest < 10**-_DECIMALS else round(float(rest), _DECIMALS)
