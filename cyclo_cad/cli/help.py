"""Help that fits a screen. argparse's own says every option twice."""

import argparse
import shutil
from collections.abc import Mapping
from typing import Any

from cyclo_cad.terminal import table, wrapped


class Parser(argparse.ArgumentParser):
    """The program's own parser has `commands`, each with its summary."""

    def __init__(self, commands: Mapping[str, str] | None = None, **settings: Any) -> None:
        self._commands, self._listed = commands or {}, list[argparse.Action]()
        super().__init__(allow_abbrev=False, **settings)

    def add_argument(self, *names: Any, **settings: Any) -> argparse.Action:
        action = super().add_argument(*names, **settings)
        if "--help" not in names:
            self._listed.append(action)
        return action

    def format_usage(self) -> str:
        if self._commands:
            return f"usage: {self.prog} COMMAND [--help] ..., or {self.prog} --version\n"
        needed = [_typed(action) for action in self._listed if action.required or not action.option_strings]
        usage = " ".join(["usage:", self.prog, *needed, "[options]"])
        return wrapped(usage, shutil.get_terminal_size().columns, "  ") + "\n"

    def format_help(self) -> str:
        width = shutil.get_terminal_size().columns
        rows = list(self._commands.items()) or [(_named(action), action.help or "") for action in self._listed]
        listed = table(rows, indent="  ", width=width)
        return f"{self.format_usage()}{wrapped(self.description or '', width)}\n\n{listed}\n\n{self.epilog}\n"


def _value(action: argparse.Action) -> str:
    if action.nargs == 0:
        return ""
    name = "|".join(action.choices) if action.choices else str(action.metavar or action.dest.upper())
    return {"?": f"[{name}]", "+": f"{name} ..."}.get(str(action.nargs), name)


def _typed(action: argparse.Action) -> str:
    return " ".join([*action.option_strings[:1], _value(action)])


def _named(action: argparse.Action) -> str:
    return f"{', '.join(action.option_strings)} {_value(action)}".strip()
