"""The main job on a designer's own assembly: built in FreeCAD's window, verified by the command, checked on paper.

A stand holds the tilt gearbox, whose axis is X. Its output carries a cradle with the turn gearbox, 220 mm out and
upright. That carries a table, and the workpiece stands on the table 20 mm off its centre. Each gearbox has a motor.
inside/cyclo_test_positioner.py builds it, and data/positioner/ is a copy of its stage "built".
"""

import math
import re
import zipfile
from pathlib import Path
from typing import NamedTuple

import pytest
from pytest import approx

SAVED = Path(__file__).parent / "data" / "positioner"
G = 9.80665
STEEL = 7900e-9  # kg/mm3
TYPED_NM = 30


class Size(NamedTuple):
    # From the catalogue, Tables DA-2, DA-3, DA-14 and DA-18.
    rated_nm: float
    peak_nm: float
    moment_nm: float
    span: float  # l1
    load_point: float  # a
    mass_kg: float
    # Diameters, and the model's lengths behind the output's face, which decide where the joints put the parts.
    housing_pilot: float
    output_pilot: float
    mounting_face: float
    motor_face: float


SIZES = {
    "F4CF-DA25-119": Size(571, 1029, 1660, 139, 30.5, 7.6, 136, 65, 26, 108),
    "F4CF-DA35-119": Size(1087, 1960, 2150, 163, 37.8, 11.8, 160, 80, 28, 117),
    "F4CF-DA40-119": Size(1387, 2500, 2700, 171, 41, 13.9, 170, 75, 30, 119),
    "F4CF-DA45-119": Size(1699, 3062, 3430, 190, 49.2, 17.8, 186, 90, 30, 128),
}


class Stage(NamedTuple):
    tilt: str
    turn: str
    workpiece_kg: float
    failing: dict[str, set[str]]  # the checks that fail, by gearbox


STAGES = {
    "built": Stage("F4CF-DA35-119", "F4CF-DA25-119", 250, {}),
    "overloaded": Stage("F4CF-DA35-119", "F4CF-DA25-119", 400, {"Tilt": {"mean_torque"}, "Turn": {"output_moment"}}),
    "resized": Stage("F4CF-DA45-119", "F4CF-DA40-119", 400, {}),
}


def disc(diameter, thickness):
    return STEEL * math.pi / 4 * diameter**2 * thickness


def on_paper(stage):
    """Return each gearbox's demands and limits, in the worst pose for each."""
    tilt, turn = SIZES[stage.tilt], SIZES[stage.turn]
    # Masses in kg with x and z in mm: from the centre of the turn gearbox's output, ...
    on_turn = [
        (disc(360, 20), 0, 10),
        (disc(turn.output_pilot, 4), 0, -2),
        (-disc(30, 10), 20, 15),
        (stage.workpiece_kg, 20, 20 + 300),
    ]
    # ... and from that of the tilt gearbox's. The turn gearbox's mounting face lies on the shelf's underside.
    face = -60 + turn.mounting_face
    on_tilt = [
        (STEEL * 150 * 240 * 20, 10, 15),
        (STEEL * 320 * 240 * 20, 180, -50),
        (disc(tilt.output_pilot, 4), -2, 0),
        (-disc(turn.housing_pilot, 20), 220, -50),
        (turn.mass_kg, 220, face - turn.motor_face / 2),  # about its middle
        (6, 220, face - turn.motor_face - 75),
        *((mass, 220 + x, face + z) for mass, x, z in on_turn),
    ]

    def newton_metres(masses, lever):
        return G * sum(mass * lever(x, z) for mass, x, z in masses) / 1000

    # As the table turns, this much of the weight's moment swings round its axis.
    eccentric = newton_metres(on_turn, lambda x, z: x)
    tilt_torque = math.hypot(newton_metres(on_tilt, lambda x, z: z), eccentric) + TYPED_NM
    swing = (3 * math.pi / 30) ** 2 / 1000 / G  # the centrifugal force at 3 rpm, in weights for each mm from the axis
    weights = newton_metres(on_tilt, lambda x, z: x - tilt.load_point + tilt.span)
    outwards = newton_metres(on_tilt, lambda x, z: (x - tilt.load_point + tilt.span) * swing * z)
    end = math.radians(110)  # of the range, where the centrifugal force points most nearly down
    tilt_moment = math.hypot(weights - outwards * math.cos(end), outwards * math.sin(end))
    lying = newton_metres(on_turn, lambda x, z: (z - turn.load_point + turn.span) * (1 + swing * x))
    turn_moment = math.hypot(lying, eccentric)
    return {
        "Tilt": {
            "mean_torque": (tilt_torque, tilt.rated_nm),  # 357 rpm at the input, so no more than the rating at 600
            "peak_torque": (tilt_torque, tilt.peak_nm),
            "output_moment": (tilt_moment, tilt.moment_nm),
        },
        "Turn": {
            "mean_torque": (eccentric + TYPED_NM, turn.rated_nm),
            "peak_torque": (eccentric + TYPED_NM, turn.peak_nm),
            "output_moment": (turn_moment, turn.moment_nm),
        },
    }


def assert_as_on_paper(run, stage):
    """`run` is that of `verify --json`."""
    verdict = "fail" if stage.failing else "pass"
    assert (run.status, run.json["verdict"]) == (1 if stage.failing else 0, verdict), run.out
    gearboxes = {gearbox["label"]: gearbox for gearbox in run.json["gearboxes"]}
    assert {label: one["designation"] for label, one in gearboxes.items()} == {"Tilt": stage.tilt, "Turn": stage.turn}
    for label, figures in on_paper(stage).items():
        checks = {check["id"]: check for check in gearboxes[label]["checks"]}
        assert {name for name in figures if checks[name]["status"] == "fail"} == stage.failing.get(label, set())
        for name, (demand, limit) in figures.items():
            # The paper has the turn gearbox's centre of gravity to 10 mm, which only the tilt torque feels.
            doubt = SIZES[stage.turn].mass_kg * G * 0.01 if label == "Tilt" and "torque" in name else 0.01
            assert (checks[name]["demand"], checks[name]["limit"]) == (approx(demand, abs=doubt), limit), (label, name)


@pytest.fixture(scope="module")
def designed(call_in_window, tmp_path_factory):
    """A folder with one for each stage. The window has shown each stage's verdicts, with every joint intact."""
    folder = tmp_path_factory.mktemp("positioner")
    call_in_window("cyclo_test_positioner:design", folder=str(folder))
    return folder


@pytest.mark.parametrize("name", STAGES)
def test_verify_agrees_with_the_window_and_with_paper_on_the_document_and_its_machine_file(cli, designed, name):
    runs = [cli("verify", designed / name / f"Positioner.{suffix}", "--json") for suffix in ("FCStd", "yaml")]
    for run in runs:
        assert_as_on_paper(run, STAGES[name])
    of_document, of_file = (
        {(one["label"], check["id"]): check["demand"] or 0 for one in run.json["gearboxes"] for check in one["checks"]}
        for run in runs
    )
    assert of_file == approx(of_document, rel=1e-6)


def test_the_saved_positioner_verifies(cli):
    assert_as_on_paper(cli("verify", SAVED / "Positioner.FCStd", "--json"), STAGES["built"])


def test_the_saved_positioner_names_its_parts_without_a_folder():
    with zipfile.ZipFile(SAVED / "Positioner.FCStd") as archive:
        linked = set(re.findall(r'<XLink file="([^"]+)"', archive.read("Document.xml").decode()))
    assert linked | {"Positioner.FCStd"} == {path.name for path in SAVED.iterdir()}
