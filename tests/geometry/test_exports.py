import base64
import json
import struct
import subprocess
import sys
from collections import Counter

import arris
import cadquery as cq
import numpy as np
import pytest
from OCP.Interface import Interface_Static

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.overrides import parse_overrides
from cyclo_cad.models.formats.mesh import meshes
from cyclo_cad.models.formats.step import step_bytes

DA25 = ("F4CF-DA25-119", "--adapter", "H50G")


@pytest.fixture
def envelope():
    return describe(find_gearbox("F4CF-DA25-119"), "H50G")


def test_step_keeps_names_and_colours_and_says_what_to_confirm(cli, tmp_path, read_step, envelope):
    path = tmp_path / "Getriebe für Achse 1.STEP"
    run = cli("step", *DA25, "-o", path)
    assert (run.status, run.err) == (0, "")
    assert run.out.startswith("Wrote ")
    assert "housing_bolt_circle" in run.out
    assembly = read_step(path.read_bytes())
    assert assembly.name == "F4CF-DA25-119-H50G"
    assert [child.name for child in assembly.children] == ["housing", "output", "input", "adapter"]
    for child, solid in zip(assembly.children, envelope.solids, strict=True):
        assert child.color.toTuple()[:3] == pytest.approx(solid.colour, abs=1e-3)
    header, _, data = path.read_text().partition("DATA;")
    assert "catalogue mass: 7.6 kg" in header
    assert "unconfirmed length: 78 +/- 12 mm, estimated" in header
    assert "unconfirmed outer_diameter" not in header
    assert "DESCRIPTIVE_REPRESENTATION_ITEM('unconfirmed housing_bolt_circle','148 +/- 1.5 mm, derived')" in data


@pytest.mark.parametrize("suffix", ["step", "glb"])
def test_another_process_writes_the_same_bytes_without_importing_cadquery(cli, tmp_path, suffix):
    here, there = tmp_path / f"here.{suffix}", tmp_path / f"there.{suffix}"
    for _ in range(2):  # the kernel's counters run on
        cli("step", *DA25, "-o", here)
    script = "import sys; from cyclo_cad.cli.main import main; sys.exit(main() or 'cadquery' in sys.modules)"
    subprocess.run([sys.executable, "-c", script, "step", *DA25, "-o", there], check=True, capture_output=True)
    assert here.read_bytes() == there.read_bytes()


def test_describing_a_model_needs_no_kernel(tmp_path):
    script = "import sys; from cyclo_cad.cli.main import main; sys.exit(main() or 'OCP' in sys.modules)"
    subprocess.run([sys.executable, "-c", script, "overrides", *DA25], check=True, capture_output=True)


def test_an_export_in_metres_neither_reaches_our_file_nor_is_disturbed(tmp_path, envelope, read_step):
    clean = step_bytes(envelope, "x")
    box = cq.Assembly(cq.Workplane().box(1, 1, 1))
    box.export(str(tmp_path / "metres.step"), unit="M", outputUnit="M")
    try:
        assert step_bytes(envelope, "x") == clean
        assert Interface_Static.CVal_s("write.step.unit") == "M"
    finally:
        box.export(str(tmp_path / "millimetres.step"))
    assert b"SI_UNIT(.MILLI.,.METRE.)" in clean
    assert read_step(clean).children[0].obj.BoundingBox().xlen == pytest.approx(159)


def test_users_text_stays_text_in_step():
    hostile = "Gehäuse 减速机 🔧 \\X2\\'); #1 = PRODUCT('a','b'\nENDSEC; /*"
    text = json.dumps(
        {"format": 1, "frame": "F4C-C25", "source": hostile, "dimensions": {"length": "80 mm"}}, ensure_ascii=False
    )
    envelope = describe(find_gearbox("F4C-C25-59"), overrides=parse_overrides(text, "x"))
    read = arris.Model().read_step(step_bytes(envelope, hostile).decode("ascii"), heal=False)
    assert read.products[0].name == hostile
    assert [solid.ok for solid in read.solids] == [True] * 3


def enclosed_volume(corners):
    corners = corners.astype(float)
    return np.einsum("ij,ij", corners[:, 0], np.cross(corners[:, 1], corners[:, 2])) / 6


@pytest.mark.parametrize(("designation", "adapter"), [("F4CF-DA25-119", "H50G"), ("F3C-A15G-59", None)])
def test_meshes_are_closed_and_face_outwards(designation, adapter):
    envelope = describe(find_gearbox(designation), adapter)
    for mesh, solid in zip(meshes(envelope), envelope.solids, strict=True):
        corners = mesh.vertices[mesh.triangles]
        edges = Counter((tuple(one[at - 1]), tuple(one[at])) for one in corners.tolist() for at in range(3))
        assert all(count == edges[end, start] == 1 for (start, end), count in edges.items())
        assert enclosed_volume(corners) == pytest.approx(solid.volume_mm3, rel=0.02)


def test_stl_is_in_millimetres(cli, tmp_path, envelope):
    assert cli("step", *DA25, "-o", tmp_path / "a.stl").status == 0
    content = (tmp_path / "a.stl").read_bytes()
    facets = np.frombuffer(content, [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")], offset=84)
    assert struct.unpack_from("<I", content, 80) == (len(facets),)
    assert enclosed_volume(facets["corners"]) == pytest.approx(envelope.volume_mm3, rel=0.005)


@pytest.mark.parametrize("suffix", ["glb", "gltf"])
def test_another_library_reads_the_gltf_in_metres_with_y_up(cli, tmp_path, suffix):
    from vtkmodules.vtkIOGeometry import vtkGLTFReader

    path, reader, bounds = tmp_path / f"a.{suffix}", vtkGLTFReader(), [0.0] * 6
    assert cli("step", *DA25, "-o", path).status == 0
    reader.SetFileName(str(path))
    reader.Update()
    reader.GetOutput().GetBounds(bounds)
    assert bounds == pytest.approx([-0.0795, 0.0795, -0.108, 0, -0.0795, 0.0795], abs=2e-4)


def test_gltf_names_its_parts_and_holds_its_own_data(cli, tmp_path):
    cli("step", *DA25, "-o", tmp_path / "a.gltf")
    document = json.loads((tmp_path / "a.gltf").read_text())
    assert [node["name"] for node in document["nodes"][1:]] == ["housing", "output", "input", "adapter"]
    assert "unconfirmed length" in document["nodes"][0]["extras"]
    [buffer] = document["buffers"]
    assert len(base64.b64decode(buffer["uri"].partition(",")[2])) == buffer["byteLength"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["F4CF-DA25-119", "-o", "missing/a.step"], "does not exist"),
        (["F4CF-DA25-119", "-o", "."], "a folder"),
        (["F4CF-DA25-119", "-o", "a.iges"], ".step, .stp, .stl"),
        (["F4CF-DA25-119", "--adapter", "W90G", "-o", "a.step"], "Choose from D30G"),
        (["F4C-C25-119", "--adapter", "H50G", "-o", "a.step"], "tabulates none"),
        (["F4C-C25-119", "--adapter", "", "-o", "a.step"], "has no adapter"),
        (["F4C-C25-119", "--overrides", "none.yaml", "-o", "a.step"], "none.yaml: cannot read"),
    ],
)
def test_bad_input_gets_one_message_and_no_file(cli, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    run = cli("step", *words)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err
    assert not list(tmp_path.iterdir())
