import argparse
import json
import sys
from pathlib import Path

from cyclo_cad import blocks, files, yamlio
from cyclo_cad.cases.motor_list import read_motor_list
from cyclo_cad.checks.result import EXIT_STATUS
from cyclo_cad.cli import options
from cyclo_cad.cli.filter_options import add_filters, filters_of
from cyclo_cad.cli.progress_line import showing_progress
from cyclo_cad.cli.screen import print_answer
from cyclo_cad.errors import InputError
from cyclo_cad.host.answers import is_machine_file
from cyclo_cad.host.sizing import size_file
from cyclo_cad.machine.sizing.choices import Wishes
from cyclo_cad.terminal import print_json, printable

EXAMPLE = "cyclo-cad size arm.yaml --series DA,UA --margin 10 --keep wrist -o sized.yaml"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="MACHINE", type=Path, help="MACHINE.yaml or ASSEMBLY.FCStd; never changed")
    parser.add_argument("-o", "--output", metavar="FILE.yaml", type=Path, help="write the sized machine file")
    parser.add_argument(
        "--keep", metavar="AXIS", action="append", default=[], help="this gearbox stays; may be repeated"
    )
    parser.add_argument("--motors", metavar="FILE", type=Path, help="pick each motor from your list (CSV or YAML)")
    add_filters(parser)
    options.add_timeout(parser)
    options.add_strict(parser)
    options.add_output_form(parser)


def run(args: argparse.Namespace) -> int:
    listed = read_motor_list(args.motors) if args.motors else None
    wishes = Wishes(filters_of(args), tuple(args.keep), listed.motors if listed else (), args.strict)
    files.note_inputs([args.file])
    if args.output:
        if not is_machine_file(args.output):
            raise InputError(f"{args.output}: this will be a machine file, so end its name with .yaml")
        files.writable_target(args.output)
    with showing_progress():
        answer = size_file(args.file, wishes, args.output, options.timeout_of(args))
    if answer.get("sized"):
        files.write_file(args.output, _as_named(answer["sized"], args.output))
    remarks = [f"cyclo-cad: {args.motors}: {listed.remark}"] if listed and listed.remark else []
    if args.output and not answer.get("sized"):
        remarks.append(f"cyclo-cad: {args.output} is not written, as no set passes")
    if args.json:
        print_json(answer["result"])
    else:
        wrote = [f"Wrote {printable(str(args.output))}."] if answer.get("sized") else []
        short = [*answer["blocks"], blocks.paragraph(wrote)]
        print_answer("\n\n".join([answer["text"], *wrote]), short, args.full, remarks)
    for remark in remarks:
        print(remark, file=sys.stderr)
    return EXIT_STATUS[answer["result"]["verdict"]]


def _as_named(text: str, output: Path) -> str:
    if output.suffix.lower() != ".json":
        return text
    return json.dumps(yamlio.parse(text, str(output)).plain(), indent=2, ensure_ascii=False) + "\n"
