"""The report in a real browser."""

import hashlib
import math
import re
import struct
import zlib
from dataclasses import fields, replace
from datetime import datetime

import numpy as np
import pytest
from cyclo_test_checker import on_a_calculator

from cyclo_cad.cases import keys
from cyclo_cad.cases.cycle import Cycle
from cyclo_cad.cases.input_stage import InputStage
from cyclo_cad.cases.load_case import DriveElement, Factors, LoadCase, UserRatings
from cyclo_cad.cases.reader import parse_case
from cyclo_cad.cases.shaft_loads import ShaftLoads
from cyclo_cad.cases.stop_states import StopState, StopStates
from cyclo_cad.catalogue.designation import find_gearbox
from cyclo_cad.catalogue.gearbox import editions, frames
from cyclo_cad.checks.procedure import check_gearbox
from cyclo_cad.report.entry import Arrow, Picture, ReportEntry, SourceFile
from cyclo_cad.report.html import report_html

CYCLE = """
cycle:
  - {time: 0.3 s, input_speed: 1250 rpm, torque: 600 Nm}
  - {time: 3.0 s, input_speed: 2500 rpm, torque: 250 Nm}
  - {time: 0.3 s, input_speed: 1250 rpm, torque: 400 Nm}
  - {time: 3.6 s, input_speed: 0 rpm, torque: 0 Nm}
"""
EXAMPLE = f"""{CYCLE}
max_input_speed: 2500 rpm
emergency_stop_torque: 1700 Nm
output_load: {{radial: 4116 N, distance: 55 mm, axial: 0 N}}
factors: {{coupling: 1.25, shock: 1.0}}
"""
EVERYTHING = """
cycle:
  - {time: 0.5 s, output_speed: 10 rpm, torque: 300 Nm}
  - {time: 1 s, output_speed: -15 rpm, torque: -120 Nm}
  - {time: 2 s, output_speed: 0 rpm, torque: 40 Nm}
output_load:
  - {name: lifting, radial: 2000 N, distance: 900 mm, axial: -700 N, moment: 80 Nm}
  - {name: resting, radial: 500 N, distance: -20 mm, axial: 300 N}
input_load: {radial: 100 N, distance: 20 mm, axial: 50 N}
output_element: {pitch_radius: 200 mm, distance: 30 mm}
factors: {coupling: 1.25, shock: 1.2}
required_life: 7000 h
load_inertia: 12 kg m2
ambient_temperature: [5 °C, 35 °C]
emergency_stop: {by: both}
limits: {windup: 5 arcmin, tilt: 3 arcmin, frequency: 10 Hz}
motor: {inertia: 8 kg cm2, peak_torque: 9 Nm, brake_torque: 4 Nm, rated_torque: 3 Nm, shaft_diameter: 19 mm}
"""
HOSTILE = '</style></title></textarea><img src=x onerror="document.title=1"><script>document.title=1</script>&lt;"\'\\'
PRINTED_WIDTH_PX = round(180 / 25.4 * 96)  # A4 less its margins

OVERFLOWING = """() => [...document.querySelectorAll('body *')].filter(element => {
    const box = element.getBoundingClientRect(), holder = element.parentElement.closest('svg, td, th, body');
    const room = holder.getBoundingClientRect();
    const beside = box.left < room.left - 1 || box.right > room.right + 1;
    const aboveOrBelow = box.top < room.top - 1 || box.bottom > room.bottom + 1;
    return box.width && (beside || (holder.tagName == 'svg' && aboveOrBelow));
}).map(element => element.outerHTML.slice(0, 120))"""


def result_of(case=EXAMPLE, designation="F4C-C25-119", **changes):
    return check_gearbox(find_gearbox(designation), replace(parse_case(case), **changes))


@pytest.fixture
def show(browser, tmp_path):
    """Opens a report as it is printed. It must ask for nothing, log nothing, and stay within the page."""
    page = browser.new_page(viewport={"width": PRINTED_WIDTH_PX, "height": 1000})
    page.emulate_media(media="print")
    file, complaints = tmp_path / "shown.html", []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("request", lambda asked: asked.url.startswith((file.as_uri(), "data:")) or complaints.append(asked.url))

    def opened(html):
        file.write_text(html, "utf-8")
        page.goto(file.as_uri())
        assert complaints == []
        assert page.evaluate(OVERFLOWING) == []
        return page

    yield opened
    page.close()


