"""What became of each line that holds a figure and is not plainly data."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from cyclo_cad.cases.trace.table import Table
from cyclo_cad.errors import quoted

_MOST_QUOTED = 6
_MOST_RANGES = 20


class Account:
    """Gathers the sentences that go into the result."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._left_out: dict[str, set[int]] = defaultdict(set)
        self._remarks: list[str] = []
        self.warnings: list[str] = []
        self.leave_out(
            "above the table", (line for line, text in table.title_lines().items() if re.search(r"\d", text))
        )
        if line := table.earlier_table_line():
            self.warn(f"the table that starts at line {line} is not read. If it matters, give it a file of its own.")
        if table.other_sheets:
            self.remark(f"Sheets that are not read: {', '.join(map(quoted, table.other_sheets))}.")
        if table.sheet.hidden_lines:
            self.remark(f"Hidden rows count like the others: {listed(table.sheet.hidden_lines)}.")

    def leave_out(self, reason: str, lines: Iterable[int]) -> None:
        self._left_out[reason].update(lines)

    def lines(self, reason: str) -> list[int]:
        return sorted(self._left_out.get(reason, ()))

    def remark(self, sentence: str) -> None:
        if sentence and sentence not in self._remarks:
            self._remarks.append(sentence)

    def warn(self, text: str) -> None:
        self.warnings.append(f"{Path(self._table.name).name}: {text}")

    def cited(self, lines: Iterable[int]) -> str:
        """Return the lines' numbers, and their text if they are few."""
        ordered = sorted(lines)
        if len(ordered) > _MOST_QUOTED:
            return listed(ordered)
        texts = (" ".join(self._table.text_at(line).split()).strip(",;") for line in ordered)
        return f"{listed(ordered)} ({', '.join(map(quoted, texts))})"

    @property
    def notes(self) -> list[str]:
        parts = [f"{self.cited(lines)}, {reason}" for reason, lines in self._left_out.items() if lines]
        return [f"Not read as data: {'; '.join(parts)}.", *self._remarks] if parts else list(self._remarks)


def listed(lines: Sequence[int]) -> str:
    """Return rising numbers as `lines 1 to 3, 7`."""
    ranges: list[list[int]] = []
    for line in lines:
        if ranges and ranges[-1][1] == line - 1:
            ranges[-1][1] = line
        else:
            ranges.append([line, line])
    texts = [str(first) if first == last else f"{first} to {last}" for first, last in ranges]
    if len(texts) > _MOST_RANGES:
        return f"{len(lines)} lines: {', '.join(texts[:3])} and others up to {lines[-1]}"
    return f"line{'s' if len(lines) > 1 else ''} {', '.join(texts)}"
