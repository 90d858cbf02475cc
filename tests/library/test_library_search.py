"""The catalogue page in a browser: numbers, part numbers, the comparison, sorting and the chart."""

import json
import math
from itertools import combinations
from pathlib import PurePosixPath

import pytest
from playwright.sync_api import expect


def listed(page):
    return page.locator("#frames a.frame").all_text_contents()


def test_a_number_that_could_mean_two_is_refused_with_the_reason_in_every_field(visit):
    for path, form, count in (("index.html", "#filters", 6), ("frames/F4CF-DA25.html", "#motor", 4)):
        page = visit(path)
        fields = page.locator(f"{form} input:not([name=name])").all()
        assert len(fields) == count
        for field in fields:
            for text, mark in (("1.500", "point"), ("1,500", "comma")):
                field.fill(text)
                said = page.locator("#count").text_content()
                assert said.startswith(field.get_attribute("data-label"))
                assert f"“{text}” could mean 1500 or 1.5, since some write a {mark} after the thousands" in said
                assert field.get_attribute("aria-invalid") == "true"
                assert page.locator("#frames a.frame, [data-adapter]:visible").count() == 0
            field.fill("")


def test_each_way_out_that_the_message_offers_is_read(visit):
    page = visit("index.html#name=ECY-103&diameter=74.001")
    expect(page.locator("#count")).to_contain_text("Type 74001 or 74.0010.")
    for text, names in (("74001", ["ECY-103"]), ("74.0010", ["ECY-103"]), ("73,9990", []), ("0.500", [])):
        page.locator("[name=diameter]").fill(text)
        assert (listed(page), page.locator("#count").text_content()) == (names, f"{len(names)} of 62 frames")


def test_ratios_are_read_as_people_write_them(visit):
    page = visit("index.html#name=DA25")
    ranges = {"1:59": "59", "59:1": "59", "i = 41": "41", "90-50": "59, 89", "1:50 to 1:90": "59, 89", "-41": "29, 41"}
    for text, ratios in ranges.items():
        page.locator("[name=ratio]").fill(text)
        assert page.locator(".ratios").all_text_contents() == [ratios], text
    for text, cause in (("50-1.500", "could mean 1500"), ("1-2-3", "a ratio or a range"), ("many", "cannot read")):
        page.locator("[name=ratio]").fill(text)
        expect(page.locator("#count")).to_contain_text(cause)


@pytest.mark.parametrize(
    ("text", "opened", "file"),
    [
        ("f4cf–da25–119–h50g", "F4CF-DA25-119-H50G", "F4CF-DA25-H50G.step"),
        ("F4CF_DA35 41 n60g keep-out", "F4CF-DA35-41-N60G", "F4CF-DA35-N60G-keep-out.step"),
        ("F4CF-DA25-H50G.step", "F4CF-DA25-29-H50G", "F4CF-DA25-H50G.step"),
        ("F2C-T255-118,5", "F2C-T255-118.5", "F2C-T255.step"),
    ],
)
def test_a_part_number_opens_that_very_part(visit, text, opened, file):
    page = visit("index.html")
    page.locator("[name=name]").fill(text)
    page.locator("#frames a.frame").click()
    expect(page.locator("h1")).to_have_text(opened)
    expect(page.locator("#file-name")).to_have_text(file)


def test_every_part_number_and_file_of_the_manifest_is_found(visit, site):
    wanted = {}
    for part in json.loads((site / "manifest.json").read_bytes())["parts"]:
        if part["adapter"] in (None, "H50G", "M60L", "Z45G"):
            wanted[part["part_number"].lower()] = [[part["frame"], part["adapter"] or "", part["ratio"]]]
            wanted.setdefault(PurePosixPath(part["file"]).name, wanted[part["part_number"].lower()])
    find = """texts => texts.map((text) => [...findParts(data.frames, text).parts]
      .map(([frame, part]) => [frame.name, part.adapter, part.gearboxes[0].ratio]))"""
    assert len(wanted) > 400
    assert dict(zip(wanted, visit("index.html").evaluate(find, list(wanted)), strict=True)) == wanted


def test_a_part_number_finds_its_frame_while_it_is_typed_and_a_wrong_one_is_explained(visit):
    page = visit("index.html")
    for letter in "F4CF-DA25-119-H50G":
        page.locator("[name=name]").press(letter)
        assert "F4CF-DA25" in listed(page)
    wrong = {
        "F4CF-DA25-119-X99G": "F4CF-DA25 has no adapter X99G.",
        "F4CF-DA25-120-H50G": "F4CF-DA25 has no ratio 120. It has 29, 41, 59, 89, 119.",
        "<b>RV-20E": "No type code or part number in this library holds “<b>RV-20E”.",
    }
    for text, cause in wrong.items():
        page.locator("[name=name]").fill(text)
        expect(page.locator("#count")).to_contain_text(cause)
        assert listed(page) == []


