"""A sized machine for the terminal."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from cyclo_cad.machine.sizing.alternatives import ALTERNATIVES, LARGER_BY
from cyclo_cad.machine.sizing.result import SizedAxis, Sizing
from cyclo_cad.selection import most_used, shortfalls
from cyclo_cad.terminal import printable, section, table
from cyclo_cad.units import format_number, percent

_HEADLINES = {
    "pass": "PASS: this is the smallest set that passes. It was verified in full.",
    "inconclusive": "INCONCLUSIVE: no set passes as things stand. This is the smallest with the fewest open items.",
    "fail": "FAIL: no set was found that does what is asked. This is the nearest.",
}


def headline(sizing: Sizing) -> str:
    text = about_rework(sizing)
    return f"REWORK: {text} Until then the verdict is: {sizing.verdict}." if text else _HEADLINES[sizing.verdict]


def about_rework(sizing: Sizing) -> str:
    """Tell parts that do not fit from gearboxes that do not hold."""
    if not (sizing.rework and sizing.holds) or sizing.verdict == "pass":
        return ""
    if sizing.problems or obstacles(sizing):
        return "Parts must be changed to suit the gearboxes, and whether those hold is inconclusive."
    return "The gearboxes hold, but parts must be changed to suit them."


def sizing_outputs(sizing: Sizing) -> dict[str, Any]:
    """Return plain JSON, which can come out of another process."""
    return {"result": sizing.to_json(), "text": sizing_text(sizing)}


def sizing_text(sizing: Sizing) -> str:
    mass = f"\n\nTogether they weigh {format_number(sizing.mass_kg)} kg." if sizing.mass_kg else ""
    unasked = dict.fromkeys(name for one in sizing.axes for name in one.axis.result.not_requested)
    left_out = sum((one.reasons.left_out for one in sizing.axes), Counter[str]())
    return "".join(
        [
            f"{headline(sizing)}\n\n{_table(sizing)}{mass}",
            f"\n{printable(weighed)}" if (weighed := sizing.result.machine.weighed) else "",
            f"\nNot requested, and so not checked: {', '.join(unasked)}." if unasked else "",
            section("Work to do", sizing.rework),
            section("What keeps it from passing", [*sizing.problems, *obstacles(sizing)]),
            section("Why nothing smaller", [line for one in sizing.axes for line in why_not_smaller(one)]),
            section("Smaller, if the maker agrees (not verified)", [*filter(None, map(_to_ask, sizing.axes))]),
            _alternatives(sizing),
            section("Warnings", _once({one.axis.label: one.axis.result.warnings for one in sizing.axes})),
            section(
                "Masses left out",
                [*dict.fromkeys(at for one in sizing.axes for at in one.axis.result.case.masses_left_out)],
            ),
            section("Notes", sizing.notes),
            section("Not tried, over all axes", [f"{count}: {reason}" for reason, count in left_out.items()]),
        ]
    )


def obstacles(sizing: Sizing) -> list[str]:
    said = ("Loads complete", "Fit:") if sizing.rework else ("Loads complete",)  # in other lines

    def of_axis(one: SizedAxis) -> tuple[str, ...]:
        result = one.axis.result
        others = (_brief([text]) for text in shortfalls(result, 0.0) if not text.startswith(said))
        return (*others, *(item for item in result.case.open_items if item not in sizing.problems))

    return _once({one.axis.label: of_axis(one) for one in sizing.axes})


def why_not_smaller(one: SizedAxis) -> Iterator[str]:
    for miss in filter(None, (one.reasons.next_smaller, one.reasons.next_smaller_of_type)):
        more = f" ({len(miss.shortfalls) - 1} more)" if miss.shortfalls[1:] else ""
        yield f"{one.axis.label}, {miss.result.designation}: {_brief(miss.shortfalls[:1])}{more}"


def _to_ask(one: SizedAxis) -> str:
    miss = one.reasons.to_ask
    return f"{one.axis.label}, {miss.result.designation}: {_brief(miss.shortfalls)}" if miss else ""


def _brief(texts: list[str]) -> str:
    """Leave out the poses, which `verify` gives."""
    return re.sub(r" Worst: .*?\.(?= |$)", "", " ".join(texts))


def _once(texts: dict[str, tuple[str, ...]]) -> list[str]:
    """Say each text once, with the axes that have it."""
    every = dict.fromkeys(text for found in texts.values() for text in found)
    having = {text: [label for label, found in texts.items() if text in found] for text in every}
    return [f"{'all axes' if len(at) == len(texts) > 2 else ', '.join(at)}: {text}" for text, at in having.items()]


def _table(sizing: Sizing) -> str:
    rows = [["axis", "gearbox", "adapter", "motor", "outer mm", "kg", "governing", "margin", "verdict"]]
    for one in sizing.axes:
        drive, result = one.axis.drive, one.axis.result
        sizes = [f"{size:g}" if size else "-" for size in map(one.figure, ("outer_diameter_mm", "mass_kg"))]
        motor = f"{result.motor.name} ({result.motor.status})".strip() if result.motor else ""
        named = [drive.label, result.designation + " (kept)" * (not one.choice), drive.envelope.adapter or "", motor]
        rows.append([*named, *sizes, most_used(result)[1].id, percent(one.margin), result.verdict])
    used = [column for column in range(len(rows[0])) if any(row[column] for row in rows[1:])]
    return table([[row[column] for column in used] for row in rows], [used.index(column) for column in (4, 5, 7)])


def _alternatives(sizing: Sizing) -> str:
    others = {kind: other for kind, other in sizing.alternatives.items() if other.choices != sizing.choices}
    text = ""
    if others:
        rows = [["", *others]]
        for number, one in enumerate(sizing.axes):
            rows += (
                [[one.axis.label, *(_part_number(other.axes[number]) for other in others.values())]]
                if one.choice
                else []
            )
        rows.append(["kg", *(format_number(at.mass_kg) if at.mass_kg else "-" for at in others.values())])
        rows.append(["verdict", *(other.verdict for other in others.values())])
        text = f"\n\nAlternatives, each verified:\n{table(rows, indent='  ')}"
    if same := [kind for kind in sizing.alternatives if kind not in others]:
        text += f"\n\nThe chosen set is also the best for: {', '.join(same)}."
    if sizing.alternatives and (lacking := [kind for kind in ALTERNATIVES if kind not in sizing.alternatives]):
        text += f"\nNo set that does as well was found for: {', '.join(lacking)}."
    if sizing.alternatives.keys() - {"lightest"}:
        text += f"\nFor 'stiffest' and 'fewest types', a gearbox may be up to {100 * LARGER_BY:g} % larger across."
    return text


def _part_number(one: SizedAxis) -> str:
    drive, motor = one.axis.drive, one.choice and one.choice.motor
    return "-".join(filter(None, (drive.gearbox.designation, drive.envelope.adapter))) + (
        f", {motor.name}" if motor else ""
    )
