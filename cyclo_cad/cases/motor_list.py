"""A motor as a case gives it, and the user's own list of motors."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cyclo_cad import files, yamlio
from cyclo_cad.cases import keys
from cyclo_cad.cases.load_case import Motor
from cyclo_cad.errors import InputError, quoted, suggestion
from cyclo_cad.yamlio import Node

LIST_FORMAT = 1


class MotorList(NamedTuple):
    file: str
    motors: tuple[Motor, ...]
    unread: tuple[str, ...] = ()  # the headings of a table's other columns

    @property
    def remark(self) -> str:
        return f"These columns are not read: {', '.join(map(quoted, self.unread))}." if self.unread else ""

    def find(self, name: str) -> Motor:
        if found := [motor for motor in self.motors if _folded(motor.name) == _folded(name)]:
            return found[0]
        names = [motor.name for motor in self.motors]
        raise InputError(f"{self.file} has no motor {quoted(name)}. {suggestion(name, names[:500])}")


def read_motor(node: Node, folder: Path) -> Motor:
    """Read a case's `motor`. With `list`, it is the row of that name, and further keys add what the row lacks."""
    entries = node.mapping(("name", "list", *keys.MOTOR))
    if "list" not in entries:
        return _typed(entries)
    name = node.mapping(required=["name"])["name"].text()
    try:
        listed = read_motor_list(folder / entries["list"].text()).find(name)
    except InputError as error:
        raise entries["list"].error(str(error)) from None
    for key in keys.MOTOR.keys() & entries.keys():
        if getattr(listed, keys.MOTOR[key].attribute) is not None:
            raise entries[key].error("the list gives this too; keep only the right one")
    return replace(listed, **keys.read_values(entries, keys.MOTOR))


def read_motor_list(path: Path) -> MotorList:
    lines, unread = _from_yaml(path) if path.suffix.lower() in (".yaml", ".yml") else _from_table(path)
    if not lines:
        raise InputError(f"{path}: the list has no motor")
    first: dict[str, int] = {}
    for line, motor in lines:
        if (key := _folded(motor.name)) in first:
            raise InputError(f"{path}, line {line}: {quoted(motor.name)} is on line {first[key]} too; rename one")
        first[key] = line
        if fault := motor.contradiction:
            raise InputError(f"{path}, line {line}: {fault}")
    return MotorList(str(path), tuple(motor for _, motor in lines), unread)


def _typed(entries: dict[str, Node]) -> Motor:
    return Motor(**keys.read_values(entries, keys.MOTOR), name=entries["name"].text() if "name" in entries else "")


def _from_yaml(path: Path) -> tuple[list[tuple[int, Motor]], tuple[str, ...]]:
    root = yamlio.load(path)
    if not root.is_list:
        if "format" in root.mapping():  # before the keys, of which a later format may have more
            root.mapping()["format"].require_format(LIST_FORMAT)
        root = root.mapping(("format", "motors"), required=["motors"])["motors"]
    return [(row.line, _typed(row.mapping(("name", *keys.MOTOR), required=["name"]))) for row in root.items()], ()


def _from_table(path: Path) -> tuple[list[tuple[int, Motor]], tuple[str, ...]]:
    from cyclo_cad.cases.motor_table import read_table
    from cyclo_cad.cases.trace.text import decoded, tidied

    data, name = files.read_bytes(path, yamlio.MAX_BYTES), str(path)
    if data.startswith(b"PK\3\4"):
        raise InputError(f"{name}: this is a workbook; save the list as CSV")
    table = read_table(tidied(decoded(data, name), name), name)
    for line, version in table.formats:
        Node(version, name, line, "format").require_format(LIST_FORMAT)
    return table.motors, table.unread


def _folded(name: str) -> str:
    return " ".join(name.split()).casefold()
