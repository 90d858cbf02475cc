"""Gives a body a gearbox's pilot and holes, as PartDesign's own features. They need no add-on to be edited."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import Part
import Sketcher  # type: ignore[import-not-found]
from FreeCAD import Placement, Vector

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.mating import BoltRing, Mating, is_unsure
from cyclo_cad.models.screws import MOST_ENGAGEMENT
from cyclo_cad_freecad.document.stored import DocumentObject, put
from cyclo_cad_freecad.objects.mating_figures import (
    add_figures,
    interface_text,
    mark,
    numbered,
    require_known_format,
    write_figures,
)
from cyclo_cad_freecad.objects.walls import stretches

_RINGS = range(3)
_JOBS = ("Bore", "Spigot", "Opening", *(numbered(job, ring) for ring in _RINGS for job in ("Hole", "Pattern")))
TAPPED_DEPTH = MOST_ENGAGEMENT + 0.5  # in thread diameters
_BREAK_THROUGH_MM = 1.0


class Features:
    """All lie on one datum, which has the axes of the gearbox, at the level of the face that a joint holds."""

    def __init__(self, body: DocumentObject, figures: DocumentObject) -> None:
        require_known_format(figures)
        self.body, self.figures, self.document = body, figures, body.Document

    @classmethod
    def begin(cls, body: DocumentObject, label: str, support: tuple[DocumentObject, str], axes: Placement) -> Features:
        """`support` is a flat face or a rim. `axes` lie in its plane, and are given in the body's."""
        features = cls(body, add_figures(body, label))
        datum = features._new("Datum", "Part::LocalCoordinateSystem", "axes")
        body.addObject(datum)
        datum.AttachmentSupport = [support]
        datum.MapMode = "FlatFace" if support[1].startswith("Face") else "Concentric"
        datum.positionBySupport()
        datum.AttachmentOffset = datum.Placement.inverse() * axes
        datum.Visibility = False
        return features

    def __getitem__(self, job: str) -> DocumentObject | None:
        found = self.document.getObject(self.figures.CycloFeatures.get(job, "-"))
        return found if found in self.body.Group else None

    @property
    def datum(self) -> DocumentObject:
        if (datum := self["Datum"]) is None:
            raise InputError(f"The axes of {quoted(self.figures.Label)} have been deleted.")
        return datum

    def seat(self, mating: Mating) -> Placement:
        """Return the axes at the level where the part bears on the gearbox, in the body's."""
        along = mating.direction * (mating.recess_mm - self.figures.JointDepth.Value)
        return self.datum.Placement * Placement(Vector(0, 0, along), Placement().Rotation)

    def write(self, mating: Mating, made_for: str, joint_depth_mm: float, is_tapped: bool) -> None:
        """Bring figures and features up to date. What this size lacks is suppressed, since others may build on it."""
        self._mating, self._is_tapped = mating, is_tapped
        own = {"JointDepth": (joint_depth_mm, "From the picked face into the part, to where a joint holds it")}
        self._is_walled = (wall_mm := self._wall_mm()) is not None
        if wall_mm is not None:
            own["CutDepth"] = (wall_mm, "From the picked face through this wall, and short of the next")
        for number, ring in enumerate(mating.rings):
            if ring.holes and is_tapped:
                own[numbered("ThreadDepth", number)] = (TAPPED_DEPTH * ring.thread_mm, "Of the tapped holes")
        write_figures(self.figures, mating, made_for, own)
        put(self.figures, "Interface", interface_text(mating, joint_depth_mm))
        is_aligned = (self.datum.AttachmentOffset.Rotation * Vector(0, 0, 1)).z > 0
        self._bind(self.datum, ".AttachmentOffset.Base.z", self._signed("{JointDepth}", 1 if is_aligned else -1))
        was_in_use = self.figures.CycloInUse
        self._in_use: list[str] = []
        self._pilot()
        for number, ring in enumerate(mating.rings):
            if ring.holes:
                self._holes(number, ring)
        for job in _JOBS:  # what the user has suppressed stays so
            if (feature := self[job]) and (job in self._in_use) != (job in was_in_use):
                put(feature, "Suppressed", job not in self._in_use)
        put(self.figures, "CycloInUse", self._in_use)

    def _pilot(self) -> None:
        pilot, opening = self._mating.pilot, self._mating.opening
        if pilot:
            job, kind = ("Spigot", "Pad") if pilot.kind == "spigot" else ("Bore", "Pocket")
            feature = self._round(job, kind, "PilotDiameter")
            self._reach(feature, {"spigot": "{SpigotHeight}", "recess": "{RecessDepth}", "bore": ""}[pilot.kind])
            mark(feature, is_unsure(pilot.diameter) or bool(pilot.length and is_unsure(pilot.length)))
            put(feature, "Label2", f"Ø{pilot.diameter.value:g} {pilot.fit.value}, fit {pilot.fit.provenance}")
        if opening:
            has_spigot = bool(pilot and pilot.kind == "spigot")
            feature = self._round("Opening", "Pocket", "OpeningDiameter", "-{SpigotHeight}" if has_spigot else "0 mm")
            self._reach(feature, "{CutDepth} + {SpigotHeight}" if has_spigot and self._is_walled else "")
            mark(feature, is_unsure(opening))

    def _round(self, job: str, kind: str, diameter: str, depth: str = "0 mm") -> DocumentObject:
        sketch = self._sketch(job, depth)
        if not sketch.GeometryCount:
            sketch.addGeometry(Part.Circle(Vector(), Vector(0, 0, 1), getattr(self.figures, diameter).Value / 2))
            sketch.addConstraint(Sketcher.Constraint("Coincident", 0, 3, -1, 1))
            self._constrain(sketch, Sketcher.Constraint("Diameter", 0, 1.0), f"{{{diameter}}}")
        return self._feature(job, f"PartDesign::{kind}", lambda feature: self._draw_from(feature, sketch))

    def _reach(self, feature: DocumentObject, length: str) -> None:
        """Without a length, it goes through the part."""
        length = length or ("{CutDepth}" if self._is_walled else "")
        put(feature, "Type", "Length" if length else "ThroughAll")
        self._bind(feature, "Length", length)

    def _holes(self, number: int, ring: BoltRing) -> None:
        job, mating = numbered("Hole", number), self._mating
        steps = [(angle - ring.angles[0]) % 360 for angle in ring.angles]
        is_even = all(math.isclose(step, index * 360 / ring.bolts, abs_tol=1e-6) for index, step in enumerate(steps))
        sketch = self._sketch(job, "{RecessDepth}" if mating.recess_mm else "0 mm")
        self._centres(sketch, number, steps[:1] if is_even else steps)
        hole = self._feature(job, "PartDesign::Hole", lambda feature: self._draw_from(feature, sketch))
        self._build(hole.BaseFeature)
        put(hole, "ThreadType", "ISOMetricProfile")
        sizes = hole.getEnumerationsOfProperty("ThreadSize")
        put(hole, "ThreadSize", next(size for size in sizes if size.partition("x")[0] == ring.thread))
        put(hole, "Threaded", self._is_tapped)
        depth = self._hole_depth(number)
        put(hole, "DepthType", "Dimension" if depth else "ThroughAll")
        put(hole, "DrillPoint", "Angled" if self._is_tapped else "Flat")
        self._bind(hole, "Depth", depth)
        mark(hole, any(is_unsure(figure) for figure in (ring.circle, ring.first_angle) if figure))
        if is_even:

            def repeat(pattern: DocumentObject) -> None:
                pattern.Originals, pattern.Axis, pattern.Angle = [hole], (sketch, ["N_Axis"]), 360

            pattern = self._feature(numbered("Pattern", number), "PartDesign::PolarPattern", repeat)
            self._bind(pattern, "Occurrences", f"{{{numbered('BoltCount', number)}}}")

    def _hole_depth(self, number: int) -> str:
        """Return its expression, or nothing for a hole through all."""
        if self._is_tapped:
            return f"{{{numbered('ThreadDepth', number)}}}"
        if not self._is_walled:
            return ""
        return "{CutDepth} - {RecessDepth}" if self._mating.recess_mm else "{CutDepth}"

    def _build(self, feature: DocumentObject) -> None:
        """A hole takes no depth until what it is drilled into has a shape."""
        if feature.Shape.isNull():
            self._build(feature.BaseFeature)
            for obj in (self.datum, *(at for at in feature.OutList if at.TypeId == "Sketcher::SketchObject"), feature):
                obj.recompute()

    def _centres(self, sketch: DocumentObject, number: int, steps: Sequence[float]) -> None:
        circle, angle = numbered("BoltCircle", number), numbered("BoltAngle", number)
        turns = [f"{{{angle}}} + {step:.9g} deg" if step else f"{{{angle}}}" for step in steps]
        places = [f"{{{circle}}} / 2 * {function}({turn})" for turn in turns for function in ("cos", "sin")]
        if sketch.GeometryCount != len(steps):
            for path, _ in sketch.ExpressionEngine:
                if path.startswith((".Constraints", "Constraints")):
                    sketch.setExpression(path, None)
            sketch.deleteAllGeometry()
            for index in range(len(steps)):  # a hole takes only the centre of its circle
                sketch.addGeometry(Part.Circle(Vector(), Vector(0, 0, 1), 1))
                sketch.addConstraint([Sketcher.Constraint(kind, index, 3, 1.0) for kind in ("DistanceX", "DistanceY")])
            sketch.addConstraint([Sketcher.Constraint("Radius", index, 1.0) for index in range(len(steps))])
        for index, place in enumerate(places):
            self._bind(sketch, f"Constraints[{index}]", place)

    def _sketch(self, job: str, depth: str) -> DocumentObject:
        """`depth` counts from the picked face into the part."""
        if (sketch := self[f"{job}Sketch"]) is None:
            sketch = self._new(f"{job}Sketch", "Sketcher::SketchObject", f"{job.lower()} sketch")
            self.body.addObject(sketch)
            sketch.AttachmentSupport, sketch.MapMode, sketch.Visibility = [(self.datum, "")], "ObjectXY", False
        self._bind(sketch, ".AttachmentOffset.Base.z", self._signed(f"{depth} - {{JointDepth}}"))
        return sketch

    def _draw_from(self, feature: DocumentObject, sketch: DocumentObject) -> None:
        feature.Profile, feature.Reversed = sketch, self._mating.direction > 0

    def _feature(self, job: str, kind: str, prepare: Callable[[DocumentObject], None]) -> DocumentObject:
        self._in_use.append(job)
        if (feature := self[job]) is not None:
            return feature
        tip, base, feature = self.body.Tip, self._base_for(job), self._new(job, kind, job.lower())
        prepare(feature)
        self.body.insertObject(feature, base, True)
        if feature.BaseFeature is tip:
            self.body.Tip = feature
        feature.Visibility = self.body.Tip is feature
        tip.Visibility = self.body.Tip is tip
        _look_like(feature, tip)
        return feature

    def _made(self) -> list[DocumentObject]:
        """Return the solid features in the body's order."""
        return sorted(filter(None, (self[job] for job in _JOBS)), key=self.body.Group.index)

    def _base_for(self, job: str) -> DocumentObject:
        """Never that of a hole: an Undo would leave the hole without a base for a moment, which FreeCAD reports."""
        if not (made := self._made()):
            return self.body.Tip
        earlier = [feature for name in _JOBS[: _JOBS.index(job)] if (feature := self[name])]
        base = earlier[-1] if earlier else made[0].BaseFeature
        for feature in made:
            if feature.BaseFeature is base and feature.TypeId == "PartDesign::Hole":
                base = feature
        return base

    def _new(self, job: str, kind: str, label: str) -> DocumentObject:
        obj = self.document.addObject(kind, f"Seat{job}")
        obj.Label = f"{self.figures.Label.partition(' (')[0]} {label}"
        self.figures.CycloFeatures = self.figures.CycloFeatures | {job: obj.Name}
        return obj

    def _constrain(self, sketch: DocumentObject, constraint: object, expression: str) -> None:
        self._bind(sketch, f"Constraints[{sketch.addConstraint(constraint)}]", expression)

    def _signed(self, depth: str, sense: int = 1) -> str:
        return depth if sense * self._mating.direction > 0 else f"-({depth})"

    def _bind(self, obj: DocumentObject, path: str, expression: str) -> None:
        """Names in braces are those of the figures."""
        obj.setExpression(path, expression.replace("{", f"{self.figures.Name}.").replace("}", "") or None)

    def _wall_mm(self) -> float | None:
        """Return how deep to cut if more of the part lies behind this wall, as in a fork. None: through all."""
        mating = self._mating
        first = next(iter(self._made()), None)
        self._build(base := first.BaseFeature if first else self.body.Tip)  # another gearbox may just have added it
        is_bored = mating.pilot and mating.pilot.kind == "bore"
        across = mating.pilot.diameter if mating.pilot and is_bored else mating.opening
        radii = [share * across.value / 2 for share in (0.3, 0.65, 0.99)] if across else []
        points = [(r * math.cos(at * math.pi / 8), r * math.sin(at * math.pi / 8)) for r in radii for at in range(16)]
        for ring in () if self._is_tapped else mating.drilled:
            points += ring.holes.centres if ring.holes else ()
        former = getattr(self.figures, "JointDepth", None)
        along = -mating.direction * former.Value if former is not None else 0.0
        face = self.datum.Placement * Placement(Vector(0, 0, along), Placement().Rotation)
        lines = stretches(base.Shape, face, mating.direction, points)
        wall = max((line[0][1] for line in lines if line and line[0][0] < _BREAK_THROUGH_MM), default=0.0)
        behind = [start for line in lines for start, _ in line if start > wall]
        return round(min(wall + _BREAK_THROUGH_MM, (wall + min(behind)) / 2), 3) if wall and behind else None


def _look_like(feature: DocumentObject, other: DocumentObject) -> None:
    if feature.ViewObject is not None:
        for name in ("ShapeAppearance", "LineColor", "PointColor", "Transparency"):
            value = getattr(other.ViewObject, name)
            setattr(feature.ViewObject, name, value[:1] if name == "ShapeAppearance" else value)
