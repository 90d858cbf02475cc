"""What a document stores about motion: one object for each axis."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from cyclo_cad.mechanics.profiles import PROFILES
from cyclo_cad_freecad.document import quantities
from cyclo_cad_freecad.document.instances import Reference, as_reference, normalised
from cyclo_cad_freecad.document.stored import (
    DOCUMENT_FORMAT,
    MECHANISMS_FORMAT,
    DocumentObject,
    Property,
    Stored,
    is_being_edited,
    objects_of,
)
from cyclo_cad_freecad.objects.load import reference_of, set_reference
from cyclo_cad_freecad.objects.rows import Rows

AUTOMATIC, RANGE, AS_DRAWN = SWEEPS = ["Automatic", "Range", "As drawn"]
NO_STOP, *_, BY_TIME = STOPS = ["Not given", "Brake", "Drive", "Both", "Time"]
USE, IGNORE = "Use", "Ignore"
SIMULATIONS = [AUTOMATIC, USE, IGNORE]

STORED_AS = "cyclo_cad_freecad.motion.objects"  # the path that documents name
_CHOICE = "App::PropertyEnumeration"
_DEGREES = _FLOAT = "App::PropertyFloat"  # FreeCAD's angle property stops at 360
_TIME = "App::PropertyTime"
_TORQUE = "App::PropertyMoment"
_LINK = "App::PropertyLinkSubHidden"
_LINKS = "App::PropertyLinkSubListHidden"

MOVE_COLUMNS = {
    "Name": ("App::PropertyString", "What loads call this move and its dwell"),
    "AngleDeg": (_DEGREES, "How far the output turns against the housing, in degrees, with its sign"),
    "Time": (_TIME, "From rest to rest"),
    "Dwell": (_TIME, "The pause after the move"),
    "Ramp": (_TIME, "The time to start, and again to stop. 0: a third of the move's time"),
    "Profile": (_CHOICE, "An S-curve starts softly, and peaks at twice a trapezoid's acceleration"),
    "ProcessTorque": (_TORQUE, "Resists the move"),
    "HoldingTorque": (_TORQUE, "Acts in the dwell, in the worse direction"),
}
MOVE_TITLES = {
    "Name": "Move",
    "AngleDeg": "Angle",
    **{column: column for column in ("Distance", "Time", "Dwell", "Ramp", "Profile")},
    "ProcessTorque": "Process torque",
    "HoldingTorque": "Holding torque",
    "ProcessForce": "Process force",
    "HoldingForce": "Holding force",
}
MOVES = Rows("Move", "Cycle", MOVE_COLUMNS, {"Profile": list(PROFILES)})
SIMULATION = Property(_CHOICE, "Simulation", "Cycle", "Whether the assembly's simulation is its motion", SIMULATIONS)


class Motion(Stored):
    __module__ = STORED_AS
    KIND = "Motion"
    PROPERTIES = (
        Property(_LINK, "Gearbox", "Axis", "The gearbox that drives this axis"),
        Property(_LINKS, "Carries", "Axis", "Parts that ride on it although no joint says so"),
        Property(
            _LINKS,
            "Excludes",
            "Axis",
            "Parts whose mass is left out: only what the real machine lacks, or a load stands for",
        ),
        Property(_DEGREES, "StartAngleDeg", "Cycle", "Where the first move starts, counted as the output angle is"),
        Property(_TORQUE, "FrictionTorque", "Cycle", "Resists every move"),
        Property("App::PropertyString", "AnglesFile", "Cycle", "A CSV file of angles over time, in place of moves"),
        Property("App::PropertyString", "AnglesColumn", "Cycle", "The heading of this axis's column in that file"),
        Property("App::PropertyString", "AnglesUnit", "Cycle", "The unit of that column, if the file names none"),
        Property("App::PropertyString", "AnglesTimeUnit", "Cycle", "The unit of the file's times, if it names none"),
        Property(_CHOICE, "Sweep", "Range", "Automatic: where the moves go, or without moves a whole turn", SWEEPS),
        Property(_DEGREES, "RangeFromDeg", "Range", "One end of the range, counted as the output angle is"),
        Property(_DEGREES, "RangeToDeg", "Range", "Its other end"),
        Property(_CHOICE, "StopBy", "Emergency stop", "What stops the axis, or that the time is known", STOPS),
        Property(_TIME, "StopTime", "Emergency stop", "From the top speed to rest"),
        Property(_TORQUE, "BrakeTorque", "Emergency stop", "Of the motor's brake. 0: not given"),
        Property(_TORQUE, "MotorPeakTorque", "Emergency stop", "The most that the drive gives. 0: not given"),
        Property(_FLOAT, "MotorInertiaKgCm2", "Emergency stop", "Of rotor and brake, in kg cm2. 0: not given"),
        Property(
            _FLOAT, "SharePercent", "Axis", "The most of the torque that it gets beside other gearboxes. 0: not given"
        ),
        SIMULATION,
    )

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        if name in ("SharePercent", "Simulation") and is_being_edited(obj):
            _state_format(obj)

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        super().onDocumentRestored(obj)
        _state_format(obj)  # it may have been edited without the add-on


def _state_format(obj: DocumentObject) -> None:
    is_new = getattr(obj, "SharePercent", 0) or getattr(obj, "Simulation", AUTOMATIC) != AUTOMATIC
    due = MECHANISMS_FORMAT if is_new else DOCUMENT_FORMAT
    if due != obj.CycloFormat <= MECHANISMS_FORMAT:
        obj.CycloFormat = due


class MoveRow(NamedTuple):
    """A figure given as text is a FreeCAD expression."""

    name: str
    angle_deg: float | str = 0.0
    time_s: float | str = 0.0
    dwell_s: float | str = 0.0
    ramp_s: float | str = 0.0
    profile: str = PROFILES[0]
    process_torque_nm: float | str = 0.0
    holding_torque_nm: float | str = 0.0


def add_motion(gearbox: DocumentObject | Reference, moves: Sequence[MoveRow] = (), **properties: Any) -> DocumentObject:
    """Figures among the properties are in Nm, s and the unit in their name."""
    target, sub = as_reference(gearbox)
    obj = Motion.create(target.Document, "Motion")
    obj.Label = f"{target.getSubObject(sub, retType=1).Label} motion"
    set_reference(obj, "Gearbox", (target, sub))
    MOVES.store(obj, moves)
    for name, value in properties.items():
        if isinstance(value, int | float):
            quantities.write(obj, name, value)
        elif isinstance(value, list):
            set_parts(obj, name, list(map(as_reference, value)))
        else:
            setattr(obj, name, value)
    return obj


def motion_of(gearbox: DocumentObject | Reference) -> DocumentObject | None:
    target, sub = normalised(as_reference(gearbox))
    found = (obj for obj in objects_of(target.Document, "Motion") if reference_of(obj, "Gearbox") == (target, sub))
    return next(found, None)


def parts_of(obj: DocumentObject, name: str) -> list[Reference]:
    return [(target, sub) for target, subs in getattr(obj, name) for sub in subs or [""]]


def set_parts(obj: DocumentObject, name: str, parts: Sequence[Reference]) -> None:
    setattr(obj, name, list(dict.fromkeys(map(normalised, parts))))
