import io
import math
import os
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import pytest
from ezdxf.tools.text import caret_decode

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.drawing.dxf import dxf_bytes
from cyclo_cad.drawing.sheet import draw_sheet
from cyclo_cad.drawing.svg import svg_bytes
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of

DA25 = ("F4CF-DA25-119", "--adapter", "H50G")
SVG = "{http://www.w3.org/2000/svg}"


def svg_texts(root, layer=None):
    group = root if layer is None else root.find(f"{SVG}g[@id='{layer}']")
    return [text.text for text in group.iter(f"{SVG}text")]


def measured(dimension):
    if dimension.dimtype == dimension.DIAMETER:
        return round(dimension.dxf.defpoint.distance(dimension.dxf.defpoint4), 3)
    return round(dimension.get_measurement(), 3)


def audited(content):
    document = ezdxf.read(io.StringIO(content.decode()))
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    return document


def test_the_svg_shows_the_catalogue_sizes_with_fits_threads_and_a_title_block(cli, tmp_path):
    run = cli("drawing", *DA25, "-o", tmp_path / "Zeichnung ä.SVG")
    root = ElementTree.parse(tmp_path / "Zeichnung ä.SVG").getroot()
    assert run.status == 0
    assert (root.get("width"), root.get("height")) == ("420mm", "297mm")
    printed = {"Ø159", "Ø110 F7", "Ø158", "□120", "4 x M8, 17 deep", "on Ø130", "30"}
    assert printed <= set(svg_texts(root, "dimensions"))
    assert {"F4CF-DA25-119", "H50G", "7.6 kg", "EU 2021", "SECTION"} <= set(svg_texts(root, "sheet"))
    assert any("not certified" in text for text in svg_texts(root))
    assert {"(78 est.)", "on (Ø148 der.)"} <= set(svg_texts(root, "unconfirmed"))
    assert "78" not in svg_texts(root)
    assert "(length): 78 ±" in run.out


def test_the_dxf_is_at_full_size_about_the_gearbox_origin(cli, tmp_path):
    assert cli("drawing", *DA25, "-o", tmp_path / "g.dxf").status == 0
    document = audited((tmp_path / "g.dxf").read_bytes())
    space = document.modelspace()
    assert document.units == ezdxf.units.MM
    assert {159, 136, 110, 158, 120, 130, 30} <= {measured(d) for d in space.query("DIMENSION[layer=='DIMENSIONS']")}
    assert {78, 148, 85} <= {measured(d) for d in space.query("DIMENSION[layer=='UNCONFIRMED']")}
    cut = [point for hatch in space.query("HATCH") for path in hatch.paths for point in path.vertices]
    assert [min(x for x, *_ in cut), max(x for x, *_ in cut)] == pytest.approx([0, 78 + 30])
    assert max(y for _, y, _ in cut) == pytest.approx(159 / 2)
    holes = Counter(round(2 * circle.dxf.radius, 3) for circle in space.query("CIRCLE") if circle.dxf.center.x < 0)
    assert (holes[6.6], holes[8]) == (16, 18)


def test_a_reader_that_draws_the_dimensions_anew_gets_the_same_figures():
    envelope = describe(find_gearbox("F4CF-DA25-119"), "F24G")
    document = audited(dxf_bytes(draw_sheet(envelope, "", "")))
    for dimension in document.modelspace().query("DIMENSION"):
        (before,) = dimension.get_geometry_block().query("TEXT")
        dimension.dxf.discard("geometry")
        dimension.override().render()
        (after,) = dimension.get_geometry_block().query("MTEXT")
        assert after.text.replace("Ø", "%%c") == before.dxf.text


