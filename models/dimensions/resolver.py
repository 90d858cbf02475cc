"""The dimensions of one gearbox while they are being worked out."""

import math
import re
from dataclasses import replace
from typing import Any, NamedTuple

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.models.dimensions.adapters import Adapter
from cyclo_cad.models.dimensions.overrides import Override
from cyclo_cad.models.dimensions.tables import catalogue_fact, fields, outline_facts
from cyclo_cad.provenance import Value


class Ring(NamedTuple):
    """The bolts on one circle. Its dimensions are named `<joint>_bolt_<what><suffix>`."""

    joint: str  # housing, output, input or motor
    suffix: str  # empty for the outermost ring, then _2, _3
    bolts: int
    thread_mm: float

    def name(self, what: str) -> str:
        return f"{self.joint}_bolt_{what}{self.suffix}"


def read_rings(joint: str, bolts: str) -> list[Ring]:
    """Read bolts as the catalogue files give them: "18 x M10 + 9 x M12"."""
    return [
        Ring(joint, f"_{number}" if number > 1 else "", int(count), float(size))
        for number, (count, size) in enumerate(re.findall(r"(\d+) x M([\d.]+)", bolts), 1)
    ]


class DimensionResolver:
    """Each dimension is the user's if given, else the table's, else what a rule offers. Later rules build on it."""

    def __init__(self, gearbox: Gearbox, adapter: Adapter | None, given: dict[str, Override]) -> None:
        self.gearbox = gearbox
        self.adapter = adapter
        self.given = given
        self.tabled: dict[str, Value[Any]] = {**outline_facts(gearbox).values, **(adapter.values if adapter else {})}
        self.values: dict[str, Value[float]] = {}
        self.absent: list[str] = []  # dimensions that the model would use if the user gave them
        self.wanted: list[str] = []  # those of them for whose lack a feature is left out
        self.rings: list[Ring] = []
        self.angles: dict[str, tuple[float, ...]] = {}  # of every hole, by the name of the ring's angle
        self.left_out: list[str] = []

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def __getitem__(self, name: str) -> float:
        return self.values[name].value

    def text(self, name: str) -> str:
        return self.tabled[name].value if name in self.tabled else ""

    def fact(self, name: str) -> Value[Any] | None:
        return catalogue_fact(self.gearbox, name)

    def take(self, name: str, offer: Value[float] | None = None, without: str = "") -> bool:
        """Settle a dimension, and return whether it has a value. `without` says what is left out if it has none."""
        value = self.tabled.get(name, offer)
        if entry := self.given.get(name):
            replaced = f"The catalogue prints {value.value:g}." if value and value.provenance == "printed" else ""
            value = Value(entry.numbers[0], fields()[name].unit, "user", entry.source, replaced)
        if value is None:
            self.absent.append(name)
            if without:
                self.wanted.append(name)
                self.left_out.append(f"{without} Override {name} to add it.")
            return False
        self.values[name] = value if value.confirmed else replace(value, uncertainty=_uncertainty(value))
        return True

    def estimate(self, name: str, size: float, uncertainty: float, rule: str) -> None:
        self.take(name, Value(round(size, 1), fields()[name].unit, "estimated", rule, uncertainty=uncertainty))

    def add_ring(self, ring: Ring, first_angle: float) -> None:
        """Settle where on its circle each hole of a ring lies."""
        name, pitch = ring.name("angle"), 360 / ring.bolts
        self.estimate(name, first_angle, pitch / 2, "assumed, with equal spacing")
        listed = self.given[name].numbers if name in self.given else ()
        if len(listed) not in (0, 1, ring.bolts):
            cause = f"give the first hole's angle or those of all {ring.bolts} holes, not {len(listed)}"
            raise InputError(f"{self.given[name].place}: {cause}")
        evenly = tuple(round((self[name] + pitch * hole) % 360, 9) for hole in range(ring.bolts))
        self.angles[name] = listed if len(listed) > 1 else evenly
        self.rings.append(ring)


def _uncertainty(value: Value[float]) -> float:
    if not value.uncertainty:
        raise ValueError(f"{value} is not confirmed, so it needs an uncertainty")
    return float(math.ceil(value.uncertainty)) if value.uncertainty > 3 else round(value.uncertainty, 1) or 0.1
