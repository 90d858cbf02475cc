"""The motor adapters that the catalogue tabulates for a frame."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from cyclo_cad.catalogue import tables
from cyclo_cad.catalogue.designation import read_part_number, squeezed
from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.dimensions.tables import fields, rows_of
from cyclo_cad.provenance import Value

MOTOR_BOLT_COUNT = 4  # the tables' heading "4x s1"


@dataclass(frozen=True)
class Adapter:
    code: str
    values: Mapping[str, Value[Any]] = field(hash=False, repr=False)  # by the names in catalogs/geometry/fields.yaml

    @property
    def shaft_bore(self) -> Value[float] | None:
        return self.values.get("motor_shaft_bore")

    @property
    def min_shaft_length(self) -> Value[float]:
        return self.values["motor_shaft_min_length"]

    @property
    def max_shaft_length(self) -> Value[float]:
        return self.values["motor_shaft_max_length"]

    @property
    def spigot(self) -> Value[float]:
        return self.values["motor_pilot_diameter"]

    @property
    def bolt_circle(self) -> Value[float]:
        return self.values["motor_bolt_circle"]

    @property
    def thread(self) -> Value[str]:
        return self.values["motor_thread"]

    @property
    def width(self) -> Value[float]:
        return self.values["adapter_width"]

    def to_json(self) -> dict[str, object]:
        return {"code": self.code} | {name: self.values[name].to_json() for name in fields() if name in self.values}


def adapters_of(gearbox: Gearbox) -> tuple[Adapter, ...]:
    return _adapters(gearbox.frame.series, gearbox.frame.size)


def find_adapter(gearbox: Gearbox, code: str) -> Adapter:
    known = {adapter.code: adapter for adapter in adapters_of(gearbox)}
    if adapter := known.get(squeezed(code[:80])):
        return adapter
    choices = f"Choose from {', '.join(known)}." if known else "The catalogue tabulates none for this frame."
    raise InputError(f"{gearbox.frame.name} has no adapter {quoted(code)}. {choices}")


def find_part(designation: str, adapter: str | None = None, edition: str | None = None) -> tuple[Gearbox, str | None]:
    """Return the gearbox of a type code or part number, and the code of the adapter that it or `adapter` names."""
    gearbox, in_number, _ = read_part_number(designation, edition)
    codes = [find_adapter(gearbox, typed).code for typed in (in_number, adapter) if typed is not None]
    if len(set(codes)) > 1:
        raise InputError(f"{quoted(designation)} has the adapter {codes[0]}, but {codes[1]} is given too; keep one")
    return gearbox, codes[0] if codes else None


@cache
def _adapters(series: str, size: str) -> tuple[Adapter, ...]:
    rows = [row for row in rows_of(f"{series}-adapters") if row.may_pick("size", size)]
    return tuple(
        Adapter(code, tables.merged(tables.matching(rows, {"size": size, "code": code, "letter": code[0]})))
        for row in rows
        for code in sorted(row.keys.get("code", ()))
    )
