"""The file that a user fills in from the maker's drawing."""

import json

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.models.adapters import Adapter
from cyclo_cad.models.data import dimension_names, fields
from cyclo_cad.models.describe import measured
from cyclo_cad.models.overrides import FORMAT, MAX_SOURCE_LENGTH, Overrides
from cyclo_cad.models.sheet import Sheet
from cyclo_cad.models.summary import label, size_text

_HEAD = """\
# Copy what the maker's drawing gives, with its unit:  length: 78.5 mm
# Leave the rest blank. An angle counts from +X, anticlockwise as seen on the output face;
# for uneven spacing, list every hole:  [10 deg, 30 deg, ...]
format: {format}
frame: {frame}
source: {source}  # the drawing's number and revision
"""


def template_text(gearbox: Gearbox, adapter: Adapter | str | None = None, overrides: Overrides | None = None) -> str:
    """Return a template of the unconfirmed dimensions. They are left blank, so no estimate passes for the user's."""
    sheet = measured(gearbox, adapter, overrides)
    names = [
        name
        for name in dimension_names()
        if name in sheet.absent or name in sheet.given or (name in sheet and not sheet.values[name].confirmed)
    ]
    sources = dict.fromkeys(entry.source for entry in sheet.given.values())
    source = json.dumps("; ".join(sources)[:MAX_SOURCE_LENGTH], ensure_ascii=False) if sources else ""
    lines = [_HEAD.format(format=FORMAT, frame=gearbox.frame.name, source=source) + "dimensions:"]
    lines += [_line(sheet, name, 2) for name in names if fields()[name].group != "Adapter"]
    if sheet.adapter:
        lines += ["adapters:", f"  {sheet.adapter.code}:"]
        lines += [_line(sheet, name, 4) for name in names if fields()[name].group == "Adapter"]
    return "\n".join(lines) + "\n"


def _line(sheet: Sheet, name: str, indent: int) -> str:
    typed, now = "", "; not in the model"
    if name in sheet.given:
        sizes = [f"{number:.10g} {fields()[name].unit}" for number in sheet.given[name].numbers]
        typed, now = sizes[0] if len(sizes) == 1 else f"[{', '.join(sizes)}]", ""
    elif name in sheet:
        now = f"; {sheet.values[name].provenance} {size_text(sheet.values[name]).replace('±', '+/-')}"
    return f"{' ' * indent + name + ': ' + typed:<38}  # {label(name)}{now}"
