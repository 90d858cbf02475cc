"""What a designer does to the big arm, and its CPU time in a FreeCAD without a window."""

import resource
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import FreeCAD

from benchmarks.timing import cpu_seconds
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import Document

REPEATS, VOLUME_PASSES = 5, 3

# Each repeat gives a value that has not been seen before, so that no earlier result can answer it.
EDITS: dict[str, Callable[[Document, int], object]] = {
    "unrelated box": lambda document, repeat: setattr(document.Unrelated, "Height", 11 + repeat),
    "grounded fence": lambda document, repeat: setattr(document.Fence, "Height", 1501 + repeat),
    "rename": lambda document, repeat: setattr(document.Plate001, "Label", f"Bracket {repeat}"),
    "hiding": lambda document, repeat: setattr(document.getObject(f"Screw00{repeat + 1}"), "Visibility", False),
    "nothing changed": lambda document, repeat: None,
    "carried box": lambda document, repeat: setattr(document.Rider, "Height", 41 + repeat),
    "tool's sketch": lambda document, repeat: document.ToolSketch.setDatum(0, FreeCAD.Units.Quantity(21 + repeat, 1)),
}


def edit(document: Document, name: str, repeat: int) -> None:
    """As a command does it."""
    document.openTransaction(name)
    EDITS[name](document, repeat)
    document.recompute()
    document.commitTransaction()


def has_verdict(document: Document) -> bool:
    status = live.status_of(document)
    return bool(status and not status.stale and document.Gearbox.Verdict != "out of date")


def measure(path: str, edits: list[str], live_verdict: bool) -> dict[str, float]:
    """Return CPU seconds by step, and the peak memory in MB. Without the live verdict, also the time of `Volume`."""
    start = time.process_time()
    document = FreeCAD.openDocument(path)
    document.UndoMode = 1
    document.recompute()
    found = {"first verdict": time.process_time() - start}
    _require(document, live_verdict)
    for name in edits:
        times = []
        for repeat in range(REPEATS):
            times.append(cpu_seconds(partial(edit, document, name, repeat), 1))
            _require(document, live_verdict)
        found[name] = statistics.median(times)
    found["memory"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    if live_verdict:
        _require_the_last_rider(document)
    else:
        found["volume"] = _volume_seconds(document)
    return found


def _volume_seconds(document: Document) -> float:
    solids = [solid for obj in document.findObjects("Part::Feature") for solid in obj.Shape.Solids]
    return cpu_seconds(lambda: [solid.Volume for solid in solids], VOLUME_PASSES)


def _require(document: Document, live_verdict: bool) -> None:
    if has_verdict(document) != live_verdict:
        raise RuntimeError("a recompute ended without a verdict" if live_verdict else "the live verdict is not off")


def _require_the_last_rider(document: Document) -> None:
    """Being quick counts only if the result has followed the edits."""
    status = live.status_of(document)
    if status is None or status.evaluation is None:
        raise RuntimeError(f"the arm was not verified: {status and status.error}")
    result: Any = status.evaluation.to_json()
    (rider,) = (part for part in result["ledger"]["parts"] if part["label"] == "Rider")
    due_kg = document.Rider.Shape.Volume * document.Rider.ShapeMaterial.getPhysicalValue("Density").Value
    if abs(rider["mass_kg"] / due_kg - 1) > 1e-6:
        raise RuntimeError(f"the result has a rider of {rider['mass_kg']} kg, and the document one of {due_kg} kg")
