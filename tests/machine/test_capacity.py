"""The largest payload and speed: against closed forms, and with `check_machine` as the judge."""

import math

import numpy as np
import pytest
from cyclo_test_capacity import centre_of, faster, loaded, passes, points_of, random_arm
from cyclo_test_mechanisms import BRAKE, slide
from cyclo_test_random_machines import RandomMachine
from cyclo_test_rigs import CYCLE, G, cube, deg, force, mass, mm, move, upright

from cyclo_cad import capacity, check_machine, read_machine
from cyclo_cad.machine.capacity.edges import rounded_down
from cyclo_cad.machine.capacity.result import capacity_of
from cyclo_cad.progress import Stopped, reported_to
from cyclo_cad.report.capacity import capacity_text

PEAK_NM, RATIO = 1029, 119  # of an F4CF-DA25-119
SWING = [move(20, 2, 4), move(-20, 2, 4)]
MOTOR = {"rated_torque": "2 Nm", "peak_torque": "5 Nm", "max_speed": "6000 rpm", "inertia": "0.0002 kg m2"}


def pendulum(*loads, kg=20, **joint):
    """The load hangs 500 mm below a level axis. It swings a little, and its range takes it level."""
    joint = {"moves": SWING, "range": deg(-90, 90)} | joint
    machine = upright(*loads, arm=cube(0, 0, 30, kg=2), gravity=(0, -1, 0), **joint)
    machine["parts"]["load"] = {"mass": f"{kg} kg", "centre": mm(0, -500, 30), "fixed_to": "arm"}
    return machine | {"payload": "load"}


def table(kg=20, **joint):
    """The load is a disc on an upright axis, with a radius of gyration of 1 m."""
    machine = upright(arm=cube(0, 0, 30, kg=0.001), **{"moves": [move(90, 1.2, 6), move(-90, 1.2, 6)]} | joint)
    disc = {"mass": f"{kg} kg", "centre": mm(0, 0, 50), "inertia": [f"{kg / 2} kg m2"] * 2 + [f"{kg} kg m2"]}
    machine["parts"]["load"] = disc | {"fixed_to": "arm"}
    return machine | {"payload": "load"}


def just_under(expected):
    return pytest.approx(0.996 * expected, rel=0.0041)


def limit_of(figure):
    return figure["limit"]["axis"], figure["limit"]["check"]


def assert_edges(machine, found, strict=False):
    for key, changed in (("payload_kg", loaded), ("speed_factor", faster)):
        assert passes(changed(machine, found[key]), strict)
        assert passes(changed(machine, 0.997 * found[key]), strict)
        assert not passes(changed(machine, 1.01 * found[key]), strict)


def assert_chart(machine, chart, every=1, turns=(0.3, 2.0, 4.4)):
    assert [len(curve["points"]) for curve in chart["curves"]] == [5] * 4
    for kg, point in points_of(chart)[::every]:
        for turn in (0, *turns) if point["across_mm"] else (0,):
            assert passes(loaded(machine, kg, centre_of(chart, point, turn))), (kg, point, turn)
        if point["limit"]:
            beyond = check_machine(loaded(machine, kg, centre_of(chart, point, stretch=1.01))).to_json()
            assert point["limit"]["axis"] in [at["label"] for at in beyond["gearboxes"] if at["verdict"] != "pass"]


def test_a_pendulum_is_limited_by_its_weight_when_level():
    found = capacity(pendulum())
    assert found["payload_kg"] == just_under(PEAK_NM / (G * 0.5))
    assert limit_of(found["payload"]) == ("drive", "peak_torque")
    assert (found["verdict"], found["payload"]["stated_kg"], found["payload"]["least"]) == ("pass", 20, None)


def test_the_chart_of_a_pendulum_has_its_closed_forms():
    """On the axis, a light payload is limited by its lever, which the catalogue covers up to 4 x 139 mm."""
    machine = pendulum()
    chart, terms = capacity(machine)["chart"], check_machine(machine).axes[0].result["output_moment"].terms
    depth_mm = 139 - next(term.number for term in terms if term.symbol == "a")
    assert [curve["mass_kg"] for curve in chart["curves"]] == [200, 140, 100, 40]
    assert chart["stated_mm"] == pytest.approx([30, 500])
    heaviest, lightest = chart["curves"][0]["points"], chart["curves"][-1]["points"]
    assert heaviest[-1]["along_mm"] == 0
    assert lightest[0]["along_mm"] == just_under(((4 * 139 - depth_mm) * 42 - 2 * 30) / 40)
    assert lightest[0]["limit"]["check"] == "output_moment"
    assert_chart(machine, chart)


