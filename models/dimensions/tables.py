"""The tables in catalogs/geometry, and the catalogue facts that a model draws on."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from cyclo_cad import yamlio
from cyclo_cad.catalogue import tables
from cyclo_cad.catalogue.gearbox import Edition, Gearbox, editions, series_frames
from cyclo_cad.catalogue.tables import DATA_FOLDER, DATA_FORMAT, KEY_COLUMNS, Facts, Field, Row
from cyclo_cad.provenance import Value

_FOLDER = DATA_FOLDER / "geometry"


@cache
def fields() -> dict[str, Field]:
    return tables.read_fields(yamlio.load(_FOLDER / "fields.yaml"))


@cache
def dimension_names() -> tuple[str, ...]:
    """Return the names that a user can override, in the order in which they are shown."""
    return tuple(name for name, field in fields().items() if field.group not in ("Keep-out", "Other"))


@cache
def rows_of(file_stem: str) -> tuple[Row, ...]:
    path = _FOLDER / f"{file_stem}.yaml"
    if not path.exists():
        return ()
    data = yamlio.load(path).mapping(("format", "tables"), required=("format", "tables"))
    data["format"].require_format(DATA_FORMAT)
    return tuple(tables.read_rows(data["tables"], fields(), "", (*KEY_COLUMNS, "code", "letter")))


@cache
def outline_facts(gearbox: Gearbox) -> Facts:
    return Facts(tables.merged(tables.matching(rows_of(gearbox.frame.series), gearbox.keys)), fields())


def catalogue_fact(gearbox: Gearbox, name: str) -> Value[Any] | None:
    """Return a fact about the outline. Unlike a rating, it may come from another edition that has the same frame."""
    if name not in gearbox.facts.fields:
        raise KeyError(name)  # a slip in the name must not read as "not printed"
    return next((twin.facts.values[name] for twin in _twins(gearbox) if name in twin.facts.values), None)


def twin_in(gearbox: Gearbox, edition: Edition) -> Gearbox | None:
    """Return the gearbox of the same size and outline in an edition."""
    frame = gearbox.frame
    if frame.series not in edition.series:
        return None
    same_size = [other for other in series_frames(edition, frame.series) if other.size == frame.size]
    same_type = [other for other in same_size if other.type == frame.type]
    alike = same_type or [other for other in same_size if _same_outline(other.gearboxes[0], gearbox)]
    return alike[0].gearboxes[0] if alike else None


def _twins(gearbox: Gearbox) -> Iterator[Gearbox]:
    yield gearbox
    for edition in editions().values():
        if edition != gearbox.frame.edition and (twin := twin_in(gearbox, edition)):
            yield twin


def _same_outline(one: Gearbox, other: Gearbox) -> bool:
    """Types that differ only inside, such as in their bearings, share every row of the geometry tables."""
    return outline_facts(one).values == outline_facts(other).values
