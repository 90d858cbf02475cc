"""Gives a picked face of a body the features for one side of a gearbox, and joints the two."""

from __future__ import annotations

from functools import cached_property

import Part
from FreeCAD import Placement, Rotation, Vector

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.mating import Side, mating_of
from cyclo_cad_freecad.document.imported import is_imported
from cyclo_cad_freecad.document.instances import Instance, Reference, Tree, as_placement
from cyclo_cad_freecad.document.stored import Document, DocumentObject, objects_of
from cyclo_cad_freecad.editing.bolting import Bolting
from cyclo_cad_freecad.objects.fittings import fittings_of, unit_of
from cyclo_cad_freecad.objects.gearbox import envelope_of, gearbox_of
from cyclo_cad_freecad.objects.mating import TAPPED, Mating, joint_face, update
from cyclo_cad_freecad.objects.mating_features import Features
from cyclo_cad_freecad.objects.mating_figures import is_figures

_PICK = "Select one flat face of a PartDesign body, or a round edge on one."
_X, _Z = Vector(1, 0, 0), Vector(0, 0, 1)
_SAME_MM = 1e-3


class Site:
    """The picked place. Its points and directions are in the body's own axes."""

    def __init__(self, reference: Reference, tree: Tree | None = None) -> None:
        self.tree = tree or Tree(reference[0].Document)
        try:
            self.part, element = self.tree.pick(reference)
        except InputError:
            raise InputError(_PICK) from None
        self.body, (path, _, name) = self.part.source, element.rpartition(".")
        if not name.startswith(("Face", "Edge")):
            raise InputError(_PICK)
        if not self.body.isDerivedFrom("PartDesign::Body") or self.body.Tip is None:
            raise InputError(
                f"{quoted(self.part.label)} is no PartDesign body. To make one of it, select it in its own file and "
                "use Part Design > New Body."
            )
        feature = self.body.Document.getObject(path.partition(".")[0]) if path else self.body.Tip
        if feature is None or not feature.isDerivedFrom("PartDesign::Feature"):
            raise InputError(_PICK)
        self.support, picked = (feature, name), feature.Shape.getElement(name)
        self.is_rim = name.startswith("Edge")
        faces = feature.Shape.ancestorsOfType(picked, Part.Face) if self.is_rim else [picked]
        face = next((face for face in faces if isinstance(face.Surface, Part.Plane)), None)
        if face is None or (self.is_rim and not isinstance(picked.Curve, Part.Circle)):
            raise InputError(_PICK)
        self.normal, self.outline = face.normalAt(0, 0), Part.Face(face.OuterWire)
        self.middle = picked.Curve.Location if self.is_rim else self.outline.CenterOfMass

    def on_plane(self, point: Vector) -> Vector:
        return point - self.normal * (point - self.middle).dot(self.normal)


