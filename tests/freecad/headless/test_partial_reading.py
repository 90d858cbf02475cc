"""A document that FreeCAD could read only in part is never judged."""

import FreeCAD
import pytest
from cyclo_test_damage import CARD, lose_card, rewrite, saved_arm, saved_outer, spoil

from cyclo_cad.errors import InputError
from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import objects_of
from cyclo_cad_freecad.reading.evaluation import evaluate


def assert_refused(document, *words):
    for step in (lambda: None, document.recompute):
        step()
        verdicts = [getattr(obj, "Verdict", "") for at in FreeCAD.listDocuments().values() for obj in at.Objects]
        assert "pass" not in verdicts
        assert [word for word in (*words, "Do not save") if word not in live.status_of(document).error] == []
    for judge in (evaluate, live.current):
        with pytest.raises(InputError, match="could read only part"):
            judge(document)


@pytest.mark.parametrize(
    ("name", "label"), [("First", "First"), ("Arm", "Arm"), ("Spare", "Spare"), ("Gearbox", "Slewing gearbox")]
)
def test_a_material_card_that_this_machine_lacks(tmp_path, name, label):
    lose_card(path := saved_arm(tmp_path / "arm.FCStd", last=True), name)
    assert_refused(FreeCAD.openDocument(str(path)), f"'{label}'", CARD)


@pytest.mark.parametrize(
    ("name", "pattern", "replacement", "cause"),
    [
        ("Force", r'(name="Force" type.*?<Float value=")[^"]*', r"\1x", "Force, which is stored as no number"),
        ("Force", "App::PropertyForce", "App::PropertyLater", "App::PropertyLater"),
        ("Force", r'<Properties Count="\d+"', '<Properties Count="1"', "'Pull' has lost"),
        ("Force", r'Engine count="0">', 'Engine count="1"><Expression path="Force" expression="later(3)"/>', "express"),
        ("Spare", r'(name="Length" type=")[^"]*', r"\1App::PropertyLater", "'Spare' has lost its property Length"),
    ],
)
def test_a_property_that_freecad_passes_over(tmp_path, name, pattern, replacement, cause):
    spoil(path := saved_arm(tmp_path / "arm.FCStd", last=True), name, pattern, replacement)
    assert_refused(FreeCAD.openDocument(str(path)), cause)


def test_a_shape_or_a_type_that_freecad_cannot_read(tmp_path):
    rewrite(path := saved_arm(tmp_path / "shape.FCStd"), "Arm.Shape.brp", lambda text: text[: len(text) // 2])
    assert_refused(document := FreeCAD.openDocument(str(path)), "'Arm' has lost its shape")
    FreeCAD.closeDocument(document.Name)
    path = saved_arm(tmp_path / "type.FCStd", last=True)
    rewrite(path, "Document.xml", lambda text: text.replace('"Part::Box" name="Spare"', '"No::Such" name="Spare"'))
    assert_refused(FreeCAD.openDocument(str(path)), "'Spare'", "No::Such")


def test_a_linked_document(tmp_path):
    outer = saved_outer(tmp_path / "outer.FCStd", unit := saved_arm(tmp_path / "unit.FCStd"))
    lose_card(unit, "Arm")
    assert_refused(FreeCAD.openDocument(str(outer)), "linked document 'unit'", "'Arm'")


def test_only_opening_a_whole_file_ends_the_refusal(tmp_path):
    whole = (path := saved_arm(tmp_path / "arm.FCStd", last=True)).read_bytes()
    lose_card(path, "Spare")
    document = FreeCAD.openDocument(str(path))
    document.removeObject("Spare")
    assert_refused(document, "'Spare'")
    path.write_bytes(whole)
    document.restore()
    assert live.current(document).verdict == "pass"


def test_what_is_saved_after_such_a_reading_does_not_pass(tmp_path):
    document = FreeCAD.openDocument(str(path := saved_arm(tmp_path / "arm.FCStd", last=True)))
    document.copyObject(document.Force)
    document.save()
    FreeCAD.closeDocument(document.Name)
    lose_card(path, "Spare")
    (document := FreeCAD.openDocument(str(path))).save()
    FreeCAD.closeDocument(document.Name)
    evaluation = live.current(FreeCAD.openDocument(str(path)))
    assert evaluation.verdict == "inconclusive"
    assert "is empty: the file was saved by a FreeCAD that could read only part" in evaluation.problems[0]


def test_edits_after_opening_are_no_loss(tmp_path):
    document = FreeCAD.openDocument(str(saved_arm(tmp_path / "arm.FCStd", last=True)))
    document.removeObject("Spare")
    document.removeObject(objects_of(document, "Load")[0].Name)
    assert live.current(document).verdict == "pass"
