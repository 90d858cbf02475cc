"""The export of TwinCAT Scope: a row for each property of the channels, and a column of times before each group."""

import re

from cyclo_cad.cases.trace.cells import is_numeric
from cyclo_cad.cases.trace.headings import Column, column_of
from cyclo_cad.cases.trace.layout import Layout, first_lines
from cyclo_cad.cases.trace.rows import Row, split_rows

_NAME = re.compile(r"Name([\t;,])")
_SIGN = re.compile(r"(?:Starttime of export|SampleTime\[ms\]|Data-Type)[\t;,]|Name([\t;,]).*\1Name\1")
_ONE, _ZERO = (re.compile(rf"(?:{digit}(?:[.,]0*)?)?") for digit in "10")
_FILE_TIME_DIGITS = 18  # of Windows' count of 100 ns since 1601


def scope_layout(text: str) -> Layout | None:
    lines = first_lines(text)
    separator = next((match[1] for line in lines if (match := _NAME.match(line))), None)
    if separator is None or not any(map(_SIGN.match, lines)):
        return None
    properties: dict[str, Row] = {}
    for number, line in enumerate(lines, 1):
        for row in split_rows(line.replace('"', ""), number, separator):
            # A channel's comment may run over several lines, and one of them may be a number.
            if "Name" in properties and len(row.cells) > 1 and is_numeric(row.cells[0]) and is_numeric(row.cells[1]):
                return Layout(separator, _columns(properties, row), [properties["Name"]], number)
            properties[row.cells[0]] = row  # the channels' names follow the project's
    return None


def _columns(properties: dict[str, Row], first: Row) -> tuple[Column, ...]:
    columns, clock = [], 0
    for position, heading in enumerate(properties["Name"].cells):
        if heading == "Name":
            clock = position
            unit = (
                "100 ns" if first.cell(position).isdigit() and len(first.cell(position)) == _FILE_TIME_DIGITS else "ms"
            )
            # Only the first can be asked for; each channel brings its own.
            columns.append(Column(position, heading, "" if position else "time", unit, unit, clock=clock))
            continue
        own = {key: row.cell(position) for key, row in properties.items()}
        column = column_of(position, heading, own.get("Unit", "").replace("(None)", ""))
        # The file does not say whether these two are applied. The case can state a scale, but no offset.
        scale, offset = own.get("ScaleFactor", ""), own.get("Offset", "")
        unit = column.unit if _ONE.fullmatch(scale) else f"{column.unit or 'counts'} with ScaleFactor {scale}"
        if not _ZERO.fullmatch(offset):
            column = column._replace(fault=f"its Offset is {offset}; export the channel's true values, with Offset 0")
        columns.append(column._replace(unit=unit, file_unit=unit, clock=clock))
    return tuple(columns)
