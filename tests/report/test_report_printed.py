"""The page to sign and the data sheet on paper, in two browsers, and the report on a phone."""

import io
import re
from dataclasses import replace
from pathlib import Path

import pytest
import yaml
from cyclo_test_arms import random_arm
from cyclo_test_checker import having, parsed, words
from pypdf import PdfReader

import cyclo_cad
from cyclo_cad.report.entry import ReportEntry, SourceFile
from cyclo_cad.report.html import report_html
from cyclo_cad.report.machine import machine_report

EXAMPLES = Path(__file__).parents[2] / "examples"
CASE = EXAMPLES / "catalogue-example.yaml"
WIDE = "WWWWWWW MMMMMMMMMMMM " * 30
OPEN = tuple(f"The part 'Bracket {at}' has no material, so its mass is unknown. Give it one." for at in range(60))
MANY_CHECKS = {
    "cycle": [{"time": "1 s", "output_speed": "10 rpm", "torque": "300 Nm"}],
    "output_load": {"radial": "2000 N", "distance": "900 mm", "axial": "-700 N"},
    "input_load": {"radial": "100 N", "distance": "20 mm", "axial": "50 N"},
    "load_inertia": "12 kg m2",
    "required_life": "7000 h",
    "emergency_stop": {"by": "brake"},
    "limits": {"windup": "5 arcmin", "tilt": "3 arcmin", "frequency": "10 Hz"},
    "motor": {"name": "Motor", "inertia": "0.8 kg cm2", "peak_torque": "9 Nm", "brake_torque": "4 Nm"},
}
ONLY_THE_SUMMARY = "document.querySelectorAll('section:not(#summary)').forEach(section => section.remove())"
BROKEN_NUMBERS = """() => {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), broken = [];
    for (let text; (text = walker.nextNode()); ) {
        if (text.parentElement.closest('svg, code')) continue;
        for (const found of text.data.matchAll(/((?<![\\w-])-)?\\d[\\d.]*(e-?\\d+)?/g)) {
            const range = new Range();
            range.setStart(text, found.index);
            range.setEnd(text, found.index + found[0].length);
            const boxes = [...range.getClientRects()].filter(box => box.width);
            if (new Set(boxes.map(box => Math.round(box.top))).size > 1) broken.push(found[0]);
        }
    }
    return broken;
}"""


def troubled(**case):
    lists = {"open_items": OPEN, "masses_left_out": OPEN[:9], "warnings": (WIDE, *OPEN[:7])}
    return cyclo_cad.check("F4CF-DA25-119", replace(cyclo_cad.read_case(MANY_CHECKS | case), **lists), strict=True)


def six_axes():
    machine = random_arm(1, 6)
    for joint in machine["joints"].values():
        joint |= {"gearbox": "F4CF-DA35-119", "motor": {"inertia": "8 kg cm2"}}
    machine = cyclo_cad.read_machine(machine)
    drives = (
        replace(at, case=replace(at.case, open_items=OPEN[number::6])) for number, at in enumerate(machine.drives)
    )
    return machine_report(cyclo_cad.check_machine(replace(machine, drives=tuple(drives))), SourceFile("robot.yaml"))


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    wide = SourceFile(WIDE, "0" * 64, WIDE, "unsaved changes", WIDE, WIDE)
    one = ReportEntry(troubled(), WIDE, adapter="H50G")
    pages = {
        "plain": report_html(cyclo_cad.check("F4C-C25-119", CASE), SourceFile.of(CASE)),
        "one troubled": report_html(one, wide, OPEN[:5]),
        "six axes": six_axes(),
        "twelve troubled": report_html([replace(one, label=f"{at} {WIDE}") for at in range(12)], wide, (WIDE, *OPEN)),
        "stages": machine_report(cyclo_cad.check_machine(EXAMPLES / "slewing-machine.yaml"), SourceFile("crane.yaml")),
    }
    folder = tmp_path_factory.mktemp("reports")
    for name, html in pages.items():
        (folder / f"{name}.html").write_text(html, "utf-8")
    return {name: folder / f"{name}.html" for name in pages}


