"""Why an axis has nothing smaller."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cyclo_cad.checks.result import Result
from cyclo_cad.errors import quoted
from cyclo_cad.machine.sizing.choices import Choice
from cyclo_cad.machine.sizing.demands import Trial
from cyclo_cad.machine.sizing.ranking import Rank
from cyclo_cad.machine.sizing.search import Outcome, Search
from cyclo_cad.machine.sizing.stiffening import limited
from cyclo_cad.selection import has_bearing, shortfalls, size_of
from cyclo_cad.units import format_number

_ANY_QUESTIONS = 100


class Miss(NamedTuple):
    result: Result
    shortfalls: list[str]

    def to_json(self) -> dict[str, object]:
        return self.result.to_json() | {"shortfalls": self.shortfalls}


@dataclass(frozen=True)
class Reasons:
    """These are checked under the loads of the chosen set."""

    next_smaller: Miss | None = None
    next_smaller_of_type: Miss | None = None  # where that is another one
    to_ask: Miss | None = None  # the smallest that lacks only the maker's word
    left_out: Counter[str] = field(default_factory=Counter)

    def to_json(self) -> dict[str, object]:
        misses = {key: getattr(self, key) for key in ("next_smaller", "next_smaller_of_type", "to_ask")}
        return {key: miss and miss.to_json() for key, miss in misses.items()} | {"left_out": dict(self.left_out)}


def reasons_for(search: Search, chosen: Outcome, name: str, passed_over: Mapping[tuple[str, Choice], str]) -> Reasons:
    demands, offer, (own, _, rank) = chosen.demands[name], search.offers[name], chosen.trials[name]
    if rank.is_short:
        return Reasons(left_out=offer.left_out)

    def miss(trial: Trial) -> Miss:
        if (name, trial.choice) in passed_over:
            return Miss(trial.result, [passed_over[name, trial.choice]])
        if trial.rank <= rank:
            return Miss(trial.result, [_too_soft(chosen, name, trial.choice)])
        found = shortfalls(trial.result, search.wishes.filters.margin, trial.rank.motor > 0)
        if (motor := trial.choice.motor) and trial.rank.motor and not trial.rank.is_short:
            fitting = {at.motor for at in offer.choices if at.gearbox is trial.choice.gearbox}
            among = "that a listed adapter takes" if len(fitting) < len(search.wishes.motors) else "of the list"
            found[:1] = [f"No motor {among} holds. With {quoted(motor.name)}: {' '.join(found[:1])}"]
        return Miss(trial.result, found)

    def of_last_frame(choices: Sequence[Choice]) -> Miss | None:
        last = [choice for choice in choices if choice.gearbox.frame is choices[-1].gearbox.frame]
        return miss(demands.best(last)) if last else None

    smaller = [choice for choice in offer.choices if size_of(choice.gearbox) < size_of(own.gearbox)]
    alike = [choice for choice in smaller if _type(choice) == _type(own)]
    asking = demands.better(smaller, Rank(False, rank.unchecked, _ANY_QUESTIONS))
    to_ask = next((at for at in asking if at.rank.questions > rank.questions and at.rank.motor <= rank.motor), None)
    rivals = [choice for choice in smaller if has_bearing(choice.gearbox) >= has_bearing(own.gearbox)] or smaller
    of_type = of_last_frame(alike) if alike[-1:] != rivals[-1:] else None
    return Reasons(of_last_frame(rivals), of_type, to_ask and miss(to_ask), offer.left_out)


def _type(choice: Choice) -> tuple[str, str]:
    return choice.gearbox.frame.type, choice.gearbox.frame.series


def _too_soft(chosen: Outcome, name: str, choice: Choice) -> str:
    for deflection in (at for at in limited(chosen) if any(axis.name == name for axis in at.axes)):
        marker, share = f"the marker {quoted(deflection.label)}", deflection.share_with(name, choice.gearbox)
        if share is None:
            return f"It holds, but a stiffness that is needed for {marker} is not printed."
        size_mm = (deflection.deflection_mm or 0.0) + share - deflection.share_of(name)
        if share > deflection.share_of(name):
            limit = f"Its limit is {format_number(deflection.limit_mm or 0.0)} mm."
            return f"It holds, but {marker} would move by about {format_number(size_mm)} mm. {limit}"
    return "It holds by itself, but no set with it was found to pass."