class Match:
    """A site and a side of a gearbox. `tree` holds the gearbox, and may not hold the part yet."""

    def __init__(self, site: Site, tree: Tree, gearbox: Instance, side: Side) -> None:
        self.site, self.gearbox, self.side, self.unit = site, gearbox, side, unit_of(gearbox.reference)
        self.envelope = envelope_of(gearbox.source, "mounting")
        self.mating = mating_of(gearbox_of(gearbox.source), self.envelope, side)
        self.part = site.part if tree is site.tree else next(iter(tree.showing(site.body)), None)
        self.bolting = Bolting(gearbox, self.part)

    @cached_property
    def as_placed(self) -> Placement | None:
        """The gearbox's axes on the picked face, if it already stands square to that face and over it."""
        if self.part is None:
            return None
        axes = as_placement(self.part.matrix).inverse() * as_placement(self.gearbox.matrix)
        if self.side == "output" and not is_imported(self.gearbox.source):
            axes *= Placement(Vector(), Rotation(_Z, self.gearbox.source.OutputAngle.Value))
        axes.Base = self.site.on_plane(axes.Base)
        is_square = (axes.Rotation * _Z).dot(self.site.normal) * self.mating.direction < -1 + 1e-9
        if self.site.is_rim:
            return axes if is_square and axes.Base.distanceToPoint(self.site.middle) < _SAME_MM else None
        return axes if is_square and self.site.outline.isInside(axes.Base, _SAME_MM, True) else None

    @property
    def gap_mm(self) -> float | None:
        """From the picked face to where it belongs, if the gearbox stands over it."""
        if self.as_placed is None or self.part is None:
            return None
        in_gearbox = as_placement(self.gearbox.matrix).inverse() * as_placement(self.part.matrix) * self.as_placed.Base
        return abs(in_gearbox.z - self.mating.face_z)

    @property
    def centre(self) -> Vector:
        """What to suggest. Two things that merely lie at the same origin do not stand over each other on purpose."""
        is_meant = self.as_placed and (self.bolting.are_jointed or (self.gap_mm or 0) < self.envelope.max_radius / 2)
        return self.as_placed.Base if self.as_placed and is_meant else self.site.middle

    def make(self, centre: Vector | None = None, holes: str = TAPPED, seat: bool = True) -> DocumentObject:
        """Return the object for the screws. With `seat`, the two are moved together, and jointed in an assembly."""
        self._require_possible()
        axes = self._axes(self.site.on_plane(self.centre if centre is None else centre))
        features = self._shared(axes) or Features.begin(
            self.site.body, f"{self.gearbox.source.Label} {self.side}", self.site.support, axes
        )
        obj = Mating.add_to(self.gearbox.reference, "Screws")
        obj.Label = f"{self.unit.Label} {self.side} screws"
        obj.Side, obj.Holes = self.side.capitalize(), holes
        obj.Body, obj.Figures = self.site.body, features.figures.Name
        if self.side != "housing":
            obj.setEditorMode("Holes", ["Hidden"])
        update(obj)
        self.site.body.Document.recompute([self.site.body])
        if failed := [at for at in self.site.body.Group if not at.isValid()]:
            raise InputError(f"{quoted(failed[0].Label)} cannot be built there: {failed[0].getStatusString()}")
        if seat and not self.bolting.obstacle:
            self.bolting.join(self.site.body, features.datum, *joint_face(self.envelope, self.side))
        return obj

    def _axes(self, centre: Vector) -> Placement:
        if self.as_placed:
            return Placement(centre, self.as_placed.Rotation)
        z = self.site.normal * -self.mating.direction
        x = _X if abs(z.x) < 0.9 else -_Z * z.x
        return Placement(centre, Rotation(x, Vector(), z, "ZXY"))

    def _shared(self, axes: Placement) -> Features | None:
        """A part that is used twice has its features once. So has one whose screws were deleted."""
        for figures in filter(is_figures, self.site.body.Group):
            features = Features(self.site.body, figures)
            if features["Datum"] and figures.MadeFor.endswith(f"{self.side} side"):
                own = axes.inverse() * features.datum.Placement
                is_here = (own.Base - _Z * self.mating.direction * figures.JointDepth.Value).Length < _SAME_MM
                if is_here and (own.Rotation * _Z).z > 0:
                    return features
        return None

    def _require_possible(self) -> None:
        ours, theirs = self.unit.Document, self.site.body.Document
        for other in fittings_of(self.unit, "Mating"):
            if other.Side.lower() == self.side:
                raise InputError(f"That side already has a mating part. Delete {quoted(other.Label)} first.")
        if self.side == "motor" and (motors := fittings_of(self.unit, "Motor")):
            raise InputError(f"{quoted(motors[0].Label)} already sits on that side.")
        if theirs is ours:
            return
        for document in (ours, theirs):
            if not document.FileName:
                raise InputError(f"Save {quoted(document.Label)} first: FreeCAD links only saved files.")
        if ours in theirs.getDependentDocuments(False):
            raise InputError(
                f"{quoted(theirs.Label)} holds {quoted(self.site.body.Label)} and also uses the gearbox's file, so the "
                "two files would depend on each other. Put that body into a file of its own."
            )


def match_as_placed(tree: Tree, gearbox: Instance, part: Instance, side: Side) -> Match | None:
    """Return the face of a part's body that already lies on this side of the gearbox."""
    level_mm = mating_of(gearbox_of(gearbox.source), envelope_of(gearbox.source, "mounting"), side).face_z
    for leaf in (at for at in part.leaves() if at.source.isDerivedFrom("PartDesign::Body") and at.source.Tip):
        to_gearbox = as_placement(gearbox.matrix).inverse() * as_placement(leaf.matrix)
        for number, face in enumerate(leaf.source.Tip.Shape.Faces, 1):
            if isinstance(face.Surface, Part.Plane) and abs((to_gearbox * face.CenterOfMass).z - level_mm) < _SAME_MM:
                match = Match(Site((leaf.root, f"{leaf.path}Face{number}"), tree), tree, gearbox, side)
                if match.as_placed:
                    return match
    return None


def matings_in(document: Document) -> list[DocumentObject]:
    return [obj for source in document.getDependentDocuments(False) for obj in objects_of(source, "Mating")]
