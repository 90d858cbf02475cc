"""A sized machine for the terminal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from cyclo_cad import blocks
from cyclo_cad.blocks import Block
from cyclo_cad.checks.result import Result
from cyclo_cad.machine.sizing.alternatives import ALTERNATIVES, LARGER_BY
from cyclo_cad.machine.sizing.remarks import only_explains
from cyclo_cad.machine.sizing.result import SizedAxis, Sizing
from cyclo_cad.report import attention
from cyclo_cad.selection import most_used, shortfalls
from cyclo_cad.terminal import printable, section, table
from cyclo_cad.units import format_number, percent

_COLUMNS = ("axis", "gearbox", "adapter", "motor", "outer mm", "kg", "governing", "margin", "verdict")
_NUMBERS = (4, 5, 7)
_OBSTACLES = "What keeps it from passing"
_NOT_SMALLER = "Why nothing smaller"
_IF_AGREED = "Smaller, if the maker agrees (not verified)"
_ALTERNATIVES = "Alternatives, each verified"
_NOT_TRIED = "Not tried, over all axes"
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
    return {"result": sizing.to_json(), "text": sizing_text(sizing), "blocks": sizing_blocks(sizing)}


def sizing_text(sizing: Sizing) -> str:
    axes = attention.axes_of(sizing.result)
    unasked = dict.fromkeys(name for _, result in axes for name in result.not_requested)
    rows = _rows(sizing)
    used = [column for column in range(len(_COLUMNS)) if any(row[column] for row in rows)]
    listed = table([[row[column] for column in used] for row in (_COLUMNS, *rows)], list(map(used.index, _NUMBERS)))
    alternatives = _alternative_rows(sizing)
    return "".join(
        [
            f"{headline(sizing)}\n\n{listed}",
            f"\n\n{mass}" if (mass := _mass(sizing)) else "",
            f"\n{printable(weighed)}" if (weighed := sizing.result.machine.weighed) else "",
            f"\nNot requested, and so not checked: {', '.join(unasked)}." if unasked else "",
            *(f"\n{printable(line)}" for line in attention.reservations(axes)),
            section("Work to do", sizing.rework),
            section(_OBSTACLES, [*sizing.problems, *obstacles(sizing)]),
            section(_NOT_SMALLER, [line for one in sizing.axes for line in why_not_smaller(one)]),
            section(_IF_AGREED, [*filter(None, map(_to_ask, sizing.axes))]),
            f"\n\n{_ALTERNATIVES}:\n{table(alternatives, indent='  ')}" if alternatives else "",
            "\n".join(["", "", *about]) if (about := list(_about_alternatives(sizing))) else "",
            section("Warnings", _once(axes, lambda result: result.warnings)),
            section("Masses left out", attention.masses_left_out(axes)),
            section("Notes", sizing.notes),
            section(_NOT_TRIED, _not_tried(sizing)),
        ]
    )


def sizing_blocks(sizing: Sizing) -> list[Block]:
    """The short form: the chosen set, then what needs action."""
    axes, later = attention.axes_of(sizing.result), blocks.LATER
    head, *alternatives = _alternative_rows(sizing) or [[]]
    notes = [blocks.entry(note, later if only_explains(note) else blocks.ALWAYS) for note in sizing.notes]
    others = [blocks.row(row, later + 2) for row in alternatives]
    return [
        blocks.verdict(headline(sizing)),
        blocks.table(_COLUMNS, map(blocks.row, _rows(sizing)), right=_NUMBERS, spare=(5, 4, 6)),
        blocks.paragraph([_mass(sizing), sizing.result.machine.weighed], "total mass", blocks.SOON + 1),
        blocks.listing("Work to do", sizing.rework),
        blocks.listing(_OBSTACLES, [*sizing.problems, *obstacles(sizing)]),
        attention.near_limit_block(axes),
        blocks.paragraph(attention.unchecked_lines(axes)),
        *attention.warning_blocks(axes),
        blocks.listing("Notes", notes),
        blocks.listing(_NOT_SMALLER, [line for one in sizing.axes for line in why_not_smaller(one)], later),
        blocks.listing(_IF_AGREED, filter(None, map(_to_ask, sizing.axes)), later + 1, "what the maker might allow"),
        blocks.table(
            head, others, "alternatives", heading=" ".join([f"{_ALTERNATIVES}.", *_about_alternatives(sizing)])
        ),
        blocks.not_shown("" if others or not sizing.alternatives else "alternatives"),
        blocks.listing(_NOT_TRIED, _not_tried(sizing), later + 3, "what was not tried"),
    ]


def _mass(sizing: Sizing) -> str:
    return f"Together they weigh {format_number(sizing.mass_kg)} kg." if sizing.mass_kg else ""


def _not_tried(sizing: Sizing) -> list[str]:
    left_out = sum((one.reasons.left_out for one in sizing.axes), Counter[str]())
    return [f"{count}: {reason}" for reason, count in left_out.items()]


def obstacles(sizing: Sizing) -> list[str]:
    said = ("Loads complete", "Fit:") if sizing.rework else ("Loads complete",)  # in other lines

    def of_axis(result: Result) -> tuple[str, ...]:
        others = (_brief([text]) for text in shortfalls(result, 0.0) if not text.startswith(said))
        return (*others, *(item for item in result.case.open_items if item not in sizing.problems))

    return _once(attention.axes_of(sizing.result), of_axis)


def why_not_smaller(one: SizedAxis) -> Iterator[str]:
    for miss in filter(None, (one.reasons.next_smaller, one.reasons.next_smaller_of_type)):
        more = f" ({len(miss.shortfalls) - 1} more)" if miss.shortfalls[1:] else ""
        yield f"{one.axis.label}, {miss.result.designation}: {_brief(miss.shortfalls[:1])}{more}"


def _to_ask(one: SizedAxis) -> str:
    miss = one.reasons.to_ask
    return f"{one.axis.label}, {miss.result.designation}: {_brief(miss.shortfalls)}" if miss else ""


def _brief(texts: list[str]) -> str:
    """Leave out the poses, which `verify` gives."""
    return attention.without_pose(" ".join(texts))


def _once(axes: attention.Axes, texts_of: attention.OfResult) -> list[str]:
    """Say each text once, with the axes that have it."""
    having = attention.labels_by_text(axes, texts_of)
    return [f"{'all axes' if len(at) == len(axes) > 2 else ', '.join(at)}: {text}" for text, at in having.items()]


def _rows(sizing: Sizing) -> list[list[str]]:
    rows = []
    for one in sizing.axes:
        drive, result = one.axis.drive, one.axis.result
        sizes = [f"{size:g}" if size else "-" for size in map(one.figure, ("outer_diameter_mm", "mass_kg"))]
        motor = f"{result.motor.name} ({result.motor.status})".strip() if result.motor else ""
        gearbox = result.designation if one.choice else f"{result.designation} (kept)"
        named = [drive.label, gearbox, drive.envelope.adapter or "", motor]
        rows.append([*named, *sizes, most_used(one.axis.tightest)[1].id, percent(one.margin), result.verdict])
    return rows


def _other_sets(sizing: Sizing) -> dict[str, Sizing]:
    return {kind: other for kind, other in sizing.alternatives.items() if other.choices != sizing.choices}


def _alternative_rows(sizing: Sizing) -> list[list[str]]:
    if not (others := _other_sets(sizing)):
        return []
    rows = [["", *others]]
    for number, one in enumerate(sizing.axes):
        if one.choice:
            rows.append([one.axis.label, *(_part_number(other.axes[number]) for other in others.values())])
    rows.append(["kg", *(format_number(at.mass_kg) if at.mass_kg else "-" for at in others.values())])
    return [*rows, ["verdict", *(other.verdict for other in others.values())]]


def _about_alternatives(sizing: Sizing) -> Iterator[str]:
    if same := [kind for kind in sizing.alternatives if kind not in _other_sets(sizing)]:
        yield f"The chosen set is also the best for: {', '.join(same)}."
    if sizing.alternatives and (lacking := [kind for kind in ALTERNATIVES if kind not in sizing.alternatives]):
        yield f"No set that does as well was found for: {', '.join(lacking)}."
    if sizing.alternatives.keys() - {"lightest"}:
        yield f"For 'stiffest' and 'fewest types', a gearbox may be up to {100 * LARGER_BY:g} % larger across."


def _part_number(one: SizedAxis) -> str:
    drive, motor = one.axis.drive, one.choice and one.choice.motor
    return "-".join(filter(None, (drive.gearbox.designation, drive.envelope.adapter))) + (
        f", {motor.name}" if motor else ""
    )
