"""The commands that can put a finding right."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import FreeCADGui

from cyclo_cad.errors import quoted
from cyclo_cad.machine.causes import Cause
from cyclo_cad_freecad.document.stored import kind_of
from cyclo_cad_freecad.editing.covering import has_output_load, rest_of
from cyclo_cad_freecad.gui import cover
from cyclo_cad_freecad.gui.subjects import Subjects
from cyclo_cad_freecad.reading.evaluation import Evaluation, Verified

_Commands = dict[Cause | None, tuple[str, ...]]

_FOR_GEARBOX: _Commands = {  # that is on show
    Cause.NO_JOINT: ("Cyclo_Motion",),
    Cause.MAYBE_NO_PART: ("Cyclo_Motion",),
    Cause.MISFIT: ("Cyclo_Browse",),
}
_FOR_AXIS: _Commands = {  # the first that the finding names, or else the one on show
    Cause.NO_LOAD: ("Cyclo_Motion",),
    Cause.NO_CYCLE: ("Cyclo_Motion", "Cyclo_Cycle"),
    Cause.NO_MOVES: ("Cyclo_Motion", "Cyclo_Timeline"),
    Cause.NO_RANGE: ("Cyclo_Motion",),
    Cause.MOVES: ("Cyclo_Motion",),
    Cause.UNEVEN_CYCLES: ("Cyclo_Timeline",),
    Cause.DUTY: ("Cyclo_Cycle",),
}
_FOR_SUBJECTS: _Commands = {
    Cause.NO_MASS: ("Cyclo_PartMass",),
    Cause.STALE_MATING: ("Cyclo_UpdateMating",),
    Cause.STALE_JOINT: ("Cyclo_Verify",),
}
_FOR_ONE_SUBJECT: _Commands = {
    Cause.UNDRIVEN_JOINT: ("Cyclo_Drive", "Cyclo_Motion"),
    Cause.UNCHECKED_GEARBOX: ("Cyclo_UseAsGearbox",),
}
_COVERED = (Cause.NO_JOINT, Cause.NO_MASS, Cause.MAYBE_NO_PART)
_EDITED = (Cause.LOST_LOAD, Cause.UNUSABLE)


def remedies(
    cause: Cause | None, names: Sequence[str], evaluation: Evaluation, verified: Verified | None
) -> dict[str, Callable[[], object]]:
    """Return them by the text of their buttons. `names` are the subjects."""
    subjects = Subjects(evaluation.scene.tree)
    found: dict[str, Callable[[], object]] = {}
    if verified:
        for command in _FOR_GEARBOX.get(cause, ()):
            found[_title(command)] = partial(_run, command, subjects, [verified.drive.name], names)
        for command in _FOR_AXIS.get(cause, ()):
            found[_title(command)] = partial(_run, command, subjects, names[:1] or [verified.drive.name], ())
    for command in (*_FOR_SUBJECTS.get(cause, ()), *(_FOR_ONE_SUBJECT.get(cause, ()) if len(names) == 1 else ())):
        found[_title(command)] = partial(_run, command, subjects, names, ())
    if verified and cause in _COVERED and has_output_load(verified) and rest_of(evaluation, verified).parts:
        found[cover.TITLE] = partial(cover.cover, verified.drive.name)
    if len(names) == 1 and (subject := subjects.find(names[0])):
        obj = subject.object
        if cause in _EDITED and kind_of(obj):
            found[f"Edit {quoted(obj.Label, 20)}"] = obj.ViewObject.Proxy.edit
        if not subject.places:  # FreeCAD turns to the file of what is selected, and the panel with it
            found[f"Go to {quoted(obj.Document.Label, 20)}"] = partial(FreeCADGui.Selection.addSelection, obj)
    return found


def _title(command: str) -> str:
    return str(FreeCADGui.Command.get(command).getInfo()["menuText"])


def _run(command: str, subjects: Subjects, meant: Sequence[str], afterwards: Sequence[str]) -> None:
    """A command takes what it is for from the selection. Its panel may then take parts from there."""
    subjects.select(meant)
    FreeCADGui.runCommand(command)
    if afterwards and FreeCADGui.Control.activeDialog():
        subjects.select(afterwards)
