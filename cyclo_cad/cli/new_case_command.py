import argparse
import json
from importlib import resources
from pathlib import Path

from cyclo_cad import files
from cyclo_cad.cases.schema import case_schema
from cyclo_cad.errors import InputError

EXAMPLE = "cyclo-cad new-case -o axis2.yaml"
SCHEMA_NAME = "cyclo-cad-case.schema.json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = f"the new file; {SCHEMA_NAME} is written beside it for editors"
    parser.add_argument("-o", "--output", metavar="FILE.yaml", type=Path, required=True, help=about)


def run(args: argparse.Namespace) -> int:
    case: Path = args.output
    if case.is_file():
        raise InputError(f"{case}: this file exists and may hold your figures; choose another name")
    starter = resources.files("cyclo_cad.cases").joinpath("starter.yaml").read_text(encoding="utf-8")
    files.write_file(case, f"# yaml-language-server: $schema={SCHEMA_NAME}\n{starter}")
    files.write_file(case.with_name(SCHEMA_NAME), json.dumps(case_schema(), indent=1) + "\n")
    print(f"Wrote {case}. Put in your figures, then run: cyclo-cad select {case}")
    return 0
