"""`cyclo-cad mating` as STEP, read back and put on the gearbox's model; and the same cutters in CadQuery."""

import math
import re
import subprocess
import sys

import cadquery as cq
import pytest

import cyclo_cad
from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of
from cyclo_cad.models.formats.brep import build_solid
from cyclo_cad.models.mating import sides_of
from cyclo_cad.models.plate import plate_for

DA25 = "F4CF-DA25-119"


@pytest.fixture
def written(cli, tmp_path):
    """Runs the command, and returns the solid, the file's text and what was printed."""

    def write(*words):
        run = cli("mating", *words, "-o", tmp_path / "plate.step")
        assert (run.status, run.err) == (0, "")
        (solid,) = cq.importers.importStep(str(tmp_path / "plate.step")).solids().vals()
        return solid, (tmp_path / "plate.step").read_text("ascii"), " ".join(run.out.split())

    return write


def hole_centres(solid):
    """Those of the round edges that are off the axis."""
    centres = (edge.arcCenter() for edge in solid.Edges() if edge.geomType() == "CIRCLE")
    return {(round(at.x, 3), round(at.y, 3)) for at in centres if math.hypot(at.x, at.y) > 1e-3}


def overlap_mm3(plate, parts):
    box = plate.BoundingBox()
    near = (part for part in parts if part.BoundingBox().zmax > box.zmin and part.BoundingBox().zmin < box.zmax)
    return sum(plate.intersect(part).Volume() for part in near)


@pytest.mark.parametrize(("edition", "series"), [(e.id, name) for e in editions().values() for name in e.series])
def test_every_frames_plates_bear_on_it_without_overlap_and_have_its_holes(written, edition, series):
    seen = set()
    for gearbox in (frame.gearboxes[0] for frame in frames(series, edition)):
        bare, adapters = describe(gearbox), adapters_of(gearbox)
        choices = [(bare, side) for side in sides_of(gearbox, bare)]
        for model, side in [*choices, *((describe(gearbox, adapter), "motor") for adapter in adapters[:1])]:
            if (key := (model.solids, side)) in seen:
                continue
            seen.add(key)
            adapter = ["--adapter", model.adapter] if model.adapter else []
            plate, *_ = written(gearbox.designation, "--side", side, "--edition", edition, *adapter)
            parts, about = [cq.Solid(build_solid(solid)) for solid in model.solids], (model.frame, side)
            assert plate.isValid(), about
            assert overlap_mm3(plate, parts) == pytest.approx(0, abs=1e-3), about
            if "housing_setback" in model.dimensions:  # a Cyclo 6000's shaft may have no shoulder
                assert overlap_mm3(plate.translate((0, 0, 0.2 if side == "motor" else -0.2)), parts) > 1, about
            rings = (ring for solid in model.solids for ring in solid.holes if ring.name.startswith(side))
            assert hole_centres(plate) == {(round(x, 3), round(y, 3)) for at in rings for x, y in at.centres}, about


def test_every_adapter_has_a_plate_with_standard_screws():
    for gearbox in (frame.gearboxes[0] for frame in frames()):
        for adapter in adapters_of(gearbox):
            (screws,) = plate_for(gearbox, describe(gearbox, adapter), "motor").screws
            assert screws.is_sound and screws.length, (gearbox.designation, adapter.code)


@pytest.mark.parametrize(
    ("words", "diameters", "holes", "levels"),
    [
        ([DA25, "--side", "housing"], {250, 136}, {(6, 148): 16}, 20),
        ([DA25, "--side", "housing", "--holes", "through"], {250, 136}, {(6.6, 148): 16}, 20),
        ([f"{DA25}-H50G", "--side", "motor"], {250, 110, 16}, {(9, 130): 4}, 25),
        (["F2C-T355-81", "--side", "output"], {250, 35}, {(15.5, 104): 6, (13.5, 102): 3, (13.5, 63): 6}, 25),
        (["F2C-T355-81", "--side", "housing"], {250, 185, 134}, {(8, 171): 16}, 20),
    ],
)
def test_sizes_as_the_catalogue_prints_them(written, measure, words, diameters, holes, levels):
    plate, *_ = written(*words, "--thickness", "2 cm", "--diameter", "250")
    assert measure(plate) == (diameters, holes)
    assert plate.BoundingBox().zlen == pytest.approx(levels)


def test_the_file_says_what_is_unconfirmed_and_an_override_confirms_it(written, tmp_path):
    _, text, said = written(DA25, "--side", "housing")
    header, data = text.split("DATA;")
    assert "'unconfirmed bolt circle: 148 +/- 1.5 mm, derived'" in header
    assert "DESCRIPTIVE_REPRESENTATION_ITEM('unconfirmed pilot fit','H7, estimated')" in data
    assert "Bolt circle: 148 ± 1.5 mm, derived" in said
    assert "distance from the output face" in said
    (tmp_path / "own.yaml").write_text("format: 1\nframe: F4CF-DA25\ndimensions: {housing_bolt_circle: 147 mm}")
    plate, text, _ = written(DA25, "--side", "housing", "--overrides", tmp_path / "own.yaml")
    assert "unconfirmed bolt circle" not in text
    assert (73.5, 0) in hole_centres(plate)


