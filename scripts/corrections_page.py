"""Write docs/corrections.md from the corrections and errata in the data files."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from cyclo_cad.catalogue.gearbox import Edition, Frame, editions, fields, series_frames
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.provenance import Value

PAGE = Path(__file__).resolve().parent.parent / "docs" / "corrections.md"
INTRODUCTION = """\
# Corrections

Where the data differ from the catalogues, and the other faults found in them. Only the scanned text was available, so
a misprint cannot be told from a fault of the scan. `cyclo-cad show` lists the entries for one gearbox, and
[catalogue.md](catalogue.md) describes the audit that found them.

`python scripts/corrections_page.py` writes this page from the files in `catalogs/`.
"""

Line = tuple[str, ...]


def page() -> str:
    parts = [INTRODUCTION]
    for edition in editions().values():
        members = [frame for series in edition.series for frame in series_frames(edition, series)]
        parts.append(f"## {edition.title} (`{edition.id}`)\n")
        parts += _section("Corrected values", "Stored", _corrections(members), edition)
        parts += _section("Corrected motor adapter dimensions", "Stored", _adapter_corrections(members), edition)
        parts += _section("Faults that change no stored value", "Right", _errata(members), edition)
    return "\n".join(parts)


def _corrections(members: Iterable[Frame]) -> Iterator[Line]:
    found: dict[tuple[str, Value[Any]], dict[str, None]] = {}
    for frame in members:
        for gearbox in frame.gearboxes:
            for name, fact in gearbox.facts.values.items():
                if fact.printed:
                    found.setdefault((name, fact), {})[frame.name] = None
    for (name, fact), names in found.items():
        yield fact.source, ", ".join(names), fields()[name].label, fact.printed, _stored(fact), fact.note


def _adapter_corrections(members: Iterable[Frame]) -> Iterator[Line]:
    for frame in members:
        for adapter in adapters_of(frame.gearboxes[0]):
            for name, fact in adapter.values.items():
                if fact.printed:
                    item = f"{adapter.code}: {name.replace('_', ' ')}"
                    yield fact.source, frame.name, item, fact.printed, _stored(fact), fact.note


def _stored(fact: Value[Any]) -> str:
    if isinstance(fact.value, tuple):
        corrected = re.findall(r" at ([\d.]+)", fact.printed)
        return "; ".join(f"{y:g} at {x:g}" for x, y in fact.value if f"{x:g}" in corrected)
    return f"{fact.value if isinstance(fact.value, str) else format(fact.value, 'g')} {fact.unit}".strip()


def _errata(members: Iterable[Frame]) -> Iterator[Line]:
    found = dict.fromkeys((frame.series, erratum) for frame in members for erratum in frame.errata)
    for series, erratum in found:
        applies = ", ".join(erratum.sizes) or f"series {series}"
        yield erratum.source, applies, erratum.item, erratum.printed, erratum.right, erratum.reason


def _section(title: str, result: str, lines: Iterable[Line], edition: Edition) -> list[str]:
    rows = [(source.removeprefix(f"{edition.cite}, "), *rest) for source, *rest in lines]
    table = [("Where", "Applies to", "Item", "Printed", result, "Reason"), ("---",) * 6, *rows]
    return [f"### {title}\n", "".join(f"| {' | '.join(row)} |\n" for row in table)] if rows else []


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
