"""What the workbench's commands do."""

from __future__ import annotations

import FreeCAD
import FreeCADGui

from cyclo_cad import files
from cyclo_cad.cases.writer import case_text
from cyclo_cad.errors import InputError
from cyclo_cad.machine.writer import machine_text
from cyclo_cad_freecad import export, live, statuses
from cyclo_cad_freecad.document.instances import containers_of
from cyclo_cad_freecad.editing import fem_import
from cyclo_cad_freecad.editing.placement import seat_of
from cyclo_cad_freecad.gui import capacities, dialogs, selection, waiting
from cyclo_cad_freecad.gui.command import transaction
from cyclo_cad_freecad.gui.panels.cycle import CyclePanel
from cyclo_cad_freecad.gui.panels.gearbox import GearboxPanel
from cyclo_cad_freecad.gui.panels.gravity import GravityPanel
from cyclo_cad_freecad.gui.panels.load import LoadPanel
from cyclo_cad_freecad.gui.reporting import save_report
from cyclo_cad_freecad.gui.result_panel import show_results
from cyclo_cad_freecad.objects.bill import add_bill, bills_in


def insert_gearbox() -> None:
    document = FreeCAD.ActiveDocument
    picked = selection.picked(document)
    seat = seat_of(picked[0]) if len(picked) == 1 else None
    container = selection.active_container(document)
    if container is None and seat is not None:
        container = next((obj for obj in containers_of(picked[0][0]) if obj.isDerivedFrom("App::Part")), None)
    is_first_shape = not document.findObjects("Part::Feature") and not document.findObjects("App::Link")
    panel = GearboxPanel(document, None, container, seat).show()
    if picked and seat is None:
        panel.say_unseated()
    if is_first_shape:
        FreeCADGui.SendMsgToActiveView("ViewAxo")
        FreeCADGui.SendMsgToActiveView("ViewFit")


def edit_cycle() -> None:
    CyclePanel(selection.chosen_instance().source).show()


def add_force() -> None:
    LoadPanel.add(FreeCAD.ActiveDocument, "Force").show()


def add_torque() -> None:
    LoadPanel.add(FreeCAD.ActiveDocument, "Torque").show()


def add_mass() -> None:
    LoadPanel.add(FreeCAD.ActiveDocument, "Mass").show()


def edit_gravity() -> None:
    GravityPanel(FreeCAD.ActiveDocument).show()


def import_fem_forces() -> None:
    document = FreeCAD.ActiveDocument
    constraints = [obj for obj in FreeCADGui.Selection.getSelection("*") if obj.TypeId == fem_import.FORCE_TYPE]
    if not constraints:
        raise InputError("Select the FEM force constraints to import.")
    gearbox = selection.chosen_gearbox()
    with transaction(document, "Import FEM forces"):
        for constraint in constraints:
            fem_import.import_force(constraint, gearbox)


def verify() -> None:
    document = FreeCAD.ActiveDocument
    try:
        instances = [verified.instance for verified in waiting.current(document).gearboxes]
    except InputError:
        instances = []  # the panel says why
    selected = selection.selected_instance(document, instances) if instances else None
    show_results(selected.key if selected else None)


def write_report() -> None:
    document = FreeCAD.ActiveDocument
    evaluation = waiting.current(document)
    save_report(evaluation, capacities.current(document))


def show_capacity() -> None:
    show_results(page="Capacity")
    capacities.find(FreeCAD.ActiveDocument)


def save_case() -> None:
    verified = selection.chosen_verified()
    if path := dialogs.ask_save("Load case", ".yaml"):
        files.write_file(path, case_text(verified.result.case))


def save_machine() -> None:
    evaluation = waiting.current(FreeCAD.ActiveDocument)
    if path := dialogs.ask_save("Machine file", ".yaml"):
        files.write_file(path, machine_text(evaluation.machine, path.parent))


def export_csv() -> None:
    evaluation = waiting.current(FreeCAD.ActiveDocument)
    if path := dialogs.ask_save("Gearbox list", ".csv"):
        files.write_file(path, evaluation.parts_csv())


def export_bill() -> None:
    document = FreeCAD.ActiveDocument
    with waiting.waiting("Bill of Materials", document):
        content = export.bill_csv(live.current(document))
    if path := dialogs.ask_save("Bill of materials", ".csv"):
        files.write_file(path, content)


def add_bill_of_materials() -> None:
    """Show the document's bill, which is added if there is none."""
    document = FreeCAD.ActiveDocument
    if not bills_in(document):
        with live.paused(), transaction(document, "Add bill of materials"):
            add_bill(document)
    with waiting.waiting("Bill of Materials", document):
        live.current(document)
        statuses.make_bill(document)
    bills_in(document)[0].ViewObject.showSheetMdi()
