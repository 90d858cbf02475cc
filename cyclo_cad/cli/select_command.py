import argparse
import re
from pathlib import Path

from cyclo_cad import units
from cyclo_cad.cases.load_case import LoadCase
from cyclo_cad.cases.reader import read_case
from cyclo_cad.checks.result import Result
from cyclo_cad.cli import options
from cyclo_cad.errors import InputError
from cyclo_cad.selection import Filters, Selection, margin_of, select
from cyclo_cad.terminal import print_json, section, table
from cyclo_cad.units import percent

EXAMPLE = "cyclo-cad select case.yaml --series DA,C --max-diameter 200 --margin 20"
_UNDECIDED_SHOWN = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    length, number = options.quantity(units.LENGTH), options.quantity(None)
    parser.add_argument("case", metavar="CASE.yaml", type=Path, help="the load case; 'new-case' writes one")
    parser.add_argument("--series", action="append", default=[], help="only these series, such as DA,C")
    parser.add_argument("--min-ratio", type=number, metavar="N", help="the lowest ratio to try")
    parser.add_argument("--max-ratio", type=number, metavar="N", help="the highest ratio to try")
    parser.add_argument("--max-diameter", type=length, metavar="MM", help="the largest outer diameter")
    parser.add_argument("--min-bore", type=length, metavar="MM", help="the smallest through bore")
    parser.add_argument("--max-mass", type=options.quantity(units.MASS), metavar="KG", help="the largest mass")
    parser.add_argument("--margin", default="0", metavar="PERCENT", help="how much of every limit must stay unused")
    options.add_edition(parser)
    options.add_strict(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    filters = Filters(
        edition=args.edition,
        series=tuple(name for names in args.series for name in re.findall(r"[^,\s]+", names)),
        min_ratio=args.min_ratio,
        max_ratio=args.max_ratio,
        max_outer_diameter_mm=args.max_diameter,
        min_through_bore_mm=args.min_bore,
        max_mass_kg=args.max_mass,
        margin=_margin(args.margin),
    )
    case = read_case(args.case)
    selection = select(case, filters, args.strict)
    if args.json:
        print_json(selection.to_json())
    else:
        print(_text(selection, case))
    return 0 if selection.passing else 1


def _margin(text: str) -> float:
    try:
        percentage = units.parse_number(text.strip().removesuffix("%"))
    except InputError as error:
        raise InputError(f"--margin: {error}") from None
    if 0 < percentage < 1 and "%" not in text:
        raise InputError(f"--margin {text} could mean {100 * percentage:g} % or {percentage:g} %; add the % sign")
    return percentage / 100


def _text(selection: Selection, case: LoadCase) -> str:
    if selection.passing:
        text = f"{len(selection.passing)} of the {selection.tried} gearboxes tried pass, smallest first.\n\n"
        text += _passing_table(selection.passing, case)
        first = selection.passing[0]
        if unasked := dict.fromkeys(name for result in selection.passing for name in result.not_requested):
            text += f"\n\nNot requested, and so not checked: {', '.join(unasked)}."
        text += section(f"Warnings for {first.designation}", first.warnings)
    else:
        text = f"None of the {selection.tried} gearboxes tried passes."
    if smaller := selection.next_smaller:
        text += section(f"The next smaller, {smaller.designation}, is not chosen", selection.shortfalls(smaller))
    for miss in selection.nearest_misses:
        text += section(f"Near miss: {miss.designation}", selection.shortfalls(miss))
    undecided = [f"{r.designation}. {selection.shortfalls(r)[0]}" for r in selection.undecided[:_UNDECIDED_SHOWN]]
    text += section(f"Undecided ({len(selection.undecided)} in all), the smallest", undecided)
    return text + section("Not tried", [f"{count}: {reason}" for reason, count in selection.left_out.items()])


def _passing_table(passing: tuple[Result, ...], case: LoadCase) -> str:
    motor = case.motor
    rows = [["designation", "outer mm", "kg", "governing", "margin", ""]]
    for result in passing:
        facts = result.gearbox.facts
        sizes = [f"{fact.value:g}" if fact else "-" for fact in map(facts.number, ("outer_diameter_mm", "mass_kg"))]
        remarks = ["no output bearing"] if (kind := facts.text("output_bearing")) and kind.value == "none" else []
        if motor.gives_flange:
            remarks.append(_adapters(result, case))
        if result.warnings:
            remarks.append(f"{len(result.warnings)} warning{'s' * (len(result.warnings) > 1)}")
        rows.append([result.designation, *sizes, result.governing.id, percent(margin_of(result)), "; ".join(remarks)])
    return table(rows, right=(1, 2, 4))


def _adapters(result: Result, case: LoadCase) -> str:
    from cyclo_cad.motor_fit import fit_motor

    fit = fit_motor(result.gearbox, case.motor)
    codes = [one.adapter.code + " (confirm)" * bool(one.to_confirm) for one in fit.fitting] if fit else []
    return f"adapter {', '.join(codes)}" if codes else "no listed adapter fits"
