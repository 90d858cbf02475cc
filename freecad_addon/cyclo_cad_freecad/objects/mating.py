"""Ties one side of a gearbox to the body that mates with it. Its shape is the screws between them."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator

import FreeCAD
import Part

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.mechanics.mass import Body, combined
from cyclo_cad.models import mating as described
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.screws import LEAST_ENGAGEMENT, Plate, Screws, screws_for
from cyclo_cad.provenance import Value
from cyclo_cad_freecad.document.stored import (
    HIDDEN,
    READ_ONLY,
    RESULT,
    DocumentObject,
    Property,
    is_being_edited,
    put,
)
from cyclo_cad_freecad.objects.fittings import Fitting, gearbox_for
from cyclo_cad_freecad.objects.gearbox import envelope_of, gearbox_of
from cyclo_cad_freecad.objects.mating_features import TAPPED_DEPTH, Features
from cyclo_cad_freecad.objects.mating_figures import interface_text, is_figures
from cyclo_cad_freecad.objects.screw_shapes import screw_solids
from cyclo_cad_freecad.objects.walls import hole_sites

SIDES = [side.capitalize() for side in described.SIDES]
TAPPED, THROUGH = HOLES = ["Tapped", "Through"]

_CHOICE, _LINES = "App::PropertyEnumeration", "App::PropertyStringList"
_JOINT_FACES = {"housing": ("HousingFace",), "output": ("OutputFace",), "motor": ("MotorFace", "RearFace")}


class Mating(Fitting):
    KIND = "Mating"
    PROPERTIES = (
        *Fitting.PROPERTIES,
        Property(_CHOICE, "Side", "Mating", "The side of the gearbox", SIDES, READ_ONLY),
        Property("App::PropertyXLink", "Body", "Mating", "The body that has the features", flags=READ_ONLY),
        Property("App::PropertyString", "Figures", "Base", "The name of its variable set", flags=READ_ONLY | HIDDEN),
        Property(_CHOICE, "Holes", "Mating", "The housing's screws end in tapped holes, or in nuts", HOLES),
        Property("App::PropertyBool", "WithScrews", "Mating", "Show the screws, and count their mass", True),
        Property(_LINES, "Screws", "Part data", "Count, size, grade and tightening torque", flags=RESULT),
        Property(_LINES, "Sites", "Base", "The part's thickness and depth at each hole", flags=RESULT | HIDDEN),
    )

    measured: tuple[Part.Shape, object] | None = None

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        if name == "Holes" and is_being_edited(obj) and getattr(obj, "Figures", None):
            self.follow_gearbox(obj)

    def follow_gearbox(self, obj: DocumentObject) -> None:
        try:
            update(obj)
        except InputError as error:
            FreeCAD.Console.PrintWarning(f"{obj.Label}: the part has not followed. {error}\n")

    def execute(self, obj: DocumentObject) -> None:
        mating, features = mating_for(obj), features_of(obj)
        shape, seat = features.body.Tip.Shape, features.seat(mating)
        asked = (mating, seat.Matrix.A)
        if self.measured is None or not self.measured[0].isEqual(shape) or self.measured[1] != asked:
            put(obj, "Sites", [json.dumps(hole_sites(shape, seat, mating, ring)) for ring in mating.rings])
            self.measured = shape, asked
        put(obj, "Screws", [screws.text for screws in screws_of(obj)])
        super().execute(obj)

    def describe(self, obj: DocumentObject) -> object:
        return obj.WithScrews and [at._replace(remarks=()) for at in screws_of(obj)]

    def build(self, obj: DocumentObject) -> Part.Shape:
        solids = [solid for screws in screws_of(obj) for solid in screw_solids(screws)] if obj.WithScrews else []
        return Part.makeCompound(solids) if solids else Part.Shape()

    def body(self, obj: DocumentObject) -> tuple[Body, str] | None:
        return combined(filter(None, (at.body for at in screws_of(obj)))), "steel, from the screws' nominal sizes"


def mating_for(obj: DocumentObject) -> described.Mating:
    source = gearbox_for(obj)
    return described.mating_of(gearbox_of(source), envelope_of(source, "mounting"), obj.Side.lower())


def joint_face(envelope: Envelope, side: described.Side) -> tuple[str, float]:
    """Return the name and level of the gearbox's face that a joint holds."""
    levels = {face.name: face.z for face in envelope.faces}
    return next((name, levels[name]) for name in _JOINT_FACES[side] if name in levels)


