"""The findings on one gearbox as a short list: a line for each cause, the gravest first, and each thing said once."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, get_args

from cyclo_cad.blocks import FULL_STOP
from cyclo_cad.checks.operating_point import NO_CYCLE, OperatingPoint
from cyclo_cad.checks.procedure import missing_loads
from cyclo_cad.machine.causes import Cause, Explained, Point, explained
from cyclo_cad.machine.model import FitFinding
from cyclo_cad.machine.result import AxisResult

Level = Literal["fail", "open", "warning", "note"]

_LEVELS = get_args(Level)
_FITS: dict[str, tuple[Level, Cause]] = {
    "fail": ("fail", Cause.MISFIT),
    "consult": ("open", Cause.DOUBTFUL_FIT),
    "warning": ("warning", Cause.DOUBTFUL_FIT),
    "not_requested": ("note", Cause.UNCOMPARED_FIT),
    "pass": ("note", Cause.COMPARED_FIT),
}
_FIRST_SENTENCE = re.compile(rf"""((?:[^'"]|'[^']*'|"[^"]*")+?{FULL_STOP}) (?=[A-Z'"])""")  # a label may hold one too


@dataclass
class Line:
    level: Level  # of its gravest point
    cause: Cause | None  # None: it is one finding, which is its own heading
    points: list[Point] = field(default_factory=list)
    conclusions: list[str] = field(default_factory=list)

    @property
    def subjects(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for point in self.points for name in point.subjects))

    @property
    def heading(self) -> str:
        if self.cause:
            return self.cause.heading(len({point.subjects or point.text for point in self.points}))
        text = self.points[0].text
        return found[1] if (found := _FIRST_SENTENCE.match(text)) else text

    @property
    def details(self) -> list[Point]:
        """All that the heading leaves unsaid."""
        if self.cause:
            return [*(Point(self.cause, text, self.subjects) for text in self.conclusions), *self.points]
        rest = self.points[0].text.removeprefix(self.heading).strip()
        return [self.points[0]._replace(text=rest)] if rest else []


def finding_lines(axis: AxisResult | None, problems: Iterable[str] = ()) -> list[Line]:
    """`problems` are those of the machine as a whole."""
    found: list[tuple[Level, str]] = [*(_of_axis(axis) if axis else ()), *(("open", text) for text in problems)]
    lines: dict[Cause | str, Line] = {}
    said: set[str] = set()
    for level, text in sorted(found, key=lambda finding: _LEVELS.index(finding[0])):
        finding = text if isinstance(text, Explained) else explained(text, None)
        for point in finding.points:
            if point.text not in said:
                said.add(point.text)
                lines.setdefault(point.cause or point.text, Line(level, point.cause)).points.append(point)
        if finding.conclusion and finding.conclusion not in said:
            said.add(finding.conclusion)
            lines[finding.points[0].cause or finding.points[0].text].conclusions.append(finding.conclusion)
    return sorted(lines.values(), key=lambda line: (_LEVELS.index(line.level), (None, *Cause).index(line.cause)))


def other_notes(axis: AxisResult) -> list[str]:
    """Return the notes that the list does not have."""
    return [note for note in axis.result.notes if not isinstance(note, Explained)]


def _of_axis(axis: AxisResult) -> Iterator[tuple[Level, str]]:
    """The fits come first, as the warnings repeat some without their subject."""
    result = axis.result
    yield from map(_of_fit, axis.fits)
    for text in (*missing_loads(OperatingPoint(result.gearbox, result.case)), *result.case.motor_open_items):
        yield "open", explained(text, Cause.NO_CYCLE) if text == NO_CYCLE else text
    yield from (("warning", text) for text in result.warnings)
    yield from (("note", text) for text in result.notes if isinstance(text, Explained))
    yield from (("note", explained(text, Cause.MASS_LEFT_OUT)) for text in result.case.masses_left_out)


def _of_fit(fit: FitFinding) -> tuple[Level, str]:
    level, cause = _FITS[fit.status]
    return level, explained(fit.text, cause, *filter(None, [fit.part]))
