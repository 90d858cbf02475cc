"""Other add-ons' objects, and joints that have not followed their parts."""

import FreeCAD
import pytest
from cyclo_test_motion import CUBE_KG, LYING, Rig
from cyclo_test_support import G, gearbox_with_cycle, only_result, open_items, placement

from cyclo_cad_freecad import jobs, live
from cyclo_cad_freecad.document.joints import is_active, is_ground, is_joint
from cyclo_cad_freecad.document.stored import kind_of
from cyclo_cad_freecad.examples.arm import build_arm
from cyclo_cad_freecad.examples.jointing import add_joint
from cyclo_cad_freecad.objects.gearbox import set_designation
from cyclo_cad_freecad.objects.shape import element

NAMES = ("JointType", "CycloType", "CycloFormat", "ArrayType", "Reference1", "Reference2", "Suppressed", "Verdict")


class Joint:
    """It has the name of Assembly's proxy, and raises when it is asked for a property."""

    def __getattr__(self, name):
        if name in NAMES:
            raise RuntimeError(name)
        raise AttributeError(name)


@pytest.mark.parametrize("holder", ["App::FeaturePython", "Part::FeaturePython"])
@pytest.mark.parametrize("kind", ["String", "Integer", "StringList", "Link", "Enumeration", None])
def test_properties_with_our_names_change_nothing(document, holder, kind):
    build_arm(document)
    other = document.addObject(holder, "Other")
    before = only_result(document).to_json()
    other.addProperty("App::PropertyLinkGlobal", "Looks").Looks = document.Gearbox
    values = {"String": "Gearbox", "Integer": 7, "StringList": ["Load"], "Link": other, "Enumeration": ["Motion"]}
    for name in NAMES if kind else ():
        other.addProperty(f"App::Property{kind}", name)
        if kind != "Link":
            setattr(other, name, values[kind])
    if (kind, holder) == ("Enumeration", "Part::FeaturePython"):  # that is how Draft's array looks
        other.removeProperty("ArrayType")
    other.Proxy = None if kind else Joint()
    assert (kind_of(other), is_joint(other), is_ground(other), is_active(other)) == ("", False, False, True)
    assert only_result(document).to_json() == before
    assert live.current(document).verdict == "pass"


def test_a_locked_link_to_a_face_does_not_stop_a_change_of_size(document):
    gearbox = gearbox_with_cycle(document)
    document.recompute()
    other = document.addObject("App::FeaturePython", "Other")
    other.addProperty("App::PropertyLinkSub", "Reference1")
    other.Reference1 = (gearbox, [f"Face{len(gearbox.Shape.Faces)}", element(gearbox, "OutputFace")])
    other.setPropertyStatus("Reference1", "Immutable")
    set_designation(gearbox, "F4CF-DA35-119")
    document.recompute()
    assert gearbox.isValid()


def with_stale_joint(document):
    """A bar's far face has moved out by 300 mm, and the cube that is jointed to it has not."""
    made = Rig(document, LYING)
    bar = made.assembly.newObject("Part::Box", "Bar")
    bar.Length = bar.Width = bar.Height = 100
    bar.ShapeMaterial, bar.Placement = made.arm.ShapeMaterial, LYING * placement(550, -50, 0)
    document.recompute()
    add_joint(made.assembly, "Fixed", (made.arm, "Face2"), (bar, "Face1"))
    add_joint(made.assembly, "Fixed", (bar, "Face2"), (made.cube("Tip", (700, 0, 50)), "Face1"))
    document.recompute()
    bar.Length = 400
    bar.recompute()
    document.purgeTouched()


def test_a_stale_joint_is_named_and_verify_brings_it_up_to_date(document, tmp_path):
    with_stale_joint(document)
    assert "'Tip on Bar' has not followed" in open_items(only_result(document))
    document.saveAs(str(tmp_path / "rig.FCStd"))
    FreeCAD.closeDocument(document.Name)
    jobs.verify(str(tmp_path / "rig.FCStd"), strict=False, report=False)
    result = only_result(FreeCAD.ActiveDocument)
    assert "has not followed" not in open_items(result)
    assert result["peak_torque"].demand == pytest.approx(CUBE_KG * G * (0.5 + 4 * 0.75 + 1.0))