class Chromium:
    """What the tests use of the Firefox fixture."""

    def __init__(self, page):
        self.page, self.click = page, page.click

    def open(self, path):
        self.page.goto(path.as_uri())

    def type(self, selector, text):
        self.page.click(selector)
        self.page.keyboard.insert_text(text)

    def run(self, script):
        return self.page.evaluate(f"() => {{ {script} }}")

    def pdf(self):
        return self.page.pdf(prefer_css_page_size=True)


@pytest.fixture(params=["chromium", "firefox"])
def either(request):
    if request.param == "firefox":
        yield request.getfixturevalue("firefox")
        return
    page = request.getfixturevalue("browser").new_page()
    yield Chromium(page)
    page.close()


def printed(tab):
    """Return each page's text, without spaces: a PDF has places for letters, and no words."""
    pages = PdfReader(io.BytesIO(tab.pdf())).pages
    assert all((page.mediabox.width, page.mediabox.height) == pytest.approx((595.3, 841.9), abs=1.5) for page in pages)
    return ["".join(page.extract_text().split()) for page in pages]


def summary_of(path):
    return next(parsed(path.read_text("utf-8")).iter("section"))


def test_the_report_starts_with_the_page_to_sign(either, reports):
    either.open(reports["plain"])
    first, second, *_, last = printed(either)
    assert re.search("Project.*Revision.*Author.*PASS.*F4C-C25-119.*Approved.*beforeordering", first)
    assert "Approved" not in second and "Sourceofthe" in second
    assert re.search("Applicationdataforthemaker.*Companyandcontact", last)


@pytest.mark.parametrize("name", ["one troubled", "six axes", "twelve troubled"])
def test_the_summary_stays_one_page_however_much_is_open(either, reports, name):
    either.open(reports[name])
    either.run(ONLY_THE_SUMMARY)
    (page,) = printed(either)
    assert re.search(r"Openitems\(\d+\)\d+notshownhere.*Approved", page)


@pytest.mark.parametrize("name", ["one troubled", "six axes", "twelve troubled"])
def test_what_the_summary_leaves_out_is_counted_and_listed_where_it_points(reports, name):
    page = parsed(reports[name].read_text("utf-8"))
    summary, *others = page.iter("section")
    ids, listed = {at.get("id") for at in page.iter()}, {words(item) for at in others for item in at.iter("li")}
    assert {link.get("href")[1:] for link in page.iter("a")} <= ids
    assert set(OPEN) <= listed
    counts = {}
    for block in having(summary, "attention"):
        title, total, left = re.match(r"(.*) \((\d+)\)(?: (\d+) not shown)?", words(block.find("h3"))).groups()
        assert len(list(block.iter("li"))) + int(left or 0) == int(total)
        counts[title] = int(total)
    assert counts["Open items"] >= len(OPEN)


def test_checks_and_gearboxes_without_a_row_are_counted_and_the_worst_have_one(reports):
    asked = [check for check in troubled().checks if check.status != "not_requested"]
    assert f"{len(asked) - 7} more checks" in words(summary_of(reports["one troubled"]))
    passing = cyclo_cad.check("F4C-C25-119", CASE)
    failing = cyclo_cad.check("F4C-C25-119", replace(passing.case, peak_torque_nm=9000.0))
    entries = [ReportEntry(failing if at == 11 else passing, f"Axis {at}") for at in range(1, 12)]
    text = words(next(parsed(report_html(entries)).iter("section")))
    assert "Axis 11 F4C-C25-119 fail" in text and "2 more gearboxes (2 pass)" in text


@pytest.mark.parametrize("command", ["check", "verify", "capacity"])
def test_flags_give_project_revision_and_author_and_nothing_else_does(cli, tmp_path, command):
    report, machine = tmp_path / "report.html", tmp_path / "wheel.yaml"
    machine.write_text(
        "parts: {wheel: {mass: 9 kg, centre: [0 mm, 0 mm, 50 mm]}}\n"
        "joints: {axis: {between: [ground, wheel], at: [0 mm, 0 mm, 0 mm], axis: [0, 0, 1], gearbox: F4C-C25-119}}"
    )
    given = [command, *(["F4C-C25-119", CASE] if command == "check" else [machine])]
    cli(*given, "--report", report, "--project", "Cell <4> & Größe", "--revision", "C")
    summary = summary_of(report)
    assert "Project Cell <4> & Größe Revision C Author File" in words(summary)
    assert [field.get("aria-label") for field in having(summary, "blank")] == ["Author"]
    refused = cli(*given, "--author", "Design office")
    assert refused.status == 2 and "add --report" in refused.err


