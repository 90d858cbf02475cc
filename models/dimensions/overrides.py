"""Dimensions that the user has taken from the maker's drawing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from cyclo_cad import units, yamlio
from cyclo_cad.catalogue.designation import split_part_number, squeezed
from cyclo_cad.catalogue.gearbox import Gearbox, editions, series_frames
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.dimensions.adapters import find_adapter, find_part
from cyclo_cad.models.dimensions.tables import dimension_names, fields
from cyclo_cad.yamlio import Node

FORMAT = 1
MIN_SIZE_MM = 0.1
MAX_SIZE_MM = 5000
MAX_SOURCE_LENGTH = 200

_PROGRAM = "the calling program"  # the source of a mapping that names none
_MAY_BE_ZERO = ("housing_setback", "input_protrusion", "motor_shaft_recess")


class Override(NamedTuple):
    frame: str
    adapter: str | None
    name: str
    numbers: tuple[float, ...]  # one, or the angle of every hole of a ring
    source: str
    place: str


@dataclass(frozen=True)
class Overrides:
    entries: tuple[Override, ...] = ()
    frames: tuple[str, ...] = ()  # those that the files name, even if they give no value

    def __add__(self, other: Overrides) -> Overrides:
        joined: dict[tuple[str, str | None, str], Override] = {}
        for entry in self.entries + other.entries:
            first = joined.setdefault((entry.frame, entry.adapter, entry.name), entry)
            if first.numbers != entry.numbers:
                raise InputError(f"{entry.place}: another value is given in {first.place}; keep one")
        return Overrides(tuple(joined.values()), tuple(dict.fromkeys(self.frames + other.frames)))

    def covers(self, gearbox: Gearbox) -> bool:
        return gearbox.frame.name in self.frames

    def of(self, gearbox: Gearbox, adapter_code: str | None) -> dict[str, Override]:
        """Return the entries for this frame with this adapter, by dimension."""
        return {
            entry.name: entry
            for entry in self.entries
            if entry.frame == gearbox.frame.name and entry.adapter in (None, adapter_code)
        }


def read_overrides(paths: Iterable[str | PathLike[str]]) -> Overrides:
    return sum((overrides_from(yamlio.load(Path(path))) for path in paths), Overrides())


def parse_overrides(text: str, name: str) -> Overrides:
    """Read an override file's text; `name` stands for it in messages."""
    return overrides_from(yamlio.parse(text, name))


def overrides_from(root: Node) -> Overrides:
    if version := root.mapping().get("format"):
        version.require_format(FORMAT)  # first, since a newer format may have other keys
    top = root.mapping(("format", "frame", "source", "dimensions", "adapters"), required=("format", "frame"))
    gearbox = _gearbox(top["frame"])
    # The folder stays out of the source, so that a model's bytes do not depend on where the file lies.
    source = PureWindowsPath(root.file).name
    if "source" in top and top["source"].content is not None:
        source = " ".join(top["source"].text().split())
        if len(source) > MAX_SOURCE_LENGTH:
            raise top["source"].error(f"this is longer than the limit of {MAX_SOURCE_LENGTH} characters")
    entries = tuple(
        Override(gearbox.frame.name, code, name, _numbers(name, node), source, node.place)
        for code, section in _sections(top, gearbox)
        for name, node in _filled_in(section, code)
    )
    return Overrides() + Overrides(entries, (gearbox.frame.name,))


def overrides_for(gearbox: Gearbox, adapter_code: str | None, root: Node) -> Overrides:
    """Read a program's mapping: a file's content, whose head may be left out, or plain dimensions of this model."""
    given = root.mapping()

    def node(content: str | dict[str, Node]) -> Node:
        return Node(content, root.file, root.line, "")

    head = {"format": node(str(FORMAT)), "frame": node(gearbox.frame.name), "source": node(_PROGRAM)}
    head |= {key: given[key] for key in head if key in given and given[key].content is not None}
    sizes = {name: size for name, size in given.items() if name not in head}
    if "dimensions" in sizes or "adapters" in sizes:
        return overrides_from(node(head | sizes))
    node(sizes).mapping(dimension_names())
    if (named := split_part_number(head["frame"].text())[1]) and named != adapter_code:
        raise head["frame"].error(f"this names the adapter {named}, and the model has {adapter_code or 'none'}")
    of_adapter = {name: sizes.pop(name) for name in list(sizes) if fields()[name].group == "Adapter"}
    for size in of_adapter.values():
        if not adapter_code:
            raise size.error("this is a dimension of a motor adapter, and none is named")
    adapters = {adapter_code: node(of_adapter)} if adapter_code and of_adapter else {}
    return overrides_from(node(head | {"dimensions": node(sizes), "adapters": node(adapters)}))


def _gearbox(node: Node) -> Gearbox:
    typed = node.text()
    try:
        return _of_frame(typed)
    except InputError as error:
        raise node.error(str(error)) from None


def _of_frame(typed: str) -> Gearbox:
    """Return a gearbox of the frame named, which may also be given by a type code or a model's name."""
    code, adapter, _ = split_part_number(typed)
    for edition in editions().values():
        # A series' name stands in those of its frames, unless they are numbers.
        for series in (series for series in edition.series if series in code or (series + code[:1]).isdigit()):
            for frame in series_frames(edition, series):
                if squeezed(frame.name) == code:
                    return find_part(frame.gearboxes[0].designation, adapter, edition.id)[0]
    return find_part(typed)[0]


def _sections(top: dict[str, Node], gearbox: Gearbox) -> Iterator[tuple[str | None, Node]]:
    if "dimensions" in top:
        yield None, top["dimensions"]
    if "adapters" in top and top["adapters"].content is not None:
        for typed, section in top["adapters"].mapping().items():
            try:
                code = find_adapter(gearbox, typed).code
            except InputError as error:
                raise section.error(str(error)) from None
            yield code, section


def _filled_in(section: Node, adapter_code: str | None) -> Iterator[tuple[str, Node]]:
    entries = section.mapping(dimension_names()) if section.content is not None else {}
    for name, node in entries.items():
        if (fields()[name].group == "Adapter") != bool(adapter_code):
            home = "'dimensions'" if adapter_code else "'adapters' and the adapter's code"
            raise node.error(f"this dimension belongs under {home}")
        if node.content is not None:
            yield name, node


def is_size(name: str, size_mm: float) -> bool:
    return MIN_SIZE_MM <= size_mm <= MAX_SIZE_MM or (size_mm == 0 and name in _MAY_BE_ZERO)


def _numbers(name: str, node: Node) -> tuple[float, ...]:
    if fields()[name].unit == "deg":
        if not node.one_or_more():
            raise node.error("the list of angles is empty")
        return tuple(round(angle.quantity(units.ANGLE) % 360, 6) for angle in node.one_or_more())
    size = round(node.quantity(units.LENGTH), 3) + 0.0  # to the micron, and no negative zero
    if not is_size(name, size):
        raise node.error(f"{quoted(node.text())} is not between {MIN_SIZE_MM:g} and {MAX_SIZE_MM} mm")
    return (size,)
