"""`cyclo-cad measure` on files as people really have them."""

import gzip
import hashlib
import re
import subprocess
import sys

import cadquery as cq
import pytest
import yaml
from cyclo_test_shop import compound, design, plain, revolved, somewhere, write_nameless

from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.models.measuring import step_file

NAME = "F4CF-DA25-119"


@pytest.fixture(scope="module")
def solids():
    return plain(design(find_gearbox(NAME), length=71.25, housing_bolt_circle=147.5).envelope)


@pytest.fixture(scope="module")
def content(solids, tmp_path_factory):
    return write_nameless(compound(solids, somewhere(1)), tmp_path_factory.mktemp("step") / "a.step").read_bytes()


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def measure(content, *more, designation=NAME, name="maker.step"):
        if content is not None:
            (tmp_path / name).write_bytes(content)
        return cli("measure", designation, name, *more)

    return measure


def test_the_file_cites_the_model_and_the_other_commands_take_it(run, cli, content, tmp_path):
    done = run(content, "-o", "da25.yaml")
    assert (done.status, done.err) == (0, "")
    assert "Measured 17 dimensions of F4CF-DA25." in done.out
    shown = cli("show", NAME, "--overrides", "da25.yaml", "--json").json
    length = shown["dimensions"]["length"]
    assert (length["value"], length["provenance"]) == (71.25, "user")
    assert length["source"].endswith(f" maker.step, SHA-256 {hashlib.sha256(content).hexdigest()}")
    assert shown["unconfirmed"] == []
    assert run(None).out == (tmp_path / "da25.yaml").read_text()


def test_our_own_export_by_its_part_number(run, cli):
    cli("step", f"{NAME}-H50G", "-o", "maker.step")
    assert yaml.safe_load(run(None, designation=f"{NAME}-H50G").out)["adapters"]["H50G"]["motor_bolt_angle"] == "45 deg"


def test_our_own_estimates_do_not_come_back_as_the_makers(run, cli):
    cli("step", NAME, "-o", "maker.step")
    assert "one of cyclo-cad's own models" in run(None, "-o", "da25.yaml").out
    length = cli("show", NAME, "--overrides", "da25.yaml", "--json").json["dimensions"]["length"]
    assert length["source"].startswith("cyclo-cad's estimates in maker.step")


@pytest.mark.parametrize(("unit", "word"), [("INCH", b"'INCH'"), ("M", b"SI_UNIT($,.METRE.)"), ("CM", b".CENTI.")])
def test_the_unit_changes_nothing(run, solids, content, tmp_path, unit, word):
    compound(solids).exportStep("b.step", outputUnit=unit)
    compound(solids).exportStep("a.step")  # the unit is a setting of the whole process
    assert word in (other := (tmp_path / "b.step").read_bytes())
    assert yaml.safe_load(run(other).out)["dimensions"] == yaml.safe_load(run(content).out)["dimensions"]


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: b"\xef\xbb\xbf" + text.replace(b"\n", b"\r\n"),
        lambda text: b"\n/* it's a model */\n" + text + b"\0\0\x1a",
        lambda text: text.decode().encode("utf-16"),
        lambda text: text.replace(b"PRODUCT('',", "PRODUCT('減速機 #99999, Ø''s',".encode("shift_jis", "replace")),
    ],
)
def test_a_file_as_it_is_really_saved(run, content, saved):
    assert yaml.safe_load(run(saved(content), name='減速機 "1" #2.STP').out)["dimensions"]["length"] == "71.25 mm"


def test_loose_surfaces_for_threads_are_passed_over_but_not_a_part(run, solids, tmp_path):
    thread = cq.Solid.makeCylinder(4, 10, (42.5, 0, -10)).Faces()[0]
    assert run(write_nameless(compound([*solids.values(), thread]), tmp_path / "a.step").read_bytes()).status == 0
    for end in (-75, -99):  # short of the input shaft's end, and beyond it
        cover = revolved((30, -72), (60, -72), (60, end), (30, end)).Shells()[0]
        refused = run(write_nameless(compound([*solids.values(), cover]), tmp_path / "a.step").read_bytes())
        assert "a part of dia. 120 mm is only surfaces" in refused.err


