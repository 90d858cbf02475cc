"""Slips in the keys of slides, stages and springs, and what the reader lets pass."""

import json
import random
import re
from pathlib import Path

import pytest
import yaml
from cyclo_test_rigs import OUT, cube, mm, result_of, upright
from pytest import approx

import cyclo_cad
from cyclo_cad import yamlio
from cyclo_cad.machine.readers.yaml import machine_from
from cyclo_cad.machine.readers.yaml_stages import MAX_SPRINGS
from cyclo_cad.machine.writer import machine_text

STORED = Path(__file__).parent / "data/format-1-mechanisms.yaml"
TEXT = STORED.read_text(encoding="utf-8")
STARTER = Path(cyclo_cad.__file__).parent / "machine/starter.yaml"


def edited(old, new):
    assert old in TEXT
    return machine_from(yamlio.parse(TEXT.replace(old, new, 1), "machine"), Path())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("couplings:", "coupling:", "Did you mean couplings?"),
        ("kind: gear", "kind: worm", "Choose from gear, rack, belt, screw"),
        ("    kind: gear\n", "", "'kind' is missing"),
        ("[slew, ring]", "[slew, rign]", "Did you mean ring"),
        ("[slew, ring]", "[pinion, table]", "there is no joint 'pinion'"),
        ("[slew, ring]", "[slew, slew]", "two different joints"),
        ("[slew, ring]", "[slew, lift]", "two revolute joints, but 'slew' is revolute and 'lift' is slider"),
        ("[screw, lift]", "[screw, small end]", "'small end' is ball"),
        ("radii: [50 mm, 400 mm]", "ratio: 8", "Give the pitch 'radii'"),
        ("radii: [50 mm, 400 mm]", "radii: [20, 160]", "has no unit"),
        ("radii: [50 mm, 400 mm]", "radii: [50 mm]", "a pitch radius for each joint"),
        ("radii: [50 mm, 400 mm]", "radii: [50 mm, -400 mm]", "A gear is internal if"),
        ("radii: [50 mm, 400 mm]", "radii: [50 mm, 400 m]", "is its unit right?"),
        ("radii: [50 mm, 400 mm]", "raddi: [50 mm, 400 mm]", "Did you mean radii"),
        ("radius: 60 mm", "radii: [60 mm, 70 mm]", "the pitch radius of the one wheel"),
        ("radius: 60 mm", "radius: 60 mm, radii: [60 mm]", "only one of"),
        ("efficiency: 90 %", "efficiency: 90", "a percentage with its sign"),
        ("efficiency: 90 %", "efficiency: 0", "from 0.01 to 1"),
        ("pressure_angle: 25 deg", "pressure_angle: 25 rad", "from 0 to 45 deg"),
        ("pressure_angle: 25 deg", "pretension: 25 N", "a gear does not take this"),
        ("pretension: 150 N", "pretension: -150 N", "cannot be negative"),
        ("pretension: 150 N", "pretension: 15 kg", "measures mass"),
        ("lead: -20 mm", "lead: 0 mm", "the travel in one turn"),
        ("lead: -20 mm, ", "", "'lead' is missing"),
        ("lead: -20 mm", "radius: 20 mm", "a screw does not take this. It has lead"),
        ("distance: 60 mm", "angle: 60 deg", "a slider moves by its 'distance'"),
        ("distance: 60 mm", "distance: 60 deg", "a unit of angle"),
        ("distance: 60 mm, time: 15 s", "distance: 60 mm, time: 0 s", "give a distance with its time"),
        ("angle: 90 deg", "distance: 90 mm", "a revolute joint moves by its 'angle'"),
        ("[0 mm, 200 mm]", "[200 mm, 0 mm]", "the lowest position first"),
        ("friction_force: 100 N", "friction_torque: 100 Nm", "and a slider a 'friction_force'"),
        ("friction_force: 100 N", "friction_force: -1 N", "cannot be negative"),
        ("friction_force: 100 N", "gearbox: F4CF-DA25-119", "tie a slide to that by a coupling"),
        ("friction_force: 100 N", "angles: lift.csv", "only a revolute joint takes this"),
        ("    at: [2200 mm, 0 mm, 0 mm]\n", "", "'at' is missing"),
        ("friction_torque: 200 Nm", "factors: {shock: 1.2}", "Is its gearbox missing?"),
        ("friction_torque: 200 Nm", "share: 50 %", "Is its gearbox missing?"),
        ("friction_torque: 200 Nm", "emergency_stop: {time: 1 s}", "If a gearbox moves the joint, give it there"),
        ("{time: 0.1 s}", "{by: brake}", "only a gearbox's motor is known"),
        ("{time: 0.1 s}", "{time: 0 s}", "more than 0 s"),
        ("kind: ball,", "kind: ball, range: [0 deg, 9 deg],", "a ball joint has no one position"),
        ("share: 60 %", "share: 160 %", "from 0.01 to 1"),
        ("share: 60 %", "takes_thrust: true", "a joint with a 'gearbox' does not take this"),
        ("  steady:", "  left.input:", "this name is taken"),
        ("  trolley:", "  slew.input:", "this name is taken"),
        ("1 - cos(time)", "1 - cos(", "the formula"),
        ("    gearbox: none", "    moves: [{dwell: 1 s}]", "only one of 'moves' and 'formula'"),
        ("force: 400 N, ", "", "'force' is missing"),
        ("force: 400 N", "force: 40 kg", "measures mass"),
        ("rate: 0.5 N/mm", "rate: -0.5 N/mm", "never negative"),
        ("rate: 0.5 N/mm", "rate: 0.5 N", "a unit of force"),
        ("[ground, slide], ends", "[ground, slid], ends", "Did you mean slide?"),
        ("[10000 mm, 0 mm, 2000 mm], ", "", "a point on each of the two parts"),
        ("[10000 mm, 0 mm, 2000 mm]", "[10000 mm, 0 mm, 0 mm]", "these are one point"),
    ],
)
def test_a_slip_is_refused_with_its_line(old, new, message):
    with pytest.raises(cyclo_cad.InputError, match=rf"line \d+.*{re.escape(message)}"):
        edited(old, new)


