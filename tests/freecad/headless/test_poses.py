"""What a document says about poses besides a Motion: a joint's limits, and expressions that follow an angle."""

import math

import pytest
from cyclo_test_motion import LYING, WEIGHT_NM, Rig
from cyclo_test_support import only_result, open_items, placement

from cyclo_cad_freecad.objects.cycle import Segment, set_cycle
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion


def limited(document, low, high, is_gearbox_first=True):
    """The arm hangs 30 degrees past straight down, so its torque is WEIGHT_NM x sin(30 deg + angle)."""
    made = Rig(document, LYING, (250, -250 * math.sqrt(3), 50), kind="Revolute")
    set_cycle(made.gearbox, [Segment("Run", 0.5, 500, 100), Segment("Rest", 3, 0, 0)])
    if not is_gearbox_first:
        joint, where = made.joint, made.arm.Placement
        sides = {name: [getattr(joint, f"{name}{side}") for side in (2, 1)] for name in ("Reference", "Placement")}
        joint.Detach1 = joint.Detach2 = True
        for name, (first, second) in sides.items():
            setattr(joint, f"{name}1", first), setattr(joint, f"{name}2", second)
        made.arm.Placement = where
    made.joint.EnableAngleMin = made.joint.EnableAngleMax = True
    made.joint.AngleMin, made.joint.AngleMax = low, high
    return made


def weight_nm(document):
    return only_result(document)["peak_torque"].demand - 100


@pytest.mark.parametrize("is_gearbox_first", [True, False])
@pytest.mark.parametrize("dragged_deg", [0, 3])
def test_the_range_is_between_the_joints_limits_wherever_the_arm_was_dragged(document, is_gearbox_first, dragged_deg):
    made = limited(document, -5, 40, is_gearbox_first)
    document.recompute()
    drawn = made.arm.Placement
    made.arm.Placement = LYING * placement(degrees=dragged_deg) * LYING.inverse() * drawn
    # A limit is on the second part's turn against the first, about the first's Z.
    first_z = (made.joint.Reference1[0].Placement * made.joint.Placement1).Rotation.multVec(placement(z=1).Base)
    sense = first_z.dot(LYING.Rotation.multVec(placement(z=1).Base)) * (1 if is_gearbox_first else -1)
    assert weight_nm(document) == pytest.approx(WEIGHT_NM * math.sin(math.radians(30 + (40 if sense > 0 else 5))))


def test_a_typed_range_comes_before_the_limits_and_one_limit_is_no_range(document):
    made = limited(document, -10, 10)
    made.joint.EnableAngleMin = False
    assert weight_nm(document) == pytest.approx(WEIGHT_NM)
    made.joint.EnableAngleMin = True
    add_motion(made.gearbox, Sweep="Range", RangeFromDeg=-20, RangeToDeg=0)
    assert weight_nm(document) == pytest.approx(WEIGHT_NM / 2)
    assert "more than the range that is stated" in " ".join(only_result(document).warnings)


@pytest.mark.parametrize(
    ("expression", "follows"),
    [
        ("100 N + 1 N * <<Drive>>.OutputAngle / 1 deg", True),
        ("100 N * cos(Sheet.angle)", True),
        ("Sheet.pull", True),
        ("sum(Sheet.B1; Sheet.total)", True),
        ("Figures.Pull", True),
        ("100 N + 1 N * <<Arm>>.Placement.Base.x / 1 m", True),
        ("Sheet.B1", False),
        ("Figures.Fixed", False),
        ("100 N + 1 N * <<Base>>.Placement.Base.x / 1 m", False),
    ],
)
def test_a_load_that_follows_the_pose_is_not_frozen(document, expression, follows):
    made = Rig(document)
    add_motion(made.gearbox, [MoveRow("Out", 90, 1.2, 2), MoveRow("Back", -90, 1.2, 2)])
    sheet, figures = document.addObject("Spreadsheet::Sheet", "Sheet"), document.addObject("App::VarSet", "Figures")
    cells = {"A1": f"={made.gearbox.Name}.OutputAngle", "A2": "=100 N * cos(A1)", "A3": "=sum(A2:B2)", "B1": "=100 N"}
    for cell, content in cells.items():
        sheet.set(cell, content)
    for cell, alias in (("A1", "angle"), ("A2", "pull"), ("A3", "total")):
        sheet.setAlias(cell, alias)
    document.recompute()
    for name, bound in (("Pull", "Sheet.pull"), ("Fixed", "Sheet.B1")):
        figures.addProperty("App::PropertyForce", name).setExpression(name, bound)
    add_force(made.gearbox, (made.arm, "Face6"), 100, label="Spring").setExpression("Force", expression)
    result = only_result(document)
    assert (result.verdict, "'Spring': Force follows" in open_items(result)) == (
        ("inconclusive", True) if follows else ("pass", False)
    )


def test_a_cell_that_sets_the_angle_is_the_pose_too_unless_the_axis_stays_as_drawn(document):
    made = Rig(document)
    set_cycle(made.gearbox, [Segment("Hold", 3, 0, 0)])
    pose = document.addObject("App::VarSet", "Pose").addProperty("App::PropertyAngle", "Swing")
    made.gearbox.setExpression("OutputAngle", "Pose.Swing")
    ram = made.assembly.newObject("Part::Box", "Ram")
    ram.setExpression("Length", f"100 mm + 1 mm * {pose.Name}.Swing / 1 deg")
    motion = add_motion(made.gearbox, Carries=[ram])
    assert "'Ram': Length follows Swing of 'Pose'" in open_items(only_result(document))
    motion.Sweep = "As drawn"
    assert "follows" not in open_items(only_result(document))


def test_a_joint_whose_offset_follows_the_pose_is_not_frozen(document):
    made = Rig(document)
    add_motion(made.gearbox, [MoveRow("Out", 90, 1.2, 2), MoveRow("Back", -90, 1.2, 2)])
    joint = made.join(made.arm, made.cube("Ram", (500, 0, 150)))
    joint.setExpression(".Offset1.Base.x", f"10 mm * href({made.gearbox.Name}.OutputAngle) / 1 deg")
    assert "'Ram on Arm': Offset1 follows OutputAngle" in open_items(only_result(document))
