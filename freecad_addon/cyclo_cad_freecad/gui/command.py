"""A toolbar command, and how its failures reach the user."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import FreeCAD
import FreeCADGui

from cyclo_cad.errors import InputError
from cyclo_cad.progress import Stopped
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import Document
from cyclo_cad_freecad.gui.dialogs import tell, tell_fault
from cyclo_cad_freecad.gui.icons import icon_path


@dataclass(frozen=True)
class Command:
    name: str
    text: str
    tooltip: str
    icon: str
    action: str  # module:function within the add-on, imported when it is first run
    needs_gearbox: bool = True

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self.text, "ToolTip": self.tooltip, "Pixmap": icon_path(self.icon), "CmdType": "ForEdit"}

    def IsActive(self) -> bool:
        document = FreeCAD.ActiveDocument
        if document is None or FreeCADGui.Control.activeDialog():
            return False
        return not self.needs_gearbox or live.status_of(document) is not None or live.concerns_us(document)

    def Activated(self) -> None:
        run_and_tell(lambda: pkgutil.resolve_name(f"cyclo_cad_freecad.{self.action}")())


def require_no_dialog() -> None:
    """A button is not disabled by FreeCAD as a command is."""
    if FreeCADGui.Control.activeDialog():
        raise InputError("Close the open dialog first.")


def run_and_tell(action: Callable[[], object]) -> None:
    """FreeCAD and Qt swallow what a command or a slot raises. Say it, and take back what the action had begun."""
    before = FreeCAD.getActiveTransaction(), FreeCADGui.Control.activeDialog()
    try:
        action()
    except (Exception, Stopped) as error:
        if FreeCAD.getActiveTransaction() not in (before[0], None):
            FreeCAD.closeActiveTransaction(True)
        if not before[1]:
            FreeCADGui.Control.closeDialog()
        if isinstance(error, InputError):
            tell(str(error))
        elif isinstance(error, Exception):
            tell_fault(error)


@contextmanager
def transaction(document: Document, name: str) -> Iterator[None]:
    """Make the block one step of Undo, or take it back if it fails."""
    document.openTransaction(name)
    try:
        yield
        document.recompute()
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()
