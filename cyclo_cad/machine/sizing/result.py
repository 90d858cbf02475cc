"""Sizes a machine, and says what was chosen and why nothing smaller."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from cyclo_cad.checks.building import within
from cyclo_cad.checks.result import Verdict
from cyclo_cad.errors import InputError, quoted, suggestion
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.fit.check import FIT
from cyclo_cad.machine.model import Machine
from cyclo_cad.machine.result import AxisResult, MachineResult, check_machine
from cyclo_cad.machine.sizing.alternatives import ALTERNATIVES
from cyclo_cad.machine.sizing.choices import Choice, Wishes
from cyclo_cad.machine.sizing.ranking import MOTOR_IS_OVERLOADED
from cyclo_cad.machine.sizing.reasons import Reasons, reasons_for
from cyclo_cad.machine.sizing.remarks import remarks_on
from cyclo_cad.machine.sizing.search import Outcome, Search
from cyclo_cad.machine.sizing.stiffening import allowed_mm, limited, stiffened
from cyclo_cad.progress import Step
from cyclo_cad.selection import margin_of, shortfalls
from cyclo_cad.units import percent

_STIFFENED = "The smallest set that holds is too soft for a marker's limit. This one was stiffened to keep it."


@dataclass(frozen=True, eq=False)
class SizedAxis:
    axis: AxisResult
    choice: Choice | None  # None: it is kept
    unmet: tuple[str, ...] = ()  # wishes that no choice meets, though it may pass
    reasons: Reasons = field(default_factory=Reasons)

    @property
    def margin(self) -> float | None:
        """The unused share of the limit that is used most."""
        return margin if math.isfinite(margin := margin_of(self.axis.tightest)) else None

    def figure(self, name: str) -> float | None:
        fact = self.axis.drive.gearbox.facts.number(name)
        return fact.value if fact else None

    def summary(self) -> dict[str, object]:
        drive = self.axis.drive
        return {
            "label": drive.label,
            "designation": drive.gearbox.designation,
            "adapter": drive.envelope.adapter,
            "motor_name": drive.case.motor.name or None,
            "kept": self.choice is None,
            "outer_diameter_mm": self.figure("outer_diameter_mm"),
            "mass_kg": self.figure("mass_kg"),
            "margin": self.margin,
        }

    def to_json(self) -> dict[str, object]:
        return self.axis.to_json() | self.summary() | self.reasons.to_json()


@dataclass(frozen=True, eq=False)
class Sizing:
    """One set of gearboxes, verified in full."""

    result: MachineResult = field(repr=False)
    axes: tuple[SizedAxis, ...] = field(repr=False)
    notes: tuple[str, ...] = ()
    alternatives: dict[str, Sizing] = field(default_factory=dict, repr=False)  # those that pass as well
    rework: tuple[str, ...] = ()  # what is left to change in a document's own parts and joints

    @property
    def holds(self) -> bool:
        """Whether nothing fails but the fit of the parts as they are drawn."""
        failed = (at.id for one in self.axes for at in one.axis.result.checks if at.status == "fail")
        return not any(one.unmet for one in self.axes) and set(failed) <= {FIT}

    @property
    def verdict(self) -> Verdict:
        return "fail" if any(axis.unmet for axis in self.axes) else self.result.verdict

    @property
    def problems(self) -> tuple[str, ...]:
        return (*self.result.problems, *(text for axis in self.axes for text in axis.unmet))

    @property
    def designations(self) -> dict[str, str]:
        return {one.axis.label: one.axis.result.designation for one in self.axes}

    @property
    def choices(self) -> dict[str, Choice]:
        """By the drive's name."""
        return {one.axis.drive.name: one.choice for one in self.axes if one.choice}

    @property
    def mass_kg(self) -> float | None:
        """Of all gearboxes, and of the motors that were picked."""
        masses = [one.figure("mass_kg") for one in self.axes]
        masses += [choice.motor.mass_kg for choice in self.choices.values() if choice.motor]
        return None if None in masses else round(sum(filter(None, masses)), 6)

    def to_json(self) -> dict[str, object]:
        alternatives = [
            {
                "kind": kind,
                "verdict": other.verdict,
                "is_chosen": other.choices == self.choices,
                "mass_kg": other.mass_kg,
                "gearboxes": [one.summary() for one in other.axes],
            }
            for kind, other in self.alternatives.items()
        ]
        return self.result.to_json() | {
            "verdict": self.verdict,
            "problems": list(self.problems),
            "gearboxes": [one.to_json() for one in self.axes],
            "mass_kg": self.mass_kg,
            "alternatives": alternatives,
            "notes": list(self.notes),
            "holds": self.holds,
            "rework": list(self.rework),
        }


