"""A round plate that fits one side of a gearbox, as plain data in the gearbox's own axes."""

import math
import numbers
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.constructions.clashes import clashes_in
from cyclo_cad.models.dimensions.rules import standard_key
from cyclo_cad.models.dimensions.tables import outline_facts
from cyclo_cad.models.envelope import Colour, Envelope, Holes, Prism, Solid
from cyclo_cad.models.mating import BoltRing, Mating, Side, figure_text, is_unsure, mating_of
from cyclo_cad.models.outlines import Circle, Keyed, Outline
from cyclo_cad.models.screws import Plate, Screws, screws_for
from cyclo_cad.models.summary import title
from cyclo_cad.provenance import Value

HOLES = ("tapped", "through")
OUTER, THICKNESS, PILOT, OPENING = "Outer diameter", "Thickness", "Pilot diameter", "Opening"

_COLOUR: Colour = (0.62, 0.65, 0.68)
_STOCK_MM = (6, 8, 10, 12, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 60)
_THREADS_THICK = 1.5  # unless the user says otherwise
_WALL_MM = 8.0
_THINNEST_MM, _LARGEST_MM = 1.0, 5000.0
_OVER_KEY_MM = 0.2


@dataclass(frozen=True)
class MatingPlate:
    gearbox: Gearbox
    envelope: Envelope
    mating: Mating
    thickness_mm: float  # with a recess, and without a spigot
    diameter_mm: float
    is_tapped: bool

    @property
    def name(self) -> str:
        return f"{title(self.envelope, self.gearbox.designation)}-{self.mating.side}-plate"

    @property
    def far_z(self) -> float:
        return round(self.mating.face_z + self.mating.direction * self.thickness_mm, 6)

    @property
    def spigot(self) -> Prism | None:
        pilot, seat = self.mating.pilot, self.mating.seat_z
        if not (pilot and pilot.kind == "spigot" and pilot.length):
            return None
        return _between(Circle(pilot.diameter.value), seat, seat - self.mating.direction * pilot.length.value, PILOT)

    @property
    def bores(self) -> tuple[Prism, ...]:
        mating, found = self.mating, []
        if (pilot := mating.pilot) and pilot.kind != "spigot":
            end = mating.seat_z if pilot.kind == "recess" else self.far_z
            found.append(_between(self._keyed() or Circle(pilot.diameter.value), mating.face_z, end, PILOT))
        if mating.opening:
            start = mating.seat_z
            if spigot := self.spigot:
                start = spigot.back if mating.direction > 0 else spigot.front
            found.append(_between(Circle(mating.opening.value), start, self.far_z, OPENING))
        return tuple(sorted(found, key=lambda prism: -prism.front))

    @property
    def holes(self) -> tuple[Holes, ...]:
        """They pass through. A tapped one has its thread's nominal diameter."""
        back, front = sorted((self.mating.seat_z, self.far_z))
        return tuple(
            ring.holes._replace(
                tapped=self.is_tapped,
                diameter=ring.thread_mm if self.is_tapped else ring.clearance_mm,
                front=front,
                back=back,
                seen_from="both",
                circle_dimension=f"Bolt circle{which}",
                size_dimension=THICKNESS,
                angle_dimension=f"Angle of the first hole{which}",
            )
            for which, ring in self._numbered_rings()
            if ring.holes
        )

    @cached_property
    def solid(self) -> Solid:
        blank = _between(Circle(self.diameter_mm), self.mating.face_z, self.far_z, OUTER)
        outside = tuple(sorted(filter(None, (blank, self.spigot)), key=lambda prism: -prism.front))
        return Solid("plate", _COLOUR, self.mating.side == "output", outside, self.bores, self.holes)

    @property
    def screws(self) -> tuple[Screws, ...]:
        clamped = Plate(_chosen(self.thickness_mm - self.mating.recess_mm), self.is_tapped)
        return tuple(screws_for(self.mating, ring, clamped) for ring in self.mating.rings)

    @property
    def figures(self) -> dict[str, Value[Any]]:
        """All that shapes it, by its label."""
        own = {OUTER: _chosen(self.diameter_mm), THICKNESS: _chosen(self.thickness_mm)}
        for label, figure in self.mating.figures.items():
            is_choice = not (figure.confirmed or is_unsure(figure))
            own[label] = replace(figure, provenance="user", source=f"chosen: {figure.source}") if is_choice else figure
        return own | self._keyway

    @property
    def unconfirmed(self) -> dict[str, Value[Any]]:
        return {label: figure for label, figure in self.figures.items() if not figure.confirmed}

    @property
    def unconfirmed_lines(self) -> list[str]:
        return [f"{label}: {figure_text(figure)}, {figure.provenance}" for label, figure in self.unconfirmed.items()]

    @property
    def tolerance_lines(self) -> list[str]:
        return [
            f"{label}: {figure_text(figure).strip()} ({'' if figure.confirmed else f'{figure.provenance} from '}"
            f"{figure.source}). {figure.note}".strip()
            for label, figure in self.mating.tolerances
        ]

    @property
    def hole_lines(self) -> list[str]:
        """Angles count from +X, anticlockwise as seen from +Z."""
        return [f"{_hole_text(ring)} on {ring.circle:g} mm, {_spacing(ring.angles)}." for ring in self.holes]

    @property
    def left_out(self) -> tuple[str, ...]:
        return ("What holds the hub on the shaft.",) if self._keyway else self.mating.left_out

    @property
    def notes(self) -> list[str]:
        found = ["The thickness and the outer diameter are yours to choose: the plate's strength is not checked."]
        if self.mating.side == "housing" and self.far_z >= 0 and self.bores:
            narrowest = min(2 * bore.outline.max_radius for bore in self.bores)
            found.append(
                f"It reaches {self.far_z:g} mm past the output face, so what is bolted to the output must clear an "
                f"opening of {narrowest:g} mm."
            )
        if any(name in self.envelope.unconfirmed for name in self._seat_dimensions):
            found.append(f"Its seat's distance from the output face, {-self.mating.seat_z:g} mm, is not confirmed.")
        if self.mating.side == "output":
            if needed := self.gearbox.facts.text("bolt_requirement"):
                found.append(f"{needed.value}.")
            if proud := outline_facts(self.gearbox).text("protruding"):
                found.append(f"Not allowed for: {proud.value}")
        return found

    @property
    def _seat_dimensions(self) -> tuple[str, ...]:
        if self.mating.side != "housing":
            return ("length", "adapter_width") if self.mating.side == "motor" else ()
        if self.mating.seat_z == -self.envelope.dimensions["housing_setback"].value:
            return ("housing_setback",)
        is_flanged = "flange_offset" in self.envelope.dimensions
        return ("flange_offset",) if is_flanged else ("housing_setback", "housing_pilot_length")

    @property
    def properties(self) -> dict[str, str]:
        """What an exported file says about itself."""
        about = {
            "part number": self.name,
            "designation": self.gearbox.designation,
            "adapter": self.envelope.adapter or "none",
            "side": self.mating.side,
            "origin": "the gearbox's: centre of its output face, +Z out of it",
            "notice": "Not the maker's drawing. Confirm each unconfirmed dimension before machining.",
        }
        for label, figure in self.figures.items():
            if figure.confirmed:
                about[label.lower()] = f"{figure_text(figure)} ({figure.source})"
            else:
                about[f"unconfirmed {label.lower()}"] = f"{figure_text(figure)}, {figure.provenance}"
        lists = {
            "holes": self.hole_lines,
            "screws": [screws.text for screws in self.screws],
            "tolerance": self.tolerance_lines,
            "left out": self.left_out,
            "note": self.notes,
        }
        numbered = {f"{key} {number}": text for key, texts in lists.items() for number, text in enumerate(texts, 1)}
        return {key: text.replace("±", "+/-") for key, text in (about | numbered).items()}

    @property
    def _keyway(self) -> dict[str, Value[float]]:
        """A hub without one would not go over the key."""
        sizes = self.envelope.dimensions
        if self.mating.side != "output" or "key_width" not in sizes:
            return {}
        proud = sizes["key_height"].value - sizes["keyway_depth"].value
        depth = round(max(standard_key(sizes["shaft_diameter"].value).hub_depth_mm, proud + _OVER_KEY_MM), 1)
        return {"Keyway width": sizes["key_width"], "Keyway depth": Value(depth, "mm", "estimated", "to clear the key")}

    def _keyed(self) -> Keyed | None:
        if not ((keyway := self._keyway) and self.mating.pilot):
            return None
        bore = self.mating.pilot.diameter.value
        return Keyed(bore, keyway["Keyway width"].value, bore / 2 + keyway["Keyway depth"].value)

    def _numbered_rings(self) -> Iterator[tuple[str, BoltRing]]:
        return ((f" {number}" if number > 1 else "", ring) for number, ring in enumerate(self.mating.rings, 1))


