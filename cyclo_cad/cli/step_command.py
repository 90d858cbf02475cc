import argparse
from pathlib import Path

from cyclo_cad.cli.model_options import add_model_options, chosen_model
from cyclo_cad.cli.model_text import caveats_text
from cyclo_cad.cli.options import add_designation
from cyclo_cad.models.formats.export import SUFFIXES, write_model
from cyclo_cad.terminal import printable

EXAMPLE = "cyclo-cad step F4CF-DA25-119 --adapter H50G -o gearbox.step"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_designation(parser)
    add_model_options(parser)
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, required=True, help=f"the file to write: {', '.join(SUFFIXES)}"
    )


def run(args: argparse.Namespace) -> int:
    gearbox, envelope = chosen_model(args)
    write_model(envelope, gearbox.designation, args.output)
    solids = ", ".join(solid.name for solid in envelope.solids)
    print(f"Wrote {printable(str(args.output))}: {gearbox.designation} ({solids}){caveats_text(envelope)}")
    return 0