def features_of(obj: DocumentObject) -> Features:
    if obj.Body is None:
        raise InputError(f"The part of {quoted(obj.Label)} has been deleted, or its file is closed.")
    figures = obj.Body.Document.getObject(obj.Figures)
    if figures is None or not is_figures(figures) or obj.Body.Tip is None:
        raise InputError(
            f"{quoted(obj.Body.Label)} lacks the features that were made for {quoted(obj.Label)}; it may not have "
            "been saved. Delete these screws, and use Mating Features again."
        )
    return Features(obj.Body, figures)


def is_current(obj: DocumentObject) -> bool:
    mating = mating_for(obj)
    return bool(features_of(obj).figures.Interface == interface_text(mating, _joint_depth(obj, mating)))


def update(obj: DocumentObject) -> None:
    """Write the gearbox's present figures to the part. A recompute does the rest."""
    mating, envelope = mating_for(obj), envelope_of(gearbox_for(obj), "mounting")
    model = f"{envelope.frame}-{envelope.adapter}" if mating.side == "motor" and envelope.adapter else envelope.frame
    features_of(obj).write(mating, f"{model}, {mating.side} side", _joint_depth(obj, mating), is_tapped(obj))


def is_tapped(obj: DocumentObject) -> bool:
    return bool(obj.Side == "Housing" and obj.Holes == TAPPED)


def screws_of(obj: DocumentObject) -> list[Screws]:
    """Holes where the part has another thickness get screws of their own."""
    mating = mating_for(obj)
    if not is_current(obj) or len(obj.Sites) != len(mating.rings):
        remark = "Their length is not known while the part is out of date."
        return [Screws(mating.side, ring, remarks=(remark,)) for ring in mating.rings]
    found = []
    for ring, line in zip(mating.rings, obj.Sites, strict=True):
        alike: dict[Screws, list[float]] = defaultdict(list)
        for angle, plate in zip(ring.angles, _plates(obj, ring, line), strict=False):
            no_place = Screws(mating.side, ring, remarks=("The part has no hole that takes them.",), is_sound=False)
            alike[screws_for(mating, ring, plate) if plate else no_place].append(angle)
        for screws, angles in alike.items():
            holes = ring.holes and ring.holes._replace(angles=tuple(angles))
            found.append(screws._replace(ring=ring._replace(bolts=len(angles), holes=holes)))
        if not alike:
            found.append(screws_for(mating, ring, None))
    return found


def unusable_holes(obj: DocumentObject) -> int:
    """Count the holes that a screw cannot pass, or where it finds too little thread or no flat seat."""
    rings = zip(mating_for(obj).rings, obj.Sites, strict=False)
    return sum(plate is None for ring, line in rings for plate in _plates(obj, ring, line))


def _plates(obj: DocumentObject, ring: described.BoltRing, line: str) -> Iterator[Plate | None]:
    for thickness, is_blind, (first, last) in json.loads(line):
        if is_tapped(obj):
            last = min(last, first + TAPPED_DEPTH * ring.thread_mm)
            is_usable = last - first >= LEAST_ENGAGEMENT * ring.thread_mm - 1e-3
            yield Plate(_as_drawn(last), True, is_blind, round(first, 2)) if is_usable else None
        else:
            yield Plate(_as_drawn(thickness)) if thickness and not is_blind else None


def _as_drawn(length_mm: float) -> Value[float]:
    return Value(round(length_mm, 2), "mm", "user", "the part as drawn")


def _joint_depth(obj: DocumentObject, mating: described.Mating) -> float:
    _, level = joint_face(envelope_of(gearbox_for(obj), "mounting"), mating.side)
    return round(mating.direction * (level - mating.face_z), 6) + 0.0
