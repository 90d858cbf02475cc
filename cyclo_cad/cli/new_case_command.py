import argparse

from cyclo_cad.cases.schema import case_schema
from cyclo_cad.cli.starters import add_output, write_starter

EXAMPLE = "cyclo-cad new-case -o axis2.yaml"
SCHEMA_NAME = "cyclo-cad-case.schema.json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_output(parser, SCHEMA_NAME)


def run(args: argparse.Namespace) -> int:
    return write_starter(args.output, "cyclo_cad.cases", SCHEMA_NAME, case_schema(), "select")
