"""A machine's capacity in words, alike for the terminal, the report and the workbench."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cyclo_cad.errors import quoted
from cyclo_cad.machine.capacity.figures import Capacity, Chart, Figure, Limit
from cyclo_cad.machine.capacity.trials import Trial
from cyclo_cad.units import format_number

END_OF_CHART = "the chart's end"


class Statement(NamedTuple):
    title: str
    amount: str
    limit: str  # empty without a figure
    remarks: list[str]


def stated_text(capacity: Capacity) -> str:
    limit = Trial(capacity.stated).limit
    return f"As stated: {capacity.stated.verdict.upper()}" + (f", for {limit_text(limit)}" if limit else "")


def statements(capacity: Capacity) -> list[Statement]:
    payload, speed, stated_kg = capacity.payload, capacity.speed, capacity.stated_kg
    as_stated = "of unknown mass" if stated_kg is None else f"stated as {format_number(stated_kg)} kg"
    of_payload = [f"This is for {quoted(capacity.payload_label or '')}, {as_stated}, as drawn and at the stated speed."]
    of_speed = ["This is with the payload as stated." if capacity.payload_label else "This is with the stated loads."]
    if speed.value and speed.value < 1:
        of_speed.append("It is below 1: the moves must be slowed.")
    return [
        _statement("Largest payload", payload, " kg", of_payload, "Lighter payloads do"),
        _statement("Speed factor", speed, "", of_speed, "Slower moves do"),
    ]


def limit_text(limit: Limit) -> str:
    status = "" if limit.status in ("", "fail") else f" ({limit.status.replace('_', ' ')})"
    return f"{limit.axis or 'the machine'}, {limit.title[:1].lower()}{limit.title[1:]}{status}"


def chart_remarks(chart: Chart) -> Iterator[str]:
    at, axis = (", ".join(format_number(round(number, 3)) for number in vector) for vector in (chart.at_mm, chart.axis))
    yield (
        f"The offsets are those of the payload's centre from {chart.flange}, which is drawn at ({at}) mm with its axis "
        f"along ({axis}). Each point is checked at the stated speed, in the worst direction about that axis that a "
        "search finds. Between the points, verify the payload itself."
    )
    for curve in chart.curves:
        if motors := dict.fromkeys(limit_text(point.motor) for point in curve.points if point.motor):
            yield f"A motor gives out before the curve of {curve.mass_kg:g} kg: {'; '.join(motors)}."


def _statement(title: str, figure: Figure, unit: str, remarks: list[str], less: str) -> Statement:
    if figure.value is None:
        return Statement(title, "none" if figure.limit else "not found", "", [_missing(figure)])
    said = list(remarks)
    if figure.limit and figure.limit.status != "fail" and figure.limit.note:
        said.append(f"Just beyond it: {figure.limit.note}")
    if (least := figure.least) and least.value and least.limit:
        said.append(f"{less} not all pass: it needs at least {least.value:.7g}{unit}, for {limit_text(least.limit)}.")
    if motor := figure.motor:
        where = f"at {motor.value:.7g}{unit}" if motor.value else "at every figure that was tried"
        what = f": {limit_text(motor.limit)}" if motor.limit else ""
        said.insert(0, f"A motor gives out earlier, {where}{what}. Only the strict verdict counts it.")
    if figure.limit is None:
        return Statement(
            title, f"at least {figure.value:.7g}{unit}", "nothing up to there, where the search ends", said
        )
    return Statement(title, f"{figure.value:.7g}{unit}", limit_text(figure.limit), said)


def _missing(figure: Figure) -> str:
    if not figure.limit:
        return figure.missing
    return f"{figure.missing} At best it is held back by {limit_text(figure.limit)}. {figure.limit.note}".strip()
