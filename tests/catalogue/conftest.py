import csv
from dataclasses import dataclass
from pathlib import Path

import pytest

from cyclo_cad.catalogue.gearbox import Erratum, editions, frames

DATA = Path(__file__).parent.parent / "data"


@dataclass(frozen=True, eq=False)
class Unit:
    """A gearbox with its values as plain numbers, texts and {x: y} curves."""

    edition: str
    series: str
    frame: str
    type: str
    size: str
    ratio: float
    exact_ratio: float
    ratios: tuple[float, ...]
    errata: tuple[Erratum, ...]
    values: dict

    def __getitem__(self, name):
        return self.values[name]

    def __contains__(self, name):
        return name in self.values


def _unit(gearbox):
    frame = gearbox.frame
    values = {
        name: dict(fact.value) if isinstance(fact.value, tuple) else fact.value
        for name, fact in gearbox.facts.values.items()
    }
    names = (frame.edition.id, frame.series, frame.name, frame.type, frame.size)
    return Unit(*names, gearbox.ratio, gearbox.exact_ratio, frame.ratios, frame.errata, values)


@pytest.fixture(scope="session")
def units():
    """Every Fine Cyclo gearbox of every edition."""
    chosen = [edition.id for edition in editions().values() if edition.family == "Fine Cyclo"]
    return [_unit(gearbox) for edition in chosen for frame in frames(edition=edition) for gearbox in frame.gearboxes]


@pytest.fixture(scope="session")
def units_of(units):
    """Finds the gearboxes that a row of a test file speaks of; blank types or ratios mean all."""

    def find(edition, size, types="", ratios=""):
        return [
            unit
            for unit in units
            if (unit.edition, unit.size) == (edition, size)
            and unit.type in (types.split() or [unit.type])
            and f"{unit.ratio:g}" in (ratios.split() or [f"{unit.ratio:g}"])
        ]

    return find


@pytest.fixture(scope="session")
def csv_rows():
    def read(name):
        with (DATA / name).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    return read
