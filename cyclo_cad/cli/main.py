"""Finds the command, runs it, and turns every failure into one message and an exit status."""

import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from cyclo_cad import files
from cyclo_cad.cli import outputs
from cyclo_cad.cli.help import Parser
from cyclo_cad.errors import BAD_INPUT, InputError
from cyclo_cad.version import __version__

INTERRUPTED = 130
PIPE_CLOSED = 141

# Each has a module `<name>_command` with EXAMPLE, add_arguments(parser) and run(args) -> exit status.
# Only the one that is called gets imported.
COMMANDS = {
    "list": "list frames and their ratios",
    "show": "show a gearbox's ratings, dimensions, adapters and sources",
    "step": "write a gearbox's 3D model",
    "drawing": "write a dimensioned outline as SVG or DXF",
    "mating": "write a plate that fits a gearbox, as STEP or as a drawing",
    "overrides": "write a template for the dimensions that are not confirmed",
    "measure": "write an override file from the maker's STEP model",
    "new-case": "write a commented load case to start from",
    "new-machine": "write a commented machine file to start from",
    "check": "check one gearbox against one load case",
    "select": "find the gearboxes that pass a load case, smallest first",
    "motor": "find the adapters that fit a motor",
    "verify": "check every gearbox of FreeCAD documents or machine files",
    "size": "choose all gearboxes of a FreeCAD document or a machine file",
    "capacity": "find a machine's largest payload and speed",
    "example": "build an example FreeCAD assembly",
    "install-addon": "put the add-on where FreeCAD finds it",
    "library": "build the static STEP download site",
}


def start() -> int:
    """Run as a program. A build server cancels with SIGTERM, which must tidy up and end FreeCAD as Ctrl-C does."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup means it
        signal.signal(signal.SIGHUP, _hang_up)
    return main()


def _hang_up(number: int, _: object) -> NoReturn:
    signal.signal(number, signal.SIG_IGN)  # the shell sends it again, which would cut the tidying short
    raise KeyboardInterrupt


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # the console may not be UTF-8
    try:
        words = list(sys.argv[1:] if arguments is None else arguments)
        if words[:1] in (["check"], ["verify"], ["capacity"]):
            outputs.remove_earlier(words)
        args = _parser(words[0] if words else "").parse_args(words)
        with files.guarding():
            status: int = args.run(args)
        sys.stdout.flush()
        return status
    except InputError as error:
        return _stop(str(error), BAD_INPUT)
    except KeyboardInterrupt:
        return _stop("interrupted", INTERRUPTED)
    except MemoryError:
        return _stop("out of memory", BAD_INPUT)
    except OSError as error:
        if error.filename is None:  # stdout is full or closed, and would fail again at exit
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError):  # the reader has had enough, as `head` does
            return PIPE_CLOSED
        return _stop(f"{error.filename or 'output'}: {error.strerror or error}", BAD_INPUT)
    except Exception as error:
        # Python's own status for a crash is 1, which scripts would take for a failed check.
        if os.environ.get("CYCLO_CAD_DEBUG"):
            raise
        return _stop(f"internal fault: {error!r}. Set CYCLO_CAD_DEBUG=1 to see where, and please report it.", BAD_INPUT)


def _stop(message: str, status: int) -> int:
    with suppress(OSError):  # the terminal may be gone
        print(f"cyclo-cad: {message}", file=sys.stderr)
    return status


def _parser(called: str) -> Parser:
    parser = Parser(
        COMMANDS,
        prog="cyclo-cad",
        description="CAD models and load checks for Sumitomo Cyclo gearboxes.",
        epilog="Exit status: 0 pass or done, 1 a check fails, 2 bad input, 3 inconclusive.",
    )
    parser.add_argument("--version", action="version", version=f"cyclo-cad {__version__}")
    commands = parser.add_subparsers(prog=parser.prog, metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, description=f"{summary[0].upper()}{summary[1:]}.")
        if name == called:
            module = importlib.import_module(f"cyclo_cad.cli.{name.replace('-', '_')}_command")
            command.epilog = f"example:\n  {module.EXAMPLE}"
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser
