"""What an edit costs, counted in evaluations and weighings; and the edits that only seem to be harmless."""

import math
import os

import FreeCAD
import numpy as np
import Part
import pytest
import Sketcher
from cyclo_test_counting import Work, counted
from cyclo_test_motion import CUBE_KG, GREY, STEEL, running_rig
from cyclo_test_support import link_to, placement, reopened
from FreeCAD import Vector

from cyclo_cad.progress import Stopped, reported_to
from cyclo_cad_freecad import live
from cyclo_cad_freecad.examples.jointing import ground, place_part
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.load import add_mass
from cyclo_cad_freecad.objects.motion import add_motion
from cyclo_cad_freecad.reading import solids


@pytest.fixture
def rig(document):
    """It also has a padded body on its arm, a grounded fence, and a box far from all."""
    made = running_rig(document)
    made.tool = made.assembly.newObject("PartDesign::Body", "Tool")
    sketch = made.tool.newObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry(Part.Circle(Vector(), Vector(0, 0, 1), 20))
    sketch.addConstraint(Sketcher.Constraint("Radius", 0, 20))
    pad = made.tool.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = sketch, 50
    made.tool.ShapeMaterial, made.tool.Placement = made.arm.ShapeMaterial, placement(500, 0, 100)
    made.fence = made.assembly.newObject("Part::Box", "Fence")
    made.fence.Placement = placement(0, 2000, 0)
    ground(made.assembly, made.fence)
    made.far = document.addObject("Part::Box", "Far")
    made.far.Placement = placement(3000, 0, 0)
    made.motion = add_motion(made.gearbox, Carries=[(made.tool, "")])
    document.recompute()
    assert made.gearbox.Verdict == "pass"
    return made


def ledger(document):
    return {entry.label: entry for entry in live.status_of(document).evaluation.ledger.parts}


HARMLESS = {
    "nothing": lambda rig: None,
    "a far box grows": lambda rig: setattr(rig.far, "Length", 200),
    "a far box moves": lambda rig: setattr(rig.far, "Placement", placement(0, -3000, 0)),
    "a far box gets a material": lambda rig: setattr(rig.far, "ShapeMaterial", rig.arm.ShapeMaterial),
    "a grounded part grows": lambda rig: setattr(rig.fence, "Height", 1500),
    "a part is renamed": lambda rig: setattr(rig.arm, "Label", "Boom"),
    "the gearbox is renamed": lambda rig: setattr(rig.gearbox, "Label", "Slew"),
    "a carried part is hidden": lambda rig: setattr(rig.arm, "Visibility", False),
    "the assembly is hidden": lambda rig: setattr(rig.assembly, "Visibility", False),
    "a carried body is computed again": lambda rig: rig.document.Sketch.touch(),
    "a figure is typed again": lambda rig: setattr(rig.gearbox, "ShockFactor", rig.gearbox.ShockFactor),
    "a spreadsheet is begun": lambda rig: rig.document.addObject("Spreadsheet::Sheet", "Costs").set("A1", "=2 * 3"),
    "the assembly is solved": lambda rig: rig.assembly.solve(),
}


@pytest.mark.parametrize("edit", HARMLESS)
def test_an_edit_that_cannot_alter_a_verdict_starts_no_evaluation(rig, edit):
    before = rig.gearbox.Governing
    with counted() as work:
        HARMLESS[edit](rig)
        rig.document.recompute()
    assert work == Work()
    assert (rig.gearbox.Verdict, rig.gearbox.Governing) == ("pass", before)


def test_renaming_and_hiding_keep_the_badge_and_the_texts_follow_when_asked_for(rig):
    rig.arm.Label, rig.arm.Visibility = "Boom", False
    assert rig.gearbox.Verdict == "pass"
    with counted() as work:
        assert "Boom" in ledger(rig.document)
        assert "Arm" not in ledger(rig.document)
    assert (work.evaluations, work.weighings) == (1, 0)


def test_a_changed_part_is_weighed_alone_and_a_moved_one_not_at_all(rig):
    with counted() as work:
        rig.document.Sketch.setDatum(0, 30.0)
        assert rig.gearbox.Verdict == "out of date"
        rig.document.recompute()
    assert work == Work(evaluations=1, weighings=1, mechanisms=1)
    assert ledger(rig.document)["Tool"].mass_kg == pytest.approx(STEEL * math.pi * 0.03**2 * 0.05)
    with counted() as work:
        rig.tool.Placement = placement(9000, 0, 100, degrees=20)
        rig.document.recompute()
    assert work == Work(evaluations=1, weighings=0, mechanisms=1)


