"""Looks through editions, series and sizes without losing what the designer has chosen."""

from __future__ import annotations

from typing import NamedTuple

from cyclo_cad_freecad.document.stored import DocumentObject
from cyclo_cad_freecad.objects.gearbox import NO_ADAPTER, set_designation


class _Visit(NamedTuple):
    designation: str
    adapter: str
    wanted_ratio: float
    wanted_adapter: str


class Browsing:
    """A frame that lacks the ratio or the adapter shows the nearest. The next one is asked for the chosen one again."""

    def __init__(self, gearbox: DocumentObject) -> None:
        self.obj = gearbox
        self._ratio, self._adapter = float(gearbox.Ratio), str(gearbox.Adapter)
        self._left: dict[tuple[str, ...], _Visit] = {}

    def type_code(self, code: str) -> None:
        obj, adapter = self.obj, self.obj.Adapter
        self._leave()
        set_designation(obj, code)
        self._ratio = float(obj.Ratio)
        if obj.Adapter not in (adapter, NO_ADAPTER):
            self._adapter = obj.Adapter

    def choose(self, name: str, value: str) -> None:
        obj = self.obj
        self._leave()
        if visit := self._left.get({"Edition": (value,), "Series": (obj.Edition, value)}.get(name, ())):
            set_designation(obj, visit.designation, visit.adapter, value if name == "Edition" else obj.Edition)
            self._ratio, self._adapter = visit.wanted_ratio, visit.wanted_adapter
            return
        setattr(obj, name, value)
        if name == "Ratio":
            self._ratio = float(value)
        elif name == "Adapter":
            self._adapter = value
        elif name != "Detail":
            self._ask_again()

    def _leave(self) -> None:
        obj = self.obj
        visit = _Visit(obj.Designation, obj.Adapter, self._ratio, self._adapter)
        self._left[(obj.Edition,)] = self._left[obj.Edition, obj.Series] = visit

    def _ask_again(self) -> None:
        obj = self.obj
        nearest = min(obj.getEnumerationsOfProperty("Ratio"), key=lambda ratio: abs(float(ratio) - self._ratio))
        if obj.Ratio != nearest:
            obj.Ratio = nearest
        if obj.Adapter == NO_ADAPTER != self._adapter and self._adapter in obj.getEnumerationsOfProperty("Adapter"):
            obj.Adapter = self._adapter