def test_inertia_grows_with_the_mass_and_torque_with_the_square_of_the_speed():
    machine = table(20, moves=[move(angle, 3, 6, ramp="0.05 s") for angle in (90, -90)])
    found, acceleration = capacity(machine), math.pi / 2 / 2.95 / 0.05
    assert limit_of(found["payload"]) == limit_of(found["speed"]) == ("drive", "peak_torque")
    assert found["payload_kg"] == just_under(PEAK_NM / acceleration)
    assert found["speed_factor"] == just_under(math.sqrt(PEAK_NM / (20 * acceleration)))
    assert_edges(machine, found)


def test_a_light_table_is_limited_by_its_top_speed():
    machine = table(0.1)
    top = check_machine(machine).axes[0].result["max_speed"]
    assert top.demand == pytest.approx(RATIO * 90 / 0.8 / 6)
    found = capacity(machine)
    assert found["speed_factor"] <= top.limit / top.demand
    assert found["speed"]["limit"]["check"] in ("max_speed", "mean_speed")
    assert_edges(machine, found)


@pytest.mark.parametrize(("seed", "axes"), [(0, 1), (5, 2), (9, 2), (2, 3), (23, 4)])
def test_random_arms_pass_just_under_each_figure_and_not_over(seed, axes):
    machine = random_arm(seed, axes)
    found = capacity(machine)
    assert_edges(machine, found)
    assert_chart(machine, found["chart"], every=axes + 1 if axes < 4 else 7, turns=(0.3, 3.5))


def test_a_timed_stop_keeps_its_time_and_limits_the_chart():
    machine = random_arm(1, 2, emergency_stop={"time": "0.02 s"})
    found = capacity(machine)
    assert found["payload"]["limit"]["check"].startswith(("stop_", "emergency_", "bolt"))
    assert_edges(machine, found)
    assert_chart(machine, found["chart"], every=6, turns=(0.3,))


def test_a_brake_must_outweigh_the_payload():
    machine = pendulum(moves=[move(90, 3, 9), move(-90, 3, 9)], **BRAKE)
    machine["joints"]["drive"]["motor"] = {"brake_torque": "2 Nm", "inertia": "0.002 kg m2"}
    found = capacity(machine)
    assert found["payload_kg"] == just_under(2 * RATIO / (G * 0.5))
    assert found["payload"]["limit"]["status"] == "consult"
    assert_chart(machine, found["chart"], every=3, turns=(2.0,))


@pytest.mark.parametrize("kinds", [("gear",), ("direct", "slide")])
def test_stages_and_slides(kinds):
    random = RandomMachine(3, kinds)
    last = list(random.rig.parts)[-1]
    random.rig.part("load", 3, random.rig.parts[last]["centre"], (0.02, 0.03, 0.04), fixed_to=last)
    machine = random.rig.content() | {"payload": "load"}
    found = capacity(machine)
    assert_edges(machine, found)
    assert_chart(machine, found["chart"], every=3, turns=(2.0,))


def test_many_peaks_limit_in_every_direction():
    machine = pendulum(moves=[move(60, 0.8, 1), move(-60, 0.8, 1)], range=deg(0, 60), required_life="30000 h")
    found = capacity(machine)
    assert "peak_cycles" in [point["limit"]["check"] for _, point in points_of(found["chart"])]
    assert_edges(machine, found)
    assert_chart(machine, found["chart"], every=2)


def test_a_machine_that_fails_as_stated_must_be_slowed_or_lightened():
    machine = table(400)
    found = capacity(machine)
    assert (found["verdict"], found["speed_factor"] < 1, found["payload_kg"] < 400) == ("fail", True, True)
    assert_edges(machine, found)


def test_no_speed_helps_against_a_weight():
    found = capacity(pendulum(kg=300))
    assert found["speed_factor"] is None
    assert limit_of(found["speed"]) == ("drive", "peak_torque")
    assert found["payload_kg"] == just_under(PEAK_NM / (G * 0.5))


@pytest.mark.parametrize("kg", [1, 300, 2000])
def test_a_counterweight_needs_a_payload(kg):
    machine = pendulum(kg=kg)
    machine["parts"]["counterweight"] = {"mass": "300 kg", "centre": mm(0, 500, 30), "fixed_to": "arm"}
    found, spare_kg = capacity_of(read_machine(machine)), PEAK_NM / (G * 0.5)
    least = found.payload.least.value
    assert 300 - spare_kg <= least < found.payload.value <= 300 + spare_kg
    assert passes(loaded(machine, least)) and not passes(loaded(machine, least / 1.01))
    assert passes(loaded(machine, found.payload.value)) and not passes(loaded(machine, 1.01 * found.payload.value))
    assert f"it needs at least {least:g} kg" in " ".join(capacity_text(found).split())
    assert found.chart is None  # on the flange, no payload balances it


