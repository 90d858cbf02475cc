"""A gearbox that stands for imported geometry is checked as any other, and only while it is that geometry."""

import shutil
from pathlib import Path

import FreeCAD
import numpy as np
import Part
import pytest
from cyclo_test_bill import add_assembly_bill, bill_lines
from cyclo_test_imported import (
    ARM_KG,
    ARM_NM,
    ASKEW,
    DA35,
    TRUE_SIZES,
    Jointed,
    baked,
    face_at,
    feature,
    group,
    makers_solids,
    ring,
    solids_of,
    use,
)
from cyclo_test_support import CYCLE, SPIN, G, link_to, only_result, open_items, placed, placement, reopened, results
from FreeCAD import Matrix, Vector
from pytest import approx

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.errors import InputError
from cyclo_cad_freecad import export
from cyclo_cad_freecad.editing.swap import swap
from cyclo_cad_freecad.examples.jointing import add_joint, block, place_gearbox
from cyclo_cad_freecad.examples.parts import add_assembly
from cyclo_cad_freecad.objects.bill import add_bill
from cyclo_cad_freecad.objects.cycle import set_cycle
from cyclo_cad_freecad.objects.gearbox import add_gearbox, envelope_of, set_designation
from cyclo_cad_freecad.objects.load import add_force
from cyclo_cad_freecad.objects.motion import add_motion
from cyclo_cad_freecad.reading import surveying
from cyclo_cad_freecad.reading.evaluation import evaluate

FORMS = ["fused", "compound", "Part::Compound", "App::Part", "App::LinkGroup", "link to compound", "link to App::Part"]
FIXTURE = Path(__file__).parents[1] / "data" / "format-3.FCStd"
DA35_KG = find_gearbox(DA35).facts.number("mass_kg").value


def require_arm_alone(result):
    """The cycle's 100 Nm come on top of the arm's weight, which hangs 10 mm before the face."""
    loads = result.case.output_load
    assert (result.verdict, open_items(result)) == ("pass", "")
    assert np.abs(result.case.cycle.torques_nm).max() == approx(100 + ARM_NM)
    assert loads.radial_n.max() == approx(ARM_KG * (G + 0.24 * SPIN))
    assert loads.moment_nm(0).max() == approx(0.01 * loads.radial_n.max())


def said(document):
    document.recompute()
    evaluation = evaluate(document)
    assert evaluation.verdict != "pass"
    assert all(obj.Verdict != "pass" for obj in document.Objects if obj.Name.startswith("Gearbox"))
    return " ".join([*evaluation.problems, *(open_items(axis.result) for axis in evaluation.axes)])


@pytest.mark.parametrize("form", FORMS)
def test_every_form_is_checked_through_the_joints_that_it_had(document, form):
    gearbox = use(Jointed(document, form).maker)
    require_arm_alone(only_result(document))
    ledger = [(at.label, at.kind) for at in evaluate(document).ledger.parts if at.kind != "construction"]
    assert sorted(ledger) == [("Arm", "carried"), ("Gearbox Maker", "standing"), ("Plate", "standing")]
    assert gearbox.Verdict == "pass" and gearbox.Shape.isNull()
    sizes = envelope_of(gearbox).dimensions
    for name in ("length", "flange_offset", "input_protrusion"):
        assert (sizes[name].value, sizes[name].provenance) == (TRUE_SIZES[name], "user")


def test_a_load_on_an_imported_face_keeps_the_parts_own_axes_and_the_true_lever_arm(document):
    made = Jointed(document, "App::Part")
    gearbox = use(made.maker)
    across = ASKEW.Rotation.multVec(Vector(1, 0, 0))
    behind = ASKEW.Rotation.multVec(Vector(0, 0, -25))
    end = (made.maker, made.face(-102, 20))
    add_force(gearbox, end, 200, tuple(across), DirectionIn="Part", Offset=behind, ActsOn="Input")
    assert placed(document) == approx([*made.frame.multVec(Vector(0, 0, -127)), 200, 0, 0], abs=1e-6)
    result = only_result(document)
    (arm,) = (term for term in result["input_radial"].terms if term.symbol == "L")
    assert (arm.value, arm.origin) == (approx(25), "derived")


