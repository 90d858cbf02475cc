"""`capacity` on a FreeCAD document, from the command line and from Python."""

from pathlib import Path

import cyclo_cad
from cyclo_cad.progress import reported_to

DATA = Path(__file__).parent / "data"


def test_the_robot_example_gives_a_chart_and_stays_as_it_was(cli, tmp_path):
    path, report = tmp_path / "robot.FCStd", tmp_path / "robot.html"
    assert cli("example", "robot", "-o", path).status == 0
    saved = path.read_bytes()
    run = cli("capacity", path, "--json", "--report", report)
    found = run.json
    assert (run.status, found["payload"]["label"], found["payload"]["limit"]["axis"]) == (1, "Gripper", "Axis 2")
    assert found["payload_kg"] < 33 and found["speed_factor"] < 1  # it fails as stated
    assert found["chart"]["curves"] and found["linked_files"] == []
    assert [axis["label"] for axis in found["markers"][0]["axes"]] == ["Axis 1", "Axis 2", "Axis 3"]
    page = report.read_text(encoding="utf-8")
    assert 'id="capacity"' in page and "Tool tip" in page and "taken as rigid" in page
    assert path.read_bytes() == saved


def test_python_is_told_the_progress_and_how_to_name_a_payload():
    steps = []
    with reported_to(steps.append):
        found = cyclo_cad.capacity(DATA / "format-5.FCStd")
    assert found["payload_kg"] is None and "run Payload" in found["payload"]["missing"]
    assert found["speed_factor"] > 1
    assert "Finding the top speed" in [step.title for step in steps if step]
