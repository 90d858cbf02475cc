import csv
import hashlib
import io
import json
import re
import zipfile
from pathlib import Path

import pytest

from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import adapters_of

SAVED = Path(__file__).parent / "format-1"


@pytest.fixture(scope="module")
def parts(site):
    return {part["part_number"]: part for part in json.loads((site / "manifest.json").read_bytes())["parts"]}


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def test_there_is_one_row_for_each_designation_and_adapter(site, parts):
    expected = [
        (gearbox.designation, code)
        for frame in frames()
        for gearbox in frame.gearboxes
        for code in ["", *(adapter.code for adapter in adapters_of(gearbox))]
    ]
    rows = csv_rows((site / "manifest.csv").read_bytes())
    assert [(row["designation"], row["adapter"]) for row in rows] == expected
    assert [row["part_number"] for row in rows] == list(parts)
    assert len({row["frame"] for row in rows}) == 62


def test_a_row_holds_the_catalogue_figures(parts):
    expected = {
        "description": "Fine Cyclo gearbox F4CF-DA25, ratio 119, with motor adapter H50G",
        "mass_kg": 7.6,
        "mass_note": "without the adapter",
        "rated_torque_nm": 571,
        "rating_speed": "600 rpm input",
        "peak_torque_nm": 1029,
        "emergency_torque_nm": 2058,
        "moment_nm": 1660,
        "outer_diameter_mm": 159,
        "file": "models/DA/F4CF-DA25-H50G.step",
        "edition": "eu-2021",
    }
    part = parts["F4CF-DA25-119-H50G"]
    assert {name: part[name] for name in expected} == expected
    assert "length" in part["unconfirmed_dimensions"].split()
    assert (parts["F4CF-DA35-29"]["peak_torque_nm"], parts["F4CF-DA35-41"]["peak_torque_nm"]) == (1393, 1960)
    assert parts["F2C-T255-118.5"]["rating_speed"] == "15 rpm output"


def test_what_is_not_printed_is_empty(site, parts):
    rows = {row["part_number"]: row for row in csv_rows((site / "manifest.csv").read_bytes())}
    assert (parts["F2CF-T355-81"]["mass_kg"], parts["FC-A15G-59"]["moment_nm"]) == (None, None)
    assert (rows["F2CF-T355-81"]["mass_kg"], rows["FC-A15G-59"]["moment_nm"]) == ("", "")


def test_the_manifests_keep_the_columns_of_format_1(site, parts):
    (saved,) = csv_rows((SAVED / "manifest.csv").read_bytes())
    row = csv_rows((site / "manifest.csv").read_bytes())[0]
    assert saved.keys() <= row.keys()
    assert saved.keys() - {"format"} <= parts["ECY-103-50"].keys()
    assert row["format"] == str(json.loads((site / "manifest.json").read_bytes())["format"]) == "1"


def test_every_file_is_there_with_its_digest_and_names_its_own_model(site, parts):
    for part in {part["file"]: part for part in parts.values()}.values():
        name = "-".join(filter(None, (part["frame"], part["adapter"])))
        for file, digest, product in (
            ("file", "sha256", name),
            ("keep_out_file", "keep_out_sha256", f"{name}-keep-out"),
        ):
            content = (site / part[file]).read_bytes()
            assert hashlib.sha256(content).hexdigest() == part[digest]
            assert f"FILE_NAME('{product}'".encode() in content
        assert part["frame"].encode() in (site / part["dxf_file"]).read_bytes()
        assert f">{part['adapter'] or 'none'}<".encode() in (site / part["svg_file"]).read_bytes()


def test_ratios_that_share_a_file_have_one_shape_and_the_same_adapters():
    for frame in frames():
        first, *others = ((describe(gearbox), adapters_of(gearbox)) for gearbox in frame.gearboxes)
        assert all(other == first for other in others), frame.name


@pytest.mark.parametrize("series", ["A", "DA", "C", "UA", "T", "ECY"])
def test_an_archive_holds_its_series_and_a_manifest_that_fits(site, parts, series):
    own = [part for part in parts.values() if part["series"] == series]
    paths = {part[column] for part in own for column in ("file", "keep_out_file", "dxf_file", "svg_file")}
    with zipfile.ZipFile(site / f"archives/cyclo-cad-{series}.zip") as archive:
        assert set(archive.namelist()) == paths | {"README.txt", "manifest.csv", "manifest.json"}
        assert json.loads(archive.read("manifest.json"))["parts"] == own
        assert all(archive.read(path) == (site / path).read_bytes() for path in paths)


def test_every_link_leads_to_a_file_and_every_page_disowns_the_maker(site):
    pages = list(site.rglob("*.html"))
    assert len(pages) == 63
    for page in pages:
        text = page.read_text(encoding="utf-8")
        assert "not affiliated with Sumitomo" in text and "not certified by the maker" in text
        links = {re.split("[#?]", link)[0] for link in re.findall(r'(?:href|src)="([^"]*)"', text)} - {"", "data:,"}
        assert [link for link in links if not (page.parent / link).is_file()] == []
        in_data = re.findall(r'"((?:models|data|frames)/[^"?]+)["?]', text)
        assert in_data and all((site / path).is_file() for path in in_data)


def test_the_viewer_comes_with_its_licence(site):
    assert "Three.js Authors" in (site / "assets/three.min.js").read_text(encoding="utf-8")[:200]
    licence = (site / "assets/three-LICENSE.txt").read_text(encoding="utf-8")
    assert "three.js authors" in licence and "Permission is hereby granted" in licence
