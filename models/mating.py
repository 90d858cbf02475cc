"""What a part needs in order to fit one side of a gearbox: pilot, opening, holes and tolerances.

Levels and angles are in the gearbox's own axes, as in its envelope. No kernel is needed.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal, NamedTuple, get_args

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.models.dimensions.adapters import MOTOR_BOLT_COUNT, find_adapter
from cyclo_cad.models.dimensions.resolver import Ring, read_rings
from cyclo_cad.models.dimensions.rules import THREADS
from cyclo_cad.models.dimensions.tables import outline_facts
from cyclo_cad.models.envelope import Envelope, Holes
from cyclo_cad.models.summary import size_text
from cyclo_cad.provenance import Provenance, Value

Side = Literal["housing", "output", "motor"]
SIDES: tuple[Side, ...] = get_args(Side)
PilotKind = Literal["bore", "recess", "spigot"]

GUIDE_MM = 5.0  # the length of a pilot where nothing asks for a shorter one
CLEARANCE_MM = 1.0  # around what turns, and before the end of a pilot

_TOLERANCES: dict[Side, tuple[str, ...]] = {
    "housing": ("mating_bore_min_mm", "mating_bore_max_mm", "mating_gap_mm", "mating_gap_tolerance_mm"),
    "output": ("mating_spigot_max_mm", "mating_gap_mm", "mating_gap_tolerance_mm"),
    "motor": (),
}
_OF_ALL_SIDES = (
    "mating_coaxiality_mm", "mating_parallelism_mm", "mating_parallelism_over_mm", "runout_standard",
    "precision_runout_percent",
)  # fmt: skip


class Pilot(NamedTuple):
    """As the mating part has it. A bore goes through. A recess's floor bears against the gearbox."""

    kind: PilotKind
    dimension: str  # the gearbox's, whose size it has
    diameter: Value[float]
    length: Value[float] | None  # a recess's depth or a spigot's height
    fit: Value[str]  # the mating part's


class BoltRing(NamedTuple):
    """The screws on one circle. Without a circle there are no holes."""

    bolts: int
    thread_mm: float
    is_tapped_in_gearbox: bool  # if not, they pass through its housing
    circle: Value[float] | None
    first_angle: Value[float] | None
    holes: Holes | None  # the gearbox's
    in_gearbox: Value[float] | None  # the depth of its thread, or the thickness that the screws clamp
    grade: Value[str] | None
    tightening_nm: Value[float] | None

    @property
    def thread(self) -> str:
        return f"M{self.thread_mm:g}"

    @property
    def clearance_mm(self) -> float:
        return THREADS[int(self.thread_mm)].clearance_hole_mm

    @property
    def angles(self) -> tuple[float, ...]:
        return self.holes.angles if self.holes else ()


@dataclass(frozen=True)
class Mating:
    side: Side
    seat_z: float  # where the part bears against the gearbox
    direction: int  # +1 if the part lies ahead of that, -1 if behind
    pilot: Pilot | None
    opening: Value[float] | None  # a plain hole through the part, for what turns or passes through
    rings: tuple[BoltRing, ...]
    covered_mm: float  # the diameter of the gearbox's face
    tolerances: tuple[tuple[str, Value[Any]], ...]  # by their labels
    left_out: tuple[str, ...]  # sentences

    @property
    def recess_mm(self) -> float:
        """From the part's face to the seat."""
        return self.pilot.length.value if self.pilot and self.pilot.kind == "recess" and self.pilot.length else 0.0

    @property
    def face_z(self) -> float:
        return self.seat_z - self.direction * self.recess_mm

    @property
    def drilled(self) -> tuple[BoltRing, ...]:
        return tuple(ring for ring in self.rings if ring.holes)

    @property
    def figures(self) -> dict[str, Value[Any]]:
        """All that shapes the part, by its label."""
        found: dict[str, Value[Any] | None] = {}
        if pilot := self.pilot:
            length = "Recess depth" if pilot.kind == "recess" else "Spigot height"
            found = {"Pilot diameter": pilot.diameter, "Pilot fit": pilot.fit, length: pilot.length}
        found["Opening"] = self.opening
        for number, ring in enumerate(self.rings, 1):
            which = f" {number}" if number > 1 else ""
            found |= {f"Bolt circle{which}": ring.circle, f"Angle of the first hole{which}": ring.first_angle}
        return {label: figure for label, figure in found.items() if figure}

    @property
    def unconfirmed_lines(self) -> list[str]:
        unsure = {label: at for label, at in self.figures.items() if is_unsure(at)}
        return [f"{label}: {figure_text(at)}, {at.provenance}" for label, at in unsure.items()]


def is_unsure(figure: Value[Any]) -> bool:
    """A length that we choose to suit a confirmed one is derived, and sure."""
    return bool(figure.uncertainty) or figure.provenance == "estimated"


def figure_text(figure: Value[Any]) -> str:
    return figure.value if isinstance(figure.value, str) else size_text(figure)


