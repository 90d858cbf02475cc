"""The examples with joints, built and verified from the command line without a display."""

import pytest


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
    gearboxes = run.json["gearboxes"]
    assert (run.status, {one["label"]: (one["verdict"], one["basis"]) for one in gearboxes}) == (status, expected)
    assert not any(one["open_items"] or one["masses_left_out"] for one in gearboxes)
    assert "It carries" in report.read_text(encoding="utf-8")
    assert path.read_bytes() == saved
