"""The process that runs xacro. It takes a request on stdin and answers on stdout, both in JSON.

xacro has no limits and forgets where an element stood, so a few of its functions are wrapped, in this process alone.
"""

from __future__ import annotations

import ast
import json
import sys
from collections.abc import Callable
from contextlib import redirect_stdout, suppress
from functools import partial
from pathlib import Path
from typing import Any
from xml.dom import minidom

import xacro
from xacrodoc import XacroDoc, packages

from cyclo_cad import files
from cyclo_cad.errors import InputError, quoted, suggestion
from cyclo_cad.machine.readers.xacro import MAX_MEMORY_BYTES, PLACE
from cyclo_cad.machine.readers.xml_tree import MAX_BYTES, parse_xml, without_declaration

MAX_READS = 500
MAX_STEPS = 20_000

_INTERNALS = ("gi_frame", "cr_frame", "ag_frame", "tb_frame")


class _Arguments(dict[str, str]):
    """Notes what the file asks for, since xacro ignores an argument that is misspelt."""

    def __init__(self, given: dict[str, str]) -> None:
        super().__init__(given)
        self.asked: set[object] = set()

    def __contains__(self, name: object) -> bool:
        self.asked.add(name)
        return super().__contains__(name)

    def __getitem__(self, name: str) -> str:
        self.asked.add(name)
        return super().__getitem__(name)


class _Expansion:
    def __init__(self, path: Path, folders: list[Path]) -> None:
        self.path, self.folders, self.place = path, folders, str(path)
        self.read: list[str] = []
        self.steps = 0

    def text(self, given: dict[str, str]) -> str:
        self._wrap()
        packages.walk_up_from(self.path)
        packages.look_in([str(folder) for folder in self.folders])
        xacro.init_stacks(str(self.path))
        arguments = _Arguments(given)
        robot = XacroDoc.from_string(self._parse(None, str(self.path)), arguments, resolve_packages=False)
        self.place = str(self.path)
        for name in given:
            if name not in arguments.asked:
                hint = suggestion(name, map(str, arguments.asked)) if arguments.asked else "It takes none."
                raise InputError(f"{self.path}: it has no argument {quoted(name)}. {hint}")
        if len(text := robot.dom.toxml()) > MAX_BYTES:
            raise InputError(f"{self.path}: expanded, it is larger than the limit of {MAX_BYTES / 1e6:g} MB")
        return str(text)

    def _wrap(self) -> None:
        xacro.parse = self._parse
        xacro.check_attrs = partial(self._step, xacro.check_attrs)
        xacro.handle_macro_call = partial(self._step, xacro.handle_macro_call)
        xacro.safe_eval = partial(_evaluated, xacro.safe_eval)
        xacro.substitution_args._eval = partial(_evaluated, xacro.substitution_args._eval)
        xacro.substitution_args._eval_find = self._find
        dict.pop(xacro._global_symbols["python"], "vars")

    def _parse(self, parsed: Any, name: str = "") -> Any:
        if parsed is not None:
            return parsed
        if not Path(name).exists():
            xacro.filestack.pop()
            raise xacro.XacroException(f"there is no file {name}", exc=OSError())  # as an optional include expects
        if len(self.read) >= MAX_READS:
            raise InputError(f"{self.place}: over the limit of {MAX_READS} includes. Does a file include itself?")
        self.read.append(name)
        text = files.read_text(Path(name), MAX_BYTES)
        elements = parse_xml(text, name).walk()
        self.place = name
        document = minidom.parseString(without_declaration(text))
        for node, element in zip(document.getElementsByTagName("*"), elements, strict=True):
            node.setAttribute(PLACE, f"{len(self.read) - 1} {element.line}")
        return document

    def _step(self, function: Callable[..., Any], node: minidom.Element, *others: Any) -> Any:
        if node.hasAttribute(PLACE):
            file, line = node.getAttribute(PLACE).split()
            self.place = f"{self.read[int(file)]}, line {line}"
            if node.tagName.startswith("xacro:"):
                node.removeAttribute(PLACE)  # it would be taken for a parameter
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise InputError(f"{self.place}: the macros make more than the limit of {MAX_STEPS} elements")
        return function(node, *others)

    def _find(self, package: str) -> str:
        """The packages of one repository lie side by side."""
        with suppress(packages.PackageNotFoundError, ValueError):
            return str(packages.get_path(package))
        for folder in (*self.folders, *self.path.resolve().parents):
            for found in (at for at in (folder / package, folder) if at.name == package and at.is_dir()):
                return str(found.absolute())
        raise InputError(
            f"{self.place}: the package {quoted(package)} is not found. Name the folder that holds it: under "
            "'packages' in a machine file, or with --package"
        )

    def message(self, error: BaseException) -> str:
        cause: Any = error
        while getattr(cause, "exc", None):
            cause = cause.exc
        if isinstance(cause, InputError):
            return str(cause)
        if isinstance(cause, RecursionError):
            return f"{self.place}: this never ends. Does a macro call itself, or a file include itself?"
        if isinstance(cause, MemoryError):
            return f"{self.place}: this needs more than the limit of {MAX_MEMORY_BYTES / 1e9:g} GB of memory"
        if isinstance(cause, xacro.substitution_args.ArgException):
            return (
                f"{self.place}: the argument {quoted(str(cause))} has no value. Give it under 'args' in a machine "
                "file, or with --arg"
            )
        return f"{self.place}: xacro cannot expand this: {quoted(' '.join(str(error).split()), 400)}"


def _evaluated(function: Callable[..., Any], expression: str, *others: Any) -> Any:
    """xacro's own check for Python's internals misses those in a lambda or a comprehension."""
    for node in ast.walk(ast.parse(expression.strip(), mode="eval")):
        if isinstance(node, ast.Attribute) and (node.attr.startswith("_") or node.attr in _INTERNALS):
            raise xacro.XacroException(f"{node.attr} is one of Python's internals")
    return function(expression, *others)


def _limit_resources(cpu_s: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    for kind, most in ((resource.RLIMIT_CPU, cpu_s), (resource.RLIMIT_AS, MAX_MEMORY_BYTES)):
        with suppress(ValueError, OSError):  # it is lower already, or the system has no such limit
            resource.setrlimit(kind, (most, most))


def main() -> None:
    _limit_resources(int(sys.argv[1]))
    request = json.load(sys.stdin)
    expansion = _Expansion(Path(request["path"]), [Path(folder) for folder in request["packages"]])
    try:
        with redirect_stdout(sys.stderr):
            answer: dict[str, object] = {"text": expansion.text(request["arguments"])}
    except Exception as error:
        answer = {"error": expansion.message(error)}
    loaded = [name for name in dict.fromkeys(xacro.all_includes) if Path(name).is_file()]
    json.dump(answer | {"files": [*expansion.read, *loaded]}, sys.stdout)


if __name__ == "__main__":
    main()
