"""The cycle: its plots, and a table whose sums are those of the checks."""

import numpy as np

from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.checks.rating import rating_curve
from cyclo_cad.checks.result import Check, Result
from cyclo_cad.mechanics.arrays import Array
from cyclo_cad.report.entry import ReportEntry
from cyclo_cad.report.markup import Content, Markup, joined, table, tag
from cyclo_cad.report.plot import Level, Line, Point, plot_svg
from cyclo_cad.report.wording import badge, figure
from cyclo_cad.units import format_number

MOST_LISTED_STEPS = 40

_BANDS = 10


def cycle_section(entry: ReportEntry) -> list[Content]:
    cycle = entry.operating_point.cycle
    if cycle is None:
        return [tag("p", "The case has no usable cycle.")]
    ratio, exponent = entry.operating_point.ratio.number, term_value(entry.result, "mean_torque", "p")
    origin = "derived" if cycle.sampled or entry.result.case.basis != "typed" else "supplied"
    statement = cycle.description or "Segments of constant mean speed and torque."
    if cycle.fastest_rpm[1]:
        statement += f" Speeds given at the output are multiplied by i = {figure(ratio)}."
    if cycle.torque_side == "input":
        statement += f" Torques given at the input are multiplied by i = {figure(ratio)}."
    sums = _step_table if len(cycle.durations_s) <= MOST_LISTED_STEPS else _spectrum_table
    return [[tag("p", badge(origin), " ", statement), sums(cycle, ratio, exponent)], cycle_plots(entry, cycle)]


def cycle_plots(entry: ReportEntry, cycle: Cycle, size: tuple[int, int] = (680, 165), limits: bool = True) -> Markup:
    result, ratio = entry.result, entry.operating_point.ratio.number
    times = np.concatenate(([0], np.cumsum(cycle.durations_s))).repeat(2)[1:-1]
    speed_label = "Input speed" if cycle.sampled else "Mean of each segment"
    plots = []
    for label, axis, values, peak_id, mean_id in (
        (speed_label, "Input speed in rpm", cycle.input_speeds_rpm(ratio), "max_speed", "mean_speed"),
        ("Output torque", "Torque in Nm", cycle.output_torques_nm(ratio), "peak_torque", "mean_torque"),
    ):
        levels = _levels(_check(result, peak_id), _check(result, mean_id), values) if limits else []
        plots.append(plot_svg([Line(times, values.repeat(2), label)], "Time in s", axis, levels, size=size))
    return joined(tag("figure", plot) for plot in plots)


def rating_plot(result: Result) -> Markup | None:
    curve = rating_curve(result.gearbox)
    speed, torque = (term_value(result, "mean_torque", symbol) for symbol in ("n1m", "T2V"))
    if not curve or speed is None or torque is None:
        return None
    speeds, torques = zip(*curve, strict=True)
    point = Point(speed, torque, f"{format_number(torque)} Nm at {format_number(speed)} rpm")
    line = Line(speeds, torques, "Allowed mean torque")
    plot = plot_svg([line], "Mean input speed in rpm", "Mean torque in Nm", points=[point], size=(680, 200))
    caption = "The operating point on the rating curve, which ends at the highest mean speed allowed at any duty."
    return tag("figure", plot, tag("figcaption", caption))


def term_value(result: Result, check_id: str, symbol: str) -> float | None:
    check = _check(result, check_id)
    return next((term.number for term in check.terms if term.symbol == symbol), None) if check else None


def _check(result: Result, check_id: str) -> Check | None:
    return next((check for check in result.checks if check.id == check_id), None)


def _levels(peak: Check | None, mean: Check | None, values: Array) -> list[Level]:
    levels = []
    if peak and peak.limit is not None:
        label = f"{peak.title} limit, {format_number(peak.limit)} {peak.unit}"
        reverses = values.min() < -0.1 * np.abs(values).max()
        levels += [Level(sign * peak.limit, label) for sign in ((1, -1) if reverses else (1,))]
    if mean and mean.demand is not None:
        levels.append(Level(mean.demand, f"{mean.title}, {format_number(mean.demand)} {mean.unit}"))
    return levels


def _products(cycle: Cycle, ratio: float, exponent: float | None) -> tuple[Array, Array, list[Array]]:
    """Return each step's speed and torque, and what is summed of it."""
    speeds, torques = cycle.input_speeds_rpm(ratio), cycle.output_torques_nm(ratio)
    turns = cycle.durations_s * np.abs(speeds)
    return speeds, torques, [cycle.durations_s, turns, *([turns * np.abs(torques) ** exponent] if exponent else [])]


def _summed_table(lead: list[tuple[str, int, str]], rows: list[list[str]], summed: list[Array]) -> Markup:
    """Return the rows with the columns that are summed beside them, and the sums below."""
    headings = ("t in s", "t × |n1|", "t × |n1| × |T|^p")[: len(summed)]
    width = (100 - sum(column[1] for column in lead)) // len(summed)
    body = [[*row, *map(figure, numbers)] for row, *numbers in zip(rows, *summed, strict=True)]
    sums = [f"{name} = {figure(column.sum())}" for name, column in zip(("tC", "Σtn", "ΣtnT"), summed, strict=False)]
    columns = [*lead, *((heading, width, "number") for heading in headings)]
    return table(columns, [*body, ["Sum", *[""] * (len(lead) - 1), *sums]], "summed")


def _step_table(cycle: Cycle, ratio: float, exponent: float | None) -> Markup:
    speeds, torques, summed = _products(cycle, ratio, exponent)
    rows = [
        [f"{at}{'' if speed else ', pause'}", figure(speed), figure(torque)]
        for at, (speed, torque) in enumerate(zip(speeds, torques, strict=True), 1)
    ]
    return _summed_table([("Step", 10, ""), ("n1 in rpm", 14, "number"), ("T in Nm", 14, "number")], rows, summed)


def _spectrum_table(cycle: Cycle, ratio: float, exponent: float | None) -> Markup:
    """Too many steps to list are gathered by torque, which keeps every sum."""
    speeds, torques, summed = _products(cycle, ratio, exponent)
    width = float(np.abs(torques).max()) / _BANDS or 1.0
    bands = np.where(speeds == 0, _BANDS, np.minimum(np.abs(torques) / width, _BANDS - 1).astype(int))
    names = [f"moving, |T| {format_number(at * width)} to {format_number((at + 1) * width)} Nm" for at in range(_BANDS)]
    counts = np.bincount(bands, minlength=_BANDS + 1)
    rows = [[name, str(count)] for name, count in zip([*names, "pauses"], counts, strict=True) if count]
    gathered = [np.bincount(bands, column, _BANDS + 1)[counts > 0].astype(float) for column in summed]
    return _summed_table([("Steps, gathered by torque", 30, ""), ("Count", 10, "number")], rows, gathered)
