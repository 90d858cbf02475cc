import argparse
from pathlib import Path

from cyclo_cad.cli import options
from cyclo_cad.cli.model_options import add_model_options, chosen_model
from cyclo_cad.drawing.export import write_drawing
from cyclo_cad.models.summary import unconfirmed_lines
from cyclo_cad.terminal import printable, section

EXAMPLE = "cyclo-cad drawing F4CF-DA25-119 --adapter H50G -o gearbox.dxf"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_designation(parser)
    add_model_options(parser)
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE", help="ends in .svg or .dxf")


def run(args: argparse.Namespace) -> int:
    gearbox, envelope = chosen_model(args)
    write_drawing(envelope, gearbox.designation, gearbox.frame.edition.cite, args.output)
    print(
        f"Wrote {printable(str(args.output))}."
        + section("Confirm against the maker's drawing", unconfirmed_lines(envelope))
    )
    return 0
