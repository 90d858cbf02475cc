"""Registers the workbench. FreeCAD imports this when it starts, so the commands' own code is imported late."""

from __future__ import annotations

import FreeCADGui

from cyclo_cad_freecad.gui import updates
from cyclo_cad_freecad.gui.command import Command
from cyclo_cad_freecad.gui.icons import icon_path

_PLACE = [
    Command(
        "Cyclo_Drive",
        "Drive This Joint",
        "Proposes gearboxes for the move of the selected revolute joint, and seats the one that you choose",
        "drive",
        "gui.panels.drive:drive_joint",
        needs_gearbox=False,
    ),
    Command(
        "Cyclo_Insert",
        "Insert Gearbox",
        "Inserts a gearbox, seated on the selected bore or spigot if there is one",
        "gearbox",
        "gui.actions:insert_gearbox",
        needs_gearbox=False,
    ),
    Command(
        "Cyclo_UseAsGearbox",
        "Use as Gearbox",
        "Makes an imported solid or group the gearbox, and proposes the parts that it carries",
        "imported",
        "gui.panels.imported:use_as_gearbox",
        needs_gearbox=False,
    ),
    Command(
        "Cyclo_Mating",
        "Mating Features",
        "Gives the selected face of a body the pilot, holes and screws for one side of a gearbox",
        "mating",
        "gui.panels.mating:add_mating_features",
        needs_gearbox=False,  # the part may be in a file of its own
    ),
    Command(
        "Cyclo_UpdateMating",
        "Update Mating Parts",
        "Brings the parts up to date that were closed, or not saved, when their gearbox changed",
        "mating-update",
        "gui.panels.mating:update_mating_parts",
    ),
    Command(
        "Cyclo_Motor",
        "Motor",
        "Gives a gearbox its motor, from a form or from your own list, and picks the adapter",
        "motor",
        "gui.panels.motor:edit_motor",
    ),
    Command(
        "Cyclo_Cycle",
        "Duty Cycle",
        "Edits a gearbox's cycle, top speed, stop torque and factors",
        "cycle",
        "gui.actions:edit_cycle",
    ),
]
_ANNOTATE = [
    Command("Cyclo_Force", "Add Force", "Adds a force on the selected element", "force", "gui.actions:add_force"),
    Command("Cyclo_Torque", "Add Torque", "Adds a torque on the selected element", "torque", "gui.actions:add_torque"),
    Command("Cyclo_Mass", "Add Mass", "Adds a mass on the selected element or solid", "mass", "gui.actions:add_mass"),
    Command(
        "Cyclo_Spring",
        "Add Spring",
        "Adds a coil or gas spring between the two selected elements",
        "spring",
        "gui.panels.spring:add_a_spring",
        needs_gearbox=False,  # a sub-assembly may have none
    ),
    Command(
        "Cyclo_Marker",
        "Add Marker",
        "Marks the selected point of a part, to find its deflection or to limit that",
        "marker",
        "gui.panels.marker:add_a_marker",
        needs_gearbox=False,  # a tool may be in a file of its own
    ),
    Command(
        "Cyclo_Payload",
        "Payload",
        "Says which parts or annotated masses Capacity varies, and from which flange their offsets count",
        "payload",
        "gui.panels.payload:edit_payload",
    ),
    Command(
        "Cyclo_ImportFem",
        "Import FEM Forces",
        "Makes loads of the selected FEM force constraints",
        "fem",
        "gui.actions:import_fem_forces",
    ),
    Command("Cyclo_Gravity", "Gravity", "Sets the document's gravity", "gravity", "gui.actions:edit_gravity"),
]
_MOVE = [
    Command(
        "Cyclo_Motion",
        "Motion",
        "Edits the moves, range and emergency stop of a gearbox or of the selected joint, or a stage's figures",
        "motion",
        "gui.panels.motion:edit_motion",
        needs_gearbox=False,
    ),
    Command(
        "Cyclo_PartMass",
        "Part Mass",
        "Types in the mass, centre of gravity and inertia of the selected bought parts",
        "part-mass",
        "gui.panels.part_mass:edit_part_mass",
    ),
    Command(
        "Cyclo_Cover",
        "Annotations Cover the Rest",
        "States that a gearbox's annotated loads stand for the parts that have no joint or no mass, and excludes those",
        "cover",
        "gui.cover:cover",
    ),
    Command(
        "Cyclo_AxisColours",
        "Colour by Axis",
        "Colours the parts by the axis that carries them, or takes the colours away. The document is not changed",
        "axis-colours",
        "gui.axis_colours:toggle_colours",
    ),
    Command(
        "Cyclo_WorstPose",
        "Show Worst Pose",
        "Shows or hides the pose that loads a gearbox most. The document is not changed",
        "worst-pose",
        "gui.worst_pose:toggle_worst_pose",
    ),
    Command(
        "Cyclo_Size",
        "Size It for Me",
        "Finds the smallest gearboxes that pass for all axes together, and swaps them in",
        "size",
        "gui.panels.size_all:size_all",
    ),
    Command(
        "Cyclo_Browse",
        "Browse Gearboxes",
        "Lists the gearboxes that pass in a placed one's stead, swaps one in and verifies the whole chain again",
        "browse",
        "gui.panels.size:size_gearbox",
    ),
]
_VERIFY = [
    Command(
        "Cyclo_Verify",
        "Verify",
        "Recomputes, checks every gearbox and shows the results",
        "verify",
        "gui.actions:verify",
        needs_gearbox=False,  # it also finds imported ones
    ),
    Command(
        "Cyclo_Capacity",
        "Capacity",
        "Finds the largest payload and speed that pass, the chart of payload against offset, and the deflections",
        "capacity",
        "gui.actions:show_capacity",
    ),
    Command(
        "Cyclo_Report",
        "Calculation Report",
        "Writes the report on every gearbox as a web page",
        "report",
        "gui.actions:write_report",
    ),
    Command(
        "Cyclo_SaveCase",
        "Save Load Case",
        "Saves a gearbox's loads as a case file for cyclo-cad check and select",
        "case",
        "gui.actions:save_case",
    ),
    Command(
        "Cyclo_SaveMachine",
        "Save Machine File",
        "Saves all masses, joints, loads and moves as a file that cyclo-cad verify checks without FreeCAD",
        "machine",
        "gui.actions:save_machine",
    ),
    Command(
        "Cyclo_Bom",
        "Bill of Materials",
        "Adds a bill of materials: gearboxes, adapters, motors, screws, grease and your own parts",
        "bill",
        "gui.actions:add_bill_of_materials",
    ),
    Command(
        "Cyclo_ExportBill",
        "Export Bill of Materials",
        "Writes the bill of materials as CSV",
        "csv",
        "gui.actions:export_bill",
    ),
    Command(
        "Cyclo_ExportCsv",
        "Export Gearbox List",
        "Writes every gearbox and its verdict as CSV",
        "csv",
        "gui.actions:export_csv",
    ),
]


class CycloWorkbench(FreeCADGui.Workbench):
    MenuText = "Cyclo"
    ToolTip = "Place Sumitomo Cyclo gearboxes and check them against the assembly's loads"
    Icon = icon_path("gearbox")

    def Initialize(self) -> None:
        names = []
        for group in (_PLACE, _ANNOTATE, _MOVE, _VERIFY):
            for command in group:
                FreeCADGui.addCommand(command.name, command)
            names += ["Separator", *(command.name for command in group)]
        self.appendToolbar("Cyclo", names[1:])
        self.appendMenu("C&yclo", names[1:])

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    updates.start()
    FreeCADGui.addWorkbench(CycloWorkbench())
