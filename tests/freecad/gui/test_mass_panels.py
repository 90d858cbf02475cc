"""A data sheet's figures typed into Part Mass, and a part that is its own payload."""

import math

import FreeCADGui
import pytest
from cyclo_test_gui import fill, press, run, select, wait, widget
from cyclo_test_motion import CUBE_KG, CUBE_KGM2, INERTIA, Rig
from cyclo_test_support import block_at, only_result, placement
from PySide import QtCore

from cyclo_cad_freecad import live
from cyclo_cad_freecad.document.stored import objects_of
from cyclo_cad_freecad.objects.motion import MoveRow, add_motion

ACCELERATION = math.pi / 2 / (0.4 * 0.8)  # 90 deg in 1.2 s, with ramps of a third


@pytest.fixture
def rig(document):
    made = Rig(document)
    made.motion = add_motion(made.gearbox, [MoveRow("Out", 90, 1.2, 1), MoveRow("Back", -90, 1.2, 1)])
    return made


def bought(rig, label, centre):
    part = rig.cube(label, centre, None)
    rig.motion.Carries = [*rig.motion.Carries, (part, "")]
    return part


def inertia_beside_the_arm(document):
    return only_result(document)["peak_torque"].demand / ACCELERATION - INERTIA


def centre_shown():
    return [widget(f"Centre.{axis}").text() for axis in "xyz"]


@pytest.mark.parametrize(("mass_of", "each_kg", "centre"), [("Each part", 6, "0 mm"), ("All together", 3, "-100 mm")])
def test_several_parts_get_a_mass_each_or_together(document, rig, messages, mass_of, each_kg, centre):
    far, near = bought(rig, "Far", (400, 0, 200)), bought(rig, "Near", (200, 0, 200))
    select(far, "Face1")
    for part, sub in ((far, "Face2"), (near, "")):
        FreeCADGui.Selection.addSelection(document.Name, part.Name, sub)
    run("Cyclo_PartMass")
    fill(Mass="6 kg", MassOf=mass_of)
    assert (widget("Parts").text(), centre_shown()) == ("Far, Near", [centre, "0 mm", "0 mm"])
    assert press("OK") == ""
    assert inertia_beside_the_arm(document) == pytest.approx(each_kg * (0.4**2 + 0.2**2 + 2 * 0.1**2 / 6))

    select(near)
    run("Cyclo_PartMass")
    assert (widget("Mass").text(), widget("MassOf").currentText()) == ("6 kg", mass_of)
    assert press("OK") == "" and len(objects_of(document, "PartMass")) == 1
    FreeCADGui.Selection.addSelection(document.Name, rig.arm.Name)
    run("Cyclo_PartMass")
    assert "already has the part mass" in messages.pop()


@pytest.mark.parametrize(("signs", "product"), [(0, "-50 kg cm2"), (1, "50 kg cm2")])
def test_a_centre_and_a_tensor_count_in_the_parts_own_axes(document, rig, signs, product):
    part = bought(rig, "Motor", (0, 0, 0))
    part.Placement = placement(300, 0, 200, axis=(1, 0, 0), degrees=45)  # the gearbox's axis is then (0, 1, 1) / √2
    select(part)
    run("Cyclo_PartMass")
    assert "(300, 0, 200) mm, with x along +X, y along (0, 0.707, 0.707)" in widget("Axes").text()
    for name in ("HasCentre", "HasInertia"):
        widget(name).setChecked(True)
    widget("Signs").setCurrentIndex(signs)
    fill(Mass="6 kg", Centre_x="2 cm", IxxKgM2="0.03 kg m2", IyyKgM2="200 kg cm²", IzzKgM2="40000 kg mm2")
    fill(IyzKgM2=product)
    assert "0.01, 0.01, 0.01 kg m2" in widget("InertiaHint").text()
    assert press("OK") == ""
    expected = 6 * 0.32**2 + (0.02 + 0.04) / 2 - 0.005
    assert inertia_beside_the_arm(document) == pytest.approx(expected)

    run("Cyclo_PartMass")
    assert press("OK") == "" and inertia_beside_the_arm(document) == pytest.approx(expected)
    run("Cyclo_PartMass")
    for name in ("HasCentre", "HasInertia"):
        widget(name).setChecked(False)
    assert press("OK") == "" and inertia_beside_the_arm(document) == pytest.approx(6 * 0.3**2 + 0.01)


