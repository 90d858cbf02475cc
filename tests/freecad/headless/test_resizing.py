"""All gearboxes of a document are sized together, and swapped in."""

from dataclasses import replace
from pathlib import Path

import FreeCAD
import pytest
from cyclo_test_hinged import DA
from cyclo_test_imported import DA35, Jointed, use
from cyclo_test_motion import LYING, Rig, by_label, running_rig
from cyclo_test_support import link_to, placement, results
from pytest import approx

from cyclo_cad.cases.motor_list import read_motor_list
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.errors import InputError
from cyclo_cad.machine.result import check_machine
from cyclo_cad.machine.sizing.choices import Choice, Wishes
from cyclo_cad.machine.sizing.swapping import with_choices
from cyclo_cad_freecad import live
from cyclo_cad_freecad.editing.resizing import Resizing, for_sizing
from cyclo_cad_freecad.examples.jointing import bolt, ground
from cyclo_cad_freecad.examples.robot import build_robot
from cyclo_cad_freecad.objects.gearbox import set_designation
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion
from cyclo_cad_freecad.objects.motor import add_motor
from cyclo_cad_freecad.objects.part_mass import add_part_mass

MOTORS = read_motor_list(Path(__file__).parents[3] / "examples" / "motors.csv").motors
SWING = [MoveRow("Out", 60, 2, 2), MoveRow("Back", -60, 2, 2)]


def demands(result):
    return {(axis.label, at.id): at.demand for axis in result.axes for at in axis.result.checks if at.demand}


def swinging(document, kilograms, **options):
    made = Rig(document, LYING, **options)
    add_motion(made.gearbox, SWING)
    made.mass = add_part_mass(made.arm, kilograms)
    return made


def test_the_engine_foresees_what_a_real_swap_moves(document):
    with live.paused():
        build_robot(document)
        for label in ("Axis 2 motor", "Axis 3 motor"):  # a part of the designer's own is not known to be a motor
            by_label(document, f"{label} mass").Mass = "1 g"
        add_motor(by_label(document, "Axis 3"), replace(MOTORS[1], shaft_diameter_mm=None, spigot_diameter_mm=None))
    before = live.current(document)
    assert [drive.mounted_by for drive in before.machine.drives] == ["HousingFace"] * 3
    numbers = ("F4CF-DA35-89", "F4CF-DA50-119", "F4CF-DA45-119")
    choices = {axis.drive.name: Choice(find_gearbox(at)) for axis, at in zip(before.axes, numbers, strict=True)}
    foreseen = check_machine(with_choices(for_sizing(before, Wishes()), choices))
    for axis, number in zip(before.axes, numbers, strict=True):
        set_designation(axis.instance.source, number)
    real = live.current(document)
    for old, new, predicted in zip(before.axes, real.axes, foreseen.axes, strict=True):
        assert predicted.drive.frame == approx(new.drive.frame, abs=1e-7)
        assert abs(old.drive.frame - new.drive.frame).max() > 1e-3
    assert demands(foreseen) == approx(demands(real), rel=1e-3)


def test_a_grounded_gearbox_keeps_its_output_face(document):
    made = running_rig(document)
    made.mount.Suppressed = True
    ground(made.assembly, made.gearbox)
    assert live.current(document).axes[0].drive.mounted_by == ""


def test_the_set_is_that_of_trying_every_size_in_the_real_document(document):
    made = swinging(document, 100, designation="F4CF-DA50-119")
    sizing = Resizing(document, Wishes(replace(DA.filters, min_ratio=119, max_ratio=119))).smallest()
    chosen = made.gearbox.Designation
    assert (sizing.verdict, sizing.designations) == ("pass", {"Drive": chosen})
    assert results(document)["Drive"].verdict == "pass"
    passing = []
    for size in (15, 25, 35, 40, 45, 50):
        set_designation(made.gearbox, f"F4CF-DA{size}-119")
        passing += [made.gearbox.Designation] if live.current(document).verdict == "pass" else []
    assert chosen == passing[0] != "F4CF-DA15-119"