def test_too_many_springs_are_refused():
    content = yaml.safe_load(TEXT)
    content["springs"] = dict.fromkeys(map(str, range(MAX_SPRINGS + 1)), content["springs"]["return"])
    with pytest.raises(cyclo_cad.InputError, match="limit of 100 springs"):
        cyclo_cad.read_machine(content)


@pytest.mark.parametrize("radii", ["radii: 60 mm", "radii: [6 cm]", "radii: [0 mm, 60 mm]", "radii: [60 mm, 60 mm]"])
def test_a_racks_radius_may_be_written_in_several_ways(radii):
    assert edited("radius: 60 mm", radii).couplings[-1].radii_m == approx((0.06,))


def test_a_slide_on_its_own_needs_no_place():
    machine = edited("    at: [4000 mm, 0 mm, 0 mm]\n", "")
    assert result_of(machine, "swing")["peak_torque"].demand == approx(20 * 1 * 0.5)


def warnings(machine):
    return " ".join(at.text for at in machine.findings if at.kind == "warning")


def test_a_forgotten_gearbox_is_named_also_where_it_bears_on_no_other():
    machine = upright(moves=[OUT])
    machine["parts"]["door"] = cube(900, 0, 0)
    machine["joints"]["hinge"] = {"between": ["ground", "door"], "at": mm(800, 0, 0), "axis": [0, 0, 1], "moves": [OUT]}
    result = result_of(machine)
    assert result.verdict == "pass" and "'hinge' has moves and no 'gearbox'" in " ".join(result.warnings)
    machine["joints"]["hinge"]["gearbox"] = "none"
    assert not warnings(cyclo_cad.read_machine(machine)) and not warnings(cyclo_cad.read_machine(STORED))


def test_what_has_no_effect_is_named():
    idle = edited("[ground, slide], ends", "[ground, slew.housing], ends")
    saved = machine_from(yamlio.parse(machine_text(idle, Path()), "saved"), Path())
    for axis in (*cyclo_cad.check_machine(idle).axes, *cyclo_cad.check_machine(saved).axes):
        assert [text for text in axis.result.case.warnings if "'return'" in text] == [
            "The spring 'return' does nothing, as its two parts do not move against each other."
        ]
    assert "takes_thrust is not used" in warnings(edited("friction_torque: 200 Nm", "takes_thrust: true"))


def test_what_the_starter_offers_in_its_comments_passes():
    text = STARTER.read_text(encoding="utf-8")
    content = yaml.safe_load(re.sub(r"(?m)^# (springs:|couplings:|  balancer|  belt)", r"\1", text))
    for key, entry in re.findall(r"#   to (\w+): +(.*)", text):
        content[key] |= yaml.safe_load(entry)
    result = result_of(content, "shoulder")
    assert (result.verdict, result.case.input_stage.ratio, len(content["springs"])) == ("pass", 2, 1)


def _places(content, path=()):
    inner = content.items() if isinstance(content, dict) else enumerate(content) if isinstance(content, list) else ()
    return [found for key, entry in inner for found in ((*path, key), *_places(entry, (*path, key)))]


def changed(seed):
    chance, content = random.Random(seed), yaml.safe_load(TEXT)
    place = chance.choice([at for at in _places(content) if at[0] in ("joints", "couplings", "springs")])
    holder = content
    for key in place[:-1]:
        holder = holder[key]
    unit = str(holder[place[-1]]).partition(" ")[2]
    absurd = [f"{number} {unit}" for number in ("1e15", "-1e9", "1e-300", "0")]
    holder[place[-1]] = chance.choice([None, "x", 0, [], {}, "ground", "ring", "slew.input", "slider", *absurd * 3])
    return content


@pytest.mark.parametrize("seed", range(12))
def test_any_value_in_any_place_gives_a_verdict_or_a_message(seed):
    try:
        answer = json.dumps(cyclo_cad.check_machine(changed(seed)).to_json(), allow_nan=False)
    except cyclo_cad.InputError as error:
        assert str(error).startswith("machine, line ")
    else:
        assert '"verdict"' in answer
