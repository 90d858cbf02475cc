import pytest
from cyclo_test_support import block_at, gearbox_with_cycle, only_result, open_items, placement, reopened

from cyclo_cad_freecad.examples.conveyor import build_conveyor
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.settings import set_gravity


def figure(result, symbol):
    return next(term.value for term in result.figures if term.symbol == symbol)


def test_the_conveyor_passes_and_fails_when_the_sprocket_moves_out(document, tmp_path):
    build_conveyor(document)
    document.recompute()
    document = reopened(document, tmp_path / "conveyor.FCStd")
    result = only_result(document)
    assert (result.designation, result.verdict) == ("CHHM5-6135-R2-29", "pass")
    assert result.warnings == ("The radial load of this type holds only with fixing bolts of a grade above 8.8.",)
    assert result["peak_torque"].demand == pytest.approx(10500 * 0.055)
    assert result["output_radial"].limit == pytest.approx(16500 / 0.92 / 1.2)
    assert "MADE UP" in result["mean_torque"].source

    document.Sprocket.Placement.Base.y -= 35  # to the end of the shaft
    result = only_result(document)
    assert [check.id for check in result.checks if check.status == "fail"] == ["output_radial"]
    assert (result.governing.demand, result.governing.limit) == pytest.approx((10500, 16500 / 1.63 / 1.2), rel=1e-4)


def test_the_verdict_survives_turning_the_assembly_with_gravity_but_not_without(document):
    build_conveyor(document)
    document.Assembly.Placement = placement(100, 200, 300, (1, 0, 0), 90)
    result = only_result(document)
    assert (result["mounting"].status, figure(result, "shaft")) == ("fail", "vertical, down")
    set_gravity(document, (0, 9.80665, 0))
    result = only_result(document)
    assert (result.verdict, figure(result, "oil quantity")) == ("pass", 0.7)


def test_the_mounting_follows_the_placement(document):
    gearbox = gearbox_with_cycle(document, "6165-29")
    for degrees, status, lubrication in ((90, "pass", "oil bath"), (180, "pass", "forced oil"), (0, "consult", None)):
        gearbox.Placement = placement(axis=(1, 0, 0), degrees=degrees)
        result = only_result(document)
        found = {term.symbol: term.value for term in result.figures}
        assert (result["mounting"].status, found.get("lubrication")) == (status, lubrication)
    assert len(gearbox.Shape.Solids) == 2  # the shaft end and its key


def test_a_size_change_keeps_the_type_code_but_not_the_entered_rating(document):
    build_conveyor(document)
    gearbox = document.Gearbox
    gearbox.Size = "6165"
    result = only_result(document)
    assert (gearbox.Designation, result["mean_torque"].status) == ("CHHM5-6165-R2-29", "not_checked")
    gearbox.Size = "6145"  # which has no type R2
    assert only_result(document).designation == "6145-29"
    gearbox.Edition = "eu-2021"
    assert only_result(document).gearbox.frame.edition.id == "eu-2021"


def test_a_load_on_the_high_speed_shaft_is_measured_from_its_shoulder(document):
    gearbox = gearbox_with_cycle(document, "CVV-6135-29")
    add_force(gearbox, (block_at(document, 0, 0, -330), ""), 100, (1, 0, 0), ActsOn="Input")
    assert "no input shaft" in open_items(only_result(document))
    gearbox.DimensionOverrides = [
        "format: 1",
        "frame: 6135",
        "dimensions: {outer_diameter: 260 mm, length: 300 mm, housing_setback: 0 mm, housing_pilot_diameter: 200 mm,",
        "  flange_offset: 10 mm, flange_thickness: 15 mm, body_diameter: 190 mm}",
    ]
    assert only_result(document)["input_radial"].limit == pytest.approx(1280 / 1.45)