def test_carried_by_another_it_weighs_its_catalogue_mass_once(document):
    assembly = add_assembly(document)
    lower = place_gearbox(assembly, "F4CF-DA45-119", "Lower", placement())
    set_cycle(lower, CYCLE)
    maker = group(document, "Maker", makers_solids(placement(0, 0, 102)), assembly)
    add_motion(lower, Carries=[maker.Group[0], maker.Group[1]], Excludes=[maker.Group[2]])
    add_force(use(maker), (maker.Group[1], ""), 100, (0, 0, -1))
    found = results(document)
    assert (found["Lower"].verdict, found["Lower"]["output_axial"].demand) == ("pass", approx(DA35_KG * G + 100))
    weighed = [(at.label, at.mass_kg, at.source) for at in evaluate(document).ledger.parts if at.kind == "carried"]
    assert weighed == [("Gearbox Maker", DA35_KG, "catalogue")]


def test_it_follows_its_geometry_without_a_new_survey(document, monkeypatch):
    maker = feature(document, "Maker", Part.makeCompound(makers_solids()))
    gearbox = use(maker)
    add_force(gearbox, (maker, face_at(maker, placement(), 0, 57)), 20000)
    monkeypatch.setattr(surveying, "surveyed", None)
    assert (only_result(document)["output_axial"].demand, gearbox.Verdict) == (approx(20000), "fail")
    maker.Placement = placement(500, 0, 0, axis=(0, 1, 0), degrees=90)
    result = only_result(document)
    assert (result["output_axial"].demand, result.case.output_load.radial_n.max()) == approx((0, 20000), abs=1e-6)
    assert gearbox.Verdict == result.verdict and "thrust" not in gearbox.Governing.lower()


def _reshaped(*factors):
    def change(made, gearbox):
        solid, matrix = made.maker.Group[0], Matrix()
        matrix.scale(*factors)
        solid.Shape = solid.Shape.transformGeometry(matrix)

    return change


def _scaled_by_a_feature(made, gearbox):
    made.assembly.newObject("Part::Scale", "Scaled").Base = made.maker


def _add_a_solid(made, gearbox):
    feature(gearbox.Document, "Motor", Part.makeBox(50, 50, 50), made.maker)


CHANGES = {
    "scaled": (_reshaped(1.001, 1.001, 1.001), "has changed since"),
    "mirrored": (_reshaped(-1, 1, 1), "has changed since"),
    "scaled by a feature": (_scaled_by_a_feature, "copies the gearbox's shape"),
    "a solid moved": (lambda made, _: setattr(made.maker.Group[2], "Placement", placement(0, 0, 1)), "has changed"),
    "a solid deleted": (lambda made, _: made.maker.Document.removeObject(made.maker.Group[2].Name), "has changed"),
    "a solid added": (_add_a_solid, "has changed since"),
    "deleted": (lambda made, _: made.maker.Document.removeObject(made.maker.Name), "has been deleted"),
    "another size": (lambda _, gearbox: setattr(gearbox, "Size", "F4CF-DA45"), "was confirmed as F4CF-DA35"),
    "another series": (lambda _, gearbox: setattr(gearbox, "Series", "UA"), "was confirmed as F4CF-DA35"),
    "an adapter": (lambda _, gearbox: setattr(gearbox, "Adapter", "N60G"), "was confirmed as F4CF-DA35"),
    "the object pasted": (lambda _, gearbox: gearbox.Document.copyObject(gearbox), "without geometry of its own"),
    "a link to it": (lambda made, _: link_to(made.maker.Document, made.maker, "Second", None, made.assembly), "Second"),
    "damaged": (lambda _, gearbox: setattr(gearbox, "ImportedPieces", ["ohx 1 b"]), "has changed since"),
}


