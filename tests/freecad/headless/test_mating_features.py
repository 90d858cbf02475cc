"""Mating features and their screws. Diameters and bolts are those of Tables DA-20 and DA-21."""

import FreeCAD
import Part
import pytest
from cyclo_test_mating import (
    STEEL,
    assert_assembled,
    axis_in_files,
    close_all,
    disc,
    mate,
    overlap,
    own_rounds,
    pad,
    plate,
    rounds,
)
from cyclo_test_support import gearbox_with_cycle, link_to, only_result, open_items, placement, results
from FreeCAD import Vector
from pytest import approx

from cyclo_cad.errors import InputError
from cyclo_cad_freecad import jobs, live
from cyclo_cad_freecad.editing.mating import Site, matings_in
from cyclo_cad_freecad.objects.gearbox import set_designation
from cyclo_cad_freecad.objects.mating import update
from cyclo_cad_freecad.reading.evaluation import evaluate

DA25_STAND = {(136, 0): 1, (5, 148): 16}  # tapped holes have their drill's size
DA25_TABLE = {(65, 0): 1, (9, 85): 18}


def test_plates_in_other_files_get_pilots_and_holes_and_follow_a_change_of_size(tmp_path):
    document = axis_in_files(tmp_path)
    gearbox, stand, table = document.Gearbox, document.Stand, document.Table
    assert (own_rounds(stand), own_rounds(table)) == (DA25_STAND, DA25_TABLE)
    assert_assembled(gearbox, stand, table)
    assert only_result(document).verdict == "pass"
    for part in (stand, table):
        assert part.LinkedObject.Document.getDependentDocuments() == [part.LinkedObject.Document]

    gearbox.Size = "F4CF-DA35"
    document.recompute()
    assert own_rounds(stand) == {(160, 0): 1, (6.8, gearbox.HousingBoltCircle.Value): 16}
    assert own_rounds(table) == {(80, 0): 1, (11, gearbox.OutputBoltCircle.Value): 16}
    assert_assembled(gearbox, stand, table)
    assert only_result(document).verdict == "pass"
    close_all()


def test_the_features_follow_through_every_kind_of_pilot_and_back(tmp_path):
    document = axis_in_files(tmp_path)
    gearbox, stand, table = document.Gearbox, document.Stand, document.Table
    volumes = stand.Shape.Volume, table.Shape.Volume
    # Recesses and a through bore; three rings; two rings; no pilots; no holes.
    for designation in ("F4C-C25-119", "F2C-T155-81", "F4CF-UA15-60", "ECY-107-50", "F1C-A45G-59", "F4CF-DA25-119"):
        set_designation(gearbox, designation)
        document.recompute()
        assert_assembled(gearbox, stand, table)
        assert open_items(only_result(document)) == "", designation
    assert (own_rounds(stand), own_rounds(table)) == (DA25_STAND, DA25_TABLE)
    assert (stand.Shape.Volume, table.Shape.Volume) == approx(volumes)
    close_all()


def test_a_bolt_circle_that_is_lacking_gives_no_holes_and_says_so_until_it_is_given(document):
    gearbox, body = gearbox_with_cycle(document, "F2C-A15-59"), plate(document)
    screws = mate(body, gearbox, "output")
    figures = document.getObject(screws.Figures)
    assert own_rounds(body) == {(84, 0): 1}
    assert "12 x M6: their circle is not known" in figures.LeftOut[0]
    assert "(unconfirmed)" in figures.Label and not screws.Shape.Solids
    assert screws.Screws == [
        "12 x ISO 4762 M6 - 12.9, tightened to 16 Nm. Their length is not known, since their circle is not."
    ]
    assert not hasattr(gearbox, "OutputBoltCircle")

    angles = [0, 20, 60, 90, 120, 140, 180, 210, 240, 260, 300, 330]
    uneven = ", ".join(f"{angle} deg" for angle in angles)
    gearbox.DimensionOverrides = [
        "format: 1", "frame: F2C-A15", f"dimensions: {{output_bolt_circle: 68 mm, output_bolt_angle: [{uneven}]}}"
    ]  # fmt: skip
    document.recompute()
    assert own_rounds(body) == {(84, 0): 1, (6.6, 68): 12}
    assert (figures.LeftOut, gearbox.OutputBoltCircle.Value) == ([], 68)
    assert_assembled(gearbox, body)