@lru_cache(maxsize=256)
def mating_of(gearbox: Gearbox, envelope: Envelope, side: Side) -> Mating:
    """`envelope` is the mounting model. Raises InputError for a side of which nothing is known."""
    if side not in SIDES:
        raise InputError(f"there is no side {quoted(str(side))}. Choose from {', '.join(SIDES)}.")
    sides = _Sides(gearbox, envelope, side)
    return {"housing": sides.housing, "output": sides.output, "motor": sides.motor}[side]()


def sides_of(gearbox: Gearbox, envelope: Envelope) -> tuple[Side, ...]:
    """Return the sides for which `mating_of` has an answer."""
    names = {face.name for face in envelope.faces}
    if not {"input_diameter", "clamp_diameter"}.isdisjoint(envelope.dimensions) and "RearFace" in names:
        return SIDES
    return ("housing", "output") if "HousingPilot" in names else ("output",)  # of a Cyclo 6000, by the user's sizes


class _Sides:
    def __init__(self, gearbox: Gearbox, envelope: Envelope, side: Side) -> None:
        if side not in sides_of(gearbox, envelope):
            raise InputError(f"The catalogue prints no pilot or bolts for the {side} side of {envelope.frame}.")
        self.gearbox, self.envelope, self.side = gearbox, envelope, side
        self.sizes, self.faces = envelope.dimensions, {face.name: face for face in envelope.faces}
        self.left_out: list[str] = []

    def housing(self) -> Mating:
        face, rings, name = self.faces["HousingFace"], self._rings(), "housing_pilot_diameter"
        if name in self.sizes and self._has_shoulder(rings):
            return self._mating(face.z, face.diameter, self._pilot("bore", name), None, rings)
        facts = self.gearbox.facts
        opening = facts.number("mating_bore_min_mm") or facts.number("mating_bore_max_mm")
        around = self._around("planet_diameter" if "planet_diameter" in self.sizes else "output_diameter")
        if opening is None or opening.value < around.value - CLEARANCE_MM:
            opening = around
        pilot = self._pilot("recess", name, self._short_of(self.sizes.get("housing_pilot_length")))
        return self._mating(-self.sizes["housing_setback"].value, face.diameter, pilot, opening, rings)

    def output(self) -> Mating:
        sizes, face = self.sizes, self.faces["OutputFace"]
        if "shaft_diameter" in sizes:
            self.left_out.append("The keyway, and what holds the hub on the shaft.")
            return self._mating(0.0, face.diameter, self._pilot("bore", "shaft_diameter"), None, ())
        name = "output_pilot_diameter"
        if "output_pilot_height" in sizes:
            # The faces bear on each other, so the spigot must not reach the floor of a recess.
            pilot = self._pilot("bore", name)
        elif name in sizes or "OutputPilot" not in self.faces:
            longest = self.gearbox.facts.number("mating_spigot_max_mm")
            depth = sizes.get("output_pilot_depth")
            is_shorter = longest and depth and not depth.confirmed and longest.value <= depth.value
            pilot = self._pilot("spigot", name, self._short_of(longest if is_shorter else depth))
        elif self.faces["OutputPilot"].diameter == sizes["output_diameter"].value:
            room = sizes.get("pinion_depth") if "planet_diameter" in sizes else sizes["housing_setback"]
            pilot = self._pilot("recess", "output_diameter", self._short_of(room))
        else:
            pilot = self._pilot("spigot", "output_bore", self._short_of(sizes.get("pinion_depth")))
        opening = None if pilot and pilot.kind == "bore" else sizes.get("through_bore")
        return self._mating(0.0, face.diameter, pilot, opening, self._rings())

    def motor(self) -> Mating:
        if face := self.faces.get("MotorFace"):
            pilot = self._pilot("spigot", "motor_pilot_diameter", self._short_of(self.sizes["motor_pilot_depth"]))
            opening = self._around("motor_shaft_bore" if "motor_shaft_bore" in self.sizes else "clamp_diameter")
            return self._mating(face.z, face.diameter, pilot, opening, self._rings())
        face = self.faces["RearFace"]
        self.left_out.append("The holes: the catalogue prints no bolts for an adapter of your own.")
        pilot = self._pilot("recess", "rear_pilot_diameter", self._short_of(self.sizes.get("rear_pilot_length")))
        return self._mating(face.z, face.diameter, pilot, self._around("input_diameter"), ())

    def _mating(
        self, z: float, covered: float, pilot: Pilot | None, opening: Value[float] | None, rings: tuple[BoltRing, ...]
    ) -> Mating:
        facts, direction = self.gearbox.facts, -1 if self.side == "motor" else 1
        printed = (name for name in (*_TOLERANCES[self.side], *_OF_ALL_SIDES) if name in facts.values)
        tolerances = tuple((facts.fields[name].label, facts.values[name]) for name in printed)
        return Mating(self.side, z, direction, pilot, opening, rings, covered, tolerances, tuple(self.left_out))

    def _has_shoulder(self, rings: tuple[BoltRing, ...]) -> bool:
        """Whether the screws lie outside the pilot. If not, the housing's end bears on the floor of a recess."""
        pilot, outer = self.sizes["housing_pilot_diameter"].value, self.sizes["outer_diameter"].value
        if rings and rings[0].circle:
            return rings[0].circle.value > pilot
        return outer - pilot > 2 * max((ring.thread_mm for ring in rings), default=GUIDE_MM)

    def _pilot(self, kind: PilotKind, name: str, length: Value[float] | None = None) -> Pilot | None:
        if name not in self.sizes:
            self.left_out.append(f"The pilot: its diameter is not printed. Override {name} to add it.")
            return None
        tabled = dict(outline_facts(self.gearbox).values)
        tabled |= find_adapter(self.gearbox, self.envelope.adapter).values if self.envelope.adapter else {}
        printed = tabled.get(f"{name}_fit")
        if f"{name}_mating_fit" in tabled:
            fit = tabled[f"{name}_mating_fit"]
        elif printed and printed.value.startswith("mates "):
            fit = replace(printed, value=printed.value.removeprefix("mates "))
        else:
            rule = f"assumed to suit the gearbox's {printed.value}" if printed else "assumed; none is printed"
            fit = Value("h7" if kind == "spigot" else "H7", "", "estimated", rule)
        return Pilot(kind, name, self.sizes[name], length, fit)

    def _around(self, name: str) -> Value[float]:
        size = self.sizes[name]
        return _resting_on(size, size.value + 2 * CLEARANCE_MM, f"{CLEARANCE_MM:g} mm around {name}")

    def _short_of(self, room: Value[float] | None) -> Value[float]:
        if room is None:
            return Value(GUIDE_MM, "mm", "estimated", "assumed", uncertainty=GUIDE_MM / 2)
        length = min(GUIDE_MM, max(room.value - CLEARANCE_MM, room.value / 2))
        return _resting_on(room, length, f"to stay short of the {room.value:g} mm that there is room for")

    def _rings(self) -> tuple[BoltRing, ...]:
        facts, joint = self.gearbox.facts, self.side
        made = {ring.name: ring for solid in self.envelope.solids for ring in solid.holes}
        if joint == "motor":
            stated, torques, grade = f"{MOTOR_BOLT_COUNT} x {made['motor_bolts'].thread}", None, None
        else:
            bolts, torques = facts.text(f"{joint}_bolts"), facts.text(f"{joint}_bolt_tightening")
            stated, grade = bolts.value if bolts else "", facts.text("bolt_grade")
            if not bolts and (drawn := made.get(f"{joint}_bolts")) and float(drawn.thread[1:]) in THREADS:
                stated = f"{len(drawn.angles)} x {drawn.thread}"
        if not (rings := read_rings(joint, stated)):
            self.left_out.append("The holes: no bolts are printed for this side.")
        each_nm = [float(torque) for torque in torques.value.split("+")] if torques else []
        return tuple(
            self._ring(ring, made.get(f"{joint}_bolts{ring.suffix}"), grade)._replace(
                tightening_nm=Value(each_nm[index], "Nm", torques.provenance, torques.source)
                if torques and len(each_nm) == len(rings)
                else None
            )
            for index, ring in enumerate(rings)
        )

    def _ring(self, ring: Ring, holes: Holes | None, grade: Value[str] | None) -> BoltRing:
        is_tapped = ring.joint != "housing"
        if holes is None:
            self.left_out.append(
                f"The holes for {ring.bolts} x M{ring.thread_mm:g}: their circle is not known. "
                f"Override {ring.name('circle')} to add them."
            )
            return BoltRing(ring.bolts, ring.thread_mm, is_tapped, None, None, None, None, grade, None)
        circle, angle = self.sizes[holes.circle_dimension], self.sizes[holes.angle_dimension]
        within = self.sizes[holes.size_dimension] if is_tapped else self._clamped(holes)
        return BoltRing(ring.bolts, ring.thread_mm, is_tapped, circle, angle, holes, within, grade, None)

    def _clamped(self, holes: Holes) -> Value[float]:
        lengths = list(self._lengths_along(holes))
        least_sure = max(lengths, key=lambda length: length.uncertainty or 0)
        return replace(least_sure, value=round(holes.front - holes.back, 3))

    def _lengths_along(self, holes: Holes) -> Iterator[Value[float]]:
        sizes = self.sizes
        if "flange_thickness" in sizes and abs(holes.front - holes.back - sizes["flange_thickness"].value) < 1e-3:
            yield sizes["flange_thickness"]
            return
        yield from (sizes["length"], sizes["housing_setback"])
        ends = (
            ("housing_pilot_length", holes.front, -sizes["housing_setback"].value),
            ("rear_pilot_length", holes.back, -sizes["length"].value),
        )
        yield from (sizes[name] for name, own, end in ends if name in sizes and abs(own - end) > 1e-3)


def _resting_on(size: Value[float], chosen: float, rule: str) -> Value[float]:
    """A choice of ours is as sure as the size that it makes room for."""
    provenance: Provenance = "estimated" if size.provenance == "estimated" else "derived"
    return Value(round(chosen, 1), "mm", provenance, f"{rule} ({size.source})", uncertainty=size.uncertainty)
