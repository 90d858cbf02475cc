import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cyclo_cad import blocks, files
from cyclo_cad.blocks import Block
from cyclo_cad.checks.display import motors_not_passing
from cyclo_cad.checks.result import EXIT_STATUS, worst_verdict
from cyclo_cad.cli import options, outputs
from cyclo_cad.cli.screen import print_answer
from cyclo_cad.errors import BAD_INPUT, InputError
from cyclo_cad.host.answers import is_machine_file
from cyclo_cad.host.junit import junit_xml
from cyclo_cad.host.locate import find_freecad
from cyclo_cad.host.verification import Verification, verify_file
from cyclo_cad.machine.readers.bare_robot import refuse_bare_robot
from cyclo_cad.terminal import print_json, printable, section

EXAMPLE = "cyclo-cad verify arm.FCStd --report arm.html --junit arm.xml"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="FILE", type=Path, nargs="+", help="ASSEMBLY.FCStd or MACHINE.yaml; never changed"
    )
    parser.add_argument("--report", metavar="FILE.html", type=Path, help="write one document's calculation report")
    parser.add_argument("--csv", metavar="FILE.csv", type=Path, help="write one document's gearboxes as a parts list")
    parser.add_argument("--bill", metavar="FILE.csv", type=Path, help="write one document's bill of materials")
    parser.add_argument("--junit", metavar="FILE.xml", type=Path, help="write every check as JUnit XML")
    options.add_title_block(parser)
    options.add_timeout(parser)
    options.add_strict(parser)
    options.add_output_form(parser)


def run(args: argparse.Namespace) -> int:
    _check_arguments(args)
    title_block = options.title_block_of(args)
    with _told_in_junit(args):
        for path in args.files:
            refuse_bare_robot(path)
        if not all(map(is_machine_file, args.files)):
            find_freecad()
        done = [
            verify_file(path, args.strict, bool(args.report), args.timeout, bool(args.bill), title_block)
            for path in args.files
        ]
    files.require_outputs([path for path in _named_outputs(args).values() if path])  # now that the inputs are known
    with _told_in_junit(args):
        files.write_files(_contents(args, done))
    if len(done) == 1 and done[0].error:
        raise InputError(done[0].error)

    verdict = worst_verdict(one.verdict for one in done)
    errors = [f"cyclo-cad: {one.error}" for one in done if one.error]
    if not args.json:
        verified = [one for one in done if not one.error]
        short = [block for one in verified for block in _blocks(one)]
        print_answer("\n\n".join(map(_text, verified)), short, args.full, errors)
    elif len(done) == 1:
        print_json(done[0].to_json())
    else:
        gearboxes = [gearbox | {"file": str(one.path)} for one in done for gearbox in one.gearboxes]
        about = [{key: value for key, value in one.to_json().items() if key != "gearboxes"} for one in done]
        print_json({"verdict": verdict, "gearboxes": gearboxes, "files": about})
    for error in errors:
        print(error, file=sys.stderr)
    return BAD_INPUT if errors else EXIT_STATUS[verdict]


@contextmanager
def _told_in_junit(args: argparse.Namespace) -> Iterator[None]:
    """A build server takes a missing file for no tests, and that for no fault."""
    try:
        yield
    except BaseException as stop:
        if args.junit and not outputs.may_be_unread_input(args.junit):
            reason = str(stop) if isinstance(stop, InputError) else f"the run was stopped by {stop!r}"
            with suppress(InputError):
                files.write_file(args.junit, junit_xml([Verification(at, None, reason) for at in args.files], False))
        raise


def _contents(args: argparse.Namespace, done: list[Verification]) -> list[tuple[Path, str]]:
    """The JUnit file is last, so that it says pass only once all else is written."""
    errors = [one.error for one in done if one.error]
    if errors and args.junit and outputs.may_be_unread_input(args.junit):
        left = f"{args.junit}: this is no JUnit file, and may be an input, so it is left as it is"
        raise InputError("\n".join([*errors, left]))
    first = done[0]
    contents = [] if errors else [(args.report, first.report or ""), (args.csv, first.csv), (args.bill, first.bill)]
    if args.junit:
        contents.append((args.junit, junit_xml(done, args.strict)))
    return [(path, text) for path, text in contents if path]


def _named_outputs(args: argparse.Namespace) -> dict[str, Path | None]:
    return {option: getattr(args, option.removeprefix("--")) for option in outputs.OUTPUTS}


def _check_arguments(args: argparse.Namespace) -> None:
    options.timeout_of(args)
    if (args.report or args.csv or args.bill) and len(args.files) > 1:
        raise InputError("--bill, --report and --csv describe one document; verify the files one at a time")
    outputs.require_fit(_named_outputs(args), args.files)


def _text(one: Verification) -> str:
    gearboxes = [
        f"{printable(gearbox['label'])}: {text}{_unconfirmed(gearbox['unconfirmed_dimensions'])}"
        for gearbox, text in zip(one.gearboxes, one.texts, strict=True)
    ]
    summary = _headline(one) + section("Problems", one.problems)
    summary = f"{printable(one.weighed)}\n{summary}" if one.weighed else summary
    markers = [one.marker_text] if one.marker_text else []
    return "\n\n".join([*gearboxes, *markers, f"Parts: {one.counts}.\n{summary}" if one.counts else summary])


def _blocks(one: Verification) -> list[Block]:
    return [
        blocks.verdict(_headline(one) + (f". Parts: {one.counts}." if one.counts else "")),
        *one.blocks,
        blocks.paragraph([one.weighed], "total mass", blocks.LATER),
    ]


def _headline(one: Verification) -> str:
    count = f"{len(one.gearboxes)} gearbox{'' if len(one.gearboxes) == 1 else 'es'}"
    motors = motors_not_passing(gearbox["motor"]["status"] for gearbox in one.gearboxes if gearbox.get("motor"))
    return f"{printable(str(one.path))}: {one.verdict.upper()} ({count}{f'; motors: {motors}' if motors else ''})"


def _unconfirmed(lines: list[str]) -> str:
    return f"\n\n{len(lines)} dimensions of the model are not confirmed; 'cyclo-cad show' lists them." if lines else ""