def test_links_to_one_gearbox_get_what_the_heavier_one_needs(document):
    alone = swinging(FreeCAD.newDocument(), 150)
    Resizing(alone.document, DA).smallest()
    made = swinging(document, 5, designation="F4CF-DA15-119")
    frame = placement(2000) * LYING
    twin = link_to(document, made.gearbox, "Twin", frame, made.assembly)
    document.recompute()
    made.frame = frame
    ground(made.assembly, base := made.cube("Base 2", (0, -300, -100)))
    add_part_mass(arm := made.cube("Arm 2", (500, 0, 50)), 150)
    bolt(made.assembly, twin, "HousingFace", base)
    bolt(made.assembly, twin, "OutputFace", arm)
    sizing = Resizing(document, DA).smallest()
    assert sizing.designations == dict.fromkeys(("Drive", "Twin"), alone.gearbox.Designation)
    assert sizing.verdict == "pass" and "one choice that holds for all" in sizing.notes[0]
    set_designation(made.gearbox, "F4CF-DA50-119")
    kept = Resizing(document, replace(DA, kept=("Twin",))).smallest()
    assert made.gearbox.Designation == "F4CF-DA50-119" and "all are kept" in kept.notes[0]


def test_imported_geometry_and_expressions_limit_the_change_and_are_named(document):
    gearbox = use(Jointed(document, "fused").maker)
    sizing = Resizing(document, Wishes(replace(DA.filters, series=("UA",)))).smallest()
    assert gearbox.Size == DA35.rpartition("-")[0] and "its geometry is imported" in sizing.notes[0]

    made = swinging(document := FreeCAD.newDocument(), 5, designation="F4CF-DA50-59")
    made.gearbox.setExpression("Size", "<<F4CF-DA50>>")
    sizing = Resizing(document, DA).smallest()
    assert made.gearbox.Designation == "F4CF-DA50-119" and "an expression sets its Size" in sizing.notes[0]


def test_a_gearbox_in_another_file_changes_there_and_that_is_said(document, tmp_path):
    made = swinging(FreeCAD.newDocument("Inner"), 5, designation="F4CF-DA50-119")
    made.gearbox.DimensionOverrides = ["format: 1", "frame: F4CF-DA50", "dimensions: {flange_thickness: 30 mm}"]
    made.document.recompute()
    for each in (made.document, document):
        each.saveAs(str(tmp_path / f"{each.Name}.FCStd"))
    link_to(document, made.assembly)
    sizing = Resizing(document, DA).smallest()
    assert (sizing.holds, made.gearbox.Size) == (True, "F4CF-DA15")
    assert "is in the file 'Inner'" in sizing.notes[0] and "are for another frame" in sizing.notes[1]


def test_a_listed_motor_arrives_with_its_adapter_and_counts_once(document):
    made = swinging(document, 60)
    made.gearbox.CaseSettings = ["motor: {name: Old, rated_torque: 1 Nm}"]
    sizing = Resizing(document, replace(DA, motors=MOTORS)).smallest()
    (choice,), result = sizing.choices.values(), results(document)["Drive"]
    assert (result.verdict, result.motor.status, result.motor.name) == ("pass", "pass", choice.motor.name)
    assert by_label(document, "Drive motor").Model == choice.motor.name and made.gearbox.Adapter != "None"
    assert Resizing(document, replace(DA, motors=MOTORS)).smallest().choices == sizing.choices


def test_a_mass_that_was_typed_for_the_former_size_does_not_pass(document):
    with live.paused():
        build_robot(document)
        set_designation(elbow := by_label(document, "Axis 3"), "F4CF-DA15-119")
        add_part_mass(elbow, 5)
    sizing = Resizing(document, replace(DA, kept=("Axis 1", "Axis 2"))).smallest()
    assert "typed for 'Axis 3' was that of its former size" in sizing.problems[0]


def test_a_document_without_a_gearbox_is_refused(document):
    with pytest.raises(InputError, match="Drive This Joint adds one"):
        Resizing(document, DA)
