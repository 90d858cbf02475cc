"""The variable set that drives a part's mating features. It holds plain values and no link, so no documents cycle."""

from __future__ import annotations

from typing import Any

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.mating import Mating, figure_text, is_unsure
from cyclo_cad.provenance import Value
from cyclo_cad_freecad.document.stored import HIDDEN, READ_ONLY, DocumentObject, Property, has_property, put

FORMAT = 1
UNCONFIRMED = " (unconfirmed)"

_TEXT, _LINES, _LENGTH = "App::PropertyString", "App::PropertyStringList", "App::PropertyDistance"
_SURE, _UNSURE, _UNUSED = "Figures", "Figures, unconfirmed", "Not in use at this size"
_PROPERTIES = (
    Property("App::PropertyInteger", "CycloMatingFormat", "Base", "The format of these figures", FORMAT, HIDDEN),
    Property("App::PropertyMap", "CycloFeatures", "Base", "The features' names, by their job", flags=HIDDEN),
    Property(_LINES, "CycloInUse", "Base", "The jobs that this size needs", flags=HIDDEN),
    Property(_TEXT, "MadeFor", "About", "The gearbox and its side", flags=READ_ONLY),
    Property(_TEXT, "Interface", "About", "Its pilot and holes, when these figures were written", flags=READ_ONLY),
    Property(_LINES, "Unconfirmed", "About", "Confirm these before machining", flags=READ_ONLY),
    Property(_LINES, "LeftOut", "About", "What the part still lacks", flags=READ_ONLY),
    Property(_LINES, "Tolerances", "About", "What the catalogue asks of this part", flags=READ_ONLY),
)


def add_figures(body: DocumentObject, label: str) -> DocumentObject:
    figures = body.Document.addObject("App::VarSet", "GearboxSeat")
    body.addObject(figures)
    for definition in _PROPERTIES:
        definition.add_to(figures)
    figures.Label = label
    return figures


def is_figures(obj: DocumentObject) -> bool:
    return obj.TypeId == "App::VarSet" and has_property(obj, "CycloMatingFormat", "App::PropertyInteger")


def require_known_format(figures: DocumentObject) -> None:
    if figures.CycloMatingFormat > FORMAT:
        raise InputError(f"{quoted(figures.Label)} was saved by a later release. Update cyclo-cad.")


def interface_text(mating: Mating, joint_depth_mm: float) -> str:
    """Parts store this, and are out of date if it differs. So its wording can never change."""
    pilot = f"{mating.pilot.kind} {mating.pilot.diameter.value:g}" if mating.pilot else "no pilot"
    rings = (
        f"{ring.thread} on {ring.holes.circle:g} at {' '.join(f'{round(angle, 3):g}' for angle in ring.angles)}"
        for ring in mating.rings
        if ring.holes
    )
    opening = [f"opening {mating.opening.value:g}"] if mating.opening else []
    length = [f"{mating.pilot.length.value:g} long"] if mating.pilot and mating.pilot.length else []
    return "; ".join((pilot, *length, *opening, *rings, f"joint at {joint_depth_mm:g}"))


def write_figures(figures: DocumentObject, mating: Mating, made_for: str, own: dict[str, tuple[float, str]]) -> None:
    """`own` are further lengths, each with its tooltip."""
    written = {name: (_LENGTH, value, tooltip, True) for name, (value, tooltip) in own.items()}

    def add(name: str, figure: Value[Any] | None, kind: str = _LENGTH) -> None:
        if figure:
            tooltip = f"{figure_text(figure)}, {figure.provenance}: {figure.source}"
            written[name] = (kind, figure.value, tooltip, not is_unsure(figure))

    if pilot := mating.pilot:
        add("PilotDiameter", pilot.diameter)
        add("PilotFit", pilot.fit, _TEXT)
        add("RecessDepth" if pilot.kind == "recess" else "SpigotHeight", pilot.length)
    add("OpeningDiameter", mating.opening)
    for number, ring in enumerate(mating.rings):
        if ring.holes:
            add(numbered("BoltCircle", number), ring.circle)
            add(numbered("BoltAngle", number), ring.first_angle, "App::PropertyAngle")
            written[numbered("BoltCount", number)] = ("App::PropertyInteger", ring.bolts, f"Of {ring.thread}", True)
    for name, (kind, value, tooltip, is_sure) in written.items():
        Property(kind, name, _SURE, tooltip).add_to(figures)
        figures.setGroupOfProperty(name, _SURE if is_sure else _UNSURE)
        figures.setDocumentationOfProperty(name, tooltip)
        put(figures, name, value)
    for name in figures.PropertiesList:
        if name not in written and figures.getGroupOfProperty(name) in (_SURE, _UNSURE):
            figures.setGroupOfProperty(name, _UNUSED)
    put(figures, "MadeFor", made_for)
    put(figures, "Unconfirmed", mating.unconfirmed_lines)
    put(figures, "LeftOut", list(mating.left_out))
    put(figures, "Tolerances", [f"{label}: {figure_text(at)} ({at.source})" for label, at in mating.tolerances])
    mark(figures, bool(mating.unconfirmed_lines or mating.left_out))


def numbered(name: str, ring: int) -> str:
    return f"{name}{ring + 1}" if ring else name


def mark(obj: DocumentObject, is_unconfirmed: bool) -> None:
    """The rest of the label is the user's."""
    if is_unconfirmed != (UNCONFIRMED in obj.Label):
        obj.Label = obj.Label + UNCONFIRMED if is_unconfirmed else obj.Label.replace(UNCONFIRMED, "")
