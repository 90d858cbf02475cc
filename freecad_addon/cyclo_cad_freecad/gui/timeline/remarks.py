"""The text below the timeline."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cyclo_cad.errors import quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.machine.timeline.lengths import left_alone, shortfalls, without_motion
from cyclo_cad.machine.timeline.tracks import Track
from cyclo_cad_freecad.editing.timeline_draft import Draft

_HOW = "Click a block to edit it, drag its right edge to change its time, or drag on the scale to move the machine."
_LOWER_LOAD = "A longer dwell lowers the duty, which can allow more speed. Keep it only if the machine really waits."


def remarks_on(draft: Draft, chosen: Track | None, evened: Sequence[str]) -> str:
    """`evened` says what Even lengths has done."""
    return " ".join(_remarks(draft, chosen, evened)) or _HOW


def _remarks(draft: Draft, chosen: Track | None, evened: Sequence[str]) -> Iterator[str]:
    timeline = draft.timeline
    if chosen and (why := draft.why_locked(chosen)):
        yield f"{quoted(chosen.label)} is not edited here. {why}"
    if evened:
        yield from (*evened, _LOWER_LOAD)
    if short := [at.text for at in shortfalls(timeline)]:
        yield f"The cycles differ in length, which prevents a pass: {few(short)}."
    if idle := [quoted(at.label) for at in without_motion(timeline) if not draft.why_locked(at)]:
        yield f"Give {few(idle)} moves, or a dwell to stand still."
    yield from left_alone(timeline)
    yield from timeline.gaps()
    if draft.changed:
        yield "The verdict does not cover these edits until you press OK."
