import argparse
from pathlib import Path

from cyclo_cad import units, yamlio
from cyclo_cad.cli.starters import add_output, write_starter, write_with_schema
from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.readers.urdf import read_robot
from cyclo_cad.machine.readers.urdf_masses import Masses
from cyclo_cad.machine.readers.yaml import machine_from
from cyclo_cad.machine.robot_starter import robot_starter
from cyclo_cad.machine.schema import machine_schema
from cyclo_cad.terminal import printable, section

EXAMPLE = 'cyclo-cad new-machine --urdf robot.urdf --payload "20 kg" -o robot.yaml'
SCHEMA_NAME = "cyclo-cad-machine.schema.json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_output(parser, SCHEMA_NAME)
    parser.add_argument("--urdf", metavar="FILE", type=Path, help="start from a robot's .urdf or .xacro file")
    parser.add_argument("--payload", metavar="MASS", help="what that robot carries, as in 20kg; nothing by default")
    parser.add_argument(
        "--package", metavar="DIR", type=Path, action="append", default=[], help="a folder with ROS packages, for xacro"
    )
    parser.add_argument("--arg", metavar="NAME=VALUE", action="append", default=[], help="an argument for xacro")


def run(args: argparse.Namespace) -> int:
    if args.urdf:
        return _from_urdf(args)
    if args.payload or args.package or args.arg:
        raise InputError("--payload, --package and --arg go with --urdf")
    return write_starter(args.output, "cyclo_cad.machine", SCHEMA_NAME, machine_schema(), "verify")


def _from_urdf(args: argparse.Namespace) -> int:
    payload_kg, arguments, folder = _payload_kg(args.payload), dict(map(_argument, args.arg)), args.output.parent
    for package in args.package:
        if not package.is_dir():
            raise InputError(f"--package: there is no folder {package}")
    robot = read_robot(args.urdf, args.package, arguments)
    masses = Masses(robot, ())
    unknown = [link for link in masses.moving if link in masses.unknown]
    text = robot_starter(robot, folder, payload_kg, unknown, args.package, arguments)
    machine = machine_from(yamlio.parse(text, "the new machine file"), folder, robot=robot)
    write_with_schema(args.output, text, SCHEMA_NAME, machine_schema())

    needed = [f"Give the masses of {len(unknown)} links that move; the file lists them."] if unknown else []
    needed += [finding.text for finding in machine.findings if finding.kind == "open"]
    warnings = [finding.text for finding in machine.findings if finding.kind == "warning" and not finding.drives]
    if not payload_kg:
        warnings.append("The payload has no mass yet, so the robot is sized empty.")
    print(f"{printable(machine.weighed)}{section('Needed for a pass', needed)}{section('Warnings', warnings)}\n")
    print(f"Wrote {args.output}. Its moves are assumed; put in your own. Then run: cyclo-cad size {args.output}")
    return 0


def _payload_kg(text: str | None) -> float:
    try:
        mass_kg = units.parse_quantity(text, units.MASS) if text is not None else 0.0
    except InputError as error:
        raise InputError(f"--payload: {error}") from None
    if mass_kg < 0:
        raise InputError("--payload: a mass cannot be negative")
    return mass_kg


def _argument(text: str) -> tuple[str, str]:
    """ROS writes NAME:=VALUE."""
    name, equals, value = text.partition("=")
    if not (equals and name.removesuffix(":")):
        raise InputError(f"--arg: write NAME=VALUE, not {quoted(text)}")
    return name.removesuffix(":"), value
