"""Registers the workbench, with its commands in the order of a designer's work."""

from __future__ import annotations

from dataclasses import dataclass

import FreeCAD
import FreeCADGui

from cyclo_cad_freecad.gui import updates
from cyclo_cad_freecad.gui.commands import COMMANDS
from cyclo_cad_freecad.gui.icons import icon_path


@dataclass(frozen=True)
class _Group:
    """One button with a list below it, and a submenu."""

    title: str
    members: tuple[str, ...]

    @property
    def name(self) -> str:
        return f"Cyclo_{self.title.title().replace(' ', '')}Group"

    def GetCommands(self) -> tuple[str, ...]:
        return tuple(f"Cyclo_{member}" for member in self.members)

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self.title, "ToolTip": self.title, "CmdType": "ForEdit"}

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None and not FreeCADGui.Control.activeDialog()


# Place, load, move, check, hand on. What is used most has a button of its own.
_STEPS: tuple[tuple[str | _Group, ...], ...] = (
    (
        "Drive",
        _Group("Place Gearbox", ("Insert", "UseAsGearbox")),
        "Motor",
        _Group("Mating Parts", ("Mating", "UpdateMating")),
    ),
    (
        _Group("Loads", ("Force", "Torque", "Mass", "Spring", "ImportFem", "Gravity")),
        _Group("Masses", ("PartMass", "AxisColours", "Cover")),
    ),
    ("Motion", "Timeline", "Cycle"),
    (
        "Verify",
        "WorstPose",
        _Group("Choose Size", ("Size", "Browse")),
        _Group("Capacity and Deflection", ("Capacity", "Payload", "Marker")),
    ),
    ("Report", _Group("Lists and Files", ("Bom", "ExportBill", "ExportCsv", "SaveCase", "SaveMachine"))),
)


class CycloWorkbench(FreeCADGui.Workbench):
    MenuText = "Cyclo"
    ToolTip = "Place Sumitomo Cyclo gearboxes and check them against the assembly's loads"
    Icon = icon_path("gearbox")

    def Initialize(self) -> None:
        for command in COMMANDS:
            FreeCADGui.addCommand(command.name, command)
        for group in (entry for step in _STEPS for entry in step if isinstance(entry, _Group)):
            FreeCADGui.addCommand(group.name, group)
        names = []
        for step in _STEPS:
            names += ["Separator", *(entry.name if isinstance(entry, _Group) else f"Cyclo_{entry}" for entry in step)]
        self.appendToolbar("Cyclo", names[1:])
        self.appendMenu("C&yclo", names[1:])

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    updates.start()
    FreeCADGui.addWorkbench(CycloWorkbench())
