"""The bill of materials of a machine file. The figures are those of the catalogues' bolt and grease tables."""

import csv
import io
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

import cyclo_cad
from cyclo_cad.catalogue.gearbox import frames
from cyclo_cad.machine.bill import bill_of
from cyclo_cad.models.mating import mating_of
from cyclo_cad.models.screws import Plate, screws_for
from cyclo_cad.provenance import Value

SCREW = "Socket head screw"
TABLE = {"mass": "20 kg", "centre": ["0 mm", "0 mm", "50 mm"], "inertia": ["1 kg m2", "1 kg m2", "2 kg m2"]}


def axis(gearbox="F4CF-DA25-119", part="table", **more):
    place = {"between": ["ground", part], "at": ["0 mm"] * 3, "axis": [0, 0, 1]}
    return place | {"gearbox": gearbox, "moves": {"angle": "90 deg", "time": "2 s", "dwell": "3 s"}} | more


def machine(gearbox="F4CF-DA25-119", **more):
    return {"parts": {"table": TABLE}, "joints": {"turn": axis(gearbox, **more)}}


def lines(content):
    headings, *rows = bill_of(cyclo_cad.check_machine(content))
    return [dict(zip(headings, row, strict=True)) for row in rows]


def described(found, start):
    return [line for line in found if line["Description"].startswith(start)]


def brief(found):
    return [(line["Quantity"], line["Part number"], line["Used on"]) for line in found]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.yaml").write_text(yaml.safe_dump(machine()))
    return tmp_path


def test_every_kind_has_its_line_in_the_file(cli, folder):
    content = machine(adapter="H50G", motor={"name": "=SM 80", "mass": "4.5 kg"})
    content["parts"] |= {"tool": {"fixed_to": "table", "mass": "0 kg"}}
    Path("m.yaml").write_text(yaml.safe_dump(content))
    assert cli("verify", "m.yaml", "--bill", "b.csv", "--csv", "g.csv").status == 0
    rows = list(csv.reader(io.StringIO(Path("b.csv").read_text("utf-8-sig"))))
    assert [row[:7] for row in rows] == [
        ["Item", "Quantity", "Part number", "Description", "Mass each (kg)", "Used on", "Verdict"],
        ["1", "1", "F4CF-DA25-119", "Gearbox", "7.6", "turn", "pass"],
        ["2", "1", "H50G", "Motor adapter for F4CF-DA25", "", "turn", ""],
        ["3", "1", "'=SM 80", "Motor", "4.5", "turn", "inconclusive"],
        ["4", "16", "ISO 4762 M6 - 12.9", SCREW, "", "turn, housing", ""],
        ["5", "18", "ISO 4762 M8 - 12.9", SCREW, "", "turn, output", ""],
        ["6", "4", "ISO 4762 M8", SCREW, "", "turn, motor", ""],
        ["7", "1", "Multemp FZ No. 00", "Grease, one filling", "", "turn", ""],
        ["8", "1", "", "table", "20", "", ""],
        ["9", "1", "", "tool", "", "", ""],
    ]
    assert rows[4][7].startswith("Tighten to 15.7 Nm. Their length is not known")
    assert "No grade is printed. No tightening torque is printed." in rows[6][7]
    assert "113 g vertical, 91 g horizontal" in rows[7][7]
    assert len(Path("g.csv").read_text("utf-8").splitlines()) == 2


def test_equal_gearboxes_are_one_line_but_screws_of_unknown_length_are_not():
    joints = {"left": axis(), "right": axis(part="other", at=["900 mm", "0 mm", "0 mm"])}
    other = TABLE | {"centre": ["900 mm", "0 mm", "50 mm"]}
    found = lines({"parts": {"table": TABLE, "other": other}, "joints": joints})
    assert brief(described(found, "Gearbox")) == [(2, "F4CF-DA25-119", "left; right")]
    assert [line["Quantity"] for line in described(found, "Grease") + described(found, SCREW)] == [2, 16, 18, 16, 18]


def test_a_motor_that_is_only_figures_is_not_listed_beside_the_part_that_stands_for_it():
    content = machine(motor={"peak_torque": "10 Nm"})
    content["parts"]["motor"] = TABLE | {"mass": "5 kg", "fixed_to": "ground"}
    found = lines(content)
    assert [line["Mass each (kg)"] for line in found if line["Description"].lower() == "motor"] == [5]
    assert "Its motor has no name or mass" in found[0]["Remarks"]
    assert "motor" not in lines(machine())[0]["Remarks"]


