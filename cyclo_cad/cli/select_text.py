"""A selection for the terminal, in full and in short."""

from collections.abc import Iterator, Sequence

from cyclo_cad import blocks
from cyclo_cad.blocks import Block
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.checks.display import rests_on_estimate
from cyclo_cad.checks.result import Result
from cyclo_cad.selection import Filters, Selection, has_bearing, margin_of, questions
from cyclo_cad.terminal import section, table
from cyclo_cad.units import percent

_INCONCLUSIVE_SHOWN = 3
_FEWEST_FRAMES, _USUAL_FRAMES = 3, 5
_NUMBERS = (1, 2, 4)


def selection_text(selection: Selection, filters: Filters) -> str:
    ranked, text = selection.passing or selection.to_ask, _headline(selection)
    if ranked:
        rows = [[*_cells(one), "; ".join([*_remarks(one, filters), *_count(one.warnings, "")])] for one in ranked]
        text += f"\n\n{table([[*_columns(ranked), ''], *rows], _NUMBERS)}"
    if unasked := _not_requested(ranked or selection.nearest_misses):
        text += f"\n\n{unasked}"
    if ranked:
        text += section(f"To ask about {ranked[0].designation}", selection.shortfalls(ranked[0]))
    for first in (ranked or selection.nearest_misses)[:1]:
        text += section(f"Warnings for {first.designation}", first.warnings)
        text += section("Masses left out", first.case.masses_left_out)
    if smaller := selection.next_smaller:
        text += section(_not_chosen(smaller), selection.shortfalls(smaller))
    for miss in () if ranked else selection.nearest_misses:
        text += section(f"Near miss: {miss.designation}", selection.shortfalls(miss))
    heading, inconclusive = _inconclusive(selection)
    text += section(heading, [_why(selection, result) for result in inconclusive[:_INCONCLUSIVE_SHOWN]])
    return text + section("Not tried", _not_tried(selection))


def selection_blocks(selection: Selection, filters: Filters) -> list[Block]:
    found = [blocks.verdict(_headline(selection))]
    if ranked := selection.passing or selection.to_ask:
        found += _ranked_blocks(selection, ranked, filters)
    elif selection.nearest_misses:
        found += _missed_blocks(selection)
    if smaller := selection.next_smaller:
        found.append(blocks.cautions(_not_chosen(smaller), selection.shortfalls(smaller)))
    heading, inconclusive = _inconclusive(selection)
    smallest = [blocks.shortened(_first_reason(selection, one), one.designation) for one in inconclusive[:1]]
    return [
        *found,
        blocks.listing(heading, smallest),
        blocks.listing("Not tried", _not_tried(selection), blocks.LATER, "what was not tried"),
        blocks.not_shown("more that are inconclusive" if inconclusive[1:] else ""),
    ]


def _ranked_blocks(selection: Selection, ranked: Sequence[Result], filters: Filters) -> list[Block]:
    frames: dict[str, list[Result]] = {}
    for result in ranked:
        frames.setdefault(result.gearbox.frame.name, []).append(result)
    best = [min(results, key=_preference) for results in frames.values()]
    first, rows = best[0], []
    for number, result in enumerate(best):
        others = [warning for warning in result.warnings if warning not in first.warnings]
        remarks = "; ".join([*_remarks(result, filters), *_count(others, "other ")])
        rows.append(blocks.row([*_cells(result), remarks], _turn_of_row(number)))
    about = "Each frame at its best ratio" if len(best) < len(ranked) else ""
    return [
        blocks.table([*_columns(ranked), ""], rows, "frames", _NUMBERS, heading=about),
        blocks.paragraph([_not_requested(ranked)]),
        blocks.listing(f"To ask about {first.designation}", selection.shortfalls(first)),
        blocks.cautions(f"Warnings for {first.designation}", first.warnings),
        blocks.listing("Masses left out", first.case.masses_left_out),
        blocks.not_shown("other ratios" if about else ""),
    ]


