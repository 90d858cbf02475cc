"""The band along the foot of the sheet: the list of dimensions that are not printed, the notes and the title block."""

import math
import textwrap
from collections.abc import Iterator

from cyclo_cad.drawing.shapes import MARGIN, SHEET_WIDTH, Layer, Mark, Polyline, Text, line, text_width
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.summary import label, size_text
from cyclo_cad.version import __version__

DISCLAIMER = "Not affiliated with Sumitomo, and not certified by the maker."

_SMALL = 2.0
_LINE = 3.9
_BLOCK_LEFT, _BLOCK_RIGHT, _BLOCK_TOP = 250, SHEET_WIDTH - MARGIN, MARGIN + 31
_LIST_COLUMN = (_BLOCK_LEFT - MARGIN) / 2
_NOTE_LETTERS = 116


def legend_height(envelope: Envelope) -> float:
    listed = 11 + _LINE * math.ceil(len(_listed(envelope)) / 2)
    return max(listed, _BLOCK_TOP - MARGIN + 4 + _LINE * len(_notes(envelope)))


def legend_marks(envelope: Envelope, title: str, edition: str, reduction: float) -> Iterator[Mark]:
    top = MARGIN + legend_height(envelope)
    yield line("SHEET", (MARGIN, top), (_BLOCK_RIGHT, top))
    yield line("SHEET", (_BLOCK_LEFT, MARGIN), (_BLOCK_LEFT, top))
    yield from _dimension_list(envelope, top)
    for at, note in enumerate(_notes(envelope)):
        yield _fitted("SHEET", _BLOCK_LEFT + 2, top - 4.6 - at * _LINE, note, _BLOCK_RIGHT - _BLOCK_LEFT - 4, _SMALL)
    yield from _title_block(envelope, title, edition, reduction)


def _listed(envelope: Envelope) -> list[str]:
    names = [name for name, value in envelope.dimensions.items() if value.provenance != "printed"]
    return sorted(names, key=lambda name: envelope.dimensions[name].confirmed)


def _size(envelope: Envelope, name: str) -> str:
    return f"{size_text(envelope.dimensions[name])} {envelope.fits.get(name, '')}".strip()


def _dimension_list(envelope: Envelope, top: float) -> Iterator[Mark]:
    heading = "UNCONFIRMED, shown in brackets: derived (der.) or estimated (est.). Check against the maker's drawing."
    if envelope.unconfirmed:
        yield Text("UNCONFIRMED", (MARGIN + 3, top - 5.5), heading)
    else:
        yield Text(
            "SHEET", (MARGIN + 3, top - 5.5), "Every dimension shown is printed in a catalogue or given by the user."
        )
    names = _listed(envelope)
    rows = math.ceil(len(names) / 2)
    for at, name in enumerate(names):
        value = envelope.dimensions[name]
        layer: Layer = "SHEET" if value.confirmed else "UNCONFIRMED"
        x, y = MARGIN + 3 + at // rows * _LIST_COLUMN, top - 11.5 - at % rows * _LINE
        yield _fitted(layer, x, y, label(name), 62, _SMALL)
        yield Text(layer, (x + 95, y), _size(envelope, name), "end", _SMALL)
        yield Text(layer, (x + 98, y), value.provenance, height=_SMALL)


def _notes(envelope: Envelope) -> list[str]:
    noted = [callout.dimension for callout in envelope.callouts if callout.kind == "note"]
    sizes = [f"{label(name)}: {_size(envelope, name)}." for name in noted if name not in _listed(envelope)]
    if envelope.detail == "keep-out":
        how = "Keep-out envelope: the space to leave free, with each unconfirmed size at its upper end."
    else:
        how = "The section turns holes and square corners into its plane. Threads are drawn at their nominal diameter."
    left_out = " ".join(["Left out:", *envelope.left_out]) if envelope.left_out else ""
    return [row for note in (" ".join(sizes), left_out, how) for row in textwrap.wrap(note, _NOTE_LETTERS)]


def _title_block(envelope: Envelope, title: str, edition: str, reduction: float) -> Iterator[Mark]:
    mass = envelope.mass_kg
    rows = (
        (12, 3.8, [("Outline drawing", title, 125), ("Motor adapter", envelope.adapter or "none", 35)]),
        (9.5, 2.5, [
            ("Scale on A3", f"1:{reduction:g}" if reduction >= 1 else f"{1 / reduction:g}:1", 22),
            ("Units", "mm", 16),
            ("Projection", "third angle", 26),
            ("Catalogue", edition, 61),
            ("Mass without adapter", f"{mass.value:g} kg" if mass else "not printed", 35),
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
