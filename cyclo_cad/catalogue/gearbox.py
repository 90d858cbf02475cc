"""Editions, frames and gearboxes, loaded one series at a time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

from cyclo_cad import yamlio
from cyclo_cad.catalogue import drive_train, tables
from cyclo_cad.catalogue.tables import CODE_COLUMNS, DATA_FOLDER, DATA_FORMAT, Facts, Field, Row
from cyclo_cad.errors import InputError, quoted, suggestion

MAKER = "Sumitomo Drive Technologies"
DEFAULT_EDITION = "eu-2021"


class Edition(NamedTuple):
    id: str
    title: str
    cite: str  # the short name that goes before each table's number
    family: str  # editions of one family describe the same products
    series: tuple[str, ...]


class Erratum(NamedTuple):
    """A fault in the printed text that changes no stored value, such as a wrong power or a shifted label."""

    source: str
    sizes: tuple[str, ...]  # empty: the whole series
    item: str
    printed: str
    right: str
    reason: str


@dataclass(frozen=True, eq=False)
class Frame:
    name: str  # F4CF-DA25
    type: str  # F4CF
    size: str  # DA25
    series: str  # DA
    edition: Edition
    ratios: tuple[float, ...]  # nominal, as in the designation
    rows: tuple[Row, ...] = field(repr=False)
    errata: tuple[Erratum, ...] = field(repr=False)

    @cached_property
    def gearboxes(self) -> tuple[Gearbox, ...]:
        return tuple(Gearbox(f"{self.name}-{ratio:g}", self, ratio) for ratio in self.ratios)

    def at_ratio(self, ratio: float) -> Gearbox:
        return self.gearboxes[self.ratios.index(ratio)]


@dataclass(frozen=True, eq=False)
class Gearbox:
    """One frame at one ratio, as one edition prints it."""

    designation: str
    frame: Frame = field(repr=False)
    ratio: float  # nominal
    code: Mapping[str, str] = field(default_factory=dict, repr=False)  # what else its type code says, by key column

    @property
    def keys(self) -> dict[str, str]:
        """What the key columns of a data table are matched against."""
        frame = self.frame
        named = {"frame": frame.name, "type": frame.type, "size": frame.size, "ratio": f"{self.ratio:g}"}
        return {**named, **dict.fromkeys(CODE_COLUMNS, ""), **self.code}

    @cached_property
    def facts(self) -> Facts:
        values = tables.merged(tables.matching(self.frame.rows, self.keys))
        if self.stages:
            first, second = self.stages
            values |= drive_train.of_two_stages(first.facts, second.facts, first.ratio)
        return Facts(drive_train.as_gearmotor(values) if self.is_gearmotor else values, fields())

    @property
    def is_gearmotor(self) -> bool:
        return "build" in self.code

    @cached_property
    def stages(self) -> tuple[Gearbox, ...]:
        """The single reductions that a double one is made of, from the input on. Others have none."""
        frame = self.frame
        if frame.type not in drive_train.DOUBLE_TYPES:
            return ()
        values = tables.merged(tables.matching(frame.rows, self.keys))
        singles = {other.name: other for other in series_frames(frame.edition, frame.series)}
        return tuple(
            singles[name].at_ratio(values[f"{side}_stage_ratio"].value)
            for side, name in (("input", values["input_stage"].value), ("output", frame.size))
        )

    @property
    def exact_ratio(self) -> float:
        exact = self.facts.number("exact_ratio")
        return exact.value if exact else self.ratio


@cache
def fields() -> dict[str, Field]:
    return tables.read_fields(yamlio.load(DATA_FOLDER / "fields.yaml"))


@cache
def editions() -> dict[str, Edition]:
    found = {}
    for name, node in yamlio.load(DATA_FOLDER / "editions.yaml").mapping().items():
        entry = node.mapping(Edition._fields[1:], required=Edition._fields[1:])
        series = tuple(item.text() for item in entry["series"].items())
        found[name] = Edition(name, entry["title"].text(), entry["cite"].text(), entry["family"].text(), series)
    return found


def find_edition(name: str) -> Edition:
    edition = editions().get(name.strip().lower())
    if edition is None:
        raise InputError(f"there is no edition {quoted(name)}. {suggestion(name, editions())}")
    return edition


@cache
def series_frames(edition: Edition, series: str) -> tuple[Frame, ...]:
    node = yamlio.load(DATA_FOLDER / edition.id / f"{series}.yaml")
    data = node.mapping(("format", "frames", "tables", "errata"), required=("format", "frames", "tables"))
    data["format"].require_format(DATA_FORMAT)
    rows = tables.read_rows(data["tables"], fields(), edition.cite)
    errata = [_erratum(entry, edition) for entry in data["errata"].items()] if "errata" in data else []
    found = []
    for name, entry in data["frames"].mapping().items():
        about = entry.mapping(("type", "size", "ratios"), required=("type", "size", "ratios"))
        size = about["size"].text()
        found.append(
            Frame(
                name,
                about["type"].text(),
                size,
                series,
                edition,
                tuple(ratio.number() for ratio in about["ratios"].items()),
                tuple(row for row in rows if row.may_pick("size", size) and row.may_pick("frame", name)),
                tuple(erratum for erratum in errata if size in (erratum.sizes or (size,))),
            )
        )
    return tuple(found)


def frames(series: str | None = None, edition: str | None = None) -> tuple[Frame, ...]:
    """Return an edition's frames. A series that the default edition lacks is taken from the edition that has it."""
    if series is None:
        chosen = find_edition(edition or DEFAULT_EDITION)
        return tuple(frame for name in chosen.series for frame in series_frames(chosen, name))
    candidates = [find_edition(edition)] if edition else list(editions().values())
    for candidate in candidates:
        if series.strip().upper() in candidate.series:
            return series_frames(candidate, series.strip().upper())
    known = dict.fromkeys(name for candidate in candidates for name in candidate.series)
    raise InputError(f"there is no series {quoted(series)}. Choose from {', '.join(known)}.")


def series_names(given: str | Iterable[str]) -> tuple[str, ...]:
    """Return each series once, however it was typed: "da, C" and ["DA", "c", "C"] are the same."""
    texts = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    # A blank stays, to be refused: it may be a script's empty variable. The series 6000 may come as a number.
    names = (name for text in texts for name in str(text).replace(",", " ").split() or [""])
    return tuple(dict.fromkeys(name.upper() for name in names))


def frames_of(series: str | Iterable[str], edition: str | None = None) -> list[Frame]:
    """Return the frames of some series, in the order given. With none, they are all of the edition."""
    return [frame for name in series_names(series) or [None] for frame in frames(name, edition)]


@cache
def catalogue_version() -> str:
    """Return a short digest of all data files, which changes whenever a figure does."""
    import hashlib

    digest = hashlib.sha256()
    for path in sorted(DATA_FOLDER.rglob("*.yaml"), key=lambda path: path.as_posix()):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def _erratum(node: yamlio.Node, edition: Edition) -> Erratum:
    entry = node.mapping(Erratum._fields, required=("source", "item", "printed", "right", "reason"))
    sizes = tuple(size.text() for size in entry["sizes"].one_or_more()) if "sizes" in entry else ()
    texts = (entry[key].text() for key in ("item", "printed", "right", "reason"))
    return Erratum(f"{edition.cite}, {entry['source'].text()}", sizes, *texts)
