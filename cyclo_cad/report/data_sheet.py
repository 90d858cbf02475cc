"""The facts that the maker's application data sheet asks for. What the case does not hold is left to fill in."""

from collections.abc import Sequence

import numpy as np

from cyclo_cad.cases.load_case import DriveElement
from cyclo_cad.checks.display import requested
from cyclo_cad.checks.operating_point import OperatingPoint, ShaftLoading
from cyclo_cad.checks.result import Check
from cyclo_cad.report.cycle_section import cycle_plots
from cyclo_cad.report.entry import ReportEntry
from cyclo_cad.report.inputs import ambient_text
from cyclo_cad.report.markup import Content, Markup, blank, bullets, pairs, table, tag, titled
from cyclo_cad.report.wording import NOT_GIVEN, amount, badge, figure, given, term_amount

Row = tuple[str, Content]

_MOST_SEGMENTS = 8
_NO_ANSWER = "not given"


def data_sheet(entry: ReportEntry, number: int) -> Markup:
    """`number` keeps the choices of one gearbox apart from those of the next."""
    result, point = entry.result, entry.operating_point
    questions = [_question(check) for check in requested(result) if check.status != "pass" and check.id != "loads"]
    incomplete = any(check.id == "loads" for check in result.checks)
    return tag(
        "section",
        tag("h1", "Application data for the maker"),
        tag("p", entry.title, f", {result.gearbox.frame.edition.title}", class_="subtitle"),
        tag("p", "The loads below are not complete: see the open items.", class_="note") if incomplete else None,
        titled("Points to settle", bullets(questions)),
        titled("Load cycle", _cycle(entry)),
        tag(
            "div",
            titled("Drive", pairs(_drive(point), 50)),
            titled("Build", pairs(_build(entry, number), 36)),
            class_="two",
        ),
        titled("Largest radial and axial loads, without factors", _loads(point), "whole"),
        titled("Application", pairs(_application(entry, number)), "whole"),
        class_="sheet",
    )


def _question(check: Check) -> Content:
    figures = "" if check.demand is None else f" {amount(check.demand, check.unit)}"
    figures += "" if check.limit is None else f" against {amount(check.limit, check.unit)}"
    return [badge(check.status), " ", tag("b", f"{check.title}:"), f"{figures}." if figures else "", f" {check.note}"]


