"""Markers: where they are, what their limit does to the verdict, and that none is lost without a word."""

import math
from pathlib import Path

import FreeCAD
import Part
from cyclo_test_motion import LYING, WEIGHT_NM, running_rig, two_axes
from cyclo_test_stored import TOP
from cyclo_test_support import (
    block_at,
    gearbox_with_cycle,
    link_to,
    only_result,
    open_items,
    placement,
    reopened,
    results,
)
from FreeCAD import Vector
from pytest import approx, raises

from cyclo_cad.errors import InputError
from cyclo_cad_freecad.capacity import capacity_in
from cyclo_cad_freecad.document import stored
from cyclo_cad_freecad.examples.jointing import add_joint, ground
from cyclo_cad_freecad.examples.parts import add_assembly, add_part
from cyclo_cad_freecad.objects.gearbox import set_designation
from cyclo_cad_freecad.objects.load import add_mass
from cyclo_cad_freecad.objects.marker import add_marker
from cyclo_cad_freecad.objects.motion import add_motion
from cyclo_cad_freecad.objects.shape import element
from cyclo_cad_freecad.reading.evaluation import evaluate

# DA25: 73 Nm/arcmin beyond 12.4 Nm, and half of 1 arcmin of lost motion, 500 mm from the axis. Its tilt adds 0.3 %.
SAG_MM = ((100 + WEIGHT_NM - 12.4) / 73 + 0.5) * 500 * math.pi / 10800


def lever(document):
    made = running_rig(document, frame=LYING)
    add_motion(made.gearbox, Sweep="As drawn")
    return made


def deflections(document):
    results(document)
    return {found.label: found for found in evaluate(document).deflections}


def points_mm(document):
    return [(1000 * found.marker.point_m).round(6).tolist() for found in deflections(document).values()]


def test_a_limit_counts_in_the_verdict(document):
    marker = add_marker(lever(document).arm, "Tip")
    assert deflections(document)["Tip"].deflection_mm == approx(SAG_MM, rel=0.01)
    assert "deflection" not in [check.id for check in only_result(document).checks]
    for share, verdict in ((1.02, "pass"), (0.98, "fail")):
        marker.Limit = share * SAG_MM
        result = only_result(document)
        assert (result.verdict, result["deflection"].limit) == (verdict, approx(share * SAG_MM))


def test_it_takes_a_vertex_a_circle_a_face_or_a_datum(document):
    made = running_rig(document)
    pin = add_part(made.assembly, "Pin", Part.makeCylinder(10, 30, Vector(520, 0, 100)))
    add_joint(made.assembly, "Fixed", (made.arm, TOP), (pin, "Face3"))
    datum = document.addObject("Part::LocalCoordinateSystem", "Tcp")
    datum.AttachmentSupport, datum.MapMode = [(made.arm, "")], "ObjectXY"
    datum.AttachmentOffset = placement(200, 0, 0)
    document.recompute()
    for reference in ((made.arm, "Vertex1"), (pin, "Edge1"), (made.arm, TOP), datum):
        add_marker(reference, limit_mm=5)
    add_marker((made.arm, TOP), Offset=Vector(0, 30, 0))
    assert points_mm(document) == [[450, -50, 100], [520, 0, 130], [500, 0, 100], [700, 0, 50], [500, 30, 100]]
    assert only_result(document).verdict == "pass"
    assert all(found.deflection_mm > 0.1 for found in deflections(document).values())


def test_one_that_cannot_be_read_says_why_and_with_a_limit_prevents_a_pass(document):
    made = lever(document)
    marker, stray = add_marker((made.arm, TOP), "Tip", 5), block_at(document, 5000, 0, 0, name="Stray")
    datum = document.addObject("Part::LocalCoordinateSystem", "Tcp")
    assert only_result(document).verdict == "pass"
    for reference, said in (
        (None, "its Reference is empty, or has been deleted"),
        ((made.arm, ["Face9"]), "'Arm' no longer has Face9"),
        ((made.arm, ["Face1", "Face2"]), "its Reference names several elements"),
        ((stray, [TOP]), "nothing says for sure what 'Stray' rides on"),
        ((datum, []), "'Tcp' is no part of the machine"),
        ((made.gearbox, []), "it does not say which side of 'Drive' it is on"),
    ):
        marker.Reference, marker.Limit, said = reference, 5, f"The marker 'Tip' cannot be used: {said}"
        result = only_result(document)
        assert result.verdict == "inconclusive" and said in open_items(result)
        marker.Limit = 0
        result = only_result(document)
        assert result.verdict == "pass" and said in " ".join(result.warnings)
    assert said in capacity_in(evaluate(document)).notes[0]


def test_a_limit_that_is_no_length_prevents_a_pass(document):
    marker = add_marker(lever(document).arm, "Tip", -1)
    assert "its Limit must be more than 0 mm" in open_items(only_result(document))
    for expression, said in (("0 mm", "more than 0 mm"), ("3 kg", "wrong unit")):
        marker.setExpression("Limit", expression)
        assert said in open_items(only_result(document))