def test_unconfirmed_figures_stay_marked_on_the_part_until_they_are_confirmed(document):
    gearbox, body = gearbox_with_cycle(document), plate(document)
    figures = document.getObject(mate(body, gearbox, "housing").Figures)
    assert "Bolt circle: 148 ± 1.5 mm, derived" in figures.Unconfirmed
    assert [figures.getGroupOfProperty(name) for name in ("PilotDiameter", "BoltCircle")] == [
        "Figures", "Figures, unconfirmed"
    ]  # fmt: skip
    assert ["(unconfirmed)" in obj.Label for obj in (document.SeatBore, document.SeatHole)] == [False, True]
    gearbox.DimensionOverrides = [
        "format: 1", "frame: F4CF-DA25", "dimensions: {housing_bolt_circle: 148 mm, housing_bolt_angle: 0 deg}"
    ]  # fmt: skip
    document.recompute()
    assert figures.Unconfirmed == ["Pilot fit: H7, estimated"]
    assert "(unconfirmed)" not in document.SeatHole.Label


def test_a_part_that_was_closed_during_the_change_is_out_of_date(tmp_path):
    document = axis_in_files(tmp_path)
    FreeCAD.closeDocument("Stand")
    document.Gearbox.Size = "F4CF-DA15"
    document.recompute()
    assert evaluate(document).verdict != "pass"
    FreeCAD.openDocument(str(tmp_path / "Stand.FCStd"))
    assert_stale_until_updated(document, ["Stand"])


def test_parts_that_were_not_saved_are_out_of_date_and_verify_does_not_mend_them(tmp_path):
    document = axis_in_files(tmp_path)
    document.Gearbox.Size = "F4CF-DA35"
    document.recompute()
    document.save()
    close_all()
    assert jobs.verify(str(tmp_path / "Axis.FCStd"), False, False)["result"]["verdict"] != "pass"
    assert_stale_until_updated(FreeCAD.getDocument("Axis"), ["Stand", "Table"])


def assert_stale_until_updated(document, names):
    (axis,) = live.current(document).axes
    assert axis.result.verdict != "pass"
    assert [name for name in ("Stand", "Table") if f"'{name}' is out of date" in open_items(axis.result)] == names
    assert own_rounds(document.Stand) == DA25_STAND
    for screws in matings_in(document):
        update(screws)
    assert live.current(document).verdict == "pass"
    assert_assembled(document.Gearbox, document.Stand, document.Table)
    close_all()


def test_the_screws_suit_the_plate_and_count_in_the_mass_on_their_side(tmp_path):
    document = axis_in_files(tmp_path)
    housing, output = matings_in(document)
    # The model's flange is 22 thick, and its output threads are 12 deep. The plates are 20 thick.
    assert housing.Screws[0].startswith(
        "16 x ISO 4762 M6 x 30 - 12.9, tightened to 15.7 Nm. The length rests on an est"
    )
    assert output.Screws[0].startswith("18 x ISO 4762 M8 x 30 - 12.9, tightened to 38.3 Nm. The length rests on an est")
    assert (len(housing.Shape.Solids), len(output.Shape.Solids)) == (16, 18)
    riders = {part.label: part.body.mass_kg for part in evaluate(document).axes[0].burden.riders}
    table_kg = STEEL * (240 * 240 * 20 + disc(65, 4) - 18 * disc(9, 20))
    assert riders == {"Table": approx(table_kg), output.Label: approx(output.Shape.Volume * 7.85e-6)}
    assert riders[output.Label] == approx(18 * 0.0187, rel=0.1)  # as screw makers list an M8 x 30

    part = document.Table.LinkedObject.Document
    part.Pad.Length = 31
    document.recompute()
    assert output.Screws[0].startswith("18 x ISO 4762 M8 x 40 ")
    output.WithScrews = False
    assert only_result(document).verdict == "pass"
    assert [part.label for part in evaluate(document).axes[0].burden.riders] == ["Table"]
    close_all()


def test_a_counterbore_shortens_the_screws_that_it_takes(document):
    gearbox, body = gearbox_with_cycle(document), plate(document, thickness=40)
    screws = mate(body, gearbox, "output")
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement = placement(z=40)
    sketch.addGeometry(Part.Circle(Vector(42.5, 0), Vector(0, 0, 1), 7))
    pocket = body.newObject("PartDesign::Pocket", "Pocket")
    pocket.Profile, pocket.Length = sketch, 10
    document.recompute()
    assert sorted(line.partition(" - ")[0] for line in screws.Screws) == [
        "1 x ISO 4762 M8 x 40", "17 x ISO 4762 M8 x 50"
    ]  # fmt: skip
    assert overlap(screws.Shape, body.Shape) < 1e-3