def test_the_comparison_follows_the_filters_and_opens_no_gearbox_that_fails_them(visit):
    page = visit("index.html#compare=F4CF-DA35+F4C-C25")
    peaks = page.locator("#comparison tr").filter(has_text="Peak torque").locator("td")
    assert peaks.all_text_contents() == ["1393–1960", "1030"]
    page.locator("[name=ratio]").fill("41")
    page.locator("[name=name]").fill("ECY")  # looking for a third frame does not disqualify the first
    assert peaks.first.text_content() == "1960"
    failing = page.locator("#comparison thead th").filter(has_text="F4C-C25")
    expect(failing).to_contain_text("No ratio meets the filters")
    assert failing.get_by_role("link").count() == 0
    failing.get_by_role("button", name="Remove").click()
    assert peaks.all_text_contents() == ["1960"]
    page.locator("#comparison").get_by_role("link").click()
    expect(page.locator("h1")).to_have_text("F4CF-DA35-41")


def test_a_phone_says_when_the_comparison_goes_on_to_the_side(visit):
    page = visit("index.html#compare=F4C-C25+ECY-103+F2CF-UA80", width=390)
    expect(page.locator("#more-columns")).to_be_visible()
    page.get_by_role("button", name="Remove ECY-103").click()
    expect(page.locator("#more-columns")).to_be_hidden()


def test_back_reload_and_the_mastheads_links_keep_the_search_and_its_order(visit):
    page = visit("index.html#series=ECY")
    for _ in ("ascending", "descending"):
        page.get_by_role("button", name="Mass").click()

    def is_kept():
        expect(page.locator("#frames a.frame")).to_have_text(["ECY-107", "ECY-105", "ECY-103"])
        expect(page.locator("[aria-sort=descending]")).to_contain_text("Mass")

    page.get_by_role("link", name="Bulk downloads").click()
    expect(page.locator("#downloads")).to_be_in_viewport()
    is_kept()
    page.reload()
    is_kept()
    for way_back in (page.go_back, page.locator("nav a").first.click, page.locator("nav a").last.click):
        page.locator("#frames").get_by_role("link", name="ECY-103").click()
        expect(page.locator("h1")).to_have_text("ECY-103-50")
        way_back()
        is_kept()
    expect(page.locator("#downloads")).to_be_in_viewport()


def test_the_search_works_where_a_browser_forbids_storage(visit):
    forbid = "Object.defineProperty(window, 'sessionStorage', { get() { throw new Error('denied'); } })"
    page = visit("index.html#series=ECY", script=forbid)
    page.get_by_role("link", name="Bulk downloads").click()
    page.wait_for_url("**#series=ECY")
    assert len(listed(page)) == 3


def test_a_phone_can_sort(visit):
    page = visit("index.html#name=T255", width=360)
    assert listed(page) == ["F2C-T255", "F2CF-T255"]
    page.get_by_label("Sort by").select_option(label="Outer diameter, largest first")
    assert listed(page) == ["F2CF-T255", "F2C-T255"]


@pytest.mark.parametrize("width", [360, 1366])
def test_no_mark_of_the_chart_hides_another_and_every_frame_can_be_reached(visit, width):
    page = visit("index.html", width=width)
    discs = page.evaluate("""[...document.querySelectorAll("#chart .mark > circle:last-of-type")].map((circle) => {
      const { stroke, strokeWidth } = getComputedStyle(circle), size = (name) => circle[name].baseVal.value;
      return [[size("cx"), size("cy")], size("r") + (stroke === "none" ? 0 : parseFloat(strokeWidth) / 2)];
    })""")
    assert all(math.dist(a, b) >= a_radius + b_radius - 0.01 for (a, a_radius), (b, b_radius) in combinations(discs, 2))
    reached = page.locator("#chart a title").all_text_contents()
    for group in page.locator("#chart .group").all():
        group.click()
        members = page.locator("#group a").all_text_contents()
        assert len(members) == int(group.locator("text").text_content())
        reached += members
    assert sorted(label.partition(":")[0] for label in reached) == sorted(listed(page))


def test_a_dot_opens_a_ratio_that_has_its_torque(visit):
    page = visit("index.html#name=FC-A25G")
    expect(page.locator("#chart a title")).to_contain_text("460 Nm")  # ratio 29 has only 373 Nm
    page.locator("#chart a").click()
    expect(page.locator(".key-figures:visible")).to_contain_text("460 Nm")
