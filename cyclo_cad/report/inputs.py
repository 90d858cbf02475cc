"""Every input of the case, marked supplied, derived or default."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from cyclo_cad.cases import keys
from cyclo_cad.cases.input_stage import STAGE_KEYS
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.checks.load_states import NOISE, has_components
from cyclo_cad.checks.result import Result
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.report.markup import Content, Markup, bullets, table, tag, titled
from cyclo_cad.report.wording import NOT_GIVEN, amount, badge, figure

MOST_LISTED_STATES = 12

# What the add-on works out from an assembly, or adds the assembly's loads to.
_FROM_ASSEMBLY = ("max_output_speed", "peak_torque", "emergency_stop_torque", "stroke", "load_inertia")
_ALSO_IN_THE_CYCLE = ("ratio", "max_output_speed", "peak_torque", "stroke")  # so not missed when absent
_ABOUT_VECTORS = (
    "Mx and My are about the centre of the face, and include the forces' own moments. The mean x is where the radial "
    "forces act, weighted by their size: it adds no moment, and serves the limit on the lever and a shaft's position "
    "factor."
)
_ORIGINS = (
    "Origins: supplied by the designer; derived from other figures; a default where the case is silent; printed in "
    "the catalogue; estimated where it is neither printed nor derivable; user where it was entered for the catalogue."
)


class Input(NamedTuple):
    label: str
    value: str | None  # None: not given
    origin: str = "supplied"
    remark: str = ""


def inputs_section(result: Result) -> Content:
    case = result.case
    entries = list(_inputs(case))
    rows = [(label, value, badge(origin), remark) for label, value, origin, remark in entries if value is not None]
    absent = [entry.label.lower() for entry in entries if entry.value is None]
    absent += [f"{side} load" for side in ("output", "input") if not _has_load(case, side)]
    return [
        table((("Input", 30, ""), ("Value", 17, "number"), ("Origin", 11, ""), ("Remark", 42, "source")), rows),
        tag("p", tag("b", "Not given: "), ", ".join(absent), ".") if absent else None,
        titled("Loads on the output", _states_table(result, "output", case.output_load), "whole"),
        titled("Loads on the input", _states_table(result, "input", case.input_load), "whole"),
        titled("How figures were derived", bullets(case.notes)),
        tag("p", _ORIGINS, class_="source"),
    ]


def _has_load(case: LoadCase, side: str) -> bool:
    if side == "output":
        return bool(case.output_load or case.output_element or case.output_supported)
    return bool(case.input_load or case.input_element)


def _inputs(case: LoadCase) -> Iterator[Input]:
    for name, entry in zip(keys.CASE, _by_keys(case, keys.CASE), strict=True):
        has_stand_in = name in _ALSO_IN_THE_CYCLE or (name == "emergency_stop_torque" and case.emergency_stop)
        if entry.value is None and has_stand_in:
            continue
        is_derived = case.basis != "typed" and name in _FROM_ASSEMBLY
        yield (
            entry._replace(origin="derived", remark="From the assembly and what is typed in it")
            if is_derived
            else entry
        )
    for entry in _by_keys(case.factors, keys.FACTORS, after=" factor"):
        if entry.label == "Shock factor" and case.factors.named_shock:
            entry = entry._replace(value=case.factors.named_shock, remark="The checks give this series' figure for it")
        yield entry if entry.value else entry._replace(value="1", origin="default", remark="Not given in the case")
    yield Input("Fixed member", case.fixed, *(("default", "The output turns") if case.fixed == "housing" else ()))
    yield Input("Ambient temperature", case.ambient_c and ambient_text(case.ambient_c))
    if case.conditions:
        yield Input("Service conditions", ", ".join(case.conditions))
    for key, description in keys.FLAGS.items():
        if getattr(case, key):
            yield Input(key.replace("_", " ").capitalize(), "yes", remark=description)
    if case.gravity:
        direction = ", ".join(f"{round(part, 3) + 0.0:g}" for part in case.gravity)
        origin = "supplied" if case.basis == "typed" else "derived"
        yield Input("Direction of gravity", direction, origin, "x, y, z in the gearbox's frame")
    if stop := case.emergency_stop:
        how = (
            f"by {stop.by}".replace("both", "brake and drive")
            if stop.time_s is None
            else f"in {amount(stop.time_s, 's')}"
        )
        yield Input("Emergency stop", how, remark="Its torque is worked out in the check")
    if states := case.stop_states:
        count = str(len(states.torque) + len(states.bearing))
        yield Input("Worst instants of the stop", count, "derived", "From the machine; each check prints its own")
    if case.limits.starting_time_s is not None or case.starting_load != "constant":
        origin = "default" if case.starting_load == "constant" else "supplied"
        yield Input("Load while starting", case.starting_load, origin, "How its torque grows with the speed")
    for ratings in case.ratings:
        yield Input("Ratings looked up for", ratings.gearbox, remark=ratings.source)
        yield from (entry for entry in _by_keys(ratings, keys.RATINGS, "rating, ") if entry.value is not None)
    if case.motor.name:
        yield Input("Motor", case.motor.name)
    optional = (
        _by_keys(case.input_factors, keys.INPUT_FACTORS, after=" factor"),
        _by_keys(case.output_element, keys.ELEMENT, "output's drive element, "),
        _before_the_input(case),
        _by_keys(case.limits, keys.LIMITS, "own limit, "),
        _by_keys(case.motor, keys.MOTOR, "motor, "),
    )
    yield from (entry for group in optional for entry in group if entry.value is not None)


def _before_the_input(case: LoadCase) -> Iterator[Input]:
    is_derived = case.input_stage and case.basis != "typed"
    element = _by_keys(case.input_element, keys.ELEMENT, "input's drive element, ")
    for entry in (*element, *_by_keys(case.input_stage, STAGE_KEYS, "input's stage, ")):
        yield entry._replace(origin="derived") if is_derived else entry


def ambient_text(ambient_c: tuple[float, float]) -> str:
    return " to ".join(dict.fromkeys(map(figure, ambient_c))) + " °C"


def _by_keys(holder: object, group: Mapping[str, keys.Key], before: str = "", after: str = "") -> Iterator[Input]:
    for name, key in group.items() if holder else ():
        value = getattr(holder, key.attribute)
        text = None if value is None else amount(value, key.unit or (key.kind.unit if key.kind else ""))
        yield Input(f"{before}{name.replace('_', ' ')}{after}".capitalize(), text, remark=key.description)


def _states_table(result: Result, side: str, states: ShaftLoads | None) -> Content:
    if states is None:
        return None
    count = len(states.force_n)
    rows = list(range(count)) if count <= MOST_LISTED_STATES else _extreme_states(result, side, states)
    origin = badge("estimated" if states.face_estimates else "supplied" if result.case.basis == "typed" else "derived")
    remarks = [] if len(rows) == count else [f"Of {count} load states, these govern a check or hold a largest load."]
    remarks += [_ABOUT_VECTORS] if any(has_components(states, row) for row in rows) else []
    remarks += [] if states.axial_direction_known else ["The axial force may act either way."]
    return [_listed_states(states, rows, origin), tag("p", " ".join(remarks), class_="source") if remarks else None]


def _listed_states(states: ShaftLoads, rows: list[int], origin: Markup) -> Markup:
    loads = _state_columns(states, rows)
    width = min(12, 64 // len(loads))
    columns = [("Load state", 90 - width * len(loads), ""), *((heading, width, "number") for heading in loads)]
    cells = (
        [
            states.name_of(row) or "throughout",
            *(NOT_GIVEN if load is None else figure(round(float(load[row]), 6)) for load in loads.values()),
            origin,
        ]
        for row in rows
    )
    return table([*columns, ("Origin", 10, "")], cells, "loads-given")


def _state_columns(states: ShaftLoads, rows: list[int]) -> dict[str, Array | None]:
    """Return each column under its heading. One that the case does not give is None."""
    columns: dict[str, Array | None]
    if any(has_components(states, row) for row in rows):
        columns = dict(zip(("Fx in N", "Fy in N", "Fz in N, + pulls"), states.force_n.T, strict=True))
        columns |= dict(zip(("Mx in Nm", "My in Nm"), states.couple_nm.T, strict=True))
        columns["Mean x in mm"] = states.distance_mm
    else:
        columns = {
            "Radial in N": states.radial_n if states.gives_radial else None,
            "at mm from the face": states.distance_mm if states.gives_radial else None,
            "Axial in N, + pulls": states.axial_n if states.gives_axial else None,
        }
    if states.thrust_couple_nm[rows].any():
        columns["at mm from the axis"] = states.axial_offset_mm
    if ((further_nm := states.loose_couple_nm - states.thrust_couple_nm)[rows] > NOISE).any():
        columns["Further moment in Nm"] = further_nm
    return columns


def _extreme_states(result: Result, side: str, states: ShaftLoads) -> list[int]:
    governing = {check.state for check in result.checks if check.side == side and check.state is not None}
    largest = (int(np.argmax(load)) for load in (states.radial_n, np.abs(states.axial_n), states.moment_nm(0)))
    return sorted({*governing, *largest})