@pytest.mark.parametrize("part", ["turn motor", "SM 80"])
def test_a_named_motor_and_its_part_are_one_line(part):
    content = machine(motor={"name": "SM 80"})
    content["parts"][part] = TABLE | {"mass": "5 kg", "fixed_to": "ground"}
    found = [line for line in lines(content) if line["Mass each (kg)"] == 5]
    assert brief(found) == [(1, "SM 80", "turn")]


def test_known_screws_have_their_length_and_nuts():
    read = cyclo_cad.read_machine(machine())
    (drive,) = read.drives
    housing = mating_of(drive.gearbox, drive.envelope, "housing")
    screws = screws_for(housing, housing.rings[0], Plate(Value(20.0, "mm", "user", "drawn")))
    found = lines(replace(read, drives=(replace(drive, screws=(screws,)),)))
    through, tapped = described(found, SCREW)
    length = screws.length.value
    assert brief([through, *described(found, "Hexagon nut")]) == [
        (16, f"ISO 4762 M6 x {length:g} - 12.9", "turn, housing"),
        (16, "ISO 4032 M6", "turn, housing"),
    ]
    assert through["Mass each (kg)"] == pytest.approx((3.2 + 0.222 * length) / 1000, rel=0.05)  # head and shank
    assert "rests on an estimate" in through["Remarks"]
    assert (tapped["Mass each (kg)"], "not known" in tapped["Remarks"]) == (None, True)


def test_dowel_pins_take_the_place_of_screws():
    plain, pinned = (lines(machine("FC-A25-59", edition="f-jp", dowel_pins=given)) for given in (False, True))
    assert [line["Quantity"] for line in described(plain, SCREW) + described(plain, "Dowel")] == [8, 12]
    assert [line["Quantity"] for line in described(pinned, SCREW)] == [6, 10]
    assert brief(pins := described(pinned, "Dowel pin, 8 mm")) == [(2, "", "turn, housing"), (2, "", "turn, output")]
    assert "S45C" in pins[0]["Remarks"]
    assert "prints no dowel pins" in lines(machine(dowel_pins=True))[0]["Remarks"]


@pytest.mark.parametrize(
    ("gearbox", "said"), [("F2C-T355-81", "ships dry"), ("F4CF-C15-59", "comes filled"), ("F4CF-DA15-59", "if sealed")]
)
def test_the_grease_says_how_the_gearbox_ships(gearbox, said):
    (grease,) = described(lines(machine(gearbox)), "Grease")
    assert said in grease["Remarks"]


def test_oil_follows_the_mounting():
    lying, hanging = (lines(machine("6130-29", edition="cyclo-6000", axis=way)) for way in ([1, 0, 0], [0, 0, -1]))
    assert "0.7 l" in described(lying, "Oil")[0]["Remarks"]
    assert "1.1 l" in described(hanging, "Oil")[0]["Remarks"]


@pytest.mark.parametrize("edition", ["eu-2021", "f-jp", "c-jp", "f2c-c"])
def test_every_frame_lists_the_printed_screws_and_explains_each_missing_mass(edition):
    for gearbox in (frame.gearboxes[0] for frame in frames(None, edition)):
        found = lines(machine(gearbox.designation, edition=edition, detail="keep-out"))
        for side in ("housing", "output", "input"):
            printed = gearbox.facts.text(f"{side}_bolts")
            screws = (line for line in described(found, SCREW) if line["Used on"] == f"turn, {side}")
            listed = " + ".join(f"{line['Quantity']} x {line['Part number'].split()[2]}" for line in screws)
            assert listed == (printed.value if printed else ""), gearbox.designation
        assert all(line["Mass each (kg)"] or (line["Mass each (kg)"] is None and line["Remarks"]) for line in found)


def test_a_refused_run_leaves_no_earlier_bill(cli, folder):
    assert [cli("verify", "m.yaml", "--bill", "b.csv").status for _ in range(2)] == [0, 0]
    assert cli("verify", "absent.yaml", "--bill=b.csv").status == 2
    assert not Path("b.csv").exists()


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--bill", "angles.csv"], "this is no bill of materials as we write it"),
        (["--bill", "b.txt"], "end the name of the --bill file with .csv"),
        (["m.yaml", "--bill", "b.csv"], "describe one document"),
        (["--bill", "b.csv", "--csv", "b.csv"], "b.csv"),
    ],
)
def test_a_bad_file_for_the_bill_is_refused(cli, folder, words, said):
    Path("angles.csv").write_text(angles := "time [s],J1 [deg]\n0,0\n")
    run = cli("verify", "m.yaml", *words)
    assert (run.status, said in run.err) == (2, True), run.err
    assert (sorted(path.name for path in folder.iterdir()), Path("angles.csv").read_text()) == (
        ["angles.csv", "m.yaml"],
        angles,
    )