def _cycle(entry: ReportEntry) -> Content:
    point, cycle = entry.operating_point, entry.operating_point.cycle
    if cycle is None:
        return tag("p", NOT_GIVEN)
    overview = (
        ("Cycle time", amount(cycle.total_s, "s")),
        ("Pauses", amount(round(cycle.total_s - cycle.moving_s, 9), "s")),
        ("Top input speed", term_amount(point.top_speed)),
        ("Mean input speed", term_amount(point.mean_input_speed)),
        ("Peak torque", term_amount(point.peak_torque)),
        ("Emergency stop", term_amount(point.stop_torque)),
    )
    figures = table([(label, 16, "number") for label, _ in overview], [[value for _, value in overview]])
    if len(cycle.durations_s) > _MOST_SEGMENTS or cycle.sampled:
        return [tag("div", cycle_plots(entry, cycle, (340, 112), limits=False), class_="halves"), figures]
    ratio = point.ratio.number
    rows = (
        ("Time in s", cycle.durations_s),
        ("Mean input speed in rpm", cycle.input_speeds_rpm(ratio)),
        ("Output torque in Nm", cycle.output_torques_nm(ratio)),
    )
    count = len(cycle.durations_s)
    columns = [("Segment", 24, "label"), *((str(at + 1), 76 // count, "number") for at in range(count))]
    return [table(columns, ([label, *map(figure, values)] for label, values in rows)), figures]


def _field(label: str, value: float | None = None, unit: str = "") -> Row:
    return label, blank(label) if value is None else amount(value, unit)


def _choice(number: int, label: str, options: Sequence[str], ticked: str = "", remark: str = "") -> Row:
    """Only one can be ticked. A tick cannot be taken back, so on a screen there is one more for no answer."""

    def box(option: str) -> Markup:
        is_ticked = option == (ticked or _NO_ANSWER)
        radio = tag("input", type="radio", name=f"{number} {label}", checked="" if is_ticked else None)
        return tag("label", radio, option, class_="unanswered" if option == _NO_ANSWER else None)

    return label, [[[box(option), " "] for option in (*options, _NO_ANSWER)], remark]


def _drive(point: OperatingPoint) -> list[Row]:
    motor = point.case.motor
    return [
        ("Reduction ratio", f"{point.gearbox.ratio:g} : 1"),
        *([("Stage before the input", f"{point.stage.ratio:.4g} : 1")] if point.case.input_stage else []),
        _field("Motor's maker"),
        ("Motor's model", motor.name or blank("Motor's model")),
        _field("Nominal speed"),
        _field("Continuous torque", motor.rated_torque_nm, "Nm"),
        _field("Continuous at standstill"),  # what the maker's form asks for
        _field("Peak torque", motor.peak_torque_nm, "Nm"),
        _field("Shaft diameter", motor.shaft_diameter_mm, "mm"),
        _field("Shaft length", motor.shaft_length_mm, "mm"),
        _field("Spigot diameter", motor.spigot_diameter_mm, "mm"),
        _field("Bolt circle", motor.bolt_circle_mm, "mm"),
    ]


def _build(entry: ReportEntry, number: int) -> list[Row]:
    adapter = entry.adapter_code or ""
    return [
        _choice(number, "Hollow shaft", ("needed", "not needed")),
        _field("Its bore"),
        _choice(number, "Maker's adapter", ("yes", "no"), "yes" if adapter else "", adapter),
        _choice(number, "Motor shaft", ("keyed", "plain")),
        _choice(number, "Motor to gearbox", ("direct", "timing belt or chain", "V-belt", "spur gear", "other")),
        _field("Prestage's ratio"),
        _field("Prestage's inertia"),
        _choice(number, "Gearbox to load", ("direct", "timing belt or chain", "spur gear", "other")),
    ]


def _loads(point: OperatingPoint) -> Markup:
    headings = ("Radial force", "at, from the face", "Axial force, + pulls", "Moment about the face")
    return table(
        [("", 12, "label"), *((heading, 22, "number") for heading in headings)],
        [["Output", *_largest(point.output_load)], ["Input", *_largest(point.input_load)]],
    )


def _largest(loading: ShaftLoading | None) -> list[str]:
    if loading is None:
        return [NOT_GIVEN] * 4
    states = loading.states
    row = int(states.radial_n.argmax())
    axial = states.axial_n[np.abs(states.axial_n).argmax()]
    found = (
        (states.radial_n[row], "N", states.gives_radial),
        (states.radial_distance_mm[row], "mm", states.gives_radial),
        (axial, "N" if states.axial_direction_known else "N either way", states.gives_axial),
        (states.moment_nm(0).max(), "Nm", states.gives_radial),
    )
    return [given(round(float(value), 6) if known else None, unit) for value, unit, known in found]


def _application(entry: ReportEntry, number: int) -> list[Row]:
    case = entry.result.case
    used = figure(entry.operating_point.output_factors[1].number)
    shock = "" if case.factors.shock is None else f"(shock factor used: {used})"
    facts = [
        f"The {case.fixed} is fixed.",
        "An outside bearing takes the forces on the output." if case.output_supported else "",
        *(
            _element(side, element)
            for side, element in (("output", case.output_element), ("input", case.input_element))
        ),
        f"Ambient temperature {ambient_text(case.ambient_c)}." if case.ambient_c else "",
        f"Service conditions: {', '.join(case.conditions)}." if case.conditions else "",
        "" if case.required_life_h is None else f"Required life {amount(case.required_life_h, 'h')}.",
        "" if case.load_inertia_kgm2 is None else f"Load inertia {amount(case.load_inertia_kgm2, 'kg m2')}.",
        "" if case.stroke_deg is None else f"Stroke {amount(case.stroke_deg, 'deg')}.",
    ]
    return [
        _choice(number, "Kind of load", ("uniform", "moderate shocks", "heavy shocks"), remark=shock),
        ("Known from the case", " ".join(filter(None, facts))),
        ("Description", blank("Description", "not given; enclose a drawing")),
        _field("Company and contact"),
    ]


def _element(side: str, element: DriveElement | None) -> str:
    return (
        f"A drive element of {amount(element.pitch_radius_mm, 'mm')} pitch radius sits on the {side}."
        if element
        else ""
    )
