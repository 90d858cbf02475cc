"""The examples with joints, built and verified from the command line without a display."""

import numpy as np
import pytest
from cyclo_test_checker import Drawn, gearboxes, parsed, rows, terms


@pytest.mark.parametrize(
    ("name", "status", "expected"),
    [
        ("index-table", 0, {"Table gearbox": ("pass", "dynamic")}),
        ("balanced-arm", 0, {"Arm gearbox": ("pass", "dynamic")}),
        ("positioner", 1, {"Tilt": ("fail", "swept"), "Turn": ("pass", "swept")}),
        ("robot", 1, {"Axis 1": ("pass", "dynamic"), "Axis 2": ("fail", "dynamic"), "Axis 3": ("pass", "dynamic")}),
    ],
)
def test_a_saved_example_gives_its_verdicts_and_stays_as_it_was(cli, tmp_path, name, status, expected):
    path, report = tmp_path / "example.FCStd", tmp_path / "report.html"
    assert cli("example", name, "-o", path).status == 0
    saved = path.read_bytes()
    run = cli("verify", path, "--json", "--report", report)
    checked = run.json["gearboxes"]
    assert (run.status, {one["label"]: (one["verdict"], one["basis"]) for one in checked}) == (status, expected)
    assert not any(one["open_items"] or one["masses_left_out"] for one in checked)
    assert "It carries" in report.read_text(encoding="utf-8")
    assert path.read_bytes() == saved
    page = parsed(report.read_text(encoding="utf-8"))
    assert all("peak_torque" in gearbox.follow() for gearbox in gearboxes(page))
    if name == "robot":
        follow_the_robots_moments(page)


def follow_the_robots_moments(page):
    """From the masses as drawn and each state's motion, with nothing but the page."""
    drawn, moments_nm = Drawn(page), []
    for gearbox in gearboxes(page):
        wrench, given = (
            drawn.wrench(gearbox.label, gearbox.state_of("output_moment")),
            terms(gearbox.checks["output_moment"]),
        )
        at_bearing = wrench[3:] + np.cross([0, 0, (given["l1"] - given["a"]) / 1000], wrench[:3])
        moments_nm.append(np.hypot(*at_bearing[:2]))
        assert given["Tke"] == pytest.approx(moments_nm[-1], rel=2e-4)
    assert round(moments_nm[1]) == 2513
    first = gearboxes(page)[0]
    assert len(rows(first.section, "arrows")) == len(first.state_of("output_moment").items) == 8
