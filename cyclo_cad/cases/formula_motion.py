"""An axis's motion from a formula of time, with all that keeps it from being one whole cycle."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cyclo_cad import units
from cyclo_cad.cases.formula import parse_formula
from cyclo_cad.cases.formula_pieces import pieces_of
from cyclo_cad.cases.recording import Formula, Recording
from cyclo_cad.errors import InputError
from cyclo_cad.mechanics.profiles import Profile
from cyclo_cad.units import format_number
from cyclo_cad.yamlio import Node

FORMULA_KEYS = ("text", "from", "to")

_SHORTEST_S, _LONGEST_S = 1e-3, 1e6
_SAME_SPEED = 0.01  # of the top speed, as 3.14 for pi leaves
_SAME_PLACE = 1e-3  # of the stroke
_CLOSED = 0.01  # of the stroke, and at most one degree or millimetre: it has come back
_SHOWN_CHARACTERS = 120


class Shown(NamedTuple):
    """What a formula does between its two times. Positions are in radians, or in millimetres on a slide."""

    profile: Profile
    leap_s: float | None  # when the position jumps
    jolt_s: float | None  # when the speed jumps
    ends: tuple[float, float]  # the speeds at its start and at its end
    speeds: tuple[float, float]  # the lowest and the highest, with their signs
    reach: tuple[float, float]

    @property
    def top_speed(self) -> float:
        return max(map(abs, self.speeds))

    @property
    def ends_meet(self) -> bool:
        return abs(self.ends[1] - self.ends[0]) <= _SAME_SPEED * self.top_speed

    @property
    def never_rests(self) -> bool:
        return max(self.speeds[0], -self.speeds[1]) > _SAME_SPEED * self.top_speed

    @property
    def has_pause(self) -> bool:
        profile = self.profile
        return bool(((profile.speeds == 0) & (profile.accelerations == 0) & (profile.jerks == 0)).any())


def read_formula(node: Node, slides: bool = False) -> Recording:
    entries = node.mapping(FORMULA_KEYS, required=("text", "to"))
    start_s, end_s = (entries[key].quantity(units.TIME) if key in entries else 0.0 for key in ("from", "to"))
    formula = Formula(entries["text"].text(), start_s, end_s)
    try:
        return recording_of(formula, slides)
    except InputError as error:
        raise entries["text"].error(f"the formula {error}") from None


@lru_cache(maxsize=64)
def shown_by(formula: Formula) -> Shown:
    """An error's text reads on from the formula's name."""
    text, start_s, end_s = formula
    term = parse_formula(text)
    if not (end_s - start_s >= _SHORTEST_S and max(abs(start_s), abs(end_s)) <= _LONGEST_S):
        raise InputError(
            f"runs from {start_s:g} to {end_s:g} s. It must end after it starts, and within {_LONGEST_S:.0f} s"
        )
    profile, last = pieces_of(term, start_s, end_s)
    inside = profile.state(np.arange(len(last[0])), np.linspace(0, 1, 9)[:, None] * profile.durations_s)[0]
    speeds = np.concatenate([profile.speeds, last[1]])

    def first_jump(before: np.ndarray, after: np.ndarray, least: float) -> float | None:
        jumps = np.flatnonzero(np.abs(after[1:] - before[:-1]) > least + 1e-9)
        return float(start_s + profile.starts_s[jumps[0] + 1]) if len(jumps) else None

    return Shown(
        profile,
        first_jump(last[0], profile.angles, _SAME_PLACE * min(np.ptp(inside), math.tau)),
        first_jump(last[1], profile.speeds, _SAME_SPEED * np.abs(speeds).max()),
        (float(speeds[0]), float(speeds[-1])),
        (float(speeds.min()), float(speeds.max())),
        (float(inside.min()), float(inside.max())),
    )


def recording_of(formula: Formula, slides: bool = False) -> Recording:
    """Take a formula as one cycle, which is repeated. A slide's millimetres stand in the place of degrees."""
    shown, text = shown_by(formula), " ".join(formula.text.split())
    name = f"the formula {text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + ' ...'}"
    profile = shown.profile.scaled(math.radians(1)) if slides else shown.profile
    advance, notes = _advance(name, shown, slides)
    gaps, warnings = _gaps(name, shown, slides), []
    if not gaps and shown.never_rests:
        warnings.append(f"With {name} the axis never rests. It is taken to run on, and its start is not checked.")
    elif not gaps and not shown.has_pause:
        notes.append(f"There is no pause in {name}, so the axis is taken to repeat it without one.")
    if not shown.ends_meet:  # it is no cycle, so only what it shows is run
        advance, notes = 0.0, []
    about = f"{name}, from {formula.start_s:g} to {formula.end_s:g} s"
    said = tuple(gaps), tuple(warnings), tuple(notes)
    return Recording(replace(profile, advance=advance), about, *said, Path(), "", "", "", formula)


def speed_text(speed: float, slides: bool) -> str:
    return f"{format_number(abs(speed))} mm/s" if slides else f"{format_number(abs(speed) * 30 / math.pi)} rpm"


def _advance(name: str, shown: Shown, slides: bool) -> tuple[float, list[str]]:
    """Return how far the next cycle starts from this one, and a note if that is a judgement."""
    scale, unit = (1.0, "mm") if slides else (math.degrees(1), "deg")
    advance, stroke = scale * shown.profile.advance, scale * (shown.reach[1] - shown.reach[0])
    whole_turns = 0.0 if slides else 360.0 * round(advance / 360)
    if (gap := abs(advance - whole_turns)) > min(_CLOSED * stroke, 1.0) + 1e-9:
        return math.radians(advance), []
    note = f"The end of {name} is {gap:.3g} {unit} from its start, and it is taken as one cycle that comes back."
    return math.radians(whole_turns), [note] if gap > 1e-6 else []


def _gaps(name: str, shown: Shown, slides: bool) -> list[str]:
    ramps = "Give it ramps, as integral(time, rampstep(...)) does, or give moves."
    if shown.leap_s is not None:
        return [f"In {name} the position jumps at {shown.leap_s:g} s, so the speed has no bound. Let its pieces meet."]
    if shown.jolt_s is not None:
        return [f"In {name} the speed jumps at {shown.jolt_s:g} s, so the acceleration has no bound. {ramps}"]
    if not shown.ends_meet:
        first, last = (f"{'-' if speed < -1e-9 else ''}{speed_text(round(speed, 9), slides)}" for speed in shown.ends)
        return [f"With {name} the axis starts at {first} and ends at {last}, so a start or stop is missing. {ramps}"]
    if slides and abs(shown.ends[0]) > _SAME_SPEED * shown.top_speed and _advance(name, shown, slides)[0]:
        return [f"With {name} the slide starts and ends at speed, so its start and its stop are missing. {ramps}"]
    return []
