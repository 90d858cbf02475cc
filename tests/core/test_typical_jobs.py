"""Ordinary jobs, each of which must get a gearbox or a question for the maker."""

import pytest
import yaml

import cyclo_cad

LOAD = {"radial": "2000 N", "distance": "60 mm", "axial": "0 N"}


@pytest.fixture
def job(cli, cycle, case_file):
    def select(*rows, flags=("--json",), **keys):
        case = {"cycle": cycle(*rows, side="output"), "output_load": LOAD} | keys
        return cli("select", case_file(yaml.safe_dump(case)), *flags)

    return select


def names(results):
    return [result["designation"] for result in results]


def frames(results):
    return list(dict.fromkeys(name.rpartition("-")[0] for name in names(results)))


def term(result, check_id, symbol):
    check = next(check for check in result["checks"] if check["id"] == check_id)
    return next(term["value"] for term in check["terms"] if term["symbol"] == symbol)


def test_a_positioner_that_holds_for_15_minutes(job):
    run = job((6, 5, 400), (900, 0, 400))
    assert run.status == 0
    assert names(run.json["passing"]) == names(job((6, 5, 400), (594, 0, 400)).json["passing"])
    assert term(run.json["passing"][0], "mean_speed", "ED") == pytest.approx(1)
    assert any("shortened to make 10 minutes" in ruling for ruling in run.json["passing"][0]["rulings"])


def test_a_pallet_changer_that_waits_for_20_minutes():
    machine = {
        "parts": {"pallets": {"mass": "400 kg", "centre": ["0 mm", "0 mm", "100 mm"], "inertia": ["60 kg m2"] * 3}},
        "joints": {
            "swing": {
                "kind": "revolute",
                "between": ["ground", "pallets"],
                "at": ["0 mm"] * 3,
                "axis": [0, 0, 1],
                "gearbox": "F4CF-DA35-119",
                "moves": [{"angle": "180 deg", "time": "4 s", "dwell": "20 min"}],
            }
        },
    }
    result = cyclo_cad.check_machine(machine).axes[0].result
    assert result.verdict == "pass"
    assert result["mean_speed"].demand == pytest.approx(119 * 0.5 / 4 * 60)
    assert term(result.to_json(), "mean_speed", "ED") == pytest.approx(100 * 4 / 600)


def test_a_small_joint_that_never_rests(job):
    run = job((1, 15, 20), (1, -15, -20), output_load=LOAD | {"radial": "200 N"})
    assert run.status == 0
    assert {name[:3] for name in names(run.json["passing"])} == {"ECY"}


@pytest.mark.parametrize("seconds", [10, 86400])
def test_a_table_that_turns_all_day_gets_the_ranking_of_one_that_pauses(job, seconds):
    run, pausing = job((seconds, 8, 500)), job((90, 8, 500), (10, 0, 0)).json
    assert (run.status, run.json["passing"]) == (1, [])
    ranked = run.json["to_ask"]
    assert [name for name in names(ranked) if "UA" not in name] == names(pausing["passing"])
    assert {result["verdict"] for result in ranked} == {"inconclusive"}
    rpm = 8 * cyclo_cad.show(ranked[0]["designation"])["exact_ratio"]
    [question] = ranked[0]["questions"]
    assert f"Ask the maker whether it may run continuously at a mean input speed of {rpm:.0f} rpm" in question
    assert frames(run.json["nearest_misses"]) == frames(ranked)[:5]
    text = job((seconds, 8, 500), flags=()).out
    assert f"For {len(ranked)}, only the maker's word is missing" in text
    assert f"To ask about {ranked[0]['designation']}" in text


def test_the_margin_holds_for_those_to_ask_about(job):
    ranked = job((10, 8, 500), flags=("--json", "--margin", "40")).json["to_ask"]
    assert ranked
    assert all((check["utilisation"] or 0) <= 0.6 for result in ranked for check in result["checks"])


def test_a_second_question_ranks_a_gearbox_lower(job):
    ranked = job((10, 8, 300), output_load=LOAD | {"radial": "700 N", "distance": "350 mm"}).json["to_ask"]
    counts = [len(result["questions"]) for result in ranked]
    assert counts == sorted(counts)
    assert set(counts) == {1, 2}


def test_a_short_stroke_does_not_spoil_the_margin(job):
    ranked = job((1, 8, 100), (1, 0, 0), stroke="2 deg", flags=("--json", "--margin", "20")).json["to_ask"]
    assert ranked[0]["margin"] >= 0.2


@pytest.mark.parametrize(
    "keys",
    [
        {"open_items": ["The gripper's mass is unknown."]},
        {
            "emergency_stop": {"by": "brake", "load_torque": "400 Nm"},
            "load_inertia": "5 kg m2",
            "motor": {"brake_torque": "0.1 Nm", "inertia": "3 kg cm2"},
        },
    ],
)
def test_what_the_maker_cannot_settle_is_not_ranked_but_its_near_misses_are_small(job, keys):
    found, without = job((5, 8, 500), (5, 0, 0), **keys).json, job((5, 8, 500), (5, 0, 0)).json
    assert (found["passing"], found["to_ask"]) == ([], [])
    assert frames(found["nearest_misses"]) == frames(without["passing"])[:5]


def test_series_a_is_offered_with_its_hollow_shaft(job):
    flags = ("--series", "A", "--min-bore", "38", "--max-diameter", "265")
    found = job((5, 8, 500), (5, 0, 0), output_load={"axial": "0 N"}, flags=(*flags, "--json")).json["passing"]
    assert set(frames(found)) == {"FC-A45G", "F1C-A45G", "F2C-A45", "F2CF-A45"}
    assert all("is an option, of up to 38 mm" in result["warnings"][0] for result in found)
    assert "hollow shaft to order" in job((5, 8, 500), (5, 0, 0), flags=flags).out
