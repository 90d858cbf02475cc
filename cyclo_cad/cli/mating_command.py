import argparse
from pathlib import Path

from cyclo_cad import files, units
from cyclo_cad.cli import options
from cyclo_cad.cli.model_options import add_model_options, chosen_model
from cyclo_cad.drawing.export import DRAWING_SUFFIXES, sheet_bytes
from cyclo_cad.drawing.plate import draw_plate
from cyclo_cad.errors import InputError
from cyclo_cad.models.formats.export import STEP_SUFFIXES
from cyclo_cad.models.mating import SIDES, figure_text
from cyclo_cad.models.plate import HOLES, MatingPlate, plate_for
from cyclo_cad.terminal import printable, section

EXAMPLE = "cyclo-cad mating F4CF-DA25-119 --side housing --thickness 20 -o plate.step"

_SUFFIXES = (*STEP_SUFFIXES, *DRAWING_SUFFIXES)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    length = options.quantity(units.LENGTH)
    options.add_designation(parser)
    parser.add_argument("--side", required=True, choices=SIDES, help="the side of the gearbox that the plate fits")
    add_model_options(parser, detail=False)
    parser.add_argument("--thickness", metavar="MM", type=length, help="default: thin stock that has standard screws")
    parser.add_argument("--diameter", metavar="MM", type=length, help="default: enough to cover the gearbox's face")
    parser.add_argument("--holes", choices=HOLES, help="on the housing side: tapped (default), or through for nuts")
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, required=True, help=f"the file to write: {', '.join(_SUFFIXES)}"
    )


def run(args: argparse.Namespace) -> int:
    plate = plate_for(*chosen_model(args), args.side, args.thickness, args.diameter, args.holes)
    with files.replacing(args.output) as temporary:  # refuses a bad path before the kernel's slow import
        temporary.write_bytes(_content(plate, args.output))
    sections = {
        "Dimensions": [f"{name}: {figure_text(at)}" for name, at in plate.figures.items() if at.confirmed],
        "Not confirmed: check against the maker's drawing": plate.unconfirmed_lines,
        "Holes": plate.hole_lines,
        "Screws": [screws.text for screws in plate.screws],
        "Tolerances of your parts": plate.tolerance_lines,
        "Left out": list(plate.left_out),
        "Notes": plate.notes,
    }
    print(f"Wrote {printable(str(args.output))}: {plate.name}{''.join(map(section, sections, sections.values()))}")
    return 0


def _content(plate: MatingPlate, path: Path) -> bytes:
    suffix = path.suffix.lower()
    if suffix not in _SUFFIXES:
        raise InputError(f"{path}: the suffix chooses the format; use {', '.join(_SUFFIXES)}")
    if suffix in DRAWING_SUFFIXES:
        return sheet_bytes(draw_plate(plate), suffix)
    from cyclo_cad.models.formats.step import step_of_solids

    return step_of_solids((plate.solid,), plate.name, plate.properties)
