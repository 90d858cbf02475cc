"""The ledger, the report's picture, the bill and the terminal for stages, springs, slides and linkages."""

import csv
import math
from pathlib import Path

import pytest
from cyclo_test_rigs import CYCLE, G, cube, force, mm, upright
from pytest import approx

from cyclo_cad import check_machine
from cyclo_cad.report.ledger_wording import groups_of
from cyclo_cad.report.machine import picture_of

EXAMPLE = Path(__file__).parents[2] / "examples/slewing-machine.yaml"
STORED = Path(__file__).parent / "data/format-1-mechanisms.yaml"


@pytest.fixture(scope="module")
def stored():
    return check_machine(STORED)


def picture(result, label):
    found = picture_of(next(axis for axis in result.axes if axis.label == label), None, None)
    return found, {arrow.label.partition(":")[0]: arrow for arrow in found.arrows}


def test_the_ledger_says_how_each_part_comes_to_move(stored):
    groups = {group.title: [entry.label for entry in group.entries] for group in groups_of(stored.ledger)}
    assert groups["Carried by slew"] == ["pinion"]
    assert groups["Moved by slew through the gear stage 'mesh'"] == ["table"]
    assert groups["Moved by screw through the screw stage 'thread'"] == ["carriage"]
    assert groups["Moved by press through a linkage"] == ["ram", "rod"]
    assert sorted(groups["Moved by something else"]) == [
        *("input pulley", "motor pulley", "swing", "trolley", "turret", "wave")
    ]
    ledger = stored.to_json()["ledger"]
    parts = {entry["label"]: (entry["kind"], entry["moved_by"]) for entry in ledger["parts"]}
    assert parts["trolley"] == ("standing", "the joint 'track'")
    assert parts["motor pulley"] == ("standing", "the motor of 'slew'")
    assert [at.remark for at in stored.ledger.parts if at.label == "cradle"] == ["It is also driven by 'right'."]
    assert parts["arm"] == ("carried", None)
    spring = {"label": "cushion", "first": "ram", "second": "ground", "length_mm": 1000, "pull_n": -100}
    assert ledger["springs"][1] == spring | {"rate_n_per_mm": 0.5}
    assert [(at["kind"], at["second"], at["lead_mm"]) for at in ledger["stages"]][1:3] == [
        ("belt", "the input of slew", None),
        ("screw", "lift", -20),
    ]


def test_a_rings_weight_has_no_arrow_and_its_teeth_and_the_belt_have(stored):
    found, arrows = picture(stored, "slew")
    assert list(arrows) == ["pinion", "mesh, at the largest torque", "belt, on the input"]
    assert "have no arrow: table." in found.caption
    passed_n = (800 * math.pi / 64 + 200) / 0.4 / 0.9
    apart, along = math.tan(math.radians(25)) / math.cos(math.radians(10)), math.tan(math.radians(10))
    teeth = arrows["mesh, at the largest torque"]
    assert teeth.point_mm == approx((-50, 0, 30))
    assert [teeth.vector[0], *map(abs, teeth.vector[1:])] == approx([passed_n * apart, passed_n, passed_n * along])
    assert arrows["belt, on the input"].vector == approx((300, 0, 0))


@pytest.mark.parametrize("newtons", [-800, 800])
def test_the_teeth_show_a_typed_torque_on_top_of_the_loads(newtons):
    machine = upright(force((650, 0, 0), (0, newtons, 0), "table", turns_with="table"), arm=cube(0, 0, 30), cycle=CYCLE)
    machine["parts"]["table"] = cube(450, 0, 30)
    machine["joints"]["ring"] = {"between": ["ground", "table"], "at": mm(450, 0, 30), "axis": [0, 0, 1]}
    machine["couplings"] = {"mesh": {"kind": "gear", "joints": ["drive", "ring"], "radii": mm(50, 400)}}
    _, arrows = picture(check_machine(machine), "drive")
    assert abs(arrows["mesh, at the largest torque"].vector[1]) == approx(100 / 0.05 + 800 * 0.2 / 0.4)
    assert "load 1, through the gear stage 'mesh'" in arrows


def test_a_spring_is_drawn_with_its_pull(stored):
    found, arrows = picture(stored, "feed")
    assert math.hypot(*arrows["return, as drawn"].vector) == approx(400) and "slide" not in arrows
    assert math.dist(found.outlines[-1][0], found.outlines[-1][-1]) == approx(2000)


def test_what_rides_on_a_gearbox_keeps_its_arrow(stored):
    assert list(picture(stored, "swing")[1]) == ["arm"]
    for label in ("left", "right"):
        found, arrows = picture(stored, label)
        assert "cradle" in arrows and "A further support" in found.caption


def test_the_example_gives_the_figures_of_the_manual_in_every_output(cli, tmp_path):
    page, bill = tmp_path / "report.html", tmp_path / "bill.csv"
    run = cli("verify", EXAMPLE, "--report", page, "--bill", bill)
    assert run.status == 0 and "2 moved through a stage or linkage" in run.out and "2 stages; 1 spring." in run.out
    html = page.read_text(encoding="utf-8")
    assert "Pitch radii 50 and 400 mm; efficiency 0.95." in html and "500 mm long and pulls with 1500 N" in html
    assert "It moves with the motor of" in html
    rows = list(csv.DictReader(bill.read_text(encoding="utf-8-sig").splitlines()))
    assert {"Spring: balancer", "Belt: belt"} <= {row["Description"] for row in rows}
    result = check_machine(EXAMPLE)
    slew, luff = (axis.result for axis in result.axes)
    assert ["balancer, as drawn" in picture(result, label)[1] for label in ("slew", "luff")] == [False, True]
    inertia, rate = 380 + 13 + 60 * (0.8**2 + 0.06**2), math.pi / 2 / 4 / 2
    assert slew["peak_torque"].demand == approx((inertia * rate + 250) / 8 / 0.95, rel=1e-3)
    assert slew["input_radial"].demand == approx(160)
    assert slew.motor.checks[0].demand == approx(22.5 / 6 * 8 * 59 * 1.5)
    lifting = (13 + 60 * 0.8**2) * math.radians(30) / (4 / 3) / (2 / 3)
    assert luff["peak_torque"].demand == approx(60 * G * 0.8 - 1500 * 0.24 + lifting, rel=2e-3)
