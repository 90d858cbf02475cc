"""Which motor adapters take a motor, and which dimension prevents the others."""

from typing import NamedTuple

from cyclo_cad.cases.load_case import Motor
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.models.dimensions.adapters import Adapter, adapters_of
from cyclo_cad.provenance import Value

# Enough to match a size typed in inches to the table's rounded millimetres, and too little to match the next size.
FIT_TOLERANCE_MM = 0.026
BOLT_CIRCLE_TOLERANCE_MM = 0.1


class Fit(NamedTuple):
    adapter: Adapter
    obstacles: tuple[str, ...]  # dimensions that prevent it
    to_confirm: tuple[str, ...]  # dimensions that the motor or the catalogue does not give

    def to_json(self) -> dict[str, object]:
        return {"code": self.adapter.code, "obstacles": list(self.obstacles), "to_confirm": list(self.to_confirm)}


class FrameFit(NamedTuple):
    frame: str
    fitting: tuple[Fit, ...]  # nothing prevents these
    nearest: tuple[Fit, ...]  # if none fits: those with the fewest obstacles

    def to_json(self) -> dict[str, object]:
        return {
            "frame": self.frame,
            "fitting": [fit.to_json() for fit in self.fitting],
            "nearest": [fit.to_json() for fit in self.nearest],
        }


def fit_motor(gearbox: Gearbox, motor: Motor) -> FrameFit | None:
    """Return how the frame's adapters suit the motor; None if the catalogue lists none for it."""
    fits = [_fit(adapter, motor) for adapter in adapters_of(gearbox)]
    if not fits:
        return None
    fewest = min(len(fit.obstacles) for fit in fits)
    best = sorted((fit for fit in fits if len(fit.obstacles) == fewest), key=lambda fit: len(fit.to_confirm))
    return FrameFit(gearbox.frame.name, () if fewest else tuple(best), tuple(best[:3]) if fewest else ())


def motor_ranges(adapter: Adapter) -> dict[str, tuple[Value[float] | None, Value[float] | None, float]]:
    """Return the lowest and highest size, and the tolerance, of each dimension of a motor that the adapter takes."""
    return {
        "shaft diameter": (adapter.shaft_bore, adapter.shaft_bore, FIT_TOLERANCE_MM),
        "shaft length": (adapter.min_shaft_length, adapter.max_shaft_length, FIT_TOLERANCE_MM),
        "spigot": (adapter.spigot, adapter.spigot, FIT_TOLERANCE_MM),
        "bolt circle": (adapter.bolt_circle, adapter.bolt_circle, BOLT_CIRCLE_TOLERANCE_MM),
    }


def _fit(adapter: Adapter, motor: Motor) -> Fit:
    obstacles, to_confirm = [], []
    sizes = {
        "shaft diameter": motor.shaft_diameter_mm,
        "shaft length": motor.shaft_length_mm,
        "spigot": motor.spigot_diameter_mm,
        "bolt circle": motor.bolt_circle_mm,
    }
    for name, (low, high, tolerance) in motor_ranges(adapter).items():
        own = sizes[name]
        if low is None or high is None:
            to_confirm.append(f"the {name}, which is not printed")
            continue
        taken = f"{low.value:g} mm" if low.value == high.value else f"{low.value:g} to {high.value:g} mm"
        if own is not None and not low.value - tolerance <= own <= high.value + tolerance:
            obstacles.append(f"the {name} must be {taken}, not {own:g} mm")
        elif own is None:
            to_confirm.append(f"a {name} of {taken}")
        elif not (low.confirmed and high.confirmed):
            to_confirm.append(f"the {name} of {taken}, which is {low.provenance}")
    return Fit(adapter, tuple(obstacles), tuple(to_confirm))