def test_a_machine_that_is_never_decided_has_no_figures():
    machine = pendulum()
    machine["parts"]["cover"] = {"fixed_to": "arm"}
    found = capacity(machine)
    assert [found[key] for key in ("verdict", "payload_kg", "speed_factor", "chart")] == ["inconclusive"] + [None] * 3
    assert "'cover' has no mass given" in found["payload"]["limit"]["note"]
    assert "'cover'" in found["payload"]["limit"]["title"]


def test_a_doubtful_part_counts_at_its_most():
    machine = pendulum()
    machine["parts"]["cover"] = {"fixed_to": "arm", "doubt": {"most": {"mass": "50 kg", "centre": mm(0, -500, 30)}}}
    found = capacity(machine)
    assert found["payload_kg"] == just_under(PEAK_NM / (G * 0.5) - 50)
    assert found["payload"]["limit"]["title"] == "The doubt about 'cover'"
    assert_chart(machine, found["chart"], every=4, turns=(2.0,))


def test_a_markers_limit_counts():
    machine = pendulum() | {"markers": {"tip": {"part": "arm", "at": mm(0, -1000, 30), "limit": "0.8 mm"}}}
    found = capacity(machine)
    assert limit_of(found["payload"]) == ("drive", "deflection")
    assert found["markers"] == check_machine(machine).to_json()["markers"]
    assert_edges(machine, found)
    assert_chart(machine, found["chart"], every=3, turns=(2.0,))


def test_a_deflection_is_forecast_for_several_axes():
    machine = random_arm(2, 3)
    machine["markers"] = {"tip": {"part": "load", "at": machine["parts"]["load"]["centre"]}}
    machine["markers"]["tip"]["limit"] = f"{1.05 * check_machine(machine).deflections[0].deflection_mm} mm"
    found = capacity(machine)
    assert sum(point["limit"]["check"] == "deflection" for _, point in points_of(found["chart"])) > 5
    assert_edges(machine, found)
    assert_chart(machine, found["chart"], every=3, turns=(1.0, 3.0, 5.0))


def test_a_motor_that_gives_out_first_is_named_but_counts_only_if_strict():
    machine = pendulum(motor=MOTOR)
    found = capacity_of(read_machine(machine))
    motor = found.payload.motor
    assert found.payload.value == just_under(PEAK_NM / (G * 0.5))
    assert motor.value < 5 * RATIO / (G * 0.5) and motor.limit.check.startswith("motor_")
    statuses = [check_machine(loaded(machine, at * motor.value)).axes[0].result.motor.status for at in (1, 1.01)]
    assert statuses[0] != statuses[1] == "fail"
    assert found.chart.curves[0].points[-1].motor.axis == "drive"
    assert f"A motor gives out earlier, at {motor.value:g} kg: drive" in capacity_text(found)


def test_strict_asks_for_all_that_is_not_requested():
    found = capacity(pendulum(), strict=True)
    assert (found["payload_kg"], found["payload"]["limit"]["status"]) == (None, "not_requested")


@pytest.mark.parametrize(
    "change",
    [
        {"parts": {"load": {"mass": "0 kg", "centre": mm(0, -500, 30), "fixed_to": "arm"}}},
        {"parts": {"load": {"fixed_to": "arm", "doubt": {"most": {"mass": "900 kg", "centre": mm(0, -500, 30)}}}}},
        {
            "parts": {"load": {"mass": "0 kg", "fixed_to": "arm"}},
            "loads": {"held": mass((0, -500, 30), 0)},
            "payload": "held",
        },
        {
            "loads": {"held": mass((0, -800, 30), 20)},
            "parts": {"load": {"mass": "60 kg", "centre": mm(0, -400, 30), "fixed_to": "arm"}},
            "payload": {"part": ["load", "held"]},
        },
    ],
    ids=["no mass", "in doubt", "an applied mass", "several pieces"],
)
def test_whatever_states_the_payload(change):
    machine = pendulum()
    machine |= change | {"parts": machine["parts"] | change["parts"]}
    assert capacity(machine)["payload_kg"] == just_under(PEAK_NM / (G * 0.5))


@pytest.mark.parametrize("entry", [{}, {"mass": "0 kg"}])
def test_a_payload_without_a_centre_has_only_a_chart(entry):
    machine = pendulum()
    machine["parts"]["load"] = entry | {"fixed_to": "arm"}
    found = capacity(machine)
    assert (found["payload_kg"], found["chart"]["stated_mm"]) == (None, None)
    assert "centre is unknown" in found["payload"]["missing"]
    assert any("point mass" in note for note in found["notes"])
    assert_chart(pendulum(), found["chart"], every=4)


