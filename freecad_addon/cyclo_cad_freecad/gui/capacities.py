"""Keeps the capacity that was last found for a document, and hands it out only while its machine is the same."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from cyclo_cad.machine.capacity.figures import Capacity
from cyclo_cad.machine.result import content_key
from cyclo_cad.progress import Step, as_one_step
from cyclo_cad_freecad import live, statuses
from cyclo_cad_freecad.capacity import capacity_in
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.gui.waiting import waiting
from cyclo_cad_freecad.reading.evaluation import Evaluation


@dataclass
class _Found:
    capacity: Capacity
    key: Hashable
    compared: Evaluation  # the latest whose machine was compared with the key
    holds: bool = True


_found: WeakKeyDictionary[statuses.Status, _Found] = WeakKeyDictionary()


def find(document: Document) -> tuple[Evaluation, Capacity]:
    """Return the capacity of the document as it is now. Raises Stopped if the user stops the search."""
    with waiting("Capacity", document):
        evaluation = live.current(document)
        if not (capacity := current(document)):
            capacity = capacity_in(evaluation)
            with as_one_step(Step("Finding the deflections", 0, 0)):
                capacity.stated.deflections  # noqa: B018  (they are found on first use, which must not be in a redraw)
            _found[statuses.kept_for(document)] = _Found(capacity, content_key(evaluation.machine), evaluation)
    statuses.notify()
    return evaluation, capacity


def was_found(document: Document) -> bool:
    return (status := live.status_of(document)) is not None and status in _found


def current(document: Document) -> Capacity | None:
    status = live.status_of(document)
    if not (status and status.latest and (found := _found.get(status))) or status.stale or status.former_labels:
        return None
    if found.compared is not status.latest:
        found.compared, found.holds = status.latest, content_key(status.latest.machine) == found.key
    return found.capacity if found.holds else None
