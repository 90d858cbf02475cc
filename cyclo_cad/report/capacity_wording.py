"""A machine's capacity in words, alike for the terminal, the report and the workbench."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cyclo_cad.checks.display import motors_not_passing
from cyclo_cad.errors import quoted
from cyclo_cad.machine.capacity.figures import Capacity, Chart, Figure, Limit, Question
from cyclo_cad.machine.capacity.trials import Trial
from cyclo_cad.units import format_number, percent

END_OF_CHART = "the chart's end"
IF_AGREED = "ONLY IF THE MAKER AGREES"

_SUPPOSED = (
    "What follows is no pass. It supposes that the maker agrees to exactly these, and all other limits still count. "
    "Ask with the payload, offset and speed that you choose, since a lever or a mean speed changes with them."
)


class Statement(NamedTuple):
    title: str
    amount: str
    limit: str  # empty without a figure
    remarks: list[str]
    is_plain: bool = False  # none of the remarks is a reservation


def stated_text(capacity: Capacity) -> str:
    limit = Trial(capacity.stated).limit
    motors = motors_not_passing(axis.result.motor.status for axis in capacity.stated.axes if axis.result.motor)
    text = f"As stated: {capacity.stated.verdict.upper()}" + (f", for {limit_text(limit)}" if limit else "")
    return f"{text} (motors: {motors})" if motors else text


def statements(capacity: Capacity) -> list[Statement]:
    stated_kg = capacity.stated_kg
    as_stated = "of unknown mass" if stated_kg is None else f"stated as {format_number(stated_kg)} kg"
    of_payload = [f"This is for {quoted(capacity.payload_label or '')}, {as_stated}, as drawn and at the stated speed."]
    of_speed = ["This is with the payload as stated." if capacity.payload_label else "This is with the stated loads."]

    def of(payload: Figure | None, speed: Figure | None, proviso: str = "") -> Iterator[Statement]:
        if payload:
            yield _statement(f"Largest payload{proviso}", payload, " kg", of_payload, "Lighter payloads do")
        if speed:
            slowed = ["It is below 1: the moves must be slowed."] if speed.value and speed.value < 1 else []
            yield _statement(f"Speed factor{proviso}", speed, "", [*of_speed, *slowed], "Slower moves do")

    found = list(of(capacity.payload, capacity.speed))
    if agreed := capacity.if_agreed:
        asked = [*map(_question_text, agreed.questions), _SUPPOSED]
        found.append(Statement("Questions for the maker", f"{len(agreed.questions)} open", "", asked))
        found += of(agreed.payload, agreed.speed, f" {IF_AGREED}")
    return found


def _question_text(question: Question) -> str:
    most = question.most_utilisation
    over = f" It counts as agreed up to its present {percent(most)} of the limit." if most > 1 else ""
    return f"{question.axis}, {question.title.lower()}: {question.note}{over}"


def chart_title(chart: Chart | None) -> str:
    return "Payload against offset" + (f" {IF_AGREED}" if chart and chart.only_if_maker_agrees else "")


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
    amount = f"{'' if figure.limit else 'at least '}{figure.value:.7g}{unit}"
    limit = limit_text(figure.limit) if figure.limit else "nothing up to there, where the search ends"
    return Statement(title, amount, limit, said, is_plain=not (figure.motor or figure.least))


def _missing(figure: Figure) -> str:
    if not figure.limit:
        return figure.missing
    return f"{figure.missing} At best it is held back by {limit_text(figure.limit)}. {figure.limit.note}".strip()
