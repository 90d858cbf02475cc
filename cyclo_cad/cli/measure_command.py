import argparse
import sys
from dataclasses import replace
from pathlib import Path

from cyclo_cad import files
from cyclo_cad.cli.options import add_designation
from cyclo_cad.cli.overrides_command import write_overrides
from cyclo_cad.errors import InputError
from cyclo_cad.models.dimensions.adapters import find_part
from cyclo_cad.models.measuring.estimates import repeats_estimates
from cyclo_cad.models.measuring.override_file import blanks, differences, overrides_text
from cyclo_cad.models.measuring.recognise import Measurement, measure, require_measurable
from cyclo_cad.models.measuring.step_file import read_step
from cyclo_cad.models.measuring.survey import survey_of
from cyclo_cad.models.summary import label
from cyclo_cad.terminal import printable, section

EXAMPLE = "cyclo-cad measure F4CF-DA25-119 maker.step -o da25.yaml"

_MAX_NAME = 100  # with the hash, it must fit into an override file's source
_OURS = (
    "This seems to be one of cyclo-cad's own models, and not the maker's: it repeats our estimates, so measuring it "
    "confirms none of them. Do not machine a part to these figures."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_designation(parser)
    parser.add_argument("model", metavar="FILE.step", type=Path, help="the gearbox alone, in any position and unit")
    parser.add_argument("--adapter", metavar="CODE", help="the motor adapter in the file, if it is not recognised")
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, help="the file to write; without it, stdout")


def run(args: argparse.Namespace) -> int:
    gearbox, adapter = find_part(args.designation, args.adapter, args.edition)
    require_measurable(gearbox)
    if args.output:
        files.note_inputs([args.model])
        files.writable_target(args.output)  # before the slow part
    model = read_step(args.model)
    try:
        found = measure(survey_of(model.patches), gearbox, adapter)
    except InputError as error:
        raise InputError(f"{args.model}: {error}") from None
    if not found.values:
        raise InputError(f"{args.model}: {' '.join(found.notes) or 'no dimension could be identified.'}")
    source = f"{printable(args.model.name)[:_MAX_NAME]}, SHA-256 {model.sha256}"
    if repeats_estimates(found):
        found, source = replace(found, notes=(_OURS, *found.notes)), f"cyclo-cad's estimates in {source}"
    text = overrides_text(found, source)
    if args.output is None:
        print(text, end="")
        print(_account(found), file=sys.stderr)
    else:
        write_overrides(args.output, text)
        print(f"Wrote {printable(str(args.output))}; pass it with --overrides. {_account(found)}")
    return 0


def _account(found: Measurement) -> str:
    left = [f"{label(name)} ({name}){_after(found.candidates.get(name))}" for name in blanks(found)]
    differing = [f"{label(name)} ({name}): {found.values[name][0]:g} mm" for name in differences(found)]
    return (
        f"Measured {len(found.values)} dimensions of {found.gearbox.frame.name}."
        + section("Not identified, and left blank", left)
        + section("Not as the catalogue prints them; ask the maker which holds", differing)
        + section("Notes", found.notes)
    )


def _after(candidates: str | None) -> str:
    return f": in the file: {candidates}" if candidates else ""
