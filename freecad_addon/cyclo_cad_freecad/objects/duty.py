"""What is typed on a gearbox, as a load case. It goes through the reader of case files, and gets the same scrutiny."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path

from cyclo_cad import yamlio
from cyclo_cad.cases.keys import FLAGS, MOTOR, write_values
from cyclo_cad.cases.load_case import LoadCase, Motor
from cyclo_cad.cases.motor_list import read_motor
from cyclo_cad.cases.reader import case_from
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.yamlio import Node
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.stored import DocumentObject, Property
from cyclo_cad_freecad.objects.cycle import SEGMENTS

_FLOAT = "App::PropertyFloat"
_CHOICE = "App::PropertyEnumeration"

DUTY_PROPERTIES = (
    Property(_CHOICE, "SpeedAt", "Duty", "The side that the speeds are given at", ["Input", "Output"]),
    Property(_FLOAT, "MaxSpeedRpm", "Duty", "The top speed in rpm, at the same side as the other speeds. 0: not given"),
    Property("App::PropertyMoment", "EmergencyStopTorque", "Duty", "Output torque in an emergency stop. 0: not given"),
    Property(_FLOAT, "ShockFactor", "Duty", "The catalogue's shock factor. 0: not given"),
    Property(_FLOAT, "CouplingFactor", "Duty", "The catalogue's coupling factor. 0: not given"),
    Property(_FLOAT, "RequiredLifeHours", "Duty", "Hours of running, pauses included. 0: not given"),
    Property(_CHOICE, "FixedMember", "Duty", "The side that stands still", ["Housing", "Flange"]),
    Property("App::PropertyBool", "OutputSupported", "Duty", FLAGS["output_supported"]),
    Property("App::PropertyStringList", "CaseSettings", "Duty", "Further keys of a case file, as YAML"),
)


class _Entry(Node):
    """A value that stands in a property and not on a line of a file."""

    @property
    def place(self) -> str:
        return f"{self.file}, {self.key}" if self.key else self.file


def read_duty(obj: DocumentObject, motor: Motor | None = None) -> LoadCase:
    """Return the case without the annotated loads. `motor` has the figures of its Motor object."""
    entries, settings = _property_entries(obj), case_settings(obj)
    if "factors" in entries and "factors" in settings:
        own, further = entries["factors"].mapping(), settings["factors"].mapping()
        if not own.keys() & further.keys():
            entries["factors"] = _Entry(own | further, settings.pop("factors").place, 0, "")
    for key in sorted(entries.keys() & settings.keys()):
        raise settings[key].error("a property of the gearbox gives this too; put all its figures into one of the two")
    label, folder = quoted(obj.Label), Path(obj.Document.FileName).parent
    if motor:  # before the cycle is read, as a trace may be in per cent of its torque
        motor = _merged(motor, settings["motor"], folder) if "motor" in settings else motor
        written = {"name": motor.name, **write_values(motor, MOTOR)}
        figures: dict[str, Node] = {key: _Entry(str(text), quoted(motor.name), 0, key) for key, text in written.items()}
        settings["motor"] = _Entry(figures, label, 0, "motor")
    return case_from(_Entry(entries | settings, label, 0, ""), folder, obj.Label)


def typed_case(obj: DocumentObject, motor: Motor | None = None) -> LoadCase:
    """As `read_duty`, but what cannot be read becomes an open item."""
    try:
        return read_duty(obj, motor)
    except InputError as error:
        return LoadCase(name=obj.Label, motor=motor or Motor(), open_items=(str(error),))


def _merged(motor: Motor, node: Node, folder: Path) -> Motor:
    typed = read_motor(node, folder)
    for name, key in MOTOR.items():
        own, other = getattr(motor, key.attribute), getattr(typed, key.attribute)
        if own and other and not math.isclose(own, other, rel_tol=1e-6):
            raise node.error(
                f"its {name} is {key.write(other)}, but that of {quoted(motor.name)} is {key.write(own)}. Run Motor "
                "and enter the right one."
            )
        motor = replace(motor, **{key.attribute: own or other})
    return motor


def case_settings(obj: DocumentObject) -> dict[str, Node]:
    lines = obj.CaseSettings
    if all(line.strip()[:1] in ("", "#") for line in lines):
        return {}
    return yamlio.parse("\n".join(lines), f"{quoted(obj.Label)}, CaseSettings").mapping()


def _property_entries(obj: DocumentObject) -> dict[str, Node]:
    label, side = quoted(obj.Label), obj.SpeedAt.lower()

    def figure(name: str, unit: str) -> Node:
        if not hasattr(obj, name):
            raise InputError(f"{label}: the property {name} has been removed. Enter the cycle again.")
        return _Entry(f"{quantities.read(obj, name)!r} {unit}".strip(), label, 0, name)

    def given(figures: dict[str, tuple[str, str]]) -> dict[str, Node]:
        return {key: figure(name, unit) for key, (name, unit) in figures.items() if quantities.read(obj, name)}

    def segment(prefix: str) -> Node:
        columns = {"time": ("Time", "s"), f"{side}_speed": ("SpeedRpm", "rpm"), "torque": ("Torque", "Nm")}
        return _Entry({key: figure(prefix + name, unit) for key, (name, unit) in columns.items()}, label, 0, prefix)

    entries = given(
        {
            f"max_{side}_speed": ("MaxSpeedRpm", "rpm"),
            "emergency_stop_torque": ("EmergencyStopTorque", "Nm"),
            "required_life": ("RequiredLifeHours", "h"),
        }
    )
    if factors := given({"shock": ("ShockFactor", ""), "coupling": ("CouplingFactor", "")}):
        entries["factors"] = _Entry(factors, label, 0, "factors")
    if count := SEGMENTS.count(obj):
        entries["cycle"] = _Entry([segment(f"Segment{number}") for number in range(1, count + 1)], label, 0, "cycle")
    if obj.FixedMember == "Flange":
        entries["fixed"] = _Entry("flange", label, 0, "FixedMember")
    if obj.OutputSupported:
        entries["output_supported"] = _Entry("true", label, 0, "OutputSupported")
    return entries
