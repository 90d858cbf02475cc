"""The format of the data files: tables laid out like the printed ones, each citing its source once.

    - source: Table DA-18
      columns: [size, ratio, moment_nm]         # key columns pick gearboxes; the others are fields
      rows:
        - [DA25, all, 1660]
        - [DA35, [41, 59], {value: 2150, printed: 2510, note: why}]
        - [DA40, all, ~]                        # absent, never zero
    - source: Table DA-12
      curve: input_radial_n                     # one field, against the numbers in `columns`
      columns: [size, 1000, 600]
      rows: [[DA15, 353, 422]]
    - source: Section 6.8.3
      where: {size: [DA15, DA25]}               # optional in any table
      values: {grease: Multemp FZ No. 00}

A table or a cell may also give `provenance`, `note`, `uncertainty` and, for a cell, its own `source`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, cast, get_args

import cyclo_cad
from cyclo_cad.provenance import Provenance, Value
from cyclo_cad.yamlio import Node

DATA_FOLDER = Path(cyclo_cad.__path__[-1]) / "catalogs"
DATA_FORMAT = 1
CODE_COLUMNS = ("direction", "body", "motor", "build", "bearing")  # parts that only some type codes have
KEY_COLUMNS = ("frame", "type", "size", "ratio", *CODE_COLUMNS)

Curve = tuple[tuple[float, float], ...]  # (x, y) by rising x

_QUALIFIERS = ("source", "provenance", "note", "uncertainty")


class Field(NamedTuple):
    kind: str  # number, text or curve
    unit: str
    label: str
    group: str


class Row(NamedTuple):
    keys: dict[str, frozenset[str]]
    values: dict[str, Value[Any]]
    place: str

    def may_pick(self, column: str, key: str) -> bool:
        return column not in self.keys or key in self.keys[column]


@dataclass(frozen=True)
class Facts:
    """Named values. Asking for a name that is no field raises, so a typing slip never reads as "not printed"."""

    values: Mapping[str, Value[Any]]
    fields: Mapping[str, Field]

    def _get(self, name: str, kind: str) -> Value[Any] | None:
        if self.fields[name].kind != kind:
            raise TypeError(f"{name} is a {self.fields[name].kind}, not a {kind}")
        return self.values.get(name)

    def number(self, name: str) -> Value[float] | None:
        return self._get(name, "number")

    def text(self, name: str) -> Value[str] | None:
        return self._get(name, "text")

    def curve(self, name: str) -> Value[Curve] | None:
        return self._get(name, "curve")


def read_fields(groups: Node) -> dict[str, Field]:
    """Read `group: {name: [kind, unit, label]}`."""
    fields = {}
    for group, entries in groups.mapping().items():
        for name, entry in entries.mapping().items():
            kind, unit, label = entry.items()
            fields[name] = Field(kind.choice(("number", "text", "curve")), unit.text(), label.text(), group)
    return fields


def read_rows(
    tables: Node, fields: Mapping[str, Field], cite: str, key_columns: Collection[str] = KEY_COLUMNS
) -> list[Row]:
    """Read a list of tables; `cite`, the edition's name, goes before each table's source."""
    return [row for table in tables.items() for row in _read_table(table, fields, cite, key_columns)]


def matching(rows: Iterable[Row], keys: Mapping[str, str]) -> list[Row]:
    return [row for row in rows if all(keys[column] in wanted for column, wanted in row.keys.items())]


def merged(rows: Iterable[Row]) -> dict[str, Value[Any]]:
    """Return the rows' values. Two for one field is a fault in the data, which must choose and say why."""
    values: dict[str, Value[Any]] = {}
    for row in rows:
        if twice := values.keys() & row.values.keys():
            raise ValueError(f"{row.place}: {', '.join(sorted(twice))} already stands in another row")
        values |= row.values
    return values


def _read_table(table: Node, fields: Mapping[str, Field], cite: str, key_columns: Collection[str]) -> Iterable[Row]:
    entries = table.mapping((*_QUALIFIERS, "where", "values", "curve", "columns", "rows"), required=["source"])
    where = entries["where"].mapping(key_columns) if "where" in entries else {}
    if "values" in entries:
        lines = [(table, entries["values"].mapping(fields))]
    else:
        columns = [column.text() for column in entries["columns"].items()]
        lines = [(line, _cells(line, columns)) for line in entries["rows"].items()]
    for line, cells in lines:
        keys = {
            column: frozenset(key.text() for key in cell.one_or_more())
            for column, cell in (where | cells).items()
            if column in key_columns and cell.content != "all"
        }
        present = {name: cell for name, cell in cells.items() if name not in key_columns and cell.content is not None}
        if unknown := ({entries["curve"].text()} if "curve" in entries else present.keys()) - fields.keys():
            raise line.error(f"unknown field {', '.join(unknown)}")
        if "curve" not in entries:
            values = {name: _value(cell, fields[name], entries, cite) for name, cell in present.items()}
        else:
            name = entries["curve"].text()
            values = {name: _curve(present, fields[name], entries, cite)} if present else {}
        yield Row(keys, values, line.place)


def _cells(line: Node, columns: list[str]) -> dict[str, Node]:
    if len(line.items()) != len(columns):
        raise line.error(f"{len(line.items())} cells under {len(columns)} columns")
    return dict(zip(columns, line.items(), strict=True))


def _value(cell: Node, field: Field, table: Mapping[str, Node], cite: str) -> Value[Any]:
    about = table
    if cell.is_mapping:
        own = cell.mapping((*_QUALIFIERS, "value", "printed"), required=["value"])
        if "printed" in own and "note" not in own:
            raise cell.error("a correction needs a note with its reason")
        about, cell = {**table, **own}, own["value"]
    provenance = about["provenance"].choice(get_args(Provenance)) if "provenance" in about else "printed"
    return Value(
        cell.text() if field.kind == "text" else _number(cell),
        field.unit,
        cast(Provenance, provenance),
        f"{cite}, {about['source'].text()}" if cite else about["source"].text(),
        about["note"].text() if "note" in about else "",
        about["printed"].text() if "printed" in about else "",
        about["uncertainty"].number() if "uncertainty" in about else None,
    )


def _number(cell: Node) -> float:
    """Read a number, or an exact ratio such as 965/11."""
    dividend, slash, divisor = cell.text().partition("/")
    return int(dividend) / int(divisor) if slash else cell.number()


def _curve(cells: Mapping[str, Node], field: Field, table: Mapping[str, Node], cite: str) -> Value[Curve]:
    points = {float(x): _value(cell, field, table, cite) for x, cell in cells.items()}
    first = next(iter(points.values()))
    return Value(
        tuple(sorted((x, point.value) for x, point in points.items())),
        field.unit,
        next((point.provenance for point in points.values() if not point.confirmed), first.provenance),
        first.source,
        " ".join(dict.fromkeys(point.note for point in points.values() if point.note)),
        "; ".join(f"{point.printed} at {x:g}" for x, point in points.items() if point.printed),
    )
