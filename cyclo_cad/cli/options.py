"""Arguments that several commands share."""

import argparse
from collections.abc import Callable

from cyclo_cad import units
from cyclo_cad.errors import InputError

_TITLE_BLOCK = ("project", "revision", "author")


def add_designation(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "designation",
        metavar="DESIGNATION",
        help="a type code such as F4CF-DA25-119, or with its adapter: F4CF-DA25-119-H50G",
    )
    add_edition(parser)


def add_series(parser: argparse.ArgumentParser, example: str = "DA,C") -> None:
    parser.add_argument("--series", metavar="LIST", action="append", default=[], help=f"only these, such as {example}")


def add_edition(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--edition", metavar="NAME", help="eu-2021 (default), f-jp, c-jp, f2c-c, cyclo-6000")


def add_output_form(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--full", action="store_true", help="print everything, not only what fits the screen")
    parser.add_argument("--json", action="store_true", help="print one JSON value instead of text")


def add_strict(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--strict", action="store_true", help="what is not requested counts as inconclusive")


def add_title_block(parser: argparse.ArgumentParser) -> None:
    for name in _TITLE_BLOCK:
        parser.add_argument(f"--{name}", metavar="TEXT", help=f"the {name}, for the report's first page")


def title_block_of(args: argparse.Namespace) -> dict[str, str]:
    given = {name: text for name in _TITLE_BLOCK if (text := (getattr(args, name) or "").strip())}
    if given and not args.report:
        raise InputError(f"--{next(iter(given))} is printed in the report: add --report FILE.html")
    return given


def add_timeout(parser: argparse.ArgumentParser) -> None:
    from cyclo_cad.host.process import DEFAULT_TIMEOUT_S  # late, as most commands start no process

    about = f"for each FreeCAD document; default: {DEFAULT_TIMEOUT_S:g}"
    parser.add_argument("--timeout", metavar="SECONDS", type=float, default=DEFAULT_TIMEOUT_S, help=about)


def timeout_of(args: argparse.Namespace) -> float:
    if not 0 < args.timeout < 1e6:
        raise InputError("--timeout must be between 0 and 1000000 seconds")
    return float(args.timeout)


def quantity(kind: units.Kind | None) -> Callable[[str], float]:
    """Return an argparse type for a positive value. A flag's help names its unit, so a bare number is in that."""

    def read(text: str) -> float:
        try:
            has_unit = kind and not text.strip()[-1:].isdigit()
            value = units.parse_quantity(text, kind) if kind and has_unit else units.parse_number(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None
        if value <= 0:
            raise argparse.ArgumentTypeError("this must be above zero")
        return value

    return read