def test_an_undone_edit_weighs_nothing_again(rig):
    rig.document.openTransaction("Thicken")
    rig.document.Pad.Length = 80
    rig.document.recompute()
    rig.document.commitTransaction()
    with counted() as work:
        rig.document.undo()
        rig.document.recompute()
    assert work.weighings == 0
    assert ledger(rig.document)["Tool"].mass_kg == pytest.approx(STEEL * math.pi * 0.02**2 * 0.05)


def drilled(x):
    return Part.makeBox(100, 40, 10).cut(Part.makeCylinder(8, 10, Vector(x, 20, 0))).Solids[0]


def test_copies_are_weighed_once_and_parts_that_only_look_alike_each(rig):
    row = Part.makeCompound([drilled(20).translated(Vector(0, 50 * at, 0)) for at in range(5)])
    shapes = [drilled(20), drilled(20), row, drilled(80)]
    parts = [place_part(rig.assembly, f"Plate {at}", shape, GREY) for at, shape in enumerate(shapes)]
    for at, part in enumerate(parts):
        part.Placement = placement(100, 0, 200 + 20 * at, degrees=90 * (at == 1))
    rig.motion.Carries = [(part, "") for part in (rig.tool, *parts)]
    with counted() as work:
        rig.document.recompute()
    assert work.weighings == 2
    bodies = {part.label: part.body for part in live.status_of(rig.document).evaluation.machine.parts}
    hole = math.pi * 8**2 / 4000
    near, far = ((50 - hole * x) / (1 - hole) for x in (20, 80))
    centres = [(100 + near, 20, 205), (80, near, 225), (100 + near, 120, 245), (100 + far, 20, 265)]
    assert np.array([1000 * bodies[part.Label].centre_m for part in parts]) == pytest.approx(np.array(centres))
    assert bodies["Plate 2"].mass_kg == pytest.approx(5 * STEEL * 4e-5 * (1 - hole))


@pytest.mark.parametrize("sides", [(30, 30, 30), (30, 30, 90), (20, 50, 700), (0.01, 400, 900)])
@pytest.mark.parametrize("is_inside_out", [False, True])
def test_two_passes_over_a_solid_give_its_volume_and_inertia(sides, is_inside_out):
    turn = placement(5, 60, -7, axis=(1, 2, 3), degrees=40)
    solid = Part.makeBox(*sides).transformed(turn.Matrix, copy=True)
    body = solids.measure((solid.reversed() if is_inside_out else solid).Solids[0])
    squares, axes = (np.array(sides) / 1e3) ** 2, np.array(turn.Matrix.A).reshape(4, 4)[:3, :3]
    volume = math.prod(sides) / 1e9
    assert body.mass_kg == pytest.approx(volume, rel=1e-8, abs=0)
    assert body.inertia_kgm2 / volume == pytest.approx(axes * (squares.sum() - squares) / 12 @ axes.T, abs=1e-10)
    assert 1000 * body.centre_m == pytest.approx(np.array(turn.multVec(Vector(*sides) / 2)))


def test_a_far_box_counts_once_it_has_grown_to_the_arm(rig):
    rig.far.Width, rig.far.Height, rig.far.Placement = 400, 400, placement(-3000, -200, 20)
    rig.document.recompute()
    assert rig.gearbox.Verdict == "pass"
    rig.far.Length = 3450
    rig.document.recompute()
    assert rig.gearbox.Verdict == "inconclusive"


def test_two_bystanders_that_meet_in_separate_edits_are_noticed(rig):
    for obj, where in ((rig.far, placement(5000, 5000, 0)), (rig.fence, placement(5010, 5000, 0))):
        obj.setPropertyStatus("Placement", "-ReadOnly")
        obj.Placement = where
        rig.document.recompute()
    assert "touches 'Fence'" in ledger(rig.document)["Far"].remark


