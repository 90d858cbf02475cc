"""The keys of a case that have no property of their own, as the form of further settings groups and names them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from cyclo_cad import units
from cyclo_cad.cases import keys
from cyclo_cad.cases.emergency_stop import STOPPERS
from cyclo_cad.cases.input_stage import STAGE_KEYS
from cyclo_cad.cases.shaft_load_reader import DIRECTIONS
from cyclo_cad.cases.trace.options import ROLES


class Setting(NamedTuple):
    path: tuple[str, ...]  # below its topic's key
    title: str
    hint: str = ""
    form: Literal["figure", "range", "text", "flag", "choice", "ticks"] = "figure"
    key: keys.Key | None = None  # of a figure or a range
    choices: Sequence[str] = ()


class Topic(NamedTuple):
    title: str
    key: str  # empty: its settings are keys of the case itself
    settings: Sequence[Setting]
    repeats: bool = False  # its key may hold a list of entries
    about: str = ""


def _title(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _figures(table: Mapping[str, keys.Key], **titles: str) -> list[Setting]:
    return [Setting((name,), titles.get(name, _title(name)), at.description, key=at) for name, at in table.items()]


def _only(table: Mapping[str, keys.Key], *names: str) -> dict[str, keys.Key]:
    return {name: table[name] for name in names}


def _figure(name: str, title: str, kind: units.Kind, hint: str) -> Setting:
    return Setting((name,), title, hint, key=keys.Key(name, kind, hint, "any"))


def _choice(name: str, title: str, choices: Sequence[str], hint: str) -> Setting:
    return Setting((name,), title, hint, "choice", choices=choices)


def _flag(name: str) -> Setting:
    return Setting((name,), _title(name), keys.FLAGS[name], "flag")


_AMBIENT = _figure("ambient_temperature", "Ambient", units.TEMPERATURE, "One value, or the lowest and the highest")
_LOAD = (
    Setting(("name",), "Name", form="text"),
    *_figures(keys.LOAD, radial="Radial force", axial="Axial force", axial_offset="Its offset"),
    _choice("axial_direction", "Its sign", DIRECTIONS, "Unknown takes the lower limit of pull and push"),
)
_STATES = "Load states do not act at the same time; the worst governs each check."

TOPICS = (
    Topic(
        "Surroundings",
        "",
        (
            _AMBIENT._replace(form="range"),
            Setting(("conditions",), "Conditions", "Each needs the maker's word", "ticks", choices=keys.CONDITIONS),
        ),
    ),
    Topic("Your own limits", "limits", _figures(keys.LIMITS, windup="Wind-up", frequency="Lowest frequency")),
    Topic("Pins and options", "", (_flag("dowel_pins"), _flag("low_lost_motion"))),
    Topic(
        "More about the load",
        "",
        (
            *_figures(_only(keys.CASE, "peak_torque", "stroke", "load_inertia")),
            _choice("starting_load", "Starting load", keys.CHOICES["starting_load"], "Started direct on line"),
        ),
    ),
    Topic(
        "Computed emergency stop",
        "emergency_stop",
        (
            _choice("by", "Stopped by", STOPPERS, "The motor's brake, its peak torque, or both"),
            _figure("time", "Or in a time", units.TIME, "How long the stop takes"),
            _figure("load_torque", "Load torque", units.TORQUE, "It drives the load on while it stops"),
        ),
        about="For a typed cycle. With moves, choose the stop under Motion.",
    ),
    Topic("Typed load on the output", "output_load", _LOAD, repeats=True, about=_STATES),
    Topic("Typed load on the input", "input_load", _LOAD, repeats=True, about=_STATES),
    Topic("Wheel on the output", "output_element", _figures(keys.ELEMENT)),
    Topic("Wheel on the input", "input_element", _figures(keys.ELEMENT)),
    Topic(
        "Belt or gears before the input",
        "input_stage",
        _figures(STAGE_KEYS, motor_side_inertia="Motor wheel's inertia", input_side_inertia="Input wheel's inertia"),
    ),
    Topic(
        "Factors by name, and at the input",
        "factors",
        _figures(keys.FACTORS | keys.INPUT_FACTORS),
        about="Give each factor here or under Duty. A factor may be a word, such as light or timing belt.",
    ),
    Topic(
        "Ratings of a Cyclo 6000",
        "ratings",
        (
            Setting(("gearbox",), "Gearbox", "The frame and ratio that they are for, such as 6135-29", "text"),
            *_figures(keys.RATINGS, emergency_stop_torque="Stop torque"),
            Setting(("source",), "Source", "Where you have looked them up", "text"),
        ),
        repeats=True,
    ),
    Topic(
        "Drive trace",
        "cycle",
        (
            Setting(("trace",), "File", "A CSV file, relative to the document", "text"),
            _figure("from", "From", units.TIME, "Where the cycle starts, counted from the first row"),
            _figure("to", "To", units.TIME, "Where the cycle ends, counted from the first row"),
            _figure("sample_period", "Sample period", units.TIME, "Where the file gives no times"),
            _figure("standstill", "Standstill", units.SPEED, "Speeds up to this one are a pause"),
            _figure("wraps_at", "Wraps at", units.ANGLE, "The position at which the count starts again"),
            _choice("between_samples", "Between samples", ("hold", "linear"), "A row holds, or ramps to the next"),
            _choice("decimal", "Decimal mark", ("point", "comma"), "Where the numbers do not show it"),
        ),
        about="A recorded cycle, in place of the segments.",
    ),
    Topic(
        "Drive trace: headings",
        "cycle",
        [Setting(("columns", role), _title(role), "The heading of that column", "text") for role in ROLES],
        about="Only where the file has names of its own.",
    ),
    Topic(
        "Drive trace: units",
        "cycle",
        [Setting(("units", role), _title(role), "It may carry a scale, as in 0.1 rpm", "text") for role in ROLES],
        about="Only for a column that names no unit.",
    ),
)
