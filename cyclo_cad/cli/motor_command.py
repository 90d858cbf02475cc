import argparse
from dataclasses import replace
from pathlib import Path

from cyclo_cad import units
from cyclo_cad.cases import keys
from cyclo_cad.cases.load_case import Motor
from cyclo_cad.cases.reader import read_case
from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.cli import options
from cyclo_cad.errors import InputError
from cyclo_cad.motor_fit import FrameFit, fit_motor
from cyclo_cad.terminal import print_json, table

EXAMPLE = "cyclo-cad motor --shaft-diameter 14 --shaft-length 30 --spigot 110 --bolt-circle 130"
_DIMENSIONS = {name: keys.MOTOR[name] for name in keys.MOTOR_FLANGE}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", nargs="?", metavar="CASE.yaml", type=Path, help="take the motor from this load case")
    for name, key in _DIMENSIONS.items():
        flag, length = f"--{name.replace('_', '-')}", options.quantity(units.LENGTH)
        parser.add_argument(flag, dest=key.attribute, type=length, metavar="MM", help=key.description.lower())
    parser.add_argument("--series", help="DA or UA")
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    typed = {key.attribute: value for key in _DIMENSIONS.values() if (value := getattr(args, key.attribute))}
    motor = replace(read_case(args.case).motor if args.case else Motor(), **typed)
    if not motor.gives_flange:
        raise InputError(
            "give the motor's --shaft-diameter, --spigot and --bolt-circle, or a case with them in 'motor'"
        )
    fits = [fit for frame in frames(args.series) if (fit := fit_motor(frame.gearboxes[0], motor))]
    if not fits:
        raise InputError(f"the catalogue lists no motor adapters for the series {args.series.upper()}")
    if args.json:
        print_json([fit.to_json() for fit in fits])
    else:
        print(table([("frame", "adapter", ""), *(row for fit in fits for row in _rows(fit))]))
    return 0 if any(fit.fitting for fit in fits) else 1


def _rows(frame: FrameFit) -> list[tuple[str, str, str]]:
    rows = []
    for fit in frame.fitting:
        thread = f", with {fit.adapter.thread.value} screws" if fit.adapter.thread else ""
        confirm = f"; confirm {' and '.join(fit.to_confirm)}" if fit.to_confirm else ""
        rows.append((frame.frame, fit.adapter.code, f"{'may fit' if confirm else 'fits'}{thread}{confirm}"))
    for fit in frame.nearest[:1]:
        rows.append((frame.frame, "none", f"nearest is {fit.adapter.code}: {'; '.join(fit.obstacles)}"))
    return rows
