import argparse
from pathlib import Path

from cyclo_cad import files
from cyclo_cad.cli.backups import keeping_changed
from cyclo_cad.errors import InputError, quoted, suggestion
from cyclo_cad.host.examples import EXAMPLES, build_example, is_untouched

EXAMPLE = "cyclo-cad example arm -o arm.FCStd"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help=f"one of {', '.join(EXAMPLES)}")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE.FCStd",
        type=Path,
        required=True,
        help="the file to write; a changed one is kept",
    )


def run(args: argparse.Namespace) -> int:
    if args.name.lower() not in EXAMPLES:
        raise InputError(f"there is no example {quoted(args.name)}. {suggestion(args.name, EXAMPLES)}")
    if args.output.suffix.lower() != ".fcstd":
        raise InputError(f"{args.output}: end the name with .FCStd, or FreeCAD will not open it")
    files.writable_target(args.output)  # before FreeCAD takes its time
    content = build_example(args.name.lower())
    with keeping_changed(args.output, is_untouched):
        files.write_file(args.output, content)
    print(f"Wrote {args.output}. Open it in FreeCAD, or check it with 'cyclo-cad verify'.")
    return 0