def rows(page, selector):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText.trim()))"
    return page.locator(f"{selector} tbody tr").evaluate_all(script)


def test_the_command_writes_the_catalogues_example(cli, show, tmp_path):
    case, report = tmp_path / "axis.yaml", tmp_path / "report.html"
    case.write_text(EXAMPLE, "utf-8")
    assert cli("check", "F4C-C25-119", case, "--report", report).status == 0
    page = show(report.read_text("utf-8"))
    front = page.inner_text("section")
    for fact in ("F4C-C25-119", "EU 2021", "axis.yaml", hashlib.sha256(case.read_bytes()).hexdigest()):
        assert fact in front
    assert re.search(r"PASS.*emergency stop torque, at 82\.5 %.*Not requested.*input radial", front, re.S)
    summary = {row[0]: row[1:] for row in rows(page, ".summary")}
    assert next(iter(summary)) == "Emergency stop torque"
    assert summary["Mean torque"] == ["299.7", "380", "Nm", "78.9 %", "pass", "EU 2021, Table C-3"]
    assert summary["Output moment"][:2] == ["893.7", "1850"]
    assert summary["Input radial load"][:5] == ["–", "–", "N", "–", "not requested"]
    assert rows(page, ".summed")[-1][3:] == ["tC = 7.2", "Σtn = 8250", "ΣtnT = 2.2219e11"]
    assert "= 55 - 43.3 + 162" in page.inner_text("[data-check=output_moment]")
    text = page.text_content("body")
    for fact in ("1000 stops", "10.9", "33.4 Nm", "Multemp", "FR2, radial: 4116 N", "299.7 Nm at 2292 rpm"):
        assert fact in text


def test_it_prints_on_a4_with_the_data_sheet_on_one_last_page(show):
    times = np.linspace(0.1, 6, 600)
    cycle = Cycle.of(np.full(600, 0.01), 20 * np.sin(times), 300 * np.cos(times), "output", sampled=True)
    page = show(report_html(result_of(EVERYTHING, "F4CF-DA25-119", cycle=cycle)))
    boxes = re.findall(rb"/MediaBox \[0 0 ([0-9.]+) ([0-9.]+)\]", page.pdf(prefer_css_page_size=True))
    assert 6 <= len(boxes) <= 16
    assert np.array(boxes, dtype=float) == pytest.approx(np.tile([595.3, 841.9], (len(boxes), 1)), abs=1)
    sheet = page.locator("section").last
    assert sheet.bounding_box()["height"] < (297 - 32) / 25.4 * 96
    assert re.search(r"Application data.*consult\s+Mean speed.*119 : 1.*Peak torque\s+9 Nm", sheet.inner_text(), re.S)


TYPES = {(name, frame.series, frame.type): frame.gearboxes[0] for name in editions() for frame in frames(edition=name)}


@pytest.mark.parametrize("kind", TYPES, ids=" ".join)
def test_a_calculator_gives_each_worked_line_for_every_type(show, kind):
    page = show(report_html(check_gearbox(TYPES[kind], parse_case(EVERYTHING))))
    lines = page.locator(".worked").evaluate_all(
        "all => all.map(e => [e.innerText, e.closest('tr').cells[2].innerText])"
    )
    assert len(lines) >= 3
    for formula, shown in lines:
        assert on_a_calculator(formula) == pytest.approx(float(shown.split()[0]), rel=1e-3), formula
    assert "FA2, axial" in page.text_content("svg")
    assert not re.search(r"\b(None|nan|inf)\b", page.text_content("body"))


def test_inputs_are_marked_and_what_is_absent_is_not_zero(show):
    page = show(report_html(result_of(f"{CYCLE}output_load: {{axial: 100 N}}\nfactors: {{shock: 1.2}}")))
    cells = {row[0]: row[1:] for row in rows(page, "section:not(.sheet)")}
    assert cells["Shock factor"][:2] == ["1.2", "supplied"]
    assert cells["Coupling factor"][:2] == ["1", "default"]
    assert cells["throughout"] == ["not given", "not given", "100", "supplied"]
    assert re.search("Not given: .*emergency stop torque.*input load", page.inner_text("body"))
    assert ["Input", *["not given"] * 4] in rows(page, ".sheet")


