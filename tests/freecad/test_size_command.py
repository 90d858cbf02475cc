"""`size` on FreeCAD documents, without a display."""

import shutil
from pathlib import Path

HERE = Path(__file__).parent


def test_parts_that_no_longer_fit_are_work_to_do_and_not_an_overload(cli, tmp_path):
    path, sized = tmp_path / "robot.FCStd", tmp_path / "sized.yaml"
    cli("example", "robot", "-o", path)
    saved = path.read_bytes()
    run = cli("size", path, "--series", "DA", "--keep", "Axis 1", "--json", "-o", sized)
    chosen = {one["label"]: one["designation"] for one in run.json["gearboxes"]}
    assert chosen == {"Axis 1": "F4CF-DA50-89", "Axis 2": "F4CF-DA45-119", "Axis 3": "F4CF-DA25-119"}
    assert (run.status, run.json["verdict"], run.json["holds"]) == (1, "fail", True)
    (work,) = run.json["rework"]
    assert work.startswith("Axis 2: 'Turret' has a bore of 160 mm")
    assert {one["label"]: one["designation"] for one in cli("verify", sized, "--json").json["gearboxes"]} == chosen

    run = cli("size", path, "--series", "DA", "--max-diameter", "140 mm", "-o", other := tmp_path / "other.yaml")
    assert (run.status, other.exists()) == (1, False)
    assert run.out.startswith("FAIL") and "No gearbox passes for 'Axis 2'" in run.out
    assert path.read_bytes() == saved


def test_mating_parts_in_other_files_follow_in_memory_only(cli, tmp_path):
    """The cradle has features for both gearboxes, and both change."""
    folder = shutil.copytree(HERE / "data" / "format-4-positioner", tmp_path / "positioner")
    saved = {path: path.read_bytes() for path in folder.iterdir()}
    run = cli("size", folder / "Positioner.FCStd", "--motors", HERE.parents[1] / "examples" / "motors.csv", "--json")
    assert (run.status, run.json["rework"], len(run.json["linked_files"])) == (0, [], 4)
    for one in run.json["gearboxes"]:
        assert one["adapter"] and one["motor_name"].startswith("Made-up")
        assert next(check["status"] for check in one["checks"] if check["id"] == "fit") == "pass"
    assert {path: path.read_bytes() for path in folder.iterdir()} == saved