def plate_for(
    gearbox: Gearbox,
    envelope: Envelope,
    side: Side,
    thickness_mm: float | None = None,
    diameter_mm: float | None = None,
    holes: str | None = None,
) -> MatingPlate:
    """`envelope` is the mounting model. Without a thickness, it is the thinnest stock that has standard screws."""
    mating = mating_of(gearbox, envelope, side)
    if holes not in (None, *HOLES):
        raise InputError(f"holes: {quoted(str(holes))} is none of {', '.join(HOLES)}")
    if holes == "tapped" and side != "housing":
        raise InputError(f"holes: on the {side} side the threads are in the gearbox, so the plate's holes go through")
    diameter = _usual_diameter(mating) if diameter_mm is None else _length("diameter", diameter_mm, _THINNEST_MM)
    plate = MatingPlate(gearbox, envelope, mating, 0.0, diameter, side == "housing" and holes != "through")
    if thickness_mm is None:
        least = mating.recess_mm + max((_STOCK_MM[0], *(_THREADS_THICK * ring.thread_mm for ring in mating.rings)))
        if side == "output" and "shaft_length" in envelope.dimensions:
            least = min(envelope.dimensions["shaft_length"].value, _STOCK_MM[-1])
        stock = [replace(plate, thickness_mm=float(mm)) for mm in _STOCK_MM if mm >= least]
        plate = next((one for one in stock if all(screws.is_sound for screws in one.screws)), stock[0])
    else:
        plate = replace(plate, thickness_mm=_length("thickness", thickness_mm, mating.recess_mm + _THINNEST_MM))
    _require_walls(plate)
    return plate


