"""The file that a user fills in from the maker's drawing."""

import json
from collections.abc import Mapping

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.models.describe import measured
from cyclo_cad.models.dimensions.adapters import Adapter
from cyclo_cad.models.dimensions.overrides import FORMAT, MAX_SOURCE_LENGTH, Overrides
from cyclo_cad.models.dimensions.resolver import DimensionResolver
from cyclo_cad.models.dimensions.tables import dimension_names, fields
from cyclo_cad.models.summary import label, size_text

_HEAD = """\
# Copy what the maker's drawing gives, with its unit:  length: 78.5 mm
# Leave the rest blank. An angle counts from +X, anticlockwise as seen on the output face;
# for uneven spacing, list every hole:  [10 deg, 30 deg, ...]
"""


def template_text(gearbox: Gearbox, adapter: Adapter | str | None = None, overrides: Overrides | None = None) -> str:
    """Return a template of the unconfirmed dimensions. They are left blank, so no estimate passes for the user's."""
    resolver = measured(gearbox, adapter, overrides)
    sources = dict.fromkeys(entry.source for entry in resolver.given.values())
    return _HEAD + listing(resolver, "; ".join(sources), {}, "  # the drawing's number and revision")


def listing(resolver: DimensionResolver, source: str, remarks: Mapping[str, str], about_source: str = "") -> str:
    """Return an override file with the given values, and a blank for each dimension that is still unconfirmed."""
    names = [
        name
        for name in dimension_names()
        if name in resolver.absent
        or name in resolver.given
        or (name in resolver and not resolver.values[name].confirmed)
    ]
    quoted = json.dumps(source[:MAX_SOURCE_LENGTH], ensure_ascii=False) if source else ""
    lines = [
        f"format: {FORMAT}",
        f"frame: {resolver.gearbox.frame.name}",
        f"source: {quoted}{about_source}",
        "dimensions:",
    ]
    lines += [_line(resolver, name, 2, remarks) for name in names if fields()[name].group != "Adapter"]
    if resolver.adapter:
        lines += ["adapters:", f"  {resolver.adapter.code}:"]
        lines += [_line(resolver, name, 4, remarks) for name in names if fields()[name].group == "Adapter"]
    return "\n".join(lines) + "\n"


def _line(resolver: DimensionResolver, name: str, indent: int, remarks: Mapping[str, str]) -> str:
    typed, now = "", "; not in the model"
    if name in resolver.given:
        sizes = [f"{number:.10g} {fields()[name].unit}" for number in resolver.given[name].numbers]
        typed, now = sizes[0] if len(sizes) == 1 else f"[{', '.join(sizes)}]", ""
    elif name in resolver:
        now = f"; {resolver.values[name].provenance} {size_text(resolver.values[name]).replace('±', '+/-')}"
    now += f"; {remarks[name]}" if name in remarks else ""
    return f"{' ' * indent + name + ': ' + typed:<38}  # {label(name)}{now}"
