"""What a designer must know of installation and service for a verdict to hold."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.catalogue.tables import Facts
from cyclo_cad.provenance import Value

_INSTRUCTIONS = ("input_mounting", "bolt_requirement", "joint_sealing", "grease_leak")


@lru_cache(maxsize=512)
def installation_notes(gearbox: Gearbox) -> tuple[str, ...]:
    """Return a few sentences from the gearbox's own edition, each ending in its source."""
    facts = gearbox.facts
    instructions = (_cited(fact.value, fact) for fact in map(facts.text, _INSTRUCTIONS) if fact)
    return (*instructions, *_filling(facts), *_temperature(facts), *_service(facts))


def direction_note(gearbox: Gearbox, housing_turns: bool) -> str:
    """A housing that turns about a fixed flange goes the other way than the flange would."""
    if not (direction := gearbox.facts.text("output_direction")):
        return ""
    if not housing_turns:
        return _cited(f"The output turns {direction.value}", direction)
    way = "with" if direction.value.startswith("against") else "against"
    return _cited(f"With the flange fixed, the housing turns {way} the input", replace(direction, provenance="derived"))


def _cited(sentence: str, *facts: Value[Any]) -> str:
    sources = (fact.source if fact.confirmed else f"{fact.provenance} from {fact.source}" for fact in facts)
    return f"{sentence} ({'; '.join(dict.fromkeys(sources))})."


def _filling(facts: Facts) -> Iterator[str]:
    if (grease := facts.text("grease_state")) and "dry" in grease.value:
        which = "The gearbox" if grease.value == "dry" else "A unit that is not sealed"
        yield _cited(f"{which} comes without grease: fill it before it first runs", grease)
    if (oil := facts.text("oil_state")) and oil.value == "dry":
        yield _cited("An oil lubricated unit comes without oil: fill it before it first runs", oil)


def _temperature(facts: Facts) -> Iterator[str]:
    if highest := facts.number("housing_max_c"):
        sentence = f"Keep the housing at or below {highest.value:g} °C"
        if rise := facts.number("housing_rise_max_k"):
            yield _cited(f"{sentence}, and at most {rise.value:g} K above ambient", highest, rise)
        else:
            yield _cited(sentence, highest)


def _service(facts: Facts) -> Iterator[str]:
    months, between = facts.number("bearing_regrease_months"), facts.number("grease_interval_h")
    if months and between:
        sentence = f"Regrease the cross roller bearing every {between.value:g} h, and at least every {months.value:g}"
        yield _cited(f"{sentence} months", between)
    work, years = facts.text("service_work"), facts.text("service_interval_years")
    hours = facts.number("service_interval_h")
    if work and hours and years:
        yield _cited(f"Plan {work.value} every {hours.value:g} h or {years.value} years", hours, years)
