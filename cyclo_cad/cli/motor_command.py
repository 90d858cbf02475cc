import argparse
from dataclasses import replace
from pathlib import Path

from cyclo_cad import blocks, units
from cyclo_cad.cases import keys
from cyclo_cad.cases.load_case import LoadCase, Motor
from cyclo_cad.cases.motor_list import MotorList, read_motor_list
from cyclo_cad.cases.reader import read_case
from cyclo_cad.catalogue.gearbox import Gearbox, frames_of, series_names
from cyclo_cad.checks.motor_duty import PEAK_TORQUE, RMS_TORQUE, SPEED
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.checks.result import MotorResult
from cyclo_cad.cli import options
from cyclo_cad.cli.screen import print_answer
from cyclo_cad.errors import InputError
from cyclo_cad.models.dimensions.adapters import adapters_of, find_adapter, find_part
from cyclo_cad.motor_fit import FrameFit, fit_adapter, fit_motor
from cyclo_cad.terminal import print_json, section, table

EXAMPLE = "cyclo-cad motor --shaft-diameter 14 --spigot 110 --bolt-circle 130"
_DIMENSIONS = {name: keys.MOTOR[name] for name in keys.MOTOR_FLANGE}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", nargs="?", metavar="CASE.yaml", type=Path, help="the motor's load case")
    for name, key in _DIMENSIONS.items():
        flag, length = f"--{name.replace('_', '-')}", options.quantity(units.LENGTH)
        parser.add_argument(flag, dest=key.attribute, type=length, metavar="MM", help=key.description.lower())
    options.add_series(parser, "DA,UA")
    parser.add_argument("--list", metavar="FILE", type=Path, help="your own list of motors, as CSV or YAML")
    parser.add_argument("--name", help="only this motor of the list")
    parser.add_argument("--gearbox", metavar="DESIGNATION", help="only this gearbox; with a case, check each motor")
    options.add_edition(parser)
    options.add_output_form(parser)


def run(args: argparse.Namespace) -> int:
    typed = {key.attribute: value for key in _DIMENSIONS.values() if (value := getattr(args, key.attribute))}
    if args.name is not None and not args.list:
        raise InputError("--name picks a row of a list; give --list too")
    if args.gearbox and args.series:
        raise InputError("give either --gearbox or --series")
    case, listed = read_case(args.case) if args.case else None, read_motor_list(args.list) if args.list else None
    gearbox, code = find_part(args.gearbox, edition=args.edition) if args.gearbox else (None, None)
    if listed:
        if typed:
            raise InputError("the list gives the motors' dimensions; give either those flags or --list")
        if case and not gearbox:
            raise InputError("what a case asks of a motor depends on the gearbox; give --gearbox too")
        listed = listed if args.name is None else listed._replace(motors=(listed.find(args.name),))
        return _compare(args, listed, case, gearbox, code)
    motor = replace(case.motor if case else Motor(), **typed)
    if not motor.gives_flange:
        raise InputError(
            "give the motor's --shaft-diameter, --spigot and --bolt-circle, or a case with them in 'motor', or --list"
        )
    fits = _fits(args, motor, gearbox, code)
    if not fits:
        raise InputError(f"the catalogue lists no motor adapters for {_scope(args, gearbox)}")
    if args.json:
        print_json([fit.to_json() for fit in fits])
    else:
        head, rows = ("frame", "adapter", ""), [row for fit in fits for row in _rows(fit)]
        print_answer(table([head, *rows]), [blocks.table(head, map(blocks.row, rows))], args.full)
    return 0 if any(fit.fitting for fit in fits) else 1


def _scope(args: argparse.Namespace, gearbox: Gearbox | None) -> str:
    if gearbox:
        return gearbox.frame.name
    return f"the series {', '.join(series_names(args.series))}" if args.series else "this edition"