def _length(name: str, given: object, least: float) -> float:
    if isinstance(given, bool) or not isinstance(given, numbers.Real) or not least <= float(given) <= _LARGEST_MM:
        raise InputError(f"{name}: give {least:g} to {_LARGEST_MM:g} mm for this plate, not {quoted(str(given))}")
    return round(float(given), 3)


def _usual_diameter(mating: Mating) -> float:
    """It covers the gearbox's face, and has a wall around its bores and holes."""
    bores = (mating.opening, mating.pilot and mating.pilot.diameter)
    around_holes = (ring.circle.value + 2 * ring.thread_mm for ring in mating.rings if ring.circle)
    wall = _WALL_MM
    if mating.pilot and mating.pilot.dimension == "shaft_diameter":
        wall = max(wall, mating.pilot.diameter.value / 2)
    return float(math.ceil(max((mating.covered_mm, *around_holes, *(at.value + 2 * wall for at in bores if at)))))


def _require_walls(plate: MatingPlate) -> None:
    """The holes are tried in the ring of material that is behind the seat, and clear of the pilot."""
    solid, mating = plate.solid, plate.mating
    found = list(clashes_in(replace(solid, holes=())))
    rim = next((at for at in solid.inside if at.dimension == PILOT and mating.recess_mm), None)
    within = sorted((at for at in (*solid.inside, plate.spigot) if at and at is not rim), key=_radius)[-1:]
    outside = min((at for at in (*solid.outside, rim) if at and at != plate.spigot), key=_radius)
    web = [_between(at.outline, mating.seat_z, plate.far_z, at.dimension) for at in (outside, *within)]
    found += clashes_in(replace(solid, outside=tuple(web[:1]), inside=tuple(web[1:])))
    if (spigot := plate.spigot) and _radius(spigot) >= plate.diameter_mm / 2:
        raise InputError(f"diameter: the plate must be wider than its spigot of {2 * _radius(spigot):g} mm")
    if found:
        clash = found[0]
        one, other = (f"{name.lower()} ({figure_text(plate.figures[name])})" for name in (clash.one, clash.other))
        raise InputError(f"{plate.name}: its {one} clashes with its {other}: {clash.cause}")


def _radius(prism: Prism) -> float:
    return prism.outline.max_radius


def _between(outline: Outline, one_z: float, other_z: float, dimension: str) -> Prism:
    return Prism(outline, round(max(one_z, other_z), 6), round(min(one_z, other_z), 6), dimension)


def _chosen(size_mm: float) -> Value[float]:
    return Value(size_mm, "mm", "user", "a free choice")


def _hole_text(ring: Holes) -> str:
    size = f"{ring.thread} tapped through" if ring.tapped else f"{ring.diameter:g} mm for {ring.thread}"
    return f"{len(ring.angles)} x {size}"


def _spacing(angles: tuple[float, ...]) -> str:
    ordered = sorted(angle % 360 for angle in angles)
    if all(math.isclose(after - before, 360 / len(angles), abs_tol=1e-3) for before, after in pairwise(ordered)):
        return f"equally spaced from {round(ordered[0], 2):g} deg"
    return f"at {', '.join(f'{round(angle, 2):g}' for angle in ordered)} deg"
