"""All that is known of one gearbox, with the sources."""

from collections.abc import Iterator
from typing import Any

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.catalogue.tables import Curve
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.summary import model_json
from cyclo_cad.provenance import Value


def listed_facts(gearbox: Gearbox) -> Iterator[tuple[str, Value[Any]]]:
    """In the order of the field list, which keeps groups together."""
    return ((name, gearbox.facts.values[name]) for name in gearbox.facts.fields if name in gearbox.facts.values)


def corrections(gearbox: Gearbox) -> list[dict[str, str]]:
    fields = gearbox.facts.fields
    stored = [
        (fact.source, fields[name].label, fact.printed, value_text(fact.value), fact.note)
        for name, fact in listed_facts(gearbox)
        if fact.printed
    ]
    others = [(e.source, e.item, e.printed, e.right, e.reason) for e in gearbox.frame.errata]
    return [dict(zip(("source", "item", "printed", "right", "reason"), row, strict=True)) for row in stored + others]


def datasheet(gearbox: Gearbox, envelope: Envelope) -> dict[str, Any]:
    mass, fields = gearbox.facts.number("mass_kg"), gearbox.facts.fields
    return {
        "designation": gearbox.designation,
        "frame": gearbox.frame.name,
        "series": gearbox.frame.series,
        "edition": gearbox.frame.edition.id,
        "ratio": gearbox.ratio,
        "exact_ratio": gearbox.exact_ratio,
        "mass_kg": mass.value if mass else None,
        "ratings": {name: fact.to_json() | {"label": fields[name].label} for name, fact in listed_facts(gearbox)},
        "corrections": corrections(gearbox),
        **model_json(envelope),
        "adapters": [adapter.to_json() for adapter in adapters_of(gearbox)],
    }


def value_text(value: float | str | Curve) -> str:
    if isinstance(value, tuple):
        return ", ".join(f"{y:g} at {x:g}" for x, y in value)
    if isinstance(value, str):
        return value
    return f"{value:.0f}" if value >= 1e6 else f"{value:g}"  # not 2e+07