def test_a_mass_that_is_held_in_one_move_only():
    moves = [move(90, 1.2, 3, name="Out"), move(-90, 1.2, 3, name="Back")]
    machine = upright(mass((400, 0, 50), 10, segments=["Out"]), moves=moves) | {"payload": "load 1"}
    found = capacity(machine)
    assert_edges(machine, found)
    assert_chart(machine, found["chart"], every=3)


def test_offsets_count_from_a_stated_flange():
    machine = pendulum() | {"payload": {"part": "load", "at": mm(0, -400, 30), "axis": [0, -1, 0]}}
    chart = capacity(machine)["chart"]
    assert (chart["at_mm"], chart["axis"], chart["stated_mm"]) == ([0, -400, 30], [0, -1, 0], [100, 0])
    kg, on_axis = points_of(chart)[0]
    assert on_axis["along_mm"] + 400 == pytest.approx(1000 * PEAK_NM / (kg * G), rel=0.002)
    assert_chart(machine, chart, every=2)


def test_what_is_missing_is_null_and_the_rest_is_given():
    unnamed = capacity({key: value for key, value in table().items() if key != "payload"})
    assert (unnamed["payload_kg"], unnamed["chart"], unnamed["speed_factor"] > 1) == (None, None, True)
    machine = pendulum(cycle=CYCLE, range=deg(-180, 180))
    del machine["joints"]["drive"]["moves"]
    typed = capacity(machine)
    assert typed["speed_factor"] is None and "typed cycle" in typed["speed"]["missing"]
    assert passes(loaded(machine, typed["payload_kg"])) and not passes(loaded(machine, 1.01 * typed["payload_kg"]))
    assert_chart(machine, typed["chart"], every=3)


def test_a_joint_that_something_else_drives_is_sped_up_too():
    machine = table(moves=[{"dwell": "1 s"}, move(30, 2, 3), move(-30, 2, 4)])
    machine["parts"]["car"] = cube(300, 0, 50, kg=80)
    moves = [slide(300, 1, 5), slide(-300, 1, 5)]
    machine["joints"]["track"] = {
        "kind": "slider",
        "between": ["arm", "car"],
        "at": mm(300, 0, 50),
        "axis": [0, 1, 0],
        "moves": moves,
    }
    del machine["payload"]
    found = capacity(machine)
    assert passes(faster(machine, found["speed_factor"])) and not passes(faster(machine, 1.01 * found["speed_factor"]))
    assert any("without a gearbox" in note for note in found["notes"])


def test_recorded_angles_are_played_faster(tmp_path):
    def recorded(factor):
        times = np.linspace(0, 6, 601)
        angles = np.where(times < 3, 45 * (1 - np.cos(math.tau * times / 3)), 0)
        rows = (f"{time / factor!r},{angle!r}" for time, angle in zip(times.tolist(), angles.tolist(), strict=True))
        (path := tmp_path / f"{factor}.csv").write_text("\n".join(["time [s],angle [deg]", *rows]))
        machine = table(60, angles=str(path))
        del machine["joints"]["drive"]["moves"], machine["payload"]
        return machine

    factor = capacity(recorded(1))["speed_factor"]
    assert passes(recorded(0.999 * factor)) and not passes(recorded(1.01 * factor))


def test_a_search_that_meets_no_limit_says_so():
    machine = table(output_supported=True)
    machine["parts"]["load"] = {"mass": "1 kg", "centre": mm(0, 0, 50), "fixed_to": "arm"}
    found = capacity_of(read_machine(machine))
    assert (found.payload.value, found.payload.limit) == (1e6, None)
    assert "at least 1000000 kg" in capacity_text(found)


def test_it_shows_progress_and_can_be_stopped():
    machine, titles = read_machine(pendulum(force((0, 0, 0), (0, 0, 10)))), []
    with reported_to(lambda step: titles.append(step.title) if step else None):
        first = capacity_of(machine).to_json()
    assert len(set(titles)) == 4 and len(titles) > 20

    def stop(step):
        if step and "Chart" in step.title:
            raise Stopped

    with reported_to(stop), pytest.raises(Stopped):
        capacity_of(machine)
    assert capacity_of(machine).to_json() == first


@pytest.mark.parametrize(("number", "shown"), [(61.4999, 61.49), (0.3, 0.3), (123456.0, 123400), (1.0, 1.0)])
def test_figures_are_rounded_down(number, shown):
    assert rounded_down(number) == shown
