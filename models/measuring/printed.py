"""What the catalogue prints of a frame's outside. It tells which feature of a shape is which."""

from collections.abc import Mapping
from typing import NamedTuple

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.models.describe import measured
from cyclo_cad.models.dimensions.resolver import Ring, read_rings
from cyclo_cad.models.dimensions.tables import outline_facts

# Each is a cylinder about the axis, however we have read the missing figures.
DIAMETERS = (
    "outer_diameter",
    "housing_pilot_diameter",
    "rear_pilot_diameter",
    "output_diameter",
    "output_pilot_diameter",
    "output_bore",
    "shaft_diameter",
    "through_bore",
    "input_diameter",
)


class Printed(NamedTuple):
    sizes: Mapping[str, float]
    rings: tuple[Ring, ...]
    housing_style: str
    input_style: str
    doubted: frozenset[str] = frozenset()  # sizes on which the catalogues disagree

    def rings_of(self, joint: str) -> list[Ring]:
        return [ring for ring in self.rings if ring.joint == joint]


def is_measurable(gearbox: Gearbox) -> bool:
    """Of a Cyclo 6000, only the shaft ends are printed."""
    return "housing_style" in outline_facts(gearbox).values


def printed_of(gearbox: Gearbox, adapter: str | None = None) -> Printed:
    resolver = measured(gearbox, adapter, None)
    sizes = {name: size for name, size in resolver.values.items() if size.provenance == "printed"}
    bolts = ((joint, resolver.fact(f"{joint}_bolts")) for joint in ("housing", "output", "input"))
    rings = [ring for joint, fact in bolts if fact for ring in read_rings(joint, fact.value)]
    return Printed(
        {name: size.value for name, size in sizes.items()},
        (*rings, *(ring for ring in resolver.rings if ring.joint == "motor")),
        resolver.text("housing_style"),
        resolver.text("input_style"),
        frozenset(name for name, size in sizes.items() if size.note),
    )
