"""Motor adapters, named by the motor that they take."""

from __future__ import annotations

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.models.dimensions.adapters import Adapter, adapters_of
from cyclo_cad.provenance import Value
from cyclo_cad_freecad.objects.gearbox import NO_ADAPTER


def adapter_titles(gearbox: Gearbox) -> dict[str, str]:
    """Return them by code, in the order of their sizes."""
    titles = {adapter.code: adapter_text(adapter) for adapter in sorted(adapters_of(gearbox), key=_sizes)}
    none = "None" if titles else "None is printed for this frame"
    return {NO_ADAPTER: none} | {code: text[0].upper() + text[1:] for code, text in titles.items()}


def adapter_text(adapter: Adapter) -> str:
    """Return "shaft 14, spigot 110, bolt circle 130, M8 (H50G)". Some differ only in their thread."""
    shaft = f"shaft {_size(adapter.shaft_bore)}" if adapter.shaft_bore else "no bore"
    flange = f"spigot {_size(adapter.spigot)}, bolt circle {_size(adapter.bolt_circle)}, {adapter.thread.value}"
    return f"{shaft}, {flange} ({adapter.code})"


def _size(size: Value[float]) -> str:
    return f"{'' if size.confirmed else '≈'}{size.value:g}"


def _sizes(adapter: Adapter) -> tuple[bool, float, float, float]:
    bore = adapter.shaft_bore
    return bore is None, bore.value if bore else 0.0, adapter.spigot.value, adapter.bolt_circle.value