def test_figures_that_no_body_has_are_refused(document, rig):
    select(block_at(document, 300, 0, 200))
    run("Cyclo_PartMass")
    assert centre_shown() == ["10 mm"] * 3  # a box's axes start at its corner
    for name in ("HasCentre", "HasInertia"):
        widget(name).setChecked(True)
    good = {"Mass": "6 kg", "Centre_y": "0", "IxyKgM2": ""} | {f"I{axis * 2}KgM2": "1 kg m2" for axis in "xyz"}
    for bad, refusal in (
        ({"Mass": "-6 kg"}, "above 0 kg"),
        ({"Centre_y": "5"}, "has no unit"),
        ({"IxxKgM2": "1"}, "has no unit"),
        ({"IxxKgM2": "1 kg"}, "is a unit of mass"),
        ({"IyyKgM2": ""}, "Iyy: it must be above 0"),
        ({"IzzKgM2": "-1 kg m2"}, "Izz: it must be above 0"),
        ({"IzzKgM2": "3 kg m2"}, "Izz: no body has more"),
        ({"IxyKgM2": "2 kg m2"}, "too large for any body"),
    ):
        fill(**good | bad)
        assert refusal in press("OK")
    assert press("Cancel") == "" and not objects_of(document, "PartMass")


def captions(document):
    wait()
    return [caption for _, caption, _, _ in document.Mass.ViewObject.Proxy.arrows.drawn]


def test_a_part_is_its_own_payload_and_its_arrow_never_says_0_kg(document, rig):
    workpiece = rig.cube("Workpiece", (500, 0, 150))
    select(workpiece)
    run("Cyclo_Mass")
    assert "that solid's inertia" in widget("AboutMass").text() and captions(document) == ["Mass: no mass given"]
    widget("OwnMass").setChecked(True)
    assert "It weighs 7.9 kg" in widget("AboutMass").text() and not widget("Mass").isEnabled()
    fill(When="Some segments")
    widget("Segments").item(0).setCheckState(QtCore.Qt.Checked)
    assert press("OK") == ""
    assert captions(document) == ["Mass: 7.9 kg"]
    assert inertia_beside_the_arm(document) == pytest.approx(CUBE_KG * 0.25 + CUBE_KGM2)

    workpiece.ShapeMaterial = block_at(document, 0, 0, -900).ShapeMaterial
    assert live.current(document).verdict == "inconclusive"
    assert captions(document) == ["Mass: the part's own mass"]
    document.Mass.ViewObject.doubleClicked()
    assert widget("OwnMass").isChecked() and "not known for sure" in widget("AboutMass").text()
    widget("OwnMass").setChecked(False)
    assert "the value is missing" in press("OK")


def test_a_datum_cannot_be_a_payload(document, rig):
    select(document.addObject("Part::DatumPoint", "Spot"))
    run("Cyclo_Mass")
    widget("OwnMass").setChecked(True)
    assert "has no mass of its own" in press("OK")


def test_a_centre_outside_the_part_needs_a_second_ok(document, rig):
    select(block_at(document, 300, 0, 200))
    run("Cyclo_PartMass")
    widget("HasCentre").setChecked(True)
    fill(Mass="6 kg", Centre_x="300 mm")
    assert "280 mm outside" in press("OK")
    assert press("OK") == "" and tuple(document.PartMass.Centre) == (300, 10, 10)
