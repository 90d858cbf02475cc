"""A positioner whose stand, cradle and table get all their gearbox dimensions from Mating Features.

inside/cyclo_test_designed_positioner.py builds it in the window, and gives both gearboxes another size in one edit.
data/format-4-positioner/ is a copy of its stage "built".
"""

import csv
import math
import re
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest
from pytest import approx

SAVED = Path(__file__).parent / "data" / "format-4-positioner"
STEEL = 7900e-9  # kg/mm3
DRILL = {6: 5, 8: 6.8, 10: 8.5}
CLEARANCE = {8: 9, 10: 11}


class Size(NamedTuple):
    # From the catalogue, Tables DA-20 and DA-21: diameters, and bolts with their threads.
    housing_pilot: float
    output_pilot: float
    housing_bolts: tuple[int, int]
    output_bolts: tuple[int, int]
    # The model's estimates: the spigot that suits it, and the screws for its flange and threads with a 20 mm plate.
    spigot: float
    housing_screw: int
    output_screw: int


SIZES = {
    "F4CF-DA25-119": Size(136, 65, (16, 6), (18, 8), 4, 30, 30),
    "F4CF-DA35-119": Size(160, 80, (16, 8), (16, 10), 5, 40, 30),
    "F4CF-DA45-119": Size(186, 90, (16, 10), (18, 10), 5, 45, 30),
}
STAGES = {"built": ("F4CF-DA35-119", "F4CF-DA25-119"), "resized": ("F4CF-DA45-119", "F4CF-DA45-119")}


def disc(diameter, thickness):
    return math.pi / 4 * diameter**2 * thickness


def on_paper(tilt, turn):
    """Return each part's volume: its blank, and what the features add to a plate of 20 mm."""

    def for_housing(size):
        count, thread = size.housing_bolts
        return -disc(size.housing_pilot, 20) - count * disc(DRILL[thread], min(20, 2.5 * thread + 0.1 * DRILL[thread]))

    def for_output(size):
        count, thread = size.output_bolts
        return disc(size.output_pilot, size.spigot) - count * disc(CLEARANCE[thread], 20)

    return {
        "Stand": 20 * (850 * 300 + 800 * 600) + for_housing(tilt),
        "Cradle": 20 * 260 * (200 + 340) + for_output(tilt) + for_housing(turn),
        "Table": disc(360, 20) + disc(60, 20) + for_output(turn),
    }


def assert_as_designed(cli, folder, stage, bill):
    run = cli("verify", folder / "Positioner.FCStd", "--json", "--bill", bill)
    assert (run.status, [one["designation"] for one in run.json["gearboxes"]]) == (0, list(STAGES[stage])), run.out
    for gearbox in run.json["gearboxes"]:
        assert {check["id"]: check["status"] for check in gearbox["checks"]}["fit"] == "pass"
        assert (gearbox["adapter"], gearbox["motor"]["status"]) == ("N60G", "pass")  # the motor has picked it
    lines = list(csv.DictReader(bill.read_text(encoding="utf-8-sig").splitlines()))
    sizes = [SIZES[designation] for designation in STAGES[stage]]
    expected = {"ISO 4762 M8 x 25": 8}  # the motors'
    for size in sizes:
        for (count, thread), length in (
            (size.housing_bolts, size.housing_screw),
            (size.output_bolts, size.output_screw),
        ):
            name = f"ISO 4762 M{thread} x {length} - 12.9"
            expected[name] = expected.get(name, 0) + count
    assert {at["Part number"]: int(at["Quantity"]) for at in lines if "screw" in at["Description"]} == expected
    masses = {line["Description"]: line["Mass each (kg)"] for line in lines}
    for name, volume in on_paper(*sizes).items():
        assert float(masses[name]) == approx(STEEL * volume, abs=0.002), name


@pytest.fixture(scope="module")
def designed(call_in_window, tmp_path_factory):
    folder = tmp_path_factory.mktemp("designed")
    call_in_window("cyclo_test_designed_positioner:design", folder=str(folder))
    return folder


@pytest.mark.parametrize("stage", STAGES)
def test_parts_screws_and_bill_are_those_of_the_size(cli, designed, stage, tmp_path):
    assert_as_designed(cli, designed / stage, stage, tmp_path / "bill.csv")


def test_the_stored_files_still_verify(cli, tmp_path):
    assert_as_designed(cli, SAVED, "built", tmp_path / "bill.csv")


def test_a_part_file_from_before_the_change_fails_and_is_named(cli, designed, tmp_path):
    folder = shutil.copytree(designed / "resized", tmp_path / "mixed")
    shutil.copy(designed / "built" / "Stand.FCStd", folder)
    run = cli("verify", folder / "Positioner.FCStd", "--json")
    tilt = run.json["gearboxes"][0]
    assert (run.status, tilt["governing"]) == (1, "fit")
    assert re.search(r"'Stand' has a bore of 160 mm.* 186 mm", tilt["checks"][0]["note"])
    assert "'Stand' is out of date" in " ".join(tilt["open_items"])


def test_a_part_is_edited_without_the_add_on_and_its_screws_follow(cli, designed, run_script, tmp_path):
    folder = shutil.copytree(designed / "built", tmp_path / "edited")
    printed = run_script(
        f"""
import sys
document = FreeCAD.openDocument({str(folder / "Table.FCStd")!r})
assert list(FreeCAD.listDocuments()) == ["Table"]
before = document.Body.Shape.Volume
document.Pad.Length = 30
document.GearboxSeat.SpigotHeight = 3
document.recompute()
assert all(obj.isValid() and "Python" not in obj.TypeId for obj in document.Objects)
assert not [name for name in sys.modules if name.startswith("cyclo_cad")]
print("gained", document.Body.Shape.Volume - before)
document.save()
"""
    )
    gained = disc(360, 10) - disc(60, 10) - 18 * disc(9, 10) - disc(65, 1)
    assert float(re.search(r"gained (\S+)", printed)[1]) == approx(gained)
    run = cli("verify", folder / "Positioner.FCStd", "--bill", tmp_path / "bill.csv")
    assert run.status == 0 and "18,ISO 4762 M8 x 40 - 12.9" in (tmp_path / "bill.csv").read_text(encoding="utf-8")