def test_through_holes_get_nuts_and_spare_the_far_wall_of_a_fork(document):
    gearbox, body = gearbox_with_cycle(document), plate(document)
    pad(body, (180, 200), (-200, 200), (20, 120))
    pad(body, (-200, 200), (-200, 200), (120, 140))
    before = body.Shape.Volume
    screws = mate(body, gearbox, "housing", holes="Through")
    assert before - body.Shape.Volume == approx(disc(136, 20) + 16 * disc(6.6, 20))
    assert screws.Screws[0].startswith("16 x ISO 4762 M6 x 50 - 12.9 with nuts ISO 4032")  # 22 + 20 + 5.2 + 2
    assert len(screws.Shape.Solids) == 32 and overlap(screws.Shape, body.Shape) < 1e-3
    screws.Holes = "Tapped"
    document.recompute()
    assert own_rounds(body) == DA25_STAND and len(screws.Shape.Solids) == 16


def test_the_screws_heed_what_is_done_to_their_tapped_holes(document):
    gearbox, stand = gearbox_with_cycle(document), plate(document, thickness=30)
    screws = mate(stand, gearbox, "housing")
    mate(plate(document, "Table", side=130), gearbox, "output")
    hole = document.SeatHole
    hole.HoleCutType, hole.HoleCutCustomValues, hole.HoleCutDiameter, hole.HoleCutDepth = "Counterbore", True, 6.6, 6
    document.recompute()
    assert screws.Screws[0].startswith("16 x ISO 4762 M6 x 35 ")  # 22 + 6, and 7 in the thread
    hole.HoleCutType = "None"
    for name, value in (("Threaded", False), ("ThreadSize", "M8x1.25")):
        before = getattr(hole, name)
        setattr(hole, name, value)
        assert "16 of the holes for the housing side" in open_items(only_result(document)), name
        setattr(hole, name, before)
    document.Pad.Length = 4
    assert "a thread as deep as it is wide" in open_items(only_result(document))


def test_screws_that_run_into_the_turning_part_are_named_and_are_certain_with_the_makers_lengths(document):
    gearbox, table = gearbox_with_cycle(document), plate(document, "Table", side=240)
    screws = mate(plate(document), gearbox, "housing", holes="Through")  # they end 2 mm ahead of the output's face
    mate(table, gearbox, "output")
    result = only_result(document)
    assert result.verdict == "pass"
    assert "reaches 2 mm into the housing screws of 'Gearbox', as drawn. That rests on estimated" in " ".join(
        result.warnings
    )
    sizes = "length: 78 mm, housing_setback: 3 mm, flange_offset: 26 mm, flange_thickness: 22 mm"
    gearbox.DimensionOverrides = ["format: 1", "frame: F4CF-DA25", f"dimensions: {{{sizes}}}"]
    assert only_result(document)["fit"].status == "consult"
    screws.Holes = "Tapped"
    assert only_result(document).verdict == "pass"


def test_a_mount_that_reaches_the_turning_part_is_named(document):
    gearbox = gearbox_with_cycle(document)
    mate(plate(document, "Stand", thickness=30), gearbox, "housing")
    mate(plate(document, "Table", side=240), gearbox, "output")
    fit = only_result(document)["fit"]
    assert fit.status == "consult" and "'Stand' and 'Table' lie 4 mm inside each other" in fit.note
    assert "flange_offset is taken as 26 ± 23 mm" in fit.note
    document.Pad.Length = 26.4
    assert "'Stand' runs into 'Table': it is thicker than the 26 ± 23 mm" in " ".join(only_result(document).warnings)
    assert only_result(document).verdict == "pass"
    gearbox.DimensionOverrides = ["format: 1", "frame: F4CF-DA25", "dimensions: {flange_offset: 26 mm}"]
    assert only_result(document)["fit"].status == "consult"
    document.Pad.Length = 25.5
    assert only_result(document)["fit"].status == "pass"


def test_a_rib_under_the_edge_of_a_head_is_no_seat(document):
    gearbox, table = gearbox_with_cycle(document), plate(document, side=130)
    mate(table, gearbox, "output")
    pad(table, (47.2, 60), (-60, 60), (20, 50))
    assert "1 of the holes for the output side" in open_items(only_result(document))


def test_a_plate_that_the_larger_size_outgrows_does_not_pass(document):
    gearbox, stand = gearbox_with_cycle(document), plate(document, side=170)
    mate(stand, gearbox, "housing")
    mate(plate(document, "Table", side=130), gearbox, "output")
    assert only_result(document).verdict == "pass"
    gearbox.Size = "F4CF-DA35"
    result = only_result(document)
    assert result.verdict != "pass" and "lie off the edge of 'Plate'" in open_items(result)


