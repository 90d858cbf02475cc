"""A gearbox's interface dimensions as properties, for the user's own expressions."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.summary import label, size_text
from cyclo_cad_freecad.document.stored import RESULT, DocumentObject, put

_GROUP, _UNCONFIRMED = "Interface", "Interface, unconfirmed"
_DIMENSIONS = (
    "outer_diameter", "length", "housing_pilot_diameter", "flange_offset", "flange_thickness", "rear_pilot_diameter",
    "output_diameter", "output_pilot_diameter", "output_pilot_depth", "output_pilot_height", "output_bore",
    "through_bore", "shaft_diameter", "shaft_length", "motor_pilot_diameter", "motor_pilot_depth", "motor_shaft_bore",
)  # fmt: skip


class _Offer(NamedTuple):
    type: str
    value: float
    tooltip: str
    is_confirmed: bool = True


def offer_interface(obj: DocumentObject, envelope: Envelope) -> None:
    """A dimension that is not known has no property, so that an expression fails and does not read a zero."""
    offers = _offers(envelope)
    present = {name for name in obj.PropertiesList if obj.getGroupOfProperty(name) in (_GROUP, _UNCONFIRMED)}
    for name in present - offers.keys():
        if name.startswith(_STEMS):
            obj.removeProperty(name)
            for user in obj.InList:  # FreeCAD 26.3 would leave it with the last value
                if any(name in text for _, text in user.ExpressionEngine):
                    user.touch()
    for name, offer in offers.items():
        group = _GROUP if offer.is_confirmed else _UNCONFIRMED
        if name not in present:
            if name in obj.PropertiesList:
                continue  # the user's own
            obj.addProperty(offer.type, name, group, offer.tooltip, RESULT)
        elif (obj.getGroupOfProperty(name), obj.getDocumentationOfProperty(name)) != (group, offer.tooltip):
            obj.setGroupOfProperty(name, group)
            obj.setDocumentationOfProperty(name, offer.tooltip)
        put(obj, name, offer.value)


@lru_cache(maxsize=256)
def _offers(envelope: Envelope) -> dict[str, _Offer]:
    rings = [ring for solid in envelope.solids for ring in solid.holes]
    of_rings = (name for ring in rings for name in (ring.circle_dimension, ring.size_dimension, ring.angle_dimension))
    found = {}
    for name in (*_DIMENSIONS, *of_rings):
        if size := envelope.dimensions.get(name):
            kind = "App::PropertyAngle" if size.unit == "deg" else "App::PropertyDistance"
            tooltip = f"{label(name)}: {size_text(size)}, {size.provenance} ({size.source})"
            found[_property(name)] = _Offer(kind, size.value, tooltip, size.confirmed)
    for ring in rings:
        count, thread = (_property(ring.circle_dimension.replace("circle", what)) for what in ("count", "thread"))
        found[count] = _Offer("App::PropertyInteger", len(ring.angles), "The number of bolts on that circle")
        found[thread] = _Offer("App::PropertyDistance", float(ring.thread[1:]), "Their nominal diameter")
    return found


def _property(dimension: str) -> str:
    return dimension.title().replace("_", "")


_STEMS = (*map(_property, _DIMENSIONS), "HousingBolt", "OutputBolt", "InputBolt", "MotorBolt")
