import argparse
from collections.abc import Iterator
from pathlib import Path

from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.reader import read_case
from cyclo_cad.checks.result import Result
from cyclo_cad.cli import options
from cyclo_cad.cli.filter_options import add_filters, filters_of
from cyclo_cad.selection import Filters, Selection, has_bearing, margin_of, questions, select
from cyclo_cad.terminal import print_json, section, table
from cyclo_cad.units import percent

EXAMPLE = "cyclo-cad select case.yaml --series DA,C --max-diameter 200 --margin 20"
_UNDECIDED_SHOWN = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE.yaml", type=Path, help="the load case; 'new-case' writes one")
    add_filters(parser)
    options.add_strict(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    filters = filters_of(args)
    case = read_case(args.case)
    selection = select(case, filters, args.strict)
    if args.json:
        print_json(selection.to_json())
    else:
        print(_text(selection, case, filters))
    return 0 if selection.passing else 1


def _text(selection: Selection, case: LoadCase, filters: Filters) -> str:
    ranked = selection.passing or selection.to_ask
    if selection.passing:
        text = f"{len(selection.passing)} of the {selection.tried} gearboxes tried pass, smallest first."
    else:
        text = f"None of the {selection.tried} gearboxes tried passes."
    if selection.to_ask:
        text += f" For {len(ranked)}, only the maker's word is missing: fewest questions first, then the smallest."
    if ranked:
        text += f"\n\n{_ranked_table(ranked, case, filters)}"
        if unasked := dict.fromkeys(name for result in ranked for name in result.not_requested):
            text += f"\n\nNot requested, and so not checked: {', '.join(unasked)}."
        text += section(f"To ask about {ranked[0].designation}", selection.shortfalls(ranked[0]))
        text += section(f"Warnings for {ranked[0].designation}", ranked[0].warnings)
    if smaller := selection.next_smaller:
        text += section(f"The next smaller, {smaller.designation}, is not chosen", selection.shortfalls(smaller))
    for miss in () if ranked else selection.nearest_misses:
        text += section(f"Near miss: {miss.designation}", selection.shortfalls(miss))
    undecided = [result for result in selection.undecided if result not in selection.to_ask]
    smallest = [
        f"{result.designation}. {' '.join(selection.shortfalls(result))}" for result in undecided[:_UNDECIDED_SHOWN]
    ]
    text += section(
        f"Inconclusive ({len(undecided)} {'more' if selection.to_ask else 'in all'}), the smallest", smallest
    )
    return text + section("Not tried", [f"{count}: {reason}" for reason, count in selection.left_out.items()])


def _ranked_table(ranked: tuple[Result, ...], case: LoadCase, filters: Filters) -> str:
    rows = [["designation", "outer mm", "kg", "to ask" if questions(ranked[0]) else "governing", "margin", ""]]
    for result in ranked:
        facts = result.gearbox.facts
        sizes = [f"{fact.value:g}" if fact else "-" for fact in map(facts.number, ("outer_diameter_mm", "mass_kg"))]
        checks = ", ".join(questions(result)) or result.governing.id
        remarks = "; ".join(_remarks(result, case, filters))
        rows.append([result.designation, *sizes, checks, percent(margin_of(result)), remarks])
    return table(rows, right=(1, 2, 4))


def _remarks(result: Result, case: LoadCase, filters: Filters) -> Iterator[str]:
    facts = result.gearbox.facts
    if not has_bearing(result.gearbox):
        yield "no output bearing"
    if filters.min_through_bore_mm and facts.number("optional_bore_mm"):
        yield "hollow shaft to order"
    if result.unanswered:
        yield "life unanswered"
    if result.motor and (case.motor.rated_torque_nm or case.motor.peak_torque_nm):
        yield f"motor {result.motor.status}"
    if case.motor.gives_flange and not case.input_stage:
        yield _adapters(result, case)
    if result.warnings:
        yield f"{len(result.warnings)} warning{'s' * (len(result.warnings) > 1)}"


def _adapters(result: Result, case: LoadCase) -> str:
    from cyclo_cad.motor_fit import fit_motor

    fit = fit_motor(result.gearbox, case.motor)
    codes = [one.adapter.code + " (confirm)" * bool(one.to_confirm) for one in fit.fitting] if fit else []
    return f"adapter {', '.join(codes)}" if codes else "no listed adapter fits"
