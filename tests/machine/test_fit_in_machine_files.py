"""The check `fit` without shapes: a motor's stated sizes, and what a saved assembly had found."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
from cyclo_test_rigs import CYCLE, result_of, upright

from cyclo_cad import check_machine
from cyclo_cad.errors import InputError
from cyclo_cad.machine.writer import machine_text

# Section 6.8.4: the adapter H50G takes a shaft of 14 mm, a spigot of 110 mm and bolts on 130 mm.
MOTOR = {"shaft_diameter": "14 mm", "shaft_length": "30 mm", "spigot": "110 mm", "bolt_circle": "130 mm"}
MISFIT = {"status": "fail", "text": "'Stand' has a bore of 113 mm, too small for the housing pilot of 136 mm."}


def with_motor(adapter="H50G", **sizes):
    return upright(cycle=CYCLE, motor=MOTOR | sizes, **({"adapter": adapter} if adapter else {}))


def saved(*found, model="F4CF-DA25"):
    return upright(cycle=CYCLE) | {"fits": {"drive": {"model": model, "found": list(found)}}}


def test_a_machine_that_says_nothing_of_fit_has_no_such_check():
    for machine in (upright(cycle=CYCLE), upright(cycle=CYCLE, adapter="H50G"), with_motor(None)):
        assert "fit" not in [check.id for check in result_of(machine).checks]


@pytest.mark.parametrize(
    ("sizes", "words"),
    [
        ({"shaft_diameter": "19 mm"}, "shaft diameter of 19 mm, but the adapter H50G takes 14 mm (printed"),
        ({"spigot": "95 mm"}, "spigot of 95 mm, but the adapter H50G takes 110 mm (printed"),
        ({"bolt_circle": "145 mm"}, "bolt circle of 145 mm, but the adapter H50G takes 130 mm (printed"),
        ({"bolt_hole": "6.6 mm"}, "bolt holes of 6.6 mm, but the adapter H50G has M8 threads"),
        ({"shaft_length": "90 mm"}, "shaft length of 90 mm, but"),
    ],
)
def test_a_motor_on_the_wrong_adapter_fails(sizes, words):
    right, wrong = result_of(with_motor()), result_of(with_motor(**sizes))
    assert (right.verdict, right["fit"].status) == ("pass", "pass")
    assert (wrong.verdict, wrong.governing.id, words in wrong["fit"].note) == ("fail", "fit", True)


def test_the_users_dimension_of_the_adapter_counts():
    machine = with_motor(bolt_circle="132 mm")
    given = {"motor_bolt_circle": "132 mm"}
    machine["joints"]["drive"]["overrides"] = {
        "format": 1,
        "frame": "F4CF-DA25",
        "adapters": {"H50G": given},
    }
    assert result_of(machine)["fit"].status == "pass"


def test_a_saved_misfit_fails_in_every_output_and_survives_saving_again(cli, tmp_path):
    clash = {"status": "warning", "text": "'Fence' reaches 3 mm into the housing."}
    path = tmp_path / "machine.yaml"
    path.write_text(machine_text(check_machine(saved(MISFIT, clash)).machine, Path()), encoding="utf-8")
    run = cli("verify", path, "--junit", tmp_path / "j.xml", "--report", tmp_path / "r.html")
    assert (run.status, "fit: 'Stand' has a bore of 113 mm" in run.out, "'Fence' reaches" in run.out) == (1, True, True)
    failure = ElementTree.parse(tmp_path / "j.xml").find(".//testcase[@name='fit']/failure")
    assert failure.get("message") == MISFIT["text"]
    assert "has a bore of 113 mm" in (tmp_path / "r.html").read_text(encoding="utf-8")
    (gearbox,) = cli("verify", path, "--json").json["gearboxes"]
    assert (gearbox["governing"], gearbox["checks"][0]["note"]) == ("fit", MISFIT["text"])


@pytest.mark.parametrize("status", ["pass", "fail"])
def test_what_was_found_for_another_size_says_nothing(status):
    check = result_of(saved(MISFIT | {"status": status}, model="F4CF-DA35"))["fit"]
    assert (check.status, "compared with 'F4CF-DA35', and not with F4CF-DA25" in check.note) == ("not_requested", True)


def test_a_slip_under_fits_is_refused():
    with pytest.raises(InputError, match="Did you mean drive"):
        check_machine(upright(cycle=CYCLE) | {"fits": {"drvie": {"model": "F4CF-DA25", "found": []}}})
    with pytest.raises(InputError, match="status"):
        check_machine(saved(MISFIT | {"status": "fine"}))