@pytest.mark.parametrize("frame", frames(), ids=lambda frame: frame.name)
def test_every_dimension_is_on_the_sheet_and_none_unconfirmed_looks_certain(frame):
    gearbox = frame.gearboxes[0]
    envelope = describe(gearbox, (None, *adapters_of(gearbox))[-1])
    space = audited(dxf_bytes(draw_sheet(envelope, frame.name, "EU 2021"))).modelspace()
    names = [callout.dimension for callout in envelope.callouts if callout.kind != "note"]
    names += [ring.circle_dimension for solid in envelope.solids for ring in solid.holes]
    sizes = [envelope.dimensions[name] for name in names]
    drawn = [(measured(d), d.dxf.layer == "DIMENSIONS", "(" not in d.dxf.text) for d in space.query("DIMENSION")]
    assert sorted(drawn) == sorted((round(size.value, 3), size.confirmed, size.confirmed) for size in sizes)
    listed = [text for text in space.query("TEXT[layer=='UNCONFIRMED']") if text.dxf.text in ("derived", "estimated")]
    assert len(listed) == len(envelope.unconfirmed)


def test_an_overridden_dimension_loses_its_brackets_and_is_listed_as_the_users(cli, tmp_path):
    (tmp_path / "o.yaml").write_text("format: 1\nframe: F4CF-DA25\ndimensions: {length: 80.5 mm}\n")
    assert cli("drawing", *DA25, "--overrides", tmp_path / "o.yaml", "-o", tmp_path / "g.svg").status == 0
    root = ElementTree.parse(tmp_path / "g.svg").getroot()
    assert "80.5" in svg_texts(root, "dimensions")
    assert {"80.5 mm", "user"} <= set(svg_texts(root, "sheet"))


def test_a_missing_mass_is_not_drawn_as_a_number():
    envelope = replace(describe(find_gearbox("F4C-C25-59")), mass_kg=None)
    texts = svg_texts(ElementTree.fromstring(svg_bytes(draw_sheet(envelope, "", ""))))
    assert texts[texts.index("Mass without adapter") + 1] == "not printed"


def test_text_stays_text():
    sheet = draw_sheet(describe(find_gearbox("F4C-C25-59")), "<b>&齿轮 ^J\n0\nEOF", "5%%d")
    assert "<b>&齿轮 ^J 0 EOF" in svg_texts(ElementTree.fromstring(svg_bytes(sheet)))
    texts = [caret_decode(text.dxf.text) for text in audited(dxf_bytes(sheet)).modelspace().query("TEXT")]
    assert {"<b>&齿轮 ^J 0 EOF", "5%%%%%%d"} <= set(texts)  # %%% is DXF's plain per cent sign


def test_another_process_writes_the_same_bytes_without_a_kernel(cli, tmp_path):
    script = "import sys; from cyclo_cad.cli.main import main; main(sys.argv[1:]); assert 'OCP' not in sys.modules"
    for seed, suffix in enumerate((".svg", ".dxf", ".dxf"), 1):
        cli("drawing", *DA25, "-o", tmp_path / f"here{suffix}")
        command = [sys.executable, "-c", script, "drawing", *DA25, "-o", tmp_path / f"there{suffix}"]
        subprocess.run(command, check=True, capture_output=True, env=os.environ | {"PYTHONHASHSEED": str(seed)})
        assert (tmp_path / f"here{suffix}").read_bytes() == (tmp_path / f"there{suffix}").read_bytes()


@pytest.mark.parametrize(
    ("words", "name", "cause"),
    [
        (DA25, "g.pdf", "must end in .svg or .dxf"),
        (DA25, "missing/g.dxf", "does not exist"),
        (("F4CF-DA25-119", "--adapter", "X99"), "g.svg", "has no adapter"),
    ],
)
def test_bad_input_is_refused_and_writes_nothing(cli, tmp_path, words, name, cause):
    run = cli("drawing", *words, "-o", tmp_path / name)
    assert (run.status, list(tmp_path.iterdir())) == (2, [])
    assert cause in run.err


def test_the_arcs_of_a_square_adapter_join_its_sides():
    envelope = describe(find_gearbox("F4CF-DA25-119"), "H50G")
    space = audited(dxf_bytes(draw_sheet(envelope, "", ""))).modelspace()
    corners = [arc for arc in space.query("ARC") if arc.dxf.radius == 79 and arc.dxf.center.x > 0]
    assert len(corners) == 4
    for arc in corners:
        assert (arc.dxf.end_angle - arc.dxf.start_angle) % 360 == pytest.approx(
            90 - 2 * math.degrees(math.acos(60 / 79))
        )