def test_every_part_of_a_case_shows_among_the_inputs():
    changes = {
        "name": "Axis 2",
        "fixed": "flange",
        **dict.fromkeys(keys.FLAGS, True),
        "conditions": ("dust",),
        "gravity": (0.0, 0.0, -1.0),
        "basis": "dynamic",
        "starting_load": "square law",
        "ratings": (UserRatings("6135-29", 1450.0),),
        "input_factors": Factors(shock=1.3),
        "input_element": DriveElement(30.0, 20.0),
        "input_stage": InputStage(2.0),
        "stop_states": StopStates((StopState("at 1 s", 2.0, 3.0, 4.0),)),
    }
    changes |= dict.fromkeys(("open_items", "masses_left_out", "notes"), ("a remark",))
    changes |= {key.attribute: 119.0 for key in keys.CASE.values()}
    result, full = result_of("stroke: 90 deg"), parse_case(EVERYTHING)

    def report(case):  # the checks stay as they are
        return report_html(replace(result, case=case), written=datetime(2026, 1, 1))

    plain = report(result.case)
    for name in {field.name for field in fields(LoadCase)} - {
        "warnings",
        "motor_open_items",
        "agreed",
    }:  # those come with the result
        assert report(replace(result.case, **{name: changes.get(name, getattr(full, name))})) != plain, name


def test_a_table_that_is_read_between_its_columns_is_shown(show):
    page = show(report_html(result_of(f"{CYCLE}input_load: {{radial: 196 N, distance: 25 mm}}")))
    assert "841 N at 600" in page.inner_text("[data-check=input_radial]")


def test_open_items_masses_and_a_dry_gearbox_stand_on_the_first_page(show):
    gearbox = frames("T")[0].gearboxes[0].designation
    result = result_of(CYCLE, gearbox, open_items=("Arm has no material",), masses_left_out=("Cable",), basis="swept")
    front = show(report_html(result)).inner_text("section")
    assert front.count("Arm has") == 1
    for fact in ("Arm has no material", "Cable", "swept", "must be filled"):
        assert fact in front


@pytest.mark.parametrize(
    ("cases", "problems", "verdict"),
    [
        ([EXAMPLE, EXAMPLE], [], "PASS"),
        ([EXAMPLE], ["A load belongs to no gearbox"], "INCONCLUSIVE"),
        ([EXAMPLE, "stroke: 90 deg"], [], "INCONCLUSIVE"),
        ([EXAMPLE, EXAMPLE.replace("1700", "9000")], ["A link is broken"], "FAIL"),
        ([], [], "INCONCLUSIVE"),
    ],
)
def test_a_document_passes_only_if_everything_in_it_does(show, cases, problems, verdict):
    page = show(report_html([result_of(case) for case in cases], SourceFile("robot.FCStd", "ab" * 32, "C"), problems))
    assert page.inner_text(".verdict strong") == verdict
    assert all(text in page.inner_text("section") for text in ("robot.FCStd", "Revision\tC", *problems))
    assert page.locator(".sheet").count() == len(cases)


@pytest.mark.parametrize("problems", [0, 1])
@pytest.mark.parametrize("text", [HOSTILE, '"}</style><b id=x>', "W" * 300, "Größe 减速机\ud800\0\u202e"], ids=range(4))
def test_labels_stay_text(show, text, problems):
    def report(words):
        loads = ShaftLoads.of([[100, 0, 0], [0, 0, 5]], [[0, 9], [0, 0]], 90, [words, words])
        lists = dict.fromkeys(("open_items", "masses_left_out", "notes", "warnings"), (words,))
        cycle = replace(parse_case(CYCLE).cycle, description=words)
        result = result_of(name=f"{words}.", output_load=loads, cycle=cycle, **lists)
        picture = Picture(None, [[(0, 0, 0), (0, 300, 50)]], [Arrow(words, (0, 300, 50), (0, -1, 0))], words)
        entry = ReportEntry(result, words, picture, adapter=words)
        return report_html(entry, SourceFile(words, words, words, words), [words] * problems)

    # The summary lists only what it has room for.
    every = "[...document.querySelectorAll(':not(#summary .attention *)')]"
    elements = f"{every}.map(e => e.tagName + e.getAttributeNames())"
    plain = show(report("plain")).evaluate(elements)
    page = show(report(text))
    assert page.evaluate(elements) == plain
    assert page.locator("#summary li *").count() == 0
    assert page.inner_text("body").count(re.sub("[\ud800\0\u202e]", "\ufffd", text)) >= 12


