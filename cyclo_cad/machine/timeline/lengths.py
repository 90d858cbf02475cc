"""Compares the cycles' lengths, and finds the dwells that make them one.

A dwell lowers the duty, so none is added that the check of the loads does not need: only axes that bear on one
another share a cycle, and one that fits into it a whole number of times simply repeats.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cyclo_cad.errors import quoted
from cyclo_cad.machine.timeline.playback import Timeline
from cyclo_cad.machine.timeline.tracks import Track

_WHOLE = 1e-6  # as `CycleRun.open_items` has it


class Shortfall(NamedTuple):
    track: Track
    cycle_s: float  # the longest of the axes that it bears on

    @property
    def missing_s(self) -> float:
        return round(self.cycle_s - self.track.length_s, 9)

    @property
    def text(self) -> str:
        return f"{quoted(self.track.label)} takes {self.track.length_s:g} s of {self.cycle_s:g} s"

    @property
    def evened_text(self) -> str:
        return (
            f"{quoted(self.track.label)} now waits {self.missing_s:g} s longer at its end: {self.cycle_s:g} s instead "
            f"of {self.track.length_s:g} s."
        )


def cycle_of(timeline: Timeline, track: Track) -> float:
    """Return the longest cycle among the axes that bear on this one, its own included."""
    family = () if track.axis is None else timeline.links.family(track.axis)
    together = (at for at in timeline.tracks if at.has_positions and (at is track or at.axis in family))
    return max((at.length_s for at in together), default=0.0)


def shortfalls(timeline: Timeline) -> Iterator[Shortfall]:
    """Yield the tracks whose length prevents a pass."""
    for track in (at for at in timeline.tracks if at.has_positions):
        runs = cycle_of(timeline, track) / track.length_s
        if abs(runs - round(runs)) > _WHOLE:
            yield Shortfall(track, cycle_of(timeline, track))


def left_alone(timeline: Timeline) -> Iterator[str]:
    """Say why the other tracks that are shorter than the timeline need no dwell."""
    short = {at.track for at in shortfalls(timeline)}
    for track in (at for at in timeline.tracks if at.has_positions and at not in short):
        cycle_s = cycle_of(timeline, track)
        if (runs := round(cycle_s / track.length_s)) > 1:
            yield f"{quoted(track.label)} runs {runs} times in {cycle_s:g} s."
        elif timeline.total_s / cycle_s > 1 + _WHOLE:
            yield f"{quoted(track.label)} bears on no slower axis, so it keeps its own cycle of {cycle_s:g} s."


def without_motion(timeline: Timeline) -> list[Track]:
    """Return the tracks that have nothing, beside axes that have moves."""
    return [track for track in timeline.tracks if track.origin == "nothing" and cycle_of(timeline, track)]