def test_those_with_a_limit_come_first_where_there_are_too_many(document):
    made = lever(document)
    for _ in range(20):
        add_marker(made.arm)
    add_marker(made.arm, "Tip", SAG_MM / 2)
    result = only_result(document)
    assert result.verdict == "fail" and "at most 20 markers" in " ".join(result.warnings)


def test_without_joints_it_rides_as_the_loads_of_its_part_say(document):
    gearbox, block = gearbox_with_cycle(document), block_at(document, 500, 0, 50)
    add_mass(gearbox, (block, ""), 5)
    add_marker(block, "Tip", 5)
    assert only_result(document)["deflection"].demand == approx((87.6 / 73 + 0.5) * 500 * math.pi / 10800, rel=0.01)


def test_a_part_that_may_ride_on_either_axis_is_not_guessed(document):
    made = two_axes(document, placement(400, 0, 300), (200, 0, 50))
    add_marker(made.cube("Camera", (-900, 0, 900)), "Lens", 5)
    assert all("what 'Camera' rides on" in open_items(result) for result in results(document).values())


def test_on_a_gearbox_it_follows_a_change_of_size(document):
    made = lever(document)
    marker = add_marker((made.gearbox, element(made.gearbox, "OutputFace")), limit_mm=1, Offset=Vector(500, 0, 0))
    set_designation(made.gearbox, "F2C-T355-118.5")
    assert points_mm(document) == [approx(list(made.gearbox.Placement.Base + Vector(500, 0, 0)), abs=1e-6)]
    assert marker.Reference[1] == [element(made.gearbox, "OutputFace")]
    assert only_result(document)["deflection"].demand > 0.05


def test_it_counts_in_each_place_where_its_assembly_is_inserted(document, tmp_path):
    unit = FreeCAD.newDocument("Unit")
    made = lever(unit)
    add_marker(made.arm, "Tip", SAG_MM / 2)
    unit.recompute()
    unit.saveAs(str(tmp_path / "Unit.FCStd"))
    document.saveAs(str(tmp_path / "Line.FCStd"))
    line = add_assembly(document)
    for y, rigid in ((2000, True), (-2000, False)):
        link = line.newObject("Assembly::AssemblyLink", "Unit")
        link.LinkedObject, link.Placement = made.assembly, placement(y=y)
        document.recompute()
        link.Rigid = rigid
        document.recompute()
        ground(line, link if rigid else next(at for at in link.Group if at.getLinkedObject(True) is made.base))
    assert sorted(points_mm(document)) == [[500, -2050, 0], [500, 1950, 0]]
    assert [result["deflection"].demand for result in results(document).values()] == approx([SAG_MM] * 2, rel=0.01)


def test_on_the_original_of_a_linked_part_it_goes_with_the_link(document, tmp_path):
    made, library = lever(document), FreeCAD.newDocument("Tools")
    library.saveAs(str(tmp_path / "Tools.FCStd"))
    document.saveAs(str(tmp_path / "Main.FCStd"))
    add_marker(block_at(library, 0, 0, 0, name="Unused"), "Not linked", 0.001)
    for x, home in ((600, library), (700, document)):
        tool = block_at(home, 9000, 0, 0, name="Tool")
        tool.ShapeMaterial, tool.Visibility = made.arm.ShapeMaterial, False
        home.recompute()
        add_marker((tool, "Vertex2"), f"Tip {x}", 5)
        link = link_to(document, tool, "Mounted", placement(x, 0, 0), made.assembly)
        document.recompute()
        made.join(made.arm, link)
    assert sorted(points_mm(document)) == [[600, 0, 0], [700, 0, 0]]
    assert only_result(document).verdict == "pass"
    datum = library.addObject("Part::LocalCoordinateSystem", "Tcp")
    datum.AttachmentSupport, datum.MapMode = [(library.Tool, "")], "ObjectXY"
    add_marker(datum, "Left behind", 5)
    library.recompute()
    assert "'Tcp' is not linked with 'Tool'" in open_items(only_result(document))


def test_format_6_is_still_read_and_an_earlier_release_refuses_it(tmp_path, monkeypatch):
    document = FreeCAD.openDocument(str(Path(__file__).parents[1] / "data" / "format-6.FCStd"))
    new = [obj for obj in document.Objects if stored.kind_of(obj) and obj.CycloFormat == 6]
    assert sorted(map(stored.kind_of, new)) == ["Marker", "Payload"]
    for obj in new:
        obj.Proxy = None  # as a save without the add-on leaves it
    document = reopened(document, tmp_path / "Copy.FCStd")
    check, payload = only_result(document)["deflection"], evaluate(document).machine.payload
    assert (check.demand, check.limit) == (approx(SAG_MM, rel=0.01), 0.4)
    assert (payload.label, payload.flange[:3, 3]) == ("Arm", approx([0.45, -0.05, 0]))
    monkeypatch.setattr(stored, "NEWEST_FORMAT", 5)
    with raises(InputError, match="saved by a later release"):
        evaluate(document)
