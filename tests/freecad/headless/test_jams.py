"""The parts at the two sides of a gearbox must clear each other, and something must hold its housing."""

import FreeCAD
from cyclo_test_hinged import DA, THERE_AND_BACK, Arm, drive
from cyclo_test_mating import axis_in_files
from cyclo_test_motion import GREY, LYING
from FreeCAD import Vector

from cyclo_cad.machine.sizing.choices import Wishes
from cyclo_cad.selection import Filters
from cyclo_cad_freecad import live
from cyclo_cad_freecad.editing.resizing import Resizing
from cyclo_cad_freecad.examples.jointing import block, disc, place_part
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.motion import add_motion


def test_a_frame_whose_output_ends_within_the_wall_is_work_to_do(tmp_path):
    """The housing of an F2C-T155 lies in a recess of 5 mm, and its output stands out by 3 mm. The wall has 20 mm."""
    document = axis_in_files(tmp_path)
    (axis,) = live.current(document).axes
    set_cycle(axis.instance.source, ())
    add_motion(axis.instance.source, THERE_AND_BACK)
    sizing = Resizing(document, Wishes(Filters(series=("T",)))).smallest()
    assert (axis.instance.source.Size, sizing.holds, sizing.verdict) == ("F2C-T155", True, "inconclusive")
    assert "'Stand' and 'Table' lie 12 mm inside each other" in sizing.rework[0]
    assert Resizing(document, DA).smallest().verdict == "pass"


def test_a_housing_that_is_jointed_across_a_gap_has_a_warning_until_its_bracket_is_drawn(document):
    def warnings():
        return " ".join(live.current(document).axes[0].result.warnings)

    arm = Arm(document)
    drive(document, arm.joints[0])
    assert "needs a bracket" not in warnings()
    document.undo()
    drive(document, arm.joints[0], flipped=True)
    assert "The housing is jointed to 'Wall', but nothing that is drawn reaches it" in warnings()
    bracket = place_part(arm.assembly, "Bracket", block((-150, 150), (-150, 150), (43, 55)), GREY)
    bracket.Shape = bracket.Shape.cut(disc(60, (43, 55)))
    bracket.Placement = FreeCAD.Placement(Vector(5000, 0, 0), LYING.Rotation)
    assert "needs a bracket" in warnings()
    bracket.Placement = LYING
    assert "needs a bracket" not in warnings()