def _missed_blocks(selection: Selection) -> list[Block]:
    nearest, *others = selection.nearest_misses
    further = [
        blocks.entry(_first_reason(selection, miss), blocks.LATER + number) for number, miss in enumerate(others)
    ]
    return [
        blocks.listing(f"The nearest, {nearest.designation}", selection.shortfalls(nearest)),
        blocks.listing("Further near misses", further),
        blocks.paragraph([_not_requested([nearest])]),
        blocks.cautions(f"Warnings for {nearest.designation}", nearest.warnings),
        blocks.listing("Masses left out", nearest.case.masses_left_out),
    ]


def _preference(result: Result) -> tuple[int, int, float, float]:
    """The fewest questions, a motor that holds, and the widest margin. Of equals, the highest ratio."""
    motor = ("pass", "inconclusive", "fail").index(result.motor.status) if result.motor else 0
    return len(questions(result)), motor, -round(margin_of(result), 9), -result.gearbox.ratio


def _turn_of_row(number: int) -> int:
    if number < _FEWEST_FRAMES:
        return blocks.ALWAYS
    return number + (blocks.LATER if number < _USUAL_FRAMES else blocks.LAST)


def _headline(selection: Selection) -> str:
    if selection.passing:
        return f"{len(selection.passing)} of the {selection.tried} gearboxes tried pass, smallest first."
    text = f"None of the {selection.tried} gearboxes tried passes."
    if count := len(selection.to_ask):
        text += f" For {count}, only the maker's word is missing: fewest questions first, then the smallest."
    return text


def _not_requested(results: Sequence[Result]) -> str:
    names = dict.fromkeys(name for result in results for name in result.not_requested)
    return f"Not requested, and so not checked: {', '.join(names)}." if names else ""


def _not_chosen(smaller: Result) -> str:
    return f"The next smaller, {smaller.designation}, is not chosen"


def _inconclusive(selection: Selection) -> tuple[str, list[Result]]:
    """Return a heading, and those that the table does not have."""
    results = [result for result in selection.undecided if result not in selection.to_ask]
    return f"Inconclusive ({len(results)} {'more' if selection.to_ask else 'in all'}), the smallest", results


def _why(selection: Selection, result: Result) -> str:
    return f"{result.designation}. {' '.join(selection.shortfalls(result))}"


def _first_reason(selection: Selection, result: Result) -> str:
    reasons = selection.shortfalls(result)
    more = [f"({len(reasons) - 1} more)"] if reasons[1:] else []
    return " ".join([f"{result.designation}.", *reasons[:1], *more])


def _not_tried(selection: Selection) -> list[str]:
    return [f"{count}: {reason}" for reason, count in selection.left_out.items()]


def _columns(ranked: Sequence[Result]) -> list[str]:
    return ["designation", "outer mm", "kg", "to ask" if questions(ranked[0]) else "governing", "margin"]


def _cells(result: Result) -> list[str]:
    facts = map(result.gearbox.facts.number, ("outer_diameter_mm", "mass_kg"))
    sizes = [f"{fact.value:g}" if fact else "-" for fact in facts]
    checks = ", ".join(questions(result)) or result.governing.id
    return [result.designation, *sizes, checks, percent(margin_of(result))]


def _count(warnings: Sequence[str], other: str) -> list[str]:
    return [f"{len(warnings)} {other}warning{'s' if len(warnings) > 1 else ''}"] if warnings else []


def _remarks(result: Result, filters: Filters) -> Iterator[str]:
    case = result.case
    if not has_bearing(result.gearbox):
        yield "no output bearing"
    if filters.min_through_bore_mm and result.gearbox.facts.number("optional_bore_mm"):
        yield "hollow shaft to order"
    if result.unanswered:
        yield "life unanswered"
    if any(map(rests_on_estimate, result.checks)):
        yield "rests on an estimate"
    if result.motor and (case.motor.rated_torque_nm or case.motor.peak_torque_nm):
        yield f"motor {result.motor.status}"
    if case.motor.gives_flange and not case.input_stage:
        yield _adapters(result, case)


def _adapters(result: Result, case: LoadCase) -> str:
    from cyclo_cad.motor_fit import fit_motor

    fit = fit_motor(result.gearbox, case.motor)
    codes = [one.label for one in fit.fitting] if fit else []
    return f"adapter {', '.join(codes)}" if codes else "no listed adapter fits"
