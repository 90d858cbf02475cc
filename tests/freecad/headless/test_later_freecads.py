"""What later FreeCADs bring. On 1.1, a Rigid Group is made as that opens one: with its properties, and no proxy."""

from pathlib import Path

import FreeCAD
import JointObject
import pytest
import UtilsAssembly
from cyclo_test_motion import CUBE_KG, running_rig, two_axes
from cyclo_test_support import CYCLE, G, ground, link_to, only_result, open_items, placement, reopened, results

from cyclo_cad.cases.motor_list import read_motor_list
from cyclo_cad_freecad import live
from cyclo_cad_freecad.editing.bolting import held_with
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.motor import add_motor
from cyclo_cad_freecad.reading.evaluation import evaluate


def rigid_group(assembly, *members):
    group = UtilsAssembly.getJointGroup(assembly).newObject("App::FeaturePython", "RigidGroupJoint")
    group.addExtension("App::SuppressibleExtensionPython")
    group.addProperty("App::PropertyLinkList", "ObjectsToRigidGroup").ObjectsToRigidGroup = members
    places = [members[0].Placement.inverse() * member.Placement for member in members]
    group.addProperty("App::PropertyPlacementList", "RigidPlacements").RigidPlacements = places
    if hasattr(JointObject, "RigidGroupJoint"):  # its own constructor prints a traceback
        group.Proxy = object.__new__(JointObject.RigidGroupJoint)
    return group


def test_what_a_group_ties_to_the_arm_rides_with_it_though_it_touches_nothing(document, tmp_path):
    made = running_rig(document)
    rigid_group(made.assembly, made.arm, made.cube("Far", (300, 300, 50)), made.cube("Further", (-300, 300, 50)))
    rigid_group(made.assembly, made.base, made.cube("Guard", (500, 0, 150)))  # it touches the arm, and stands still
    document.recompute()
    document = reopened(document, tmp_path / "grouped.FCStd")
    result = only_result(document)
    axial = next(check for check in result.checks if check.id == "output_axial")
    assert axial.demand == pytest.approx(3 * CUBE_KG * G)
    assert not open_items(result)


def test_a_grouped_weight_fails_the_gearbox_as_a_jointed_one_does(document):
    made = running_rig(document)
    assert only_result(document).verdict == "pass"
    rigid_group(made.assembly, made.arm, made.cube("Weight", (30_000, 0, 50)))
    assert only_result(document).verdict == "fail"


def test_a_group_that_holds_the_gearbox_does_not_say_by_which_side(document):
    made = running_rig(document)
    rigid_group(made.assembly, made.gearbox, made.cube("Which", (0, 2000, 0)))
    result = only_result(document)
    assert result.verdict == "inconclusive"
    assert "'RigidGroupJoint' does not say which side of 'Drive' it holds" in open_items(result)


@pytest.mark.parametrize("rigid", [True, False])
def test_nor_does_one_that_holds_a_sub_assembly_with_a_gearbox(document, rigid):
    wrist, made = running_rig(document), running_rig(document, frame=placement(0, 3000, 0))
    inserted = made.assembly.newObject("Assembly::AssemblyLink", "Inserted")
    inserted.LinkedObject, inserted.Rigid = wrist.assembly, rigid
    document.recompute()
    rigid_group(made.assembly, inserted, made.cube("Gripper", (0, 2000, 0)))
    for result in results(document).values():
        assert "does not say which side of 'Inserted'" in open_items(result)


def test_a_group_that_ties_the_arm_to_the_base_never_passes(document):
    made = running_rig(document)
    rigid_group(made.assembly, made.arm, made.base)
    assert only_result(document).verdict != "pass"


def test_a_member_that_was_left_behind_is_named(document):
    made = running_rig(document)
    rigid_group(made.assembly, made.arm, weight := made.cube("Weight", (900, 0, 50)))
    document.recompute()
    with live.paused():
        weight.Placement = placement(600, 0, 50)
        (axis,) = evaluate(document).gearboxes
    assert "is not satisfied: 'Weight' is not where the group holds it" in open_items(axis.result)


def test_a_suppressed_group_holds_nothing_and_the_live_verdict_follows(document):
    made = running_rig(document)
    group = rigid_group(made.assembly, made.arm, made.cube("Weight", (30_000, 0, 50)))
    document.recompute()
    assert (made.gearbox.Verdict, len(held_with(made.assembly, made.arm))) == ("fail", 4)
    group.Suppressed = True
    document.recompute()
    assert (made.gearbox.Verdict, len(held_with(made.assembly, made.arm))) == ("inconclusive", 3)


def test_a_group_counts_in_each_place_where_its_assembly_is_linked(document):
    made = running_rig(document)
    rigid_group(made.assembly, made.arm, made.cube("Far", (300, 300, 50)))
    link_to(document, made.assembly, where=placement(0, 5000, 0))
    checks = (check for result in results(document).values() for check in result.checks)
    assert [at.demand for at in checks if at.id == "output_axial"] == pytest.approx([2 * CUBE_KG * G] * 2)


def test_a_motor_that_freecad_has_grounded_still_rides_with_its_gearbox(document):
    made = two_axes(document, placement(500, 0, 300), (200, 0, 50))
    for gearbox in (made.gearbox, made.upper):
        set_cycle(gearbox, CYCLE)
    motor = add_motor(made.upper, read_motor_list(Path(__file__).parents[3] / "examples" / "motors.csv").motors[1])
    before = {label: (result.verdict, open_items(result)) for label, result in results(document).items()}
    ground(made.assembly, motor)
    assert {label: (result.verdict, open_items(result)) for label, result in results(document).items()} == before
    assert "closed loop" not in before["Drive"][1]
    motor.Placement = placement()  # as its solver puts a grounded part back
    assert motor.Placement.isSame(made.upper.Placement, 1e-9)


def test_an_untried_freecad_is_named_beside_the_verdict(document, monkeypatch):
    running_rig(document)
    assert "tried with" not in " ".join(only_result(document).warnings)
    monkeypatch.setattr(FreeCAD, "Version", lambda: ["27", "1", "0"])
    result = only_result(document)
    assert result.verdict == "pass"
    assert "tried with FreeCAD 1.1 and 26.3, and this is 27.1" in " ".join(result.warnings)
