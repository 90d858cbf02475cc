from xml.etree import ElementTree

import pytest
import yaml
from cyclo_test_rigs import cube, hanging, result_of

HELD = [{"time": "5 s", "input_speed": "1000 rpm", "torque": "100 Nm"}]
MOTOR = {"rated_torque": "4 Nm", "peak_torque": "12 Nm", "max_speed": "3000 rpm"}


@pytest.mark.parametrize(("kg", "status"), [(0.02, "pass"), (30, "inconclusive")])
def test_a_doubtful_mass_that_only_the_motor_cannot_take_leaves_the_motor_open(kg, status):
    machine = hanging(cycle=HELD, motor=MOTOR)
    doubt = {"why": "is loose", "most": cube(0, -500, 100, kg=kg), "on": "arm"}
    machine["parts"] |= {"gripper": {"fixed_to": "ground", "doubt": doubt}}
    result = result_of(machine)
    assert (result.case.open_items, result.motor.status) == ((), status)


def test_holes_that_are_too_small_for_the_adapters_screws_fail():
    flange = {"shaft_diameter": "14 mm", "shaft_length": "30 mm", "spigot": "50 mm", "bolt_circle": "70 mm"}
    for adapter, status in (("H10G", "pass"), ("H25G", "fail")):
        result = result_of(hanging(cycle=HELD, adapter=adapter, motor=flange | {"bolt_hole": "4.5 mm"}))
        assert result["fit"].status == status


@pytest.mark.parametrize(("flags", "outcome"), [((), "skipped"), (("--strict",), "failure")])
def test_junit_counts_the_motor_as_the_verdict_does(cli, tmp_path, flags, outcome):
    path, junit = tmp_path / "machine.yaml", tmp_path / "checks.xml"
    path.write_text(yaml.safe_dump(hanging(cycle=HELD, motor=MOTOR | {"max_speed": "900 rpm"})))
    cli("verify", path, "--junit", junit, *flags)
    assert ElementTree.parse(junit).find(".//testcase[@name='motor_speed']")[0].tag == outcome