def test_a_million_steps_keep_their_peak_and_their_sums_in_a_small_page(show):
    torques = np.full(1_000_000, 100.0)
    torques[654_321] = 1030  # the limit, whose line shows where the peak must reach
    speeds = np.where(np.arange(1_000_000) < 400_000, 1000.0, 0)
    cycle = Cycle.of(np.full(1_000_000, 1e-4), speeds, torques, "input", sampled=True)
    many = ShaftLoads.of(np.outer(np.arange(5000), [1, 0, 0]), np.zeros((5000, 2)), 0)
    html = report_html(result_of(cycle=cycle, output_load=many))
    assert len(html) < 300_000
    page = show(html)
    plot = page.locator("svg[aria-label^='Torque in Nm']").first
    tops = [plot.locator(f"path[stroke-width='{width}']").first.evaluate("e => e.getBBox().y") for width in (1.5, 1.2)]
    assert tops[0] == pytest.approx(tops[1], abs=0.2)
    assert rows(page, ".summed")[-1][2:] == ["tC = 100", "Σtn = 40000", "ΣtnT = 4e10"]
    assert "load state 5000" in page.inner_text("body")


def test_a_screenshot_is_embedded(show):
    def chunk(data):
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))

    parts = (b"IHDR" + struct.pack(">II5B", 2000, 1, 8, 0, 0, 0, 0), b"IDAT" + zlib.compress(bytes(2001)), b"IEND")
    png = b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, parts))
    page = show(report_html(ReportEntry(result_of(), picture=Picture(png))))
    assert page.locator("img").evaluate("image => image.naturalWidth") == 2000


def test_a_weight_points_down_whichever_way_the_gearbox_is_turned(show):
    for gravity in ((0.0, -1.0, 0.0), (1.0, 0.0, 0.0), (0.0, 0.0, 1.0), (0.0, 0.6, -0.8)):
        picture = Picture(arrows=[Arrow("Weight", (200, 100, 50), gravity)])
        page = show(report_html(ReportEntry(result_of(gravity=gravity), picture=picture)))
        shaft = page.get_attribute("svg[aria-label^='The assembly'] path[stroke-width='2']", "d")
        assert rows(page, ".arrows")[0][:3] == ["1", "Weight", "200, 100, 50"]
        x1, y1, x2, y2 = map(float, re.findall("[0-9.]+", shaft))
        assert x1 == pytest.approx(x2, abs=0.2) and y2 > y1 + 20


@pytest.mark.parametrize(
    "case",
    [
        LoadCase(),
        LoadCase(cycle=Cycle.of([5], [0], [0], "input")),
        LoadCase(cycle=Cycle.of([1, 1], [math.nan, 0], [1, 1], "input"), peak_torque_nm=math.inf),
        LoadCase(output_load=ShaftLoads.of([math.nan, 0, 0], [0, 0], 0), gravity=(0.0, 0.0, 1.0)),
        LoadCase(output_load=ShaftLoads.of(np.zeros((0, 3)), np.zeros((0, 2)), 0)),
        parse_case(EXAMPLE.replace("600 Nm", "1e15 Nm").replace("0.3 s", "1e-9 s").replace("55 mm", "-1e12 mm")),
    ],
    ids=["empty", "at rest", "no numbers", "no forces", "no states", "huge"],
)
def test_a_case_that_cannot_pass_still_gets_its_report(show, case):
    page = show(report_html(check_gearbox(find_gearbox("F4C-C25-119"), case)))
    assert page.inner_text(".verdict strong") in ("FAIL", "INCONCLUSIVE")
