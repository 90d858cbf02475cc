"""The command that lets the annotated loads stand for the doubtful parts."""

from __future__ import annotations

import FreeCAD

from cyclo_cad.errors import InputError, quoted
from cyclo_cad.machine.findings import few
from cyclo_cad.units import format_number
from cyclo_cad_freecad.editing.covering import cover_the_rest, kept_text
from cyclo_cad_freecad.gui import waiting
from cyclo_cad_freecad.gui.command import transaction
from cyclo_cad_freecad.gui.dialogs import inform
from cyclo_cad_freecad.gui.selection import chosen_instance

TITLE = "Annotations Cover the Rest"


def cover(key: str | None = None) -> None:
    """`key` names the gearbox, if the selection does not."""
    document = FreeCAD.ActiveDocument
    evaluation = waiting.current(document)
    key = key or chosen_instance().key
    if (verified := next((one for one in evaluation.gearboxes if one.drive.name == key), None)) is None:
        raise InputError("That gearbox is no longer in the document.")
    with transaction(document, TITLE):
        covered = cover_the_rest(evaluation, verified)
    count, others = len(covered.labels), few(map(quoted, covered.other_axes))
    inform(
        TITLE,
        f"The loads on {quoted(verified.label)} now stand for {count} part{'s' if count > 1 else ''}: "
        f"{few(map(quoted, covered.labels))}.",
        f"That leaves out up to {format_number(covered.most_kg)} kg of their own.",
        f"They no longer count on {others} either." if others else "",
        kept_text(covered.kept),
        f"The ledger lists them as excluded, and so does {quoted(covered.motion.Label)}. "
        "A part that you add later is in doubt again.",
    )
