"""The steps of docs/tutorial.md in the real window, for its test and for its pictures."""

import FreeCAD
from cyclo_test_designer import (
    circle,
    click,
    command,
    extrude,
    insert_component,
    join,
    new_assembly,
    new_body,
    rectangle,
    rim,
)
from cyclo_test_gui import fill, run, select, wait, widget


def draw_and_joint(folder):
    """Both sketches face along X. Their own x points down, and their y is the document's."""
    stand = new_body(FreeCAD.newDocument("stand"), "Stand")
    extrude(stand, "Pad", rectangle((-150, 550), (-150, 150)) + circle(10), 15, x=-15)
    arm = new_body(FreeCAD.newDocument("arm"), "Arm")
    extrude(arm, "Pad", rectangle((-100, 100), (-100, 650)) + circle(10) + circle(30, y=600), 20, x=0)
    document = FreeCAD.newDocument("swing")
    for each in (stand.Document, arm.Document, document):
        each.saveAs(str(folder / f"{each.Name}.FCStd"))
    assembly = new_assembly(document)
    links = [insert_component(stand, (0, 0, 0)), insert_component(arm, (300, 0, 0))]
    click(assembly, f"{links[0].Name}.")
    command("Assembly", "ToggleGrounded")
    join("Revolute", *(rim(assembly, f"{link.Name}.", 10, link.Placement.Base) for link in links))
    return assembly, links[1]


def open_drive_panel(assembly):
    select(assembly, f"Joints.{assembly.Document.Joint.Name}.")
    run("Cyclo_Drive")
    fill(Angle="60 deg", Time="1.5 s", Dwell="2 s", Series="DA")
    for name in ("Propose", "Cuts"):
        widget(name).click()
        wait(20)


def open_mass_panel(assembly, arm):
    click(*rim(assembly, f"{arm.Name}.", 30, arm.Placement.multVec(FreeCAD.Vector(20, 600, 0))))
    run("Cyclo_Mass")
    fill(Label="Workpiece", Mass="60 kg")


def open_size_panel():
    run("Cyclo_Size")
    fill(Series="DA")
    widget("Size again").click()
    wait(20)
