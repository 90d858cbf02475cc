import argparse
from pathlib import Path

from cyclo_cad.cli.model_options import add_model_options, chosen_overrides
from cyclo_cad.cli.options import add_designation
from cyclo_cad.errors import InputError
from cyclo_cad.files import decode, read_earlier_output, write_file
from cyclo_cad.models.dimensions.adapters import find_part
from cyclo_cad.models.template import template_text
from cyclo_cad.terminal import printable
from cyclo_cad.yamlio import MAX_BYTES

EXAMPLE = "cyclo-cad overrides F4CF-DA25-119 --adapter H50G -o da25.yaml"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_designation(parser)
    add_model_options(parser, detail=False)
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, help="the file to write; without it, stdout")


def run(args: argparse.Namespace) -> int:
    gearbox, adapter = find_part(args.designation, args.adapter, args.edition)
    text = template_text(gearbox, adapter, chosen_overrides(args, gearbox))
    if args.output is None:
        print(text, end="")
        return 0
    write_overrides(args.output, text)
    print(f"Wrote {printable(str(args.output))}. Fill it in, and pass it with --overrides.")
    return 0


def write_overrides(path: Path, text: str) -> None:
    """An existing file may hold values that took a while to look up."""
    if path.is_file() and (earlier := read_earlier_output(path, MAX_BYTES)):
        if decode(earlier, str(path)) != text:
            raise InputError(f"{path}: the file exists and may hold your figures; choose another name")
    else:
        write_file(path, text)
