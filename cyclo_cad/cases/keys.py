"""The case file's single values, stated once for the reader, the writer and the JSON Schema."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from cyclo_cad import units
from cyclo_cad.yamlio import Node

SMALLEST_POSITIVE = 1e-9


class Key(NamedTuple):
    attribute: str
    kind: units.Kind | None  # None: a plain number
    description: str
    bound: Literal["any", "size", "not negative", "positive", "factor"] = "positive"  # size: the sign is dropped
    unit: str = ""  # the attribute's unit, where it is not the kind's own
    names: Mapping[str, float] = {}  # words that stand for a number

    @property
    def scale(self) -> float:
        return units.unit_factor(self.unit, self.kind) if self.unit and self.kind else 1.0

    def name_in(self, node: Node) -> str:
        return node.choice(self.names) if self.names and node.text()[:1].isalpha() else ""

    def read(self, node: Node) -> float:
        if name := self.name_in(node):
            return self.names[name]
        value = node.quantity(self.kind) / self.scale if self.kind else node.number()
        if self.bound == "factor" and value < 1:
            raise node.error("a factor is 1 or more; a smaller one would lower the load")
        if self.bound == "positive" and value < SMALLEST_POSITIVE:
            raise node.error("this must be above zero")
        if self.bound == "not negative" and value < 0:
            raise node.error("this cannot be negative")
        return abs(value) if self.bound == "size" else value

    def write(self, value: float) -> str | float:
        return f"{float(value)!r} {self.unit or self.kind.unit}" if self.kind else float(value)


def read_values(entries: Mapping[str, Node], keys: Mapping[str, Key]) -> dict[str, Any]:
    """Return the entries that are among `keys`, by attribute."""
    return {key.attribute: key.read(entries[name]) for name, key in keys.items() if name in entries}


def write_values(holder: object, keys: Mapping[str, Key]) -> dict[str, str | float]:
    found = {name: (key, getattr(holder, key.attribute)) for name, key in keys.items()}
    return {name: key.write(value) for name, (key, value) in found.items() if value is not None}


COUPLINGS = {"direct": 1.0, "chain": 1.0, "gear": 1.25, "timing belt": 1.25, "v-belt": 1.5}
SHOCKS = {"uniform": 1.0, "light": 1.2, "severe": 1.6}

CASE = {
    "ratio": Key("ratio", None, "The ratio that figures given at the input assume"),
    "max_input_speed": Key("max_input_speed_rpm", units.SPEED, "The top speed at the input", "size"),
    "max_output_speed": Key("max_output_speed_rpm", units.SPEED, "The top speed at the output", "size"),
    "peak_torque": Key("peak_torque_nm", units.TORQUE, "An output torque that occurs outside the cycle", "size"),
    "emergency_stop_torque": Key("emergency_stop_torque_nm", units.TORQUE, "At the output", "size"),
    "stroke": Key("stroke_deg", units.ANGLE, "The output's travel between reversals"),
    "required_life": Key("required_life_h", units.TIME, "Hours of running this cycle, pauses included", unit="h"),
    "load_inertia": Key("load_inertia_kgm2", units.INERTIA, "About the output's axis", "not negative"),
}
FACTORS = {
    "coupling": Key("coupling", None, "How the load is coupled", "factor", names=COUPLINGS),
    "shock": Key("shock", None, "How rough the service is", "factor", names=SHOCKS),
}
INPUT_FACTORS = {
    f"input_{name}": key._replace(description=f"{key.description}, at the input") for name, key in FACTORS.items()
}
ELEMENT = {
    "pitch_radius": Key("pitch_radius_mm", units.LENGTH, "Of the sprocket, gear or pulley"),
    "distance": Key("distance_mm", units.LENGTH, "From the face to the element's middle", "any"),
}
LIMITS = {
    "windup": Key("windup_arcmin", units.ANGLE, "The most twist at the peak torque", unit="arcmin"),
    "tilt": Key("tilt_arcmin", units.ANGLE, "The most tilt of the output", unit="arcmin"),
    "frequency": Key("frequency_hz", units.FREQUENCY, "The lowest first torsional frequency"),
    "starting_time": Key("starting_time_s", units.TIME, "The longest run-up, started direct on line"),
    "static_safety": Key("static_safety", None, "Of a cross roller bearing; 3 for high running accuracy", "factor"),
}
MOTOR = {
    "shaft_diameter": Key("shaft_diameter_mm", units.LENGTH, "Of the motor's shaft"),
    "shaft_length": Key("shaft_length_mm", units.LENGTH, "From the motor's flange face"),
    "spigot": Key("spigot_diameter_mm", units.LENGTH, "The diameter of the motor's centring spigot"),
    "bolt_circle": Key("bolt_circle_mm", units.LENGTH, "The diameter of the motor's bolt circle"),
    "bolt_hole": Key("bolt_hole_mm", units.LENGTH, "The diameter of the four holes in the motor's flange"),
    "rated_torque": Key("rated_torque_nm", units.TORQUE, "The motor's continuous torque"),
    "peak_torque": Key("peak_torque_nm", units.TORQUE, "The most that motor and drive give"),
    "starting_torque": Key("starting_torque_nm", units.TORQUE, "An induction motor's torque at standstill"),
    "brake_torque": Key("brake_torque_nm", units.TORQUE, "Of the motor's brake"),
    "max_speed": Key("max_speed_rpm", units.SPEED, "The motor's top speed"),
    "inertia": Key("inertia_kgm2", units.INERTIA, "Of the rotor, with its brake"),
    "mass": Key("mass_kg", units.MASS, "Of the motor, with its brake"),
    "flange_size": Key("flange_size_mm", units.LENGTH, "The side of the motor's square flange"),
    "flange_thickness": Key("flange_thickness_mm", units.LENGTH, "Of the motor's flange, under the screws' heads"),
    "body_length": Key("body_length_mm", units.LENGTH, "From the motor's flange face to its rear end"),
}
MOTOR_FLANGE = ("shaft_diameter", "shaft_length", "spigot", "bolt_circle")  # these choose the adapter
RATINGS = {
    "input_speed": Key("input_speed_rpm", units.SPEED, "The speed for which the figures were looked up"),
    "rated_torque": Key("rated_torque_nm", units.TORQUE, "The allowable output torque"),
    "service_factor": Key("service_factor", None, "The load factor for the daily hours and the starts", "factor"),
    "peak_torque": Key("peak_torque_nm", units.TORQUE, "The allowable output torque when starting and braking"),
    "emergency_stop_torque": Key("emergency_torque_nm", units.TORQUE, "The allowable momentary output torque"),
    "radial_load": Key("radial_load_n", units.FORCE, "Pro of the standard slow speed shaft"),
    "input_radial_load": Key("input_radial_load_n", units.FORCE, "The high speed shaft's lowest Pro up to this speed"),
}
SEGMENT = {
    "time": Key("time", units.TIME, "How long the segment lasts", "not negative"),
    "input_speed": Key("input_speed", units.SPEED, "The segment's mean: half the top speed for a ramp", "any"),
    "output_speed": Key("output_speed", units.SPEED, "The segment's mean, at the output", "any"),
    "torque": Key("torque", units.TORQUE, "At the output", "any"),
}
LOAD = {
    "radial": Key("radial", units.FORCE, "The force across the axis", "size"),
    "distance": Key("distance", units.LENGTH, "From the face to the radial force; the bearing's share is added", "any"),
    "axial": Key("axial", units.FORCE, "The force along the axis; positive pulls", "any"),
    "axial_offset": Key("axial_offset", units.LENGTH, "From the axis to the axial force", "size"),
    "moment": Key("moment", units.TORQUE, "A further tilting couple, added at its worst", "size"),
}
STOP_STATES = {
    "allowance": Key("allowance", None, "For stops that begin between the simulated ones", "factor"),
    "ratio": Key("ratio", None, "The exact ratio with which the states were found"),
}
STOP_STATE = {
    "inertia": Key("inertia_kgm2", units.INERTIA, "Of the load, in this pose", "not negative"),
    "load_torque": Key("load_torque_nm", units.TORQUE, "Of all else; positive drives the load on", "any"),
    "speed": Key("speed_rpm", units.SPEED, "At the output; in a timed stop, when it began", "size"),
}

FLAGS = {
    "output_supported": "Bearings of your own take every force and moment, and the output gets torque alone",
    "dowel_pins": "The joints of the output and the housing have dowel pins beside their bolts",
    "low_lost_motion": "The gearbox is ordered with the lower lost motion that series A offers",
}
CHOICES = {
    "fixed": ("housing", "flange"),
    "basis": ("typed", "static", "swept", "dynamic"),
    "starting_load": ("constant", "square law"),
}
CONDITIONS = (
    "helical input gear",
    "bevel input gear",
    "hot housing",
    "outdoors",
    "dust",
    "corrosive air",
    "humid air",
    "high altitude",
    "very frequent starts",
)
TEXT_LISTS = ("open_items", "masses_left_out", "notes", "warnings", "motor_open_items")
