"""Which motor adapters take a motor, and which dimension prevents the others."""

from dataclasses import replace
from typing import NamedTuple

from cyclo_cad.cases.load_case import Motor
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.models.dimensions.adapters import Adapter, adapters_of, find_adapter
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.provenance import Value

# Enough to match a size typed in inches to the table's rounded millimetres, and too little to match the next size.
FIT_TOLERANCE_MM = 0.026
BOLT_CIRCLE_TOLERANCE_MM = 0.1


class Miss(NamedTuple):
    """A dimension of the motor that lies outside what the adapter takes."""

    name: str  # a key of `motor_ranges`, or "bolt hole"
    own_mm: float
    limit: Value[float]  # the adapter's nearest size
    is_certain: bool  # False where the adapter's size is an estimate, and the motor's lies within its uncertainty


class Fit(NamedTuple):
    adapter: Adapter
    obstacles: tuple[str, ...]  # dimensions that prevent it
    to_confirm: tuple[str, ...]  # dimensions that the motor or the catalogue does not give
    misses: tuple[Miss, ...] = ()  # the obstacles, as figures

    @property
    def label(self) -> str:
        return f"{self.adapter.code} (confirm)" if self.to_confirm else self.adapter.code

    def to_json(self) -> dict[str, object]:
        return {"code": self.adapter.code, "obstacles": list(self.obstacles), "to_confirm": list(self.to_confirm)}


class FrameFit(NamedTuple):
    frame: str
    fitting: tuple[Fit, ...]  # nothing prevents these
    nearest: tuple[Fit, ...]  # if none fits: those that take the shaft, with the fewest obstacles

    def to_json(self) -> dict[str, object]:
        return {
            "frame": self.frame,
            "fitting": [fit.to_json() for fit in self.fitting],
            "nearest": [fit.to_json() for fit in self.nearest],
        }


def fit_motor(gearbox: Gearbox, motor: Motor) -> FrameFit | None:
    """Return how the frame's adapters suit the motor; None if the catalogue lists none for it."""
    fits = [fit_adapter(adapter, motor) for adapter in adapters_of(gearbox)]
    if not fits:
        return None
    fitting = sorted((fit for fit in fits if not fit.obstacles), key=lambda fit: _preference(fit, motor))
    if fitting:
        return FrameFit(gearbox.frame.name, tuple(fitting), ())
    best = min(map(_remoteness, fits))
    nearest = sorted((fit for fit in fits if _remoteness(fit) == best), key=_gap)
    return FrameFit(gearbox.frame.name, (), tuple(nearest[:3]))


def adapter_for(gearbox: Gearbox, motor: Motor, present: str = "") -> Fit | None:
    """Return the adapter to order, or else the nearest. The present one stays if it is as good."""
    if not (motor.gives_flange and (found := fit_motor(gearbox, motor))):
        return None
    best = (found.fitting or found.nearest)[0]
    equals = (
        fit for fit in found.fitting if not motor.bolt_hole_mm or thread_mm(fit.adapter) >= thread_mm(best.adapter)
    )
    return next((fit for fit in equals if fit.adapter.code == present), best)


def adapter_in(gearbox: Gearbox, envelope: Envelope) -> Adapter | None:
    """Return a model's adapter, with the sizes that the user has overridden."""
    if envelope.adapter is None:
        return None
    adapter = find_adapter(gearbox, envelope.adapter)
    given = {name: size for name, size in envelope.dimensions.items() if size.provenance == "user"}
    return replace(adapter, values={**adapter.values, **given})


def _preference(fit: Fit, motor: Motor) -> tuple[int, float]:
    """Of two threads, the larger fills the motor's holes. While those are unknown, the smaller surely passes."""
    return len(fit.to_confirm), thread_mm(fit.adapter) * (-1 if motor.bolt_hole_mm else 1)


def thread_mm(adapter: Adapter) -> float:
    return float(adapter.thread.value.removeprefix("M"))


def _remoteness(fit: Fit) -> tuple[bool, bool, bool, int]:
    """The shaft comes first: a ring or a plate can mend a flange, but nothing mends a bore."""
    missed = {miss.name for miss in fit.misses}
    return "shaft diameter" in missed, fit.adapter.shaft_bore is None, "shaft length" in missed, len(missed)


def _gap(fit: Fit) -> float:
    return sum(abs(miss.own_mm / miss.limit.value - 1) for miss in fit.misses)


def motor_ranges(adapter: Adapter) -> dict[str, tuple[Value[float] | None, Value[float] | None, float]]:
    """Return the lowest and highest size, and the tolerance, of each dimension of a motor that the adapter takes."""
    return {
        "shaft diameter": (adapter.shaft_bore, adapter.shaft_bore, FIT_TOLERANCE_MM),
        "shaft length": (adapter.min_shaft_length, adapter.max_shaft_length, FIT_TOLERANCE_MM),
        "spigot": (adapter.spigot, adapter.spigot, FIT_TOLERANCE_MM),
        "bolt circle": (adapter.bolt_circle, adapter.bolt_circle, BOLT_CIRCLE_TOLERANCE_MM),
    }


def fit_adapter(adapter: Adapter, motor: Motor) -> Fit:
    """Return what prevents this adapter from taking the motor, and what is left to confirm."""
    obstacles, to_confirm, misses = [], [], []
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
            limit = low if own < low.value else high
            doubt = 0.0 if limit.confirmed else limit.uncertainty or 0.0
            misses.append(Miss(name, own, limit, abs(own - limit.value) > tolerance + doubt))
        elif own is None:
            to_confirm.append(f"a {name} of {taken}")
        elif not (low.confirmed and high.confirmed):
            to_confirm.append(f"the {name} of {taken}, which is {low.provenance}")
    if motor.bolt_hole_mm is not None and motor.bolt_hole_mm <= thread_mm(adapter):
        thread = adapter.thread
        obstacles.append(f"the bolt holes must clear {thread.value}, and are {motor.bolt_hole_mm:g} mm")
        limit = Value(thread_mm(adapter), "mm", thread.provenance, thread.source)
        misses.append(Miss("bolt hole", motor.bolt_hole_mm, limit, thread.confirmed))
    return Fit(adapter, tuple(obstacles), tuple(to_confirm), tuple(misses))
