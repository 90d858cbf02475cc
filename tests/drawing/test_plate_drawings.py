"""`cyclo-cad mating` as a drawing."""

from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import pytest

from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.drawing.plate import draw_plate
from cyclo_cad.drawing.svg import svg_bytes
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.mating import sides_of
from cyclo_cad.models.plate import plate_for

FAULTS = Path(__file__).with_name("label_faults.js").read_text(encoding="utf-8")


@pytest.fixture
def lettering(cli, tmp_path):
    """Runs the command, and returns the text of each of the sheet's layers."""

    def draw(*words):
        assert cli("mating", *words, "-o", tmp_path / "plate.svg").status == 0
        layers = ElementTree.parse(tmp_path / "plate.svg").getroot().findall("{*}g")
        return {layer.get("id"): " ".join(text.text for text in layer.findall(".//{*}text")) for layer in layers}

    return draw


def test_printed_fits_and_tolerances_are_on_the_sheet(lettering):
    """Table A-22 of the older edition."""
    found = lettering("FC-A25-59", "--edition", "f-jp", "--side", "housing")
    assert "Ø145 H7" in found["dimensions"]
    for text in ("pilots: 0.03 mm", "faces: 0.035 mm", "holds: 112 mm", "faces: 21 mm", "gap: 0.3 mm", "Table A-22"):
        assert text in found["sheet"]


def test_what_is_unconfirmed_is_bracketed_on_its_own_layer(lettering):
    found = lettering("F4CF-DA25-119", "--side", "housing", "--thickness", "20")
    for text in ("Ø136 (H7 est.)", "on (Ø148 der.)", "Angle of the first hole", "16 x ISO 4762 M6 x", "15.7 Nm"):
        assert text in found["unconfirmed"]
    assert ("16 x M6 through" in found["dimensions"], "148" in found["dimensions"] + found["sheet"]) == (True, False)
    assert "EN 50347" in found["sheet"]


def test_what_is_not_printed_is_said(lettering):
    assert "LEFT OUT: The holes for 12 x M6" in lettering("FC-A25G-59", "--side", "output")["unconfirmed"]
    assert "prints no coaxiality" in lettering("F4C-C25-59", "--side", "output")["sheet"]


def test_the_dxf_measures_the_plate(cli, tmp_path):
    words = ("F2C-T355-81", "--side", "housing", "--thickness", "22", "--diameter", "400")
    assert cli("mating", *words, "-o", tmp_path / "plate.dxf").status == 0
    document = ezdxf.readfile(tmp_path / "plate.dxf")
    assert not document.audit().has_errors
    space = document.modelspace()
    linear = sorted(round(at.get_measurement(), 3) for at in space.query("DIMENSION") if at.dimtype == 0)
    assert linear == [5, 22, 134, 185, 400]
    assert sum(circle.dxf.radius == pytest.approx(4) for circle in space.query("CIRCLE")) == 2 * 16


def test_no_label_touches_another_or_a_line(browser):
    page, faults, seen = browser.new_page(), {}, set()
    for gearbox in (frame.gearboxes[0] for edition in editions() for frame in frames(None, edition)):
        for model in (describe(gearbox, adapter) for adapter in (None, *adapters_of(gearbox)[:1])):
            for side in ("motor",) if model.adapter else sides_of(gearbox, model):
                plate = plate_for(gearbox, model, side)
                if (key := (plate.solid, plate.mating.tolerances)) not in seen:
                    seen.add(key)
                    source = svg_bytes(draw_plate(plate)).decode().partition("\n")[2]
                    faults |= {plate.name: found} if (found := page.evaluate(FAULTS, source)) else {}
    assert faults == {}