def test_all_that_is_typed_into_a_field_is_printed(either, reports):
    either.open(reports["plain"])
    fields = ("Project", "Nominal speed", "Its bore", "Description", "Company and contact")
    typed = {name: " ".join(f"{'pqrsu'[number]}{at}" for at in range(45)) for number, name in enumerate(fields)}
    for name, text in typed.items():
        either.type(f"[aria-label='{name}']", text)
    pages = "".join(printed(either))
    assert [name for name, text in typed.items() if text.replace(" ", "") not in pages] == []


def test_only_one_answer_can_be_ticked_and_each_gearbox_has_its_own(either, reports):
    either.open(reports["stages"])
    either.click("""label:nth-of-type(1) > [name="1 Maker's adapter"]""")
    either.click("""label:nth-of-type(2) > [name="1 Maker's adapter"]""")
    either.click("""label:nth-of-type(1) > [name="2 Maker's adapter"]""")
    ticked = (
        "return [...document.querySelectorAll('label:not(.unanswered) :checked')].map(box => box.labels[0].innerText)"
    )
    assert either.run(ticked) == ["no", "yes"]
    either.click(""".unanswered > [name="2 Maker's adapter"]""")
    assert either.run(ticked) == ["no"]
    assert either.run("return document.querySelectorAll('input:not([type=radio]), textarea').length") == 0


@pytest.mark.parametrize("name", ["plain", "stages"])
def test_on_a_phone_no_number_breaks_and_the_page_does_not_scroll_sideways(browser, reports, name):
    page = browser.new_page()
    page.goto(reports[name].as_uri())
    for width in (320, 390, 720):
        page.set_viewport_size({"width": width, "height": 700})
        assert page.evaluate(BROKEN_NUMBERS) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    page.close()


def test_a_bar_near_its_limit_looks_different(browser):
    page, looks = browser.new_page(), []
    for torque_nm in (100.0, 1600.0, 1950.0, 2100.0):  # of 2060 Nm
        case = replace(cyclo_cad.read_case(CASE), emergency_stop_torque_nm=torque_nm)
        page.set_content(report_html(cyclo_cad.check("F4C-C25-119", case)))
        bar = page.locator("#summary tr", has_text="Emergency stop torque").locator(".bar span")
        looks.append(bar.evaluate("bar => getComputedStyle(bar).background"))
    page.close()
    assert looks[0] == looks[1] and len(set(looks)) == 3


def test_no_rounding_noise_is_printed(reports):
    for name in ("stages", "six axes"):
        text = words(parsed(reports[name].read_text("utf-8")).find("body"))
        assert re.findall(r"\S*(?:\de-\d|0\.0000000)\S*", text) == []


def test_the_page_to_sign_marks_a_typed_rating_and_names_the_bolts_that_a_pass_needs():
    result = cyclo_cad.check("CHHM5-6135-R2-29", EXAMPLES / "conveyor.yaml")
    text = words(next(parsed(report_html(result)).iter("section")))
    assert "Mean torque user" in text and "typed in by the user" in text and "grade above 8.8" in text


def test_a_failing_motor_has_a_row_among_many_gearboxes_and_a_strong_one_the_first_warning():
    def with_motor(peak_nm, **case):
        content = yaml.safe_load(CASE.read_bytes()) | {"motor": {"peak_torque": f"{peak_nm} Nm"}}
        return cyclo_cad.check("F4C-C25-119", replace(cyclo_cad.read_case(content), **case))

    results = [*[with_motor(50, warnings=OPEN)] * 13, with_motor(1)]
    summary = next(
        parsed(report_html([ReportEntry(at, f"Axis {n}") for n, at in enumerate(results, 1)])).iter("section")
    )
    assert "Motors: 1 fail" in words(summary) and "Axis 14" in words(having(summary, "overview")[0])
    assert "The motor can overload the gearbox" in words(next(summary.iter("li")))


def test_the_page_to_sign_of_a_machine_names_estimates_and_strict_mode():
    result = cyclo_cad.check_machine(EXAMPLES / "slewing-machine.yaml", strict=True)
    text = words(next(parsed(machine_report(result, SourceFile("crane.yaml"))).iter("section")))
    assert "Strict mode" in text and "rest on an estimate" in text