def _fits(args: argparse.Namespace, motor: Motor, gearbox: Gearbox | None, code: str | None) -> list[FrameFit]:
    if gearbox and code:
        fit = fit_adapter(find_adapter(gearbox, code), motor)
        return [FrameFit(gearbox.frame.name, *(((), (fit,)) if fit.obstacles else ((fit,), ())))]
    return [found for one in _gearboxes(args, gearbox) if (found := fit_motor(one, motor))]


def _gearboxes(args: argparse.Namespace, gearbox: Gearbox | None) -> list[Gearbox]:
    return [gearbox] if gearbox else [frame.gearboxes[0] for frame in frames_of(args.series, args.edition)]


def _rows(frame: FrameFit) -> list[tuple[str, str, str]]:
    rows = []
    for fit in frame.fitting:
        thread = f", with {fit.adapter.thread.value} screws" if fit.adapter.thread else ""
        confirm = f"; confirm {' and '.join(fit.to_confirm)}" if fit.to_confirm else ""
        rows.append((frame.frame, fit.adapter.code, f"{'may fit' if confirm else 'fits'}{thread}{confirm}"))
    for fit in frame.nearest[:1]:
        rows.append((frame.frame, "none", f"nearest is {fit.adapter.code}: {'; '.join(fit.obstacles)}"))
    return rows


def _compare(
    args: argparse.Namespace, listed: MotorList, case: LoadCase | None, gearbox: Gearbox | None, code: str | None
) -> int:
    """A motor suits if it passes the case, and a listed adapter may take it, as far as there are those."""
    has_adapters = any(map(adapters_of, _gearboxes(args, gearbox)))
    if not (has_adapters or case):
        raise InputError(f"the catalogue lists no motor adapters for {_scope(args, gearbox)}")
    found = [
        (
            motor,
            check_gearbox(gearbox, replace(case, motor=motor)).motor if case and gearbox else None,
            _fits(args, motor, gearbox, code) if motor.gives_flange else [],
        )
        for motor in listed.motors
    ]
    if args.json:
        motors = [
            {"name": motor.name, "motor": result and result.to_json(), "adapters": [fit.to_json() for fit in fits]}
            for motor, result, fits in found
        ]
        print_json({"motors": motors, "unread_columns": list(listed.unread)})
    else:
        head, rows = ("motor", *(("status", "RMS", "peak", "speed") if case else ()), "adapter"), []
        for motor, result, fits in found:
            cells = _adapter_cells(fits) or ["its flange is not given" if has_adapters else "none is listed"]
            rows += [(motor.name, *_duty_cells(result), cells[0]), *(("", cell) for cell in cells[1:])]
        checks = ((result.name, check) for _, result, _ in found if result for check in result.checks)
        notes = [f"{name}: {check.note}" for name, check in checks if check.note and check.status != "pass"]
        notes = list(dict.fromkeys(filter(None, (*notes, listed.remark))))
        right = (2, 3, 4) if case else ()
        short = [blocks.table(head, map(blocks.row, rows), right=right), blocks.listing("Notes", notes)]
        print_answer(table([head, *rows], right) + section("Notes", notes), short, args.full)
    passing = (fits for _, result, fits in found if not result or result.status == "pass")
    return 0 if any(not has_adapters or any(fit.fitting for fit in fits) for fits in passing) else 1


def _duty_cells(result: MotorResult | None) -> list[str]:
    if result is None:
        return []
    return [result.status, *(units.percent(result[name].utilisation) for name, _ in (RMS_TORQUE, PEAK_TORQUE, SPEED))]


def _adapter_cells(fits: list[FrameFit]) -> list[str]:
    """One line for one frame; otherwise a line for each adapter, with the frames that have it."""
    if len(fits) == 1:
        return ["; or ".join(f"{code}, {text}" for _, code, text in _rows(fits[0]))]
    having: dict[str, list[str]] = {}
    for frame in fits:
        for fit in frame.fitting:
            having.setdefault(fit.label, []).append(frame.frame)
    if fits and not having:
        return ["none fits"]
    return [f"{code}: {', '.join(names)}" for code, names in having.items()]