def test_hiding_counts_where_it_tells_a_part_from_a_source(rig):
    spare = rig.cube("Spare", (500, 100, 50))
    rig.motion.Carries = [
        (rig.tool, ""),
        (link_to(rig.document, spare, where=spare.Placement, container=rig.assembly), ""),
    ]
    rig.document.recompute()
    assert ledger(rig.document)["Spare"].kind == "unaccounted"
    spare.Visibility = False
    assert rig.gearbox.Verdict == "out of date"
    rig.document.recompute()
    assert ledger(rig.document)["Spare"].kind == "construction"


def test_a_compound_that_is_added_to_in_place_is_weighed_again(rig):
    heap, shape = rig.cube("Heap", (0, 0, 0)), Part.makeCompound([Part.makeBox(100, 100, 100)])
    heap.Shape, rig.motion.Carries = shape, [(rig.tool, ""), (heap, "")]
    rig.document.recompute()
    shape.add(Part.makeBox(100, 100, 100, Vector(0, 0, 100)))
    heap.Shape = shape
    rig.document.recompute()
    assert ledger(rig.document)["Heap"].mass_kg == pytest.approx(2 * CUBE_KG)


def test_a_recompute_of_one_object_does_not_bring_the_old_verdict_back(rig):
    rig.document.Sketch.setDatum(0, 900.0)
    rig.document.recompute([rig.document.Sketch])
    assert rig.gearbox.Verdict == "out of date"
    rig.document.recompute()
    assert rig.gearbox.Verdict == "fail"


def test_a_feature_that_is_recomputed_alone_as_its_dialog_does_brings_no_verdict(rig):
    rig.document.Pad.Length = 90000
    rig.document.Pad.recompute()
    live.settle(rig.document)
    assert rig.gearbox.Verdict == "out of date"
    rig.document.recompute()
    assert rig.gearbox.Verdict == "fail"


def test_a_load_in_a_linked_file_that_awaits_its_spreadsheet_is_not_trusted(rig, tmp_path):
    sheet, load = rig.document.addObject("Spreadsheet::Sheet", "Sizes"), add_mass(rig.gearbox, (rig.arm, ""), 1)
    sheet.set("A1", "=1 kg")
    rig.assembly.removeObject(load)
    load.setExpression("Mass", "Sizes.A1")
    rig.document.recompute()
    rig.document.saveAs(str(tmp_path / "unit.FCStd"))
    outer = FreeCAD.newDocument("Outer")
    outer.saveAs(str(tmp_path / "outer.FCStd"))
    link_to(outer, rig.assembly)
    outer.recompute()
    assert rig.gearbox.Verdict == "pass"
    sheet.set("A1", "=900 kg")
    outer.recompute()
    assert rig.gearbox.Verdict == "out of date"
    rig.document.recompute()
    outer.recompute()
    assert rig.gearbox.Verdict == "fail"


def test_a_trace_that_is_rewritten_counts_from_the_next_recompute_and_after_opening(rig, tmp_path):
    def record(torque_nm, age_s):
        trace.write_text(f"duration [s],input_speed [rpm],torque [Nm]\n1,1000,{torque_nm}\n3,0,0\n")
        os.utime(trace, (age_s, age_s))

    trace = tmp_path / "trace.csv"
    record(100, 1e9)
    rig.document.saveAs(str(tmp_path / "rig.FCStd"))
    set_cycle(rig.gearbox, [])
    rig.gearbox.CaseSettings = ["cycle: {trace: trace.csv}"]
    rig.document.recompute()
    with counted() as work:
        rig.document.recompute()
    assert (rig.gearbox.Verdict, work) == ("pass", Work())
    record(999, 1e9 + 1)
    rig.document.recompute()
    assert rig.gearbox.Verdict == "fail"
    assert reopened(rig.document, tmp_path / "rig.FCStd").Gearbox.Verdict == "out of date"


def test_a_stopped_evaluation_leaves_no_verdict_and_keeps_what_it_has_weighed(rig):
    def stop_at_the_engine(step):
        if step and step.title == "Checking the gearboxes":
            raise Stopped

    with live.paused():
        rig.document.Sketch.setDatum(0, 900.0)
        rig.document.recompute()
    with pytest.raises(Stopped), reported_to(stop_at_the_engine):
        live.refresh(rig.document)
    assert rig.gearbox.Verdict == "out of date"
    with counted() as work:
        rig.document.recompute()
    assert (rig.gearbox.Verdict, work) == ("fail", Work(evaluations=1, weighings=0, mechanisms=1))
