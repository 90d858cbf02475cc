"""The ledger in the report, in a real browser."""

import pytest

MACHINE = """
format: 1
gravity: [0, 0, -1]
parts:
  column: {mass: 90 kg, centre: [0 mm, 0 mm, -300 mm], fixed_to: ground}
  arm: {mass: 12 kg, centre: [200 mm, 0 mm, 50 mm]}
  "<b>tool</b>": {mass: 2.5 kg, centre: [400 mm, 0 mm, 50 mm], fixed_to: arm, source: data sheet}
  hand: {mass: 3 kg, centre: [500 mm, 0 mm, 150 mm]}
  cover:
    fixed_to: arm
    doubt: {why: has no material, most: {mass: 1.5 kg, centre: [100 mm, 0 mm, 50 mm]}}
  screw:
    fixed_to: ground
    doubt: {why: is loose, on: hand, most: {mass: 20 g, centre: [500 mm, 0 mm, 150 mm]}}
MORE
joints:
  waist:
    kind: revolute
    between: [ground, arm]
    at: [0 mm, 0 mm, 0 mm]
    axis: [0, 0, 1]
    gearbox: F4CF-DA35-119
    moves: [{name: out, angle: 60 deg, time: 2 s, dwell: 2 s}, {name: back, angle: -60 deg, time: 2 s, dwell: 2 s}]
  wrist:
    kind: revolute
    between: [arm, hand]
    at: [500 mm, 0 mm, 100 mm]
    axis: [0, 0, 1]
    gearbox: F4CF-DA25-119
    moves: [{angle: 90 deg, time: 2 s, dwell: 2 s}, {angle: -90 deg, time: 2 s, dwell: 2 s}]
loads:
  push: {part: arm, at: [400 mm, 0 mm, 0 mm], force: [0 N, 30 N, -40 N], segments: [back]}
"""
WIDTH_PX = round(180 / 25.4 * 96)  # A4 less its margins


@pytest.fixture
def report(cli, browser, tmp_path):
    page = browser.new_page(viewport={"width": WIDTH_PX, "height": 1000})
    page.emulate_media(media="print")

    def opened(more=""):
        machine, file = tmp_path / "machine.yaml", tmp_path / "report.html"
        machine.write_text(MACHINE.replace("MORE", more), "utf-8")
        done = cli("verify", machine, "--report", file)
        assert file.exists(), done
        page.goto(file.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= WIDTH_PX
        return page

    yield opened
    page.close()


def rows(page, selector):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText.trim()))"
    return {row[0]: row[1:] for row in page.locator(f"#ledger {selector} tbody tr").evaluate_all(script)}


def test_a_machine_files_report_has_the_ledger_once_and_no_unknown_mass_as_zero(report):
    page = report()
    assert page.locator("#ledger h3").all_inner_texts() == [
        "Unaccounted for (1)", "Carried by waist (4)", "Carried by wrist (1)", "Standing still (2)",
        "Annotated loads (1)",
    ]  # fmt: skip
    assert page.locator("a[href='#ledger']").all_inner_texts() == ["1 unaccounted for, 5 carried, 2 standing still"]
    assert rows(page, ".unaccounted") == {"screw": ["not counted", "", "0 to 0.02 kg", "It is loose."]}
    waist = rows(page, ".carried:nth-of-type(2)")
    assert waist["<b>tool</b>"] == ["2.5 kg", "data sheet", "", ""]
    assert waist["cover"] == ["not weighed", "", "0 to 1.5 kg", "It has no material."]
    gearbox_kg = float(waist["wrist"][0].removesuffix(" kg"))
    assert waist["Total"] == [f"{12 + 2.5 + gearbox_kg:g} kg", "", "", "Without 1 not weighed."]
    assert rows(page, ".loads") == {"push: 50 N": ["arm", "waist", "output", "in 'back'"]}
    assert "Application data" in page.locator("section").last.inner_text()


def test_a_thousand_parts_are_all_listed(report):
    bolt = "{mass: 10 g, centre: [500 mm, 0 mm, 150 mm], fixed_to: hand}"
    page = report("\n".join(f"  bolt {number}: {bolt}" for number in range(1000)))
    wrist = rows(page, ".carried:nth-of-type(3)")
    assert len(wrist) == 1002 and wrist["Total"][0] == "13 kg"


def test_verify_counts_each_class_above_the_files_verdict(cli, tmp_path):
    (machine := tmp_path / "machine.yaml").write_text(MACHINE.replace("MORE", ""), "utf-8")
    assert cli("verify", machine).out.splitlines()[-2] == "Parts: 1 unaccounted for, 5 carried, 2 standing still."
