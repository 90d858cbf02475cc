"""The capacity of a machine, as plain data. What could not be found is None, with the reason beside it."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field

from cyclo_cad.machine.result import MachineResult

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Limit:
    """What keeps the machine from passing, just beyond a figure."""

    axis: str | None  # None: the machine as a whole
    check: str
    title: str
    status: str = ""  # empty in the chart, whose points are not all checked from beyond
    note: str = ""


@dataclass(frozen=True)
class Figure:
    """The most of something with which the machine passes."""

    value: float | None
    limit: Limit | None = None  # None beside a value: the search ended there
    missing: str = ""  # why there is no value
    least: Figure | None = None  # where less does not pass: the least that does
    motor: Figure | None = None  # where a motor that the verdict does not count gives out earlier


@dataclass(frozen=True)
class ChartPoint:
    along_mm: float  # from the flange to the payload's centre, along the flange's axis
    across_mm: float  # from that axis
    centre_mm: Vector  # in the world as drawn, in the worst direction about the axis
    limit: Limit | None  # None: the chart ends here
    motor: Limit | None = None  # one that the verdict does not count, and that has given out here


@dataclass(frozen=True)
class Curve:
    mass_kg: float
    points: tuple[ChartPoint, ...]  # from the axis round to the flange's plane


@dataclass(frozen=True)
class Chart:
    flange: str  # in words
    at_mm: Vector
    axis: Vector
    stated_mm: tuple[float, float] | None  # along and across, of the payload as drawn
    curves: tuple[Curve, ...]  # the heaviest first
    only_if_maker_agrees: bool = False


@dataclass(frozen=True)
class Question:
    """A check that refers to the maker."""

    axis: str
    check: str
    title: str
    note: str
    most_utilisation: float  # up to which it counts as agreed: 1, or its present one if that is more


@dataclass(frozen=True)
class IfAgreed:
    """What is missing for these questions alone, as it would be if the maker agreed to them all."""

    questions: tuple[Question, ...]
    payload: Figure | None
    speed: Figure | None
    chart: Chart | None

    def to_json(self) -> dict[str, object]:
        figures = {"payload_kg": self.payload and self.payload.value, "speed_factor": self.speed and self.speed.value}
        return {**figures, **_plain(self)}


@dataclass(frozen=True, eq=False)
class Capacity:
    stated: MachineResult = field(repr=False)
    payload_label: str | None
    stated_kg: float | None
    payload: Figure  # in kg, at the stated speed
    speed: Figure  # a factor, with the stated payload
    chart: Chart | None
    chart_missing: str = ""
    notes: tuple[str, ...] = ()
    if_agreed: IfAgreed | None = None

    @property
    def shown_chart(self) -> Chart | None:
        return self.chart or (self.if_agreed.chart if self.if_agreed else None)

    def to_json(self) -> dict[str, object]:
        return {
            "payload_kg": self.payload.value,
            "speed_factor": self.speed.value,
            "verdict": self.stated.verdict,
            "problems": list(self.stated.problems),
            "payload": {"label": self.payload_label, "stated_kg": self.stated_kg, **_plain(self.payload)},
            "speed": _plain(self.speed),
            "chart": self.chart and _plain(self.chart),
            "chart_missing": self.chart_missing,
            "if_maker_agrees": self.if_agreed and self.if_agreed.to_json(),
            "markers": [deflection.to_json() for deflection in self.stated.deflections],
            "notes": list(self.notes),
        }


def _plain(record: Figure | Chart | IfAgreed) -> dict[str, object]:
    def listed(value: object) -> object:
        return list(value) if isinstance(value, tuple) else value

    return asdict(record, dict_factory=lambda pairs: {key: listed(value) for key, value in pairs})