def nested(content):
    usages = (
        f"#{900000 + 10 * level + at} = NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#{level + 1},#{level + 2},$);\n"
        for level in range(30)
        for at in range(3)
    )
    return content.replace(b"DATA;\n", f"DATA;\n{''.join(usages)}".encode())


@pytest.mark.parametrize(
    ("spoilt", "cause"),
    [
        (lambda text: b"", "not a STEP file"),
        (lambda text: b"solid gearbox\nfacet normal 0 0 1\n", "not a STEP file"),
        (gzip.compress, "this is an archive"),
        (lambda text: text[: len(text) // 2], "cut off"),
        (lambda text: re.sub(rb"#\d+ = PLANE\(.*\n", b"", text, count=1), "damaged: it refers to #"),
        (lambda text: text.replace(b"= PLANE(", b"= PLAIN(", 1), "damaged"),
        (lambda text: text.replace(b"= CIRCLE('',", b"= CIRCLE(", 1), "damaged"),
        (lambda text: text.replace(b"DATA;", b"DATA;" + b"ADVANCED_FACE" * 20000), "the limit is 20000"),
        (nested, "more than 5000 parts"),
    ],
)
def test_a_bad_file_is_refused(run, content, spoilt, cause, tmp_path):
    done = run(spoilt(content), "-o", "out.yaml")
    assert (done.status, done.out) == (2, "")
    assert re.fullmatch(f"cyclo-cad: maker.step: .*{cause}.*\n", done.err)
    assert [path.name for path in tmp_path.iterdir()] == ["maker.step"]


@pytest.mark.parametrize(
    ("converted", "cause"),
    [
        (lambda solid: solid.Shells()[0], "only surfaces"),
        (lambda solid: solid.toNURBS(), "NURBS"),
        (lambda solid: solid.scale(1 / 25.4), "scaled by 25.4, so it may state the wrong unit"),
    ],
)
def test_a_model_in_a_useless_form_is_refused(run, solids, converted, cause, tmp_path):
    done = run(write_nameless(compound(map(converted, solids.values())), tmp_path / "a.step").read_bytes())
    assert done.status == 2
    assert cause in done.err


def test_what_the_text_shows_is_refused_before_the_kernel_is_loaded(tmp_path):
    with (tmp_path / "huge.step").open("wb") as huge:
        huge.truncate(step_file.MAX_BYTES + 1)
    (tmp_path / "skin.step").write_text("ISO-10303-21;\nDATA;\n#1 = ADVANCED_FACE();\nEND-ISO-10303-21;")
    for name, cause in (("huge.step", "limit of 50 MB"), ("skin.step", "only surfaces")):
        script = f"import sys; from cyclo_cad.cli.main import main; status = main(['measure', '{NAME}', '{name}'])"
        script += "; print(status, 'OCP' in sys.modules)"
        done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
        assert done.stdout == "2 False\n"
        assert cause in done.stderr


def test_another_gearbox_is_refused_by_name(run, content):
    done = run(content, designation="F4CF-DA35-119")
    assert done.status == 2
    assert done.err.endswith("its largest diameter is 159 mm, where 189 mm is printed. It matches F4CF-DA25.\n")


def test_a_cyclo_6000_is_refused(run, content):
    assert "nothing tells its faces apart" in run(content, designation="CNH-6105-29").err


def test_no_file_is_lost(run, content, tmp_path):
    assert "this is an input" in run(content, "-o", "maker.step").err
    assert run(None, "-o", "da25.yaml").status == run(None, "-o", "da25.yaml").status == 0
    (tmp_path / "da25.yaml").write_text("mine")
    assert "may hold your figures" in run(None, "-o", "da25.yaml").err
    assert ((tmp_path / "da25.yaml").read_text(), (tmp_path / "maker.step").read_bytes()) == ("mine", content)
