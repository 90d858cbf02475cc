import argparse

from cyclo_cad.cli.starters import add_output, write_starter
from cyclo_cad.machine.schema import machine_schema

EXAMPLE = "cyclo-cad new-machine -o robot.yaml"
SCHEMA_NAME = "cyclo-cad-machine.schema.json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_output(parser, SCHEMA_NAME)


def run(args: argparse.Namespace) -> int:
    return write_starter(args.output, "cyclo_cad.machine", SCHEMA_NAME, machine_schema(), "verify")
