"""Why a finding is made and what it is about, so that like ones can be listed together, shown and put right."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple


class Cause(Enum):
    """Each with its heading for one finding, and for several. Lines that are equally grave come in this order."""

    NO_JOINT = "1 part has no joint", "{} parts have no joint"
    NO_MASS = "1 part has no certain mass", "{} parts have no certain mass"
    MAYBE_NO_PART = "1 shape may be no real part", "{} shapes may be no real parts"
    NO_LOAD = "No load acts on the output", "No load acts on {} outputs"
    NO_CYCLE = "It has neither moves nor a cycle", "{} gearboxes have neither moves nor a cycle"
    NO_MOVES = "An axis has no moves while others move", "{} axes have no moves while others move"
    NO_RANGE = "The verdict hangs on a range that is not stated", "The verdict hangs on {} ranges that are not stated"
    DUTY = "The verdict hangs on a figure of the duty", "The verdict hangs on {} figures of the duty"
    MOVES = "The moves need a change", "The moves need {} changes"
    UNEVEN_CYCLES = "The axes' cycles differ in length", "The axes' cycles differ in length"
    UNDRIVEN_JOINT = "No gearbox drives a joint", "No gearbox drives {} joints"
    LOOP = "A joint closes a loop", "{} joints close loops"
    BROKEN_JOINT = "A joint does not hold", "{} joints do not hold"
    STALE_JOINT = "A joint has not followed its parts", "{} joints have not followed their parts"
    LOOSE_GEARBOX = "A gearbox has no joint", "{} gearboxes have no joint"
    UNCHECKED_GEARBOX = "A gearbox may be unchecked", "{} gearboxes may be unchecked"
    BROKEN_LINK = "A link is broken", "{} links are broken"
    NOT_RECOMPUTED = "An object failed to recompute", "{} objects failed to recompute"
    LOST_LOAD = "A load does not reach its gearbox", "{} loads do not reach their gearbox"
    UNUSABLE = "An entry cannot be used", "{} entries cannot be used"
    STALE_MATING = "A mating part needs an update", "{} mating parts need an update"
    MISFIT = "1 place does not fit", "{} places do not fit"
    DOUBTFUL_FIT = "The fit needs a look in 1 place", "The fit needs a look in {} places"
    UNCOMPARED_FIT = "The fit is not checked in 1 place", "The fit is not checked in {} places"
    COMPARED_FIT = "What was compared for the fit", "What was compared for the fit ({})"
    MASS_LEFT_OUT = "Masses left out", "Masses left out ({})"

    def heading(self, count: int) -> str:
        one, several = self.value
        return str(one if count == 1 else several.format(count))


class Point(NamedTuple):
    """One thing that a finding says."""

    cause: Cause | None
    text: str
    subjects: tuple[str, ...] = ()  # names of parts, joints or drives in the machine, or its reader's for other things


class Explained(str):
    """A finding's text with its points. It is a text, as a load case and the stored formats hold nothing else."""

    points: tuple[Point, ...]
    conclusion: str  # what it says beyond its points


def explained(text: str, cause: Cause | None, *subjects: str) -> Explained:
    return itemised(text, (Point(cause, text, subjects),))


def itemised(text: str, points: tuple[Point, ...], conclusion: str = "") -> Explained:
    """The points and the conclusion together must say all that the text does."""
    found = Explained(text)
    found.points, found.conclusion = points, conclusion
    return found


def prefixed(prefix: str, text: str) -> str:
    if not isinstance(text, Explained):
        return prefix + text
    points = tuple(point._replace(text=prefix + point.text) for point in text.points)
    return itemised(prefix + text, points, text.conclusion)


def subjects_of(text: str) -> list[str]:
    return [name for point in text.points for name in point.subjects] if isinstance(text, Explained) else []
