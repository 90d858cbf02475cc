"""What a machine asks of a gearbox. None always means "not given", never zero."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cached_property
from typing import Literal

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.emergency_stop import EmergencyStop
from cyclo_cad.cases.input_stage import InputStage
from cyclo_cad.cases.keys import SHOCKS
from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.cases.stop_states import StopStates

CASE_FORMAT = 1


@dataclass(frozen=True)
class Factors:
    coupling: float | None = None
    shock: float | None = None
    shock_name: str = field(default="", compare=False, kw_only=True)  # a series may have its own figure for it

    @property
    def named_shock(self) -> str:
        """The name by which the shock was given, unless a program has changed the figure since."""
        return self.shock_name if SHOCKS.get(self.shock_name) == self.shock else ""


@dataclass(frozen=True)
class DriveElement:
    """A sprocket, gear or pulley, whose radial force is the shaft's torque over its pitch radius."""

    pitch_radius_mm: float
    distance_mm: float


@dataclass(frozen=True)
class Limits:
    """The user's own limits."""

    windup_arcmin: float | None = None
    tilt_arcmin: float | None = None
    frequency_hz: float | None = None  # the lowest acceptable
    static_safety: float | None = None
    starting_time_s: float | None = None


@dataclass(frozen=True)
class Motor:
    shaft_diameter_mm: float | None = None
    shaft_length_mm: float | None = None
    spigot_diameter_mm: float | None = None
    bolt_circle_mm: float | None = None
    rated_torque_nm: float | None = None
    peak_torque_nm: float | None = None
    brake_torque_nm: float | None = None
    max_speed_rpm: float | None = None
    inertia_kgm2: float | None = None
    starting_torque_nm: float | None = None
    name: str = ""
    mass_kg: float | None = None  # with its brake
    flange_size_mm: float | None = None  # the side of its square
    flange_thickness_mm: float | None = None  # under the screws' heads
    body_length_mm: float | None = None  # from the flange's face to the rear end
    bolt_hole_mm: float | None = None

    @property
    def is_stated(self) -> bool:
        """Whether there is a motor to check. A flange, a brake and an inertia alone serve the adapter and the stop."""
        ratings = (self.rated_torque_nm, self.peak_torque_nm, self.max_speed_rpm)
        return bool(self.name) or any(rating is not None for rating in ratings)

    @property
    def contradiction(self) -> str:
        """What no real motor has, as when two columns are exchanged or a unit is wrong."""
        ordered = (
            ("rated torque", self.rated_torque_nm, "peak torque", self.peak_torque_nm, "Nm"),
            ("shaft diameter", self.shaft_diameter_mm, "spigot", self.spigot_diameter_mm, "mm"),
            ("spigot", self.spigot_diameter_mm, "bolt circle", self.bolt_circle_mm, "mm"),
            ("spigot", self.spigot_diameter_mm, "flange size", self.flange_size_mm, "mm"),
            ("flange thickness", self.flange_thickness_mm, "body length", self.body_length_mm, "mm"),
        )
        for small, smaller, large, larger, unit in ordered:
            if smaller and larger and smaller > larger:
                return f"the {small} of {smaller:g} {unit} is more than the {large} of {larger:g} {unit}"
        if self.bolt_circle_mm and self.flange_size_mm and self.bolt_circle_mm >= math.sqrt(2) * self.flange_size_mm:
            return f"the bolt circle of {self.bolt_circle_mm:g} mm misses a flange of {self.flange_size_mm:g} mm square"
        return ""

    @property
    def gives_flange(self) -> bool:
        return any((self.shaft_diameter_mm, self.spigot_diameter_mm, self.bolt_circle_mm))


@dataclass(frozen=True)
class UserRatings:
    """Figures that the user has looked up for one frame and ratio. They hold for no other, nor at a higher speed."""

    gearbox: str  # the bare frame and ratio: 6135-29
    input_speed_rpm: float
    rated_torque_nm: float | None = None
    service_factor: float | None = None
    peak_torque_nm: float | None = None
    emergency_torque_nm: float | None = None
    radial_load_n: float | None = None
    input_radial_load_n: float | None = None
    source: str = ""


