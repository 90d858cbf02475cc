"""The band along the foot of the sheet: the list of dimensions that are not printed, the notes and the title block."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cyclo_cad.drawing.shapes import MARGIN, SHEET_WIDTH, Layer, Mark, Polyline, Text, line, text_width
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.summary import label, size_text
from cyclo_cad.provenance import Value
from cyclo_cad.version import __version__

DISCLAIMER = "Not affiliated with Sumitomo, and not certified by the maker."

_SMALL = 2.0
_LINE = 3.9
_BLOCK_LEFT, _BLOCK_RIGHT, _BLOCK_TOP = 250, SHEET_WIDTH - MARGIN, MARGIN + 31
_LIST_COLUMN = (_BLOCK_LEFT - MARGIN) / 2
_NOTE_LETTERS, _PARAGRAPH_LETTERS = 116, 165


class Entry(NamedTuple):
    label: str
    size: str
    figure: Value[Any]


class Legend(NamedTuple):
    kind: str  # stands over the title
    title: str
    adapter: str | None
    edition: str
    last_cell: tuple[str, str]  # of the title block's second row, with its heading
    entries: Sequence[Entry]
    paragraphs: Sequence[tuple[Layer, str]]  # under the list
    notes: Sequence[str]  # over the title block

    @property
    def note_rows(self) -> list[str]:
        return [row for note in self.notes for row in textwrap.wrap(note, _NOTE_LETTERS)]

    @property
    def paragraph_rows(self) -> list[tuple[Layer, str]]:
        return [(layer, row) for layer, text in self.paragraphs for row in textwrap.wrap(text, _PARAGRAPH_LETTERS)]

    @property
    def list_height(self) -> float:
        return 11 + _LINE * math.ceil(len(self.entries) / 2)

    @property
    def height(self) -> float:
        under_list = _LINE * (len(self.paragraph_rows) + 1) if self.paragraphs else 0
        return max(self.list_height + under_list, _BLOCK_TOP - MARGIN + 4 + _LINE * len(self.note_rows))


def gearbox_legend(envelope: Envelope, title: str, edition: str) -> Legend:
    entries = [Entry(label(name), _size(envelope, name), envelope.dimensions[name]) for name in _listed(envelope)]
    mass = ("Mass without adapter", f"{envelope.mass_kg.value:g} kg" if envelope.mass_kg else "not printed")
    return Legend("Outline drawing", title, envelope.adapter, edition, mass, entries, (), _notes(envelope))


def legend_marks(legend: Legend, reduction: float) -> Iterator[Mark]:
    top = MARGIN + legend.height
    yield line("SHEET", (MARGIN, top), (_BLOCK_RIGHT, top))
    yield line("SHEET", (_BLOCK_LEFT, MARGIN), (_BLOCK_LEFT, top))
    yield from _dimension_list(legend.entries, top)
    for at, (layer, row) in enumerate(legend.paragraph_rows):
        y = top - legend.list_height - 3 - at * _LINE
        yield _fitted(layer, MARGIN + 3, y, row, _BLOCK_LEFT - MARGIN - 6, _SMALL)
    for at, note in enumerate(legend.note_rows):
        yield _fitted("SHEET", _BLOCK_LEFT + 2, top - 4.6 - at * _LINE, note, _BLOCK_RIGHT - _BLOCK_LEFT - 4, _SMALL)
    yield from _title_block(legend, reduction)


def _listed(envelope: Envelope) -> list[str]:
    names = [name for name, value in envelope.dimensions.items() if value.provenance != "printed"]
    return sorted(names, key=lambda name: envelope.dimensions[name].confirmed)


def _size(envelope: Envelope, name: str) -> str:
    return f"{size_text(envelope.dimensions[name])} {envelope.fits.get(name, '')}".strip()


def _dimension_list(entries: Sequence[Entry], top: float) -> Iterator[Mark]:
    heading = "UNCONFIRMED, shown in brackets: derived (der.) or estimated (est.). Check against the maker's drawing."
    if not all(entry.figure.confirmed for entry in entries):
        yield Text("UNCONFIRMED", (MARGIN + 3, top - 5.5), heading)
    else:
        yield Text(
            "SHEET", (MARGIN + 3, top - 5.5), "Every dimension shown is printed in a catalogue or given by the user."
        )
    rows = math.ceil(len(entries) / 2)
    for at, (name, size, value) in enumerate(entries):
        layer: Layer = "SHEET" if value.confirmed else "UNCONFIRMED"
        x, y = MARGIN + 3 + at // rows * _LIST_COLUMN, top - 11.5 - at % rows * _LINE
        yield _fitted(layer, x, y, name, 62, _SMALL)
        yield Text(layer, (x + 95, y), size, "end", _SMALL)
        yield Text(layer, (x + 98, y), value.provenance, height=_SMALL)


def _notes(envelope: Envelope) -> list[str]:
    noted = [callout.dimension for callout in envelope.callouts if callout.kind == "note"]
    sizes = [f"{label(name)}: {_size(envelope, name)}." for name in noted if name not in _listed(envelope)]
    if envelope.detail == "keep-out":
        how = "Keep-out envelope: the space to leave free, with each unconfirmed size at its upper end."
    else:
        how = "The section turns holes and square corners into its plane. Threads are drawn at their nominal diameter."
    left_out = " ".join(["Left out:", *envelope.left_out]) if envelope.left_out else ""
    return [" ".join(sizes), left_out, how]


def _title_block(legend: Legend, reduction: float) -> Iterator[Mark]:
    rows = (
        (12, 3.8, [(legend.kind, legend.title, 125), ("Motor adapter", legend.adapter or "none", 35)]),
        (9.5, 2.5, [
            ("Scale on A3", f"1:{reduction:g}" if reduction >= 1 else f"{1 / reduction:g}:1", 22),
            ("Units", "mm", 16),
            ("Projection", "third angle", 26),
            ("Catalogue", legend.edition, 61),
            (*legend.last_cell, 35),
        ]),
        (9.5, 2.5, [("Status", DISCLAIMER, 125), ("Made with", f"cyclo-cad {__version__}", 35)]),
    )  # fmt: skip
    top: float = _BLOCK_TOP
    for height, size, cells in rows:
        left, bottom = _BLOCK_LEFT, top - height
        for heading, content, width in cells:
            yield Polyline("SHEET", ((left, bottom), (left, top), (left + width, top)))
            yield Text("SHEET", (left + 2, top - 3), heading, height=1.6)
            yield _fitted("SHEET", left + 2, bottom + 2.2, content, width - 4, size)
            left += width
        top = bottom


def _fitted(layer: Layer, x: float, y: float, text: str, width: float, height: float) -> Text:
    """Return the text on one line, made smaller if it is wider than `width`."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return Text(layer, (x, y), text, height=height * min(1, width / max(text_width(text, height), 1)))
