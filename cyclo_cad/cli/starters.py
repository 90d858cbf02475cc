"""Writes a commented file to start from, with its JSON Schema beside it."""

import argparse
import json
from importlib import resources
from pathlib import Path

from cyclo_cad import files
from cyclo_cad.cases.schema import Schema
from cyclo_cad.cli.backups import keeping_changed
from cyclo_cad.errors import InputError


def add_output(parser: argparse.ArgumentParser, schema_name: str) -> None:
    about = f"the new file; {schema_name} is written beside it for editors"
    parser.add_argument("-o", "--output", metavar="FILE.yaml", type=Path, required=True, help=about)


def write_starter(path: Path, package: str, schema_name: str, schema: Schema, next_command: str) -> int:
    starter = resources.files(package).joinpath("starter.yaml").read_text(encoding="utf-8")
    write_with_schema(path, starter, schema_name, schema)
    print(f"Wrote {path}. Put in your figures, then run: cyclo-cad {next_command} {path}")
    return 0


def write_with_schema(path: Path, starter: str, schema_name: str, schema: Schema) -> None:
    if path.is_file():
        raise InputError(f"{path}: this file exists and may hold your figures; choose another name")
    schema_path, schema_bytes = path.parent / schema_name, (json.dumps(schema, indent=1) + "\n").encode()
    with keeping_changed(schema_path, lambda content: content == schema_bytes):
        files.write_files(
            [(schema_path, schema_bytes), (path, f"# yaml-language-server: $schema={schema_name}\n{starter}")]
        )