def test_a_missing_bolt_circle_gives_no_holes_and_says_so(written):
    plate, text, said = written("FC-A25G-59", "--side", "output")
    assert hole_centres(plate) == set()
    for output in (said, *text.split("DATA;")):
        assert "The holes for 12 x M6: their circle is not known. Override output_bolt_circle" in output


def test_the_screws_follow_the_thickness(written):
    """The adapter's threads are 17 mm deep, and M8 needs at least 8 mm of them."""
    for thickness in (10, 24, 41):
        (length,) = re.findall(r"M8 x (\d+)", written(f"{DA25}-H50G", "--side", "motor", "--thickness", thickness)[2])
        assert 8 <= int(length) - thickness < 17


def test_a_plate_that_reaches_past_the_output_face_says_so(written):
    """FC-A25G has 21 mm between the faces, and the plate's recess is 5 mm deep."""
    said = [written("FC-A25G-59", "--side", "housing", "--thickness", mm)[2] for mm in (25, 30)]
    assert ["reaches 4 mm past the output face" in text for text in said] == [False, True]


def test_another_process_writes_the_same_bytes(written, tmp_path):
    written("F4C-C25-59", "--side", "output")
    command = [sys.executable, "-m", "cyclo_cad", "mating", "f4c-c25-59", "--side", "output", "-o", "again.stp"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "again.stp").read_bytes() == (tmp_path / "plate.step").read_bytes()


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ([DA25, "--side", "output", "--holes", "tapped"], "the threads are in the gearbox"),
        ([DA25, "--side", "housing", "--diameter", "130"], "pilot diameter (136 mm) clashes with its outer diameter"),
        ([DA25, "--side", "housing", "--diameter", "150"], "bolt circle (148 ± 1.5 mm) clashes with its outer"),
        (["FC-A25G-59", "--side", "output", "--diameter", "50"], "wider than its spigot of 60 mm"),
        (["FC-A25G-59", "--side", "housing", "--thickness", "5"], "thickness: give 6 to 5000 mm"),
        ([DA25, "--side", "housing", "--thickness", "3 kg"], "--thickness"),
        ([DA25, "--side", "housing", "--thickness", "1e9"], "thickness: give"),
        ([DA25, "--side", "top"], "--side"),
        (["6130-29", "--edition", "cyclo-6000", "--side", "housing"], "prints no pilot or bolts for the housing side"),
        ([DA25, "--side", "housing", "-o", "plate.stl"], "use .step, .stp, .svg, .dxf"),
        ([DA25, "--side", "housing", "-o", "absent/plate.step"], "absent"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(cli, tmp_path, monkeypatch, words, said):
    monkeypatch.chdir(tmp_path)
    run = cli("mating", "-o", "plate.step", *words)
    assert (run.status, said in run.err, list(tmp_path.iterdir())) == (2, True, []), run.err


@pytest.mark.parametrize(
    ("designation", "side"),
    [
        (DA25, "housing"), (DA25, "output"), (f"{DA25}-H50G", "motor"), (DA25, "motor"), ("F2C-T355-81", "housing"),
        ("F4CF-C15-59", "output"), ("F3C-A25G-59", "output"), ("FC-A25G-59", "output"),
    ],
)  # fmt: skip
def test_the_cutters_make_the_same_plate_of_a_blank(written, designation, side):
    plate, _, said = written(designation, "--side", side, "--thickness", "18", "--diameter", "300")
    tools = cyclo_cad.cutters(designation, side, thickness_mm=18)
    blank = cq.Workplane("XY", origin=(0, 0, tools.face_z)).circle(150).extrude(tools.far_z - tools.face_z)
    (made,) = tools.apply(blank).solids().vals()
    assert [made.Volume(), made.intersect(plate).Volume()] == pytest.approx([plate.Volume()] * 2, rel=1e-7)
    assert tools.unconfirmed
    assert all(line in said for line in (*tools.screws, *tools.tolerances, *tools.unconfirmed, *tools.left_out))


@pytest.mark.parametrize(
    "arguments",
    [{"side": "top"}, {"side": ["output"]}, {"thickness_mm": "20"}, {"thickness_mm": math.nan}, {"holes": 1}],
)
def test_the_cutters_refuse_bad_arguments(arguments):
    with pytest.raises(cyclo_cad.InputError):
        cyclo_cad.cutters(DA25, **{"side": "housing"} | arguments)
