"""`cyclo-cad capacity`: its text, JSON, exit status and report."""

import json
import re
from xml.etree import ElementTree

import pytest
import yaml
from cyclo_test_rigs import cube, deg, mm, move, upright

import cyclo_cad
from cyclo_cad.machine.capacity.result import capacity_of
from cyclo_cad.report.capacity import capacity_outputs

LABEL = "<b>load</b> & co"


def machine(kg=20, **more):
    found = upright(arm=cube(0, 0, 30), gravity=(0, -1, 0), moves=[move(20, 2, 4), move(-20, 2, 4)], range=deg(-90, 90))
    found["parts"][LABEL] = cube(0, -500, 30, kg=kg) | {"fixed_to": "arm"}
    return found | {"payload": LABEL, "markers": {"tip": {"part": "arm", "at": mm(0, -1000, 30)}}} | more


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (path := tmp_path / "arm.yaml").write_text(yaml.safe_dump(content))
        return path

    return save


def test_the_command_and_the_api_agree(cli, saved):
    path = saved(machine())
    before, run = path.read_bytes(), cli("capacity", path, "--json")
    assert (run.status, run.err, path.read_bytes()) == (0, "", before)
    assert run.json == cyclo_cad.capacity(path)
    assert cyclo_cad.capacity(cyclo_cad.read_machine(machine())).items() <= run.json.items()
    assert run.json["markers"][0]["deflection_mm"] > 0


def test_the_text_has_each_figure_with_its_limit(cli, saved):
    run = cli("capacity", saved(machine()))
    assert re.search(r"Largest payload: 20\d\.\d kg, limited by drive, peak torque", run.out)
    assert re.search(r"Speed factor: [\d.]+, limited by drive, ", run.out)
    assert len(re.findall(r"[\d.]+ +[\d.]+  drive, ", run.out)) == 20
    assert "Deflection at tip" in run.out and "taken as rigid" in run.out


@pytest.mark.parametrize(("content", "flags", "status"), [(machine(300), (), 1), (machine(), ("--strict",), 3)])
def test_the_exit_status_is_that_of_the_machine_as_stated(cli, saved, content, flags, status):
    assert cli("capacity", saved(content), *flags).status == status


def test_bad_input_leaves_no_earlier_report(cli, saved, tmp_path):
    report = tmp_path / "arm.html"
    assert cli("capacity", saved(machine()), "--report", report).status == 0
    run = cli("capacity", saved(machine(payload="lead")), "--report", report)
    assert (run.status, run.out, report.exists()) == (2, "", False)
    assert "arm.yaml" in run.err and "there is no part or mass 'lead'" in run.err
    assert "end the name" in cli("capacity", saved(machine()), "--report", tmp_path / "arm.yaml").err


def test_a_gearbox_that_is_still_to_be_chosen_is_refused(cli, saved):
    content = machine()
    content["joints"]["drive"]["gearbox"] = "auto"
    run = cli("capacity", saved(content))
    assert run.status == 2 and "size" in run.err


def test_the_outputs_are_plain_json_with_a_chart_that_is_a_file():
    outputs = capacity_outputs(capacity_of(cyclo_cad.read_machine(machine())))
    assert json.loads(json.dumps(outputs, allow_nan=False)) == outputs
    texts = [
        text.text for text in ElementTree.fromstring(outputs["chart_svg"]).iter("{http://www.w3.org/2000/svg}text")
    ]
    assert {"200 kg", "40 kg", "as drawn"} <= set(texts)


def test_the_report_has_a_page_of_capacity_before_the_calculation(cli, saved, tmp_path, browser):
    found = cli("capacity", saved(machine()), "--json", "--report", report := tmp_path / "arm.html").json
    page = browser.new_page()
    page.goto(report.as_uri())
    section = page.locator("#capacity")
    words = section.inner_text()
    assert f"{found['payload_kg']:g} kg" in words and LABEL in words and "taken as rigid" in words
    assert section.locator("svg circle").count() == 20
    assert section.bounding_box()["height"] < 297 / 25.4 * 96
    assert page.locator("#capacity ~ #gearbox-1").count() == page.locator("#deflection").count() == 1
