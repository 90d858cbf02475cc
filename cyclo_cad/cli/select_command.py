import argparse
from pathlib import Path

from cyclo_cad.cases.reader import read_case
from cyclo_cad.cli import options
from cyclo_cad.cli.filter_options import add_filters, filters_of
from cyclo_cad.cli.screen import print_answer
from cyclo_cad.cli.select_text import selection_blocks, selection_text
from cyclo_cad.selection import select
from cyclo_cad.terminal import print_json

EXAMPLE = "cyclo-cad select case.yaml --series DA,C --max-diameter 200 --margin 20"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE.yaml", type=Path, help="the load case; 'new-case' writes one")
    add_filters(parser)
    options.add_strict(parser)
    options.add_output_form(parser)


def run(args: argparse.Namespace) -> int:
    filters = filters_of(args)
    selection = select(read_case(args.case), filters, args.strict)
    if args.json:
        print_json(selection.to_json())
    else:
        print_answer(selection_text(selection, filters), selection_blocks(selection, filters), args.full)
    return 0 if selection.passing else 1