def test_no_pass_once_it_is_not_the_confirmed_geometry_and_undo_brings_it_back(document):
    made = Jointed(document, "App::Part")
    gearbox = use(made.maker)
    for name, (change, message) in CHANGES.items():
        document.openTransaction(name)
        change(made, gearbox)
        if name == "a link to it":
            document.Second.Placement.Base.x = 2000
        assert message in said(document), name
        document.commitTransaction()
        document.undo()
        document.recompute()
        assert gearbox.Verdict == "pass", name


@pytest.mark.parametrize("scale", [(2, 2, 2), (-1, 1, 1)])
def test_a_scaled_or_mirrored_link_is_refused_and_never_passes(document, scale):
    made = Jointed(document, "link to compound")
    use(made.maker)
    made.maker.ScaleVector = Vector(*scale)
    assert "scaled or mirrored" in said(document)
    with pytest.raises(InputError, match="'Maker': it is scaled or mirrored"):
        use(made.maker)


def test_new_geometry_takes_over_the_cycle_and_loads_of_the_deleted(document):
    old, arm = feature(document, "Old", Part.makeCompound(makers_solids())), feature(document, "Arm", ring(9, 50, 0, 9))
    gearbox = use(old, material="Steel-Generic")
    add_force(gearbox, (arm, ""), 20000)
    document.removeObject(old.Name)
    assert "has been deleted" in said(document)
    assert use(group(document, "New", solids_of("F4CF-DA45-59")), "F4CF-DA45-59", gearbox) is gearbox
    assert only_result(document)["output_axial"].demand == approx(20000 + arm.Shape.Volume * 7.9e-6 * G)


def test_the_ratio_may_change_and_the_output_angle_turns_nothing(document):
    made = Jointed(document)
    gearbox, before = use(made.maker), made.arm.Placement.Matrix.A
    add_motion(gearbox, Sweep="Range", RangeFromDeg=90, RangeToDeg=95)
    gearbox.OutputAngle = 90
    assert np.abs(only_result(document).case.cycle.torques_nm).max() == approx(100 + ARM_NM)
    assert approx(before, abs=1e-6) == made.arm.Placement.Matrix.A
    document.Motion.Sweep = "Automatic"
    (verified,) = swap(evaluate(document).gearboxes[0], find_gearbox("F4CF-DA35-89")).gearboxes
    assert (verified.result.designation, verified.result.verdict) == ("F4CF-DA35-89", "pass")
    with pytest.raises(InputError, match="only its ratio can change"):
        swap(verified, find_gearbox("F4CF-DA45-89"))


def test_another_gearbox_is_refused_with_the_frame_that_it_matches(document):
    maker = feature(document, "Maker", Part.makeCompound(makers_solids(ASKEW)))
    for number in ("F4CF-DA25-119", "CHH-6165-29"):
        with pytest.raises(InputError, match=r"'Maker': this is not .* matches F4CF-DA35"):
            use(maker, number, face=(0, 0))
    assert [obj.Label for obj in document.Objects] == ["Maker"]


@pytest.mark.parametrize("extra", [block((-60, 540), (-50, 50), (0, 20)), ring(5, 50, 0, 5), ring(5, 60, -250, -102)])
def test_a_group_with_an_arm_a_shim_or_a_motor_is_refused(document, extra):
    with pytest.raises(InputError, match=r"'Maker': ('Solid003' is not within|this is not)"):
        use(group(document, "Maker", [*makers_solids(), extra]))


