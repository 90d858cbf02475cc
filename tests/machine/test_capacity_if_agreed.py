"""What holds only if the maker agrees to the standing questions, and what is never taken as agreed."""

import pytest
from cyclo_test_capacity import centre_of, faster, loaded, points_of
from cyclo_test_mechanisms import BRAKE
from cyclo_test_rigs import G, cube, deg, force, mm, move, upright

from cyclo_cad import capacity, check_machine, read_machine
from cyclo_cad.machine.capacity.result import capacity_of
from cyclo_cad.report.capacity import capacity_outputs, capacity_report
from cyclo_cad.report.entry import SourceFile

MARK = "ONLY IF THE MAKER AGREES"
ENDLESS = [move(20, 2, 0), move(-20, 2, 0)]


def arm(*loads, centre=(0, -500, 30), own=(0, 0, 30), **joint):
    joint = {"moves": [move(20, 2, 4), move(-20, 2, 4)], "range": deg(-90, 90)} | joint
    machine = upright(*loads, arm=cube(*own, kg=2), gravity=(0, -1, 0), **joint)
    machine["parts"]["load"] = {"mass": "20 kg", "centre": mm(*centre), "fixed_to": "arm"}
    return machine | {"payload": "load"}


def asked(agreed):
    return [(question["axis"], question["check"]) for question in agreed["questions"]]


def unsettled(machine):
    checks = check_machine(machine).axes[0].result.checks
    return {check.id: check.status for check in checks if check.status not in ("pass", "not_requested")}


def test_without_a_pause_the_figures_are_apart_and_hold_but_for_that_question():
    machine = arm(moves=ENDLESS)
    found = capacity(machine)
    assert [found[key] for key in ("verdict", "payload_kg", "speed_factor", "chart")] == ["inconclusive"] + [None] * 3
    agreed, only = found["if_maker_agrees"], {"mean_speed": "consult"}
    assert asked(agreed) == [("drive", "mean_speed")]
    assert agreed["payload_kg"] == pytest.approx(0.996 * 1029 / (G * 0.5), rel=0.0041)
    for key, changed in (("payload_kg", loaded), ("speed_factor", faster)):
        assert unsettled(changed(machine, agreed[key])) == only != unsettled(changed(machine, 1.01 * agreed[key]))
    for kg, point in points_of(chart := agreed["chart"])[::2]:
        assert unsettled(loaded(machine, kg, centre_of(chart, point))) == only
        assert unsettled(loaded(machine, kg, centre_of(chart, point, stretch=1.01))) != only


def test_a_long_lever_is_agreed_and_its_moment_still_limits():
    machine = arm(centre=(0, 0, 900), own=(0, 0, 900))
    agreed = capacity(machine)["if_maker_agrees"]
    assert asked(agreed) == [("drive", "output_moment")]
    assert (agreed["payload"]["limit"]["check"], agreed["payload"]["limit"]["status"]) == ("output_moment", "fail")
    assert unsettled(loaded(machine, agreed["payload_kg"])) == {"output_moment": "consult"}
    assert unsettled(loaded(machine, 1.01 * agreed["payload_kg"])) == {"output_moment": "fail"}


def test_what_is_over_its_limit_is_agreed_only_as_far_as_it_is_now():
    machine = arm(force((0, 0, 30), (0, 0, 3800)), centre=(0, 0, 300), own=(0, 0, 300))
    machine["parts"]["arm"]["mass"] = "300 kg"
    combined = check_machine(machine).axes[0].result["output_combined"]
    assert combined.status == "consult"
    agreed = capacity(machine)["if_maker_agrees"]
    assert [(at["check"], at["most_utilisation"]) for at in agreed["questions"]] == [
        (combined.id, combined.utilisation)
    ]
    assert (agreed["payload_kg"], agreed["payload"]["limit"]["check"]) == (pytest.approx(20, rel=0.001), combined.id)


def test_a_figure_that_passes_is_not_given_twice():
    found = capacity(arm(centre=(0, 0, 900)))  # a light payload leaves the lever short
    agreed = found["if_maker_agrees"]
    assert found["payload_kg"] < 20 and found["chart"] and found["speed_factor"] is None
    assert (agreed["payload_kg"], agreed["chart"], agreed["speed_factor"] > 1) == (None, None, True)
    assert capacity(arm())["if_maker_agrees"] is None


def test_an_unknown_mass_is_never_agreed():
    machine = arm(moves=ENDLESS)
    machine["parts"]["cover"] = {"fixed_to": "arm"}
    assert capacity(machine)["if_maker_agrees"] is None


def test_a_brake_that_cannot_stop_is_never_agreed():
    machine = arm(moves=[move(90, 3, 0), move(-90, 3, 0)], **BRAKE)
    machine["joints"]["drive"]["motor"] = {"brake_torque": "0.5 Nm", "inertia": "0.002 kg m2"}
    agreed = capacity(machine)["if_maker_agrees"]
    assert (asked(agreed), agreed["speed_factor"]) == ([("drive", "mean_speed")], None)
    assert agreed["payload_kg"] == pytest.approx(0.996 * 0.5 * 119 / (G * 0.5), rel=0.0041)
    machine["parts"]["arm"] = cube(0, -500, 30, kg=30)
    assert capacity(machine)["if_maker_agrees"] is None


def test_a_doubt_that_is_only_looked_into_after_a_pass_still_limits(monkeypatch):
    """A question for the maker hides what the motion that is typed on another axis could add."""

    def machine(**more):
        cycle = [
            {"time": "2 s", "output_speed": "3 rpm", "torque": "100 Nm"},
            {"time": "20 s", "output_speed": "0 rpm", "torque": "0 Nm"},
        ]
        found = arm(cycle=cycle, **more)
        del found["joints"]["drive"]["moves"]
        turn = {"between": ["arm", "plate"], "at": mm(0, -400, 30), "axis": [0, 0, 1], "gearbox": "F4CF-DA25-119"}
        found["joints"]["turn"] = turn | {"cycle": cycle, "range": deg(-180, 180)}
        found["parts"]["plate"], found["parts"]["load"]["fixed_to"] = cube(0, -400, 60, kg=1), "plate"
        return found

    monkeypatch.setattr("cyclo_cad.machine.capacity.result.chart_of", lambda *_: None)  # it takes most of the time
    agreed = capacity(machine(ambient_temperature="60 C"))["if_maker_agrees"]
    assert asked(agreed) == [("drive", "ambient_temperature")]
    assert agreed["payload"]["limit"]["title"] == "The mean torque with typed motion at its worst"
    assert [unsettled(loaded(machine(), at * agreed["payload_kg"])) for at in (1, 1.01)] == [
        {},
        {"loads": "not_checked"},
    ]


def test_the_text_the_report_and_the_chart_are_marked():
    found = capacity_of(read_machine(arm(moves=ENDLESS)))
    outputs = capacity_outputs(found, capacity_report(found, SourceFile("arm.yaml", "0" * 64)))
    for shown in (outputs["text"], outputs["report"]):
        assert all(f"{title} {MARK}" in shown for title in ("Largest payload", "Speed factor", "against offset"))
        assert "The cycle has no pause" in shown and "As stated: INCONCLUSIVE" in shown
    assert f"{MARK}</text>" in outputs["chart_svg"]
