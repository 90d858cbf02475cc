import argparse
import sys
from pathlib import Path

from cyclo_cad.catalogue.gearbox import Frame, editions, frames_of
from cyclo_cad.cli import options
from cyclo_cad.cli.model_options import add_model_options, chosen_overrides
from cyclo_cad.errors import InputError
from cyclo_cad.library.build import build_library
from cyclo_cad.library.workers import available_cores

EXAMPLE = "cyclo-cad library -o site --series DA,C --overrides F4CF-DA25.yaml"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="DIR", help="made if it does not exist")
    options.add_series(parser)
    options.add_edition(parser)
    add_model_options(parser, adapter=False, detail=False)
    parser.add_argument("--jobs", type=int, metavar="N", help="the most worker processes; default: one for each core")


def run(args: argparse.Namespace) -> int:
    if args.jobs is not None and args.jobs < 1:
        raise InputError(f"--jobs must be at least 1, not {args.jobs}")
    chosen, overrides = _chosen_frames(args.series, args.edition), chosen_overrides(args)
    if unused := [name for name in overrides.frames if name not in {frame.name for frame in chosen}]:
        print(f"Not in this library, so their overrides are not used: {', '.join(unused)}", file=sys.stderr)
    outcome = build_library(args.output, chosen, overrides, args.jobs or available_cores(), _show_progress)
    print(
        f"{len(chosen)} frames in {outcome.files} files: {outcome.written} written, "
        f"{outcome.files - outcome.written} unchanged, {outcome.removed} removed.\nOpen {args.output / 'index.html'}"
    )
    return 0


def _chosen_frames(series: list[str], edition: str | None) -> list[Frame]:
    """In the catalogue's order, however the series were typed."""
    order = [(known, name) for known in editions().values() for name in known.series]
    return sorted(frames_of(series, edition), key=lambda frame: order.index((frame.edition, frame.series)))


def _show_progress(stage: str, done: int, total: int) -> None:
    line = f"{stage}: {done} of {total}"
    if sys.stderr.isatty():
        print(f"\r{line}", end="\n" if done == total else "", file=sys.stderr, flush=True)
    elif 10 * done // total != 10 * (done - 1) // total:  # a log gets every tenth
        print(line, file=sys.stderr, flush=True)
