"""The arguments that choose a model: adapter, level of detail and override files."""

import argparse
from pathlib import Path

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.models.describe import describe, find_detail
from cyclo_cad.models.dimensions.adapters import find_part
from cyclo_cad.models.dimensions.overrides import Overrides, read_overrides
from cyclo_cad.models.envelope import DETAILS, Envelope


def add_model_options(parser: argparse.ArgumentParser, adapter: bool = True, detail: bool = True) -> None:
    parser.set_defaults(adapter=None)
    if adapter:
        parser.add_argument("--adapter", metavar="CODE", help="the motor adapter, such as H50G; 'show' lists them")
    if detail:
        parser.add_argument(
            "--detail", choices=DETAILS, help="the mounting model (default), or a plain envelope for large layouts"
        )
    parser.add_argument(
        "--overrides",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="dimensions from the maker's drawing, as written by 'overrides'; may be repeated",
    )


def chosen_overrides(args: argparse.Namespace, gearbox: Gearbox | None = None) -> Overrides:
    """Read the override files. With a gearbox, at least one of them must be for its frame."""
    overrides = read_overrides(args.overrides)
    if gearbox and args.overrides and not overrides.covers(gearbox):
        files = ", ".join(map(str, args.overrides))
        raise InputError(f"{files}: these overrides are for {', '.join(overrides.frames)}, not {gearbox.frame.name}")
    return overrides


def chosen_model(args: argparse.Namespace) -> tuple[Gearbox, Envelope]:
    gearbox, adapter = find_part(args.designation, args.adapter, args.edition)
    detail = find_detail(args.designation, args.detail) if "detail" in args else DETAILS[0]
    return gearbox, describe(gearbox, adapter, detail, chosen_overrides(args, gearbox))