@dataclass(frozen=True, eq=False)
class LoadCase:
    """A load case, as `read_case` returns it."""

    name: str = ""
    ratio: float | None = None  # the nominal ratio that figures at the input assume
    fixed: Literal["housing", "flange"] = "housing"
    cycle: Cycle | None = None
    max_input_speed_rpm: float | None = None
    max_output_speed_rpm: float | None = None
    peak_torque_nm: float | None = None  # reached outside the cycle's steps, such as in the worst pose
    emergency_stop_torque_nm: float | None = None
    emergency_stop: EmergencyStop | None = None  # of this and the torque above, the larger counts
    stroke_deg: float | None = None
    output_load: ShaftLoads | None = None
    output_element: DriveElement | None = None  # adds to `output_load` at its worst
    output_supported: bool = False  # an outside bearing takes every force on the output
    input_load: ShaftLoads | None = None
    input_element: DriveElement | None = None
    factors: Factors = field(default_factory=Factors)
    input_factors: Factors = field(default_factory=Factors)  # what is None here is taken from `factors`
    required_life_h: float | None = None
    ambient_c: tuple[float, float] | None = None  # lowest, highest
    conditions: tuple[str, ...] = ()  # of service, that the catalogue leaves to the maker
    load_inertia_kgm2: float | None = None  # about the output axis
    gravity: tuple[float, float, float] | None = None  # its direction in the gearbox's frame
    limits: Limits = field(default_factory=Limits)
    motor: Motor = field(default_factory=Motor)
    starting_load: Literal["constant", "square law"] = "constant"  # how the load's torque grows with its speed
    ratings: tuple[UserRatings, ...] = ()
    basis: Literal["typed", "static", "swept", "dynamic"] = "typed"  # how the loads were found
    open_items: tuple[str, ...] = ()  # loads that could not be established; with any, nothing passes
    masses_left_out: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # how figures were derived
    warnings: tuple[str, ...] = ()  # likely slips in the input
    stop_states: StopStates | None = None  # found from a machine's parts
    dowel_pins: bool = False  # in the joints of the output and the housing
    low_lost_motion: bool = False  # the gearbox is ordered with that option
    motor_open_items: tuple[str, ...] = ()  # they keep only the motor from passing
    input_stage: InputStage | None = None  # between the motor and the input
    # Checks that the maker is supposed to agree to, each up to a utilisation. No file or document can give them.
    agreed: tuple[tuple[str, float], ...] = field(default=(), repr=False, kw_only=True)

    @cached_property
    def stopping_motor(self) -> Motor:
        """The motor as the input feels it in a stop."""
        motor, stage = self.motor, self.input_stage
        if stage is None:
            return motor
        return Motor(
            brake_torque_nm=motor.brake_torque_nm and stage.braking_nm(motor.brake_torque_nm),
            peak_torque_nm=motor.peak_torque_nm and stage.braking_nm(motor.peak_torque_nm),
            inertia_kgm2=motor.inertia_kgm2 and stage.braked_kgm2(motor.inertia_kgm2),
        )

    @cached_property
    def faults(self) -> tuple[str, ...]:
        """What no reader lets through, but a program can put in. With any, nothing passes."""
        found = [f"The case's {name} is not a usable number." for name in _unusable(self)]
        factors = (self.factors.coupling, self.factors.shock, self.input_factors.coupling, self.input_factors.shock)
        if any(factor is not None and factor < 1 for factor in factors):
            found.append("A factor is below 1.")
        return tuple(found)


def _unusable(part: object, name: str = "") -> Iterator[str]:
    if isinstance(part, Cycle | ShaftLoads):
        if not part.is_sound:
            yield name
    elif isinstance(part, float):
        if not math.isfinite(part):
            yield name
    elif isinstance(part, tuple):
        for entry in part:
            yield from _unusable(entry, name)
    elif is_dataclass(part):
        for entry in fields(part):
            yield from _unusable(getattr(part, entry.name), entry.name)
