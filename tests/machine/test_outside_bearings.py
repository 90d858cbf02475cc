"""A supported output hides nothing, and is advised only with its true condition."""

from dataclasses import replace

import pytest
import yaml
from cyclo_test_rigs import CYCLE, cube, force, mm, open_items, result_of, segment, upright

import cyclo_cad
from cyclo_cad.machine.writer import machine_text

LEVEL = (0, -1, 0)


def with_bearings(kinds, *loads, gravity=LEVEL, **joint):
    """A balanced rotor of 10 kg. Files have only revolute joints, and documents the other kinds too."""
    content = upright(*loads, arm=cube(0, 0, 100, kg=10), gravity=gravity, cycle=CYCLE, **joint)
    for number in range(len(kinds)):
        content["joints"][str(number)] = {"between": ["ground", "arm"], "at": mm(0, 0, 300 * number), "axis": [0, 0, 1]}
    machine = cyclo_cad.read_machine(content)
    joints = (replace(at, kind=kinds[int(at.name)]) if at.name.isdigit() else at for at in machine.joints)
    return replace(machine, joints=tuple(joints))


def test_a_pass_names_the_loads_that_nothing_checks():
    """The weight is 98.07 N at 0.1 m. At -90 deg the push's 300 N turn into line with it."""
    push = force((0, 0, 100), (300, 0, 20000), turns_with="arm")
    result = result_of(with_bearings([], push, output_supported=True))
    assert result.verdict == "pass"
    assert "radial force of 398.1 N, a thrust of 20000 N, a tilting moment of 39.81 Nm" in " ".join(result.warnings)


def test_they_include_the_centrifugal_force():
    """10 rpm at 0.5 m give 100 kg x 0.5483 m/s2."""
    cycle = [segment("Run", 2, 1190, 100), segment("Rest", 3, 0, 0)]
    result = result_of(upright(arm=cube(500, 0, 0, kg=100), cycle=cycle, output_supported=True))
    assert "radial force of 54.83 N, a thrust of 980.7 N" in " ".join(result.warnings)


def test_a_second_support_is_computed_and_a_closed_loop_gets_no_such_advice():
    result = result_of(with_bearings(["revolute"]))
    assert result.verdict == "pass"
    assert "bearing takes the whole load. Set output_supported only if bearings of your own" in " ".join(
        result.case.notes
    )
    loop = open_items(result_of(upright(arm=cube(0, 0, 50) | {"fixed_to": "ground"}, cycle=CYCLE)))
    assert "closed loop" in loop and "output_supported" not in loop


@pytest.mark.parametrize(
    ("kinds", "thrust_n", "gravity", "lack"),
    [
        (["revolute"], 20000, LEVEL, ""),
        (["ball", "ball"], 20000, LEVEL, ""),
        (["ball", "cylindrical"], 20000, LEVEL, ""),
        (["cylindrical"], 0, LEVEL, ""),
        (["cylindrical"], 20000, LEVEL, "cannot take the thrust"),
        (["cylindrical", "cylindrical"], 0, (0, 0, -1), "cannot take the thrust"),
        (["ball"], 0, LEVEL, "cannot take both radial force and tilting moment"),
        (["planar"], 0, LEVEL, "cannot take both radial force and tilting moment"),
    ],
)
def test_the_bearings_that_are_shown_must_be_able_to_take_the_load(kinds, thrust_n, gravity, lack, tmp_path):
    machine = with_bearings(kinds, force((0, 0, 100), (10, 0, thrust_n)), gravity=gravity, output_supported=True)
    for result in (result_of(machine), result_of(yaml.safe_load(machine_text(machine, tmp_path)))):
        assert result.verdict == ("inconclusive" if lack else "pass")
        assert lack in open_items(result)