def size_machine(machine: Machine, wishes: Wishes, alternatives: bool = True) -> Sizing:
    """If any drives have no gearbox yet, only those are chosen. Otherwise all are, but for the kept ones."""
    if not (names := _to_choose(machine, wishes.kept)):
        result = check_machine(machine, wishes.strict)
        note = f"Every gearbox is kept{', with its own motor: the list is not used' if wishes.motors else ''}."
        return Sizing(result, tuple(SizedAxis(axis, None) for axis in result.axes), (note,))
    steps = 1 + len(ALTERNATIVES) if alternatives else 1
    search = Search(machine, names, wishes, Step("Finding the smallest set", 0, steps))
    smallest, passed_over = search.smallest(search.by_size, search.guess)
    orders, chosen = stiffened(search, search.by_size, smallest)
    sizing = _sizing(search, chosen)
    axes = tuple(
        replace(one, reasons=reasons_for(search, chosen, one.axis.drive.name, passed_over))
        if one.axis.drive.name in chosen.choices
        else one
        for one in sizing.axes
    )
    others = dict[str, Sizing]()
    for number, (kind, find) in enumerate(ALTERNATIVES.items() if alternatives and sizing.verdict != "fail" else ()):
        search.step = Step(f"Finding an alternative ({kind})", 1 + number, steps)
        if (outcome := find(search, orders, chosen)) and outcome.rank <= chosen.rank:
            other = _sizing(search, outcome)
            if other.verdict in ("pass", sizing.verdict):
                others[kind] = other
    notes = (*([] if chosen is smallest else [_STIFFENED]), *sizing.notes)
    return replace(sizing, axes=axes, notes=notes, alternatives=others)


def proposals_for(machine: Machine, name: str, wishes: Wishes, count: int = 3) -> list[Sizing]:
    """Return the smallest frames for one drive, each verified with all others as they are; or else the nearest miss."""
    search = Search(machine, [name], wishes, Step("Finding proposals", 0, count))
    left, found, now = list(search.by_size[name]), list[Outcome](), search.guess
    while left and len(found) < count:
        search.step = search.step._replace(done=len(found))
        outcome = search.settled({name: left}, now)
        if found and (outcome.trials[name].rank.is_short or outcome.trials[name].rank > found[0].trials[name].rank):
            break
        found.append(outcome)
        now = outcome.choices
        left = [choice for choice in left if choice.gearbox.frame is not now[name].gearbox.frame]
    return [_sizing(search, outcome) for outcome in found]


def _to_choose(machine: Machine, kept: Sequence[str]) -> list[str]:
    if not machine.drives:
        raise InputError("there is no gearbox to size")
    labels, staying = [drive.label for drive in machine.drives], set()
    for name in kept:
        named = [drive for drive in machine.drives if name in (drive.label, drive.name)]
        if not named:
            raise InputError(f"there is no gearbox {quoted(name)} to keep. {suggestion(name, labels)}")
        if any(drive.unsized for drive in named):
            raise InputError(f"{quoted(name)} has no gearbox yet that could be kept; give its type code")
        staying.update(named)
    is_partly_open = any(drive.unsized for drive in machine.drives)
    return [at.name for at in machine.drives if (at.unsized if is_partly_open else at not in staying)]


def _sizing(search: Search, outcome: Outcome) -> Sizing:
    choices = search.for_all(outcome.choices)
    axes = tuple(
        SizedAxis(axis, choices.get(axis.drive.name), tuple(_unmet(search.wishes, outcome, axis)))
        for axis in outcome.result.axes
    )
    return Sizing(outcome.result, axes, tuple(remarks_on(search, outcome)))


def _unmet(wishes: Wishes, outcome: Outcome, axis: AxisResult) -> Iterator[str]:
    label, trial = quoted(axis.label), outcome.trials[axis.drive.name]
    for at in (at for at in limited(outcome) if at.axes and not at.undecided):
        is_over = not within(at.deflection_mm or 0.0, allowed_mm(at, wishes.filters.margin))
        if is_over and max(at.axes, key=lambda share: share.share_mm).name == axis.drive.name:
            yield f"No set was found that is stiff enough for the marker {quoted(at.label)}. The nearest is shown."
    if axis.drive.name not in outcome.choices:
        return
    if trial.rank.is_short and trial.result.verdict != "fail":
        yield f"No gearbox for {label} leaves a margin of {percent(wishes.filters.margin)}. The nearest is shown."
    elif trial.rank.is_short and axis.result.verdict == "fail":
        yield f"No gearbox passes for {label}. The nearest is shown."
    elif wishes.motors and trial.rank.motor == MOTOR_IS_OVERLOADED:
        yield f"No motor of the list holds for {label}: {few(shortfalls(trial.result, 0, with_motor=True), ' ')}"