def test_without_joints_the_screws_say_what_rides_on_the_output_and_a_part_that_leaves_is_named(document):
    gearbox, table = gearbox_with_cycle(document), plate(document, "Table", side=240)
    gearbox.Placement = placement(100, 20, 30, (0, 1, 0), 90)
    screws = mate(table, gearbox, "output")
    assert only_result(document).verdict == "pass"
    assert {part.label for part in evaluate(document).axes[0].burden.riders} == {"Table", screws.Label}
    gearbox.Placement = placement(500)
    assert screws.Placement.isSame(gearbox.Placement, 1e-9)
    assert "'Table' has the features for the output side of 'Gearbox', but does not sit there" in open_items(
        only_result(document)
    )


def test_a_part_that_is_already_in_place_gets_its_features_on_the_axis_and_stays(document):
    gearbox, stand = gearbox_with_cycle(document), plate(document)
    gearbox.Placement = where = placement(60, -40, 26, degrees=7)
    mate(stand, gearbox, "housing")
    assert rounds(stand.Shape, centre=(60, -40, 0)) == DA25_STAND
    assert gearbox.Placement.isSame(where, 1e-9) and stand.Placement.isIdentity(1e-9)


def test_the_motor_side_gets_the_adapters_spigot_and_holes(document):
    gearbox, body = gearbox_with_cycle(document, adapter="N60G"), plate(document, side=130, thickness=12)
    mate(body, gearbox, "motor", z=12)
    assert own_rounds(body) == {(110, 0): 1, (24, 0): 1, (9, 145): 4}
    assert_assembled(gearbox, body)


def test_one_part_for_two_gearboxes_has_its_features_once_and_cannot_suit_two_sizes(document):
    body = plate(document, side=240)
    body.Visibility = False
    gearboxes = [gearbox_with_cycle(document, label=label) for label in "AB"]
    for x, gearbox in zip((1000, 2000), gearboxes, strict=True):
        gearbox.Placement = placement(x)
        mate(link_to(document, body), gearbox, "output")
    assert len(document.findObjects("PartDesign::Hole")) == 1
    assert {label: at.verdict for label, at in results(document).items()} == {"A": "pass", "B": "pass"}
    gearboxes[1].Size = "F4CF-DA35"
    found = results(document)
    assert found["B"].verdict == "pass" and "is out of date" in open_items(found["A"])


def test_expressions_read_the_interface_and_fail_on_a_dimension_that_is_not_known(document):
    gearbox, pin = gearbox_with_cycle(document), document.addObject("Part::Cylinder", "Pin")
    pin.setExpression("Radius", "Gearbox.OutputPilotDiameter / 2")
    document.recompute()
    assert (pin.Radius.Value, gearbox.HousingBoltCount, gearbox.HousingBoltThread.Value) == (32.5, 16, 6)
    assert gearbox.getGroupOfProperty("HousingBoltCircle") == "Interface, unconfirmed"
    for designation, radius in (("ECY-107-50", None), ("F4CF-DA35-119", 40)):
        set_designation(gearbox, designation)
        document.recompute()
        assert (pin.Radius.Value if pin.isValid() else None) == radius


def test_what_cannot_take_features_is_refused_by_name(document):
    gearbox, body, box = gearbox_with_cycle(document), plate(document), document.addObject("Part::Box", "Box")
    document.recompute()
    with pytest.raises(InputError, match="'Box' is no PartDesign body"):
        Site((box, "Face1"))
    for sub in ("", "Edge1", "Sketch.Edge1"):
        with pytest.raises(InputError, match="Select one flat face"):
            Site((body, sub))
    mate(body, gearbox, "housing")
    with pytest.raises(InputError, match="already has a mating part"):
        mate(body, gearbox, "housing", z=20)


def test_a_size_that_needs_more_features_is_undone_without_complaint(document, capfd):
    """An F2C-T255 has other screws, and needs an opening in the stand, which a DA25 does not."""
    gearbox = gearbox_with_cycle(document)
    mate(stand := plate(document, "Stand"), gearbox, "housing")
    volume, tip = stand.Shape.Volume, stand.Tip
    document.openTransaction("Size")
    set_designation(gearbox, "F2C-T255-141")
    document.recompute()
    document.commitTransaction()
    assert stand.Tip is tip and own_rounds(stand)[155, 0] == 1 and len(own_rounds(stand)) == 3
    document.undo()
    document.recompute()
    assert stand.Shape.Volume == approx(volume)
    assert "while restoring" not in "".join(capfd.readouterr())
