import argparse
from pathlib import Path

from cyclo_cad import files
from cyclo_cad.cases.reader import read_case
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.checks.result import EXIT_STATUS, Result
from cyclo_cad.cli import options, outputs
from cyclo_cad.cli.screen import print_answer
from cyclo_cad.models.dimensions.adapters import find_part
from cyclo_cad.report.text import result_blocks, result_text
from cyclo_cad.terminal import print_json

EXAMPLE = "cyclo-cad check F4C-C25-119 case.yaml --report report.html"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_designation(parser)
    parser.add_argument("case", metavar="CASE.yaml", type=Path, help="the load case; 'new-case' writes one")
    parser.add_argument("--report", metavar="FILE.html", type=Path, help="also write the calculation report")
    options.add_title_block(parser)
    options.add_strict(parser)
    options.add_output_form(parser)


def run(args: argparse.Namespace) -> int:
    title_block = options.title_block_of(args)
    outputs.require_fit({"--report": args.report}, [args.case])
    gearbox, adapter = find_part(args.designation, edition=args.edition)
    result = check_gearbox(gearbox, read_case(args.case), args.strict)
    if args.report:
        _write_report(result, adapter, args.case, args.report, title_block)
    if args.json:
        print_json(result.to_json())
    else:
        print_answer(result_text(result), result_blocks(result), args.full)
    return EXIT_STATUS[result.verdict]


def _write_report(result: Result, adapter: str | None, case: Path, report: Path, title_block: dict[str, str]) -> None:
    from cyclo_cad.report.entry import ReportEntry, SourceFile
    from cyclo_cad.report.html import report_html

    files.write_file(
        report, report_html(ReportEntry(result, adapter=adapter), source=SourceFile.of(case, **title_block))
    )
