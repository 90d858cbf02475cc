import argparse
import tempfile
from pathlib import Path

from cyclo_cad import files
from cyclo_cad.errors import InputError, quoted, suggestion
from cyclo_cad.host.documents import require_sound
from cyclo_cad.host.examples import EXAMPLES
from cyclo_cad.host.process import run_job

EXAMPLE = "cyclo-cad example arm -o arm.FCStd"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help=f"one of {', '.join(EXAMPLES)}")
    parser.add_argument("-o", "--output", metavar="FILE.FCStd", type=Path, required=True, help="the file to write")


def run(args: argparse.Namespace) -> int:
    builder = EXAMPLES.get(args.name.lower())
    if builder is None:
        raise InputError(f"there is no example {quoted(args.name)}. {suggestion(args.name, EXAMPLES)}")
    if args.output.suffix.lower() != ".fcstd":
        raise InputError(f"{args.output}: end the name with .FCStd, or FreeCAD will not open it")
    with files.replacing(args.output) as temporary, tempfile.TemporaryDirectory(prefix="cyclo-cad-") as scratch:
        built = Path(scratch, f"{args.name.lower()}.FCStd")
        run_job("example", {"builder": builder, "path": str(built)})
        require_sound(built)  # FreeCAD does not notice a full disk
        temporary.write_bytes(built.read_bytes())
    print(f"Wrote {args.output}. Open it in FreeCAD, or check it with 'cyclo-cad verify'.")
    return 0