def test_a_joint_on_a_face_of_unknown_side_is_an_open_item(document):
    made = Jointed(document)
    document.removeObject(made.mount.Name)
    document.removeObject(made.joint.Name)
    body = Part.makeCylinder(94.5, 87, Vector(0, 0, -90)).fuse(Part.makeCylinder(59, 3, Vector(0, 0, -3)))
    made.maker.Shape = baked(body.removeSplitter(), made.frame)
    output = made.face(0, 57)
    mount = add_joint(made.assembly, "Fixed", (made.maker, made.face(-90, 57)), (made.plate, "Face1"))
    add_joint(made.assembly, "Fixed", (made.maker, output), (made.arm, "Face5"))
    with pytest.raises(InputError, match="Select its output face"):
        use(made.maker)
    use(made.maker, face=(0, int(output[4:]) - 1))
    assert f"The joint '{mount.Label}' does not say which side" in said(document)
    assert "not compared with the catalogue" in " ".join(only_result(document).notes)


@pytest.mark.parametrize("is_declared", [False, True])
def test_a_revolute_joint_on_its_housing_is_its_own_bearing(document, is_declared):
    made = Jointed(document)
    document.removeObject(made.joint.Name)
    add_joint(made.assembly, "Revolute", (made.maker, made.face(-4, 70)), (made.arm, "Face5"))
    gearbox = use(made.maker)
    add_motion(gearbox, Carries=[made.arm])
    gearbox.OutputSupported = is_declared
    require_arm_alone(result := only_result(document))
    assert result["output_moment"].demand > 0


def test_it_is_checked_in_each_link_to_its_container_and_in_a_sub_assembly(document, tmp_path):
    made = Jointed(document, "App::Part")
    use(made.maker)
    document.saveAs(str(tmp_path / "axis.FCStd"))
    machine = FreeCAD.newDocument("Machine")
    machine.saveAs(str(tmp_path / "machine.FCStd"))
    link_to(machine, made.assembly, "Left", placement(0, 5000, 0))
    add_assembly(machine).newObject("Assembly::AssemblyLink", "Right").LinkedObject = made.assembly
    found = results(machine)
    assert len(found) == 2 and not evaluate(machine).problems
    for result in found.values():
        require_arm_alone(result)


def test_report_list_and_bill_name_it(document):
    made = Jointed(document, "App::Part")
    use(made.maker)
    bill = add_assembly_bill(made.assembly)
    document.recompute()
    evaluation = evaluate(document)
    assert f"Gearbox Maker,{DA35},".encode() in evaluation.parts_csv()
    assert "whose solids are not weighed" in export.report_page(evaluation)
    cells = [bill.getContents(cell).lstrip("'") for cell in bill.getNonEmptyCells()]
    assert (cells.count(DA35), cells.count("pass"), " ".join(cells).count(f"{DA35_KG:g} kg")) == (1, 1, 1)
    sheet = add_bill(document)
    document.recompute()
    gearbox, *others = bill_lines(sheet)
    assert (gearbox["Part number"], gearbox["Mass each (kg)"]) == (DA35, DA35_KG)
    assert [line["Description"] for line in others if not line["Used on"]] == ["Arm", "Plate"]


def test_only_such_a_gearbox_has_format_3_and_the_saved_one_still_opens(document, tmp_path):
    gearbox = use(Jointed(document, "App::Part").maker)
    assert (gearbox.CycloFormat, document.CycloSettings.CycloFormat) == (3, 2)
    require_arm_alone(only_result(reopened(document, tmp_path / "again.FCStd")))
    saved = FreeCAD.openDocument(str(shutil.copy(FIXTURE, tmp_path)))
    require_arm_alone(only_result(saved))
    assert add_gearbox(saved, DA35).CycloFormat == 2


def test_a_part_number_is_a_designation(document):
    gearbox = add_gearbox(document, "F4CF-DA35-119-N60G")
    assert (gearbox.Designation, gearbox.Adapter, gearbox.Detail) == (DA35, "N60G", "Mounting")
    set_designation(gearbox, "f4cf-da25-89-h50g-keep-out")
    assert (gearbox.Designation, gearbox.Adapter, gearbox.Detail) == ("F4CF-DA25-89", "H50G", "Keep-out")
    with pytest.raises(InputError, match="has no adapter"):
        set_designation(gearbox, "F4CF-DA25-89-Z99Z")
