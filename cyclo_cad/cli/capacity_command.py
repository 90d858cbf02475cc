import argparse
from pathlib import Path

from cyclo_cad import files
from cyclo_cad.checks.result import EXIT_STATUS
from cyclo_cad.cli import options, outputs
from cyclo_cad.cli.progress_line import showing_progress
from cyclo_cad.cli.screen import print_answer
from cyclo_cad.host.capacity import capacity_of_file
from cyclo_cad.terminal import print_json

EXAMPLE = "cyclo-cad capacity robot.yaml --report robot.html"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="MACHINE", type=Path, help="MACHINE.yaml or ASSEMBLY.FCStd; never changed")
    parser.add_argument("--report", metavar="FILE.html", type=Path, help="write the calculation report, with the chart")
    options.add_title_block(parser)
    options.add_timeout(parser)
    options.add_strict(parser)
    options.add_output_form(parser)


def run(args: argparse.Namespace) -> int:
    timeout_s, title_block = options.timeout_of(args), options.title_block_of(args)
    outputs.require_fit({"--report": args.report}, [args.file])
    with showing_progress():
        answer = capacity_of_file(args.file, args.strict, bool(args.report), timeout_s, title_block)
    if args.report:
        files.write_file(args.report, answer["report"])
    if args.json:
        print_json(answer["result"])
    else:
        print_answer(answer["text"], answer["blocks"], args.full)
    return EXIT_STATUS[answer["result"]["verdict"]]
