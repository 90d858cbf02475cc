"""A motion that is given as positions over time: by a table, or by a formula."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from cyclo_cad.mechanics.profiles import Profile


class Formula(NamedTuple):
    text: str  # gives radians, or a slide's millimetres
    start_s: float
    end_s: float


class Recording(NamedTuple):
    profile: Profile
    description: str
    open_items: tuple[str, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    path: Path
    heading: str
    unit: str  # these two as given outside the file, or empty
    time_unit: str
    formula: Formula | None = None  # in place of the file
