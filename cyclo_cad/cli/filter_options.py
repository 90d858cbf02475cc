"""The flags that say which gearboxes to try."""

import argparse

from cyclo_cad import units
from cyclo_cad.catalogue.gearbox import series_names
from cyclo_cad.cli import options
from cyclo_cad.errors import InputError
from cyclo_cad.selection import Filters


def add_filters(parser: argparse.ArgumentParser) -> None:
    length, number = options.quantity(units.LENGTH), options.quantity(None)
    options.add_series(parser)
    parser.add_argument("--min-ratio", type=number, metavar="N", help="the lowest ratio to try")
    parser.add_argument("--max-ratio", type=number, metavar="N", help="the highest ratio to try")
    parser.add_argument("--max-diameter", type=length, metavar="MM", help="the largest outer diameter")
    parser.add_argument("--min-bore", type=length, metavar="MM", help="the smallest through bore")
    parser.add_argument("--max-mass", type=options.quantity(units.MASS), metavar="KG", help="the largest mass")
    parser.add_argument("--margin", default="0", metavar="PERCENT", help="how much of every limit must stay unused")
    options.add_edition(parser)


def filters_of(args: argparse.Namespace) -> Filters:
    return Filters(
        edition=args.edition,
        series=series_names(args.series),
        min_ratio=args.min_ratio,
        max_ratio=args.max_ratio,
        max_outer_diameter_mm=args.max_diameter,
        min_through_bore_mm=args.min_bore,
        max_mass_kg=args.max_mass,
        margin=_margin(args.margin),
    )


def _margin(text: str) -> float:
    try:
        percentage = units.parse_number(text.strip().removesuffix("%"))
    except InputError as error:
        raise InputError(f"--margin: {error}") from None
    if 0 < percentage < 1 and "%" not in text:
        raise InputError(f"--margin {text} could mean {100 * percentage:g} % or {percentage:g} %; add the % sign")
    return percentage / 100
