"""Looks at a document once it has been opened: is it whole, and may the verdicts that it stores go on showing?"""

from __future__ import annotations

import FreeCAD

from cyclo_cad_freecad import statuses
from cyclo_cad_freecad.document import restoring
from cyclo_cad_freecad.document.stored import Document, kind_of

_as_opened: set[str] = set()  # the documents that can still be compared with their files


def concerns_us(document: Document) -> bool:
    sources = document.getDependentDocuments(False)
    return any(map(restoring.has_lost_ours, sources)) or any(
        kind_of(obj)
        for source in sources
        for type_id in ("Part::FeaturePython", "App::FeaturePython")
        for obj in source.findObjects(type_id)
    )


def begin(document: Document) -> None:
    restoring.forget(document)
    _as_opened.add(document.Name)


def forget(document: Document) -> None:
    restoring.forget(document)
    _as_opened.discard(document.Name)


def note_edit(document: Document) -> None:
    if _as_opened and not (document.Restoring or FreeCAD.isRestoring()):
        _as_opened.discard(document.Name)


def audit(document: Document, has_window: bool) -> None:
    """A stored verdict goes on showing only for a script, in a document that is whole and needs no other file."""
    opened = [at for at in document.getDependentDocuments(False) if at.Name in _as_opened and not at.Restoring]
    if not opened or not (restoring.refusal(document) or concerns_us(document)):
        return
    for source in opened:
        _as_opened.discard(source.Name)
        restoring.audit(source)
    if concerns_us(document) and (reason := restoring.refusal(document)):
        FreeCAD.Console.PrintError(f"{document.Label}: {reason}\n")
        statuses.kept_for(document).journal = None
        statuses.conclude(document, None, reason)
    elif has_window or _reads_other_files(document):
        statuses.publish(document)


def _reads_other_files(document: Document) -> bool:
    """They may have changed since the verdicts were stored."""
    ours = [obj for obj in document.Objects if kind_of(obj)]
    has_trace = any("trace" in line for obj in ours for line in getattr(obj, "CaseSettings", ()))
    has_angles = any(getattr(obj, "AnglesFile", "").strip() for obj in ours)
    return has_trace or has_angles or len(statuses.sources_of(document)) > 1
